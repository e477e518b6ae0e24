//! Growing the level: on request, and live while the route is drawn.
//!
//! If every move of the pointer cancelled the job before it, a quick drag would show nothing. So
//! during a drag the running job may finish, and only the request that waits behind it is replaced.
//! A method that is too slow for that shows previews, and grows the level when the pointer rests.

use super::checking::{self, CheckedLevel};
use super::learning::LearningTask;
use super::redrawing::RouteEdit;
use super::{Task, TaskContext};
use crate::editor::Seconds;
use crate::editor::document::history::{Revision, StepId};
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::settings::uses_evolution;
use crate::editor::document::{Document, DocumentEvent, map};
use crate::generate::{Error, EvolutionProgress, Generation, Preview, Settings, Slicing};
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::Region;
use crate::project::ProjectLevel;

/// How long, during a drag, an outdated job may run before it is dropped for the newest request.
/// Longer shows more levels on the way, and shorter keeps them nearer to the pointer. It doubles
/// with each job that is dropped, so that a slow method still shows something. It was not tuned.
const OUTDATED_JOB_TIMEOUT: Seconds = 0.25;

/// At most one job that grows the level, and one request that waits behind it.
#[derive(Default)]
pub struct GrowthTask {
    waiting: Option<GrowthRequest>,
    running: Option<RunningGrowth>,
    /// What is shown in place of the level until the new one is there. It is no edit.
    preview: Option<Preview>,
    route_edit: Option<RouteEdit>,
    /// How many jobs have timed out during this drag.
    timeouts: i32,
    /// The level's seed at the last reroll, and the seed that the reroll tried.
    last_reroll: (u64, u64),
    /// The last failure, and the version of the document that it is about.
    failure: Option<((Revision, usize), GrowthFailure)>,
    /// Follows the latest job, which has generations only if it is an evolution.
    watch: EvolutionProgress,
    /// The place in the project of the level that the latest job was for.
    level_index: usize,
    /// How much of the level a remix changes, once the designer has been offered the choice.
    remix_amount: Option<f32>,
}

/// Why the level could not be grown. Its tiles are as they were.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrowthFailure {
    pub message: String,
    pub region: Option<Region>,
}

#[derive(Clone, Copy)]
struct GrowthRequest {
    /// The undo step that the new tiles join, or else make.
    step: StepId,
    label: &'static str,
    part: GrownPart,
    /// A seed that replaces the level's, if a level comes of it.
    seed: Option<u64>,
    /// Whether its preview has been asked for already.
    is_previewed: bool,
}

/// What is grown anew.
#[derive(Clone, Copy)]
enum GrownPart {
    Whole,
    Region(Region),
    /// So large a share of the level, here and there.
    Share(f32),
}

impl GrownPart {
    fn selected(document: &Document) -> Self {
        document.selection().map_or(Self::Whole, Self::Region)
    }
}

struct RunningGrowth {
    request: GrowthRequest,
    job: Job<GrowthOutcome>,
    deadline: Seconds,
}

enum GrowthOutcome {
    Preview(Preview),
    Level(Box<Result<CheckedLevel, Error>>),
}

impl GrowthTask {
    /// Grows the whole level from its seed.
    pub fn generate(&mut self, cx: &mut TaskContext<'_>) {
        self.grow_as_new_step("Generate", GrownPart::Whole, None, cx);
    }

    /// Grows the selection or, with none, the whole level from the next seed.
    pub fn reroll(&mut self, cx: &mut TaskContext<'_>) {
        let seed = self.next_seed(cx.document);
        self.grow_as_new_step("Reroll", GrownPart::selected(cx.document), Some(seed), cx);
    }

    /// Makes a variation of the level, from the next seed.
    pub fn remix(&mut self, cx: &mut TaskContext<'_>) {
        let (seed, amount) = (self.next_seed(cx.document), *self.remix_amount_mut());
        self.grow_as_new_step("Remix", GrownPart::Share(amount), Some(seed), cx);
    }

    pub fn remix_amount_mut(&mut self) -> &mut f32 {
        self.remix_amount.get_or_insert(Settings::REMIX_AMOUNT)
    }

