//! Repairs, which are shown before they are made.

use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::{Checked, Editor, Layer};
use crate::generate::Error;
use crate::jobs::{Crash, Job, Progress};
use crate::level::{Cell, Level};
use crate::solve::Violation;

#[derive(Default)]
pub struct Fix {
    /// The level that is being fixed. If it changes, the fix is dropped.
    subject: Option<Arc<Level>>,
    job: Option<Job<Result<Proposal, Error>>>,
    proposal: Option<Proposal>,
}

/// A repair that awaits the designer's word.
pub struct Proposal {
    pub repaired: Arc<Checked>,
    pub changed: Vec<Cell>,
}

impl Fix {
    pub fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(Job::progress)
    }
}

impl Editor {
    /// Looks for a repair of one problem, or of all.
    pub fn propose_fix(&mut self, only: Option<Violation>) {
        if !self.may_edit(Layer::Structure) {
            return;
        }
        self.learning.retry();
        let Some(model) = self.model().cloned() else {
            return self.notices.tell(match self.learning.outcome() {
                Some(_) => "A fix picks its tiles from example levels. Add some under Corpus.",
                None => "The examples are still being learned. Try again in a moment.",
            });
        };
        let (subject, level) = (Some(Arc::clone(self.level())), Arc::clone(self.level()));
        let map = self.design().map.clone();
        let job = self.worker.start("Finding a fix", move |monitor| {
            let repair = model.repair_map(&level, map.as_deref(), only.as_ref(), monitor)?;
            let repaired = Checked::new(model.game(), Arc::new(repair.level), repair.report);
            let repaired = Checked { map: repair.map, ..repaired };
            Ok(Proposal { repaired: Arc::new(repaired), changed: repair.changed })
        });
        self.fix = Fix { subject, job: Some(job), proposal: None };
    }

    pub fn proposal(&self) -> Option<&Proposal> {
        self.fix.proposal.as_ref().filter(|_| self.fix.subject.as_ref() == Some(self.level()))
    }

    pub fn apply_fix(&mut self) {
        if let Some(repaired) = self.proposal().map(|proposal| Checked::clone(&proposal.repaired)) {
            self.set_tiles(StepId::new(), "Fix", repaired, None);
        }
        self.discard_fix();
    }

    pub fn discard_fix(&mut self) {
        self.fix = Fix::default();
    }

    pub fn update_fix(&mut self) -> Result<(), Crash> {
        if self.fix.subject.as_ref() != Some(self.level()) {
            self.discard_fix();
        }
        match Job::finish(&mut self.fix.job)? {
            Some(Ok(proposal)) if proposal.changed.is_empty() => {
                let has_locks = self.level().locks().values().contains(&true);
                self.notices.error(if has_locks {
                    "No fix was found that leaves the locked cells alone. Unlock some, and try again."
                } else {
                    "No fix was found. Try regenerating a selection around the problem."
                });
            }
            Some(Ok(proposal)) => self.fix.proposal = Some(proposal),
            Some(Err(error)) => self.notices.error(format!("No fix was found: {error}")),
            None => {}
        }
        Ok(())
    }
}
