//! Model files on disk: what `waytile train` saves.

use std::path::Path;
use std::sync::Arc;

use super::file;
use crate::formats::codecs::native::model_file;
pub use crate::formats::codecs::native::model_file::EXTENSION;
pub(crate) use crate::formats::codecs::native::model_file::{SavedModel, TrainingData};
use crate::formats::{Error, IfExists, paths};
use crate::game::Game;
use crate::generate::{Model, Network};
use crate::solve::Monitor;
/// Loads a model of any method, which must be one of this game.
pub fn load(path: &Path, game: Arc<Game>, monitor: &Monitor) -> Result<Model, Error> {
    read(path, &game)?.model(game, None, monitor).map_err(|error| Error::new(path, error))
}

/// Saves a network that was trained for this game.
pub fn save(
    path: &Path,
    network: Arc<Network>,
    game: &Game,
    if_exists: IfExists,
) -> Result<(), Error> {
    write(path, &SavedModel::Network(network), game, if_exists)
}

/// Reads a model file, which must be one of this game, without training anything.
pub(crate) fn read(path: &Path, game: &Game) -> Result<SavedModel, Error> {
    file::parse_text(path, |text| model_file::parse(text, game, &paths::folder_of(path)))
}

/// Writes a model, whole or not at all.
pub(crate) fn write(
    path: &Path,
    saved: &SavedModel,
    game: &Game,
    if_exists: IfExists,
) -> Result<(), Error> {
    let text = model_file::print(saved, game, &paths::folder_of(path));
    file::write(path, text.map_err(|fault| fault.in_file(path))?.as_bytes(), if_exists)
}
