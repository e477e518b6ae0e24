//! A start and a goal for examples that have none.

use crate::game::{Game, Movement, PlayDirection, Role, Roles};
use crate::level::{Cell, Grid, Level};

/// Where the player can be.
const FLOOR: Roles = Roles::SOLID.with(&[Role::OneWay, Role::Ladder]);

/// If the game has a start or a goal and the level has not, marks one at the edge that the heading
/// says, in the level's largest space.
pub(super) fn supply(level: &mut Level, game: &Game, heading: PlayDirection) {
    let roles = game.role_grid(level.tiles());
    let is_missing = |role| game.roles().contains(role) && !roles.values().contains(&role);
    if !is_missing(Role::Start) && !is_missing(Role::Goal) {
        return;
    }
    let is_from_above = matches!(game.movement(), Movement::TopDown { .. });
    let has_footing = |cell: Cell| {
        is_from_above || roles.get(cell.below()).is_some_and(|role| FLOOR.contains(role))
    };
    let mut places = largest_space(&roles);
    places.retain(|&cell| roles[cell] == Role::Open && has_footing(cell));
    places.sort_by_key(|&Cell { x, y }| match heading {
        PlayDirection::Right => (x, -y),
        PlayDirection::Left => (-x, -y),
        PlayDirection::Up => (-y, x),
        PlayDirection::Down => (y, x),
    });
    let markers = &mut level.markers;
    markers.start = markers.start.or(places.first().copied().filter(|_| is_missing(Role::Start)));
    markers.goal = markers.goal.or(places.last().copied().filter(|_| is_missing(Role::Goal)));
}

fn largest_space(roles: &Grid<Role>) -> Vec<Cell> {
    let mut unvisited = roles.map(|role| Roles::PASSABLE.contains(role));
    let flood = |first: Cell| {
        let (mut space, mut to_visit) = (Vec::new(), vec![first]);
        while let Some(cell) = to_visit.pop() {
            if unvisited.get(cell) == Some(true) {
                unvisited[cell] = false;
                space.push(cell);
                to_visit.extend(cell.neighbours());
            }
        }
        space
    };
    roles.size().cells().map(flood).max_by_key(Vec::len).unwrap_or_default()
}
