//! Entities as objects, and back.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::fields::{self, EntityReferences};
use super::{LayerGrid, pixels, tilesets};
use crate::formats::codecs::ldtk::LdtkProject;
use crate::formats::codecs::ldtk::definitions::{IdAllocator, default_field};
use crate::formats::codecs::ldtk::lenient_json::LenientJson;
use crate::formats::codecs::ldtk::placement::entity_cell;
use crate::formats::codecs::ldtk::read::colour;
use crate::map::{Object, ObjectId, Point, Rect, SideLimits};

pub(super) fn read(
    entity: &Value,
    id: ObjectId,
    project: &LdtkProject,
    grid: LayerGrid,
    ids: &BTreeMap<&str, ObjectId>,
) -> Object {
    let def = project.def("entities", &entity["defUid"]).unwrap_or(&Value::Null);
    // The oldest files leave the size and the pivot to the definition.
    let stated = |own: &Value, key: &str| pixels(if own.is_null() { &def[key] } else { own });
    let [width, height] = ["width", "height"].map(|key| stated(&entity[key], key).max(0.0));
    let [x, y] =
        [(0, "pivotX"), (1, "pivotY")].map(|(at, key)| stated(&entity["__pivot"][at], key));
    let pivot = Point { x: x.clamp(0.0, 1.0) * width, y: y.clamp(0.0, 1.0) * height };
    let left = grid.offset.x + pixels(&entity["px"][0]) - pivot.x;
    let top = grid.offset.y + pixels(&entity["px"][1]) - pivot.y;
    let picture = |rectangle| tilesets::picture(project, rectangle);
    // A limit on a world holds for each of its levels too.
    let limit = u32::try_from(def.int("maxCount")).ok().filter(|&most| most > 0);
    Object {
        id,
        class: entity.text("__identifier").to_owned(),
        tags: def.list("tags").iter().filter_map(Value::as_str).map(String::from).collect(),
        rect: Rect { left, top, width, height },
        pivot,
        picture: picture(&entity["__tile"]).or_else(|| picture(&def["tileRect"])),
        colour: colour(def, "color"),
        is_resizable: ["resizableX", "resizableY"].map(|key| def[key] == true),
        size_limits: size_limits(def),
        limit,
        properties: fields::read(entity, grid, ids),
        choices: fields::choices(entity, project),
        original: entity.to_string().into(),
        ..Object::default()
    }
}

/// The limits that a definition sets on the width and the height of its entities.
fn size_limits(def: &Value) -> [SideLimits; 2] {
    [["minWidth", "maxWidth"], ["minHeight", "maxHeight"]]
        .map(|[least, most]| SideLimits { least: def[least].as_f64(), most: def[most].as_f64() })
}

/// A copy of the JSON that an object was read from, if the project defines its kind. It keeps its
/// iid if that is still `unclaimed`, and else gets a new one.
pub(super) fn copy(
    object: &Object,
    project: &LdtkProject,
    unclaimed: &mut BTreeSet<String>,
    ids: &mut IdAllocator,
) -> Option<Value> {
    let def = project.def_named("entities", &object.class)?;
    let mut entity: Value = serde_json::from_str(&object.original).ok()?;
    entity.set("defUid", def["uid"].clone());
    if !unclaimed.remove(entity.text("iid")) {
        entity.set_if_there("iid", ids.iid());
        // The project may have gained fields since the game took its examples from it.
        entity.edit_if_there("fieldInstances", |fields| {
            for def in def.list("fieldDefs") {
                if !fields.iter().any(|field| field["__identifier"] == def["identifier"]) {
                    fields.push(default_field(def));
                }
            }
        });
    }
    Some(entity)
}

/// Gives a copy the place, the size and the fields of its object.
pub(super) fn update(
    entity: &mut Value,
    object: &Object,
    grid: LayerGrid,
    level: &Value,
    references: &EntityReferences,
) {
    let Rect { left, top, width, height } = object.rect;
    let pivot = [0, 1].map(|axis| pixels(&entity["__pivot"][axis]).clamp(0.0, 1.0));
    let x = i64::from((left + pivot[0] * width - grid.offset.x).round() as i32);
    let y = i64::from((top + pivot[1] * height - grid.offset.y).round() as i32);
    if entity["px"] != json!([x, y]) {
        let cell = |at, pivot| entity_cell(at, pivot, grid.side.into());
        entity.set("__grid", json!([cell(x, pivot[0]), cell(y, pivot[1])]));
        entity.set("px", json!([x, y]));
    }
    entity.set_if_there("width", width.round() as i32);
    entity.set_if_there("height", height.round() as i32);
    for (key, of_level, at) in [("__worldX", "worldX", x), ("__worldY", "worldY", y)] {
        if entity[key].is_number() {
            entity.set(key, level.int(of_level) + at);
        }
    }
    fields::update(entity, &object.properties, grid, references);
}

/// Makes the project's table of contents list a level's entities as they are now.
pub(super) fn list_in_contents(root: &mut Value, level: &Value, world_iid: &str) {
    let defs = root["defs"].list("entities").to_vec();
    for entry in root.list_mut("toc") {
        let def = defs.iter().find(|def| def["identifier"] == entry["identifier"]);
        let is_listed = |field: &&Value| {
            let mut defs = def.into_iter().flat_map(|def| def.list("fieldDefs"));
            defs.any(|def| def["uid"] == field["defUid"] && def["exportToToc"] == true)
        };
        let mut found = Vec::new();
        for layer in level.list("layerInstances") {
            let all = layer.list("entityInstances").iter();
            for entity in all.filter(|entity| entity["__identifier"] == entry["identifier"]) {
                let fields = entity.list("fieldInstances").iter().filter(is_listed);
                let fields = fields.map(|it| (it.text("__identifier"), it["__value"].clone()));
                let at = |key, axis: usize| level.int(key) + pixels(&entity["px"][axis]) as i64;
                found.push(json!({
                    "iids": reference(entity, layer, level, world_iid),
                    "worldX": at("worldX", 0), "worldY": at("worldY", 1),
                    "widPx": entity["width"], "heiPx": entity["height"],
                    "fields": fields.collect::<Value>(),
                }));
            }
        }
        // Before LDtk 1.5 there were only the references.
        let is_old = entry.get("instancesData").is_none();
        entry.edit(if is_old { "instances" } else { "instancesData" }, |all| {
            let is_own =
                |it: &Value| (if is_old { it } else { &it["iids"] })["levelIid"] == level["iid"];
            let place = all.iter().position(is_own).unwrap_or(all.len());
            all.retain(|it| !is_own(it));
            let found = found.into_iter().map(|mut it| if is_old { it["iids"].take() } else { it });
            all.splice(place..place, found);
        });
    }
}

/// How a field refers to an entity.
pub(super) fn reference(entity: &Value, layer: &Value, level: &Value, world_iid: &str) -> Value {
    json!({
        "entityIid": entity["iid"], "layerIid": layer["iid"], "levelIid": level["iid"],
        "worldIid": world_iid,
    })
}
