//! A level as a sequence of slices: columns from left to right, or rows from bottom to top.

use crate::game::{Game, LevelAxis, Role, Roles};
use crate::level::{Cell, Grid, Region, Size, Tile};

/// One column, top first, or one row, left first.
pub(crate) type Slice = Vec<Tile>;

/// How a game's levels are sliced. Those that run in no direction are cut into columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slicing {
    is_vertical: bool,
}

impl Slicing {
    pub fn of(game: &Game) -> Self {
        Self { is_vertical: game.movement().axis() == Some(LevelAxis::Vertical) }
    }

    pub fn is_vertical(self) -> bool {
        self.is_vertical
    }

    /// The number of slices, and the tiles in each.
    pub fn length_and_breadth(self, size: Size) -> (usize, usize) {
        let (width, height) = (size.width as usize, size.height as usize);
        if self.is_vertical { (height, width) } else { (width, height) }
    }

    pub fn size(self, length: usize, breadth: usize) -> Size {
        let (length, breadth) = (length as i32, breadth as i32);
        if self.is_vertical { Size::new(breadth, length) } else { Size::new(length, breadth) }
    }

    /// The number of a cell's slice, and its place in it. Either may be out of range.
    #[inline]
    pub fn locate(self, cell: Cell, size: Size) -> (i32, i32) {
        if self.is_vertical { (size.height - 1 - cell.y, cell.x) } else { (cell.x, cell.y) }
    }

    /// The cell at a place in a slice: the inverse of [`Slicing::locate`].
    #[inline]
    pub fn cell(self, slice: i32, place: i32, size: Size) -> Cell {
        if self.is_vertical {
            Cell::new(place, size.height - 1 - slice)
        } else {
            Cell::new(slice, place)
        }
    }

    /// From the first slice that has one of some cells to the last. Cells outside count as at the
    /// edge.
    pub fn span(self, cells: impl IntoIterator<Item = Cell>, size: Size) -> std::ops::Range<usize> {
        let slices = cells.into_iter().map(|cell| self.locate(size.clamp(cell), size).0 as usize);
        let spans = slices.map(|slice| slice..slice + 1);
        spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
    }

    /// The cells of some slices of a level.
    pub fn region(self, slices: std::ops::Range<usize>, size: Size) -> Region {
        let (start, end) = (slices.start as i32, slices.end as i32);
        if self.is_vertical {
            Region::new(0, size.height - end, size.width, end - start)
        } else {
            Region::new(start, 0, end - start, size.height)
        }
    }

    pub fn cut<T: Copy>(self, tiles: &Grid<T>) -> Vec<Vec<T>> {
        let (length, _) = self.length_and_breadth(tiles.size());
        let slice = |number| {
            self.region(number..number + 1, tiles.size()).cells().map(|cell| tiles[cell]).collect()
        };
        (0..length).map(slice).collect()
    }

    /// The level that some slices of one breadth make.
    pub fn join<T: Copy>(self, slices: &[impl AsRef<[T]>]) -> Grid<T> {
        let size = self.size(slices.len(), slices.first().map_or(0, |slice| slice.as_ref().len()));
        Grid::from_fn(size, |cell| {
            let (slice, place) = self.locate(cell, size);
            slices[slice as usize].as_ref()[place as usize]
        })
    }

    /// The cells of a level at another breadth. Columns keep their ground and gain or lose sky;
    /// rows keep their left edge.
    pub fn frame(self, size: Size, breadth: usize) -> Region {
        let Size { width, height } = self.size(self.length_and_breadth(size).0, breadth);
        Region::new(0, size.height - height, width, height)
    }

    /// An example's slices at a breadth, without its start and goal, which a piece must not have.
    pub fn pieces(self, game: &Game, tiles: &Grid<Tile>, breadth: usize) -> Vec<Slice> {
        const START_AND_GOAL: Roles = Roles::of(&[Role::Start, Role::Goal]);
        let kept = self.frame(tiles.size(), breadth);
        let plain =
            |tile| if START_AND_GOAL.contains(game.role(tile)) { game.empty_tile() } else { tile };
        self.cut(&tiles.crop(kept, game.empty_tile()).map(plain))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::text;
    use crate::testing::{game, level};

    #[test]
    fn slices_run_the_way_that_the_game_does() {
        for (name, rows, first) in [("platformer", "o-- XS-", "oX"), ("climber", "T-- #H-", "#H-")]
        {
            let (slicing, level) = (Slicing::of(game(name)), level(name, rows));
            let slices = slicing.cut(level.tiles());
            assert_eq!(
                slices[0].iter().map(|&tile| game(name).symbol(tile)).collect::<String>(),
                first
            );
            assert_eq!(&slicing.join(&slices), level.tiles());
        }
    }

    #[test]
    fn pieces_gain_sky_and_lose_the_start() {
        let slicing = Slicing::of(game("digger"));
        let pieces = slicing.pieces(game("digger"), level("digger", "MG bb").tiles(), 3);
        assert_eq!(text::rows(&slicing.join(&pieces), game("digger")), ["..", ".G", "bb"]);
    }
}
