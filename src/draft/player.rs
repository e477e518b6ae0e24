//! The size and the physics of a draft's player: as the designer gives them, or else guessed.

use super::GameDraft;
use crate::game::{Body, Game, Movement, Physics, PlayerSize, Role};
use crate::infer;
use crate::level::Size;
use crate::solve::Monitor;

impl GameDraft {
    /// The player's size: the one that it has, or else a guess from the examples' start object.
    pub fn player_size(&self) -> PlayerSize {
        let side = self.tile_size().cast_signed();
        let one_cell = PlayerSize { pixels: Size::new(side, side), cell: Size::new(side, side) };
        let guessed = || infer::guess_size(&self.reading(), self.maps());
        self.movement
            .player_size()
            .or_else(|| self.stated_size())
            .or_else(guessed)
            .unwrap_or(one_cell)
    }

    /// Gives the player a collision box of so many pixels. A digging player stays one cell.
    pub fn set_player_size(&mut self, pixels: Size) {
        let new = PlayerSize { pixels, ..self.player_size() };
        match &mut self.movement {
            Movement::Jumping { body, .. } => {
                *body = Some(Body { size: new, ..body.unwrap_or(infer::usual_body(new)) });
            }
            Movement::TopDown { size, .. } => *size = Some(new),
            Movement::Digging { .. } | Movement::Vgdl(_) => {}
        }
    }

    /// Gives a jumping player the physics of the game's own code.
    pub fn set_physics(&mut self, physics: Physics) {
        self.movement.set_body(Some(Body { size: self.player_size(), physics, is_guess: false }));
    }

    /// Gives a jumping player the weakest jump that wins the example maps. Unless the size is to
    /// be kept, a player who does better for being one cell high gets that size.
    pub fn guess_physics(&mut self, keeps_size: bool, monitor: &Monitor) {
        let (size, keeps_size) = (self.player_size(), keeps_size || self.stated_size().is_some());
        let low =
            Size::new(size.pixels.width, size.pixels.height.min(size.cell.height * 7 / 8).max(1));
        let mut sizes = vec![size];
        sizes.extend(
            (!keeps_size && low != size.pixels).then_some(PlayerSize { pixels: low, ..size }),
        );
        let guessed = self.build().ok().and_then(|it| infer::guess_body(&it.game, &sizes, monitor));
        let body = self.with_stated_physics(guessed.unwrap_or(infer::usual_body(size)));
        self.movement.set_body(Some(body));
    }

    /// Gives a player with a body the jump that the hardest examples need, and says whether any
    /// jump wins one. Its other numbers stay.
    pub fn fit_jump(&mut self, monitor: &Monitor) -> bool {
        let built = self.build().ok().zip(self.movement.body());
        let fitted = built.and_then(|(built, body)| infer::fit_jump(&built.game, body, monitor));
        fitted.inspect(|&body| self.movement.set_body(Some(body))).is_some()
    }

    /// Takes over what a saved game says of its start, its shapes and winning.
    pub(super) fn keep_rules_of(&mut self, game: &Game) {
        let saved = game.definition();
        (self.won_by, self.fixed_start, self.has_open_sky) =
            (saved.won_by, saved.start, saved.open_sky);
        (self.start_is_from_bottom, self.start_offset, self.counts_enemies) =
            (saved.start_is_from_bottom, saved.start_offset, saved.counts_enemies);
        self.has_solid_bottom = saved.solid_bottom;
        if let Some(reading) = game.reading() {
            (self.has_whole_cells, self.motions) =
                (reading.has_whole_cells, reading.motions.clone());
        }
        self.any_key_fits = game.roles().contains(Role::Door)
            && game.reading().is_some_and(|reading| reading.pairing.is_none());
    }
}
