//! A game as its RON file spells it, before it is checked.

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    CellRoles, GameOrigin, MapReading, Movement, PlayerSprites, QuestionTopic, Role, Sprite,
    StructureDefinition, TileLook, TileOrigin, WonBy,
};
use crate::level::{Size, SizeError, Tile};
use crate::map::Colour;

pub(crate) const MAX_TILES: usize = 4096;
const MAX_ARCS: usize = 64;

/// The contents of a game's RON file.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Definition", deny_unknown_fields)]
pub(crate) struct GameDefinition {
    /// The version of the file format.
    pub version: u32,
    /// The short name that files and the command line use.
    pub name: String,
    /// The name to show to people.
    pub title: String,
    /// One line on what the player does.
    #[serde(default)]
    pub description: String,
    /// The size of a new level, and the size that `counts` are given for.
    pub default_size: Size,
    /// How the player moves and wins.
    pub movement: Movement,
    /// The tiles. The first open one is what an eraser leaves.
    pub tiles: Vec<TileDefinition>,
    /// Things made of several tiles.
    #[serde(default)]
    pub structures: Vec<StructureDefinition>,
    /// How many tiles of certain roles a level should have.
    #[serde(default)]
    pub counts: Vec<CountRule>,
    /// The columns (top first) or rows that links between segments are made of. With none, they
    /// are made of the example levels' own.
    #[serde(default)]
    pub linking_slices: Vec<String>,
    /// What it costs to match a tile of one role with a different tile of another, when chunks
    /// are clustered. Pairs that are not listed have their usual costs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub role_costs: Vec<(Role, Role, u8)>,
    /// Where the sprites are.
    pub art: ArtDefinition,
    /// A folder of levels to learn from when no others are given. In the file it is relative.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub starter_levels: Option<PathBuf>,
    /// The files that the game was made from, if it was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<GameOrigin>,
    /// What the parts of its maps do, if its levels are whole Tiled or LDtk maps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<MapReading>,
    /// The file of its example maps, if it has a reading. In the game's file it is relative.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub maps: Option<PathBuf>,
    /// How its maps are won. With none, a level's items and then its goal are needed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub won_by: Option<WonBy>,
    /// The pixel at which the game's code always puts the player's centre, in place of a start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<(i32, i32)>,
    /// Whether `start` is measured upwards from the bottom of a map.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub start_is_from_bottom: bool,
    /// How many pixels right and down from a map's start the game puts the player's box.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_offset: Option<(i32, i32)>,
    /// Whether a proof must get a player with a body past the enemies, as they walk.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub counts_enemies: bool,
    /// Whether a player may go above the top edge of a map.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub open_sky: bool,
    /// Whether the bottom edge of a map is a floor to a player with a body.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub solid_bottom: bool,
    /// What could not be told from its examples, and has not been answered.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open_questions: Vec<QuestionTopic>,
    /// The corners of the route that a new project starts with, as columns and rows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub first_route: Vec<(i32, i32)>,
    /// Whether some example has an enemy or a hazard near its start, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub has_ambushes: Option<bool>,
    /// The shortest and the longest side of a room, if a top-down game's levels are laid out in rooms.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub room_sides: Option<(u8, u8)>,
    /// What a chain's temperature is multiplied by in a level that has a route, which forces it into
    /// contexts that the examples seldom have.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub route_temperature: Option<f32>,
}

/// One kind of tile.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TileDefinition {
    /// How text files spell it: any one character, not only ASCII.
    pub symbol: char,
    /// More symbols that are read as it, such as those of the tiles that it has replaced.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub other_symbols: String,
    /// What to call it.
    pub name: String,
    /// What it does.
    pub role: Role,
    /// A figure that shares its cell, such as the coin in front of a ladder.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holds: Option<Role>,
    /// Whether it is a block that gives a prize when it is hit from below.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_prize: bool,
    /// In a game of maps, the kind of solid object whose cells it stands for, such as a crate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub object_kind: Option<String>,
    /// How it is drawn.
    #[serde(default)]
    pub look: TileLook,
    /// What it is in the maps that the game was made from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<TileOrigin>,
}

/// How many tiles of one role a level of the default size has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CountRule {
    /// The tiles that are counted.
    pub role: Role,
    /// What to call several of them: "gold", "enemies".
    pub label: String,
    /// The fewest and the most before it is reported as a problem.
    pub allowed: (u32, u32),
    /// The fewest and the most that generators aim for.
    pub usual: (u32, u32),
}

/// The sprite sheet, and the sprites that belong to no tile.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ArtDefinition {
    /// The PNG file, relative to the game's file.
    pub sheet: String,
    /// The side of a sprite, in pixels.
    pub tile_size: u32,
    /// The colour behind everything.
    pub background: Colour,
    /// What is drawn under every tile.
    #[serde(default)]
    pub backdrop: TileLook,
    /// The player's poses.
    pub player: PlayerSprites,
    /// A flag for where a level with no goal tile is won.
    #[serde(default)]
    pub goal: Option<Sprite>,
}

impl ArtDefinition {
    /// Art whose sheet has no file, with no backdrop, no flag and a player of one pose.
    pub fn bare(tile_size: u32, background: Colour, player: Sprite) -> Self {
        let (sheet, player) = (String::new(), PlayerSprites::standing(player));
        Self { sheet, tile_size, background, backdrop: TileLook::Blank, player, goal: None }
    }
}

