//! Training a network, on a thread of its own, while the designer goes on working.
//!
//! Epochs arrive one by one. However training ends, the best network so far joins the project.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::checking::CheckedLevel;
use super::growth::GrowthTask;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::Seconds;
use crate::editor::document::history::StepId;
use crate::game::Game;
use crate::generate::{
    Epoch, Error, EvolutionProgress, Example, Method, Model, Network, Recipe, Settings, Trainer,
    parallel,
};
use crate::jobs::{JobPanic, JobProgress, StreamingJob};
use crate::level::{Level, Size};
use crate::solve::Monitor;

/// After the first few epochs, a level is sampled once in so many. Sampling more often shows more
/// of the progress, and takes time from training. It was not tuned.
const EPOCHS_PER_SAMPLE: u16 = 4;

/// The run of training that is going on, or else the last one.
#[derive(Default)]
pub struct TrainingTask {
    job: Option<StreamingJob<TrainingMessage, Result<(), Error>>>,
    started: Seconds,
    epochs: Vec<Epoch>,
    samples: Vec<(u16, CheckedLevel)>,
    /// The best network so far, until the project gets it.
    best: Option<Arc<Network>>,
}

enum TrainingMessage {
    Epoch(Epoch),
    Best(Arc<Network>),
    Sample(u16, Box<CheckedLevel>),
}

impl TrainingTask {
    /// Trains a network on the project's examples, with the project's network settings.
    pub fn start(&mut self, cx: &mut TaskContext<'_>) {
        let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) else {
            return;
        };
        let (game, recipe) = (Arc::clone(cx.document.game()), cx.document.project().recipe);
        let size = cx.document.level().size();
        let job = StreamingJob::start(&cx.workers.training, "Training", move |send, monitor| {
            train(&game, &examples.examples(), recipe, size, send, monitor)
        });
        *self = Self { job: Some(job), started: cx.now, ..Self::default() };
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    pub fn epochs(&self) -> &[Epoch] {
        &self.epochs
    }

    /// Raw levels from the best network at the time, each with that network's epoch.
    pub fn samples(&self) -> &[(u16, CheckedLevel)] {
        &self.samples
    }

    /// About how long training will go on if it does not stop early, once its pace is known.
    pub fn time_left(&self, now: Seconds) -> Option<Seconds> {
        let done = Some(f64::from(self.progress()?.fraction)).filter(|&done| done > 0.0)?;
        Some((now - self.started) * (1.0 - done) / done)
    }

    /// Takes in what the job has sent, and gives its outcome if it has ended.
    fn receive(&mut self) -> Result<Option<Result<(), Error>>, JobPanic> {
        let (messages, outcome) = StreamingJob::finish(&mut self.job);
        for message in messages {
            match message {
                TrainingMessage::Epoch(epoch) => self.epochs.push(epoch),
                TrainingMessage::Best(network) => self.best = Some(network),
                TrainingMessage::Sample(epoch, level) => self.samples.push((epoch, *level)),
            }
        }
        outcome
    }

    /// The level is not grown again, since the designer may have been painting it for minutes.
    fn apply_best_network(&mut self, cx: &mut TaskContext<'_>) {
        if let Some(network) = self.best.take() {
            let epoch = network.epoch().number;
            cx.document.edit(StepId::new(), "Train network", |project| {
                (project.network, project.training.method) = (Some(network), Method::Lstm);
            });
            cx.notices.info(format!(
                "The network of epoch {epoch} is now in use. Reroll to see its style."
            ));
        }
    }
}

impl Task for TrainingTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let outcome = self.receive();
        // An edit in the middle of a drag would cut the drag's undo step in two.
        if self.job.is_none() && !cx.is_dragging && !cx.tasks.get::<GrowthTask>().is_active() {
            self.apply_best_network(cx);
        }
        if let Some(Err(error)) = outcome? {
            cx.notices.error(format!("No network was trained: {error}"));
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(StreamingJob::progress)
    }

    /// Stops training, and keeps the best network so far.
    fn cancel(&mut self, cx: &mut TaskContext<'_>) {
        if let Err(panic) = self.receive() {
            cx.notices.error(panic);
        }
        self.job = None;
        self.apply_best_network(cx);
    }

    fn is_long_running(&self) -> bool {
        true
    }
}

fn train(
    game: &Arc<Game>,
    examples: &[Example],
    recipe: Recipe,
    size: Size,
    send: &dyn Fn(TrainingMessage),
    monitor: &Monitor,
) -> Result<(), Error> {
    // With three cores or more, one is left free for the window and for growing.
    let threads = NonZeroUsize::new(parallel::cores().get() - 1).filter(|spare| spare.get() > 1);
    let trainer = Trainer::new(game, examples, recipe, monitor)?;
    let mut trainer = trainer.with_threads(threads.unwrap_or_else(parallel::cores));
    while let Some(epoch) = trainer.epoch(monitor) {
        send(TrainingMessage::Epoch(epoch));
        let Some(best) = trainer.best().filter(|best| best.epoch() == epoch) else { continue };
        send(TrainingMessage::Best(Arc::clone(best)));
        if epoch.number < EPOCHS_PER_SAMPLE || epoch.number.is_multiple_of(EPOCHS_PER_SAMPLE) {
            let model = Model::from_network(Arc::clone(game), Arc::clone(best))?;
            let settings = Settings { raw: true, ..Settings::seeded(epoch.number.into()) };
            let blank = Level::filled(size, game.empty_tile());
            let sample = CheckedLevel::grow(
                &model,
                (&blank, None),
                None,
                &settings,
                &monitor.unreported(),
                &EvolutionProgress::default(),
            )?;
            send(TrainingMessage::Sample(epoch.number, Box::new(sample)));
        }
    }
    Ok(())
}
