//! Watching the solution: a player who walks it, and can be moved to any step.

use std::sync::Arc;

use crate::editor::Seconds;
use crate::editor::document::Document;
use crate::editor::tasks::checking::{self, CheckedLevel};
use crate::editor::tasks::{Task, TaskContext};
use crate::game::TICKS_PER_SECOND;
use crate::jobs::{JobPanic, JobProgress};
use crate::level::Cell;
use crate::rules::{BodyPlaytest, BodyRun, PlayScene, Playtest, Solution, Step};

/// About the pace of a playtest. It was not tuned.
const STEPS_A_SECOND: f64 = 11.0;

/// How far along the level's solution the player is.
#[derive(Default)]
pub struct ReplayTask {
    /// The level whose solution is shown.
    checked: Option<Arc<CheckedLevel>>,
    /// In steps, or in ticks for a player with a body, from 0 at the start.
    position: f64,
    is_running: bool,
    /// The run as far as the step that the player is on the way to.
    playtest: Option<Playtest>,
    /// The same for a player with a body.
    body_playtest: Option<BodyPlaytest>,
    updated: Seconds,
}

impl ReplayTask {
    /// How many moves or ticks the solution has. With no solution there are none.
    pub fn moves(&self) -> usize {
        self.body_run().map_or(self.steps().len().saturating_sub(1), BodyRun::ticks)
    }

    pub fn position(&self) -> usize {
        self.position.ceil() as usize
    }

    /// Where the player is, or is about to be.
    pub fn cell(&self) -> Option<Cell> {
        match &self.body_playtest {
            Some(playtest) => Some(playtest.scene().player),
            None => self.steps().get(self.position()).map(|step| step.cell),
        }
    }

    pub fn is_running(&self) -> bool {
        self.is_running
    }

    pub fn toggle(&mut self) {
        self.is_running = !self.is_running && self.moves() > 0;
        if self.position() >= self.moves() {
            self.position = 0.0;
        }
    }

    pub fn seek(&mut self, step: usize) {
        (self.position, self.is_running) = (step.min(self.moves()) as f64, false);
    }

    pub fn stop(&mut self) {
        self.seek(0);
    }

    /// The scene, the cell that the player is leaving, and how far from it the player has come.
    pub fn scene(&self) -> Option<(PlayScene, Cell, f32)> {
        if let Some(playtest) = self.body_playtest.as_ref().filter(|_| self.position > 0.0) {
            let scene = playtest.scene();
            let cell = scene.player;
            return Some((scene, cell, 0.0));
        }
        let playtest = self.playtest.as_ref().filter(|_| self.position > 0.0)?;
        let previous = playtest.steps().iter().nth_back(1)?.cell;
        Some((playtest.scene(), previous, 1.0 - (self.position.ceil() - self.position) as f32))
    }

    fn steps(&self) -> &[Step] {
        steps_of(self.checked.as_deref())
    }

    fn body_run(&self) -> Option<&BodyRun> {
        self.checked.as_ref()?.report.solution.as_ref()?.body_run()
    }

    /// Brings the playtest to the position. It cannot go backwards, so it may have to start again.
    fn catch_up(&mut self, document: &Document) {
        let position = self.position();
        let Some(checked) = self.checked.as_deref().filter(|_| position > 0) else { return };
        let (game, steps) = (document.game(), steps_of(Some(checked)));
        let map = document.project_level().map.as_deref();
        if let Some(run) = checked.report.solution.as_ref().and_then(Solution::body_run) {
            let new = || BodyPlaytest::new(game, &checked.level, map, None);
            self.body_playtest = self.body_playtest.take().or_else(new);
            let Some(playtest) = &mut self.body_playtest else { return };
            if playtest.ticks() > position {
                playtest.restart();
            }
            let keys = run.inputs.iter().flat_map(|held| held.each_tick());
            return keys.take(position).skip(playtest.ticks()).for_each(|it| playtest.tick(it));
        }
        if self.playtest.as_ref().is_none_or(|run| run.steps().len() > position + 1) {
            self.playtest = Playtest::new(game, &checked.level, map, steps.first().map(|s| s.cell));
        }
        if let Some(run) = &mut self.playtest {
            for step in steps.iter().take(position + 1).skip(run.steps().len()) {
                run.act(step.action);
            }
        }
    }
}

fn steps_of(checked: Option<&CheckedLevel>) -> &[Step] {
    checked.and_then(|checked| checked.report.solution.as_ref()).map_or(&[], |won| won.steps())
}

impl Task for ReplayTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let checked = checking::latest(cx.tasks, cx.document).cloned();
        let is_current = checking::current(cx.tasks, cx.document).is_some();
        if !is_current
            || self.checked.as_ref().map(Arc::as_ptr) != checked.as_ref().map(Arc::as_ptr)
        {
            *self = Self { checked, ..Self::default() };
        }
        let elapsed = cx.now - std::mem::replace(&mut self.updated, cx.now);
        if self.is_running {
            // After a long idle spell, the first frame must not leap ahead.
            let pace = self.body_run().map_or(STEPS_A_SECOND, |_| TICKS_PER_SECOND.into());
            self.position += elapsed.min(0.1) * pace;
            if self.position() > self.moves() {
                self.stop();
            }
        }
        self.catch_up(cx.document);
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        None
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {}

    fn next_update(&self) -> Option<Seconds> {
        self.is_running.then_some(self.updated)
    }

    fn needs_game(&self) -> bool {
        false
    }
}
