//! The first guess at a game's reading and its way of moving, from its example maps.
//!
//! Names only propose. The [`labels`] of tiles and objects give the obvious roles, [`figures`] picks
//! the start and the goal, and [`grounds`] lists the ways in which the rest of what is solid might be
//! stored. Each is scored by its [`evidence`] in both views, and the best are [`play`]ed.

mod evidence;
mod examples;
mod figures;
mod grounds;
pub(crate) mod hints;
mod inventory;
mod labels;
mod ranking;
mod spikes;
mod trial;
mod usage;
mod words;

pub(crate) use self::inventory::MapInventory;
pub(crate) use self::inventory::targets::{LayerItem, RoleTarget, UNNAMED};
pub(crate) use self::ranking::guess;
use crate::game::{GoalEdge, JumpSize, MapReading, Movement, PlayDirection, RoleRule};

/// The jump of a game that gives no sign of a stronger one.
pub(crate) const USUAL_JUMP: JumpSize = JumpSize { height: 4, distance: 6 };
/// Top-down movement with no stamina, and enemies that stay where they are.
pub(crate) const TOP_DOWN: Movement =
    Movement::TopDown { stamina: None, enemy_range: 0, enemy_period: 2 };
/// The digging that is suggested.
pub(crate) const DIGGING: Movement = Movement::Digging { hole_steps: 30 };

/// One way to read a game's maps and to move through them.
#[derive(Clone, Debug)]
pub(crate) struct GameGuess {
    pub reading: MapReading,
    pub movement: Movement,
    pub heading: PlayDirection,
    /// What sets it apart, in one line.
    pub summary: String,
    /// The evidence for it, as sentences.
    pub reasons: Vec<String>,
}

/// What the designer has settled, which every guess respects.
#[derive(Clone, Debug, Default)]
pub(crate) struct SettledChoices {
    /// Rules that come after the guessed ones. No guess includes them.
    pub given: Vec<RoleRule>,
    /// Whether nothing else is to have a role.
    pub is_only_given: bool,
    /// The layer that holds the ground.
    pub layer: Option<String>,
    /// If it has no jump, one is found.
    pub movement: Option<Movement>,
}

/// How a game is seen, which changes what some things mean: a floor is stood on, or walked over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Viewpoint {
    Side,
    Above,
}

impl Viewpoint {
    /// Where the game is seen from.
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
        wraps: false,
        has_roof: false,
        goal: GoalEdge::RightEdge,
    }
}

#[cfg(test)]
mod tests;
