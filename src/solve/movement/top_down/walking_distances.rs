//! Walking distances in a top-down level, measured only as far out as they are asked for.

use std::collections::VecDeque;

use crate::game::Roles;
use crate::level::{Cell, Grid, Size};
use crate::rules::{Board, CellNeed, Terrain, has_room};

/// A breadth-first search from some cells, which is continued only as far as each question needs.
pub(crate) struct WalkingDistances<'a> {
    board: &'a Board,
    /// One more than each distance, so that a fresh grid is all zeros and costs next to nothing.
    reached: Grid<u32>,
    queue: VecDeque<Cell>,
    crosses_finish: bool,
    /// The cells that the player needs in order to pass.
    size: Size,
}

impl<'a> WalkingDistances<'a> {
    pub fn new(board: &'a Board, centres: impl IntoIterator<Item = Cell>) -> Self {
        let (mut reached, queue) = (Grid::filled(board.size(), 0), VecDeque::from_iter(centres));
        queue.iter().for_each(|&cell| reached.set(cell, 1));
        Self { board, reached, queue, crosses_finish: true, size: Size::new(1, 1) }
    }

    /// The same, for a player who lacks an item and so cannot enter the finish.
    pub fn avoiding_finish(self) -> Self {
        Self { crosses_finish: !self.board.shuts_finish(), ..self }
    }

    /// The same, for a player who needs this many cells.
    pub fn for_size(self, size: Size) -> Self {
        Self { size, ..self }
    }

    /// The steps from a cell to the nearest centre, unless it is shut off.
    #[inline]
    pub fn distance(&mut self, cell: Cell) -> Option<u32> {
        while self.reached[cell] == 0 && self.expand() {}
        self.reached[cell].checked_sub(1)
    }

    /// The distance of every cell.
    pub fn into_distances(mut self) -> Grid<Option<u32>> {
        while self.expand() {}
        self.reached.map(|reached| reached.checked_sub(1))
    }

    /// Goes on from one cell of the rim, if there is one.
    fn expand(&mut self) -> bool {
        let Some(cell) = self.queue.pop_front() else { return false };
        let further = self.reached[cell] + 1;
        for next in cell.neighbours() {
            if self.reached.get(next) == Some(0)
                && self.board.meets(CellNeed::new(next, Roles::PASSABLE))
                && has_room(self.board, next, self.size)
                && (self.crosses_finish || !self.board.is_finish(next))
            {
                self.reached[next] = further;
                self.queue.push_back(next);
            }
        }
        true
    }
}
