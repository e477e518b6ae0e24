//! What a player does, and what comes of it. Tile games and VGDL games share these.

use crate::level::Side;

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

/// Whether play goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Neither won nor lost yet.
    Playing,
    /// The level is beaten.
    Won,
    /// The player has fallen out, been caught, been buried or starved.
    Lost,
}

/// Whether a level can be won.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// There is a solution, and it has been replayed.
    Playable,
    /// An exhaustive search, or a search under easier rules, found none.
    Unplayable,
    /// The budget ran out, or only an incomplete search failed.
    Unknown,
}

impl Verdict {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Playable => "playable",
            Self::Unplayable => "unplayable",
            Self::Unknown => "unknown",
        }
    }
}

/// What a search for a win found.
#[derive(Clone, Debug)]
pub(crate) struct SearchOutcome {
    pub verdict: Verdict,
    /// The winning actions, or else the best attempt.
    pub actions: Vec<Action>,
}

impl SearchOutcome {
    pub fn new(verdict: Verdict, actions: Vec<Action>) -> Self {
        Self { verdict, actions }
    }

    pub fn won(self) -> Option<Vec<Action>> {
        (self.verdict == Verdict::Playable).then_some(self.actions)
    }
}
