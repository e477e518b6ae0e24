//! Writing a map's tiles into the layers of a scene.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tscn::Value;

use super::overrides::NodeEdit;
use crate::formats::codecs::godot::cells::{self, CellRecord};
use crate::formats::codecs::godot::frame::MapFrame;
use crate::formats::codecs::godot::layers::{TileLayer, TileSet};
use crate::formats::codecs::godot::read::OpenedScene;
use crate::formats::codecs::godot::values::PlainValue;
use crate::formats::{Error, Fault};
use crate::level::{Cell, Grid, Region};
use crate::map::{Layer, Map, TileRef};

/// A new level keeps its example's backdrops as they are, since Godot repeats those.
pub(super) fn write(
    edit: &mut NodeEdit<'_>,
    base: &OpenedScene,
    (map, frame): (&Map, MapFrame),
    is_edit: bool,
) -> Result<(), Error> {
    let mut unwritten = BTreeMap::<&str, Vec<&Layer>>::new();
    for layer in map.layers.iter().rev().filter(|it| !it.tile_grids().is_empty()) {
        unwritten.entry(&layer.name).or_default().push(layer);
    }
    let in_layer = |name: &str, fault: Fault| {
        fault.within(format!("the layer \"{name}\"")).in_file(&base.map.file)
    };
    for old in &base.layers {
        let new = unwritten.get_mut(&*old.name).and_then(Vec::pop);
        let records = match new {
            _ if old.is_backdrop && (!is_edit || frame != base.frame) => continue,
            Some(new) => {
                records(base, old, (map, frame), new).map_err(|it| in_layer(&old.name, it))?
            }
            None if map.is_generated => Vec::new(),
            None => continue,
        };
        if records != old.records {
            let node = &base.tree[old.node];
            let format =
                base.tree.file.document.header().field("format").and_then(|it| it.value.number());
            let is_base64 = format > Some(3.0)
                || matches!(node.get(&old.key).map(Value::items), Some([Value::Str(_)]));
            let spelled = cells::encode(&old.key, &records, is_base64)
                .map_err(|it| in_layer(&old.name, it))?;
            edit.set(old.node, &old.key, spelled);
        }
    }
    match unwritten.into_values().flatten().find(|it| it.is_filled() && !it.has_parallax) {
        Some(layer) => {
            Err(in_layer(&layer.name, Fault::new("it is not in this scene; make the game again")))
        }
        None => Ok(()),
    }
}

/// The cells of a layer. Those that it had keep their order, so that an edit changes little of the text.
fn records(
    base: &OpenedScene,
    old: &TileLayer,
    (map, frame): (&Map, MapFrame),
    layer: &Layer,
) -> Result<Vec<CellRecord>, Fault> {
    let set = base.tiles.set_of(old);
    let grid = set.and_then(|set| frame.grid_of(base.tree[old.node].transform, set.tile_size));
    let (set, grid) = set.zip(grid).ok_or_else(|| Fault::new("it is off the level's grid"))?;
    let first = grid.cell_nearest(layer.offset);
    let size = layer.tile_grids().first().map_or(map.size, Grid::size);
    let (mut wanted, mut sources) = (Grid::filled(size, None), FxHashMap::default());
    for (cell, tile) in layer.tile_grids().iter().flat_map(Grid::iter) {
        let Some(tile @ TileRef { id, flips, .. }) = tile else { continue };
        let source =
            *sources.entry((tile.tileset, id)).or_insert_with(|| source_of(base, set, map, tile));
        let source = source.ok_or_else(|| {
            let name = map.tileset(tile).map_or("", |it| &it.name);
            Fault::new(format!("it has a tile of \"{name}\", which its own tile set lacks"))
        })?;
        wanted
            .set(cell, Some(CellRecord { cell: cell.offset(first.x, first.y), source, id, flips }));
    }
    // A backdrop may reach beyond the map.
    let region = Region { x: first.x, y: first.y, ..size.region() };
    let mut take = |cell: Cell| wanted.get_mut(cell.offset(-first.x, -first.y))?.take();
    let kept = |record: &CellRecord| match region.contains(record.cell) {
        true => take(record.cell),
        false => (old.is_backdrop || frame == base.frame && !map.is_generated).then_some(*record),
    };
    let mut records = Vec::from_iter(old.records.iter().filter_map(kept));
    records.extend(wanted.values().iter().flatten());
    Ok(records)
}

/// The id of the source in a tile set that has a tile. It may be from another set that is cut from the
/// same image, whose name has a number after a `#`.
fn source_of(base: &OpenedScene, set: &TileSet, map: &Map, tile: TileRef) -> Option<u16> {
    let name = &map.tileset(tile)?.name;
    let image = |name: &'_ str| name.rsplit_once('#').map_or(name, |it| it.0).to_owned();
    let sources =
        || set.sources.iter().map(|(&id, &at)| (id, &base.tiles.tilesets[usize::from(at)]));
    let alike = || {
        sources().find(|(_, it)| image(&it.name) == image(name) && it.tiles.contains_key(&tile.id))
    };
    sources().find(|(_, it)| it.name == *name).or_else(alike).map(|(id, _)| id)
}
