//! Keeping the ids of objects, and the references to them, right while a map changes.
//!
//! An object, a layer and the map itself can each refer to an object. A reference goes on leading
//! to what it meant or to a copy of that. If it cannot, it is cleared, and [`Map::left_out`] says so.

use std::collections::{BTreeMap, BTreeSet};

use super::{Layer, Map, Object, ObjectId, Properties};

impl Map {
    /// Brings a map that was made from another back within the rules. References to objects that
    /// have gone follow them to their copies, whatever has changed lies inside the map, and the ids
    /// of the other map are not given out again. A fault that the designer left in it stays.
    pub fn mend_objects(&mut self, before: &Self) {
        self.follow_copies(before);
        self.move_changes_inside(before);
        self.reserve_ids_below(before.unused_object_id());
    }

    /// The objects that the map, its layers and its objects refer to.
    pub fn references(&self) -> impl Iterator<Item = ObjectId> {
        self.references_of_map_and_layers()
            .chain(self.objects().flat_map(|(_, object)| object.references()))
    }

    pub fn references_of_map_and_layers(&self) -> impl Iterator<Item = ObjectId> {
        let of_layers = self.layers.iter().map(|layer| &layer.properties);
        [&self.properties].into_iter().chain(of_layers).flat_map(Properties::references)
    }

    /// The first id above all that an object of the map has or has had, or that a reference names.
    pub fn unused_object_id(&self) -> ObjectId {
        let ids = self.objects().map(|(_, object)| object.id).chain(self.references());
        let after_highest = ObjectId(ids.max().map_or(1, |id| id.0.saturating_add(1)));
        after_highest.max(self.kept.ids_below.unwrap_or_default())
    }

    /// Keeps new objects from getting an id below this one.
    pub fn reserve_ids_below(&mut self, id: ObjectId) {
        if id > self.unused_object_id() {
            self.kept.ids_below = Some(id);
        }
    }

    /// Gives each reference the target that `target` picks for its holder and its old target, or
    /// else clears it. The holder is `None` for the map and its layers.
    pub fn redirect_references(
        &mut self,
        target: &dyn Fn(Option<ObjectId>, ObjectId) -> Option<ObjectId>,
    ) {
        let cleared = self.properties.redirect(&|id| target(None, id));
        let mut notes = Vec::from_iter(cleared.iter().map(|name| cleared_in_map(name)));
        for index in 0..self.layers.len() {
            let layer = &mut self.layers[index];
            let cleared = layer.properties.redirect(&|id| target(None, id));
            notes.extend(cleared.iter().map(|name| cleared_in_layer(name, layer)));
            let redirect = |Object { id: holder, properties, .. }: &mut Object| {
                properties.redirect(&|id| target(Some(*holder), id))
            };
            let cleared = Vec::from_iter(layer.objects_mut().into_iter().flatten().map(redirect));
            for (object, names) in self.layers[index].objects().iter().zip(cleared) {
                notes.extend(names.iter().map(|name| cleared_in(name, &self.describe(object))));
            }
        }
        notes.into_iter().for_each(|note| self.note_left_out(note));
    }

    /// Removes some objects because what they refer to is not in the map, and says so.
    pub fn leave_out_objects(&mut self, ids: &BTreeSet<ObjectId>) {
        let note = |(_, object): (usize, &Object)| {
            let what = self.describe(object);
            format!("{what} is left out, since what it refers to is not in this level")
        };
        let notes = Vec::from_iter(self.objects().filter(|it| ids.contains(&it.1.id)).map(note));
        notes.into_iter().for_each(|note| self.note_left_out(note));
        self.remove_objects(ids);
    }

    /// Takes over what another map says was left out of its objects. What it says of its own
    /// properties and its layers' does not hold here.
    pub(super) fn adopt_notes_on_objects(&mut self, from: &Self) {
        let of_layers = from.layers.iter().flat_map(|layer| {
            layer.properties.0.iter().map(move |(name, _)| cleared_in_layer(name, layer))
        });
        let of_map = from.properties.0.iter().map(|(name, _)| cleared_in_map(name));
        let others = Vec::from_iter(of_map.chain(of_layers));
        for note in from.left_out.iter().filter(|note| !others.contains(note)) {
            self.note_left_out(note.clone());
        }
    }

    fn follow_copies(&mut self, before: &Self) {
        let present = BTreeSet::from_iter(self.objects().map(|(_, object)| object.id));
        let lost = BTreeSet::from_iter(self.references().filter(|id| !present.contains(id)));
        if lost.is_empty() {
            return;
        }
        let old = BTreeMap::from_iter(before.objects().map(|(_, object)| (object.id, object)));
        let copy_of = |id: &ObjectId| Some((*id, self.new_copy_of(old.get(id)?, before, &old)?));
        let copies = BTreeMap::from_iter(lost.iter().filter_map(copy_of));
        // A new level has no designer yet, so a fault of its example is not kept.
        let is_new_level = self.is_generated && !before.is_generated;
        let broken_already = before.references().filter(|id| !old.contains_key(id));
        let broken_already = BTreeSet::from_iter(broken_already.filter(|_| !is_new_level));
        self.redirect_references(&|holder, id| {
            if present.contains(&id) || broken_already.contains(&id) {
                return Some(id);
            }
            // The copy would not refer back.
            let was_mutual = holder.zip(old.get(&id)).is_some_and(|(own, it)| it.refers_to(own));
            copies.get(&id).copied().filter(|_| !was_mutual)
        });
    }

    /// The new object that stands for one of another map: a copy of that very object or, if both maps
    /// have only one of its kind and name, that one.
    fn new_copy_of(
        &self,
        wanted: &Object,
        before: &Self,
        old: &BTreeMap<ObjectId, &Object>,
    ) -> Option<ObjectId> {
        let kind = wanted.kind(before);
        let is_alike = |it: &Object, map: &Self| it.kind(map) == kind && it.name == wanted.name;
        let alike = Vec::from_iter(self.objects().map(|it| it.1).filter(|it| is_alike(it, self)));
        let is_only_one = !kind.is_empty()
            && alike.len() == 1
            && old.values().filter(|it| is_alike(it, before)).count() == 1;
        let is_copy = |it: &Object| !it.original.is_empty() && it.original == wanted.original;
        let mut new = alike.into_iter().filter(|it| !old.contains_key(&it.id));
        new.find(|it| is_only_one || is_copy(it)).map(|it| it.id)
    }

    fn describe(&self, object: &Object) -> String {
        match object.kind(self) {
            "" => "An object with no name".to_owned(),
            kind => format!("\"{kind}\""),
        }
    }

    fn note_left_out(&mut self, note: String) {
        if !self.left_out.contains(&note) {
            self.left_out.push(note);
        }
    }
}

fn cleared_in_map(property: &str) -> String {
    cleared_in(property, "The map")
}

fn cleared_in_layer(property: &str, layer: &Layer) -> String {
    cleared_in(property, &format!("The layer \"{}\"", layer.name))
}

fn cleared_in(property: &str, holder: &str) -> String {
    format!(
        "{holder} has lost a reference in \"{property}\", since what it meant is not in this level"
    )
}
