//! Finding the files of levels that a path names, and opening them in whatever format they are.
//!
//! A path may name a folder, a file, or one level of a file, as `world.ldtk/Cave` does.

use std::path::{Path, PathBuf};

use super::file::Disk;
use super::folder;
use crate::formats::codecs::common::codec::{InputFile, LevelFile};
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::formats::codecs::common::parsed::ParsedFile;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::native::{game_file, project_file};
use crate::formats::codecs::{godot, text};
use crate::formats::one_layer::{self, is_in_own_art};
use crate::formats::{Error, Format, paths};
use crate::game::Game;
use crate::map::{AuthoringTool, Map};

/// The endings of files that lie beside levels but are none. They are skipped without a warning.
const NOT_LEVELS: [&str; 19] = [
    ".waytile",
    ".wtmodel",
    text::PATH_SUFFIX,
    ".tsx",
    ".tsj",
    ".tx",
    ".tj",
    ".ldtkl",
    ".png",
    ".jpg",
    ".jpeg",
    ".bmp",
    ".gif",
    ".webp",
    ".aseprite",
    ".ron",
    ".world",
    ".tiled-project",
    ".tiled-session",
];

/// The file that a path names, or names a level of, and its format.
pub(crate) fn file_of(path: &Path) -> Result<(&Path, Format), Error> {
    let file = split(path).0;
    Ok((file, Format::of_input(&input(file, None, &Disk)?)))
}

/// The levels of a file, or the one of them that a path names, as its format holds them.
pub(crate) struct OpenedFile {
    pub path: PathBuf,
    pub format: Format,
    pub levels: LevelFile,
}

/// Reads a file, with itself and the files that it names taken from a reader.
pub(crate) fn open(
    path: &Path,
    game: Option<&Game>,
    files: &dyn FileReader,
) -> Result<OpenedFile, Error> {
    let (file, only) = split(path);
    let input = input(file, game, files)?;
    let (format, is_wanted) =
        (Format::of_input(&input), |name: &str| only.is_none_or(|it| it == name));
    let mut levels = format.codec().read(&input)?;
    let count = match &mut levels {
        LevelFile::Maps(maps) => {
            maps.retain(|it| is_wanted(&it.map.name));
            maps.len()
        }
        LevelFile::Grids(grids) => {
            grids.maps.retain(|it| is_wanted(&it.name));
            grids.maps.len()
        }
    };
    match only {
        _ if count > 0 => Ok(OpenedFile { path: file.to_owned(), format, levels }),
        Some(name) => Err(Error::new(file, format!("it has no level \"{name}\""))),
        None => Err(Error::new(file, "there is no level in it")),
    }
}

/// The maps of a file, or the one that the path names. Only a level editor's file has any.
pub(crate) fn open_maps(path: &Path) -> Result<Vec<MapWithRoute>, Error> {
    open(path, None, &Disk).map(|file| file.levels.into_maps())
}

impl OpenedFile {
    /// Whether it has a map that needs a reading. One that Waytile exported in a game's own art
    /// does not, because its tiles stand for symbols.
    pub fn has_designers_maps(&self) -> bool {
        matches!(&self.levels, LevelFile::Maps(maps) if maps.iter().any(|it| !is_in_own_art(&it.map)))
    }

    pub fn into_designers_maps(self) -> Vec<MapWithRoute> {
        self.levels.into_maps().into_iter().filter(|it| !is_in_own_art(&it.map)).collect()
    }

    pub fn into_grids(self) -> Result<ParsedFile, Error> {
        match self.levels {
            LevelFile::Maps(maps) => one_layer::view(&self.path, self.format, &maps),
            LevelFile::Grids(grids) => Ok(grids),
        }
    }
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

/// Whether a game was made from Tiled maps whose names end in `.json`, as Waytile's own JSON does.
pub(crate) fn has_json_maps(game: &Game) -> bool {
    let is_json = |map: &Map| paths::has_extension(&map.file, "json");
    match game.maps() {
        [] => maps_of_game(game, AuthoringTool::Tiled).iter().any(is_json),
        maps => maps.iter().any(|map| map.tool == AuthoringTool::Tiled && is_json(map)),
    }
}

/// The maps of one level editor among the files that a game was made from.
pub(crate) fn maps_of_game(game: &Game, tool: AuthoringTool) -> Vec<Map> {
    let paths = game.definition().source.iter().flat_map(|source| &source.paths);
    let files = paths.flat_map(|path| in_folder(path).unwrap_or_else(|_| vec![path.clone()]));
    let maps = files.filter_map(|path| open_maps(&path).ok()).flatten();
    maps.map(|it| it.map).filter(|map| map.tool == tool).collect()
}

/// The files of a folder that may be levels. Of a Godot project that has any, they are its levels.
fn in_folder(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (scenes, others): (Vec<_>, _) =
        in_all_folders(folder)?.into_iter().partition(|it| godot::is_scene(it));
    let levels = godot::levels_among(&scenes, &Disk);
    let is_other_editors =
        |file: &PathBuf| Format::of_new_file(file).is_some_and(Format::has_layers);
    let is_kept = |file: &PathBuf| levels.is_empty() || is_other_editors(file);
    Ok(levels.iter().cloned().chain(others.into_iter().filter(is_kept)).collect())
}

/// The files of a folder that may be levels, and then those of its subfolders. If it has a folder
/// `structure`, they are only the ones in there.
fn in_all_folders(folder: &Path) -> Result<Vec<PathBuf>, Error> {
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
        files.extend(in_all_folders(inner).unwrap_or_default().into_iter().filter(has_ending));
    }
    Ok(files)
}

/// A link may lead in a circle. A game's folder, and LDtk's backups, hold only copies of levels.
fn may_hold_levels(subfolder: &Path) -> bool {
    !subfolder.is_symlink()
        && !subfolder.ends_with("backups")
        && !godot::is_left_out(subfolder, &Disk)
        && !subfolder.join(game_file::FILE_NAME).exists()
}

/// Reads a file for a codec.
pub(super) fn input<'a>(
    path: &'a Path,
    game: Option<&'a Game>,
    files: &'a dyn FileReader,
) -> Result<InputFile<'a>, Error> {
    if paths::has_extension(path, project_file::EXTENSION) {
        return Err(Error::new(
            path,
            "it is a Waytile project, and not a file of levels; export its levels first",
        ));
    }
    Ok(InputFile { path, text: files.read_text(path)?, game, files })
}
