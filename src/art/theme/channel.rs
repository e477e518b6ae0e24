//! A map as a list of *channels*: one grid for each layer whose contents follow the level's
//! structure. What a channel has in one cell is a *mark*.

use rustc_hash::FxHashMap;

use super::LayerMatching;
use crate::game::{MapPart, MapReading, Role, terrain_cells};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{Layer, LayerContent, Map, Object, ObjectShape, PropertyValue, TileRef};

/// A polygon of more cells than this is an outline of the ground, and not a thing such as a slope.
const LARGEST_FIXED_POLYGON: usize = 12;

/// One of the grids, and every mark that the examples have in it.
#[derive(Clone, Debug)]
pub(crate) struct LayerChannel {
    /// The position of its layer in the theme's map.
    pub layer: usize,
    pub holds: ChannelContent,
    /// What each [`MarkId`] after the empty one stands for.
    marks: Vec<ChannelMark>,
    ids: FxHashMap<ChannelMark, MarkId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChannelContent {
    /// One of a tile layer's grids, by position.
    Tiles(usize),
    Values,
    /// The objects of a layer that are part of the terrain, such as collision rectangles.
    Objects,
}

/// What a channel has in one cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ChannelMark {
    Tile(TileRef),
    /// A cell that a large tile covers, and how far it is from the tile's own cell.
    UnderTile(TileRef, Cell),
    Value(i32),
    /// A cell of an object that can have any size.
    Area(ObjectKind),
    /// A cell of an object that has one size, and where in the object it is.
    Piece(ObjectKind, Size, Cell),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectKind {
    name: String,
    pub role: Role,
    tile: Option<TileRef>,
}

/// The number of a mark in its channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct MarkId(pub u16);

impl MarkId {
    pub const EMPTY: Self = Self(0);
    /// Something that the theme cannot draw.
    pub const UNKNOWN: Self = Self(u16::MAX);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl LayerChannel {
    /// The most marks in one channel. The table of which may meet has the square of this in bits.
    const MAX_MARKS: usize = 8192;

    /// The channels that a layer of the theme's map could have.
    pub fn of_layer(index: usize, layer: &Layer, map: &Map) -> Vec<Self> {
        let holds = match &layer.content {
            LayerContent::Objects(_) => vec![ChannelContent::Objects],
            _ if layer.cell_size != map.cell_size || is_backdrop(layer) => Vec::new(),
            LayerContent::Tiles(grids) => (0..grids.len()).map(ChannelContent::Tiles).collect(),
            LayerContent::Values { .. } => vec![ChannelContent::Values],
            LayerContent::Image { .. } | LayerContent::Rules => Vec::new(),
        };
        let new = |holds| Self { layer: index, holds, marks: Vec::new(), ids: Default::default() };
        holds.into_iter().map(new).collect()
    }

    /// How many ids are in use, the empty one included.
    pub fn id_count(&self) -> usize {
        self.marks.len() + 1
    }

    pub fn ids(&self) -> impl Iterator<Item = MarkId> + use<> {
        (0..self.id_count() as u16).map(MarkId)
    }

    pub fn mark(&self, id: MarkId) -> Option<&ChannelMark> {
        self.marks.get(id.index().checked_sub(1)?)
    }

    pub fn tile(&self, id: MarkId) -> Option<TileRef> {
        if let Some(&ChannelMark::Tile(tile)) = self.mark(id) { Some(tile) } else { None }
    }

    pub fn id_of(&self, mark: &ChannelMark) -> MarkId {
        self.ids.get(mark).copied().unwrap_or(MarkId::UNKNOWN)
    }

    /// The id of a mark, which is given one if it is new.
    pub fn add(&mut self, mark: &ChannelMark) -> MarkId {
        if !self.ids.contains_key(mark) && self.marks.len() < Self::MAX_MARKS {
            self.marks.push(mark.clone());
            self.ids.insert(mark.clone(), MarkId(self.marks.len() as u16));
        }
        self.id_of(mark)
    }
}

/// Reads the channels of one map, in the terms of a theme.
pub(crate) struct ChannelReader<'a> {
    pub map: &'a Map,
    pub alignment: &'a LayerMatching,
    pub reading: &'a MapReading,
}

impl ChannelReader<'_> {
    /// The marks of the channel that holds this of the theme's layer, numbered by `id_of`.
    pub fn read(
        &self,
        (layer, holds): (usize, ChannelContent),
        mut id_of: impl FnMut(&ChannelMark) -> MarkId,
    ) -> Grid<MarkId> {
        let mut marks = Grid::filled(self.map.size, MarkId::EMPTY);
        let Some(layer) = self.alignment.own_layer(layer).map(|own| &self.map.layers[own]) else {
            return marks;
        };
        match (holds, &layer.content) {
            (ChannelContent::Tiles(position), LayerContent::Tiles(grids)) => {
                let tiles = grids.get(position).into_iter().flat_map(Grid::iter);
                for (cell, tile) in tiles.filter_map(|(cell, tile)| Some((cell, tile?))) {
                    self.read_tile(cell, tile, &mut marks, &mut id_of);
                }
            }
            (ChannelContent::Values, LayerContent::Values { grid, .. }) => {
                for (cell, value) in grid.iter().filter(|&(_, value)| value != 0) {
                    marks.set(cell, id_of(&ChannelMark::Value(value)));
                }
            }
            (ChannelContent::Objects, LayerContent::Objects(objects)) => {
                for object in objects {
                    for (cell, mark) in self.marks_of_object(layer, object) {
                        marks[cell] = mark.map_or(MarkId::UNKNOWN, |mark| id_of(&mark));
                    }
                }
            }
            _ => {}
        }
        marks
    }

