//! Games in the Video Game Description Language, and their levels.

mod art;
pub(super) mod level;
mod library;
mod tiles;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::library::{borrowed_library, read_library, read_rules};
use super::storage::folder;
use super::{Error, Fault, file, paths};
use crate::game::{ArtDefinition, Game, GameDefinition, Movement, PlayerSprites, TileLook};
use crate::level::Size;
use crate::vgdl::Rulebook;
/// The size of the paper's levels: six patterns by four.
const DEFAULT_SIZE: Size = Size::new(18, 12);
/// What comes between a game's name and the number of one of its levels.
const LEVEL_INFIX: &str = "_lvl";

/// Whether a text is meant for a VGDL game: it begins with a word like `BasicGame`, or has a
/// `SpriteSet`.
pub(super) fn is_game(text: &str) -> bool {
    let mut heads =
        text.lines().filter_map(|line| line.split('#').next()?.split_whitespace().next());
    heads.next().is_some_and(|head| ["BasicGame", "SpriteSet"].contains(&head))
        || heads.any(|head| head == "SpriteSet")
}

/// Whether a path is the file of a VGDL game. GVGAI's end in `.txt`, as levels do.
pub(crate) fn is_game_file(path: &Path) -> bool {
    paths::has_extension(path, "vgdl")
        || paths::has_extension(path, "txt") && file::read_text(path).is_ok_and(|it| is_game(&it))
}

/// Makes a game from the text of its file, getting the pictures of its sprites from `read`.
pub(crate) fn assemble(
    path: &Path,
    text: &str,
    read: &dyn Fn(&Path) -> Option<Vec<u8>>,
) -> Result<Game, Error> {
    let book = crate::vgdl::compile(text).map_err(|error| Fault::from(error).in_file(path))?;
    let sheet = art::sheet(&book, &|image| art::find(path, image, read));
    let mut definition = definition(book, path, &sheet);
    if let Some(line) = text.lines().next().and_then(|line| line.strip_prefix("# ")) {
        line.trim().clone_into(&mut definition.description);
    }
    Game::new(definition, sheet.picture).map_err(|error| Error::new(path, error))
}

fn definition(book: Rulebook, path: &Path, sheet: &art::Sheet) -> GameDefinition {
    let name = paths::stem(path);
    let avatars = book.avatars();
    let placed = book.mapping.iter().flat_map(|it| &it.kinds).find(|&&it| avatars.contains(it));
    let player =
        placed.map_or(crate::game::Sprite(0), |&kind| crate::game::Sprite::of_kind(&book, kind));
    GameDefinition {
        reading: None,
        maps: None,
        version: GameDefinition::VERSION,
        title: tiles::in_words(&name),
        name,
        description: "A VGDL game.".into(),
        default_size: DEFAULT_SIZE,
        tiles: tiles::definitions(&book),
        structures: Vec::new(),
        counts: Vec::new(),
        linking_slices: Vec::new(),
        role_costs: Vec::new(),
        art: ArtDefinition {
            sheet: String::new(),
            tile_size: sheet.side,
            background: art::BACKGROUND,
            backdrop: TileLook::Blank,
            player: PlayerSprites::standing(player),
            goal: None,
        },
        // A built-in game has a path only within the program.
        starter_levels: path.is_absolute().then(|| path.to_owned()),
        source: None,
        movement: Movement::Vgdl(Arc::new(book)),
    }
}

/// The levels that lie beside a game: `maze_lvl0.txt` and so on for `maze.txt`.
pub(super) fn levels_beside(game: &Path) -> Vec<PathBuf> {
    let files = folder::files_in(&paths::folder_of(game)).unwrap_or_default();
    files.into_iter().filter(|file| is_level_of(file, game)).collect()
}

fn is_level_of(level: &Path, game: &Path) -> bool {
    paths::stem(level).rsplit_once(LEVEL_INFIX).is_some_and(|(name, _)| name == paths::stem(game))
}

/// The file of the game that a level lies beside, if it is named after one.
pub(super) fn game_beside(level: &Path) -> Option<PathBuf> {
    let stem = paths::stem(level);
    let (name, _) = stem.rsplit_once(LEVEL_INFIX).or_else(|| stem.rsplit_once("_glvl"))?;
    let files = ["txt", "vgdl"].map(|ending| level.with_file_name(format!("{name}.{ending}")));
    files.into_iter().find(|path| is_game_file(path))
}

#[cfg(test)]
mod tests;
