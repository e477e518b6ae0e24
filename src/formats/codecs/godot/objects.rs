//! Making a map's objects of a scene's nodes.

use std::collections::BTreeMap;

use tscn::Property;

use super::contents;
use super::fragment::{self, StoredNode};
use super::layers::{SceneTiles, TileLayer};
use super::node_paths::{self, unnumbered};
use super::project::GodotProject;
use super::shapes::{self, Collision, PlayerMask};
use super::sprites;
use super::transform::Transform;
use super::tree::{NodeId, NodePart, NodeTree};
use super::values::PlainValue;
use crate::formats::codecs::common::limits::{OBJECT_TEXT, OBJECTS};
use crate::formats::codecs::common::maps::is_named_like;
use crate::formats::{Error, Fault, paths};
use crate::level::Region;
use crate::map::{
    Object, ObjectId, ObjectShape, PicturePlacement, Properties, PropertyValue, Rect,
};

/// How the properties begin that are the engine's, and not those of a node's script.
const ENGINE_PROPERTIES: &str = "visible z_index z_as_relative y_sort_ rotation skew top_level light_mask \
    visibility_layer show_behind_parent use_parent_material texture_ collision_ process_ physics_ floor_ \
    monitor input_pickable unique_name_in_owner editor_description offset_ anchor grow_ layout_ flip_ frame";

/// The ids of objects count the nodes that are objects, from 1.
pub(super) fn id_at(position: usize) -> ObjectId {
    ObjectId(position as u32 + 1)
}

pub(super) struct ObjectReader<'a> {
    project: &'a GodotProject<'a>,
    tree: &'a NodeTree,
    tiles: &'a SceneTiles,
    mask: PlayerMask,
    nodes: &'a [NodeId],
    ids: BTreeMap<NodeId, ObjectId>,
    owners: Vec<Option<NodeId>>,
    /// The links of each object, and its tile layers.
    links: BTreeMap<NodeId, Vec<&'a NodePart>>,
    layers: BTreeMap<NodeId, Vec<&'a TileLayer>>,
}

/// The object that a `connection` or an `editable` comes and goes with: the first that it names.
pub(super) fn owner_of_link(
    tree: &NodeTree,
    owners: &[Option<NodeId>],
    link: &NodePart,
) -> Option<NodeId> {
    let is_outside_objects = owners[link.root.0].is_none();
    fragment::ends_of(tree, link).find_map(|it| owners[it.0]).filter(|_| is_outside_objects)
}

impl<'a> ObjectReader<'a> {
    pub fn new(
        project: &'a GodotProject<'a>,
        (tree, nodes): (&'a NodeTree, &'a [NodeId]),
        (all_layers, tiles): (&'a [TileLayer], &'a SceneTiles),
        mask: PlayerMask,
    ) -> Self {
        let owners = contents::owners(tree, nodes);
        let (mut links, mut layers) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for link in &tree.links {
            owner_of_link(tree, &owners, link)
                .into_iter()
                .for_each(|it| links.entry(it).or_default().push(link));
        }
        for layer in all_layers {
            owners[layer.node.0]
                .into_iter()
                .for_each(|it| layers.entry(it).or_default().push(layer));
        }
        let ids = nodes.iter().enumerate().map(|(at, &node)| (node, id_at(at))).collect();
        Self { project, tree, tiles, mask, nodes, ids, owners, links, layers }
    }

    /// An object for each node, in the coordinates that `from_scene` gives.
    pub fn objects(&self, from_scene: Transform) -> Result<Vec<Object>, Error> {
        let in_file = |fault: Fault| fault.in_file(&self.tree.file.path);
        OBJECTS.allow(self.nodes.len()).map_err(in_file)?;
        let (mut objects, mut bytes) = (Vec::new(), 0);
        for &node in self.nodes {
            let object = self.object(node, from_scene)?;
            bytes += object.original.len();
            OBJECT_TEXT.allow(bytes).map_err(in_file)?;
            objects.push(object);
        }
        Ok(objects)
    }

    /// The references to objects from nodes that are in none, such as a camera's to what it follows.
    pub fn references_of_scene(&self) -> Properties {
        let mut properties = Properties::default();
        for id in self.tree.ids().filter(|it| self.owners[it.0].is_none()) {
            for (key, target) in self.targets_of(id, usize::MAX) {
                let name = format!("{}:{key}", self.tree.path(id));
                properties.0.push((name, PropertyValue::Object(self.ids[&target])));
            }
        }
        properties
    }

