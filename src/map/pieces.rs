//! The order in which a map is drawn: every picture in it, lowest first, as Tiled and LDtk do it.

use rustc_hash::FxHashSet;

use super::{
    AutoTile, Colour, DrawOrder, Flips, Image, Layer, LayerContent, LayerVisibility, Map, Object,
    PicturePlacement, Point, Rect, TileGrid, TileRef,
};
use crate::level::{Cell, Grid, Region, Size};

const MIDDLE: Point = Point { x: 0.5, y: 0.5 };

/// One thing to draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MapPiece<'a> {
    pub layer: &'a Layer,
    pub subject: PieceContent<'a>,
    /// The part of an image that it shows, if it has a picture.
    pub picture: Option<(&'a Image, Region)>,
    pub flips: Flips,
    /// Where it is before it is turned.
    pub rect: Rect,
    /// Degrees clockwise, and the point of the map that it turns about.
    pub turn: (f64, Point),
    /// Its layer's opacity and its own, multiplied.
    pub opacity: f32,
}

/// What a piece is in its layer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PieceContent<'a> {
    Tile(TileRef),
    /// A value of an IntGrid that no rules draw, with the colour that its editor shows it in.
    Value(i32, Option<Colour>),
    Object(&'a Object),
    /// An image layer, or a tile that a rule has drawn.
    Scenery,
}

impl Map {
    /// Calls `draw` with each piece that may show in an area, lowest first. `size_of` gives the
    /// size of an image, if that is known.
    pub fn for_each_piece<'a>(
        &'a self,
        area: Rect,
        visibility: &LayerVisibility,
        size_of: impl Fn(&Image) -> Option<Size>,
        mut draw: impl FnMut(MapPiece<'a>),
    ) {
        for (index, layer) in self.layers.iter().enumerate().filter(|(_, it)| visibility.shows(it))
        {
            let mut pieces = LayerPieces { map: self, layer, area, draw: &mut draw };
            match &layer.content {
                LayerContent::Tiles(grids) => pieces.tiles(grids),
                LayerContent::Values { grid, .. } if !self.is_drawn_by_rules(index) => {
                    pieces.values(grid);
                }
                LayerContent::Objects(objects) => pieces.objects(objects),
                LayerContent::Image { image: Some(image), repeats_x, repeats_y } => {
                    if let Some(size) = size_of(image) {
                        pieces.image(image, size, [*repeats_x, *repeats_y]);
                    }
                }
                _ => {}
            }
            pieces.auto_tiles();
        }
    }

    /// The box around each object that is in or near an area, whether or not it is shown.
    pub fn object_boxes(&self, area: Rect) -> Vec<MapPiece<'_>> {
        let margin = f64::from(self.cell_size.width.max(self.cell_size.height));
        let (area, mut boxes) = (area.grown(margin), Vec::new());
        for (index, object) in self.objects() {
            let (layer, draw) = (&self.layers[index], |piece| boxes.push(piece));
            let mut pieces = LayerPieces { map: self, layer, area, draw };
            pieces.emit(pieces.piece(PieceContent::Object(object), object.bounds()));
        }
        boxes
    }

    /// Every image that the map's layers use, once, whether or not they are visible.
    pub fn images(&self) -> Vec<&Image> {
        let (mut images, mut tiles) = (Vec::new(), FxHashSet::default());
        let mut add_tile = |tile: TileRef| {
            // All the tiles of a sheet are in one image.
            let tileset = self.tileset(tile)?;
            let is_new = tiles.insert((tile.tileset, tileset.sheet.is_none().then_some(tile.id)));
            // A sheet that could not be measured has no place for the tile, but is still needed.
            let sheet = tileset.sheet.as_ref().map(|sheet| &sheet.image);
            sheet.or_else(|| Some(tileset.picture_of(tile.id)?.0)).filter(|_| is_new)
        };
        for layer in &self.layers {
            let placed = layer.tile_grids().iter().flat_map(Grid::values).flatten().copied();
            let shown = layer.objects().iter().filter_map(|object| object.tile);
            let drawn = layer.auto_tiles.iter().map(|auto| auto.tile);
            images.extend(placed.chain(shown).chain(drawn).filter_map(&mut add_tile));
            images.extend(layer.objects().iter().flat_map(|it| &it.picture).map(|it| &it.image));
            if let LayerContent::Image { image: Some(image), .. } = &layer.content {
                images.push(image);
            }
        }
        images.sort_unstable();
        images.dedup();
        images
    }

    /// How many pixels from its cell a tile may be seen.
    pub fn tile_overhang(&self) -> f64 {
        let pictures = self.tilesets.iter().flat_map(|set| {
            let own =
                set.tiles.values().filter_map(|info| Some(info.image.as_ref()?.region.size()));
            own.chain([set.tile_size])
        });
        let longest = pictures.map(|size| size.width.max(size.height)).max();
        f64::from(longest.unwrap_or(0))
            + self
                .tilesets
                .iter()
                .map(|set| set.offset.x.abs().max(set.offset.y.abs()))
                .fold(0.0, f64::max)
    }

    /// Where a tile is drawn in a cell of a layer.
    pub(super) fn tile_rect(&self, layer: &Layer, tile: TileRef, cell: Rect) -> Rect {
        let Some(tileset) = self.tileset(tile) else { return cell };
        let Some((_, Region { width, height, .. })) = tileset.picture_of(tile.id) else {
            return cell;
        };
        let size =
            if tile.flips.diagonal { Size::new(height, width) } else { Size::new(width, height) };
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let anchor = layer.tile_anchor.unwrap_or(Point { x: 0.0, y: 1.0 });
        let (rect, scale) = match tileset.is_drawn_at_cell_size {
            true => {
                let rect = if tileset.keeps_shape { fitted(size, cell, MIDDLE) } else { cell };
                (rect, Point { x: rect.width / width.max(1.0), y: rect.height / height.max(1.0) })
            }
            false => (anchored(width, height, cell, anchor), Point { x: 1.0, y: 1.0 }),
        };
        Rect {
            left: rect.left + tileset.offset.x * scale.x,
            top: rect.top + tileset.offset.y * scale.y,
            ..rect
        }
    }

    fn is_drawn_by_rules(&self, index: usize) -> bool {
        let rules = self.layers.iter().filter_map(|layer| layer.auto_rules.as_ref());
        let mut rules = rules.filter(|auto| !auto.rules.is_empty());
        !self.layers[index].auto_tiles.is_empty() || rules.any(|auto| auto.source == index)
    }
}

