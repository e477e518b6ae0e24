//! From a project's levels to whole [`Map`](crate::map::Map)s, and back.

mod entities;
mod fields;
mod layers;
mod read;
mod tilesets;
mod write;

use serde_json::Value;

pub(super) use self::read::read;
pub(super) use self::write::write;
use super::lenient_json::LenientJson;
use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::level::Cell;
use crate::map::Point;

/// The grid of a layer, among the pixels of its level.
#[derive(Clone, Copy, Debug)]
struct LayerGrid {
    offset: Point,
    side: i32,
}

impl LayerGrid {
    fn of(layer: &Value) -> Self {
        let (x, y) = (pixels(&layer["__pxTotalOffsetX"]), pixels(&layer["__pxTotalOffsetY"]));
        Self { offset: Point { x, y }, side: side(layer.int("__gridSize")) }
    }

    fn middle_of(self, cell: Cell) -> Point {
        let middle = |index: i32| (f64::from(index) + 0.5) * f64::from(self.side);
        Point { x: self.offset.x + middle(cell.x), y: self.offset.y + middle(cell.y) }
    }

    fn cell_at(self, point: Point) -> Cell {
        let index = |at: f64| (at / f64::from(self.side)).floor() as i32;
        Cell::new(index(point.x - self.offset.x), index(point.y - self.offset.y))
    }
}

/// A position or a length. Anything else is 0.
fn pixels(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0).clamp(-MAX_PIXEL, MAX_PIXEL)
}

/// The side of a cell or a tile, within what makes sense.
fn side(stated: i64) -> i32 {
    stated.clamp(1, u16::MAX.into()) as i32
}