    fn object(&self, id: NodeId, from_scene: Transform) -> Result<Object, Error> {
        let (tree, node) = (self.tree, &self.tree[id]);
        let mut object = self.shaped(id, from_scene);
        if !shapes::is_in_reach(object.rect) || !shapes::is_in_reach(Rect::around(&[object.pivot]))
        {
            return Err(Error::new(
                &tree.file.path,
                format!("the node \"{}\" is too far out", tree.path(id)),
            ));
        }
        let (kind, name) = (contents::kind_of(tree, id), unnumbered(&node.name));
        let image = object.picture.as_ref().and_then(|it| it.image.source.file());
        let is_bare_sprite =
            node.class == "Sprite2D" && node.scene.is_none() && node.children.is_empty();
        object.class = image.filter(|_| is_bare_sprite).map_or(kind, paths::stem);
        // Godot names an instance after its scene's root, and numbers it.
        let usual =
            node.parts.iter().filter(|it| it.root == id).filter_map(|it| it.section.field("name"));
        let is_usual = usual.chain([&*object.class]).any(|it| is_named_like(unnumbered(it), name));
        object.name =
            if node.scene.is_none() || is_usual { String::new() } else { name.to_owned() };
        object.properties.0.extend(self.own_properties(id));
        object.inherited = object.properties.clone();

        let mut references = Vec::new();
        for (target, name) in self.references_of(id) {
            object.properties.0.push((name.clone(), PropertyValue::Object(self.ids[&target])));
            references.push((name, tree.path(target)));
        }
        let links = self.links.get(&id).map_or(&[][..], Vec::as_slice);
        let text = fragment::text(self.project, tree, (id, node.depth), links)?;
        // A scene may have only one node of a unique name.
        let limit = text.contains("\nunique_name_in_owner = true").then_some(1);
        let stored = serde_json::to_string(&StoredNode { path: tree.path(id), references, text });
        let original = stored.map_err(|it| Fault::from(it).in_file(&tree.file.path))?.into();
        let (mut tags, is_hidden) = (node.groups(), !tree.is_visible(id));
        if is_bare_sprite && tags.is_empty() && node.get("script").is_none() {
            tags.push(Object::PICTURE_TAG.to_owned());
        }
        Ok(Object { id: self.ids[&id], tags, is_hidden, limit, original, ..object })
    }

    /// An object with a node's place, its collision and its picture. With no collision, it is as large
    /// as its picture.
    fn shaped(&self, id: NodeId, from_scene: Transform) -> Object {
        let (project, tree, node) = (self.project, self.tree, &self.tree[id]);
        let transform = from_scene.after(node.transform);
        let sprite = sprites::first(project, tree, id, from_scene);
        let sprite = sprite.filter(|it| shapes::is_in_reach(it.placement.rect));
        let colliders = shapes::colliders(project, tree, id, from_scene);
        let collision = shapes::collision(tree, id, colliders, self.mask);
        let collision = collision.or_else(|| self.collision_of_tiles(id, from_scene));
        let mut object = match (collision, &sprite) {
            (Some(Collision { mut outline, blocking }), _) => {
                outline
                    .properties
                    .0
                    .extend(blocking.map(|it| (it.to_owned(), PropertyValue::Bool(true))));
                outline
            }
            (None, Some(sprite)) => Object { rect: sprite.placement.rect, ..Object::default() },
            (None, None) if node.is_control() => {
                let (corner, offset) = (node.position(), |key| node.number(key).unwrap_or(0.0));
                let (width, height) =
                    (offset("offset_right") - corner.x, offset("offset_bottom") - corner.y);
                let rect = transform.bounds_of(Rect { width, height, ..Rect::default() });
                Object { rect, shape: ObjectShape::Text, ..Object::default() }
            }
            (None, None) => Object {
                rect: Rect::around(&[transform.origin]),
                shape: ObjectShape::Point,
                ..Object::default()
            },
        };
        let Rect { left, top, .. } = object.rect;
        object.pivot = transform.origin.offset(-left, -top);
        if let Some(sprites::Sprite { part, placement }) = sprite {
            let rect = Rect {
                left: placement.rect.left - left,
                top: placement.rect.top - top,
                ..placement.rect
            };
            (object.picture, object.placement) =
                (Some(part), Some(PicturePlacement { rect, ..placement }));
        }
        object
    }

