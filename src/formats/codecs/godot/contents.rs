//! Which nodes of a scene are objects: things that are placed, moved and copied whole.
//!
//! The others group those, or belong to the level as a whole, as its music and its interface do.

use super::layers::TileLayer;
use super::node_paths::unnumbered;
use super::project::GodotProject;
use super::shapes;
use super::transform::Transform;
use super::tree::{Node, NodeId, NodeTree};
use crate::formats::paths;

/// A node with so many cells, or with a third of its scene's, holds a part of the level itself.
const CELLS_OF_A_ROOM: usize = 100;
/// Shapes that fill less of the box around them than this are several things, as a level's walls are.
const LEAST_FILLED: f64 = 0.7;
/// A plain node with a script and more children than this is a group of things.
const MOST_PARTS: usize = 4;

/// The object that is the player, and its `CharacterBody2D`.
#[derive(Clone, Copy)]
pub(super) struct PlayerNodes {
    pub object: NodeId,
    pub body: NodeId,
}

enum NodeUse {
    Object,
    Group,
    /// Neither it nor anything in it has a place in the map.
    Other,
}

struct NodeClassifier<'a> {
    project: &'a GodotProject<'a>,
    tree: &'a NodeTree,
    /// How many cells each node and those below it have, without backdrops.
    cells: Vec<usize>,
}

/// The nodes that are objects, in the order of the tree.
pub(super) fn objects(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    layers: &[TileLayer],
) -> Vec<NodeId> {
    let mut cells = vec![0; tree.ids().len()];
    for layer in layers.iter().filter(|it| !it.is_backdrop) {
        tree.ancestors(layer.node).for_each(|it| cells[it.0] += layer.records.len());
    }
    let (classifier, mut found) = (NodeClassifier { project, tree, cells }, Vec::new());
    let mut waiting = Vec::from_iter(tree[NodeId::ROOT].children.iter().rev().copied());
    while let Some(id) = waiting.pop() {
        match classifier.use_of(id) {
            NodeUse::Object => found.extend(tree.frame_of(id).inverse().map(|_| id)),
            NodeUse::Group => waiting.extend(tree[id].children.iter().rev()),
            NodeUse::Other => {}
        }
    }
    found
}

/// For each node, the object that it is or is in.
pub(super) fn owners(tree: &NodeTree, objects: &[NodeId]) -> Vec<Option<NodeId>> {
    let mut owners = vec![None; tree.ids().len()];
    for &object in objects {
        tree.subtree(object).for_each(|it| owners[it.0] = Some(object));
    }
    owners
}

/// What sort of thing a node is: its scene's name, or else its own.
pub(super) fn kind_of(tree: &NodeTree, id: NodeId) -> String {
    let node = &tree[id];
    match (&node.scene, node.parent) {
        (Some(scene), _) => paths::stem(scene),
        (None, Some(body)) if is_shape(node) => kind_of(tree, body),
        _ => {
            let name = unnumbered(&node.name);
            let script = node.declaration_in("script").filter(|_| name == node.class);
            let script = script.and_then(|it| Some(paths::stem(it.field("path")?.as_ref())));
            script.unwrap_or_else(|| name.to_owned())
        }
    }
}

/// The character that is called a player, or else has a camera, or else is the only one.
pub(super) fn player(tree: &NodeTree, objects: &[NodeId]) -> Option<PlayerNodes> {
    let character = |&object: &NodeId| {
        let body = tree.subtree(object).find(|&it| tree[it].class == "CharacterBody2D")?;
        Some(PlayerNodes { object, body })
    };
    let all = Vec::from_iter(objects.iter().filter_map(character));
    let is_named = |it: &&PlayerNodes| {
        let mut names = tree[it.body].groups();
        names.extend([kind_of(tree, it.object), tree[it.object].name.clone()]);
        names.iter().any(|name| name.to_lowercase().contains("player"))
    };
    let has_camera =
        |it: &&PlayerNodes| tree.subtree(it.object).any(|it| tree[it].class == "Camera2D");
    let only = all.first().filter(|_| all.len() == 1);
    all.iter().find(is_named).or_else(|| all.iter().find(has_camera)).or(only).copied()
}

fn is_shape(node: &Node) -> bool {
    matches!(&*node.class, "CollisionShape2D" | "CollisionPolygon2D")
}

