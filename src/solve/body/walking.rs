//! The search for a player who is seen from above, and goes from one of its alignments to the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::leg::{Leg, TargetMissed};
use super::motion::Motion;
use super::target::Target;
use crate::budget::Budget;
use crate::rules::{BodyKeys, BodyLevel, BodyRules, BodyState, Length, Status, TimedKeys};

/// The weight of the distance left. More finds a way sooner, and a longer one.
const DISTANCE_WEIGHT: Length = 2;

pub(super) fn search(
    rules: &BodyRules,
    level: &BodyLevel,
    start: &BodyState,
    target: &Target<'_>,
    budget: &mut Budget<'_>,
) -> Result<Leg, TargetMissed> {
    let mut nodes = vec![(None, Motion::at(start))];
    let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, 0, 0))]), FxHashSet::default());
    let mut nearest = (u32::MAX, rules.cell(level, start));
    while let Some(Reverse((_, cost, node))) = queue.pop() {
        let from = nodes[node].1.to.clone();
        if target.is_reached(rules, level, &from) {
            return Ok(Leg::ending_at(node, |it| (nodes[it].0, &nodes[it].1)));
        }
        budget.spend().map_err(|_| TargetMissed { furthest: nearest.1, is_exhausted: false })?;
        for (x, y) in [(1, 0), (0, 1), (0, -1), (-1, 0)] {
            let distance = level.alignments.to_next(0, from.left, x).abs()
                + level.alignments.to_next(1, from.top, y).abs();
            let ticks = distance.unsigned_abs().div_ceil(rules.run.unsigned_abs()) as u32;
            let mut motion = Motion::at(&from);
            motion.hold(
                rules,
                level,
                TimedKeys { keys: BodyKeys { x, y, ..BodyKeys::default() }, ticks },
            );
            let to = &motion.to;
            if to.status != Status::Lost
                && seen.insert((to.left, to.top, to.collected.len(), to.doors))
            {
                let cell = rules.cell(level, to);
                nearest = nearest.min((target.distance(cell), cell));
                let left = Length::from(target.distance(cell)) * level.boxes.one_cell().right;
                queue.push(Reverse((
                    cost + distance + DISTANCE_WEIGHT * left,
                    cost + distance,
                    nodes.len(),
                )));
                nodes.push((Some(node), motion));
            }
        }
    }
    Err(TargetMissed { furthest: nearest.1, is_exhausted: true })
}
