//! Cutting back ladders that lead nowhere.
//!
//! A chain builds upwards, and the examples end a ladder only at a ledge. Where no ledge comes, it
//! would go on through rock and sky to the top of the level.

use crate::game::{Game, Movement, Role, Roles};
use crate::generate::Example;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Side, Tile};

/// What a rung may be there to hold up.
const CARRIED: Roles = Roles::FIGURES.with(&[Role::Ladder]);

/// Whether a ladder to nowhere is out of place. Some diggers' levels have them as a way out.
pub(super) fn need_trimming(game: &Game, examples: &[Example]) -> bool {
    let mut top_rows = examples.iter().flat_map(|example| example.level.tiles().rows().take(1));
    game.roles().contains(Role::Ladder)
        && match game.movement() {
            Movement::Jumping { .. } => true,
            Movement::Digging { .. } => {
                !top_rows.any(|row| row.iter().any(|&tile| game.role(tile) == Role::Ladder))
            }
            _ => false,
        }
}

/// Shortens each ladder that was drawn on the empty cells, until it ends at a ledge or a rope, or
/// the route needs it.
pub(super) fn trim(draft: &LevelDraft<'_>, partial: &PartialTiles, tiles: &mut Grid<Tile>) {
    let game = draft.game;
    // From the top down, so that each cut uncovers the next rung.
    for cell in partial.cells_where(|tile| tile.is_none()) {
        let has = |cell: Cell, roles: Roles| {
            tiles.get(cell).is_some_and(|tile| roles.contains(game.role(tile)))
        };
        let is_top = has(cell, Role::Ladder.into()) && !has(cell.above(), CARRIED);
        let is_ledge = |side| {
            let has_room =
                [cell, cell.beside(side)].iter().all(|at| has(at.above(), !Roles::SOLID));
            let has_rope =
                [cell, cell.above()].iter().any(|at| has(at.beside(side), Role::Rope.into()));
            has_rope || has_room && has(cell.beside(side), Roles::GROUND)
        };
        if !is_top || Side::BOTH.into_iter().any(is_ledge) || game.is_structure_part(tiles[cell]) {
            continue;
        }
        let is_shaft = Side::BOTH.into_iter().all(|side| !has(cell.beside(side), !Roles::SOLID));
        let wall = tiles
            .get(cell.beside(Side::Left))
            .filter(|&wall| is_shaft && !game.is_structure_part(wall));
        let mut fillings = wall.into_iter().chain([game.empty_tile()]);
        if let Some(filling) = fillings.find(|&tile| draft.allows(cell, tile)) {
            tiles[cell] = filling;
        }
    }
}
