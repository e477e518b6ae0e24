//! A trained model, which is the way in to every method.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::draft::LevelDraft;
use super::habits::ExampleHabits;
use super::methods::{
    Clusters, EvolutionProgress, Network, NetworkSampler, PatternLibrary, Sampler, TrainedMethod,
};
use super::pinning::PinnedLevel;
use super::pipeline::{self, Pipeline, first_attempt_random};
use super::settings::NEEDS_TILE_GAME;
use super::{Error, Example, Method, Resampled, Retry, Settings, Training, sketch};
use crate::art::{ArtGenerator, ThemeLayouts};
use crate::game::Game;
use crate::level::{Grid, Level, Region, Size, Tile};
use crate::map::Map;
use crate::pieces::PieceLibrary;
use crate::rules::with_rules;
use crate::solve::{Monitor, Report};

/// What has been learned from some example levels of one game.
pub struct Model {
    game: Arc<Game>,
    method: TrainedMethod,
    art_generator: Arc<ArtGenerator>,
    habits: ExampleHabits,
}

/// A generated level, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The new level. Only its structure layer differs from the template's.
    pub level: Level,
    /// Its verdict and solution. It is playable, unless it was sampled raw or is of a VGDL game
    /// of which the agent won no level. It may also be unknown if only a part was grown, and the
    /// verdict was unknown before.
    pub report: Report,
    /// The regions that were sampled again, in order.
    pub resampled: Vec<Resampled>,
    /// The whole map that the level is the structure of, if the game is made of maps.
    pub(crate) map: Option<Arc<Map>>,
    /// The further tries that it took, the innermost first.
    pub(crate) retries: Vec<Retry>,
}

/// A first picture of a level, to show while it grows. It may not be playable.
#[derive(Clone, Debug)]
pub struct Preview {
    pub(crate) level: Arc<Level>,
    pub(crate) map: Arc<Map>,
}

impl Preview {
    /// The level that it shows.
    pub fn level(&self) -> &Level {
        &self.level
    }
}

impl Generated {
    /// A level that took one try and no resampling.
    pub(super) fn new(level: Level, report: Report, map: Option<Arc<Map>>) -> Self {
        Self { level, report, resampled: Vec::new(), map, retries: Vec::new() }
    }

    pub(super) fn after(mut self, retry: Retry) -> Self {
        self.retries.push(retry);
        self
    }

    /// How many faults of sense it has.
    pub(super) fn warning_count(&self) -> usize {
        self.report.violations.iter().filter(|it| it.kind.is_of_sense()).count()
    }
}

impl Model {
    /// Learns from example levels, which may differ in size.
    pub fn train(
        game: Arc<Game>,
        examples: &[Example],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Self::train_with_sections(game, examples, &[], training, monitor)
    }

    /// Like [`Model::train`], but if sections are clusters, these chunks stand for them: the
    /// paper's manual hierarchy. Each is taken from the bottom left of its grid.
    pub(crate) fn train_with_sections(
        game: Arc<Game>,
        examples: &[Example],
        picked: &[Grid<Tile>],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let method = TrainedMethod::train(&game, examples, picked, training, monitor)?;
        Ok(Self::new(game, method, examples))
    }

    /// New levels get the art of those examples that are maps or, if none is, of the game's own
    /// maps.
    fn new(game: Arc<Game>, method: TrainedMethod, examples: &[Example]) -> Self {
        let maps: Vec<_> = examples.iter().filter_map(|example| example.map.clone()).collect();
        let art_generator = if maps.is_empty() {
            ArtGenerator::new(&game)
        } else {
            ArtGenerator::with_examples(&game, maps)
        };
        Self {
            habits: ExampleHabits::learn(&game, examples),
            game,
            method,
            art_generator: Arc::new(art_generator),
        }
    }

    /// Lays out levels from a library, which may hold other games' patterns. The examples, of
    /// which there may be none, say which of a tile game's tiles are common, or what lanes a VGDL
    /// game has.
    pub(crate) fn from_patterns(
        game: Arc<Game>,
        examples: &[Example],
        library: &PatternLibrary,
        method: Method,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let method = TrainedMethod::from_patterns(&game, examples, library, method, threads)?;
        Ok(Self::new(game, method, examples))
    }

    /// Grows levels with a network that was trained for this game.
    pub fn from_network(game: Arc<Game>, network: Arc<Network>) -> Result<Self, Error> {
        let method = TrainedMethod::Lstm(NetworkSampler::new(&game, network)?);
        Ok(Self::new(game, method, &[]))
    }

    /// The same model with the habits of some examples, such as which things stand on a floor. A
    /// network keeps none of the examples that it was trained on.
    pub(crate) fn with_habits_of(self, examples: &[Example]) -> Self {
        Self { habits: ExampleHabits::learn(&self.game, examples), ..self }
    }

