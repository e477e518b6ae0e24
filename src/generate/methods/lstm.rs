//! Levels as strings, and an LSTM that writes them, after Summerville and Mateas.
//!
//! A [`Trainer`] takes minutes to make a [`Network`], so unlike a chain, a network is kept.

mod encoding;
mod epoch;
mod excess;
mod input;
mod net;
mod practice;
mod recipe;
mod sampler;
mod shard;
mod token_sampler;
mod tokenized;
mod trainer;
mod training_data;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::encoding::Encoding;
use self::encoding::StringToken;
pub use self::epoch::Epoch;
use self::input::InputEncoder;
use self::net::{NetworkShape, Weights};
pub use self::recipe::Recipe;
pub(crate) use self::sampler::NetworkSampler;
pub use self::trainer::Trainer;
use crate::game::{Game, Role};
use crate::generate::Error;
use crate::level::Size;

/// A trained LSTM. [`Model::from_network`](crate::generate::Model::from_network) grows levels with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    info: NetworkInfo,
    weights: Weights,
}

/// Everything about a network except its weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NetworkInfo {
    /// The name of the game that it was trained for.
    pub game: String,
    /// What each tile that it knows did in that game.
    pub roles: BTreeMap<char, Role>,
    pub recipe: Recipe,
    /// The tiles in a slice.
    pub breadth: usize,
    /// What each of its inputs and outputs stands for, in order.
    pub tokens: Vec<StringToken>,
    /// The epoch that its weights are from.
    pub epoch: Epoch,
}

impl NetworkInfo {
    /// A token's number. One that the network does not know gets a neighbour's.
    fn number(&self, token: StringToken) -> u16 {
        self.tokens.partition_point(|&earlier| earlier < token).min(self.tokens.len() - 1) as u16
    }

    fn shape(&self) -> NetworkShape {
        let (layers, units) = (self.recipe.layers.into(), self.recipe.units.into());
        NetworkShape {
            inputs: InputEncoder::inputs(self),
            symbols: self.tokens.len(),
            layers,
            units,
        }
    }
}

// No weight is NaN. Saying so lets two `Arc`s of one network be compared by their pointers.
impl Eq for Network {}

impl Network {
    /// How it was trained.
    pub fn recipe(&self) -> Recipe {
        self.info.recipe
    }

    /// The epoch of training that it is from, with its losses.
    pub fn epoch(&self) -> Epoch {
        self.info.epoch
    }

    /// Whether it was trained for this game, and the tiles that it knows still do what they did.
    pub(crate) fn suits(&self, game: &Game) -> Result<(), Error> {
        if self.info.game != game.name() {
            return Err(Error::other_game(&self.info.game, game));
        }
        self.info.roles.iter().try_for_each(|(&symbol, &role)| {
            let cause = match game.tile_with_symbol(symbol).map(|tile| game.role(tile)) {
                Some(now) if now == role => return Ok(()),
                Some(now) => format!("its tile {symbol:?} was {role:?}, and is now {now:?}"),
                None => format!("the game no longer has its tile {symbol:?}"),
            };
            Err(Error::WrongGame { cause })
        })
    }

    pub(crate) fn info(&self) -> &NetworkInfo {
        &self.info
    }

    pub(crate) fn weights(&self) -> impl Iterator<Item = f32> {
        self.weights.values()
    }

    /// Puts a saved network together, or says what is wrong with the parts.
    pub(crate) fn assemble(info: NetworkInfo, weights: &[f32]) -> Result<Self, &'static str> {
        let is_known =
            |token: &StringToken| token.symbol().is_none_or(|it| info.roles.contains_key(&it));
        let knows = |mark| info.tokens.contains(mark);
        if info.recipe != info.recipe.within_limits() {
            Err("its recipe is out of range")
        } else if !(1..=Size::MAX_SIDE as usize).contains(&info.breadth) {
            Err("its breadth is out of range")
        } else if !info.tokens.is_sorted_by(|a, b| a < b) || !StringToken::MARKS.iter().all(knows) {
            Err("its tokens are out of order, or lack a delimiter")
        } else if !info.tokens.iter().all(is_known) {
            Err("one of its tokens is a tile with no role")
        } else if !weights.iter().all(|weight| weight.abs() < 1e6) {
            Err("its weights are out of range")
        } else {
            let weights = Weights::from_values(info.shape(), weights);
            Ok(Self { weights: weights.ok_or("its weights do not fit its size")?, info })
        }
    }
}

#[cfg(test)]
mod tests;
