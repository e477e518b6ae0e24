//! Finding a game for levels that are only being converted from one format to another.

use std::path::Path;

use super::GameDraft;
use crate::formats::{Error, builtin, corpus};
use crate::game::Game;
use crate::solve::Monitor;

/// A built-in game that has every tile of the levels at a path, or else one made from them, with
/// a note for the user if that meant choosing a layer.
pub(crate) fn game_for_conversion(
    input: &Path,
    layer: Option<&str>,
) -> Result<(Game, Option<String>), Error> {
    let mut draft = GameDraft::open_one_layer(&[input.to_owned()], &Monitor::default());
    if let (Ok(draft), Some(layer)) = (&mut draft, layer) {
        draft.choose_layer(layer).map_err(|fault| fault.in_file(input))?;
    }
    if draft.as_ref().map_or(true, GameDraft::has_only_symbols) {
        let games = builtin::tile_games();
        let fitting = games.filter_map(|game| {
            Some((corpus::load_layer(input, &game, layer).ok()?.examples.len(), game))
        });
        let wanted = draft.as_ref().map_or(0, GameDraft::example_count);
        if let Some((_, game)) = fitting.into_iter().find(|&(levels, _)| levels >= wanted) {
            return Ok((game, None));
        }
    }
    let draft = draft?.for_conversion();
    let note = draft.layer().filter(|_| layer.is_none() && draft.layers().len() > 1);
    let note =
        note.map(|name| format!("Only the layer \"{name}\" is converted; --layer picks another"));
    let built = draft.build().map_err(|fault| fault.in_file(input))?;
    Ok((Game::clone(&built.game), note))
}

impl GameDraft {
    fn example_count(&self) -> usize {
        self.example_files.examples(self.layer()).count()
    }

    /// A draft whose levels are the gameplay layers alone.
    fn for_conversion(mut self) -> Self {
        self.set_movement(Self::JUMPING);
        self.tiles.retain(|tile| !tile.is_object());
        Self { is_for_conversion: true, ..self }
    }
}
