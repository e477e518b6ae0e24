//! What the player does in one step, and lists of such steps.

use super::{Board, Rules, Status, play};
use crate::level::{Cell, Grid, PathMark, Route, Side, Size, Waypoint};

/// What the player does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Appears. This is the first step of every solution, and no other.
    Start,
    /// Stays in place.
    Wait,
    /// Moves one cell sideways.
    Walk(Side),
    /// Climbs or walks one cell up.
    Up,
    /// Climbs or walks one cell down. In a digging game, also falls.
    Down,
    /// Takes the first step of a jump, which is up.
    Jump(Side),
    /// Follows a jump one cell up.
    Rise,
    /// Follows a jump one cell forward.
    Glide,
    /// Follows a jump one cell down.
    Dip,
    /// Falls one cell.
    Fall,
    /// Falls one cell, then moves one sideways.
    Drift(Side),
    /// Opens the brick diagonally below.
    Dig(Side),
    /// Uses what a VGDL avatar has: a sword, a gun, a bomb.
    Use,
}

/// How GVGAI's recorded runs spell the actions of a VGDL game.
const LETTERS: [(char, Action); 6] = [
    ('U', Action::Up),
    ('D', Action::Down),
    ('L', Action::Walk(Side::Left)),
    ('R', Action::Walk(Side::Right)),
    ('S', Action::Use),
    ('N', Action::Wait),
];

impl Action {
    /// The action of a VGDL game that a letter stands for: one of U, D, L, R, S and N.
    pub fn with_letter(letter: char) -> Option<Self> {
        LETTERS.iter().find(|(own, _)| *own == letter).map(|&(_, action)| action)
    }

    /// Its letter, if it is an action of a VGDL game.
    pub fn letter(self) -> Option<char> {
        LETTERS.iter().find(|(_, own)| *own == self).map(|&(letter, _)| letter)
    }

    /// The name that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Wait => "wait",
            Self::Walk(Side::Left) => "left",
            Self::Walk(Side::Right) => "right",
            Self::Up => "up",
            Self::Down => "down",
            Self::Jump(Side::Left) => "jump_left",
            Self::Jump(Side::Right) => "jump_right",
            Self::Rise => "jump_up",
            Self::Glide => "jump_forward",
            Self::Dip => "jump_down",
            Self::Fall => "fall",
            Self::Drift(Side::Left) => "fall_left",
            Self::Drift(Side::Right) => "fall_right",
            Self::Dig(Side::Left) => "dig_left",
            Self::Dig(Side::Right) => "dig_right",
            Self::Use => "use",
        }
    }

    /// Whether this is part of a jump, or of a fall in a jumping game.
    pub(crate) fn is_airborne(self) -> bool {
        matches!(
            self,
            Self::Jump(_) | Self::Rise | Self::Glide | Self::Dip | Self::Fall | Self::Drift(_)
        )
    }

    /// The side that the player turns to face, if any.
    pub(crate) fn side(self) -> Option<Side> {
        match self {
            Self::Walk(side) | Self::Jump(side) | Self::Drift(side) | Self::Dig(side) => Some(side),
            _ => None,
        }
    }
}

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
pub struct Solution(pub(super) Vec<Step>);

impl Solution {
    /// Replays actions on a board, and keeps them if they win. Any after the win are dropped.
    pub(crate) fn replay<R: Rules>(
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
        (status == Status::Won).then_some(Self(steps))
    }

    /// The steps, of which the first is [`Action::Start`].
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    /// The cell after each step.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> {
        self.0.iter().map(|step| step.cell)
    }
}
