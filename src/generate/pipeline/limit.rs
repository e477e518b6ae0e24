//! Limiting the roles that each cell may take, so that the start, the goal and the items make sense.

use super::fit::{RouteEnds, RoutePlan};
use crate::game::{GoalEdge, LevelAxis, Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid};
use crate::rules::{Action, CellNeed, Terrain};
use crate::solve::FittedRoute;

/// With no route, the start and the goal lie within this many cells of their edges.
const EDGE_WIDTH: i32 = 3;

/// Narrows the draft's limits around its fitted route or, with none, at the level's two ends.
pub(super) fn limit_cells(site: &mut LevelDraft<'_>, plan: Option<RoutePlan>) {
    let Some(RoutePlan { course, hurdles }) = plan else {
        // The edges of a map are often walls. Its start and goal go where its example has them.
        if site.game.reading().is_none() {
            keep_to_edges(site);
        }
        return lay_doorstep(site, None);
    };
    hurdles.build(site, &course);
    if site.game.movement().digs() {
        ground_ladders(site, &course);
    }
    keep_to_course(site, &course);
    lay_doorstep(site, Some(course.start()));
    site.follow(course);
}

/// With no route to say otherwise, a level that has a direction runs from edge to edge.
fn keep_to_edges(site: &mut LevelDraft<'_>) {
    let ends = RouteEnds::of(site);
    let (size, axis) = (site.size(), site.game.movement().axis());
    for cell in size.cells() {
        let (from_start, from_goal) = match axis {
            Some(LevelAxis::Horizontal) if !site.is_partial => (cell.x, size.width - 1 - cell.x),
            Some(LevelAxis::Vertical) if !site.is_partial => (size.height - 1 - cell.y, cell.y),
            _ => (0, 0),
        };
        if ends.start.is_none() || from_start >= EDGE_WIDTH {
            forbid(site, cell, Role::Start);
        }
        if ends.end.is_none() || from_goal >= EDGE_WIDTH {
            forbid(site, cell, Role::Goal);
        }
    }
}

fn forbid(site: &mut LevelDraft<'_>, cell: Cell, role: Role) {
    if site.is_free(cell) {
        site.limits.narrow(CellNeed::new(cell, !Roles::from(role)));
    }
}

/// Starts and goals stay where the course put them, and items lie on it if there is room.
fn keep_to_course(site: &mut LevelDraft<'_>, course: &FittedRoute) {
    let mut on_course = Grid::filled(site.size(), false);
    course.steps().iter().for_each(|step| on_course.set(step.cell, true));
    let room = on_course
        .cells_where(|is_on| is_on)
        .filter(|&cell| site.limits.meets(CellNeed::new(cell, Role::Item)))
        .count();
    let items_fit =
        site.settings.counts.get(&Role::Item).is_none_or(|&(min, _)| min as usize <= room / 2);

    for cell in site.size().cells() {
        forbid(site, cell, Role::Start);
        forbid(site, cell, Role::Goal);
        if items_fit && !on_course[cell] {
            forbid(site, cell, Role::Item);
        }
    }
    for step in course.steps().iter().take(4) {
        forbid(site, step.cell, Role::Enemy);
    }
}

/// In a game that starts on the lowest floor at its edge, makes sure that it is the right floor.
fn lay_doorstep(site: &mut LevelDraft<'_>, course_start: Option<Cell>) {
    let Movement::Jumping { goal, .. } = *site.game.movement() else { return };
    let bottom = site.size().height - 1;
    match (goal, course_start) {
        _ if site.game.roles().contains(Role::Start) || site.game.reading().is_some() => {}
        (GoalEdge::RightEdge, Some(Cell { x: 0, y })) => {
            for y in y + 1..=bottom {
                site.limits.narrow(CellNeed::new(Cell::new(0, y), Roles::SOLID));
            }
        }
        _ => {
            let width = if goal == GoalEdge::RightEdge { EDGE_WIDTH } else { site.size().width };
            for x in 0..width {
                site.limits.narrow(CellNeed::new(Cell::new(x, bottom), Roles::SOLID));
            }
            site.limits.narrow(CellNeed::new(Cell::new(0, bottom - 1), Role::Open));
        }
    }
}

/// A ladder holds the player with no floor, but looks better with one at its foot.
fn ground_ladders(site: &mut LevelDraft<'_>, course: &FittedRoute) {
    for [from, to] in course.steps().array_windows() {
        let steps_on_or_off = matches!(to.action, Action::Walk(_));
        for cell in [from.cell, to.cell] {
            if steps_on_or_off && site.limits.at(cell) == Role::Ladder.into() {
                site.limits.narrow(CellNeed::new(cell.below(), Roles::SOLID));
            }
        }
    }
}
