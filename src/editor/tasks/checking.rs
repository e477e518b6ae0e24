//! Keeping the level solved and surveyed as it changes.

use std::sync::Arc;

use crate::editor::Editor;
use crate::game::{Game, Movement};
use crate::generate::{Error, EvolutionProgress, Model, Resampled, Settings};
use crate::jobs::{Crash, Derived, Progress};
use crate::level::{Cell, Level, Region};
use crate::map::Map;
use crate::project::ProjectGame;
use crate::rules::Playtest;
use crate::solve::{self, CheckOptions, Monitor, ReachMap, Report};

/// The verdict comes first, because it is quicker than the survey and matters more.
#[derive(Default)]
pub struct Checking {
    checked: Derived<Subject, Arc<Checked>>,
    survey: Derived<Subject, Option<ReachMap>>,
    /// The place in the project of the level that these are about.
    level: usize,
}

type Subject = (ProjectGame, Arc<Level>);

/// A level, and what the solver says of it.
#[derive(Clone, Debug)]
pub struct Checked {
    pub level: Arc<Level>,
    /// The whole map that came with the level, if it has just been grown or repaired.
    pub map: Option<Arc<Map>>,
    pub report: Report,
    /// The cells of the route that the solution misses.
    pub strays: Vec<Cell>,
    /// The stamina after each step of the solution, in games that have it.
    pub stamina: Vec<u32>,
    /// What was sampled again while the level grew, if it has just been grown.
    pub resampled: Vec<Resampled>,
}

impl Checked {
    /// Replays the solution, so call it from a job.
    pub fn new(game: &Game, level: Arc<Level>, report: Report) -> Self {
        let (mut strays, mut stamina) = (Vec::new(), Vec::new());
        if let Some(solution) = &report.solution {
            strays = solve::strays(game, &level.route, solution);
            if matches!(game.movement(), Movement::TopDown { stamina: Some(_), .. }) {
                let scenes = Playtest::scenes(game, &level, solution.steps());
                stamina = scenes.iter().filter_map(|scene| scene.stamina).collect();
            }
        }
        Self { level, map: None, report, strays, stamina, resampled: Vec::new() }
    }

    /// Grows a region of a level, or all of it.
    pub fn grow(
        model: &Model,
        (level, map): (&Level, Option<&Map>),
        region: Option<Region>,
        settings: &Settings,
        monitor: &Monitor,
        watch: &EvolutionProgress,
    ) -> Result<Self, Error> {
        let region = region.unwrap_or(level.size().region());
        let grown = model.regenerate_map(level, map, region, settings, monitor, watch)?;
        let checked = Self::new(model.game(), Arc::new(grown.level), grown.report);
        Ok(Self { map: grown.map, resampled: grown.resampled, ..checked })
    }
}

impl Checking {
    pub fn progress(&self) -> Option<Progress> {
        self.checked.progress().or_else(|| self.survey.progress())
    }

    pub fn postpone(&mut self) {
        self.checked.postpone();
        self.survey.postpone();
    }
}

impl Editor {
    /// What is known of the level exactly as it is.
    pub fn checked(&self) -> Option<&Arc<Checked>> {
        self.checking.checked.fresh_for(&self.subject())
    }

    /// The same or, until that is ready, what was known an edit ago, so that overlays do not blink.
    pub fn last_checked(&self) -> Option<&Arc<Checked>> {
        self.checked().or_else(|| {
            let is_on_its_way = self.is_changing() || self.checking.checked.progress().is_some();
            let is_same_level = self.checking.level == self.document.current();
            let latest = self.checking.checked.latest().filter(|_| is_on_its_way && is_same_level);
            latest.filter(|checked| checked.level.size() == self.level().size())
        })
    }

    /// Where the player can go. Like [`Editor::last_checked`], it may be an edit behind.
    pub fn survey(&self) -> Option<&ReachMap> {
        let Checking { survey, level, .. } = &self.checking;
        let is_on_its_way = self.is_changing() || self.checking.progress().is_some();
        let stand_in =
            survey.latest().filter(|_| is_on_its_way && *level == self.document.current());
        let survey = survey.fresh_for(&self.subject()).or(stand_in)?.as_ref();
        survey.filter(|survey| survey.reach.size() == self.level().size())
    }

    /// Checks the level after all, when the check was cancelled.
    pub fn check_again(&mut self) {
        self.checking.checked.retry();
        self.checking.survey.retry();
    }

    /// Takes the verdict that came with some new tiles, which saves solving them again.
    pub fn accept_check(&mut self, checked: Checked) {
        let subject = (self.project().game.clone(), Arc::clone(&checked.level));
        self.checking.level = self.document.current();
        self.checking.checked.set(subject, Arc::new(checked));
    }

    pub fn cancel_checking(&mut self) {
        // Following the level first keeps the next update from starting on it.
        if let Err(crash) = self.update_checking() {
            self.notices.error(crash);
        }
        self.checking.checked.cancel();
        self.checking.survey.cancel();
    }

    pub fn update_checking(&mut self) -> Result<(), Crash> {
        if self.is_changing() {
            return Ok(());
        }
        if self.checking.level != self.document.current() {
            self.checking = Checking { level: self.document.current(), ..Checking::default() };
        }
        let (subject, worker) = (self.subject(), &self.worker);
        let Checking { checked, survey, .. } = &mut self.checking;
        checked.follow(subject.clone(), |subject| {
            let (ProjectGame { loaded: game, .. }, level) = subject.clone();
            worker.start("Solving", move |monitor| {
                let report = solve::check(&game, &level, CheckOptions::default(), monitor);
                Arc::new(Checked::new(&game, level, report))
            })
        })?;
        let Some(checked) = checked.fresh() else {
            survey.postpone();
            return Ok(());
        };
        survey.follow(subject, |(game, _)| {
            let (game, checked) = (Arc::clone(&game.loaded), Arc::clone(checked));
            worker.start("Mapping", move |monitor| {
                solve::reach_map(&game, &checked.level, checked.report.solution.as_ref(), monitor)
            })
        })
    }

    /// Whether the tiles may be about to change: by growing, or by being read back from the map.
    pub fn is_changing(&self) -> bool {
        self.is_growing() || self.awaits_map()
    }

    fn subject(&self) -> Subject {
        (self.project().game.clone(), Arc::clone(self.level()))
    }
}
