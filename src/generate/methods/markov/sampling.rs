//! Filling empty cells from a chain, with look-ahead and fallback.

use smallvec::SmallVec;

use super::MarkovSampler;
use super::chain::{ContextCounts, MarkovChain};
use super::context::ContextLayers;
use crate::game::Role;
use crate::generate::Settings;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;

/// The most tiles that look-ahead tries in one cell, so that large tilesets stay quick.
const LOOK_AHEAD_BREADTH: usize = 6;

/// What is being sampled: a level's tiles, or the sections of a high-level map.
pub(super) trait SampledGrid {
    fn chain_at(&self, layers: &ContextLayers<'_>, cell: Cell) -> &MarkovChain;

    fn allows(&self, layers: &ContextLayers<'_>, cell: Cell, tile: Tile) -> bool;

    /// The tile for a cell that may have none of those which the examples have.
    fn last_resort(&self, layers: &ContextLayers<'_>, cell: Cell) -> Tile;

    /// Places whatever must come with a tile. Says whether the tile can stay.
    fn complete(&self, _: &mut PartialTiles, _: Cell, _: Tile, _: HashedRandom) -> bool {
        true
    }
}

/// Fills a level's empty cells, within its draft's limits.
pub(super) fn fill(
    markov: &MarkovSampler,
    draft: &LevelDraft<'_>,
    layers: ContextLayers<'_>,
    partial: PartialTiles,
    random: HashedRandom,
) -> Grid<Tile> {
    let roles = draft.game.tiles().map(|tile| draft.game.role(tile)).collect();
    let factor = draft.game.definition().route_temperature.filter(|_| draft.fitted_route.is_some());
    let settings = Settings {
        temperature: draft.settings.temperature * factor.unwrap_or(1.0),
        ..draft.settings.clone()
    };
    sample(&LevelTiles { markov, draft, roles }, &settings, layers, partial, random)
}

pub(super) fn sample(
    grid: &impl SampledGrid,
    settings: &Settings,
    layers: ContextLayers<'_>,
    partial: PartialTiles,
    random: HashedRandom,
) -> Grid<Tile> {
    let size = partial.size();
    let mut sampling = ChainSampling {
        grid,
        layers,
        sharpness: settings.sharpness(),
        look_ahead: settings.look_ahead.min(Settings::MAX_LOOK_AHEAD),
        partial,
    };
    for cell in (0..size.height).rev().flat_map(|y| (0..size.width).map(move |x| Cell::new(x, y))) {
        if sampling.partial[cell].is_none() {
            sampling.place(cell, random.at(cell));
        }
    }
    sampling.partial.map(Option::unwrap_or_default)
}

/// A level's tiles, as the grid that is being sampled.
struct LevelTiles<'a> {
    markov: &'a MarkovSampler,
    draft: &'a LevelDraft<'a>,
    /// The role of each tile.
    roles: Vec<Role>,
}

impl SampledGrid for LevelTiles<'_> {
    #[inline]
    fn chain_at(&self, layers: &ContextLayers<'_>, cell: Cell) -> &MarkovChain {
        self.markov.chain_at(layers, cell)
    }

    #[inline]
    fn allows(&self, layers: &ContextLayers<'_>, cell: Cell, tile: Tile) -> bool {
        self.roles.get(tile.index()).is_some_and(|&role| match layers.variant_context {
            Some(variant_context) => {
                self.roles.get(variant_context.outlines[cell].shape.index()) == Some(&role)
            }
            None => self.draft.limits.at(cell).contains(role),
        })
    }

    /// It is needed for a tile that no example has, such as a start when the examples are segments.
    fn last_resort(&self, layers: &ContextLayers<'_>, cell: Cell) -> Tile {
        self.draft.plain_tile_where(|tile| self.allows(layers, cell, tile))
    }

    /// Placing one part of a structure places all of it.
    fn complete(
        &self,
        partial: &mut PartialTiles,
        cell: Cell,
        tile: Tile,
        random: HashedRandom,
    ) -> bool {
        self.draft.settings.raw
            || !self.draft.game.is_structure_part(tile)
            || self.markov.stamps.place(self.draft, partial, cell, random)
    }
}

/// A grid that is part of the way through being sampled.
struct ChainSampling<'a, S> {
    grid: &'a S,
    layers: ContextLayers<'a>,
    /// The power that counts are raised to.
    sharpness: f32,
    look_ahead: u8,
    partial: PartialTiles,
}

