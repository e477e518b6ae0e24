//! Which of a scene's nodes stay, as objects of the map that is written into it. The others go, and
//! the map's other objects are written as copies.

use std::collections::{BTreeMap, BTreeSet};

use super::copies;
use super::overrides::NodeEdit;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::successors::Successors;
use crate::formats::codecs::godot::file::GodotFile;
use crate::formats::codecs::godot::fragment::{self, StoredNode};
use crate::formats::codecs::godot::frame::MapFrame;
use crate::formats::codecs::godot::project::GodotProject;
use crate::formats::codecs::godot::read::OpenedScene;
use crate::formats::codecs::godot::tree::{NodeId, NodePart, NodeTree};
use crate::formats::{Error, paths};
use crate::map::{Map, Object, ObjectId, Point};

/// For each object of a map that a node stays for, the object that the node was.
pub(super) type Pairs = BTreeMap<ObjectId, ObjectId>;

/// Pairs a map's objects with a scene's. Nothing can be deleted from an instance, so one that has an
/// object which must go is first made a part of the scene itself.
pub(super) fn pair(
    project: &GodotProject<'_>,
    mut base: OpenedScene,
    map: (&Map, MapFrame),
    is_edit: bool,
    plan: &mut ExportPlan,
) -> Result<(OpenedScene, Pairs), Error> {
    loop {
        let pairs = pairs(&base, map, is_edit);
        let staying = BTreeSet::from_iter(pairs.values());
        let going = base.map.objects().filter(|(_, it)| !staying.contains(&it.id));
        let instances = going.filter_map(|(_, it)| instance_around(&base.tree, base.node_of(it)));
        let mut instances = BTreeSet::from_iter(instances);
        let all = instances.clone();
        instances.retain(|&it| !base.tree.ancestors(it).skip(1).any(|it| all.contains(&it)));
        if instances.is_empty() {
            return Ok((base, pairs));
        }
        let mut edit = NodeEdit::new(project, &base.tree);
        for &instance in &instances {
            make_local(project, &mut edit, instance)?;
            let name = base.tree[instance].scene.as_deref().map(paths::stem).unwrap_or_default();
            plan.note(format!(
                "The scene has its own copy of what is in \"{name}\", and no instance of that"
            ));
        }
        let text = edit.into_text();
        base = OpenedScene::parse(project, &base.map.file, &text)?;
    }
}

/// Whether a node is in the scene's own file, and so can be deleted from it.
pub(super) fn is_own(tree: &NodeTree, id: NodeId) -> bool {
    tree.maker_of(id).is_some_and(|it| tree.is_own(it))
}

/// The instance of the scene's own that brings a node with it, if any does.
fn instance_around(tree: &NodeTree, id: NodeId) -> Option<NodeId> {
    let mut bringers = std::iter::successors(Some(id), |&it| {
        Some(tree.maker_of(it)?.root).filter(|&root| root != it)
    });
    let outermost = bringers.find(|&it| is_own(tree, it))?;
    (outermost != id && outermost != NodeId::ROOT).then_some(outermost)
}

fn make_local(
    project: &GodotProject<'_>,
    edit: &mut NodeEdit<'_>,
    instance: NodeId,
) -> Result<(), Error> {
    let tree = edit.tree;
    let links = Vec::from_iter(tree.links.iter().filter(|it| it.root == instance));
    let text = fragment::text(project, tree, (instance, tree[instance].depth + 1), &links)?;
    let old = edit.own_sections(instance);
    copies::insert(edit, &GodotFile::parse(&tree.file.path, &text)?, old.first().copied())?;
    let is_its_editable = |it: &&NodePart| {
        tree.is_own(it)
            && it.section.field("path").and_then(|it| tree.find(NodeId::ROOT, it)) == Some(instance)
    };
    let editable = tree.links.iter().filter(is_its_editable).map(|it| it.section.index);
    old.into_iter().chain(editable).for_each(|it| edit.scene.sections.remove(it));
    Ok(())
}

fn pairs(base: &OpenedScene, (map, frame): (&Map, MapFrame), is_edit: bool) -> Pairs {
    // In the frame of the new map, an object that has not moved has the same place.
    let mut old = base.map.clone();
    let by = frame.map_from_scene().apply(base.frame.scene_from_map().origin);
    old.layers.iter_mut().filter_map(|it| it.objects_mut()).flatten().for_each(|it| it.move_by(by));
    let place = |object: &Object| {
        let Point { x, y } = object.position();
        format!("{:.0},{:.0}", x * 64.0 + 0.0, y * 64.0 + 0.0)
    };
    let path = |object: &Object| StoredNode::of(object).map(|it| it.path);
    let foreign = old.objects().filter(|(_, it)| !is_own(&base.tree, base.node_of(it)));
    let foreign = BTreeSet::from_iter(foreign.filter_map(|(_, it)| path(it)));

    let mut successors = Successors::new(&old, old.objects().map(|it| it.1).collect(), map);
    successors.pair_by(&|it| Some(place(it) + &it.original), true);
    if is_edit {
        // The file has changed since the map was read, if only by an earlier save of it.
        successors.pair_by(&|it| Some(place(it) + &path(it)?), true);
        successors.pair_by(&|it| Some(place(it)), true);
    }
    successors.pair_by(&|it| Some(it.original.to_string()), true);
    successors.pair_by(&|it| path(it).filter(|it| is_edit || foreign.contains(it)), true);

    // An animation of a node's position must move with it, which is done to a copy.
    let (was, mut pairs) =
        (BTreeMap::from_iter(old.objects().map(|(_, it)| (it.id, it))), successors.old_of_new);
    for (_, new) in map.objects().filter(|(_, it)| copies::is_animated(it)) {
        let old = pairs.get(&new.id).and_then(|it| was.get(it));
        if old.is_some_and(|old| place(old) != place(new) && is_own(&base.tree, base.node_of(old)))
        {
            pairs.remove(&new.id);
        }
    }
    pairs
}
