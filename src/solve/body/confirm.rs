//! A second look, with the solver's own search, at the traps and the missed bonuses that a quick
//! exploration suggests. Only what a search has exhausted stays. One that runs out warns of nothing.

use super::BodySolver;
use super::barrier::FlyingPlayer;
use super::leg::{self, Precision};
use super::reach::BodyMoves;
use super::target::Target;
use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid};
use crate::rules::{Board, BodyLevel, BodyState};
use crate::solve::CellReach;
use crate::solve::search::MoveGraph;

/// The states for leaving all the traps of a level, and for getting to its missed bonuses. With
/// more, a large level would get a few more true warnings, and take longer.
const STATES_FOR_TRAPS: u64 = 60_000;
const STATES_FOR_BONUSES: u64 = 120_000;

impl BodySolver {
    /// What each cell is to the player, and from the side the graph of its moves.
    pub(in crate::solve) fn reach(
        &self,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Result<(Grid<CellReach>, Option<MoveGraph>), OutOfBudget> {
        let bonuses = self.level.collecting_bonuses();
        if self.rules.is_top_down {
            // From above, every step can be taken back, and flying is no easier than walking.
            let mut player = FlyingPlayer::new(&self.rules, &bonuses);
            player.fly(|_| false, budget)?;
            let mut reach =
                player.cells().map(|it| if it { CellReach::Safe } else { CellReach::Never });
            let touched = (0..bonuses.items.len()).filter(|&it| player.collected.contains(it));
            touched.for_each(|bonus| mark_bonus(&bonuses, bonus, &mut reach));
            return Ok((reach, None));
        }
        let moves = BodyMoves::explore(&self.rules, &self.level, board, &self.known_win, budget)?;
        let mut reach = moves.graph.reach(board.roles().size());
        budget.with_at_most(STATES_FOR_TRAPS, |it| self.leave_traps(&moves, &mut reach, it));
        self.collect_missed(&bonuses, &mut reach, budget);
        Ok((reach, Some(moves.graph)))
    }

    /// Calls each hollow safe, unless there is no way out of its deepest place.
    fn leave_traps(&self, moves: &BodyMoves, reach: &mut Grid<CellReach>, budget: &mut Budget<'_>) {
        let (rules, level) = (&self.rules, &self.level);
        let places = Vec::from_iter(moves.graph.places());
        let safe = moves.standing.iter().map(|&(at, _)| places[at]);
        let safe = Vec::from_iter(safe.filter(|it| !moves.graph.is_trap(it.1)).map(|it| it.0));
        for mut hollow in reach.map(|it| it == CellReach::Trap).connected_groups() {
            hollow.sort_unstable();
            let inside =
                moves.standing.iter().filter(|it| hollow.binary_search(&places[it.0].0).is_ok());
            let Some((_, deepest)) = inside.max_by_key(|(_, state)| state.top) else { continue };
            let target = Target::places(level, &safe, deepest.doors);
            let way_out = budget.with_share(2, |budget| {
                leg::search(rules, level, deepest, &target, Precision::Tight, budget)
            });
            if !way_out.is_err_and(|failure| failure.is_exhausted) {
                hollow.into_iter().for_each(|cell| reach[cell] = CellReach::Safe);
            }
        }
    }

    /// Calls each bonus of a level safe, unless there is no way to it.
    fn collect_missed(
        &self,
        level: &BodyLevel,
        reach: &mut Grid<CellReach>,
        budget: &mut Budget<'_>,
    ) {
        let cells = |bonus: usize| level.boxes.cells_under(level.items[bonus]).cells();
        let is_missed = |&bonus: &usize| cells(bonus).all(|it| reach[it] == CellReach::Never);
        let mut missed = Vec::from_iter((0..level.items.len()).filter(is_missed));
        if missed.is_empty() {
            return;
        }
        let mut player = FlyingPlayer::new(&self.rules, level);
        let has_all =
            |player: &FlyingPlayer<'_>| missed.iter().all(|&it| player.collected.contains(it));
        if budget.with_at_most(STATES_FOR_BONUSES, |budget| player.fly(has_all, budget)).is_ok() {
            missed.retain(|&bonus| player.collected.contains(bonus));
        }
        let (start, mut from) = (self.rules.start(level), None::<BodyState>);
        budget.with_at_most(STATES_FOR_BONUSES, |budget| {
            while !missed.is_empty() {
                let state = from.as_ref().unwrap_or(&start);
                let target = Target::items_or_goal(level, &missed, state.doors);
                match leg::search(&self.rules, level, state, &target, Precision::Tight, budget) {
                    Ok(leg) => {
                        let states =
                            leg.motions.iter().flat_map(|it| it.states(&self.rules, level));
                        let passed: Vec<Cell> =
                            states.map(|it| self.rules.cell(level, &it)).collect();
                        for cell in passed {
                            if reach.get(cell) == Some(CellReach::Never) {
                                reach[cell] = CellReach::Safe;
                            }
                        }
                        let found = missed.extract_if(.., |it| leg.end.collected.contains(*it));
                        found.for_each(|bonus| mark_bonus(level, bonus, reach));
                        from = Some(leg.end);
                    }
                    Err(failure) if !failure.is_exhausted => {
                        missed.drain(..).for_each(|bonus| mark_bonus(level, bonus, reach));
                    }
                    // The rest may lie before a drop that the last leg took.
                    Err(_) if from.take().is_some() => {}
                    Err(_) => break,
                }
            }
        });
    }
}

fn mark_bonus(level: &BodyLevel, bonus: usize, reach: &mut Grid<CellReach>) {
    level.boxes.cells_under(level.items[bonus]).cells().for_each(|it| reach[it] = CellReach::Safe);
}
