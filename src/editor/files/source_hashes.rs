//! What the levels of a project are like in the maps that they came from, after Waytile itself has
//! written those. It is no part of the undo history, since undoing does not change the maps.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::project::{LevelHash, Project, ProjectLevel};

/// The hash that a level has in its source now, by that source and the hash that the level holds.
#[derive(Default)]
pub(super) struct SourceHashes(BTreeMap<(PathBuf, Option<LevelHash>), LevelHash>);

impl SourceHashes {
    pub fn of(&self, level: &ProjectLevel) -> Option<LevelHash> {
        let renewed = self.0.get(&(level.source.clone()?, level.source_hash));
        renewed.copied().or(level.source_hash)
    }

    /// Notes what the level in a source is like, for each level of a project that is from there.
    pub fn renew(&mut self, project: &Project, source: &PathBuf, hash: LevelHash) {
        for level in project.levels.iter().filter(|it| it.source.as_ref() == Some(source)) {
            self.0.insert((source.clone(), level.source_hash), hash);
        }
    }

    /// A project as it is to be saved.
    pub fn applied_to(&self, project: &Project) -> Project {
        let mut project = project.clone();
        project.levels.iter_mut().for_each(|level| level.source_hash = self.of(level));
        project
    }
}
