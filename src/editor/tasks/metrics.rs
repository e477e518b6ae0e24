//! Measuring the current level, for as long as a panel shows its metrics.

use std::sync::Arc;

use super::examples::SelectedExamples;
use super::learning::LearningTask;
use super::{Task, TaskContext, checking};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::level::Level;
use crate::metrics::{Measures, ReferenceCorpus};

#[derive(Default)]
pub struct MetricsTask {
    /// Whether the metrics were asked for since the last update.
    is_requested: bool,
    /// What the level is compared with: the examples, unless there are none.
    reference: BackgroundValue<SelectedExamples, Option<Arc<ReferenceCorpus>>>,
    measures: BackgroundValue<(SelectedExamples, Arc<Level>), Measures>,
}

impl MetricsTask {
    /// The level's metrics, which may be an edit behind. Asking has them brought up to date.
    pub fn request(&mut self) -> Option<&Measures> {
        self.is_requested = true;
        self.measures.latest()
    }
}

impl Task for MetricsTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if !std::mem::take(&mut self.is_requested) && self.progress().is_none() {
            return Ok(());
        }
        let examples = cx.tasks.get::<LearningTask>().selected_examples(cx.document);
        let checked = checking::current(cx.tasks, cx.document).cloned();
        let is_settled = !cx.tasks.is_changing_level(cx.document);
        let Some((examples, checked)) = examples.zip(checked).filter(|_| is_settled) else {
            self.reference.postpone();
            self.measures.postpone();
            return Ok(());
        };
        let (game, worker) = (Arc::clone(cx.document.game()), &cx.workers.main);
        self.reference.update(examples.clone(), |examples| {
            let (game, examples) = (Arc::clone(&game), examples.clone());
            worker.start("Measuring", move |_| examples.reference(&game).map(Arc::new))
        })?;
        let Some(reference) = self.reference.current().cloned() else {
            self.measures.postpone();
            return Ok(());
        };
        self.measures.update((examples, Arc::clone(&checked.level)), |_| {
            worker.start("Measuring", move |monitor| {
                Measures::of(&game, &checked.level, &checked.report, reference.as_deref(), monitor)
            })
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.reference.progress().or_else(|| self.measures.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.reference.cancel();
        self.measures.cancel();
    }
}
