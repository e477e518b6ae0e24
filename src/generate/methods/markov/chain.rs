//! How often each tile followed each context, for a network and for all its fallbacks.
//!
//! The counts form a tree with a level for each feature. One walk down it passes every fallback,
//! and stops where the context is one that the examples never showed.

use smallvec::SmallVec;

use super::context::{ContextLayers, CrossAxis, FeatureValue, NetworkStructure};
use crate::game::LevelAxis;
use crate::generate::draft::PartialTiles;
use crate::level::{Cell, Tile};

/// When a context is blended with its fallback, the fallback counts as this many observations. More
/// trusts rare contexts less.
const FALLBACK_WEIGHT: f32 = 4.0;

/// A conditional distribution of tiles.
pub(super) struct MarkovChain {
    pub network: NetworkStructure,
    cross_axis: CrossAxis,
    /// The first is the root, whose context is nothing at all.
    contexts: Vec<ContextCounts>,
    observations: usize,
}

/// What the examples have in one context, which is a value for each of the first few features.
#[derive(Default)]
pub(super) struct ContextCounts {
    /// The tiles that were seen here and how often, in order of first appearance.
    pub counts: SmallVec<[(Tile, u32); 2]>,
    /// For each value of the next feature, the longer context.
    longer: SmallVec<[(FeatureValue, u32); 2]>,
}

impl MarkovChain {
    pub fn new(network: NetworkStructure, axis: Option<LevelAxis>, extent: i32) -> Self {
        Self {
            network,
            cross_axis: CrossAxis { axis, extent },
            contexts: vec![ContextCounts::default()],
            observations: 0,
        }
    }

    pub fn observations(&self) -> usize {
        self.observations
    }

    /// Whether the examples showed this value of the first feature.
    pub fn knows_first(&self, value: FeatureValue) -> bool {
        self.contexts[0].longer_by(value).is_some()
    }

    /// Counts the tile of a cell under its context, and under each shorter one.
    pub fn observe(&mut self, partial: &PartialTiles, layers: &ContextLayers<'_>, cell: Cell) {
        let Some(tile) = partial[cell] else { return };
        self.observations += 1;
        let mut index = 0;
        self.contexts[index].count(tile);
        for value in self
            .network
            .features
            .iter()
            .map_while(|feature| feature.value(partial, layers, self.cross_axis, cell))
        {
            index = self.contexts[index].longer_by(value).unwrap_or_else(|| {
                let fresh = self.contexts.len();
                self.contexts[index].longer.push((value, fresh as u32));
                self.contexts.push(ContextCounts::default());
                fresh
            });
            self.contexts[index].count(tile);
        }
    }

    /// A cell's contexts that the examples showed, from the empty one to the longest.
    #[inline]
    pub fn contexts_of(
        &self,
        partial: &PartialTiles,
        layers: &ContextLayers<'_>,
        cell: Cell,
    ) -> SmallVec<[&ContextCounts; 16]> {
        let mut context = &self.contexts[0];
        let mut contexts = SmallVec::new();
        contexts.push(context);
        for feature in &self.network.features {
            let longer = feature
                .value(partial, layers, self.cross_axis, cell)
                .and_then(|value| context.longer_by(value));
            let Some(longer) = longer else { break };
            context = &self.contexts[longer];
            contexts.push(context);
        }
        contexts
    }

    /// A cell's context of the first `length` features, as far as its tiles have been placed,
    /// unless the examples never showed it.
    #[inline]
    pub fn context(
        &self,
        partial: &PartialTiles,
        layers: &ContextLayers<'_>,
        cell: Cell,
        length: usize,
    ) -> Option<&ContextCounts> {
        let mut context = &self.contexts[0];
        for feature in self.network.features.iter().take(length) {
            let Some(value) = feature.value(partial, layers, self.cross_axis, cell) else { break };
            context = &self.contexts[context.longer_by(value)?];
        }
        Some(context)
    }

    /// The chance that a cell's tile passes a test. Fallbacks are blended in, so it is never 0.
    pub fn likelihood(
        &self,
        partial: &PartialTiles,
        layers: &ContextLayers<'_>,
        cell: Cell,
        test: impl Fn(Tile) -> bool,
    ) -> f32 {
        let blend = |shorter: f32, context: &ContextCounts| {
            let passed: u32 =
                context.counts.iter().filter(|(tile, _)| test(*tile)).map(|(_, count)| count).sum();
            let total: u32 = context.counts.iter().map(|(_, count)| count).sum();
            (passed as f32 + FALLBACK_WEIGHT * shorter) / (total as f32 + FALLBACK_WEIGHT)
        };
        let is_unheard_of = !self.contexts[0].counts.iter().any(|&(tile, _)| test(tile));
        if is_unheard_of {
            1.0
        } else {
            self.contexts_of(partial, layers, cell).into_iter().fold(0.0, blend).max(1e-9)
        }
    }
}

impl ContextCounts {
    fn count(&mut self, tile: Tile) {
        match self.counts.iter_mut().find(|(counted, _)| *counted == tile) {
            Some((_, count)) => *count += 1,
            None => self.counts.push((tile, 1)),
        }
    }

    #[inline]
    fn longer_by(&self, value: FeatureValue) -> Option<usize> {
        self.longer.iter().find(|(known, _)| *known == value).map(|&(_, index)| index as usize)
    }
}