impl TileDefinition {
    /// A tile with one symbol and one role, which came from no map.
    pub fn bare(symbol: char, name: String, role: Role, look: TileLook) -> Self {
        Self {
            symbol,
            other_symbols: String::new(),
            name,
            role,
            holds: None,
            is_prize: false,
            object_kind: None,
            look,
            origin: None,
        }
    }

    /// The tile of a game with a reading for one thing that a cell can do. It has no look yet.
    pub fn of(kind: CellRoles, symbol: char) -> Self {
        let (role, holds) = match kind {
            CellRoles { terrain: Role::Open, figure: Some(figure) } => (figure, None),
            CellRoles { terrain, figure } => (terrain, figure),
        };
        let mut name = match holds {
            Some(figure) => format!("{} on {}", figure.name(), role.name()),
            None => role.name().to_owned(),
        };
        name[..1].make_ascii_uppercase();
        Self { holds, ..Self::bare(symbol, name, role, TileLook::Blank) }
    }
}

impl GameDefinition {
    /// The version of the format that this release writes.
    pub const VERSION: u32 = 3;

    /// A nameless game of one cell, with none of the optional parts.
    pub fn bare(movement: Movement, tiles: Vec<TileDefinition>, art: ArtDefinition) -> Self {
        Self {
            version: Self::VERSION,
            name: String::new(),
            title: String::new(),
            description: String::new(),
            // Large enough for any player.
            default_size: Size::new(100, 100),
            movement,
            tiles,
            structures: Vec::new(),
            counts: Vec::new(),
            linking_slices: Vec::new(),
            role_costs: Vec::new(),
            art,
            starter_levels: None,
            source: None,
            reading: None,
            maps: None,
            won_by: None,
            start: None,
            start_is_from_bottom: false,
            start_offset: None,
            counts_enemies: false,
            open_sky: false,
            solid_bottom: false,
            open_questions: Vec::new(),
            first_route: Vec::new(),
            has_ambushes: None,
            room_sides: None,
            route_temperature: None,
        }
    }

    pub(super) fn check(&self) -> Result<(), GameError> {
        Size::checked(self.default_size.width.into(), self.default_size.height.into())?;
        if self.tiles.len() > MAX_TILES {
            return Err(GameError::TooManyTiles(self.tiles.len()));
        }
        for rule in &self.counts {
            if rule.allowed.0 > rule.allowed.1 || rule.usual.0 > rule.usual.1 {
                return Err(GameError::BackwardCount(rule.label.clone()));
            }
            if self.first_tile(rule.role).is_none() {
                return Err(GameError::NothingToCount(rule.label.clone()));
            }
        }
        match self.movement {
            Movement::Jumping { body: Some(body), .. } => body.check(self.default_size),
            Movement::TopDown { size: Some(size), .. } => size.check(self.default_size),
            _ => Ok(()),
        }
        .map_err(GameError::Player)?;
        let motions = self.reading.iter().flat_map(|reading| &reading.motions);
        for (rule, size) in motions.filter_map(|it| Some((it, self.movement.player_size()?))) {
            rule.check(size.cell).map_err(GameError::Motion)?;
        }
        let fault = match &self.movement {
            Movement::Jumping { arcs, .. } if arcs.len() > MAX_ARCS => {
                "there are more than 64 arcs"
            }
            Movement::Jumping { jump: Some(jump), .. } if !jump.is_possible() => {
                "a jump's height must be from 1 to 12, and its distance from its height to 24"
            }
            Movement::Digging { hole_steps: 0 | 1000.. } => "hole_steps must be from 1 to 999",
            Movement::TopDown { enemy_period: 0, .. } => "enemy_period must be at least 1",
            _ => return Ok(()),
        };
        Err(GameError::Movement(fault))
    }

    pub(super) fn tiles_by_symbol(&self) -> Result<FxHashMap<char, Tile>, GameError> {
        let mut by_symbol = FxHashMap::default();
        for (tile, index) in self.tiles.iter().zip(0..) {
            for symbol in [tile.symbol].into_iter().chain(tile.other_symbols.chars()) {
                if by_symbol.insert(symbol, Tile(index)).is_some() {
                    return Err(GameError::RepeatedSymbol(symbol));
                }
            }
        }
        Ok(by_symbol)
    }

    pub(super) fn first_tile(&self, role: Role) -> Option<Tile> {
        let found = self.tiles.iter().zip(0..).find(|(tile, _)| tile.role == role);
        found.map(|(_, index)| Tile(index))
    }
}

/// Why a definition does not make a game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub(crate) enum GameError {
    #[error("default_size: {0}")]
    Size(#[from] SizeError),
    #[error("the game has {0} tiles; the limit is {MAX_TILES}")]
    TooManyTiles(usize),
    #[error("no tile has the role Open, so there is nothing to leave empty")]
    NoOpenTile,
    #[error("two tiles have the symbol '{0}'")]
    RepeatedSymbol(char),
    #[error("{owner} uses the symbol '{symbol}', which no tile has")]
    UnknownSymbol { owner: String, symbol: char },
    #[error("the rows of the structure \"{0}\" must be equally long, and not empty")]
    RaggedStructure(String),
    #[error("the counts of {0} must give the smaller number first")]
    BackwardCount(String),
    #[error("the counts of {0} are for a role that no tile has")]
    NothingToCount(String),
    #[error("movement: {0}")]
    Movement(&'static str),
    #[error("the player: {0}")]
    Player(String),
    #[error("{0}")]
    Motion(String),
    #[error("tile_size must be from 1 to 512 pixels")]
    TileSize,
    #[error("{owner} uses sprite {sprite}, but the sheet has only {sprites}")]
    MissingSprite { owner: String, sprite: u32, sprites: u32 },
}
