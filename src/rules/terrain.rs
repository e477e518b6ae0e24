//! The questions that a step function may ask about a level.

use std::cell::RefCell;

use super::collected::PickupIndex;
use super::{Action, Board, CollectedPickups, Doors, MovementRules, Solution, play};
use crate::game::{Role, Roles};
use crate::level::{Cell, Region, Size};

/// Something that a move requires of one cell inside the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellNeed {
    pub cell: Cell,
    /// The cell must have one of these.
    pub roles: Roles,
}

impl CellNeed {
    pub fn new(cell: Cell, roles: impl Into<Roles>) -> Self {
        Self { cell, roles: roles.into() }
    }
}

/// A level as the rules see it. By default it has nothing to collect and cannot be won.
pub(crate) trait Terrain {
    fn size(&self) -> Size;

    /// Whether a cell has one of the roles. A cell outside the level has none.
    ///
    /// A step function must ask only for what its move needs, and must never take a "no" as a
    /// reason to allow a move. The planner relies on that: it answers "yes" wherever it could build
    /// the thing, and records the need.
    fn meets(&self, need: CellNeed) -> bool;

    /// Whether at least one of two needs is met.
    #[inline]
    fn meets_either(&self, first: CellNeed, second: CellNeed) -> bool {
        self.meets(first) || self.meets(second)
    }

    /// Whether all the cells of at least one of two regions are passable.
    fn is_either_passable(&self, first: Region, second: Region) -> bool {
        let is_passable =
            |it: Region| it.cells().all(|cell| self.meets(CellNeed::new(cell, Roles::PASSABLE)));
        is_passable(first) || is_passable(second)
    }

    /// The item or food that starts in a cell.
    fn pickup(&self, _cell: Cell) -> Option<PickupIndex> {
        None
    }

    /// Whether nothing that must be collected is missing.
    fn has_every_item(&self, _collected: &CollectedPickups) -> bool {
        true
    }

    /// Whether a player who has every item wins in this cell.
    fn is_finish(&self, _cell: Cell) -> bool {
        false
    }

    /// Whether a top-down player who lacks an item is kept out of the finish.
    fn shuts_finish(&self) -> bool {
        true
    }

    /// The cells in which enemies start, in reading order.
    fn enemies(&self) -> &[Cell] {
        &[]
    }

    /// The keys and doors. To a terrain that has none, a cell with the role of a door is open.
    fn doors(&self) -> Option<&Doors> {
        None
    }
}

/// Whether the cells that a large player fills besides its own are passable. It may stick out of
/// the level, so that it can get to every edge.
#[inline]
pub(crate) fn has_room(terrain: &impl Terrain, cell: Cell, size: Size) -> bool {
    let others = || Region::standing_at(cell, size).intersection(terrain.size().region()).cells();
    size == Size::new(1, 1)
        || others().all(|it| it == cell || terrain.meets(CellNeed::new(it, Roles::PASSABLE)))
}

/// A board with its items and enemies gone, for asking only where the player can go.
pub(crate) struct EmptiedBoard<'a>(pub &'a Board);

impl Terrain for EmptiedBoard<'_> {
    fn size(&self) -> Size {
        self.0.size()
    }

    #[inline]
    fn meets(&self, need: CellNeed) -> bool {
        self.0.roles().get(need.cell).is_some_and(|role| match role {
            Role::Item | Role::Enemy => need.roles.contains(Role::Open),
            role => need.roles.contains(role),
        })
    }

    #[inline]
    fn doors(&self) -> Option<&Doors> {
        self.0.doors()
    }
}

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
