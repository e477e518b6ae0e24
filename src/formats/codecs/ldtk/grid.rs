//! The grid of a layer: where its cells are, and what values it has in them.

use serde_json::Value;

use super::lenient_json::{LenientJson, pair};
use crate::formats::Fault;
use crate::formats::codecs::common::maps::MAX_PIXEL;
use crate::formats::codecs::common::parsed::grid_of;
use crate::level::{Cell, Grid, Size};
use crate::map::Point;

/// The grid of a layer, among the pixels of its level.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerGrid {
    pub offset: Point,
    pub side: i32,
}

impl LayerGrid {
    pub fn of(layer: &Value) -> Self {
        let (x, y) = (pixels(&layer["__pxTotalOffsetX"]), pixels(&layer["__pxTotalOffsetY"]));
        Self { offset: Point { x, y }, side: side(layer.int("__gridSize")) }
    }

    pub fn middle_of(self, cell: Cell) -> Point {
        let middle = |index: i32| (f64::from(index) + 0.5) * f64::from(self.side);
        Point { x: self.offset.x + middle(cell.x), y: self.offset.y + middle(cell.y) }
    }

    pub fn cell_at(self, point: Point) -> Cell {
        let index = |at: f64| (at / f64::from(self.side)).floor() as i32;
        Cell::new(index(point.x - self.offset.x), index(point.y - self.offset.y))
    }
}

/// A position or a length. Anything else is 0.
pub(super) fn pixels(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0).clamp(-MAX_PIXEL, MAX_PIXEL)
}

/// The side of a cell or a tile, within what makes sense.
pub(super) fn side(stated: i64) -> i32 {
    stated.clamp(1, u16::MAX.into()) as i32
}

/// The cell that a tile of a layer is in. LDtk itself uses the cell number in `d`, so that comes
/// first. The pixels in `px` are there for games.
pub(super) fn cell_of(tile: &Value, layer: &Value) -> Cell {
    let (width, grid) = (layer.int("__cWid").max(1), layer.real("__gridSize").max(1.0));
    match tile["d"].as_array().and_then(|ids| Some(ids.last()?.as_f64()? as u64)) {
        Some(id) => Cell::new((id % width as u64) as i32, (id / width as u64).min(1 << 30) as i32),
        None => Cell::new((pair(&tile["px"]).0 / grid) as i32, (pair(&tile["px"]).1 / grid) as i32),
    }
}

/// A layer's values. Before `intGridCsv` they were listed sparsely, and were one lower.
pub(super) fn int_grid(layer: &Value, size: Size) -> Result<Grid<i64>, Fault> {
    if let Some(values) = layer["intGridCsv"].as_array() {
        let value = |value: &Value| {
            // Some tools write every number with a fraction.
            let whole = value.as_f64().filter(|it| it.fract() == 0.0).map(|it| it as i64);
            whole.ok_or_else(|| Fault::new(format!("{value} is not an IntGrid value")))
        };
        return grid_of(size, values.iter().map(value).collect::<Result<_, _>>()?);
    }
    let mut grid = Grid::filled(size, 0);
    for entry in layer.list("intGrid") {
        let id = entry.int("coordId") as i32;
        grid.set(Cell::new(id % size.width, id / size.width), entry.int("v") + 1);
    }
    Ok(grid)
}
