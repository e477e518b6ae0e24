//! The shape of the ground: floors, the line through them, and gaps.

use std::ops::Range;

use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};

/// The runs of columns that have no floor in the bottom row.
pub(super) fn gaps(roles: &Grid<Role>) -> Vec<Range<i32>> {
    let size = roles.size();
    runs(size.width, |x| !Roles::GROUND.contains(roles[Cell::new(x, size.height - 1)]))
}

/// R squared of the line through every cell of every platform. Level ground fits perfectly.
pub(super) fn linearity(roles: &Grid<Role>) -> Option<f64> {
    let cells = |(y, run): (i32, Range<i32>)| run.map(move |x| (f64::from(x), f64::from(y)));
    let points: Vec<_> = platforms(roles).flat_map(cells).collect();
    let line = FittedLine::through(&points)?;
    let unexplained: f64 = points.iter().map(|&point| line.miss(point).powi(2)).sum();
    let total: f64 = points.iter().map(|(_, y)| (y - line.centre.1).powi(2)).sum();
    Some(if total == 0.0 { 1.0 } else { (1.0 - unexplained / total).max(0.0) })
}

/// The mean distance of the platforms' middles from their line, as a share of half the height.
pub(super) fn unevenness(roles: &Grid<Role>) -> Option<f64> {
    let middle = |(y, run): (i32, Range<i32>)| (f64::from(run.start + run.end) / 2.0, f64::from(y));
    let points: Vec<_> = platforms(roles).map(middle).collect();
    let line = FittedLine::through(&points)?;
    let distance: f64 = points.iter().map(|&point| line.miss(point).abs()).sum();
    Some(2.0 * distance / points.len() as f64 / f64::from(roles.size().height))
}

/// The row and the columns of each run of floor that has room above it.
fn platforms(roles: &Grid<Role>) -> impl Iterator<Item = (i32, Range<i32>)> {
    let is_floor = |x, y| Roles::GROUND.contains(roles[Cell::new(x, y)]);
    (1..roles.size().height).flat_map(move |y| {
        let found = runs(roles.size().width, |x| is_floor(x, y) && !is_floor(x, y - 1));
        found.into_iter().map(move |run| (y, run))
    })
}

fn runs(width: i32, test: impl Fn(i32) -> bool) -> Vec<Range<i32>> {
    let mut runs: Vec<Range<i32>> = Vec::new();
    for x in (0..width).filter(|&x| test(x)) {
        match runs.last_mut() {
            Some(run) if run.end == x => run.end += 1,
            _ => runs.push(x..x + 1),
        }
    }
    runs
}

/// The least-squares line through some points.
pub(super) struct FittedLine {
    centre: (f64, f64),
    slope: f64,
}

impl FittedLine {
    pub fn through(points: &[(f64, f64)]) -> Option<Self> {
        let mean =
            |value: &dyn Fn(f64, f64) -> f64| super::mean(points.iter().map(|&(x, y)| value(x, y)));
        let centre = (mean(&|x, _| x)?, mean(&|_, y| y)?);
        let spread = mean(&|x, _| (x - centre.0).powi(2))?.max(f64::EPSILON);
        Some(Self { centre, slope: mean(&|x, y| (x - centre.0) * (y - centre.1))? / spread })
    }

    /// How far below the line a point is.
    pub fn miss(&self, (x, y): (f64, f64)) -> f64 {
        y - self.centre.1 - self.slope * (x - self.centre.0)
    }
}
