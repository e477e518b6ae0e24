//! What the definition of a field allows, and its default.

use serde_json::{Value, json};

use super::lenient_json::{LenientJson, members_of, number};
use super::project::LdtkProject;

/// Fields at their defaults. LDtk reads `realEditorValues`, where nothing means the default, and
/// games read `__value`.
pub(super) fn default_fields(defs: &[Value]) -> Value {
    defs.iter().map(default_field).collect()
}

pub(super) fn default_field(def: &Value) -> Value {
    let (stated, is_required) = (&def["defaultOverride"]["params"][0], def["canBeNull"] != true);
    let value = match (stated, def.text("__type")) {
        _ if def["isArray"] == true => json!([]),
        (_, "Color") => format!("#{:06X}", stated.as_u64().unwrap_or(0)).into(),
        (Value::Null, "Bool") => false.into(),
        (Value::Null, "Int" | "Float") if is_required => within_range(&0.into(), def),
        (Value::Number(_), "Int" | "Float") => within_range(stated, def),
        (Value::Null, "String" | "Multilines") if is_required => "".into(),
        (Value::String(rectangle), "Tile") => {
            match rectangle.split(',').flat_map(|it| it.trim().parse()).collect::<Vec<i64>>()[..] {
                [x, y, w, h] => {
                    json!({"tilesetUid": def["tilesetUid"], "x": x, "y": y, "w": w, "h": h})
                }
                _ => Value::Null,
            }
        }
        (_, "Point" | "Tile" | "EntityRef") => Value::Null,
        _ => stated.clone(),
    };
    let tile = if def["__type"] == "Tile" { &value } else { &Value::Null };
    json!({
        "__identifier": def["identifier"], "__type": def["__type"], "__value": value,
        "__tile": tile, "defUid": def["uid"], "realEditorValues": [],
    })
}

/// A value as its field now takes it, if it does. The field may have had another type, other
/// limits or other choices when the value was read.
pub(super) fn fitted(value: &Value, def: &Value, project: &LdtkProject) -> Option<Value> {
    let mut members = members_of(value).iter().map(|it| fitted_member(it, def, project));
    if def["isArray"] != true && !def.text("__type").starts_with("Array") {
        return members.next().flatten();
    }
    let most = def["arrayMaxLength"].as_u64().filter(|&most| most > 0).unwrap_or(u64::MAX);
    members.take(if value.is_null() { 0 } else { most as usize }).collect()
}

fn fitted_member(value: &Value, def: &Value, project: &LdtkProject) -> Option<Value> {
    let kind = def.text("__type").trim_start_matches("Array<").trim_end_matches('>');
    let is_shaped = |key| value.get(key).map(|_| value.clone());
    match (kind, value) {
        ("Int" | "Float" | "Bool", Value::Null) if def["canBeNull"] != true => None,
        (_, Value::Null) => Some(Value::Null),
        ("Int", _) => Some(within_range(&number(value.as_f64()?.round()), def)),
        ("Float", _) => value.is_number().then(|| within_range(value, def)),
        ("Bool", _) => value.as_bool().map(Value::from),
        ("String" | "Multilines", Value::Number(_) | Value::Bool(_)) => {
            Some(value.to_string().into())
        }
        ("Color", _) => value.as_str().filter(|it| it.starts_with('#')).map(Value::from),
        ("Point", _) => is_shaped("cx"),
        ("EntityRef", _) => is_shaped("entityIid"),
        ("Tile", _) => is_shaped("tilesetUid"),
        _ => match enum_of(def, project) {
            Some(choices) => choice(choices, value).map(|it| it["id"].clone()),
            None => value.as_str().map(Value::from),
        },
    }
}

/// The enum whose values a field, or its definition, takes.
pub(super) fn enum_of<'a>(field: &Value, project: &'a LdtkProject) -> Option<&'a Value> {
    let (_, name) = field.text("__type").trim_end_matches('>').split_once("Enum.")?;
    project.def_named("enums", name).or(project.def_named("externalEnums", name))
}

/// An enum's definition of a value. A change of the project's style changes the case of its names.
pub(super) fn choice<'a>(choices: &'a Value, value: &Value) -> Option<&'a Value> {
    let (all, name) = (choices.list("values"), value.as_str()?);
    let alike = || all.iter().find(|it| it.text("id").eq_ignore_ascii_case(name));
    all.iter().find(|it| it["id"] == name).or_else(alike)
}

/// A number, or the bound of its field that it is beyond.
fn within_range(number: &Value, def: &Value) -> Value {
    let (own, least, most) = (number.as_f64(), def["min"].as_f64(), def["max"].as_f64());
    match (least, most) {
        (Some(_), _) if own < least => def["min"].clone(),
        (_, Some(_)) if own > most => def["max"].clone(),
        _ => number.clone(),
    }
}
