//! Verdicts on VGDL levels.
//!
//! A level is playable when an agent has won it under the usual seed and the run has been
//! replayed. It is unplayable only when nothing was left to chance and every state has been tried.

use std::sync::Arc;

use crate::budget::Budget;
use crate::game::{Game, Role};
use crate::level::{Level, Region};
use crate::play::SearchOutcome;
use crate::rules::Solution;
use crate::solve::{Monitor, Report, Verdict, Violation, ViolationKind};
use crate::vgdl::{Rulebook, Simulator, WinHeuristic, search, shorten};

/// The most steps that are spent on making a winning run shorter.
const SHORTENING_STEPS: u64 = 150_000;
/// No more unreachable sprites than this are listed.
const MOST_LISTED: usize = 12;

pub(crate) fn check_vgdl(
    game: &Game,
    rulebook: &Arc<Rulebook>,
    level: &Level,
    steps: u64,
    monitor: &Monitor,
) -> Report {
    let (simulator, whole) = (Simulator::new(rulebook, level.tiles()), level.size().region());
    let failed = |verdict, violations| Report { verdict, solution: None, violations };
    let hopeless = |kind, message: &str| {
        failed(
            Verdict::Unplayable,
            vec![Violation { kind, message: message.into(), region: whole }],
        )
    };
    if simulator.initial().avatar().is_none() {
        return hopeless(ViolationKind::NoStart, "The level has no avatar");
    }
    if !rulebook.terminations.iter().any(|termination| termination.wins) {
        return hopeless(ViolationKind::NoGoal, "The game's TerminationSet has no way to win");
    }
    let SearchOutcome { verdict, actions } = search(&simulator, steps, monitor);
    let shortening_budget = &mut Budget::new(SHORTENING_STEPS.min(steps), monitor);
    let won =
        (verdict == Verdict::Playable).then(|| shorten(&simulator, actions, shortening_budget));
    let mut report = match won.and_then(|actions| Solution::replay_vgdl(&simulator, &actions)) {
        Some(solution) => Report::won(solution),
        None if verdict == Verdict::Unplayable => {
            failed(verdict, explain(game, level, &simulator, true))
        }
        None => failed(Verdict::Unknown, explain(game, level, &simulator, false)),
    };
    report.violations.extend(ends_at_once(&simulator));
    report
}

/// A violation for each sprite that the win needs and that is walled off or, if there is none, one
/// for the whole level.
fn explain(game: &Game, level: &Level, simulator: &Simulator, is_certain: bool) -> Vec<Violation> {
    let walled_off = WinHeuristic::new(simulator).walled_off().into_iter().take(MOST_LISTED);
    let unreachable = |cell| {
        let name = level
            .tiles()
            .get(cell)
            .map_or_else(|| game.noun(Role::Goal), |tile| game.tile_name(tile).to_lowercase());
        let message = format!("This {name} is walled off from the avatar");
        Violation { kind: ViolationKind::Unreachable, message, region: Region::at(cell) }
    };
    let mut violations: Vec<_> = walled_off.map(unreachable).collect();
    if violations.is_empty() {
        let message = match is_certain {
            true => "Every way through the level fails",
            false => "The agent gave up before it found a way to win",
        };
        let region = level.size().region();
        violations.push(Violation {
            kind: ViolationKind::Unsolved,
            message: message.into(),
            region,
        });
    }
    violations
}

/// A level that lacks its goal is over after one tick, which is rarely what was meant.
fn ends_at_once(simulator: &Simulator) -> Option<Violation> {
    let ending = simulator.met_at_once().next()?;
    let names: Vec<_> =
        ending.counted.iter().map(|&it| &*simulator.rulebook.kind_definition(it).name).collect();
    let (count, end) =
        (simulator.tally(simulator.initial(), ending), if ending.wins { "won" } else { "lost" });
    let message =
        format!("The count of {} is {count}, so the game is {end} at once", names.join(" and "));
    Some(Violation { kind: ViolationKind::Count, message, region: simulator.size.region() })
}

#[cfg(test)]
mod tests;
