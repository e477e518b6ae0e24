//! Edits to the level's map itself: its objects, its single tiles and the locks of its layers.
//!
//! The level's structure lags behind such an edit, until the map is read again in the background.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Document;
use super::history::StepId;
use crate::editor::notices::Notices;
use crate::game::Role;
use crate::level::Region;
use crate::map::{Map, Object, ObjectId};

/// Replaces the map with an edit of it.
pub fn set(document: &mut Document, step: StepId, label: &str, mut map: Map) {
    let Some(old) = document.map() else { return };
    map.mend_objects(old);
    if **old != map {
        document.edit_project_level(step, label, |project_level| {
            project_level.map = Some(Arc::new(map));
            project_level.last_drawn.get_or_insert_with(|| Arc::clone(&project_level.level));
        });
    }
}

fn edit(document: &mut Document, step: StepId, label: &str, change: impl FnOnce(&mut Map)) {
    if let Some(mut map) = document.map().map(|map| Map::clone(map)) {
        change(&mut map);
        set(document, step, label, map);
    }
}

/// Whether a layer of the map is shown, and not locked.
pub fn is_editable(document: &Document, layer: usize) -> bool {
    obstacle(document, layer).is_none()
}

/// The same, but if not, a notice says why.
pub fn may_edit(document: &Document, layer: usize, notices: &mut Notices) -> bool {
    obstacle(document, layer).map(|why| notices.info(why)).is_none()
}

fn obstacle(document: &Document, index: usize) -> Option<String> {
    let map = document.map()?;
    let layer = map.layers.get(index)?;
    // A file hides its collision layer from the player, and not from the designer.
    let is_hidden = document.map_visibility().hides(layer);
    if map.kept.layers.contains(&index) {
        Some(format!("The layer {} is locked. Unlock it under Layers.", layer.name))
    } else {
        is_hidden.then(|| format!("The layer {} is hidden. Show it under Layers.", layer.name))
    }
}

/// The name of a locked layer that has solid cells. No structure can be changed without it.
pub fn locked_ground_layer(document: &Document) -> Option<&str> {
    let (map, reading) = (document.map()?, document.game().reading()?);
    let has_ground = |&&layer: &&usize| {
        reading.apply_to_layer(map, layer).values().iter().any(|it| it.terrain == Role::Solid)
    };
    Some(&map.layers.get(*map.kept.layers.iter().find(has_ground)?)?.name)
}

pub fn toggle_lock(document: &mut Document, layer: usize) {
    let is_locked = document.map().is_some_and(|map| map.kept.layers.contains(&layer));
    let label = if is_locked { "Unlock map layer" } else { "Lock map layer" };
    edit(document, StepId::new(), label, |map| set_member(&mut map.kept.layers, layer, !is_locked));
}

/// Changes the selected object, which from then on stays through rerolls.
pub fn edit_object(document: &mut Document, notices: &mut Notices, step: StepId, new: Object) {
    if let Some(id) = editable_object(document, notices) {
        edit(document, step, "Edit object", |map| {
            map.change_object(Object { id, ..new });
            map.kept.objects.insert(id);
        });
    }
}

/// Says whether the selected object stays through rerolls.
pub fn keep_object(document: &mut Document, is_kept: bool) {
    if let Some(id) = document.selected_object().map(|(_, object)| object.id) {
        let label = if is_kept { "Keep object" } else { "Release object" };
        edit(document, StepId::new(), label, |map| {
            map.with_paths(id)
                .into_iter()
                .for_each(|id| set_member(&mut map.kept.objects, id, is_kept));
        });
    }
}

pub fn delete_object(document: &mut Document, notices: &mut Notices) {
    if let Some(id) = editable_object(document, notices) {
        edit(document, StepId::new(), "Delete object", |map| map.remove_object(id));
        document.select(None);
    }
}

/// Gives the objects and the tiles that were placed in a region back to the generator.
pub fn release(document: &mut Document, step: StepId, label: &str, region: Region) {
    edit(document, step, label, |map| map.release(region));
}

fn editable_object(document: &Document, notices: &mut Notices) -> Option<ObjectId> {
    let (layer, object) = document.selected_object()?;
    may_edit(document, layer, notices).then_some(object.id)
}

fn set_member<T: Ord>(set: &mut BTreeSet<T>, value: T, is_member: bool) {
    if is_member {
        set.insert(value);
    } else {
        set.remove(&value);
    }
}
