//! The parts of a map as rectangles of pixels, just as they lie, for a player with a body.

use super::{MapPart, MapReading};
use crate::game::{Role, Roles};
use crate::level::Cell;
use crate::map::{Layer, Map, Object, ObjectShape, Rect};

/// A shape whose box has more cells than this is an outline of the ground, and not a slope or a rock.
const LARGEST_BOXED_SHAPE: usize = 16;

impl MapReading {
    /// Every part of a map that has a role, in the order of its layers.
    pub fn boxes(&self, map: &Map) -> Vec<(Role, Rect)> {
        let mut boxes = Vec::new();
        for layer in &map.layers {
            self.for_each_cell(map, layer, |cell, role| boxes.push((role, cell_box(cell, layer))));
            for object in layer.objects() {
                let role = self.role_of(map, layer, MapPart::Object(object));
                if role != Role::Open {
                    boxes.extend(object_boxes(object, role, map).into_iter().map(|it| (role, it)));
                }
            }
        }
        boxes
    }
}

pub(super) fn cell_box(cell: Cell, layer: &Layer) -> Rect {
    let (width, height) = (f64::from(layer.cell_size.width), f64::from(layer.cell_size.height));
    let left = layer.offset.x + f64::from(cell.x) * width;
    Rect { left, top: layer.offset.y + f64::from(cell.y) * height, width, height }
}

/// A body collides only with boxes. A small shape counts as the box around it, which is never easier
/// to pass than the shape, and a large one as the cells that it covers.
fn object_boxes(object: &Object, role: Role, map: &Map) -> Vec<Rect> {
    let bounds = object.bounds();
    let is_box = object.shape == ObjectShape::Rectangle && object.rotation % 90.0 == 0.0
        || bounds.width.min(bounds.height) < 1.0
        || Roles::FIGURES.contains(role);
    if is_box || bounds.cells(map).size().area() <= LARGEST_BOXED_SHAPE {
        vec![bounds]
    } else {
        super::terrain_cells(object, role, map).into_iter().map(|it| map.cell_bounds(it)).collect()
    }
}
