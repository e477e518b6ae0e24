//! Walking distances in a top-down level, measured only as far out as they are asked for.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::game::Roles;
use crate::level::{Cell, Grid, Size};
use crate::rules::{Board, CellNeed, Terrain, has_room};

/// The most cells of grids for all the items of a level. Grids are quicker, and take four bytes a cell.
const MOST_DENSE_CELLS: usize = 1 << 23;

/// A breadth-first search from some cells, which is continued only as far as each question needs.
pub(crate) struct WalkingDistances<'a> {
    board: &'a Board,
    reached: ReachedCells,
    queue: VecDeque<Cell>,
    crosses_finish: bool,
    /// The cells that the player needs in order to pass.
    size: Size,
}

/// One more than the distance of each cell, and 0 for those not reached yet.
enum ReachedCells {
    Dense(Grid<u32>),
    Sparse(FxHashMap<Cell, u32>),
}

impl ReachedCells {
    #[inline]
    fn at(&self, cell: Cell) -> u32 {
        match self {
            Self::Dense(grid) => grid.get(cell),
            Self::Sparse(map) => map.get(&cell).copied(),
        }
        .unwrap_or(0)
    }

    #[inline]
    fn set(&mut self, cell: Cell, value: u32) {
        match self {
            Self::Dense(grid) => grid.set(cell, value),
            Self::Sparse(map) => drop(map.insert(cell, value)),
        }
    }
}

impl<'a> WalkingDistances<'a> {
    pub fn new(board: &'a Board, centres: impl IntoIterator<Item = Cell>) -> Self {
        Self::kept_in(
            ReachedCells::Dense(Grid::filled(board.size(), 0)),
            board,
            centres.into_iter().collect(),
        )
    }

    /// The distances from one item. A large level has many, each asked about only nearby.
    pub fn from_item(board: &'a Board, item: Cell) -> Self {
        if board.items().len() * board.size().area() <= MOST_DENSE_CELLS {
            return Self::new(board, [item]);
        }
        Self::kept_in(ReachedCells::Sparse(FxHashMap::default()), board, [item].into())
    }

    fn kept_in(mut reached: ReachedCells, board: &'a Board, queue: VecDeque<Cell>) -> Self {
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
        while self.reached.at(cell) == 0 && self.expand() {}
        self.reached.at(cell).checked_sub(1)
    }

    /// The distance of every cell.
    pub fn into_distances(mut self) -> Grid<Option<u32>> {
        while self.expand() {}
        Grid::from_fn(self.board.size(), |cell| self.reached.at(cell).checked_sub(1))
    }

    /// Goes on from one cell of the rim, if there is one.
    fn expand(&mut self) -> bool {
        let Some(cell) = self.queue.pop_front() else { return false };
        let further = self.reached.at(cell) + 1;
        for next in cell.neighbours() {
            if self.board.size().contains(next)
                && self.reached.at(next) == 0
                && self.board.meets(CellNeed::new(next, Roles::PASSABLE))
                && has_room(self.board, next, self.size)
                && (self.crosses_finish || !self.board.is_finish(next))
            {
                self.reached.set(next, further);
                self.queue.push_back(next);
            }
        }
        true
    }
}
