//! Background work on clustered sections: matching the level's chunks to them, and sampling a new
//! layout of them.

use std::sync::Arc;

use super::learning::LearningTask;
use super::{Task, TaskContext, Tasks};
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::sections::SectionLookup;
use crate::generate::{Clusters, Error, Settings};
use crate::jobs::{BackgroundValue, Job, JobPanic, JobProgress};
use crate::level::{Grid, Level, Section};
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct SectionTask {
    /// The cluster that each chunk of the level is most like.
    nearest: BackgroundValue<(Arc<Clusters>, Arc<Level>), Grid<Section>>,
    sampling: Option<Job<SampledLayout>>,
    /// How many layouts have been asked for, so that each has another seed.
    layouts_sampled: u64,
}

/// A level as it was when a layout was asked for, and the same with that layout.
type SampledLayout = (Arc<Level>, Result<Level, Error>);

/// What the tasks know about the sections of the level.
pub fn lookup(tasks: &Tasks) -> SectionLookup<'_> {
    let nearest = tasks.get::<SectionTask>().nearest.latest();
    SectionLookup { clusters: tasks.get::<LearningTask>().clusters(), nearest }
}

impl SectionTask {
    /// Paints the whole Sections layer with a new high-level map.
    pub fn sample_layout(&mut self, cx: &mut TaskContext<'_>) {
        let Some(model) = cx.tasks.get::<LearningTask>().model().cloned() else { return };
        if cx.may_edit(LevelLayer::Sections) {
            self.layouts_sampled += 1;
            let ProjectLevel { level, settings, .. } = cx.document.project_level().clone();
            let seed = settings.seed.wrapping_add(self.layouts_sampled);
            self.sampling = Some(cx.workers.main.start("Laying out", move |monitor| {
                let sampled =
                    model.sample_sections(&level, &Settings { seed, ..settings }, monitor);
                (level, sampled)
            }));
        }
    }
}

impl Task for SectionTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        match Job::finish(&mut self.sampling)?.filter(|(before, _)| before == cx.document.level()) {
            Some((_, Ok(level))) => {
                let step = StepId::new();
                cx.document.set_level(step, "New layout", level);
                cx.document.request_live_growth(step);
            }
            Some((_, Err(error))) => cx.notices.error(error),
            None => {}
        }
        let Some(clusters) = cx.tasks.get::<LearningTask>().clusters().cloned() else {
            self.nearest = BackgroundValue::default();
            return Ok(());
        };
        self.nearest.update((clusters, Arc::clone(cx.document.level())), |input| {
            let (clusters, level) = input.clone();
            cx.workers.main.start("Mapping", move |_| clusters.map(level.tiles()))
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.sampling.as_ref().map(Job::progress).or_else(|| self.nearest.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.sampling = None;
        self.nearest.cancel();
    }
}
