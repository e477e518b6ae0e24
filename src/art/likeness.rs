//! Which of a game's examples a map looks like.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::theme::LayerMatching;
use crate::map::{Map, Object, Properties, TileRef};

/// A map looks like an example that has this many in a hundred of its tiles, in the same layers.
const LEAST_SHARED_PERCENT: usize = 50;
/// Examples whose shares differ by less than this have one look, and their properties decide.
const SAME_LOOK_PERCENT: usize = 10;

/// The example that a map is, by its name and its layers, or else the one that it looks most like.
pub(super) fn nearest<'a>(map: &Map, examples: &'a [Arc<Map>]) -> Option<&'a Map> {
    let shares = Vec::from_iter(examples.iter().map(|it| (&**it, shared_percent(map, it))));
    let is_exact = |example: &Map| LayerMatching::new(map, example).is_exact(example);
    let best = shares.iter().map(|&(_, share)| share).max()?;
    let is_itself = |example: &Map| example.name == map.name && is_exact(example);
    let alike = shares.iter().filter(|&&(example, share)| {
        is_itself(example) || share >= LEAST_SHARED_PERCENT && share + SAME_LOOK_PERCENT > best
    });
    let rank = |&&(example, share): &&(&Map, usize)| {
        (example.name != map.name, !is_exact(example), differences(map, example), best - share)
    };
    alike.min_by_key(rank).map(|&(example, _)| example)
}

/// How many in a hundred of a map's tiles an example has in the same layer. Of none, it has all.
fn shared_percent(map: &Map, example: &Map) -> usize {
    let matching = LayerMatching::new(map, example);
    let (mut shared, mut count) = (0, 0);
    for layer in 0..map.layers.len() {
        let known = matching.theme_layer(layer).into_iter().flat_map(|it| tiles_in(example, it));
        let known = FxHashSet::from_iter(known.map(|tile| (tile.tileset, tile.id)));
        for tile in tiles_in(map, layer).map(|tile| matching.tile(tile)) {
            shared += usize::from(tile.is_some_and(|it| known.contains(&(it.tileset, it.id))));
            count += 1;
        }
    }
    (100 * shared).checked_div(count).unwrap_or(100)
}

fn tiles_in(map: &Map, layer: usize) -> impl Iterator<Item = TileRef> {
    let layer = &map.layers[layer];
    let placed = layer.tile_grids().iter().flat_map(|grid| grid.values()).flatten().copied();
    placed.chain(layer.auto_tiles.iter().map(|auto| auto.tile))
}

/// How many settings differ: those of the map, and of the objects that both have once. A game may
/// keep a level's sky or its music in either.
fn differences(map: &Map, example: &Map) -> usize {
    let differing = |own: &Properties, other: &Properties| {
        let plain = own.0.iter().filter(|(_, value)| value.text().is_some());
        plain.filter(|(name, value)| other.get(name) != Some(value)).count()
    };
    let with_settings = example.objects().filter(|(_, it)| !it.properties.0.is_empty());
    let of_objects = with_settings.filter_map(|(_, object)| {
        let kind = object.kind(example);
        Some(differing(&only_one(example, kind)?.properties, &only_one(map, kind)?.properties))
    });
    differing(&map.properties, &example.properties) + of_objects.sum::<usize>()
}

fn only_one<'a>(map: &'a Map, kind: &str) -> Option<&'a Object> {
    let mut all = map.objects().map(|(_, object)| object).filter(|it| it.kind(map) == kind);
    all.next().filter(|_| all.next().is_none())
}
