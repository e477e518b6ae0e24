//! Writing a map's objects into a scene: moving the nodes that stay, deleting the rest, and adding copies.

use std::collections::{BTreeMap, BTreeSet};

use tscn::{Section, SectionKind};

use super::copies::{self, Relocation};
use super::overrides::NodeEdit;
use super::pairing::{Pairs, is_own};
use crate::formats::Error;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::godot::edit::set_property;
use crate::formats::codecs::godot::file::GodotFile;
use crate::formats::codecs::godot::fragment::StoredNode;
use crate::formats::codecs::godot::frame::MapFrame;
use crate::formats::codecs::godot::objects::owner_of_link;
use crate::formats::codecs::godot::read::OpenedScene;
use crate::formats::codecs::godot::transform::Transform;
use crate::formats::codecs::godot::tree::{NodeId, PROCESS_DISABLED};
use crate::formats::codecs::godot::values::quoted;
use crate::formats::codecs::godot::{contents, node_paths};
use crate::map::{Map, Object, ObjectId, ObjectShape, Properties, PropertyValue};

/// A node that would move by less than this, in pixels, has not been moved.
const LEAST_MOVE: f64 = 1e-3;

struct NodeWriter<'a, 'e> {
    edit: &'a mut NodeEdit<'e>,
    base: &'a OpenedScene,
    scene_from_map: Transform,
    /// For each node, the object that it is or is in.
    owners: Vec<Option<NodeId>>,
    /// The positions of the scene's own links, by the object that each goes with.
    links: BTreeMap<NodeId, Vec<usize>>,
    /// The path that each object of the map is to have.
    paths: BTreeMap<ObjectId, String>,
    /// For each parent and kind, the last section of such an object. With no kind, that of any.
    last_sections: BTreeMap<(NodeId, Option<&'a str>), usize>,
    plan: &'a mut ExportPlan,
}

pub(super) fn write(
    edit: &mut NodeEdit<'_>,
    base: &OpenedScene,
    (map, frame): (&Map, MapFrame),
    pairs: &Pairs,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let tree = &base.tree;
    let (owners, mut links) = (contents::owners(tree, &base.objects), BTreeMap::<_, Vec<_>>::new());
    for link in tree.links.iter().filter(|it| tree.is_own(it)) {
        let owner = owner_of_link(tree, &owners, link);
        owner.into_iter().for_each(|it| links.entry(it).or_default().push(link.section.index));
    }
    let (scene_from_map, (paths, last_sections)) = (frame.scene_from_map(), Default::default());
    let mut writer =
        NodeWriter { edit, base, scene_from_map, owners, links, paths, last_sections, plan };
    let old = BTreeMap::from_iter(base.map.objects().map(|(_, it)| (it.id, it)));
    let staying = BTreeSet::from_iter(pairs.values());
    let mut freed = BTreeSet::new();
    for object in old.values() {
        writer.note_last_section(object);
        if !staying.contains(&object.id) && writer.remove(object) {
            freed.insert(base.node_of(object));
        }
    }
    // Of an object and its copies, the one with the lowest id gets the name.
    let new = BTreeMap::from_iter(map.objects().map(|(_, it)| (it.id, it)));
    let (mut names, mut copies) = (NodeNames { freed, ..NodeNames::default() }, Vec::new());
    for (&id, &object) in &new {
        match (pairs.get(&id), StoredNode::of(object)) {
            (Some(was), _) => drop(writer.paths.insert(id, tree.path(base.node_of(old[was])))),
            (None, Some(stored)) => copies.push((object, writer.parent_for(&stored), stored)),
            (None, None) => writer
                .plan
                .note(format!("\"{}\" is left out, since it is no Godot node", object.kind(map))),
        }
    }
    for keeps_name in [true, false] {
        for (object, parent, stored) in &copies {
            let own = node_paths::split(&stored.path).1;
            if !writer.paths.contains_key(&object.id) {
                let name = names.claim(base, *parent, own, keeps_name);
                writer
                    .paths
                    .extend(name.map(|it| (object.id, node_paths::join(&tree.path(*parent), &it))));
            }
        }
    }
    pairs.iter().for_each(|(id, was)| writer.change(old[was], new[id]));
    copies.iter().try_for_each(|(object, parent, stored)| writer.add(object, *parent, stored))
}

/// Gives out names that no sibling has.
#[derive(Default)]
struct NodeNames {
    /// The nodes that have been deleted.
    freed: BTreeSet<NodeId>,
    given: BTreeSet<(NodeId, String)>,
    /// The last number that was tried after each name.
    numbers: BTreeMap<(NodeId, String), u32>,
}

impl NodeNames {
    /// A node's own name if it `keeps_name` and that is free, or else the name with a number. Scripts
    /// find nodes by name, so a number never takes that of a node that has gone.
    fn claim(
        &mut self,
        base: &OpenedScene,
        parent: NodeId,
        own: &str,
        keeps_name: bool,
    ) -> Option<String> {
        if keeps_name {
            let is_free = base.tree.child(parent, own).is_none_or(|it| self.freed.contains(&it));
            return (is_free && self.given.insert((parent, own.to_owned())))
                .then(|| own.to_owned());
        }
        let stem = node_paths::unnumbered(own);
        let number = self.numbers.entry((parent, stem.to_owned())).or_insert(1);
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if base.tree.child(parent, &name).is_none() && self.given.insert((parent, name.clone()))
            {
                return Some(name);
            }
        }
    }
}

