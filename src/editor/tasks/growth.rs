//! Growing the level: on request, and live while the route is drawn.
//!
//! If every move of the pointer cancelled the job before it, a quick drag would show nothing. So
//! during a drag the running job may finish, and only the request that waits behind it is replaced.

use std::sync::Arc;

use crate::editor::document::{Revision, StepId};
use crate::editor::{Checked, Editor, Layer, Seconds};
use crate::generate::{Error, EvolutionProgress, Generation, Method, Settings, Slicing};
use crate::jobs::{Crash, Job, Progress};
use crate::level::{Region, Size};
use crate::project::ProjectLevel;

/// How long a drag first waits for a job that it has overtaken. Each job given up on doubles it.
const PATIENCE: Seconds = 0.25;

#[derive(Default)]
pub struct Growth {
    waiting: Option<Request>,
    running: Option<Running>,
    given_up: i32,
    /// The level's seed at the last reroll, and the seed that the reroll tried.
    tried: (u64, u64),
    failure: Option<((Revision, usize), Failure)>,
    /// Follows the latest job, which has generations only if it is an evolution.
    watch: EvolutionProgress,
    /// The place in the project of the level that the latest job was for.
    watched: usize,
}

/// Why the level could not be grown. Its tiles are as they were.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub message: String,
    pub region: Option<Region>,
}

#[derive(Clone, Copy)]
struct Request {
    /// The step that the new tiles join, or else make.
    step: StepId,
    label: &'static str,
    region: Option<Region>,
    /// A seed that replaces the level's, if a level comes of it.
    seed: Option<u64>,
}

struct Running {
    request: Request,
    job: Job<Result<Checked, Error>>,
    deadline: Seconds,
}

impl Growth {
    pub fn is_active(&self) -> bool {
        self.latest().is_some()
    }

    pub fn progress(&self) -> Option<Progress> {
        self.running.as_ref().map(|running| running.job.progress())
    }

    pub fn alarm(&self) -> Option<Seconds> {
        self.waiting.and(self.running.as_ref()).map(|running| running.deadline)
    }

    pub fn cancel(&mut self) {
        (self.waiting, self.running) = (None, None);
    }

    /// Gives way to an edit that is no part of the request, whose result would overwrite it.
    pub fn yield_to(&mut self, step: StepId) {
        if self.latest().is_some_and(|request| request.step != step) {
            self.cancel();
        }
    }

    fn latest(&self) -> Option<Request> {
        self.waiting.or(self.running.as_ref().map(|running| running.request))
    }
}

impl Editor {
    /// Grows the whole level from its seed.
    pub fn generate(&mut self) {
        self.grow_on_request("Generate", None, None);
    }

    /// Grows the whole level from the next seed.
    pub fn reroll(&mut self) {
        let seed = self.next_seed();
        self.grow_on_request("Reroll", None, Some(seed));
    }

    pub fn regenerate_selection(&mut self) {
        if let Some(region) = self.selection() {
            let seed = self.next_seed();
            self.grow_on_request("Regrow selection", Some(region), Some(seed));
        }
    }

    /// Keeps the level as far as a place, and grows all that comes after it afresh.
    pub fn continue_from(&mut self, place: Region) {
        let (slicing, size) = (Slicing::of(self.game()), self.level().size());
        let rest = slicing.span(place.cells(), size).start..slicing.length_and_breadth(size).0;
        let seed = self.next_seed();
        self.grow_on_request("Continue from here", Some(slicing.region(rest, size)), Some(seed));
    }

    /// Changes the level's settings. Changes to one control are one step, until it is let go.
    pub fn adjust(&mut self, label: &'static str, settings: Settings) {
        let step = self.adjusting(label);
        if self.edit_design(step, label, |design| design.settings = settings) {
            self.grow_if_live(step);
        }
    }

    /// The step that changes to the control of this name belong to, until it is let go.
    pub fn adjusting(&mut self, label: &'static str) -> StepId {
        let held = self.hand.adjusting.filter(|&(_, held)| held == label);
        let step = held.map_or_else(StepId::new, |(step, _)| step);
        self.hand.adjusting = Some((step, label));
        step
    }

    pub fn finish_adjusting(&mut self) {
        self.hand.adjusting = None;
    }

    /// Why the last attempt to grow the level failed, until the level changes.
    pub fn failure(&self) -> Option<&Failure> {
        let (when, failure) = self.growth.failure.as_ref()?;
        let is_current = *when == (self.document.revision(), self.document.current());
        (is_current || self.is_dragging() && self.growth.is_active()).then_some(failure)
    }

    pub fn dismiss_failure(&mut self) {
        self.growth.failure = None;
    }

    /// Whether new tiles are on their way.
    pub fn is_growing(&self) -> bool {
        self.growth.is_active()
    }

    /// Whether levels are grown by evolution, which takes seconds and not moments.
    pub fn evolves(&self) -> bool {
        self.project().training.method == Method::Evolve && !self.design().settings.raw
    }

    /// The generations of this level's latest evolution, which may still be under way.
    pub fn generations(&self) -> Vec<Generation> {
        let is_relevant = self.evolves() && self.growth.watched == self.document.current();
        if is_relevant { self.growth.watch.generations().clone() } else { Vec::new() }
    }

