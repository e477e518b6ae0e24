//! What LDtk works out from a project each time that it saves it. Games read these, and LDtk does
//! not, so they would stay wrong until it next saved.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::grid::pixels;
use super::lenient_json::{LenientJson, number};
use super::project::{LdtkProject, levels_mut};
use super::references::reference;
use crate::formats::codecs::png;

/// The room that LDtk leaves between the levels of a linear world, in pixels.
const LINEAR_GAP: i64 = 48;

/// Makes the table of contents list the entities of some levels, by their iids, as they are now.
pub(super) fn update_contents(project: &mut LdtkProject, changed: &BTreeSet<String>) {
    let Some(mut contents) = project.root["toc"].as_array().cloned() else { return };
    // Before LDtk 1.5 there were only the references, and a flag keeps those beside the rest.
    let has_data = !project.is_older_than([1, 5, 0]);
    let keeps_references =
        project.root.list("flags").contains(&"ExportOldTableOfContentData".into());
    let order = Vec::from_iter(project.levels().map(|level| &level["iid"]));
    for def in project.defs("entities") {
        let found = entries(project, def, changed);
        let is_of_it = |entry: &Value| entry["identifier"] == def["identifier"];
        if def["exportToToc"] == true && !found.is_empty() && !contents.iter().any(is_of_it) {
            let entry =
                contents.push_mut(json!({"identifier": def["identifier"], "instances": []}));
            has_data.then(|| entry.set("instancesData", json!([])));
        }
        let Some(entry) = contents.iter_mut().find(|entry| is_of_it(entry)) else { continue };
        let replace = |all: &mut Vec<Value>, new: Vec<Value>| {
            let level_of = |it: &Value| it.get("iids").unwrap_or(it)["levelIid"].clone();
            all.retain(|it| !level_of(it).as_str().is_some_and(|iid| changed.contains(iid)));
            all.extend(new);
            all.sort_by_cached_key(|it| order.iter().position(|&iid| *iid == level_of(it)));
        };
        if keeps_references
            || entry.get("instancesData").is_none()
            || !entry.list("instances").is_empty()
        {
            entry.edit("instances", |all| {
                replace(all, found.iter().map(|it| it["iids"].clone()).collect());
            });
        }
        entry.edit_if_there("instancesData", |all| replace(all, found));
    }
    project.root.set("toc", contents);
}

/// What the table of contents says of each entity of one kind in some levels.
fn entries(project: &LdtkProject, def: &Value, changed: &BTreeSet<String>) -> Vec<Value> {
    let is_listed = |field: &&Value| {
        def.list("fieldDefs")
            .iter()
            .any(|it| it["uid"] == field["defUid"] && it["exportToToc"] == true)
    };
    let mut found = Vec::new();
    for world in project.worlds() {
        let levels = world.list("levels").iter().zip(corners(world));
        for (level, corner) in levels.filter(|(it, _)| changed.contains(it.text("iid"))) {
            for layer in level.list("layerInstances") {
                let all = layer.list("entityInstances").iter();
                for entity in all.filter(|entity| entity["__identifier"] == def["identifier"]) {
                    let fields = entity.list("fieldInstances").iter().filter(is_listed);
                    let fields = fields.map(|it| (it.text("__identifier"), it["__value"].clone()));
                    let at = |axis: usize| corner[axis] + pixels(&entity["px"][axis]) as i64;
                    found.push(json!({
                        "iids": reference(entity, layer, level, project.iid_of(world)),
                        "worldX": at(0), "worldY": at(1),
                        "widPx": entity["width"], "heiPx": entity["height"],
                        "fields": fields.collect::<Value>(),
                    }));
                }
            }
        }
    }
    found
}

/// The top left corner of each level of a world. Those of a linear world do not state theirs.
fn corners(world: &Value) -> impl Iterator<Item = [i64; 2]> {
    world.list("levels").iter().scan(0, |along, level| {
        let mut advance = |side| std::mem::replace(along, *along + level.int(side) + LINEAR_GAP);
        Some(match world.text("worldLayout") {
            "LinearHorizontal" => [advance("pxWid"), 0],
            "LinearVertical" => [0, advance("pxHei")],
            _ => [level.int("worldX"), level.int("worldY")],
        })
    })
}

