//! Playing the level with the keyboard. It runs on a copy, so the level is never changed.

use super::replay::ReplayTask;
use crate::editor::document::{DocumentEvent, route};
use crate::editor::tasks::fix::FixTask;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::{Task, TaskContext, checking};
use crate::editor::timed_playtest::TimedPlaytest;
use crate::jobs::{JobPanic, JobProgress};
use crate::level::Cell;
use crate::rules::Solution;

/// Holds the playtest while there is one, and ends it when the level changes.
#[derive(Default)]
pub struct PlaytestTask {
    running: Option<TimedPlaytest>,
    /// The cell that it was asked to start in, if one was.
    from: Option<Cell>,
    options: PlaytestOptions,
}

/// What else there is in a playtest of a player with a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlaytestOptions {
    pub has_enemies: bool,
    /// Whether the level's solution plays alongside.
    pub has_ghost: bool,
}

impl Default for PlaytestOptions {
    fn default() -> Self {
        Self { has_enemies: true, has_ghost: true }
    }
}

impl PlaytestTask {
    pub fn running(&self) -> Option<&TimedPlaytest> {
        self.running.as_ref()
    }

    pub fn running_mut(&mut self) -> Option<&mut TimedPlaytest> {
        self.running.as_mut()
    }

    /// Starts a playtest in a cell, or else at the level's start.
    pub fn start(&mut self, from: Option<Cell>, cx: &mut TaskContext<'_>) {
        let (game, level) = (cx.document.game(), cx.document.level());
        let map = cx.document.project_level().map.as_deref();
        let checked = checking::current(cx.tasks, cx.document);
        let solution = checked.and_then(|checked| checked.report.solution.as_ref());
        // In a level with no start of its own, the player starts where the solution does.
        let solved = || solution?.cells().next();
        let playtest = TimedPlaytest::new(game, level, map, from)
            .or_else(|| TimedPlaytest::new(game, level, map, Some(from.or_else(solved)?)));
        let Some(mut playtest) = playtest else {
            return cx.notices.info(match from {
                Some(_) => "The player cannot be in that cell. Point at an open one.",
                None => "This level has no start. Paint one, or play from the pointer.",
            });
        };
        let PlaytestOptions { has_enemies, has_ghost } = self.options;
        let ghost = solution.and_then(Solution::body_run).filter(|_| has_ghost && from.is_none());
        playtest.change_body_playtest(|playtest| {
            playtest.set_enemies(has_enemies);
            ghost.into_iter().for_each(|run| playtest.add_ghost(run));
        });
        (self.running, self.from) = (Some(playtest), from);
        cx.with_task(GrowthTask::cancel);
        cx.with_task(FixTask::cancel);
        cx.tasks.get_mut::<ReplayTask>().stop();
    }

    pub fn restart(&mut self, cx: &mut TaskContext<'_>) {
        if self.running.as_mut().is_some_and(|playtest| !playtest.rewind()) {
            self.start(self.from, cx);
        }
    }

    pub fn options(&self) -> PlaytestOptions {
        self.options
    }

    /// Changes the options, and starts the playtest again with them.
    pub fn set_options(&mut self, options: PlaytestOptions, cx: &mut TaskContext<'_>) {
        self.options = options;
        if self.running.is_some() {
            self.start(self.from, cx);
        }
    }

    /// Ends the playtest, and says whether there was one.
    pub fn stop(&mut self) -> bool {
        self.running.take().is_some()
    }

    /// Ends the playtest, and makes the way that the player went the route.
    pub fn keep_run(&mut self, cx: &mut TaskContext<'_>) {
        let has_routes = !cx.document.game().is_vgdl();
        if let Some(run) = self.running.take_if(|_| has_routes) {
            route::set_from_run(cx.document, cx.notices, "Keep run as route", &run.steps());
        }
    }
}

/// It has no jobs: the canvas advances it, with the keys of each frame.
impl Task for PlaytestTask {
    fn update(&mut self, _: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        None
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {}

    fn on_event(&mut self, event: DocumentEvent, _: &mut TaskContext<'_>) {
        if matches!(event, DocumentEvent::LevelEdited(_)) || event.replaces_level() {
            self.stop();
        }
    }
}
