//! The ids that the objects of a map get in the file that it is written into.

use std::collections::{BTreeMap, BTreeSet};

use super::additions::next_id;
use super::file::TiledFile;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::maps::matching_layers;
use crate::formats::codecs::common::successors::Successors;
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::{Map, Object, ObjectId, Properties, PropertyValue};

pub(super) struct ObjectIds {
    /// The id in the file of each object of the map.
    in_file: BTreeMap<ObjectId, ObjectId>,
    /// The objects of the map that are the file's own, and no copies.
    own: BTreeSet<ObjectId>,
    /// The objects of the file that are no more, with their kinds.
    lost: BTreeMap<ObjectId, String>,
}

impl ObjectIds {
    /// For a file in which every id is free.
    pub fn unchanged(map: &Map) -> Self {
        let in_file = map.objects().map(|(_, object)| (object.id, object.id)).collect();
        Self { in_file, own: BTreeSet::new(), lost: BTreeMap::new() }
    }

    /// For a file that holds `old`. An object that takes the place of one of those gets its id, and
    /// any other gets one that the file has never used.
    pub fn continued(file: &mut TiledFile<'_>, old: &Map, map: &Map, is_own_file: bool) -> Self {
        let matched = matching_layers(old, map, is_own_file);
        let (replaced, kept): (Vec<_>, Vec<_>) =
            old.objects().partition(|&(at, _)| matched[at].is_some());
        let replaced = Vec::from_iter(replaced.into_iter().map(|(_, object)| object));
        let mut successors = Successors::new(old, replaced.clone(), map);
        if is_own_file && !map.is_generated {
            // A file may have one id twice, and reading it gives the second object another.
            successors.pair_by(&|it| Some(format!("{} {}", it.id.0, it.original)), true);
            successors.pair_by(&|it| is_read_with_its_id(it).then(|| it.id.0.to_string()), true);
        }
        let own = successors.old_of_new.keys().copied().collect();
        // What stays in the file may refer to what is replaced.
        let stays = old.layers.iter().map(|layer| &layer.properties).chain([&old.properties]);
        let stays = stays.filter(|_| !is_own_file).chain(kept.iter().map(|(_, it)| &it.properties));
        let linked = Vec::from_iter(stays.flat_map(Properties::values).cloned());
        successors.pair_by_place(&|it| linked.contains(&PropertyValue::Object(it.id)));

        let mut in_file = successors.old_of_new;
        let taken = BTreeSet::from_iter(in_file.values().copied());
        let lost = replaced.into_iter().filter(|it| !taken.contains(&it.id));
        let lost = lost.map(|it| (it.id, it.kind(old).to_owned())).collect();
        let after_old = old.objects().map(|(_, it)| it.id.0.saturating_add(1)).max();
        let mut free =
            (next_id(file, "nextobjectid").max(after_old.unwrap_or(1))..=u32::MAX).map(ObjectId);
        for (_, object) in map.objects() {
            in_file.entry(object.id).or_insert_with(|| free.next().unwrap_or_default());
        }
        Self { in_file, own, lost }
    }

    pub fn of(&self, id: ObjectId) -> ObjectId {
        self.in_file.get(&id).copied().unwrap_or(id)
    }

    pub fn is_own(&self, id: ObjectId) -> bool {
        self.own.contains(&id)
    }

    /// Some properties of the map, with their references as the file must have them.
    pub fn in_file(&self, properties: &Properties) -> Properties {
        let mut properties = properties.clone();
        for value in properties.values_mut() {
            if let PropertyValue::Object(id) = value {
                *id = self.of(*id);
            }
        }
        properties
    }

    /// Empties each reference that is left to an object that is no more, and says so.
    pub fn empty_lost_references(&self, file: &mut TiledFile<'_>, plan: &mut ExportPlan) {
        file.visit_contents(&mut |property| {
            let id = property.number("value").ok().flatten().map(ObjectId);
            let kind = id.and_then(|id| self.lost.get(&id));
            if let Some(kind) = kind.filter(|_| property.get("type") == Some("object")) {
                let name = property.get("name").unwrap_or("a list");
                plan.note(format!(
                    "\"{name}\" referred to an object that is gone ({kind}), and is now empty"
                ));
                property.set("value", 0);
            }
        });
    }
}

/// Whether an object still has the id that it was read with, and so is no copy. One of an old file
/// had none, and keeps the number that reading gave it.
pub(super) fn is_read_with_its_id(object: &Object) -> bool {
    let element = serde_json::from_str::<XmlElement>(&object.original);
    element.is_ok_and(|it| it.number("id").ok().flatten().is_none_or(|id: u32| id == object.id.0))
}
