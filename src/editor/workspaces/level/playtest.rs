//! Playing the level with the keyboard. It runs on a copy, so the level is never changed.

use super::replay::ReplayTask;
use crate::editor::Seconds;
use crate::editor::document::{DocumentEvent, route};
use crate::editor::tasks::fix::FixTask;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::{Task, TaskContext, checking};
use crate::game::Movement;
use crate::jobs::{JobPanic, JobProgress};
use crate::level::Cell;
use crate::rules::{HeldKeys, PlayScene, Playtest, Status, Step};

/// How long one step takes. Shorter feels livelier, and makes it harder to stop on a single cell.
/// It was not tuned.
const STEP_TIME: Seconds = 0.11;
/// The same for games in which nothing moves until the player does. It is longer than a tap of a
/// key, so that a tap is one turn and never two.
const TURN_TIME: Seconds = 0.17;

/// Holds the playtest while there is one, and ends it when the level changes.
#[derive(Default)]
pub struct PlaytestTask {
    running: Option<TimedPlaytest>,
}

/// A playtest that takes its steps by the clock.
pub struct TimedPlaytest {
    playtest: Playtest,
    /// The cell that it was asked to start in, if one was.
    from: Option<Cell>,
    is_turn_based: bool,
    /// A game that moves by itself stands still until the first key, so that nobody is rushed.
    awaits_key: bool,
    scene: PlayScene,
    previous_cell: Cell,
    last_step_time: Seconds,
    /// The keys pressed since the last step, so that a quick tap is not lost.
    tapped: HeldKeys,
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
        // In a level with no start of its own, the player starts where the solution does.
        let solved =
            || checking::current(cx.tasks, cx.document)?.report.solution.as_ref()?.cells().next();
        let playtest = Playtest::new(game, level, from)
            .or_else(|| Playtest::new(game, level, Some(from.or_else(solved)?)));
        let Some(playtest) = playtest else {
            return cx.notices.info(match from {
                Some(_) => "The player cannot be in that cell. Point at an open one.",
                None => "This level has no start. Paint one, or play from the pointer.",
            });
        };
        let scene = playtest.scene();
        self.running = Some(TimedPlaytest {
            playtest,
            from,
            is_turn_based: matches!(game.movement(), Movement::TopDown { .. }),
            awaits_key: game.is_vgdl(),
            previous_cell: scene.player,
            scene,
            last_step_time: cx.now - TURN_TIME,
            tapped: HeldKeys::default(),
        });
        cx.with_task(GrowthTask::cancel);
        cx.with_task(FixTask::cancel);
        cx.tasks.get_mut::<ReplayTask>().stop();
    }

    pub fn restart(&mut self, cx: &mut TaskContext<'_>) {
        if let Some(running) = &self.running {
            self.start(running.from, cx);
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
            route::set_from_run(cx.document, cx.notices, "Keep run as route", run.steps());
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

impl TimedPlaytest {
    pub fn scene(&self) -> &PlayScene {
        &self.scene
    }

    pub fn steps(&self) -> &[Step] {
        self.playtest.steps()
    }

    /// The cell that the player is leaving, and how far from it the player has come, up to 1.
    pub fn motion(&self, now: Seconds) -> (Cell, f32) {
        (self.previous_cell, ((now - self.last_step_time) / STEP_TIME).clamp(0.0, 1.0) as f32)
    }

    /// Takes a step if one is due. Says whether to call again soon, even with no new input.
    pub fn advance(&mut self, now: Seconds, held: HeldKeys, pressed: HeldKeys) -> bool {
        self.tapped = combined(pressed, self.tapped);
        self.awaits_key &= self.tapped == HeldKeys::default();
        if self.awaits_key {
            return false;
        }
        let pace = if self.is_turn_based { TURN_TIME } else { STEP_TIME };
        if now < self.last_step_time + pace {
            return true;
        }
        let controls = combined(std::mem::take(&mut self.tapped), held);
        if self.scene.status != Status::Playing || !self.playtest.tick(controls) {
            return false;
        }
        self.previous_cell = self.scene.player;
        self.scene = self.playtest.scene();
        // The step counts from when it was due, so that the pace does not depend on the frame rate.
        self.last_step_time =
            if now < self.last_step_time + 2.0 * pace { self.last_step_time + pace } else { now };
        true
    }
}

fn combined(first: HeldKeys, second: HeldKeys) -> HeldKeys {
    HeldKeys {
        side: first.side.or(second.side),
        up: first.up || second.up,
        down: first.down || second.down,
        jump: first.jump || second.jump,
        dig: first.dig.or(second.dig),
        wait: first.wait || second.wait,
    }
}