    /// The box around the tiles of an object that is made of those. It blocks if they nearly fill it.
    fn collision_of_tiles(&self, id: NodeId, from_scene: Transform) -> Option<Collision> {
        let layer = self.layers.get(&id)?.iter().max_by_key(|it| it.records.len())?;
        let (set, cells) =
            (self.tiles.set_of(layer)?, Region::bounding(layer.records.iter().map(|it| it.cell))?);
        let corners = [cells.origin(), cells.origin().offset(cells.width - 1, cells.height - 1)];
        let own = Rect::around(corners.map(|it| set.cell_bounds(it).corners()).as_flattened());
        let rect = from_scene.after(self.tree[layer.node].transform).bounds_of(own);
        let fills =
            |name: &&str| 4 * self.tiles.cells_with(layer, name).count() >= 3 * cells.size().area();
        let moves =
            self.tree[id].class.ends_with("Body2D") && self.tree[id].class != "StaticBody2D";
        let blocking =
            [Properties::SOLID, Properties::ONE_WAY].into_iter().find(fills).filter(|_| !moves);
        Some(Collision { outline: Object { rect, ..Object::default() }, blocking })
    }

    /// The properties that the files around an object give one of its nodes, if `depth` is the object's.
    fn settings_of(
        &self,
        id: NodeId,
        depth: usize,
    ) -> impl Iterator<Item = (&'a NodePart, &'a Property)> {
        let tree = self.tree;
        let parts = tree[id].parts.iter().filter(move |it| tree[it.root].depth < depth);
        parts.flat_map(|part| part.section.section().props.iter().map(move |it| (part, it)))
    }

    /// The plain values that a level gives to a node's script, and the level that it leads to.
    fn own_properties(&self, id: NodeId) -> BTreeMap<String, PropertyValue> {
        let node = &self.tree[id];
        let plain = |(part, Property { key, value, .. }): (&NodePart, &Property)| {
            let is_engines = key.contains('/')
                || ENGINE_PROPERTIES.split_ascii_whitespace().any(|it| key.starts_with(it));
            let scene = || {
                let declaration =
                    part.section.file.declaration_of(value).filter(|_| names_level(key))?;
                Some(PropertyValue::Text(declaration.field("path")?.to_owned()))
            };
            Some((key.clone(), value.property().or_else(scene).filter(|_| !is_engines)?))
        };
        let has_script = node.get("script").is_some();
        self.settings_of(id, node.depth).filter(|_| has_script).filter_map(plain).collect()
    }

    /// The objects that a node's `NodePath`s lead into, each with the name of the property.
    fn targets_of(&self, id: NodeId, depth: usize) -> impl Iterator<Item = (&'a str, NodeId)> {
        let paths = self
            .settings_of(id, depth)
            .flat_map(|(_, it)| it.paths.iter().map(move |path| (it, path)));
        paths.filter_map(move |(property, path)| {
            let target = self.tree.find(id, node_paths::split_property(&path.path).0)?;
            Some((&*property.key, self.owners[target.0]?))
        })
    }

    /// The other objects that an object names or signals to, each with a name for that. A character's
    /// are left out: the player keeps its name in a new level, and cannot be done without.
    fn references_of(&self, id: NodeId) -> BTreeMap<NodeId, String> {
        let (tree, mut found) = (self.tree, BTreeMap::new());
        let by_path = tree.subtree(id).flat_map(|it| self.targets_of(it, tree[id].depth));
        let by_signal = self.links.get(&id).into_iter().flatten().filter_map(|link| {
            let target = tree.find(link.root, link.section.field("to")?)?;
            Some((link.section.field("signal")?, self.owners[target.0]?))
        });
        let mut names = paths::UniqueNames::default();
        let is_character = |it: NodeId| tree[it].class == "CharacterBody2D";
        for (name, target) in by_path.chain(by_signal) {
            if target != id && !is_character(id) && !is_character(target) {
                found.entry(target).or_insert_with(|| names.claim(name, ' '));
            }
        }
        found
    }
}

/// Whether a property that names a scene names a level, and not something to spawn.
pub(super) fn names_level(key: &str) -> bool {
    ["level", "next"].iter().any(|it| key.to_lowercase().contains(it))
}
