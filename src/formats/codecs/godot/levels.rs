//! Telling a project's levels from its menus and its prefabs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::project::{GodotProject, PROJECT_FILE};
use super::read::OpenedScene;
use super::tree::NodeId;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::paths;

/// Words in the name of a scene that is shown, and not played.
const SCREEN_WORDS: [&str; 8] =
    ["menu", "title", "credits", "splash", "options", "settings", "gameover", "game_over"];

/// What matters of a scene that has tiles.
struct LevelCandidate {
    path: PathBuf,
    has_player: bool,
    looks_like_menu: bool,
    /// The instanced scene that its main layer is in, if it is in one.
    wraps: Option<PathBuf>,
}

/// Whether a file is a scene, in text or binary.
pub(crate) fn is_scene(path: &Path) -> bool {
    ["tscn", "scn"].iter().any(|it| paths::has_extension(path, it))
}

/// Whether a folder is one that Godot ignores, or that has a project's plug-ins.
pub(crate) fn is_left_out(folder: &Path, files: &dyn FileReader) -> bool {
    files.is_file(&folder.join(".gdignore"))
        || folder.ends_with("addons") && files.is_file(&folder.with_file_name(PROJECT_FILE))
}

/// Those of some scenes that are levels. One that has tiles and cannot be read is among them, so that
/// its error is seen.
pub(crate) fn levels_among(scenes: &[PathBuf], files: &dyn FileReader) -> Vec<PathBuf> {
    let (mut candidates, mut unreadable) = (Vec::new(), BTreeSet::new());
    let (mut parts, mut last_project) = (BTreeSet::new(), None::<GodotProject<'_>>);
    for path in scenes {
        let own = GodotProject::around(path, None, files);
        let project = last_project.take().filter(|it| it.root == own.root).unwrap_or(own);
        match project.open(path).and_then(|file| OpenedScene::read(&project, &file)) {
            Ok(scene) => {
                let candidate = LevelCandidate::of(&scene);
                // A world that has several levels in it does not make prefabs of them.
                let is_world = candidate.wraps.is_some();
                parts.extend(prefabs_of(&scene).into_iter().filter(|_| !is_world));
                candidates.push(candidate);
            }
            Err(_) => {
                unreadable.extend(has_painted_tiles(path, files).then(|| paths::absolute(path)));
            }
        }
        last_project = Some(project);
    }
    let is_part = |path: &Path| parts.contains(path);
    candidates.retain(|it| !is_part(&it.path));
    // A game that is all in one scene has its buttons there too.
    let is_played = |it: &LevelCandidate| it.has_player || !it.looks_like_menu;
    if candidates.iter().any(is_played) {
        candidates.retain(is_played);
    }
    let levels = BTreeSet::from_iter(played(&candidates).map(|it| &it.path));
    let is_level = |path: &&PathBuf| {
        let path = paths::absolute(path);
        levels.contains(&path) || unreadable.contains(&path) && !is_part(&path)
    };
    scenes.iter().filter(is_level).cloned().collect()
}

fn has_painted_tiles(path: &Path, files: &dyn FileReader) -> bool {
    let text = files.read_text(path).unwrap_or_default();
    ["tile_map_data", "tile_data"].iter().any(|it| text.contains(it))
}

/// The scenes that a level inherits from, or is made with.
fn prefabs_of(scene: &OpenedScene) -> Vec<PathBuf> {
    let tree = &scene.tree;
    let files = tree.ids().flat_map(|id| {
        let own = tree[id].parts.iter().filter(move |it| it.root == id && !tree.is_own(it));
        own.map(|it| &*it.section.file.path)
    });
    let all = BTreeSet::from_iter(files);
    all.into_iter().map(Path::to_owned).collect()
}

/// Where one scene wraps another, as a game's main scene does its level, only one of them is a level. It
/// is the outer if that brings the player, and no level that is like the inner goes without.
fn played<'a>(all: &'a [LevelCandidate]) -> impl Iterator<Item = &'a LevelCandidate> {
    let wrapped = BTreeSet::from_iter(all.iter().filter_map(|it| it.wraps.as_ref()));
    let is_bare = |it: &&LevelCandidate| !it.has_player && it.wraps.is_none();
    let has_bare_levels = all.iter().filter(is_bare).any(|it| !wrapped.contains(&it.path));
    let mut taken = BTreeSet::new();
    let is_outer_level = |it: &&'a LevelCandidate| {
        let Some(inner) = &it.wraps else { return false };
        match all.iter().find(|it| it.path == *inner) {
            Some(own) => {
                it.has_player && !own.has_player && !has_bare_levels && taken.insert(inner)
            }
            None => true,
        }
    };
    let outer = Vec::from_iter(all.iter().filter(is_outer_level));
    let is_wrapped = |path: &PathBuf| outer.iter().any(|it| it.wraps.as_ref() == Some(path));
    let mut levels =
        Vec::from_iter(all.iter().filter(|it| it.wraps.is_none() && !is_wrapped(&it.path)));
    levels.extend(&outer);
    // Where most have the player, the others are screens that are drawn with tiles.
    let needs_player = 2 * levels.iter().filter(|it| it.has_player).count() > levels.len();
    levels.into_iter().filter(move |it| it.has_player || !needs_player)
}

impl LevelCandidate {
    fn of(scene: &OpenedScene) -> Self {
        let (tree, name) = (&scene.tree, scene.map.name.to_lowercase());
        let is_own_button = |id: NodeId| {
            tree[id].class.ends_with("Button")
                && !tree[id].class.starts_with("Touch")
                && tree.maker_of(id).is_some_and(|it| tree.is_own(it))
        };
        let instances = tree.ancestors(scene.main_layer).filter(|&it| it != NodeId::ROOT);
        // A level may paint over the layer of a shared scene, and is then a level of its own.
        let is_painted_here = scene.layers.iter().any(|layer| {
            tree[layer.node].setter_of(&layer.key).is_some_and(|it| it.file.path == tree.file.path)
        });
        Self {
            path: tree.file.path.clone(),
            has_player: scene.player.is_some(),
            looks_like_menu: SCREEN_WORDS.iter().any(|it| name.contains(it))
                || tree.ids().any(is_own_button),
            wraps: instances
                .filter_map(|it| tree[it].scene.clone())
                .last()
                .filter(|_| !is_painted_here),
        }
    }
}
