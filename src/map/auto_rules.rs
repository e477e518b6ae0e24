//! The rules by which LDtk draws tiles from an IntGrid. `art::auto_layers` runs them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// How one layer of one level gets its auto tiles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AutoRules {
    /// Those that apply in this level. The first draws on top.
    pub rules: Arc<[AutoRule]>,
    pub seed: i64,
    /// The position among the map's layers of the IntGrid that they read.
    pub source: usize,
    /// The position of a layer whose tiles keep the rules out of their cells.
    pub blocked_by: Option<usize>,
    /// The position among the map's tilesets of the one that they draw from.
    pub tileset: u16,
}

/// A pattern of IntGrid values, and the tiles to draw wherever it matches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AutoRule {
    pub uid: i64,
    /// How many cells its pattern reaches from the middle.
    pub radius: u8,
    /// All must hold.
    pub pattern: Vec<ValueTest>,
    /// The value of cells outside the level. With none, a pattern that tests one does not match.
    pub outside: Option<i32>,
    /// Whether the pattern is also tried mirrored left to right, and top to bottom.
    pub mirrors: [bool; 2],
    pub spacing: RuleSpacing,
    /// From 0 to 1.
    pub chance: f64,
    pub noise: Option<RuleNoise>,
    /// A match draws one of these.
    pub stamps: Vec<RuleStamp>,
    /// The least and the most pixels by which a stamp is moved, along each axis.
    pub shift: [[i32; 2]; 2],
    pub opacity: f32,
    /// Whether a match keeps all later rules out of its cell.
    pub is_final: bool,
}

/// What a pattern asks of one cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ValueTest {
    /// Columns and rows from the middle of the pattern.
    pub at: [i8; 2],
    pub values: ValueSet,
    /// Whether the cell must have one of the values, or must not.
    pub is_wanted: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ValueSet {
    /// Every value but 0.
    Any,
    /// One value, or those of a group.
    Of(Vec<i32>),
}

/// The columns and the rows in which a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RuleSpacing {
    pub every: [i32; 2],
    pub from: [i32; 2],
    pub checker: CheckerOffset,
}

/// Which way every other row or column of a [`RuleSpacing`] is moved by one cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum CheckerOffset {
    None,
    Horizontal,
    Vertical,
}

/// Keeps a rule to patches of the level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RuleNoise {
    pub seed: i64,
    pub scale: f64,
    pub octaves: u8,
}

/// Tiles that are drawn together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RuleStamp {
    /// The id of each, and its pixels from the cell that matched.
    pub tiles: Vec<(u32, [i32; 2])>,
    /// Whether it hides the cell, so that later rules leave the cell alone.
    pub hides_cell: bool,
}

impl ValueSet {
    pub fn contains(&self, value: i32) -> bool {
        match self {
            Self::Any => value != 0,
            Self::Of(values) => values.contains(&value),
        }
    }
}
