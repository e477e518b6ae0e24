//! The files that a game was made from. The game keeps copies, and the designer goes on editing them.

use std::path::PathBuf;

use super::{corpus, in_place};
use crate::formats::{Error, Format};
use crate::game::Game;
use crate::generate::Example;
use crate::project::ProjectLevel;

/// The files and folders that a game was made from.
pub(crate) fn paths(game: &Game) -> &[PathBuf] {
    game.definition().source.as_ref().map_or(&[], |source| &source.paths)
}

/// The levels that are in them now, and why any could not be read.
pub(crate) fn read(game: &Game) -> (Vec<ProjectLevel>, Vec<Error>) {
    let (mut levels, mut failures) = (Vec::new(), Vec::new());
    for path in paths(game) {
        match in_place::read(path, game) {
            // Only a Tiled or an LDtk file can be saved in place.
            Ok(found) => levels.extend(found.into_iter().map(|mut level| {
                let is_map = in_place::file_of(&level)
                    .and_then(Format::of_new_file)
                    .is_some_and(Format::has_layers);
                level.source.take_if(|_| !is_map && level.map.is_none());
                level
            })),
            Err(error) => failures.push(error),
        }
    }
    (levels, failures)
}

/// A game's copies of its examples, with each that has changed in its own file as it is now.
pub(crate) fn refreshed(mut copies: Vec<Example>, game: &Game) -> Vec<Example> {
    let loaded = paths(game).iter().filter_map(|path| corpus::load(path, game).ok());
    for (_, new) in loaded.flat_map(|it| it.examples) {
        let is_its_copy = |copy: &&mut Example| match (&copy.map, &new.map) {
            (Some(a), Some(b)) => (&a.file, &a.name) == (&b.file, &b.name),
            _ => copy.name == new.name,
        };
        if let Some(copy) = copies.iter_mut().find(is_its_copy) {
            let maps = copy.map.as_ref().zip(new.map.as_ref());
            if copy.level.tiles() != new.level.tiles()
                || maps.is_some_and(|(a, b)| a.region_unlike(b).is_some())
            {
                *copy = Example { name: copy.name.clone(), ..new };
            }
        }
    }
    copies
}
