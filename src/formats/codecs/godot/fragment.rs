//! A node with its children, its overrides and its connections, as a text that can go into any scene.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tscn::Section;

use super::edit;
use super::imports::SceneEdit;
use super::node_paths;
use super::project::GodotProject;
use super::tree::{NodeId, NodePart, NodeTree};
use crate::formats::Error;
use crate::map::Object;

/// The fields by which Godot finds a renamed node again. They hold only in their own file.
const NODE_ID_FIELDS: [&str; 5] =
    ["unique_id", "parent_id_path", "owner_uid_path", "from_uid_path", "to_uid_path"];
/// The fields of a `connection` or an `editable` that name nodes.
pub(super) const LINK_ENDS: [&str; 3] = ["from", "to", "path"];

/// What [`Object::original`] holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StoredNode {
    /// The node's path in its scene. The paths in the text begin at that scene's root too.
    pub path: String,
    /// Each property of the object that refers to another object, with the path of that.
    pub references: Vec<(String, String)>,
    pub text: String,
}

impl StoredNode {
    pub fn of(object: &Object) -> Option<Self> {
        serde_json::from_str(&object.original).ok()
    }
}

/// The nodes that a `connection` or an `editable` names, as far as they are there.
pub(super) fn ends_of(tree: &NodeTree, link: &NodePart) -> impl Iterator<Item = NodeId> {
    LINK_ENDS.iter().filter_map(|it| tree.find(link.root, link.section.field(it)?))
}

/// The text of a node and all below it, and of some links. It has what the files say whose roots are
/// less deep in the tree than `depth`. Deeper ones stay instances.
pub(super) fn text(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    (top, depth): (NodeId, usize),
    links: &[&NodePart],
) -> Result<String, Error> {
    let mut fragment = SceneEdit::empty(project);
    for id in tree.subtree(top) {
        let parts = tree[id].parts.iter().filter(|it| tree[it.root].depth < depth);
        let sections: Vec<_> =
            parts.map(|it| fragment.adopt(&it.section)).collect::<Result<_, _>>()?;
        let Some(mut section) = sections.into_iter().reduce(overridden) else { continue };
        let path = tree.path(id);
        let (parent, name) = node_paths::split(&path);
        edit::set_text_field(&mut section, "name", name);
        edit::set_text_field(&mut section, "parent", parent);
        section
            .fields
            .retain(|it| !NODE_ID_FIELDS.contains(&&*it.name) && (id != top || it.name != "index"));
        fragment.sections.add(section);
    }
    for link in links {
        let (mut section, root) = (fragment.adopt(&link.section)?, tree.path(link.root));
        for (end, path) in LINK_ENDS.iter().filter_map(|&it| Some((it, link.section.field(it)?))) {
            edit::set_text_field(&mut section, end, &node_paths::join(&root, path));
        }
        section.fields.retain(|it| !NODE_ID_FIELDS.contains(&&*it.name));
        fragment.sections.add(section);
    }
    Ok(fragment.sections.into_text())
}

/// One section that says what two say of a node.
fn overridden(mut first: Section, later: Section) -> Section {
    for field in later.fields.into_iter().filter(|it| matches!(&*it.name, "groups" | "node_paths"))
    {
        // Both are lists of strings, which end in one bracket.
        let Some(own) = first.fields.iter_mut().find(|it| it.name == field.name) else {
            first.fields.push(field);
            continue;
        };
        if let Some((end, start)) = own.value_raw.rfind('"').zip(field.value_raw.find('"')) {
            own.value_raw = format!("{}, {}", &own.value_raw[..=end], &field.value_raw[start..]);
        }
    }
    let positions = BTreeMap::from_iter(first.props.iter().map(|it| it.key.clone()).zip(0..));
    for property in later.props {
        match positions.get(&property.key) {
            Some(&at) => first.props[at] = property,
            None => first.props.push(property),
        }
    }
    first
}
