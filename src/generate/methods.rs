//! The methods of choosing tiles. Each has a file or a folder here, and a variant of
//! [`TrainedMethod`].

mod elites;
mod hierarchical;
mod lstm;
mod markov;
mod patterns;
mod pieces;
mod vgdl;

use std::num::NonZeroUsize;
use std::sync::Arc;

use self::elites::EliteSampler;
pub(crate) use self::elites::GramElites;
pub(crate) use self::hierarchical::Clusters;
use self::hierarchical::HierarchicalSampler;
pub use self::lstm::{Encoding, Epoch, Network, Recipe, Trainer};
pub(crate) use self::lstm::{NetworkInfo, NetworkSampler};
pub(super) use self::markov::MarkovSampler;
use self::patterns::PatternSampler;
pub(crate) use self::patterns::{CellClasses, Pattern, PatternLibrary};
pub(super) use self::pieces::PieceSampler;
use self::vgdl::VgdlGenerator;
pub(crate) use self::vgdl::{EvolutionProgress, Generation};
use super::draft::{LevelDraft, PartialTiles};
use super::{Error, Example, Method, Training};
use crate::art::MapSketch;
use crate::game::{Game, Roles};
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// A method of choosing tiles.
pub(super) trait Sampler: Send + Sync {
    /// Fills the empty cells, within the draft's limits and to suit the other cells.
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile>;

    /// For each of some cells of a level, how well a tile of these roles would suit it, above 0.
    /// A method that has no opinion finds them all alike.
    fn affinities(
        &self,
        _site: &LevelDraft<'_>,
        _tiles: &Grid<Tile>,
        cells: &[Cell],
        _roles: Roles,
    ) -> Vec<f32> {
        vec![1.0; cells.len()]
    }

    /// Called before the route is fitted, in a game of maps. A method that builds on the sketch,
    /// and does not choose tile by tile, puts its tiles in [`LevelDraft::sketched`].
    fn start_from(&self, _site: &mut LevelDraft<'_>, _sketch: &MapSketch) {}

    /// Itself, if it lays whole pieces.
    fn as_pieces(&self) -> Option<&PieceSampler> {
        None
    }
}

/// What a [`Method`] has learned.
pub(super) enum TrainedMethod {
    Markov(Box<MarkovSampler>),
    Hierarchical(Box<HierarchicalSampler>),
    Elites(Box<EliteSampler>),
    Lstm(NetworkSampler),
    Patterns(PatternSampler),
    Pieces(PieceSampler),
    /// The moves of a VGDL game cannot be planned, so its levels do not go through the pipeline.
    Vgdl(Box<VgdlGenerator>),
}

impl TrainedMethod {
    /// Learns from examples. If sections are clusters, any `picked` chunks stand for them.
    pub fn train(
        game: &Arc<Game>,
        examples: &[Example],
        picked: &[Grid<Tile>],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        training.method.check(game)?;
        if examples.is_empty() {
            return Err(Error::EmptyCorpus);
        }
        Ok(match training.method {
            Method::Multilayer | Method::Mdmc if !training.is_clustered() => {
                Self::Markov(MarkovSampler::train(game, examples, training, monitor)?.into())
            }
            Method::Multilayer | Method::Mdmc | Method::Hierarchical => Self::Hierarchical(
                HierarchicalSampler::train(game, examples, picked, training, monitor)?.into(),
            ),
            Method::Elites => {
                Self::Elites(EliteSampler::train(game, examples, training, monitor)?.into())
            }
            Method::Lstm => {
                let trainer = Trainer::new(game, examples, Recipe::default(), monitor)?;
                Self::Lstm(NetworkSampler::new(game, trainer.finish(monitor)?)?)
            }
            Method::Patterns | Method::Evolve => {
                let library = PatternLibrary::of(game, examples);
                Self::from_patterns(game, examples, &library, training.method, None)?
            }
            Method::Pieces | Method::Patches => Self::Pieces(PieceSampler::default()),
        })
    }

    /// One of the two methods that lay out the patterns of a library.
    pub fn from_patterns(
        game: &Game,
        examples: &[Example],
        library: &PatternLibrary,
        method: Method,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        method.check(game)?;
        Ok(match game.rulebook() {
            Some(rulebook) => {
                Self::Vgdl(VgdlGenerator::new(rulebook, examples, library, method, threads)?.into())
            }
            None => Self::Patterns(PatternSampler::new(game, examples, library)?),
        })
    }

    /// All that the pipeline sees of it.
    pub fn sampler(&self) -> Option<&dyn Sampler> {
        Some(match self {
            Self::Markov(sampler) => &**sampler,
            Self::Hierarchical(sampler) => &**sampler,
            Self::Elites(sampler) => &**sampler,
            Self::Lstm(sampler) => sampler,
            Self::Patterns(sampler) => sampler,
            Self::Pieces(sampler) => sampler,
            Self::Vgdl(_) => return None,
        })
    }
}
