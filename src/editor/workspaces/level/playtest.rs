//! A playtest in real time. It runs on a copy, so the level is never changed.

use crate::editor::{Editor, Seconds};
use crate::game::Movement;
use crate::level::Cell;
use crate::rules::{HeldKeys, PlayScene, Playtest, Status, Step};

/// How long one step takes: slow enough to stop on a single cell.
const STEP: Seconds = 0.11;
/// Where nothing moves until the player does, a tap must be one turn and never two.
const TURN: Seconds = 0.17;

pub struct Play {
    playtest: Playtest,
    from: Option<Cell>,
    is_turn_based: bool,
    /// A game that moves by itself stands still until the first key, so that nobody is rushed.
    awaits_key: bool,
    scene: PlayScene,
    previous: Cell,
    stepped: Seconds,
    /// The keys pressed since the last step, so that a quick tap is not lost.
    tapped: HeldKeys,
}

impl Play {
    pub fn scene(&self) -> &PlayScene {
        &self.scene
    }

    pub fn steps(&self) -> &[Step] {
        self.playtest.steps()
    }

    /// The cell that the player is leaving, and how far from it the player has come, up to 1.
    pub fn stride(&self, now: Seconds) -> (Cell, f32) {
        (self.previous, ((now - self.stepped) / STEP).clamp(0.0, 1.0) as f32)
    }

    /// Takes a step if one is due. Says whether to call again soon, even with no new input.
    pub fn advance(&mut self, now: Seconds, held: HeldKeys, pressed: HeldKeys) -> bool {
        self.tapped = either(pressed, self.tapped);
        self.awaits_key &= self.tapped == HeldKeys::default();
        if self.awaits_key {
            return false;
        }
        let pace = if self.is_turn_based { TURN } else { STEP };
        if now < self.stepped + pace {
            return true;
        }
        let controls = either(std::mem::take(&mut self.tapped), held);
        if self.scene.status != Status::Playing || !self.playtest.tick(controls) {
            return false;
        }
        self.previous = self.scene.player;
        self.scene = self.playtest.scene();
        // Keeping to the beat stops the pace from depending on the frame rate.
        self.stepped = if now < self.stepped + 2.0 * pace { self.stepped + pace } else { now };
        true
    }
}

fn either(first: HeldKeys, second: HeldKeys) -> HeldKeys {
    HeldKeys {
        side: first.side.or(second.side),
        up: first.up || second.up,
        down: first.down || second.down,
        jump: first.jump || second.jump,
        dig: first.dig.or(second.dig),
        wait: first.wait || second.wait,
    }
}

impl Editor {
    /// Starts a playtest in a cell, or else at the level's start.
    pub fn start_play(&mut self, from: Option<Cell>) {
        let (game, level) = (self.game(), self.level());
        // Where any start will do, the solver has found a good one.
        let solved = || self.checked()?.report.solution.as_ref()?.cells().next();
        let playtest = Playtest::new(game, level, from)
            .or_else(|| Playtest::new(game, level, Some(from.or_else(solved)?)));
        let Some(playtest) = playtest else {
            return self.notices.tell(match from {
                Some(_) => "The player cannot be in that cell. Point at an open one.",
                None => "This level has no start. Paint one, or play from the pointer.",
            });
        };
        let is_turn_based = matches!(game.movement(), Movement::TopDown { .. });
        let (scene, tapped) = (playtest.scene(), HeldKeys::default());
        let (previous, stepped) = (scene.player, self.now - TURN);
        let awaits_key = game.is_vgdl();
        self.put_down_work();
        self.discard_fix();
        self.replay.stop();
        self.play = Some(Play {
            playtest,
            from,
            is_turn_based,
            awaits_key,
            scene,
            previous,
            stepped,
            tapped,
        });
    }

    pub fn restart_play(&mut self) {
        if let Some(play) = &self.play {
            self.start_play(play.from);
        }
    }

    /// Ends the playtest, and makes the way that the player went the route.
    pub fn keep_run(&mut self) {
        let has_routes = !self.game().is_vgdl();
        if let Some(play) = self.play.take_if(|_| has_routes) {
            self.set_route("Keep run as route", Step::route(play.steps(), self.level().size()));
        }
    }
}
