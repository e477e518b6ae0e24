//! Copying, moving and clearing a region of a map, with every layer and object in it.
//!
//! Layers that are locked, or that scroll at a speed of their own, stay as they are.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::auto_layers;
use super::theme::is_backdrop;
use crate::game::{MapPart, MapReading, Role, terrain_cells};
use crate::level::{Cell, Grid, Region};
use crate::map::{FlipDirection, KeptParts, LayerContent, Map, Object, ObjectId, TileRef};

/// A layer lies behind everything, as sky or a floor does, if it fills so many in a hundred open cells.
const BEHIND_PERCENT: usize = 85;
/// How many cells wider or higher than a region an object may be, and still belong to it. A larger
/// one is a zone of the level.
const OVERHANG: i32 = 2;

/// A region that was copied from a map, with the objects that stand in it and the paths that they follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MapClip(Map);

impl From<Map> for MapClip {
    fn from(piece: Map) -> Self {
        Self(piece)
    }
}

impl MapClip {
    pub fn copy(map: &Map, region: Region, reading: &MapReading) -> Self {
        let mut whole = map.clone();
        let standing = separate_objects(&mut whole, region, reading);
        let ids = BTreeSet::from_iter(standing.iter().flat_map(|&id| whole.with_paths(id)));
        let mut piece = whole.with_cells_of(region);
        for objects in piece.layers.iter_mut().filter_map(|it| it.objects_mut()) {
            objects.retain(|it| ids.contains(&it.id));
        }
        let kept = map.kept.tiles.iter().filter(|it| region.contains(it.1));
        piece.kept.tiles =
            kept.map(|&(layer, it)| (layer, it.offset(-region.x, -region.y))).collect();
        piece.kept.objects = &map.kept.objects & &ids;
        Self(piece)
    }

    /// What it holds, as a part that any level could have: with no start or goal, and nothing locked.
    pub fn into_part(self, reading: &MapReading) -> Map {
        let Self(mut piece) = self;
        let ends = [Role::Start, Role::Goal].map(|role| reading.objects_with(&piece, role));
        let ids = BTreeSet::from_iter(ends.into_iter().flatten().map(|it| it.id));
        piece.remove_objects(&ids);
        Map { kept: KeptParts::default(), ..piece }
    }

    pub fn mirrored(mut self, flip: FlipDirection) -> Self {
        self.0.mirror(flip);
        self
    }

    /// The same, with all that it has to stay through rerolls.
    pub fn kept(mut self) -> Self {
        let Self(piece) = &mut self;
        let layers =
            (0..piece.layers.len()).filter(|&it| !piece.layers[it].tile_grids().is_empty());
        let cells = layers.flat_map(|layer| piece.size.cells().map(move |cell| (layer, cell)));
        piece.kept.tiles = cells.collect();
        piece.kept.objects = piece.objects().map(|(_, it)| it.id).collect();
        self
    }

    pub fn has_flipped_tiles(&self) -> bool {
        self.0.has_flipped_tiles()
    }

    /// The names of its layers that have something in them, and that a map lacks.
    pub fn layers_lacking_in<'a>(&'a self, map: &'a Map) -> impl Iterator<Item = &'a str> {
        let filled = self.0.layers.iter().filter(|it| it.is_filled() && !is_backdrop(it));
        filled.filter(|it| map.layer_like(it).is_none()).map(|it| &*it.name)
    }

    /// Puts a copy in the place of all that a map has there. The copies of objects refer to each other.
    /// A map that has a start keeps that, and gets no second one.
    pub fn paste(&self, map: &mut Map, origin: Cell, reading: &MapReading) {
        let Self(piece) = self;
        let covered = separate_objects(map, self.region_at(origin), reading);
        map.remove_objects(&covered);
        let by = map.distance(Cell::default(), origin);
        let has_start = reading.objects_with(map, Role::Start).next().is_some();
        let has_place = |&(layer, object): &(usize, &Object)| {
            let is_inside = map.size.contains(map.cell_at(object.feet(map).offset(by.x, by.y)));
            let role = reading.role_of(piece, &piece.layers[layer], MapPart::Object(object));
            map.layer_for(piece, layer).is_some_and(|it| !map.kept.layers.contains(&it))
                && !(has_start && role == Role::Start)
                && (is_inside || object.is_path())
        };
        let ids = Vec::from_iter(piece.objects().filter(has_place).map(|(_, it)| it.id));
        let copies = map.copy_objects(piece, &ids, by, None);
        let kept = ids.iter().zip(&copies).filter(|(id, _)| piece.kept.objects.contains(id));
        map.kept.objects.extend(kept.map(|(_, copy)| copy));
        self.paste_cells(map, origin);
    }

    /// Moves all that a region has. Its objects stay the same ones, so what refers to them still does.
    pub fn shift(map: &mut Map, region: Region, origin: Cell, reading: &MapReading) {
        let clip = Self::copy(map, region, reading);
        // Both regions split the ground before either's objects are listed.
        separate_objects(map, region, reading);
        let covered = separate_objects(map, clip.region_at(origin), reading);
        let standing = separate_objects(map, region, reading);
        let moved = BTreeSet::from_iter(standing.iter().flat_map(|&id| map.with_paths(id)));
        let by = map.distance(region.origin(), origin);
        clear_cells(map, region, reading);
        moved.iter().for_each(|&id| _ = map.object_mut(id).map(|it| it.move_by(by)));
        let is_outside = |(_, it): &(usize, &Object)| {
            moved.contains(&it.id) && !it.is_path() && !map.size.contains(map.cell_at(it.feet(map)))
        };
        let outside = BTreeSet::from_iter(map.objects().filter(is_outside).map(|(_, it)| it.id));
        map.remove_objects(&(&(&covered - &moved) | &outside));
        clip.paste_cells(map, origin);
    }

