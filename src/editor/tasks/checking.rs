//! Solving the level whenever it changes, and finding where the player can go.

use std::sync::Arc;

use super::{Task, TaskContext, Tasks};
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::game::Game;
use crate::generate::{Error, EvolutionProgress, Generated, Model, Resampled, Settings};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::level::{Cell, Level, Region};
use crate::map::Map;
use crate::metrics;
use crate::project::ProjectGame;
use crate::solve::{self, CheckOptions, Monitor, ReachMap, Report, ViolationKind};

/// The verdict is found first, because it is quicker than the map of reach and matters more.
#[derive(Default)]
pub struct CheckTask {
    checked: BackgroundValue<CheckInput, Arc<CheckedLevel>>,
    reach_map: BackgroundValue<CheckInput, Option<ReachMap>>,
    /// The place in the project of the level that these are about.
    level_index: usize,
}

type CheckInput = (ProjectGame, Arc<Level>, Option<Arc<Map>>);

/// A level, and what the solver says of it.
#[derive(Clone, Debug)]
pub struct CheckedLevel {
    pub level: Arc<Level>,
    /// The whole map that came with the level, if it has just been grown or repaired.
    pub map: Option<Arc<Map>>,
    pub report: Report,
    /// The cells of the route that the solution misses.
    pub strays: Vec<Cell>,
    /// The stamina after each step of the solution, in games that have it.
    pub stamina: Vec<u32>,
    /// How hard each step of the solution is, from 0 to 1.
    pub difficulty: Vec<f32>,
    /// The cells of a win that leaves out too much of the route, if there is one.
    pub shortcut: Vec<Cell>,
    /// What was sampled again while the level grew, if it has just been grown.
    pub resampled: Vec<Resampled>,
}

impl CheckedLevel {
    /// This replays the solution, which is too slow for the window's thread.
    pub fn new(game: &Game, (level, map): (Arc<Level>, Option<&Map>), report: Report) -> Self {
        let (mut strays, mut stamina, mut difficulty) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(solution) = &report.solution {
            strays = solve::strays(game, &level.route, solution);
            stamina = metrics::stamina_along(game, &level, solution);
            difficulty = metrics::difficulty_along(game, (&level, map), solution, &stamina);
        }
        Self {
            level,
            map: None,
            report,
            strays,
            stamina,
            difficulty,
            shortcut: Vec::new(),
            resampled: Vec::new(),
        }
    }

    pub fn of_generated(game: &Game, grown: Generated, monitor: &Monitor) -> Self {
        let checked = Self::new(game, (Arc::new(grown.level), grown.map.as_deref()), grown.report);
        let checked = checked.with_shortcut(game, grown.map.as_deref(), monitor);
        Self { map: grown.map, resampled: grown.resampled, ..checked }
    }

    /// Solves a level, and looks for what makes no sense in it.
    pub fn solve(
        game: &Game,
        (level, map): (Arc<Level>, Option<&Map>),
        allows_shortcuts: bool,
        monitor: &Monitor,
    ) -> Self {
        let mut report = solve::check_map(game, &level, map, CheckOptions::default(), monitor);
        solve::add_warnings(&mut report, game, (&level, map), monitor);
        report.violations.retain(|it| !allows_shortcuts || it.kind != ViolationKind::Shortcut);
        Self::new(game, (level, map), report).with_shortcut(game, map, monitor)
    }

    /// The same with the way of the shortcut that its report warns of, if it does.
    fn with_shortcut(self, game: &Game, map: Option<&Map>, monitor: &Monitor) -> Self {
        let has_one = self.report.violations.iter().any(|it| it.kind == ViolationKind::Shortcut);
        let win = has_one.then(|| solve::shortest_win(game, (&self.level, map), monitor));
        Self { shortcut: win.flatten().unwrap_or_default(), ..self }
    }

    /// Grows a region of a level, or all of it.
    pub fn grow(
        model: &Model,
        (level, map): (&Level, Option<&Map>),
        region: Option<Region>,
        settings: &Settings,
        monitor: &Monitor,
        watch: &EvolutionProgress,
    ) -> Result<Self, Error> {
        let region = region.unwrap_or(level.size().region());
        let grown = model.regenerate_map(level, map, region, settings, monitor, watch)?;
        Ok(Self::of_generated(model.game(), grown, monitor))
    }
}

