//! A start and a goal for examples that have none.

use crate::game::{Game, Movement, PlayDirection, Role, Roles};
use crate::level::{Cell, Level};

/// What the player can stand on.
const FLOOR: Roles = Roles::SOLID.with(&[Role::OneWay, Role::Ladder]);

/// Marks a start or a goal in a level that lacks one which its game has. They go at opposite ends
/// of its largest open space, in the direction of play.
pub(super) fn add_missing(level: &mut Level, game: &Game, heading: PlayDirection) {
    let roles = game.role_grid(level.tiles());
    let is_missing = |role| game.roles().contains(role) && !roles.values().contains(&role);
    if !is_missing(Role::Start) && !is_missing(Role::Goal) {
        return;
    }
    let is_from_above = matches!(game.movement(), Movement::TopDown { .. });
    let has_footing = |cell: Cell| {
        is_from_above || roles.get(cell.below()).is_some_and(|role| FLOOR.contains(role))
    };
    let spaces = roles.map(|role| Roles::PASSABLE.contains(role)).connected_groups();
    let mut places = spaces.into_iter().max_by_key(Vec::len).unwrap_or_default();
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
