//! Hierarchical MdMC, after Snodgrass and Ontañón: a map of chunks first, and then their tiles.
//!
//! The map is the section layer. Whatever the designer has not painted of it, a high-level chain
//! samples, and the low-level chains then choose each tile given its section.

mod clusters;
mod distance;
mod medoids;
mod role_counts;

use std::sync::Arc;

pub(crate) use self::clusters::Clusters;
use self::role_counts::SectionRoleCounts;
use super::markov::{MarkovSampler, SectionChain};
use crate::game::{Game, Roles};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::{Error, Example, Training};
use crate::level::{Cell, Grid, Level, Section, Tile};
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// A chain that lays out sections, and a chain that fills them with tiles.
pub(crate) struct HierarchicalSampler {
    pub clusters: Arc<Clusters>,
    role_counts: SectionRoleCounts,
    high: SectionChain,
    /// Its contexts begin with the section, which makes it one chain for each.
    low: MarkovSampler,
}

impl HierarchicalSampler {
    pub fn train(
        game: &Game,
        examples: &[Example],
        picked: &[Grid<Tile>],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let clusters = Clusters::find(game, examples, picked, training.clustering, monitor);
        let clusters = clusters.filter(|_| !monitor.is_cancelled()).ok_or(Error::Cancelled)?;
        let mut examples = examples.to_vec();
        let maps: Vec<_> = examples.iter().map(|it| clusters.map(it.level.tiles())).collect();
        for (example, map) in examples.iter_mut().zip(&maps) {
            paint(&mut example.level, &clusters, map);
        }
        // A picked chunk that is like nothing in the corpus is its section's only example.
        for (section, medoid) in clusters.medoids() {
            if maps.iter().all(|map| !map.values().contains(&section)) {
                let mut level = Level::new(medoid.clone());
                paint(&mut level, &clusters, &medoid.map(|_| section));
                examples.push(Example::new(section.letter(), level));
            }
        }
        Ok(Self {
            role_counts: SectionRoleCounts::learn(game, &clusters, &examples),
            high: SectionChain::train(&maps, game.movement().axis(), training.neighbourhood),
            low: MarkovSampler::train(game, &examples, training, monitor)?,
            clusters: Arc::new(clusters),
        })
    }

    /// A section for each cell: the painted one, or else one that suits what is settled there.
    pub fn sections(
        &self,
        draft: &LevelDraft<'_>,
        partial: &PartialTiles,
        random: HashedRandom,
    ) -> Grid<Section> {
        let chunks = self.clusters.chunks(draft.size());
        let painted = |cell| self.painted(draft, cell);
        let choices =
            Grid::from_fn(chunks.size(), |chunk| match painted(chunks.region(chunk).centre()) {
                Some(section) => vec![section],
                None => self.role_counts.suiting(draft, partial, chunks.square(chunk)),
            });
        self.under_paint(draft, &self.high.sample(&choices, draft, random.for_purpose("map")))
    }

    fn painted(&self, draft: &LevelDraft<'_>, cell: Cell) -> Option<Section> {
        draft.template.painted_sections()[cell].filter(|&section| self.clusters.has(section))
    }

    fn under_paint(&self, draft: &LevelDraft<'_>, map: &Grid<Section>) -> Grid<Section> {
        let chunks = self.clusters.chunks(draft.size());
        let section = |cell| self.painted(draft, cell).unwrap_or(map[chunks.containing(cell)]);
        Grid::from_fn(draft.size(), section)
    }
}

/// Paints a level's section layer with a high-level map.
fn paint(level: &mut Level, clusters: &Clusters, map: &Grid<Section>) {
    let sections = clusters.chunks(level.size()).spread(map);
    sections.iter().for_each(|(cell, section)| level.set_section(cell, Some(section)));
}

impl Sampler for HierarchicalSampler {
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let sections = self.sections(draft, &partial, random);
        self.low.fill_under(draft, Some(&sections), &partial, random)
    }

    fn affinities(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        let sections = self.under_paint(draft, &self.clusters.map(tiles));
        self.low.affinities_under(draft, Some(&sections), tiles, cells, roles)
    }
}

#[cfg(test)]
mod tests;
