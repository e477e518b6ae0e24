//! Filling a canvas from a chain, with look-ahead and fallback.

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

/// Fills a level's canvas, within its site's limits.
pub(super) fn fill(
    markov: &MarkovSampler,
    site: &LevelDraft<'_>,
    layers: ContextLayers<'_>,
    canvas: PartialTiles,
    dice: HashedRandom,
) -> Grid<Tile> {
    let roles = site.game.tiles().map(|tile| site.game.role(tile)).collect();
    sample(&LevelTiles { markov, site, roles }, site.settings, layers, canvas, dice)
}

pub(super) fn sample(
    subject: &impl SampledGrid,
    settings: &Settings,
    layers: ContextLayers<'_>,
    canvas: PartialTiles,
    dice: HashedRandom,
) -> Grid<Tile> {
    let size = canvas.size();
    let mut sampling = ChainSampling {
        subject,
        layers,
        sharpness: settings.sharpness(),
        look_ahead: settings.look_ahead.min(Settings::MAX_LOOK_AHEAD),
        canvas,
    };
    for cell in (0..size.height).rev().flat_map(|y| (0..size.width).map(move |x| Cell::new(x, y))) {
        if sampling.canvas[cell].is_none() {
            sampling.place(cell, dice.at(cell));
        }
    }
    sampling.canvas.map(Option::unwrap_or_default)
}

struct LevelTiles<'a> {
    markov: &'a MarkovSampler,
    site: &'a LevelDraft<'a>,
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
        self.roles.get(tile.index()).is_some_and(|&role| match layers.fit {
            Some(fit) => self.roles.get(fit.outlines[cell].shape.index()) == Some(&role),
            None => self.site.limits.at(cell).contains(role),
        })
    }

    /// It is needed for such as a start, when the corpus is of segments.
    fn last_resort(&self, layers: &ContextLayers<'_>, cell: Cell) -> Tile {
        self.site.plain_tile_where(|tile| self.allows(layers, cell, tile))
    }

    /// A part of a structure brings the rest of it.
    fn complete(
        &self,
        canvas: &mut PartialTiles,
        cell: Cell,
        tile: Tile,
        dice: HashedRandom,
    ) -> bool {
        self.site.settings.raw
            || !self.site.game.is_structure_part(tile)
            || self.markov.stamps.place(self.site, canvas, cell, dice)
    }
}

struct ChainSampling<'a, S> {
    subject: &'a S,
    layers: ContextLayers<'a>,
    /// The power that counts are raised to.
    sharpness: f32,
    look_ahead: u8,
    canvas: PartialTiles,
}

impl<S: SampledGrid> ChainSampling<'_, S> {
    /// Places a tile that leads to contexts which the examples showed. If there is none, it asks
    /// for shorter and shorter contexts.
    fn place(&mut self, cell: Cell, dice: HashedRandom) {
        let chain = self.subject.chain_at(&self.layers, cell);
        let contexts = chain.contexts_of(&self.canvas, &self.layers, cell);
        let longest = contexts.len() - 1;

        for strictness in (0..=chain.network.core.min(longest)).rev() {
            let first = if chain.network.draws_in_full { longest } else { strictness };
            let mut refused = SmallVec::<[Tile; 8]>::new();
            for context in contexts[strictness..=first].iter().rev() {
                for tile in self.draw(context, cell, dice, &refused) {
                    self.canvas[cell] = Some(tile);
                    if self.fits_ahead(cell, strictness, self.look_ahead)
                        && self.fits_above(cell, strictness)
                        && self.subject.complete(&mut self.canvas, cell, tile, dice)
                    {
                        return;
                    }
                    refused.push(tile);
                }
            }
        }
        self.canvas[cell] = Some(self.subject.last_resort(&self.layers, cell));
    }

    /// The allowed tiles of a context, in the order in which the dice draw them.
    #[inline]
    fn draw(
        &self,
        context: &ContextCounts,
        cell: Cell,
        dice: HashedRandom,
        refused: &[Tile],
    ) -> impl Iterator<Item = Tile> + use<S> {
        let entrants = context
            .counts
            .iter()
            .filter(|(tile, _)| self.allows(cell, *tile) && !refused.contains(tile));
        let mut entrants: SmallVec<[(f32, Tile); 8]> =
            entrants.map(|&(tile, count)| (count as f32, tile)).collect();
        if entrants.len() > 1 {
            for (count, tile) in &mut entrants {
                let weight =
                    if self.sharpness == 1.0 { *count } else { libm::powf(*count, self.sharpness) };
                *count = dice.fork(tile.0.into()).race(weight);
            }
            entrants.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        entrants.into_iter().map(|(_, tile)| tile)
    }

    /// Whether the next few cells of the row can be filled without meeting an unseen context.
    fn fits_ahead(&mut self, cell: Cell, strictness: usize, cells: u8) -> bool {
        let next = cell.offset(1, 0);
        match self.canvas.get(next) {
            None => true,
            Some(Some(_)) => self.has_been_seen(next, strictness),
            Some(None) if cells == 0 || strictness == 0 => true,
            Some(None) => {
                let chain = self.subject.chain_at(&self.layers, next);
                let Some(context) = chain.context(&self.canvas, &self.layers, next, strictness)
                else {
                    return false;
                };
                let mut breadth = 0..LOOK_AHEAD_BREADTH;
                let fits = context.counts.iter().any(|&(tile, _)| {
                    self.canvas[next] = Some(tile);
                    self.allows(next, tile)
                        && breadth.next().is_some()
                        && self.fits_ahead(next, strictness, cells - 1)
                });
                self.canvas[next] = None;
                fits
            }
        }
    }

    /// Whether the tile above, if it is there already, has been seen over the likes of this one.
    fn fits_above(&self, cell: Cell, strictness: usize) -> bool {
        self.has_been_seen(cell.above(), strictness)
    }

    /// Whether a cell is empty, or has a tile that the examples showed in its context.
    #[inline]
    fn has_been_seen(&self, cell: Cell, strictness: usize) -> bool {
        let Some(tile) = self.canvas.get(cell).flatten().filter(|_| strictness > 0) else {
            return true;
        };
        let context = self.subject.chain_at(&self.layers, cell).context(
            &self.canvas,
            &self.layers,
            cell,
            strictness,
        );
        context.is_some_and(|context| context.counts.iter().any(|&(seen, _)| seen == tile))
    }

    #[inline]
    fn allows(&self, cell: Cell, tile: Tile) -> bool {
        self.subject.allows(&self.layers, cell, tile)
    }
}
