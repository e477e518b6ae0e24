//! The questions that a step function may ask about a level.

use super::collected::PickupIndex;
use super::{CollectedPickups, DoorProgress, Doors};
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

/// A terrain in which the doors that are still shut are solid.
pub(super) struct ShutDoors<'a, T> {
    pub terrain: &'a T,
    pub doors: &'a Doors,
    pub progress: DoorProgress,
}

impl<T: Terrain> Terrain for ShutDoors<'_, T> {
    fn size(&self) -> Size {
        self.terrain.size()
    }

    #[inline]
    fn meets(&self, need: CellNeed) -> bool {
        match self.doors.door_at(need.cell).filter(|&door| !self.progress.has_opened(door)) {
            Some(door) => {
                need.roles.contains(Role::Solid)
                    || self.doors.lets_through(door, self.progress) && self.terrain.meets(need)
            }
            None => self.terrain.meets(need),
        }
    }

    fn pickup(&self, cell: Cell) -> Option<PickupIndex> {
        self.terrain.pickup(cell)
    }

    fn has_every_item(&self, collected: &CollectedPickups) -> bool {
        self.terrain.has_every_item(collected)
    }

    fn is_finish(&self, cell: Cell) -> bool {
        self.terrain.is_finish(cell)
    }

    fn shuts_finish(&self) -> bool {
        self.terrain.shuts_finish()
    }

    fn enemies(&self) -> &[Cell] {
        self.terrain.enemies()
    }
}
