//! The solver for jumping games.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::level::Side;
use crate::play::SearchOutcome;
use crate::rules::{Action, Board, JumpingRules, MovementRules, StateOf, Terrain, WinPlace, play};
use crate::solve::search::{
    BestTour, SearchedStates, StateAbstraction, StateKey, best_first, exhaustive, place_key,
    quick_tour, tour,
};
use crate::solve::{Obstacle, QuickSearchResult, Solver, Verdict};

/// The weight of the distance left, in weighted A*. Above 1 the search is faster, and may not find
/// the very shortest solution.
const DISTANCE_WEIGHT: u32 = 2;
/// The same for a greedy search. A climb takes several steps for each row, and with a lower weight
/// the search would keep returning to states that it has passed.
const GREEDY_DISTANCE_WEIGHT: u32 = 8;

impl StateAbstraction for JumpingRules {
    type Rules = Self;

    fn rules(&self) -> &Self {
        self
    }

    #[inline]
    fn key(&self, state: &StateOf<Self>) -> StateKey {
        place_key(state) ^ Self::jump_number(state.extra) << 32
    }

    #[inline]
    fn candidates(&self, terrain: &impl Terrain, state: &StateOf<Self>) -> &'static [Action] {
        use Action::*;
        const IN_THE_AIR: &[Action] =
            &[Fall, Drift(Side::Right), Drift(Side::Left), Glide, Rise, Dip];
        // A shut door is a floor too, but only the step function can tell.
        let is_above_door =
            terrain.doors().is_some_and(|it| it.door_at(state.cell.below()).is_some());
        if is_above_door || self.can_rest(terrain, state.cell) {
            self.actions()
        } else {
            IN_THE_AIR
        }
    }

    /// Each stage of a jump after the first follows from the stage before.
    #[inline]
    fn has_one_way_in(&self, action: Action, state: &StateOf<Self>) -> bool {
        state.extra.is_some() && !matches!(action, Action::Jump(_))
    }
}

impl Solver for JumpingRules {
    type Abstraction = Self;

    const TOLERANCE: i32 = 2;

    fn abstraction(&self) -> Self {
        self.clone()
    }

    fn as_jumping(&self) -> Option<&JumpingRules> {
        Some(self)
    }

    /// The way to a goal tile, or to an item, may well lead away from it first.
    fn allows_greedy_search(&self, board: &Board) -> bool {
        matches!(board.finish(), WinPlace::Edge(_))
            && board.items().is_empty()
            && board.doors().is_none()
    }

    fn search(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome {
        if board.has_every_item(&start.collected) {
            return self.run_to_finish(board, start, budget);
        }
        let mut best = BestTour::default();
        if budget.with_share(2, |budget| tour(self, board, start, &mut best, budget)) {
            return SearchOutcome::new(Verdict::Playable, best.actions);
        }
        let is_certain = |obstacle: &Obstacle| {
            matches!(obstacle, Obstacle::Unreachable(_) | Obstacle::Blocked { .. })
        };
        if self
            .search_quickly(board, start, budget)
            .is_err_and(|obstacles| obstacles.iter().any(is_certain))
        {
            return SearchOutcome::new(Verdict::Unplayable, best.actions);
        }
        exhaustive(self, board, start, budget)
    }

    fn search_quickly(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> QuickSearchResult {
        if !board.has_every_item(&start.collected) {
            return quick_tour(self, board, start, budget);
        }
        let run = self.run_to_finish(board, start, budget);
        let furthest = || {
            play(self, board, start.clone(), &run.actions).last().map_or(start.cell, |end| end.cell)
        };
        match run.verdict {
            Verdict::Playable => Ok(run.actions),
            Verdict::Unknown if !budget.is_greedy() => {
                Err(vec![Obstacle::Undecided(Some(furthest()))])
            }
            Verdict::Unknown | Verdict::Unplayable => {
                Err(vec![Obstacle::Blocked { furthest: furthest(), target: board.destination() }])
            }
        }
    }
}

impl JumpingRules {
    /// Searches for the finish, and ignores items. A jumping state's key leaves nothing out, so a
    /// failure is a proof.
    fn run_to_finish(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome {
        self.run_within(board, &[(start.clone(), 0)], budget, |_| true).outcome()
    }

    /// Makes for the finish from any of some roots, through the states that pass a test.
    pub(crate) fn run_within(
        &self,
        board: &Board,
        roots: &[(StateOf<Self>, u32)],
        budget: &mut Budget<'_>,
        is_within: impl Fn(&StateOf<Self>) -> bool,
    ) -> SearchedStates<StateOf<Self>> {
        let (target, size) = (board.destination(), board.size());
        let mut seen = FxHashSet::with_capacity_and_hasher(512, Default::default());
        let distance_weight =
            if budget.is_greedy() { GREEDY_DISTANCE_WEIGHT } else { DISTANCE_WEIGHT };
        let priority = |state: &StateOf<Self>, cost| {
            cost + distance_weight * target.distance(state.cell, size)
        };
        best_first(self, board, roots, budget, priority, |state| {
            is_within(state) && seen.insert(self.key(state))
        })
    }
}
