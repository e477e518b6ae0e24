//! Ropes, ladders and drops along a digger's route.

use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, PathMark, Waypoint};
use crate::random::HashedRandom;
use crate::rules::CellNeed;

/// Hangs some level stretches of a digger's route on ropes, with air beneath.
pub(super) fn add_ropes(draft: &mut LevelDraft<'_>, random: HashedRandom) {
    const BLOCK: i32 = 9;
    let points = draft.template.route.waypoints();
    let marks = draft.template.route.path_layer(draft.size());
    let is_clear = |cell| marks.get(cell) == Some(PathMark::Off);
    // Never two in a row, which would leave no floor for gold.
    let wants_rope = |block| random.at(block).chance(35);
    let is_rope = |block: Cell| wants_rope(block) && !wants_rope(block.offset(-1, 0));
    let runs = points.chunk_by(|a, b| a.cell.y == b.cell.y && a.dig.is_none() && b.dig.is_none());
    for run in runs.filter(|run| run.len() > 6) {
        let block = |point: &Waypoint| Cell::new(point.cell.x / BLOCK, point.cell.y);
        for stretch in run[2..run.len() - 2].chunk_by(|a, b| block(a) == block(b)) {
            let has_room = |&Waypoint { cell, .. }: &Waypoint| {
                [-1, 1, 2].iter().all(|&dy| is_clear(cell.offset(0, dy)))
            };
            if stretch.len() >= 3 && is_rope(block(&stretch[0])) && stretch.iter().all(has_room) {
                for &Waypoint { cell, .. } in stretch {
                    draft.limits.narrow_all(&[
                        CellNeed::new(cell, Role::Rope),
                        CellNeed::new(cell.below(), Role::Open),
                    ]);
                }
            }
        }
    }
}

/// Makes each descent of a digger's route all ladder, or all drop. Every ascent is a ladder.
pub(super) fn add_ladders_and_drops(draft: &mut LevelDraft<'_>, random: HashedRandom) {
    let points = draft.template.route.waypoints();
    for [from, to] in points.get(1..).unwrap_or_default().array_windows() {
        if to.cell == from.cell.above() && from.cell != points[0].cell {
            draft.limits.narrow(CellNeed::new(from.cell, Role::Ladder));
        }
    }
    let descents = points.chunk_by(|a, b| b.cell == a.cell.below());
    for shaft in descents.filter(|shaft| shaft.len() > 2) {
        let is_dug = shaft.iter().any(|point| draft.limits.at(point.cell) == Role::Diggable.into());
        let is_ladder = !is_dug && random.at(shaft[0].cell).chance(65);
        let roles =
            if is_ladder { Role::Ladder.into() } else { Roles::of(&[Role::Open, Role::Item]) };
        let is_crossed = |cell| points.iter().filter(|point| point.cell == cell).count() > 1;
        // The route's very last cell is kept for gold.
        let inside = &shaft[1..shaft.len() - usize::from(shaft.last() == points.last())];
        for point in inside.iter().filter(|point| is_ladder || !is_crossed(point.cell)) {
            draft.limits.narrow(CellNeed::new(point.cell, roles));
        }
    }
}
