//! VGDL levels: a grid of the game's symbols, or a `LevelMapping` of the level's own above one.

use std::collections::BTreeMap;

use super::is_game;
use crate::formats::Fault;
use crate::level::{Cell, Grid, Size, Tile};
use crate::vgdl::{MappingSource, NOTHING, Rulebook, read_level_mapping};

const MAPPING: &str = "LevelMapping";
const DESCRIPTION: &str = "LevelDescription";

/// The game's symbol for each cell. As in GVGAI, the first row gives the width, and a character
/// that means nothing is an empty cell.
pub(crate) fn symbols(text: &str, rulebook: &Rulebook) -> Result<Grid<char>, Fault> {
    if is_game(text) {
        return Err(Fault::new("it is a VGDL game, and not a level"));
    }
    let (legend, rows): (_, Vec<_>) = match text.split_once(DESCRIPTION) {
        Some((head, rest)) if has_own_mapping(text) => {
            (read_level_mapping(head, rulebook)?, rest.lines().skip(1).collect())
        }
        _ => {
            let legend = rulebook.usual_tiles().map(|(_, it)| (it.symbol, it.symbol));
            (legend.collect(), text.lines().collect())
        }
    };
    let width = rows.first().map_or(0, |row| row.chars().count());
    if width == 0 {
        return Err(match text.trim().is_empty() {
            true => Fault::new("there is no level in it"),
            false => Fault::new("its first row, which gives a VGDL level its width, is empty"),
        });
    }
    let size = Size::checked(width as i64, rows.len() as i64).map_err(Fault::new)?;
    let mut grid = Grid::filled(size, NOTHING);
    for (row, y) in rows.iter().zip(0..) {
        for (symbol, x) in row.chars().zip(0..size.width) {
            grid.set(Cell::new(x, y), legend.get(&symbol).copied().unwrap_or(NOTHING));
        }
    }
    Ok(grid)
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
