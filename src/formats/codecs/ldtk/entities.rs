//! Entities as objects, and back.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::grid::{LayerGrid, pixels};
use super::lenient_json::{LenientJson, colour};
use super::project::LdtkProject;
use super::{fields, tilesets};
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

/// The definition of the kind of entity that an object was read from, whatever it is called now.
/// The uids of another project than `is_own` mean nothing here.
pub(super) fn def_of<'a>(
    object: &Object,
    original: &Value,
    project: &'a LdtkProject,
    is_own: bool,
) -> Option<&'a Value> {
    let by_uid = project.def("entities", &original["defUid"]).filter(|_| is_own);
    by_uid.or_else(|| project.def_named("entities", &object.class))
}

/// Gives a copy of an entity what its definition says of all of its kind.
pub(super) fn follow_definition(entity: &mut Value, def: &Value) {
    entity.set("__identifier", def["identifier"].clone());
    entity.set("defUid", def["uid"].clone());
    let pivot = def.get("pivotX").map(|x| json!([x, def["pivotY"]]));
    for (key, value) in [("__tags", def.get("tags").cloned()), ("__pivot", pivot)] {
        value.into_iter().for_each(|value| entity.set_if_there(key, value));
    }
}

/// The rectangle of an object, at the nearest size that its definition allows. It keeps its pivot's
/// place. A side that was never resizable is as the `entity` that it is written from has it now.
pub(super) fn allowed_rect(object: &Object, entity: &Value, def: &Value) -> Rect {
    let Rect { left, top, width, height } = object.rect;
    let side = |length: f64, axis: usize| {
        let (key, is_resizable) = [("width", "resizableX"), ("height", "resizableY")][axis];
        match def[is_resizable] == false && def[key].is_number() {
            true if object.is_resizable[axis] => def.real(key),
            true => entity[key].as_f64().unwrap_or(length),
            false => size_limits(def)[axis].nearest(length),
        }
    };
    let (new_width, new_height) = (side(width, 0), side(height, 1));
    Rect {
        left: left + (width - new_width) * def.real("pivotX"),
        top: top + (height - new_height) * def.real("pivotY"),
        width: new_width,
        height: new_height,
    }
}

/// Gives an entity a place and a size, in a layer of a level.
pub(super) fn place(entity: &mut Value, rect: Rect, grid: LayerGrid, level: &Value) {
    let Rect { left, top, width, height } = rect;
    let pivot = [0, 1].map(|axis| pixels(&entity["__pivot"][axis]).clamp(0.0, 1.0));
    let x = i64::from((left + pivot[0] * width - grid.offset.x).round() as i32);
    let y = i64::from((top + pivot[1] * height - grid.offset.y).round() as i32);
    if entity["px"] != json!([x, y]) {
        // An entity whose pivot is on its far edge belongs to the cell before that edge.
        let cell =
            |at: i64, pivot: f64| (at - i64::from(pivot >= 1.0)).div_euclid(grid.side.into());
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
}
