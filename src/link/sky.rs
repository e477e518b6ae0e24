//! A Godot scene is only as high as its tiles happen to reach, so two are seldom equally high.

use crate::game::Game;
use crate::generate::Slicing;
use crate::level::{Grid, Region, Tile};
use crate::map::{AuthoringTool, Map};

/// A scene with as much more sky as makes it as high as the game's highest, and its structure.
pub(super) fn with_more_sky(game: &Game, map: &Map) -> Option<(Grid<Tile>, Map)> {
    let height = game.maps().iter().map(|it| it.size.height).max()?;
    if map.tool != AuthoringTool::Godot
        || Slicing::of(game).is_vertical()
        || height <= map.size.height
    {
        return None;
    }
    let map = map.with_cells_of(Region::new(0, map.size.height - height, map.size.width, height));
    Some((game.structure_of(&map)?, map))
}
