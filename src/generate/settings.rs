//! The choices that shape a model, and those that shape one level.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Difficulty, Error};
use crate::game::{Game, Role};
use crate::level::Section;

pub(super) const NEEDS_TILE_GAME: &str = "this method plans the player's moves, which it cannot do in a VGDL game; use patterns or evolve";

/// How to train a model. Changing any of it means training again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Training {
    /// The kind of model.
    pub method: Method,
    /// The tiles that a Markov chain looks at.
    pub neighbourhood: Neighbourhood,
    /// Whether [`Method::Multilayer`] has clusters for its sections, in place of a grid.
    pub clustered_sections: bool,
    /// How clusters are found.
    pub clustering: Clustering,
}

impl Training {
    /// Whether sections are clusters of chunks, and so the section layer is a high-level map.
    pub(crate) fn is_clustered(self) -> bool {
        self.method == Method::Hierarchical
            || self.method == Method::Multilayer && self.clustered_sections
    }
}

/// How the examples are cut into chunks, and the chunks sorted into sections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Clustering {
    /// Columns and rows of a chunk: the paper's T. It is held to [`Clustering::SIDES`].
    pub side: u8,
    /// The most clusters: the paper's k. It is held to [`Clustering::COUNTS`].
    pub count: u8,
    /// How chunks are compared.
    pub distance: Distance,
}

impl Clustering {
    /// The sides that a chunk may have.
    pub const SIDES: RangeInclusive<u8> = 2..=8;
    /// The numbers of clusters that there may be.
    pub const COUNTS: RangeInclusive<u8> = 1..=Section::MOST;

    pub(super) fn within_limits(self) -> Self {
        let hold = |value: u8, range: RangeInclusive<u8>| value.clamp(*range.start(), *range.end());
        Self { side: hold(self.side, Self::SIDES), count: hold(self.count, Self::COUNTS), ..self }
    }
}

impl Default for Clustering {
    fn default() -> Self {
        Self { side: 4, count: 15, distance: Distance::Weighted }
    }
}

/// How unlike two chunks are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Distance {
    /// The difference in how many of each tile they have.
    Histogram,
    /// How many tiles differ.
    Direct,
    /// The difference in how likely each tile is to follow another along a row.
    Markov,
    /// The least share of tiles that differ, as one slides over the other.
    Shape,
    /// The paper's WeightedDirect: each tile that differs costs what the two roles say.
    Weighted,
}

impl Distance {
    /// Every distance, in the order of the paper's table.
    pub const ALL: &[Self] =
        &[Self::Histogram, Self::Direct, Self::Markov, Self::Shape, Self::Weighted];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Histogram => "histogram",
            Self::Direct => "direct",
            Self::Markov => "markov",
            Self::Shape => "shape",
            Self::Weighted => "weighted",
        }
    }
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
    /// A chain that lays out kinds of chunk, and a chain for each kind that fills them in.
    Hierarchical,
    /// Gram-Elites: varied segments made of the examples' whole columns or rows, in a row.
    Elites,
    /// A recurrent neural network that writes the level as one string. It takes minutes to train.
    Lstm,
    /// Blocks of 3x3 design patterns, which may come from other games' levels.
    Patterns,
    /// The same, bred for how well simulated players fare. It needs a VGDL game.
    Evolve,
    /// Whole pieces of the example maps, laid along the route. It needs a game of maps.
    #[serde(alias = "Patches")]
    Pieces,
    /// The earlier name of [`Method::Pieces`], which it means.
    #[serde(skip_deserializing)]
    Patches,
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[
        Self::Multilayer,
        Self::Mdmc,
        Self::Hierarchical,
        Self::Elites,
        Self::Lstm,
        Self::Patterns,
        Self::Evolve,
        Self::Pieces,
    ];

    /// The word that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Multilayer => "multilayer",
            Self::Mdmc => "mdmc",
            Self::Hierarchical => "hierarchical",
            Self::Elites => "elites",
            Self::Lstm => "lstm",
            Self::Patterns => "patterns",
            Self::Evolve => "evolve",
            Self::Pieces => "pieces",
            Self::Patches => "patches",
        }
    }

    /// The method that a game gets unless another is asked for.
    pub fn usual_for(game: &Game) -> Self {
        match game.reading() {
            Some(_) => Self::Pieces,
            None if game.is_vgdl() => Self::Patterns,
            None => Self::default(),
        }
    }

    /// Why it cannot make levels of a game, if it cannot.
    pub fn objection(self, game: &Game) -> Option<&'static str> {
        match (self, game.is_vgdl()) {
            (Self::Pieces | Self::Patches, _) if game.maps().is_empty() => Some(
                "pieces lays out parts of whole maps, so it needs a game made from Tiled, LDtk or Godot maps",
            ),
            (Self::Evolve, false) => {
                Some("evolve judges levels by simulating them, so it needs a VGDL game")
            }
            (Self::Patterns | Self::Evolve, _) | (_, false) => None,
            (_, true) => Some(NEEDS_TILE_GAME),
        }
    }

    /// [`Method::objection`], as an error.
    pub(super) fn check(self, game: &Game) -> Result<(), Error> {
        self.objection(game).map_or(Ok(()), |objection| Err(Error::Unsuited(objection)))
    }

    /// Whether it draws on a library of patterns.
    pub(crate) fn uses_patterns(self) -> bool {
        matches!(self, Self::Patterns | Self::Evolve)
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
#[non_exhaustive]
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
    /// Whether to give the model's own sample, with no limits, resampling or repairing.
    pub raw: bool,
    /// How many simulation steps [`Method::Evolve`] may take, if not [`Settings::STEPS`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    /// The name of the example that lends a whole map its look. With none, the seed picks one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub like: Option<String>,
    /// How hard the level is along its way. With none, it is as the examples are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difficulty: Option<Difficulty>,
    /// Whether a win may leave out parts of the route.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allows_shortcuts: bool,
    /// The names of the roles, the kinds of object and the pieces that are never placed.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub without: BTreeSet<String>,
}

impl Settings {
    /// The temperatures that have an effect.
    pub const TEMPERATURES: RangeInclusive<f32> = 0.25..=4.0;
    /// The longest look-ahead that has an effect.
    pub const MAX_LOOK_AHEAD: u8 = 6;
    /// The usual budget of an evolution, in simulation steps.
    pub const STEPS: u64 = 10_000_000;

    /// How much of a level a remix changes, unless the designer says.
    pub(crate) const REMIX_AMOUNT: f32 = 0.3;

    /// The default settings, with a seed.
    pub fn seeded(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }

    /// The power that odds are raised to.
    pub(super) fn sharpness(&self) -> f32 {
        let (coldest, hottest) = Self::TEMPERATURES.into_inner();
        self.temperature.max(coldest).min(hottest).recip()
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            temperature: 1.0,
            look_ahead: 3,
            counts: BTreeMap::new(),
            raw: false,
            steps: None,
            like: None,
            difficulty: None,
            allows_shortcuts: false,
            without: BTreeSet::new(),
        }
    }
}
