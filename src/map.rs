//! A whole map as Tiled, LDtk or Godot has it: layers, tilesets, objects and properties.
//!
//! This module knows no file syntax and no game. `formats` reads and writes maps, a game's
//! `Reading` says what their parts do, and `art` makes new ones.

mod auto_rules;
mod difference;
mod editing;
mod joining;
mod kept;
mod layer;
mod limits;
mod mirroring;
mod object;
mod outline;
mod picture;
mod pieces;
mod placement;
mod property;
mod references;
mod render;
mod tileset;
mod world;

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::auto_rules::{
    AutoRule, AutoRules, CheckerOffset, RuleNoise, RuleSpacing, RuleStamp, ValueSet, ValueTest,
};
pub(crate) use self::kept::KeptParts;
pub(crate) use self::layer::{
    AutoTile, DrawOrder, Layer, LayerContent, LayerVisibility, TileGrid, ValueName,
};
pub(crate) use self::mirroring::FlipDirection;
pub(crate) use self::object::{Object, ObjectId, ObjectShape, Point, Rect, SideLimits};
pub(crate) use self::outline::Outline;
pub(crate) use self::picture::{Colour, Picture};
pub(crate) use self::pieces::{MapPiece, PieceContent};
pub(crate) use self::placement::PicturePlacement;
pub(crate) use self::property::{Properties, PropertyValue};
pub(crate) use self::render::{Pictures, RenderStyle, Renderer, Viewport};
pub(crate) use self::tileset::{
    Flips, Image, ImagePart, ImageSource, TerrainTile, TileInfo, TileRef, TileSheet, Tileset,
};
pub(crate) use self::world::{NeighbourCell, WorldPlace};
use crate::level::{Cell, Region, Size};

/// One level of a level editor. Positions are in pixels from its top left corner.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Map {
    /// The name of the level that it was read from or, if it is generated, was made like.
    pub name: String,
    /// The file of that level. Whatever a map does not model is copied from there on export.
    /// It is empty if the map was made from nothing.
    pub file: PathBuf,
    #[serde(default, skip_serializing_if = "PlaceInFile::is_unknown")]
    pub place_in_file: PlaceInFile,
    pub tool: AuthoringTool,
    /// Whether it is a new level, and not an edit of the one in `file`.
    pub is_generated: bool,
    /// The grid on which it is played.
    pub size: Size,
    /// A cell of that grid, in pixels.
    pub cell_size: Size,
    pub background: Option<Colour>,
    pub properties: Properties,
    /// What [`TileRef::tileset`] counts in.
    pub tilesets: Vec<Arc<Tileset>>,
    /// Bottom first, with groups flattened.
    pub layers: Vec<Layer>,
    /// For each kind of object that could not be copied into it, and each reference that had to be
    /// cleared, a sentence that says why.
    #[serde(default)]
    pub left_out: Vec<String>,
    /// If it is a room of a world, the cells just outside it that its neighbours have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub beyond_edges: Vec<(Cell, NeighbourCell)>,
    /// What the designer has placed or locked in it.
    #[serde(default, skip_serializing_if = "KeptParts::is_default")]
    pub kept: KeptParts,
}

// Readers refuse numbers that are not finite, so every map equals itself.
impl Eq for Map {}

/// How to find a map in its file again, after that has changed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PlaceInFile {
    /// In a file of several levels, the id that the level keeps when it is renamed.
    pub level_id: Option<String>,
    /// In a file with no fixed bounds, the cell that is the map's top left one. In a Godot scene it is
    /// the one below the bottom left, since a level that is resized keeps that corner.
    pub origin: Option<Cell>,
}

impl PlaceInFile {
    fn is_unknown(&self) -> bool {
        *self == Self::default()
    }
}

/// The level editor that a map belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum AuthoringTool {
    Tiled,
    Ldtk,
    Godot,
}

