//! Where a map lies in a scene, which has no bounds of its own.
//!
//! A map is measured in the pixels of its main tile layer, however the scene scales that.

use super::transform::Transform;
use crate::level::{Cell, Region, Size};
use crate::map::{Point, Rect};

/// The property of a scene's root that has the bounds of a level which Waytile has written, in the
/// scene's coordinates. They may hold more sky than its tiles show.
pub(super) const BOUNDS_KEY: &str = "metadata/waytile_bounds";
/// No cell of a scene is further out.
const FURTHEST_CELL: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct MapFrame {
    scene_from_grid: Transform,
    grid_from_scene: Transform,
    pub cell_size: Size,
    /// The cells of the main layer that the map has.
    pub region: Region,
}

/// How the cells of a tile layer lie in a map.
#[derive(Clone, Copy)]
pub(super) struct LayerGrid {
    pub cell_size: Size,
    /// The corner of the layer's cell 0,0.
    origin: Point,
}

impl MapFrame {
    /// The frame of an empty map at the origin of a layer, if that has any extent.
    pub fn of_layer(transform: Transform, cell_size: Size) -> Option<Self> {
        let (grid_from_scene, region) = (transform.inverse()?, Region::new(0, 0, 0, 0));
        Some(Self { scene_from_grid: transform, grid_from_scene, cell_size, region })
    }

    pub fn with_region(self, region: Region) -> Self {
        Self { region, ..self }
    }

    /// Some cells, in the main layer's pixels.
    fn pixels(self, Region { x, y, width, height }: Region) -> Rect {
        let (across, down) = (f64::from(self.cell_size.width), f64::from(self.cell_size.height));
        let [x, y, width, height] = [x, y, width, height].map(f64::from);
        Rect { left: x * across, top: y * down, width: width * across, height: height * down }
    }

    pub fn scene_from_map(self) -> Transform {
        let Rect { left, top, .. } = self.pixels(self.region);
        self.scene_from_grid.after(Transform::shift(Point { x: left, y: top }))
    }

    pub fn map_from_scene(self) -> Transform {
        let Rect { left, top, .. } = self.pixels(self.region);
        Transform::shift(Point { x: -left, y: -top }).after(self.grid_from_scene)
    }

    /// The whole map, in the scene's coordinates.
    pub fn bounds_in_scene(self) -> Rect {
        self.scene_from_grid.bounds_of(self.pixels(self.region))
    }

    /// The cells whose middles are in a rectangle of the map, and at least one.
    pub fn cells_in(self, rect: Rect) -> Region {
        let span = |start: f64, length: f64, side: i32| {
            let index = |at: f64| {
                (at / f64::from(side) - 0.5).ceil().clamp(-FURTHEST_CELL, FURTHEST_CELL) as i32
            };
            (index(start), (index(start + length) - index(start)).max(1))
        };
        let (x, width) = span(rect.left, rect.width, self.cell_size.width);
        let (y, height) = span(rect.top, rect.height, self.cell_size.height);
        Region::new(x, y, width, height)
    }

    /// There is none for a layer that is turned, or whose cells are no whole pixels of the map.
    pub fn grid_of(self, layer: Transform, tile_size: Size) -> Option<LayerGrid> {
        let transform = Some(self.map_from_scene().after(layer)).filter(|it| it.is_upright())?;
        let whole = |side: i32, scale: f64| {
            let pixels = f64::from(side) * scale;
            let is_whole =
                (pixels - pixels.round()).abs() < 0.01 && (0.5..16_384.5).contains(&pixels);
            is_whole.then_some(pixels.round() as i32)
        };
        let width = whole(tile_size.width, transform.x.x)?;
        let cell_size = Size::new(width, whole(tile_size.height, transform.y.y)?);
        let is_near = (transform.origin.x.abs() + transform.origin.y.abs()) < 1e8;
        is_near.then_some(LayerGrid { cell_size, origin: transform.origin })
    }
}

impl LayerGrid {
    /// The layer's cell whose corner is nearest to a point of the map.
    pub fn cell_nearest(self, point: Point) -> Cell {
        let index =
            |at: f64, side: i32| (at / f64::from(side) + 0.5).floor().clamp(-2e8, 2e8) as i32;
        let Size { width, height } = self.cell_size;
        Cell::new(index(point.x - self.origin.x, width), index(point.y - self.origin.y, height))
    }

    /// The corner of one of the layer's cells, in the map.
    pub fn corner_of(self, cell: Cell) -> Point {
        let at = |origin: f64, index: i32, side: i32| {
            ((origin + f64::from(index) * f64::from(side)) * 1e4).round() / 1e4 + 0.0
        };
        let Size { width, height } = self.cell_size;
        Point { x: at(self.origin.x, cell.x, width), y: at(self.origin.y, cell.y, height) }
    }
}
