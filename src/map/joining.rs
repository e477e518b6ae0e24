//! Cutting a piece out of a map, and pasting it into another.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{AutoTile, KeptParts, Layer, LayerContent, Map, ObjectId, Point, Rect, TileRef};
use crate::level::{Cell, Grid, Region};

impl Map {
    /// A region as a map of its own, with the objects that stand in it. One that refers to an object
    /// outside is left out.
    pub fn cropped(&self, region: Region) -> Self {
        let standing =
            self.objects().filter(|(_, it)| region.contains(self.cell_at(it.feet(self))));
        let wanted = BTreeSet::from_iter(standing.flat_map(|(_, it)| self.with_paths(it.id)));
        let mut piece = self.with_cells_of(region);
        let area = piece.bounds();
        for objects in piece.layers.iter_mut().filter_map(Layer::objects_mut) {
            objects.retain_mut(|it| {
                if it.is_area() { it.cut_to(area) } else { wanted.contains(&it.id) }
            });
        }
        piece.leave_out_objects(&piece.objects_cut_off_from(self));
        piece.mend_objects(self);
        piece
    }

    /// A map of the cells of a region. It still has all the objects, most of them outside.
    pub fn with_cells_of(&self, region: Region) -> Self {
        let (area, by) =
            (self.region_bounds(region), self.distance(region.origin(), Cell::default()));
        let mut piece = Self {
            size: region.size(),
            beyond_edges: Vec::new(),
            kept: KeptParts::default(),
            ..self.clone()
        };
        piece.properties.move_points_by(by);
        for layer in &mut piece.layers {
            let cells = cells_of(layer, area);
            match &mut layer.content {
                LayerContent::Tiles(grids) => {
                    *grids = Arc::new(grids.iter().map(|it| it.crop(cells, None)).collect());
                }
                LayerContent::Values { grid, .. } => *grid = grid.crop(cells, 0),
                LayerContent::Objects(objects) => objects.iter_mut().for_each(|it| it.move_by(by)),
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

    /// The objects of a piece of a map that need one which only the whole has, or need one of those.
    fn objects_cut_off_from(&self, whole: &Self) -> BTreeSet<ObjectId> {
        let ids = |map: &Self| BTreeSet::from_iter(map.objects().map(|(_, object)| object.id));
        let own = ids(self);
        let mut lost = &ids(whole) - &own;
        loop {
            let count = lost.len();
            for (_, object) in self.objects() {
                if object.references().any(|id| lost.contains(&id)) {
                    lost.insert(object.id);
                }
            }
            if lost.len() == count {
                return &lost & &own;
            }
        }
    }

    /// Pastes the cells of a piece into the layers that pass a test and are not locked. One that the
    /// piece lacks is emptied there.
    pub fn paste_cells(&mut self, piece: &Self, origin: Cell, is_wanted: impl Fn(&Layer) -> bool) {
        let area = self.region_bounds(piece.size.region().moved_to(origin));
        let mut adopted = BTreeMap::new();
        for index in 0..self.layers.len() {
            let own = &self.layers[index];
            if !is_wanted(own) || self.kept.layers.contains(&index) {
                continue;
            }
            let cells = cells_of(own, area);
            let from = piece
                .layer_for(self, index)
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

    /// Adds the objects of a piece.
    pub fn paste_objects(&mut self, piece: &Self, origin: Cell) {
        let ids = Vec::from_iter(piece.objects().map(|(_, object)| object.id));
        self.adopt_notes_on_objects(piece);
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
