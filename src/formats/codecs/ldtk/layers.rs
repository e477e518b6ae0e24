//! Writing the values and the tiles of a layer.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::grid::cell_of;
use super::lenient_json::LenientJson;
use super::project::LdtkProject;
use super::tilesets::{columns, tile_source};
use crate::formats::Fault;
use crate::formats::codecs::common::maps::is_named_like;
use crate::level::{Cell, Grid, Size};
use crate::map::{AutoTile, Flips, Layer, LayerContent, Map, TileRef, ValueName};

/// Changes the instance of a layer, which reads as `old`, to hold what a layer of a map does. If the
/// two are `comparable`, having the same size and tilesets, the tiles that stay are not touched.
pub(super) fn update(
    instance: &mut Value,
    (old, comparable): (&Layer, bool),
    new: &Layer,
    map: &Map,
    project: &LdtkProject,
) -> Result<(), Fault> {
    let size = Size::checked(instance.int("__cWid"), instance.int("__cHei")).map_err(Fault::new)?;
    let kept = Some(old).filter(|_| comparable);
    match (&old.content, &new.content) {
        (old, new) if comparable && old == new => {}
        (LayerContent::Values { grid: was, names }, LayerContent::Values { grid, .. }) => {
            check_values(grid, was, names)?;
            write_values(instance, &grid.crop(size.region(), 0));
        }
        (_, LayerContent::Tiles(_)) => write_tiles(instance, size, kept, new, map, project)?,
        _ => {}
    }
    if let Some(rules) = &new.auto_rules {
        instance.set_if_there("seed", rules.seed);
    }
    write_auto_tiles(instance, kept, new, map, project)
}

/// Refuses a value that has been deleted from the layer's definition, since LDtk would clear it.
fn check_values(new: &Grid<i32>, old: &Grid<i32>, names: &[ValueName]) -> Result<(), Fault> {
    let used = |grid: &Grid<i32>| std::collections::BTreeSet::from_iter(grid.values().to_owned());
    let is_defined = |value: i32| value == 0 || names.iter().any(|name| name.value == value);
    match used(new).difference(&used(old)).find(|&&value| !is_defined(value)) {
        Some(value) => {
            Err(Fault::new(format!("it has no value {value} any more; make the game again")))
        }
        None => Ok(()),
    }
}

fn write_tiles(
    instance: &mut Value,
    size: Size,
    old: Option<&Layer>,
    new: &Layer,
    map: &Map,
    project: &LdtkProject,
) -> Result<(), Fault> {
    let stack = |layer: &Layer, cell| {
        Vec::from_iter(layer.tile_grids().iter().filter_map(|grid| grid.get(cell)?))
    };
    let stays = |cell| old.is_some_and(|old| stack(old, cell) == stack(new, cell));
    let used = size.cells().flat_map(|cell| stack(new, cell));
    let tileset = ProjectTileset::choose(instance, used, map, project)?;
    let mut tiles = instance.list("gridTiles").to_vec();
    tiles.retain(|tile| stays(cell_of(tile, instance)));
    let (side, width) = (instance.int("__gridSize"), instance.int("__cWid"));
    let number = |Cell { x, y }| i64::from(y) * width + i64::from(x);
    for cell in size.cells().filter(|&cell| !stays(cell)) {
        // A tile states its cell twice: LDtk reads `d`, and games read `px`.
        let position = [cell.x, cell.y].map(|index| i64::from(index) * side);
        for tile in stack(new, cell) {
            let place = tiles.partition_point(|it| number(cell_of(it, instance)) <= number(cell));
            tiles.insert(place, tileset.tile(tile, position, &[number(cell)], 1.0)?);
        }
    }
    instance.set("gridTiles", tiles);
    Ok(())
}

