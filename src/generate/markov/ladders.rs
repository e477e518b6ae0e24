//! Cutting back ladders that lead nowhere, in jumping games.
//!
//! A chain builds upwards, and the examples end a ladder only at a ledge. Where no ledge comes, it
//! would go on through rock and sky to the top of the level.

use crate::game::{Movement, Role, Roles};
use crate::generate::site::{Canvas, Site};
use crate::level::{Cell, Grid, Side, Tile};

/// Shortens each ladder that was drawn on the empty cells of a canvas, until it ends at a ledge or
/// the route needs it.
pub(super) fn trim(site: &Site<'_>, canvas: &Canvas, tiles: &mut Grid<Tile>) {
    let game = site.game;
    let jumps = matches!(game.movement(), Movement::Jumping { .. });
    if !jumps || site.settings.raw || !game.roles().contains(Role::Ladder) {
        return;
    }
    let is_whole = |tile| game.is_structure_part(tile);
    // From the top down, so that each cut uncovers the next rung.
    for cell in canvas.cells_where(|tile| tile.is_none()) {
        let has = |cell: Cell, roles: Roles| {
            tiles.get(cell).is_some_and(|tile| roles.contains(game.role(tile)))
        };
        let is_top = has(cell, Role::Ladder.into()) && !has(cell.above(), Role::Ladder.into());
        let is_ledge = |side| {
            let has_room =
                [cell, cell.beside(side)].iter().all(|at| has(at.above(), !Roles::SOLID));
            has_room && has(cell.beside(side), Roles::SOLID.with(&[Role::OneWay]))
        };
        if !is_top || Side::BOTH.into_iter().any(is_ledge) || is_whole(tiles[cell]) {
            continue;
        }
        let is_shaft = Side::BOTH.into_iter().all(|side| !has(cell.beside(side), !Roles::SOLID));
        let wall = tiles.get(cell.beside(Side::Left)).filter(|&wall| is_shaft && !is_whole(wall));
        let mut fillings = wall.into_iter().chain([game.empty_tile()]);
        if let Some(filling) = fillings.find(|&tile| site.allows(cell, tile)) {
            tiles[cell] = filling;
        }
    }
}
