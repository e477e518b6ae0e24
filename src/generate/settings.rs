//! The choices that shape a model, and those that shape one level.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::game::Role;

/// How to train a model. Changing any of it means training again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Training {
    /// The kind of model.
    pub method: Method,
    /// The tiles that a Markov chain looks at.
    pub neighbourhood: Neighbourhood,
}

/// A kind of model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// A Markov chain that chooses each tile given its neighbours, the path and the section.
    #[default]
    Multilayer,
    /// A Markov chain that chooses each tile given its neighbours alone.
    Mdmc,
    /// Gram-Elites: varied segments made of the examples' whole columns or rows, in a row.
    Elites,
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[Self::Multilayer, Self::Mdmc, Self::Elites];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Multilayer => "multilayer",
            Self::Mdmc => "mdmc",
            Self::Elites => "elites",
        }
    }
}

/// The neighbours that a Markov chain chooses a tile by.
///
/// The first four are the network structures of Snodgrass and Ontañón. Under
/// [`Method::Multilayer`] they also see the path and the section, and are their nsl0 to nsl3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Neighbourhood {
    /// None.
    Ns0,
    /// The tile to the left.
    Ns1,
    /// Left and below.
    Ns2,
    /// Left, below, and below left.
    Ns3,
    /// Nine neighbours, and how far across the level's direction the cell is.
    #[default]
    Wide,
}

impl Neighbourhood {
    /// Every neighbourhood, the smallest first.
    pub const ALL: &[Self] = &[Self::Ns0, Self::Ns1, Self::Ns2, Self::Ns3, Self::Wide];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ns0 => "ns0",
            Self::Ns1 => "ns1",
            Self::Ns2 => "ns2",
            Self::Ns3 => "ns3",
            Self::Wide => "wide",
        }
    }
}

/// How to sample one level. The same model, template and settings give the same level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Which of all the possible levels to make.
    pub seed: u64,
    /// Below 1, common tiles become commoner still; above 1, rare ones get their chance.
    /// It is held to [`Settings::TEMPERATURES`].
    pub temperature: f32,
    /// How many cells ahead a tile must leave a context that the examples have.
    /// It is held to [`Settings::MAX_LOOK_AHEAD`].
    pub look_ahead: u8,
    /// The fewest and the most tiles of a role, in place of the game's usual counts.
    pub counts: BTreeMap<Role, (u32, u32)>,
    /// Whether to give the model's own sample, with no limits, resampling or mending.
    pub raw: bool,
}

impl Settings {
    /// The temperatures that have an effect.
    pub const TEMPERATURES: std::ops::RangeInclusive<f32> = 0.25..=4.0;
    /// The longest look-ahead that has an effect.
    pub const MAX_LOOK_AHEAD: u8 = 6;

    /// The default settings, with a seed.
    pub fn seeded(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, temperature: 1.0, look_ahead: 3, counts: BTreeMap::new(), raw: false }
    }
}
