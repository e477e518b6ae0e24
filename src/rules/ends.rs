//! A start and a goal for a level that has no object or tile to say where they are.
//!
//! They depend on the structure alone, so an exported map has the same ones as its level.

use crate::game::{GoalEdge, Movement, PlayDirection, Role, Roles};
use crate::level::{Cell, Grid, Markers};

/// Fills in a missing start or goal. It is the furthest cell along the direction of play, or
/// against it, in which the player can stand. It lies in the same open space as the `known` one or,
/// with neither known, in the largest.
pub(crate) fn implied_ends(
    roles: &Grid<Role>,
    movement: &Movement,
    heading: PlayDirection,
    known: Markers,
) -> Markers {
    if known.start.is_some() && known.goal.is_some() {
        return known;
    }
    let given = known.start.or(known.goal);
    let spaces = roles.map(|role| Roles::PASSABLE.contains(role)).connected_groups();
    let holds_given = |space: &Vec<Cell>| given.is_some_and(|cell| space.contains(&cell));
    let space = spaces.iter().max_by_key(|space| (holds_given(space), space.len()));

    let needs_floor = !matches!(movement, Movement::TopDown { .. });
    let can_stay = |&&cell: &&Cell| {
        !needs_floor || roles.get(cell.below()).is_some_and(|below| Roles::FLOOR.contains(below))
    };
    let places = space.into_iter().flatten().filter(can_stay).copied();
    let places = places.filter(|&cell| movement.fits_in(roles, cell));
    let along = |Cell { x, y }| match heading {
        PlayDirection::Right => x,
        PlayDirection::Left => -x,
        PlayDirection::Up => -y,
        PlayDirection::Down => y,
    };
    // Of equally far cells the lowest is taken, since a high ledge may be only scenery.
    let first = places.clone().min_by_key(|&cell| (along(cell), -cell.y, cell.x));
    let last = places.max_by_key(|&cell| (along(cell), cell.y, cell.x));
    let far_end = given.and_then(|given| {
        first.into_iter().chain(last).max_by_key(|&end| (along(end) - along(given)).abs())
    });
    Markers { start: known.start.or(far_end).or(first), goal: known.goal.or(far_end).or(last) }
}

/// Where a jumping level with no start tile starts: as far from its goal as the player can stand.
pub(super) fn natural_start(roles: &Grid<Role>, goal: GoalEdge) -> Option<Cell> {
    let stands = |&cell: &Cell| {
        Roles::PASSABLE.contains(roles[cell])
            && (Roles::FLOOR.contains(roles[cell.below()]) || roles[cell] == Role::Ladder)
    };
    let (columns, rows) = (0..roles.size().width, (0..roles.size().height - 1).rev());
    match goal {
        GoalEdge::RightEdge => {
            columns.flat_map(|x| rows.clone().map(move |y| Cell::new(x, y))).find(stands)
        }
        GoalEdge::TopRows(_) => {
            rows.flat_map(|y| columns.clone().map(move |x| Cell::new(x, y))).find(stands)
        }
    }
}
