//! Other levels that the same route and settings could give, grown while nothing else is to do.

use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::{Checked, Editor, Layer};
use crate::generate::{Error, EvolutionProgress, Model, Settings};
use crate::jobs::{Crash, Job, Progress};
use crate::level::{Level, Region};
use crate::map::Map;

/// How many are on offer at a time.
pub const VARIATIONS: usize = 8;
/// Seeds far from those that rerolling comes to, and short enough to write down.
const FIRST_SEED: u64 = 1001;

/// If this many fail and none grows, the fault is not the seed's, and no more are tried.
const MOST_FAILURES: usize = 3;

#[derive(Default)]
pub struct Variations {
    brief: Option<Brief>,
    /// How many seeds have been passed over by asking for more.
    skipped: u64,
    grown: Vec<Variation>,
    job: Option<Job<Variation>>,
    is_cancelled: bool,
}

pub struct Variation {
    pub seed: u64,
    pub outcome: Result<Arc<Checked>, Error>,
}

/// What the variations have in common.
#[derive(Clone)]
struct Brief {
    model: Arc<Model>,
    level: Arc<Level>,
    map: Option<Arc<Map>>,
    region: Option<Region>,
    /// With the seed left at 0.
    settings: Settings,
}

impl Brief {
    /// Whether both give the same levels. Picking a variation must not replace the others.
    fn agrees_with(&self, other: &Self) -> bool {
        let (a, b) = (&self.level, &other.level);
        let is_free =
            |cell| !a.is_locked(cell) && self.region.is_none_or(|free| free.contains(cell));
        let is_same_template = || {
            (a.locks(), a.painted_sections(), &a.route, a.markers)
                == (b.locks(), b.painted_sections(), &b.route, b.markers)
                && a.tiles().iter().all(|(cell, tile)| tile == b.tiles()[cell] || is_free(cell))
        };
        Arc::ptr_eq(&self.model, &other.model)
            && (self.region, &self.settings) == (other.region, &other.settings)
            && (Arc::ptr_eq(a, b) || is_same_template())
    }
}

impl Variations {
    pub fn progress(&self) -> Option<Progress> {
        let fraction = self.grown.len() as f32 / VARIATIONS as f32;
        self.job.as_ref().map(|job| Progress { fraction, ..job.progress() })
    }

    pub fn cancel(&mut self) {
        (self.job, self.is_cancelled) = (None, true);
    }

    fn obstacle(&self) -> Option<&Error> {
        let is_hopeless = self.grown.iter().all(|variation| variation.outcome.is_err());
        self.grown.get(MOST_FAILURES - 1).filter(|_| is_hopeless)?.outcome.as_ref().err()
    }

    fn wants_more(&self) -> bool {
        !self.is_cancelled && self.grown.len() < VARIATIONS && self.obstacle().is_none()
    }

    fn clear(&mut self) {
        (self.job, self.is_cancelled) = (None, false);
        self.grown.clear();
    }
}

impl Editor {
    /// The variations so far: of the selection if there is one, or else of the whole level.
    pub fn variations(&self) -> &[Variation] {
        &self.variations.grown
    }

    /// Why no variation will grow, if none will.
    pub fn variations_obstacle(&self) -> Option<&Error> {
        let untrained = self.learning.outcome().and_then(|outcome| outcome.as_ref().err());
        untrained.or(self.variations.obstacle())
    }

    /// Whether there are none because they are slow to make, and have not been asked for.
    pub fn variations_await_request(&self) -> bool {
        self.evolves() && self.variations.is_cancelled && self.variations.grown.is_empty()
    }

    pub fn more_variations(&mut self) {
        self.learning.retry();
        self.variations.skipped += self.variations.grown.len() as u64;
        self.variations.clear();
    }

    pub fn pick_variation(&mut self, index: usize) {
        if self.may_edit(Layer::Structure)
            && let Some(Variation { seed, outcome: Ok(grown) }) = self.variations().get(index)
        {
            self.set_tiles(StepId::new(), "Pick variation", Checked::clone(grown), Some(*seed));
        }
    }

    pub fn update_variations(&mut self) -> Result<(), Crash> {
        let brief = self.model().map(|model| Brief {
            model: Arc::clone(model),
            level: Arc::clone(self.level()),
            map: self.design().map.clone(),
            region: self.selection(),
            settings: Settings { seed: 0, ..self.design().settings.clone() },
        });
        let is_idle = !self.is_dragging()
            && self.hand.adjusting.is_none()
            && !self.is_changing()
            && self.fix.progress().or(self.checking.progress()).is_none();
        let (evolves, variations) = (self.evolves(), &mut self.variations);
        if !brief.as_ref().zip(variations.brief.as_ref()).is_some_and(|(a, b)| a.agrees_with(b)) {
            variations.clear();
            // Eight evolutions would keep every core busy for too long to be started unasked.
            variations.is_cancelled = evolves;
        }
        variations.brief.clone_from(&brief);

        let finished = Job::finish(&mut variations.job).inspect_err(|_| variations.cancel());
        variations.grown.extend(finished?);
        let is_wanted = is_idle && variations.wants_more();
        let Some(Brief { model, level, map, region, settings }) = brief.filter(|_| is_wanted)
        else {
            variations.job = None;
            return Ok(());
        };
        let seed = FIRST_SEED + variations.skipped + variations.grown.len() as u64;
        variations.job.get_or_insert_with(|| {
            self.worker.start("Growing variations", move |monitor| {
                let settings = Settings { seed, ..settings };
                let subject = (&*level, map.as_deref());
                let outcome = Checked::grow(
                    &model,
                    subject,
                    region,
                    &settings,
                    monitor,
                    &EvolutionProgress::default(),
                );
                Variation { seed, outcome: outcome.map(Arc::new) }
            })
        });
        Ok(())
    }
}
