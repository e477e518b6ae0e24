//! Fitting the route: finding moves along it, which decides where the floors, ladders and ropes go.
//!
//! Many sequences of moves follow one stroke, and the cheapest is the dullest. So the seed first
//! adds some features for the moves to use: a rope, a drop, a pit to jump over.

mod hurdles;
mod ropes_and_ladders;

pub(super) use self::hurdles::Hurdles;
use crate::budget::Budget;
use crate::game::{GoalEdge, Movement, Role, Roles, WonBy};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, PathMark, Route};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, WinPlace};
use crate::solve::{FitOptions, FittedRoute, Monitor, Solver, fit};

/// How many states the planner gets for each cell of the route. It bounds the time spent on a route
/// that cannot be followed.
const STATES_PER_WAYPOINT: u64 = 4000;

/// What the planner pays for each cell that it changes from the sketch. It is about the cost of a
/// jump, so the planner would rather jump than rebuild.
const CHANGE_OF_SKETCH: u32 = 14;

/// A route as the player can follow it, with the hurdles that it was fitted over.
pub(super) struct RoutePlan {
    pub fitted_route: FittedRoute,
    pub hurdles: Hurdles,
}

/// Finds legal moves along the draft's route, if it has one, and holds its cells to what those
/// need.
pub(super) fn fit_route<R: Solver>(
    rules: &R,
    draft: &mut LevelDraft<'_>,
    random: HashedRandom,
    monitor: &Monitor,
) -> Result<Option<RoutePlan>, Error> {
    if draft.template.route.is_empty() {
        return Ok(None);
    }
    let mut routed = draft.clone();
    match plan_route(rules, &mut routed, random, monitor) {
        Ok(plan) => {
            *draft = routed;
            Ok(Some(plan))
        }
        // An edit elsewhere may have cut the route, and nothing in this region can put that right.
        Err(_) if draft.is_partial => Ok(None),
        Err(error) => Err(error),
    }
}

fn plan_route<R: Solver>(
    rules: &R,
    draft: &mut LevelDraft<'_>,
    random: HashedRandom,
    monitor: &Monitor,
) -> Result<RoutePlan, Error> {
    let ends = RouteEnds::of(draft);
    let (route, movement) = (&draft.template.route, draft.game.movement());
    if R::TOLERANCE == 0 {
        keep_route_open(draft);
    }
    if movement.digs() {
        ropes_and_ladders::add_ropes(draft, random.for_purpose("ropes"));
        ropes_and_ladders::add_ladders_and_drops(draft, random.for_purpose("shafts"));
    }
    let is_side_scroller = movement.is_side_scroller();
    let hurdles = Hurdles::along(draft, random);

    let marks = route.path_layer(draft.size());
    let price = |need: CellNeed| {
        let building = building_cost(movement, need, marks[need.cell] != PathMark::Off);
        let change = match &draft.sketched {
            Some(tiles) if need.roles.contains(draft.game.role(tiles[need.cell])) => 0,
            Some(_) => building + CHANGE_OF_SKETCH,
            None => building,
        };
        change + hurdles.price(need)
    };
    let starts_at_edge = is_side_scroller && ends.start.is_none() && draft.game.reading().is_none();
    let kept_start = draft
        .kept(Role::Start)
        .next()
        .or(draft.template.markers.start)
        .or(draft.game.fixed_start_cell(draft.size()));
    let starts =
        |cell: Cell| kept_start.map_or(starts_at_edge && cell.x == 0, |start| cell == start);
    let options = FitOptions {
        price: &price,
        starts: &starts,
        start_role: ends.start,
        end_role: ends.end,
        finish: ends.finish,
    };

    let fit_to = |route: &Route| {
        let states = STATES_PER_WAYPOINT * route.waypoints().len() as u64;
        let mut limits = draft.limits.clone();
        let fitted = fit(rules, route, &mut limits, &options, &mut Budget::new(states, monitor));
        fitted.map(|fitted_route| (fitted_route, limits))
    };
    let from_start = route_from_fixed_start(draft).and_then(|route| fit_to(&route).ok());
    let (fitted_route, limits) = from_start.map_or_else(|| fit_to(route), Ok)?;
    draft.limits = limits;
    Ok(RoutePlan { fitted_route, hurdles })
}

