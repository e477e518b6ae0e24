//! Dangers that meet the player at the start.

use crate::game::{Game, Roles};
use crate::level::{Cell, Grid, Markers, Region, Tile};
use crate::rules::Board;

/// A danger within so many columns and rows of the start gives the player no time to look around.
pub(crate) const AMBUSH_DISTANCE: i32 = 5;

/// The cells within [`AMBUSH_DISTANCE`] of a level's start that have an enemy or a hazard.
pub(crate) fn dangers_near_start(game: &Game, tiles: &Grid<Tile>, markers: Markers) -> Vec<Cell> {
    let board = Board::of_tiles(game, tiles, markers);
    let start = board.start().filter(|_| !board.is_padded());
    let near =
        start.map(|it| Region::at(it).grown(AMBUSH_DISTANCE, AMBUSH_DISTANCE)).unwrap_or_default();
    let is_danger = |tile| Roles::DANGERS.iter().any(|role| game.has_role(tile, role));
    near.cells().filter(|&cell| tiles.get(cell).is_some_and(is_danger)).collect()
}