impl AuthoringTool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tiled => "Tiled",
            Self::Ldtk => "LDtk",
            Self::Godot => "Godot",
        }
    }

    /// Whether its files are projects: several levels, which share definitions of their layers,
    /// their values and their kinds of object.
    pub fn has_projects(self) -> bool {
        self == Self::Ldtk
    }

    /// Whether two maps may cut other tiles from the same image, each in a tile set of its own.
    pub fn cuts_tiles_for_each_map(self) -> bool {
        self == Self::Godot
    }

    /// Whether an object's size is its own to change. A Godot node's shape may be in another file.
    pub fn can_resize_objects(self) -> bool {
        self != Self::Godot
    }

    /// Whether its maps state their size. A Godot scene is only as large as its tiles happen to reach.
    pub fn has_stated_sizes(self) -> bool {
        self != Self::Godot
    }
}

impl Map {
    /// A map of no file, with no layer.
    pub fn empty(tool: AuthoringTool, size: Size, cell_size: Size) -> Self {
        Self {
            name: String::new(),
            file: PathBuf::new(),
            place_in_file: PlaceInFile::default(),
            tool,
            is_generated: false,
            size,
            cell_size,
            background: None,
            properties: Properties::default(),
            tilesets: Vec::new(),
            layers: Vec::new(),
            left_out: Vec::new(),
            beyond_edges: Vec::new(),
            kept: KeptParts::default(),
        }
    }

    pub fn has_file(&self) -> bool {
        !self.file.as_os_str().is_empty()
    }

    /// The whole map, in pixels.
    pub fn bounds(&self) -> Rect {
        let width = f64::from(self.size.width) * f64::from(self.cell_size.width);
        let height = f64::from(self.size.height) * f64::from(self.cell_size.height);
        Rect { left: 0.0, top: 0.0, width, height }
    }

    /// The cell that holds a point, which may be outside the map.
    pub fn cell_at(&self, point: Point) -> Cell {
        let far = f64::from(2 * Size::MAX_SIDE);
        let index = |at: f64, side: i32| (at / f64::from(side)).floor().clamp(-far, far) as i32;
        Cell::new(index(point.x, self.cell_size.width), index(point.y, self.cell_size.height))
    }

    /// A cell, in pixels.
    pub fn cell_bounds(&self, cell: Cell) -> Rect {
        let (width, height) = (f64::from(self.cell_size.width), f64::from(self.cell_size.height));
        Rect { left: f64::from(cell.x) * width, top: f64::from(cell.y) * height, width, height }
    }

    pub fn tileset(&self, tile: TileRef) -> Option<&Tileset> {
        self.tilesets.get(usize::from(tile.tileset)).map(|tileset| &**tileset)
    }

    /// What its tileset says of a tile, if it says anything.
    pub fn tile_info(&self, tile: TileRef) -> Option<&TileInfo> {
        self.tileset(tile)?.tiles.get(&tile.id)
    }

    /// The object that has an id, with the position of its layer.
    pub fn object(&self, id: ObjectId) -> Option<(usize, &Object)> {
        self.objects().find(|(_, object)| object.id == id)
    }

    /// A region of cells, in pixels.
    pub fn region_bounds(&self, region: Region) -> Rect {
        let corner = self.cell_bounds(region.origin());
        Rect {
            width: corner.width * f64::from(region.width),
            height: corner.height * f64::from(region.height),
            ..corner
        }
    }

    /// How far something moves, in pixels, to get from one cell to another.
    pub fn distance(&self, from: Cell, to: Cell) -> Point {
        let moved = self.cell_bounds(to.offset(-from.x, -from.y));
        Point { x: moved.left, y: moved.top }
    }

    /// Every object, with the position of its layer in [`Map::layers`].
    pub fn objects(&self) -> impl Iterator<Item = (usize, &Object)> {
        let layers = self.layers.iter().enumerate();
        layers.flat_map(|(index, layer)| layer.objects().iter().map(move |object| (index, object)))
    }
}
