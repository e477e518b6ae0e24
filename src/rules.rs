//! How the player moves: one step function for each way of moving.
//!
//! A step function never reads tiles. It asks a `Terrain` questions such as "is this cell a floor?"
//! A real level answers with what is there, and the planner answers with what could be put there.
//! So solving, fitting, repairing, playtesting and replaying all use the same rules. Nothing here
//! searches.

mod board;
mod body;
mod body_keys;
mod body_run;
mod collected;
mod digging;
mod doors;
mod ends;
mod jumping;
mod needs;
mod playtest;
mod scene;
mod simulation;
mod solution;
mod terrain;
mod top_down;

use std::hash::Hash;
use std::sync::Arc;

pub(crate) use board::{Board, EmptiedBoard, WinPlace};
pub(crate) use body::{
    Alignments, BodyLevel, BodyPlaytest, BodyRules, BodyState, CollisionBox, JumpPath, Length,
    MovingBox, PIXEL, Stance,
};
pub(crate) use body_keys::{BodyKeys, TimedKeys};
pub(crate) use body_run::{BodyRun, JumpMargin};
pub(crate) use collected::CollectedPickups;
pub(crate) use digging::DiggingRules;
pub(crate) use doors::{DoorProgress, Doors};
pub(crate) use ends::implied_ends;
pub(crate) use jumping::{CellAndJump, JumpingRules};
pub(crate) use needs::{needs_along, needs_of};
pub(crate) use playtest::Playtest;
pub(crate) use scene::{BodyScene, HeldKeys, MovingSprite, MovingThing, PlayScene, PlayerPose};
pub use solution::{Solution, Step};
use terrain::ShutDoors;
pub(crate) use terrain::{CellNeed, Terrain, has_room};
pub(crate) use top_down::TopDownRules;

pub use self::simulation::Simulation;
use crate::game::Movement;
use crate::level::{Cell, Region, Size};
pub use crate::play::{Action, Status};
use crate::vgdl::Rulebook;

/// One way of moving.
pub(crate) trait MovementRules {
    /// Whatever else, besides the common parts of a [`PlayState`], decides what can happen next.
    type Extra: Clone + Eq + Hash + Send + Sync;

    /// Every action that may be legal in some state, in the order in which to prefer them.
    fn actions(&self) -> &'static [Action];

    /// The extra state at the start of a level.
    fn initial(&self, terrain: &impl Terrain) -> Self::Extra;

    /// The cells that the player fills, upwards and rightwards from its own.
    fn player_cells(&self) -> Size {
        Size::new(1, 1)
    }

    /// The state after an action, or `None` if the action is illegal.
    #[inline(always)]
    fn step(
        &self,
        terrain: &impl Terrain,
        state: &StateOf<Self>,
        action: Action,
    ) -> Option<StateOf<Self>> {
        match terrain.doors() {
            None => self.step_without_doors(terrain, state, action),
            Some(doors) => self.step_among_doors(terrain, doors, state, action),
        }
    }

    /// The step itself, to which a door is whatever the terrain says. It loses track of keys.
    fn step_without_doors(
        &self,
        terrain: &impl Terrain,
        state: &StateOf<Self>,
        action: Action,
    ) -> Option<StateOf<Self>>;

    // Kept out of line, so that it does not slow the levels that have no doors.
    #[inline(never)]
    fn step_among_doors(
        &self,
        terrain: &impl Terrain,
        doors: &Doors,
        state: &StateOf<Self>,
        action: Action,
    ) -> Option<StateOf<Self>> {
        let terrain = ShutDoors { terrain, doors, progress: state.doors };
        let next = self.step_without_doors(&terrain, state, action)?;
        let filled = Region::standing_at(next.cell, self.player_cells());
        Some(PlayState { doors: doors.after_entering(filled, state.doors), ..next })
    }

    /// Whether nothing is under way, such as a jump or an open hole.
    fn is_settled(&self, state: &StateOf<Self>) -> bool;

    /// The state after waiting until all is settled, and how many steps that takes, if there is
    /// anything that can be waited for.
    fn wait_until_settled(
        &self,
        _: &impl Terrain,
        _: &StateOf<Self>,
    ) -> Option<(StateOf<Self>, u16)> {
        None
    }

