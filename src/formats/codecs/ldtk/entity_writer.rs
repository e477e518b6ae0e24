//! Writing the objects of a map as the entities of a level, with their fields and the level's.

use std::collections::BTreeMap;

use serde_json::Value;

use super::entities;
use super::fields::{self, FieldWriter};
use super::grid::LayerGrid;
use super::ids::IdAllocator;
use super::lenient_json::LenientJson;
use super::project::{LdtkProject, entities_in};
use super::references::{self, reference};
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::successors::Successors;
use crate::map::{Layer, Map, Object, ObjectId, Point, PropertyValue};

pub(super) struct EntityWriter<'a> {
    pub project: &'a LdtkProject<'a>,
    /// The project that the map's objects are from, as it is now.
    pub source: &'a LdtkProject<'a>,
    /// Whether those two are versions of one file.
    pub is_own_project: bool,
    pub world_iid: &'a str,
    pub ids: &'a mut IdAllocator,
    pub plan: &'a mut ExportPlan,
}

/// An object on its way into a level.
struct PendingEntity<'a> {
    object: &'a Object,
    /// The position of its layer among the level's.
    layer: usize,
    def: &'a Value,
    /// What the object was read from.
    original: Value,
    json: Value,
    origin: EntityOrigin<'a>,
}

enum EntityOrigin<'a> {
    /// It is this one of the level's own entities.
    Own(&'a Object),
    /// It is a copy that takes the place, and the iid, of this entity.
    Replacing(Value),
    New,
}

fn json_of(object: &Object) -> Value {
    serde_json::from_str(&object.original).unwrap_or_default()
}

impl<'a> EntityWriter<'a> {
    /// `old` is what the level held, unless it is new. `layers` has the map's layer for each of the
    /// level's.
    pub fn write(
        mut self,
        level: &mut Value,
        old: Option<&'a Map>,
        map: &'a Map,
        layers: &[Option<&'a Layer>],
    ) {
        let pending = self.pending(level, old, map, layers);
        let instances = level.list("layerInstances");
        let target = |it: &PendingEntity<'_>| {
            (it.object.id, reference(&it.json, &instances[it.layer], level, self.world_iid))
        };
        let references = BTreeMap::from_iter(pending.iter().map(target));
        let mut lists = vec![Vec::new(); layers.len()];
        for entity in pending {
            let grid = LayerGrid::of(&instances[entity.layer]);
            let fields = FieldWriter { project: self.project, grid, references: &references };
            lists[entity.layer].push(self.finished(entity, &fields, level));
        }
        for (instance, (list, layer)) in
            level.list_mut("layerInstances").iter_mut().zip(lists.into_iter().zip(layers))
        {
            if layer.is_some() {
                instance.set_if_there("entityInstances", list);
            }
        }
        let grid = LayerGrid { offset: Point::default(), side: map.cell_size.width };
        let fields = FieldWriter { project: self.project, grid, references: &references };
        let (defs, mut wanted) = (self.project.defs("levelFields"), map.properties.clone());
        if old.is_some() {
            // A new map does not know what the level's own references to other levels are.
            let is_elsewhere = |it: &PropertyValue| *it == PropertyValue::ObjectElsewhere;
            wanted.0.retain(|(_, value)| !is_elsewhere(value));
            return fields.update(level, defs, &wanted);
        }
        // A new level has its example's other values as they are now.
        wanted.0.retain(|(_, value)| fields::is_reference(value));
        fields.update_copy(level, &Value::Null, defs, &wanted);
    }

