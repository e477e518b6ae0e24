//! Multi-dimensional Markov chains, single-layer and multi-layer, after Snodgrass and Ontañón.
//!
//! A level is sampled a tile at a time, from the bottom left and row by row, each tile given the
//! ones already placed around it and, in the multi-layer chain, the path and section layers.

mod chain;
mod context;
mod sampling;
mod stamps;

use self::chain::Chain;
use self::context::{Layers, Network};
use self::stamps::Stamps;
use super::dice::Dice;
use super::site::{Canvas, Site};
use super::{Error, Example, Method, Sampler, Training};
use crate::game::{Game, Roles};
use crate::level::{Cell, Grid, Tile};
use crate::solve::Monitor;

/// A trained chain, with its fallbacks.
pub(super) struct Markov {
    /// For cells where it is not known whether the player passes.
    plain: Chain,
    /// For cells along a route. The single-layer method has none.
    routed: Option<Chain>,
    /// For cells whose section the designer has painted. The single-layer method has none.
    sectioned: Option<Chain>,
    stamps: Stamps,
}

impl Markov {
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
        let chain = |network| Chain::new(network, axis, extent);
        let is_multilayer = training.method == Method::Multilayer;
        let mut markov = Self {
            plain: chain(Network::plain(training, axis)),
            routed: is_multilayer.then(|| chain(Network::routed(training.neighbourhood, axis))),
            sectioned: is_multilayer.then(|| chain(Network::sectioned(training.neighbourhood))),
            stamps: Stamps::learn(game, examples),
        };
        for (done, example) in examples.iter().enumerate() {
            monitor.report(done, examples.len());
            let path = is_multilayer.then(|| example.path_layer(game, monitor));
            if monitor.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let layers = Layers { level: &example.level, path: path.as_ref() };
            let canvas = example.level.tiles().map(Some);
            for cell in canvas.size().cells() {
                let routed = markov.routed.as_mut().filter(|_| layers.knows_path(cell));
                for chain in [Some(&mut markov.plain), routed, markov.sectioned.as_mut()]
                    .into_iter()
                    .flatten()
                {
                    chain.observe(&canvas, &layers, cell);
                }
            }
        }
        Ok(markov)
    }

    /// The chain that a cell is sampled from.
    #[inline]
    fn chain_at(&self, layers: &Layers<'_>, cell: Cell) -> &Chain {
        let sectioned =
            self.sectioned.as_ref().filter(|_| layers.level.painted_sections()[cell].is_some());
        let routed =
            self.routed.as_ref().filter(|chain| layers.knows_path(cell) && chain.is_trained());
        sectioned.or(routed).unwrap_or(&self.plain)
    }
}

impl Sampler for Markov {
    fn fill(&self, site: &Site<'_>, canvas: Canvas, dice: Dice) -> Grid<Tile> {
        sampling::fill(self, site, canvas, dice)
    }

    fn affinities(
        &self,
        site: &Site<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        let (canvas, layers) = (tiles.map(Some), Layers::of(site));
        let has_role = |tile| roles.contains(site.game.role(tile));
        cells
            .iter()
            .map(|&cell| self.chain_at(&layers, cell).likelihood(&canvas, &layers, cell, has_role))
            .collect()
    }
}
