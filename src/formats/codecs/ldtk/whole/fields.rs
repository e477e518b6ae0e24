//! The fields of levels and entities, read and changed in place.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::LayerGrid;
use crate::formats::codecs::ldtk::LdtkProject;
use crate::formats::codecs::ldtk::lenient_json::LenientJson;
use crate::level::Cell;
use crate::map::{self, ObjectId, Properties};

/// The fields of a level or an entity. `ids` has the entities of the level, by iid.
pub(super) fn read(owner: &Value, grid: LayerGrid, ids: &BTreeMap<&str, ObjectId>) -> Properties {
    let field =
        |own: &Value| (own.text("__identifier").to_owned(), value(&own["__value"], grid, ids));
    Properties(owner.list("fieldInstances").iter().map(field).collect())
}

/// The values that each of an entity's enum fields may have.
pub(super) fn choices(entity: &Value, project: &LdtkProject) -> Vec<(String, Vec<String>)> {
    let of_field = |field: &Value| {
        let (_, name) = field.text("__type").trim_end_matches('>').split_once("Enum.")?;
        let def = project.def_named("enums", name).or(project.def_named("externalEnums", name))?;
        let values = def.list("values").iter().map(|it| it.text("id").to_owned());
        Some((field.text("__identifier").to_owned(), values.collect()))
    };
    entity.list("fieldInstances").iter().filter_map(of_field).collect()
}

fn value(json: &Value, grid: LayerGrid, ids: &BTreeMap<&str, ObjectId>) -> map::PropertyValue {
    match json {
        Value::Null => map::PropertyValue::Null,
        Value::Bool(is_true) => map::PropertyValue::Bool(*is_true),
        Value::Number(number) => map::PropertyValue::Number(number.as_f64().unwrap_or(0.0)),
        Value::String(text) => map::PropertyValue::Text(text.clone()),
        Value::Array(all) => {
            map::PropertyValue::List(all.iter().map(|it| value(it, grid, ids)).collect())
        }
        Value::Object(members) if members.contains_key("cx") => map::PropertyValue::Point(
            grid.middle_of(Cell::new(json.int("cx") as i32, json.int("cy") as i32)),
        ),
        Value::Object(members) if members.contains_key("entityIid") => {
            let id = ids.get(json.text("entityIid"));
            id.map_or(map::PropertyValue::ObjectElsewhere, |&id| map::PropertyValue::Object(id))
        }
        Value::Object(_) => map::PropertyValue::Text(json.to_string()),
    }
}

/// What the values of fields refer to, in the level that is being written.
pub(super) struct EntityReferences {
    /// The `__value` of a reference to each entity.
    pub entities: BTreeMap<ObjectId, Value>,
    /// Whether references to other levels still hold.
    pub keeps_others: bool,
}

/// Makes the fields of a level or an entity read as `new`. Those that already do stay as they are.
pub(super) fn update(owner: &mut Value, new: &Properties, grid: LayerGrid, to: &EntityReferences) {
    for field in owner.list_mut("fieldInstances") {
        let Some(wanted) = new.get(field.text("__identifier")) else { continue };
        let json = match json_of(wanted, &field["__value"], grid, to) {
            Value::Number(number) if number.is_f64() && field["__type"] == "Int" => {
                (number.as_f64().unwrap_or(0.0).round() as i64).into()
            }
            json => json,
        };
        if json == field["__value"] {
            continue;
        }
        // Games read `__value`, and LDtk reads `realEditorValues`.
        let members = json.as_array().map_or(std::slice::from_ref(&json), Vec::as_slice);
        let kind = field.text("__type");
        let real: Vec<_> = members.iter().map(|member| editor_value(member, kind)).collect();
        field.set("realEditorValues", if json.is_null() { Vec::new() } else { real });
        field.set("__value", json);
    }
}

fn json_of(
    wanted: &map::PropertyValue,
    old: &Value,
    grid: LayerGrid,
    to: &EntityReferences,
) -> Value {
    match wanted {
        map::PropertyValue::Object(id) => to.entities.get(id).cloned().unwrap_or_default(),
        map::PropertyValue::ObjectElsewhere if !to.keeps_others => Value::Null,
        map::PropertyValue::List(members) => {
            let each = members.iter().enumerate();
            let all = each.map(|(at, member)| (member, json_of(member, &old[at], grid, to)));
            let is_lost =
                |member: &_, json: &Value| json.is_null() && *member != map::PropertyValue::Null;
            all.filter(|(member, json)| !is_lost(*member, json)).map(|(_, json)| json).collect()
        }
        _ if value(old, grid, &BTreeMap::new()) == *wanted => old.clone(),
        map::PropertyValue::Null | map::PropertyValue::ObjectElsewhere => Value::Null,
        map::PropertyValue::Bool(is_true) => (*is_true).into(),
        map::PropertyValue::Number(number) if number.fract() == 0.0 => (*number as i64).into(),
        map::PropertyValue::Number(number) => (*number).into(),
        map::PropertyValue::Text(text) if old.is_object() => text.parse().unwrap_or_default(),
        map::PropertyValue::Text(text) => text.as_str().into(),
        map::PropertyValue::Point(point) => {
            let Cell { x, y } = grid.cell_at(*point);
            json!({"cx": x, "cy": y})
        }
    }
}

fn editor_value(json: &Value, kind: &str) -> Value {
    let joined = |keys: &[&str]| {
        keys.iter().map(|&key| json.int(key).to_string()).collect::<Vec<_>>().join(",")
    };
    let (id, param): (_, Value) = match json {
        Value::Null | Value::Array(_) => return Value::Null,
        Value::Bool(_) => ("V_Bool", json.clone()),
        Value::Number(_) if kind.contains("Float") => ("V_Float", json.clone()),
        Value::Number(_) => ("V_Int", json.clone()),
        Value::String(text) if ["Color", "Array<Color>"].contains(&kind) => {
            ("V_Int", u32::from_str_radix(text.trim_start_matches('#'), 16).unwrap_or(0).into())
        }
        Value::String(_) => ("V_String", json.clone()),
        Value::Object(members) => match members.get("entityIid") {
            Some(iid) => ("V_String", iid.clone()),
            None if members.contains_key("cx") => ("V_String", joined(&["cx", "cy"]).into()),
            None => ("V_String", joined(&["x", "y", "w", "h"]).into()),
        },
    };
    json!({"id": id, "params": [param]})
}
