//! Edits to the corpus: the example levels that the generator learns from.

use std::path::{Path, PathBuf};

use super::Document;
use super::history::StepId;
use super::levels::unused_name;
use crate::project::{Corpus, ExampleId, ProjectLevel};

/// Where some of the examples come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExampleSource {
    StarterLevels,
    Path(PathBuf),
    OwnLevels,
}

/// Includes or excludes some examples. `all` is every example that is on offer.
pub fn set_included<'a>(
    document: &mut Document,
    ids: &[ExampleId],
    included: bool,
    all: impl Iterator<Item = &'a ExampleId>,
) {
    let label = if included { "Include examples" } else { "Exclude examples" };
    edit(document, label, |corpus| {
        let is_starter = |id: &&ExampleId| matches!(id, ExampleId::Starter(_));
        // Switching the starter levels back on must bring back only those that were asked for.
        if included && !corpus.starter_levels && ids.iter().any(|id| is_starter(&id)) {
            corpus.excluded.extend(all.filter(is_starter).cloned());
            corpus.starter_levels = true;
        }
        corpus.excluded.retain(|id| !ids.contains(id));
        corpus.excluded.extend(ids.iter().filter(|_| !included).cloned());
    });
}

/// Adds a copy of the current level, so that further edits do not mean training again.
pub fn add_current_level(document: &mut Document) {
    let project_level = document.project_level().clone();
    edit(document, "Add level to corpus", |corpus| {
        let name = unused_name(&project_level.name, &corpus.levels);
        corpus.excluded.remove(&ExampleId::Own(name.clone()));
        corpus.levels.push(ProjectLevel { name, ..project_level });
    });
}

pub fn remove(document: &mut Document, source: &ExampleSource) {
    edit(document, "Remove from corpus", |corpus| match source {
        ExampleSource::StarterLevels => corpus.starter_levels = false,
        ExampleSource::Path(path) => corpus.paths.retain(|own| own != path),
        ExampleSource::OwnLevels => corpus.levels.clear(),
    });
}

/// Adds a folder that is known to hold levels. It replaces `moved_from`, if that is given.
pub fn add_folder(document: &mut Document, path: &Path, moved_from: Option<&Path>) {
    edit(document, "Add folder to corpus", |corpus| {
        // Whoever brings their own levels wants that style, and not a blend with ours.
        corpus.starter_levels &= !corpus.paths.is_empty();
        corpus.paths.retain(|own| own != path && Some(own.as_path()) != moved_from);
        corpus.paths.push(path.to_owned());
        let follow = |id: &ExampleId| match (id, moved_from) {
            (ExampleId::File(file), Some(old)) => Some(path.join(file.strip_prefix(old).ok()?)),
            _ => None,
        };
        let moved = |id: &ExampleId| follow(id).map_or_else(|| id.clone(), ExampleId::File);
        corpus.excluded = corpus.excluded.iter().map(moved).collect();
    });
}

fn edit(document: &mut Document, label: &str, change: impl FnOnce(&mut Corpus)) {
    document.edit(StepId::new(), label, |project| change(&mut project.corpus));
}
