//! Levels as plain text: one symbol a cell, one line a row, top row first.

use std::path::Path;

use super::{Error, Fault, file};
use crate::game::Game;
use crate::generate::Example;
use crate::level::{Cell, Grid, Level, PathMark, Size, Tile};

/// Stands in for an empty tile that the player passes, in games that have no such symbol.
const PATH_SYMBOL: char = 'x';

/// Reads a level from a text file.
pub fn read(path: &Path, game: &Game) -> Result<Level, Error> {
    read_example(path, game).map(|example| example.level)
}

/// Reads a level from a text file, with the path that is marked in it, if one is.
pub fn read_example(path: &Path, game: &Game) -> Result<Example, Error> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    parse_example(&name, &file::read_text(path)?, game).map_err(|fault| fault.in_file(path))
}

/// Reads a structure layer. Blank lines, trailing spaces and a title above the grid are ignored.
pub fn parse(text: &str, game: &Game) -> Result<Grid<Tile>, Fault> {
    Ok(symbols(text, game)?.map(|symbol| tile(symbol, game)))
}

pub(super) fn parse_example(name: &str, text: &str, game: &Game) -> Result<Example, Fault> {
    let symbols = symbols(text, game)?;
    let path = symbols.map(|symbol| match game.tile_with_symbol(symbol) {
        Some(_) => PathMark::Off,
        None => PathMark::On,
    });
    Ok(Example {
        name: name.to_owned(),
        level: Level::new(symbols.map(|symbol| tile(symbol, game))),
        path: path.values().contains(&PathMark::On).then_some(path),
    })
}

/// One string a row, top row first.
pub fn rows(tiles: &Grid<Tile>, game: &Game) -> Vec<String> {
    tiles.rows().map(|row| row.iter().map(|&tile| game.symbol(tile)).collect()).collect()
}

/// The text of a structure layer, with a line end after every row.
pub fn print(tiles: &Grid<Tile>, game: &Game) -> String {
    rows(tiles, game).join("\n") + "\n"
}

fn tile(symbol: char, game: &Game) -> Tile {
    game.tile_with_symbol(symbol).unwrap_or(game.empty_tile())
}

/// The grid of symbols, each of which is a tile's or [`PATH_SYMBOL`].
fn symbols(text: &str, game: &Game) -> Result<Grid<char>, Fault> {
    let known = |symbol| symbol == PATH_SYMBOL || game.tile_with_symbol(symbol).is_some();
    let lines = (1..)
        .zip(text.lines())
        .map(|(number, line)| {
            (number, line.trim_end_matches(|c: char| c.is_whitespace() && !known(c)))
        })
        .filter(|(_, line)| !line.is_empty());
    let is_title =
        |line: &str| 2 * line.chars().filter(|&c| known(c)).count() < line.chars().count();
    // In a level from another game every line looks like a title, and the first is the fault.
    let titles = lines.clone().take(4).position(|(_, line)| !is_title(line)).unwrap_or(0);
    let rows = lines.skip(titles);

    let (_, first_row) =
        rows.clone().next().ok_or_else(|| Fault::new("there is no level in it"))?;
    let width = first_row.chars().count();
    let size = Size::checked(width as i64, rows.clone().count() as i64).map_err(Fault::new)?;
    let mut grid = Grid::filled(size, PATH_SYMBOL);
    for ((number, row), y) in rows.zip(0..) {
        for (symbol, x) in row.chars().zip(0..) {
            if !known(symbol) {
                return Err(Fault::at(number, x as usize + 1, unknown_symbol(symbol, game)));
            }
            grid.set(Cell::new(x, y), symbol);
        }
        let length = row.chars().count();
        if length != width {
            let cause = format!("this row has {length} tiles, but the first has {width}");
            return Err(Fault::on_line(number, cause));
        }
    }
    Ok(grid)
}

fn unknown_symbol(symbol: char, game: &Game) -> String {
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
