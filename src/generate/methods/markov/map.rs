//! The high-level chain: the same chain, on a grid whose tiles are sections.

use super::chain::MarkovChain;
use super::context::{self, ContextLayers, NetworkStructure};
use super::sampling::{self, SampledGrid};
use crate::game::LevelAxis;
use crate::generate::Neighbourhood;
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid, Level, Section, Tile};
use crate::random::HashedRandom;

/// How sections follow each other in high-level maps.
pub(crate) struct SectionChain(MarkovChain);

impl SectionChain {
    pub fn train(
        maps: &[Grid<Section>],
        axis: Option<LevelAxis>,
        neighbourhood: Neighbourhood,
    ) -> Self {
        let extent = maps.iter().map(|map| context::extent(map.size(), axis)).max().unwrap_or(1);
        let mut chain = MarkovChain::new(NetworkStructure::map(neighbourhood), axis, extent);
        for map in maps {
            let level = Level::new(map.map(as_tile));
            let (partial, layers) = (level.tiles().map(Some), ContextLayers::bare(&level));
            map.size().cells().for_each(|cell| chain.observe(&partial, &layers, cell));
        }
        Self(chain)
    }

    /// A map in which each chunk has one of its choices.
    pub fn sample(
        &self,
        choices: &Grid<Vec<Section>>,
        draft: &LevelDraft<'_>,
        random: HashedRandom,
    ) -> Grid<Section> {
        let partial = Grid::from_fn(choices.size(), |chunk| match choices[chunk][..] {
            [only] => Some(as_tile(only)),
            _ => None,
        });
        let (grid, layers) =
            (SectionGrid { chain: &self.0, choices }, ContextLayers::bare(draft.template));
        sampling::sample(&grid, draft.settings, layers, partial, random)
            .map(|it| Section(it.0 as u8))
    }
}

fn as_tile(section: Section) -> Tile {
    Tile(section.0.into())
}

/// A high-level map that is being sampled, with the sections that each chunk may have.
struct SectionGrid<'a> {
    chain: &'a MarkovChain,
    choices: &'a Grid<Vec<Section>>,
}

impl SampledGrid for SectionGrid<'_> {
    fn chain_at(&self, _: &ContextLayers<'_>, _: Cell) -> &MarkovChain {
        self.chain
    }

    fn allows(&self, _: &ContextLayers<'_>, chunk: Cell, tile: Tile) -> bool {
        self.choices[chunk].iter().any(|&section| as_tile(section) == tile)
    }

    fn last_resort(&self, _: &ContextLayers<'_>, chunk: Cell) -> Tile {
        self.choices[chunk].first().copied().map(as_tile).unwrap_or_default()
    }
}
