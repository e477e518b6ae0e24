//! The record of a win by a player with a body: its keys, its trace and its hardest jump.

use serde::Serialize;

use super::TimedKeys;
use crate::game::TICKS_PER_SECOND;
use crate::level::Cell;

/// How a player with a body wins a level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BodyRun {
    /// They replay from the level's start, and the last tick wins.
    pub inputs: Vec<TimedKeys>,
    /// The jump of this run that must be timed best, if it has any jumps.
    pub hardest_jump: Option<JumpMargin>,
    /// Whether its ticks are the game's own. From above, they are only Waytile's pace.
    pub is_timed: bool,
    /// Where the player is after each tick.
    pub trace: Vec<TracePoint>,
}

/// The middle of a player's feet, for drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TracePoint {
    /// In hundredths of a cell, from the level's top left corner.
    pub(super) place: [i32; 2],
    pub is_airborne: bool,
}

impl TracePoint {
    /// The column and the row, with their fractions.
    pub fn place(self) -> [f32; 2] {
        self.place.map(|hundredths| hundredths as f32 / 100.0)
    }
}

/// How well a jump must be timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct JumpMargin {
    pub from: Cell,
    pub to: Cell,
    /// On how many ticks in a row a running player can take off, and still make the jump.
    pub ticks: u32,
}

impl BodyRun {
    pub fn ticks(&self) -> usize {
        self.inputs.iter().map(|held| held.ticks as usize).sum()
    }

    pub fn seconds(&self) -> f64 {
        self.ticks() as f64 / f64::from(TICKS_PER_SECOND)
    }
}

impl JumpMargin {
    pub fn millis(self) -> u32 {
        (self.ticks * 1000).div_ceil(TICKS_PER_SECOND)
    }
}
