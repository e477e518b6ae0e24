//! Writing the values and the tiles of a layer.

use serde_json::{Value, json};

use crate::formats::Fault;
use crate::formats::codecs::ldtk::LdtkProject;
use crate::formats::codecs::ldtk::lenient_json::LenientJson;
use crate::formats::codecs::ldtk::placement::{flip_bits, grid_tile};
use crate::formats::codecs::ldtk::read::tile_source;
use crate::level::{Grid, Size};
use crate::map::{AutoTile, Layer, LayerContent, Map, TileRef};

/// Changes the instance of a layer, which reads as `old`, to hold what a layer of a map does.
pub(super) fn update(
    instance: &mut Value,
    old: Option<&Layer>,
    new: &Layer,
    map: &Map,
    project: &LdtkProject,
) -> Result<(), Fault> {
    let size = Size::checked(instance.int("__cWid"), instance.int("__cHei")).map_err(Fault::new)?;
    // Tiles have had an opacity since LDtk 1.3.1.
    let has_opacity = !project.is_older_than([1, 3, 1]);
    let in_schema = |mut tile: Value| {
        tile.as_object_mut().filter(|_| !has_opacity).map(|members| members.shift_remove("a"));
        tile
    };
    match &new.content {
        content if old.is_some_and(|old| old.content == *content) => {}
        LayerContent::Values { grid, .. } => write_values(instance, &grid.crop(size.region(), 0)),
        LayerContent::Tiles(grids) => {
            let stack = |cell| grids.iter().filter_map(move |it| Some((cell, it.get(cell)??)));
            let stacks = || size.cells().flat_map(stack);
            let tileset = choose_tileset(instance, stacks().map(|it| it.1), map, project)?;
            let tiles =
                stacks().map(|(cell, it)| grid_tile(instance, tileset, cell, it.id, it.flips));
            let tiles: Vec<_> = tiles.map(in_schema).collect();
            instance.set("gridTiles", tiles);
        }
        _ => {}
    }
    if let Some(rules) = &new.auto_rules {
        instance.set_if_there("seed", rules.seed);
    }
    if old.is_none_or(|old| old.auto_tiles != new.auto_tiles) {
        let used = new.auto_tiles.iter().map(|drawn| drawn.tile);
        let tileset = choose_tileset(instance, used, map, project)?;
        let tiles = new.auto_tiles.iter().map(|drawn| in_schema(auto_tile(drawn, tileset)));
        instance.set("autoLayerTiles", tiles.collect::<Value>());
    }
    Ok(())
}

/// Takes everything out of the instance of a layer.
pub(super) fn clear(instance: &mut Value) {
    for key in ["gridTiles", "autoLayerTiles", "entityInstances"] {
        instance.set_if_there(key, json!([]));
    }
    let size = Size::checked(instance.int("__cWid"), instance.int("__cHei"));
    if let (Ok(size), "IntGrid") = (size, instance.text("__type")) {
        write_values(instance, &Grid::filled(size, 0));
    }
}

/// Old files list their values sparsely, and one lower, beside the full list or in its place.
fn write_values(instance: &mut Value, values: &Grid<i32>) {
    if instance.get("intGridCsv").is_none() || !instance.list("intGrid").is_empty() {
        let filled = values.values().iter().enumerate().filter(|&(_, &value)| value != 0);
        let entry = |(id, &value)| json!({"coordId": id, "v": i64::from(value) - 1});
        instance.set("intGrid", filled.map(entry).collect::<Value>());
    }
    instance.set_if_there("intGridCsv", values.values());
}

/// Makes a layer draw with the tileset that some tiles are of, and gives its definition.
fn choose_tileset<'a>(
    instance: &mut Value,
    mut tiles: impl Iterator<Item = TileRef>,
    map: &Map,
    project: &'a LdtkProject,
) -> Result<&'a Value, Fault> {
    let Some(first) = tiles.next() else { return Ok(&Value::Null) };
    if tiles.any(|tile| tile.tileset != first.tileset) {
        return Err(Fault::new("it has tiles of two tilesets, and LDtk allows one"));
    }
    let (name, uid) = map.tileset(first).map_or(("", None), |own| (&own.name, own.uid));
    let def = project.def_named("tilesets", name).or_else(|| project.def("tilesets", &uid.into()));
    let def = def.ok_or_else(|| Fault::new(format!("the project has no tileset \"{name}\"")))?;
    if instance["__tilesetDefUid"] != def["uid"] {
        instance.set("overrideTilesetUid", def["uid"].clone());
        instance.set("__tilesetDefUid", def["uid"].clone());
    }
    instance.set("__tilesetRelPath", def["relPath"].clone());
    Ok(def)
}

fn auto_tile(drawn: &AutoTile, tileset: &Value) -> Value {
    let AutoTile { position, tile: TileRef { id, flips, .. }, opacity, made_by } = *drawn;
    let flips = flip_bits(flips);
    // Converting through text keeps an `f32` of 0.3 from becoming 0.30000001, and 1 from becoming
    // 1.0.
    let opacity: Value = opacity.to_string().parse().unwrap_or_default();
    json!({"px": position, "src": tile_source(tileset, id), "f": flips, "t": id, "d": made_by, "a": opacity})
}
