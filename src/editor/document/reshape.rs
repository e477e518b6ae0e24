//! Edits that move a level's cells about: resizing, adding and removing lines, flipping.

use super::Document;
use super::history::StepId;
use crate::editor::notices::Notices;
use crate::game::Game;
use crate::level::{Cell, Level, Region, Side, Size, Waypoint};
use crate::map::FlipDirection;
use crate::solve::{StructureEdges, find_structures};

/// The part of a level that stays in place when it is resized: 0, 1 or 2 along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResizeAnchor {
    pub column: i32,
    pub row: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowsOrColumns {
    Rows,
    Columns,
}

/// Gives the level another size, and if asked grows it afresh as part of the same step.
pub fn resize(document: &mut Document, size: Size, anchor: ResizeAnchor, grows_afresh: bool) {
    let old = document.level().size();
    let dx = (size.width - old.width) * anchor.column / 2;
    let dy = (size.height - old.height) * anchor.row / 2;
    let (level, step) =
        (rearranged(document, size, |cell| Some(cell.offset(dx, dy))), StepId::new());
    if document.set_level(step, &format!("Resize to {size}"), level) && grows_afresh {
        document.request_growth(step);
    }
    document.select(None);
}

/// Adds empty rows above a region, or columns to its left, as many as it has.
pub fn insert_lines(
    document: &mut Document,
    notices: &mut Notices,
    lines: RowsOrColumns,
    at: Region,
) {
    let (first, count) = lines.span(at);
    let shift = |place| Some(if place < first { place } else { place + count });
    change_lines(document, notices, "Insert", lines, count, shift);
}

/// Removes the rows or columns that a region touches.
pub fn delete_lines(
    document: &mut Document,
    notices: &mut Notices,
    lines: RowsOrColumns,
    at: Region,
) {
    let (first, count) = lines.span(at);
    let shift = |place| match place - first {
        ..0 => Some(place),
        past => (past >= count).then_some(place - count),
    };
    change_lines(document, notices, "Delete", lines, -count, shift);
    document.select(None);
}

/// `shift` gives each old line its new place, or none if it is deleted.
fn change_lines(
    document: &mut Document,
    notices: &mut Notices,
    verb: &str,
    lines: RowsOrColumns,
    added: i32,
    shift: impl Fn(i32) -> Option<i32>,
) {
    let Size { width, height } = document.level().size();
    let (noun, width, height) = match lines {
        RowsOrColumns::Rows => ("rows", width, height + added),
        RowsOrColumns::Columns => ("columns", width + added, height),
    };
    match Size::checked(width.into(), height.into()) {
        Ok(size) => {
            let level = rearranged(document, size, |Cell { x, y }| match lines {
                RowsOrColumns::Rows => Some(Cell::new(x, shift(y)?)),
                RowsOrColumns::Columns => Some(Cell::new(shift(x)?, y)),
            });
            document.set_level(StepId::new(), &format!("{verb} {noun}"), level);
        }
        Err(error) => notices.error(format!("The level was left as it is: {error}")),
    }
}

fn rearranged(document: &Document, size: Size, moved: impl Fn(Cell) -> Option<Cell>) -> Level {
    document.level().rearranged(size, document.game().empty_tile(), moved)
}

impl RowsOrColumns {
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
    new.route = level.route.moved(|Cell { x, y }| {
        Some(Cell::new(scale(x, old.width, size.width), scale(y, old.height, size.height)))
    });
    new
}

/// A mirror image, in which pipes and the like move but are not themselves mirrored.
pub fn flipped(level: &Level, flip: FlipDirection, game: &Game) -> Level {
    let size = level.size();
    let mirror = |cell| flip.cell(cell, size);
    let mut new = level.rearranged(size, game.empty_tile(), |cell| Some(mirror(cell)));
    if flip == FlipDirection::Horizontal {
        let turn = |point: &Waypoint| Waypoint { dig: point.dig.map(Side::opposite), ..*point };
        new.route = new.route.redrawn(new.route.waypoints().iter().map(turn));
    }
    let structures = find_structures(game, level.tiles(), StructureEdges::Whole);
    for old in structures.iter().filter(|found| found.is_whole).map(|found| found.region) {
        let far_corner = Cell::new(old.right() - 1, old.bottom() - 1);
        let place = Region::spanning(mirror(old.origin()), mirror(far_corner));
        old.cells().zip(place.cells()).for_each(|(from, to)| new.set_tile(to, level.tiles()[from]));
    }
    new
}
