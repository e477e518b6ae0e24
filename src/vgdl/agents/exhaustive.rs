//! Trying every state of a level that leaves nothing to chance, the nearest first.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::exploring::ActionHistory;
use crate::budget::Budget;
use crate::play::{SearchOutcome, Status, Verdict};
use crate::vgdl::Simulator;

/// The most sprites that are held at once, in all the states that wait their turn.
const MOST_SPRITES: usize = 500_000;

/// The shortest win, or proof that there is none. It gives up as soon as a rule uses a random
/// number.
pub(crate) fn search(simulator: &Simulator, budget: &mut Budget<'_>) -> SearchOutcome {
    let (start, mut history) = (simulator.initial(), ActionHistory::default());
    let (mut queue, mut seen) = (VecDeque::from([(start.clone(), None)]), FxHashSet::default());
    while let Some((world, last)) = queue.pop_front() {
        for &action in simulator.actions(&world) {
            let mut next = world.clone();
            simulator.advance(&mut next, action);
            if next.has_used_chance_since(start)
                || queue.len() * next.memory_size() > MOST_SPRITES
                || budget.spend_many(next.tick_cost()).is_err()
            {
                return SearchOutcome::new(Verdict::Unknown, Vec::new());
            }
            match next.status {
                Status::Won => {
                    let last = history.push(last, action);
                    return SearchOutcome::new(Verdict::Playable, history.actions_to(last));
                }
                Status::Playing if seen.insert(simulator.fingerprint(&next)) => {
                    queue.push_back((next, history.push(last, action)));
                }
                _ => {}
            }
        }
    }
    SearchOutcome::new(Verdict::Unplayable, Vec::new())
}
