//! Where a map lies in a world of several, and what its neighbours have along its edges.

use serde::{Deserialize, Serialize};

use super::{Map, Point};
use crate::level::Cell;

/// A map's place among others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WorldPlace {
    /// Maps can be neighbours only if this is the same. It tells worlds and their depths apart.
    pub plane: (usize, i64),
    /// Its top left corner.
    pub corner: Point,
}

/// What a neighbour has in a cell that touches a map's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum NeighbourCell {
    Shut,
    Open,
    Ladder,
}

impl WorldPlace {
    /// The cell of another map that holds the middle of a cell of the one that is here, if that has one.
    pub fn cell_of(&self, map: &Map, cell: Cell, (other, place): (&Map, &Self)) -> Option<Cell> {
        let Point { x, y } = map.cell_bounds(cell).middle();
        let point =
            Point { x: x + self.corner.x - place.corner.x, y: y + self.corner.y - place.corner.y };
        Some(other.cell_at(point))
            .filter(|&it| self.plane == place.plane && other.size.contains(it))
    }
}
