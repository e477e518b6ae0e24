//! The nodes of a scene, with its instances and what it inherits expanded.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tscn::{SectionKind, Value};

use super::file::{FileSection, GodotFile};
use super::node_paths::ROOT;
use super::project::GodotProject;
use super::transform::Transform;
use super::values::PlainValue;
use crate::formats::codecs::common::limits::NESTING;
use crate::formats::{Error, paths};
use crate::map::Point;

/// The `process_mode` of a node that does nothing, and has no part in physics.
pub(super) const PROCESS_DISABLED: f64 = 4.0;

/// A node's position in its tree. A parent comes before its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(pub usize);

pub(super) struct NodeTree {
    pub file: Rc<GodotFile>,
    nodes: Vec<Node>,
    /// The `connection` and `editable` sections of all its files.
    pub links: Vec<NodePart>,
    by_name: FxHashMap<(NodeId, String), NodeId>,
}

pub(super) struct Node {
    pub name: String,
    /// Its type, such as `Sprite2D`.
    pub class: String,
    pub parent: Option<NodeId>,
    pub children: Vec<NodeId>,
    pub depth: usize,
    /// The scene that it is an instance of or, for the root, inherits from.
    pub scene: Option<PathBuf>,
    /// The sections that say anything of it. A later one overrides an earlier.
    pub parts: Vec<NodePart>,
    /// From its own coordinates to the scene's.
    pub transform: Transform,
}

#[derive(Clone)]
pub(super) struct NodePart {
    pub section: FileSection,
    /// The node at which the paths of that section's file begin.
    pub root: NodeId,
}

impl NodeId {
    pub const ROOT: Self = Self(0);
}

impl NodeTree {
    pub fn new(project: &GodotProject<'_>, file: &Rc<GodotFile>) -> Result<Self, Error> {
        let (nodes, links) = (vec![Node::new(String::new(), None, 0)], Vec::new());
        let mut tree = Self { file: Rc::clone(file), nodes, links, by_name: FxHashMap::default() };
        tree.expand(project, file, NodeId::ROOT, &mut Vec::new())?;
        for id in tree.ids() {
            tree[id].check_transform()?;
            tree.nodes[id.0].transform = match tree[id].is_placed() {
                true => tree.frame_of(id).after(tree[id].own_transform()),
                false => Transform::IDENTITY,
            };
        }
        Ok(tree)
    }

    /// `open` has the files that are being expanded, outermost first.
    fn expand(
        &mut self,
        project: &GodotProject<'_>,
        file: &Rc<GodotFile>,
        root: NodeId,
        open: &mut Vec<PathBuf>,
    ) -> Result<(), Error> {
        if !file.document.is_scene() {
            return Err(Error::new(&file.path, "it is a Godot resource, and not a scene"));
        }
        open.push(file.path.clone());
        let mut has_root = false;
        for section in file.sections() {
            // Whatever reads a node looks through its properties, once for each instance.
            let is_node = section.kind() == SectionKind::Node;
            let settings = if is_node { section.section().props.len() } else { 0 };
            project.spend(1 + settings).map_err(|it| it.in_file(&self.file.path))?;
            match section.kind() {
                SectionKind::Connection | SectionKind::Editable => {
                    self.links.push(NodePart { section, root });
                }
                SectionKind::Node if section.field("parent").is_some() != has_root => {
                    return Err(section.error("the first node, and no other, must have no parent"));
                }
                SectionKind::Node => {
                    has_root = true;
                    self.add_part(project, NodePart { section, root }, open)?;
                }
                _ => {}
            }
        }
        open.pop();
        if has_root { Ok(()) } else { Err(Error::new(&file.path, "it has no node")) }
    }

