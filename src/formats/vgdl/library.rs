//! Pattern libraries from folders of VGDL games, each with its levels beside it.

use std::path::{Path, PathBuf};

use super::{is_game_file, is_level_of, level};
use crate::formats::{Error, Fault, builtin, file, paths};
use crate::game::Game;
use crate::generate::PatternLibrary;
use crate::level::Tile;
use crate::vgdl::{Rulebook, compile_leniently};

/// The rules of a game, even of one that uses what cannot be played here.
pub(crate) fn read_rules(path: &Path) -> Result<Rulebook, Error> {
    let (book, _) =
        compile_leniently(&file::read_text(path)?).map_err(|it| Fault::from(it).in_file(path))?;
    Ok(book)
}

/// The patterns of a VGDL game's levels, or of all the games' in a folder, and the files that were
/// skipped. A path with no game that has levels gives nothing.
pub(crate) fn read_library(path: &Path) -> Option<(PatternLibrary, Vec<Error>)> {
    let folder = if path.is_dir() { path.to_owned() } else { paths::folder_of(path) };
    let files = crate::formats::storage::folder::files_in(&folder).ok()?;
    let candidates = if path.is_dir() { files.clone() } else { vec![path.to_owned()] };
    let (mut library, mut skipped) = (PatternLibrary::default(), Vec::new());
    for game in candidates {
        let levels: Vec<_> = files.iter().filter(|file| is_level_of(file, &game)).collect();
        if levels.is_empty() || !is_game_file(&game) {
            continue;
        }
        match read_rules(&game) {
            Ok(book) => {
                let add = |level: &PathBuf| add_level(&mut library, &game, &book, level).err();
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
    book: &Rulebook,
    path: &Path,
) -> Result<(), Error> {
    let symbols = level::symbols(&file::read_text(path)?, book).map_err(|it| it.in_file(path))?;
    let place = |symbol| book.mapping.iter().position(|mapping| mapping.symbol == symbol);
    library.add_vgdl(
        &paths::stem(game),
        book,
        &symbols.map(|it| Tile(place(it).unwrap_or(0) as u16)),
    );
    Ok(())
}

/// The patterns of the built-in VGDL games, if this is a VGDL game from a file, which may have no
/// levels of its own.
pub(crate) fn borrowed_library(borrower: &Game) -> Result<PatternLibrary, Error> {
    let mut library = PatternLibrary::default();
    let borrows = borrower.is_vgdl() && borrower.definition().starter_levels.is_some();
    for game in builtin::VGDL_NAMES.into_iter().filter(|_| borrows).filter_map(builtin::game) {
        let game = game?;
        library.merge(&PatternLibrary::of(&game, &builtin::starter_levels(&game)?));
    }
    Ok(library)
}
