//! VGDL games on disk, and pattern libraries from folders of them, each with its levels beside it.

use std::path::{Path, PathBuf};

use super::{builtin, file, folder};
use crate::formats::codecs::vgdl::{self, is_level_of, level};
use crate::formats::{Error, paths};
use crate::game::Game;
use crate::generate::PatternLibrary;
use crate::level::Tile;
use crate::vgdl::{Rulebook, compile_leniently};

/// Whether a path is the file of a VGDL game. GVGAI's end in `.txt`, as levels do.
pub(crate) fn is_game_file(path: &Path) -> bool {
    paths::has_extension(path, "vgdl")
        || paths::has_extension(path, "txt")
            && file::read_text(path).is_ok_and(|it| vgdl::is_game(&it))
}

/// The file of the game that a level lies beside, if it is named after one.
pub(crate) fn game_beside(level: &Path) -> Option<PathBuf> {
    vgdl::game_files_of(level)?.into_iter().find(|path| is_game_file(path))
}

/// The rules of a game, even of one that uses what cannot be played here.
pub(crate) fn read_rules(path: &Path) -> Result<Rulebook, Error> {
    file::parse_text(path, |text| Ok(compile_leniently(text)?.0))
}

/// The patterns of a VGDL game's levels, or of all the games' in a folder, and the files that were
/// skipped. A path with no game that has levels gives nothing.
pub(crate) fn read_library(path: &Path) -> Option<(PatternLibrary, Vec<Error>)> {
    let own_folder = if path.is_dir() { path.to_owned() } else { paths::folder_of(path) };
    let files = folder::files_in(&own_folder).ok()?;
    let candidates = if path.is_dir() { files.clone() } else { vec![path.to_owned()] };
    let (mut library, mut skipped) = (PatternLibrary::default(), Vec::new());
    for game in candidates {
        let levels: Vec<_> = files.iter().filter(|file| is_level_of(file, &game)).collect();
        if levels.is_empty() || !is_game_file(&game) {
            continue;
        }
        match read_rules(&game) {
            Ok(rulebook) => {
                let add = |level: &PathBuf| add_level(&mut library, &game, &rulebook, level).err();
                skipped.extend(levels.into_iter().filter_map(add));
            }
            Err(error) => skipped.push(error),
        }
    }
    (library.games() > 0 || !skipped.is_empty()).then_some((library, skipped))
}

fn add_level(
    library: &mut PatternLibrary,
    game: &Path,
    rulebook: &Rulebook,
    path: &Path,
) -> Result<(), Error> {
    let symbols = file::parse_text(path, |text| level::symbols(text, rulebook))?.symbols;
    let place = |symbol| rulebook.mapping.iter().position(|mapping| mapping.symbol == symbol);
    library.add_vgdl(
        &paths::stem(game),
        rulebook,
        &symbols.map(|it| Tile(place(it).unwrap_or(0) as u16)),
    );
    Ok(())
}

/// The patterns of the built-in VGDL games, for a VGDL game from a file, which may have no levels
/// of its own. For any other game the library is empty.
pub(crate) fn borrowed_library(borrower: &Game) -> Result<PatternLibrary, Error> {
    let mut library = PatternLibrary::default();
    let borrows = borrower.is_vgdl() && borrower.definition().starter_levels.is_some();
    for game in builtin::VGDL_NAMES.into_iter().filter(|_| borrows).filter_map(builtin::game) {
        let game = game?;
        library.merge(&PatternLibrary::of(&game, &builtin::starter_levels(&game)?));
    }
    Ok(library)
}
