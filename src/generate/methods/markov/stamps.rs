//! Placing structures whole. A chain decides where one begins, and it is then set down at once.

use std::collections::BTreeMap;

use crate::game::{Game, Role};
use crate::generate::Example;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::solve::{StructureEdges, find_structures};

/// How many times likelier a height is if it makes the structure a floor that the route needs.
const FLOOR_ODDS: f32 = 30.0;

/// The whole structures that the examples have.
pub(super) struct StructureStamps {
    /// Each structure at each height, and how often it was seen.
    stamps: Vec<(Grid<Tile>, u32)>,
}

impl StructureStamps {
    pub fn learn(game: &Game, examples: &[Example]) -> Self {
        let mut counts = BTreeMap::new();
        let found = examples.iter().flat_map(|example| {
            find_structures(game, example.level.tiles(), StructureEdges::Whole)
        });
        for whole in found.filter(|found| found.is_whole) {
            *counts.entry((whole.structure, whole.region.height)).or_default() += 1;
        }
        let stamp = |((structure, height), count): ((usize, i32), u32)| {
            (game.structures()[structure].stamp(height), count)
        };
        Self { stamps: counts.into_iter().map(stamp).collect() }
    }

    /// Completes the structure whose bottom left tile is at `corner`, if one has room there.
    pub fn place(
        &self,
        draft: &LevelDraft<'_>,
        partial: &mut PartialTiles,
        corner: Cell,
        random: HashedRandom,
    ) -> bool {
        let is_stacked = partial
            .get(corner.below())
            .flatten()
            .is_some_and(|tile| draft.game.is_structure_part(tile));
        let cells = |stamp: &Grid<Tile>| {
            let top = corner.y + 1 - stamp.size().height;
            stamp.iter().map(|(cell, tile)| (cell.offset(corner.x, top), tile)).collect::<Vec<_>>()
        };
        let has_room = |&(cell, tile): &(Cell, Tile)| match partial.get(cell) {
            Some(Some(placed)) => placed == tile && cell == corner,
            Some(None) => draft.allows(cell, tile),
            None => false,
        };
        let is_floor = |&(cell, _): &(Cell, Tile)| {
            cell.y < corner.y && !draft.limits.at(cell).contains(Role::Open)
        };

        let candidates = self.stamps.iter().zip(0..).filter_map(|((stamp, count), number)| {
            let cells =
                Some(cells(stamp)).filter(|cells| !is_stacked && cells.iter().all(has_room))?;
            let weight = *count as f32 * if cells.iter().any(is_floor) { FLOOR_ODDS } else { 1.0 };
            Some((random.for_purpose("stamp").fork(number).weighted_order(weight), cells))
        });
        let Some((_, winner)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
        winner.into_iter().for_each(|(cell, tile)| partial[cell] = Some(tile));
        true
    }
}
