//! The roles of a map's cells, and from those and its channels, its stacks.

use std::collections::BTreeMap;

use super::{CellStack, MarkId, StackId};
use crate::game::{CellRoles, MapReading};
use crate::level::{Cell, Grid};
use crate::map::{Map, ObjectId};

/// What a reading makes of a map, in more detail than a level has.
pub(crate) struct MapStructure {
    pub cells: Grid<CellRoles>,
    unfilled: Grid<CellRoles>,
    pub figure_cells: BTreeMap<ObjectId, Cell>,
}

impl MapStructure {
    pub fn read(map: &Map, reading: &MapReading) -> Self {
        let (unfilled, figure_cells) = reading.apply_with_objects(map);
        Self { cells: reading.filled(unfilled.clone(), map), unfilled, figure_cells }
    }

    /// The stack of each cell, given the marks of each channel.
    pub fn stacks(
        &self,
        marks: &[Grid<MarkId>],
        mut id_of: impl FnMut(CellStack) -> StackId,
    ) -> Grid<StackId> {
        let mut roles = self.cells.clone();
        self.figure_cells.values().for_each(|&cell| roles[cell].figure = None);
        Grid::from_fn(roles.size(), |cell| {
            id_of(CellStack {
                marks: marks.iter().map(|grid| grid[cell]).collect(),
                roles: roles[cell],
                is_hollow: roles[cell].terrain != self.unfilled[cell].terrain,
            })
        })
    }
}
