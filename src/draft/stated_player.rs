//! Offering what a Godot project says of its player, in place of a guess.

use super::GameDraft;
use crate::formats::codecs::godot::StatedPlayer;
use crate::game::{Body, Movement, PlayerSize};
use crate::infer;

impl GameDraft {
    fn stated_player(&self) -> Option<&StatedPlayer> {
        self.example_files.player.as_ref()
    }

    /// The size of the player's collision shape, if a level has room for it.
    pub(super) fn stated_size(&self) -> Option<PlayerSize> {
        let map = self.maps().first()?;
        let size = PlayerSize { pixels: self.stated_player()?.size, cell: map.cell_size };
        size.check(map.size).is_ok().then_some(size)
    }

    /// The movement to guess under, where the project adds to what the designer has `given`.
    pub(super) fn stated_movement(&self, given: Option<&Movement>) -> Option<Movement> {
        let player = self.stated_player()?;
        let mut movement = match given {
            Some(given) => given.clone(),
            None if player.is_top_down => Self::TOP_DOWN,
            None => player.jumps().then(|| infer::jumping(None))?,
        };
        if let Movement::TopDown { size: size @ None, .. } = &mut movement {
            *size = self.stated_size();
        }
        Some(movement)
    }

    /// A guessed body with the project's numbers in place of its own, if those make sense together.
    pub(super) fn with_stated_physics(&self, guessed: Body) -> Body {
        let stated = self.stated_player().zip(self.maps().first()).and_then(|(player, map)| {
            let body = Body { physics: player.physics(guessed.physics), ..guessed };
            body.check(map.size).is_ok().then_some(body)
        });
        stated.unwrap_or(guessed)
    }

    /// Whether the player's jump is the project's, and no guess.
    pub(super) fn has_stated_jump(&self) -> bool {
        self.stated_player().is_some_and(StatedPlayer::jumps) && self.physics_sources().is_some()
    }

    /// Where the player's numbers came from, while they are the project's.
    pub fn physics_sources(&self) -> Option<String> {
        let (player, physics) = (self.stated_player()?, self.movement.body()?.physics);
        (player.physics(physics) == physics).then(|| player.sources())
    }
}
