//! Measures of levels, and of sets of levels.

mod behaviour;
mod style;

pub use behaviour::Behaviour;
pub use style::{copied_share, style_distance};

use crate::game::{Game, Role};
use crate::level::{Level, PathMark};

/// How many tiles of a level have a role.
pub fn count(game: &Game, level: &Level, role: Role) -> usize {
    level.tiles().values().iter().filter(|&&tile| game.role(tile) == role).count()
}

/// How many of the things that must be collected lie on a level's route.
pub fn items_on_route(game: &Game, level: &Level) -> usize {
    let path = level.route.path_layer(level.size());
    let items = level.tiles().cells_where(|tile| game.role(tile) == Role::Item);
    items.filter(|&cell| path[cell] != PathMark::Off).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level, route};

    #[test]
    fn gold_is_counted_on_and_off_the_route() {
        let mut level = level("digger", "MGG.G bbbbb");
        level.route = route(&[(0, 0), (3, 0)]);
        assert_eq!(count(game("digger"), &level, Role::Item), 3);
        assert_eq!(items_on_route(game("digger"), &level), 2);
    }
}
