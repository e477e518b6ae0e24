//! The cells that the game around a level counts on: its fixed start, and the edges of a room.

use crate::game::{Role, Roles, WonBy};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Region};
use crate::map::{Map, NeighbourCell};
use crate::rules::CellNeed;

/// Holds those cells to what is expected of them. `old_map` is the map that the level has had.
pub(super) fn keep_fixed_places(draft: &mut LevelDraft<'_>, old_map: Option<&Map>) {
    keep_fixed_start(draft);
    if draft.game.won_by() != Some(WonBy::Exits) {
        return;
    }
    match old_map.filter(|map| map.size == draft.size() && !map.beyond_edges.is_empty()) {
        Some(room) => meet_neighbours(draft, &room.beyond_edges),
        None => keep_sketched_edges(draft),
    }
}

fn keep_fixed_start(draft: &mut LevelDraft<'_>) {
    let game = draft.game;
    let fixed = game.fixed_start_cell(draft.size());
    let Some(start) = fixed.filter(|_| draft.template.markers.start.is_none()) else { return };
    // The start need not be in the middle of its cell, so the player may reach into the next.
    for cell in Region::standing_at(start, game.movement().player_cells()).grown(1, 0).cells() {
        draft.limits.narrow(CellNeed::new(cell, Roles::PASSABLE));
    }
    if game.body().is_some() {
        draft.limits.narrow(CellNeed::new(start.below(), Roles::GROUND));
    }
}

/// Makes each edge cell like the neighbour's that it touches, and shuts those that lead nowhere.
fn meet_neighbours(draft: &mut LevelDraft<'_>, beyond_edges: &[(Cell, NeighbourCell)]) {
    let size = draft.size();
    for &(outside, neighbour) in beyond_edges {
        let cell = size.clamp(outside);
        let roles = match neighbour {
            NeighbourCell::Ladder if outside.x == cell.x => Role::Ladder.into(),
            NeighbourCell::Ladder | NeighbourCell::Open => Roles::PASSABLE,
            NeighbourCell::Shut => continue,
        };
        draft.limits.narrow(CellNeed::new(cell, Roles::PASSABLE));
        draft.limits.narrow(CellNeed::new(cell, roles));
    }
    // A cell that is held open stays so.
    for cell in edge_cells(draft) {
        draft.limits.narrow(CellNeed::new(cell, Roles::SOLID));
    }
}

/// Keeps the edges as open and as shut as the example's, so that the room could take its place.
fn keep_sketched_edges(draft: &mut LevelDraft<'_>) {
    for cell in edge_cells(draft) {
        let Some(sketched) = &draft.sketched else { return };
        let is_open = Roles::PASSABLE.contains(draft.game.role(sketched[cell]));
        let roles = if is_open { Roles::PASSABLE } else { !Roles::PASSABLE };
        draft.limits.narrow(CellNeed::new(cell, roles));
    }
}

fn edge_cells(draft: &LevelDraft<'_>) -> impl Iterator<Item = Cell> + use<> {
    let inside = draft.size().region().grown(-1, -1);
    draft.size().cells().filter(move |&cell| !inside.contains(cell))
}
