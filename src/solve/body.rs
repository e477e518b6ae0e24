//! The solver for a player with a body.
//!
//! A win is put together from [`leg`]s: to each waypoint of a route, to each item, and to the goal.
//! The search merges states that are near each other, so its failure proves nothing. A level is
//! unplayable only if [`barrier`] finds that even a far more able player could not win it.

mod barrier;
mod leg;
mod margin;
mod motion;
mod reach;
mod target;

use self::leg::{Leg, Precision};
pub(crate) use self::margin::COMFORTABLE_TICKS;
use self::target::Target;
use super::{Obstacle, Report, Verdict};
use crate::budget::Budget;
use crate::game::{Body, Game};
use crate::level::{Cell, Markers};
use crate::map::Map;
use crate::rules::{Action, Board, BodyLevel, BodyRules, BodyState, Solution, Status, TimedKeys};

/// A body's search gets this fraction of a budget, since each of its states takes several ticks.
const BUDGET_SHARE: u64 = 8;
/// How many times the items are tried in a new order, with those that were missed first.
const REORDERINGS: usize = 3;
/// The states for the way to one waypoint, which is only a jump or a few steps off.
const STATES_PER_WAYPOINT: u64 = 4000;
/// So many waypoints in a row may be missed, as when a real jump overshoots a planned ledge.
const MOST_MISSED_WAYPOINTS: usize = 2;
/// Along a floor, every so many cells is a waypoint.
const WAYPOINT_SPACING: usize = 3;

/// A level of a game whose player has a body, ready to be solved.
pub(crate) struct BodySolver {
    body: Body,
    level: BodyLevel,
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
    /// There is none if the player has no body, or the level no start or finish.
    pub fn new(game: &Game, board: &Board, map: Option<&Map>, markers: Markers) -> Option<Self> {
        let body = game.body()?;
        let level = BodyLevel::new(game, body.size, board, map, markers)?;
        let may_win_early = board.is_goal_implied();
        (!level.ending.is_empty()).then_some(Self { body, level, may_win_early })
    }

    /// A win that leaves room for error: a slower player wins too, and no jump needs exact timing.
    /// It passes the cells in which `planned` stands, if that is given.
    pub fn win_with_ease(
        &self,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Option<Solution> {
        let waypoints = planned.map(|planned| self.waypoints(planned)).unwrap_or_default();
        let slowed = BodyRules::new(self.body.slowed());
        self.win(&slowed, &waypoints, Precision::Comfortable, budget).ok()?;
        let rules = BodyRules::new(self.body);
        self.prove(&rules, &self.win(&rules, &waypoints, Precision::Comfortable, budget).ok()?)
    }

    /// Whether a search with no fine steps finds a win. It is for comparing many bodies quickly.
    pub fn wins_quickly(&self, budget: &mut Budget<'_>) -> bool {
        let rules = BodyRules::new(self.body);
        !barrier::is_certain(&rules, &self.level)
            && self.win(&rules, &[], Precision::Tight, budget).is_ok()
    }

    /// Looks for a win, along a solution on cells if it can, and otherwise says where the way ends.
    pub(in crate::solve) fn report(
        &self,
        game: &Game,
        board: &Board,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Report {
        match budget.with_share(BUDGET_SHARE, |budget| self.check(planned, budget)) {
            Ok(solution) => Report::won(solution),
            Err((verdict, Stuck { items, furthest, .. })) => {
                let middle =
                    |item: usize| self.level.boxes.cells_under(self.level.items[item]).centre();
                let missed = items.into_iter().map(|item| Obstacle::Unreachable(middle(item)));
                let obstacles = missed.chain([Obstacle::WayEnds(furthest)]);
                let violations = obstacles.map(|it| it.describe(game, board, verdict)).collect();
                Report { verdict, solution: None, violations }
            }
        }
    }

    fn check(
        &self,
        planned: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, (Verdict, Stuck)> {
        let rules = BodyRules::new(self.body);
        let along_route = planned.and_then(|planned| {
            self.win(&rules, &self.waypoints(planned), Precision::Tight, &mut budget.clone()).ok()
        });
        // Where there is certainly no way, the search is only for saying where the way ends.
        let is_certain = along_route.is_none() && barrier::is_certain(&rules, &self.level);
        let precision = if is_certain { Precision::Tight } else { Precision::Fine };
        let verdict = if is_certain { Verdict::Unplayable } else { Verdict::Unknown };
        let legs = along_route.map_or_else(|| self.win(&rules, &[], precision, budget), Ok);
        let at_start = || Stuck {
            items: Vec::new(),
            furthest: rules.cell(&self.level, &rules.start(&self.level)),
            is_first_leg: true,
        };
        legs.and_then(|legs| self.prove(&rules, &legs).ok_or_else(at_start))
            .map_err(|stuck| (verdict, stuck))
    }

    fn prove(&self, rules: &BodyRules, legs: &[Leg]) -> Option<Solution> {
        let motions = || legs.iter().flat_map(|leg| &leg.motions);
        let inputs = TimedKeys::joined(motions().flat_map(|motion| motion.inputs.iter().copied()));
        let hardest_jump = margin::hardest(rules, &self.level, motions());
        Solution::replay_body(rules, &self.level, &inputs, hardest_jump)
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
        for (number, &cell) in waypoints.iter().enumerate() {
            let may_win = self.may_win_early || number + MOST_MISSED_WAYPOINTS >= waypoints.len();
            let target = match self.key_at(cell) {
                Some(key) => Target::keys(level, vec![key], state.doors),
                None => Target::waypoint(level, cell, may_win),
            };
            let share = (budget.left() / STATES_PER_WAYPOINT).max(1);
            match budget
                .with_share(share, |it| leg::search(rules, level, &state, &target, precision, it))
            {
                Ok(leg) => {
                    (state, missed) = (leg.end.clone(), 0);
                    legs.push(leg);
                }
                Err(_) if missed < MOST_MISSED_WAYPOINTS => missed += 1,
                Err(furthest) => {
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
            leg::search(rules, level, state, target, precision, budget)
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
