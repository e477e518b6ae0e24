//! Keeping a model trained on the project's corpus.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::examples::{self, ExampleGroup, SelectedExamples};
use super::images::ImageLoadingTask;
use super::{Task, TaskContext};
use crate::editor::document::Document;
use crate::generate::{self, Clusters, Model, Network, Training};
use crate::jobs::{BackgroundValue, JobPanic, JobProgress};
use crate::project::{ExampleId, ProjectGame, ProjectLevel};

/// Reading is apart from training, so that leaving out one example does not read them all again.
#[derive(Default)]
pub struct LearningTask {
    groups: BackgroundValue<ReadingInput, Arc<[ExampleGroup]>>,
    model: BackgroundValue<(ReadingInput, ModelInput), Result<Arc<Model>, generate::Error>>,
}

/// The game, the folders of examples, and the project's own examples.
type ReadingInput = (ProjectGame, Vec<PathBuf>, Vec<ProjectLevel>);
/// Whether the starter levels are on, what is left out, the picked sections, and the method.
type ModelInput = (bool, BTreeSet<ExampleId>, Vec<ProjectLevel>, Training, Option<Arc<Network>>);

impl LearningTask {
    /// The outcome of training on the corpus as it now is.
    pub fn outcome(&self) -> Option<&Result<Arc<Model>, generate::Error>> {
        self.groups.current().and(self.model.current())
    }

    pub fn model(&self) -> Option<&Arc<Model>> {
        self.outcome()?.as_ref().ok()
    }

    /// The network that levels are grown with, if the method is the LSTM and there is one.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.model()?.network()
    }

    /// What the sections stand for, once that is learned, unless they are a grid.
    pub fn clusters(&self) -> Option<&Arc<Clusters>> {
        self.model()?.clusters()
    }

    pub fn has_read_examples(&self) -> bool {
        self.groups.current().is_some()
    }

    /// The examples that are learned from, once they have been read.
    pub fn selected_examples(&self, document: &Document) -> Option<SelectedExamples> {
        Some(SelectedExamples::new(Arc::clone(self.groups.current()?), document.project()))
    }

    /// Every example that is on offer, whether or not it is learned from.
    pub fn example_groups(&self) -> Arc<[ExampleGroup]> {
        self.groups.latest().cloned().unwrap_or_default()
    }

    /// Goes on with learning that was cancelled.
    pub fn retry(&mut self) {
        self.groups.retry();
        self.model.retry();
    }

    /// Reads the examples and their images again, for when their files have changed.
    pub fn reload(&mut self, cx: &mut TaskContext<'_>) {
        *self = Self::default();
        cx.tasks.get_mut::<ImageLoadingTask>().reload(cx.document.game());
    }
}

impl Task for LearningTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let (project, worker) = (cx.document.project(), &cx.workers.main);
        let corpus = &project.corpus;
        let sources = (project.game.clone(), corpus.paths.clone(), corpus.levels.clone());
        self.groups.update(sources.clone(), |sources| {
            let (game, paths, own) = sources.clone();
            worker.start("Reading examples", move |_| examples::read(&game.loaded, &paths, own))
        })?;
        let Some(groups) = self.groups.current() else {
            self.model.postpone();
            return Ok(());
        };
        let choice = (
            corpus.starter_levels,
            corpus.excluded.clone(),
            corpus.picked.clone(),
            project.training,
            project.network.clone(),
        );
        self.model.update((sources, choice), |_| {
            let examples = SelectedExamples::new(Arc::clone(groups), project);
            let (game, training) = (Arc::clone(&project.game.loaded), project.training);
            worker.start("Learning", move |monitor| {
                examples.train(&game, training, monitor).map(Arc::new)
            })
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.groups.progress().or_else(|| self.model.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.groups.cancel();
        self.model.cancel();
    }
}
