//! Choosing the tile of one of Tiled's terrain sets whose edges suit a cell's neighbours.

use crate::art::canvas::MapCanvas;
use crate::art::theme::terrain_sets::{TerrainSetTile, members};
use crate::art::theme::{CellStack, MapTheme, MarkId};
use crate::game::Role;
use crate::level::Cell;

/// The steps to the neighbours that a tile's eight parts face, clockwise from the top.
const STEPS: [(i32, i32); 8] =
    [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];

/// For a cell of one terrain on an empty background, the tile whose edges suit its neighbours.
pub(super) fn tile_for(
    theme: &MapTheme,
    channel: usize,
    canvas: &MapCanvas,
    cell: Cell,
) -> Option<MarkId> {
    let (own, main_example) = (&theme.channels[channel], theme.main_example());
    let ground = canvas.at(cell).roles.terrain;
    // A tile that is in no set, such as a block with a gem in it, is still part of the ground.
    let is_ground = |stack: &CellStack| {
        ground != Role::Open
            && stack.roles.terrain == ground
            && stack.marks[channel] != MarkId::EMPTY
    };
    let member_of =
        |stack: &CellStack| TerrainSetTile::of(own.tile(stack.marks[channel])?, main_example);
    let mut beside = cell
        .neighbours()
        .into_iter()
        .filter_map(|near| canvas.get(near))
        .filter(|it| is_ground(it) && is_ground(canvas.at(cell)));
    let member = member_of(canvas.at(cell)).or_else(|| beside.find_map(member_of))?;
    let terrain = member.parts.into_iter().max()?;
    let set: Vec<_> =
        members(own, main_example).into_iter().filter(|(_, it)| it.set == member.set).collect();
    let joins = |position: usize| {
        let (dx, dy) = STEPS[position % 8];
        canvas
            .get(cell.offset(dx, dy))
            .is_none_or(|it| is_ground(it) || set.iter().any(|(id, _)| *id == it.marks[channel]))
    };
    let part = |position: usize| {
        // A set may have only edges, or only corners.
        let is_used = set.iter().any(|(_, it)| it.parts[position] != 0);
        let is_corner = position % 2 == 1;
        let is_joined =
            joins(position) && (!is_corner || joins(position - 1) && joins(position + 1));
        if is_used && is_joined { terrain } else { 0 }
    };
    let wanted: [u8; 8] = std::array::from_fn(part);
    let is_one_terrain =
        set.iter().any(|(_, it)| it.parts.contains(&terrain) && it.parts != [terrain; 8])
            && member.parts.iter().all(|&part| part == 0 || part == terrain);
    set.iter().find(|(_, it)| is_one_terrain && it.parts == wanted).map(|&(id, _)| id)
}
