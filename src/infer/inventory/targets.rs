//! What the designer can give a role to in some maps, and what to call each.

use std::collections::BTreeMap;

use super::{InventoryEntry, MapInventory};
use crate::game::{MapPart, PartSelector, SelectorCondition};
use crate::map::{
    AuthoringTool, ImageSource, Layer, LayerContent, Map, Object, TileRef, ValueName,
};

/// The label of objects that have no class, no name and no tile.
pub(crate) const UNNAMED: &str = "Unnamed shapes";
/// A layer with at most this many different tiles has each of them listed. More would make the list
/// too long to read.
const FEW_TILES: usize = 12;
/// The same for the names among the objects of one kind.
const FEW_NAMES: usize = 8;

/// A property whose value is longer than this is taken for free text, and not for a kind of tile.
const LONGEST_VALUE: usize = 16;

/// Something that the designer can give a role to: a layer, or a group of its tiles, values or
/// objects.
#[derive(Clone, Debug)]
pub(crate) struct RoleTarget {
    pub what: PartSelector,
    pub label: String,
    /// How many tiles or objects of the examples it is.
    pub count: usize,
    /// The commonest of them.
    pub sample: TileValueOrObject,
    /// The positions of a map that has the sample, and of its layer there.
    pub map: usize,
    pub layer: usize,
    /// Its positions in the inventory.
    pub(in crate::infer) entries: Vec<usize>,
}

/// A tile, an IntGrid value or an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TileValueOrObject {
    Tile(TileRef),
    /// A value of an IntGrid.
    Value(i32),
    /// The object at this position in its layer.
    Object(usize),
}

impl RoleTarget {
    /// Whether it is a whole layer. The targets that follow it in a list are parts of it.
    pub fn is_layer(&self) -> bool {
        matches!(&self.what.0[..], [SelectorCondition::Layer(_)])
    }
}

/// The targets of each layer from the top: the layer itself, and then its groups.
pub(in crate::infer) fn list(inventory: &MapInventory) -> Vec<RoleTarget> {
    let mut layers: Vec<(&str, Vec<usize>)> = Vec::new();
    for (at, entry) in inventory.entries().iter().enumerate() {
        let name = &*inventory.resolve(entry).1.name;
        match layers.iter_mut().find(|(known, _)| *known == name) {
            Some((_, entries)) => entries.push(at),
            None => layers.push((name, vec![at])),
        }
    }
    let mut targets = Vec::new();
    for (name, entries) in layers {
        let mut groups: BTreeMap<Vec<SelectorCondition>, (String, Vec<usize>)> = BTreeMap::new();
        let is_tile =
            |&&at: &&usize| matches!(inventory.entries()[at].sample, TileValueOrObject::Tile(_));
        let has_few_tiles = entries.iter().filter(is_tile).count() <= FEW_TILES;
        for &at in &entries {
            let (map, layer, part) = inventory.resolve_at(at);
            for (conditions, label) in groups_of(map, layer, part, has_few_tiles) {
                groups.entry(conditions).or_insert((label, Vec::new())).1.push(at);
            }
        }
        let mut names = BTreeMap::new();
        for conditions in
            groups.keys().filter(|it| matches!(it[..], [_, SelectorCondition::Name(_)]))
        {
            *names.entry(conditions[0].clone()).or_insert(0) += 1;
        }
        groups.retain(|conditions, _| match &conditions[..] {
            [kind, SelectorCondition::Name(_)] => (2..=FEW_NAMES).contains(&names[kind]),
            _ => true,
        });
        let target = |conditions: Vec<SelectorCondition>, label, entries| {
            let layer = [SelectorCondition::Layer(name.to_owned())].into_iter();
            of_entries(inventory, PartSelector(layer.chain(conditions).collect()), label, entries)
        };
        let filled = entries.into_iter().filter(|&at| !inventory.entries()[at].is_empty());
        let Some(whole) = target(Vec::new(), name.to_owned(), filled.collect()) else { continue };
        targets.push(whole);
        targets
            .extend(groups.into_iter().filter_map(|(own, (label, all))| target(own, label, all)));
    }
    targets
}

/// The smallest target that holds an entry: its one tile, value or kind of object, in its layer.
pub(in crate::infer) fn narrowest(inventory: &MapInventory, entry: InventoryEntry) -> RoleTarget {
    let (map, layer, part) = inventory.resolve(&entry);
    let (conditions, label) = own_group(map, layer, part);
    let what = PartSelector(
        [SelectorCondition::Layer(layer.name.clone())].into_iter().chain(conditions).collect(),
    );
    let all = inventory.entries().iter().enumerate();
    let (entries, counts): (_, Vec<_>) =
        all.filter(|(_, it)| inventory.selects(&what, it)).map(|(at, it)| (at, it.count)).unzip();
    let InventoryEntry { sample, map, layer, .. } = entry;
    RoleTarget { what, label, count: counts.iter().sum(), sample, map, layer, entries }
}

fn of_entries(
    inventory: &MapInventory,
    what: PartSelector,
    label: String,
    entries: Vec<usize>,
) -> Option<RoleTarget> {
    let own = || entries.iter().map(|&at| inventory.entries()[at]);
    let InventoryEntry { sample, map, layer, .. } = own().rev().max_by_key(|entry| entry.count)?;
    Some(RoleTarget {
        what,
        label,
        count: own().map(|entry| entry.count).sum(),
        sample,
        map,
        layer,
        entries,
    })
}

