//! Cells, sizes and regions. `x` counts columns from the left and `y` rows from the top.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A position on the grid. It may lie outside the level: players jump above the top row.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Cell {
    /// The column, from 0 at the left.
    pub x: i32,
    /// The row, from 0 at the top.
    pub y: i32,
}

impl Cell {
    /// The cell in column `x` and row `y`.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The cell `dx` to the right and `dy` down.
    pub const fn offset(self, dx: i32, dy: i32) -> Self {
        Self::new(self.x + dx, self.y + dy)
    }

    /// The next cell up.
    pub const fn above(self) -> Self {
        self.offset(0, -1)
    }

    /// The next cell down.
    pub const fn below(self) -> Self {
        self.offset(0, 1)
    }

    /// The next cell to one side.
    pub const fn beside(self, side: Side) -> Self {
        self.offset(side.dx(), 0)
    }

    /// The cells above, to the right, below and to the left, in that order.
    pub const fn neighbours(self) -> [Self; 4] {
        [self.above(), self.offset(1, 0), self.below(), self.offset(-1, 0)]
    }

    /// The number of sideways and vertical steps to another cell.
    pub const fn distance(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The cells of a straight line, both ends included. Steps may be diagonal.
    pub fn line_to(self, end: Self) -> impl Iterator<Item = Self> {
        let (dx, dy) = (i64::from(end.x - self.x), i64::from(end.y - self.y));
        let steps = dx.abs().max(dy.abs());
        let nearest = move |delta: i64, step: i64| {
            (2 * delta * step + steps).div_euclid(2 * steps.max(1)) as i32
        };
        (0..=steps).map(move |step| self.offset(nearest(dx, step), nearest(dy, step)))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Side {
    /// Towards column 0.
    Left,
    /// Away from column 0.
    Right,
}

impl Side {
    /// Left, then right.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The change in `x` of one step this way.
    pub const fn dx(self) -> i32 {
        match self {
            Self::Left => -1,
            Self::Right => 1,
        }
    }

    /// The other side.
    pub const fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// A width and a height, in cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Size {
    /// Columns.
    pub width: i32,
    /// Rows.
    pub height: i32,
}

impl Size {
    /// The most columns or rows that a level may have.
    pub const MAX_SIDE: i32 = 10_000;
    /// The most cells that a level may have.
    pub const MAX_AREA: usize = 1 << 20;

    /// A size that the caller knows to be sensible. Use [`Size::checked`] on input.
    pub const fn new(width: i32, height: i32) -> Self {
        Self { width, height }
    }

    /// A size that a level may have: not empty, and within the limits.
    pub fn checked(width: i64, height: i64) -> Result<Self, SizeError> {
        if width < 1 || height < 1 {
            return Err(SizeError::Empty { width, height });
        }
        let side = |length| i32::try_from(length).ok().filter(|&l| l <= Self::MAX_SIDE);
        let size = side(width).zip(side(height)).map(|(w, h)| Self::new(w, h));
        size.filter(|size| size.area() <= Self::MAX_AREA)
            .ok_or(SizeError::TooLarge { width, height })
    }

    /// The number of cells.
    pub fn area(self) -> usize {
        self.width.max(0) as usize * self.height.max(0) as usize
    }

    /// Whether a level of this size has the cell.
    pub const fn contains(self, cell: Cell) -> bool {
        cell.x >= 0 && cell.y >= 0 && cell.x < self.width && cell.y < self.height
    }

    /// The nearest cell inside a level of this size.
    pub fn clamp(self, cell: Cell) -> Cell {
        Cell::new(cell.x.min(self.width - 1).max(0), cell.y.min(self.height - 1).max(0))
    }

    /// The whole of a level of this size.
    pub const fn region(self) -> Region {
        Region::new(0, 0, self.width, self.height)
    }

    /// Every cell, in reading order.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell> {
        self.region().cells()
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let number = |part: &str| part.trim().parse().ok();
        let (width, height) = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| number(width).zip(number(height)))
            .ok_or_else(|| SizeError::Malformed(text.to_owned()))?;
        Self::checked(width, height)
    }
}

/// Why a level cannot have some size.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum SizeError {
    #[error("\"{0}\" is not a size; write width and height like 32x22")]
    Malformed(String),
    #[error("a level of {width}x{height} has no cells")]
    Empty { width: i64, height: i64 },
    #[error(
        "a level of {width}x{height} is too large; the limits are {} a side and {} cells",
        Size::MAX_SIDE,
        Size::MAX_AREA
    )]
    TooLarge { width: i64, height: i64 },
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Region {
    /// The leftmost column.
    pub x: i32,
    /// The top row.
    pub y: i32,
    /// Columns.
    pub width: i32,
    /// Rows.
    pub height: i32,
}

