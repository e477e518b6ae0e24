//! The file of a game's pieces, which lies beside the game's own.

use std::path::{Path, PathBuf};

use super::file;
use super::lock::FolderLock;
use crate::formats::codecs::native::pieces_file;
use crate::formats::{Error, IfExists, paths};
use crate::game::PieceCollection;

/// The file for a game's RON file, or for its folder.
pub(crate) fn path_for(game: &Path) -> PathBuf {
    let game = paths::absolute(game);
    if file::is_folder(&game) {
        game.join(pieces_file::FILE_NAME)
    } else {
        game.with_file_name(pieces_file::FILE_NAME)
    }
}

/// A game that has no such file has no pieces.
pub(super) fn read(path: &Path) -> Result<PieceCollection, Error> {
    if !file::exists(path) {
        return Ok(PieceCollection::default());
    }
    file::parse_text(path, |text| pieces_file::parse(text, &paths::folder_of(path)))
}

/// Makes in the file the changes that led from one collection to another. So what another window has
/// saved there meanwhile stays.
pub(crate) fn change(
    path: &Path,
    before: &PieceCollection,
    after: &PieceCollection,
) -> Result<(), Error> {
    let lock = FolderLock::of(path);
    let mut all = read(path)?;
    all.change_like(before, after);
    let text = pieces_file::print(&all, &paths::folder_of(path)).map_err(|it| it.in_file(path))?;
    file::write_holding(&lock, path, text.as_bytes(), IfExists::Replace)
}
