//! Learning from example levels, and growing new ones that are proven playable.
//!
//! A [`Model`] is trained once and sampled many times. Every method is a `Sampler`, and all
//! share the steps around it: fit the route, limit the cells, sample, resample, prove.

mod draft;
mod error;
mod example;
pub(crate) mod experiments;
mod methods;
pub(crate) mod parallel;
mod pipeline;
mod settings;
mod slices;

use std::num::NonZeroUsize;
use std::sync::Arc;

pub use error::Error;
pub use example::Example;
pub(crate) use methods::elites::GramElites;
pub(crate) use methods::hierarchical::Clusters;
pub(crate) use methods::lstm::NetworkInfo;
pub use methods::lstm::{Encoding, Epoch, Network, Recipe, Trainer};
#[cfg(feature = "gui")]
pub(crate) use methods::patterns::CellClasses;
pub(crate) use methods::patterns::{Pattern, PatternLibrary};
pub(crate) use methods::vgdl::EvolutionProgress;
#[cfg(feature = "gui")]
pub(crate) use methods::vgdl::Generation;
pub use pipeline::repair::Repair;
pub use pipeline::resample::Resampled;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
pub use settings::{Clustering, Distance, Method, Neighbourhood, Settings, Training};
pub(crate) use slices::{Slice, Slicing};

