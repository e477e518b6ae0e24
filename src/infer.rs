//! Guessing what the tiles of example levels do, and how the player moves. It knows nothing of
//! files, or of how levels are generated.
//!
//! For whole maps, [`guess`] works in five steps. The [`labels`] that the designer gave to tiles
//! and objects suggest the obvious roles. [`figures`] picks the start, the goal and the items by
//! name. [`grounds`] lists the ways in which the maps might store what is solid, and each is scored
//! by its [`evidence`], from the side and from above. Under the best, a [`survey`] of where the
//! other parts lie finds the [`ends`], the [`dangers`] and the [`rewards`] that have no names. Last,
//! they are played in a [`trial`], and get their [`moving`] things and their [`slopes`].
//!
//! All scores are made of [`weights`]. What they leave open becomes one of the [`questions`].
//!
//! For text levels and single layers, [`hints`] suggests each tile's role from its name alone.

mod body;
mod dangers;
mod doubts;
mod ends;
mod evidence;
mod examples;
mod figures;
mod finishing;
mod grounds;
pub(crate) mod hints;
mod inventory;
mod labels;
mod looks;
mod moving;
mod questions;
mod ranking;
mod rewards;
mod slopes;
mod stated_collision;
mod stated_ends;
mod survey;
mod trial;
mod usage;
mod weights;
mod words;

pub(crate) use self::body::{fit_jump, guess_body, guess_size, usual_body};
pub(crate) use self::inventory::MapInventory;
pub(crate) use self::inventory::targets::{RoleTarget, TileValueOrObject, UNNAMED};
pub(crate) use self::questions::{Answer, AnswerEffect, AnswerPicture, Question};
pub(crate) use self::ranking::guess;
pub(crate) use self::weights::Weights;
use crate::game::{GoalEdge, JumpSize, MapReading, Movement, PlayDirection, Role, RoleRule};

/// The jump of a game that gives no sign of a stronger one.
pub(crate) const USUAL_JUMP: JumpSize = JumpSize { height: 4, distance: 6 };
/// Top-down movement with no stamina, and enemies that stay where they are.
pub(crate) const TOP_DOWN: Movement =
    Movement::TopDown { stamina: None, enemy_range: 0, enemy_period: 2, size: None };
/// The digging that is suggested.
pub(crate) const DIGGING: Movement = Movement::Digging { hole_steps: 30 };

/// One way to read a game's maps and to move through them.
#[derive(Clone, Debug)]
pub(crate) struct GameGuess {
    pub reading: MapReading,
    pub movement: Movement,
    pub heading: PlayDirection,
    /// The key of its ground, by which an answer picks that.
    pub ground: String,
    /// What sets it apart, in one line.
    pub summary: String,
    /// The evidence for it, as sentences.
    pub reasons: Vec<String>,
    /// What it could not tell.
    pub questions: Vec<Question>,
}

/// What the designer has already decided, which every guess must respect.
#[derive(Clone, Debug, Default)]
pub(crate) struct SettledChoices {
    /// The designer's own rules, which override the guessed ones. No guess includes them.
    pub given: Vec<RoleRule>,
    /// Whether nothing else is to have a role.
    pub is_only_given: bool,
    /// The layer that holds the ground.
    pub layer: Option<String>,
    /// The key of the ground.
    pub ground: Option<String>,
    /// The roles that none of the parts in doubt has.
    pub none_has: Vec<Role>,
    /// How the player moves. If this is jumping with no size of jump, the size is guessed.
    pub movement: Option<Movement>,
}

/// How a game is seen, which changes what some things mean: a floor is stood on, or walked over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Viewpoint {
    Side,
    Above,
}

impl Viewpoint {
    /// The words that follow "seen from".
    fn place(self) -> &'static str {
        if self == Self::Side { "the side" } else { "above" }
    }

    pub fn of(movement: &Movement) -> Self {
        if matches!(movement, Movement::TopDown { .. }) { Self::Above } else { Self::Side }
    }
}

impl GameGuess {
    pub fn view(&self) -> Viewpoint {
        Viewpoint::of(&self.movement)
    }
}

/// Jumping from left to right.
pub(crate) const fn jumping(jump: Option<JumpSize>) -> Movement {
    Movement::Jumping {
        arcs: Vec::new(),
        jump,
        body: None,
        wraps: false,
        has_roof: false,
        goal: GoalEdge::RightEdge,
    }
}

#[cfg(test)]
mod tests;