    /// The latest generation, and its number, of an evolution that is under way.
    pub fn evolving(&self) -> Option<(usize, Generation)> {
        self.growth.running.as_ref()?;
        let generations = self.growth.watch.generations();
        Some((generations.len(), generations.last()?.clone()))
    }

    /// Ends an evolution early. Its best level so far lands as any other would.
    pub fn stop_evolving(&mut self) {
        self.growth.watch.stop();
    }

    /// Has the level look like the example of a name, at that example's size, or like any.
    pub fn look_like(&mut self, example: Option<(String, Size)>) {
        let (step, old) = (StepId::new(), Arc::clone(self.level()));
        let (like, size) = example.map_or((None, old.size()), |(name, size)| (Some(name), size));
        let level = crate::editor::document::reshape::stretched(&old, size, self.game());
        let change = |design: &mut ProjectLevel| {
            (design.settings.like, design.level) = (like, Arc::new(level));
        };
        if self.may_edit(Layer::Structure) && self.edit_design(step, "Change look", change) {
            self.selection = None;
            self.grow_within(step);
        }
    }

    pub fn grow_first_level(&mut self) {
        self.grow_within(self.document.step_id());
    }

    pub fn grow_if_live(&mut self, step: StepId) {
        if self.preferences.is_live {
            self.grow_within(step);
        }
    }

    /// Grows the level as part of a step that was just made.
    pub fn grow_within(&mut self, step: StepId) {
        if !self.layers[Layer::Structure].is_locked {
            self.request_growth(Request { step, label: "Generate", region: None, seed: None });
        }
    }

    fn grow_on_request(&mut self, label: &'static str, region: Option<Region>, seed: Option<u64>) {
        if self.may_edit(Layer::Structure) {
            self.growth.cancel();
            self.request_growth(Request { step: StepId::new(), label, region, seed });
        }
    }

    fn request_growth(&mut self, request: Request) {
        if self.project().game.missing.is_none() {
            self.learning.retry();
            self.growth.waiting = Some(request);
        }
    }

    /// A seed that failed, or is still being tried, is not tried again.
    fn next_seed(&mut self) -> u64 {
        let (own, (then, tried)) = (self.design().settings.seed, self.growth.tried);
        let next = if then == own { tried } else { own }.wrapping_add(1);
        self.growth.tried = (own, next);
        next
    }

    pub fn update_growth(&mut self) -> Result<(), Crash> {
        let is_held = self.is_dragging() || self.hand.adjusting.is_some();
        let growth = &mut self.growth;
        if let Some(running) = growth.running.take() {
            let is_overtaken = growth.waiting.is_some();
            match running.job.poll().transpose()? {
                _ if is_overtaken && !is_held => {}
                Some(outcome) => self.land(running.request, outcome),
                None if is_overtaken && self.now >= running.deadline => growth.given_up += 1,
                None => growth.running = Some(running),
            }
        }
        if !is_held {
            self.growth.given_up = 0;
        }
        if self.growth.running.is_none() {
            self.start_growth();
        }
        Ok(())
    }

    fn start_growth(&mut self) {
        let Some(request) = self.growth.waiting else { return };
        let model = match self.learning.outcome().cloned() {
            Some(Ok(model)) => model,
            None if self.learning.progress().is_some() => return,
            None => return self.growth.cancel(),
            Some(Err(error)) => {
                self.growth.cancel();
                return self.land(request, Err(error));
            }
        };
        let (level, mut settings) = (Arc::clone(self.level()), self.design().settings.clone());
        let map = self.design().map.clone();
        settings.seed = request.seed.unwrap_or(settings.seed);
        self.checking.postpone();
        self.gauges.postpone();
        let watch = EvolutionProgress::default();
        (self.growth.watch, self.growth.watched) = (watch.clone(), self.document.current());
        let label = if self.evolves() { "Evolving" } else { "Growing" };
        let job = self.worker.start(label, move |monitor| {
            Checked::grow(
                &model,
                (&level, map.as_deref()),
                request.region,
                &settings,
                monitor,
                &watch,
            )
        });
        let deadline = self.now + PATIENCE * 2f64.powi(self.growth.given_up);
        (self.growth.waiting, self.growth.running) =
            (None, Some(Running { request, job, deadline }));
    }

    fn land(&mut self, request: Request, outcome: Result<Checked, Error>) {
        self.growth.failure = match outcome {
            Ok(grown) => {
                self.set_tiles(request.step, request.label, grown, request.seed);
                None
            }
            Err(error) => {
                let failure = Failure { message: error.to_string(), region: error.region() };
                Some(((self.document.revision(), self.document.current()), failure))
            }
        };
    }

    /// Takes only the tiles and the map, since the route may have gone on while they grew.
    pub fn set_tiles(&mut self, step: StepId, label: &str, new: Checked, seed: Option<u64>) {
        self.edit_design(step, label, |design| {
            design.set_tiles(new.level.tiles());
            if new.map.is_some() {
                (design.map, design.last_drawn) = (new.map.clone(), None);
            }
            design.settings.seed = seed.unwrap_or(design.settings.seed);
        });
        self.accept_check(new);
    }
}