    /// The game that it was trained for.
    pub fn game(&self) -> &Arc<Game> {
        &self.game
    }

    /// What draws its levels as whole maps.
    pub(crate) fn art_generator(&self) -> &Arc<ArtGenerator> {
        &self.art_generator
    }

    /// The size of a level for which none is asked: that of the example map which these settings
    /// make it look like, or else the game's.
    pub fn usual_size(&self, settings: &Settings) -> Result<Size, Error> {
        if self.art_generator.examples().is_empty() {
            return Ok(self.game.default_size());
        }
        let example = sketch::example_for(
            &self.art_generator,
            settings.like.as_deref(),
            settings.seed,
            None,
        )?;
        Ok(self.art_generator.examples()[example].size)
    }

    /// Learns the theme that a level of these settings and this size will get. Without this, the
    /// first such level has to wait for it.
    pub(crate) fn learn_theme(&self, settings: &Settings, size: Size) {
        let example = sketch::example_for(
            &self.art_generator,
            settings.like.as_deref(),
            settings.seed,
            Some(size),
        );
        if let Ok(example) = example {
            self.library_of(self.art_generator.layouts(example));
        }
    }

    /// What its sections stand for, if they are clusters.
    pub(crate) fn clusters(&self) -> Option<&Arc<Clusters>> {
        let TrainedMethod::Hierarchical(hierarchy) = &self.method else { return None };
        Some(&hierarchy.clusters)
    }

    /// Its network, if it is one.
    pub fn network(&self) -> Option<&Arc<Network>> {
        let TrainedMethod::Lstm(sampler) = &self.method else { return None };
        Some(&sampler.network)
    }

    /// The template, made as long as the level that a network writes when it is left to put the
    /// end mark. Generating from that gives the same level. Other models have no end mark.
    pub(crate) fn until_end(&self, template: &Level, settings: &Settings) -> Option<Level> {
        let TrainedMethod::Lstm(sampler) = &self.method else { return None };
        let mut draft = LevelDraft::new(&self.game, template, template.size().region(), settings);
        draft.take_route_as_drawn();
        let size = sampler.natural_size(&draft, first_attempt_random(settings));
        Some(template.resized(size, self.game.empty_tile()))
    }

    /// Where a network whose encoding has paths thinks that the player goes in a level.
    ///
    /// For a raw sample with these settings, those are the very marks that it wrote.
    pub(crate) fn imagined_path(&self, level: &Level, settings: &Settings) -> Option<Grid<bool>> {
        let TrainedMethod::Lstm(sampler) = &self.method else { return None };
        if !sampler.network.recipe().encoding.paths {
            return None;
        }
        let mut draft = LevelDraft::new(&self.game, level, level.size().region(), settings);
        draft.take_route_as_drawn();
        Some(sampler.imagine_path(&draft, first_attempt_random(settings)))
    }

