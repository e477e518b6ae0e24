//! Cancelling background work.

use std::sync::mpsc;

use super::*;
use crate::editor::tasks::Task;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::patterns::PatternCountTask;
use crate::editor::tasks::training::TrainingTask;
use crate::editor::workspaces::analysis::AnalysisTask;
use crate::editor::workspaces::segments::library::SegmentLibraryTask;
use crate::jobs::{Job, JobPanic, JobProgress};

/// Keeps a worker busy, so that no job behind it can end, until the sender is dropped.
fn block(worker: &Worker) -> (mpsc::Sender<()>, Job<()>) {
    let (release, wait) = mpsc::channel();
    (release, worker.start("Blocking", move |_| wait.recv().unwrap_or(())))
}

/// A task whose job has the same label as training's.
#[derive(Default)]
pub struct NamesakeTask {
    job: Option<Job<()>>,
}

impl Task for NamesakeTask {
    fn update(&mut self, _: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.job = None;
    }
}

#[test]
fn cancelling_stops_every_task_and_none_starts_again() {
    let mut editor = TestEditor::starter("platformer");
    let workers = &editor.workers;
    let _blocked = [&workers.main, &workers.disk, &workers.analysis].map(block);
    editor.with_task(GrowthTask::reroll);
    editor.with_task(SegmentLibraryTask::breed);
    editor.with_task(SegmentLibraryTask::cut_examples);
    editor.with_task(AnalysisTask::start);
    editor.with_task(PatternCountTask::request);
    editor.with_task(|fix: &mut FixTask, cx| fix.propose(None, cx));
    editor.update(0.0);
    assert!(editor.tasks.get::<PatternCountTask>().progress().is_some());

    editor.cancel_work();
    editor.with_task(PatternCountTask::request);
    editor.update(0.0);
    assert_eq!(editor.tasks.progress(), None);
}

#[test]
fn training_is_cancelled_only_when_it_is_shown_whatever_other_jobs_are_called() {
    let mut editor = TestEditor::starter("digger");
    editor.settle();
    let _blocked = block(&editor.workers.training);
    editor.with_task(TrainingTask::start);
    let label = editor.tasks.progress().unwrap().label;
    editor.with_task(|task: &mut NamesakeTask, cx| {
        task.job = Some(cx.workers.main.start(label, |_| ()));
    });

    editor.cancel_work();
    assert!(editor.tasks.get::<NamesakeTask>().job.is_none());
    assert!(editor.tasks.get::<TrainingTask>().is_running());
    editor.cancel_work();
    assert!(!editor.tasks.get::<TrainingTask>().is_running());
}