    /// The objects whose kinds the project defines, each with the JSON to start from and its iid.
    fn pending(
        &mut self,
        level: &Value,
        old: Option<&'a Map>,
        map: &'a Map,
        layers: &[Option<&'a Layer>],
    ) -> Vec<PendingEntity<'a>> {
        let mut origins = old.map(|old| self.origins(level, old, map, layers)).unwrap_or_default();
        let examples =
            self.source.levels().flat_map(entities_in).filter(|it| it["iid"].is_string());
        let examples = BTreeMap::from_iter(examples.map(|entity| (entity.text("iid"), entity)));
        let each = layers.iter().enumerate().filter_map(|(at, layer)| Some((at, (*layer)?)));
        let mut pending = Vec::new();
        for (layer, object) in each.flat_map(|(at, it)| it.objects().iter().map(move |it| (at, it)))
        {
            let (original, origin) =
                (json_of(object), origins.remove(&object.id).unwrap_or(EntityOrigin::New));
            let def = entities::def_of(object, &original, self.project, self.is_own_project);
            let mut json = match (&origin, def) {
                (EntityOrigin::Own(old), _) => json_of(old),
                (_, Some(_)) if original.is_object() => examples
                    .get(original.text("iid"))
                    .map_or_else(|| original.clone(), |&it| it.clone()),
                _ => {
                    let kind = &object.class;
                    self.plan
                        .note(format!("The project has no entity \"{kind}\", so it is left out"));
                    continue;
                }
            };
            match &origin {
                EntityOrigin::Own(_) => {}
                EntityOrigin::Replacing(old) => json.set_if_there("iid", old["iid"].clone()),
                EntityOrigin::New => json.set_if_there("iid", self.ids.iid()),
            }
            let def = def.unwrap_or(&Value::Null);
            pending.push(PendingEntity { object, layer, def, original, json, origin });
        }
        pending
    }

    /// Which objects are the level's own entities, and which take the places of those.
    fn origins(
        &self,
        level: &Value,
        old: &'a Map,
        map: &Map,
        layers: &[Option<&Layer>],
    ) -> BTreeMap<ObjectId, EntityOrigin<'a>> {
        let replaced = old.layers.iter().rev().zip(layers).filter(|(_, new)| new.is_some());
        let mut successors =
            Successors::new(old, replaced.flat_map(|(it, _)| it.objects()).collect(), map);
        if !map.is_generated {
            // The oldest files have no iids.
            let identity =
                |it: &Object| Some(json_of(it)["iid"].as_str().unwrap_or(&it.original).to_owned());
            successors.pair_by(&identity, false);
        }
        let own = successors.old_of_new.clone();
        let targets = references::targets_from_outside(self.project, level);
        successors.pair_by_place(&|it| {
            let leads_out = it.properties.values().any(|it| *it == PropertyValue::ObjectElsewhere);
            leads_out || targets.contains(json_of(it).text("iid"))
        });
        let by_id = BTreeMap::from_iter(old.objects().map(|(_, object)| (object.id, object)));
        let origin = |(new, old): (ObjectId, ObjectId)| match own.contains_key(&new) {
            true => (new, EntityOrigin::Own(by_id[&old])),
            false => (new, EntityOrigin::Replacing(json_of(by_id[&old]))),
        };
        successors.old_of_new.into_iter().map(origin).collect()
    }

    fn finished(
        &mut self,
        entity: PendingEntity<'_>,
        fields: &FieldWriter<'_>,
        level: &Value,
    ) -> Value {
        let PendingEntity { object, def, original, mut json, origin, .. } = entity;
        let (defs, kind) = (def.list("fieldDefs"), def.text("identifier"));
        let before = json["fieldInstances"].clone();
        let is_in_place = matches!(origin, EntityOrigin::Own(old) if old.rect == object.rect);
        if let EntityOrigin::Own(_) = origin {
            fields.update(&mut json, defs, &object.properties);
        } else {
            entities::follow_definition(&mut json, def);
            for field in fields.update_copy(&mut json, &original, defs, &object.properties) {
                self.plan.note(format!(
                    "\"{field}\" of {kind} no longer takes its value, and has its default"
                ));
            }
        }
        match origin {
            EntityOrigin::Replacing(old) => references::inherit(&mut json, &old, level),
            EntityOrigin::New
                if object.properties.values().any(|it| *it == PropertyValue::ObjectElsewhere) =>
            {
                self.plan
                    .note(format!("A new {kind} referred to another level; that field is empty"));
            }
            _ => {}
        }
        if json["fieldInstances"] != before {
            fields::update_look(&mut json, defs, self.project);
        }
        if !is_in_place {
            let rect = entities::allowed_rect(object, &json, def);
            if rect != object.rect {
                self.plan.note(format!(
                    "{kind} is resized to what the project now allows; check the level again"
                ));
            }
            entities::place(&mut json, rect, fields.grid, level);
        }
        json
    }
}
