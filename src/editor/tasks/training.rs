//! Training a network, on a thread of its own, while the designer goes on working.
//!
//! Epochs arrive one by one. However training ends, the best network so far joins the project.

use std::num::NonZeroUsize;
use std::sync::{Arc, mpsc};

use crate::editor::document::StepId;
use crate::editor::{Checked, Editor, Seconds};
use crate::game::Game;
use crate::generate::{
    Epoch, Error, EvolutionProgress, Example, Method, Model, Network, Recipe, Settings, Trainer,
    parallel,
};
use crate::jobs::{Crash, Job, Progress, Worker};
use crate::level::{Level, Size};
use crate::solve::Monitor;

/// After the first few epochs, a level is sampled once in so many.
const EPOCHS_PER_SAMPLE: u16 = 4;

/// The run of training that is going on, or else the last one.
pub struct Coaching {
    pub epochs: Vec<Epoch>,
    /// Raw levels from the best network at the time, each with that network's epoch.
    pub samples: Vec<(u16, Checked)>,
    /// The network that the project has yet to get.
    best: Option<Arc<Network>>,
    running: Option<Running>,
    pub worker: Worker,
}

struct Running {
    job: Job<Result<(), Error>>,
    news: mpsc::Receiver<News>,
    since: Seconds,
}

enum News {
    Epoch(Epoch),
    Best(Arc<Network>),
    Sample(u16, Checked),
}

impl Coaching {
    pub fn new(worker: Worker) -> Self {
        Self { epochs: Vec::new(), samples: Vec::new(), best: None, running: None, worker }
    }

    pub fn progress(&self) -> Option<Progress> {
        self.running.as_ref().map(|running| running.job.progress())
    }

    pub fn clear(&mut self) {
        (self.epochs, self.samples, self.best, self.running) = Default::default();
    }

    fn listen(&mut self) {
        for news in self.running.iter().flat_map(|running| running.news.try_iter()) {
            match news {
                News::Epoch(epoch) => self.epochs.push(epoch),
                News::Best(network) => self.best = Some(network),
                News::Sample(epoch, level) => self.samples.push((epoch, level)),
            }
        }
    }
}

impl Editor {
    pub fn set_recipe(&mut self, recipe: Recipe) {
        let step = self.adjusting("Change network settings");
        self.edit(step, "Change network settings", |project| project.recipe = recipe);
    }

    /// Trains a network on the project's examples, by its recipe.
    pub fn start_training(&mut self) {
        let Some(lesson) = self.lesson() else { return };
        let (game, recipe, size) =
            (Arc::clone(self.game()), self.project().recipe, self.level().size());
        let (sender, news) = mpsc::channel();
        self.coaching.clear();
        let job = self.coaching.worker.start("Training", move |monitor| {
            // Nobody is listening once the job is cancelled, and then it soon stops.
            let tell = |item| drop(sender.send(item));
            train(&game, &lesson.examples(), recipe, size, tell, monitor)
        });
        self.coaching.running = Some(Running { job, news, since: self.now });
    }

    /// Stops training, and keeps the best network so far.
    pub fn stop_training(&mut self) {
        self.coaching.listen();
        self.coaching.running = None;
        self.adopt_best_network();
    }

    /// About how long training will go on if it does not stop early, once its pace is known.
    pub fn training_time_left(&self) -> Option<Seconds> {
        let running = self.coaching.running.as_ref()?;
        let done = Some(f64::from(running.job.progress().fraction)).filter(|&done| done > 0.0)?;
        Some((self.now - running.since) * (1.0 - done) / done)
    }

    pub fn update_training(&mut self) -> Result<(), Crash> {
        // Asked first, so that no news can come between the last reading and the end.
        let outcome = self.coaching.running.as_ref().and_then(|running| running.job.poll());
        self.coaching.listen();
        self.coaching.running.take_if(|_| outcome.is_some());
        // An edit in the middle of a drag would cut its step of the history in two.
        if self.coaching.running.is_none() && !self.is_dragging() && !self.is_growing() {
            self.adopt_best_network();
        }
        if let Some(Err(error)) = outcome.transpose()? {
            self.notices.error(format!("No network was trained: {error}"));
        }
        Ok(())
    }

    /// The level stays as it is, since the designer may have been painting it for minutes.
    fn adopt_best_network(&mut self) {
        if let Some(network) = self.coaching.best.take() {
            let epoch = network.epoch().number;
            self.edit(StepId::new(), "Train network", |project| {
                (project.network, project.training.method) = (Some(network), Method::Lstm);
            });
            self.notices.tell(format!(
                "The network of epoch {epoch} is now in use. Reroll to see its style."
            ));
        }
    }
}

fn train(
    game: &Arc<Game>,
    examples: &[Example],
    recipe: Recipe,
    size: Size,
    tell: impl Fn(News),
    monitor: &Monitor,
) -> Result<(), Error> {
    // With cores to spare, one is left to the designer.
    let threads = NonZeroUsize::new(parallel::cores().get() - 1).filter(|spare| spare.get() > 1);
    let trainer = Trainer::new(game, examples, recipe, monitor)?;
    let mut trainer = trainer.with_threads(threads.unwrap_or_else(parallel::cores));
    while let Some(epoch) = trainer.epoch(monitor) {
        tell(News::Epoch(epoch));
        let Some(best) = trainer.best().filter(|best| best.epoch() == epoch) else { continue };
        tell(News::Best(Arc::clone(best)));
        if epoch.number < EPOCHS_PER_SAMPLE || epoch.number.is_multiple_of(EPOCHS_PER_SAMPLE) {
            let model = Model::from_network(Arc::clone(game), Arc::clone(best))?;
            let settings = Settings { raw: true, ..Settings::seeded(epoch.number.into()) };
            let blank = Level::filled(size, game.empty_tile());
            let sample = Checked::grow(
                &model,
                (&blank, None),
                None,
                &settings,
                &monitor.unreported(),
                &EvolutionProgress::default(),
            )?;
            tell(News::Sample(epoch.number, sample));
        }
    }
    Ok(())
}
