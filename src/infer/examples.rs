//! The examples with their labels: the role that names give each entry, and how to say that in few
//! and short rules.

use std::collections::BTreeSet;

use super::inventory::MapInventory;
use super::inventory::targets::{TileValueOrObject, own_group};
use super::labels::EntryLabels;
use super::words::{self, MOTION_WORDS, NameMeaning};
use super::{Viewpoint, Weights};
use crate::game::{MapPart, PartSelector, Role, RoleRule, SelectorCondition};

/// An inventory of example maps, with the labels of each entry.
pub(super) struct LabelledExamples<'a> {
    pub inventory: &'a MapInventory,
    pub weights: &'a Weights,
    /// One for each entry.
    pub labels: Vec<EntryLabels>,
    /// Whether anything is named as collision. If so, what is merely named like an obstacle is
    /// taken for art.
    pub has_collision: bool,
    /// The names of layers that an object layer shares with a tile layer.
    shared_names: BTreeSet<&'a str>,
}

impl<'a> LabelledExamples<'a> {
    pub fn new(inventory: &'a MapInventory, weights: &'a Weights) -> Self {
        let names = |of_objects: bool| -> BTreeSet<_> {
            let entries = inventory.entries().iter();
            let own = entries
                .filter(|it| matches!(it.sample, TileValueOrObject::Object(_)) == of_objects);
            own.map(|entry| &*inventory.resolve(entry).1.name).collect()
        };
        let shared_names = names(true).intersection(&names(false)).copied().collect();
        let labels = super::labels::of(inventory);
        let is_collision = |it: &EntryLabels| {
            !it.is_in_scenery()
                && [it.meaning(), it.of_layer].contains(&Some(NameMeaning::Collision))
        };
        let has_collision = labels.iter().any(is_collision);
        Self { inventory, weights, has_collision, labels, shared_names }
    }

    /// The positions of the entries, but for empty cells.
    pub fn all(&self) -> impl Iterator<Item = usize> {
        (0..self.labels.len()).filter(|&at| !self.inventory.entries()[at].is_empty())
    }

    pub fn is_object(&self, at: usize) -> bool {
        matches!(self.inventory.entries()[at].sample, TileValueOrObject::Object(_))
    }

