//! Pointing the references of new objects at the copies of what they meant in their examples.

use std::collections::{BTreeMap, BTreeSet};

use super::{CatalogueEntry, ObjectPlacer};
use crate::map::ObjectId;

/// A new object whose references still count in its example.
pub(super) struct UnlinkedCopy {
    example: usize,
    /// The id there of what it is a copy of.
    source: ObjectId,
    /// The copy that it has of each of its companions.
    companions: BTreeMap<ObjectId, ObjectId>,
    /// Whether it stays, with the reference cleared, when what it refers to has no copy.
    pub must_stay: bool,
}

impl UnlinkedCopy {
    pub fn new(entry: &CatalogueEntry, companions: BTreeMap<ObjectId, ObjectId>) -> Self {
        Self { example: entry.example, source: entry.object.id, companions, must_stay: false }
    }
}

impl ObjectPlacer<'_> {
    /// Points each new reference at a copy of what it meant. An object for which there is none
    /// goes with its companions, and so in turn does any that needs one of those.
    pub(super) fn link(&mut self) {
        let mut gone = BTreeSet::new();
        let targets = loop {
            let targets = self.targets(&gone);
            let lacking = targets.iter().filter(|(_, target)| target.is_none());
            let count = gone.len();
            for (id, copy) in lacking.map(|((id, _), _)| (*id, &self.unlinked[id])) {
                if !copy.must_stay {
                    gone.extend(copy.companions.values().copied().chain([id]));
                }
            }
            if gone.len() == count {
                break targets;
            }
        };
        let unreturned = self.unreturned_references_of_parts();
        self.map.redirect_references(&|holder, id| match holder {
            // These are about to go, which is noted for the whole object.
            Some(holder) if gone.contains(&holder) => Some(holder),
            Some(holder) if unreturned.contains(&(holder, id)) => None,
            Some(holder) => targets.get(&(holder, id)).copied().unwrap_or(Some(id)),
            None => Some(id),
        });
        let is_companion = |id: &ObjectId| !self.unlinked.contains_key(id);
        let (companions, owners): (BTreeSet<_>, _) = gone.into_iter().partition(is_companion);
        self.map.leave_out_objects(&owners);
        self.remove(|_, _, object| companions.contains(&object.id));
    }

    /// For each new object and each object of its example that it refers to, the copy of that.
    ///
    /// The second copy of one object gets the second copy of another, so that pairs and rings stay
    /// closed. If there is none, any will do, unless that other refers back.
    fn targets(
        &self,
        gone: &BTreeSet<ObjectId>,
    ) -> BTreeMap<(ObjectId, ObjectId), Option<ObjectId>> {
        let mut targets = BTreeMap::new();
        for (&id, copy) in self.unlinked.iter().filter(|(id, _)| !gone.contains(id)) {
            let example = &self.theme.examples[copy.example].map;
            let copies = |of| self.copies.get(&(copy.example, of)).map_or(&[][..], Vec::as_slice);
            let turn = copies(copy.source).iter().position(|&own| own == id).unwrap_or(0);
            for meant in example.object(copy.source).iter().flat_map(|(_, it)| it.references()) {
                let is_mutual =
                    example.object(meant).is_some_and(|(_, it)| it.refers_to(copy.source));
                let own = copy.companions.get(&meant).or(copies(meant).get(turn));
                let mut all = own.into_iter().chain(copies(meant).iter().filter(|_| !is_mutual));
                targets.insert((id, meant), all.find(|it| !gone.contains(it)).copied());
            }
        }
        targets
    }

    /// Where an object that has been cut referred to one that refers back, only its first part may.
    fn unreturned_references_of_parts(&self) -> BTreeSet<(ObjectId, ObjectId)> {
        let partners = |(&part, &whole): (&ObjectId, &ObjectId)| {
            let partners = self.map.objects().filter(move |(_, it)| it.refers_to(whole));
            partners.map(move |(_, partner)| (part, partner.id))
        };
        self.cut_from.iter().flat_map(partners).collect()
    }
}