use self::draft::{LevelDraft, PartialTiles};
use self::methods::hierarchical::HierarchicalSampler;
use self::methods::lstm::NetworkSampler;
use self::methods::vgdl::VgdlGenerator;
use self::settings::NEEDS_TILE_GAME;
use crate::art::ArtGenerator;
use crate::game::{Game, Roles};
use crate::level::{Cell, Grid, Level, Region, Size, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::with_rules;
use crate::solve::{Monitor, Report, Violation};

/// How many times a level is begun afresh when resampling does not finish it. Only the first is hasty.
const ATTEMPTS: usize = 4;

/// Why a level of a VGDL game has no route.
pub(crate) const NO_ROUTES: &str =
    "the moves of a VGDL game cannot be planned, so no level can be grown around a route";
/// Why a level of a VGDL game is not repaired.
pub(crate) const NO_REPAIR: &str =
    "a VGDL level cannot be repaired tile by tile; lock what you want to keep, and generate";

/// What has been learned from some example levels of one game.
pub struct Model {
    game: Arc<Game>,
    sampler: Box<dyn Sampler>,
    artist: Arc<ArtGenerator>,
}

/// A generated level, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The new level. Only its structure layer differs from the template's.
    pub level: Level,
    /// Its verdict and solution. It is playable, unless it was sampled raw or is of a VGDL game
    /// of which the agent won no level.
    pub report: Report,
    /// The regions that were sampled again, in order.
    pub resampled: Vec<Resampled>,
    /// The whole map that the level is the structure of, if the game is made of maps.
    pub(crate) map: Option<Arc<Map>>,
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
        check_method(training.method, &game)?;
        if examples.is_empty() {
            return Err(Error::EmptyCorpus);
        }
        let sampler: Box<dyn Sampler> = match training.method {
            Method::Multilayer | Method::Mdmc if !training.is_clustered() => {
                Box::new(methods::markov::MarkovSampler::train(&game, examples, training, monitor)?)
            }
            Method::Multilayer | Method::Mdmc | Method::Hierarchical => {
                Box::new(HierarchicalSampler::train(&game, examples, picked, training, monitor)?)
            }
            Method::Patterns | Method::Evolve => {
                let library = PatternLibrary::of(&game, examples);
                return Self::from_patterns(game, examples, &library, training.method, None);
            }
            Method::Elites => {
                Box::new(methods::elites::EliteSampler::train(&game, examples, training, monitor)?)
            }
            Method::Patches => Box::new(methods::patches::PatchSampler),
            Method::Lstm => {
                let trainer = Trainer::new(&game, examples, Recipe::default(), monitor)?;
                Box::new(NetworkSampler::new(&game, trainer.finish(monitor)?)?)
            }
        };
        Ok(Self::new(game, sampler, examples))
    }

    /// Levels get the looks of those examples that are maps or, if none is, of the game's own.
    fn new(game: Arc<Game>, sampler: Box<dyn Sampler>, examples: &[Example]) -> Self {
        let maps: Vec<_> = examples.iter().filter_map(|example| example.map.clone()).collect();
        let artist = if maps.is_empty() {
            ArtGenerator::new(&game)
        } else {
            ArtGenerator::with_examples(&game, maps)
        };
        Self { game, sampler, artist: Arc::new(artist) }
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
        check_method(method, &game)?;
        let sampler: Box<dyn Sampler> = match game.rulebook() {
            Some(book) => Box::new(VgdlGenerator::new(book, examples, library, method, threads)?),
            None => Box::new(methods::patterns::PatternSampler::new(&game, examples, library)?),
        };
        Ok(Self::new(game, sampler, examples))
    }

    /// Grows levels with a network that was trained for this game.
    pub fn from_network(game: Arc<Game>, network: Arc<Network>) -> Result<Self, Error> {
        let sampler = Box::new(NetworkSampler::new(&game, network)?);
        Ok(Self::new(game, sampler, &[]))
    }

    /// The game that it was trained for.
    pub fn game(&self) -> &Arc<Game> {
        &self.game
    }

    /// What draws its levels as whole maps.
    pub(crate) fn artist(&self) -> &Arc<ArtGenerator> {
        &self.artist
    }

    /// The size of a level for which none is asked: that of the example map which these settings
    /// make it look like, or else the game's.
    pub fn usual_size(&self, settings: &Settings) -> Result<Size, Error> {
        if self.artist.examples().is_empty() {
            return Ok(self.game.default_size());
        }
        let example = pipeline::whole_map::example_for(
            &self.artist,
            settings.like.as_deref(),
            settings.seed,
            None,
        )?;
        Ok(self.artist.examples()[example].size)
    }

    /// Learns the look that a level of these settings and this size gets, if it has not yet. That
    /// otherwise happens when the first such level is grown.
    pub(crate) fn learn_look(&self, settings: &Settings, size: Size) {
        let example = pipeline::whole_map::example_for(
            &self.artist,
            settings.like.as_deref(),
            settings.seed,
            Some(size),
        );
        if let Ok(example) = example {
            self.artist.theme(example);
        }
    }

    /// What its sections stand for, if they are clusters.
    pub(crate) fn clusters(&self) -> Option<&Arc<Clusters>> {
        self.sampler.hierarchy().map(|hierarchy| &hierarchy.clusters)
    }

    /// Its network, if it is one.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.sampler.network().map(|sampler| &sampler.network)
    }

    /// The template, made as long as the level that a network writes when it is left to put the
    /// end mark. Generating from that gives the same level. Other models have no end mark.
    pub(crate) fn until_end(&self, template: &Level, settings: &Settings) -> Option<Level> {
        let mut site = LevelDraft::new(&self.game, template, template.size().region(), settings);
        site.take_route_as_drawn();
        let size = self.sampler.network()?.natural_size(&site, first_dice(settings));
        Some(template.resized(size, self.game.empty_tile()))
    }

    /// Where a network whose encoding has paths thinks that the player goes in a level.
    ///
    /// For a raw sample with these settings, those are the very marks that it wrote.
    pub(crate) fn imagined_path(&self, level: &Level, settings: &Settings) -> Option<Grid<bool>> {
        let sampler = self.sampler.network().filter(|it| it.network.recipe().encoding.paths)?;
        let mut site = LevelDraft::new(&self.game, level, level.size().region(), settings);
        site.take_route_as_drawn();
        Some(sampler.imagine_path(&site, first_dice(settings)))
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
        let Some(hierarchy) = self.sampler.hierarchy() else { return Ok(level) };
        let dice = first_dice(settings);
        let mut site = LevelDraft::new(&self.game, &level, level.size().region(), settings);
        with_rules!(
            self.game.movement(),
            |rules| pipeline::route::stage(&rules, &mut site, dice, monitor),
            |_| Ok(())
        )?;
        let sections = hierarchy.sections(&site, &site.blank_canvas(), dice);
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

    /// The same for a level that has a map, whose art then changes only around the region.
    /// Another thread may follow an evolution through `watch`, and stop it early.
    pub(crate) fn regenerate_map(
        &self,
        level: &Level,
        map: Option<&Map>,
        region: Region,
        settings: &Settings,
        monitor: &Monitor,
        watch: &EvolutionProgress,
    ) -> Result<Generated, Error> {
        check_route(level)?;
        let mut rng = ChaCha8Rng::seed_from_u64(settings.seed);
        let mut site = LevelDraft::new(&self.game, level, region, settings);
        let generated = if let Some(breeder) = self.sampler.breeder() {
            breeder.grow(&site, monitor, watch)
        } else if settings.raw {
            self.sample_raw(site, map, HashedRandom::new(rng.random()), monitor)
        } else {
            with_rules!(
                self.game.movement(),
                |rules| {
                    let mut attempt = |site| {
                        self.attempt(&rules, site, map, HashedRandom::new(rng.random()), monitor)
                    };
                    let first = attempt(site.clone());
                    site.is_hasty = false;
                    (1..ATTEMPTS)
                        .fold(first, |outcome, _| outcome.or_else(|_| attempt(site.clone())))
                },
                |_| Err(Error::Unsuited(NEEDS_TILE_GAME))
            )
        };
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { generated }
    }

    /// Changes as few unlocked tiles as it can, so that one violation is gone, or all are.
    ///
    /// What could not be mended is still in the report that comes back.
    pub fn repair(
        &self,
        level: &Level,
        only: Option<&Violation>,
        monitor: &Monitor,
    ) -> Result<Repair, Error> {
        self.repair_map(level, None, only, monitor)
    }

    /// The same for a level that has a map, whose art then changes only around the mended tiles.
    pub(crate) fn repair_map(
        &self,
        level: &Level,
        map: Option<&Map>,
        only: Option<&Violation>,
        monitor: &Monitor,
    ) -> Result<Repair, Error> {
        let repair = with_rules!(
            self.game.movement(),
            |rules| pipeline::repair::repair(self, &rules, (level, map), only, monitor),
            |_| return Err(Error::Unsuited(NO_REPAIR))
        );
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { Ok(repair) }
    }
}