    /// Mirrors all that a region has, in its place. Its objects stay the same ones.
    pub fn mirror(map: &mut Map, region: Region, flip: FlipDirection, reading: &MapReading) {
        separate_objects(map, region, reading);
        let clip = Self::copy(map, region, reading).mirrored(flip);
        let by = map.distance(Cell::default(), region.origin());
        for (_, mirrored) in clip.0.objects() {
            if let Some(object) = map.object_mut(mirrored.id) {
                object.clone_from(mirrored);
                object.move_by(by);
            }
        }
        clip.paste_cells(map, region.origin());
    }

    /// Takes away all that a region has, but for what lies behind everything.
    pub fn clear(map: &mut Map, region: Region, reading: &MapReading) {
        let standing = separate_objects(map, region, reading);
        clear_cells(map, region, reading);
        map.remove_objects(&standing);
    }

    fn region_at(&self, origin: Cell) -> Region {
        self.0.size.region().moved_to(origin)
    }

    fn paste_cells(&self, map: &mut Map, origin: Cell) {
        let region = self.region_at(origin);
        map.paste_cells(&self.0, origin, |layer| !is_backdrop(layer));
        map.kept.tiles.retain(|it| !region.contains(it.1));
        for &(layer, cell) in &self.0.kept.tiles {
            let cell = Some(cell.offset(origin.x, origin.y)).filter(|&it| map.size.contains(it));
            map.kept.tiles.extend(map.layer_for(&self.0, layer).zip(cell));
        }
        auto_layers::run(map, Some(&Grid::from_fn(map.size, |it| region.contains(it))));
    }
}

/// The objects that belong to a region. Any ground that is one rectangle is first split at its edges.
fn separate_objects(map: &mut Map, region: Region, reading: &MapReading) -> BTreeSet<ObjectId> {
    let area = map.region_bounds(region);
    let is_split = |&(layer, object): &(usize, &Object)| {
        let role = || reading.role_of(map, &map.layers[layer], MapPart::Object(object));
        object.is_area()
            && object.rect.overlaps(area)
            && !object.rect.corners().into_iter().all(|it| area.contains(it))
            && !terrain_cells(object, role(), map).is_empty()
    };
    for id in Vec::from_iter(unlocked_objects(map).filter(is_split).map(|(_, it)| it.id)) {
        map.split_area(id, area);
    }
    let standing = unlocked_objects(map).filter(|(_, it)| stands_in(it, region, map));
    standing.map(|(_, it)| it.id).collect()
}

fn unlocked_objects(map: &Map) -> impl Iterator<Item = (usize, &Object)> {
    map.objects().filter(|it| !map.kept.layers.contains(&it.0) && !is_backdrop(&map.layers[it.0]))
}

fn stands_in(object: &Object, region: Region, map: &Map) -> bool {
    let own = object.bounds().cells(map);
    region.contains(map.cell_at(object.feet(map)))
        && (own.width <= region.width + OVERHANG && own.height <= region.height + OVERHANG)
}

fn clear_cells(map: &mut Map, region: Region, reading: &MapReading) {
    let is_open = reading.apply(map).map(|it| it.terrain == Role::Open);
    let mut empty = map.with_cells_of(region);
    for (index, layer) in empty.layers.iter_mut().enumerate() {
        match &mut layer.content {
            LayerContent::Tiles(grids) => {
                let behind = tile_behind(map, index, &is_open);
                for (depth, grid) in Arc::make_mut(grids).iter_mut().enumerate() {
                    let old = grid.clone();
                    *grid = Grid::from_fn(old.size(), |cell| {
                        let was_open = is_open.get(cell.offset(region.x, region.y)) == Some(true);
                        if was_open { behind.and(old[cell]) } else { behind.filter(|_| depth == 0) }
                    });
                }
            }
            LayerContent::Values { grid, .. } => {
                let LayerContent::Values { grid: own, .. } = &map.layers[index].content else {
                    continue;
                };
                let values = is_open.cells_where(|it| it).filter_map(|it| own.get(it));
                let usual = commonest(values).filter(|_| own.size() == map.size);
                *grid = grid.map(|_| usual.unwrap_or(0));
            }
            _ => {}
        }
    }
    MapClip(empty).paste_cells(map, region.origin());
}

/// The commonest tile of a layer in the open, if that layer lies behind everything.
fn tile_behind(map: &Map, layer: usize, is_open: &Grid<bool>) -> Option<TileRef> {
    let tiles = Vec::from_iter(is_open.cells_where(|it| it).map(|it| map.top_tile(layer, it)));
    let is_behind = 100 * tiles.iter().flatten().count() >= BEHIND_PERCENT * tiles.len();
    commonest(tiles.into_iter().flatten().filter(|_| is_behind))
}

fn commonest<T: Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::<T, usize>::new();
    values.for_each(|it| *counts.entry(it).or_default() += 1);
    counts.into_iter().max_by_key(|it| it.1).map(|it| it.0)
}

#[cfg(test)]
mod tests;
