//! What a new project starts with: a route that shows off the game's way of moving.

use crate::formats::builtin;
use crate::game::{Game, LevelAxis, Movement};
use crate::level::{Cell, Level, Region, Route};
use crate::project::{GameSource, Project, ProjectGame, ProjectLevel};
use crate::rules::Step;
use crate::solve::{self, CheckOptions, Monitor};

/// The corners of a route, in hundredths of the way across and down the level.
type RouteCorners = &'static [(i32, i32)];

const DIGGING: RouteCorners =
    &[(10, 96), (55, 96), (55, 72), (84, 72), (84, 43), (26, 43), (26, 20), (61, 20)];
const RUNNING: RouteCorners = &[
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
const CLIMBING: RouteCorners =
    &[(20, 99), (75, 88), (25, 75), (75, 62), (25, 49), (75, 36), (25, 23), (60, 7)];
const WALKING: RouteCorners =
    &[(3, 50), (20, 50), (20, 20), (46, 20), (46, 80), (74, 80), (74, 40), (97, 40)];

/// A project whose first level is yet to be grown, around a route if the game has routes.
pub fn create(game: ProjectGame) -> Project {
    let usual = game.loaded.default_size();
    let sizes = game.loaded.maps().iter().map(|map| map.size);
    let size = sizes.min_by_key(|size| (*size != usual, size.area().abs_diff(usual.area())));
    let mut level = Level::filled(size.unwrap_or(usual), game.loaded.empty_tile());
    let corners = game.loaded.definition().first_route.iter();
    level.route = Route::through(corners.map(|&(x, y)| level.size().clamp(Cell::new(x, y))));
    // A game of whole maps gets no other route: around an example's, it would only grow that
    // example again.
    if level.route.is_empty() && game.loaded.reading().is_none() {
        level.route = played_route(&game.loaded).unwrap_or_else(|| route(&game.loaded));
    }
    let mut project_level = ProjectLevel::new("Level 1", level);
    project_level.settings.seed = 1;
    let beside = levels_beside(&game);
    let mut project = Project::new(game, project_level);
    project.levels.extend(beside);
    project
}

/// The levels that come with a VGDL file. If one cannot be read, the corpus says why.
fn levels_beside(game: &ProjectGame) -> Vec<ProjectLevel> {
    let has_some = game.loaded.is_vgdl() && matches!(game.source, GameSource::File(_));
    let examples = has_some.then(|| builtin::starter_levels(&game.loaded).ok()).flatten();
    examples
        .into_iter()
        .flatten()
        .map(|example| ProjectLevel::new(example.name, example.level))
        .collect()
}

/// In a designer's own game, the way through one of their levels suits its proportions best.
fn played_route(game: &Game) -> Option<Route> {
    game.definition().source.as_ref()?;
    let examples = builtin::starter_levels(game).ok()?;
    let mut fitting = examples.iter().filter(|own| own.level.size() == game.default_size()).take(4);
    fitting.find_map(|example| {
        let options = CheckOptions { states: 200_000, segment: false };
        let solution = solve::check(game, &example.level, options, &Monitor::default()).solution?;
        let route = Step::route(solution.steps(), game.default_size());
        // A walk across one room of a large map would leave most of the level to chance.
        let span = Region::bounding(route.cells())?.size();
        let size = game.default_size();
        (2 * span.width > size.width || 2 * span.height > size.height).then_some(route)
    })
}

fn route(game: &Game) -> Route {
    let corners = match game.movement() {
        Movement::Vgdl(_) => &[],
        Movement::Digging { .. } => DIGGING,
        Movement::TopDown { .. } => WALKING,
        jumping if jumping.axis() == Some(LevelAxis::Vertical) => CLIMBING,
        Movement::Jumping { .. } => RUNNING,
    };
    let size = game.default_size();
    let cell =
        |&(x, y): &(i32, i32)| Cell::new(x * (size.width - 1) / 100, y * (size.height - 1) / 100);
    Route::through(corners.iter().map(cell))
}
