//! A game of plain squares, so that a project whose own game is missing can be seen and saved.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::versioned;
use crate::formats::Fault;
use crate::game::{Colour, Game, Picture};

const SIDE: u32 = 16;

/// A game with one tile for each of these symbols. The commonest is taken to be empty.
pub(super) fn game(symbols: impl Iterator<Item = char>) -> Result<Game, Fault> {
    let mut counts = BTreeMap::<char, usize>::new();
    symbols.for_each(|symbol| *counts.entry(symbol).or_default() += 1);
    let empty = counts.iter().max_by_key(|&(_, count)| count).map_or('.', |(&symbol, _)| symbol);
    counts.remove(&empty);

    let mut sheet =
        Picture::filled(SIDE * (counts.len() as u32 + 1), SIDE, Colour::rgb(0xff, 0xff, 0xff));
    let mut tiles = format!("(symbol: {empty:?}, name: \"Empty\", role: Open),");
    for (&symbol, sprite) in counts.keys().zip(1..) {
        let [red, green, blue, _] = u32::from(symbol).wrapping_mul(0x9e37_79b1).to_be_bytes();
        let colour = Colour::rgb(red / 2 + 80, green / 2 + 80, blue / 2 + 80);
        (0..SIDE * SIDE).for_each(|at| sheet.blend(sprite * SIDE + at % SIDE, at / SIDE, colour));
        let name = format!("Tile {symbol}");
        let _ = write!(
            tiles,
            "(symbol: {symbol:?}, name: {name:?}, role: Solid, look: Sprite({sprite})),"
        );
    }
    let definition = format!(
        r##"(
            version: 1, name: "missing", title: "Missing game", description: "",
            default_size: (width: 32, height: 16),
            movement: Jumping(arcs: ["UF"], goal: RightEdge),
            tiles: [{tiles}],
            art: (sheet: "sheet.png", tile_size: {SIDE}, background: "#22242c",
                player: (stand: 0)),
        )"##
    );
    Game::new(versioned::deserialize(&definition)?, sheet).map_err(Fault::new)
}
