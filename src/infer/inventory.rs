//! Everything that some maps have in their layers, with equal tiles counted together.

pub(super) mod targets;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::targets::{RoleTarget, TileValueOrObject};
use super::looks::PartLook;
use crate::game::{MapPart, PartSelector, Role, RoleRule};
use crate::level::{Cell, Grid};
use crate::map::{Flips, Image, Layer, LayerContent, Map, Picture, Point, TileRef};

/// Some example maps, and a list of every distinct tile, value and object in them. The rest of this
/// module refers to an entry by its position in that list, which it calls `at`.
#[derive(Debug, Default)]
pub(crate) struct MapInventory {
    maps: Vec<Arc<Map>>,
    entries: Vec<InventoryEntry>,
    positions: BTreeMap<EntryKey, usize>,
    /// The look of each entry that has a picture.
    looks: Vec<Option<PartLook>>,
    /// For each entry, the position of each map that has it, and how often.
    counts: Vec<Vec<(usize, usize)>>,
    role_targets: Vec<RoleTarget>,
}

/// One object, or all uses of one tile or one value in the layers of one name. No selector can
/// tell such uses apart.
#[derive(Clone, Copy, Debug)]
pub(super) struct InventoryEntry {
    /// Its first use.
    pub sample: TileValueOrObject,
    /// The positions of the map and the layer of that use.
    pub map: usize,
    pub layer: usize,
    pub count: usize,
}

/// What makes tiles or values one entry: the layer's name, the tileset's name and image, and the
/// id.
type EntryKey = (String, Option<(String, Option<Image>)>, i64);

fn key(map: &Map, layer: &Layer, sample: TileValueOrObject) -> Option<EntryKey> {
    let (tileset, id) = match sample {
        TileValueOrObject::Tile(tile) => (Some(map.tileset(tile)?), tile.id.into()),
        TileValueOrObject::Value(value) => (None, value.into()),
        TileValueOrObject::Object(_) => return None,
    };
    let tileset = tileset.map(|it| (it.name.clone(), it.sheet.as_ref().map(|it| it.image.clone())));
    Some((layer.name.clone(), tileset, id))
}

impl InventoryEntry {
    /// Whether it is the cells of an IntGrid that have no value.
    pub fn is_empty(&self) -> bool {
        self.sample == TileValueOrObject::Value(0)
    }
}

impl MapInventory {
    /// `load` gives the pixels of an image, if they can be had.
    pub fn new(maps: Vec<Arc<Map>>, load: impl Fn(&Image) -> Option<Picture>) -> Self {
        let (mut entries, mut known) = (Vec::<InventoryEntry>::new(), BTreeMap::new());
        let mut counts: Vec<Vec<_>> = Vec::new();
        for (number, map) in maps.iter().enumerate() {
            for (position, layer) in map.layers.iter().enumerate().rev() {
                for (sample, count) in counted(layer) {
                    let entry = InventoryEntry { sample, map: number, layer: position, count };
                    match key(map, layer, sample)
                        .map(|key| *known.entry(key).or_insert(entries.len()))
                    {
                        Some(at) if at < entries.len() => {
                            entries[at].count += count;
                            counts[at].push((number, count));
                        }
                        _ => {
                            entries.push(entry);
                            counts.push(vec![(number, count)]);
                        }
                    }
                }
            }
        }
        let (mut pictures, mut seen) = (BTreeMap::new(), BTreeMap::new());
        let look = |entry: &InventoryEntry| {
            let map = &maps[entry.map];
            let (image, region) = match entry.sample {
                TileValueOrObject::Tile(tile) => map.tileset(tile)?.picture_of(tile.id)?,
                TileValueOrObject::Object(at) => {
                    map.layers[entry.layer].objects()[at].picture_in(map)?
                }
                TileValueOrObject::Value(_) => return None,
            };
            let picture = pictures.entry(image).or_insert_with(|| load(image)).as_ref()?;
            let key = (image, [region.x, region.y, region.width, region.height]);
            *seen.entry(key).or_insert_with(|| PartLook::of(picture, region))
        };
        let looks = entries.iter().map(look).collect();
        let mut inventory =
            Self { maps, entries, positions: known, looks, counts, role_targets: Vec::new() };
        inventory.role_targets = targets::list(&inventory);
        inventory
    }

    pub fn maps(&self) -> &[Arc<Map>] {
        &self.maps
    }

    /// What the designer can give a role to: each layer from the top, and after each what it holds.
    pub fn role_targets(&self) -> &[RoleTarget] {
        &self.role_targets
    }

    pub(super) fn entries(&self) -> &[InventoryEntry] {
        &self.entries
    }

    pub(super) fn look(&self, at: usize) -> Option<&PartLook> {
        self.looks[at].as_ref()
    }

    /// The position of each map that has an entry, and how often it does.
    pub(super) fn counts(&self, at: usize) -> &[(usize, usize)] {
        &self.counts[at]
    }

