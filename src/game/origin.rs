//! Where a game that was made from a designer's own maps came from, so that levels can go back.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::map::{AuthoringTool, Flips};

/// What stands for a tile in the files of another tool.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum TileOrigin {
    /// A cell with nothing in it.
    Empty,
    /// A character of a text level.
    Symbol(char),
    /// A number in a CSV file.
    Number(i64),
    /// The name of an LDtk IntGrid layer, and one of its values.
    IntGrid(String, i64),
    /// A tile of a Tiled tileset.
    Tiled(TilesetTile),
    /// A tile of an LDtk tileset. The two tools number the tiles of one image differently.
    Ldtk(TilesetTile),
    /// A Tiled object of this class, or an LDtk entity of this kind.
    Object(String),
}

/// A tile of a tileset, named so that it means the same in every map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TilesetTile {
    /// The tileset's name.
    pub tileset: String,
    /// The tile's number within it.
    pub id: u32,
    /// How it is turned.
    #[serde(default, skip_serializing_if = "Flips::is_none")]
    pub flips: Flips,
}

/// The files that a game was made from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Source", deny_unknown_fields)]
pub(crate) struct GameOrigin {
    /// Maps, text levels, folders of them, and a legend. In the file they are relative to it.
    pub paths: Vec<PathBuf>,
    /// The layer that holds the gameplay.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layer: Option<String>,
    /// Which way the examples are played, where they have no start or goal.
    #[serde(default)]
    pub heading: PlayDirection,
}

/// The edge that a player makes for, having started at the opposite one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it")]
pub(crate) enum PlayDirection {
    #[default]
    Right,
    Left,
    Up,
    Down,
}

impl PlayDirection {
    /// Every heading.
    pub const ALL: [Self; 4] = [Self::Right, Self::Left, Self::Up, Self::Down];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
            Self::Up => "up",
            Self::Down => "down",
        }
    }
}

impl TileOrigin {
    pub(crate) fn of_tile(tool: AuthoringTool, tile: TilesetTile) -> Self {
        if tool == AuthoringTool::Ldtk { Self::Ldtk(tile) } else { Self::Tiled(tile) }
    }

    /// Whether the two are the same tile of a tileset, however each is turned.
    pub(super) fn is_turn_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Tiled(a), Self::Tiled(b)) | (Self::Ldtk(a), Self::Ldtk(b)) => {
                a.id == b.id && a.tileset == b.tileset
            }
            _ => false,
        }
    }

    pub(crate) fn symbol(&self) -> Option<char> {
        if let Self::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub(crate) fn is_object(&self) -> bool {
        matches!(self, Self::Object(_))
    }
}

impl fmt::Display for TileOrigin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "an empty cell"),
            Self::Symbol(symbol) => write!(f, "the symbol {symbol:?}"),
            Self::Number(number) => write!(f, "the number {number}"),
            Self::IntGrid(layer, value) => write!(f, "value {value} of the IntGrid \"{layer}\""),
            Self::Tiled(tile) | Self::Ldtk(tile) => {
                write!(f, "tile {} of the tileset \"{}\"", tile.id, tile.tileset)
            }
            Self::Object(kind) => write!(f, "the object \"{kind}\""),
        }
    }
}
