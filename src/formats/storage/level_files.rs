//! Finding the files of levels that a path names, and opening them in whatever format they are.
//!
//! A path may name a folder, a file, or one level of a file, as `world.ldtk/Cave` does.

use std::path::{Path, PathBuf};

use super::file::{self, Disk};
use super::folder;
use crate::formats::codecs::common::codec::InputFile;
use crate::formats::codecs::common::maps::{self, MapWithRoute};
use crate::formats::codecs::common::parsed::ParsedFile;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::native::{game_file, project_file};
use crate::formats::codecs::text;
use crate::formats::{Error, Format, paths};
use crate::game::Game;

/// The endings of files that lie beside levels but are none. They are skipped without a warning.
const NOT_LEVELS: [&str; 14] = [
    ".waytile",
    ".wtmodel",
    text::PATH_SUFFIX,
    ".tsx",
    ".tsj",
    ".tx",
    ".tj",
    ".ldtkl",
    ".png",
    ".aseprite",
    ".ron",
    ".world",
    ".tiled-project",
    ".tiled-session",
];

/// The file that a path names, or names a level of, and its format.
pub(crate) fn file_of(path: &Path) -> Result<(&Path, Format), Error> {
    let file = split(path).0;
    Ok((file, Format::of_input(&input(file, None)?)))
}

/// Reads the levels of a file, or the one level of it that the path names.
pub(crate) fn open(path: &Path, game: Option<&Game>) -> Result<ParsedFile, Error> {
    let (file, only) = split(path);
    let input = input(file, game)?;
    let mut document = Format::of_input(&input).codec().read(&input)?;
    if let Some(name) = only {
        document.maps.retain(|map| map.name == name);
    }
    match only {
        _ if !document.maps.is_empty() => Ok(document),
        Some(name) => Err(Error::new(file, format!("it has no level \"{name}\""))),
        None => Err(Error::new(file, "there is no level in it")),
    }
}

/// Reads the whole maps of a file, or the one that the path names. There are none unless the file
/// is Tiled's or LDtk's. Levels that Waytile exported in a game's own art are left out, because
/// their tiles stand for symbols and need no reading.
pub(crate) fn open_maps(path: &Path) -> Result<Vec<MapWithRoute>, Error> {
    open_maps_in(path, &Disk)
}

/// The same, with the files that the maps name taken from a reader.
pub(super) fn open_maps_in(
    path: &Path,
    files: &dyn FileReader,
) -> Result<Vec<MapWithRoute>, Error> {
    let (file, only) = split(path);
    let input = InputFile { files, ..input(file, None)? };
    let mut levels = Format::of_input(&input).codec().read_maps(&input)?;
    levels.retain(|level| only.is_none_or(|name| level.map.name == name));
    levels.retain(|level| !maps::is_in_plain_art(&level.map));
    Ok(levels)
}

/// Splits a path like `world.ldtk/Cave` into the file and the name of the level.
pub(crate) fn split(path: &Path) -> (&Path, Option<&str>) {
    match path.parent().filter(|parent| parent.is_file()) {
        Some(file) => (file, path.file_name().and_then(|name| name.to_str())),
        None => (path, None),
    }
}

/// Calls `read` on a file, or on each file of a folder, and gives the errors of those that were
/// skipped. If every file of a folder fails, the error says that it has no `what`.
pub(crate) fn for_each_file(
    path: &Path,
    what: &str,
    mut read: impl FnMut(&Path) -> Result<(), Error>,
) -> Result<Vec<Error>, Error> {
    if !path.is_dir() {
        return read(path).map(|()| Vec::new());
    }
    let files = in_folder(path)?;
    let skipped: Vec<_> = files.iter().filter_map(|file| read(file).err()).collect();
    if skipped.len() == files.len() {
        let reason = skipped.first().map(|first| format!(" ({first})")).unwrap_or_default();
        return Err(Error::new(path, format!("there is no {what} in this folder{reason}")));
    }
    Ok(skipped)
}

/// The files that a game was made from which belong to the same editor as a format.
pub(crate) fn of_game(game: &Game, format: Format) -> Vec<PathBuf> {
    let paths = game.definition().source.iter().flat_map(|source| &source.paths);
    let files = paths.flat_map(|path| in_folder(path).unwrap_or_else(|_| vec![path.clone()]));
    let in_format = |path: PathBuf| {
        let (file, own) = file_of(&path).ok()?;
        own.shares_editor_with(format).then(|| file.to_owned())
    };
    files.filter_map(in_format).collect()
}

/// The files of a folder that may be levels, and then those of its subfolders. If it has a folder
/// `structure`, they are only the ones in there.
fn in_folder(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let structure = folder.join(text::STRUCTURE_FOLDER);
    let folder = if structure.is_dir() { &structure } else { folder };
    let mut files = folder::files_in(folder)?;
    files.retain(|file| {
        let name = file.to_string_lossy().to_lowercase();
        !NOT_LEVELS.iter().any(|ending| name.ends_with(ending))
    });
    for inner in folder::folders_in(folder).iter().filter(|it| may_hold_levels(it)) {
        // A game's repository has much else in its subfolders, which is not worth a warning each.
        let endings = Format::ALL.iter().flat_map(|format| format.codec().input_extensions());
        let has_ending = |file: &PathBuf| endings.clone().any(|it| paths::has_extension(file, it));
        files.extend(in_folder(inner).unwrap_or_default().into_iter().filter(has_ending));
    }
    Ok(files)
}

/// A link may lead in a circle. A game's folder, and LDtk's backups, hold only copies of levels.
fn may_hold_levels(subfolder: &Path) -> bool {
    !subfolder.is_symlink()
        && !subfolder.ends_with("backups")
        && !subfolder.join(game_file::FILE_NAME).exists()
}

/// Reads a file for a codec.
pub(super) fn input<'a>(path: &'a Path, game: Option<&'a Game>) -> Result<InputFile<'a>, Error> {
    if paths::has_extension(path, project_file::EXTENSION) {
        return Err(Error::new(
            path,
            "it is a Waytile project, and not a file of levels; export its levels first",
        ));
    }
    Ok(InputFile { path, text: file::read_text(path)?, game, files: &Disk })
}
