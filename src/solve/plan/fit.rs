//! Fitting a drawn route: finding the legal moves that stay nearest to it.

use super::{PlanEnding, PlanObjective, PlanProgress, PlannedMove, plan};
use crate::budget::Budget;
use crate::game::{Game, GoalEdge, Role, Roles};
use crate::level::{Cell, Grid, Region, Route, Waypoint};
use crate::rules::{Action, CellNeed, MovementRules, Solution, Terrain, WinPlace, with_rules};
use crate::solve::search::{ConcreteState, StateAbstraction, StateKey};
use crate::solve::{FittedRoute, RoleLimits, Solver};

/// How many cells beyond the game's tolerance the moves may leave the route, to get round
/// something. More fits more routes, and takes more states to refuse one.
const DETOUR: i32 = 3;
/// How many waypoints are planned at a time, and how many of those are kept. What is kept does not
/// depend on the rest of the route, so drawing on leaves the earlier moves alone. A longer horizon
/// avoids more dead ends, and lets a stroke change the level further back.
const HORIZON: usize = 24;
const KEPT: usize = 14;

/// The costs of moves, relative to one step. They trade closeness to the route against natural
/// play.
const STEP: u32 = 10;
const JUMP: u32 = 8;
/// Added for jumping again on landing, which would make a floor one tile long.
const BOUNCE: u32 = 22;
/// For each cell between the player and the stroke.
const OFF_ROUTE_ON_FOOT: u32 = 7;
const OFF_ROUTE_IN_AIR: u32 = 2;
/// For each cell between an end of the moves and that end of the route.
const SHORT_OF_END: u32 = 30;
/// The estimated cost of each waypoint that is left. It is nearly twice a step, which makes the
/// search fast, and its result not always the cheapest.
const PER_WAYPOINT: u32 = 19;
/// The same in a game that runs upwards, where every few waypoints take a jump and a ledge.
const PER_WAYPOINT_UPWARDS: u32 = 25;

/// What the caller wants of the fitted moves, besides following the route.
pub(crate) struct FitOptions<'a> {
    /// What it costs to give a cell one of the roles of a need.
    pub price: &'a dyn Fn(CellNeed) -> u32,
    /// Where the fitted route may start. The first waypoint is tried if none of these works.
    pub starts: &'a dyn Fn(Cell) -> bool,
    /// A tile to put in the first cell.
    pub start_role: Option<Role>,
    /// A tile to put in the last cell, which must then be one that the fitted route has not passed.
    pub end_role: Option<Role>,
    /// Where the level is won, and so where the fitted route must not be before its end.
    pub finish: WinPlace,
}

/// A stretch of a route that nothing can follow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the route cannot be followed from {from} to {to}: {reason}")]
#[non_exhaustive]
pub struct UnfollowableRoute {
    /// The last cell of the route that can be reached.
    pub from: Cell,
    /// The end of the stretch that cannot.
    pub to: Cell,
    /// Why not.
    pub reason: &'static str,
}

impl UnfollowableRoute {
    /// The cells of the stretch.
    pub fn region(&self) -> Region {
        Region::spanning(self.from, self.to)
    }
}

/// Finds legal moves along a route, and narrows the limits to what those moves need.
pub(crate) fn fit<R: Solver>(
    rules: &R,
    route: &Route,
    limits: &mut RoleLimits,
    options: &FitOptions<'_>,
    budget: &mut Budget<'_>,
) -> Result<FittedRoute, UnfollowableRoute> {
    let (abstraction, size) = (DigsAsDrawn(rules.abstraction()), limits.size());
    let mut points = route.waypoints();
    if let WinPlace::Edge(_) = options.finish {
        // Play ends on entering the goal, so the rest of a route that stays in it is ignored.
        let in_goal =
            points.iter().rev().take_while(|point| options.finish.covers(point.cell, size)).count();
        points = &points[..points.len() - in_goal.saturating_sub(1)];
    }
    let mut stroke = FollowRoute {
        points,
        tolerance: R::TOLERANCE,
        options,
        passed: Grid::filled(size, false),
        horizon: 0,
    };
    let given = limits.clone();
    let misfit = |stroke: &FollowRoute<'_>, progress| stroke.misfit(progress, &given);

    let mut roots = stroke.roots(&abstraction, limits);
    let mut fitted_route: Option<FittedRoute> = None;
    // Each round keeps at least one move, and no fitted route needs this many.
    for _ in 0..points.len() * 8 + 8 {
        let reached = roots.iter().map(|root| root.progress).max().unwrap_or(0);
        stroke.horizon = (reached + HORIZON).min(points.len());
        let moves = plan(&abstraction, limits, &stroke, roots, budget)
            .map_err(|progress| misfit(&stroke, progress))?;
        let fitted_route =
            fitted_route.get_or_insert_with(|| FittedRoute::new(moves[0].state.cell));
        let is_last_round = stroke.horizon == points.len();

        let mut last = &moves[0];
        limits.narrow_all(&last.needs);
        for next in &moves[1..] {
            // A round ends on firm ground, so that the next is free to go any way.
            let can_pause = matches!(next.action, Action::Walk(_) | Action::Jump(_) | Action::Up)
                || next.is_ending;
            if !is_last_round && can_pause && (last.progress >= reached + KEPT || next.is_ending)
                || !limits.narrow_all(&next.needs)
            {
                break;
            }
            if next.is_ending {
                return Ok(fitted_route.clone());
            }
            stroke.passed.set(last.state.cell, true);
            fitted_route.push(next.action, next.state.cell);
            last = next;
        }
        roots = vec![PlannedMove {
            action: last.action,
            ..PlannedMove::root(last.state.clone(), last.progress, 0)
        }];
    }
    Err(misfit(&stroke, roots.first().map_or(0, |root| root.progress)))
}

