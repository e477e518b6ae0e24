//! The fields of levels and entities, read and changed in place.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::field_types::{choice, default_field, enum_of, fitted};
use super::grid::LayerGrid;
use super::lenient_json::{LenientJson, members_of, number};
use super::project::LdtkProject;
use crate::formats::codecs::syntax::json_rewrite::is_same;
use crate::level::Cell;
use crate::map::{ObjectId, Properties, PropertyValue};

/// The fields of a level or an entity. `ids` has the entities of the level, by iid.
pub(super) fn read(owner: &Value, grid: LayerGrid, ids: &BTreeMap<&str, ObjectId>) -> Properties {
    let field =
        |own: &Value| (own.text("__identifier").to_owned(), value(&own["__value"], grid, ids));
    Properties(owner.list("fieldInstances").iter().map(field).collect())
}

/// The values that each of an entity's enum fields may have.
pub(super) fn choices(entity: &Value, project: &LdtkProject) -> Vec<(String, Vec<String>)> {
    let of_field = |field: &Value| {
        let def = enum_of(field, project)?;
        let values = def.list("values").iter().map(|it| it.text("id").to_owned());
        Some((field.text("__identifier").to_owned(), values.collect()))
    };
    entity.list("fieldInstances").iter().filter_map(of_field).collect()
}

fn value(json: &Value, grid: LayerGrid, ids: &BTreeMap<&str, ObjectId>) -> PropertyValue {
    match json {
        Value::Null => PropertyValue::Null,
        Value::Bool(is_true) => PropertyValue::Bool(*is_true),
        Value::Number(number) => PropertyValue::Number(number.as_f64().unwrap_or(0.0)),
        Value::String(text) => PropertyValue::Text(text.clone()),
        Value::Array(all) => {
            PropertyValue::List(all.iter().map(|it| value(it, grid, ids)).collect())
        }
        Value::Object(members) if members.contains_key("cx") => PropertyValue::Point(
            grid.middle_of(Cell::new(json.int("cx") as i32, json.int("cy") as i32)),
        ),
        Value::Object(members) if members.contains_key("entityIid") => {
            let id = ids.get(json.text("entityIid"));
            id.map_or(PropertyValue::ObjectElsewhere, |&id| PropertyValue::Object(id))
        }
        Value::Object(_) => PropertyValue::Text(json.to_string()),
    }
}

/// Writes the fields of the entities of one layer, or of their level.
pub(super) struct FieldWriter<'a> {
    pub project: &'a LdtkProject<'a>,
    pub grid: LayerGrid,
    /// The `__value` of a reference to each object of the map.
    pub references: &'a BTreeMap<ObjectId, Value>,
}

