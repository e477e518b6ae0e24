//! What one leg of a search makes for, and how far each place is from it.

use std::collections::VecDeque;

use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::rules::{BodyLevel, BodyRules, BodyState, CollisionBox, DoorProgress, Status};

/// The distance of a cell that is walled off from the target.
const WALLED_OFF: u32 = 1 << 20;

/// Where a leg ends.
pub(super) enum Target<'a> {
    /// Standing or climbing in or next to a cell.
    Waypoint { cell: Cell, may_win: bool },
    /// On collecting one of some items or, if there are none, on winning.
    Touch { items: &'a [usize], distances: Grid<u32> },
    /// On finding one of some keys.
    Key { keys: Vec<usize>, distances: Grid<u32> },
    /// Standing or climbing in a cell whose distance is 0, or on winning.
    Places { distances: Grid<u32> },
}

impl<'a> Target<'a> {
    pub fn waypoint(level: &BodyLevel, cell: Cell, may_win: bool) -> Self {
        Self::Waypoint { cell: level.boxes.size().clamp(cell), may_win }
    }

    pub fn items_or_goal(level: &BodyLevel, items: &'a [usize], doors: DoorProgress) -> Self {
        let boxes = match items {
            [] => level.goals.clone(),
            _ => items.iter().map(|&item| level.items[item]).collect(),
        };
        Self::Touch { items, distances: distances_to(level, &boxes, doors) }
    }

    pub fn keys(level: &BodyLevel, keys: Vec<usize>, doors: DoorProgress) -> Self {
        let boxes = Vec::from_iter(keys.iter().map(|&key| level.keys[key]));
        Self::Key { keys, distances: distances_to(level, &boxes, doors) }
    }

    pub fn places(level: &BodyLevel, cells: &[Cell], doors: DoorProgress) -> Self {
        let boxes = Vec::from_iter(cells.iter().map(|&it| level.boxes.bounds_of(Region::at(it))));
        Self::Places { distances: distances_to(level, &boxes, doors) }
    }

    /// Whether walls and locked doors leave no way to it from a cell.
    pub fn is_walled_off(&self, from: Cell) -> bool {
        self.distance(from) >= WALLED_OFF
    }

    /// Whether a player who has landed, or has won, has arrived.
    pub fn is_reached(&self, rules: &BodyRules, level: &BodyLevel, state: &BodyState) -> bool {
        match *self {
            Self::Waypoint { may_win, .. } if state.status == Status::Won => may_win,
            Self::Waypoint { cell, .. } => {
                state.is_supported()
                    && Region::at(cell).grown(1, 1).contains(rules.cell(level, state))
            }
            Self::Touch { items, .. } => {
                let has_one = || items.iter().any(|&item| state.collected.contains(item));
                state.status == Status::Won || state.is_supported() && has_one()
            }
            Self::Places { .. } => {
                let is_there = || self.distance(rules.cell(level, state)) == 0;
                state.status == Status::Won || state.is_supported() && is_there()
            }
            Self::Key { ref keys, .. } => {
                let has_one = || keys.iter().any(|&key| state.doors.has_found(key));
                state.status == Status::Won || state.is_supported() && has_one()
            }
        }
    }

    /// About how many cells are left. It ignores gravity, and so may be far too low.
    pub fn distance(&self, from: Cell) -> u32 {
        match self {
            Self::Waypoint { cell, .. } => cell.distance(from).unsigned_abs(),
            Self::Touch { distances, .. }
            | Self::Key { distances, .. }
            | Self::Places { distances } => distances[distances.size().clamp(from)],
        }
    }
}

/// The steps from each cell to the nearest of some boxes, round whatever fills a cell.
fn distances_to(level: &BodyLevel, targets: &[CollisionBox], doors: DoorProgress) -> Grid<u32> {
    const BLOCKING: Roles = Roles::SOLID.with(&[Role::Deadly]);
    let boxes = &level.boxes;
    let mut distances = Grid::filled(boxes.size(), WALLED_OFF);
    let mut queue: VecDeque<_> =
        targets.iter().flat_map(|&it| boxes.cells_under(it).cells()).collect();
    queue.iter().for_each(|&cell| distances[cell] = 0);
    while let Some(cell) = queue.pop_front() {
        for next in cell.neighbours() {
            if distances.get(next) == Some(WALLED_OFF) {
                distances[next] = distances[cell] + 1;
                // A blocked cell gets a distance, since a player may stand in one that is half open.
                let is_blocked = boxes.is_filled(next, BLOCKING) || level.is_locked(next, doors);
                queue.extend((!is_blocked).then_some(next));
            }
        }
    }
    // With no way to go by, the straight distance still says how near a search has come.
    let nearest = targets.first().map(|&it| boxes.cells_under(it).centre()).unwrap_or_default();
    Grid::from_fn(boxes.size(), |cell| match distances[cell] {
        WALLED_OFF => WALLED_OFF + cell.distance(nearest).unsigned_abs(),
        distance => distance,
    })
}
