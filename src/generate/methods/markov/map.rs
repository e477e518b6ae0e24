//! The high-level chain: the same chain, on a grid whose tiles are sections.

use super::chain::Chain;
use super::context::{self, Layers, Network};
use super::sampling::{self, Subject};
use crate::game::Axis;
use crate::generate::Neighbourhood;
use crate::generate::draft::Site;
use crate::level::{Cell, Grid, Level, Section, Tile};
use crate::random::Dice;

/// How sections follow each other in high-level maps.
pub(crate) struct MapChain(Chain);

impl MapChain {
    pub fn train(maps: &[Grid<Section>], axis: Option<Axis>, neighbourhood: Neighbourhood) -> Self {
        let extent = maps.iter().map(|map| context::extent(map.size(), axis)).max().unwrap_or(1);
        let mut chain = Chain::new(Network::map(neighbourhood), axis, extent);
        for map in maps {
            let level = Level::new(map.map(as_tile));
            let (canvas, layers) = (level.tiles().map(Some), Layers::bare(&level));
            map.size().cells().for_each(|cell| chain.observe(&canvas, &layers, cell));
        }
        Self(chain)
    }

    /// A map in which each chunk has one of its choices.
    pub fn sample(
        &self,
        choices: &Grid<Vec<Section>>,
        site: &Site<'_>,
        dice: Dice,
    ) -> Grid<Section> {
        let canvas = Grid::from_fn(choices.size(), |chunk| match choices[chunk][..] {
            [only] => Some(as_tile(only)),
            _ => None,
        });
        let (subject, layers) = (Map { chain: &self.0, choices }, Layers::bare(site.template));
        sampling::sample(&subject, site.settings, layers, canvas, dice)
            .map(|it| Section(it.0 as u8))
    }
}

fn as_tile(section: Section) -> Tile {
    Tile(section.0.into())
}

struct Map<'a> {
    chain: &'a Chain,
    choices: &'a Grid<Vec<Section>>,
}

impl Subject for Map<'_> {
    fn chain_at(&self, _: &Layers<'_>, _: Cell) -> &Chain {
        self.chain
    }

    fn allows(&self, _: &Layers<'_>, chunk: Cell, tile: Tile) -> bool {
        self.choices[chunk].iter().any(|&section| as_tile(section) == tile)
    }

    fn last_resort(&self, _: &Layers<'_>, chunk: Cell) -> Tile {
        self.choices[chunk].first().copied().map(as_tile).unwrap_or_default()
    }
}
