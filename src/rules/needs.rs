//! Which cells a sequence of moves depends on, found by replaying it.

use std::cell::RefCell;

use super::collected::PickupIndex;
use super::{Action, Board, CellNeed, Doors, MovementRules, Solution, Terrain, play};
use crate::game::Roles;
use crate::level::{Cell, Size};

/// Everything that a solution depends on. It wins any level that meets these needs and has the
/// same things to collect.
pub(crate) fn needs_of<R: MovementRules>(
    rules: &R,
    board: &Board,
    solution: &Solution,
) -> Vec<CellNeed> {
    let Some((first, rest)) = solution.steps().split_first() else { return Vec::new() };
    let actions: Vec<_> = rest.iter().map(|step| step.action).collect();
    needs_along(rules, board, first.cell, &actions)
}

/// Everything that some actions from a start depend on, in order.
pub(crate) fn needs_along<R: MovementRules>(
    rules: &R,
    board: &Board,
    start: Cell,
    actions: &[Action],
) -> Vec<CellNeed> {
    let recorder =
        NeedRecorder { board, met: RefCell::new(vec![CellNeed::new(start, Roles::PASSABLE)]) };
    play(rules, &recorder, rules.start(board, start), actions).for_each(drop);
    recorder.met.into_inner()
}

/// A board that keeps a list of the needs which it has met.
struct NeedRecorder<'a> {
    board: &'a Board,
    met: RefCell<Vec<CellNeed>>,
}

impl Terrain for NeedRecorder<'_> {
    fn size(&self) -> Size {
        self.board.size()
    }

    fn meets(&self, need: CellNeed) -> bool {
        let is_met = self.board.meets(need);
        self.met.borrow_mut().extend(is_met.then_some(need));
        is_met
    }

    fn pickup(&self, cell: Cell) -> Option<PickupIndex> {
        self.board.pickup(cell)
    }

    fn enemies(&self) -> &[Cell] {
        self.board.enemies()
    }

    fn doors(&self) -> Option<&Doors> {
        self.board.doors()
    }
}
