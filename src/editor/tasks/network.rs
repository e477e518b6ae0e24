//! What only a neural network can do: imagine the player's path, and decide where a level ends.

use std::sync::Arc;

use super::growth::GrowthTask;
use super::learning::LearningTask;
use super::{Task, TaskContext, Tasks};
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::generate::{Network, Settings};
use crate::jobs::{BackgroundValue, Job, JobPanic, JobProgress};
use crate::level::{Grid, Level};
use crate::project::ProjectLevel;

/// Keeps track of where the network expects the player to go in the level.
#[derive(Default)]
pub struct ImaginedPathTask {
    path: BackgroundValue<PathInput, Option<Grid<bool>>>,
}

type PathInput = (Arc<Network>, Arc<Level>, Settings);

/// Finds how long the network makes a level when it is left to end it, and grows one that long.
#[derive(Default)]
pub struct GrowToEndTask {
    job: Option<Job<ResizedLevel>>,
}

/// The level as it was when the job started, and the same at its new length.
type ResizedLevel = (Arc<Level>, Option<Level>);

/// The cells that the network expects the player to pass. They may be an edit behind.
pub fn imagined_path<'a>(tasks: &'a Tasks, document: &Document) -> Option<&'a Grid<bool>> {
    tasks.get::<LearningTask>().network()?;
    let path = tasks.get::<ImaginedPathTask>().path.latest()?.as_ref();
    path.filter(|path| path.size() == document.level().size())
}

impl Task for ImaginedPathTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let is_wanted = cx.document.layers()[LevelLayer::Route].is_visible
            && !cx.tasks.get::<GrowthTask>().is_active();
        let model = cx.tasks.get::<LearningTask>().model().filter(|_| is_wanted);
        let Some((model, network)) = model.and_then(|model| Some((model, model.network()?))) else {
            self.path.postpone();
            return Ok(());
        };
        let ProjectLevel { level, settings, .. } = cx.document.project_level();
        self.path.update((Arc::clone(network), Arc::clone(level), settings.clone()), |input| {
            let (model, (_, level, settings)) = (Arc::clone(model), input.clone());
            cx.workers
                .main
                .start("Imagining a path", move |_| model.imagined_path(&level, &settings))
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.path.progress()
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.path.cancel();
    }
}

impl GrowToEndTask {
    pub fn start(&mut self, cx: &mut TaskContext<'_>) {
        let Some(model) = cx.tasks.get::<LearningTask>().model().cloned() else { return };
        if cx.may_edit(LevelLayer::Tiles) {
            let ProjectLevel { level, settings, .. } = cx.document.project_level().clone();
            self.job = Some(cx.workers.main.start("Growing", move |_| {
                let resized = model.until_end(&level, &settings);
                (level, resized)
            }));
        }
    }
}

impl Task for GrowToEndTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if let Some((before, Some(resized))) = Job::finish(&mut self.job)?
            && Arc::ptr_eq(&before, cx.document.level())
        {
            let step = StepId::new();
            cx.document.select(None);
            cx.document.set_level(step, "Grow until the end", resized);
            cx.document.request_growth(step);
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.job = None;
    }
}
