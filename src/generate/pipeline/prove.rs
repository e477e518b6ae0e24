//! The last step: a level is handed out only with a solution that replays on its final tiles.

use super::add_art::DrawnLevel;
use super::constraint::Playability;
use super::resample::ResampledLevel;
use crate::generate::draft::LevelDraft;
use crate::generate::{Error, Generated};
use crate::rules::{Board, Solution};
use crate::solve::{self, Monitor, Playthrough, RepairEffort, Report, Solver, StructureEdges};

/// The first drawing of a level that can be won: by the solution that it had, or else by a new one.
pub(super) fn prove<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    level: &ResampledLevel,
    mut drawings: impl Iterator<Item = DrawnLevel>,
    monitor: &Monitor,
) -> Result<Generated, Error> {
    let actions: Vec<_> = level.solution.steps().iter().skip(1).map(|step| step.action).collect();
    let playability = Playability { rules, effort: RepairEffort::Quick, monitor };
    let solve_again = |board: &Board| match playability.playthrough(draft, board) {
        Playthrough::Won(solution) => Some(solution),
        Playthrough::Stuck { .. } => None,
    };
    let proven = drawings.find_map(|drawn| {
        let board = draft.board(&drawn.tiles);
        let replayed = Solution::replay(rules, &board, board.start()?, &actions);
        Some((drawn, replayed.or_else(|| solve_again(&board))?))
    });
    let Some((DrawnLevel { tiles, map }, solution)) = proven else {
        let cause = "the examples have no art for a shape that the way through it needs";
        return Err(Error::Unmet { cause: cause.into(), region: None });
    };

    let violations = solve::static_violations(draft.game, &tiles, StructureEdges::Whole);
    Ok(Generated {
        level: draft.level_with(&tiles),
        report: Report { violations, ..Report::won(solution) },
        resampled: level.resampled.clone(),
        map,
    })
}
