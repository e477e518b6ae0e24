//! How much of each thing a map may have. Each limit is far above any real game's, and keeps a
//! damaged file from taking minutes to read.

use crate::formats::Fault;
use crate::map::{Map, ObjectShape};

/// The most that there may be of something.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    most: usize,
    what: &'static str,
}

pub(crate) const LAYERS: Limit = Limit { most: 1_000, what: "layers" };
pub(crate) const OBJECTS: Limit = Limit { most: 100_000, what: "objects" };
pub(crate) const POINTS: Limit = Limit { most: 100_000, what: "points in one shape" };
pub(crate) const RULES: Limit = Limit { most: 10_000, what: "auto-layer rules" };
pub(crate) const SCENE_PARTS: Limit =
    Limit { most: 4_000_000, what: "sections and properties, with those of its instances" };
pub(crate) const NESTING: Limit = Limit { most: 64, what: "levels of nesting" };
pub(crate) const LAYER_CELLS: Limit = Limit { most: 1 << 25, what: "cells in all its layers" };
pub(crate) const OBJECT_TEXT: Limit =
    Limit { most: 1 << 28, what: "bytes in its objects, each counted with its resources" };
const COVERED_CELLS: Limit =
    Limit { most: 1 << 28, what: "cells under objects, counted once for each corner" };

impl Limit {
    pub fn allow(self, count: usize) -> Result<(), Fault> {
        let Self { most, what } = self;
        (count <= most)
            .then_some(())
            .ok_or_else(|| Fault::new(format!("it has more than {most} {what}")))
    }
}

/// Finding the cells that a shape covers takes a step for each cell of its box and each corner.
pub(crate) fn allow_shapes(map: &Map) -> Result<(), Fault> {
    let steps = map.objects().map(|(_, object)| {
        let cells = object.bounds().cells(map).intersection(map.size.region()).size();
        match &object.shape {
            ObjectShape::Polygon(points) => cells.area() * points.len(),
            ObjectShape::Polyline(points) => {
                cells.width.max(cells.height).max(0) as usize * points.len()
            }
            _ => cells.area() * 4,
        }
    });
    COVERED_CELLS.allow(steps.sum())
}
