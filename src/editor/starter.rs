//! What a new project starts with: a route that shows off the game's way of moving.

use crate::formats::project::{Design, Project, ProjectGame};
use crate::game::{Axis, Game, Movement};
use crate::level::{Cell, Level, Route};

/// Corners, in hundredths of the way across and down.
type Outline = &'static [(i32, i32)];

const DIGGING: Outline =
    &[(10, 96), (55, 96), (55, 72), (84, 72), (84, 43), (26, 43), (26, 20), (61, 20)];
const RUNNING: Outline = &[
    (0, 93),
    (7, 93),
    (10, 70),
    (14, 70),
    (17, 47),
    (21, 47),
    (25, 93),
    (42, 93),
    (46, 70),
    (56, 70),
    (60, 93),
    (74, 93),
    (78, 70),
    (84, 70),
    (88, 93),
    (100, 93),
];
const CLIMBING: Outline =
    &[(20, 99), (75, 88), (25, 75), (75, 62), (25, 49), (75, 36), (25, 23), (60, 7)];
const WALKING: Outline =
    &[(3, 50), (20, 50), (20, 20), (46, 20), (46, 80), (74, 80), (74, 40), (97, 40)];

/// A project of one level, which has a route and is yet to be grown.
pub fn project(game: ProjectGame) -> Project {
    let mut level = Level::filled(game.loaded.default_size(), game.loaded.empty_tile());
    level.route = route(&game.loaded);
    let mut design = Design::new("Level 1", level);
    design.settings.seed = 1;
    Project::new(game, design)
}

fn route(game: &Game) -> Route {
    let outline = match game.movement() {
        Movement::Digging { .. } => DIGGING,
        Movement::TopDown { .. } => WALKING,
        jumping if jumping.axis() == Some(Axis::Vertical) => CLIMBING,
        Movement::Jumping { .. } => RUNNING,
    };
    let size = game.default_size();
    let cell =
        |&(x, y): &(i32, i32)| Cell::new(x * (size.width - 1) / 100, y * (size.height - 1) / 100);
    Route::through(outline.iter().map(cell))
}
