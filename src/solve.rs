//! Whether a level can be beaten, how, and where it breaks. Start at [`check`].
//!
//! `search` has the algorithms, and `movement` applies them to each way of moving. `diagnose` says
//! what is wrong with a level, and `sense` what is silly in one that can be won. `plan` searches the moves that a level could have, in order to fit a
//! route or to repair it. Nothing here knows which tiles look right; that is for `generate`.

mod body;
mod diagnose;
mod movement;
mod plan;
mod search;
mod sense;
mod side_trip;

pub(crate) use body::{BodySolver, COMFORTABLE_TICKS, moves_with_ease};
pub(crate) use diagnose::{
    CellReach, FoundStructure, Obstacle, ReachMap, StructureEdges, UnmodelledParts,
    find_structures, good_paths, lacking, reach_map, reached_cells, shortest, static_violations,
    tight_spots,
};
pub use diagnose::{Violation, ViolationKind};
pub(crate) use movement::SegmentFrontier;
pub use plan::UnfollowableRoute;
pub(crate) use plan::{
    FitOptions, FittedRoute, Playthrough, RepairEffort, RoleLimits, fit, follow, plan_repair,
    strays,
};
pub(crate) use sense::{
    AMBUSH_DISTANCE, DeadEnds, DirectWin, NEAR_ROUTE, add_warnings, ambush_warnings, around_mark,
    can_meet_mark, dangers_near_start, map_warnings, mark_warnings, missed_stretches,
    roles_for_mark, shortcut_warning, shortest_win,
};
pub(crate) use side_trip::SideTrip;

use crate::budget::Budget;
pub use crate::budget::Monitor;
use crate::game::Game;
use crate::level::{Cell, Level};
use crate::map::Map;
use crate::play::SearchOutcome;
pub use crate::play::Verdict;
use crate::rules::{
    Action, Board, JumpingRules, MovementRules, Solution, StateOf, Step, Terrain, WinPlace, play,
    with_rules,
};

/// The earlier name of [`UnfollowableRoute`].
#[deprecated = "it is now `UnfollowableRoute`"]
#[doc(hidden)]
pub type Misfit = UnfollowableRoute;

/// Looks for a way to win a level, and for anything else that is wrong with it.
///
/// If the level has a route that can be followed to a win, the solution follows it.
pub fn check(game: &Game, level: &Level, options: CheckOptions, monitor: &Monitor) -> Report {
    check_map(game, level, None, options, monitor)
}

/// [`check`] for a level that may have a map. A player with a body then meets each box where the
/// map has it, on the grid or off it. A map that is not of this very structure is ignored.
pub(crate) fn check_map(
    game: &Game,
    level: &Level,
    map: Option<&Map>,
    options: CheckOptions,
    monitor: &Monitor,
) -> Report {
    let map = map.filter(|map| !options.segment && game.is_structure_of(level, map));
    let (board, edges) = if options.segment {
        (Board::segment_of(game, level.tiles()), StructureEdges::MayCut)
    } else {
        let board = Board::new(game, level).paired_by(game, map);
        let edges = StructureEdges::of(&board);
        (board, edges)
    };
    let body = BodySolver::ignoring_turns(game, &board, map, level.markers);
    let lacking = (!options.segment).then(|| lacking(game, level, map, body.is_some())).flatten();
    let budget = Budget::new(options.states, monitor);
    let mut report = lacking.unwrap_or_else(|| {
        let mut report = with_rules!(
            game.movement(),
            |rules| play_through(&rules, game, (level, &board), body, &budget),
            |rulebook| movement::check_vgdl(game, rulebook, level, options.states, monitor)
        );
        if report.verdict != Verdict::Playable {
            UnmodelledParts::of(game, level, map).excuse(&mut report, level.size().region());
        }
        report
    });
    report
        .violations
        .extend(map.into_iter().flat_map(|map| diagnose::bad_shapes(game, level, map)));
    report.violations.extend(static_violations(game, level.tiles(), edges));
    report
}

/// Searches with a body if there is one, and otherwise on cells. Each search gets the whole budget.
fn play_through<R: Solver>(
    rules: &R,
    game: &Game,
    (level, board): (&Level, &Board),
    body: Option<BodySolver>,
    budget: &Budget<'_>,
) -> Report {
    let planned = follow(rules, board, &level.route, &mut budget.clone());
    let in_pixels = body.map(|it| it.report(game, board, planned.as_ref(), &mut budget.clone()));
    let on_cells = || {
        planned.map_or_else(
            || search_and_explain(rules, game, board, &mut budget.clone()),
            Report::won,
        )
    };
    let mut report = match in_pixels {
        None => on_cells(),
        // Turns are counted on cells, which may be more open than the walls are, or less.
        Some(Report { verdict: Verdict::Playable, .. }) if board.needs_turns(game) => {
            match on_cells() {
                won @ Report { verdict: Verdict::Playable, .. } => won,
                lost => Report { verdict: Verdict::Unknown, ..lost },
            }
        }
        Some(report) => report,
    };
    report.explain_doors(rules, game, board, &mut budget.clone());
    report
}

/// How to check a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// How many states the search may look at before the verdict is [`Verdict::Unknown`].
    pub states: u64,
    /// Whether the level is a piece of a longer one, to be entered and left through padding.
    pub segment: bool,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { states: 3_000_000, segment: false }
    }
}

/// What is known of a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Whether it can be won.
    pub verdict: Verdict,
    /// A way to win. There is one exactly when the verdict is [`Verdict::Playable`].
    pub solution: Option<Solution>,
    /// What is wrong. A playable level may still have broken structures, or odd counts.
    pub violations: Vec<Violation>,
}

