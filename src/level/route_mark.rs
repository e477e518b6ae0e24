//! What a designer can ask for at a place on a route.

use std::fmt;
use std::str::FromStr;

use super::{Cell, PieceName};

/// Something that is wanted at one cell of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RouteMark {
    pub cell: Cell,
    pub kind: MarkKind,
}

impl RouteMark {
    /// What it asks for may be so many cells from it, each way.
    pub const REACH: i32 = 3;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MarkKind {
    /// A floor with no danger near it.
    Rest,
    Jump,
    /// A hazard or an enemy.
    Danger,
    Reward,
    Key,
    Door,
    /// One of the game's pieces, just as it is.
    Piece(PieceName),
}

impl MarkKind {
    /// Every kind but a piece.
    pub const ALL: [Self; 6] =
        [Self::Rest, Self::Jump, Self::Danger, Self::Reward, Self::Key, Self::Door];
}

impl fmt::Display for MarkKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Rest => "rest",
            Self::Jump => "jump",
            Self::Danger => "danger",
            Self::Reward => "reward",
            Self::Key => "key",
            Self::Door => "door",
            Self::Piece(name) => return write!(f, "piece:{name}"),
        })
    }
}

impl FromStr for MarkKind {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        match name.split_once(':') {
            Some((word, name)) if word.eq_ignore_ascii_case("piece") => {
                PieceName::new(name).map(Self::Piece)
            }
            _ => Self::ALL.into_iter().find(|it| it.to_string().eq_ignore_ascii_case(name)),
        }
        .ok_or(())
    }
}
