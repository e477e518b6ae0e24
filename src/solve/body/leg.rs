//! A weighted A* search from one state to a target. Its nodes are places to stand or climb.
//!
//! Each node is expanded in stages, the cheapest first: walking, plain jumps, and then every way of
//! steering through the air. A later stage waits until the earlier ones have stopped getting nearer.
//! So easy ground costs little, and is walked as a person would walk it. Near things that move there
//! is one more stage, which is [`waiting`].

mod waiting;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::flight::Flight;
use super::margin;
use super::motion::{HOLD, Motion};
use super::target::Target;
use crate::budget::{Budget, OutOfBudget};
use crate::level::Cell;
use crate::rules::{
    BodyKeys, BodyLevel, BodyRules, BodyState, DoorProgress, Length, Stance, Status, TimedKeys,
};

/// The weight of the distance left. A tick in the air costs as much, so that no jump looks like a
/// short cut over level ground.
const DISTANCE_WEIGHT: u64 = 3;
/// What each change of keys in the air costs, in ticks. It keeps solutions simple.
const KEY_CHANGE: u64 = 6;
/// The ticks for which keys are held in the finest search.
const FINE_HOLD: u32 = 2;

/// A search takes up what needs more precision once it has fallen so many cells behind its best.
/// With more, it would look further for an easy way, and take longer where there is none.
const CELLS_BEFORE_MORE_PRECISION: u64 = 40;
/// So many ticks of waiting cost as much as one of walking.
const WAITS_A_TICK: u64 = 4;

/// How exact a player the search may count on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    /// Every motion [leaves room for error](margin::is_comfortable).
    Comfortable,
    /// Any jump will do, but keys are still held for [`HOLD`] ticks.
    Tight,
    /// Keys are held for [`FINE_HOLD`] ticks.
    Fine,
}

/// The way to a target.
pub(super) struct Leg {
    pub motions: Vec<Motion>,
    pub end: BodyState,
}

/// A search that has failed.
pub(super) struct TargetMissed {
    /// The cell of the place to stand that came nearest.
    pub furthest: Cell,
    /// Whether it tried everything that it tries, and did not run out of budget.
    pub is_exhausted: bool,
}

impl Leg {
    /// The leg to a node of a tree, in which `node` gives the parent and the motion of each.
    pub fn ending_at<'a>(end: usize, node: impl Fn(usize) -> (Option<usize>, &'a Motion)) -> Self {
        let path = std::iter::successors(Some(end), |&it| node(it).0);
        let mut motions: Vec<_> = path.map(|it| node(it).1.clone()).collect();
        motions.reverse();
        Self { motions, end: node(end).1.to.clone() }
    }
}

pub(super) fn search(
    rules: &BodyRules,
    level: &BodyLevel,
    start: &BodyState,
    target: &Target<'_>,
    precision: Precision,
    budget: &mut Budget<'_>,
) -> Result<Leg, TargetMissed> {
    if rules.is_top_down {
        return super::walking::search(rules, level, start, target, budget);
    }
    let cell = level.boxes.one_cell();
    let mut search = LegSearch {
        rules,
        level,
        target,
        precision,
        ticks_per_cell: (cell.right / rules.run).max(1).unsigned_abs(),
        row: cell.bottom,
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        landed: FxHashSet::default(),
        landed_when: FxHashSet::default(),
        waited: FxHashSet::default(),
        seen: FxHashSet::default(),
        nearest: (u32::MAX, rules.cell(level, start)),
    };
    search.add(None, Motion::at(start));
    match search.run(budget) {
        Ok(Some(end)) => {
            Ok(Leg::ending_at(end, |it| (search.nodes[it].parent, &search.nodes[it].motion)))
        }
        outcome => Err(TargetMissed { furthest: search.nearest.1, is_exhausted: outcome.is_ok() }),
    }
}

/// What is still to be done with a node, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Deciding whether its place is new, and its jump easy enough.
    Arrive,
    Jump,
    Steer,
    Wait,
    SteerFinely,
}

struct LegNode {
    parent: Option<usize>,
    motion: Motion,
    cost: u64,
    /// Its cost and its weighted distance.
    priority: u64,
}

/// States with the same key count as one.
type BodyKey = (u32, [i32; 4], Stance, [u8; 2], i8, u32, DoorProgress);

struct LegSearch<'a> {
    rules: &'a BodyRules,
    level: &'a BodyLevel,
    target: &'a Target<'a>,
    precision: Precision,
    ticks_per_cell: u64,
    /// The height of a cell.
    row: Length,
    nodes: Vec<LegNode>,
    queue: BinaryHeap<Reverse<(u64, Precision, Stage, usize)>>,
    /// The places that a node has arrived at.
    landed: FxHashSet<BodyKey>,
    /// The same with the [moment](Self::moment) of each arrival, where that matters.
    landed_when: FxHashSet<(BodyKey, u64)>,
    /// The places at which a node is to wait.
    waited: FxHashSet<(BodyKey, bool)>,
    /// The states that steering has passed.
    seen: FxHashSet<BodyKey>,
    nearest: (u32, Cell),
}

