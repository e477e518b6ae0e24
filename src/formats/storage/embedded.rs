//! Loading the games that are embedded in the program.

use std::path::Path;
use std::sync::Arc;

use include_dir::{Dir, File, include_dir};

use crate::formats::codecs::common::codec::InputFile;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::native::game_file;
use crate::formats::codecs::vgdl;
use crate::formats::{Error, Format, paths};
use crate::game::Game;
use crate::map::Map;

static TILESETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/tilesets");

/// The names of the built-in tile games, in the order in which to offer them.
pub(crate) const NAMES: [&str; 4] = ["digger", "platformer", "climber", "dungeon"];

/// The names of the built-in games of whole maps.
pub(crate) const MAP_NAMES: [&str; 1] = ["ruins"];

/// The folder, in that of such a game, of its Tiled maps and all that they use.
const MAP_FOLDER: &str = "maps";

/// The names of the built-in VGDL games.
pub(crate) const VGDL_NAMES: [&str; 3] = ["crypt", "crossing", "quarry"];

/// The built-in game of this name, if there is one.
pub(crate) fn game(name: &str) -> Option<Result<Game, Error>> {
    let is_vgdl = VGDL_NAMES.contains(&name);
    let file = if is_vgdl { format!("{name}.txt") } else { game_file::FILE_NAME.to_owned() };
    let path = Path::new(name).join(file);
    let parse = |text: String| match is_vgdl {
        true => vgdl::parse(&path, &text, &TILESETS),
        false => Ok(game_file::parse(&path, &text, &TILESETS)?.with_maps(maps(name)?)),
    };
    (is_vgdl || NAMES.contains(&name) || MAP_NAMES.contains(&name))
        .then(|| TILESETS.read_text(&path).and_then(parse))
}

/// The built-in tile games, each loaded when it is asked for.
pub(crate) fn tile_games() -> impl Iterator<Item = Game> {
    NAMES.into_iter().filter_map(|name| game(name)?.ok())
}

/// The tilesets and images that a built-in game's maps use, each with its path and its bytes.
pub(super) fn map_assets(game: &str) -> impl Iterator<Item = (&'static Path, &'static [u8])> {
    map_files(game, false).into_iter().map(|file| (file.path(), file.contents()))
}

/// The embedded file that a path [stands for](paths::embedded_part), if it does.
pub(super) fn contents(path: &Path) -> Option<&'static [u8]> {
    TILESETS.get_file(paths::embedded_part(path)?).map(File::contents)
}

fn maps(game: &str) -> Result<Vec<Arc<Map>>, Error> {
    let mut maps = Vec::new();
    for file in map_files(game, true) {
        let (path, text) = (&paths::built_in(file.path()), TILESETS.read_text(file.path())?);
        let read =
            Format::Tmx.codec().read(&InputFile { path, text, game: None, files: &TILESETS })?;
        maps.extend(read.into_maps().into_iter().map(|level| Arc::new(level.map)));
    }
    Ok(maps)
}

/// The maps in a game's folder of maps, or else its other files, in order of name.
fn map_files(game: &str, wants_maps: bool) -> Vec<&'static File<'static>> {
    let folder = TILESETS.get_dir(Path::new(game).join(MAP_FOLDER));
    let mut files = Vec::from_iter(folder.into_iter().flat_map(Dir::files));
    files.retain(|file| paths::has_extension(file.path(), Format::Tmx.extension()) == wants_maps);
    files.sort_by_key(|file| file.path());
    files
}

impl FileReader for Dir<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let file = self
            .get_file(paths::embedded_part(path).unwrap_or(path))
            .ok_or_else(|| Error::new(path, "it is not built in"))?;
        Ok(file.contents().to_vec())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.get_file(paths::embedded_part(path).unwrap_or(path)).is_some()
    }
}
