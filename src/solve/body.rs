//! The solver for a player with a body.
//!
//! A win is put together from [`leg`]s: to each waypoint of a route, to each item, and to the goal.
//! The search merges states that are near each other, so its failure proves nothing. A level is
//! unplayable only if [`barrier`] finds that even a far more able player could not win it.

mod barrier;
mod confirm;
mod flight;
mod leg;
mod margin;
mod motion;
mod reach;
mod single_move;
mod target;
mod walking;

use self::leg::{Leg, Precision, TargetMissed};
pub(crate) use self::margin::COMFORTABLE_TICKS;
pub(crate) use self::single_move::moves_with_ease;
use self::target::Target;
use super::{Obstacle, Report, Verdict};
use crate::budget::Budget;
use crate::game::{Body, Game, Role};
use crate::level::{Cell, Markers};
use crate::map::Map;
use crate::rules::{Action, Board, BodyLevel, BodyRules, BodyState, Solution, Status, TimedKeys};

/// A body's search gets this fraction of a budget, since each of its states takes several ticks.
const BUDGET_SHARE: u64 = 8;
/// How many times the items are tried in a new order, with those that were missed first.
const REORDERINGS: usize = 3;
/// The states for the way to one waypoint, which is only a jump or a few steps off.
const STATES_PER_WAYPOINT: u64 = 5000;
/// How many times as many it gets in a level where it may have to wait for something.
const MORE_AMONG_MOVERS: u64 = 5;
/// So many waypoints in a row may be missed, as when a real jump overshoots a planned ledge.
const MOST_MISSED_WAYPOINTS: usize = 2;
/// Along a floor, every so many cells is a waypoint.
const WAYPOINT_SPACING: usize = 3;
/// A new level is also won with each moving thing begun this many hundredths of a round further on
/// than the one before it.
const OTHER_BEGINNINGS: [u32; 2] = [37, 71];

/// A level of a game whose player has a body, ready to be solved.
pub(crate) struct BodySolver {
    /// There is none for a player who is seen from above.
    body: Option<Body>,
    rules: BodyRules,
    level: BodyLevel,
    /// The keys of a win that is known already, if any is.
    known_win: Vec<TimedKeys>,
    /// Whether a win before the last waypoint counts. See [`Board::is_goal_implied`].
    may_win_early: bool,
}

/// Where a search had to give up.
struct Stuck {
    /// The items that it found no way to. With none, it was the goal.
    items: Vec<usize>,
    /// The place to stand that came nearest.
    furthest: Cell,
    /// Whether nothing had been collected yet, so that no other order of items could do better.
    is_first_leg: bool,
}

impl BodySolver {
    /// There is none if the level is played on cells, or has no start or finish.
    pub fn new(game: &Game, board: &Board, map: Option<&Map>, markers: Markers) -> Option<Self> {
        (!board.needs_turns(game)).then(|| Self::ignoring_turns(game, board, map, markers))?
    }

    /// The same where stamina and enemies that give chase, which it knows nothing of, matter too.
    pub(in crate::solve) fn ignoring_turns(
        game: &Game,
        board: &Board,
        map: Option<&Map>,
        markers: Markers,
    ) -> Option<Self> {
        let (rules, level) = BodyLevel::with_rules(game, board, map, markers)?;
        let (body, may_win_early) = (game.body(), board.is_goal_implied());
        (!level.ending.is_empty()).then_some(Self {
            body,
            rules,
            level,
            known_win: Vec::new(),
            may_win_early,
        })
    }

    /// The same solver, which will never say that a place on the way of a solution is out of reach.
    pub fn knowing(self, solution: Option<&Solution>) -> Self {
        let run = solution.and_then(Solution::body_run);
        Self { known_win: run.map(|run| run.inputs.clone()).unwrap_or_default(), ..self }
    }

