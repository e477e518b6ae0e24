//! A level that is added to a project: its place, its name, its ids and its empty layers.

use serde_json::{Value, json};

use super::field_types::default_fields;
use super::ids::IdAllocator;
use super::lenient_json::{LenientJson, complete};
use super::project::{LdtkProject, entities_in};
use crate::formats::Fault;
use crate::formats::codecs::common::parsed::CellBudget;
use crate::map::Map;

/// The room between a new level and the others, in cells.
const GAP: i64 = 4;

/// The level of a project that a map is from or was made like, whatever it is called now.
pub(super) fn source_of<'a>(map: &Map, project: &'a LdtkProject) -> Option<&'a Value> {
    let id = map.place_in_file.level_id.as_deref();
    // A game that is saved without its levels' ids has those of their entities.
    let originals =
        map.objects().filter_map(|(_, it)| serde_json::from_str::<Value>(&it.original).ok());
    let holding = |entity: Value| {
        project.levels().find(|it| {
            entities_in(it).any(|it| it["iid"].is_string() && it["iid"] == entity["iid"])
        })
    };
    // Examples from two projects may share a name, and then one has a number after a space.
    let names = [Some(&*map.name), map.name.rsplit_once(' ').map(|(name, _)| name)];
    let named = |name| project.levels().zip(project.level_names()).find(|it| it.1 == name);
    (project.levels().find(|level| id.is_some() && level["iid"].as_str() == id))
        .or_else(|| Some(names.into_iter().flatten().find_map(named)?.0))
        .or_else(|| originals.filter(|_| id.is_none()).find_map(holding))
}

/// A level for a map, to the right of the others. It is a copy of `source`, with new ids and the
/// layers that the project defines. With no source, it has the project's defaults.
pub(super) fn new_level(
    name: &str,
    map: &Map,
    source: Option<Value>,
    project: &LdtkProject,
    ids: &mut IdAllocator,
) -> Result<Value, Fault> {
    let mut level = source.unwrap_or_else(|| {
        let bounds = map.bounds();
        let mut level = json!({
            "identifier": "", "iid": "", "uid": 0, "pxWid": bounds.width as i64, "pxHei": bounds.height as i64,
            "__bgColor": project.root["defaultLevelBgColor"],
            "fieldInstances": default_fields(project.defs("levelFields")),
        });
        complete(&mut level, "levels");
        level
    });
    let (x, y) = free_place(project.first_world(), map.cell_size.width.into());
    level.set("identifier", project.free_name(name));
    level.set("uid", ids.uid());
    level.set_if_there("iid", ids.iid());
    let members = json!({
        "worldX": x, "worldY": y, "worldDepth": 0, "useAutoIdentifier": false,
        "externalRelPath": null, "__neighbours": [],
    });
    for (key, value) in members.as_object().into_iter().flatten() {
        level.set_if_there(key, value.clone());
    }
    let mut budget = CellBudget::default();
    let instance = |def: &Value| {
        let is_of_it = |it: &&Value| {
            it["layerDefUid"] == def["uid"] && it["__identifier"] == def["identifier"]
        };
        let Some(mut copy) = level.list("layerInstances").iter().find(is_of_it).cloned() else {
            return empty_layer(project, def, &level, ids, &mut budget);
        };
        copy.set("levelId", level["uid"].clone());
        copy.set_if_there("iid", ids.iid());
        Ok(copy)
    };
    let instances: Vec<_> =
        project.defs("layers").iter().map(instance).collect::<Result<_, _>>()?;
    level.set("layerInstances", instances);
    Ok(level)
}

/// The position of a new level in a world: to the right of the others. In a linear world it is (-1,
/// -1), since the order of the list decides.
fn free_place(world: &Value, side: i64) -> (i64, i64) {
    let levels = || world.list("levels").iter();
    let step = match world.text("worldLayout") {
        // Old projects give places in these too.
        "LinearHorizontal" | "LinearVertical" if levels().all(|it| it.int("worldX") == -1) => {
            return (-1, -1);
        }
        "GridVania" => world.int("worldGridWidth").max(1),
        _ => side,
    };
    let right = levels().map(|level| level.int("worldX") + level.int("pxWid") + GAP * side).max();
    let x = (right.unwrap_or(0) + step - 1).div_euclid(step) * step;
    (x, levels().map(|level| level.int("worldY")).min().unwrap_or(0))
}

/// An instance of a layer for a level, with nothing in it.
pub(super) fn empty_layer(
    project: &LdtkProject,
    def: &Value,
    level: &Value,
    ids: &mut IdAllocator,
    budget: &mut CellBudget,
) -> Result<Value, Fault> {
    let side = def.int("gridSize").max(1);
    let cells = |key| (level.int(key) + side - 1) / side;
    let size = budget.allow(cells("pxWid"), cells("pxHei"))?;
    let tileset = ["tilesetDefUid", "autoTilesetDefUid"]
        .iter()
        .find_map(|key| project.def("tilesets", &def[key]));
    let tileset = tileset.unwrap_or(&Value::Null);
    let mut instance = json!({
        "__identifier": def["identifier"], "__type": def["__type"], "__cWid": size.width,
        "__cHei": size.height, "__gridSize": side, "__opacity": def.get("displayOpacity").unwrap_or(&json!(1)),
        "__pxTotalOffsetX": def.int("pxOffsetX"), "__pxTotalOffsetY": def.int("pxOffsetY"),
        "__tilesetDefUid": tileset["uid"], "__tilesetRelPath": tileset["relPath"], "iid": ids.iid(),
        "levelId": level["uid"], "layerDefUid": def["uid"], "seed": ids.seed(),
        "intGridCsv": vec![0; if def["__type"] == "IntGrid" { size.area() } else { 0 }],
    });
    complete(&mut instance, "layerInstances");
    Ok(instance)
}
