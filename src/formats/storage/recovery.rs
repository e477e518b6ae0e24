//! Copies of unsaved work, which outlive a crash.
//!
//! Each running editor keeps its copy in a folder of its own, and holds a lock on a file there.
//! The system lifts the lock when the process dies, so a folder that can be locked is abandoned.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::de::DeserializeOwned;

use super::file;
use super::project::{self, FileFingerprint};
use crate::formats::storage::in_place::SyncedMaps;
use crate::formats::{Error, IfExists};
use crate::project::Project;

const LOCK: &str = "lock";
const PROJECT: &str = "unsaved.waytile";
const ORIGIN: &str = "origin.ron";
const OPENED_MAPS: &str = "maps.ron";

/// A folder for unsaved work, which no other editor touches while this value lives.
#[derive(Debug)]
pub(crate) struct RecoveryFolder {
    folder: PathBuf,
    lock: fs::File,
}

/// The unsaved project of an editor that is no longer running.
#[derive(Debug)]
pub(crate) struct AbandonedWork {
    pub folder: RecoveryFolder,
    pub project: Project,
    /// The file that it was opened from, unless it was untitled.
    pub origin: Option<FileFingerprint>,
    /// The levels that are saved into their own maps.
    pub opened_maps: SyncedMaps,
    pub written: SystemTime,
}

impl RecoveryFolder {
    /// Makes a new, locked folder inside `recovery`.
    pub fn create(recovery: &Path) -> Result<Self, Error> {
        file::create_folder(recovery)?;
        let failed = |error| Error::io(recovery, "write in", &error);
        let folder = tempfile::Builder::new().prefix("work-").tempdir_in(recovery);
        Self::claim(folder.map_err(failed)?.keep()).map_err(failed)
    }

    /// Locks a folder. This fails if a running editor holds it.
    fn claim(folder: PathBuf) -> std::io::Result<Self> {
        let lock =
            fs::File::options().create(true).append(true).read(true).open(folder.join(LOCK))?;
        lock.try_lock()?;
        Ok(Self { folder, lock })
    }

    /// Saves a copy of a project, in place of any earlier one.
    pub fn store(
        &self,
        project: &Project,
        origin: Option<&FileFingerprint>,
        opened_maps: &SyncedMaps,
    ) -> Result<(), Error> {
        for (name, text) in
            [(ORIGIN, ron::to_string(&origin)), (OPENED_MAPS, ron::to_string(opened_maps))]
        {
            let path = self.folder.join(name);
            file::write(
                &path,
                text.map_err(|error| Error::new(&path, error))?.as_bytes(),
                IfExists::Replace,
            )?;
        }
        project::write(&self.folder.join(PROJECT), project, None).map(drop)
    }

    /// What a file beside the copy says, or nothing if it cannot be read.
    fn note<T: DeserializeOwned + Default>(&self, name: &str) -> T {
        let text = file::read_text(&self.folder.join(name)).ok();
        text.and_then(|text| ron::from_str(&text).ok()).unwrap_or_default()
    }

    /// Deletes the copy and its folder.
    pub fn discard(self) -> Result<(), Error> {
        // The copy goes while the lock is held, so that no other editor offers it meanwhile.
        let _ = fs::remove_file(self.folder.join(PROJECT));
        drop(self.lock);
        fs::remove_dir_all(&self.folder).map_err(|error| Error::io(&self.folder, "delete", &error))
    }
}

/// Claims the latest work that no running editor owns, and reports newer copies that are damaged.
pub(crate) fn find_abandoned(recovery: &Path) -> (Option<AbandonedWork>, Vec<Error>) {
    let folders = fs::read_dir(recovery).into_iter().flatten().flatten().map(|entry| entry.path());
    let written = |folder: &Path| fs::metadata(folder.join(PROJECT)).ok()?.modified().ok();
    let mut copies: Vec<_> =
        folders.filter_map(|folder| Some((written(&folder)?, folder))).collect();
    copies.sort();

    let mut damaged = Vec::new();
    for (written, folder) in copies.into_iter().rev() {
        let Ok(folder) = RecoveryFolder::claim(folder) else { continue };
        let path = folder.folder.join(PROJECT);
        match project::read(&path) {
            Ok((project, _)) => {
                let (origin, opened_maps) = (folder.note(ORIGIN), folder.note(OPENED_MAPS));
                return (
                    Some(AbandonedWork { folder, project, origin, opened_maps, written }),
                    damaged,
                );
            }
            Err(error) => damaged.push(error),
        }
    }
    (None, damaged)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{GameSource, ProjectLevel};
    use crate::testing::level;

    fn project(name: &str) -> Project {
        let game = project::load_game(GameSource::Builtin("digger".into())).unwrap();
        Project::new(game, ProjectLevel::new(name, level("digger", "MG bb")))
    }

    #[test]
    fn only_the_work_of_a_dead_editor_is_offered_and_only_to_one_other() {
        let home = tempfile::tempdir().unwrap();
        let [running, dead] = ["running", "dead"].map(|name| {
            let folder = RecoveryFolder::create(home.path()).unwrap();
            folder.store(&project(name), None, &SyncedMaps::new()).unwrap();
            folder
        });
        assert!(find_abandoned(home.path()).0.is_none());

        drop(dead);
        let found = find_abandoned(home.path()).0.unwrap();
        assert_eq!(found.project.levels[0].name, "dead");
        assert!(find_abandoned(home.path()).0.is_none());

        found.folder.discard().unwrap();
        running.discard().unwrap();
        assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
    }

    #[test]
    fn a_damaged_copy_is_reported_and_kept() {
        let home = tempfile::tempdir().unwrap();
        let path = RecoveryFolder::create(home.path()).unwrap().folder.join(PROJECT);
        fs::write(&path, "(version: 1, game").unwrap();
        let (found, damaged) = find_abandoned(home.path());
        assert!(found.is_none() && path.exists());
        assert_eq!(damaged[0].path, path);
    }
}
