//! The editor without its window: the document and its history, the tools, and the background
//! work that keeps the level grown, solved and saved.
//!
//! Nothing here draws or reads input. A front end calls the methods of [`Editor`], calls
//! [`Editor::update`] once a frame, and shows what it finds.

pub mod document;
pub mod files;
pub mod notices;
pub mod tasks;
pub mod tools;
pub mod workspaces;

use std::sync::Arc;

pub use document::layers::Layer;
pub use document::reshape::{Anchor, Flip, Lines};
pub use files::export::ExportForm;
pub use files::path_request::{Errand, Export, Pick};
pub use files::{Answer, Intent, Question};
pub use notices::Severity;
pub use tasks::checking::Checked;
pub use tasks::learning::{Shelf, Source, Specimen};
pub use tasks::patterns::Catalogue;
pub use tasks::variations::VARIATIONS;
pub use tools::drag::Pointer;
pub use tools::stroke::Grip;
pub use tools::toolbox::{RouteInk, Tool, Toolbox};
pub use workspaces::analysis::{Batch, Sample, SampleId};
pub use workspaces::game::{Preview, Workshop};
pub use workspaces::level::playtest::Play;

use self::document::{Document, StepId};
use crate::formats::storage::preferences::{Preferences, UserFolders};
use crate::formats::storage::project;
use crate::formats::{self, builtin};
use crate::game::Game;
use crate::jobs::{Progress, Wake, Worker};
use crate::level::{Level, Region};
use crate::project::{GameSource, Project, ProjectLevel};

/// Seconds since the window opened. The front end supplies them, so tests need no clock.
pub type Seconds = f64;

/// One open project, and everything that is going on around it.
pub struct Editor {
    document: Document,
    pub toolbox: Toolbox,
    pub layers: document::layers::Layers,
    pub preferences: Preferences,
    pub notices: notices::Notices,
    pub replay: workspaces::level::replay::Replay,
    pub play: Option<Play>,
    pub timeline: workspaces::segments::timeline::Timeline,
    pub study: workspaces::analysis::Study,
    pub coaching: tasks::training::Coaching,
    pub exporting: files::export::Exporting,
    /// While it is open, it takes the place of the project in the window.
    pub workshop: Option<Workshop>,
    selection: Option<Region>,
    copied: Option<tools::clipboard::Copied>,
    hand: tools::drag::Hand,
    learning: tasks::learning::Learning,
    cataloguing: tasks::patterns::Cataloguing,
    growth: tasks::growth::Growth,
    drawing: tasks::map_drawing::Drawing,
    checking: tasks::checking::Checking,
    variations: tasks::variations::Variations,
    gauges: tasks::metrics::Gauges,
    sections: tasks::sections::Sections,
    musings: tasks::network::Musings,
    fix: tasks::fix::Fix,
    library: workspaces::segments::library::Library,
    pictures: tasks::images::LoadedPictures,
    files: files::Files,
    autosave: files::autosave::Autosave,
    worker: Worker,
    now: Seconds,
}

