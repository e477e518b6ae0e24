//! Jump arcs on cells, worked out from a body's physics, for planning.
//!
//! Planned ones are meant to ask a little less of the player than the physics allow, so that what is planned
//! can be played with room for error. They cannot promise it, which is why levels are then replayed.

use super::{BodyRules, Length, PIXEL};
use crate::game::{ArcStep, Body, JumpArc, JumpSize};

/// How much of a jump its arc has.
#[derive(Clone, Copy)]
pub(in crate::rules) struct ArcExtent {
    /// The ticks that are left unused, so that the timing need not be exact.
    spare_ticks: Length,
    /// How many rows below its take-off it goes on. From there the player falls straight down.
    rows_below: i32,
}

impl ArcExtent {
    pub const PLANNED: Self = Self { spare_ticks: 5, rows_below: 3 };
    pub const UTMOST: Self = Self { spare_ticks: 1, rows_below: 8 };
}

/// One running jump in the open air, for drawing. All lengths are in cells.
pub(crate) struct JumpPath {
    /// The player's width and height.
    pub player: [f32; 2],
    /// How far forward and down the feet are at each tick, until they are back at their own height.
    pub feet: Vec<[f32; 2]>,
}

impl JumpPath {
    pub fn of(body: Body) -> Self {
        let (rules, cell) = (BodyRules::new(body), body.size.cell);
        let in_cells = |x: Length, y: Length| {
            let cells = |length, side| length as f32 / (Length::from(side) * PIXEL) as f32;
            [cells(x, cell.width), cells(y, cell.height)]
        };
        let heights = [0].into_iter().chain(heights(&rules, Length::MAX, 0));
        let feet =
            heights.zip(0..).map(|(height, tick)| in_cells(tick * rules.air_run, -height.max(0)));
        Self { player: in_cells(rules.width, rules.height), feet: feet.collect() }
    }
}

/// A narrow arc onto a ledge of each height, and long arcs under ceilings of a few heights.
pub(in crate::rules) fn arcs_of(body: Body, extent: ArcExtent) -> Vec<JumpArc> {
    let ArcExtent { spare_ticks, rows_below } = extent;
    let rules = BodyRules::new(body);
    let cell = body.size.cell;
    let (column, row) = (Length::from(cell.width) * PIXEL, Length::from(cell.height) * PIXEL);
    let depth = Length::from(rows_below) * row;
    let open_air = heights(&rules, Length::MAX, depth);
    let is_in_reach = |rows: &i32| {
        let above = open_air.iter().filter(|&&height| height > Length::from(*rows) * row);
        above.count() as Length >= spare_ticks
    };
    let highest = (1..=JumpSize::MAX_HEIGHT.into()).take_while(is_in_reach).last().unwrap_or(0);

    let narrow = |rows| [vec![ArcStep::Up; rows as usize], vec![ArcStep::Forward]].concat();
    let mut arcs: Vec<_> = (1..=highest).map(narrow).collect();
    let head_room = Length::from(body.size.cells().height) * row - rules.height;
    let mut tops = vec![1, 2, highest / 2 + 1, highest];
    tops.retain(|top| (1..=highest).contains(top));
    tops.sort_unstable();
    tops.dedup();
    for top in tops {
        let heights = heights(&rules, Length::from(top) * row + head_room, depth);
        let above = |rows: i32| move |&height: &Length| height >= Length::from(rows) * row;
        let (mut steps, mut forward) = (Vec::new(), 0);
        let mut go = |step, columns: Length| {
            steps.push(step);
            let columns = columns.min(JumpSize::MAX_DISTANCE.into());
            steps.extend((forward..columns).map(|_| ArcStep::Forward));
            forward = forward.max(columns);
        };
        for rows in 1..top {
            let ticks = heights.iter().position(above(rows)).unwrap_or(0);
            go(ArcStep::Up, distance(&rules, ticks as Length) / column);
        }
        for rows in (-rows_below..=top).rev() {
            let ticks = heights.iter().rposition(above(rows)).unwrap_or(0) as Length - spare_ticks;
            // The player can overhang a ledge by its whole width, at take-off or at landing.
            let gap = (distance(&rules, ticks.max(0)) + rules.width.min(column) - 1) / column;
            go(if rows == top { ArcStep::Up } else { ArcStep::Down }, gap + 1);
        }
        arcs.push(steps);
    }
    arcs.into_iter().map(JumpArc::new).collect()
}

/// How high the feet are after each tick of a jump, until they are `depth` below their start. Each
/// air jump is used at the top, and the feet get no higher than `ceiling`.
fn heights(rules: &BodyRules, ceiling: Length, depth: Length) -> Vec<Length> {
    let (mut height, mut speed, mut air_jumps) = (0, rules.jump, rules.air_jumps);
    let mut heights = Vec::new();
    while height >= -depth && heights.len() < 10_000 {
        if speed <= 0 && air_jumps > 0 {
            (speed, air_jumps) = (rules.jump, air_jumps - 1);
        }
        speed = (speed - if speed > 0 { rules.gravity } else { rules.fall_gravity })
            .max(-rules.max_fall);
        height += speed;
        if height > ceiling {
            (height, speed) = (ceiling, 0);
        }
        heights.push(height);
    }
    heights
}

/// How far the player gets in some ticks from a standstill.
fn distance(rules: &BodyRules, ticks: Length) -> Length {
    let acceleration = rules.air_acceleration.or(rules.acceleration).unwrap_or(rules.air_run);
    (1..=ticks).map(|tick| (tick * acceleration).min(rules.air_run)).sum()
}
