//! A game of plain squares, so that a project whose own game is missing can be seen and saved.

use std::collections::BTreeMap;

use super::versioned;
use crate::formats::Fault;
use crate::game::{ArtDefinition, Game, GameDefinition, Role, Sprite, TileDefinition, TileLook};
use crate::level::Size;
use crate::map::{Colour, Picture};

const SIDE: u32 = 16;

/// A game with one tile for each of these symbols. The commonest is taken to be empty.
pub(super) fn game(symbols: impl Iterator<Item = char>) -> Result<Game, Fault> {
    let mut counts = BTreeMap::<char, usize>::new();
    symbols.for_each(|symbol| *counts.entry(symbol).or_default() += 1);
    let empty = counts.iter().max_by_key(|&(_, count)| count).map_or('.', |(&symbol, _)| symbol);
    counts.remove(&empty);

    let mut sheet =
        Picture::filled(SIDE * (counts.len() as u32 + 1), SIDE, Colour::rgb(0xff, 0xff, 0xff));
    let mut tiles = vec![TileDefinition::bare(empty, "Empty".into(), Role::Open, TileLook::Blank)];
    for (&symbol, sprite) in counts.keys().zip(1..) {
        let [red, green, blue, _] = u32::from(symbol).wrapping_mul(0x9e37_79b1).to_be_bytes();
        let colour = Colour::rgb(red / 2 + 80, green / 2 + 80, blue / 2 + 80);
        (0..SIDE * SIDE).for_each(|at| sheet.blend(sprite * SIDE + at % SIDE, at / SIDE, colour));
        let look = TileLook::Sprite(Sprite(sprite as u16));
        tiles.push(TileDefinition::bare(symbol, format!("Tile {symbol}"), Role::Solid, look));
    }
    let art = ArtDefinition::bare(SIDE, Colour::rgb(0x22, 0x24, 0x2c), Sprite(0));
    let movement = versioned::deserialize(r#"Jumping(arcs: ["UF"], goal: RightEdge)"#)?;
    let definition = GameDefinition {
        name: "missing".into(),
        title: "Missing game".into(),
        default_size: Size::new(32, 16),
        ..GameDefinition::bare(movement, tiles, art)
    };
    Game::new(definition, sheet).map_err(Fault::new)
}
