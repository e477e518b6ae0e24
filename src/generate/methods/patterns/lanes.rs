//! Roads and rivers that run right across a level, which 3x3 patterns are too small to keep whole.
//!
//! A lane is a row that runs out through both sides of an example that is otherwise walled in.

use std::collections::BTreeMap;

use super::PatternBuilder;
use crate::generate::Example;
use crate::generate::draft::PartialTiles;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::RandomStream;

/// The rows at the top and at the bottom that no lane takes: the wall, and room to start or finish.
const MARGIN: i32 = 3;
/// Of so many levels around the same lanes, the one with the most to cross is taken.
const CANDIDATES: usize = 6;

/// The lanes of a game's own levels.
#[derive(Debug)]
pub(crate) struct RoadLanes {
    /// Each run of lanes that lie side by side.
    bands: Vec<Grid<Tile>>,
    /// The share of the examples' rows that are lanes.
    share: f64,
    /// Builds the ground between them, without the tiles that belong in lanes.
    between: PatternBuilder,
}

impl RoadLanes {
    /// The lanes of some examples, if they have any.
    pub fn learn(builder: PatternBuilder, examples: &[Example]) -> Option<Self> {
        let has = |tile: &Tile, kinds| builder.rulebook.kinds_in(*tile).overlaps(kinds);
        let is_wall = |tile: &Tile| has(tile, builder.lasting);
        let is_lane = |row: &[Tile]| {
            let is_landmark = |tile| has(tile, builder.classes.avatar | builder.classes.goal);
            !row.iter().any(|tile| is_wall(tile) || is_landmark(tile))
                && row.iter().any(|&tile| tile != builder.ground())
        };
        // For each tile, how many more of it lie in lanes than outside them.
        let (mut bands, mut lane_surplus, mut all_rows) =
            (Vec::new(), BTreeMap::<Tile, i32>::new(), 0);
        let levels = examples.iter().map(|example| example.level.tiles());
        for tiles in levels.filter(|tiles| tiles.rows().take(1).flatten().all(is_wall)) {
            let (rows, mut y) = (Vec::from_iter(tiles.rows()), 0);
            for run in rows.chunk_by(|a, b| is_lane(a) == is_lane(b)) {
                let region = Region::new(0, y, tiles.size().width, run.len() as i32);
                let is_band = is_lane(run[0]);
                for tile in run.concat() {
                    *lane_surplus.entry(tile).or_default() += if is_band { 1 } else { -1 };
                }
                bands.extend(is_band.then(|| tiles.crop(region, builder.ground())));
                y = region.bottom();
            }
            all_rows += y;
        }
        let lane_rows: i32 = bands.iter().map(|band| band.size().height).sum();
        let share = f64::from(lane_rows) / f64::from(all_rows);
        let between = builder.without(|tile| lane_surplus.get(&tile).is_some_and(|&more| more > 0));
        (lane_rows > 0).then_some(Self { bands, share, between })
    }

    /// Fills the tiles with lanes and patterns, so that the avatar has lanes to cross.
    pub fn construct(&self, partial: PartialTiles, rng: &mut RandomStream) -> Grid<Tile> {
        let (PatternBuilder { rulebook, classes, .. }, partial) =
            (&self.between, self.lay(partial, rng));
        let rows_crossed = |tiles: &Grid<Tile>| {
            let row_of = |kinds| {
                tiles.cells_where(move |tile| rulebook.kinds_in(tile).overlaps(kinds)).next()
            };
            let way = Region::spanning(row_of(classes.avatar)?, row_of(classes.goal)?);
            Some((way.y..way.bottom()).filter(|&y| partial[Cell::new(0, y)].is_some()).count())
        };
        let layout = self.between.layout(partial.clone(), true);
        let first = self.between.construct(&layout, rng);
        let candidates = (1..CANDIDATES).map(|_| self.between.construct(&layout, rng));
        candidates
            .fold(first, |best, candidate| std::cmp::max_by_key(candidate, best, rows_crossed))
    }

    /// The tiles with some bands drawn on its empty rows, apart, and each shifted along at random.
    fn lay(&self, mut partial: PartialTiles, rng: &mut RandomStream) -> PartialTiles {
        let (size, numbers) = (partial.size(), Vec::from_iter(0..self.bands.len()));
        let (room, wanted) = (size.height - 2 * MARGIN, self.share * f64::from(size.height));
        // Each band, and the rows that are left open above it.
        let (mut chosen, mut rows) = (Vec::<(&Grid<Tile>, i32)>::new(), 0);
        for band in (0..size.height).filter_map(|_| rng.pick(&numbers)).map(|it| &self.bands[it]) {
            let height = band.size().height;
            if f64::from(rows) < wanted && rows + chosen.len() as i32 + height <= room {
                chosen.push((band, i32::from(!chosen.is_empty())));
                rows += height;
            }
        }
        for _ in rows + chosen.len() as i32 - 1..room {
            let gap = rng.below(chosen.len() + 1);
            chosen.get_mut(gap).into_iter().for_each(|(_, open)| *open += 1);
        }

        let mut y = MARGIN;
        for (band, open) in chosen {
            let place = Region::new(0, y + open, size.width, band.size().height);
            let shift = rng.below(band.size().width as usize) as i32;
            if place.cells().all(|cell| partial[cell].is_none()) {
                for cell in place.cells() {
                    let own = Cell::new((cell.x + shift) % band.size().width, cell.y - place.y);
                    partial[cell] = Some(band[own]);
                }
            }
            y = place.bottom();
        }
        partial
    }
}
