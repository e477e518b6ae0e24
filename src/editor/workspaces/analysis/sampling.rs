//! The part of an analysis that runs in the background.

use std::sync::Arc;

use super::{AnalysisSettings, MeasuredLevel};
use crate::editor::tasks::examples::SelectedExamples;
use crate::game::Game;
use crate::generate::{Error, Method, Model, Settings, Training};
use crate::level::Level;
use crate::metrics::{Measures, SetMeasures};
use crate::project::ProjectLevel;
use crate::solve::{CheckOptions, Monitor, Report};

/// A tenth of the usual budget for solving an example. More would decide a few more of them, but
/// one hard example would hold up hundreds of levels. It was not tuned.
const CHECK: CheckOptions = CheckOptions { states: 300_000, segment: false };

/// A snapshot of all that an analysis needs.
pub struct SamplingInput {
    pub game: Arc<Game>,
    pub examples: SelectedExamples,
    pub training: Training,
    pub project_level: ProjectLevel,
    pub settings: AnalysisSettings,
}

/// What the job reports as it goes. All but `Begun` are about the batch that was last begun.
pub enum SamplingMessage {
    Begun(Option<Method>),
    Sample(Box<MeasuredLevel>),
    Failed(Error),
    Complete(SetMeasures),
}

type SampledLevel = Result<(ProjectLevel, Report), Error>;

impl SamplingInput {
    pub fn run(&self, send: &dyn Fn(SamplingMessage), monitor: &Monitor) {
        let (examples, corpus) = (self.examples.examples(), self.examples.reference(&self.game));
        let (total, mut done) =
            (examples.len() + self.settings.methods.len() * self.settings.count, 0);
        let unreported = monitor.unreported();
        let mut batch = |method: Option<Method>, count, make: &dyn Fn(usize) -> SampledLevel| {
            send(SamplingMessage::Begun(method));
            // The examples are not compared with the corpus: each would only match itself.
            let corpus = corpus.as_ref().filter(|_| method.is_some());
            let mut levels = Vec::new();
            for number in (0..count).take_while(|_| !monitor.is_cancelled()) {
                send(make(number).map_or_else(
                    SamplingMessage::Failed,
                    |(project_level, report)| {
                        let measures = Measures::of(
                            &self.game,
                            &project_level.level,
                            &report,
                            corpus,
                            &unreported,
                        );
                        levels.push(Arc::clone(&project_level.level));
                        SamplingMessage::Sample(Box::new(MeasuredLevel {
                            project_level,
                            report,
                            measures,
                        }))
                    },
                ));
                done += 1;
                monitor.report(done, total);
            }
            let levels: Vec<_> = levels.iter().map(Arc::as_ref).collect();
            send(SamplingMessage::Complete(SetMeasures::of(&levels, corpus)));
        };

        batch(None, examples.len(), &|number| {
            let example = &examples[number];
            let report = example.check(&self.game, CHECK, &unreported);
            Ok((ProjectLevel::new(&example.name, example.level.clone()), report))
        });
        for &method in self.settings.methods.iter().take_while(|_| !monitor.is_cancelled()) {
            let model =
                self.examples.train(&self.game, Training { method, ..self.training }, &unreported);
            batch(Some(method), self.settings.count, &|number| {
                self.grow(model.as_ref().map_err(Error::clone)?, method, number, &unreported)
            });
        }
    }

    fn grow(
        &self,
        model: &Model,
        method: Method,
        number: usize,
        monitor: &Monitor,
    ) -> SampledLevel {
        let ProjectLevel { level, settings, .. } = &self.project_level;
        let seed = settings.seed.wrapping_add(number as u64);
        let settings = Settings { seed, raw: self.settings.is_raw, ..settings.clone() };
        let blank = Level::filled(level.size(), self.game.empty_tile());
        let template = if self.settings.keeps_guides { level } else { &blank };
        let grown = model.generate(template, &settings, monitor)?;
        let project_level = ProjectLevel::new(format!("{} {seed}", method.name()), grown.level);
        Ok((ProjectLevel { settings, ..project_level }, grown.report))
    }
}