impl LegSearch<'_> {
    /// The node that reaches the target, if one does.
    fn run(&mut self, budget: &mut Budget<'_>) -> Result<Option<usize>, OutOfBudget> {
        while let Some(Reverse((_, precision, stage, node))) = self.queue.pop() {
            match stage {
                Stage::Arrive if self.arrive(node, precision, budget)? => return Ok(Some(node)),
                Stage::Arrive => {}
                Stage::Jump => self.jump(node, budget)?,
                Stage::Steer => self.steer(node, HOLD, budget)?,
                Stage::Wait => self.wait(node, budget)?,
                Stage::SteerFinely => self.steer(node, FINE_HOLD, budget)?,
            }
        }
        Ok(None)
    }

    /// Says whether a node is at the target. If its place is new, it walks on from there.
    fn arrive(
        &mut self,
        node: usize,
        precision: Precision,
        budget: &mut Budget<'_>,
    ) -> Result<bool, OutOfBudget> {
        let (rules, level) = (self.rules, self.level);
        let LegNode { ref motion, priority, .. } = self.nodes[node];
        let (state, key) = (motion.to.clone(), self.key(&motion.to, HOLD));
        let is_reached = self.target.is_reached(rules, level, &state);
        let moment = self.moment(&state);
        let is_known = match moment {
            Some(moment) => self.landed_when.contains(&moment),
            None => self.landed.contains(&key),
        };
        if !is_reached && (state.status == Status::Won || is_known) {
            return Ok(false);
        }
        if precision == Precision::Comfortable && !margin::is_comfortable(rules, level, motion) {
            self.enqueue(Precision::Tight, priority, Stage::Arrive, node);
            return Ok(false);
        }
        if is_reached {
            return Ok(true);
        }

        self.landed_when.extend(moment);
        if state.is_supported() {
            let cell = rules.cell(level, &state);
            self.nearest = self.nearest.min((self.target.distance(cell), cell));
        }
        let mut is_at_brink = false;
        for keys in self.choices(&state).filter(|keys| !keys.jump && !keys.cut) {
            let motion = Motion::at(&state).hold_while(rules, level, keys, |_| true);
            budget.spend_many((motion.ticks() / HOLD).into())?;
            is_at_brink |= motion.ticks() > HOLD || motion.to.status == Status::Lost;
            self.add(Some(node), motion);
        }
        self.enqueue(Precision::Comfortable, priority + self.cost_of_cells(1), Stage::Jump, node);
        if self.landed.insert(key) {
            self.enqueue(
                Precision::Comfortable,
                priority + self.cost_of_cells(4),
                Stage::Steer,
                node,
            );
            self.enqueue(Precision::Fine, priority, Stage::SteerFinely, node);
        }
        match moment {
            Some(_) => self.let_time_pass(node, budget)?,
            None => self.plan_to_wait(node, is_at_brink),
        }
        Ok(false)
    }

    /// What being so many cells further from the target adds to a priority.
    fn cost_of_cells(&self, cells: u64) -> u64 {
        cells * DISTANCE_WEIGHT * self.ticks_per_cell
    }

    fn jump(&mut self, node: usize, budget: &mut Budget<'_>) -> Result<(), OutOfBudget> {
        let (rules, level, from) = (self.rules, self.level, self.nodes[node].motion.to.clone());
        for flight in Flight::jumps(rules).chain(Flight::boardings(rules, level, &from)) {
            if let Some(motion) = flight.play(rules, level, &from) {
                budget.spend_many((motion.ticks() / HOLD).into())?;
                self.add(Some(node), motion);
            }
        }
        Ok(())
    }

    /// Tries every sequence of keys from a node to its next landing, those with fewer changes first.
    /// The air is shared with all other nodes, so each stretch of it is searched only once.
    fn steer(
        &mut self,
        node: usize,
        ticks: u32,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        let mut flights = VecDeque::from([Motion::at(&self.nodes[node].motion.to)]);
        while let Some(flight) = flights.pop_front() {
            for keys in self.choices(&flight.to) {
                budget.spend()?;
                let mut next = flight.clone();
                next.hold(self.rules, self.level, TimedKeys { keys, ticks });
                if next.to.status == Status::Lost {
                    continue;
                }
                let is_new = self.seen.insert(self.key(&next.to, ticks));
                if next.is_in_flight() {
                    match is_new {
                        true if next.inputs.len() == flight.inputs.len() => {
                            flights.push_front(next);
                        }
                        true => flights.push_back(next),
                        false => {}
                    }
                } else if is_new || ticks == HOLD {
                    // Another jump may have landed here, and then have proved too tight.
                    self.add_landing(node, next, ticks);
                }
            }
        }
        Ok(())
    }

    fn add_landing(&mut self, parent: usize, motion: Motion, ticks: u32) {
        if let (Some(node), FINE_HOLD) = (self.add(Some(parent), motion), ticks) {
            // It may be too near an old place to count as new, and yet be just far enough on.
            self.enqueue(Precision::Fine, self.nodes[node].priority, Stage::SteerFinely, node);
        }
    }

    /// The keys that are worth trying in a state.
    fn choices(&self, state: &BodyState) -> impl Iterator<Item = BodyKeys> + use<> {
        let (rules, level) = (self.rules, self.level);
        let can_jump = rules.can_jump(level, state);
        let can_cut =
            state.stance == Stance::InAir && rules.jump_cut.is_some_and(|cut| state.speed_y < -cut);
        let can_rise = rules.is_at_ladder(level, state, false);
        let can_sink = rules.is_at_ladder(level, state, true)
            || rules.drop_through && state.stance == Stance::Standing;
        let sideways = [1, -1, 0].map(BodyKeys::sideways).into_iter();
        let jumps = sideways.clone().filter(move |_| can_jump).map(BodyKeys::jumping);
        let cuts =
            sideways.clone().filter(move |_| can_cut).map(|keys| BodyKeys { cut: true, ..keys });
        let climbs = [(-1, can_rise), (1, can_sink)].into_iter().filter(|it| it.1);
        sideways
            .chain(climbs.map(|(y, _)| BodyKeys { y, ..BodyKeys::default() }))
            .chain(jumps)
            .chain(cuts)
    }

    /// Adds a node for a motion, unless it is lost or leads nowhere new.
    fn add(&mut self, parent: Option<usize>, motion: Motion) -> Option<usize> {
        if motion.to.status == Status::Lost || parent.is_some() && motion.is_in_flight() {
            return None;
        }
        let is_reached = self.target.is_reached(self.rules, self.level, &motion.to);
        let node = self.push(parent, motion, is_reached);
        let LegNode { cost, priority, .. } = self.nodes[node];
        // Whatever reaches the target is looked at next, however long its way.
        let order = if is_reached { cost / DISTANCE_WEIGHT } else { priority };
        self.enqueue(Precision::Comfortable, order, Stage::Arrive, node);
        Some(node)
    }

    /// Adds a node that nothing is yet to be done with.
    fn push(&mut self, parent: Option<usize>, motion: Motion, is_reached: bool) -> usize {
        let ticks = u64::from(motion.ticks());
        let own_cost = match motion.has_jump() {
            true => DISTANCE_WEIGHT * ticks + KEY_CHANGE * motion.inputs.len() as u64,
            false if motion.is_idle() => ticks / WAITS_A_TICK,
            false => ticks,
        };
        let cost = parent.map_or(0, |parent| self.nodes[parent].cost) + own_cost;
        let distance = if is_reached {
            0
        } else {
            self.target.distance(self.rules.cell(self.level, &motion.to))
        };
        let priority = cost + self.cost_of_cells(distance.into());
        self.nodes.push(LegNode { parent, motion, cost, priority });
        self.nodes.len() - 1
    }

    fn enqueue(&mut self, precision: Precision, priority: u64, stage: Stage, node: usize) {
        if precision <= self.precision {
            let delay = self.cost_of_cells(precision as u64 * CELLS_BEFORE_MORE_PRECISION);
            self.queue.push(Reverse((priority + delay, precision, stage, node)));
        }
    }

    /// The key of a state in a search whose keys are held for some ticks. States that differ by
    /// less than one such hold would change them mostly share a key.
    fn key(&self, state: &BodyState, ticks: u32) -> BodyKey {
        let (rules, hold) = (self.rules, Length::from(ticks));
        let bucket = |value: Length, size: Length| value.div_euclid(size.max(1)) as i32;
        let place = [
            bucket(state.left, rules.run.min(rules.air_run) * hold),
            bucket(state.top, (self.row / 4).min(rules.climb * hold)),
            bucket(state.speed_y, rules.gravity * hold),
            rules
                .least_acceleration()
                .map_or(0, |it| bucket(state.speed_x, (it * hold).min(rules.run))),
        ];
        // A win counts as one more pickup, so that it is not taken for the state beside it.
        let progress = state.collected.len() as u32 + u32::from(state.status == Status::Won);
        let jumps = [state.air_jumps_left, (state.grace_left > 0).into()];
        (ticks, place, state.stance, jumps, state.push, progress, state.doors)
    }
}
