//! Levels as plain text: one symbol a cell, one line a row, top row first.
//!
//! A path through the level may be marked in it with `x`, or be in a second file of the same size.

use std::path::{Path, PathBuf};

use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::parsed::ParsedFile;
use super::syntax::text_grid::TextGrid;
use super::vgdl;
use crate::formats::{Error, Fault, Format, paths};
use crate::game::{Game, TileOrigin};
use crate::generate::Example;
use crate::level::{Grid, Level, PathMark, Size, Tile};

/// Marks an empty cell that the player passes, in games that have no tile with this symbol.
pub(crate) const PATH_SYMBOL: char = 'x';
/// The symbol of each mark in a separate path file.
const MARKS: [(char, PathMark); 4] = [
    ('-', PathMark::Off),
    (PATH_SYMBOL, PathMark::On),
    ('l', PathMark::DigLeft),
    ('r', PathMark::DigRight),
];
/// The folder of a corpus's levels, where their path layers are in a folder `path` beside it.
pub(crate) const STRUCTURE_FOLDER: &str = "structure";
/// What the name of a path layer ends in, where it is beside its level.
pub(crate) const PATH_SUFFIX: &str = ".path.txt";

pub(crate) struct TextCodec;

impl Codec for TextCodec {
    fn title(&self) -> &'static str {
        "Text"
    }

    fn input_extensions(&self) -> Vec<&'static str> {
        vec!["txt", "lvl"]
    }

    fn extension(&self) -> &'static str {
        "txt"
    }

    fn recognises(&self, _: &InputFile<'_>) -> bool {
        true
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        let grid = match input.game {
            Some(game) => symbols_of(&input.text, game),
            None => TextGrid::parse_any(&input.text),
        };
        let TextGrid { symbols, notes } = grid.map_err(|fault| input.error(fault))?;
        let is_path =
            |symbol| input.game.is_some_and(|game| game.tile_with_symbol(symbol).is_none());
        let origin =
            |symbol| if is_path(symbol) { TileOrigin::Empty } else { TileOrigin::Symbol(symbol) };
        let mut document = ParsedFile::of_grid(input.path, Format::Text, &symbols, origin)?;
        document.maps[0].path =
            separate_path(input, symbols.size())?.or_else(|| inline_path(&symbols, is_path));
        Ok(LevelFile::Grids(ParsedFile { notes, ..document }))
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let (game, level) = (request.game, items[0].level());
        let mut symbols = level.tiles().map(|tile| game.symbol(tile));
        match request.path_layer(&items[0]) {
            Some(marks)
                if request.options.separate_path
                    || game.is_vgdl()
                    || game.tile_with_symbol(PATH_SYMBOL).is_some() =>
            {
                plan.add(&path_layer_files(path)[0], mark_rows(&marks).join("\n") + "\n");
            }
            Some(marks) => {
                let passed = marks.cells_where(|mark| mark != PathMark::Off);
                let empty = game.tile_from(&TileOrigin::Empty);
                for cell in passed.filter(|&cell| level.tiles().get(cell) == empty) {
                    symbols[cell] = PATH_SYMBOL;
                }
            }
            None => {}
        }
        plan.note_lost_markers(level, Format::Text);
        let text = game.is_vgdl().then(|| print(level.tiles(), game));
        plan.add(path, text.unwrap_or_else(|| symbol_rows(&symbols).join("\n") + "\n"));
        Ok(())
    }
}

/// Reads a structure layer. Blank lines, trailing spaces and a title above the grid are ignored.
pub fn parse(text: &str, game: &Game) -> Result<Grid<Tile>, Fault> {
    parse_example("", text, game).map(|example| example.level.tiles().clone())
}

pub(crate) fn parse_example(name: &str, text: &str, game: &Game) -> Result<Example, Fault> {
    let symbols = symbols_of(text, game)?.symbols;
    let tiles = symbols.map(|symbol| game.tile_with_symbol(symbol).unwrap_or(game.empty_tile()));
    let path = inline_path(&symbols, |symbol| game.tile_with_symbol(symbol).is_none());
    Ok(Example { name: name.to_owned(), level: Level::new(tiles), path, map: None })
}

/// One string a row, top row first.
pub fn rows(tiles: &Grid<Tile>, game: &Game) -> Vec<String> {
    symbol_rows(&tiles.map(|tile| game.symbol(tile)))
}

/// The text of a structure layer, with a line end after every row.
pub fn print(tiles: &Grid<Tile>, game: &Game) -> String {
    let own = game.rulebook().and_then(|rulebook| vgdl::level::with_own_mapping(tiles, rulebook));
    own.unwrap_or_else(|| rows(tiles, game).join("\n") + "\n")
}

