//! The floors between the parts of a way that runs over itself, and the air under it.

use super::way::PlacedStep;
use crate::game::Roles;
use crate::level::{Cell, Grid, Region, Size};
use crate::pieces::plan::Plan;
use crate::pieces::steps::all_of;
use crate::rules::CellNeed;
use crate::solve::NEAR_ROUTE;

/// Cutting across must save more steps than this to matter.
const SAVED_STEPS: i32 = 8;

/// The way as it crosses one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ColumnCrossing {
    /// The row of its floor. Under a jump it is that of the lower end's.
    floor: i32,
    /// How many cells along the way that is.
    steps: i32,
}

/// A floor that must be unbroken, since another part of the way runs under it.
#[derive(Clone, Copy)]
struct SeparatingFloor {
    upper: ColumnCrossing,
    roles: Roles,
}

/// The places at which a way crosses each column, from the top.
pub(super) struct WayColumns {
    columns: Vec<Vec<ColumnCrossing>>,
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
                columns[x as usize]
                    .push(ColumnCrossing { floor, steps: steps + (x - from.x).abs() });
            }
            steps += placed.step.path.len() as i32;
        }
        columns.iter_mut().for_each(|it| it.sort_unstable());
        Self { columns, jump }
    }

    fn at(&self, x: i32) -> &[ColumnCrossing] {
        self.columns.get(x as usize).map_or(&[], Vec::as_slice)
    }

    fn separating_floors_at(&self, x: i32) -> impl Iterator<Item = SeparatingFloor> {
        self.at(x).array_windows().filter_map(|&[upper, lower]| {
            let (drop, is_first) = (lower.floor - upper.floor, upper.steps < lower.steps);
            let saved_steps = (upper.steps - lower.steps).abs() - 2 * drop;
            let roles = if is_first { Roles::GROUND } else { Roles::SOLID };
            (saved_steps > SAVED_STEPS && drop > 1 && (is_first || drop <= self.jump.height + 2))
                .then_some(SeparatingFloor { upper, roles })
        })
    }

    /// The same part of the way in the next column, if it goes on there.
    fn beside(&self, own: ColumnCrossing, x: i32) -> Option<ColumnCrossing> {
        let apart =
            |it: &ColumnCrossing| (it.steps - own.steps).abs() - (it.floor - own.floor).abs();
        self.at(x).iter().copied().filter(|it| apart(it) <= SAVED_STEPS).min_by_key(apart)
    }

    /// Shuts the floors between the parts of a way that runs over itself, and the sides of their steps.
    pub fn divide(&self, plan: &mut Plan) {
        for x in 0..self.columns.len() as i32 {
            for (separating, side) in
                self.separating_floors_at(x).flat_map(|it| [(it, -1), (it, 1)])
            {
                let (floor, next) =
                    (separating.upper.floor, self.beside(separating.upper, x + side));
                plan.bar(CellNeed::new(Cell::new(x, floor), separating.roles));
                let step = Region::new(x, floor + 1, 1, next.map_or(0, |it| it.floor - floor - 1));
                all_of(step, Roles::SOLID).for_each(|need| plan.bar(need));
            }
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