    /// The position of the entry in each cell of a layer of tiles or values.
    pub(super) fn entries_of(&self, map: &Map, layer: &Layer) -> Option<Grid<Option<usize>>> {
        let mut known = FxHashMap::default();
        let mut find = |sample| {
            *known
                .entry(sample)
                .or_insert_with(|| self.positions.get(&key(map, layer, sample)?).copied())
        };
        match &layer.content {
            LayerContent::Values { grid, .. } => {
                Some(grid.map(|value| {
                    find(TileValueOrObject::Value(Some(value).filter(|&it| it != 0)?))
                }))
            }
            _ => Some(layer.tile_grids().first()?.map(|tile| find(TileValueOrObject::Tile(tile?)))),
        }
    }

    /// The map, the layer and the part that an entry stands for.
    pub(super) fn resolve(&self, entry: &InventoryEntry) -> (&Map, &Layer, MapPart<'_>) {
        let map = &self.maps[entry.map];
        let layer = &map.layers[entry.layer];
        let part = match entry.sample {
            TileValueOrObject::Tile(tile) => MapPart::Tile(tile),
            TileValueOrObject::Value(value) => MapPart::Value(value),
            TileValueOrObject::Object(position) => MapPart::Object(&layer.objects()[position]),
        };
        (map, layer, part)
    }

    pub(super) fn selects(&self, what: &PartSelector, entry: &InventoryEntry) -> bool {
        let (map, layer, part) = self.resolve(entry);
        what.selects(map, layer, part)
    }

    /// Whether a selector selects anything.
    pub fn has(&self, what: &PartSelector) -> bool {
        self.entries.iter().any(|entry| self.selects(what, entry))
    }

    /// The role of each entry under some rules, of which the last that selects it wins.
    pub(super) fn entry_roles(&self, rules: &[RoleRule]) -> Vec<Role> {
        let rule = |entry| rules.iter().rfind(|rule| self.selects(&rule.what, entry));
        self.entries.iter().map(|entry| rule(entry).map_or(Role::Open, |rule| rule.role)).collect()
    }

    /// The map, the layer and the part of the entry at a position.
    pub(super) fn resolve_at(&self, at: usize) -> (&Map, &Layer, MapPart<'_>) {
        self.resolve(&self.entries[at])
    }

    /// The role of each target under some rules, if all its parts have the same.
    pub fn roles_of(&self, role_targets: &[RoleTarget], rules: &[RoleRule]) -> Vec<Option<Role>> {
        let roles = self.entry_roles(rules);
        let common = |target: &RoleTarget| {
            let mut own = target.entries.iter().filter_map(|&at| roles.get(at));
            own.next().copied().filter(|first| own.all(|role| role == first))
        };
        role_targets.iter().map(common).collect()
    }

    /// The tiles, values and kinds of object in one cell of one map, topmost first.
    pub fn role_targets_at(&self, number: usize, cell: Cell) -> Vec<RoleTarget> {
        let Some(map) = self.maps.get(number) else { return Vec::new() };
        let (Point { x, y }, mut found) =
            (map.cell_bounds(cell).middle(), Vec::<RoleTarget>::new());
        for (position, layer) in map.layers.iter().enumerate().rev() {
            let index = |at: f64, side: i32| (at / f64::from(side)).floor() as i32;
            let own = Cell::new(
                index(x - layer.offset.x, layer.cell_size.width),
                index(y - layer.offset.y, layer.cell_size.height),
            );
            let tiles = layer.tile_grids().iter().rev().filter_map(|grid| grid.get(own)?);
            let value = if let LayerContent::Values { grid, .. } = &layer.content {
                grid.get(own)
            } else {
                None
            };
            let objects = layer.objects().iter().enumerate().rev();
            let objects = objects.filter(|(_, object)| object.cells(map).contains(&cell));
            let samples = (tiles.map(TileValueOrObject::Tile))
                .chain(value.map(TileValueOrObject::Value))
                .chain(objects.map(|(at, _)| TileValueOrObject::Object(at)));
            for sample in samples {
                let target = targets::narrowest(
                    self,
                    InventoryEntry { sample, map: number, layer: position, count: 1 },
                );
                if found.iter().all(|known| known.what != target.what) {
                    found.push(target);
                }
            }
        }
        found
    }
}

/// What a layer holds, and how often. Tiles and values are in rising order.
fn counted(layer: &Layer) -> Vec<(TileValueOrObject, usize)> {
    let mut counts = FxHashMap::default();
    let mut count = |sample| *counts.entry(sample).or_insert(0) += 1;
    for &tile in layer.tile_grids().iter().flat_map(Grid::values).flatten() {
        count(TileValueOrObject::Tile(TileRef { flips: Flips::default(), ..tile }));
    }
    if let LayerContent::Values { grid, .. } = &layer.content {
        grid.values().iter().for_each(|&it| count(TileValueOrObject::Value(it)));
    }
    (0..layer.objects().len()).for_each(|position| count(TileValueOrObject::Object(position)));
    let mut counted: Vec<_> = counts.into_iter().collect();
    counted.sort_unstable();
    counted
}
