//! What the maps could not say, as questions with their likeliest answers.

use crate::game::{Body, QuestionTopic, Role, RoleRule, WonBy};
use crate::level::{Region, Size};

use super::Viewpoint;

/// One thing to ask the designer.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub topic: QuestionTopic,
    pub text: String,
    /// The likeliest first.
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub label: String,
    pub effects: Vec<AnswerEffect>,
    pub picture: Option<AnswerPicture>,
    /// Whether it is what is assumed for now.
    pub is_assumed: bool,
}

/// Something that an answer settles. A flag of `new-game` does the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AnswerEffect {
    View(Viewpoint),
    /// The ground is the one that has this key.
    Ground(String),
    VoidIsSolid(bool),
    Role(RoleRule),
    /// A role for a symbol of text levels.
    SymbolRole(char, Role),
    /// Nothing that was offered has this role.
    NoneHas(Role),
    WonBy(WonBy),
    /// The game's code puts the player at a pixel, which the designer is yet to give.
    FixedStart,
    /// The designer is to give the player's numbers.
    OwnPhysics,
    Body(Body),
}

/// A part of an example that shows what an answer means.
#[derive(Clone, Debug)]
pub(crate) struct AnswerPicture {
    /// The position of the example among the maps.
    pub map: usize,
    pub shown: Region,
    pub marked: Vec<Region>,
}

impl Answer {
    /// An answer with no picture.
    pub fn plain(label: &str, effects: Vec<AnswerEffect>) -> Self {
        Self { label: label.to_owned(), effects, picture: None, is_assumed: false }
    }
}

impl AnswerPicture {
    /// Shows so many cells around a region, moved so as to lie inside a map of some size.
    pub(super) fn window(around: Region, cells: Size, map: Size) -> Region {
        let (width, height) = (cells.width.min(map.width), cells.height.min(map.height));
        let middle = around.centre();
        let x = (middle.x - width / 2).clamp(0, map.width - width);
        Region::new(x, (middle.y - height / 2).clamp(0, map.height - height), width, height)
    }
}
