//! Levels from a file of any format, or from a folder of them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::examples::{ExampleFiles, ExampleView};
use super::file::Disk;
use super::{level_files, project_levels, world};
use crate::formats::codecs::common::parsed::ParsedFile;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::one_layer::GameBinding;
use crate::formats::{Error, Fault};
use crate::game::{Game, WonBy};
use crate::generate::Example;
use crate::map::{AuthoringTool, Map};
use crate::solve::Monitor;

/// The levels that could be read from a path.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedLevels {
    /// Each level, with the path that names it. For one of several in a file, that is the file's
    /// path and then the level's name: `world.ldtk/Cave`.
    pub examples: Vec<(PathBuf, Example)>,
    /// The files in a folder that are not levels, and why not.
    pub skipped: Vec<Error>,
    /// What was lost or guessed in reading them.
    pub notes: Vec<String>,
}

/// The former name of [`LoadedLevels`].
#[deprecated(note = "renamed to `LoadedLevels`")]
#[doc(hidden)]
pub type Loaded = LoadedLevels;

/// Reads the levels in a file or a project, or in every file of a folder and its subfolders.
///
/// A file in a folder that is no level is skipped. A folder with no level at all is an error.
pub fn load(path: &Path, game: &Game) -> Result<LoadedLevels, Error> {
    load_layer(path, game, None)
}

/// Like [`load`], but names the layer that holds the gameplay in Tiled and LDtk files.
pub(crate) fn load_layer(
    path: &Path,
    game: &Game,
    layer: Option<&str>,
) -> Result<LoadedLevels, Error> {
    load_from(path, game, layer, &Disk)
}

/// The same, with the files that maps name taken from a reader.
pub(super) fn load_from(
    path: &Path,
    game: &Game,
    layer: Option<&str>,
    files: &dyn FileReader,
) -> Result<LoadedLevels, Error> {
    let mut loaded = LoadedLevels::default();
    if project_levels::is_in_project(path) {
        return Ok(LoadedLevels { examples: project_levels::levels_in(path, game)?, ..loaded });
    }
    let what = format!("{} level", game.name());
    loaded.skipped = level_files::for_each_file(path, &what, |file| {
        let opened = level_files::open(file, Some(game), files)?;
        if let Some(reading) = game.reading().filter(|_| opened.has_designers_maps()) {
            let (path, mut maps) = (opened.path.clone(), opened.into_designers_maps());
            maps.iter_mut().for_each(|it| use_copies_of_tilesets(&mut it.map, game));
            if game.won_by() == Some(WonBy::Exits) {
                world::add_neighbours(&mut maps, reading);
            }
            loaded.examples.extend(maps.into_iter().filter_map(|it| it.into_example(&path, game)));
            return Ok(());
        }
        let document = opened.into_grids()?;
        let layer = layer.filter(|_| document.format.has_layers());
        loaded.examples.extend(examples(&document, game, layer)?);
        loaded
            .notes
            .extend(document.notes.iter().map(|note| format!("{}: {note}", file.display())));
        Ok(())
    })?;
    Ok(loaded)
}

/// Reads the one level that a path leads to.
pub fn load_one(path: &Path, game: &Game, layer: Option<&str>) -> Result<Example, Error> {
    let mut all = load_layer(path, game, layer)?.examples;
    if let [(first, _), _, ..] = &all[..] {
        let (count, first) = (all.len(), first.display());
        return Err(Error::new(path, format!("it holds {count} levels; name one, like {first}")));
    }
    all.pop().map(|(_, example)| example).ok_or_else(|| Error::new(path, "there is no level in it"))
}

/// Whether a path has levels that a new game could be made from.
pub(crate) fn could_make_game(path: &Path) -> bool {
    ExampleFiles::read(&[path.to_owned()], ExampleView::Whole, &Monitor::default()).is_ok()
}

/// Replaces each placeholder among a map's tilesets with the game's copy of that tileset, if it has one.
fn use_copies_of_tilesets(map: &mut Map, game: &Game) {
    let own_copy = game
        .maps()
        .iter()
        .find(|it| it.file == map.file && it.tilesets.len() == map.tilesets.len());
    for (position, tileset) in map
        .tilesets
        .iter_mut()
        .enumerate()
        .filter(|(_, it)| it.is_placeholder() && !it.name.is_empty())
    {
        let named =
            game.maps().iter().flat_map(|it| &it.tilesets).find(|it| it.name == tileset.name);
        if let Some(copy) = named.or(own_copy.map(|it| &it.tilesets[position])) {
            *tileset = Arc::clone(copy);
        }
    }
}

fn examples(
    document: &ParsedFile,
    game: &Game,
    layer: Option<&str>,
) -> Result<Vec<(PathBuf, Example)>, Error> {
    let ParsedFile { path, maps, kinds, .. } = document;
    let example = |map| GameBinding::new(map, kinds, game, layer)?.example();
    let is_one_of_many =
        maps.len() > 1 || document.format.authoring_tool().is_some_and(AuthoringTool::has_projects);
    maps.iter()
        .map(|map| match example(map) {
            Ok(example) if is_one_of_many => Ok((path.join(&map.name), example)),
            Ok(example) => Ok((path.clone(), example)),
            Err(fault) if is_one_of_many => Err(fault.within(format!("level {:?}", map.name))),
            Err(fault) => Err(fault),
        })
        .collect::<Result<_, Fault>>()
        .map_err(|fault| fault.in_file(path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::game;

    #[test]
    fn a_folder_gives_its_levels_in_order_and_skips_the_rest() {
        let folder = tempfile::tempdir().unwrap();
        let empty = load(folder.path(), game("digger")).unwrap_err();
        assert_eq!(empty.fault.cause, "there is no digger level in this folder");

        for (name, text) in [("L10.txt", "MG\nbb"), ("L2.txt", "GM\nbb"), ("README", "Hello")] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let loaded = load(folder.path(), game("digger")).unwrap();
        let names: Vec<_> = loaded.examples.iter().map(|(_, example)| &example.name).collect();
        assert_eq!(names, ["L2", "L10"]);
        assert!(loaded.skipped[0].path.ends_with("README"));
    }
}