fn check_method(method: Method, game: &Game) -> Result<(), Error> {
    method.objection(game).map_or(Ok(()), |objection| Err(Error::Unsuited(objection)))
}

/// The dice of a level's first attempt.
fn first_dice(settings: &Settings) -> HashedRandom {
    HashedRandom::new(ChaCha8Rng::seed_from_u64(settings.seed).random())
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

/// A method of choosing tiles.
trait Sampler: Send + Sync {
    /// Fills the empty cells of a canvas, within the site's limits and to suit the other cells.
    fn fill(&self, site: &LevelDraft<'_>, canvas: PartialTiles, dice: HashedRandom) -> Grid<Tile>;

    /// How well a tile of these roles would suit each of some cells of a level, above 0.
    fn affinities(
        &self,
        site: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32>;

    /// Whether it keeps what it can of [`LevelDraft::sketched`], and does not choose tile by tile.
    fn starts_from_sketch(&self) -> bool {
        false
    }

    /// Itself, if it lays out a high-level map.
    fn hierarchy(&self) -> Option<&HierarchicalSampler> {
        None
    }

    /// Itself, if it makes levels of a VGDL game.
    fn breeder(&self) -> Option<&VgdlGenerator> {
        None
    }

    /// Itself, if it is a network.
    fn network(&self) -> Option<&NetworkSampler> {
        None
    }
}

#[cfg(test)]
mod tests;
