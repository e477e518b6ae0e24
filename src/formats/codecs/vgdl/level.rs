//! VGDL levels: a grid of the game's symbols, or a `LevelMapping` of the level's own above one.

use std::collections::{BTreeMap, BTreeSet};

use super::is_game;
use crate::formats::Fault;
use crate::formats::codecs::syntax::text_grid::{TextGrid, count_titles, note_on_lines};
use crate::level::{Cell, Grid, Size, Tile};
use crate::vgdl::{MappingSource, NOTHING, Rulebook, read_level_mapping};

const MAPPING: &str = "LevelMapping";
const DESCRIPTION: &str = "LevelDescription";

/// The game's symbol for each cell. As in GVGAI, the first row gives the width, every line is a row,
/// and a character that means nothing is an empty cell. Unlike there, a title is skipped.
pub(crate) fn symbols(text: &str, rulebook: &Rulebook) -> Result<TextGrid, Fault> {
    if is_game(text) {
        return Err(Fault::new("it is a VGDL game, and not a level"));
    }
    let (legend, above, mut notes) = match text.split_once(DESCRIPTION) {
        Some((head, _)) if has_own_mapping(text) => {
            (read_level_mapping(head, rulebook)?, head.matches('\n').count() + 1, Vec::new())
        }
        _ => {
            let legend = rulebook.usual_tiles().map(|(_, it)| (it.symbol, it.symbol)).collect();
            let last_width = text.trim_end().lines().last().map_or(0, |row| row.chars().count());
            let titles = count_titles(text.lines(), |line| is_title(line, last_width, &legend));
            (legend, titles, Vec::from_iter(note_on_lines(1..=titles, "skipped as a title")))
        }
    };
    let rows: Vec<_> = (1..).zip(text.lines()).skip(above).collect();
    let width = rows.first().map_or(0, |(_, row)| row.chars().count());
    if width == 0 {
        return Err(match text.trim().is_empty() {
            true => Fault::new("there is no level in it"),
            false => Fault::new("its first row, which gives a VGDL level its width, is empty"),
        });
    }
    let size = Size::checked(width as i64, rows.len() as i64).map_err(Fault::new)?;
    let mut symbols = Grid::filled(size, NOTHING);
    for ((_, row), y) in rows.iter().zip(0..) {
        for (symbol, x) in row.chars().zip(0..size.width) {
            symbols.set(Cell::new(x, y), legend.get(&symbol).copied().unwrap_or(NOTHING));
        }
    }
    notes.extend(notes_on_rows(&rows, width, &legend));
    Ok(TextGrid { symbols, notes })
}

/// Whether a line is words, and not a row of a level that is so wide. Any character may be in a
/// row, so one of the right length must have more unknown characters than known ones.
fn is_title(line: &str, width: usize, legend: &BTreeMap<char, char>) -> bool {
    let unknown = line.chars().filter(|&it| is_unknown(it, legend)).count();
    let known = line.chars().filter(|it| !it.is_whitespace() && legend.contains_key(it)).count();
    let has_words = line.contains(|it: char| it.is_alphabetic() && !legend.contains_key(&it));
    has_words && if line.chars().count() == width { unknown > known } else { 2 * unknown >= known }
}

/// Levels are often written with dots for empty cells, though the game does not map them.
fn is_unknown(symbol: char, legend: &BTreeMap<char, char>) -> bool {
    !legend.contains_key(&symbol) && !symbol.is_whitespace() && symbol != '.'
}

/// What GVGAI would pad, cut or ignore without a word. Each row comes with its line's number.
fn notes_on_rows(
    rows: &[(usize, &str)],
    width: usize,
    legend: &BTreeMap<char, char>,
) -> Vec<String> {
    let with = |test: &dyn Fn(&str) -> bool, what| {
        note_on_lines(rows.iter().filter(|(_, row)| test(row)).map(|&(number, _)| number), what)
    };
    let symbols = rows.iter().flat_map(|(_, row)| row.chars());
    let unknown =
        String::from_iter(BTreeSet::from_iter(symbols.filter(|&it| is_unknown(it, legend))));
    let notes = [
        with(&str::is_empty, "blank, which in VGDL is a row of empty cells"),
        with(&|row| (1..width).contains(&row.chars().count()), "padded to the first row's width"),
        with(&|row| row.trim_end().chars().count() > width, "cut to the first row's width"),
        (!unknown.is_empty())
            .then(|| format!("the game does not map {unknown:?}, so those cells are empty")),
    ];
    notes.into_iter().flatten().collect()
}

pub(crate) fn has_own_mapping(text: &str) -> bool {
    text.trim_start().starts_with(MAPPING)
}

/// The text of a level that has sprites which the game has no symbol for, if this is one.
pub(crate) fn with_own_mapping(tiles: &Grid<Tile>, rulebook: &Rulebook) -> Option<String> {
    let is_used = |&(tile, _): &(Tile, _)| tiles.values().contains(&tile);
    let used: Vec<_> = (0..).map(Tile).zip(&rulebook.mapping).filter(is_used).collect();
    used.iter().find(|(_, mapping)| mapping.author == MappingSource::Editor)?;

    let spare = ('a'..='z').chain('A'..='Z').chain('0'..='9').chain('À'..);
    let filled = used.into_iter().filter(|(_, mapping)| !mapping.kinds.is_empty());
    let (mut text, mut legend) = (format!("{MAPPING}\n"), BTreeMap::new());
    for ((tile, mapping), symbol) in filled.zip(spare) {
        let names: Vec<_> =
            mapping.kinds.iter().map(|&it| rulebook.kind_definition(it).name.as_str()).collect();
        text += &format!("    {symbol} > {}\n", names.join(" "));
        legend.insert(tile, symbol);
    }
    text += &format!("\n{DESCRIPTION}\n");
    for row in tiles.rows() {
        text.extend(row.iter().map(|tile| legend.get(tile).unwrap_or(&NOTHING)).chain(&['\n']));
    }
    Some(text)
}