impl CheckTask {
    /// Checks the level after all, when the check was cancelled.
    pub fn retry(&mut self) {
        self.checked.retry();
        self.reach_map.retry();
    }

    /// Whether an outdated result may be shown, because a new one for this level is on its way.
    fn may_show_old(&self, is_working: bool, tasks: &Tasks, document: &Document) -> bool {
        self.level_index == document.level_index()
            && (is_working || tasks.is_changing_level(document))
    }
}

impl Task for CheckTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if cx.tasks.is_changing_level(cx.document) {
            self.checked.postpone();
            self.reach_map.postpone();
            return Ok(());
        }
        if self.level_index != cx.document.level_index() {
            *self = Self { level_index: cx.document.level_index(), ..Self::default() };
        }
        self.checked.update(input(cx.document), |input| {
            let (ProjectGame { loaded: game, .. }, level, map) = input.clone();
            let allows_shortcuts = cx.document.project_level().settings.allows_shortcuts;
            cx.workers.main.start("Solving", move |monitor| {
                Arc::new(CheckedLevel::solve(
                    &game,
                    (level, map.as_deref()),
                    allows_shortcuts,
                    monitor,
                ))
            })
        })?;
        let Some(checked) = self.checked.current() else {
            self.reach_map.postpone();
            return Ok(());
        };
        self.reach_map.update(input(cx.document), |(game, ..)| {
            let (game, checked) = (Arc::clone(&game.loaded), Arc::clone(checked));
            let map = cx.document.map().cloned();
            cx.workers.main.start("Mapping", move |monitor| {
                solve::reach_map(
                    &game,
                    (&checked.level, map.as_deref()),
                    checked.report.solution.as_ref(),
                    monitor,
                )
            })
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.checked.progress().or_else(|| self.reach_map.progress())
    }

    fn cancel(&mut self, cx: &mut TaskContext<'_>) {
        // Unless the level as it is now is recorded first, the next update takes it for a change.
        self.update(cx).unwrap_or_else(|panic| cx.notices.error(panic));
        self.checked.cancel();
        self.reach_map.cancel();
    }
}

/// What is known of the level exactly as it is.
pub fn current<'a>(tasks: &'a Tasks, document: &Document) -> Option<&'a Arc<CheckedLevel>> {
    tasks.get::<CheckTask>().checked.current_for(&input(document))
}

/// The same or, until that is ready, what was known an edit ago, so that overlays do not blink.
pub fn latest<'a>(tasks: &'a Tasks, document: &Document) -> Option<&'a Arc<CheckedLevel>> {
    current(tasks, document).or_else(|| {
        let task = tasks.get::<CheckTask>();
        let may_show = task.may_show_old(task.checked.progress().is_some(), tasks, document);
        task.checked.latest().filter(|old| may_show && old.level.size() == document.level().size())
    })
}

/// Where the player can go. Like [`latest`], it may be an edit behind.
pub fn reach_map<'a>(tasks: &'a Tasks, document: &Document) -> Option<&'a ReachMap> {
    let task = tasks.get::<CheckTask>();
    let old = task
        .reach_map
        .latest()
        .filter(|_| task.may_show_old(task.progress().is_some(), tasks, document));
    let reach_map = task.reach_map.current_for(&input(document)).or(old)?.as_ref();
    reach_map.filter(|reach_map| reach_map.reach.size() == document.level().size())
}

/// Gives the level the tiles and the map of one that was grown or repaired, and keeps their
/// verdict, which saves solving them again. The route stays, since it may have been drawn further.
pub fn apply_tiles(
    cx: &mut TaskContext<'_>,
    step: StepId,
    label: &str,
    new: CheckedLevel,
    seed: Option<u64>,
) {
    cx.document.edit_project_level(step, label, |project_level| {
        project_level.set_tiles(new.level.tiles());
        if new.map.is_some() {
            (project_level.map, project_level.last_drawn) = (new.map.clone(), None);
        }
        project_level.settings.seed = seed.unwrap_or(project_level.settings.seed);
    });
    let task = cx.tasks.get_mut::<CheckTask>();
    task.level_index = cx.document.level_index();
    let (game, _, map) = input(cx.document);
    task.checked.set((game, Arc::clone(&new.level), map), Arc::new(new));
}

fn input(document: &Document) -> CheckInput {
    (document.project().game.clone(), Arc::clone(document.level()), document.map().cloned())
}