/// The conditions and the label of each group that a part is in, within its layer.
fn groups_of(
    map: &Map,
    layer: &Layer,
    part: MapPart<'_>,
    has_few_tiles: bool,
) -> Vec<(Vec<SelectorCondition>, String)> {
    let own = own_group(map, layer, part);
    let tile = match part {
        MapPart::Tile(tile) => tile,
        MapPart::Object(object) if !object.name.is_empty() && !object.class.is_empty() => {
            let conditions =
                [own.0.clone(), vec![SelectorCondition::Name(object.name.clone())]].concat();
            let named = (conditions, format!("{} {}", own.1, object.name));
            return vec![own, named];
        }
        _ => return vec![own],
    };
    let mut groups = Vec::from_iter(has_few_tiles.then_some(own));
    let Some(info) = map.tile_info(tile) else { return groups };
    let flags = info.properties.0.iter().filter(|(name, _)| info.properties.is_true(name));
    groups.extend(
        flags.map(|(name, _)| (vec![SelectorCondition::Property(name.clone())], name.clone())),
    );
    for (name, value) in info.properties.0.iter().filter(|it| !info.properties.is_true(&it.0)) {
        let stated = value.text().filter(|text| text.len() <= LONGEST_VALUE);
        groups.extend(stated.map(|it| {
            (vec![SelectorCondition::Is(name.clone(), it.clone())], format!("{name} = {it}"))
        }));
    }
    if !info.class.is_empty() {
        groups.retain(|(_, label)| *label != info.class);
        groups.push((vec![SelectorCondition::Class(info.class.clone())], info.class.clone()));
    }
    for (thin_top, label) in
        [(false, "Tiles with collision shapes"), (true, "Tiles with a thin top")]
    {
        let shapes = PartSelector(vec![SelectorCondition::Shapes { thin_top }]);
        if shapes.selects(map, layer, part) {
            groups.push((shapes.0, label.to_owned()));
        }
    }
    groups
}

/// The conditions and the label of a part's own tile, value or kind of object.
pub(in crate::infer) fn own_group(
    map: &Map,
    layer: &Layer,
    part: MapPart<'_>,
) -> (Vec<SelectorCondition>, String) {
    match part {
        MapPart::Tile(tile) => {
            let tileset = map.tileset(tile).map(|own| own.name.clone()).unwrap_or_default();
            (
                vec![SelectorCondition::Tileset(tileset), SelectorCondition::Id(tile.id)],
                tile_label(map, tile),
            )
        }
        MapPart::Value(0) => (vec![SelectorCondition::Value(0)], "Empty".to_owned()),
        MapPart::Value(value) => {
            let name = value_name(layer, value).map(|own| own.name.replace('_', " "));
            let label = name.filter(|name| !name.is_empty());
            (
                vec![SelectorCondition::Value(value)],
                label.unwrap_or(format!("{} {value}", layer.name)),
            )
        }
        MapPart::Object(object) => {
            let (kind, label) = kind_and_label(map, object);
            (vec![SelectorCondition::Object(kind)], label)
        }
    }
}

pub(in crate::infer) fn value_name(layer: &Layer, value: i32) -> Option<&ValueName> {
    let LayerContent::Values { names, .. } = &layer.content else { return None };
    names.iter().find(|name| name.value == value)
}

fn kind_and_label(map: &Map, object: &Object) -> (String, String) {
    match (object.kind(map), object.tile) {
        ("", Some(tile)) => (numbered(map, tile), tile_label(map, tile)),
        ("", None) => (String::new(), UNNAMED.to_owned()),
        (kind, _) => (kind.to_owned(), kind.to_owned()),
    }
}

fn tile_label(map: &Map, tile: TileRef) -> String {
    let info = map.tile_info(tile);
    let class = info.map(|info| info.class.clone()).filter(|class| !class.is_empty());
    let terrain = info.and_then(|info| info.terrain.as_ref()).filter(|it| !it.name.is_empty());
    (class.or_else(|| image_name(map, tile)))
        .or(terrain.map(|terrain| format!("{} {}", terrain.name, tile.id)))
        .unwrap_or_else(|| numbered(map, tile))
}

fn numbered(map: &Map, tile: TileRef) -> String {
    format!("{} {}", map.tileset(tile).map_or("", |tileset| &tileset.name), tile.id)
}

/// The name of a tile's own image file, in a collection of images.
pub(in crate::infer) fn image_name(map: &Map, tile: TileRef) -> Option<String> {
    /// The name of a Godot atlas with more tiles than this says nothing of any one of them.
    const MOST_OF_ONE_THING: usize = 8;
    if map.tool == AuthoringTool::Godot && map.tileset(tile)?.tiles.len() > MOST_OF_ONE_THING {
        return None;
    }
    let part = map.tile_info(tile)?.image.as_ref()?;
    let ImageSource::File(path) = &part.image.source else { return None };
    Some(path.file_stem()?.to_string_lossy().into_owned())
}
