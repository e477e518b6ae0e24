//! Finishing the structures that a segment's edge cuts.
//!
//! The game's definitions say which tiles are missing. The examples say what belongs beside
//! those tiles; where they never showed the structure, the segment's own edge is carried on.

use super::likelihood::{ChainDirection, SliceModel, SliceParts};
use crate::game::{Game, Role, Roles};
use crate::generate::{Slice, Slicing};
use crate::level::{Grid, Tile};
use crate::solve::{StructureEdges, find_structures};

/// How many of the examples' slices are tried for one that completes a structure.
const LEARNED_CHOICES: usize = 2;

/// The parts that are missing in each slice beyond an edge, the nearest first.
pub(super) type Overhang = Vec<SliceParts>;

/// What a segment's structures lack before its first slice, and after its last.
pub(super) fn overhangs(game: &Game, tiles: &Grid<Tile>) -> [Overhang; 2] {
    let slicing = Slicing::of(game);
    let (length, breadth) = slicing.length_and_breadth(tiles.size());
    let mut overhangs = [Overhang::new(), Overhang::new()];
    for found in find_structures(game, tiles, StructureEdges::MayCut)
        .into_iter()
        .filter(|found| found.uncut != found.region)
    {
        let structure = &game.structures()[found.structure];
        for (cell, tile) in structure.stamp(found.uncut.height).iter() {
            let (slice, place) =
                slicing.locate(cell.offset(found.uncut.x, found.uncut.y), tiles.size());
            let (side, distance) =
                if slice < 0 { (0, -1 - slice) } else { (1, slice - length as i32) };
            if let (Ok(distance), Ok(place)) = (usize::try_from(distance), usize::try_from(place))
                && place < breadth
            {
                let overhang = &mut overhangs[side];
                overhang.resize(overhang.len().max(distance + 1), SliceParts::new());
                overhang[distance].push((place, tile));
            }
        }
    }
    overhangs.iter_mut().flatten().for_each(|parts| parts.sort_unstable());
    overhangs
}

/// Slices that have these parts and no others, to go next to a segment's edge, the best first.
pub(super) fn slices_with(
    game: &Game,
    model: &SliceModel,
    parts: &SliceParts,
    edge: &Slice,
    direction: ChainDirection,
) -> Vec<Slice> {
    const SCENERY: Roles = Roles::SOLID.with(&[Role::OneWay, Role::Ladder, Role::Rope]);
    let is_scenery = |tile| SCENERY.contains(game.role(tile)) && !game.is_structure_part(tile);
    let with_parts = |mut slice: Slice| {
        parts.iter().for_each(|&(place, tile)| slice[place] = tile);
        slice
    };
    let carried_on =
        edge.iter().map(|&tile| if is_scenery(tile) { tile } else { game.empty_tile() }).collect();
    let bare = vec![game.empty_tile(); edge.len()];

    let mut slices: Vec<_> = model
        .completing(parts, edge, direction)
        .into_iter()
        .take(LEARNED_CHOICES)
        .cloned()
        .collect();
    for slice in [carried_on, bare].map(with_parts) {
        if !slices.contains(&slice) {
            slices.push(slice);
        }
    }
    slices
}