/// The cells of a route that a solution does not pass, in order, as near as the game asks.
pub(crate) fn strays(game: &Game, route: &Route, solution: &Solution) -> Vec<Cell> {
    let (tolerance, steps) =
        (with_rules!(game.movement(), |rules| tolerance(&rules), |_| 0), solution.steps());
    let mut passed = 0;
    let is_missed = |cell: &Cell| {
        let ahead = steps[passed..].iter().position(|step| step.cell.distance(*cell) <= tolerance);
        passed += ahead.unwrap_or(0);
        ahead.is_none()
    };
    route.cells().filter(is_missed).collect()
}

fn tolerance<R: Solver>(_: &R) -> i32 {
    R::TOLERANCE
}

/// An abstraction that allows every dig, since the route says where to dig.
struct DigsAsDrawn<A>(A);

impl<A: StateAbstraction> StateAbstraction for DigsAsDrawn<A> {
    type Rules = A::Rules;

    fn rules(&self) -> &Self::Rules {
        self.0.rules()
    }

    fn key(&self, state: &ConcreteState<Self>) -> StateKey {
        self.0.key(state)
    }
}

/// The objective of passing a route's waypoints in order. Progress is the number passed.
struct FollowRoute<'a> {
    points: &'a [Waypoint],
    tolerance: i32,
    options: &'a FitOptions<'a>,
    /// The cells of the fitted route that has been kept.
    passed: Grid<bool>,
    /// The progress at which this round's plan may end.
    horizon: PlanProgress,
}

impl FollowRoute<'_> {
    fn roots<A: StateAbstraction>(
        &self,
        abstraction: &A,
        limits: &RoleLimits,
    ) -> Vec<PlannedMove<ConcreteState<A>>> {
        let Some(first) = self.points.first().map(|point| point.cell) else { return Vec::new() };
        let roles = self.options.start_role.map_or(Roles::PASSABLE, Roles::from);
        let near = Region::at(first).grown(self.tolerance, self.tolerance).cells();
        let mut cells: Vec<_> = near
            .filter(|&cell| {
                cell.distance(first) <= self.tolerance && limits.meets(CellNeed::new(cell, roles))
            })
            .filter(|&cell| {
                self.tolerance == 0 || limits.meets(CellNeed::new(cell.below(), Roles::FLOOR))
            })
            .collect();
        if cells.iter().any(|&cell| (self.options.starts)(cell)) {
            cells.retain(|&cell| (self.options.starts)(cell));
        }
        let root = |cell: Cell| {
            let state = abstraction.rules().start(limits, cell);
            let mut root = PlannedMove::root(
                state,
                self.pass(0, cell),
                SHORT_OF_END * cell.distance(first).unsigned_abs(),
            );
            root.needs.push(CellNeed::new(cell, roles));
            if self.tolerance > 0 {
                root.needs.push(CellNeed::new(cell.below(), Roles::FLOOR));
            }
            root
        };
        cells.into_iter().map(root).collect()
    }

    /// The progress of a player in this cell. A waypoint with a dig is passed only by digging.
    fn pass(&self, progress: PlanProgress, cell: Cell) -> PlanProgress {
        let is_passed =
            |point: &&Waypoint| point.dig.is_none() && point.cell.distance(cell) <= self.tolerance;
        progress + self.points[progress..].iter().take_while(is_passed).count()
    }

    /// The next waypoint, or the last if all are passed.
    fn target(&self, progress: PlanProgress) -> Cell {
        self.points[progress.min(self.points.len() - 1)].cell
    }

    fn misfit(&self, progress: PlanProgress, limits: &RoleLimits) -> UnfollowableRoute {
        let next = progress.min(self.points.len() - 1);
        let is_walled =
            |point: &&Waypoint| !limits.meets(CellNeed::new(point.cell, Roles::PASSABLE));
        let near = &self.points
            [next.saturating_sub(self.tolerance as usize)..(next + 4).min(self.points.len())];
        let in_goal = |point: &Waypoint| self.ends_play(point.cell);
        let around =
            Region::at(self.points[next].cell).grown(3, 3).intersection(limits.size().region());
        let is_beside_fixed_cells = around
            .cells()
            .any(|it| !Roles::of(&[Role::Open, Role::Solid]).is_within(limits.at(it)));
        let (length, reason) = if self.points[next].dig.is_some() {
            (1, "there is no way to dig there")
        } else if near.iter().any(|point| is_walled(&point)) {
            (
                self.points[next..].iter().take_while(is_walled).count(),
                "a locked tile is in the way",
            )
        } else if progress < self.points.len() && near.iter().any(in_goal) {
            (3, "it reaches the goal before its end")
        } else if !is_beside_fixed_cells {
            (3, "it is too steep there, or turns too tightly, for the player's moves")
        } else {
            (
                3,
                "no move of the player's fits between the locked tiles, the edges and the rest of the route",
            )
        };
        UnfollowableRoute {
            from: self.target(next.saturating_sub(1)),
            to: self.target(next + length.max(1) - 1),
            reason,
        }
    }
}

