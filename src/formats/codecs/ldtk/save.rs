//! From a project to its files: itself, its external levels and, in a new folder, its images.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::lenient_json::LenientJson;
use super::project::{ExternalLevel, LdtkProject, levels_mut};
use crate::formats::codecs::common::export::{ExportPlan, PlannedFile};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::syntax::{encoding, json_rewrite, pretty_json};
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault};

const IMAGES: [&str; 8] = ["png", "jpg", "jpeg", "gif", "bmp", "webp", "ase", "aseprite"];
/// What the name of a level's file ends in while its usual one is being replaced.
const SPARE_ENDING: &str = ".saving.ldtkl";

/// Plans a project at a path. At another than its own, its external levels go in a folder that is
/// named after it, as LDtk demands.
pub(super) fn plan(
    mut project: LdtkProject,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let (from, to, files) = (project.folder(), paths::folder_of(path), project.files);
    if !files.is_same_file(&from, &to) {
        Relocation { from: &from, to: &to, files, plan }.everything_in(&mut project.root);
    }
    let old_bytes = project.is_read.then(|| files.read(&project.path)).transpose()?;
    let print = |root: &Value| bytes_of(root, old_bytes.as_deref()).map_err(|it| it.in_file(path));
    let changed = plan_levels(&mut project, path, plan).map_err(|fault| fault.in_file(path))?;
    plan.add(path, print(&project.root)?);
    if changed.is_empty() || !files.is_file(path) {
        return Ok(());
    }
    // The same project with its changed levels in spare files comes first. Putting that in place
    // switches to all the new levels in one step, and leaves their usual files free to be replaced.
    let mut levels = levels_mut(&mut project.root);
    let mut add =
        |path: PathBuf, bytes| plan.interim.push(PlannedFile { path, bytes, is_shared: false });
    for (number, bytes) in changed {
        let usual = levels[number].text("externalRelPath");
        let spare = format!("{}{SPARE_ENDING}", usual.trim_end_matches(".ldtkl"));
        add(to.join(&spare), bytes);
        plan.obsolete.push(to.join(&spare));
        levels[number].set("externalRelPath", spare);
    }
    add(path.to_owned(), print(&project.root)?);
    Ok(())
}

/// Plans the file of each external level, and leaves only its stub in the project. Gives those that
/// are new or change, by their numbers.
fn plan_levels(
    project: &mut LdtkProject,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<BTreeMap<usize, Vec<u8>>, Fault> {
    let (to, files, root) = (paths::folder_of(path), project.files, &project.root);
    let (is_in_place, is_external) =
        (files.is_same_file(path, &project.path), root["externalLevels"] == true);
    let is_numbered = root.list("flags").contains(&"PrependIndexToLevelFileNames".into());
    let (header, mut names, mut changed) =
        (root["__header__"].clone(), UniqueNames::default(), BTreeMap::new());
    let usual = |old: &str| old.replace(SPARE_ENDING, ".ldtkl");
    project
        .external
        .keys()
        .for_each(|old| drop(names.claim(&paths::stem(usual(old).as_ref()), '_')));
    for (number, level) in levels_mut(&mut project.root).into_iter().enumerate() {
        let old_path = usual(level.text("externalRelPath"));
        let old = project.external.get(level.text("externalRelPath"));
        if old.is_none() && !is_external {
            continue;
        }
        let is_safe =
            paths::stays_inside(&old_path) && paths::has_extension(old_path.as_ref(), "ldtkl");
        let name = match old {
            Some(_) if is_safe => paths::stem(old_path.as_ref()),
            _ if is_numbered => names
                .claim(&format!("{number:04}-{}", paths::file_name(level.text("identifier"))), '_'),
            _ => names.claim(&paths::file_name(level.text("identifier")), '_'),
        };
        let new_path = if is_in_place && is_safe {
            old_path
        } else {
            format!("{}/{name}.ldtkl", paths::stem(path))
        };
        let (stub, bytes) = match old {
            Some(unchanged) if unchanged.level == *level => {
                (unchanged.stub.clone(), unchanged.bytes.clone())
            }
            _ => split(level.take(), &header, old, old.or(project.external.values().next()))?,
        };
        *level = stub;
        if !files.read(&to.join(&new_path)).is_ok_and(|there| there == bytes) {
            changed.insert(number, bytes.clone());
        }
        plan.share(&to.join(&new_path), bytes);
        level.set("externalRelPath", new_path);
    }
    // A save that was killed leaves its spare files.
    let left = files.files_in(&to.join(paths::stem(path))).into_iter();
    plan.obsolete.extend(left.filter(|file| file.to_string_lossy().ends_with(SPARE_ENDING)));
    Ok(changed)
}

/// The file of some JSON, in the text of an older one as far as it can be.
fn bytes_of(json: &Value, old: Option<&[u8]>) -> Result<Vec<u8>, Fault> {
    match old {
        Some(old) => encoding::rewrite(old, &mut |text| json_rewrite::rewrite(text, json)),
        None => Ok(pretty_json::print(json).into()),
    }
}

/// What stands for a level in its project, and its own file, which is laid out like that of `model`.
fn split(
    mut level: Value,
    header: &Value,
    old: Option<&ExternalLevel>,
    model: Option<&ExternalLevel>,
) -> Result<(Value, Vec<u8>), Fault> {
    level.set("externalRelPath", Value::Null);
    if header.is_object() && old.is_none() {
        level.set("__header__", header.clone());
    }
    let bytes = bytes_of(&level, model.map(|it| &*it.bytes))?;
    level.as_object_mut().map(|members| members.shift_remove("__header__"));
    level.set("layerInstances", Value::Null);
    Ok((level, bytes))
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
                *written = self.files.rebase(written, self.from, self.to);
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
