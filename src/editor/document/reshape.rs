//! Changes that move a level's cells about: resizing, adding and removing lines, flipping.

use super::StepId;
use crate::editor::Editor;
use crate::game::Game;
use crate::level::{Cell, Level, Region, Route, Side, Size, Waypoint};
use crate::solve::{StructureEdges, find_structures};

/// The part of a level that stays in place when it is resized: 0, 1 or 2 along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub column: i32,
    pub row: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    Rows,
    Columns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flip {
    Horizontal,
    Vertical,
}

impl Editor {
    /// Gives the level another size, and if asked grows it afresh as part of the same step.
    pub fn resize(&mut self, size: Size, anchor: Anchor, grows_afresh: bool) {
        let old = self.level().size();
        let dx = (size.width - old.width) * anchor.column / 2;
        let dy = (size.height - old.height) * anchor.row / 2;
        let (level, step) =
            (self.rearranged(size, |cell| Some(cell.offset(dx, dy))), StepId::new());
        if self.set_level(step, &format!("Resize to {size}"), level) && grows_afresh {
            self.grow_within(step);
        }
        self.selection = None;
    }

    /// Adds empty rows above a region, or columns to its left, as many as it has.
    pub fn insert_lines(&mut self, lines: Lines, at: Region) {
        let (first, count) = lines.span(at);
        let shift = |place| Some(if place < first { place } else { place + count });
        self.change_lines("Insert", lines, count, shift);
    }

    /// Removes the rows or columns that a region touches.
    pub fn delete_lines(&mut self, lines: Lines, at: Region) {
        let (first, count) = lines.span(at);
        let shift = |place| match place - first {
            ..0 => Some(place),
            past => (past >= count).then_some(place - count),
        };
        self.change_lines("Delete", lines, -count, shift);
        self.selection = None;
    }

    fn change_lines(
        &mut self,
        verb: &str,
        lines: Lines,
        more: i32,
        shift: impl Fn(i32) -> Option<i32>,
    ) {
        let Size { width, height } = self.level().size();
        let (noun, width, height) = match lines {
            Lines::Rows => ("rows", width, height + more),
            Lines::Columns => ("columns", width + more, height),
        };
        match Size::checked(width.into(), height.into()) {
            Ok(size) => {
                let level = self.rearranged(size, |Cell { x, y }| match lines {
                    Lines::Rows => Some(Cell::new(x, shift(y)?)),
                    Lines::Columns => Some(Cell::new(shift(x)?, y)),
                });
                self.set_level(StepId::new(), &format!("{verb} {noun}"), level);
            }
            Err(error) => self.notices.error(format!("The level was left as it is: {error}")),
        }
    }

    fn rearranged(&self, size: Size, moved: impl Fn(Cell) -> Option<Cell>) -> Level {
        self.level().rearranged(size, self.game().empty_tile(), moved)
    }
}

impl Lines {
    fn span(self, region: Region) -> (i32, i32) {
        match self {
            Self::Rows => (region.y, region.height),
            Self::Columns => (region.x, region.width),
        }
    }
}

/// A level of another size. Its cells keep their places from the bottom left corner, and its route
/// is stretched to fit.
pub fn stretched(level: &Level, size: Size, game: &Game) -> Level {
    let old = level.size();
    if old == size {
        return level.clone();
    }
    let lowered = |cell: Cell| Some(cell.offset(0, size.height - old.height));
    let mut new = level.rearranged(size, game.empty_tile(), lowered);
    let scale = |at: i32, from: i32, to: i32| (2 * at + 1) * to / (2 * from);
    let place = |&Waypoint { cell: Cell { x, y }, dig }: &Waypoint| {
        let (x, y) = (scale(x, old.width, size.width), scale(y, old.height, size.height));
        Waypoint { cell: Cell::new(x, y), dig }
    };
    new.route = Route::through(level.route.waypoints().iter().map(place));
    new
}

/// A mirror image, in which pipes and the like move but are not themselves mirrored.
pub fn flipped(level: &Level, flip: Flip, game: &Game) -> Level {
    let size = level.size();
    let mirror = |Cell { x, y }| match flip {
        Flip::Horizontal => Cell::new(size.width - 1 - x, y),
        Flip::Vertical => Cell::new(x, size.height - 1 - y),
    };
    let mut new = level.rearranged(size, game.empty_tile(), |cell| Some(mirror(cell)));
    if flip == Flip::Horizontal {
        let turn = |point: &Waypoint| Waypoint { dig: point.dig.map(Side::opposite), ..*point };
        new.route = Route::through(new.route.waypoints().iter().map(turn));
    }
    let structures = find_structures(game, level.tiles(), StructureEdges::Whole);
    for old in structures.iter().filter(|found| found.is_whole).map(|found| found.region) {
        let far_corner = Cell::new(old.right() - 1, old.bottom() - 1);
        let place = Region::spanning(mirror(old.origin()), mirror(far_corner));
        old.cells().zip(place.cells()).for_each(|(from, to)| new.set_tile(to, level.tiles()[from]));
    }
    new
}
