//! Growing a set of levels in one go, and adding them to the project.

use std::num::NonZeroUsize;

use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::document::{DocumentEvent, levels};
use crate::generate::{Error, Series, SeriesLevel, Settings};
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::Level;
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct SeriesTask {
    job: Option<Job<Result<Vec<SeriesLevel>, Error>>>,
}

impl SeriesTask {
    /// Begins a set of levels that have the settings of the one on the canvas, and seeds that none has yet.
    pub fn start(&mut self, series: Series, cx: &mut TaskContext<'_>) {
        let Some(model) = cx.tasks.get::<LearningTask>().model().cloned() else {
            return cx
                .notices
                .info("The examples have not been learned yet. Try again in a moment.");
        };
        let seeds = cx.document.project().levels.iter().map(|it| it.settings.seed);
        let seed = seeds.max().unwrap_or(0).wrapping_add(1);
        let settings = Settings { seed, ..cx.document.project_level().settings.clone() };
        let own_size = cx.document.level().size();
        self.job = Some(cx.workers.analysis.start("Growing a set of levels", move |monitor| {
            // A map takes the size of the example that it looks like.
            let template = |settings: &Settings| {
                let size =
                    model.usual_size(settings).ok().filter(|_| model.game().reading().is_some());
                Level::filled(size.unwrap_or(own_size), model.game().empty_tile())
            };
            series.grow(&model, (&settings, &template), NonZeroUsize::MIN, monitor)
        }));
    }
}

impl Task for SeriesTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        // Adding levels shows the first, which would end a stroke.
        if cx.is_mid_gesture() {
            return Ok(());
        }
        match Job::finish(&mut self.job)? {
            Some(Ok(series)) => {
                let numbers = cx.document.project().levels.len() + 1..;
                let named = series.into_iter().zip(numbers).map(|(level, number)| {
                    let SeriesLevel { settings, generated, .. } = level;
                    let new = ProjectLevel::new(format!("Level {number}"), generated.level);
                    ProjectLevel { settings, map: generated.map, ..new }
                });
                levels::append(cx.document, "Add a set of levels", named);
            }
            Some(Err(error)) => cx.notices.error(format!("No set of levels, because {error}.")),
            None => {}
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.job = None;
    }

    fn on_event(&mut self, event: DocumentEvent, cx: &mut TaskContext<'_>) {
        if event == DocumentEvent::GameReplaced {
            self.cancel(cx);
        }
    }
}