    /// The level with its whole section layer painted with a new high-level map, which suits its
    /// route and locks. If sections are not clusters, none is painted.
    pub(crate) fn sample_sections(
        &self,
        level: &Level,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Level, Error> {
        check_route(level)?;
        let mut level = level.clone();
        level.size().cells().for_each(|cell| level.set_section(cell, None));
        let TrainedMethod::Hierarchical(hierarchy) = &self.method else { return Ok(level) };
        let mut draft = LevelDraft::new(&self.game, &level, level.size().region(), settings);
        with_rules!(
            self.game.movement(),
            |rules| pipeline::fit_and_limit(&rules, &mut draft, monitor),
            |_| Ok(())
        )?;
        let sections =
            hierarchy.sections(&draft, &draft.kept_tiles(), first_attempt_random(settings));
        sections.iter().for_each(|(cell, section)| level.set_section(cell, Some(section)));
        Ok(level)
    }

    /// Grows a level of the template's size, around its route, sections and locked tiles.
    ///
    /// The template's other tiles make no difference.
    pub fn generate(
        &self,
        template: &Level,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        self.regenerate(template, template.size().region(), settings, monitor)
    }

    /// A quick picture of the level that [`Model::generate`] would grow. Only the method `pieces`
    /// has one, since the others are about as quick to finish.
    pub fn preview(&self, template: &Level, settings: &Settings) -> Option<Preview> {
        self.preview_map(template, None, settings)
    }

    /// The same for a level that has a map.
    pub(crate) fn preview_map(
        &self,
        level: &Level,
        map: Option<&Map>,
        settings: &Settings,
    ) -> Option<Preview> {
        self.preview_draft(LevelDraft::new(&self.game, level, level.size().region(), settings), map)
    }

    pub(super) fn preview_draft(
        &self,
        draft: LevelDraft<'_>,
        map: Option<&Map>,
    ) -> Option<Preview> {
        check_route(draft.template).ok()?;
        let (draft, monitor) = (self.keeping(draft, map), &Monitor::default());
        let pinned = self.pinned_level(&draft, map);
        self.pipeline(map, monitor).ok()?.preview(&PinnedLevel::applied(pinned.as_ref(), draft))
    }

    /// Like [`Model::generate`], but keeps every tile outside a region.
    pub fn regenerate(
        &self,
        level: &Level,
        region: Region,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        self.regenerate_map(level, None, region, settings, monitor, &EvolutionProgress::default())
    }

    /// The same for a level that has a map, whose art then changes only around the region. Another
    /// thread may follow an evolution through `progress`, and stop it early.
    pub(crate) fn regenerate_map(
        &self,
        level: &Level,
        map: Option<&Map>,
        region: Region,
        settings: &Settings,
        monitor: &Monitor,
        progress: &EvolutionProgress,
    ) -> Result<Generated, Error> {
        self.grow(LevelDraft::new(&self.game, level, region, settings), map, monitor, progress)
    }

    pub(super) fn grow(
        &self,
        draft: LevelDraft<'_>,
        map: Option<&Map>,
        monitor: &Monitor,
        progress: &EvolutionProgress,
    ) -> Result<Generated, Error> {
        check_route(draft.template)?;
        let (settings, draft) = (draft.settings, self.keeping(draft, map));
        let pinned = self.pinned_level(&draft, map);
        let mut draft = PinnedLevel::applied(pinned.as_ref(), draft);
        draft.habits = &self.habits;
        let generated = match &self.method {
            TrainedMethod::Vgdl(generator) => generator.grow(&draft, monitor, progress),
            _ if settings.raw => self.pipeline(map, monitor)?.run_raw(draft),
            _ => with_rules!(
                self.game.movement(),
                |rules| self.pipeline(map, monitor)?.run(&rules, draft),
                |_| Err(Error::Unsuited(NEEDS_TILE_GAME))
            ),
        };
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { generated }
    }

    fn pinned_level(&self, draft: &LevelDraft<'_>, map: Option<&Map>) -> Option<PinnedLevel> {
        let library = || self.library_of(&sketch::look_for(&self.art_generator, draft, map).ok()?);
        PinnedLevel::of(draft, || {
            library().map(|it| it.usual_way(draft.size())).unwrap_or_default()
        })
    }

    /// The pieces of a look, if the method lays out pieces.
    fn library_of(&self, look: &Arc<ThemeLayouts>) -> Option<Arc<PieceLibrary>> {
        let TrainedMethod::Pieces(pieces) = &self.method else { return None };
        Some(pieces.library(&self.game, look))
    }

    /// For each theme that can be painted on a map, a region of an example that shows it.
    pub(crate) fn theme_samples(&self, map: &Map) -> Vec<(Arc<Map>, Region)> {
        self.library_of(&self.art_generator.layouts_of(map))
            .map(|it| it.theme_samples())
            .unwrap_or_default()
    }

    /// The same for a new level that looks like a named example, or else like the first.
    pub(crate) fn theme_samples_like(
        &self,
        like: Option<&str>,
    ) -> Result<Vec<(Arc<Map>, Region)>, Error> {
        let example = sketch::example_for(&self.art_generator, like, 0, None)?;
        Ok(self.theme_samples(&self.art_generator.examples()[example]))
    }

    /// A draft that keeps the cells of all that the designer keeps of a map.
    fn keeping<'a>(&self, mut draft: LevelDraft<'a>, map: Option<&Map>) -> LevelDraft<'a> {
        if let Some((reading, map)) =
            self.game.reading().zip(map.filter(|it| it.size == draft.size()))
        {
            reading.kept_cells(map).into_iter().for_each(|cell| draft.keep(cell));
        }
        draft
    }

    /// What chooses its tiles. A model of a VGDL game has nothing of the sort.
    pub(super) fn sampler(&self) -> Result<&dyn Sampler, Error> {
        self.method.sampler().ok_or(Error::Unsuited(NEEDS_TILE_GAME))
    }

    pub(super) fn pipeline<'a>(
        &'a self,
        old_map: Option<&'a Map>,
        monitor: &'a Monitor,
    ) -> Result<Pipeline<'a>, Error> {
        Ok(Pipeline {
            sampler: self.sampler()?,
            art_generator: &self.art_generator,
            habits: &self.habits,
            old_map,
            laid: None,
            monitor,
        })
    }
}

fn check_route(level: &Level) -> Result<(), Error> {
    let outside = level.route.cells().find(|&cell| !level.size().contains(cell));
    outside.map_or(Ok(()), |cell| Err(Error::OutsideLevel { cell, size: level.size() }))
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model").field("game", &self.game.name()).finish_non_exhaustive()
    }
}