    fn add_part(
        &mut self,
        project: &GodotProject<'_>,
        part: NodePart,
        open: &mut Vec<PathBuf>,
    ) -> Result<(), Error> {
        let section = &part.section;
        let Some(id) = self.node_of(&part)? else { return Ok(()) };
        if let Some(instance) = section.section().field("instance") {
            let declaration = section.file.declaration_of(&instance.value);
            let declaration = declaration
                .ok_or_else(|| section.error(format!("{} is not declared", instance.value_raw)))?;
            let scene = project.file_of(&declaration)?;
            if let Some(first) = open.iter().position(|it| *it == scene.path) {
                let names = open[first..].iter().chain([&scene.path]).map(|it| paths::stem(it));
                let circle = Vec::from_iter(names).join(", ");
                return Err(
                    section.error(format!("scenes instance each other in a circle: {circle}"))
                );
            }
            NESTING.allow(open.len()).map_err(|it| section.error(it))?;
            self.expand(project, &scene, id, open)?;
            self.nodes[id.0].scene = Some(scene.path.clone());
        } else if let Some(class) = section.field("type") {
            class.clone_into(&mut self.nodes[id.0].class);
        }
        if id == NodeId::ROOT {
            section.field("name").unwrap_or("").clone_into(&mut self.nodes[0].name);
        }
        self.nodes[id.0].parts.push(part);
        Ok(())
    }

    /// The node that a section makes or overrides. As in Godot, that may have gone from its scene.
    fn node_of(&mut self, part: &NodePart) -> Result<Option<NodeId>, Error> {
        let section = &part.section;
        let Some(parent) = section.field("parent") else { return Ok(Some(part.root)) };
        let name =
            section.field("name").filter(|it| !matches!(*it, "" | "." | "..") && !it.contains('/'));
        let name = name.ok_or_else(|| section.error("a node needs a name, with no / in it"))?;
        let Some(parent) = self.find(part.root, parent) else { return Ok(None) };
        match (self.child(parent, name), part.makes_node()) {
            (Some(id), true) if self[id].parts.iter().any(|it| it.is_beside(part)) => {
                Err(section.error(format!("two nodes of one parent are called \"{name}\"")))
            }
            (None, true) => {
                let (id, depth) = (NodeId(self.nodes.len()), self[parent].depth + 1);
                NESTING.allow(depth).map_err(|it| section.error(it))?;
                self.nodes.push(Node::new(name.to_owned(), Some(parent), depth));
                self.nodes[parent.0].children.push(id);
                self.by_name.insert((parent, name.to_owned()), id);
                Ok(Some(id))
            }
            (Some(id), _) => {
                NESTING.allow(self[id].parts.len()).map_err(|it| section.error(it))?;
                Ok(Some(id))
            }
            (None, false) => Ok(None),
        }
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    pub fn child(&self, parent: NodeId, name: &str) -> Option<NodeId> {
        self.by_name.get(&(parent, name.to_owned())).copied()
    }

    /// The node that a path leads to from another.
    pub fn find(&self, from: NodeId, path: &str) -> Option<NodeId> {
        path.split('/').try_fold(from, |id, name| match name {
            ROOT => Some(id),
            ".." => self[id].parent,
            _ => self.child(id, name),
        })
    }

    pub fn path(&self, id: NodeId) -> String {
        let mut names = Vec::from_iter(self.ancestors(id).map(|it| &*self[it].name));
        names.pop();
        names.reverse();
        if names.is_empty() { ROOT.to_owned() } else { names.join("/") }
    }

    /// A node, its parent, and so on to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&it| self[it].parent)
    }

    /// A node and all below it, each before its children.
    pub fn subtree(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let mut waiting = vec![id];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|&it| waiting.extend(self[it].children.iter().rev()))
        })
    }

    /// From the coordinates in which a node's position is given to the scene's.
    pub fn frame_of(&self, id: NodeId) -> Transform {
        let parent = self[id].parent.filter(|_| !self[id].flag("top_level", false));
        parent.map_or(Transform::IDENTITY, |it| self[it].transform)
    }

    pub fn is_visible(&self, id: NodeId) -> bool {
        self.ancestors(id).all(|it| self[it].flag("visible", true))
    }

    /// The position of a node's section in the scene's own file, if it has one there.
    pub fn own_section(&self, id: NodeId) -> Option<usize> {
        self[id].parts.last().filter(|it| self.is_own(it)).map(|it| it.section.index)
    }

    pub fn is_own(&self, part: &NodePart) -> bool {
        Rc::ptr_eq(&part.section.file, &self.file)
    }

    /// The section that puts a node in the tree: for an instance, the one that names its scene.
    pub fn maker_of(&self, id: NodeId) -> Option<&NodePart> {
        self[id].parts.iter().rfind(|it| it.makes_node())
    }
}

