//! What the readers and writers of whole Tiled and LDtk maps share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export_tileset::SYMBOL_PROPERTY;
use crate::game::Game;
use crate::generate::Example;
use crate::level::{Grid, Level, Route};
use crate::map::{Layer, Map, MapEditor, TileInfo, WorldPlace};

/// The limit on any position or length in a map, in pixels. It keeps their sums finite.
pub(crate) const MAX_PIXEL: f64 = 1e9;

/// A map, and the route that was drawn on it.
#[derive(Clone, Debug)]
pub(crate) struct MapWithRoute {
    pub map: Map,
    pub route: Route,
    /// Where it lies among the other maps of its file, if they make a world.
    pub place: Option<WorldPlace>,
}

impl MapWithRoute {
    /// The map as a level of a game, with the path that names it: the file's, and for an LDtk
    /// project the level's name after that.
    pub fn into_example(self, file: &Path, game: &Game) -> Option<(PathBuf, Example)> {
        let path =
            if self.map.tool == MapEditor::Ldtk { file.join(&self.map.name) } else { file.into() };
        let mut example = example(&Arc::new(self.map), game)?;
        example.level.route = self.route;
        Some((path, example))
    }
}

/// A map as a level of a game, if the game has a reading.
pub(crate) fn example(map: &Arc<Map>, game: &Game) -> Option<Example> {
    let example = Example::new(&map.name, Level::new(game.structure_of(map)?));
    Some(Example { map: Some(Arc::clone(map)), ..example })
}

/// Whether Waytile exported this map in a game's own art. Such a map lists that tileset, and either
/// uses it or is empty.
pub(crate) fn is_in_plain_art(map: &Map) -> bool {
    let mut tiles = map.layers.iter().flat_map(Layer::tile_grids).flat_map(Grid::values).flatten();
    let has_symbol = |info: &TileInfo| info.properties.get(SYMBOL_PROPERTY).is_some();
    let has_cells = |layer: &Layer| layer.objects().is_empty() && layer.is_filled();
    map.tilesets.iter().any(|tileset| tileset.tiles.values().any(has_symbol))
        && (tiles.any(|&tile| map.tile_info(tile).is_some_and(has_symbol))
            || !map.layers.iter().any(has_cells))
}

/// For each layer of `base`, the position in `map` of the layer that has the same name and kind.
/// Where several have, they are paired in order.
pub(crate) fn matching_layers(base: &Map, map: &Map) -> Vec<Option<usize>> {
    let mut free: Vec<_> = map.layers.iter().enumerate().collect();
    let take = |old: &Layer| {
        let found = free.iter().position(|(_, new)| new.is_like(old));
        found.map(|found| free.remove(found).0)
    };
    base.layers.iter().map(take).collect()
}

#[cfg(test)]
mod tests;
