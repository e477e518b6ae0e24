//! The games and starter levels that are embedded in the program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use include_dir::{Dir, include_dir};

pub(crate) use super::embedded::{MAP_NAMES, NAMES, VGDL_NAMES, game, tile_games};
use super::{corpus, folder};
use crate::formats::codecs::common::maps;
use crate::formats::codecs::native::model_file::{self, SavedModel};
use crate::formats::codecs::syntax::encoding;
use crate::formats::codecs::{text, vgdl};
use crate::formats::{Error, paths};
use crate::game::Game;
use crate::generate::{Example, Network};

static LEVELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/levels");
static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// The names of all the built-in games, which [`game::load`](super::game::load) takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    MAP_NAMES.into_iter().chain(NAMES).chain(VGDL_NAMES)
}

/// The levels that a game learns from when no others are given: its example maps, or the levels
/// that its file names, or those beside its VGDL file, or else the built-in ones for its name.
pub fn starter_levels(game: &Game) -> Result<Vec<Example>, Error> {
    if !game.maps().is_empty() {
        return Ok(game.maps().iter().filter_map(|map| maps::example(map, game)).collect());
    }
    if let Some(path) = &game.definition().starter_levels {
        let paths = if game.is_vgdl() { vgdl_levels_beside(path) } else { vec![path.clone()] };
        let loaded = paths.iter().map(|path| corpus::load(path, game));
        let loaded = loaded.collect::<Result<Vec<_>, _>>()?.into_iter();
        return Ok(loaded.flat_map(|it| it.examples).map(|(_, level)| level).collect());
    }
    let mut files: Vec<_> = LEVELS.get_dir(game.name()).into_iter().flat_map(Dir::files).collect();
    files.sort_by_key(|file| file.path());
    files
        .into_iter()
        .map(|level| {
            let name = level.path().file_stem().unwrap_or_default().to_string_lossy();
            text::parse_example(&name, &encoding::decode(level.contents()), game)
                .map_err(|fault| fault.in_file(level.path()))
        })
        .collect()
}

/// The small network that was trained on a built-in game's starter levels, if it suits this game.
pub fn network(game: &Game) -> Option<Arc<Network>> {
    let file =
        MODELS.get_file(Path::new(game.name()).with_added_extension(model_file::EXTENSION))?;
    match model_file::parse(&encoding::decode(file.contents()), game, Path::new("")).ok()? {
        SavedModel::Network(network) => Some(network),
        SavedModel::TrainingData(_) => None,
    }
}

/// The levels that lie beside a game: `maze_lvl0.txt` and so on for `maze.txt`.
fn vgdl_levels_beside(game: &Path) -> Vec<PathBuf> {
    let files = folder::files_in(&paths::folder_of(game)).unwrap_or_default();
    files.into_iter().filter(|file| vgdl::is_level_of(file, game)).collect()
}
