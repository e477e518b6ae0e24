//! What can be put in a cell, and the shapes that tools put it in.

use crate::game::{CellRoles, Game};
use crate::level::{Cell, Grid, Level, Region, Section, Size, Tile};

/// A value for one layer of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellPaint {
    /// A tile, and what becomes of the cell's lock, if anything does.
    Tile(Tile, Option<bool>),
    Section(Option<Section>),
    Lock(bool),
}

impl CellPaint {
    pub fn apply(self, level: &mut Level, cells: impl IntoIterator<Item = Cell>) {
        for cell in cells {
            match self {
                Self::Tile(tile, lock) => {
                    level.set_tile(cell, tile);
                    level.set_locked(cell, lock.unwrap_or(level.is_locked(cell)));
                }
                Self::Section(section) => level.set_section(cell, section),
                Self::Lock(locked) => level.set_locked(cell, locked),
            }
        }
    }
}

/// What comes of painting one tile over another: a coin over a ladder is both, if the game has
/// that.
pub fn over(top: Tile, under: Tile, game: &Game) -> Tile {
    let (new, old) = (game.cell_roles(top), game.cell_roles(under));
    let both = match new.figure {
        _ if new.is_pair() => new,
        Some(_) => CellRoles { terrain: old.terrain, ..new },
        None => CellRoles { figure: old.figure, ..new },
    };
    game.tiles().find(|&tile| both.is_pair() && game.cell_roles(tile) == both).unwrap_or(top)
}

/// The square that a brush covers.
pub fn brush_square(centre: Cell, size: i32) -> Region {
    Region::new(centre.x - (size - 1) / 2, centre.y - (size - 1) / 2, size, size)
}

/// The cells that a brush passes over in a straight line. Some come more than once.
pub fn brush_line(from: Cell, to: Cell, size: i32) -> Vec<Cell> {
    from.line_to(to).flat_map(|cell| brush_square(cell, size).cells()).collect()
}

/// The cells within `bounds` that are joined to `start`, side to side, and are like it.
pub fn flood(
    size: Size,
    start: Cell,
    bounds: Region,
    is_alike: impl Fn(Cell) -> bool,
) -> Vec<Cell> {
    let mut is_seen = Grid::filled(size, false);
    let (mut found, mut frontier) = (Vec::new(), vec![start]);
    while let Some(cell) = frontier.pop() {
        if bounds.contains(cell) && is_seen.get(cell) == Some(false) && is_alike(cell) {
            is_seen[cell] = true;
            found.push(cell);
            frontier.extend(cell.neighbours());
        }
    }
    found
}
