//! Cutting a piece out of a map, and pasting it into another.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{
    AutoTile, KeptParts, Layer, LayerContent, Map, Object, ObjectShape, Point, Rect, TileRef,
};
use crate::level::{Cell, Grid, Region};

impl Map {
    /// A region as a map of its own, with the objects that stand in it.
    pub fn cropped(&self, region: Region) -> Self {
        let (area, by) =
            (self.region_bounds(region), self.distance(region.origin(), Cell::default()));
        let standing =
            self.objects().filter(|(_, it)| region.contains(self.cell_at(it.feet(self))));
        let wanted = BTreeSet::from_iter(standing.flat_map(|(_, it)| self.with_paths(it.id)));
        let mut piece = Self {
            size: region.size(),
            beyond_edges: Vec::new(),
            kept: KeptParts::default(),
            ..self.clone()
        };
        for layer in &mut piece.layers {
            let cells = cells_of(layer, area);
            match &mut layer.content {
                LayerContent::Tiles(grids) => {
                    *grids = Arc::new(grids.iter().map(|it| it.crop(cells, None)).collect());
                }
                LayerContent::Values { grid, .. } => *grid = grid.crop(cells, 0),
                LayerContent::Objects(objects) => {
                    objects.retain_mut(|it| {
                        if is_area(it) { clip(&mut it.rect, area) } else { wanted.contains(&it.id) }
                    });
                    objects.iter_mut().for_each(|it| it.move_by(by));
                }
                LayerContent::Image { .. } | LayerContent::Rules => {}
            }
            layer.auto_tiles.retain_mut(|AutoTile { position: [x, y], .. }| {
                let was = Point { x: f64::from(*x), y: f64::from(*y) };
                (*x, *y) = ((was.x + by.x) as i32, (was.y + by.y) as i32);
                area.contains(was)
            });
        }
        piece
    }

    /// Pastes the cells of a piece into the layers that pass a test. One that the piece lacks is emptied there.
    pub fn paste_cells(&mut self, piece: &Self, origin: Cell, is_wanted: impl Fn(&Layer) -> bool) {
        let area = self.region_bounds(Region { x: origin.x, y: origin.y, ..piece.size.region() });
        let mut adopted = BTreeMap::new();
        for index in 0..self.layers.len() {
            let own = &self.layers[index];
            if !is_wanted(own) {
                continue;
            }
            let cells = cells_of(own, area);
            let from = piece
                .layer_like(own)
                .map(|it| &piece.layers[it])
                .filter(|it| it.cell_size == own.cell_size);
            let mut adopt = |tile: Option<TileRef>| {
                *adopted.entry(tile?).or_insert_with(|| self.adopt_tile(tile?, piece))
            };
            let tiles = Vec::from_iter(
                from.iter().flat_map(|it| it.tile_grids()).map(|it| it.map(&mut adopt)),
            );
            match (&mut self.layers[index].content, from.map(|it| &it.content)) {
                (LayerContent::Tiles(grids), _) => {
                    let (grids, empty) = (Arc::make_mut(grids), Grid::filled(cells.size(), None));
                    let size = grids.first().map(Grid::size).unwrap_or_default();
                    grids.resize(grids.len().max(tiles.len()), Grid::filled(size, None));
                    for (depth, grid) in grids.iter_mut().enumerate() {
                        grid.paste(cells.origin(), tiles.get(depth).unwrap_or(&empty));
                    }
                }
                (
                    LayerContent::Values { grid, .. },
                    Some(LayerContent::Values { grid: from, .. }),
                ) => grid.paste(cells.origin(), from),
                (LayerContent::Values { grid, .. }, _) => {
                    grid.paste(cells.origin(), &Grid::filled(cells.size(), 0));
                }
                _ => {}
            }
        }
    }

    /// Adds the objects of a piece, but for those that refer to something that it lacks.
    pub fn paste_objects(&mut self, piece: &Self, origin: Cell) {
        let is_whole = |object: &&Object| object.references().all(|id| piece.object(id).is_some());
        let ids =
            Vec::from_iter(piece.objects().map(|(_, it)| it).filter(is_whole).map(|it| it.id));
        self.copy_objects(piece, &ids, self.distance(Cell::default(), origin), None);
    }
}

/// The cells of a layer's own grid for a part of the map. Its offset moves with it, and so is left out.
fn cells_of(layer: &Layer, area: Rect) -> Region {
    layer.cells_in(Rect {
        left: area.left + layer.offset.x,
        top: area.top + layer.offset.y,
        ..area
    })
}

/// Whether an object is a plain rectangle, such as collision, that can be cut short.
fn is_area(object: &Object) -> bool {
    object.shape == ObjectShape::Rectangle
        && object.rotation == 0.0
        && object.is_resizable == [true; 2]
        && object.picture.is_none()
}

/// Cuts a rectangle down to an area, and says whether anything is left.
fn clip(rect: &mut Rect, area: Rect) -> bool {
    let (left, top) = (rect.left.max(area.left), rect.top.max(area.top));
    *rect = Rect {
        left,
        top,
        width: rect.right().min(area.right()) - left,
        height: rect.bottom().min(area.bottom()) - top,
    };
    rect.width > 0.0 && rect.height > 0.0
}
