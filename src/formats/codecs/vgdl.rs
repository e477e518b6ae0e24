//! The files of games in the Video Game Description Language: a compiled game becomes a [`Game`]
//! with tiles and art, and its levels are read and written.

mod art;
pub(crate) mod level;
mod tiles;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::common::reader::FileReader;
use crate::formats::{Error, Fault, paths};
use crate::game::{ArtDefinition, Game, GameDefinition, Movement, Sprite};
use crate::level::Size;
use crate::vgdl::Rulebook;

/// The size of the paper's levels: six patterns by four.
const DEFAULT_SIZE: Size = Size::new(18, 12);
/// What comes between a game's name and the number of one of its levels.
const LEVEL_INFIX: &str = "_lvl";

/// Whether a text is meant for a VGDL game: it begins with a word like `BasicGame`, or has a
/// `SpriteSet`.
pub(crate) fn is_game(text: &str) -> bool {
    let mut heads =
        text.lines().filter_map(|line| line.split('#').next()?.split_whitespace().next());
    heads.next().is_some_and(|head| ["BasicGame", "SpriteSet"].contains(&head))
        || heads.any(|head| head == "SpriteSet")
}

/// Makes a game from the text of its file, getting the pictures of its sprites from `files`.
pub(crate) fn parse(path: &Path, text: &str, files: &dyn FileReader) -> Result<Game, Error> {
    let rulebook = crate::vgdl::compile(text).map_err(|error| Fault::from(error).in_file(path))?;
    let sheet = art::sheet(&rulebook, &|image| art::find(path, image, files));
    let mut definition = definition(rulebook, path, &sheet);
    if let Some(line) = text.lines().next().and_then(|line| line.strip_prefix("# ")) {
        line.trim().clone_into(&mut definition.description);
    }
    Game::new(definition, sheet.picture).map_err(|error| Error::new(path, error))
}

fn definition(rulebook: Rulebook, path: &Path, sheet: &art::SpriteSheet) -> GameDefinition {
    let name = paths::stem(path);
    let avatars = rulebook.avatars();
    let placed = rulebook.mapping.iter().flat_map(|it| &it.kinds).find(|&&it| avatars.contains(it));
    let player = placed.map_or(Sprite(0), |&kind| Sprite::of_kind(&rulebook, kind));
    let (tiles, art) =
        (tiles::definitions(&rulebook), ArtDefinition::bare(sheet.side, art::BACKGROUND, player));
    GameDefinition {
        title: tiles::in_words(&name),
        name,
        description: "A VGDL game.".into(),
        default_size: DEFAULT_SIZE,
        // A built-in game has a relative path, which leads to nothing on the disk.
        starter_levels: path.is_absolute().then(|| path.to_owned()),
        ..GameDefinition::bare(Movement::Vgdl(Arc::new(rulebook)), tiles, art)
    }
}

/// Whether a level's file is named after a game's, as `maze_lvl0.txt` is after `maze.txt`.
pub(crate) fn is_level_of(level: &Path, game: &Path) -> bool {
    paths::stem(level).rsplit_once(LEVEL_INFIX).is_some_and(|(name, _)| name == paths::stem(game))
}

/// Where the file of a level's game would be, if the level is named after one. GVGAI calls its
/// generated levels `maze_glvl.txt`.
pub(crate) fn game_files_of(level: &Path) -> Option<[PathBuf; 2]> {
    let stem = paths::stem(level);
    let (name, _) = stem.rsplit_once(LEVEL_INFIX).or_else(|| stem.rsplit_once("_glvl"))?;
    Some(["txt", "vgdl"].map(|ending| level.with_file_name(format!("{name}.{ending}"))))
}

#[cfg(test)]
mod tests;