    /// Keeps the level as far as a place, and grows all that comes after it afresh.
    pub fn continue_from(&mut self, place: Region, cx: &mut TaskContext<'_>) {
        let (slicing, size) = (Slicing::of(cx.document.game()), cx.document.level().size());
        let rest = slicing.span(place.cells(), size).start..slicing.length_and_breadth(size).0;
        let seed = self.next_seed(cx.document);
        self.grow_as_new_step(
            "Continue from here",
            GrownPart::Region(slicing.region(rest, size)),
            Some(seed),
            cx,
        );
    }

    /// Whether new tiles are on their way.
    pub fn is_active(&self) -> bool {
        self.latest_request().is_some()
    }

    pub fn stop(&mut self) {
        (self.waiting, self.running, self.preview) = (None, None, None);
    }

    /// A first picture of the level that is on its way.
    pub fn preview(&self) -> Option<&Preview> {
        self.preview.as_ref()
    }

    /// Why the last attempt to grow the level failed, until the level changes. During a drag it
    /// stays until the next attempt ends, so that it does not blink.
    pub fn failure(&self, document: &Document, is_dragging: bool) -> Option<&GrowthFailure> {
        let (version, failure) = self.failure.as_ref()?;
        (*version == document.version() || is_dragging && self.is_active()).then_some(failure)
    }

    pub fn dismiss_failure(&mut self) {
        self.failure = None;
    }

    /// The generations of this level's latest evolution, which may still be under way.
    pub fn generations(&self, document: &Document) -> Vec<Generation> {
        let is_relevant = uses_evolution(document) && self.level_index == document.level_index();
        if is_relevant { self.watch.generations().clone() } else { Vec::new() }
    }

    /// The number of the latest generation, and that generation, if an evolution is under way.
    pub fn running_evolution(&self) -> Option<(usize, Generation)> {
        self.running.as_ref()?;
        let generations = self.watch.generations();
        Some((generations.len(), generations.last()?.clone()))
    }

    /// Ends an evolution early. Its best level so far is applied as any other result would be.
    pub fn stop_evolving(&mut self) {
        self.watch.stop();
    }

    fn latest_request(&self) -> Option<GrowthRequest> {
        self.waiting.or(self.running.as_ref().map(|running| running.request))
    }

    fn grow_as_new_step(
        &mut self,
        label: &'static str,
        part: GrownPart,
        seed: Option<u64>,
        cx: &mut TaskContext<'_>,
    ) {
        if cx.may_edit(LevelLayer::Tiles) {
            self.stop();
            let step = StepId::new();
            self.queue(GrowthRequest { step, label, part, seed, is_previewed: false }, cx);
        }
    }

    fn grow_within_step(&mut self, step: StepId, cx: &mut TaskContext<'_>) {
        if !cx.document.layers()[LevelLayer::Tiles].is_locked
            && map::locked_ground_layer(cx.document).is_none()
        {
            self.route_edit = Some(RouteEdit::after(self.route_edit.take(), step, cx.document));
            let (label, part) = ("Generate", GrownPart::selected(cx.document));
            self.queue(GrowthRequest { step, label, part, seed: None, is_previewed: false }, cx);
        }
    }

    fn queue(&mut self, request: GrowthRequest, cx: &mut TaskContext<'_>) {
        if cx.document.has_game() {
            cx.tasks.get_mut::<LearningTask>().retry();
            self.waiting = Some(request);
        }
    }

    /// The seed after the level's own or, if that was tried and gave no level yet, the one after.
    fn next_seed(&mut self, document: &Document) -> u64 {
        let (own, (own_then, tried)) = (document.project_level().settings.seed, self.last_reroll);
        let next = if own_then == own { tried } else { own }.wrapping_add(1);
        self.last_reroll = (own, next);
        next
    }

