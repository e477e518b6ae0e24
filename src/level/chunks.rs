//! A level cut into squares.

use super::{Cell, Grid, Region, Size};

/// The squares of one side that cover a level. They start at the bottom left, where the ground
/// is, so it is the top row and the right column that may be cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chunks {
    level: Size,
    side: i32,
}

impl Chunks {
    pub fn new(level: Size, side: u8) -> Self {
        Self { level, side: side.max(1).into() }
    }

    /// How many there are, across and down.
    pub fn size(self) -> Size {
        let count = |cells: i32| (cells + self.side - 1) / self.side;
        Size::new(count(self.level.width), count(self.level.height))
    }

    /// The chunk that a cell is in.
    pub fn containing(self, cell: Cell) -> Cell {
        Cell::new(cell.x.div_euclid(self.side), (cell.y + self.overhang()).div_euclid(self.side))
    }

    /// The whole square of a chunk, which may reach past the level's edge.
    pub fn square(self, chunk: Cell) -> Region {
        Region::new(
            chunk.x * self.side,
            chunk.y * self.side - self.overhang(),
            self.side,
            self.side,
        )
    }

    /// The cells of the level that a chunk has.
    pub fn region(self, chunk: Cell) -> Region {
        self.square(chunk).intersection(self.level.region())
    }

    /// A copy of a chunk. One that is cut short is filled up by repeating the level's edge.
    pub fn cut<T: Copy>(self, grid: &Grid<T>, chunk: Cell) -> Grid<T> {
        let square = self.square(chunk);
        Grid::from_fn(square.size(), |cell| grid[self.level.clamp(cell.offset(square.x, square.y))])
    }

    /// A value for each cell, from a value for each chunk.
    pub fn spread<T: Copy>(self, map: &Grid<T>) -> Grid<T> {
        Grid::from_fn(self.level, |cell| map[self.containing(cell)])
    }

    fn overhang(self) -> i32 {
        self.size().height * self.side - self.level.height
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_stand_on_the_bottom_row_and_repeat_the_edge() {
        let grid = Grid::from_fn(Size::new(3, 3), |cell| cell.y * 3 + cell.x);
        let chunks = Chunks::new(grid.size(), 2);
        assert_eq!(chunks.size(), Size::new(2, 2));
        assert_eq!(chunks.containing(Cell::new(1, 1)), Cell::new(0, 1));
        assert_eq!(chunks.cut(&grid, Cell::new(0, 1)).values(), [3, 4, 6, 7]);
        assert_eq!(chunks.cut(&grid, Cell::new(1, 0)).values(), [2, 2, 2, 2]);
        assert_eq!(chunks.region(Cell::new(1, 0)), Region::new(2, 0, 1, 1));
    }
}
