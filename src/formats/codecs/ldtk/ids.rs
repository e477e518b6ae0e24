//! The ids of what is added to a project.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::lenient_json::LenientJson;
use crate::formats::codecs::common::export::ExportItem;

/// Gives out ids that nothing in a project has. The same export gets the same ones.
pub(super) struct IdAllocator {
    pub next_uid: i64,
    has_given_uids: bool,
    taken: BTreeSet<String>,
    rng: ChaCha8Rng,
}

impl IdAllocator {
    /// Its random ids are seeded by the project and by the levels that are being written.
    pub fn new(project: &Value, items: &[ExportItem]) -> Self {
        let contents: Vec<_> =
            items.iter().map(|item| (&item.example.name, item.level().tiles())).collect();
        let seed = rustc_hash::FxBuildHasher.hash_one((project.text("iid"), contents));
        let rng = ChaCha8Rng::seed_from_u64(seed);
        let mut ids = Self {
            next_uid: project.int("nextUid"),
            has_given_uids: false,
            taken: BTreeSet::new(),
            rng,
        };
        ids.avoid(project);
        ids
    }

    fn avoid(&mut self, value: &Value) {
        match value {
            Value::Array(members) => members.iter().for_each(|member| self.avoid(member)),
            Value::Object(members) => {
                self.taken.extend(value["iid"].as_str().map(String::from));
                self.next_uid = self.next_uid.max(value.int("uid") + 1);
                members.values().for_each(|member| self.avoid(member));
            }
            _ => {}
        }
    }

    pub fn has_given_uids(&self) -> bool {
        self.has_given_uids
    }

    pub fn uid(&mut self) -> i64 {
        self.has_given_uids = true;
        self.next_uid += 1;
        self.next_uid - 1
    }

    /// A seed for a layer's rules.
    pub fn seed(&mut self) -> i64 {
        self.rng.random_range(0..10_000_000)
    }

    /// A version 4 UUID.
    pub fn iid(&mut self) -> String {
        loop {
            let hex = format!("{:032x}", self.rng.random::<u128>());
            let iid = format!(
                "{}-{}-4{}-8{}-{}",
                &hex[..8],
                &hex[8..12],
                &hex[13..16],
                &hex[17..20],
                &hex[20..]
            );
            if self.taken.insert(iid.clone()) {
                return iid;
            }
        }
    }
}
