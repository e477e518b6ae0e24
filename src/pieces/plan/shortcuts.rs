//! The ground that keeps a player from cutting across a way.

use std::collections::VecDeque;

use super::Plan;
use super::steps::all_of;
use super::way::PlacedStep;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::CellNeed;
use crate::solve::NEAR_ROUTE;

/// Cutting across must save more steps than this to matter, and than this where the way does not turn.
const SAVED_STEPS: i32 = 8;
const SAVED_AWAY_FROM_TURN: i32 = 22;
/// How far beyond the end of a floor a wall stands, and how thick it is.
const WALL_DISTANCE: i32 = 3;
const WALL_WIDTH: i32 = 2;

/// The way as it crosses one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Crossed {
    /// The row of its floor. Under a jump it is that of the lower end's.
    floor: i32,
    /// How many cells along the way that is.
    steps: i32,
}

/// A floor that must be unbroken, since another part of the way runs under it.
#[derive(Clone, Copy)]
struct Divider {
    upper: Crossed,
    saved_steps: i32,
    roles: Roles,
}

/// The places at which a way crosses each column, from the top.
pub(super) struct WayColumns {
    columns: Vec<Vec<Crossed>>,
    jump: Size,
}

impl WayColumns {
    pub fn new(way: &[PlacedStep<'_>], size: Size, jump: Size) -> Self {
        let (mut columns, mut steps) = (vec![Vec::new(); size.width as usize], 0);
        for placed in way {
            let (from, to) = (placed.from, placed.to());
            for x in from.x.min(to.x)..=from.x.max(to.x) {
                let own = [from, to].into_iter().filter(|it| it.x == x).map(|it| it.y).max();
                let floor = own.unwrap_or(from.y.max(to.y)) + 1;
                columns[x as usize].push(Crossed { floor, steps: steps + (x - from.x).abs() });
            }
            steps += placed.step.path.len() as i32;
        }
        columns.iter_mut().for_each(|it| it.sort_unstable());
        Self { columns, jump }
    }

    fn at(&self, x: i32) -> &[Crossed] {
        self.columns.get(x as usize).map_or(&[], Vec::as_slice)
    }

    fn dividers_at(&self, x: i32) -> impl Iterator<Item = Divider> {
        self.at(x).array_windows().filter_map(|&[upper, lower]| {
            let (drop, is_first) = (lower.floor - upper.floor, upper.steps < lower.steps);
            let saved_steps = (upper.steps - lower.steps).abs() - 2 * drop;
            let roles = if is_first { Roles::GROUND } else { Roles::SOLID };
            (saved_steps > SAVED_STEPS && drop > 1 && (is_first || drop <= self.jump.height + 2))
                .then_some(Divider { upper, saved_steps, roles })
        })
    }

    /// The same part of the way in the next column, if it goes on there.
    fn beside(&self, own: Crossed, x: i32) -> Option<Crossed> {
        let apart = |it: &Crossed| (it.steps - own.steps).abs() - (it.floor - own.floor).abs();
        self.at(x).iter().copied().filter(|it| apart(it) <= SAVED_STEPS).min_by_key(apart)
    }

    /// Shuts the floors between the parts of a way that runs over itself.
    pub fn divide(&self, plan: &mut Plan, terrain: &Grid<Role>) {
        for x in 0..self.columns.len() as i32 {
            for (divider, side) in self.dividers_at(x).flat_map(|it| [(it, -1), (it, 1)]) {
                let next = self.shut(plan, divider, x, side);
                let goes_on = self.dividers_at(x + side).any(|it| Some(it.upper) == next);
                if !goes_on && divider.saved_steps > SAVED_AWAY_FROM_TURN {
                    self.shut_end(plan, terrain, divider, x, side);
                }
            }
        }
    }

    /// Shuts a floor, down to where it goes on to one side, and gives that place.
    fn shut(&self, plan: &mut Plan, divider: Divider, x: i32, side: i32) -> Option<Crossed> {
        let (floor, next) = (divider.upper.floor, self.beside(divider.upper, x + side));
        plan.bar(CellNeed::new(Cell::new(x, floor), divider.roles));
        let side_of_step = Region::new(x, floor + 1, 1, next.map_or(0, |it| it.floor - floor - 1));
        all_of(side_of_step, Roles::SOLID).for_each(|need| plan.bar(need));
        next
    }

    /// Keeps the player from going round the end of a floor: by a wall, or by leading it to the edge.
    fn shut_end(
        &self,
        plan: &mut Plan,
        terrain: &Grid<Role>,
        mut own: Divider,
        mut x: i32,
        side: i32,
    ) {
        while let Some(upper) = self.beside(own.upper, x + side) {
            (own.upper, x) = (upper, x + side);
            _ = [-1, 1].map(|side| self.shut(plan, own, x, side));
        }
        let (size, end) = (terrain.size(), Cell::new(x, own.upper.floor));
        let to_edge = Region::spanning(end, size.clamp(end.offset(side * size.width, 0)));
        let foot = size.clamp(end.offset(side * WALL_DISTANCE, 0));
        let wall =
            Region::spanning(foot, size.clamp(Cell::new(foot.x + side * (WALL_WIDTH - 1), 0)));
        let choices = [
            Vec::from_iter(all_of(to_edge, own.roles)),
            all_of(Region::spanning(end, foot), own.roles)
                .chain(all_of(wall, Roles::SOLID))
                .collect(),
        ];
        let cost = |needs: &Vec<CellNeed>| {
            let is_shut = needs.iter().all(|it| plan.needs[it.cell].overlaps(it.roles));
            (!is_shut, needs.iter().filter(|it| !it.roles.contains(terrain[it.cell])).count())
        };
        choices.into_iter().min_by_key(cost).into_iter().flatten().for_each(|need| plan.bar(need));
    }

    /// Walls off the right edge below the end of a way that gets there.
    pub fn shut_right_edge(&self, plan: &mut Plan) {
        let Size { width, height } = plan.needs.size();
        if let Some(end) = self.at(width - 1).last() {
            let wall = Region::new(width - WALL_WIDTH, end.floor, WALL_WIDTH, height - end.floor);
            all_of(wall, Roles::SOLID).for_each(|need| plan.bar(need));
        }
    }

    /// The cells under a way from which a player could go on to a later part of it. If it does not
    /// end here, that is all of them.
    pub fn underpasses(&self, size: Size, ends_here: bool) -> Grid<bool> {
        let mut later =
            Vec::from_iter(self.columns.iter().flatten().map(|it| (it.steps, it.floor)));
        later.sort_unstable();
        let mut lowest = if ends_here { 0 } else { size.height };
        for (_, floor) in later.iter_mut().rev() {
            lowest = lowest.max(*floor);
            *floor = lowest;
        }
        let mut is_underpass = Grid::filled(size, false);
        for (x, column) in self.columns.iter().enumerate() {
            let Some(own) = column.last() else { continue };
            let lowest = later[later.partition_point(|it| it.0 < own.steps)].1;
            for y in own.floor + NEAR_ROUTE..lowest + self.jump.height {
                is_underpass.set(Cell::new(x as i32, y), true);
            }
        }
        is_underpass
    }
}

/// Wishes for walls halfway between the parts of a way that is seen from above.
pub(super) fn divide_from_above(plan: &mut Plan) {
    // For each cell: how far along the way its nearest place is, and how far off.
    let mut nearest = Grid::filled(plan.needs.size(), None);
    plan.way.iter().zip(0_i32..).for_each(|(&cell, steps)| nearest[cell] = Some((steps, 0)));
    let mut waiting = VecDeque::from(plan.way.clone());
    while let Some(cell) = waiting.pop_front() {
        let Some((steps, off)) = nearest[cell] else { continue };
        for near in cell.neighbours() {
            match nearest.get(near) {
                Some(None) => {
                    nearest[near] = Some((steps, off + 1));
                    waiting.push_back(near);
                }
                Some(Some((other, other_off)))
                    if (steps - other).abs() - off - other_off > SAVED_STEPS =>
                {
                    plan.bar(CellNeed::new(cell, Roles::SOLID));
                }
                _ => {}
            }
        }
    }
}
