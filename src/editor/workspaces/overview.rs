//! All the levels of a game, each with its verdict and its difficulty.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::editor::document::{Document, DocumentEvent};
use crate::editor::tasks::checking::CheckedLevel;
use crate::editor::tasks::watching::WatchTask;
use crate::editor::tasks::{Task, TaskContext};
use crate::formats;
use crate::formats::builtin;
use crate::formats::storage::{game_levels, world};
use crate::game::Game;
use crate::jobs::{BackgroundValue, Job, JobPanic, JobProgress};
use crate::map::WorldPlace;
use crate::metrics;
use crate::project::{ProjectGame, ProjectLevel};
use crate::solve::Monitor;

/// It works only while the overview is shown.
#[derive(Default)]
pub struct OverviewTask {
    is_requested: bool,
    is_cancelled: bool,
    of_game: BackgroundValue<(ProjectGame, u64), GameLevels>,
    ratings: Vec<(ProjectLevel, LevelRating)>,
    job: Option<Job<(ProjectLevel, LevelRating)>>,
    share_rated: f32,
}

/// The levels of a game's own files, and why any could not be read.
struct GameLevels {
    levels: Vec<ProjectLevel>,
    /// The place in a world of each that has one, by its source.
    world: BTreeMap<PathBuf, WorldPlace>,
    failures: Vec<formats::Error>,
}

pub struct OverviewEntry {
    pub level: ProjectLevel,
    /// Its place in the project, if it is open.
    pub place: Option<usize>,
    pub in_world: Option<WorldPlace>,
    pub rating: Option<LevelRating>,
}

#[derive(Clone)]
pub struct LevelRating {
    pub checked: Arc<CheckedLevel>,
    /// From 0 to 1, if it can be won.
    pub difficulty: Option<f32>,
}

impl OverviewTask {
    /// Has the entries brought up to date.
    pub fn request(&mut self) {
        self.is_requested = true;
    }

    /// The project's levels, and then those of the game that are not among them.
    pub fn entries(&self, document: &Document) -> Vec<OverviewEntry> {
        let own = &document.project().levels;
        let is_open = |level: &ProjectLevel| {
            level.source.is_some() && own.iter().any(|it| it.source == level.source)
        };
        let others =
            self.of_game.latest().into_iter().flat_map(|it| &it.levels).filter(|it| !is_open(it));
        let all = own.iter().zip((0..).map(Some)).chain(others.map(|level| (level, None)));
        let entry = |(level, place): (&ProjectLevel, _)| {
            let rated = self.ratings.iter().find(|(rated, _)| is_same(rated, level));
            OverviewEntry {
                level: level.clone(),
                place,
                in_world: self
                    .of_game
                    .latest()
                    .and_then(|it| it.world.get(level.source.as_ref()?).cloned()),
                rating: rated.map(|(_, rating)| rating.clone()),
            }
        };
        all.map(entry).collect()
    }

    /// Why some of the game's files cannot be read.
    pub fn failures(&self) -> &[formats::Error] {
        self.of_game.latest().map_or(&[], |it| &it.failures)
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    pub fn retry(&mut self) {
        self.is_cancelled = false;
    }
}

impl Task for OverviewTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if !std::mem::take(&mut self.is_requested) && self.progress().is_none() {
            return Ok(());
        }
        let (game, worker) = (Arc::clone(cx.document.game()), &cx.workers.background);
        let input = (cx.document.project().game.clone(), cx.tasks.get::<WatchTask>().changes());
        self.of_game.update(input, |_| {
            let game = Arc::clone(&game);
            worker.start("Reading levels", move |_| levels_of(&game))
        })?;
        self.ratings.extend(Job::finish(&mut self.job).inspect_err(|_| self.is_cancelled = true)?);
        let entries = self.entries(cx.document);
        self.ratings.retain(|(rated, _)| entries.iter().any(|it| is_same(rated, &it.level)));
        self.share_rated = self.ratings.len() as f32 / entries.len() as f32;
        if self.job.is_none()
            && !self.is_cancelled
            && let Some(OverviewEntry { level, .. }) =
                entries.into_iter().find(|it| it.rating.is_none())
        {
            self.job = Some(worker.start("Checking levels", move |monitor| {
                let rating = LevelRating::of(&level, &game, monitor);
                (level, rating)
            }));
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        let rating = self
            .job
            .as_ref()
            .map(|job| JobProgress { fraction: self.share_rated, ..job.progress() });
        self.of_game.progress().or(rating)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.is_cancelled |= self.progress().is_some();
        self.job = None;
    }

    fn on_event(&mut self, event: DocumentEvent, _: &mut TaskContext<'_>) {
        if event == DocumentEvent::GameReplaced {
            *self = Self::default();
        }
    }
}

impl LevelRating {
    fn of(level: &ProjectLevel, game: &Game, monitor: &Monitor) -> Self {
        let template = (Arc::clone(&level.level), level.map.as_deref());
        let checked = CheckedLevel::solve(game, template, level.settings.allows_shortcuts, monitor);
        let whole = (&*level.level, level.map.as_deref());
        let difficulty = metrics::checked_difficulty(game, whole, &checked.report, monitor);
        Self { checked: Arc::new(checked), difficulty }
    }
}

/// The levels in the files that a game was made from or, if there are none, its own copies.
fn levels_of(game: &Game) -> GameLevels {
    let (mut levels, failures) = game_levels::read(game);
    if levels.is_empty() {
        levels.extend(builtin::starter_levels(game).into_iter().flatten().map(ProjectLevel::from));
    }
    let (sources, maps): (Vec<_>, Vec<_>) =
        levels.iter().filter_map(|it| it.source.clone().zip(it.map.as_deref())).unzip();
    let places = sources.into_iter().zip(world::places(maps.into_iter()));
    GameLevels {
        world: places.filter_map(|(source, it)| Some((source, it?))).collect(),
        levels,
        failures,
    }
}

fn is_same(a: &ProjectLevel, b: &ProjectLevel) -> bool {
    Arc::ptr_eq(&a.level, &b.level)
        && a.map.as_ref().map(Arc::as_ptr) == b.map.as_ref().map(Arc::as_ptr)
}
