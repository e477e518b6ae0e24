//! Finding a fix for a level's problems, which is previewed before it is applied.

use std::sync::Arc;

use super::checking::{self, CheckedLevel};
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::generate::Error;
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::{Cell, Level};
use crate::project::ProjectLevel;
use crate::solve;
use crate::solve::Violation;

/// The fix that is being looked for or previewed, if there is one.
#[derive(Default)]
pub struct FixTask {
    /// The level that is being fixed. If it changes, the fix is dropped.
    level: Option<Arc<Level>>,
    job: Option<Job<Result<ProposedFix, Error>>>,
    proposal: Option<ProposedFix>,
    /// The notice that there is no fix, which holds only for that level.
    failure: Option<String>,
}

/// A fix that the designer is yet to apply or discard.
pub struct ProposedFix {
    pub repaired: Arc<CheckedLevel>,
    pub changed: Vec<Cell>,
}

impl FixTask {
    /// Looks for a fix of one problem, or of all.
    pub fn propose(&mut self, only: Option<Violation>, cx: &mut TaskContext<'_>) {
        if !cx.may_edit(LevelLayer::Tiles) {
            return;
        }
        let learning = cx.tasks.get_mut::<LearningTask>();
        learning.retry();
        let Some(model) = learning.model().cloned() else {
            return cx.notices.info(match learning.outcome() {
                Some(_) => "A fix picks its tiles from example levels. Add some under Corpus.",
                None => "The examples are still being learned. Try again in a moment.",
            });
        };
        let ProjectLevel { level, map, settings, .. } = cx.document.project_level().clone();
        // Fixing all mends the warnings only once they are all that is left, and so are on show.
        let has_only_warnings =
            |it: &Arc<CheckedLevel>| it.report.violations.iter().all(|it| it.kind.is_of_sense());
        let wants_warnings = only.is_none()
            && checking::current(cx.tasks, cx.document).is_some_and(has_only_warnings);
        let job = cx.workers.main.start("Finding a fix", move |monitor| {
            let broken = (&*level, map.as_deref());
            let mut repair = match wants_warnings {
                true => model.repair_with_warnings(broken, &settings, monitor)?,
                false => model.repair_map(broken, only.as_ref(), &settings, monitor)?,
            };
            repair.report.violations.retain(|it| !it.kind.is_of_sense());
            let repaired_map = repair.map.as_deref().or(map.as_deref());
            solve::add_warnings(
                &mut repair.report,
                model.game(),
                (&repair.level, repaired_map),
                monitor,
            );
            let repaired = CheckedLevel::new(
                model.game(),
                (Arc::new(repair.level), repaired_map),
                repair.report,
            );
            let repaired = CheckedLevel { map: repair.map, ..repaired };
            Ok(ProposedFix { repaired: Arc::new(repaired), changed: repair.changed })
        });
        self.cancel(cx);
        (self.level, self.job) = (Some(Arc::clone(cx.document.level())), Some(job));
    }

    pub fn proposal(&self, document: &Document) -> Option<&ProposedFix> {
        self.proposal.as_ref().filter(|_| self.level.as_ref() == Some(document.level()))
    }

    pub fn apply(&mut self, cx: &mut TaskContext<'_>) {
        if let Some(proposal) = self.proposal(cx.document) {
            checking::apply_tiles(
                cx,
                StepId::new(),
                "Fix",
                CheckedLevel::clone(&proposal.repaired),
                None,
            );
        }
        self.cancel(cx);
    }

    /// Drops the fix that is being previewed, and says whether there was one.
    pub fn discard(&mut self, cx: &mut TaskContext<'_>) -> bool {
        let is_previewed = self.proposal(cx.document).is_some();
        if is_previewed {
            self.cancel(cx);
        }
        is_previewed
    }
}

impl Task for FixTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if self.level.as_ref() != Some(cx.document.level()) {
            self.cancel(cx);
        }
        let has_locks = || cx.document.level().locks().values().contains(&true);
        let failure = match Job::finish(&mut self.job)? {
            Some(Ok(proposal)) if proposal.changed.is_empty() && has_locks() => {
                "No fix was found that leaves the locked cells alone. Unlock some, and try again."
                    .into()
            }
            Some(Ok(proposal)) if proposal.changed.is_empty() => {
                "No fix was found. Try rerolling a selection around the problem.".into()
            }
            Some(Err(error)) => format!("No fix was found: {error}"),
            Some(Ok(proposal)) => {
                self.proposal = Some(proposal);
                return Ok(());
            }
            None => return Ok(()),
        };
        cx.notices.error(self.failure.insert(failure));
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }

    fn cancel(&mut self, cx: &mut TaskContext<'_>) {
        std::mem::take(self).failure.inspect(|it| cx.notices.dismiss(it));
    }
}