struct LayerPieces<'a, F> {
    map: &'a Map,
    layer: &'a Layer,
    area: Rect,
    draw: F,
}

impl<'a, F: FnMut(MapPiece<'a>)> LayerPieces<'a, F> {
    fn tiles(&mut self, grids: &[TileGrid]) {
        let overhang = self.map.tile_overhang();
        let Some(size) = grids.first().map(Grid::size) else { return };
        let (region, order) = (self.region_in_area(size, overhang), self.layer.draw_order);
        let in_order = |Cell { x, y }| {
            let mirrored =
                Cell::new(region.x + region.right() - 1 - x, region.y + region.bottom() - 1 - y);
            match order {
                DrawOrder::RightDown | DrawOrder::AsListed => Cell::new(x, y),
                DrawOrder::RightUp => Cell::new(x, mirrored.y),
                DrawOrder::LeftDown => Cell::new(mirrored.x, y),
                DrawOrder::LeftUp => mirrored,
            }
        };
        for cell in region.cells().map(in_order) {
            for tile in grids.iter().filter_map(|grid| grid.get(cell).flatten()) {
                let rect =
                    self.map.tile_rect(self.layer, tile, self.layer.bounds_of(Region::at(cell)));
                let PicturePlacement { rect, flips } = self.map.placement_of_tile(tile, rect);
                let picture = self.picture_of(tile);
                self.emit(MapPiece {
                    picture,
                    flips,
                    ..self.piece(PieceContent::Tile(tile), rect)
                });
            }
        }
    }

    fn values(&mut self, grid: &Grid<i32>) {
        let LayerContent::Values { names, .. } = &self.layer.content else { return };
        for cell in self.region_in_area(grid.size(), 0.0).cells().filter(|&cell| grid[cell] != 0) {
            let colour = names.iter().find(|it| it.value == grid[cell]).and_then(|it| it.colour);
            self.emit(self.piece(
                PieceContent::Value(grid[cell], colour),
                self.layer.bounds_of(Region::at(cell)),
            ));
        }
    }

    fn auto_tiles(&mut self) {
        let largest =
            self.map.tilesets.iter().map(|it| it.tile_size.width.max(it.tile_size.height)).max();
        let (near, offset) = (self.area.grown(largest.unwrap_or(0).into()), self.layer.offset);
        let is_near = |&&AutoTile { position: [x, y], .. }: &&AutoTile| {
            near.contains(Point { x: offset.x + f64::from(x), y: offset.y + f64::from(y) })
        };
        for auto in self.layer.auto_tiles.iter().filter(is_near) {
            let Some((image, region)) = self.picture_of(auto.tile) else { continue };
            let rect = Rect {
                left: self.layer.offset.x + f64::from(auto.position[0]),
                top: self.layer.offset.y + f64::from(auto.position[1]),
                width: region.width.into(),
                height: region.height.into(),
            };
            self.emit(MapPiece {
                picture: Some((image, region)),
                flips: auto.tile.flips,
                opacity: self.layer.opacity * auto.opacity,
                ..self.piece(PieceContent::Scenery, rect)
            });
        }
    }

    fn objects(&mut self, objects: &'a [Object]) {
        let is_shown =
            |object: &&Object| !object.is_hidden && object.drawn_bounds().touches(self.area);
        let mut shown: Vec<_> = objects.iter().filter(is_shown).collect();
        if self.layer.draw_order != DrawOrder::AsListed {
            let foot = |object: &Object| object.rect.top + object.pivot.y;
            shown.sort_by(|a, b| foot(a).total_cmp(&foot(b)));
        }
        for object in shown {
            let pivot = object.pivot;
            let pivot_point = Point { x: object.rect.left + pivot.x, y: object.rect.top + pivot.y };
            let mut piece = self.piece(PieceContent::Object(object), object.rect);
            piece.turn = (object.rotation, pivot_point);
            if let Some(tile) = object.tile {
                (piece.picture, piece.flips) = (self.picture_of(tile), tile.flips);
                if let Some((_, part)) = piece.picture
                    && self.map.tileset(tile).is_some_and(|it| it.keeps_shape)
                {
                    piece.rect = fitted(part.size(), object.rect, MIDDLE);
                }
            } else if let Some(part) = &object.picture {
                piece.picture = Some((&part.image, part.region));
                let Rect { width, height, .. } = object.rect;
                let anchor = Point { x: pivot.x / width.max(1.0), y: pivot.y / height.max(1.0) };
                piece.rect = fitted(part.region.size(), object.rect, anchor);
                if let Some(placement) = object.placement {
                    (piece.rect, piece.flips) = (placement.in_map(object), placement.flips);
                }
            }
            self.emit(piece);
        }
    }

    fn image(&mut self, image: &'a Image, size: Size, repeats: [bool; 2]) {
        let (area, offset) = (self.area, self.layer.offset);
        let [across, down] = self.layer.image_scale.unwrap_or([1.0; 2]);
        let width = (f64::from(size.width) * across).max(1.0);
        let height = (f64::from(size.height) * down).max(1.0);
        let copies = |repeats: bool, start: f64, end: f64, side: f64| match repeats {
            true => (start / side).floor() as i32..(end / side).ceil() as i32,
            false => 0..1,
        };
        for row in copies(repeats[1], area.top - offset.y, area.bottom() - offset.y, height) {
            for column in copies(repeats[0], area.left - offset.x, area.right() - offset.x, width) {
                let (left, top) =
                    (offset.x + f64::from(column) * width, offset.y + f64::from(row) * height);
                let piece = self.piece(PieceContent::Scenery, Rect { left, top, width, height });
                self.emit(MapPiece { picture: Some((image, size.region())), ..piece });
            }
        }
    }

    fn piece(&self, subject: PieceContent<'a>, rect: Rect) -> MapPiece<'a> {
        let (layer, flips, turn) = (self.layer, Flips::default(), Default::default());
        MapPiece { layer, subject, picture: None, flips, rect, turn, opacity: layer.opacity }
    }

    fn emit(&mut self, piece: MapPiece<'a>) {
        if piece.turn.0 != 0.0 || piece.rect.touches(self.area) {
            (self.draw)(piece);
        }
    }

    fn picture_of(&self, tile: TileRef) -> Option<(&'a Image, Region)> {
        self.map.tileset(tile)?.picture_of(tile.id)
    }

    /// The cells of the layer's grid that are within `overhang` pixels of the area.
    fn region_in_area(&self, size: Size, overhang: f64) -> Region {
        let Layer { cell_size, offset, .. } = self.layer;
        let index =
            |at: f64, side: i32| (at / f64::from(side.max(1))).floor().clamp(-1e6, 1e6) as i32;
        let cell = |x: f64, y: f64| {
            Cell::new(index(x - offset.x, cell_size.width), index(y - offset.y, cell_size.height))
        };
        let first = cell(self.area.left - overhang, self.area.top - overhang);
        let last = cell(self.area.right() + overhang, self.area.bottom() + overhang);
        Region::spanning(first, last).intersection(size.region())
    }
}

/// The largest rectangle of a picture's shape that fits in a place.
fn fitted(picture: Size, place: Rect, anchor: Point) -> Rect {
    let (width, height) = (f64::from(picture.width.max(1)), f64::from(picture.height.max(1)));
    let scale = (place.width / width).min(place.height / height);
    anchored(width * scale, height * scale, place, anchor)
}

/// A rectangle that shares a point with a place. The point is given as fractions of their sizes.
fn anchored(width: f64, height: f64, place: Rect, anchor: Point) -> Rect {
    let left = place.left + anchor.x * (place.width - width);
    Rect { left, top: place.top + anchor.y * (place.height - height), width, height }
}
