//! A rectangular array addressed by cells.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Cell, Region, Size};

/// One value for each cell of a level.
///
/// Indexing panics outside the grid; [`Grid::get`] and [`Grid::set`] do not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grid<T> {
    size: Size,
    values: Vec<T>,
}

impl<T> Grid<T> {
    /// A grid whose values come from a function, which is called in reading order.
    pub fn from_fn(size: Size, mut value_at: impl FnMut(Cell) -> T) -> Self {
        let mut values = Vec::with_capacity(size.area());
        for y in 0..size.height {
            values.extend((0..size.width).map(|x| value_at(Cell::new(x, y))));
        }
        Self { size, values }
    }

    /// A grid of values in reading order, if their number fits the size.
    pub fn from_values(size: Size, values: Vec<T>) -> Option<Self> {
        (values.len() == size.area()).then_some(Self { size, values })
    }

    /// The width and the height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// All values, in reading order.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The rows, top first.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[T]> {
        self.values.chunks(self.size.width.max(1) as usize)
    }

    /// The value of a cell, to change, if the cell is inside.
    pub fn get_mut(&mut self, cell: Cell) -> Option<&mut T> {
        self.position(cell).map(|position| &mut self.values[position])
    }

    /// Sets a value. A cell outside the grid is ignored.
    pub fn set(&mut self, cell: Cell, value: T) {
        if let Some(slot) = self.get_mut(cell) {
            *slot = value;
        }
    }

    #[inline]
    fn position(&self, cell: Cell) -> Option<usize> {
        self.size.contains(cell).then(|| (cell.y * self.size.width + cell.x) as usize)
    }

    #[inline]
    #[track_caller]
    fn position_inside(&self, cell: Cell) -> usize {
        match self.position(cell) {
            Some(position) => position,
            None => panic!("{cell} is outside a grid of {}", self.size),
        }
    }
}

impl<T: Copy> Grid<T> {
    /// A grid of one value throughout.
    pub fn filled(size: Size, value: T) -> Self {
        Self { size, values: vec![value; size.area()] }
    }

    /// The value of a cell, if the cell is inside.
    #[inline]
    pub fn get(&self, cell: Cell) -> Option<T> {
        self.position(cell).map(|position| self.values[position])
    }

    /// Every cell with its value, in reading order.
    pub fn iter(&self) -> impl Iterator<Item = (Cell, T)> {
        self.rows().zip(0..).flat_map(|(row, y)| {
            row.iter().zip(0..).map(move |(&value, x)| (Cell::new(x, y), value))
        })
    }

    /// The cells whose values pass a test, in reading order.
    pub fn cells_where(&self, test: impl Fn(T) -> bool) -> impl Iterator<Item = Cell> {
        self.iter().filter_map(move |(cell, value)| test(value).then_some(cell))
    }

    /// A grid of the same size with each value converted.
    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Grid<U> {
        Grid { size: self.size, values: self.values.iter().copied().map(convert).collect() }
    }

    /// A copy of a region. Where it reaches past the edge, it holds `outside`.
    pub fn crop(&self, region: Region, outside: T) -> Self {
        Self::from_fn(region.size(), |cell| {
            self.get(cell.offset(region.x, region.y)).unwrap_or(outside)
        })
    }

    /// Copies another grid over this one, with its top left cell at `origin`.
    pub fn paste(&mut self, origin: Cell, other: &Self) {
        for (cell, value) in other.iter() {
            self.set(cell.offset(origin.x, origin.y), value);
        }
    }
}

impl Grid<bool> {
    /// The cells that are true, in groups whose members touch by a side.
    pub(crate) fn connected_groups(&self) -> Vec<Vec<Cell>> {
        let (mut unvisited, mut groups) = (self.clone(), Vec::new());
        for first in self.size.cells() {
            if !std::mem::take(&mut unvisited[first]) {
                continue;
            }
            let (mut group, mut done) = (vec![first], 0);
            while let Some(&cell) = group.get(done) {
                let is_new = |&near: &Cell| unvisited.get_mut(near).is_some_and(std::mem::take);
                group.extend(cell.neighbours().into_iter().filter(is_new));
                done += 1;
            }
            groups.push(group);
        }
        groups
    }
}

impl<T: Serialize> Serialize for Grid<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.size, &self.values).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Grid<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (size, values): (Size, _) = Deserialize::deserialize(deserializer)?;
        Size::checked(size.width.into(), size.height.into()).map_err(de::Error::custom)?;
        Self::from_values(size, values)
            .ok_or_else(|| de::Error::custom("a grid's values do not fit its size"))
    }
}

impl<T> Index<Cell> for Grid<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, cell: Cell) -> &T {
        &self.values[self.position_inside(cell)]
    }
}

impl<T> IndexMut<Cell> for Grid<T> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        let position = self.position_inside(cell);
        &mut self.values[position]
    }
}

impl<T: PartialEq> Grid<T> {
    /// The smallest region that holds every cell in which another grid differs, if it does.
    pub(crate) fn region_unlike(&self, other: &Self) -> Option<Region> {
        if self.size() != other.size() {
            return Some(self.size().region().union(other.size().region()));
        }
        let rows = self.rows().zip(other.rows()).zip(0..).filter(|((a, b), _)| a != b);
        Region::bounding(rows.flat_map(|((own, others), y)| {
            let changed = || (0..own.len()).filter(|&x| own[x] != others[x]);
            [changed().next(), changed().next_back()].map(|x| Cell::new(x.unwrap_or(0) as i32, y))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cropping_past_the_edge_pads_and_pasting_clips() {
        let mut grid = Grid::from_fn(Size::new(2, 2), |cell| cell.y * 2 + cell.x);
        let corner = grid.crop(Region::new(1, 1, 2, 1), 9);
        assert_eq!(corner.values(), [3, 9]);
        grid.paste(Cell::new(-1, 0), &corner);
        assert_eq!(grid.values(), [9, 1, 2, 3]);
    }

    #[test]
    fn a_cell_past_the_end_of_a_row_is_not_the_next_row() {
        assert_eq!(Grid::filled(Size::new(2, 2), 0).get(Cell::new(2, 0)), None);
    }
}
