//! Finding the grid among the lines of a text file, and saying which lines are passed over.

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::Fault;
use crate::level::{Cell, Grid, Size};

/// The most lines of title above a grid.
const MAX_TITLES: usize = 3;

/// The symbols of a text level.
pub(crate) struct TextGrid {
    pub symbols: Grid<char>,
    /// A sentence for whatever was skipped, padded or guessed.
    pub notes: Vec<String>,
}

impl TextGrid {
    /// A grid of symbols that are all `known`. `unknown` says what is wrong with any other.
    pub fn parse(
        text: &str,
        known: impl Fn(char) -> bool,
        unknown: impl Fn(char) -> String,
    ) -> Result<Self, Fault> {
        let trimmed = |line| str::trim_end_matches(line, |c: char| c.is_whitespace() && !known(c));
        let lines: Vec<_> = (1..).zip(text.lines().map(trimmed)).collect();
        let mut rows = lines.clone();
        rows.retain(|(_, line)| !line.is_empty() && !is_metadata(line));
        let titles = count_titles(rows.iter().map(|&(_, line)| line), |it| is_title(it, &known));
        // Lines as long as the rows below, and no fewer, are rows with symbols of another game.
        let length = |row: &(usize, &str)| row.1.chars().count();
        let are_rows =
            2 * titles >= rows.len() && rows.iter().all(|it| length(it) == length(&rows[0]));
        let titles = if are_rows { 0 } else { titles };
        let titles: Vec<_> = rows.drain(..titles).map(|(number, _)| number).collect();
        let (Some(&(first, first_row)), Some(&(last, _))) = (rows.first(), rows.last()) else {
            return Err(Fault::new("there is no level in it"));
        };
        let width = first_row.chars().count();
        let size = Size::checked(width as i64, rows.len() as i64).map_err(Fault::new)?;
        let mut symbols = Grid::filled(size, ' ');
        for (&(number, row), y) in rows.iter().zip(0..) {
            for (symbol, x) in row.chars().zip(0..) {
                if !known(symbol) {
                    return Err(Fault::at(number, x as usize + 1, unknown(symbol)));
                }
                symbols.set(Cell::new(x, y), symbol);
            }
            let length = row.chars().count();
            if length != width {
                let cause = format!("this row has {length} tiles, but the first has {width}");
                return Err(Fault::on_line(number, cause));
            }
        }
        let blank = lines[first..last].iter().filter(|(_, line)| line.is_empty());
        let metadata = lines.iter().filter(|(_, line)| is_metadata(line));
        let notes = [
            note_on_lines(titles, "skipped as a title"),
            note_on_lines(blank.map(|&(number, _)| number), "blank, and skipped"),
            note_on_lines(metadata.map(|&(number, _)| number), "skipped as metadata"),
        ];
        Ok(Self { symbols, notes: notes.into_iter().flatten().collect() })
    }

    /// The grid of a level of no known game. Its legend is taken from the rows of the usual length.
    pub fn parse_any(text: &str) -> Result<Self, Fault> {
        let lines = || text.lines().filter(|line| !line.trim().is_empty() && !is_metadata(line));
        // Spaces count as tiles if some row begins with one or has two together. Otherwise any at the
        // end of a row are dropped.
        let is_padded = lines().any(|line| line.starts_with(' ') || line.trim().contains("  "));
        let row = |line| if is_padded { line } else { str::trim_end(line) };
        let mut lengths = BTreeMap::new();
        lines().for_each(|line| *lengths.entry(row(line).chars().count()).or_insert(0) += 1);
        let usual = lengths.into_iter().max_by_key(|&(_, rows)| rows).map(|(length, _)| length);

        let is_row = |(number, line): &(usize, &str)| {
            *number >= MAX_TITLES || Some(line.chars().count()) == usual
        };
        let rows = lines().map(row).enumerate().filter(is_row);
        let legend: BTreeSet<_> =
            rows.flat_map(|(_, row)| row.chars()).filter(|c| !c.is_control()).collect();
        let cause = |symbol: char| match symbol.is_control() {
            true => format!("{symbol:?} cannot be a tile"),
            false => "this row is not as long as the others".to_owned(),
        };
        Self::parse(text, |symbol| legend.contains(&symbol), cause)
    }
}

/// How many of the first lines are titles. If they all look like titles, the level is probably of
/// another game. None is then, so that a fault is reported on the first line.
pub(crate) fn count_titles<'a>(
    lines: impl Iterator<Item = &'a str>,
    is_title: impl Fn(&str) -> bool,
) -> usize {
    lines.take(MAX_TITLES + 1).position(|line| !is_title(line)).unwrap_or(0)
}

/// A note such as "lines 3, 5 are blank", unless there are no such lines.
pub(crate) fn note_on_lines(
    numbers: impl IntoIterator<Item = usize>,
    what: &str,
) -> Option<String> {
    const SHOWN: usize = 8;
    let numbers: Vec<_> = numbers.into_iter().map(|number| number.to_string()).collect();
    Some(match numbers.len() {
        0 => return None,
        1 => format!("line {} is {what}", numbers[0]),
        2..=SHOWN => format!("lines {} are {what}", numbers.join(", ")),
        count => {
            format!("lines {} and {} more are {what}", numbers[..SHOWN].join(", "), count - SHOWN)
        }
    })
}

fn is_title(line: &str, known: impl Fn(char) -> bool) -> bool {
    let is_prose = !known(' ') && line.trim().contains(' ') && line.contains(char::is_alphabetic);
    let unknown_count = line.chars().filter(|&c| !known(c)).count();
    2 * unknown_count > line.chars().count() || (is_prose && unknown_count > 2)
}

/// The level generator Sturgeon ends its levels with lines of this kind.
fn is_metadata(line: &str) -> bool {
    line.starts_with("META ")
}