pub(crate) fn symbol_rows(symbols: &Grid<char>) -> Vec<String> {
    symbols.rows().map(String::from_iter).collect()
}

pub(crate) fn mark_rows(marks: &Grid<PathMark>) -> Vec<String> {
    symbol_rows(&marks.map(|mark| MARKS.iter().find(|(_, own)| *own == mark).map_or('-', |m| m.0)))
}

/// A path layer for a level of this size.
pub(crate) fn parse_marks(text: &str, size: Size) -> Result<Grid<PathMark>, Fault> {
    let mark = |symbol| MARKS.iter().find(|(own, _)| *own == symbol).map(|&(_, mark)| mark);
    let unknown = |symbol| format!("{symbol:?} is not a mark of a path layer, which uses - x l r");
    let symbols = TextGrid::parse(text, |symbol| mark(symbol).is_some(), unknown)?.symbols;
    if symbols.size() != size {
        let own = symbols.size();
        return Err(Fault::new(format!("the path layer is {own}, but its level is {size}")));
    }
    Ok(symbols.map(|symbol| mark(symbol).unwrap_or_default()))
}

fn inline_path(symbols: &Grid<char>, is_path: impl Fn(char) -> bool) -> Option<Grid<PathMark>> {
    let marks = symbols.map(|symbol| if is_path(symbol) { PathMark::On } else { PathMark::Off });
    marks.values().contains(&PathMark::On).then_some(marks)
}

/// The files that a level's path layer may be in, the likeliest first. There is at least one.
fn path_layer_files(level: &Path) -> Vec<PathBuf> {
    let folder = paths::folder_of(level);
    let name = level.file_name().filter(|_| folder.ends_with(STRUCTURE_FOLDER));
    let in_twin_folder = name.map(|name| folder.with_file_name("path").join(name));
    in_twin_folder
        .into_iter()
        .chain([level.with_file_name(paths::stem(level) + PATH_SUFFIX)])
        .collect()
}

fn separate_path(input: &InputFile<'_>, size: Size) -> Result<Option<Grid<PathMark>>, Error> {
    let found = path_layer_files(input.path).into_iter().find(|path| input.files.is_file(path));
    let read = |path: PathBuf| {
        parse_marks(&input.files.read_text(&path)?, size).map_err(|f| f.in_file(&path))
    };
    found.map(read).transpose()
}

/// The grid of symbols, each of which is a tile's or [`PATH_SYMBOL`].
fn symbols_of(text: &str, game: &Game) -> Result<TextGrid, Fault> {
    if let Some(rulebook) = game.rulebook() {
        return vgdl::level::symbols(text, rulebook);
    }
    let known = |symbol| symbol == PATH_SYMBOL || game.tile_with_symbol(symbol).is_some();
    TextGrid::parse(text, known, |symbol| unknown_symbol(symbol, game))
}

pub(crate) fn unknown_symbol(symbol: char, game: &Game) -> String {
    const SHOWN: usize = 24;
    let legend: Vec<_> =
        game.tiles().take(SHOWN).map(|tile| game.symbol(tile).to_string()).collect();
    let more = if game.tiles().len() > SHOWN { " and more" } else { "" };
    format!("{symbol:?} is not a tile of {}, which uses {}{more}", game.name(), legend.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::game;

    fn reprint(text: &str) -> Result<String, String> {
        let game = game("digger");
        parse(text, game).map(|tiles| print(&tiles, game)).map_err(|fault| fault.to_string())
    }

    #[test]
    fn untidy_text_reads_like_clean_text() {
        for text in ["M.G\nbbb", "\nM.G  \r\n\nbbb\t\n\n", "Level one\n\nM.G\nbbb\n"] {
            assert_eq!(reprint(text).as_deref(), Ok("M.G\nbbb\n"), "{text:?}");
        }
    }

    #[test]
    fn faults_name_their_place_and_cause() {
        let fault = |text| reprint(text).unwrap_err();
        assert!(fault("M.G\n\nb?b").starts_with("line 3, column 2: '?' is not a tile of digger"));
        assert!(fault("XXX\nXXX").starts_with("line 1, column 1: 'X' is not"));
        assert_eq!(fault("M.G\nbb"), "line 2: this row has 2 tiles, but the first has 3");
        assert_eq!(fault(" \n"), "there is no level in it");
        assert!(fault(&".".repeat(20_000)).contains("too large"));
    }

    #[test]
    fn an_inline_path_becomes_the_path_layer() {
        let example = parse_example("a", "x-\nXX", game("platformer")).unwrap();
        assert_eq!(print(example.level.tiles(), game("platformer")), "--\nXX\n");
        assert_eq!(example.path.unwrap().values()[..2], [PathMark::On, PathMark::Off]);
    }
}
