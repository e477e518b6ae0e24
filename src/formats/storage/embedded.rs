//! Loading the games that are embedded in the program.

use std::path::Path;

use include_dir::{Dir, include_dir};

use crate::formats::Error;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::native::game_file;
use crate::formats::codecs::vgdl;
use crate::game::Game;

static TILESETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/tilesets");

/// The names of the built-in tile games, in the order in which to offer them.
pub(crate) const NAMES: [&str; 4] = ["digger", "platformer", "climber", "dungeon"];

/// The names of the built-in VGDL games.
pub(crate) const VGDL_NAMES: [&str; 3] = ["crypt", "crossing", "quarry"];

/// The built-in game of this name, if there is one.
pub(crate) fn game(name: &str) -> Option<Result<Game, Error>> {
    let is_vgdl = VGDL_NAMES.contains(&name);
    let file = if is_vgdl { format!("{name}.txt") } else { game_file::FILE_NAME.to_owned() };
    let path = Path::new(name).join(file);
    let parse = |text: String| match is_vgdl {
        true => vgdl::parse(&path, &text, &TILESETS),
        false => game_file::parse(&path, &text, &TILESETS),
    };
    (is_vgdl || NAMES.contains(&name)).then(|| TILESETS.read_text(&path).and_then(parse))
}

/// The built-in tile games, each loaded when it is asked for.
pub(crate) fn tile_games() -> impl Iterator<Item = Game> {
    NAMES.into_iter().filter_map(|name| game(name)?.ok())
}

impl FileReader for Dir<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let file = self.get_file(path).ok_or_else(|| Error::new(path, "it is not built in"))?;
        Ok(file.contents().to_vec())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.get_file(path).is_some()
    }
}