impl Region {
    /// The region with its top left cell at `x`, `y`.
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    /// The region of a single cell.
    pub const fn at(cell: Cell) -> Self {
        Self::new(cell.x, cell.y, 1, 1)
    }

    /// The region of a size whose bottom left cell is this one: the cells that a large player fills.
    pub(crate) const fn standing_at(cell: Cell, size: Size) -> Self {
        Self::new(cell.x, cell.y + 1 - size.height, size.width, size.height)
    }

    /// The region with these two cells at opposite corners.
    pub fn spanning(a: Cell, b: Cell) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), (a.x - b.x).abs() + 1, (a.y - b.y).abs() + 1)
    }

    /// The smallest region that holds all the cells, if there are any.
    pub fn bounding(cells: impl IntoIterator<Item = Cell>) -> Option<Self> {
        cells.into_iter().map(Self::at).reduce(Self::union)
    }

    /// The top left cell.
    pub const fn origin(self) -> Cell {
        Cell::new(self.x, self.y)
    }

    /// The cell in the middle.
    pub const fn centre(self) -> Cell {
        Cell::new(self.x + self.width / 2, self.y + self.height / 2)
    }

    /// The width and the height.
    pub const fn size(self) -> Size {
        Size::new(self.width, self.height)
    }

    /// The first column past the right edge.
    pub const fn right(self) -> i32 {
        self.x + self.width
    }

    /// The first row past the bottom edge.
    pub const fn bottom(self) -> i32 {
        self.y + self.height
    }

    /// Whether the region has no cells.
    pub const fn is_empty(self) -> bool {
        self.width <= 0 || self.height <= 0
    }

    /// Whether the cell lies inside.
    pub const fn contains(self, cell: Cell) -> bool {
        self.size().contains(cell.offset(-self.x, -self.y))
    }

    /// A region of the same size, with its top left corner at a cell.
    pub(crate) const fn moved_to(self, origin: Cell) -> Self {
        Self { x: origin.x, y: origin.y, ..self }
    }

    /// The region with `dx` more columns at each side, and `dy` more rows above and below.
    pub const fn grown(self, dx: i32, dy: i32) -> Self {
        Self::new(self.x - dx, self.y - dy, self.width + 2 * dx, self.height + 2 * dy)
    }

    /// The cells in both regions, which may be none.
    pub fn intersection(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let width = self.right().min(other.right()) - x;
        let height = self.bottom().min(other.bottom()) - y;
        Self::new(x, y, width.max(0), height.max(0))
    }

    /// The smallest region that holds both.
    pub fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self::new(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    /// Every cell, in reading order.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell> {
        (self.y..self.bottom())
            .flat_map(move |y| (self.x..self.right()).map(move |x| Cell::new(x, y)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_one_cell_for_each_step_of_its_longer_axis() {
        let line: Vec<_> = Cell::new(0, 0).line_to(Cell::new(3, -1)).map(|c| (c.x, c.y)).collect();
        assert_eq!(line, [(0, 0), (1, 0), (2, -1), (3, -1)]);
        assert_eq!(Cell::new(2, 2).line_to(Cell::new(2, 2)).count(), 1);
    }

    #[test]
    fn sizes_are_parsed_and_checked() {
        assert_eq!("32x22".parse(), Ok(Size::new(32, 22)));
        assert!(matches!("32".parse::<Size>(), Err(SizeError::Malformed(_))));
        assert!(matches!("0x5".parse::<Size>(), Err(SizeError::Empty { .. })));
        assert!(matches!("9999x9999".parse::<Size>(), Err(SizeError::TooLarge { .. })));
        assert!(matches!("99999999999x1".parse::<Size>(), Err(SizeError::TooLarge { .. })));
    }

    #[test]
    fn regions_that_do_not_touch_share_nothing() {
        let (a, b) = (Region::new(0, 0, 2, 2), Region::new(5, 1, 2, 2));
        assert!(a.intersection(b).is_empty());
        assert_eq!(a.union(b), Region::new(0, 0, 7, 3));
    }
}
