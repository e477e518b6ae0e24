//! Limiting the roles that each cell may take, so that the start, the goal and the items make
//! sense.

use super::fit::{Hurdles, RouteEnds, RoutePlan};
use super::ground::settle_ground;
use super::rooms::lay_out_rooms;
use crate::game::{GoalEdge, LevelAxis, Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid};
use crate::random::HashedRandom;
use crate::rules::{Action, CellNeed, Terrain};
use crate::solve::FittedRoute;

/// With no route, the start and the goal lie within this many cells of their edges.
const EDGE_WIDTH: i32 = 3;

/// Narrows the draft's limits around its fitted route or, with none, at the level's two ends.
pub(super) fn limit_cells(
    draft: &mut LevelDraft<'_>,
    plan: Option<RoutePlan>,
    random: HashedRandom,
) {
    let markers = draft.template.markers;
    for cell in markers.start.into_iter().chain(markers.goal) {
        draft.limits.narrow(CellNeed::new(cell, Roles::PASSABLE));
    }
    // Among many locked cells, or on a later attempt, more walls would only be in the way.
    let is_new = draft.is_greedy && !draft.is_partial && draft.sketched.is_none();
    if let Some(sides) = draft.game.definition().room_sides.filter(|_| is_new) {
        lay_out_rooms(draft, sides, random.for_purpose("rooms"));
    }
    if draft.roles.overlaps(Roles::KEY_AND_DOOR) {
        // They are added last, when it is known where a door would stand in the way.
        for cell in draft.size().cells() {
            forbid(draft, cell, Role::Key);
            forbid(draft, cell, Role::Door);
        }
    }
    let Some(RoutePlan { fitted_route, hurdles }) = plan else {
        // The edges of a map are often walls. Its start and goal go where its example has them.
        if draft.game.reading().is_none() {
            keep_to_edges(draft);
        }
        if draft.settings.difficulty.is_some() && !draft.is_partial {
            Hurdles::along(draft, random).build(draft, None);
        }
        return ensure_start_floor(draft, None);
    };
    draft.clear_around_start(fitted_route.start());
    hurdles.build(draft, Some(&fitted_route));
    if draft.game.movement().is_side_scroller() && draft.sketched.is_none() && !draft.is_partial {
        settle_ground(draft, &fitted_route, random.for_purpose("ground"));
    }
    if draft.game.movement().digs() {
        add_floors_under_ladders(draft, &fitted_route);
    }
    keep_figures_to_route(draft, &fitted_route);
    ensure_start_floor(draft, Some(fitted_route.start()));
    draft.follow(fitted_route);
}

/// With no route to say otherwise, a level that has a direction runs from edge to edge.
fn keep_to_edges(draft: &mut LevelDraft<'_>) {
    let ends = RouteEnds::of(draft);
    let (size, axis) = (draft.size(), draft.game.movement().axis());
    for cell in size.cells() {
        let (from_start, from_goal) = match axis {
            Some(LevelAxis::Horizontal) if !draft.is_partial => (cell.x, size.width - 1 - cell.x),
            Some(LevelAxis::Vertical) if !draft.is_partial => (size.height - 1 - cell.y, cell.y),
            _ => (0, 0),
        };
        if ends.start.is_none() || from_start >= EDGE_WIDTH {
            forbid(draft, cell, Role::Start);
        }
        if ends.end.is_none() || from_goal >= EDGE_WIDTH {
            forbid(draft, cell, Role::Goal);
        }
    }
}

fn forbid(draft: &mut LevelDraft<'_>, cell: Cell, role: Role) {
    if draft.is_free(cell) {
        draft.limits.narrow(CellNeed::new(cell, !Roles::from(role)));
    }
}

/// Starts and goals stay where the fitted route put them, and items lie on it if there is room.
fn keep_figures_to_route(draft: &mut LevelDraft<'_>, fitted_route: &FittedRoute) {
    let mut on_route = Grid::filled(draft.size(), false);
    fitted_route.steps().iter().for_each(|step| on_route.set(step.cell, true));
    let room = on_route
        .cells_where(|is_on| is_on)
        .filter(|&cell| draft.limits.meets(CellNeed::new(cell, Role::Item)))
        .count();
    let items_fit =
        draft.settings.counts.get(&Role::Item).is_none_or(|&(min, _)| min as usize <= room / 2);

    for cell in draft.size().cells() {
        forbid(draft, cell, Role::Start);
        forbid(draft, cell, Role::Goal);
        if items_fit && !on_route[cell] {
            forbid(draft, cell, Role::Item);
        }
    }
    for step in fitted_route.steps().iter().take(4) {
        forbid(draft, step.cell, Role::Enemy);
    }
}

/// In a game with no start tile, the player starts on the lowest floor at the level's edge. This
/// makes sure that there is one, and that it is where the route begins.
fn ensure_start_floor(draft: &mut LevelDraft<'_>, route_start: Option<Cell>) {
    let Movement::Jumping { goal, .. } = *draft.game.movement() else { return };
    let bottom = draft.size().height - 1;
    match (goal, route_start) {
        _ if draft.game.roles().contains(Role::Start) || draft.game.reading().is_some() => {}
        (GoalEdge::RightEdge, Some(Cell { x: 0, y })) => {
            for y in y + 1..=bottom {
                draft.limits.narrow(CellNeed::new(Cell::new(0, y), Roles::SOLID));
            }
        }
        _ => {
            let width = if goal == GoalEdge::RightEdge { EDGE_WIDTH } else { draft.size().width };
            for x in 0..width {
                draft.limits.narrow(CellNeed::new(Cell::new(x, bottom), Roles::SOLID));
            }
            draft.limits.narrow(CellNeed::new(Cell::new(0, bottom - 1), Role::Open));
        }
    }
}

/// A ladder holds the player with no floor, but looks better with one at its foot.
fn add_floors_under_ladders(draft: &mut LevelDraft<'_>, fitted_route: &FittedRoute) {
    for [from, to] in fitted_route.steps().array_windows() {
        let steps_on_or_off = matches!(to.action, Action::Walk(_));
        for cell in [from.cell, to.cell] {
            if steps_on_or_off && draft.limits.at(cell) == Role::Ladder.into() {
                draft.limits.narrow(CellNeed::new(cell.below(), Roles::SOLID));
            }
        }
    }
}