    pub fn layer_name(&self, at: usize) -> &'a str {
        &self.inventory.resolve_at(at).1.name
    }

    /// How many tiles or objects some entries are.
    pub fn count(&self, entries: impl IntoIterator<Item = usize>) -> usize {
        entries.into_iter().map(|at| self.inventory.entries()[at].count).sum()
    }

    /// A selector for whatever meets some conditions in an entry's layer.
    pub fn in_layer(&self, at: usize, conditions: &[SelectorCondition]) -> PartSelector {
        PartSelector(
            [&[SelectorCondition::Layer(self.layer_name(at).to_owned())], conditions].concat(),
        )
    }

    /// A selector for an entry's own tile, value or kind of object, in its layer.
    pub fn own_selector(&self, at: usize) -> PartSelector {
        let (map, layer, part) = self.inventory.resolve_at(at);
        self.in_layer(at, &own_group(map, layer, part).0)
    }

    /// A selector for everything in an entry's layer that has the same label.
    pub fn label_selector(&self, at: usize) -> PartSelector {
        self.labels[at]
            .own
            .as_ref()
            .map_or_else(|| self.own_selector(at), |it| self.in_layer(at, &it.conditions))
    }

    /// A selector for an entry's whole layer. If a tile layer and an object layer share that name,
    /// it is narrowed to the entry's tileset or kind.
    pub fn layer_selector(&self, at: usize) -> PartSelector {
        let is_shared = self.shared_names.contains(self.layer_name(at));
        let mut what = self.own_selector(at);
        what.0.truncate(if is_shared { 2 } else { 1 });
        what
    }

    /// The role that an entry's layer gives it by name.
    pub fn role_of_layer(&self, at: usize, view: Viewpoint) -> Option<Role> {
        match self.labels[at].of_layer? {
            NameMeaning::Platform if self.is_plain_shape(at) == Some(false) => None,
            NameMeaning::Water if view == Viewpoint::Above && !self.has_collision => {
                Some(Role::Solid)
            }
            NameMeaning::Enemy => Some(Role::Enemy),
            NameMeaning::Key | NameMeaning::Treasure | NameMeaning::Bonus => Some(Role::Bonus),
            meaning => terrain_role(meaning, view),
        }
    }

    /// The role that an entry's own label gives it. Starts, goals and items are left to `figures`,
    /// which compares all entries.
    pub fn own_role(&self, at: usize, view: Viewpoint) -> Option<Role> {
        let labels = &self.labels[at];
        let label = labels.own.as_ref().filter(|_| !labels.is_in_scenery())?;
        let is_value = matches!(self.inventory.entries()[at].sample, TileValueOrObject::Value(_));
        let is_in_collision = labels.of_layer == Some(NameMeaning::Collision);
        // In a layer that says what it holds, the name of a picture does not matter.
        if label.is_from_image_name && self.role_of_layer(at, view).is_some() {
            return None;
        }
        match (label.meaning, view) {
            (
                NameMeaning::Scenery
                | NameMeaning::Changing
                | NameMeaning::Passable
                | NameMeaning::Door,
                _,
            ) if label.is_from_image_name => None,
            (
                NameMeaning::Scenery
                | NameMeaning::Changing
                | NameMeaning::Passable
                | NameMeaning::Door,
                _,
            ) => Some(Role::Open),
            (NameMeaning::Wall | NameMeaning::Water | NameMeaning::Obstacle, _)
                if label.is_from_image_name && self.has_collision =>
            {
                None
            }
            (NameMeaning::Goal | NameMeaning::Player | NameMeaning::Start, _)
                if !label.is_from_image_name =>
            {
                Some(Role::Open)
            }
            (NameMeaning::Enemy, _) => Some(Role::Enemy),
            (NameMeaning::Key | NameMeaning::Treasure | NameMeaning::Bonus, _) => Some(Role::Bonus),
            (NameMeaning::Wall, Viewpoint::Side) if label.is_from_image_name => None,
            // A block that is placed in a side view is mostly there to be pushed or broken.
            (NameMeaning::Wall, Viewpoint::Side) if self.is_plain_shape(at) == Some(false) => None,
            (NameMeaning::Wall, _) => Some(Role::Solid),
            (NameMeaning::Platform, Viewpoint::Side)
                if label.is_from_image_name || !self.is_plain_shape(at).unwrap_or(true) =>
            {
                None
            }
            (NameMeaning::Water, Viewpoint::Side) => Some(Role::Open),
            (NameMeaning::Water | NameMeaning::Obstacle, Viewpoint::Above) => Some(Role::Solid),
            (NameMeaning::Ground, Viewpoint::Above) if is_value || !is_in_collision => {
                Some(Role::Open)
            }
            (NameMeaning::Ground, Viewpoint::Side) if self.is_plain_shape(at) == Some(true) => {
                Some(Role::Solid)
            }
            (meaning, _) => terrain_role(meaning, view),
        }
    }

    /// For an object, whether it is a shape that was drawn to size, as collision is, and not
    /// something placed, such as an enemy. `None` for a tile or a value.
    pub fn is_plain_shape(&self, at: usize) -> Option<bool> {
        let MapPart::Object(object) = self.inventory.resolve_at(at).2 else {
            return None;
        };
        let moves = object.properties.0.iter().any(|(name, _)| words::mentions(name, MOTION_WORDS));
        Some(object.is_resizable.contains(&true) && !moves)
    }

    /// Rules that give the examples the same roles as these. None is needless, and none names a
    /// layer unless it must, so that they also suit maps whose layers have other names.
    pub fn simplified(&self, mut rules: Vec<RoleRule>) -> Vec<RoleRule> {
        let entries = self.inventory.entries();
        let selected = |what: &PartSelector| -> Vec<_> {
            (0..entries.len()).filter(|&at| self.inventory.selects(what, &entries[at])).collect()
        };
        let (wanted, mut so_far) =
            (self.inventory.entry_roles(&rules), vec![Role::Open; entries.len()]);
        rules.retain_mut(|rule| {
            let is_needed = |at: &usize| wanted[*at] == rule.role && so_far[*at] != rule.role;
            let mut own = selected(&rule.what);
            if !own.iter().any(is_needed) {
                return false;
            }
            let wider = PartSelector(rule.what.0[1..].to_vec());
            if !matches!(
                wider.0[..],
                [] | [SelectorCondition::Value(_) | SelectorCondition::Tileset(_), ..]
            ) && wider.0 != [SelectorCondition::Object(String::new())]
            {
                let all = selected(&wider);
                if all.iter().all(|at| own.binary_search(at).is_ok() || wanted[*at] == rule.role) {
                    (rule.what, own) = (wider, all);
                }
            }
            own.into_iter().for_each(|at| so_far[at] = rule.role);
            true
        });
        rules
    }
}

fn terrain_role(meaning: NameMeaning, view: Viewpoint) -> Option<Role> {
    match (meaning, view) {
        (NameMeaning::Collision, _) => Some(Role::Solid),
        (NameMeaning::Deadly, _) => Some(Role::Deadly),
        (NameMeaning::OneWay | NameMeaning::Platform, Viewpoint::Side) => Some(Role::OneWay),
        (NameMeaning::Ladder, Viewpoint::Side) => Some(Role::Ladder),
        (NameMeaning::Rope, Viewpoint::Side) => Some(Role::Rope),
        (NameMeaning::Diggable, Viewpoint::Side) => Some(Role::Diggable),
        _ => None,
    }
}

/// Rules for some selectors and roles, without repeats. Later rules win, so they are ordered:
/// solid, then open, then other roles, and within each the more specific last.
pub(super) fn distinct(pairs: impl IntoIterator<Item = (PartSelector, Role)>) -> Vec<RoleRule> {
    let rank = |role| [Role::Solid, Role::Open].iter().position(|&it| it == role).unwrap_or(2);
    let ranked = pairs.into_iter().map(|(what, role)| (rank(role), what.0.len(), role, what));
    ranked
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(|(.., role, what)| RoleRule { what, role })
        .collect()
}
