//! Taking out of a digger's level the ladders and the ropes that nobody can get to.

use super::resample::ResampledLevel;
use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::pipeline::optional_budget;
use crate::level::Cell;
use crate::rules::{CellNeed, Terrain};
use crate::solve::{self, Monitor, Solver};

/// How many states exploring a level may take, for each of its cells. One that takes more is let be.
const STATES_PER_CELL: u64 = 40;

/// No move that the player can make changes by this, so the level's solution still wins it.
pub(super) fn clear_unused<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    level: &mut ResampledLevel,
    monitor: &Monitor,
) {
    let (game, budget) = (draft.game, &mut optional_budget(draft.size(), STATES_PER_CELL, monitor));
    let Some(is_reached) = game
        .movement()
        .digs()
        .then(|| solve::reached_cells(rules, &draft.board(&level.tiles), budget))
        .flatten()
    else {
        return;
    };
    let is_handhold =
        level.tiles.map(|tile| Roles::of(&[Role::Ladder, Role::Rope]).contains(game.role(tile)));
    for group in is_handhold.connected_groups() {
        // A ladder may be the floor of an item, or of a guard.
        let is_unused = |&cell: &Cell| {
            !is_reached[cell]
                && draft.is_free(cell)
                && draft.limits.meets(CellNeed::new(cell, Role::Open))
                && level
                    .tiles
                    .get(cell.above())
                    .is_none_or(|it| !Roles::FIGURES.contains(game.role(it)))
        };
        if group.iter().all(is_unused) {
            group.into_iter().for_each(|cell| level.tiles[cell] = game.empty_tile());
        }
    }
}
