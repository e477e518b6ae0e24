//! Making room around the jumps of a plan, when the player's body could not follow it.

use super::constraint::Remedy;
use super::resample::ResampledLevel;
use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Region};
use crate::rules::{CellNeed, needs_of};
use crate::solve::Solver;

/// A cell of space on each side of every jump, and wider floors at its two ends.
///
/// Needs that come earlier win over later ones, so the solution keeps all that it depends on.
pub(super) fn wider_way<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    level: &ResampledLevel,
) -> Remedy {
    let (board, steps) = (draft.board(&level.tiles), level.solution.steps());
    let jumps = steps.array_windows().filter(|[_, to]| to.action.is_airborne());
    let cells = Vec::from_iter(jumps.flat_map(|[from, to]| [from.cell, to.cell]));
    let player_at = |cell: Cell| Region::standing_at(cell, draft.game.movement().player_cells());
    let all_of = |region: Region, roles| region.cells().map(move |it| CellNeed::new(it, roles));

    let space = cells.iter().flat_map(|&cell| {
        let with_head_room = player_at(cell).union(player_at(cell.above()));
        all_of(with_head_room.grown(1, 0), Roles::PASSABLE)
    });
    let footings = cells.iter().filter(|&&cell| rules.can_rest(&board, cell));
    let floors =
        footings.flat_map(|cell| all_of(Region::at(cell.below()).grown(1, 0), Roles::FLOOR));
    let no_hazards = cells
        .iter()
        .flat_map(|&cell| all_of(player_at(cell).grown(1, 1), !Roles::from(Role::Deadly)));

    let holds_figure = |cell| {
        level.tiles.get(cell).is_some_and(|tile| draft.game.cell_roles(tile).figure.is_some())
    };
    let extra = space.chain(floors).chain(no_hazards);
    let extra = extra.filter(|need| draft.is_free(need.cell) && !holds_figure(need.cell));
    Remedy::Limit(needs_of(rules, &board, &level.solution).into_iter().chain(extra).collect())
}