impl<'a> NodeWriter<'a, '_> {
    fn note_last_section(&mut self, object: &'a Object) {
        let node = self.base.node_of(object);
        let last = self.edit.own_sections(node).into_iter().max();
        let Some((last, parent)) = last.zip(self.base.tree[node].parent) else { return };
        for kind in [None, Some(&*object.class)] {
            self.last_sections.insert((parent, kind), last);
        }
    }

    /// Deletes an object's node, and says whether it could. One that is inherited is switched off.
    fn remove(&mut self, object: &Object) -> bool {
        let (tree, node) = (&self.base.tree, self.base.node_of(object));
        if !is_own(tree, node) {
            self.edit.set(node, "process_mode", PROCESS_DISABLED.to_string());
            self.edit.set(node, "visible", false.to_string());
            if tree[node].class.starts_with("Collision") {
                self.edit.set(node, "disabled", true.to_string());
            }
            let path = tree.path(node);
            self.plan.note(format!(
                "\"{path}\" is inherited and cannot be deleted, so it is hidden and disabled"
            ));
            return false;
        }
        let links = self.links.remove(&node).unwrap_or_default();
        for index in self.edit.own_sections(node).into_iter().chain(links) {
            self.edit.scene.sections.remove(index);
        }
        true
    }

    /// The parent that a node had in its own scene, if this one has that too.
    fn parent_for(&self, stored: &StoredNode) -> NodeId {
        let tree = &self.base.tree;
        let is_usable =
            |it: &NodeId| self.owners[it.0].is_none() && tree[*it].transform.inverse().is_some();
        tree.find(NodeId::ROOT, node_paths::split(&stored.path).0)
            .filter(is_usable)
            .unwrap_or(NodeId::ROOT)
    }

    /// Where a stored node and what it refers to go, if it is written as an object.
    fn relocation<'r>(
        paths: &'r BTreeMap<ObjectId, String>,
        stored: &'r StoredNode,
        object: &Object,
    ) -> Relocation<'r> {
        let target = |(name, old): &'r (String, String)| {
            let new = match object.properties.get(name) {
                Some(PropertyValue::Object(id)) => paths.get(id).map(String::as_str),
                Some(_) => None,
                None => Some(&**old),
            };
            (&**old, new)
        };
        let new = paths.get(&object.id).unwrap_or(&stored.path);
        Relocation {
            old: &stored.path,
            new,
            targets: stored.references.iter().map(target).collect(),
        }
    }

    fn change(&mut self, old: &Object, new: &Object) {
        let (tree, id) = (&self.base.tree, self.base.node_of(old));
        let (node, wanted) = (&tree[id], self.scene_from_map.apply(new.position()));
        if let Some(from_scene) = tree.frame_of(id).inverse()
            && wanted.distance(node.transform.origin) > LEAST_MOVE
        {
            let offset = |key: &str| node.number(key).unwrap_or(0.0);
            copies::place(
                self.edit.section_mut(id),
                from_scene.apply(wanted),
                node.is_control().then_some(&offset),
            );
        }
        if changed_properties(new, &old.properties).next().is_some() {
            let is_resource = |key: &str| node.declaration_in(key).is_some();
            set_properties(
                self.edit.section_mut(id),
                (new, &old.properties),
                &is_resource,
                self.plan,
            );
        }
        let Some(stored) = StoredNode::of(old).filter(|it| !it.references.is_empty()) else {
            return;
        };
        let relocation = Self::relocation(&self.paths, &stored, new);
        if !relocation.changes_nothing() {
            let links = self.links.get(&id).into_iter().flatten().copied();
            for index in self.edit.own_sections(id).into_iter().chain(links) {
                if !relocation.apply(self.edit.scene.sections.section_mut(index)) {
                    self.edit.scene.sections.remove(index);
                }
            }
        }
    }

    fn add(&mut self, object: &Object, parent: NodeId, stored: &StoredNode) -> Result<(), Error> {
        let (tree, file) = (&self.base.tree, &self.base.map.file);
        let mut fragment = GodotFile::parse(file, &stored.text)?.document.clone();
        let relocation = Self::relocation(&self.paths, stored, object);
        fragment.sections.retain_mut(|it| relocation.apply(it));
        let Some(top) = fragment.sections.iter_mut().find(|it| it.kind == SectionKind::Node) else {
            return Ok(());
        };
        let resources = BTreeSet::from_iter(
            top.props.iter().filter(|it| !it.refs.is_empty()).map(|it| it.key.clone()),
        );
        set_properties(top, (object, &object.inherited), &|key| resources.contains(key), self.plan);
        let is_top_level = top.prop("top_level").is_some_and(|it| it.value_raw == "true");
        let from_scene = tree[parent]
            .transform
            .inverse()
            .filter(|_| !is_top_level)
            .unwrap_or(Transform::IDENTITY);
        let position = from_scene.after(self.scene_from_map).apply(object.position());
        copies::place_fragment(&mut fragment, position, object.shape == ObjectShape::Text);

        let last = |kind| self.last_sections.get(&(parent, kind)).copied();
        let after = last(Some(&object.class)).or_else(|| last(None));
        copies::insert(self.edit, &GodotFile::parse(file, &fragment.to_source())?, after)
    }
}

/// The plain properties of an object that differ from what they were.
fn changed_properties<'a>(
    object: &'a Object,
    old: &Properties,
) -> impl Iterator<Item = &'a (String, PropertyValue)> {
    object
        .properties
        .0
        .iter()
        .filter(|(name, value)| value.text().is_some() && old.get(name) != Some(value))
}

fn set_properties(
    section: &mut Section,
    (object, old): (&Object, &Properties),
    is_resource: &dyn Fn(&str) -> bool,
    plan: &mut ExportPlan,
) {
    for (name, value) in changed_properties(object, old) {
        match value {
            _ if is_resource(name)
                || [Properties::SOLID, Properties::ONE_WAY].contains(&&**name) =>
            {
                plan.note(format!(
                    "\"{name}\" of \"{}\" can be changed only in Godot",
                    object.class
                ));
            }
            PropertyValue::Text(text) => set_property(section, name, quoted(text)),
            _ => set_property(section, name, value.text().unwrap_or_default()),
        }
    }
}
