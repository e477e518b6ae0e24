//! Other levels that the same route and settings could give, grown while nothing else is running.

use std::sync::Arc;

use super::checking::{self, CheckTask, CheckedLevel};
use super::fix::FixTask;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::settings::uses_evolution;
use crate::generate::{Error, EvolutionProgress, Model, Settings};
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::{Level, Region};
use crate::map::Map;

/// How many are on offer at a time.
pub const VARIATIONS: usize = 8;
/// The first variation's seed: far from those that rerolling reaches, and short enough to write
/// down.
const FIRST_SEED: u64 = 1001;
/// If this many fail and none grows, the seed is taken not to be the cause, and no more are tried.
/// More would give up later on a hopeless route, and less often on a hard one. It was not tuned.
const MOST_FAILURES: usize = 3;

#[derive(Default)]
pub struct VariationsTask {
    input: Option<VariationInput>,
    /// How many seeds have been passed over by asking for more.
    skipped: u64,
    grown: Vec<Variation>,
    job: Option<Job<Variation>>,
    /// Whether no more are grown until they are asked for.
    is_paused: bool,
}

pub struct Variation {
    pub seed: u64,
    pub outcome: Result<Arc<CheckedLevel>, Error>,
}

/// What the variations have in common.
#[derive(Clone)]
struct VariationInput {
    model: Arc<Model>,
    level: Arc<Level>,
    map: Option<Arc<Map>>,
    region: Option<Region>,
    /// With the seed left at 0.
    settings: Settings,
}

impl VariationInput {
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
        let keeps_the_same = match (&self.map, &other.map) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b) || a.keeps_the_same_as(b),
            _ => true,
        };
        keeps_the_same
            && Arc::ptr_eq(&self.model, &other.model)
            && (self.region, &self.settings) == (other.region, &other.settings)
            && (Arc::ptr_eq(a, b) || is_same_template())
    }
}

impl VariationsTask {
    /// The variations so far: of the selection if there is one, or else of the whole level.
    pub fn grown(&self) -> &[Variation] {
        &self.grown
    }

    /// Whether there are none because they are slow to make, and have not been asked for.
    pub fn awaits_request(&self, document: &Document) -> bool {
        uses_evolution(document) && self.is_paused && self.grown.is_empty()
    }

    /// Replaces the variations with those of the next seeds.
    pub fn more(&mut self, cx: &mut TaskContext<'_>) {
        cx.tasks.get_mut::<LearningTask>().retry();
        self.skipped += self.grown.len() as u64;
        self.clear();
    }

    /// Makes one of them the level.
    pub fn pick(&self, index: usize, cx: &mut TaskContext<'_>) {
        if cx.may_edit(LevelLayer::Tiles)
            && let Some(Variation { seed, outcome: Ok(grown) }) = self.grown.get(index)
        {
            checking::apply_tiles(
                cx,
                StepId::new(),
                "Pick variation",
                CheckedLevel::clone(grown),
                Some(*seed),
            );
        }
    }

    /// Why no variation will grow, if none will.
    pub fn failure<'a>(&'a self, learning: &'a LearningTask) -> Option<&'a Error> {
        let untrained = learning.outcome().and_then(|outcome| outcome.as_ref().err());
        untrained.or(self.repeated_failure())
    }

    fn repeated_failure(&self) -> Option<&Error> {
        let have_all_failed = self.grown.iter().all(|variation| variation.outcome.is_err());
        self.grown.get(MOST_FAILURES - 1).filter(|_| have_all_failed)?.outcome.as_ref().err()
    }

    fn wants_more(&self) -> bool {
        !self.is_paused && self.grown.len() < VARIATIONS && self.repeated_failure().is_none()
    }

    fn clear(&mut self) {
        (self.job, self.is_paused) = (None, false);
        self.grown.clear();
    }
}

impl Task for VariationsTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let project_level = cx.document.project_level();
        let input = cx.tasks.get::<LearningTask>().model().map(|model| VariationInput {
            model: Arc::clone(model),
            level: Arc::clone(&project_level.level),
            map: project_level.map.clone(),
            region: cx.document.selection(),
            settings: Settings { seed: 0, ..project_level.settings.clone() },
        });
        if !input.as_ref().zip(self.input.as_ref()).is_some_and(|(a, b)| a.agrees_with(b)) {
            self.clear();
            // Eight evolutions would keep every core busy for too long to be started unasked.
            self.is_paused = uses_evolution(cx.document);
        }
        self.input.clone_from(&input);

        let finished = Job::finish(&mut self.job).inspect_err(|_| self.is_paused = true);
        self.grown.extend(finished?);
        let is_idle = !cx.is_mid_gesture()
            && !cx.tasks.is_changing_level(cx.document)
            && cx.tasks.get::<FixTask>().progress().is_none()
            && cx.tasks.get::<CheckTask>().progress().is_none();
        let Some(VariationInput { model, level, map, region, settings }) =
            input.filter(|_| is_idle && self.wants_more())
        else {
            self.job = None;
            return Ok(());
        };
        let seed = FIRST_SEED + self.skipped + self.grown.len() as u64;
        self.job.get_or_insert_with(|| {
            cx.workers.main.start("Growing variations", move |monitor| {
                let (template, settings) =
                    ((&*level, map.as_deref()), Settings { seed, ..settings });
                let outcome = CheckedLevel::grow(
                    &model,
                    template,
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

    fn progress(&self) -> Option<JobProgress> {
        let fraction = self.grown.len() as f32 / VARIATIONS as f32;
        self.job.as_ref().map(|job| JobProgress { fraction, ..job.progress() })
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        (self.job, self.is_paused) = (None, true);
    }
}
