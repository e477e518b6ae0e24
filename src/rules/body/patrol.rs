//! Enemies in a playtest of a body. They walk their ledges and ignore the player, and no proof
//! counts them.

use super::boxes::{BoxGrid, CollisionBox, Length};
use crate::game::{Role, Roles, TICKS_PER_SECOND};
use crate::level::{Cell, Region};
use crate::rules::{Board, CellNeed, Terrain};

/// An enemy's pace, in halves of a cell a second. Slower is duller, and faster is harder to jump over.
const HALF_CELLS_A_SECOND: Length = 3;
/// An enemy hurts only this far inside its cell, as a fraction of it, so that a near miss is a miss.
const HARMLESS_EDGE: Length = 5;

/// One enemy, who walks to and fro between the ends of the ledge that it starts on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patrol {
    pub home: Cell,
    /// Its box when it is at the left end.
    leftmost: CollisionBox,
    /// How far it is from there to the right end, and to its home.
    span: Length,
    offset: Length,
}

impl Patrol {
    /// An enemy that starts with no floor under it stays where it is.
    pub fn new(board: &Board, boxes: &BoxGrid, home: Cell) -> Self {
        let is_ledge = |cell: Cell| {
            board.meets(CellNeed::new(cell, Roles::PASSABLE & !Roles::from(Role::Door)))
                && board.meets(CellNeed::new(cell.below(), Roles::FLOOR))
        };
        let end = |dx: i32| {
            let cells = (0..).map(|steps| home.offset(steps * dx, 0));
            let last = cells.take_while(|&cell| is_ledge(cell)).last();
            boxes.bounds_of(Region::at(last.unwrap_or(home)))
        };
        let (leftmost, own) = (end(-1), boxes.bounds_of(Region::at(home)));
        Self { home, leftmost, span: end(1).left - leftmost.left, offset: own.left - leftmost.left }
    }

    /// Its box after so many ticks, and whether it is walking left, as it does at first.
    pub fn at(&self, ticks: usize) -> (CollisionBox, bool) {
        let CollisionBox { left, right, .. } = self.leftmost;
        let walked = ticks as Length * (right - left) * HALF_CELLS_A_SECOND
            / Length::from(2 * TICKS_PER_SECOND);
        // Along a way there and back again, it is first on the way back.
        let along = (2 * self.span - self.offset + walked) % (2 * self.span).max(1);
        let from_left = along.min(2 * self.span - along);
        let bounds =
            CollisionBox { left: left + from_left, right: right + from_left, ..self.leftmost };
        (bounds, along >= self.span)
    }

    pub fn hurts(&self, ticks: usize, player: CollisionBox) -> bool {
        let (CollisionBox { left, top, right, bottom }, _) = self.at(ticks);
        let (dx, dy) = ((right - left) / HARMLESS_EDGE, (bottom - top) / HARMLESS_EDGE);
        CollisionBox { left: left + dx, top: top + dy, right: right - dx, bottom }.overlaps(player)
    }
}
