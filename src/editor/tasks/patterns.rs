//! Counting the patterns of the corpus, for the pattern library dialog.

use std::sync::Arc;

use super::examples::SelectedExamples;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::generate::{Pattern, PatternLibrary};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};

#[derive(Default)]
pub struct PatternCountTask {
    counted: BackgroundValue<SelectedExamples, Arc<RankedPatterns>>,
}

/// A library, with its patterns in order.
pub struct RankedPatterns {
    pub library: PatternLibrary,
    /// Each pattern and how many windows have it, the commonest first.
    pub ranked: Vec<(Pattern, u64)>,
}

impl PatternCountTask {
    /// The library that the pattern methods use, once it is counted. Asking starts the count.
    ///
    /// Counting is quick, so it runs on the disk's worker, where it never waits for an evolution.
    pub fn request(&mut self, cx: &mut TaskContext<'_>) -> Option<Arc<RankedPatterns>> {
        let examples = cx.tasks.get::<LearningTask>().selected_examples(cx.document)?;
        let updated = self.counted.update(examples, |examples| {
            let (examples, game) = (examples.clone(), Arc::clone(cx.document.game()));
            cx.workers.disk.start("Counting patterns", move |_| {
                let library = examples.library(&game, &examples.examples());
                Arc::new(RankedPatterns { ranked: library.by_frequency(), library })
            })
        });
        updated.unwrap_or_else(|panic| cx.notices.error(panic));
        self.counted.current().cloned()
    }

    /// Gives up an unfinished count when the dialog closes. The next request starts it again.
    pub fn stop(&mut self) {
        self.counted.cancel();
        self.counted.retry();
    }
}

impl Task for PatternCountTask {
    fn update(&mut self, _: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        self.counted.collect()
    }

    fn progress(&self) -> Option<JobProgress> {
        self.counted.progress()
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.counted.cancel();
    }
}
