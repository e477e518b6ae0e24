//! A level and its parts: cells, regions, grids, the route and the layers.
//!
//! This module knows nothing of games. A [`Tile`] is only a number until a game gives it a role.

mod chunks;
mod geometry;
mod grid;
mod piece_name;
mod route;
mod route_mark;

pub(crate) use chunks::Chunks;
pub use geometry::{Cell, Region, Side, Size, SizeError};
pub use grid::Grid;
pub(crate) use piece_name::PieceName;
pub use route::{PathMark, Route, Waypoint};
pub(crate) use route_mark::{MarkKind, RouteMark};

/// Everything that a designer can paint.
///
/// All layers always have the same size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    tiles: Grid<Tile>,
    sections: Grid<Option<Section>>,
    locks: Grid<bool>,
    /// The way that the designer wants the player to go. The path layer is drawn from it.
    pub route: Route,
    /// Where play starts and ends, for games with no tiles that say so.
    pub markers: Markers,
}

impl Level {
    /// A level with this structure layer, the default sections, no locks and no route.
    pub fn new(tiles: Grid<Tile>) -> Self {
        let size = tiles.size();
        Self {
            tiles,
            sections: Grid::filled(size, None),
            locks: Grid::filled(size, false),
            route: Route::default(),
            markers: Markers::default(),
        }
    }

    /// A level of one tile throughout.
    pub fn filled(size: Size, tile: Tile) -> Self {
        Self::new(Grid::filled(size, tile))
    }

    /// The size of every layer.
    pub fn size(&self) -> Size {
        self.tiles.size()
    }

    /// The structure layer.
    pub fn tiles(&self) -> &Grid<Tile> {
        &self.tiles
    }

    /// The sections that the designer painted over the default ones.
    pub fn painted_sections(&self) -> &Grid<Option<Section>> {
        &self.sections
    }

    /// The cells that no generator may change.
    pub fn locks(&self) -> &Grid<bool> {
        &self.locks
    }

    /// The section of a cell: the painted one, or else the default.
    pub fn section(&self, cell: Cell) -> Section {
        let painted = self.sections.get(cell).flatten();
        painted.unwrap_or_else(|| Section::default_at(cell, self.size()))
    }

    /// Whether generators must leave this cell alone.
    pub fn is_locked(&self, cell: Cell) -> bool {
        self.locks.get(cell) == Some(true)
    }

    /// Sets a tile. Like the other setters, it ignores a cell outside the level.
    pub fn set_tile(&mut self, cell: Cell, tile: Tile) {
        self.tiles.set(cell, tile);
    }

    /// Paints a section, or with `None` restores the default.
    pub fn set_section(&mut self, cell: Cell, section: Option<Section>) {
        self.sections.set(cell, section);
    }

    /// Locks or unlocks a cell.
    pub fn set_locked(&mut self, cell: Cell, locked: bool) {
        self.locks.set(cell, locked);
    }

    /// A level of another size, with each cell of every layer wherever `moved` sends it.
    pub(crate) fn rearranged(
        &self,
        size: Size,
        empty: Tile,
        moved: impl Fn(Cell) -> Option<Cell>,
    ) -> Self {
        let moved = |cell| moved(cell).filter(|&cell| size.contains(cell));
        let mut new = Self::filled(size, empty);
        for (from, tile) in self.tiles.iter() {
            if let Some(to) = moved(from) {
                new.set_tile(to, tile);
                new.set_section(to, self.sections[from]);
                new.set_locked(to, self.locks[from]);
            }
        }
        new.route = self.route.moved(moved);
        let Markers { start, goal } = self.markers;
        new.markers = Markers { start: start.and_then(moved), goal: goal.and_then(moved) };
        new
    }

    /// The level at another size. It keeps its bottom left, where play begins.
    pub(crate) fn resized(&self, size: Size, empty: Tile) -> Self {
        self.rearranged(size, empty, |cell| Some(cell.offset(0, size.height - self.size().height)))
    }
}

/// A tile's place in its game's list of tiles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tile(pub u16);

impl Tile {
    /// The tile's number, for indexing tables.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// A value of the section layer: which part of the example levels a cell should resemble.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Section(pub u8);

impl Section {
    /// Columns in the default grid of sections.
    pub(crate) const COLUMNS: u8 = 5;
    /// Rows in the default grid of sections.
    pub(crate) const ROWS: u8 = 4;

    /// How many sections there can be: one for each letter, in both cases.
    pub const MOST: u8 = 52;

    /// The letter that names it, on the canvas and in project files.
    pub(crate) fn letter(self) -> char {
        ('A'..='Z').chain('a'..='z').nth(self.0.into()).unwrap_or('?')
    }

    /// The section that a letter names.
    pub(crate) fn with_letter(letter: char) -> Option<Self> {
        (0..Self::MOST).map(Self).find(|section| section.letter() == letter)
    }

    /// Every section of the default grid, in reading order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COLUMNS * Self::ROWS).map(Self)
    }

    /// The cells that have it when the default grid is stretched over a level of this size.
    pub(crate) fn default_region(self, size: Size) -> Region {
        let band = |index: u8, bands: u8, length: i32| {
            let edge = |index: u8| (u32::from(index) * length as u32).div_ceil(bands.into()) as i32;
            (edge(index), edge(index + 1) - edge(index))
        };
        let (x, width) = band(self.0 % Self::COLUMNS, Self::COLUMNS, size.width);
        let (y, height) = band(self.0 / Self::COLUMNS, Self::ROWS, size.height);
        Region { x, y, width, height }
    }

    /// The section of a cell when the default grid is stretched over a level of this size.
    pub(crate) fn default_at(cell: Cell, size: Size) -> Self {
        let band = |position: i32, length: i32, bands: u8| {
            let band = position * i32::from(bands) / length.max(1);
            band.clamp(0, i32::from(bands) - 1) as u8
        };
        let column = band(cell.x, size.width, Self::COLUMNS);
        Self(band(cell.y, size.height, Self::ROWS) * Self::COLUMNS + column)
    }
}

/// Start and goal cells that take the place of start and goal tiles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markers {
    /// Where the player starts.
    pub start: Option<Cell>,
    /// Where the player wins.
    pub goal: Option<Cell>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn default_sections_stretch_over_the_level() {
        let level = Level::filled(Size::new(10, 8), Tile(0));
        assert_eq!(level.section(Cell::new(0, 0)), Section(0));
        assert_eq!(level.section(Cell::new(2, 0)), Section(1));
        assert_eq!(level.section(Cell::new(0, 2)), Section(5));
        assert_eq!(level.section(Cell::new(9, 7)), Section(19));
    }

    #[test]
    fn a_painted_section_hides_the_default() {
        let mut level = Level::filled(Size::new(10, 8), Tile(0));
        level.set_section(Cell::new(0, 0), Some(Section(7)));
        assert_eq!(level.section(Cell::new(0, 0)), Section(7));
    }
}
