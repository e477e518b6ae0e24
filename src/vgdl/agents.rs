//! Programs that play any VGDL level.

mod exhaustive;
mod exploring;
mod heuristic;
mod shortening;

pub(crate) use self::exploring::{AgentPace, play};
pub(crate) use self::heuristic::WinHeuristic;
pub(crate) use self::shortening::shorten;
use super::Simulator;
use crate::budget::{Budget, Monitor};
use crate::play::{SearchOutcome, Verdict};

/// How many simulation steps the agent gets for one level at a human pace. More would win a few
/// more levels, but evolution runs it on every candidate.
pub(crate) const HUMAN_STEPS: u64 = 30_000;

/// Tries each way of searching in turn. The last is the one that
/// [`LevelEvaluator`](super::LevelEvaluator) uses, so a level that evolution has won is always won
/// here too.
pub(crate) fn search(simulator: &Simulator, steps: u64, monitor: &Monitor) -> SearchOutcome {
    let budget = &mut Budget::new(steps.saturating_sub(HUMAN_STEPS), monitor);
    let mut outcome = budget.with_share(4, |budget| exhaustive::search(simulator, budget));
    if outcome.verdict == Verdict::Unknown {
        outcome = play(simulator, AgentPace::EveryTick, budget);
    }
    if outcome.verdict == Verdict::Unknown {
        outcome =
            play(simulator, AgentPace::Human, &mut Budget::new(HUMAN_STEPS.min(steps), monitor));
    }
    outcome
}
