//! Finding which items of an old list those of a new one were.

use std::collections::{BTreeMap, VecDeque};

/// For each item of a new list, the position of the old item that it was. None is taken twice.
pub(super) struct Pairing {
    pub old_of_new: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Pairing {
    pub fn new(old_count: usize, new_count: usize) -> Self {
        Self { old_of_new: vec![None; new_count], is_taken: vec![false; old_count] }
    }

    /// Pairs, in order, the items that are still unpaired and have equal keys.
    pub fn pair_by(
        &mut self,
        old_key: &dyn Fn(usize) -> String,
        new_key: &dyn Fn(usize) -> String,
    ) {
        let mut free: BTreeMap<String, VecDeque<usize>> = BTreeMap::new();
        for old in (0..self.is_taken.len()).filter(|&old| !self.is_taken[old]) {
            free.entry(old_key(old)).or_default().push_back(old);
        }
        for (new, old) in self.old_of_new.iter_mut().enumerate().filter(|(_, old)| old.is_none()) {
            *old = free.get_mut(&new_key(new)).and_then(VecDeque::pop_front);
            old.inspect(|&old| self.is_taken[old] = true);
        }
    }
}
