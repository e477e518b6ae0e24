//! What the maps could not say of a game, and what its verdicts assume until the designer does.

use serde::{Deserialize, Serialize};

use super::{Game, Movement, Role, WonBy};

/// What a question is about. Questions are asked in this order, since each answer may settle the
/// later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum QuestionTopic {
    /// Whether the game is seen from the side or from above.
    View,
    Ground,
    /// Whether the cells that have no floor are solid.
    Void,
    Start,
    Goal,
    Dangers,
    Physics,
}

impl QuestionTopic {
    /// The word for it in the command line's JSON.
    pub fn about(self) -> &'static str {
        match self {
            Self::View => "movement",
            Self::Ground | Self::Void => Role::Solid.name(),
            Self::Start => Role::Start.name(),
            Self::Goal => Role::Goal.name(),
            Self::Dangers => Role::Deadly.name(),
            Self::Physics => "player",
        }
    }
}

impl Game {
    /// What its verdicts take for granted, each as the words that follow "assumes that".
    pub(crate) fn assumptions(&self) -> Vec<&'static str> {
        let has = |role| self.roles().contains(role);
        let of_topic = |topic: &QuestionTopic| match topic {
            QuestionTopic::View if matches!(self.movement(), Movement::TopDown { .. }) => {
                "the game is seen from above"
            }
            QuestionTopic::View => "the game is seen from the side",
            QuestionTopic::Ground => "the guessed ground is what is solid",
            QuestionTopic::Void => "cells with no floor are solid",
            QuestionTopic::Start if has(Role::Start) => "the guessed start is the real one",
            QuestionTopic::Start => "the player starts at one end",
            QuestionTopic::Goal if has(Role::Goal) => "the guessed goal is the real one",
            QuestionTopic::Goal => "crossing the level wins it",
            QuestionTopic::Dangers if has(Role::Deadly) => "nothing else is deadly",
            QuestionTopic::Dangers => "nothing is deadly",
            QuestionTopic::Physics => "the player jumps as was guessed",
        };
        let of_winning = (self.won_by() == Some(WonBy::Other))
            .then_some("its fights and puzzles can be won, since only a way across is proven");
        of_winning
            .into_iter()
            .chain(self.definition().open_questions.iter().map(of_topic))
            .collect()
    }
}