impl std::ops::Index<NodeId> for NodeTree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl NodePart {
    /// Whether it is more than an override.
    pub fn makes_node(&self) -> bool {
        let fields = &self.section.section().fields;
        fields.iter().any(|it| matches!(&*it.name, "type" | "instance" | "instance_placeholder"))
    }

    fn is_beside(&self, other: &Self) -> bool {
        self.root == other.root && Rc::ptr_eq(&self.section.file, &other.section.file)
    }
}

impl Node {
    fn new(name: String, parent: Option<NodeId>, depth: usize) -> Self {
        let (class, children, parts) = Default::default();
        let transform = Transform::IDENTITY;
        Self { name, class, parent, children, depth, scene: None, parts, transform }
    }

    /// The last section that sets a property.
    pub fn setter_of(&self, key: &str) -> Option<&FileSection> {
        self.parts.iter().map(|it| &it.section).rfind(|it| it.get(key).is_some())
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.parts.iter().rev().find_map(|it| it.section.get(key))
    }

    pub fn flag(&self, key: &str, default: bool) -> bool {
        self.get(key).and_then(Value::flag).unwrap_or(default)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.number()
    }

    /// The declaration of the resource that a property names.
    pub fn declaration_in(&self, key: &str) -> Option<FileSection> {
        self.setter_of(key)?.declaration_in(key)
    }

    pub fn groups(&self) -> Vec<String> {
        let lists = self.parts.iter().filter_map(|it| it.section.section().field("groups"));
        lists.flat_map(|it| it.value.items()).filter_map(Value::as_str).map(str::to_owned).collect()
    }

    /// Whether it is a control that may lie in a level, and so is placed by its offsets.
    pub fn is_control(&self) -> bool {
        matches!(&*self.class, "Control" | "Label" | "RichTextLabel")
    }

    /// Whether it has a place, which its children's are measured from.
    pub fn is_placed(&self) -> bool {
        let class = &*self.class;
        class.ends_with("2D") || class.starts_with("TileMap") || self.is_control()
    }

    /// Whether it is hidden and does nothing. That is how a scene is rid of a node that it inherits.
    pub fn is_switched_off(&self) -> bool {
        self.number("process_mode") == Some(PROCESS_DISABLED) && !self.flag("visible", true)
    }

    /// Its place in its parent.
    pub fn position(&self) -> Point {
        let offset = |key| self.number(key).unwrap_or(0.0);
        match self.is_control() {
            true => Point { x: offset("offset_left"), y: offset("offset_top") },
            false => self.get("position").and_then(Value::point).unwrap_or_default(),
        }
    }

    /// Refuses a transform that would otherwise be taken for the default.
    fn check_transform(&self) -> Result<(), Error> {
        for key in
            ["position", "scale", "rotation", "skew"].into_iter().filter(|_| self.is_placed())
        {
            let Some((section, value)) = self.setter_of(key).zip(self.get(key)) else { continue };
            if value.point().is_none() && value.number().is_none() {
                return Err(
                    section.error(format!("the {key} of \"{}\" is out of range", self.name))
                );
            }
        }
        Ok(())
    }

    fn own_transform(&self) -> Transform {
        let scale = self.get("scale").and_then(Value::point).unwrap_or(Point { x: 1.0, y: 1.0 });
        let angle = |key| self.number(key).unwrap_or(0.0);
        Transform::new(self.position(), angle("rotation"), scale, angle("skew"))
    }
}
