//! How far a layout is from what is wanted of it, and where it falls short.

use std::ops::RangeInclusive;

use crate::game::Role;
use crate::level::{Cell, MarkKind};

/// Something to mend, and where.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    /// The player cannot get from one place towards another.
    Gap { from: Cell, towards: Cell },
    /// The ground should be otherwise near a cell.
    Near(Cell),
    /// A figure should be at a cell.
    Misplaced(Role, Cell),
    /// The figure in a cell should not be there.
    Unwanted(Cell),
    /// The part that has this cell serves nothing.
    Idle(Cell),
    /// There are too few objects of a kind.
    FewOfKind(usize),
    /// There are too few cells of a role.
    FewOfRole(Role),
    /// A cell is not as a plan wishes, and so leaves a shortcut open.
    Unplanned(Cell),
    /// The shortest way stands here, far from the route.
    Astray(Cell),
    /// A mark of the route is not met.
    Unmet(MarkKind, Cell),
    /// The way asks too little near a cell.
    Easy(Cell),
}

/// A fault, with about what mending it would save.
#[derive(Clone, Copy, Debug)]
pub(super) struct ListedFault {
    pub fault: Fault,
    /// The cost that it shares with some others, and its own part of that.
    pub shared_cost: i32,
    pub weight: i32,
    pub is_of_play: bool,
}

/// A cost, with the faults that make it up.
#[derive(Clone, Debug, Default)]
pub(super) struct LayoutCost {
    pub cost: i32,
    /// Whether the faults are listed. Most pieces are turned down on their cost alone.
    pub lists_faults: bool,
    pub faults: Vec<ListedFault>,
    /// The places to stand on the ways to the ends.
    pub way: Vec<Cell>,
    /// If the player is stuck, a line from the start to there, and on to the next end.
    pub line_across_gap: Vec<Cell>,
    pub is_won: bool,
    /// Whether it has most of the changes that are wanted.
    pub is_new: bool,
    /// Whether it seems to have a seam, a trap, a reward out of reach or a danger at the start.
    pub has_warning: bool,
    pub has_shortcut: bool,
    /// Whether its way asks far less of the player than it should.
    pub is_too_easy: bool,
    /// How many in a hundred cells of the route the player can come near.
    pub route_percent: usize,
    /// How much work it was to play, in places to stand.
    pub work: usize,
}

impl LayoutCost {
    pub fn new(lists_faults: bool) -> Self {
        Self { lists_faults, ..Self::default() }
    }

    pub fn add(&mut self, cost: i32, faults: impl IntoIterator<Item = Fault>) {
        self.cost += cost.max(0);
        self.list(cost, faults);
    }

    /// Lists the faults of a cost that has been added already.
    pub fn list(&mut self, cost: i32, faults: impl IntoIterator<Item = Fault>) {
        if cost > 0 && self.lists_faults {
            let faults = Vec::from_iter(faults);
            let weight = (cost / faults.len().max(1) as i32).max(1);
            let listed =
                |fault| ListedFault { fault, shared_cost: cost, weight, is_of_play: false };
            self.faults.extend(faults.into_iter().map(listed));
        }
    }
}

pub(super) fn outside(count: i32, range: &RangeInclusive<i32>) -> i32 {
    (range.start() - count).max(count - range.end()).max(0)
}
