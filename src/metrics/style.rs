//! How alike two sets of levels are, by the small windows of tiles that they are made of.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::game::Game;
use crate::level::{Grid, Level, Region, Tile};

const STYLE_WINDOW: usize = 3;
const COPY_WINDOW: usize = 8;

type TileWindow<const SIDE: usize> = [[Tile; SIDE]; SIDE];

/// The windows of a corpus, gathered once to compare many levels with.
#[derive(Clone, Debug)]
pub struct ReferenceCorpus {
    style: WindowCounts,
    busy: FxHashSet<TileWindow<COPY_WINDOW>>,
    empty: Tile,
}

impl ReferenceCorpus {
    /// Gathers the windows of some levels.
    pub fn new<'a>(game: &Game, corpus: impl IntoIterator<Item = &'a Level>) -> Self {
        let (corpus, empty) = (Vec::from_iter(corpus), game.empty_tile());
        let busy = corpus.iter().flat_map(|level| busy_windows(level, empty)).collect();
        Self { style: WindowCounts::of(corpus), busy, empty }
    }

    /// The [`style_distance`] of some levels from the corpus.
    pub fn style_distance<'a>(&self, levels: impl IntoIterator<Item = &'a Level>) -> f64 {
        WindowCounts::of(levels).distance(&self.style)
    }

    /// The [`copied_share`] of some levels.
    pub fn copied_share<'a>(&self, levels: impl IntoIterator<Item = &'a Level>) -> f64 {
        let windows = levels.into_iter().flat_map(|level| busy_windows(level, self.empty));
        super::mean(windows.map(|window| f64::from(self.busy.contains(&window)))).unwrap_or(0.0)
    }
}

/// The Jensen-Shannon divergence, in bits, between the pooled 3x3 windows of two sets of levels.
///
/// It is 0 for the same windows in the same proportions, and 1 if they have none in common.
pub fn style_distance<'a>(
    a: impl IntoIterator<Item = &'a Level>,
    b: impl IntoIterator<Item = &'a Level>,
) -> f64 {
    WindowCounts::of(a).distance(&WindowCounts::of(b))
}

/// The share of the levels' busy 8x8 windows that the corpus has too, tile for tile.
///
/// A window is busy if at least a quarter of it is not empty, and it has three kinds of tile.
pub fn copied_share<'a>(
    game: &Game,
    levels: impl IntoIterator<Item = &'a Level>,
    corpus: impl IntoIterator<Item = &'a Level>,
) -> f64 {
    ReferenceCorpus::new(game, corpus).copied_share(levels)
}

/// How often each small window occurs.
#[derive(Clone, Debug, Default)]
struct WindowCounts {
    /// In order, so that sums come out the same to the last bit.
    counts: BTreeMap<TileWindow<STYLE_WINDOW>, u64>,
    total: u64,
}

impl WindowCounts {
    fn of<'a>(levels: impl IntoIterator<Item = &'a Level>) -> Self {
        let mut style = Self::default();
        for window in levels.into_iter().flat_map(|level| windows(level.tiles())) {
            *style.counts.entry(window).or_default() += 1;
            style.total += 1;
        }
        style
    }

    fn share(&self, count: u64) -> f64 {
        count as f64 / self.total.max(1) as f64
    }

    /// Takes time for this one's windows only, so let the other be the larger.
    fn distance(&self, other: &Self) -> f64 {
        let (mut sum, mut unmatched) = (0.0, other.total);
        for (window, &count) in &self.counts {
            let theirs = other.counts.get(window).copied().unwrap_or(0);
            let (a, b) = (self.share(count), other.share(theirs));
            let part =
                |own: f64| if own > 0.0 { own * libm::log2(2.0 * own / (a + b)) } else { 0.0 };
            sum += part(a) + part(b);
            unmatched -= theirs;
        }
        (sum + other.share(unmatched)) / 2.0
    }
}

fn busy_windows(level: &Level, empty: Tile) -> impl Iterator<Item = TileWindow<COPY_WINDOW>> {
    windows(level.tiles()).filter(move |window: &TileWindow<COPY_WINDOW>| {
        let tiles = window.as_flattened();
        let filled = || tiles.iter().filter(|&&tile| tile != empty).count();
        let second = tiles.iter().find(|&&tile| tile != tiles[0]);
        let is_third = |tile| tile != &tiles[0] && Some(tile) != second;
        4 * filled() >= tiles.len() && tiles.iter().any(is_third)
    })
}

fn windows<const SIDE: usize>(tiles: &Grid<Tile>) -> impl Iterator<Item = TileWindow<SIDE>> {
    let (size, overhang) = (tiles.size(), SIDE as i32 - 1);
    let origins = Region::new(0, 0, size.width - overhang, size.height - overhang).cells();
    origins.map(|origin| {
        std::array::from_fn(|y| std::array::from_fn(|x| tiles[origin.offset(x as i32, y as i32)]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    #[test]
    fn style_distance_runs_from_same_to_disjoint() {
        let [air, rock] = ["... ... ...", "bbb bbb bbb"].map(|rows| level("digger", rows));
        assert_eq!(style_distance([&air], [&air, &air]), 0.0);
        assert_eq!(style_distance([&air], [&rock]), 1.0);
        // Shares (1, 0) and (1/2, 1/2): H(3/4) - 1/2.
        assert!((style_distance([&air], [&air, &rock]) - 0.311_278).abs() < 1e-6);
    }

    #[test]
    fn only_busy_windows_count_as_copies() {
        let tall = |row: &str| level("digger", &format!("{row} ").repeat(8));
        let corpus = [tall("bb#....."), tall("........")];
        assert_eq!(copied_share(game("digger"), [&tall("bb#.....")], &corpus), 1.0);
        assert_eq!(
            copied_share(
                game("digger"),
                [&tall("bb#....."), &tall("b#b....."), &tall("........")],
                &corpus
            ),
            0.5
        );
    }
}
