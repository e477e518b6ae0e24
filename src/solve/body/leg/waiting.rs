//! What a leg's search does about things that move.
//!
//! On firm ground that no danger passes, a player can wait as long as it likes. So there the search
//! ignores the time, and tries its flights again at each stage of the round of whatever they meet.
//! On a platform or in a danger's way, the same place at another moment is a new node.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{BodyKey, LegSearch, Precision, Stage};
use crate::budget::{Budget, OutOfBudget};
use crate::game::Role;
use crate::rules::{BodyKeys, BodyState, Length, MovingBox, Status, TimedKeys};
use crate::solve::body::flight::{self, Flight};
use crate::solve::body::motion::{HOLD, Motion};

/// The most stages of a round at which flights are tried. A long track is tried less finely.
const MOST_STAGES: u32 = 64;
/// Where something that moves is, is told apart to so many thirds of a cell: for the platform
/// underfoot, for a danger, and for another platform within range.
const THIRDS_UNDERFOOT: Length = 1;
const THIRDS_FOR_DANGER: Length = 2;
const THIRDS_FOR_PLATFORM: Length = 6;

impl LegSearch<'_> {
    /// A place together with where the things that matter there are, if any do.
    pub(super) fn moment(&self, state: &BodyState) -> Option<(BodyKey, u64)> {
        let (mut hasher, mut place) = (FxHasher::default(), None);
        for (mover, stride) in self.what_matters(state) {
            (mover.swept.left, mover.along(state.tick) / stride).hash(&mut hasher);
            place.get_or_insert_with(|| state.clone());
        }
        let mut place = place?;
        if let Some(platform) = state.riding {
            place.left -= self.level.movers[platform as usize].at(state.tick).left;
            place.top = platform.into();
        }
        Some((self.key(&place, HOLD), hasher.finish()))
    }

    /// Adds a node that has stood still until the next moment.
    pub(super) fn let_time_pass(
        &mut self,
        node: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        let from = self.nodes[node].motion.to.clone();
        let waits = self.what_matters(&from).filter_map(|(mover, stride)| mover.ticks_for(stride));
        let mut waits = Vec::from_iter(waits);
        waits.sort_unstable();
        waits.dedup();
        for ticks in waits {
            budget.spend_many((ticks / HOLD).into())?;
            self.add(Some(node), self.idle(Motion::at(&from), ticks));
        }
        Ok(())
    }

    /// Has one node in each half of a cell wait later on, if anything moves nearby.
    pub(super) fn plan_to_wait(&mut self, node: usize, is_at_brink: bool) {
        let (level, state) = (self.level, &self.nodes[node].motion.to);
        let roles = level.moving_dangers.with(&[Role::MovingPlatform]);
        if !level.boxes.has_any(roles) || !state.is_supported() {
            return;
        }
        let half = level.boxes.one_cell().right / 2;
        let place = BodyState { left: state.left / half * half, speed_x: 0, ..state.clone() };
        if self.waited.insert((self.key(&place, HOLD), is_at_brink))
            && level.boxes.any(roles, flight::range(self.rules, level, state))
        {
            let priority = self.nodes[node].priority + self.cost_of_cells(3);
            self.enqueue(Precision::Comfortable, priority, Stage::Wait, node);
        }
    }

    /// Tries the flights that depend on the time, at each stage of a round.
    pub(super) fn wait(&mut self, node: usize, budget: &mut Budget<'_>) -> Result<(), OutOfBudget> {
        let (rules, level, from) = (self.rules, self.level, self.nodes[node].motion.to.clone());
        let (flights, movers) = self.timed_flights(&from);
        let ticks_for = |distance| movers.iter().filter_map(move |it| it.ticks_for(distance));
        let Some(round) = ticks_for(Length::MAX).max() else { return Ok(()) };
        let stage = ticks_for(level.boxes.one_cell().right / 2).min().unwrap_or(round);
        let stage = stage.max(round / MOST_STAGES).max(HOLD);
        let mut waited = Motion::at(&from);
        for _ in 0..round.div_ceil(stage) {
            budget.spend_many((stage / HOLD).into())?;
            waited = self.idle(waited, stage);
            // A platform has come and picked the player up.
            if waited.to.riding.is_some() || waited.to.status != Status::Playing {
                self.add(Some(node), waited);
                break;
            }
            let pause = self.push(Some(node), waited.clone(), false);
            for motion in flights.iter().filter_map(|it| it.play(rules, level, &waited.to)) {
                budget.spend_many((motion.ticks() / HOLD).into())?;
                self.add(Some(pause), motion);
            }
        }
        Ok(())
    }

    /// The flights from a place that meet a danger's way or make for a platform, and those things.
    fn timed_flights(&self, from: &BodyState) -> (Vec<Flight>, Vec<MovingBox>) {
        let (rules, level) = (self.rules, self.level);
        let mut flights = Flight::boardings(rules, level, from);
        let mut met =
            level.movers_in(Role::MovingPlatform.into(), flight::range(rules, level, from));
        let others = Flight::jumps(rules).chain([-1, 1].map(Flight::Step));
        for flight in others.filter(|_| level.boxes.has_any(level.moving_dangers)) {
            let (motion, before) = (flight.play(rules, level, from), met.len());
            for state in motion.iter().flat_map(|it| it.states(rules, level)) {
                met.extend(level.movers_in(level.moving_dangers, rules.bounds(&state)));
            }
            flights.extend((met.len() > before).then_some(flight));
        }
        met.sort_unstable();
        met.dedup();
        (flights, met.into_iter().map(|it| level.movers[it as usize].clone()).collect())
    }

    /// The things whose place on their tracks decides what a player can do next, each with the
    /// distance that makes a difference.
    fn what_matters(&self, state: &BodyState) -> impl Iterator<Item = (&MovingBox, Length)> {
        let (rules, level, riding) = (self.rules, self.level, state.riding);
        let dangers = level.movers_in(level.moving_dangers, rules.bounds(state));
        let range = riding.map(|_| flight::range(rules, level, state));
        let platforms =
            range.into_iter().flat_map(|it| level.movers_in(Role::MovingPlatform.into(), it));
        let platforms = platforms.map(move |it| {
            (it, if riding == Some(it) { THIRDS_UNDERFOOT } else { THIRDS_FOR_PLATFORM })
        });
        let all = dangers.into_iter().map(|it| (it, THIRDS_FOR_DANGER)).chain(platforms);
        all.map(|(it, thirds)| {
            (&level.movers[it as usize], level.boxes.one_cell().right * thirds / 3)
        })
    }

    fn idle(&self, mut motion: Motion, ticks: u32) -> Motion {
        motion.hold(self.rules, self.level, TimedKeys { keys: BodyKeys::default(), ticks });
        motion
    }
}
