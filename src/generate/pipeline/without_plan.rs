//! Growing a part of a level that no plan on cells can win.
//!
//! A plan uses only jumps that leave room for error. The designer's own part of a level may need
//! harder ones, which a player with a body can make. New parts are then tried until that player wins.
//! It may also need what Waytile lacks, such as a moving platform. A new part must then let the player
//! get just as far as before, and the verdict stays unknown.

use super::{Pipeline, first_attempt_random};
use crate::generate::Generated;
use crate::generate::draft::LevelDraft;
use crate::level::Region;
use crate::solve::{self, CheckOptions, Report, Verdict, ViolationKind};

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
        let full = CheckOptions::default();
        let before = solve::check_map(game, old, self.old_map, full, self.monitor);
        let Some(old_way) = &before.solution else {
            let is_undecided = draft.is_partial && before.verdict == Verdict::Unknown;
            let gets_as_far = |new: &Report| new.solution.is_some() || fails_alike(new, &before);
            return is_undecided.then(|| self.first_sample(&draft, full, gets_as_far)).flatten();
        };
        let (quick, is_won) =
            (CheckOptions { states: STATES, ..full }, |new: &Report| new.solution.is_some());
        self.first_sample(&draft, quick, is_won).or_else(|| {
            let player = game.movement().player_cells();
            let near = |cell| {
                Region::standing_at(cell, player).grown(1, 1).intersection(old.size().region())
            };
            old_way.cells().flat_map(|cell| near(cell).cells()).for_each(|cell| draft.keep(cell));
            self.first_sample(&draft, quick, is_won)
        })
    }

    /// The first of a few plain samples that is new, and whose report passes a test.
    fn first_sample(
        self,
        draft: &LevelDraft<'_>,
        options: CheckOptions,
        is_good: impl Fn(&Report) -> bool,
    ) -> Option<Generated> {
        let random = first_attempt_random(draft.settings);
        (0..TRIES)
            .filter_map(|it| self.raw_attempt(draft.clone(), random.fork(it), options).ok())
            .find(|it| is_good(&it.report) && it.level.tiles() != draft.template.tiles())
            .map(|it| self.in_old_place(it))
    }
}

/// Whether the way ends where it did before, with no more left out of reach.
fn fails_alike(new: &Report, old: &Report) -> bool {
    let end_of_way = |report: &Report| {
        report.violations.iter().find(|it| it.kind == ViolationKind::Blocked).map(|it| it.region)
    };
    let faults =
        |report: &Report| report.violations.iter().filter(|it| it.kind.stops_play()).count();
    new.verdict == old.verdict && end_of_way(new) == end_of_way(old) && faults(new) <= faults(old)
}
