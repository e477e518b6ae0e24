//! The positions at which a player's box lines up with an edge of some shape.
//!
//! Among boxes, whatever can be reached at all can be reached by going straight from one such
//! position to the next. So a search of them is complete, however the boxes lie.

use super::box_grid::BoxGrid;
use super::boxes::{Length, PIXEL};
use crate::game::Roles;
use crate::level::Size;

/// The positions of the player's left side, and those of its top, each in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alignments(pub [Vec<Length>; 2]);

impl Alignments {
    /// Those of a player of some `size` in lengths, between two positions on each axis. `more`
    /// are added to each.
    pub fn new(
        boxes: &BoxGrid,
        size: [Length; 2],
        limits: [(Length, Length); 2],
        more: [Vec<Length>; 2],
    ) -> Self {
        let mut axes = more;
        for (axis, positions) in axes.iter_mut().enumerate() {
            let (least, most) = limits[axis];
            positions.extend([least, most]);
            for found in boxes.all() {
                let bounds = found.bounds;
                let (from, to) = [(bounds.left, bounds.right), (bounds.top, bounds.bottom)][axis];
                let beside = [from - size[axis], to];
                // Neighbours in a row have the same edges, and sorting is most of the work.
                if !positions.ends_with(&beside) {
                    positions.extend(beside);
                }
                if Roles::FIGURES.contains(found.role) {
                    positions.extend([beside[0] + PIXEL / 2, beside[1] - PIXEL / 2]);
                }
            }
            positions.retain(|it| (least..=most).contains(it));
            positions.sort_unstable();
            positions.dedup();
        }
        Self(axes)
    }

    /// How many there are on each axis.
    pub fn size(&self) -> Size {
        let [width, height] = self.0.each_ref().map(|positions| positions.len() as i32);
        Size::new(width, height)
    }

    /// How far it is from a position to the next on an axis, in a direction. It is 0 at the end.
    pub fn to_next(&self, axis: usize, from: Length, direction: i8) -> Length {
        let positions = &self.0[axis];
        let next = match direction {
            0 => None,
            1.. => positions.get(positions.partition_point(|&it| it <= from)),
            _ => positions[..positions.partition_point(|&it| it < from)].last(),
        };
        next.map_or(0, |next| next - from)
    }
}
