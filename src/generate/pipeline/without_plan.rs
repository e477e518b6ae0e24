//! Growing a part of a level that no plan on cells can win.
//!
//! A plan uses only jumps that leave room for error. The designer's own part of a level may need
//! harder ones, which a player with a body can make. New parts are then tried until that player wins.

use super::{Pipeline, first_attempt_random};
use crate::generate::Generated;
use crate::generate::draft::LevelDraft;
use crate::level::Region;
use crate::solve::{self, CheckOptions};

/// How many new parts are tried freely, and how many more that leave the old way through open.
const TRIES: u64 = 4;
/// The states in which each must be won. Most that fail would take many more to rule out.
const STATES: u64 = 200_000;

impl Pipeline<'_> {
    pub(super) fn run_without_plan(self, mut draft: LevelDraft<'_>) -> Option<Generated> {
        let (game, old) = (draft.game, draft.template);
        if game.body().is_none() || draft.size().cells().all(|cell| draft.is_free(cell)) {
            return None;
        }
        let options = CheckOptions { states: STATES, ..CheckOptions::default() };
        let old_way = solve::check_map(game, old, self.old_map, options, self.monitor).solution?;
        let random = first_attempt_random(draft.settings);
        let first_won = |draft: &LevelDraft<'_>| {
            let mut each = (0..TRIES)
                .filter_map(|it| self.raw_attempt(draft.clone(), random.fork(it), options).ok());
            each.find(|it| it.report.solution.is_some() && it.level.tiles() != old.tiles())
        };
        let generated = first_won(&draft).or_else(|| {
            let player = game.movement().player_cells();
            let near = |cell| {
                Region::standing_at(cell, player).grown(1, 1).intersection(old.size().region())
            };
            old_way.cells().flat_map(|cell| near(cell).cells()).for_each(|cell| draft.keep(cell));
            first_won(&draft)
        });
        generated.map(|it| self.in_old_place(it))
    }
}
