//! The Analysis workspace: sampling many levels from several methods, and measuring them beside
//! the examples.
//!
//! It has a thread of its own, so the designer can go on drawing while it runs. Its levels arrive
//! one by one, and those that have arrived stay if it is cancelled.

mod sampling;

use std::sync::Arc;

use self::sampling::{SamplingInput, SamplingMessage};
use crate::editor::document::{Document, DocumentEvent, levels};
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::{Task, TaskContext};
use crate::formats::codecs::measures;
use crate::game::Game;
use crate::generate::Method;
use crate::jobs::{JobPanic, JobProgress, StreamingJob};
use crate::map::Picture;
use crate::metrics::{Measures, Metric, SetMeasures, mean};
use crate::project::ProjectLevel;
use crate::solve::Report;

/// The settings of the next analysis, and the results of the last.
#[derive(Default)]
pub struct AnalysisTask {
    settings: AnalysisSettings,
    /// The examples first, and then each method's levels.
    batches: Vec<SampleBatch>,
    chosen: Option<SampleId>,
    job: Option<StreamingJob<SamplingMessage, ()>>,
    /// A picture of a chart, until the designer has said which file it goes to.
    chart: Option<Picture>,
}

/// What the next analysis samples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnalysisSettings {
    pub methods: Vec<Method>,
    /// How many levels each method makes.
    pub count: usize,
    pub is_raw: bool,
    /// Whether the current level's route, locks and sections hold, or only its size and settings.
    pub keeps_guides: bool,
}

/// The levels of one method, or the examples.
pub struct SampleBatch {
    pub method: Option<Method>,
    pub samples: Vec<MeasuredLevel>,
    /// How many levels could not be made, and why the first could not.
    pub failures: Option<(usize, String)>,
    /// Known once the batch is complete.
    pub together: SetMeasures,
}

pub struct MeasuredLevel {
    pub project_level: ProjectLevel,
    pub report: Report,
    pub measures: Measures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleId {
    pub batch: usize,
    pub sample: usize,
}

impl SampleBatch {
    /// Its values of a metric, for the levels that define it.
    pub fn values(&self, metric: Metric) -> impl Iterator<Item = f64> {
        self.samples.iter().filter_map(move |sample| sample.measures.get(metric))
    }

    pub fn mean(&self, metric: Metric) -> Option<f64> {
        mean(self.values(metric))
    }
}

const USUAL_METHODS: [Method; 2] = [Method::Multilayer, Method::Hierarchical];

impl Default for AnalysisSettings {
    fn default() -> Self {
        Self { methods: USUAL_METHODS.into(), count: 200, is_raw: false, keeps_guides: false }
    }
}

impl AnalysisTask {
    pub fn settings(&self) -> &AnalysisSettings {
        &self.settings
    }

    pub fn settings_mut(&mut self) -> &mut AnalysisSettings {
        &mut self.settings
    }

    pub fn batches(&self) -> &[SampleBatch] {
        &self.batches
    }

    pub fn sample(&self, id: SampleId) -> Option<&MeasuredLevel> {
        self.batches.get(id.batch)?.samples.get(id.sample)
    }

    pub fn samples(&self) -> impl Iterator<Item = (SampleId, &MeasuredLevel)> {
        self.batches.iter().enumerate().flat_map(|(batch, own)| {
            own.samples.iter().enumerate().map(move |(sample, it)| (SampleId { batch, sample }, it))
        })
    }

    /// The level that was clicked in a chart.
    pub fn chosen(&self) -> Option<SampleId> {
        self.chosen
    }

    pub fn choose(&mut self, id: SampleId) {
        self.chosen = Some(id);
    }

    /// Samples as the settings say, in place of the last results.
    pub fn start(&mut self, cx: &mut TaskContext<'_>) {
        let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) else {
            return;
        };
        let input = SamplingInput {
            game: Arc::clone(cx.document.game()),
            training: cx.document.project().training,
            project_level: cx.document.project_level().clone(),
            settings: self.settings.clone(),
            examples,
        };
        self.clear(&input.game);
        let worker = &cx.workers.analysis;
        self.job = Some(StreamingJob::start(worker, "Sampling", move |send, monitor| {
            input.run(send, monitor);
        }));
    }

    /// Adds a copy of the chosen level to the project.
    pub fn open_chosen(&self, document: &mut Document) {
        if let Some(sample) = self.chosen.and_then(|id| self.sample(id)) {
            levels::append(document, "Open a sampled level", [sample.project_level.clone()]);
        }
    }

    pub fn set_chart(&mut self, picture: Picture) {
        self.chart = Some(picture);
    }

    pub fn take_chart(&mut self) -> Option<Picture> {
        self.chart.take()
    }

    /// Every level's metrics, as CSV.
    pub fn metrics_table(&self, game: &Game) -> String {
        let metrics = Metric::of_game(game);
        let mut table = measures::header(&["set", "name"], &metrics);
        for (id, MeasuredLevel { project_level, measures, .. }) in self.samples() {
            let set = self.batches[id.batch].method.map_or("examples", Method::name);
            table += &measures::row(&[set, &project_level.name], &metrics, measures);
        }
        table
    }

    /// Forgets the last results, and the chosen methods if any does not suit a game.
    fn clear(&mut self, game: &Game) {
        if self.settings.methods.iter().any(|method| method.objection(game).is_some()) {
            self.settings.methods =
                if game.is_vgdl() { vec![Method::Patterns] } else { USUAL_METHODS.into() };
        }
        (self.job, self.batches, self.chosen) = (None, Vec::new(), None);
    }

    fn receive(&mut self, message: SamplingMessage) {
        match (message, self.batches.last_mut()) {
            (SamplingMessage::Begun(method), _) => {
                let (samples, failures, together) = Default::default();
                self.batches.push(SampleBatch { method, samples, failures, together });
            }
            (SamplingMessage::Sample(sample), Some(batch)) => batch.samples.push(*sample),
            (SamplingMessage::Failed(error), Some(batch)) => {
                batch.failures.get_or_insert_with(|| (0, error.to_string())).0 += 1;
            }
            (SamplingMessage::Complete(together), Some(batch)) => batch.together = together,
            (_, None) => {}
        }
    }
}

impl Task for AnalysisTask {
    fn update(&mut self, _: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let (messages, outcome) = StreamingJob::finish(&mut self.job);
        messages.into_iter().for_each(|message| self.receive(message));
        outcome.map(drop)
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(StreamingJob::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.job = None;
    }

    fn on_event(&mut self, event: DocumentEvent, cx: &mut TaskContext<'_>) {
        if event == DocumentEvent::ProjectReplaced {
            self.clear(cx.document.game());
        }
    }

    /// Its settings stay.
    fn outlives_project(&self) -> bool {
        true
    }
}
