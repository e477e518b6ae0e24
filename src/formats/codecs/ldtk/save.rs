//! From a project to its files: itself, its external levels and, in a new folder, its images.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::lenient_json::LenientJson;
use super::{LdtkProject, levels_mut};
use crate::formats::codecs::common::export::{ExportPlan, PlannedFile};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::pretty_json;
use crate::formats::paths::{self, UniqueNames};

const IMAGES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "ase", "aseprite"];

/// Plans a project at a path. Unless it `keeps_level_paths`, its external levels go in a folder
/// that is named after it.
pub(super) fn plan(
    mut project: LdtkProject,
    path: &Path,
    keeps_level_paths: bool,
    files: &dyn FileReader,
    plan: &mut ExportPlan,
) {
    let (from, to) = (project.folder(), paths::folder_of(path));
    if from != to {
        Relocation { from: &from, to: &to, files, plan }.everything_in(&mut project.root);
    }
    let is_external = project.root["externalLevels"] == true;
    let (header, mut names) = (project.root["__header__"].clone(), UniqueNames::default());
    // The levels whose files are new or change, by their numbers.
    let mut changed = BTreeMap::new();
    for (number, level) in levels_mut(&mut project.root).into_iter().enumerate() {
        let old_path = level.text("externalRelPath").to_owned();
        let old = project.external.get(&old_path);
        if old.is_none() && !is_external {
            continue;
        }
        let name = names.claim(&paths::file_name(level.text("identifier")), '_');
        let is_safe =
            paths::stays_inside(&old_path) && paths::has_extension(old_path.as_ref(), "ldtkl");
        let new_path = if keeps_level_paths && is_safe {
            old_path
        } else {
            format!("{}/{name}.ldtkl", paths::stem(path))
        };
        let (stub, bytes) = match old.filter(|old| old.level == *level) {
            Some(unchanged) => (unchanged.stub.clone(), unchanged.bytes.clone()),
            None => split(level.take(), &header),
        };
        *level = stub;
        if !files.read(&to.join(&new_path)).is_ok_and(|there| there == bytes) {
            changed.insert(number, bytes.clone());
        }
        plan.share(&to.join(&new_path), bytes);
        level.set("externalRelPath", new_path);
    }
    plan.add(path, print(&project.root));
    if !changed.is_empty() && files.is_file(path) {
        plan_interim(project.root, changed, path, plan);
    }
}

/// Plans the same project with its `changed` levels in spare files. Putting that in place switches to
/// all the new levels in one step, and leaves their usual files free to be replaced.
fn plan_interim(
    mut root: Value,
    changed: BTreeMap<usize, Vec<u8>>,
    path: &Path,
    plan: &mut ExportPlan,
) {
    let (mut levels, folder) = (levels_mut(&mut root), paths::folder_of(path));
    let mut add =
        |path: PathBuf, bytes| plan.interim.push(PlannedFile { path, bytes, is_shared: false });
    for (number, bytes) in changed {
        let usual = levels[number].text("externalRelPath");
        let spare = format!("{}.saving.ldtkl", usual.trim_end_matches(".ldtkl"));
        add(folder.join(&spare), bytes);
        levels[number].set("externalRelPath", spare);
    }
    add(path.to_owned(), print(&root).into_bytes());
}

fn print(root: &Value) -> String {
    if root["minifyJson"] == true { root.to_string() } else { pretty_json::print(root) }
}

/// What stands for a level in its project, and its own file.
fn split(mut level: Value, header: &Value) -> (Value, Vec<u8>) {
    level.set("externalRelPath", Value::Null);
    if header.is_object() {
        level.set("__header__", header.clone());
    }
    let bytes = pretty_json::print(&level).into_bytes();
    level.as_object_mut().map(|members| members.shift_remove("__header__"));
    level.set("layerInstances", Value::Null);
    (level, bytes)
}

/// Rewrites the paths in a project that is saved in another folder.
struct Relocation<'a> {
    from: &'a Path,
    to: &'a Path,
    files: &'a dyn FileReader,
    plan: &'a mut ExportPlan,
}

impl Relocation<'_> {
    fn everything_in(&mut self, value: &mut Value) {
        let is_file_field = value.text("__type").contains("FilePath");
        let is_enum = value.get("values").is_some();
        match value {
            Value::Array(members) => {
                members.iter_mut().for_each(|member| self.everything_in(member));
            }
            Value::Object(members) => {
                for (key, member) in members {
                    match &**key {
                        "relPath" | "__tilesetRelPath" | "bgRelPath" => self.paths_in(member),
                        "externalRelPath" if is_enum => self.paths_in(member),
                        "__value" | "realEditorValues" if is_file_field => self.paths_in(member),
                        _ => self.everything_in(member),
                    }
                }
            }
            _ => {}
        }
    }

    fn paths_in(&mut self, value: &mut Value) {
        match value {
            Value::String(written) if !self.keeps_path(written) => {
                *written = paths::rebase(written, self.from, self.to);
            }
            Value::Array(members) => members.iter_mut().for_each(|member| self.paths_in(member)),
            Value::Object(members) => {
                members.get_mut("params").into_iter().for_each(|all| self.paths_in(all));
            }
            _ => {}
        }
    }

    /// Whether a path can stay as it is. That of an image inside the project's folder can, because
    /// the image is copied along.
    fn keeps_path(&mut self, written: &str) -> bool {
        let is_image =
            IMAGES.iter().any(|extension| paths::has_extension(written.as_ref(), extension));
        if !is_image || !paths::stays_inside(written) {
            return false;
        }
        let (old, new) = (self.from.join(written), self.to.join(written));
        if !self.files.is_file(&old) || self.plan.shares(&new) {
            return true;
        }
        // A different picture that is already there must not be replaced.
        let may_copy = |bytes: &Vec<u8>| {
            !self.files.exists(&new) || self.files.read(&new).is_ok_and(|there| there == *bytes)
        };
        self.files
            .read(&old)
            .ok()
            .filter(may_copy)
            .map(|bytes| self.plan.share(&new, bytes))
            .is_some()
    }
}