impl PlanObjective for FollowRoute<'_> {
    fn price(&self, need: CellNeed) -> u32 {
        (self.options.price)(need)
    }

    fn advance(
        &self,
        mut progress: PlanProgress,
        previous: Action,
        action: Action,
        cell: Cell,
    ) -> Option<(PlanProgress, u32)> {
        if let Action::Dig(side) = action {
            self.points
                .get(progress)
                .filter(|&&point| point == Waypoint { cell, dig: Some(side) })?;
            progress += 1;
        }
        let progress = self.pass(progress, cell);
        let in_goal = self.ends_play(cell);
        if in_goal && progress < self.points.len()
            || cell.distance(self.target(progress)) > self.tolerance + 1 + DETOUR
        {
            return None;
        }
        let nearby =
            &self.points[progress.saturating_sub(6)..(progress + 1).min(self.points.len())];
        let off_route =
            nearby.iter().map(|point| point.cell.distance(cell)).min().unwrap_or(0).unsigned_abs();
        let effort = match action {
            Action::Jump(_) if previous.is_airborne() => JUMP + BOUNCE,
            Action::Jump(_) => JUMP,
            _ => 0,
        };
        Some((
            progress,
            STEP + effort
                + off_route
                    * if action.is_airborne() { OFF_ROUTE_IN_AIR } else { OFF_ROUTE_ON_FOOT },
        ))
    }

    fn estimate(&self, progress: PlanProgress, cell: Cell) -> u32 {
        let Some(next) = self.points[..self.horizon].get(progress) else { return 0 };
        let gap = (next.cell.x - cell.x).abs().max((next.cell.y - cell.y).abs()) - self.tolerance;
        let climbs = matches!(self.options.finish, WinPlace::Edge(GoalEdge::TopRows(_)));
        let each = if climbs { PER_WAYPOINT_UPWARDS } else { PER_WAYPOINT };
        each * ((self.horizon - progress) as i32 + gap - 1).max(0).unsigned_abs()
    }

    fn ends_play(&self, cell: Cell) -> bool {
        matches!(self.options.finish, WinPlace::Edge(_))
            && self.options.finish.covers(cell, self.passed.size())
    }

    fn ending(
        &self,
        progress: PlanProgress,
        cell: Cell,
        mut earlier: impl Iterator<Item = Cell>,
    ) -> Option<PlanEnding> {
        if progress < self.horizon {
            return None;
        }
        if self.horizon < self.points.len() {
            return Some(PlanEnding::default());
        }
        let has_won = self.ends_play(cell);
        let roles = self.options.end_role.map(Roles::from);
        if roles.is_some()
            && (self.passed.get(cell) != Some(false) || earlier.any(|passed| passed == cell))
        {
            return None;
        }
        let cost = SHORT_OF_END * cell.distance(self.target(progress)).unsigned_abs();
        Some(PlanEnding { cost, at_rest: !has_won, roles })
    }
}