    /// Whether a player in this cell could stay there.
    fn can_rest(&self, terrain: &impl Terrain, cell: Cell) -> bool;

    /// The state of a player who starts in this cell.
    fn start(&self, terrain: &impl Terrain, cell: Cell) -> StateOf<Self> {
        PlayState::arrive(terrain, cell, &CollectedPickups::default(), self.initial(terrain))
    }
}

/// A moment of play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PlayState<Extra> {
    pub cell: Cell,
    pub collected: CollectedPickups,
    pub doors: DoorProgress,
    pub status: Status,
    pub extra: Extra,
}

pub(crate) type StateOf<R> = PlayState<<R as MovementRules>::Extra>;

impl<Extra> PlayState<Extra> {
    /// The state on entering a cell: whatever lies there is picked up, which may win the level.
    #[inline(always)]
    fn arrive(
        terrain: &impl Terrain,
        cell: Cell,
        collected: &CollectedPickups,
        extra: Extra,
    ) -> Self {
        let mut collected = collected.clone();
        if let Some(pickup) = terrain.pickup(cell) {
            collected.insert(pickup);
        }
        let won = terrain.is_finish(cell) && terrain.has_every_item(&collected);
        let status = if won { Status::Won } else { Status::Playing };
        Self { cell, collected, doors: DoorProgress::default(), status, extra }
    }

    #[inline]
    fn lost_if(mut self, lost: bool) -> Self {
        if lost {
            self.status = Status::Lost;
        }
        self
    }
}

/// The states that a list of actions leads through, from `start` on.
///
/// It stops short at an illegal action, and where the level is won or lost.
pub(crate) fn play<R: MovementRules>(
    rules: &R,
    terrain: &impl Terrain,
    start: StateOf<R>,
    actions: &[Action],
) -> impl Iterator<Item = StateOf<R>> {
    let mut actions = actions.iter();
    std::iter::successors(Some(start), move |state| match state.status {
        Status::Playing => rules.step(terrain, state, *actions.next()?),
        Status::Won | Status::Lost => None,
    })
}

/// The rules of a game, whichever way its player moves.
pub(crate) enum GameRules<'a> {
    Jumping(JumpingRules),
    Digging(DiggingRules),
    TopDown(TopDownRules),
    /// A VGDL game has no step function, because it is simulated whole.
    Vgdl(&'a Arc<Rulebook>),
}

impl<'a> GameRules<'a> {
    pub fn of(movement: &'a Movement) -> Self {
        match *movement {
            Movement::Jumping { body: Some(body), has_roof, .. } => {
                Self::Jumping(JumpingRules::of_body(body, has_roof))
            }
            Movement::Jumping { ref arcs, wraps, has_roof, .. } => {
                Self::Jumping(JumpingRules::new(arcs, wraps, has_roof))
            }
            Movement::Digging { hole_steps } => Self::Digging(DiggingRules { hole_steps }),
            Movement::TopDown { stamina, enemy_range, enemy_period, .. } => {
                let size = movement.player_cells();
                Self::TopDown(TopDownRules { stamina, enemy_range, enemy_period, size })
            }
            Movement::Vgdl(ref rulebook) => Self::Vgdl(rulebook),
        }
    }
}

/// Evaluates an expression with `$rules` bound to a game's [`MovementRules`]. It is a
/// macro because each has its own type, and a search is compiled once for each.
///
/// For a VGDL game it evaluates a second expression, with `$rulebook` bound to the rulebook.
macro_rules! with_rules {
    ($movement:expr, |$rules:ident| $body:expr, |$rulebook:pat_param| $vgdl:expr) => {
        match $crate::rules::GameRules::of($movement) {
            $crate::rules::GameRules::Jumping($rules) => $body,
            $crate::rules::GameRules::Digging($rules) => $body,
            $crate::rules::GameRules::TopDown($rules) => $body,
            $crate::rules::GameRules::Vgdl($rulebook) => $vgdl,
        }
    };
}
pub(crate) use with_rules;

#[cfg(test)]
mod tests;