/// Makes each level list the levels that touch it. A list that has the right ones keeps its order.
pub(super) fn update_neighbours(project: &mut LdtkProject) {
    let mut lists = Vec::new();
    for world in project.worlds() {
        let is_linear = world.text("worldLayout").starts_with("Linear");
        for level in world.list("levels") {
            let others =
                world.list("levels").iter().filter(|it| !is_linear && !std::ptr::eq(*it, level));
            let entry = |other: &Value| {
                let side = direction(level, other, project)?;
                Some(match other.get("iid") {
                    Some(iid) => json!({"levelIid": iid, "dir": side}),
                    None => json!({"levelUid": other["uid"], "dir": side}),
                })
            };
            lists.push(Vec::from_iter(others.filter_map(entry)));
        }
    }
    for (level, new) in levels_mut(&mut project.root).into_iter().zip(lists) {
        let key =
            |it: &Value| format!("{} {}", it.get("levelIid").unwrap_or(&it["levelUid"]), it["dir"]);
        let keys = |list: &[Value]| BTreeSet::from_iter(list.iter().map(key));
        if keys(level.list("__neighbours")) != keys(&new) {
            level.set_if_there("__neighbours", new);
        }
    }
}

/// How far two levels overlap across and down. It is 0 if they meet there, and less if they are apart.
pub(super) fn overlap(a: &Value, b: &Value) -> [i64; 2] {
    [("worldX", "pxWid"), ("worldY", "pxHei")].map(|(start, side)| {
        (a.int(start) + a.int(side)).min(b.int(start) + b.int(side))
            - a.int(start).max(b.int(start))
    })
}

/// Where another level lies from one, if this version of LDtk counts it as a neighbour.
fn direction(level: &Value, other: &Value, project: &LdtkProject) -> Option<&'static str> {
    let is_after = |key| usize::from(other.int(key) > level.int(key));
    let (east, south) = (is_after("worldX"), is_after("worldY"));
    match (
        overlap(level, other).map(i64::signum),
        other.int("worldDepth") - level.int("worldDepth"),
    ) {
        ([1, 1], depth @ -1..=1) if !project.is_older_than([1, 4, 0]) => {
            Some(["<", "o", ">"][(depth + 1) as usize])
        }
        ([0, 0], 0) if !project.is_older_than([1, 5, 3]) => {
            Some([["nw", "ne"], ["sw", "se"]][south][east])
        }
        ([0, 1], 0) => Some(["w", "e"][east]),
        ([1, 0], 0) => Some(["n", "s"][south]),
        _ => None,
    }
}

/// Works out where a level's background image is drawn, for the size that the level has now.
pub(super) fn update_background(level: &mut Value, project: &LdtkProject) {
    let image =
        level["bgRelPath"].as_str().and_then(|it| project.files.read(&project.resolve(it)).ok());
    let Some((width, height)) = image.and_then(|bytes| png::dimensions(&bytes)) else { return };
    let (image, room) = (
        [width, height].map(|it| f64::from(it.max(1))),
        ["pxWid", "pxHei"].map(|it| level.real(it)),
    );
    let ratios = [0, 1].map(|axis| room[axis] / image[axis]);
    let scale = match level.text("bgPos") {
        "Contain" => [ratios[0].min(ratios[1]); 2],
        "Cover" => [ratios[0].max(ratios[1]); 2],
        "CoverDirty" => ratios,
        _ => [1.0; 2],
    };
    let pivot = ["bgPivotX", "bgPivotY"].map(|key| level[key].as_f64().unwrap_or(0.5));
    let shown = [0, 1].map(|axis| image[axis].min(room[axis] / scale[axis]));
    let cut = [0, 1].map(|axis| pivot[axis] * (image[axis] - shown[axis]));
    let corner = [0, 1].map(|axis| (pivot[axis] * (room[axis] - shown[axis] * scale[axis])) as i64);
    let crop = [cut[0], cut[1], shown[0], shown[1]].map(number);
    level
        .set("__bgPos", json!({"topLeftPx": corner, "scale": scale.map(number), "cropRect": crop}));
}

/// Whether LDtk writes more files on saving, which Waytile does not: pictures, or other formats.
pub(super) fn has_other_exports(project: &LdtkProject) -> bool {
    let root = &project.root;
    let has_pictures = root["imageExportMode"].as_str().is_some_and(|mode| mode != "None");
    has_pictures || root["exportTiled"] == true || root["simplifiedExport"] == true
}
