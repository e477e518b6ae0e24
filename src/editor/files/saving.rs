//! Saving the project, without writing over what something else has written.

use std::path::PathBuf;

use super::disk::{DiskQueue, DiskWork};
use super::question::{NextProject, Question};
use super::source_hashes::SourceHashes;
use crate::editor::document::Document;
use crate::formats::storage::project::{self, FileFingerprint};

/// The project's file, and the save that is about to be made.
#[derive(Default)]
pub struct ProjectSaver {
    /// There is none while the project is untitled.
    on_disk: Option<FileFingerprint>,
    /// A save waits until the disk is idle. Otherwise it would take the file that an earlier save
    /// is still writing for one that another program has changed.
    waiting: Option<WaitingSave>,
    /// What to go on with once the project is saved.
    after_save: Option<NextProject>,
}

struct WaitingSave {
    path: PathBuf,
    overwrites_changes: bool,
}

impl ProjectSaver {
    pub fn on_disk(&self) -> Option<&FileFingerprint> {
        self.on_disk.as_ref()
    }

    pub fn set_on_disk(&mut self, file: Option<FileFingerprint>) {
        self.on_disk = file;
    }

    pub fn set_after_save(&mut self, next: Option<NextProject>) {
        self.after_save = next;
    }

    pub fn take_after_save(&mut self) -> Option<NextProject> {
        self.after_save.take()
    }

    /// Saves, but asks first if something else has written the file since it was opened or saved.
    pub fn save_if_unchanged(&mut self, path: PathBuf) {
        self.waiting = Some(WaitingSave { path, overwrites_changes: false });
    }

    pub fn save_over(&mut self, path: PathBuf) {
        self.waiting = Some(WaitingSave { path, overwrites_changes: true });
    }

    pub fn is_save_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    pub(super) fn start_waiting_save(
        &mut self,
        document: &Document,
        hashes: &SourceHashes,
        disk: &mut DiskQueue,
    ) {
        let Some(save) = self.waiting.take_if(|_| disk.progress().is_none()) else { return };
        let (project, revision) =
            (hashes.applied_to(document.project()), document.history().revision());
        let known = self.on_disk.clone().filter(|_| !save.overwrites_changes);
        let next = self.after_save.take();
        let write =
            move || Ok(project::write(&save.path, &project, known.as_ref())?.ok_or(save.path));
        disk.start(DiskWork::Saving, write, move |written, files, cx| match written {
            Ok(file) => {
                cx.document.mark_saved(Some(revision));
                cx.preferences.remember(&file.path);
                cx.notices.clear();
                cx.notices.info(format!("Saved {}", file.path.display()));
                files.saver.on_disk = Some(file);
                files.opened_maps.detach(cx);
                next.into_iter().for_each(|next| files.leave_project(next, cx));
            }
            Err(changed) => {
                files.saver.after_save = next;
                files.ask(Question::ChangedOnDisk(changed));
            }
        });
    }
}