fn is_thing(node: &Node) -> bool {
    node.class.ends_with("Body2D")
        || matches!(&*node.class, "Area2D" | "Sprite2D" | "AnimatedSprite2D")
}

impl NodeClassifier<'_> {
    fn use_of(&self, id: NodeId) -> NodeUse {
        let (node, cells) = (&self.tree[id], self.cells[id.0]);
        let is_room = cells >= CELLS_OF_A_ROOM || 3 * cells > self.cells[NodeId::ROOT.0];
        match &*node.class {
            _ if node.is_switched_off() && cells == 0 => NodeUse::Other,
            _ if is_room => NodeUse::Group,
            "Camera2D" | "Parallax2D" => NodeUse::Other,
            "StaticBody2D" | "Area2D" if self.is_scattered(id) => NodeUse::Group,
            _ if node.scene.is_some() => self.use_of_instance(id),
            _ if is_thing(node) || is_shape(node) => NodeUse::Object,
            "Marker2D" if node.children.iter().any(|&it| self.tree[it].scene.is_some()) => {
                NodeUse::Group
            }
            "Marker2D" | "Path2D" | "PointLight2D" | "Label" | "RichTextLabel" => NodeUse::Object,
            "Node2D" if cells == 0 && self.is_one_thing(id) => NodeUse::Object,
            _ if node.is_placed() || node.class == "Node" || cells > 0 => NodeUse::Group,
            _ => NodeUse::Other,
        }
    }

    fn use_of_instance(&self, id: NodeId) -> NodeUse {
        let (tree, node) = (self.tree, &self.tree[id]);
        let is_in_other_instance = |it: NodeId| {
            tree.ancestors(it).take_while(|&it| it != id).any(|it| tree[it].scene.is_some())
        };
        let is_drawn = |it: NodeId| is_thing(&tree[it]) || tree[it].class.starts_with("TileMap");
        let has_own_things = tree.subtree(id).any(|it| is_drawn(it) && !is_in_other_instance(it));
        let children = node.children.iter().map(|&it| &tree[it]);
        let held = Vec::from_iter(children.filter(|it| it.scene.is_some() && is_thing(it)));
        let is_plain = matches!(&*node.class, "Node" | "Node2D");
        let holds_others = held.len() > 1 || held.iter().any(|it| it.class == "CharacterBody2D");
        match () {
            () if is_plain && !has_own_things && holds_others => NodeUse::Group,
            () if !node.is_placed() || node.class == "Control" => NodeUse::Other,
            () if has_own_things || !held.is_empty() || node.get("position").is_some() => {
                NodeUse::Object
            }
            () => NodeUse::Other,
        }
    }

    /// Whether a plain node is a place, or a thing that a script makes of a few parts.
    fn is_one_thing(&self, id: NodeId) -> bool {
        let node = &self.tree[id];
        let children = || node.children.iter().map(|&it| &self.tree[it]);
        let has_instances = children().any(|it| it.scene.is_some());
        match children().any(Node::is_placed) {
            // A group whose things have all been deleted is no place. Its name is likely a plural.
            false => node.get("position").is_some() && !node.name.ends_with('s'),
            true => {
                node.get("script").is_some()
                    && node.children.len() <= MOST_PARTS
                    && !has_instances
                    && children().any(is_thing)
            }
        }
    }

    /// Whether a body or an area has several shapes that lie apart. An instance that is drawn is still
    /// one thing.
    fn is_scattered(&self, id: NodeId) -> bool {
        let is_drawn = || self.tree.subtree(id).any(|it| self.tree[it].class.ends_with("Sprite2D"));
        if self.tree[id].scene.is_some() && is_drawn() {
            return false;
        }
        let shapes = self.tree[id].children.iter().filter(|&&it| is_shape(&self.tree[it]));
        let colliders = |&it| shapes::colliders(self.project, self.tree, it, Transform::IDENTITY);
        let all = Vec::from_iter(shapes.flat_map(colliders));
        let filled: f64 = all.iter().map(|it| it.outline.rect.width * it.outline.rect.height).sum();
        let around = shapes::bounds(&all);
        all.len() > 1 && filled < LEAST_FILLED * around.width * around.height
    }
}
