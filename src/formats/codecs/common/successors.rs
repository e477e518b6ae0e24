//! Which objects of a map take the places of those in the level that it replaces. They keep those
//! objects' ids, so that references to them still hold.

use std::collections::BTreeMap;

use crate::map::{Map, Object, ObjectId};

pub(crate) struct Successors<'a> {
    /// For each new object that has a predecessor, the id of that.
    pub old_of_new: BTreeMap<ObjectId, ObjectId>,
    old_map: &'a Map,
    new_map: &'a Map,
    /// The objects that are still unpaired. The new ones are in order of their ids, so that of an
    /// object and its copies, the object itself comes first.
    old: Vec<&'a Object>,
    new: Vec<&'a Object>,
}

impl<'a> Successors<'a> {
    /// `old` has the objects of `old_map` that are replaced.
    pub fn new(old_map: &'a Map, old: Vec<&'a Object>, new_map: &'a Map) -> Self {
        let new = BTreeMap::from_iter(new_map.objects().map(|(_, object)| (object.id, object)));
        Self {
            old_of_new: BTreeMap::new(),
            old_map,
            new_map,
            old,
            new: new.into_values().collect(),
        }
    }

    /// Pairs the objects that have equal keys and, if that is asked for, are of one kind.
    pub fn pair_by(&mut self, key: &dyn Fn(&Object) -> Option<String>, needs_one_kind: bool) {
        let whole_key = |object: &Object, map: &Map| {
            Some((key(object)?, if needs_one_kind { object.kind(map) } else { "" }.to_owned()))
        };
        let mut free: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for old in self.old.iter().rev() {
            free.entry(whole_key(old, self.old_map)).or_default().push(old.id);
        }
        free.remove(&None);
        self.new.retain(|new| {
            let old = free.get_mut(&whole_key(new, self.new_map)).and_then(Vec::pop);
            old.inspect(|&old| _ = self.old_of_new.insert(new.id, old)).is_none()
        });
        let taken = std::collections::BTreeSet::from_iter(self.old_of_new.values());
        self.old.retain(|old| !taken.contains(&old.id));
    }

    /// Pairs objects of one kind that are in the very same place. Then each old one that
    /// `is_linked` to something outside the level gets the nearest of its kind.
    pub fn pair_by_place(&mut self, is_linked: &dyn Fn(&Object) -> bool) {
        self.pair_by(&|object| Some(format!("{:?}", object.rect)), true);
        for old in self.old.extract_if(.., |old| is_linked(old)) {
            let distance = |new: &Object| {
                let (a, b) = (old.rect.middle(), new.rect.middle());
                ((a.x - b.x).abs() + (a.y - b.y).abs()) as i64
            };
            let alike = self.new.iter().enumerate();
            let alike = alike.filter(|(_, new)| new.kind(self.new_map) == old.kind(self.old_map));
            if let Some((at, _)) =
                alike.min_by_key(|(_, new)| (new.name != old.name, distance(new)))
            {
                self.old_of_new.insert(self.new.remove(at).id, old.id);
            }
        }
    }
}
