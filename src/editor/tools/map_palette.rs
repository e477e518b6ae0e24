//! What there is to put in a layer of a map: tiles of the art, and objects to copy.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::level::Grid;
use crate::map::{Flips, Map, Object, ObjectId, TileRef, Tileset};

/// A tile, with the tileset that a map may first have to be given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArtTile {
    pub tileset: Arc<Tileset>,
    pub id: u32,
    pub flips: Flips,
}

/// An object of some map, of which copies are placed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectTemplate {
    pub map: Arc<Map>,
    pub id: ObjectId,
}

impl ArtTile {
    pub fn of(map: &Map, TileRef { tileset, id, flips }: TileRef) -> Option<Self> {
        Some(Self { tileset: Arc::clone(map.tilesets.get(usize::from(tileset))?), id, flips })
    }

    /// The tile as a map spells it.
    pub(super) fn in_map(&self, map: &mut Map) -> Option<TileRef> {
        Some(TileRef { tileset: map.adopt_tileset(&self.tileset)?, id: self.id, flips: self.flips })
    }
}

impl ObjectTemplate {
    pub fn object(&self) -> Option<&Object> {
        self.map.object(self.id).map(|(_, object)| object)
    }

    /// What to call it in a list.
    pub fn name(&self) -> &str {
        self.object().map_or("", |object| object_name(object, &self.map))
    }
}

/// What sort of thing an object is, even if nothing in its file says.
pub fn object_name<'a>(object: &'a Object, map: &'a Map) -> &'a str {
    match object.kind(map) {
        "" if object.tile.is_some() => "Tile object",
        "" if object.is_path() => "Path",
        "" => "Area",
        kind => kind,
    }
}

/// The tiles that a layer has, in the order of their tilesets.
pub fn tiles_in(map: &Map, layer: usize) -> Vec<ArtTile> {
    let grids = map.layers.get(layer).into_iter().flat_map(|layer| layer.tile_grids());
    let used = FxHashSet::from_iter(grids.flat_map(Grid::values).flatten().copied());
    let mut used = Vec::from_iter(used.into_iter().map(|tile| (tile.tileset, tile.id)));
    used.sort_unstable();
    used.dedup();
    let unflipped =
        |(tileset, id)| ArtTile::of(map, TileRef { tileset, id, flips: Flips::default() });
    used.into_iter().filter_map(unflipped).collect()
}

/// One object of each sort that a layer has, in its map or in any example, by name. One that
/// refers to another thing than its own path is left out, since a copy would not work.
pub fn objects_for(map: &Arc<Map>, layer: usize, examples: &[Arc<Map>]) -> Vec<ObjectTemplate> {
    let (mut found, Some(wanted)) = (BTreeMap::new(), map.layers.get(layer)) else {
        return Vec::new();
    };
    for map in [map].into_iter().chain(examples) {
        let layers = map.layers.iter().filter(|it| it.is_like(wanted));
        for object in layers.flat_map(|it| it.objects()) {
            let sort = (
                object_name(object, map),
                object.picture_in(map).map(|(image, part)| (image, part.x, part.y)),
            );
            if !found.contains_key(&sort)
                && object.references().count() < map.with_paths(object.id).len()
            {
                found.insert(sort, ObjectTemplate { map: Arc::clone(map), id: object.id });
            }
        }
    }
    found.into_values().collect()
}