/// The route, drawn back to the start that the game's code fixes, unless the attempt is greedy.
/// A way to the route is otherwise made afterwards, when its floors may have left no room for one.
fn route_from_fixed_start(draft: &LevelDraft<'_>) -> Option<Route> {
    let is_wanted = !draft.is_greedy && !draft.is_partial && draft.template.markers.start.is_none();
    let start = draft.game.fixed_start_cell(draft.size()).filter(|_| is_wanted)?;
    Some(Route::through([start.into()].iter().chain(draft.template.route.waypoints()).copied()))
}

/// What the planner pays to build what a move needs, where a step costs 10. The prices were set by
/// eye.
fn building_cost(movement: &Movement, need: CellNeed, is_on_route: bool) -> u32 {
    match need.roles {
        roles if roles == Role::Ladder.into() && movement.digs() => 6,
        // A jumping player should jump, even in a game that has ladders.
        roles if roles == Role::Ladder.into() => 30,
        roles if roles.is_within(Roles::of(&[Role::Ladder, Role::Rope])) => 4,
        // A floor would cover a cell that the designer has drawn through.
        roles if roles.is_within(Roles::FLOOR) && is_on_route => 9,
        roles => u32::from(roles.is_within(Roles::FLOOR)),
    }
}

/// The start and the goal that fitting must place, because the level has none that stay.
pub(super) struct RouteEnds {
    /// The tile to put in the first cell.
    pub start: Option<Role>,
    /// The tile to put in the last cell.
    pub end: Option<Role>,
    finish: WinPlace,
}

impl RouteEnds {
    pub fn of(draft: &LevelDraft<'_>) -> Self {
        let markers = draft.template.markers;
        let is_wanted =
            |&role: &Role| draft.roles.contains(role) && draft.kept(role).next().is_none();
        let goal = Some(Role::Goal).filter(|role| is_wanted(role) && markers.goal.is_none());
        let has_goal = markers.goal.is_some() || draft.roles.contains(Role::Goal);
        let (end, finish) = match *draft.game.movement() {
            _ if draft.game.won_by() == Some(WonBy::RightEdge) => {
                (None, WinPlace::Edge(GoalEdge::RightEdge))
            }
            _ if draft.game.won_by() == Some(WonBy::Collect)
                && draft.roles.contains(Role::Item) =>
            {
                (Some(Role::Item), WinPlace::Anywhere)
            }
            _ if has_goal => (goal, WinPlace::GoalTile),
            // The goal of a map that has none is implied, and is no concern of the route's.
            _ if draft.game.reading().is_some() && !draft.game.movement().digs() => {
                (None, WinPlace::Nowhere)
            }
            Movement::Jumping { goal, .. } => (None, WinPlace::Edge(goal)),
            // With the last gold at the very end, the level is not won before the route is walked.
            _ => (draft.game.tile_with_role(Role::Item).map(|_| Role::Item), WinPlace::Anywhere),
        };
        Self {
            start: Some(Role::Start).filter(|role| is_wanted(role) && markers.start.is_none()),
            end,
            finish,
        }
    }
}

/// Keeps every painted cell open, so that an early floor cannot block a later stretch.
fn keep_route_open(draft: &mut LevelDraft<'_>) {
    let points = draft.template.route.waypoints();
    if draft.game.movement().digs() {
        for point in points {
            point.dig.map(|side| {
                draft.limits.narrow(CellNeed::new(point.cell.beside(side).below(), Role::Diggable))
            });
        }
    }
    for point in points {
        draft.limits.narrow(CellNeed::new(point.cell, Roles::PASSABLE));
    }
}
