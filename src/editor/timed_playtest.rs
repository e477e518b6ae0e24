//! A playtest that takes its steps by the clock, for any way of moving.

use super::Seconds;
use crate::game::{Game, Movement, TICKS_PER_SECOND};
use crate::level::{Cell, Level};
use crate::map::Map;
use crate::rules::{BodyPlaytest, HeldKeys, PlayScene, Playtest, Status, Step};

/// How long one step takes. Shorter feels livelier, and makes it harder to stop on a single cell.
/// It was not tuned.
const STEP_TIME: Seconds = 0.11;
/// The same for games in which nothing moves until the player does. It is longer than a tap of a
/// key, so that a tap is one turn and never two.
const TURN_TIME: Seconds = 0.17;
/// One tick of a player with a body.
const TICK_TIME: Seconds = 1.0 / TICKS_PER_SECOND as Seconds;
/// After a frame that took longer than this, the game is slowed and does not leap ahead.
const LONGEST_CATCH_UP: Seconds = 0.25;

pub struct TimedPlaytest {
    run: AnyPlaytest,
    step_time: Seconds,
    /// A game that moves by itself stands still until the first key, so that nobody is rushed.
    awaits_key: bool,
    scene: PlayScene,
    previous_cell: Cell,
    last_step_time: Seconds,
    /// The keys pressed since the last step, so that a quick tap is not lost.
    tapped: HeldKeys,
}

enum AnyPlaytest {
    OnCells(Playtest),
    WithBody(Box<BodyPlaytest>),
}

impl TimedPlaytest {
    /// Starts in a cell, or else at the level's start. There is none if the player cannot be there.
    pub fn new(game: &Game, level: &Level, map: Option<&Map>, from: Option<Cell>) -> Option<Self> {
        let with_body = BodyPlaytest::new(game, level, map, from);
        let awaits_key = game.is_vgdl() || with_body.is_some();
        let (run, step_time) = if with_body.is_some() || game.body().is_some() {
            (AnyPlaytest::WithBody(Box::new(with_body?)), TICK_TIME)
        } else {
            let is_turn_based = matches!(game.movement(), Movement::TopDown { .. });
            let step_time = if is_turn_based { TURN_TIME } else { STEP_TIME };
            (AnyPlaytest::OnCells(Playtest::new(game, level, map, from)?), step_time)
        };
        let scene = run.scene();
        Some(Self {
            run,
            step_time,
            awaits_key,
            previous_cell: scene.player,
            scene,
            last_step_time: Seconds::NEG_INFINITY,
            tapped: HeldKeys::default(),
        })
    }

    pub fn scene(&self) -> &PlayScene {
        &self.scene
    }

    /// The steps taken so far.
    pub fn steps(&self) -> Vec<Step> {
        match &self.run {
            AnyPlaytest::OnCells(playtest) => playtest.steps().to_vec(),
            AnyPlaytest::WithBody(playtest) => playtest.steps(),
        }
    }

    /// For how long a player with a body has played.
    pub fn seconds(&self) -> Option<Seconds> {
        let AnyPlaytest::WithBody(playtest) = &self.run else { return None };
        Some(playtest.ticks() as Seconds * TICK_TIME)
    }

    /// Changes the playtest, if it is one of a player with a body.
    pub fn change_body_playtest(&mut self, change: impl FnOnce(&mut BodyPlaytest)) {
        if let AnyPlaytest::WithBody(playtest) = &mut self.run {
            change(playtest);
            self.scene = playtest.scene();
        }
    }

    /// Takes a player with a body back to its start, without reading the map again. Says whether it is one.
    pub fn rewind(&mut self) -> bool {
        self.change_body_playtest(BodyPlaytest::restart);
        (self.awaits_key, self.tapped) = (true, HeldKeys::default());
        matches!(self.run, AnyPlaytest::WithBody(_))
    }

    /// The cell that the player is leaving, and how far from it the player has come, up to 1.
    pub fn motion(&self, now: Seconds) -> (Cell, f32) {
        (self.previous_cell, ((now - self.last_step_time) / STEP_TIME).clamp(0.0, 1.0) as f32)
    }

    /// Takes the steps that are due. Says whether to call again soon, even with no new input.
    pub fn advance(&mut self, now: Seconds, held: HeldKeys, pressed: HeldKeys) -> bool {
        self.tapped = combined(pressed, self.tapped);
        self.awaits_key &= self.tapped == HeldKeys::default();
        if self.awaits_key {
            return false;
        }
        // A body catches up after a slow frame. A step on cells is too large to take unseen.
        let longest_gap = match self.run {
            AnyPlaytest::OnCells(_) => 2.0 * self.step_time,
            AnyPlaytest::WithBody(_) => LONGEST_CATCH_UP,
        };
        while now >= self.last_step_time + self.step_time {
            let tapped = std::mem::take(&mut self.tapped);
            if self.scene.status != Status::Playing || !self.run.step(held, tapped) {
                return false;
            }
            self.previous_cell = self.scene.player;
            self.scene = self.run.scene();
            // A step counts from when it was due, so the pace does not depend on the frame rate.
            let is_on_time = now < self.last_step_time + longest_gap;
            self.last_step_time =
                if is_on_time { self.last_step_time + self.step_time } else { now };
        }
        true
    }
}

impl AnyPlaytest {
    /// Takes the step that the keys ask for, and says whether there was one.
    fn step(&mut self, held: HeldKeys, tapped: HeldKeys) -> bool {
        match self {
            Self::OnCells(playtest) => playtest.tick(combined(tapped, held)),
            Self::WithBody(playtest) => {
                playtest.tick_with_held(combined(tapped, held), tapped.jump);
                true
            }
        }
    }

    fn scene(&self) -> PlayScene {
        match self {
            Self::OnCells(playtest) => playtest.scene(),
            Self::WithBody(playtest) => playtest.scene(),
        }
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
