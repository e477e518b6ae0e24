//! What makes a level silly, though it can be won: a shortcut past its route, a trap, a bonus that is
//! out of reach, an ambush at the start, or a mark that is not met. They are warnings, and leave the verdict alone.

mod ambush;
mod dead_ends;
mod marks;
mod shortcut;

pub(crate) use self::ambush::{AMBUSH_DISTANCE, dangers_near_start};
pub(crate) use self::dead_ends::DeadEnds;
pub(crate) use self::marks::{around_mark, can_meet_mark, mark_warnings, roles_for_mark};
pub(crate) use self::shortcut::{DirectWin, NEAR_ROUTE, missed_stretches};
use super::{
    BodySolver, CheckOptions, Monitor, Report, Solver, UnmodelledParts, Violation, ViolationKind,
};
use crate::budget::Budget;
use crate::game::{Game, Role};
use crate::level::{Cell, Grid, Level, Markers, Region, Tile};
use crate::map::Map;
use crate::rules::{Board, with_rules};

/// A win that comes near fewer hundredths of the route than this is a shortcut.
const LEAST_PERCENT_OF_ROUTE: usize = 90;

/// Adds the faults of sense to a level's report, if the level can be won.
pub(crate) fn add_warnings(
    report: &mut Report,
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    monitor: &Monitor,
) {
    let Some(solution) = &report.solution else { return };
    let (board, body) = prepared(game, level, map);
    if board.is_padded() {
        return;
    }
    let budget = || Budget::new(CheckOptions::default().states, monitor);
    let win = shortest_win(game, (level, map), monitor);
    let dead_ends = match body {
        Some(body) => {
            DeadEnds::for_body(&body.knowing(Some(solution)), game, &board, &mut budget())
        }
        None => with_rules!(
            game.movement(),
            |rules| DeadEnds::find(&rules, game, &board, &mut budget()),
            |_| None
        ),
    };
    let mut warnings =
        Vec::from_iter(dead_ends.iter().flat_map(|it| it.warnings(game, level.tiles())));
    if !warnings.is_empty() {
        let unmodelled = UnmodelledParts::of(game, level, map.filter(|it| it.size == level.size()));
        let is_passed = |it: &Violation| solution.cells().any(|cell| it.region.contains(cell));
        warnings.retain(|it| !is_passed(it) && !unmodelled.may_lead_to(it.region));
    }
    let of_marks = mark_warnings(game, (level, map), solution);
    report.violations.extend(win.and_then(|win| shortcut_warning(&win, level)));
    report.violations.extend(of_marks.into_iter().chain(warnings));
    report.violations.extend(ambush_warnings(game, level.tiles(), level.markers));
    let map = map.filter(|map| game.is_structure_of(level, map));
    report.violations.extend(map.into_iter().flat_map(|map| map_warnings(game, map)));
}

/// A warning for each place at which a map does what the game's examples never do.
pub(crate) fn map_warnings(game: &Game, map: &Map) -> Vec<Violation> {
    game.map_faults(map).iter().map(Violation::of_map).collect()
}

/// The cells of the shortest win that is found when a level's route is ignored, if it has a route.
pub(crate) fn shortest_win(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    monitor: &Monitor,
) -> Option<Vec<Cell>> {
    fn on_cells(rules: &impl Solver, board: &Board, budget: &Budget<'_>) -> Option<Vec<Cell>> {
        let wins = DirectWin::all(rules, board, budget).filter(|win| win.is_real);
        wins.map(|win| win.cells).min_by_key(Vec::len)
    }
    if level.route.is_empty() {
        return None;
    }
    let budget = &mut Budget::new(CheckOptions::default().states, monitor);
    let (board, body) = prepared(game, level, map);
    let planned = with_rules!(game.movement(), |rules| on_cells(&rules, &board, budget), |_| None);
    // A body's search is quick, and so may hop about. Its win counts where it gets through sooner
    // than a plan on cells, as by a hard jump or a lift.
    let played = body.and_then(|it| it.report(game, &board, None, budget).solution);
    played.map(|it| it.cells().collect()).into_iter().chain(planned).min_by_key(Vec::len)
}

/// The warning for the cells of a win, if it leaves out too much of the level's route.
pub(crate) fn shortcut_warning(win: &[Cell], level: &Level) -> Option<Violation> {
    let route = Vec::from_iter(level.route.cells());
    let missed = shortcut::missed_stretches(win, &route, level.size());
    let percent = shortcut::percent_followed(&missed, &route);
    let longest = missed.into_iter().max_by_key(ExactSizeIterator::len);
    let region = Region::bounding(route[longest?].iter().copied())?;
    let message = format!(
        "A shortcut misses this part: the shortest win follows only {percent}% of the route"
    );
    (percent < LEAST_PERCENT_OF_ROUTE).then_some(Violation {
        kind: ViolationKind::Shortcut,
        message,
        region,
    })
}

/// A warning for each danger near the start, if the game's examples are known to have none there.
pub(crate) fn ambush_warnings(game: &Game, tiles: &Grid<Tile>, markers: Markers) -> Vec<Violation> {
    if game.definition().has_ambushes != Some(false) {
        return Vec::new();
    }
    let warning = |cell| {
        let noun = if game.has_role(tiles[cell], Role::Enemy) { "enemy" } else { "hazard" };
        let message = format!("This {noun} is nearer to the start than any in the examples");
        Violation { kind: ViolationKind::Ambush, message, region: Region::at(cell) }
    };
    dangers_near_start(game, tiles, markers).into_iter().map(warning).collect()
}

fn prepared(game: &Game, level: &Level, map: Option<&Map>) -> (Board, Option<BodySolver>) {
    let map = map.filter(|map| game.is_structure_of(level, map));
    let board = Board::new(game, level).paired_by(game, map);
    let body = BodySolver::new(game, &board, map, level.markers);
    (board, body)
}
