//! Removing needless moves from a winning run.

use crate::budget::{Budget, OutOfBudget};
use crate::play::{Action, Status};
use crate::vgdl::{Simulator, WorldState};

/// The lengths of the stretches that are tried, in ticks.
const STRETCHES: [usize; 9] = [48, 24, 12, 8, 6, 4, 3, 2, 1];

/// A run that still wins, in which each stretch that it does not need is cut out or replaced by
/// waiting.
pub(crate) fn shorten(
    simulator: &Simulator,
    mut actions: Vec<Action>,
    budget: &mut Budget<'_>,
) -> Vec<Action> {
    // When the budget runs out, the run is as good as it has become.
    let _ = STRETCHES
        .into_iter()
        .try_for_each(|length| cut_stretches(simulator, &mut actions, length, budget));
    actions
}

fn cut_stretches(
    simulator: &Simulator,
    actions: &mut Vec<Action>,
    length: usize,
    budget: &mut Budget<'_>,
) -> Result<(), OutOfBudget> {
    let (mut world, mut start) = (simulator.initial().clone(), 0);
    while start + length <= actions.len() {
        let (stretch, rest) = actions[start..].split_at(length);
        if let Some(needed) = ticks_to_win(simulator, world.clone(), rest, budget)? {
            actions.drain(start..start + length);
            actions.truncate(start + needed);
            continue;
        }
        // Where timing matters, standing still may do as well as a walk there and back.
        if stretch.iter().any(|&action| action != Action::Wait) {
            let waiting = [&vec![Action::Wait; length], rest].concat();
            if let Some(needed) = ticks_to_win(simulator, world.clone(), &waiting, budget)? {
                actions.splice(start.., waiting.into_iter().take(needed));
            }
        }
        for &action in actions.iter().skip(start).take(length.div_ceil(4)) {
            simulator.advance(&mut world, action);
        }
        start += length.div_ceil(4);
    }
    Ok(())
}

fn ticks_to_win(
    simulator: &Simulator,
    mut world: WorldState,
    actions: &[Action],
    budget: &mut Budget<'_>,
) -> Result<Option<usize>, OutOfBudget> {
    for (&action, ticks) in actions.iter().zip(1..) {
        budget.spend_many(world.tick_cost())?;
        simulator.advance(&mut world, action);
        if world.status != Status::Playing {
            return Ok((world.status == Status::Won).then_some(ticks));
        }
    }
    Ok(None)
}
