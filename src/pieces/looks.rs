//! The cost of all that can be told of a layout without playing it.

use std::ops::RangeInclusive;

use super::cost::{Fault, LayoutCost, outside};
use super::edge::Edge;
use super::goals::{COUNTED_ROLES, Goals, LevelRequest};
use super::layout::Layout;
use super::totals::CellTotals;
use crate::game::{Role, Roles};
use crate::level::{Cell, Size};

/// The cost of one of each thing that [`CellTotals`] counts.
const SEAM: i32 = 120;
const OPEN_EDGE: i32 = 50;
const UNSUPPORTED: i32 = 80;
const STRAY_GOAL_ART: i32 = 100;
const STRAY_LOCK: i32 = 250;
const OVERSIZE: i32 = 16;
const REPEAT: i32 = 4;
const UNCHANGED: i32 = 700;
const EDGE_BREAK: i32 = 30;
const MATERIAL_GAP_PERCENT: i32 = 120;
const CORNER: i32 = 5;
/// The cost of having a pit, however narrow, where the examples have none. Their game may not notice
/// that the player has fallen out of the map.
const FIRST_PIT: i32 = 300;
/// The cost of ground that has no corner at all.
const FEW_CORNERS: i32 = 250;
const PIECE: i32 = 7;
const ODD_PROP: i32 = 25;
const REWARD_PATTERN: i32 = 6;
const GROUND: i32 = 3;
/// The cost of ground that has twice the corners that it should.
const RAGGED: i32 = 400;
/// The cost of having none of something that the examples have.
const NO_GROUND: i32 = 500;
const NO_KIND: i32 = 60;
const NO_ROLE: i32 = 160;
const NO_HAZARD: i32 = 400;

pub(super) fn cost_of_looks(
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &Layout<'_>,
    totals: &CellTotals,
    lists_faults: bool,
) -> LayoutCost {
    let counts = totals.counts;
    let mut found = LayoutCost::new(lists_faults);
    let goal_art =
        layout.groups.iter().map(|&it| layout.group(it)).filter(|it| it.end == Some(Role::Goal));
    let ground = Roles::GROUND.iter().map(|role| counts.roles[role as usize]).sum();
    found.cost = SEAM * counts.seams
        + counts.oddness
        + counts.material_gap / 100 * MATERIAL_GAP_PERCENT / 100
        + EDGE_BREAK
            * Edge::ALL
                .into_iter()
                .map(|it| (counts.edge_breaks[it] - goals.edge_breaks[it]).max(0))
                .sum::<i32>()
        + OPEN_EDGE
            * Edge::ALL
                .into_iter()
                .map(|it| outside(counts.open_edges[it], &goals.open_edges[it]))
                .sum::<i32>()
        + CORNER * (counts.inner_corners - goals.inner_corners).max(0)
        + OVERSIZE * counts.oversize
        + REPEAT * counts.repeats
        + CORNER * outside(counts.corners, &goals.corners)
        + FEW_CORNERS * (goals.corners.start() - counts.corners).max(0)
            / goals.corners.start().max(&1)
        + RAGGED * (100 * counts.corners / counts.outline.max(1) - goals.corner_percent).max(0)
            / goals.corner_percent.max(1)
        + PIECE * counts.pieces
        + ODD_PROP * counts.odd_props
        + REWARD_PATTERN
            * layout.groups.iter().filter(|&&it| layout.group(it).members[0].is_reward).count()
                as i32
        + GROUND * outside(ground, &goals.ground);
    // A route may need hills or floors that the examples do without.
    if request.route.is_empty() {
        found.cost += share_outside(NO_GROUND, ground, &goals.ground);
    }

    if counts.open_edges[Edge::Bottom] > 0 && *goals.open_edges[Edge::Bottom].end() == 0 {
        let Size { width, height } = layout.size();
        let bottom = (0..width).map(|x| Cell::new(x, height - 1));
        found.add(FIRST_PIT, bottom.filter(|&it| layout.has(it, Roles::PASSABLE)).map(Fault::Near));
    }

    let stray = counts.goal_art - goal_art.map(|it| it.art.len() as i32).sum::<i32>();
    found.add(STRAY_GOAL_ART * stray.min(3), totals.goal_art().map(Fault::Idle));
    // Keys and doors are placed in pairs once the way is known.
    let locks = totals
        .figures()
        .filter(|it| Roles::KEY_AND_DOOR.contains(it.role) && request.is_free[it.cell]);
    locks.for_each(|it| found.add(STRAY_LOCK, [Fault::Unwanted(it.cell)]));
    found.list(SEAM * counts.seams, totals.seams().map(Fault::Near));
    found.list(OVERSIZE * counts.oversize, totals.oversize_corners().map(Fault::Near));
    for &cell in &totals.supported {
        let needs =
            layout.canvas.sources[cell].iter().flat_map(|&it| &layout.examples.notes(it).supports);
        let unmet = needs.filter(|(by, roles)| !layout.has(cell.offset(by.x, by.y), *roles));
        found.add(UNSUPPORTED * unmet.count() as i32, [Fault::Unwanted(cell)]);
    }

    add_counts(request, goals, layout, totals, &mut found);
    found.has_warning = counts.seams > 0;
    let lacking = totals.changes.iter().map(|it| goals.changes - it).max().unwrap_or(0).max(0);
    found.cost += UNCHANGED * lacking / goals.changes.max(1);
    found.is_new = 4 * lacking <= goals.changes;
    found
}

/// Costs having too few or too many of each kind of object, and of each role.
fn add_counts(
    request: &LevelRequest<'_>,
    goals: &Goals,
    layout: &Layout<'_>,
    totals: &CellTotals,
    found: &mut LayoutCost,
) {
    let counts = &totals.counts;
    let mut kinds = vec![0; goals.kinds.len()];
    layout.all_members().for_each(|it| kinds[it.kind] += 1);
    for (kind, (&count, wanted)) in kinds.iter().zip(&goals.kinds).enumerate() {
        let spare =
            layout.all_members().filter(|it| it.kind == kind).map(|it| Fault::Unwanted(it.offset));
        match count > *wanted.end() {
            true => found.add(share_outside(NO_KIND, count, wanted), spare),
            false => found.add(share_outside(NO_KIND, count, wanted), [Fault::FewOfKind(kind)]),
        }
    }
    for (role, wanted) in COUNTED_ROLES.into_iter().zip(&goals.roles) {
        let count = counts.roles[role as usize];
        found.add(
            share_outside(if role == Role::Deadly { NO_HAZARD } else { NO_ROLE }, count, wanted),
            (count < *wanted.start()).then_some(Fault::FewOfRole(role)),
        );
    }
    for &(role, ref wanted) in &goals.figures {
        let own = || layout.all_members().filter(|it| it.role == role);
        let kept = request
            .kept_figures()
            .filter(|it| it.role == role && layout.canvas.at(it.cell).roles.figure.is_none());
        let count = (own().count() + kept.count()) as i32 + counts.roles[role as usize];
        let faults = match count < *wanted.start() {
            true => vec![Fault::FewOfRole(role)],
            false => own().map(|it| Fault::Unwanted(it.offset)).collect(),
        };
        found.add(NO_KIND * outside(count, wanted), faults);
    }
}

/// A share of a cost, by how far a count is outside a range.
fn share_outside(cost: i32, count: i32, range: &RangeInclusive<i32>) -> i32 {
    let (off, usual) = (outside(count, range), *range.start().max(&1));
    (cost * off + usual - 1) / usual
}
