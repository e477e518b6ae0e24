//! How alike two sets of levels are, by the small windows of tiles that they are made of.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::game::Game;
use crate::level::{Grid, Level, Region, Tile};

const STYLE_WINDOW: usize = 3;
const COPY_WINDOW: usize = 8;

/// The Jensen-Shannon divergence, in bits, between the pooled 3x3 windows of two sets of levels.
///
/// It is 0 for the same windows in the same proportions, and 1 if they have none in common.
pub fn style_distance<'a>(
    a: impl IntoIterator<Item = &'a Level>,
    b: impl IntoIterator<Item = &'a Level>,
) -> f64 {
    // In order, so that the sum comes out the same to the last bit.
    let mut counts = BTreeMap::<_, [f64; 2]>::new();
    let mut totals = [0.0_f64; 2];
    for (set, level) in
        a.into_iter().map(|level| (0, level)).chain(b.into_iter().map(|level| (1, level)))
    {
        for window in windows::<STYLE_WINDOW>(level.tiles()) {
            counts.entry(window).or_default()[set] += 1.0;
            totals[set] += 1.0;
        }
    }
    let divergence = |[a, b]: &[f64; 2]| {
        let (a, b) = (a / totals[0].max(1.0), b / totals[1].max(1.0));
        let part =
            |share: f64| if share > 0.0 { share * libm::log2(2.0 * share / (a + b)) } else { 0.0 };
        (part(a) + part(b)) / 2.0
    };
    counts.values().map(divergence).sum()
}

/// The share of the levels' busy 8x8 windows that the corpus has too, tile for tile.
///
/// A window is busy if at least a quarter of it is not empty, and it has three kinds of tile.
pub fn copied_share<'a>(
    game: &Game,
    levels: impl IntoIterator<Item = &'a Level>,
    corpus: impl IntoIterator<Item = &'a Level>,
) -> f64 {
    let is_busy = |window: &[[Tile; COPY_WINDOW]; COPY_WINDOW]| {
        let tiles = window.as_flattened();
        let filled = tiles.iter().filter(|&&tile| tile != game.empty_tile()).count();
        4 * filled >= tiles.len() && tiles.iter().collect::<FxHashSet<_>>().len() >= 3
    };
    let busy_windows = |level: &'a Level| windows::<COPY_WINDOW>(level.tiles()).filter(is_busy);
    let known: FxHashSet<_> = corpus.into_iter().flat_map(busy_windows).collect();
    let copies: Vec<_> =
        levels.into_iter().flat_map(busy_windows).map(|window| known.contains(&window)).collect();
    copies.iter().filter(|&&is_copy| is_copy).count() as f64 / copies.len().max(1) as f64
}

fn windows<const SIDE: usize>(tiles: &Grid<Tile>) -> impl Iterator<Item = [[Tile; SIDE]; SIDE]> {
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
