//! The choices that shape a network.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::Encoding;
use super::net::NetworkShape;

/// How to train a network. The same examples and recipe give the same network, to the last bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Recipe {
    /// How levels are spelled.
    pub encoding: Encoding,
    /// Whether the network is told its place in the column, and the tiles beside it in the last.
    pub hints: bool,
    /// Whether it also learns from levels of its own, as the solver corrects them. It takes an
    /// encoding with paths, and a jumping game with nothing to collect.
    pub practice: bool,
    /// How many layers are stacked. It is held to [`Recipe::LAYERS`].
    pub layers: u16,
    /// LSTM blocks in a layer. It is held to [`Recipe::UNITS`], and rounded up to a multiple of 16.
    pub units: u16,
    /// The percentage of a layer's outputs that training drops. It is held to [`Recipe::DROPOUTS`].
    pub dropout: u16,
    /// How many strings are read side by side. It is held to [`Recipe::BATCHES`], and rounded up
    /// to a multiple of 8.
    pub batch: u16,
    /// The most passes over the examples. It is held to [`Recipe::EPOCHS`].
    pub epochs: u16,
    /// Decides the first weights, the levels that are held out, and the order of the rest.
    pub seed: u64,
}

impl Recipe {
    /// The numbers of layers that there may be.
    pub const LAYERS: RangeInclusive<u16> = 1..=4;
    /// The numbers of blocks that a layer may have.
    pub const UNITS: RangeInclusive<u16> = 16..=1024;
    /// The percentages of dropout that there may be.
    pub const DROPOUTS: RangeInclusive<u16> = 0..=80;
    /// The sizes that a batch may have.
    pub const BATCHES: RangeInclusive<u16> = 8..=64;
    /// The limits that there may be on the number of epochs.
    pub const EPOCHS: RangeInclusive<u16> = 1..=2000;

    /// The lanes that one thread reads. Sums are grouped by these, however many threads there are.
    pub(super) const SHARD: u16 = 8;

    pub(super) fn within_limits(self) -> Self {
        let hold =
            |value: u16, range: RangeInclusive<u16>| value.clamp(*range.start(), *range.end());
        Self {
            layers: hold(self.layers, Self::LAYERS),
            units: hold(self.units, Self::UNITS).next_multiple_of(NetworkShape::GRAIN as u16),
            dropout: hold(self.dropout, Self::DROPOUTS),
            batch: hold(self.batch, Self::BATCHES).next_multiple_of(Self::SHARD),
            epochs: hold(self.epochs, Self::EPOCHS),
            ..self
        }
    }
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            encoding: Encoding { snaking: false, paths: true, depth: false },
            hints: true,
            practice: true,
            layers: 2,
            units: 96,
            dropout: 10,
            batch: 16,
            epochs: 80,
            seed: 0,
        }
    }
}