    /// A large tile also marks the empty cells that it covers, so that it is never cut or covered.
    fn read_tile(
        &self,
        cell: Cell,
        own: TileRef,
        marks: &mut Grid<MarkId>,
        id_of: &mut impl FnMut(&ChannelMark) -> MarkId,
    ) {
        let Some(tile) = self.alignment.tile(own) else { return marks.set(cell, MarkId::UNKNOWN) };
        marks.set(cell, id_of(&ChannelMark::Tile(tile)));
        let Size { width, height } = cells_of_tile(own, self.map);
        for offset in Region::new(0, 1 - height, width, height).cells() {
            let covered = cell.offset(offset.x, offset.y);
            if marks.get(covered) == Some(MarkId::EMPTY) {
                marks[covered] = id_of(&ChannelMark::UnderTile(tile, offset));
            }
        }
    }

    /// The cells of an object that is terrain, each with its mark if the theme could have it.
    pub fn marks_of_object(
        &self,
        layer: &Layer,
        object: &Object,
    ) -> Vec<(Cell, Option<ChannelMark>)> {
        let role = self.reading.role_of(self.map, layer, MapPart::Object(object));
        let cells = terrain_cells(object, role, self.map);
        let Some(region) = Region::bounding(cells.iter().copied()) else { return Vec::new() };
        let tile = object.tile.and_then(|tile| self.alignment.tile(tile));
        let kind = ObjectKind { name: object.kind(self.map).to_owned(), role, tile };
        let is_area = self.map.tool.can_resize_objects() && is_area(object, region.size());
        let mark = |cell: Cell| match () {
            () if tile.is_none() && object.tile.is_some() => None,
            () if is_area => Some(ChannelMark::Area(kind.clone())),
            () => Some(ChannelMark::Piece(
                kind.clone(),
                region.size(),
                cell.offset(-region.x, -region.y),
            )),
        };
        cells.into_iter().map(|cell| (cell, mark(cell))).collect()
    }
}

/// Whether an object that covers this many cells could as well cover any others.
fn is_area(object: &Object, cells: Size) -> bool {
    match object.shape {
        _ if object.tile.is_some() => false,
        ObjectShape::Rectangle => match object.is_resizable {
            [true, true] => true,
            [true, false] => cells.height == 1,
            [false, true] => cells.width == 1,
            [false, false] => false,
        },
        ObjectShape::Polyline(_) => true,
        ObjectShape::Polygon(_) => cells.area() > LARGEST_FIXED_POLYGON,
        ObjectShape::Ellipse | ObjectShape::Point | ObjectShape::Text => false,
    }
}

/// How many cells a tile's picture mostly covers, rightwards and upwards from its own.
pub(crate) fn cells_of_tile(tile: TileRef, map: &Map) -> Size {
    const MOST: i32 = 16;
    let picture = map.tileset(tile).and_then(|tileset| tileset.picture_of(tile.id));
    let pixels = picture.map_or(map.cell_size, |(_, region)| region.size());
    let cells = |pixels: i32, side: i32| (pixels.saturating_add(side / 3) / side).clamp(1, MOST);
    Size::new(cells(pixels.width, map.cell_size.width), cells(pixels.height, map.cell_size.height))
}

/// Whether a layer scrolls at its own speed, and so has nothing to do with the level's structure.
/// Games older than Tiled's own setting use a property.
pub(crate) fn is_backdrop(layer: &Layer) -> bool {
    let says_so = |(name, value): &(String, PropertyValue)| {
        let factor = match value {
            PropertyValue::Number(number) => Some(*number),
            PropertyValue::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let name = name.to_lowercase();
        (name.contains("parallax") || name.contains("scroll")) && factor.is_some_and(|it| it != 1.0)
    };
    layer.has_parallax || layer.properties.0.iter().any(says_so)
}
