//! Where two maps look different, so that only that part need be drawn again.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Layer, LayerContent, Map, Object, Point, Rect, Tileset};
use crate::level::Region;

impl Map {
    /// The cells that may look different in another map, if any do.
    pub fn region_unlike(&self, other: &Self) -> Option<Region> {
        let whole = self.size.region();
        let is_same_tileset = |(a, b): (&Arc<Tileset>, _)| Arc::ptr_eq(a, b) || a == b;
        let is_comparable = (self.size, self.cell_size, self.background, self.layers.len())
            == (other.size, other.cell_size, other.background, other.layers.len())
            && self.tilesets.iter().zip(&other.tilesets).all(is_same_tileset);
        if !is_comparable {
            return Some(whole);
        }
        let (pairs, overhang) = (self.layers.iter().zip(&other.layers), self.tile_overhang());
        let areas = pairs.flat_map(|(own, other)| {
            differences(own, other).unwrap_or_else(|| vec![self.bounds()])
        });
        let cells = areas.map(|area| area.grown(overhang).cells(self).grown(1, 1));
        cells.reduce(Region::union).map(|region| region.intersection(whole))
    }
}

/// The parts in which two layers differ, or `None` if they cannot be compared part by part.
fn differences(old: &Layer, new: &Layer) -> Option<Vec<Rect>> {
    let look =
        |it: &Layer| (it.is_visible, it.opacity, it.tint, it.offset, it.cell_size, it.image_scale);
    if look(old) != look(new) || !old.is_like(new) {
        return None;
    }
    let mut areas = Vec::new();
    match (&old.content, &new.content) {
        (a, b) if a == b => {}
        (LayerContent::Tiles(a), LayerContent::Tiles(b)) if a.len() == b.len() => {
            let regions = a.iter().zip(b.iter()).filter_map(|(a, b)| a.region_unlike(b));
            areas.extend(regions.map(|it| new.bounds_of(it)));
        }
        (LayerContent::Values { grid: a, .. }, LayerContent::Values { grid: b, .. }) => {
            areas.extend(a.region_unlike(b).map(|it| new.bounds_of(it)));
        }
        (LayerContent::Objects(a), LayerContent::Objects(b)) => {
            for (own, others) in [(a, b), (b, a)] {
                let by_id = BTreeMap::from_iter(others.iter().map(|it| (it.id, it)));
                areas.extend(
                    own.iter().filter(|it| by_id.get(&it.id) != Some(it)).map(Object::drawn_bounds),
                );
            }
        }
        _ => return None,
    }
    if old.auto_tiles != new.auto_tiles {
        for (own, others) in [(old, new), (new, old)] {
            let known =
                FxHashSet::from_iter(others.auto_tiles.iter().map(|it| (it.position, it.tile)));
            let only_here =
                own.auto_tiles.iter().filter(|it| !known.contains(&(it.position, it.tile)));
            let corner = |[x, y]: [i32; 2]| Point {
                x: own.offset.x + f64::from(x),
                y: own.offset.y + f64::from(y),
            };
            areas.extend(only_here.map(|it| Rect::around(&[corner(it.position)])));
        }
    }
    Some(areas)
}
