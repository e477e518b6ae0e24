//! The part of a study that runs in the background.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::{Plan, Sample};
use crate::editor::tasks::learning::Lesson;
use crate::game::Game;
use crate::generate::{Error, Method, Model, Settings, Training};
use crate::level::Level;
use crate::metrics::{Measures, SetMeasures};
use crate::project::ProjectLevel;
use crate::solve::{self, CheckOptions, Monitor, Report};

/// A tenth of the usual, so that one baffling example does not hold up hundreds of levels.
const CHECK: CheckOptions = CheckOptions { states: 300_000, segment: false };

/// A snapshot of all that a study needs.
pub struct Brief {
    pub game: Arc<Game>,
    pub lesson: Lesson,
    pub training: Training,
    pub design: ProjectLevel,
    pub plan: Plan,
}

/// What a study tells as it goes. All but the first concern the batch that was last begun.
pub enum News {
    Begun(Option<Method>),
    Sample(Box<Sample>),
    Failed(Error),
    Complete(SetMeasures),
}

type Made = Result<(ProjectLevel, Report), Error>;

impl Brief {
    pub fn run(&self, news: &Sender<News>, monitor: &Monitor) {
        let (examples, corpus) = (self.lesson.examples(), self.lesson.reference(&self.game));
        let (total, mut done) = (examples.len() + self.plan.methods.len() * self.plan.count, 0);
        let part = monitor.unreported();
        // Nobody is listening once the study is cancelled, and then it soon stops.
        let tell = |item| drop(news.send(item));
        let mut batch = |method: Option<Method>, count, make: &dyn Fn(usize) -> Made| {
            tell(News::Begun(method));
            // An example is all copied from itself, which says nothing.
            let corpus = corpus.as_ref().filter(|_| method.is_some());
            let mut levels = Vec::new();
            for number in (0..count).take_while(|_| !monitor.is_cancelled()) {
                tell(make(number).map_or_else(News::Failed, |(design, report)| {
                    let measures = Measures::of(&self.game, &design.level, &report, corpus, &part);
                    levels.push(Arc::clone(&design.level));
                    News::Sample(Box::new(Sample { design, report, measures }))
                }));
                done += 1;
                monitor.report(done, total);
            }
            let levels: Vec<_> = levels.iter().map(Arc::as_ref).collect();
            tell(News::Complete(SetMeasures::of(&levels, corpus)));
        };

        batch(None, examples.len(), &|number| {
            let example = &examples[number];
            let report = solve::check(&self.game, &example.level, CHECK, &part);
            Ok((ProjectLevel::new(&example.name, example.level.clone()), report))
        });
        for &method in self.plan.methods.iter().take_while(|_| !monitor.is_cancelled()) {
            let model = self.lesson.train(&self.game, Training { method, ..self.training }, &part);
            batch(Some(method), self.plan.count, &|number| {
                self.grow(model.as_ref().map_err(Error::clone)?, method, number, &part)
            });
        }
    }

    fn grow(&self, model: &Model, method: Method, number: usize, monitor: &Monitor) -> Made {
        let ProjectLevel { level, settings, .. } = &self.design;
        let seed = settings.seed.wrapping_add(number as u64);
        let settings = Settings { seed, raw: self.plan.is_raw, ..settings.clone() };
        let blank = Level::filled(level.size(), self.game.empty_tile());
        let template = if self.plan.keeps_guides { level } else { &blank };
        let grown = model.generate(template, &settings, monitor)?;
        let design = ProjectLevel::new(format!("{} {seed}", method.name()), grown.level);
        Ok((ProjectLevel { settings, ..design }, grown.report))
    }
}
