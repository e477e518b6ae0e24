//! Why no level came out.

use crate::game::Game;
use crate::level::{Cell, Region, Size};
use crate::solve::UnfollowableRoute;

/// Why a model could not be trained, or a level could not be grown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There were no examples.
    #[error("there are no example levels to learn from")]
    EmptyCorpus,
    /// The game is not of the sort that a method, or something else that was asked for, needs.
    #[error("{0}")]
    Unsuited(&'static str),
    /// A point of the route is not in the level.
    #[error("the route's point {cell} is outside the level, which is {size}")]
    OutsideLevel {
        /// The first such point.
        cell: Cell,
        /// The level's size.
        size: Size,
    },
    /// A stretch of the route cannot be followed.
    #[error(transparent)]
    Route(#[from] UnfollowableRoute),
    /// The locks, the route, the size and the counts leave no playable level that could be found.
    #[error("no level fits: {cause}")]
    Unmet {
        /// What was still wrong.
        cause: String,
        /// Where, unless it concerns the whole level.
        region: Option<Region>,
    },
    /// A saved model does not suit the game.
    #[error("the model does not suit this game: {cause}")]
    WrongGame {
        /// How they differ.
        cause: String,
    },
    /// A level was to look like an example that there is not.
    #[error("there is no example \"{name}\" to look like; there are {known}")]
    NoSuchExample {
        /// The name that was given.
        name: String,
        /// The names that there are.
        known: String,
    },
    /// A network was needed, and none has been trained.
    #[error("there is no network for this game yet; train one")]
    Untrained,
    /// The work was cancelled.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn other_game(trained_for: &str, game: &Game) -> Self {
        Self::WrongGame { cause: format!("it was trained for {trained_for}, not {}", game.name()) }
    }

    /// The part of the level to show to the designer, if one is at fault.
    pub fn region(&self) -> Option<Region> {
        match self {
            Self::Route(error) => Some(error.region()),
            Self::Unmet { region, .. } => *region,
            _ => None,
        }
    }
}