pub(super) fn write_auto_tiles(
    instance: &mut Value,
    old: Option<&Layer>,
    new: &Layer,
    map: &Map,
    project: &LdtkProject,
) -> Result<(), Fault> {
    let old = old.map_or(&[][..], |old| &old.auto_tiles);
    let spelled = instance.list("autoLayerTiles").to_vec();
    if old == new.auto_tiles && old.len() == spelled.len() {
        return Ok(());
    }
    let key = |it: &AutoTile| (it.made_by, it.position, it.tile, it.opacity.to_bits());
    let spelled = BTreeMap::from_iter(old.iter().map(key).zip(spelled));
    let used = new.auto_tiles.iter().map(|drawn| drawn.tile);
    let tileset = ProjectTileset::choose(instance, used, map, project)?;
    let json = |drawn: &AutoTile| match spelled.get(&key(drawn)) {
        Some(json) => Ok(json.clone()),
        None => {
            tileset.tile(drawn.tile, drawn.position.map(i64::from), &drawn.made_by, drawn.opacity)
        }
    };
    instance.set("autoLayerTiles", new.auto_tiles.iter().map(json).collect::<Result<Value, _>>()?);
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

/// One of a map's tilesets, as the project defines it now.
struct ProjectTileset<'a> {
    def: &'a Value,
    /// The number of columns that the map's ids count in.
    own_columns: i64,
    /// Tiles have had an opacity since LDtk 1.3.1.
    has_opacity: bool,
}

impl<'a> ProjectTileset<'a> {
    /// Makes a layer draw with the tileset that some tiles are of.
    fn choose(
        instance: &mut Value,
        mut tiles: impl Iterator<Item = TileRef>,
        map: &Map,
        project: &'a LdtkProject,
    ) -> Result<Self, Fault> {
        let has_opacity = !project.is_older_than([1, 3, 1]);
        let Some(first) = tiles.next() else {
            return Ok(Self { def: &Value::Null, own_columns: 1, has_opacity });
        };
        if tiles.any(|tile| tile.tileset != first.tileset) {
            return Err(Fault::new("it has tiles of two tilesets, and LDtk allows one"));
        }
        let own = map.tileset(first);
        let (name, uid) = own.map_or(("", None), |own| (&own.name, own.uid));
        let alike = || {
            project.defs("tilesets").iter().find(|it| is_named_like(it.text("identifier"), name))
        };
        let def = (project.def_named("tilesets", name))
            .or_else(|| project.def("tilesets", &uid.into()))
            .or_else(alike)
            .ok_or_else(|| Fault::new(format!("the project has no tileset \"{name}\"")))?;
        if instance["__tilesetDefUid"] != def["uid"] {
            instance.set("overrideTilesetUid", def["uid"].clone());
            instance.set("__tilesetDefUid", def["uid"].clone());
        }
        instance.set("__tilesetRelPath", def["relPath"].clone());
        let own_columns = own.and_then(|own| own.sheet.as_ref()).map(|sheet| sheet.columns.max(1));
        Ok(Self { def, own_columns: own_columns.map_or(columns(def), i64::from), has_opacity })
    }

    /// The JSON of a placed tile. Its id changes when the tileset's image has been widened.
    fn tile(
        &self,
        tile: TileRef,
        position: [i64; 2],
        made_by: &[i64],
        opacity: f32,
    ) -> Result<Value, Fault> {
        let (row, column) =
            (i64::from(tile.id) / self.own_columns, i64::from(tile.id) % self.own_columns);
        let id = u32::try_from(row * columns(self.def) + column)
            .ok()
            .filter(|_| column < columns(self.def));
        let id = id.ok_or_else(|| {
            let name = self.def.text("identifier");
            Fault::new(format!("the tileset \"{name}\" has lost a tile; make the game again"))
        })?;
        let Flips { horizontal, vertical, .. } = tile.flips;
        let flips = u8::from(horizontal) | u8::from(vertical) << 1;
        let mut json = json!({"px": position, "src": tile_source(self.def, id), "f": flips, "t": id, "d": made_by});
        if self.has_opacity {
            // Converting through text keeps an `f32` of 0.3 from becoming 0.30000001.
            json.set("a", opacity.to_string().parse::<Value>().unwrap_or_default());
        }
        Ok(json)
    }
}
