//! A weighted A* search from one state to a target. Its nodes are places to stand or climb.
//!
//! Each node is expanded in stages, the cheapest first: walking, plain jumps, and then every way of
//! steering through the air. A later stage waits until the earlier ones have stopped getting nearer.
//! So easy ground costs little, and is walked as a person would walk it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::margin::{self, COMFORTABLE_TICKS};
use super::motion::{HOLD, Motion};
use super::target::Target;
use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Region};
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

/// How exact a player the search may count on. Each is tried only when the one before has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    /// Every jump can be timed to [`COMFORTABLE_TICKS`].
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

/// Searches for a leg. The error is the cell of the place to stand that came nearest.
pub(super) fn search(
    rules: &BodyRules,
    level: &BodyLevel,
    start: &BodyState,
    target: &Target<'_>,
    precision: Precision,
    budget: &mut Budget<'_>,
) -> Result<Leg, Cell> {
    let cell = level.boxes.bounds_of(Region::new(0, 0, 1, 1));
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
        seen: FxHashSet::default(),
        nearest: (u32::MAX, rules.cell(level, start)),
    };
    search.add(None, Motion::at(start));
    let end = search.run(budget).ok().flatten().ok_or(search.nearest.1)?;
    let path =
        std::iter::successors(Some(&search.nodes[end]), |node| Some(&search.nodes[node.parent?]));
    let mut motions: Vec<_> = path.map(|node| node.motion.clone()).collect();
    motions.reverse();
    Ok(Leg { motions, end: search.nodes[end].motion.to.clone() })
}

/// What is still to be done with a node, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Deciding whether its place is new, and its jump easy enough.
    Arrive,
    Jump,
    Steer,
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
type BodyKey = (u32, [i32; 4], Stance, u8, i8, u32, DoorProgress);

struct LegSearch<'a> {
    rules: &'a BodyRules,
    level: &'a BodyLevel,
    target: &'a Target<'a>,
    precision: Precision,
    ticks_per_cell: u64,
    /// The height of a cell.
    row: Length,
    nodes: Vec<LegNode>,
    queue: BinaryHeap<Reverse<(Precision, u64, Stage, usize)>>,
    /// The places that a node has arrived at.
    landed: FxHashSet<BodyKey>,
    /// The states that steering has passed.
    seen: FxHashSet<BodyKey>,
    nearest: (u32, Cell),
}

impl LegSearch<'_> {
    /// The node that reaches the target, if one does.
    fn run(&mut self, budget: &mut Budget<'_>) -> Result<Option<usize>, OutOfBudget> {
        while let Some(Reverse((precision, _, stage, node))) = self.queue.pop() {
            match stage {
                Stage::Arrive if self.arrive(node, precision, budget)? => return Ok(Some(node)),
                Stage::Arrive => {}
                Stage::Jump => self.jump(node, budget)?,
                Stage::Steer => self.steer(node, HOLD, budget)?,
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
        if !is_reached && (state.status == Status::Won || self.landed.contains(&key)) {
            return Ok(false);
        }
        if precision == Precision::Comfortable
            && margin::ticks(rules, level, motion, COMFORTABLE_TICKS) < COMFORTABLE_TICKS
        {
            self.enqueue(Precision::Tight, priority, Stage::Arrive, node);
            return Ok(false);
        }
        if is_reached {
            return Ok(true);
        }

        self.landed.insert(key);
        if state.is_supported() {
            let cell = rules.cell(level, &state);
            self.nearest = self.nearest.min((self.target.distance(cell), cell));
        }
        for keys in self.choices(&state).filter(|keys| !keys.jump && !keys.cut) {
            let motion = Motion::at(&state).hold_while(rules, level, keys, |_| true);
            budget.spend_many((motion.ticks() / HOLD).into())?;
            self.add(Some(node), motion);
        }
        // Each stage waits until the search has fallen so many cells behind its best.
        let behind = |cells| priority + cells * DISTANCE_WEIGHT * self.ticks_per_cell;
        let (jump, steer) = (behind(1), behind(4));
        self.enqueue(Precision::Comfortable, jump, Stage::Jump, node);
        self.enqueue(Precision::Comfortable, steer, Stage::Steer, node);
        self.enqueue(Precision::Fine, priority, Stage::SteerFinely, node);
        Ok(false)
    }

    /// Tries the jumps that a person tries first: running, or straight up and then sideways, each
    /// with and without its air jumps.
    fn jump(&mut self, node: usize, budget: &mut Budget<'_>) -> Result<(), OutOfBudget> {
        let (rules, level, from) = (self.rules, self.level, self.nodes[node].motion.to.clone());
        let is_rising = |state: &BodyState| state.speed_y + rules.gravity * Length::from(HOLD) < 0;
        for (rising, sides) in [(1, &[1][..]), (-1, &[-1]), (0, &[1, -1, 0])] {
            let mut motion = Motion::at(&from);
            while rules.can_jump(level, &motion.to) && motion.inputs.len() <= rules.air_jumps.into()
            {
                motion = motion.hold_while(
                    rules,
                    level,
                    BodyKeys::sideways(rising).jumping(),
                    is_rising,
                );
                if !motion.is_in_flight() {
                    self.add(Some(node), motion);
                    break;
                }
                for &side in sides {
                    let landed =
                        motion.clone().hold_while(rules, level, BodyKeys::sideways(side), |_| true);
                    budget.spend_many((landed.ticks() / HOLD).into())?;
                    self.add(Some(node), landed);
                }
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
        let ticks = u64::from(motion.ticks());
        let own_cost = match motion.has_jump() {
            true => DISTANCE_WEIGHT * ticks + KEY_CHANGE * motion.inputs.len() as u64,
            false => ticks,
        };
        let cost = parent.map_or(0, |parent| self.nodes[parent].cost) + own_cost;
        let distance = match self.target.is_reached(self.rules, self.level, &motion.to) {
            true => 0,
            false => self.target.distance(self.rules.cell(self.level, &motion.to)),
        };
        let priority = cost + DISTANCE_WEIGHT * self.ticks_per_cell * u64::from(distance);
        // Whatever reaches the target is looked at next, however long its way.
        let order = if distance == 0 { cost / DISTANCE_WEIGHT } else { priority };
        self.nodes.push(LegNode { parent, motion, cost, priority });
        self.enqueue(Precision::Comfortable, order, Stage::Arrive, self.nodes.len() - 1);
        Some(self.nodes.len() - 1)
    }

    fn enqueue(&mut self, precision: Precision, priority: u64, stage: Stage, node: usize) {
        if precision <= self.precision {
            self.queue.push(Reverse((precision, priority, stage, node)));
        }
    }

    /// The key of a state in a search whose keys are held for some ticks. States that differ by
    /// less than one such hold would change them mostly share a key.
    fn key(&self, state: &BodyState, ticks: u32) -> BodyKey {
        let (rules, hold) = (self.rules, Length::from(ticks));
        let bucket = |value: Length, size: Length| value.div_euclid(size.max(1)) as i32;
        let place = [
            bucket(state.left, rules.run * hold),
            bucket(state.top, (self.row / 4).min(rules.climb * hold)),
            bucket(state.speed_y, rules.gravity * hold),
            rules.acceleration.map_or(0, |it| bucket(state.speed_x, (it * hold).min(rules.run))),
        ];
        // A win counts as one more pickup, so that it is not taken for the state beside it.
        let progress = state.collected.len() as u32 + u32::from(state.status == Status::Won);
        (ticks, place, state.stance, state.air_jumps_left, state.push, progress, state.doors)
    }
}
