//! The mirror image of a map.

use std::sync::Arc;

use super::{LayerContent, Map, Object, ObjectShape, Point, PropertyValue, Rect, TileRef};
use crate::level::{Cell, Grid, Size};

/// Which sides of something change places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlipDirection {
    Horizontal,
    Vertical,
}

impl FlipDirection {
    /// Where a cell goes.
    pub fn cell(self, Cell { x, y }: Cell, size: Size) -> Cell {
        match self {
            Self::Horizontal => Cell::new(size.width - 1 - x, y),
            Self::Vertical => Cell::new(x, size.height - 1 - y),
        }
    }

    fn point(self, Point { x, y }: Point, within: Rect) -> Point {
        match self {
            Self::Horizontal => Point { x: within.width - x, y },
            Self::Vertical => Point { x, y: within.height - y },
        }
    }

    fn grid<T: Copy>(self, grid: &Grid<T>) -> Grid<T> {
        Grid::from_fn(grid.size(), |cell| grid[self.cell(cell, grid.size())])
    }

    fn tile(self, mut tile: TileRef) -> TileRef {
        match self {
            Self::Horizontal => tile.flips.horizontal ^= true,
            Self::Vertical => tile.flips.vertical ^= true,
        }
        tile
    }

    /// An object that is turned only changes its place.
    fn object(self, object: &mut Object, map: Rect) {
        let middle = object.bounds().middle();
        let to = self.point(middle, map);
        object.rect.left += to.x - middle.x;
        object.rect.top += to.y - middle.y;
        for value in object.properties.values_mut() {
            if let PropertyValue::Point(point) = value {
                *point = self.point(*point, map);
            }
        }
        if object.rotation != 0.0 {
            return;
        }
        object.tile = object.tile.map(|it| self.tile(it));
        if let ObjectShape::Polygon(points) | ObjectShape::Polyline(points) = &mut object.shape {
            let all = points.iter_mut().chain([&mut object.pivot]);
            all.for_each(|it| *it = self.point(*it, object.rect));
        }
    }
}

impl Map {
    /// Mirrors its tiles, its values and its objects. Rules must draw their tiles anew.
    pub fn mirror(&mut self, flip: FlipDirection) {
        let (bounds, size) = (self.bounds(), self.size);
        for layer in &mut self.layers {
            match &mut layer.content {
                LayerContent::Tiles(grids) => {
                    for grid in Arc::make_mut(grids) {
                        *grid = flip.grid(grid).map(|tile| Some(flip.tile(tile?)));
                    }
                }
                LayerContent::Values { grid, .. } => *grid = flip.grid(grid),
                LayerContent::Objects(all) => all.iter_mut().for_each(|it| flip.object(it, bounds)),
                LayerContent::Image { .. } | LayerContent::Rules => {}
            }
        }
        let kept = self.kept.tiles.iter().map(|&(layer, cell)| (layer, flip.cell(cell, size)));
        self.kept.tiles = kept.collect();
    }

    /// Whether any of its layers has a tile that is flipped.
    pub fn has_flipped_tiles(&self) -> bool {
        let grids = self.layers.iter().flat_map(|it| it.tile_grids());
        grids.flat_map(Grid::values).flatten().any(|it| it.flips.horizontal || it.flips.vertical)
    }
}