    /// A win that leaves room for error: a slower player wins too, no jump needs exact timing, and
    /// it does not matter where the moving things begin. It passes the cells in which `planned`
    /// stands, if that is given.
    pub fn win_with_ease(
        &self,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Option<Solution> {
        let (rules, level) = (&self.rules, &self.level);
        let waypoints = planned.map(|planned| self.waypoints(planned)).unwrap_or_default();
        let mut win = |solver: &Self, rules: &BodyRules| {
            solver.win(rules, &waypoints, Precision::Comfortable, budget).ok()
        };
        if level.boxes.any(level.moving_dangers, rules.bounds(&rules.start(level))) {
            return None;
        }
        if let Some(body) = self.body {
            win(self, &BodyRules::new(body.slowed()))?;
        }
        let has_movers = level.boxes.has_any(level.moving_dangers.with(&[Role::MovingPlatform]));
        for percent in OTHER_BEGINNINGS.into_iter().filter(|_| has_movers) {
            let mut other = Self { level: level.clone(), known_win: Vec::new(), ..*self };
            let movers = other.level.movers.iter_mut().zip(1..);
            movers.for_each(|(mover, number): (_, u32)| mover.put_forward(number * percent));
            win(&other, rules)?;
        }
        self.prove(&win(self, rules)?)
    }

    /// Whether a search with no fine steps finds a win. It is for comparing many bodies quickly.
    pub fn wins_quickly(&self, budget: &mut Budget<'_>) -> bool {
        self.win(&self.rules, &[], Precision::Tight, budget).is_ok()
    }

    /// Looks for a win, along a solution on cells if it can, and otherwise says where the way ends.
    pub(in crate::solve) fn report(
        &self,
        game: &Game,
        board: &Board,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Report {
        let (rules, level, start) = (&self.rules, &self.level, self.rules.start(&self.level));
        let (verdict, obstacles) = if start.status == Status::Lost {
            (Verdict::Unplayable, vec![Obstacle::BuriedStart(rules.cell(level, &start))])
        } else {
            let stuck = match budget.with_share(BUDGET_SHARE, |it| self.check(planned, it)) {
                Ok(solution) => return Report::won(solution),
                Err(stuck) => stuck,
            };
            let is_certain =
                budget.with_share(BUDGET_SHARE, |it| barrier::is_certain(rules, level, it));
            let middle = |item: usize| level.boxes.cells_under(level.items[item]).centre();
            let missed = stuck.items.into_iter().map(|item| Obstacle::Unreachable(middle(item)));
            let verdict = if is_certain { Verdict::Unplayable } else { Verdict::Unknown };
            (verdict, missed.chain([Obstacle::WayEnds(stuck.furthest)]).collect())
        };
        let violations = obstacles.iter().map(|it| it.describe(game, board, verdict)).collect();
        Report { verdict, solution: None, violations }
    }

    fn check(
        &self,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, Stuck> {
        let rules = &self.rules;
        let along_route = planned.and_then(|planned| {
            self.win(rules, &self.waypoints(planned), Precision::Tight, &mut budget.clone()).ok()
        });
        let legs = along_route.map_or_else(|| self.win(rules, &[], Precision::Fine, budget), Ok)?;
        self.prove(&legs).ok_or_else(|| Stuck {
            items: Vec::new(),
            furthest: rules.cell(&self.level, &rules.start(&self.level)),
            is_first_leg: true,
        })
    }

    fn prove(&self, legs: &[Leg]) -> Option<Solution> {
        let motions = || legs.iter().flat_map(|leg| &leg.motions);
        let inputs = TimedKeys::joined(motions().flat_map(|motion| motion.inputs.iter().copied()));
        let hardest_jump = margin::hardest(&self.rules, &self.level, motions());
        Solution::replay_body(&self.rules, &self.level, &inputs, hardest_jump)
    }

    /// The cells of the board in which a solution on cells lands, and some of those that it walks.
    fn waypoints(&self, planned: &Solution) -> Vec<Cell> {
        let mut cells = Vec::new();
        let mut walked = 0;
        for [step, next] in planned.steps().array_windows() {
            let is_supported = !next.action.is_airborne() || matches!(next.action, Action::Jump(_));
            walked = if step.action.is_airborne() { 0 } else { walked + 1 };
            let cell = step.cell.offset(self.level.origin.x, self.level.origin.y);
            if is_supported && walked % WAYPOINT_SPACING == 0 || self.key_at(cell).is_some() {
                cells.push(cell);
            }
        }
        cells
    }

    fn key_at(&self, cell: Cell) -> Option<usize> {
        self.level.doors.as_ref()?.key_at(cell)
    }

    fn win(
        &self,
        rules: &BodyRules,
        waypoints: &[Cell],
        precision: Precision,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Leg>, Stuck> {
        let mut legs = self.follow(rules, waypoints, precision, budget)?;
        let state = legs.last().map_or_else(|| rules.start(&self.level), |leg| leg.end.clone());
        let (mut first_items, mut reorderings) = (Vec::new(), 0..REORDERINGS);
        loop {
            match self.finish(rules, state.clone(), &first_items, precision, budget) {
                Ok(rest) => {
                    legs.extend(rest);
                    return Ok(legs);
                }
                Err(stuck)
                    if stuck.is_first_leg
                        || stuck.items.is_empty()
                        || stuck.items == first_items
                        || reorderings.next().is_none() =>
                {
                    return Err(stuck);
                }
                Err(stuck) => first_items = stuck.items,
            }
        }
    }

    /// The legs from the start through some waypoints.
    fn follow(
        &self,
        rules: &BodyRules,
        waypoints: &[Cell],
        precision: Precision,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Leg>, Stuck> {
        let (level, mut legs, mut missed) = (&self.level, Vec::new(), 0);
        let mut state = rules.start(level);
        let has_movers = level.boxes.has_any(level.moving_dangers.with(&[Role::MovingPlatform]));
        let states = STATES_PER_WAYPOINT * if has_movers { MORE_AMONG_MOVERS } else { 1 };
        for (number, &cell) in waypoints.iter().enumerate() {
            let may_win = self.may_win_early || number + MOST_MISSED_WAYPOINTS >= waypoints.len();
            let target = match self.key_at(cell) {
                Some(key) => Target::keys(level, vec![key], state.doors),
                None => Target::waypoint(level, cell, may_win),
            };
            let search =
                |it: &mut Budget<'_>| leg::search(rules, level, &state, &target, precision, it);
            match budget.with_at_most(states, search) {
                Ok(leg) => {
                    (state, missed) = (leg.end.clone(), 0);
                    legs.push(leg);
                }
                Err(_) if missed < MOST_MISSED_WAYPOINTS => missed += 1,
                Err(TargetMissed { furthest, .. }) => {
                    return Err(Stuck { items: Vec::new(), furthest, is_first_leg: true });
                }
            }
        }
        Ok(legs)
    }

    /// The legs to each item that is left, the nearest first, and then to the goal. `first_items`
    /// come before all others.
    fn finish(
        &self,
        rules: &BodyRules,
        mut state: BodyState,
        first_items: &[usize],
        precision: Precision,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Leg>, Stuck> {
        let (level, mut legs) = (&self.level, Vec::new());
        while state.status != Status::Won {
            let is_left = |item: &usize| !state.collected.contains(*item);
            let mut items = Vec::from_iter(first_items.iter().copied().filter(is_left));
            if items.is_empty() {
                items.extend((0..level.items.len()).filter(is_left));
            }
            let target = Target::items_or_goal(level, &items, state.doors);
            let leg = self
                .leg_or_key(rules, &state, &target, precision, budget)
                .map_err(|furthest| Stuck { items, furthest, is_first_leg: legs.is_empty() })?;
            state = leg.end.clone();
            legs.push(leg);
        }
        Ok(legs)
    }

    /// The leg to a target or, if that seems to need another key, to the nearest one.
    fn leg_or_key(
        &self,
        rules: &BodyRules,
        state: &BodyState,
        target: &Target<'_>,
        precision: Precision,
        budget: &mut Budget<'_>,
    ) -> Result<Leg, Cell> {
        let level = &self.level;
        let search = |target: &Target<'_>, budget: &mut Budget<'_>| {
            leg::search(rules, level, state, target, precision, budget).map_err(|it| it.furthest)
        };
        let keys = Vec::from_iter((0..level.keys.len()).filter(|&key| !state.doors.has_found(key)));
        if keys.is_empty() {
            return search(target, budget);
        }
        let key = Target::keys(level, keys, state.doors);
        let is_walled_off = target.is_walled_off(rules.cell(level, state));
        let [first, second] = if is_walled_off { [&key, target] } else { [target, &key] };
        budget
            .with_share(2, |budget| search(first, budget))
            .or_else(|furthest| search(second, budget).map_err(|_| furthest))
    }
}

#[cfg(test)]
mod tests;
