//! Multi-dimensional Markov chains, single-layer and multi-layer, after Snodgrass and Ontañón.
//!
//! A level is sampled a tile at a time, from the bottom left and row by row, each tile given the
//! ones already placed around it and, in the multi-layer chain, the path and section layers.

mod chain;
mod context;
mod ladders;
mod map;
mod sampling;
mod stamps;
mod variants;

use self::chain::MarkovChain;
use self::context::{ContextLayers, NetworkStructure};
pub(crate) use self::map::SectionChain;
use self::stamps::StructureStamps;
use self::variants::TileVariants;
use crate::game::{Game, Roles};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::{Error, Example, Method, Neighbourhood, Training};
use crate::level::{Cell, Grid, Section, Tile};
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// With fewer observations than this, the routed chain is used only on the path and its floor.
/// Further off it would have seen too little, and the plain chain does better.
const WELL_TRAINED: usize = 4000;

/// A trained chain, with its fallbacks.
pub(crate) struct MarkovSampler {
    /// For cells where it is not known whether the player passes.
    plain: MarkovChain,
    /// For cells along a route. The single-layer method has none.
    routed: Option<MarkovChain>,
    /// For cells whose section the designer has painted. The single-layer method has none.
    sectioned: Option<MarkovChain>,
    stamps: StructureStamps,
    trims_ladders: bool,
    /// For a large tileset, the chains sample one tile for each role, and this then picks the real
    /// tiles.
    variants: Option<Box<TileVariants>>,
}

impl MarkovSampler {
    pub fn train(
        game: &Game,
        examples: &[Example],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let axis = game.movement().axis();
        let extent = examples
            .iter()
            .map(|example| context::extent(example.level.size(), axis))
            .max()
            .unwrap_or(1);
        let chain = |network| MarkovChain::new(network, axis, extent);
        let is_multilayer = training.method == Method::Multilayer;
        // The paper's networks are offered exactly as they were published.
        let is_wide = training.neighbourhood == Neighbourhood::Wide;
        let mut markov = Self {
            variants: is_wide.then(|| TileVariants::learn(game, examples)).flatten().map(Box::new),
            plain: chain(NetworkStructure::plain(training, axis)),
            routed: is_multilayer
                .then(|| chain(NetworkStructure::routed(training.neighbourhood, axis))),
            sectioned: is_multilayer.then(|| chain(NetworkStructure::sectioned(training))),
            trims_ladders: ladders::need_trimming(game, examples),
            stamps: StructureStamps::learn(game, examples),
        };
        for (done, example) in examples.iter().enumerate() {
            monitor.report(done, examples.len());
            let path = is_multilayer.then(|| example.path_layer(game, monitor));
            if monitor.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let layers =
                ContextLayers { path: path.as_ref(), ..ContextLayers::bare(&example.level) };
            let partial = example.level.tiles().map(|tile| Some(markov.shape(tile)));
            for cell in partial.size().cells() {
                let routed = markov.routed.as_mut().filter(|_| layers.knows_path(cell));
                for chain in [Some(&mut markov.plain), routed, markov.sectioned.as_mut()]
                    .into_iter()
                    .flatten()
                {
                    chain.observe(&partial, &layers, cell);
                }
            }
        }
        Ok(markov)
    }

    fn of_chain(plain: MarkovChain, stamps: StructureStamps) -> Self {
        Self { plain, routed: None, sectioned: None, stamps, trims_ladders: false, variants: None }
    }

    /// A tile as the chains know it.
    fn shape(&self, tile: Tile) -> Tile {
        self.variants.as_ref().map_or(tile, |variants| variants.shape(tile))
    }

    /// The chain that a cell is sampled from.
    #[inline]
    fn chain_at(&self, layers: &ContextLayers<'_>, cell: Cell) -> &MarkovChain {
        // A section that was painted for another model may mean nothing to this one.
        let painted = layers.level.painted_sections()[cell];
        let sectioned = (self.sectioned.as_ref())
            .filter(|chain| painted.is_some_and(|section| chain.knows_first(section.0.into())));
        // A few short paths say how to build beside a route, but not what lies further off.
        let applies = |chain: &&MarkovChain| match chain.observations() {
            0 => false,
            1..WELL_TRAINED if chain.network.draws_in_full => layers.is_by_path(cell),
            _ => layers.knows_path(cell),
        };
        let routed = self.routed.as_ref().filter(applies);
        sectioned.or(routed).unwrap_or(&self.plain)
    }

    /// [`Sampler::fill`], under other sections than the template's if some are given.
    pub fn fill_under(
        &self,
        draft: &LevelDraft<'_>,
        sections: Option<&Grid<Section>>,
        partial: &PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let bare = partial.map(|tile| tile.map(|tile| self.shape(tile)));
        let layers = ContextLayers { sections, ..ContextLayers::of(draft) };
        let mut shapes = sampling::fill(self, draft, layers, bare, random);
        if self.trims_ladders && !draft.settings.raw {
            ladders::trim(draft, partial, &mut shapes);
        }
        match &self.variants {
            Some(variants) => variants.choose_variants(
                draft,
                partial,
                &shapes.map(|tile| variants.shape(tile)),
                random,
            ),
            None => shapes,
        }
    }

    /// [`Sampler::affinities`], under other sections than the template's if some are given.
    pub fn affinities_under(
        &self,
        draft: &LevelDraft<'_>,
        sections: Option<&Grid<Section>>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        let partial = tiles.map(|tile| Some(self.shape(tile)));
        let layers = ContextLayers { sections, ..ContextLayers::of(draft) };
        let has_role = |tile| roles.contains(draft.game.role(tile));
        cells
            .iter()
            .map(|&cell| self.chain_at(&layers, cell).likelihood(&partial, &layers, cell, has_role))
            .collect()
    }
}

impl Sampler for MarkovSampler {
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        self.fill_under(draft, None, &partial, random)
    }

    fn affinities(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        self.affinities_under(draft, None, tiles, cells, roles)
    }
}
