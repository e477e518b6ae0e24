//! What is written without being asked for: the recovery copy, and the preferences.

use std::sync::{Arc, Mutex, PoisonError};

use crate::editor::document::{Document, Revision};
use crate::editor::{Answer, Editor, Question, Seconds};
use crate::formats;
use crate::formats::storage::preferences::{Preferences, UserFolders};
use crate::formats::storage::recovery::{self, AbandonedWork, RecoveryFolder};

/// How long after a change the recovery copy is written. Further changes do not put it off.
const DELAY: Seconds = 2.0;

pub struct Autosave {
    home: UserFolders,
    /// Used only on the disk's thread, whose jobs run in order.
    shelter: Arc<Mutex<Option<RecoveryFolder>>>,
    stored: Option<Revision>,
    due: Option<Seconds>,
    /// Whether the last attempt failed. The designer is told once, and not every two seconds.
    is_failing: bool,
    stored_preferences: Preferences,
}

impl Autosave {
    pub fn new(home: UserFolders, stored_preferences: Preferences) -> Self {
        let shelter = Arc::default();
        Self { home, shelter, stored: None, due: None, is_failing: false, stored_preferences }
    }

    pub fn alarm(&self) -> Option<Seconds> {
        self.due
    }
}

impl Editor {
    /// Asks about work that an earlier run left unsaved, if there is any.
    pub fn offer_recovery(&mut self) {
        let folder = self.autosave.home.recovery.clone();
        let find = move || Ok(recovery::find_abandoned(&folder));
        self.with_disk("Looking for unsaved work", find, |editor, (found, damaged)| {
            for error in damaged {
                editor.notices.error(format!("Some unsaved work cannot be recovered. {error}"));
            }
            // Work that has begun in the meantime is not replaced; the offer comes again next time.
            if let Some(work) = found.filter(|_| !editor.document.is_modified()) {
                editor.ask(Question::Recover(Box::new(work)));
            }
        });
    }

    /// Finishes all writing. Unsaved work is kept for recovery, unless the designer let it go.
    pub fn shut_down(&mut self) {
        self.finish_files();
        if self.document.is_modified() && !self.may_quit() {
            self.store_copy();
        } else {
            self.replace_shelter(None);
        }
        self.store_preferences();
        self.finish_files();
    }

    pub fn answer_recovery(&mut self, work: AbandonedWork, answer: Answer) {
        let AbandonedWork { folder: shelter, project, origin, .. } = work;
        match answer {
            Answer::Yes => {
                self.take_up(Document::new(project, "Recover"));
                self.document.mark_saved(None);
                self.files.on_disk = origin;
                // The old copy becomes this editor's, so the work is on disk at every moment.
                self.replace_shelter(Some(shelter));
                self.autosave.stored = Some(self.document.revision());
            }
            Answer::No => self.with_disk(
                "Tidying up",
                || shelter.discard(),
                |editor, ()| editor.offer_recovery(),
            ),
            Answer::Cancel => {}
        }
    }

    pub fn update_autosave(&mut self) {
        self.store_preferences();
        if !self.document.is_modified() {
            self.autosave.due = None;
            if self.autosave.stored.take().is_some() {
                self.replace_shelter(None);
            }
        } else if self.autosave.stored != Some(self.document.revision())
            && self.now >= *self.autosave.due.get_or_insert(self.now + DELAY)
        {
            self.store_copy();
        }
    }

    fn store_copy(&mut self) {
        (self.autosave.stored, self.autosave.due) = (Some(self.document.revision()), None);
        let (project, origin) = (self.project().clone(), self.files.on_disk.clone());
        let folder = self.autosave.home.recovery.clone();
        let store = self.in_shelter(move |slot| {
            let shelter = slot.take().map_or_else(|| RecoveryFolder::create(&folder), Ok)?;
            slot.insert(shelter).store(&project, origin.as_ref())
        });
        self.with_disk(
            "Autosaving",
            || Ok(store()),
            |editor, stored| {
                let was_failing =
                    std::mem::replace(&mut editor.autosave.is_failing, stored.is_err());
                if let (Err(error), false) = (stored, was_failing) {
                    editor
                        .notices
                        .error(format!("Autosave is not working, so save often. {error}"));
                }
            },
        );
    }

    fn replace_shelter(&mut self, new: Option<RecoveryFolder>) {
        let replace = self.in_shelter(|slot| {
            std::mem::replace(slot, new).map_or(Ok(()), RecoveryFolder::discard)
        });
        self.with_disk("Tidying up", replace, |_, ()| ());
    }

    fn in_shelter<Work>(
        &self,
        work: Work,
    ) -> impl FnOnce() -> Result<(), formats::Error> + use<Work>
    where
        Work: FnOnce(&mut Option<RecoveryFolder>) -> Result<(), formats::Error>,
    {
        let shelter = Arc::clone(&self.autosave.shelter);
        move || work(&mut shelter.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn store_preferences(&mut self) {
        if self.preferences != self.autosave.stored_preferences {
            self.autosave.stored_preferences = self.preferences.clone();
            let (preferences, path) =
                (self.preferences.clone(), self.autosave.home.preferences.clone());
            self.with_disk("Saving preferences", move || preferences.write(&path), |_, ()| ());
        }
    }
}