impl Report {
    pub(crate) fn won(solution: Solution) -> Self {
        Self { verdict: Verdict::Playable, solution: Some(solution), violations: Vec::new() }
    }

    /// Blames a locked door for a failure, if it is the cause, or warns of doors that can strand a winner.
    fn explain_doors<R: Solver>(
        &mut self,
        rules: &R,
        game: &Game,
        board: &Board,
        budget: &mut Budget<'_>,
    ) {
        let Some((doors, start)) = board.doors().zip(board.start()) else { return };
        if self.verdict == Verdict::Playable {
            return self.violations.extend(diagnose::stranding_doors(rules, board, budget));
        }
        if doors.are_too_many() {
            self.verdict = Verdict::Unknown;
        }
        let start = rules.start(board, start);
        if rules.search_quickly(board, &start, &mut budget.clone()).is_err()
            && let Some(locked) = diagnose::locked_door(rules, board, &start, budget)
        {
            self.violations = vec![locked.describe(game, board, self.verdict)];
        }
    }
}

/// The steps of a solution, or else of the best attempt at one, for learning where players go.
pub(crate) fn best_run(game: &Game, level: &Level, budget: &mut Budget<'_>) -> Vec<Step> {
    let board = Board::new(game, level);
    with_rules!(
        game.movement(),
        |rules| {
            let Some((start, outcome)) = search_from_start(&rules, &board, budget) else {
                return Vec::new();
            };
            play(&rules, &board, rules.start(&board, start), &outcome.actions)
                .zip([Action::Start].iter().chain(&outcome.actions))
                .map(|(state, &action)| Step { cell: board.level_cell(state.cell), action })
                .collect()
        },
        |_| Vec::new()
    )
}

/// Searching under one way of moving.
pub(crate) trait Solver: MovementRules + Sized {
    /// The abstraction for quick searches. It covers the simple moves, and may leave out rare ones.
    type Abstraction: search::StateAbstraction<Rules = Self>;

    /// How far from a painted cell the player may pass, and still be following the route.
    const TOLERANCE: i32 = 0;

    fn abstraction(&self) -> Self::Abstraction;

    /// These rules, if they are a jumping player's.
    fn as_jumping(&self) -> Option<&JumpingRules> {
        None
    }

    /// Whether the distance estimate on this board is good enough for a [greedy](Budget::greedy)
    /// search.
    fn allows_greedy_search(&self, _: &Board) -> bool {
        false
    }

    /// Looks for a win, as hard as the budget allows.
    fn search(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome;

    /// Looks briefly for a win with the simple moves, and otherwise says what stands in the way.
    fn search_quickly(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> QuickSearchResult;

    /// The obstacles that explain why the level is not playable.
    fn explain(
        &self,
        board: &Board,
        start: Cell,
        _: Verdict,
        budget: &mut Budget<'_>,
    ) -> Vec<Obstacle> {
        self.search_quickly(board, &self.start(board, start), budget).err().unwrap_or_default()
    }

    /// Why some planned moves fail when they are really played. It gives the first obstacle or, if
    /// `wants_all` is set, every one.
    fn obstacles_along(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        actions: &[Action],
        _wants_all: bool,
    ) -> Vec<Obstacle> {
        let end = play(self, board, start.clone(), actions).last();
        vec![Obstacle::Undecided(end.map(|state| state.cell))]
    }

    /// Searches a level that does not say where to start, if the rules allow any start.
    fn search_from_anywhere(&self, _: &Board, _: &mut Budget<'_>) -> Option<(Cell, SearchOutcome)> {
        None
    }
}

/// The actions that win, or at least one obstacle.
pub(crate) type QuickSearchResult = Result<Vec<Action>, Vec<Obstacle>>;

fn search_from_start<R: Solver>(
    rules: &R,
    board: &Board,
    budget: &mut Budget<'_>,
) -> Option<(Cell, SearchOutcome)> {
    match board.start() {
        _ if board.finish() == WinPlace::Nowhere => None,
        Some(start) => Some((start, rules.search(board, &rules.start(board, start), budget))),
        None => rules.search_from_anywhere(board, budget),
    }
}

fn search_and_explain<R: Solver>(
    rules: &R,
    game: &Game,
    board: &Board,
    budget: &mut Budget<'_>,
) -> Report {
    let mut explaining = budget.clone();
    let (verdict, obstacles) = match search_from_start(rules, board, budget) {
        None if board.finish() == WinPlace::Nowhere => {
            (Verdict::Unplayable, vec![Obstacle::NoFinish])
        }
        None => (Verdict::Unplayable, vec![Obstacle::NoStart]),
        Some((start, outcome)) => {
            if let Some(solution) = Solution::replay(rules, board, start, &outcome.actions) {
                return Report::won(solution);
            }
            // A win that does not replay proves nothing.
            let verdict = if outcome.verdict == Verdict::Unplayable {
                Verdict::Unplayable
            } else {
                Verdict::Unknown
            };
            let mut obstacles = rules.explain(board, start, verdict, &mut explaining);
            if obstacles.is_empty() {
                obstacles =
                    search::left_behind(rules, board, &rules.start(board, start), &outcome.actions);
            }
            (verdict, obstacles)
        }
    };
    let violations =
        obstacles.iter().map(|obstacle| obstacle.describe(game, board, verdict)).collect();
    Report { verdict, solution: None, violations }
}

#[cfg(test)]
mod tests;
