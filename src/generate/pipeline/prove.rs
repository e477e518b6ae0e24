//! The last step: a level is handed out only with a solution that replays on its final tiles.

use super::add_art::DrawnLevel;
use super::constraint::{Constraint, LockedReachable, NoDeadEnds, Playability};
use super::resample::ResampledLevel;
use crate::budget::Budget;
use crate::game::{Game, Role};
use crate::generate::draft::LevelDraft;
use crate::generate::{Error, Generated};
use crate::level::{Grid, Tile};
use crate::map::Map;
use crate::rules::{Board, Solution};
use crate::solve::{
    self, BodySolver, Monitor, Playthrough, RepairEffort, Report, Solver, StructureEdges,
    Violation, ViolationKind,
};

/// How many states a player with a body gets to win a level, for each of its cells. More would keep
/// a few more levels, and make each that fails slower to drop.
const BODY_STATES_PER_CELL: u64 = 40;
/// A level of fewer cells gets as many states as one of this many.
const SMALLEST_AREA: usize = 2000;
/// The largest level that is checked for sense once it is finished. It bounds the time and memory.
const MOST_CELLS_CHECKED: usize = 50_000;

/// The first drawing of a level that can be won: by the solution that it had, or else by a new one.
///
/// That solution moves from cell to cell. A player with a body has to win the drawing itself.
pub(super) fn prove<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    level: &ResampledLevel,
    mut drawings: impl Iterator<Item = DrawnLevel>,
    monitor: &Monitor,
) -> Result<Generated, Error> {
    let actions = level.solution.actions();
    let playability = Playability::new(rules, RepairEffort::Quick, monitor);
    let solve_again = |board: &Board| match playability.playthrough(draft, board) {
        Playthrough::Won(solution) => Some(solution),
        Playthrough::Stuck { .. } => None,
    };
    let proven = drawings.find_map(|drawn| {
        let board = draft.board(&drawn.tiles).paired_by(draft.game, drawn.map.as_deref());
        let markers = draft.template.markers;
        let (whole, has_body) = (draft.level_with(&drawn.tiles), draft.game.body().is_some());
        if solve::lacking(draft.game, &whole, drawn.map.as_deref(), has_body).is_some() {
            return None;
        }
        let solution = match BodySolver::new(draft.game, &board, drawn.map.as_deref(), markers) {
            Some(solver) => {
                let states = BODY_STATES_PER_CELL * draft.size().area().max(SMALLEST_AREA) as u64;
                let planned = draft.path.as_ref().map(|_| &level.solution);
                let budget = || Budget::new(states, monitor);
                // No plan counts on a lift, so a new level that needs one does so by accident.
                let without = drawn
                    .map
                    .as_deref()
                    .filter(|_| !draft.is_partial)
                    .and_then(|it| without_lifts(draft.game, it));
                if let Some(map) = without {
                    BodySolver::new(draft.game, &board, Some(&map), markers)?
                        .win_with_ease(planned, &mut budget())?;
                }
                solver.win_with_ease(planned, &mut budget())
            }
            None => Solution::replay(rules, &board, board.start()?, &actions)
                .or_else(|| solve_again(&board)),
        };
        Some((drawn, solution?))
    });
    let Some((DrawnLevel { tiles, map }, solution)) = proven else {
        let cause = match draft.game.body() {
            Some(_) if draft.template.route.is_empty() => {
                "the player cannot make one of its jumps with room for error; try another seed"
            }
            Some(_) => {
                "the player cannot make one of its jumps with room for error; try another seed, or a gentler route"
            }
            None => "the examples have no art for a shape that the way through it needs",
        };
        return Err(Error::Unmet { cause: cause.into(), region: None });
    };

    let violations = solve::static_violations(draft.game, &tiles, StructureEdges::Whole);
    let (mut report, proven) =
        (Report { violations, ..Report::won(solution) }, draft.level_with(&tiles));
    // Only a full check proves the way to the end of a branch, and back.
    let planned = (!is_checked_in_full(draft) && proven.route.branches().is_empty())
        .then(|| planned_warnings(rules, draft, level, &tiles, monitor));
    // A plan on cells misses moves that a body has, so only the body can say that there is no way.
    let needs_body = |it: &Violation| {
        draft.game.body().is_some()
            && matches!(it.kind, ViolationKind::Trap | ViolationKind::OutOfReach)
    };
    if let Some(warnings) = planned.filter(|warnings| !warnings.iter().any(needs_body)) {
        let of_marks = report
            .solution
            .iter()
            .flat_map(|it| solve::mark_warnings(draft.game, (&proven, map.as_deref()), it));
        report.violations.extend(of_marks.chain(warnings).collect::<Vec<_>>());
        report.violations.extend(map.iter().flat_map(|map| solve::map_warnings(draft.game, map)));
    } else {
        solve::add_warnings(&mut report, draft.game, (&proven, map.as_deref()), monitor);
        let is_allowed = |kind| draft.settings.allows_shortcuts && kind == ViolationKind::Shortcut;
        report.violations.retain(|it| !is_allowed(it.kind));
    }
    let mut lost = LockedReachable { rules, monitor }.assess(draft, &tiles).warnings;
    lost.retain(|it| !report.violations.contains(it));
    report.violations.extend(lost);
    Ok(Generated { resampled: level.resampled.clone(), ..Generated::new(proven, report, map) })
}

/// A map without its moving platforms, if it has any.
fn without_lifts(game: &Game, map: &Map) -> Option<Map> {
    let lifts = game.reading()?.moving_objects(map, Role::MovingPlatform.into(), &|_| None);
    let ids = Vec::from_iter(lifts.into_iter().map(|it| it.object.id));
    let mut map = (!ids.is_empty()).then(|| map.clone())?;
    ids.into_iter().for_each(|id| map.remove_object(id));
    Some(map)
}

/// Whether the finished level gets the warnings that a check would give it, and not its plan's.
pub(super) fn is_checked_in_full(draft: &LevelDraft<'_>) -> bool {
    let is_small = draft.size().area() <= MOST_CELLS_CHECKED;
    match draft.game.body() {
        // The designer's own part may need harder jumps than a plan makes.
        Some(_) if draft.is_partial => true,
        // Trying every jump takes several times as long as growing, and a stroke cannot wait.
        Some(_) => is_small && draft.template.route.is_empty(),
        None => is_small && draft.game.reading().is_some(),
    }
}

/// The faults of sense, on cells, of a level that was drawn as these tiles.
fn planned_warnings<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    level: &ResampledLevel,
    tiles: &Grid<Tile>,
    monitor: &Monitor,
) -> Vec<Violation> {
    let mut warnings = level.warnings.clone();
    if *tiles != level.tiles {
        warnings.retain(|it| it.kind == ViolationKind::Shortcut);
        warnings.splice(0..0, NoDeadEnds::new(rules, monitor).assess(draft, tiles).warnings);
    }
    warnings.extend(solve::ambush_warnings(draft.game, tiles, draft.template.markers));
    warnings
}
