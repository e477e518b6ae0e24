//! Watching the solution: a player who walks it, and can be moved to any step.

use std::sync::Arc;

use crate::editor::{Checked, Editor, Seconds};
use crate::level::Cell;
use crate::rules::{PlayScene, Playtest, Step};

const STEPS_A_SECOND: f64 = 11.0;

#[derive(Default)]
pub struct Replay {
    of: Option<Arc<Checked>>,
    /// In steps, from 0 at the start.
    position: f64,
    is_running: bool,
    /// The run as far as the step that the player is on the way to.
    playtest: Option<Playtest>,
    updated: Seconds,
}

impl Replay {
    /// How many moves the solution has. With no solution there are none.
    pub fn moves(&self) -> usize {
        self.steps().len().saturating_sub(1)
    }

    pub fn position(&self) -> usize {
        self.position.ceil() as usize
    }

    /// Where the player is, or is about to be.
    pub fn cell(&self) -> Option<Cell> {
        self.steps().get(self.position()).map(|step| step.cell)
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
    pub fn moment(&self) -> Option<(PlayScene, Cell, f32)> {
        let playtest = self.playtest.as_ref().filter(|_| self.position > 0.0)?;
        let previous = playtest.steps().iter().nth_back(1)?.cell;
        Some((playtest.scene(), previous, 1.0 - (self.position.ceil() - self.position) as f32))
    }

    fn steps(&self) -> &[Step] {
        steps_of(self.of.as_deref())
    }
}

fn steps_of(checked: Option<&Checked>) -> &[Step] {
    checked.and_then(|checked| checked.report.solution.as_ref()).map_or(&[], |won| won.steps())
}

impl Editor {
    pub fn update_replay(&mut self) {
        let (checked, game) = (self.last_checked().cloned(), Arc::clone(self.game()));
        let is_current = self.checked().is_some();
        let replay = &mut self.replay;
        if !is_current || replay.of.as_ref().map(Arc::as_ptr) != checked.as_ref().map(Arc::as_ptr) {
            *replay = Replay { of: checked, ..Replay::default() };
        }
        let elapsed = self.now - std::mem::replace(&mut replay.updated, self.now);
        if replay.is_running {
            // After a long idle spell, the first frame must not leap ahead.
            replay.position += elapsed.min(0.1) * STEPS_A_SECOND;
            if replay.position() > replay.moves() {
                replay.stop();
            }
        }

        let wanted = replay.position() + 1;
        let Some(checked) = replay.of.as_deref().filter(|_| wanted > 1) else { return };
        let steps = steps_of(Some(checked));
        if replay.playtest.as_ref().is_none_or(|run| run.steps().len() > wanted) {
            replay.playtest = Playtest::new(&game, &checked.level, steps.first().map(|s| s.cell));
        }
        if let Some(run) = &mut replay.playtest {
            for step in steps.iter().take(wanted).skip(run.steps().len()) {
                run.act(step.action);
            }
        }
    }
}
