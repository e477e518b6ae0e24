//! Levels from a file of any format, or from a folder of them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::draft::GameDraft;
use crate::formats::codecs::common::codec::Input;
use crate::formats::codecs::common::document::{Binding, Document};
use crate::formats::codecs::common::maps;
use crate::formats::codecs::text;
use crate::formats::{Error, Fault, Format};
use crate::game::Game;
use crate::generate::Example;
use crate::solve::Monitor;

/// What the names of files end in that are found beside levels, and are passed over in silence.
const COMPANIONS: [&str; 11] = [
    text::PATH_SUFFIX,
    ".tsx",
    ".tsj",
    ".tx",
    ".tj",
    ".ldtkl",
    ".png",
    ".aseprite",
    ".ron",
    ".tiled-project",
    ".tiled-session",
];

/// The levels that could be read from a path.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedLevels {
    /// Each level, with the path that leads to it alone. For one of several in a file, that is the
    /// file's path and then its name: `world.ldtk/Cave`.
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

/// Reads the levels in a file, or in every file of a folder, in order of name.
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
    let mut loaded = LoadedLevels::default();
    let what = format!("{} level", game.name());
    loaded.skipped = for_each_file(path, &what, |file| {
        let maps = game.reading().map(|_| maps::open(file)).transpose()?.unwrap_or_default();
        if !maps.is_empty() {
            let examples = maps.into_iter().filter_map(|map| map.into_example(split(file).0, game));
            loaded.examples.extend(examples);
            return Ok(());
        }
        let document = open(file, Some(game))?;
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
    GameDraft::read(&[path.to_owned()], &Monitor::default()).is_ok()
}

/// The file that a path to a level leads into, and its format.
pub(crate) fn file_of(path: &Path) -> Result<(&Path, Format), Error> {
    let file = split(path).0;
    Ok((file, Input::open(file, None)?.format()))
}

/// Reads a file, or the one level of it that the path goes on to name.
pub(crate) fn open(path: &Path, game: Option<&Game>) -> Result<Document, Error> {
    let (file, only) = split(path);
    let input = Input::open(file, game)?;
    let mut document = input.format().codec().read(&input)?;
    if let Some(name) = only {
        document.maps.retain(|map| map.name == name);
    }
    match only {
        _ if !document.maps.is_empty() => Ok(document),
        Some(name) => Err(Error::new(file, format!("it has no level \"{name}\""))),
        None => Err(Error::new(file, "there is no level in it")),
    }
}

/// The file that a path leads into, and the name of the one level of it that it goes on to.
pub(crate) fn split(path: &Path) -> (&Path, Option<&str>) {
    match path.parent().filter(|parent| parent.is_file()) {
        Some(file) => (file, path.file_name().and_then(|name| name.to_str())),
        None => (path, None),
    }
}

fn examples(
    document: &Document,
    game: &Game,
    layer: Option<&str>,
) -> Result<Vec<(PathBuf, Example)>, Error> {
    let Document { path, maps, palette, .. } = document;
    let example = |map| Binding::new(map, palette, game, layer)?.example();
    let is_one_of_many = maps.len() > 1 || document.format == Format::Ldtk;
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

/// Calls `read` on a file, or on each file of a folder. Gives the failures in a folder, unless
/// nothing in it is `what` is looked for.
pub(crate) fn for_each_file(
    path: &Path,
    what: &str,
    mut read: impl FnMut(&Path) -> Result<(), Error>,
) -> Result<Vec<Error>, Error> {
    if !path.is_dir() {
        return read(path).map(|()| Vec::new());
    }
    let files = level_files(path)?;
    let skipped: Vec<_> = files.iter().filter_map(|file| read(file).err()).collect();
    if skipped.len() == files.len() {
        let reason = skipped.first().map(|first| format!(" ({first})")).unwrap_or_default();
        return Err(Error::new(path, format!("there is no {what} in this folder{reason}")));
    }
    Ok(skipped)
}

/// The files that a game was made from which belong to the same editor as a format.
pub(crate) fn source_files(game: &Game, format: Format) -> Vec<PathBuf> {
    let paths = game.definition().source.iter().flat_map(|source| &source.paths);
    let files = paths.flat_map(|path| level_files(path).unwrap_or_else(|_| vec![path.clone()]));
    let in_format = |path: PathBuf| {
        let (file, own) = file_of(&path).ok()?;
        own.shares_editor_with(format).then(|| file.to_owned())
    };
    files.filter_map(in_format).collect()
}

fn level_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let structure = folder.join(text::STRUCTURE_FOLDER);
    let mut files = files_in(if structure.is_dir() { &structure } else { folder })?;
    files.retain(|file| {
        let name = file.to_string_lossy().to_lowercase();
        !COMPANIONS.iter().any(|ending| name.ends_with(ending))
    });
    Ok(files)
}

pub(crate) fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut files: Vec<_> = (entries.map_err(|error| Error::io(folder, "read", &error))?)
        .into_iter()
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|entry| entry.path())
        .filter(|path| path.is_file())
        .collect();
    files.sort_by_cached_key(|path| (natural_order(path), path.clone()));
    Ok(files)
}

/// A key that sorts "Level 2" before "Level 10", by padding each number with zeros.
fn natural_order(path: &Path) -> String {
    let name: Vec<_> = path.file_name().unwrap_or_default().to_string_lossy().chars().collect();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| match String::from_iter(run) {
        number if run[0].is_ascii_digit() => format!("{number:0>20}"),
        words => words.to_lowercase(),
    })
    .collect()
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
            fs::write(folder.path().join(name), text).unwrap();
        }
        let loaded = load(folder.path(), game("digger")).unwrap();
        let names: Vec<_> = loaded.examples.iter().map(|(_, example)| &example.name).collect();
        assert_eq!(names, ["L2", "L10"]);
        assert!(loaded.skipped[0].path.ends_with("README"));
    }
}
