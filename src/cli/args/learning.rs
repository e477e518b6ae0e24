//! The arguments that say what to learn, and how.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::{CommonArgs, CorpusArgs, one_of, within};
use crate::game::Game;
use crate::generate::{Clustering, Distance, Encoding, Method, Neighbourhood, Recipe, Training};

#[derive(Debug, Args)]
#[command(mut_arg("json", |json| json.hide(true)))]
pub struct TrainArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// The model file to write. A network is saved each time that it improves, so Ctrl+C keeps the best so far
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub learning: LearningArgs,
    #[command(flatten)]
    pub network: NetworkArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Learning")]
pub struct LearningArgs {
    /// The kind of model [default: pieces for a game of maps, patterns for a VGDL game, or else multilayer]
    #[arg(long, value_parser = method_parser())]
    pub method: Option<Method>,
    /// The neighbours that a tile is chosen by; under multilayer, ns0 to ns3 are the paper's nsl0 to nsl3
    #[arg(long, default_value = "wide", value_parser = one_of(Neighbourhood::ALL, Neighbourhood::name))]
    pub neighbourhood: Neighbourhood,
    #[command(flatten)]
    pub sections: ClusteringArgs,
}

impl LearningArgs {
    pub fn training(&self, game: &Game) -> Training {
        let ClusteringArgs { clustered, chunk, clusters, distance, .. } = self.sections;
        Training {
            method: self.method.unwrap_or(Method::usual_for(game)),
            neighbourhood: self.neighbourhood,
            clustered_sections: clustered,
            clustering: Clustering { side: chunk, count: clusters, distance },
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Clustered sections")]
pub struct ClusteringArgs {
    /// Give multilayer the sections that hierarchical has, in place of a grid
    #[arg(long)]
    pub clustered: bool,
    /// Columns and rows of a chunk (the paper's T)
    #[arg(long, value_name = "T", default_value_t = Clustering::default().side)]
    #[arg(value_parser = within(Clustering::SIDES))]
    pub chunk: u8,
    /// The most kinds of chunk (the paper's k)
    #[arg(long, value_name = "K", default_value_t = Clustering::default().count)]
    #[arg(value_parser = within(Clustering::COUNTS))]
    pub clusters: u8,
    /// How chunks are compared
    #[arg(long, default_value = "weighted", value_parser = one_of(Distance::ALL, Distance::name))]
    pub distance: Distance,
    /// A level of one chunk, or a folder of them, to use in place of clustering; may be repeated
    #[arg(long, value_name = "PATH", conflicts_with = "clusters")]
    pub pick: Vec<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "The LSTM")]
pub struct NetworkArgs {
    /// How levels are spelled as strings [default: upward-paths]
    #[arg(long, value_parser = one_of(Encoding::ALL, Encoding::name))]
    pub encoding: Option<Encoding>,
    /// Show the network only the last token, as the paper does, and not its place and neighbours
    #[arg(long)]
    pub no_hints: bool,
    /// Learn from the examples alone, as the paper does, and not from the network's own corrected levels
    #[arg(long)]
    pub no_practice: bool,
    /// How many layers are stacked; the paper has 3
    #[arg(long, value_name = "N", default_value_t = Recipe::default().layers, value_parser = within(Recipe::LAYERS))]
    pub layers: u16,
    /// LSTM blocks in a layer, rounded up to a multiple of 16; the paper has 512
    #[arg(long, value_name = "N", default_value_t = Recipe::default().units, value_parser = within(Recipe::UNITS))]
    pub units: u16,
    /// The percentage of each layer's outputs that training drops
    #[arg(long, value_name = "PERCENT", default_value_t = Recipe::default().dropout, value_parser = within(Recipe::DROPOUTS))]
    pub dropout: u16,
    /// How many strings are read side by side; each 8 can use a core
    #[arg(long, value_name = "N", default_value_t = Recipe::default().batch, value_parser = within(Recipe::BATCHES))]
    pub batch: u16,
    /// The most passes over the examples; training stops sooner if the held-out loss stops falling
    #[arg(long, value_name = "N", default_value_t = Recipe::default().epochs, value_parser = within(Recipe::EPOCHS))]
    pub epochs: u16,
    /// Decides the first weights, and which levels are held out
    #[arg(long, value_name = "N", default_value_t = Recipe::default().seed)]
    pub seed: u64,
}

impl NetworkArgs {
    pub fn recipe(&self) -> Recipe {
        let Self { encoding, no_hints, no_practice, layers, units, dropout, batch, epochs, seed } =
            *self;
        let encoding = encoding.unwrap_or(Recipe::default().encoding);
        Recipe {
            encoding,
            hints: !no_hints,
            practice: !no_practice,
            layers,
            units,
            dropout,
            batch,
            epochs,
            seed,
        }
    }
}

/// Takes the name of any method, and the name that `pieces` had before.
fn method_parser() -> impl TypedValueParser<Value = Method> {
    let earlier = PossibleValue::new(Method::Patches.name()).hide(true);
    let names = Method::ALL.iter().map(|it| PossibleValue::new(it.name())).chain([earlier]);
    let method = |name: String| Method::ALL.iter().copied().find(|it| it.name() == name);
    PossibleValuesParser::new(names).map(move |name| method(name).unwrap_or(Method::Pieces))
}
