//! Sampling many levels from several methods, and measuring them beside the examples.
//!
//! A study has a thread of its own, so the designer can go on drawing while it runs. Its levels
//! arrive one by one, and those that have arrived stay if it is cancelled.

mod sampling;

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use self::sampling::{Brief, News};
use crate::editor::{Editor, Errand};
use crate::formats::codecs::{measures, png};
use crate::game::{Game, Picture};
use crate::generate::Method;
use crate::jobs::{Crash, Job, Progress, Worker};
use crate::metrics::{Measures, Metric, SetMeasures, mean};
use crate::project::ProjectLevel;
use crate::solve::Report;

pub struct Study {
    pub plan: Plan,
    /// The examples first, and then each method's levels.
    batches: Vec<Batch>,
    /// The level that is being looked at.
    pub chosen: Option<SampleId>,
    running: Option<(Job<()>, mpsc::Receiver<News>)>,
    /// A chart that waits to be told which file it goes to.
    picture: Option<Picture>,
    pub worker: Worker,
}

/// What the next study samples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub methods: Vec<Method>,
    /// How many levels each method makes.
    pub count: usize,
    pub is_raw: bool,
    /// Whether the current level's route, locks and sections hold, or only its size and settings.
    pub keeps_guides: bool,
}

/// The levels of one method, or the examples.
pub struct Batch {
    pub method: Option<Method>,
    pub samples: Vec<Sample>,
    /// How many levels could not be made, and why the first could not.
    pub failures: Option<(usize, String)>,
    /// Known once the batch is complete.
    pub together: SetMeasures,
}

pub struct Sample {
    pub design: ProjectLevel,
    pub report: Report,
    pub measures: Measures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleId {
    pub batch: usize,
    pub sample: usize,
}

impl Batch {
    /// Its values of a metric, for the levels that define it.
    pub fn values(&self, metric: Metric) -> impl Iterator<Item = f64> {
        self.samples.iter().filter_map(move |sample| sample.measures.get(metric))
    }

    pub fn mean(&self, metric: Metric) -> Option<f64> {
        mean(self.values(metric))
    }
}

const USUAL_METHODS: [Method; 2] = [Method::Multilayer, Method::Hierarchical];

impl Study {
    pub fn new(worker: Worker) -> Self {
        let plan =
            Plan { methods: USUAL_METHODS.into(), count: 200, is_raw: false, keeps_guides: false };
        Self { plan, batches: Vec::new(), chosen: None, running: None, picture: None, worker }
    }

    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    pub fn sample(&self, id: SampleId) -> Option<&Sample> {
        self.batches.get(id.batch)?.samples.get(id.sample)
    }

    pub fn samples(&self) -> impl Iterator<Item = (SampleId, &Sample)> {
        self.batches.iter().enumerate().flat_map(|(batch, own)| {
            own.samples.iter().enumerate().map(move |(sample, it)| (SampleId { batch, sample }, it))
        })
    }

    pub fn progress(&self) -> Option<Progress> {
        self.running.as_ref().map(|(job, _)| job.progress())
    }

    pub fn cancel(&mut self) {
        self.running = None;
    }

    /// Forgets the last study, and any plan that does not suit the next game.
    pub fn clear(&mut self, game: &Game) {
        if self.plan.methods.iter().any(|method| method.objection(game).is_some()) {
            self.plan.methods =
                if game.is_vgdl() { vec![Method::Patterns] } else { USUAL_METHODS.into() };
        }
        (self.running, self.batches, self.chosen) = (None, Vec::new(), None);
    }

    fn hear(&mut self, news: News) {
        match (news, self.batches.last_mut()) {
            (News::Begun(method), _) => {
                let (samples, failures, together) = Default::default();
                self.batches.push(Batch { method, samples, failures, together });
            }
            (News::Sample(sample), Some(batch)) => batch.samples.push(*sample),
            (News::Failed(error), Some(batch)) => {
                batch.failures.get_or_insert_with(|| (0, error.to_string())).0 += 1;
            }
            (News::Complete(together), Some(batch)) => batch.together = together,
            (_, None) => {}
        }
    }
}

impl Editor {
    /// Carries out the plan, in place of the last study.
    pub fn start_study(&mut self) {
        let Some(lesson) = self.lesson() else { return };
        let brief = Brief {
            game: Arc::clone(self.game()),
            training: self.project().training,
            design: self.design().clone(),
            plan: self.study.plan.clone(),
            lesson,
        };
        let (sender, news) = mpsc::channel();
        self.study.clear(&brief.game);
        let job = self.study.worker.start("Sampling", move |monitor| brief.run(&sender, monitor));
        self.study.running = Some((job, news));
    }

    /// Adds a copy of the chosen level to the project.
    pub fn open_sample(&mut self) {
        if let Some(sample) = self.study.chosen.and_then(|id| self.study.sample(id)) {
            self.append("Open a sampled level", sample.design.clone());
        }
    }

    /// Asks where a picture of a chart should go.
    pub fn offer_chart(&mut self, picture: Picture) {
        self.study.picture = Some(picture);
        self.ask_path(Errand::ExportChart);
    }

    pub fn export_chart(&mut self, path: PathBuf) {
        let Some(picture) = self.study.picture.take() else { return };
        self.export_bytes(path, move || png::encode(&picture));
    }

    pub fn export_measures(&mut self, path: PathBuf) {
        let metrics = Metric::of_game(self.game());
        let mut table = measures::header(&["set", "name"], &metrics);
        for (id, Sample { design, measures, .. }) in self.study.samples() {
            let set = self.study.batches[id.batch].method.map_or("examples", Method::name);
            table += &measures::row(&[set, &design.name], &metrics, measures);
        }
        self.export_bytes(path, move || Ok(table.into_bytes()));
    }

    pub fn update_study(&mut self) -> Result<(), Crash> {
        let Some((job, news)) = &self.study.running else { return Ok(()) };
        // Asked first, so that no news can come between the last reading and the end.
        let outcome = job.poll();
        for news in news.try_iter().collect::<Vec<_>>() {
            self.study.hear(news);
        }
        outcome.inspect(|_| self.study.running = None).unwrap_or(Ok(()))
    }
}
