//! Which layers and tilesets of one map are which of another's.

use std::collections::BTreeSet;

use crate::map::{Layer, Map, Object, TileRef};

/// For each layer and tileset of a map, its position in the theme's map, if that has it too.
#[derive(Clone, Debug)]
pub(crate) struct LayerMatching {
    layers: Vec<Option<usize>>,
    tilesets: Vec<Option<u16>>,
    /// The tiles that the theme's tilesets lack, each by its own tileset and its id.
    lacking: BTreeSet<(u16, u32)>,
}

impl LayerMatching {
    pub fn new(own: &Map, theme: &Map) -> Self {
        let is_alike = |a: &Layer, b: &Layer| a.is_like(b) && a.cell_size == b.cell_size;
        // Layers that share a name are paired in order.
        let layer = |(index, layer): (usize, &Layer)| {
            let earlier = own.layers[..index].iter().filter(|it| is_alike(it, layer)).count();
            (0..theme.layers.len()).filter(|&it| is_alike(&theme.layers[it], layer)).nth(earlier)
        };
        let tileset = |index: usize| {
            let is_same = |&other: &usize| {
                theme.tilesets.get(other).is_some_and(|it| it.is_same_as(&own.tilesets[index]))
            };
            [index].into_iter().chain(0..theme.tilesets.len()).find(is_same)?.try_into().ok()
        };
        let tilesets: Vec<Option<u16>> = (0..own.tilesets.len()).map(tileset).collect();
        let mut lacking = BTreeSet::new();
        if own.tool.cuts_tiles_for_each_map() {
            for ((set, found), position) in own.tilesets.iter().zip(&tilesets).zip(0..) {
                let Some(found) = found.map(|it| &theme.tilesets[usize::from(it)]) else {
                    continue;
                };
                let ids = set.tiles.keys().filter(|id| !found.tiles.contains_key(id));
                lacking.extend(ids.map(|&id| (position, id)));
            }
        }
        // A Godot layer can have only the tiles of its own tile set.
        let can_hold = |found: &usize, layer: &Layer| {
            let sources =
                own.tilesets.iter().zip(&tilesets).filter(|(it, _)| it.uid == layer.tile_set);
            let mut uids =
                sources.filter_map(|(_, found)| Some(theme.tilesets[usize::from((*found)?)].uid));
            layer.tile_set.is_none() || uids.all(|it| it == theme.layers[*found].tile_set)
        };
        let layers =
            own.layers.iter().enumerate().map(|it| layer(it).filter(|found| can_hold(found, it.1)));
        Self { layers: layers.collect(), tilesets, lacking }
    }

    /// Whether the two maps have the same layers and tilesets, in the same order.
    pub fn is_exact(&self, theme: &Map) -> bool {
        self.layers.iter().copied().eq((0..theme.layers.len()).map(Some))
            && self.tilesets.iter().copied().eq((0..theme.tilesets.len() as u16).map(Some))
    }

    pub fn theme_layer(&self, own: usize) -> Option<usize> {
        self.layers[own]
    }

    pub fn own_layer(&self, in_theme: usize) -> Option<usize> {
        self.layers.iter().position(|&layer| layer == Some(in_theme))
    }

    /// A tile as the theme's map would spell it.
    pub fn tile(&self, own: TileRef) -> Option<TileRef> {
        let tileset = (*self.tilesets.get(usize::from(own.tileset))?)?;
        (!self.lacking.contains(&(own.tileset, own.id))).then_some(TileRef { tileset, ..own })
    }

    /// An object as the theme's map would have it.
    pub fn object(&self, own: &Object) -> Option<Object> {
        let tile = own.tile.map_or(Some(None), |tile| self.tile(tile).map(Some))?;
        Some(Object { tile, ..own.clone() })
    }
}