/// Why the editor could not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot start a thread: {0}")]
    Thread(#[from] std::io::Error),
    #[error(transparent)]
    Game(#[from] formats::Error),
}

impl Editor {
    /// Starts on a sample level, and begins to look for work that an earlier run left unsaved.
    pub fn new(home: UserFolders, wake: &Wake) -> Result<Self, StartError> {
        let game = project::load_game(GameSource::Builtin(builtin::NAMES[0].into()))?;
        let mut notices = notices::Notices::default();
        let preferences = Preferences::read(&home.preferences).unwrap_or_else(|error| {
            notices.error(format!("The preferences are back at their defaults. {error}"));
            Preferences::default()
        });
        let mut editor = Self {
            toolbox: Toolbox::new(&game.loaded),
            document: Document::new(files::new_project::project(game), "New project"),
            layers: Default::default(),
            replay: Default::default(),
            play: None,
            exporting: Default::default(),
            workshop: None,
            selection: None,
            copied: None,
            hand: Default::default(),
            learning: Default::default(),
            cataloguing: Default::default(),
            growth: Default::default(),
            drawing: Default::default(),
            checking: Default::default(),
            variations: Default::default(),
            gauges: Default::default(),
            sections: Default::default(),
            study: workspaces::analysis::Study::new(Worker::new("study", Arc::clone(wake))?),
            coaching: tasks::training::Coaching::new(Worker::new("training", Arc::clone(wake))?),
            musings: Default::default(),
            fix: Default::default(),
            library: Default::default(),
            timeline: Default::default(),
            pictures: Default::default(),
            autosave: files::autosave::Autosave::new(home, preferences.clone()),
            files: files::Files::new(Worker::new("disk", Arc::clone(wake))?),
            worker: Worker::new("worker", Arc::clone(wake))?,
            now: 0.0,
            preferences,
            notices,
        };
        editor.grow_first_level();
        Ok(editor)
    }

    /// Collects finished work, and starts what is due, the most urgent first.
    pub fn update(&mut self, now: Seconds) {
        self.now = now;
        self.update_files();
        self.notices.update(now);
        if let Err(crash) =
            self.update_workshop().and(self.update_exporting()).and(self.update_pictures())
        {
            self.notices.error(crash);
        }
        if self.project().game.missing.is_none() {
            let stages = [
                Self::update_learning,
                Self::update_sections,
                Self::update_growth,
                Self::update_drawing,
                Self::update_fix,
                Self::update_timeline,
                Self::update_library,
                Self::update_checking,
                Self::update_musings,
                Self::update_gauges,
                Self::update_variations,
                Self::update_study,
                Self::update_training,
            ];
            for stage in stages {
                if let Err(crash) = stage(self) {
                    self.notices.error(crash);
                }
            }
        }
        self.update_replay();
        self.update_autosave();
    }

    /// When [`Editor::update`] next has something to do, even if no job ends and no key is pressed.
    pub fn next_alarm(&self) -> Option<Seconds> {
        let alarms = [self.autosave.alarm(), self.notices.alarm(), self.growth.alarm()];
        alarms.into_iter().flatten().reduce(f64::min)
    }

    /// The background work that matters most at the moment.
    pub fn activity(&self) -> Option<Progress> {
        (self.workshop.as_ref().and_then(Workshop::progress))
            .or_else(|| self.exporting.progress())
            .or_else(|| self.learning.progress())
            .or_else(|| self.cataloguing.progress())
            .or_else(|| self.growth.progress())
            .or_else(|| self.drawing.progress())
            .or_else(|| self.fix.progress())
            .or_else(|| self.library.progress())
            .or_else(|| self.timeline.progress())
            .or_else(|| self.pictures.progress())
            .or_else(|| self.study.progress())
            .or_else(|| self.coaching.progress())
            .or_else(|| self.checking.progress())
            .or_else(|| self.musings.progress())
            .or_else(|| self.sections.progress())
            .or_else(|| self.gauges.progress())
            .or_else(|| self.variations.progress())
    }

    /// Whether any job is running, on the disk or off it.
    pub fn is_busy(&self) -> bool {
        self.activity().is_some() || self.disk_activity().is_some()
    }

    /// Stops all learning, growing and solving. Files that are being written are finished.
    pub fn cancel_work(&mut self) {
        // Minutes of training are not given up for the sake of something else that is slow.
        let label = |progress: Option<Progress>| progress.map(|progress| progress.label);
        if label(self.activity()) == label(self.coaching.progress()) {
            self.stop_training();
        }
        self.exporting.cancel();
        self.musings.cancel();
        self.learning.cancel();
        self.growth.cancel();
        self.discard_fix();
        self.cancel_checking();
        self.variations.cancel();
        self.sections.cancel();
        self.gauges.cancel();
        self.study.cancel();
        self.library.cancel();
        self.timeline.cancel();
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn project(&self) -> &Project {
        self.document.project()
    }

    pub fn game(&self) -> &Arc<Game> {
        &self.project().game.loaded
    }

    /// The level on the canvas, with its name and settings.
    pub fn design(&self) -> &ProjectLevel {
        &self.project().levels[self.document.current()]
    }

    pub fn level(&self) -> &Arc<Level> {
        &self.design().level
    }

    pub fn undo(&mut self) {
        self.travel_to(self.document.position().saturating_sub(1));
    }

    pub fn redo(&mut self) {
        self.travel_to(self.document.position() + 1);
    }

    /// Undoes or redoes as far as a place in the history.
    pub fn travel_to(&mut self, position: usize) {
        if position != self.document.position() && position < self.document.len() {
            self.put_down_work();
            self.library.cancel();
            self.timeline.stop_walking();
            self.document.travel_to(position);
        }
    }

    /// Changes the project. Changes with the same `step` in a row are undone as one.
    fn edit(&mut self, step: StepId, label: &str, change: impl FnOnce(&mut Project)) -> bool {
        let level = Arc::clone(self.level());
        let has_changed = self.document.edit(step, label, change);
        if !Arc::ptr_eq(&level, self.level()) {
            self.growth.yield_to(step);
            self.play = None;
        }
        has_changed
    }

    fn edit_design(
        &mut self,
        step: StepId,
        label: &str,
        change: impl FnOnce(&mut ProjectLevel),
    ) -> bool {
        let current = self.document.current();
        self.edit(step, label, |project| {
            let design = &mut project.levels[current];
            let (level, map) = (Arc::clone(&design.level), design.map.clone());
            change(design);
            if map.is_some() && design.map == map && design.level.tiles() != level.tiles() {
                design.last_drawn.get_or_insert(level);
            }
        })
    }

    fn set_level(&mut self, step: StepId, label: &str, level: Level) -> bool {
        self.edit_design(step, label, |design| design.level = Arc::new(level))
    }

    /// Makes a change to the level that is a step of its own.
    fn edit_level(&mut self, label: &str, change: impl FnOnce(&mut Level)) -> bool {
        let mut level = Level::clone(self.level());
        change(&mut level);
        self.set_level(StepId::new(), label, level)
    }

    /// Drops whatever was under way on the level, before another takes its place.
    fn put_down_work(&mut self) {
        self.hand = Default::default();
        self.growth.cancel();
        self.play = None;
    }

    /// Replaces the project, and forgets everything about the old one.
    fn take_up(&mut self, document: Document) {
        self.put_down_work();
        self.toolbox = Toolbox::new(&document.project().game.loaded);
        self.layers = Default::default();
        self.selection = None;
        self.learning = Default::default();
        self.drawing = Default::default();
        self.checking = Default::default();
        self.variations = Default::default();
        self.gauges = Default::default();
        self.sections = Default::default();
        self.study.clear(&document.project().game.loaded);
        self.coaching.clear();
        self.musings = Default::default();
        self.fix = Default::default();
        self.library = Default::default();
        self.timeline = Default::default();
        self.document = document;
        self.preload_pictures();
        let warnings = self.game().rulebook().map(|book| book.warnings.clone()).unwrap_or_default();
        warnings.iter().for_each(|it| self.notices.tell(format!("In the game's file, {it}.")));
    }
}

#[cfg(test)]
mod tests;
