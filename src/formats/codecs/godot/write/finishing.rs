//! The last changes to a scene that has its tiles and its nodes, and what to tell the user of it.

use std::collections::BTreeSet;

use tscn::Property;

use super::overrides::NodeEdit;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::godot::fragment::LINK_ENDS;
use crate::formats::codecs::godot::frame::{BOUNDS_KEY, MapFrame};
use crate::formats::codecs::godot::node_paths;
use crate::formats::codecs::godot::objects::names_level;
use crate::formats::codecs::godot::project::GodotProject;
use crate::formats::codecs::godot::read::OpenedScene;
use crate::formats::codecs::godot::tree::{NodeId, NodePart, NodeTree};
use crate::formats::codecs::godot::values::spell_number;
use crate::game::{CellRoles, Game};
use crate::level::Cell;
use crate::map::{Map, Rect};

/// A camera's limit may hide so many cells at an edge, such as a wall. The level may use all the others.
const HIDDEN_CELLS: f64 = 1.5;
/// A limit this far out is Godot's way of having none.
const NO_LIMIT: f64 = 1e6;

/// Removes the links that name a node which has gone. One that was loose before is the designer's.
pub(super) fn drop_loose_connections(edit: &mut NodeEdit<'_>, before: &NodeTree) {
    let tree = edit.tree;
    let loose_ends = |tree: &NodeTree, link: &NodePart| {
        let ends = LINK_ENDS.iter().filter_map(|it| link.section.field(it));
        Vec::from_iter(ends.filter(|it| tree.find(link.root, it).is_none()).map(str::to_owned))
    };
    let old =
        before.links.iter().filter(|it| before.is_own(it)).flat_map(|it| loose_ends(before, it));
    let old = BTreeSet::from_iter(old);
    for link in tree.links.iter().filter(|it| tree.is_own(it)) {
        if loose_ends(tree, link).iter().any(|it| !old.contains(it)) {
            edit.scene.sections.remove(link.section.index);
        }
    }
}

/// Has each limit of each camera follow its edge of the level. With `shows_all`, one that hid more of the
/// old level than its wall is moved out.
pub(super) fn fit_cameras(
    edit: &mut NodeEdit<'_>,
    (old, new): (MapFrame, MapFrame),
    shows_all: bool,
) {
    let (tree, was, is) = (edit.tree, old.bounds_in_scene(), new.bounds_in_scene());
    let hidden =
        if shows_all { HIDDEN_CELLS * is.width / f64::from(new.region.width) } else { f64::MAX };
    // Each edge, with the sign of the way into the level from it.
    let edges = [
        ("limit_left", was.left, is.left, 1.0),
        ("limit_top", was.top, is.top, 1.0),
        ("limit_right", was.right(), is.right(), -1.0),
        ("limit_bottom", was.bottom(), is.bottom(), -1.0),
    ];
    for camera in tree.ids().filter(|&it| tree[it].class == "Camera2D") {
        for (key, was, is, inwards) in edges {
            let Some(limit) = tree[camera].number(key).filter(|it| it.abs() < NO_LIMIT) else {
                continue;
            };
            let fitted = (is + inwards * (inwards * (limit - was)).min(hidden)).round();
            if fitted != limit.round() {
                edit.set(camera, key, spell_number(fitted));
            }
        }
    }
}

pub(super) fn record_bounds(edit: &mut NodeEdit<'_>, frame: MapFrame) {
    let Rect { left, top, width, height } = frame.bounds_in_scene();
    let numbers = [left, top, width, height].map(spell_number).join(", ");
    edit.set(NodeId::ROOT, BOUNDS_KEY, format!("Rect2({numbers})"));
}

/// Says which of the game's levels a new scene leads to, since those are its example's.
pub(super) fn note_next_levels(project: &GodotProject<'_>, tree: &NodeTree, plan: &mut ExportPlan) {
    for (id, part, Property { key, value, .. }) in own_properties(tree) {
        let as_resource = part.section.file.declaration_of(value).filter(|_| names_level(key));
        let named = value.as_str().or_else(|| as_resource.as_ref()?.field("path"));
        let by_uid = |it: &str| project.spell(project.file_with_uid(it)?);
        let named = named
            .and_then(|it| if it.starts_with("uid://") { by_uid(it) } else { Some(it.to_owned()) });
        if let Some(scene) = named.filter(|it| it.ends_with(".tscn")) {
            let name = &tree[id].name;
            plan.note(format!(
                "\"{key}\" of \"{name}\" leads to {scene}, as in the example. Set it in Godot"
            ));
        }
    }
    plan.note(
        "No level leads to a new scene until you link it, or add it to your game's list of levels",
    );
}

/// Says what a change of the level has left out of date.
pub(super) fn note_stale_parts(before: &NodeTree, tree: &NodeTree, plan: &mut ExportPlan) {
    for (id, _, property) in own_properties(tree) {
        let name = &tree[id].name;
        if property.key == "navigation_polygon" {
            plan.note(format!("Bake the navigation polygon of \"{name}\" again in Godot"));
        }
        let ways = property.paths.iter().map(|it| node_paths::split_property(&it.path).0);
        for way in ways.filter(|it| tree.find(id, it).is_none()) {
            if before.find(NodeId::ROOT, &node_paths::join(&tree.path(id), way)).is_some() {
                plan.note(format!(
                    "\"{}\" of \"{name}\" names {way}, which is not in this level",
                    property.key
                ));
            }
        }
    }
}

fn own_properties(tree: &NodeTree) -> impl Iterator<Item = (NodeId, &NodePart, &Property)> {
    let parts = tree.ids().flat_map(|id| tree[id].parts.iter().map(move |it| (id, it)));
    let own = parts.filter(|(_, it)| tree.is_own(it));
    own.flat_map(|(id, part)| part.section.section().props.iter().map(move |it| (id, part, it)))
}

/// Warns if the scene does not play as the map does. A verdict on the map would then not hold for it.
pub(super) fn note_differences(
    game: &Game,
    (map, frame): (&Map, MapFrame),
    written: &OpenedScene,
    plan: &mut ExportPlan,
) {
    let Some(reading) = game.reading() else { return };
    let [wanted, found] = [map, &written.map].map(|it| reading.apply_without_filling(it));
    let from_map = written.frame.map_from_scene().after(frame.scene_from_map());
    let differs = |&(cell, roles): &(Cell, CellRoles)| {
        let own = found.get(written.map.cell_at(from_map.apply(map.cell_bounds(cell).middle())));
        own.is_some_and(|it| it.terrain != roles.terrain)
    };
    if let Some((Cell { x, y }, _)) = wanted.iter().find(differs) {
        plan.note(format!(
            "The scene differs from the level at {x},{y}, so check its file before you rely on it"
        ));
    }
}
