//! Finding the legend that says what the symbols of text levels mean.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{embedded, file, folder};
use crate::formats::codecs::legend::Legend;
use crate::formats::paths;

/// Legends are small, so a larger file is not opened to see whether it is one.
const MAX_BYTES: u64 = 1 << 16;

/// The legend in a file, if it holds one.
pub(super) fn open(path: &Path) -> Option<Legend> {
    path.metadata().ok().filter(|found| found.is_file() && found.len() <= MAX_BYTES)?;
    Legend::parse(path, &file::read_text(path).ok()?)
}

/// The smallest legend that explains all of some symbols, from among the files near a level:
/// in its folder, in the two above, and in a folder `legends` in any of those.
pub(super) fn near(level: &Path, symbols: &BTreeSet<char>) -> Option<Legend> {
    let own = paths::folder_of(level);
    let folders = own.ancestors().take(3).flat_map(|near| [near.to_owned(), near.join("legends")]);
    let is_likely = |path: &PathBuf| {
        let name = paths::stem(path).to_lowercase();
        paths::has_extension(path, "json") || name.contains("readme") || name.contains("legend")
    };
    let files =
        folders.flat_map(|near| folder::files_in(&near).unwrap_or_default()).filter(is_likely);
    let explains = |legend: &Legend| symbols.iter().all(|symbol| legend.words.contains_key(symbol));
    files.filter_map(|path| open(&path)).filter(explains).min_by_key(|found| found.words.len())
}

/// The legend of the first built-in game that has all of some symbols.
pub(super) fn built_in(symbols: &BTreeSet<char>) -> Option<Legend> {
    let mut games = embedded::tile_games();
    let game =
        games.find(|game| symbols.iter().all(|&own| game.tile_with_symbol(own).is_some()))?;
    let words = |tile| vec![game.role(tile).name().to_owned(), game.tile_name(tile).to_owned()];
    let words = game.tiles().map(|tile| (game.symbol(tile), words(tile))).collect();
    Some(Legend { path: game.name().into(), words })
}
