//! The layers of a map.

use std::collections::BTreeMap;
use std::mem::discriminant;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{AutoRules, Colour, Image, Object, Point, Properties, Rect, TileRef};
use crate::level::{Grid, Region, Size};

/// A layer, with whatever its groups pass down to it already applied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Layer {
    /// As its file spells it. Two layers may have one name.
    pub name: String,
    /// The number that it keeps in its file when it is renamed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<i64>,
    pub is_visible: bool,
    pub opacity: f32,
    pub tint: Option<Colour>,
    /// Where its grid or its image begins. The positions of its objects include this already.
    pub offset: Point,
    /// Whether it scrolls at another speed than the player's layer.
    pub has_parallax: bool,
    /// A cell of its own grid, in pixels. In LDtk it may differ from the map's.
    pub cell_size: Size,
    pub properties: Properties,
    pub content: LayerContent,
    /// What LDtk's rules have drawn in it, lowest first.
    pub auto_tiles: Vec<AutoTile>,
    /// The rules that draw them.
    pub auto_rules: Option<AutoRules>,
    /// How many times as wide and as high its image is drawn, if it is stretched.
    #[serde(default)]
    pub image_scale: Option<[f64; 2]>,
    #[serde(default)]
    pub draw_order: DrawOrder,
    /// Where in its cell a tile of another size lies, as fractions. `None` is the bottom left corner.
    #[serde(default)]
    pub tile_anchor: Option<Point>,
    /// In Godot, the `uid` of the tilesets that it can have: the sources of its own tile set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tile_set: Option<i64>,
}

/// Which of two overlapping things in a layer is on top. Tiles are drawn row by row, and objects
/// from the top down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum DrawOrder {
    #[default]
    RightDown,
    RightUp,
    LeftDown,
    LeftUp,
    /// Objects are drawn in the order of their list.
    AsListed,
}

/// What a designer has put in a layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum LayerContent {
    /// At least one grid. Where LDtk stacks tiles in a cell, the upper ones are in further grids.
    /// Maps share them until one changes, which makes an edit of a large map quick.
    Tiles(Arc<Vec<TileGrid>>),
    /// An LDtk IntGrid, in which 0 is empty, and the values that it defines.
    Values {
        grid: Grid<i32>,
        names: Vec<ValueName>,
    },
    Objects(Vec<Object>),
    Image {
        image: Option<Image>,
        repeats_x: bool,
        repeats_y: bool,
    },
    /// Nothing: all that it shows is drawn by rules.
    Rules,
}

pub(crate) type TileGrid = Grid<Option<TileRef>>;

/// What an IntGrid calls one of its values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ValueName {
    pub value: i32,
    pub name: String,
    /// The name of the group of values that it is in, or nothing.
    pub group: String,
    pub colour: Option<Colour>,
    /// The tile that stands for it in its editor.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub icon: Option<TileRef>,
}

/// A tile that a rule has drawn. It need not lie on the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AutoTile {
    /// Its top left pixel, without the layer's offset.
    pub position: [i32; 2],
    pub tile: TileRef,
    pub opacity: f32,
    /// The uid of the rule, and the number of the cell that it matched.
    pub made_by: [i64; 2],
}

impl Layer {
    /// A visible layer with no offset and no properties.
    pub fn new(name: impl Into<String>, cell_size: Size, content: LayerContent) -> Self {
        Self {
            name: name.into(),
            id: None,
            is_visible: true,
            opacity: 1.0,
            tint: None,
            offset: Point::default(),
            has_parallax: false,
            cell_size,
            properties: Properties::default(),
            content,
            auto_tiles: Vec::new(),
            auto_rules: None,
            image_scale: None,
            draw_order: DrawOrder::default(),
            tile_anchor: None,
            tile_set: None,
        }
    }

    /// Whether the two have one name, and hold the same kind of thing.
    pub fn is_like(&self, other: &Self) -> bool {
        self.name == other.name && self.holds_the_same_as(other)
    }

    /// Whether the two hold the same kind of thing, such as tiles.
    pub fn holds_the_same_as(&self, other: &Self) -> bool {
        discriminant(&self.content) == discriminant(&other.content)
    }

    /// Its objects. Only an object layer has any.
    pub fn objects(&self) -> &[Object] {
        if let LayerContent::Objects(objects) = &self.content { objects } else { &[] }
    }

    pub fn objects_mut(&mut self) -> Option<&mut Vec<Object>> {
        if let LayerContent::Objects(objects) = &mut self.content { Some(objects) } else { None }
    }

    /// The cells of its own grid whose middles are in a part of the map, and at least one.
    pub fn cells_in(&self, area: Rect) -> Region {
        let span = |start: f64, length: f64, side: i32| {
            let index = |at: f64| (at / f64::from(side.max(1)) - 0.5).ceil() as i32;
            match (index(start), index(start + length) - index(start)) {
                (_, 0) => (((start + length / 2.0) / f64::from(side.max(1))).floor() as i32, 1),
                span => span,
            }
        };
        let (x, width) = span(area.left - self.offset.x, area.width, self.cell_size.width);
        let (y, height) = span(area.top - self.offset.y, area.height, self.cell_size.height);
        Region { x, y, width, height }
    }

    /// A region of its own grid, in pixels of the map.
    pub fn bounds_of(&self, cells: Region) -> Rect {
        let (width, height) = (f64::from(self.cell_size.width), f64::from(self.cell_size.height));
        Rect {
            left: self.offset.x + f64::from(cells.x) * width,
            top: self.offset.y + f64::from(cells.y) * height,
            width: f64::from(cells.width) * width,
            height: f64::from(cells.height) * height,
        }
    }

    /// Its grids of tiles. Only a tile layer has any.
    pub fn tile_grids(&self) -> &[TileGrid] {
        if let LayerContent::Tiles(grids) = &self.content { grids } else { &[] }
    }

    /// Whether the designer has put any tile, value or object in it.
    pub fn is_filled(&self) -> bool {
        match &self.content {
            LayerContent::Tiles(grids) => grids.iter().flat_map(Grid::values).any(Option::is_some),
            LayerContent::Values { grid, .. } => grid.values().iter().any(|&value| value != 0),
            LayerContent::Objects(objects) => !objects.is_empty(),
            LayerContent::Image { .. } | LayerContent::Rules => false,
        }
    }
}

/// The layers, by name, that are to be shown or hidden whatever their files say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LayerVisibility(BTreeMap<String, bool>);

impl LayerVisibility {
    pub fn shows(&self, layer: &Layer) -> bool {
        self.0.get(&layer.name).copied().unwrap_or(layer.is_visible)
    }

    /// Whether a layer is hidden here, and not only in its file.
    pub fn hides(&self, layer: &Layer) -> bool {
        self.0.get(&layer.name) == Some(&false)
    }

    pub fn set(&mut self, name: &str, is_shown: bool) {
        self.0.insert(name.to_owned(), is_shown);
    }
}
