//! References between the entities of different levels.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::fields;
use super::lenient_json::{LenientJson, members_of};
use super::project::{LdtkProject, entities_in, levels_mut};
use crate::formats::codecs::common::export::ExportPlan;

/// How a field refers to an entity.
pub(super) fn reference(entity: &Value, layer: &Value, level: &Value, world_iid: &str) -> Value {
    json!({
        "entityIid": entity["iid"], "layerIid": layer["iid"], "levelIid": level["iid"],
        "worldIid": world_iid,
    })
}

/// The iids of the entities that other levels than this one refer to.
pub(super) fn targets_from_outside(project: &LdtkProject, level: &Value) -> BTreeSet<String> {
    let others = project.levels().filter(|other| other["iid"] != level["iid"]);
    let owners = others.flat_map(|other| entities_in(other).chain([other]));
    let values =
        owners.flat_map(|it| it.list("fieldInstances")).flat_map(|it| members_of(&it["__value"]));
    values.filter_map(|value| value["entityIid"].as_str().map(String::from)).collect()
}

/// Gives a new entity the references to other levels that the one whose place it takes had.
pub(super) fn inherit(entity: &mut Value, predecessor: &Value, level: &Value) {
    for field in entity.list_mut("fieldInstances") {
        let old =
            predecessor.list("fieldInstances").iter().find(|it| it["defUid"] == field["defUid"]);
        let is_outside = |it: &&Value| it.get("levelIid").is_some_and(|iid| *iid != level["iid"]);
        let mut outside =
            old.into_iter().flat_map(|it| members_of(&it["__value"])).filter(is_outside).peekable();
        match (&field["__value"], outside.peek()) {
            (Value::Array(own), Some(_)) => {
                fields::set(field, own.iter().chain(outside).cloned().collect());
            }
            (Value::Null, Some(&first)) => fields::set(field, first.clone()),
            _ => {}
        }
    }
}

/// Makes every reference into some levels, which are given by their iids, lead to where its entity
/// is now. One whose entity is gone is emptied, with a note.
pub(super) fn mend(project: &mut LdtkProject, changed: &BTreeSet<String>, plan: &mut ExportPlan) {
    let mut targets = BTreeMap::new();
    for world in project.worlds() {
        for level in world.list("levels").iter().filter(|it| changed.contains(it.text("iid"))) {
            for layer in level.list("layerInstances") {
                let target = |entity: &Value| {
                    (
                        entity.text("iid").to_owned(),
                        reference(entity, layer, level, project.iid_of(world)),
                    )
                };
                targets.extend(layer.list("entityInstances").iter().map(target));
            }
        }
    }
    for level in levels_mut(&mut project.root) {
        let name = level.text("identifier").to_owned();
        let mut mend_fields = |owner: &mut Value| {
            let kind = owner["__identifier"].as_str().unwrap_or("the level").to_owned();
            for field in owner.list_mut("fieldInstances") {
                if mend_field(field, changed, &targets) {
                    let field = field.text("__identifier");
                    plan.note(format!(
                        "In {name}, \"{field}\" of {kind} led to an entity that is gone, and is now empty"
                    ));
                }
            }
        };
        mend_fields(level);
        let layers = level.list_mut("layerInstances").iter_mut();
        layers.flat_map(|layer| layer.list_mut("entityInstances")).for_each(mend_fields);
    }
}

/// Says whether a reference was lost.
fn mend_field(
    field: &mut Value,
    changed: &BTreeSet<String>,
    targets: &BTreeMap<String, Value>,
) -> bool {
    let is_affected = |it: &Value| it["levelIid"].as_str().is_some_and(|iid| changed.contains(iid));
    let old = members_of(&field["__value"]);
    let now = |old: &Value| match targets.get(old.text("entityIid")) {
        _ if !is_affected(old) => Some(old.clone()),
        Some(target) if target["layerIid"] == old["layerIid"] => Some(old.clone()),
        target => target.cloned(),
    };
    let new = Vec::from_iter(old.iter().filter_map(now));
    let is_lost = new.len() < old.len();
    if new != old {
        let is_list = field["__value"].is_array();
        fields::set(
            field,
            if is_list { new.into() } else { new.into_iter().next().unwrap_or_default() },
        );
    }
    is_lost
}
