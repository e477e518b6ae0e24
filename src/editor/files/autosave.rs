//! What is written without being asked for: the recovery copy, and the preferences.

use std::sync::{Arc, Mutex, PoisonError};

use super::disk::{DiskQueue, DiskWork};
use super::question::Question;
use crate::editor::Seconds;
use crate::editor::document::Document;
use crate::editor::document::history::Revision;
use crate::formats::storage::in_place::SyncedMaps;
use crate::formats::storage::preferences::{Preferences, UserFolders};
use crate::formats::storage::project::FileFingerprint;
use crate::formats::storage::recovery::{self, RecoveryFolder};

/// How long after a change the recovery copy is written. Further changes do not put it off.
/// Shorter loses less work in a crash, and writes more often. It was not tuned.
const DELAY: Seconds = 2.0;

/// What a recovered project is saved back to: its own file, or the maps that it was opened from.
type Origin<'a> = (Option<&'a FileFingerprint>, &'a SyncedMaps);

pub struct Autosave {
    home: UserFolders,
    /// Where the recovery copy is. It is used only on the disk's thread, whose jobs run in order.
    folder: Arc<Mutex<Option<RecoveryFolder>>>,
    /// The state of the project that the recovery copy holds.
    stored: Option<Revision>,
    due: Option<Seconds>,
    /// Whether the last attempt failed. The designer is told once, and not every two seconds.
    is_failing: bool,
    stored_preferences: Preferences,
}

impl Autosave {
    pub fn new(home: UserFolders, stored_preferences: Preferences) -> Self {
        let folder = Arc::default();
        Self { home, folder, stored: None, due: None, is_failing: false, stored_preferences }
    }

    /// When the recovery copy is next to be written.
    pub fn due(&self) -> Option<Seconds> {
        self.due
    }

    /// Keeps a recovery copy for as long as there are unsaved changes.
    pub fn update(
        &mut self,
        document: &Document,
        origin: Origin<'_>,
        now: Seconds,
        disk: &mut DiskQueue,
    ) {
        if !document.history().is_modified() {
            self.due = None;
            if self.stored.take().is_some() {
                self.discard_copy(disk);
            }
        } else if self.stored != Some(document.history().revision())
            && now >= *self.due.get_or_insert(now + DELAY)
        {
            self.store_copy(document, origin, disk);
        }
    }

    pub fn offer_recovery(&self, disk: &mut DiskQueue) {
        let root = self.home.recovery.clone();
        let find = move || Ok(recovery::find_abandoned(&root));
        disk.start(DiskWork::FindingUnsavedWork, find, |(found, damaged), files, cx| {
            for error in damaged {
                cx.notices.error(format!("Some unsaved work cannot be recovered. {error}"));
            }
            // Work that has begun in the meantime is not replaced; the offer comes again next time.
            if let Some(work) = found.filter(|_| !cx.document.history().is_modified()) {
                files.ask(Question::Recover(Box::new(work)));
            }
        });
    }

    /// Takes over the copy that the document was recovered from, so that the work is on disk at
    /// every moment.
    pub fn adopt(&mut self, recovered: RecoveryFolder, document: &Document, disk: &mut DiskQueue) {
        self.replace_folder(Some(recovered), disk);
        self.stored = Some(document.history().revision());
    }

    pub fn store_copy(&mut self, document: &Document, origin: Origin<'_>, disk: &mut DiskQueue) {
        (self.stored, self.due) = (Some(document.history().revision()), None);
        let (project, origin, maps) =
            (document.project().clone(), origin.0.cloned(), origin.1.clone());
        let (root, folder) = (self.home.recovery.clone(), Arc::clone(&self.folder));
        let store = move || {
            let mut slot = folder.lock().unwrap_or_else(PoisonError::into_inner);
            let folder = slot.take().map_or_else(|| RecoveryFolder::create(&root), Ok)?;
            slot.insert(folder).store(&project, origin.as_ref(), &maps)
        };
        disk.start(
            DiskWork::Autosaving,
            move || Ok(store()),
            |stored, files, cx| {
                let was_failing =
                    std::mem::replace(&mut files.autosave.is_failing, stored.is_err());
                if let (Err(error), false) = (stored, was_failing) {
                    cx.notices.error(format!("Autosave is not working, so save often. {error}"));
                }
            },
        );
    }

    pub fn discard_copy(&self, disk: &mut DiskQueue) {
        self.replace_folder(None, disk);
    }

    /// Writes the preferences, if they have changed.
    pub fn store_preferences(&mut self, preferences: &Preferences, disk: &mut DiskQueue) {
        if *preferences != self.stored_preferences {
            self.stored_preferences = preferences.clone();
            let (preferences, path) = (preferences.clone(), self.home.preferences.clone());
            disk.start(
                DiskWork::SavingPreferences,
                move || preferences.write(&path),
                |(), _, _| (),
            );
        }
    }

    fn replace_folder(&self, new: Option<RecoveryFolder>, disk: &mut DiskQueue) {
        let folder = Arc::clone(&self.folder);
        let replace = move || {
            let mut slot = folder.lock().unwrap_or_else(PoisonError::into_inner);
            std::mem::replace(&mut *slot, new).map_or(Ok(()), RecoveryFolder::discard)
        };
        disk.start(DiskWork::TidyingUp, replace, |(), _, _| ());
    }
}