impl FieldWriter<'_> {
    /// Makes the fields of something that is in the project already read as `new`. Those that do
    /// stay as they are.
    pub fn update(&self, owner: &mut Value, defs: &[Value], new: &Properties) {
        for field in owner.list_mut("fieldInstances") {
            let Some(wanted) = new.get(field.text("__identifier")) else { continue };
            let json = self.json_of(wanted, &field["__value"], true);
            if !is_same(&json, &field["__value"]) {
                let def = defs.iter().find(|def| def["uid"] == field["defUid"]).unwrap_or(field);
                let json = fitted(&json, def, self.project);
                json.into_iter().for_each(|json| set(field, json));
            }
        }
    }

    /// Gives a copy the fields that are defined now, with the values of `new`. Those were read from
    /// `original`, whose fields may have been renamed, retyped or deleted since. Gives the names of
    /// the fields that could not keep their values.
    pub fn update_copy(
        &self,
        copy: &mut Value,
        original: &Value,
        defs: &[Value],
        new: &Properties,
    ) -> Vec<String> {
        let (mut fields, mut reset) = (Vec::new(), Vec::new());
        for def in defs {
            let own = instance_of(def, copy, defs).filter(|it| it["__type"] == def["__type"]);
            let mut field = own.cloned().unwrap_or_else(|| default_field(def));
            field.set("__identifier", def["identifier"].clone());
            field.set("defUid", def["uid"].clone());
            let was = instance_of(def, original, defs).unwrap_or(&field);
            // What the example has now: LDtk has renamed and converted its values.
            let current = value(&field["__value"], self.grid, &BTreeMap::new());
            let wanted = new.get(was.text("__identifier")).map(|wanted| {
                let is_default = was.list("realEditorValues").iter().all(Value::is_null);
                let is_unedited = *wanted == value(&was["__value"], self.grid, &BTreeMap::new());
                if is_default && is_unedited && !is_reference(wanted) { &current } else { wanted }
            });
            let fit = |it| fitted(&self.json_of(it, &field["__value"], false), def, self.project);
            let json = wanted
                .and_then(fit)
                .or_else(|| fit(&current).filter(|_| wanted.is_none() || own.is_some()));
            match json {
                Some(json) if is_same(&json, &field["__value"]) => {}
                Some(json) => set(&mut field, json),
                None => {
                    reset.push(def.text("identifier").to_owned());
                    field = default_field(def);
                }
            }
            fields.push(field);
        }
        // Old projects do not list fields in the order of their definitions.
        let old = copy.list("fieldInstances");
        let place = |field: &Value| old.iter().position(|it| it["defUid"] == field["defUid"]);
        fields.sort_by_cached_key(|field| place(field).unwrap_or(old.len()));
        copy.set_if_there("fieldInstances", fields);
        reset
    }

    /// `old` is the field's value so far. A reference to another level stays only if it `is_kept`.
    fn json_of(&self, wanted: &PropertyValue, old: &Value, is_kept: bool) -> Value {
        match wanted {
            PropertyValue::Object(id) => self.references.get(id).cloned().unwrap_or_default(),
            PropertyValue::ObjectElsewhere if !is_kept => Value::Null,
            PropertyValue::List(members) => {
                let each = members.iter().enumerate();
                let all = each.map(|(at, it)| (it, self.json_of(it, &old[at], is_kept)));
                let is_lost =
                    |member: &_, json: &Value| json.is_null() && *member != PropertyValue::Null;
                all.filter(|(member, json)| !is_lost(*member, json)).map(|(_, json)| json).collect()
            }
            _ if value(old, self.grid, &BTreeMap::new()) == *wanted => old.clone(),
            PropertyValue::Null | PropertyValue::ObjectElsewhere => Value::Null,
            PropertyValue::Bool(is_true) => (*is_true).into(),
            PropertyValue::Number(own) => number(*own),
            PropertyValue::Text(text) if old.is_object() || text.starts_with("{\"tilesetUid\"") => {
                text.parse().unwrap_or_default()
            }
            PropertyValue::Text(text) => text.as_str().into(),
            PropertyValue::Point(point) => {
                let Cell { x, y } = self.grid.cell_at(*point);
                json!({"cx": x, "cy": y})
            }
        }
    }
}

/// Whether a value says where something is in its level, and so differs from copy to copy.
pub(super) fn is_reference(value: &PropertyValue) -> bool {
    match value {
        PropertyValue::List(members) => members.iter().any(is_reference),
        one => matches!(
            one,
            PropertyValue::Object(_) | PropertyValue::ObjectElsewhere | PropertyValue::Point(_)
        ),
    }
}

/// The field of a level or an entity that a definition is for: by its uid, which outlives renaming,
/// or else by its name, unless it belongs to another of `defs`.
fn instance_of<'a>(def: &Value, owner: &'a Value, defs: &[Value]) -> Option<&'a Value> {
    let all = owner.list("fieldInstances");
    let is_stray = |field: &Value| defs.iter().all(|def| def["uid"] != field["defUid"]);
    let by_name = || all.iter().find(|it| it["__identifier"] == def["identifier"] && is_stray(it));
    all.iter().find(|field| field["defUid"] == def["uid"]).or_else(by_name)
}

/// Sets a field's value twice: games read `__value`, and LDtk reads `realEditorValues`.
pub(super) fn set(field: &mut Value, json: Value) {
    let real = members_of(&json).iter().map(|member| editor_value(member, field.text("__type")));
    field.set("realEditorValues", if json.is_null() { Vec::new() } else { real.collect() });
    field.set("__value", json);
}

/// Gives an entity the picture and the colour that its fields choose, if any does.
pub(super) fn update_look(entity: &mut Value, defs: &[Value], project: &LdtkProject) {
    let (mut picture, mut colour) = (None, None);
    for field in entity.list_mut("fieldInstances") {
        let Some(def) = defs.iter().find(|def| def["uid"] == field["defUid"]) else { continue };
        let first = members_of(&field["__value"]).first().cloned().unwrap_or_default();
        let chosen = enum_of(def, project).and_then(|choices| choice(choices, &first));
        if def["editorDisplayMode"] == "EntityTile" {
            let tile = chosen.map_or(&first, |it| &it["tileRect"]);
            let tile = Some(tile).filter(|it| it.get("tilesetUid").is_some());
            tile.inspect(|&tile| field.set_if_there("__tile", tile.clone()));
            picture = picture.or(tile.cloned());
        }
        if def["useForSmartColor"] == true {
            let of_enum = chosen.map(|it| format!("#{:06X}", it.int("color")).into());
            colour = colour.or(of_enum).or((def["__type"] == "Color").then_some(first));
        }
    }
    picture.into_iter().for_each(|it| entity.set_if_there("__tile", it));
    colour.into_iter().for_each(|it: Value| entity.set_if_there("__smartColor", it));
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
