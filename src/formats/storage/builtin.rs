//! The games and starter levels that are embedded in the program.

use std::path::Path;
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::model::{self, SavedModel};
use super::{corpus, file};
use crate::formats::codecs::common::maps;
use crate::formats::codecs::text;
use crate::formats::{Error, vgdl};
use crate::game::Game;
use crate::generate::{Example, Network};

static TILESETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/tilesets");
static LEVELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/levels");

static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// The names of the built-in tile games, in the order in which to offer them.
pub(crate) const NAMES: [&str; 4] = ["digger", "platformer", "climber", "dungeon"];

/// The names of the built-in VGDL games.
pub(crate) const VGDL_NAMES: [&str; 3] = ["crypt", "crossing", "quarry"];

/// The names of all the built-in games, which [`game::load`](super::game::load) takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    NAMES.into_iter().chain(VGDL_NAMES)
}

/// The built-in game of this name, if there is one.
pub(crate) fn game(name: &str) -> Option<Result<Game, Error>> {
    if VGDL_NAMES.contains(&name) {
        let path = Path::new(name).join(name).with_extension("txt");
        let read = |path: &Path| Some(TILESETS.get_file(path)?.contents().to_vec());
        return Some(vgdl::assemble(&path, &file::decode(&read(&path)?), &read));
    }
    let read = |path: &Path| {
        let file = TILESETS.get_file(path).ok_or_else(|| Error::new(path, "it is not built in"))?;
        Ok(file.contents().to_vec())
    };
    let path = Path::new(NAMES.iter().find(|&&known| known == name)?).join(super::game::FILE_NAME);
    Some(read(&path).and_then(|bytes| super::game::assemble(&path, &file::decode(&bytes), read)))
}

/// The built-in tile games, each loaded when it is asked for.
pub(crate) fn tile_games() -> impl Iterator<Item = Game> {
    NAMES.into_iter().filter_map(|name| game(name)?.ok())
}

/// A game's example maps, or the levels in the folder that it names, or beside its VGDL file, or
/// else the built-in ones that bear its name.
pub fn starter_levels(game: &Game) -> Result<Vec<Example>, Error> {
    if !game.maps().is_empty() {
        return Ok(game.maps().iter().filter_map(|map| maps::example(map, game)).collect());
    }
    if let Some(path) = &game.definition().starter_levels {
        let paths = if game.is_vgdl() { vgdl::levels_beside(path) } else { vec![path.clone()] };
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
            text::parse_example(&name, &file::decode(level.contents()), game)
                .map_err(|fault| fault.in_file(level.path()))
        })
        .collect()
}

/// The small network that was trained on a built-in game's starter levels, if it suits this game.
pub fn network(game: &Game) -> Option<Arc<Network>> {
    let file = MODELS.get_file(Path::new(game.name()).with_added_extension(model::EXTENSION))?;
    match model::parse(&file::decode(file.contents()), game, Path::new("")).ok()? {
        SavedModel::Network(network) => Some(network),
        SavedModel::TrainingData(_) => None,
    }
}
