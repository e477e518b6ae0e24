//! Finding the legend that says what the symbols of text levels mean.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{embedded, file, folder};
use crate::formats::codecs::legend::Legend;
use crate::formats::codecs::mario;
use crate::formats::paths;
use crate::game::{Game, Role, Roles};

/// Legends are small, so a larger file is not opened to see whether it is one.
const MAX_BYTES: u64 = 1 << 16;

/// So many symbols do not all fit a legend by chance, however large it is.
const MANY_SYMBOLS: usize = 7;

/// How many cells of some levels each symbol fills.
pub(super) type SymbolCounts = BTreeMap<char, usize>;

/// The legend in a file, if it holds one.
pub(super) fn open(path: &Path) -> Option<Legend> {
    path.metadata().ok().filter(|found| found.is_file() && found.len() <= MAX_BYTES)?;
    Legend::parse(path, &file::read_text(path).ok()?)
}

/// The legend that explains most of some symbols, in the nearest folder that has one: the level's
/// own, the two above, or a folder `legends` in any of those. The further off, the likelier that it
/// is another game's, so the fewer symbols it may lack.
pub(super) fn near(level: &Path, symbols: &SymbolCounts) -> Option<Legend> {
    let own = paths::folder_of(level);
    let is_likely = |path: &PathBuf| {
        let name = paths::stem(path).to_lowercase();
        paths::has_extension(path, "json") || name.contains("readme") || name.contains("legend")
    };
    let mut folders =
        own.ancestors().take(3).flat_map(|near| [near.to_owned(), near.join("legends")]);
    folders.find_map(|near| {
        let may_lack = symbols.len() / if near == own { 2 } else { 4 };
        let files = folder::files_in(&near).ok()?.into_iter().filter(is_likely);
        let legends = files.filter_map(|path| open(&path));
        let fitting = legends.filter(|legend| missing_from(legend, symbols).len() <= may_lack);
        fitting.min_by_key(|legend| (missing_from(legend, symbols).len(), legend.words.len()))
    })
}

/// The symbols that a legend does not explain.
pub(super) fn missing_from(legend: &Legend, symbols: &SymbolCounts) -> Vec<char> {
    symbols.keys().copied().filter(|symbol| !legend.words.contains_key(symbol)).collect()
}

/// The legend of the built-in game, or else of the Mario AI Framework, that levels are written in.
pub(super) fn built_in(symbols: &SymbolCounts) -> Option<Legend> {
    let of_game = |game: &Game| {
        let roles = game.tiles().map(|tile| (game.symbol(tile), game.role(tile))).collect();
        let words = |tile| vec![game.role(tile).name().to_owned(), game.tile_name(tile).to_owned()];
        let words = game.tiles().map(|tile| (game.symbol(tile), words(tile))).collect();
        is_written_in(&roles, symbols).then(|| Legend { path: game.name().into(), words })
    };
    embedded::tile_games().find_map(|game| of_game(&game)).or_else(|| {
        let words = mario::roles().map(|(symbol, role)| (symbol, vec![role.name().to_owned()]));
        is_written_in(&mario::roles().collect(), symbols)
            .then(|| Legend { path: "the Mario AI Framework".into(), words: words.collect() })
    })
}

/// A few common symbols fit some legend by chance. So levels must use much of it, and make sense
/// in it: with ground, and with few figures.
fn is_written_in(roles: &BTreeMap<char, Role>, symbols: &SymbolCounts) -> bool {
    let cells_with = |wanted: Roles| -> usize {
        let has_role = |symbol| roles.get(symbol).is_some_and(|&role| wanted.contains(role));
        symbols.iter().filter(|(symbol, _)| has_role(symbol)).map(|(_, count)| count).sum()
    };
    symbols.keys().all(|symbol| roles.contains_key(symbol))
        && (2 * symbols.len() > roles.len() || symbols.len() >= MANY_SYMBOLS)
        && cells_with(Roles::FLOOR) > 0
        && 5 * cells_with(Roles::FIGURES) <= symbols.values().sum()
}
