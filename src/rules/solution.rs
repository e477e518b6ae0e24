//! Steps of play, and the solutions that are made of them.

use super::{Board, BodyRun, MovementRules, play};
use crate::level::{Cell, Grid, PathMark, Route, Size, Waypoint};
use crate::play::{Action, Status};

/// An action, and the cell that the player is in after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// Where the player is afterwards.
    pub cell: Cell,
    /// What the player did.
    pub action: Action,
}

impl Step {
    /// The route that some steps take in a level of this size, with their digs.
    ///
    /// A route stays inside the level, so a jump above the top row runs along it.
    pub(crate) fn route(steps: &[Self], size: Size) -> Route {
        Route::through(
            steps.iter().map(|step| Waypoint { cell: size.clamp(step.cell), ..step.waypoint() }),
        )
    }

    /// The path layer that some steps leave in a level of this size.
    pub(crate) fn path_layer(steps: &[Self], size: Size) -> Grid<PathMark> {
        PathMark::layer(steps.iter().map(|step| step.waypoint()), size)
    }

    fn waypoint(self) -> Waypoint {
        let dig = if let Action::Dig(side) = self.action { Some(side) } else { None };
        Waypoint { cell: self.cell, dig }
    }
}

/// Steps that win a level. The only way to make one is to replay them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(super) steps: Vec<Step>,
    /// The keys that were replayed, if the player has a body. The steps then only trace its way.
    pub(super) body: Option<BodyRun>,
}

impl Solution {
    /// Replays actions on a board, and keeps them if they win. Any after the win are dropped.
    pub(crate) fn replay<R: MovementRules>(
        rules: &R,
        board: &Board,
        start: Cell,
        actions: &[Action],
    ) -> Option<Self> {
        let mut status = Status::Playing;
        let steps = play(rules, board, rules.start(board, start), actions)
            .inspect(|state| status = state.status)
            .zip([Action::Start].iter().chain(actions))
            .map(|(state, &action)| Step { cell: board.level_cell(state.cell), action })
            .collect();
        (status == Status::Won).then_some(Self { steps, body: None })
    }

    /// The steps, of which the first is [`Action::Start`].
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The actions that lead on from the start.
    pub(crate) fn actions(&self) -> Vec<Action> {
        self.steps.iter().skip(1).map(|step| step.action).collect()
    }

    /// Its keys and its hardest jump, if the player has a body.
    pub(crate) fn body_run(&self) -> Option<&BodyRun> {
        self.body.as_ref()
    }

    /// The same, if its keys and its time are what the game's own player would need.
    pub(crate) fn timed_run(&self) -> Option<&BodyRun> {
        self.body_run().filter(|run| run.is_timed)
    }

    /// The cell after each step.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> {
        self.steps.iter().map(|step| step.cell)
    }
}
