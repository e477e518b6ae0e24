//! The queue of jobs that read and write files, and what follows each on the window's thread.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::Files;
use crate::editor::tasks::TaskContext;
use crate::formats::export::ExportPlan;
use crate::formats::{self, IfExists};
use crate::jobs::{Job, JobPanic, JobProgress, Worker};

/// Jobs on the disk's worker. They run, and are followed up, in the order in which they started.
pub struct DiskQueue {
    worker: Worker,
    jobs: VecDeque<(DiskWork, Job<FollowUp>)>,
}

/// What to do on the window's thread with the result of a job.
type FollowUp = Box<dyn FnOnce(&mut Files, &mut TaskContext<'_>) + Send>;

/// What a disk job is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiskWork {
    Opening,
    Reloading,
    Saving,
    SavingGame,
    SavingPreferences,
    Autosaving,
    Importing,
    Exporting,
    ReadingExamples,
    FindingUnsavedWork,
    TidyingUp,
}

/// Files that are ready to be written, and what they are for.
#[derive(Debug)]
pub struct PlannedWrite {
    pub(super) plan: ExportPlan,
    pub(super) purpose: WritePurpose,
}

#[derive(Debug)]
pub(super) enum WritePurpose {
    /// Exporting levels to this path.
    Export(PathBuf),
    /// Saving a game in this folder.
    Game(PathBuf),
}

impl DiskWork {
    fn label(self) -> &'static str {
        match self {
            Self::Opening => "Opening",
            Self::Reloading => "Reloading",
            Self::Saving => "Saving",
            Self::SavingGame => "Saving the game",
            Self::SavingPreferences => "Saving preferences",
            Self::Autosaving => "Autosaving",
            Self::Importing => "Importing",
            Self::Exporting => "Exporting",
            Self::ReadingExamples => "Reading examples",
            Self::FindingUnsavedWork => "Looking for unsaved work",
            Self::TidyingUp => "Tidying up",
        }
    }
}

impl DiskQueue {
    pub(super) fn new(worker: Worker) -> Self {
        Self { worker, jobs: VecDeque::new() }
    }

    pub fn progress(&self) -> Option<JobProgress> {
        self.jobs.front().map(|(_, job)| job.progress())
    }

    /// Whether the job at the head of the queue is of this kind.
    pub fn is_doing(&self, work: DiskWork) -> bool {
        self.jobs.front().is_some_and(|(kind, _)| *kind == work)
    }

    /// Does some work on the disk's thread, then calls `follow_up` or reports the error.
    pub(super) fn start<T: Send + 'static>(
        &mut self,
        kind: DiskWork,
        work: impl FnOnce() -> Result<T, formats::Error> + Send + 'static,
        follow_up: impl FnOnce(T, &mut Files, &mut TaskContext<'_>) + Send + 'static,
    ) {
        let job = self.worker.start(kind.label(), |_| -> FollowUp {
            let result = work();
            Box::new(|files, cx| match result {
                Ok(value) => follow_up(value, files, cx),
                Err(error) => cx.notices.error(error),
            })
        });
        self.jobs.push_back((kind, job));
    }

    /// Writes a file, and says so in a notice that begins with `done`, such as "Saved".
    pub(super) fn write_file(
        &mut self,
        kind: DiskWork,
        done: &'static str,
        path: PathBuf,
        write: impl FnOnce(&Path) -> Result<(), formats::Error> + Send + 'static,
    ) {
        let work = move || write(&path).map(|()| path);
        self.start(kind, work, move |path, _, cx| {
            cx.notices.info(format!("{done} {}", path.display()));
        });
    }

    /// Plans some files, and writes them if that replaces nothing or it `may_replace`. Otherwise
    /// the designer is asked.
    pub(super) fn write_planned(
        &mut self,
        kind: DiskWork,
        may_replace: bool,
        plan: impl FnOnce() -> Result<PlannedWrite, formats::Error> + Send + 'static,
    ) {
        let work = move || {
            let write = plan()?;
            let existing = write.plan.clashes().into_iter().filter(|_| !may_replace);
            let existing: Vec<_> = existing.map(Path::to_owned).collect();
            if existing.is_empty() {
                write.plan.write(if may_replace { IfExists::Replace } else { IfExists::Refuse })?;
            }
            Ok((write, existing))
        };
        self.start(kind, work, |(write, existing), files, cx| {
            files.after_planned_write(write, existing, cx);
        });
    }

    /// Takes the job at the head of the queue, if it has ended.
    pub(super) fn next_finished(&mut self) -> Option<Result<FollowUp, JobPanic>> {
        self.jobs.front()?.1.poll().inspect(|_| drop(self.jobs.pop_front()))
    }
}
