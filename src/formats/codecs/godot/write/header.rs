//! What a scene needs in order to be another file than the one that it was made from.

use std::collections::BTreeSet;
use std::hash::Hasher;
use std::path::Path;

use tscn::SectionKind;

use super::overrides::NodeEdit;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::common::maps::is_named_like;
use crate::formats::codecs::godot::edit::set_text_field;
use crate::formats::codecs::godot::imports::with_project_path;
use crate::formats::codecs::godot::levels::is_scene;
use crate::formats::codecs::godot::project::GodotProject;
use crate::formats::codecs::godot::tree::NodeId;
use crate::formats::paths;
use crate::random::RandomStream;

/// The digits of a uid.
const DIGITS: &[u8; 34] = b"abcdefghijklmnopqrstuvwxy012345678";

/// Readies a scene to be saved at a path, if that is not its own.
pub(super) fn prepare_for(
    edit: &mut NodeEdit<'_>,
    project: &GodotProject<'_>,
    path: &Path,
    plan: &mut ExportPlan,
) {
    let (tree, path) = (edit.tree, &paths::absolute(path));
    if project.files.is_same_file(&tree.file.path, path) {
        return;
    }
    let uid = uid_for(edit, project, path);
    set_text_field(edit.scene.sections.section_mut(0), "uid", &uid);
    if is_named_like(&tree[NodeId::ROOT].name, &paths::stem(&tree.file.path)) {
        let name = node_name(&paths::stem(path));
        set_text_field(edit.section_mut(NodeId::ROOT), "name", &name);
    }
    if paths::folder_of(path) != paths::folder_of(&tree.file.path) {
        for resource in tree.file.sections().filter(|it| it.kind() == SectionKind::ExtResource) {
            *edit.scene.sections.section_mut(resource.index) =
                with_project_path(project, &resource);
        }
    }
    let real = |path| project.files.real_path(path);
    if let Some(root) = project.root.as_ref().filter(|root| !real(path).starts_with(real(root))) {
        plan.note(format!("Godot can open the scene only once it is inside {}", root.display()));
    }
}

/// A copied uid would take over its original's. So a scene keeps that of the file which it replaces, to
/// which others may refer, or else gets one from its path and its contents that no neighbour has.
fn uid_for(edit: &NodeEdit<'_>, project: &GodotProject<'_>, path: &Path) -> String {
    let document = &edit.tree.file.document;
    let copied = document.header().field_str("uid");
    if let Some(own) = project.uid_of(path).filter(|it| Some(&**it) != copied) {
        return own;
    }
    let neighbours = project.files.files_in(&paths::folder_of(path));
    let taken = BTreeSet::from_iter(
        neighbours.iter().filter(|it| is_scene(it)).filter_map(|it| project.uid_of(it)),
    );
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(project.spell(path).unwrap_or_else(|| paths::stem(path)).as_bytes());
    hasher.write(document.to_source().as_bytes());
    let mut random = RandomStream::new(hasher.finish());
    loop {
        let uid = spell_uid(random.next_u64() >> 1);
        if !taken.contains(&uid) {
            return uid;
        }
    }
}

fn spell_uid(number: u64) -> String {
    let base = DIGITS.len() as u64;
    let rests = std::iter::successors(Some(number), |it| Some(it / base).filter(|&it| it > 0));
    let digits = Vec::from_iter(rests.map(|it| char::from(DIGITS[(it % base) as usize])));
    format!("uid://{}", String::from_iter(digits.iter().rev()))
}

/// A file's name as Godot would name its root: `my_level-2` becomes `MyLevel2`.
fn node_name(stem: &str) -> String {
    let words = stem.split(|it: char| !it.is_alphanumeric()).map(str::chars);
    let capitalised =
        words.flat_map(|mut rest| rest.next().into_iter().flat_map(char::to_uppercase).chain(rest));
    Some(String::from_iter(capitalised)).filter(|it| !it.is_empty()).unwrap_or("Level".to_owned())
}
