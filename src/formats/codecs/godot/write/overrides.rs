//! Changing any node of a scene. One that comes from another file gets a section that overrides it.

use std::collections::{BTreeMap, BTreeSet};

use tscn::{Section, SectionKind};

use crate::formats::codecs::godot::edit::{new_section, set_property, set_text_field};
use crate::formats::codecs::godot::imports::SceneEdit;
use crate::formats::codecs::godot::node_paths;
use crate::formats::codecs::godot::project::GodotProject;
use crate::formats::codecs::godot::tree::{NodeId, NodeTree};

/// The text of a tree's own file, while it is changed.
pub(super) struct NodeEdit<'a> {
    pub tree: &'a NodeTree,
    pub scene: SceneEdit<'a>,
    /// The position of each section that has been added for a node.
    overrides: BTreeMap<NodeId, usize>,
    /// The instances whose children Godot's editor shows. It drops the overrides of any other's.
    editable: BTreeSet<NodeId>,
}

impl<'a> NodeEdit<'a> {
    pub fn new(project: &'a GodotProject<'a>, tree: &'a NodeTree) -> Self {
        let editable =
            tree.links.iter().filter_map(|it| tree.find(it.root, it.section.field("path")?));
        let scene = SceneEdit::of(project, &tree.file);
        Self { tree, scene, overrides: BTreeMap::new(), editable: editable.collect() }
    }

    pub fn section_mut(&mut self, id: NodeId) -> &mut Section {
        let known = self.tree.own_section(id).or_else(|| self.overrides.get(&id).copied());
        let index = known.unwrap_or_else(|| self.add_override(id));
        self.scene.sections.section_mut(index)
    }

    pub fn set(&mut self, id: NodeId, key: &str, spelled: String) {
        set_property(self.section_mut(id), key, spelled);
    }

    fn add_override(&mut self, id: NodeId) -> usize {
        let (tree, mut section) = (self.tree, new_section(SectionKind::Node));
        let path = tree.path(id);
        let (parent, name) = node_paths::split(&path);
        set_text_field(&mut section, "name", name);
        set_text_field(&mut section, "parent", parent);
        let made_in = tree.maker_of(id).map_or(NodeId::ROOT, |it| it.root);
        for instance in
            tree.ancestors(made_in).filter(|&it| it != NodeId::ROOT && tree[it].scene.is_some())
        {
            if self.editable.insert(instance) {
                let mut editable = new_section(SectionKind::Editable);
                set_text_field(&mut editable, "path", &tree.path(instance));
                self.scene.sections.add(editable);
            }
        }
        let index = self.scene.sections.add(section);
        self.overrides.insert(id, index);
        index
    }

    /// The positions of the file's own sections for a node and all below it.
    pub fn own_sections(&self, top: NodeId) -> Vec<usize> {
        let parts = self.tree.subtree(top).flat_map(|it| &self.tree[it].parts);
        parts.filter(|it| self.tree.is_own(it)).map(|it| it.section.index).collect()
    }

    pub fn into_text(self) -> String {
        self.scene.sections.into_text()
    }
}