impl<S: SampledGrid> ChainSampling<'_, S> {
    /// Places a tile that leads to contexts which the examples showed. If there is none, it asks
    /// for shorter and shorter contexts.
    fn place(&mut self, cell: Cell, random: HashedRandom) {
        let chain = self.grid.chain_at(&self.layers, cell);
        let contexts = chain.contexts_of(&self.partial, &self.layers, cell);
        let longest = contexts.len() - 1;

        for strictness in (0..=chain.network.core.min(longest)).rev() {
            let first = if chain.network.draws_in_full { longest } else { strictness };
            let mut refused = SmallVec::<[Tile; 8]>::new();
            for context in contexts[strictness..=first].iter().rev() {
                for tile in self.draw(context, cell, random, &refused) {
                    self.partial[cell] = Some(tile);
                    if self.fits_ahead(cell, strictness, self.look_ahead)
                        && self.fits_above(cell, strictness)
                        && self.grid.complete(&mut self.partial, cell, tile, random)
                    {
                        return;
                    }
                    refused.push(tile);
                }
            }
        }
        self.partial[cell] = Some(self.grid.last_resort(&self.layers, cell));
    }

    /// The allowed tiles of a context, in the order in which they are drawn.
    #[inline]
    fn draw(
        &self,
        context: &ContextCounts,
        cell: Cell,
        random: HashedRandom,
        refused: &[Tile],
    ) -> impl Iterator<Item = Tile> + use<S> {
        let candidates = context
            .counts
            .iter()
            .filter(|(tile, _)| self.allows(cell, *tile) && !refused.contains(tile));
        let mut candidates: SmallVec<[(f32, Tile); 8]> =
            candidates.map(|&(tile, count)| (count as f32, tile)).collect();
        if candidates.len() > 1 {
            for (count, tile) in &mut candidates {
                let weight =
                    if self.sharpness == 1.0 { *count } else { libm::powf(*count, self.sharpness) };
                *count = random.fork(tile.0.into()).weighted_order(weight);
            }
            candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        candidates.into_iter().map(|(_, tile)| tile)
    }

    /// Whether the next few cells of the row can be filled without meeting an unseen context.
    fn fits_ahead(&mut self, cell: Cell, strictness: usize, cells: u8) -> bool {
        let next = cell.offset(1, 0);
        match self.partial.get(next) {
            None => true,
            Some(Some(_)) => self.has_been_seen(next, strictness),
            Some(None) if cells == 0 || strictness == 0 => true,
            Some(None) => {
                let chain = self.grid.chain_at(&self.layers, next);
                let Some(context) = chain.context(&self.partial, &self.layers, next, strictness)
                else {
                    return false;
                };
                let mut breadth = 0..LOOK_AHEAD_BREADTH;
                let fits = context.counts.iter().any(|&(tile, _)| {
                    self.partial[next] = Some(tile);
                    self.allows(next, tile)
                        && breadth.next().is_some()
                        && self.fits_ahead(next, strictness, cells - 1)
                });
                self.partial[next] = None;
                fits
            }
        }
    }

    /// Whether the examples have the tile above, if it is there already, in the context that this
    /// tile gives it.
    fn fits_above(&self, cell: Cell, strictness: usize) -> bool {
        self.has_been_seen(cell.above(), strictness)
    }

    /// Whether a cell is empty, or has a tile that the examples showed in its context.
    #[inline]
    fn has_been_seen(&self, cell: Cell, strictness: usize) -> bool {
        let Some(tile) = self.partial.get(cell).flatten().filter(|_| strictness > 0) else {
            return true;
        };
        let context = self.grid.chain_at(&self.layers, cell).context(
            &self.partial,
            &self.layers,
            cell,
            strictness,
        );
        context.is_some_and(|context| context.counts.iter().any(|&(seen, _)| seen == tile))
    }

    #[inline]
    fn allows(&self, cell: Cell, tile: Tile) -> bool {
        self.grid.allows(&self.layers, cell, tile)
    }
}