    fn start_waiting(&mut self, cx: &mut TaskContext<'_>) {
        let Some(request) = self.waiting else { return };
        let learning = cx.tasks.get::<LearningTask>();
        let model = match learning.outcome().cloned() {
            Some(Ok(model)) => model,
            None if learning.progress().is_some() => return,
            None => return self.stop(),
            Some(Err(error)) => {
                self.stop();
                return self.apply(request, Err(error), cx);
            }
        };
        let ProjectLevel { level, map, mut settings, .. } = cx.document.project_level().clone();
        settings.seed = request.seed.unwrap_or(settings.seed);
        let watch = EvolutionProgress::default();
        (self.watch, self.level_index) = (watch.clone(), cx.document.level_index());
        let label = if uses_evolution(cx.document) { "Evolving" } else { "Growing" };
        let is_preview = cx.is_mid_gesture() && !request.is_previewed;
        let redrawn =
            self.route_edit.as_ref().and_then(|it| it.to_redraw(request.step, cx.document));
        let redrawn = redrawn.filter(|_| matches!(request.part, GrownPart::Whole));
        let job = cx.workers.main.start(label, move |monitor| {
            let template = (&*level, map.as_deref());
            let preview = is_preview.then(|| match &redrawn {
                Some(redrawn) => model.preview_redrawn(redrawn, &settings),
                None => model.preview_map(&level, map.as_deref(), &settings),
            });
            if let Some(preview) = preview.flatten() {
                return GrowthOutcome::Preview(preview);
            }
            let grow =
                |region| CheckedLevel::grow(&model, template, region, &settings, monitor, &watch);
            let checked = |grown| CheckedLevel::of_generated(model.game(), grown, monitor);
            GrowthOutcome::Level(Box::new(match request.part {
                _ if let Some(redrawn) = &redrawn => {
                    model.redraw(redrawn, &settings, monitor).map(checked)
                }
                GrownPart::Whole => grow(None),
                GrownPart::Region(region) => grow(Some(region)),
                GrownPart::Share(amount) => {
                    (model.remix_map(template, amount, &settings, monitor)).map(checked)
                }
            }))
        });
        // The next preview is worth more than a level for a stroke that has gone on.
        let timeout = if request.is_previewed { 0.0 } else { OUTDATED_JOB_TIMEOUT };
        let deadline = cx.now + timeout * 2f64.powi(self.timeouts);
        (self.waiting, self.running) = (None, Some(RunningGrowth { request, job, deadline }));
    }

    fn apply(
        &mut self,
        request: GrowthRequest,
        outcome: Result<CheckedLevel, Error>,
        cx: &mut TaskContext<'_>,
    ) {
        self.preview = None;
        self.failure = match outcome {
            Ok(grown) => {
                checking::apply_tiles(cx, request.step, request.label, grown, request.seed);
                let is_whole = matches!(request.part, GrownPart::Whole) && self.waiting.is_none();
                self.route_edit.iter_mut().for_each(|it| it.is_grown |= is_whole);
                None
            }
            Err(error) => {
                let failure = GrowthFailure { message: error.to_string(), region: error.region() };
                Some((cx.document.version(), failure))
            }
        };
    }
}

impl Task for GrowthTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if let Some(running) = self.running.take() {
            let is_outdated = self.waiting.is_some();
            match running.job.poll().transpose()? {
                _ if is_outdated && !cx.is_mid_gesture() => {}
                Some(GrowthOutcome::Level(outcome)) => self.apply(running.request, *outcome, cx),
                Some(GrowthOutcome::Preview(preview)) => {
                    self.preview = Some(preview);
                    let in_full = GrowthRequest { is_previewed: true, ..running.request };
                    self.waiting.get_or_insert(in_full);
                }
                None if is_outdated && cx.now >= running.deadline => {
                    self.timeouts += i32::from(!running.request.is_previewed);
                }
                None => self.running = Some(running),
            }
        }
        if !cx.is_mid_gesture() {
            self.timeouts = 0;
        }
        if self.running.is_none() {
            self.start_waiting(cx);
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.running.as_ref().map(|running| running.job.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.stop();
    }

    fn on_event(&mut self, event: DocumentEvent, cx: &mut TaskContext<'_>) {
        match event {
            DocumentEvent::GrowthRequested(step) => self.grow_within_step(step, cx),
            DocumentEvent::GrowthInputChanged(step) if cx.preferences.is_live => {
                self.grow_within_step(step, cx);
            }
            // The new tiles would overwrite an edit that is no part of the request.
            DocumentEvent::LevelEdited(step)
                if self.latest_request().is_some_and(|it| it.step != step) =>
            {
                self.stop();
            }
            _ if event == DocumentEvent::StepAbandoned || event.replaces_level() => {
                self.stop();
                self.route_edit = None;
            }
            _ => {}
        }
    }

    fn next_update(&self) -> Option<Seconds> {
        self.waiting.and(self.running.as_ref()).map(|running| running.deadline)
    }

    fn is_changing_level(&self, _: &Document) -> bool {
        self.is_active()
    }
}
