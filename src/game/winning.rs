//! What a player must do to win a level.

use serde::{Deserialize, Serialize};

/// How the levels of a game of maps are won.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum WonBy {
    /// By reaching the goal. Items may be left.
    Goal,
    /// By collecting every item.
    Collect,
    CollectThenGoal,
    RightEdge,
    /// A level is a room, and each of its exits must lead to each other one.
    Exits,
    /// By fights, puzzles or anything else that is not modelled. All that is proven is a way from
    /// the start to the goal or the far end, with the enemies gone.
    Other,
}

impl WonBy {
    pub const ALL: [Self; 6] = [
        Self::Goal,
        Self::Collect,
        Self::CollectThenGoal,
        Self::RightEdge,
        Self::Exits,
        Self::Other,
    ];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Goal => "goal",
            Self::Collect => "collect",
            Self::CollectThenGoal => "collect-then-goal",
            Self::RightEdge => "right-edge",
            Self::Exits => "exits",
            Self::Other => "other",
        }
    }

    /// Whether every item must be collected.
    pub fn needs_items(self) -> bool {
        matches!(self, Self::Collect | Self::CollectThenGoal)
    }
}
