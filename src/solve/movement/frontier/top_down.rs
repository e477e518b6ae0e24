//! The frontier of a top-down game: the best way into each row, near the far end.

use std::collections::BTreeMap;

use super::{BACKTRACK, way_to};
use crate::budget::Budget;
use crate::level::Cell;
use crate::rules::{Action, Board, MovementRules, Solution, StateOf, Status, TopDownRules, play};
use crate::solve::Verdict;
use crate::solve::movement::top_down::distance_left::DistanceEstimator;
use crate::solve::movement::top_down::without_roaming_enemies;

/// Once a solution is known, the search for other ways gets this fraction of the budget. It finds
/// the best first, and in a long level the rest would take most of the time.
const SHARE_WHEN_SOLVED: u64 = 40;

type State = StateOf<TopDownRules>;

/// Only actions are kept, since a longer board numbers its pickups and enemies anew.
#[derive(Clone, Debug)]
pub(crate) struct TopDownFrontier {
    ways: Vec<Vec<Action>>,
    /// The ways have left no item before this column, so no search goes back past it.
    floor: i32,
}

impl TopDownFrontier {
    /// What is known before anything has been explored.
    pub(super) fn unexplored() -> Self {
        Self { ways: vec![Vec::new()], floor: 0 }
    }

    pub(super) fn extended(
        &self,
        rules: TopDownRules,
        board: &Board,
        start: Cell,
        solution: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Self {
        // From here the next segment's enemies cannot see the player, so they cannot interfere.
        let column = board.level_region().right() - 1 - i32::from(rules.enemy_range);
        let floor = column - BACKTRACK;
        let behind: Vec<_> =
            (0..board.items().len()).filter(|&item| board.items()[item].x < floor).collect();
        let leaves_nothing =
            |state: &State| behind.iter().all(|&item| state.collected.contains(item));

        let (known, roots) = self.replayed(rules, board, start);
        if roots.is_empty() {
            return self.clone();
        }
        let estimator = DistanceEstimator::new(board, start);
        let found = budget.with_share(solution.map_or(1, |_| SHARE_WHEN_SOLVED), |budget| {
            rules.search_within(&estimator, board, &roots, budget, |state| {
                (self.floor..=column).contains(&state.cell.x)
            })
        });
        let mut best_by_row = BTreeMap::new();
        for node in (0..found.tree.len()).filter(|&node| found.tree[node].cell.x == column) {
            let state = &found.tree[node];
            let worth = i64::from(state.extra.stamina) - i64::from(estimator.way_left(state));
            if leaves_nothing(state)
                && best_by_row.get(&state.cell.y).is_none_or(|&(best, _)| worth > best)
            {
                best_by_row.insert(state.cell.y, (worth, node));
            }
        }
        let mut ways: Vec<_> = best_by_row
            .into_values()
            .map(|(_, node)| way_to(&found, node, |root| known[root]))
            .collect();

        // Each of those ways may end with an enemy about to catch the player. The solution's way is
        // known to be safe, so it is kept too.
        if let Some(solution) = solution {
            let inside = solution.steps()[1..]
                .iter()
                .take_while(|step| board.board_cell(step.cell).x < board.level_region().right());
            let way: Vec<_> = inside.map(|step| step.action).collect();
            ways.extend(end_of(rules, board, start, &way).filter(leaves_nothing).map(|_| way));
        }
        if ways.is_empty() { self.clone() } else { Self { ways, floor } }
    }

    /// The actions from the start to a win, beginning with one of the ways.
    pub(super) fn cross(
        &self,
        rules: TopDownRules,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Action>> {
        let (known, roots) = self.replayed(rules, board, start);
        let estimator = DistanceEstimator::new(board, start);
        let mut search = |board: &Board, roots: &[(State, u32)]| {
            let is_within = |state: &State| {
                state.cell.x >= self.floor
                    && rules.has_enough_food(&estimator, board, state, self.floor)
            };
            Some(rules.search_within(&estimator, board, roots, budget, is_within))
                .filter(|found| found.verdict == Verdict::Playable)
        };
        // Most links fail for want of food, which is far quicker to find out with no enemies about.
        let enemy_free_roots: Vec<_> =
            roots.iter().map(|(state, cost)| (without_roaming_enemies(state), *cost)).collect();
        search(&board.without_enemies(), &enemy_free_roots)?;
        search(board, &roots).map(|found| way_to(&found, found.end, |root| known[root]))
    }

    /// The ways that still work on a longer board, and the roots that they make for a search.
    fn replayed(
        &self,
        rules: TopDownRules,
        board: &Board,
        start: Cell,
    ) -> (Vec<&Vec<Action>>, Vec<(State, u32)>) {
        self.ways
            .iter()
            .filter_map(|way| Some((way, (end_of(rules, board, start, way)?, way.len() as u32))))
            .unzip()
    }
}

/// The state after all of a way, if the player lives to see it.
fn end_of(rules: TopDownRules, board: &Board, start: Cell, way: &[Action]) -> Option<State> {
    play(&rules, board, rules.start(board, start), way)
        .nth(way.len())
        .filter(|end| end.status == Status::Playing)
}
