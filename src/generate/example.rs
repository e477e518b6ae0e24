//! A level to learn from, and the path through it.

use std::sync::Arc;

use crate::budget::Budget;
use crate::game::{Game, LevelAxis};
use crate::level::{Cell, Grid, Level, PathMark, Region};
use crate::map::Map;
use crate::rules::Step;
use crate::solve::{self, CheckOptions, Monitor, Report, best_run};

/// How many states the solver gets to find an example's path, for each of its cells. More finds the
/// whole path of more examples, and slows training.
const STATES_PER_CELL: u64 = 40;
/// In a game with no direction, how far from a route its influence reaches.
const INFLUENCE: i32 = 3;

/// A level to learn from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// What to call it in lists and messages.
    pub name: String,
    /// The level. Its route, if it has one, is taken as the way that it is played.
    pub level: Level,
    /// A recorded path layer. With neither this nor a route, the solver supplies one.
    pub path: Option<Grid<PathMark>>,
    /// The whole map that the level is the structure of, if its game has a reading.
    pub(crate) map: Option<Arc<Map>>,
}

impl Example {
    /// What the solver says of its level, with the boxes of its map if it has one.
    pub(crate) fn check(&self, game: &Game, options: CheckOptions, monitor: &Monitor) -> Report {
        solve::check_map(game, &self.level, self.map.as_deref(), options, monitor)
    }

    /// An example with no recorded path.
    pub fn new(name: impl Into<String>, level: Level) -> Self {
        Self { name: name.into(), level, path: None, map: None }
    }

    /// The same example with its path worked out, so that training need not solve it again.
    pub(crate) fn solved(&self, game: &Game, monitor: &Monitor) -> Self {
        Self { path: Some(self.path_layer(game, monitor).marks), ..self.clone() }
    }

    pub(super) fn path_layer(&self, game: &Game, monitor: &Monitor) -> PathLayer {
        let size = self.level.size();
        let marks = match &self.path {
            Some(recorded) => recorded.crop(size.region(), PathMark::Off),
            None if !self.level.route.is_empty() => self.level.route.path_layer(size),
            None => {
                let budget = &mut Budget::new(STATES_PER_CELL * size.area() as u64, monitor);
                Step::path_layer(&best_run(game, &self.level, budget), size)
            }
        };
        PathLayer::new(marks, game)
    }
}

/// A path layer, with what a sampler wants to know about each cell's place beside the path.
#[derive(Clone, Debug)]
pub(super) struct PathLayer {
    pub marks: Grid<PathMark>,
    /// How far below the path each cell is, up to [`PathLayer::FAR`]; 0 if no path is above.
    pub depth: Grid<u8>,
    /// The cells near enough to the path for their marks to count. Elsewhere the player may yet
    /// pass, so "off" means nothing.
    pub is_known: Grid<bool>,
}

impl PathLayer {
    const FAR: u8 = 5;

    /// A path that may cover only part of its level.
    pub fn new(marks: Grid<PathMark>, game: &Game) -> Self {
        let size = marks.size();
        let mut depth = Grid::filled(size, 0);
        for cell in size.cells().filter(|cell| cell.y > 0) {
            depth[cell] = match (marks[cell.above()], depth[cell.above()]) {
                (PathMark::Off, 0) => 0,
                (PathMark::Off, above) => Self::FAR.min(above + 1),
                _ => 1,
            };
        }

        let on_path = || marks.cells_where(|mark| mark != PathMark::Off);
        let span = Region::bounding(on_path()).unwrap_or_default();
        let mut is_known = Grid::filled(size, false);
        let mut know =
            |region: Region| region.cells().for_each(|cell: Cell| is_known.set(cell, true));
        match game.movement().axis() {
            Some(LevelAxis::Horizontal) => know(Region { y: 0, height: size.height, ..span }),
            Some(LevelAxis::Vertical) => know(Region { x: 0, width: size.width, ..span }),
            None => on_path().for_each(|cell| know(Region::at(cell).grown(INFLUENCE, INFLUENCE))),
        }
        Self { marks, depth, is_known }
    }
}
