//! Maps that do not state their size are seldom equally high, but segments must be.

use crate::game::Game;
use crate::generate::Slicing;
use crate::level::{Grid, Region, Tile};
use crate::map::Map;

/// A map with as much more sky as makes it as high as the game's highest, and its structure.
pub(super) fn with_more_sky(game: &Game, map: &Map) -> Option<(Grid<Tile>, Map)> {
    let height = game.maps().iter().map(|it| it.size.height).max()?;
    if map.tool.has_stated_sizes() || Slicing::of(game).is_vertical() || height <= map.size.height {
        return None;
    }
    let map = map.with_cells_of(Region::new(0, map.size.height - height, map.size.width, height));
    Some((game.structure_of(&map)?, map))
}
