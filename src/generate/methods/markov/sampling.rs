//! Filling a canvas from a chain, with look-ahead and fallback.

use smallvec::SmallVec;

use super::Markov;
use super::chain::{Chain, Context};
use super::context::Layers;
use crate::game::Role;
use crate::generate::Settings;
use crate::generate::draft::{Canvas, Site};
use crate::level::{Cell, Grid, Tile};
use crate::random::Dice;

/// The most tiles that look-ahead tries in one cell, so that large tilesets stay quick.
const LOOK_AHEAD_BREADTH: usize = 6;

/// What is being sampled: a level's tiles, or the sections of a high-level map.
pub(super) trait Subject {
    fn chain_at(&self, layers: &Layers<'_>, cell: Cell) -> &Chain;

    fn allows(&self, layers: &Layers<'_>, cell: Cell, tile: Tile) -> bool;

    /// The tile for a cell that may have none of those which the examples have.
    fn last_resort(&self, layers: &Layers<'_>, cell: Cell) -> Tile;

    /// Places whatever must come with a tile. Says whether the tile can stay.
    fn complete(&self, _: &mut Canvas, _: Cell, _: Tile, _: Dice) -> bool {
        true
    }
}

/// Fills a level's canvas, within its site's limits.
pub(super) fn fill(
    markov: &Markov,
    site: &Site<'_>,
    layers: Layers<'_>,
    canvas: Canvas,
    dice: Dice,
) -> Grid<Tile> {
    let roles = site.game.tiles().map(|tile| site.game.role(tile)).collect();
    sample(&Tiles { markov, site, roles }, site.settings, layers, canvas, dice)
}

pub(super) fn sample(
    subject: &impl Subject,
    settings: &Settings,
    layers: Layers<'_>,
    canvas: Canvas,
    dice: Dice,
) -> Grid<Tile> {
    let size = canvas.size();
    let mut sampling = Sampling {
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

struct Tiles<'a> {
    markov: &'a Markov,
    site: &'a Site<'a>,
    /// The role of each tile.
    roles: Vec<Role>,
}

impl Subject for Tiles<'_> {
    #[inline]
    fn chain_at(&self, layers: &Layers<'_>, cell: Cell) -> &Chain {
        self.markov.chain_at(layers, cell)
    }

    #[inline]
    fn allows(&self, layers: &Layers<'_>, cell: Cell, tile: Tile) -> bool {
        self.roles.get(tile.index()).is_some_and(|&role| match layers.fit {
            Some(fit) => self.roles.get(fit.outlines[cell].shape.index()) == Some(&role),
            None => self.site.limits.at(cell).contains(role),
        })
    }

    /// It is needed for such as a start, when the corpus is of segments.
    fn last_resort(&self, layers: &Layers<'_>, cell: Cell) -> Tile {
        self.site.plain_tile_where(|tile| self.allows(layers, cell, tile))
    }

    /// A part of a structure brings the rest of it.
    fn complete(&self, canvas: &mut Canvas, cell: Cell, tile: Tile, dice: Dice) -> bool {
        self.site.settings.raw
            || !self.markov.stamps.is_part(tile)
            || self.markov.stamps.place(self.site, canvas, cell, dice)
    }
}

struct Sampling<'a, S> {
    subject: &'a S,
    layers: Layers<'a>,
    /// The power that counts are raised to.
    sharpness: f32,
    look_ahead: u8,
    canvas: Canvas,
}

impl<S: Subject> Sampling<'_, S> {
    /// Places a tile that leads to contexts which the examples showed. If there is none, it asks
    /// for shorter and shorter contexts.
    fn place(&mut self, cell: Cell, dice: Dice) {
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
        context: &Context,
        cell: Cell,
        dice: Dice,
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
