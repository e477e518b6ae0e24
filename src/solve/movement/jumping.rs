//! The solver for jumping games.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::play::Finding;
use crate::rules::{Board, Finish, Jumping, StateOf, Terrain, play};
use crate::solve::search::{
    Attempt, Key, Lens, Searched, best_first, cell_key, exhaustive, plain_tour, tour,
};
use crate::solve::{Hitch, Plain, Solver, Verdict};

/// How many steps a cell of distance counts for. Above 1, the search hurries and may not find
/// the very shortest solution.
const HASTE: u32 = 2;
/// The same under a hasty budget. A climb takes several steps a row, and with less than that the
/// search would keep going back to what it has passed.
const GREAT_HASTE: u32 = 8;

impl Lens for Jumping {
    type Rules = Self;

    fn rules(&self) -> &Self {
        self
    }

    #[inline]
    fn key(&self, state: &StateOf<Self>) -> Key {
        cell_key(state.cell) | Self::flight_number(state.extra) << 32
    }
}

impl Solver for Jumping {
    type Lens = Self;

    const TOLERANCE: i32 = 2;

    fn lens(&self) -> Self {
        self.clone()
    }

    /// The way to a goal tile, or to an item, may well lead away from it first.
    fn may_hurry(&self, board: &Board) -> bool {
        matches!(board.finish(), Finish::Edge(_)) && board.items().is_empty()
    }

    fn search(&self, board: &Board, start: &StateOf<Self>, budget: &mut Budget<'_>) -> Finding {
        if board.has_every_item(&start.collected) {
            return self.run_to_finish(board, start, budget);
        }
        let mut best = Attempt::default();
        if budget.with_share(2, |budget| tour(self, board, start, &mut best, budget)) {
            return Finding::new(Verdict::Playable, best.actions);
        }
        let is_certain =
            |hitch: &Hitch| matches!(hitch, Hitch::Unreachable(_) | Hitch::Blocked { .. });
        if self
            .search_plainly(board, start, budget)
            .is_err_and(|hitches| hitches.iter().any(is_certain))
        {
            return Finding::new(Verdict::Unplayable, best.actions);
        }
        exhaustive(self, board, start, budget)
    }

    fn search_plainly(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> Plain {
        if !board.has_every_item(&start.collected) {
            return plain_tour(self, board, start, budget);
        }
        let run = self.run_to_finish(board, start, budget);
        let furthest = || {
            play(self, board, start.clone(), &run.actions).last().map_or(start.cell, |end| end.cell)
        };
        match run.verdict {
            Verdict::Playable => Ok(run.actions),
            Verdict::Unknown if !budget.is_hasty() => Err(vec![Hitch::Undecided(Some(furthest()))]),
            Verdict::Unknown | Verdict::Unplayable => {
                Err(vec![Hitch::Blocked { furthest: furthest(), target: board.destination() }])
            }
        }
    }
}

impl Jumping {
    /// Makes for the finish, with no thought of items. The lens loses nothing, so this is exact.
    fn run_to_finish(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> Finding {
        self.run_within(board, &[(start.clone(), 0)], budget, |_| true).finding()
    }

    /// Makes for the finish from any of some roots, through the states that pass a test.
    pub(crate) fn run_within(
        &self,
        board: &Board,
        roots: &[(StateOf<Self>, u32)],
        budget: &mut Budget<'_>,
        is_within: impl Fn(&StateOf<Self>) -> bool,
    ) -> Searched<StateOf<Self>> {
        let (target, size) = (board.destination(), board.size());
        let mut seen = FxHashSet::with_capacity_and_hasher(512, Default::default());
        let haste = if budget.is_hasty() { GREAT_HASTE } else { HASTE };
        let priority =
            |state: &StateOf<Self>, cost| cost + haste * target.distance(state.cell, size);
        best_first(self, board, roots, budget, priority, |state| {
            is_within(state) && seen.insert(self.key(state))
        })
    }
}
