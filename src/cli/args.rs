//! The arguments, and their help.

mod analysis;
mod files;
mod learning;
mod vgdl;

use std::num::{NonZeroU32, NonZeroUsize};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedI64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

pub use self::analysis::{MetricsArgs, PapersArgs};
pub use self::files::{ConvertArgs, MovementKind, NewGameArgs, OutputArgs, RoleAssignment};
pub use self::learning::{LearningArgs, NetworkArgs, TrainArgs};
pub use self::vgdl::{ClassesArgs, PatternsArgs, SimulateArgs};
use crate::generate::{GramElites, Settings};
use crate::level::Size;
use crate::link;
use crate::solve::CheckOptions;

/// A level editor for tile games: draw the player's route, and a beatable level grows around it.
///
/// With no subcommand, opens the editor.
#[derive(Debug, Parser)]
#[command(name = "waytile", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  waytile                                            open the editor
  waytile castle.waytile                             open it on a project
  waytile generate --game digger --out level.png     grow a level
  waytile help generate                              see a subcommand's flags and examples

Exit status: 0 if all is well, 1 if a level is not playable, 2 for bad usage or input.")]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<CliCommand>,
    /// A project, a level, a game's folder or a folder of maps to open in the editor
    pub file: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Grow playable levels, around a route if one is given
    #[command(after_help = "Examples:
  waytile generate --game digger --seed 7
  waytile generate --game platformer --route route.txt --out level.png
  waytile generate --game digger --corpus my-levels --count 20 --tiles gold=10..15 --out new-levels")]
    Generate(GenerateArgs),
    /// Learn from example levels, and save the model for `generate --model`
    #[command(after_help = "Examples:
  waytile train --game platformer --corpus my-levels --method lstm --out mine.wtmodel
  waytile generate --game platformer --model mine.wtmodel --count 20 --out new-levels")]
    Train(TrainArgs),
    /// Say whether levels can be beaten, and if not, where they break
    #[command(after_help = "Examples:
  waytile check --game digger level.txt
  waytile check --game platformer --json my-levels")]
    Check(CheckArgs),
    /// Make a level playable by changing as few tiles as can be found
    #[command(after_help = "Example:
  waytile repair --game platformer broken.txt --out mended.txt")]
    Repair(RepairArgs),
    /// Join segments with the shortest links that keep the whole unbroken and playable
    #[command(after_help = "Examples:
  waytile link --game platformer a.txt b.txt c.txt --out level.txt
  waytile link --game dungeon --pairs pairs.tsv --min-length 1 --json
  waytile link --game climber --walk 6 --rising library")]
    Link(LinkArgs),
    /// Make a library of segments to link
    #[command(after_help = "Examples:
  waytile segments --game platformer --out library
  waytile segments --game dungeon --cut --size 12x11 --out pieces")]
    Segments(SegmentsArgs),
    /// Measure levels, one by one and as a set
    #[command(after_help = "Examples:
  waytile metrics --game platformer level.txt
  waytile metrics --game digger --corpus my-levels --csv new-levels")]
    Metrics(MetricsArgs),
    /// Rerun the tables of the hierarchical MdMC, multi-layer MdMC and LSTM papers
    #[command(after_help = "Examples:
  waytile papers --mario vglc/smb --lode-runner vglc/lode-runner
  waytile papers --lstm vglc/smb --lstm vglc/smb2j")]
    Papers(PapersArgs),
    /// Write levels in another format; between files of one level editor, nothing is lost
    #[command(after_help = "Examples:
  waytile convert a.tmx other/b.tmj
  waytile convert --game platformer level.txt level.tmx --draw-solution
  waytile convert world.ldtk pictures --format png")]
    Convert(ConvertArgs),
    /// Make a game from example levels, to use wherever a built-in one can be
    #[command(after_help = "Examples:
  waytile new-game world.ldtk --jump 3,5 --role water=deadly --out my-game
  waytile generate --game my-game --count 5 --into world.ldtk")]
    NewGame(NewGameArgs),
    /// Play a level of a VGDL game with given actions, and say how it stands
    #[command(after_help = "Example:
  waytile simulate --game zelda.txt zelda_lvl0.txt --actions RRDDSN --json")]
    Simulate(SimulateArgs),
    /// List the commonest 3x3 design patterns of a corpus, and the games that they come from
    #[command(after_help = "Example:
  waytile patterns --game crypt --corpus gvgai/examples/gridphysics --top 6")]
    Patterns(PatternsArgs),
    /// Say what each sprite of a VGDL game is to the player: solid, harmful, collectable
    #[command(after_help = "Example:
  waytile classes --corrected zelda.txt")]
    Classes(ClassesArgs),
    /// Print a script that makes a shell complete Waytile's subcommands and flags
    #[command(after_help = "Examples:
  waytile completions bash > ~/.local/share/bash-completion/completions/waytile
  waytile completions fish > ~/.config/fish/completions/waytile.fish")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct CommonArgs {
    /// digger, platformer, climber, dungeon, crypt, crossing, quarry, or the path of a game's folder, RON file or VGDL file
    #[arg(long, value_name = "GAME")]
    pub game: PathBuf,
    /// The layer of Tiled and LDtk files that holds the gameplay [default: the game's]
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,
    /// Print one JSON object a line, one for each level
    #[arg(long)]
    pub json: bool,
    /// How many levels to work on at once; the results are the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
pub struct CorpusArgs {
    /// A file of levels in any format, or a folder of them, to learn from; may be repeated [default: the starter levels]
    #[arg(long = "corpus", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct GenerateArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// A model that `waytile train` saved, to use in place of learning
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// A file with one x,y point a line; a point may end in ,dig_left or ,dig_right
    #[arg(long, value_name = "FILE")]
    pub route: Option<PathBuf>,
    /// Columns and rows [default: the game's, or those of the example that a map looks like]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// The example that lends a whole map its look and size [default: the seed picks one]
    #[arg(long, value_name = "EXAMPLE")]
    pub like: Option<String>,
    /// A level to begin with: its tiles are kept, and the rest follows on from them
    #[arg(long = "continue", value_name = "FILE")]
    pub opening: Option<PathBuf>,
    /// Let the network decide how long each level is (lstm only)
    #[arg(long, conflicts_with = "route")]
    pub until_end: bool,
    /// The first level's seed; each further level adds one
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many levels to make
    #[arg(long, value_name = "N", default_value = "1")]
    pub count: NonZeroU32,
    /// Give the model's own sample, with no constraints, resampling or repair
    #[arg(long)]
    pub raw: bool,
    /// How many tiles of a kind to have, such as gold=10..15 or guards=0; may be repeated
    #[arg(long, value_name = "KIND=MIN..MAX")]
    pub tiles: Vec<WantedCount>,
    /// From 0.25 to 4: below 1 is tamer than the examples, above 1 is more adventurous
    #[arg(long, value_name = "T", default_value_t = 1.0, value_parser = temperature)]
    pub temperature: f32,
    /// How many cells ahead each tile must leave a context that the examples have
    #[arg(long, value_name = "N", default_value_t = Settings::default().look_ahead)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=Settings::MAX_LOOK_AHEAD.into()))]
    pub look_ahead: u8,
    /// How many simulation steps evolve may take for each level [default: 10000000]
    #[arg(long, value_name = "N")]
    pub steps: Option<u64>,
    #[command(flatten)]
    pub out: OutputArgs,
    #[command(flatten)]
    pub learning: LearningArgs,
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Check each as a piece of a longer level, entered and left through padding
    #[arg(long)]
    pub segment: bool,
    /// How many states to search before the verdict is "unknown"
    #[arg(long, value_name = "STATES", default_value_t = CheckOptions::default().states)]
    pub budget: u64,
    /// Levels, or folders of levels
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct RepairArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// The level to mend; it is left as it is
    pub file: PathBuf,
    #[command(flatten)]
    pub out: OutputArgs,
}

#[derive(Debug, Args)]
pub struct LinkArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// Segments, or folders of them, in the order of play
    #[arg(value_name = "SEGMENT", required_unless_present = "pairs", conflicts_with = "pairs")]
    pub segments: Vec<PathBuf>,
    /// Link each pair in a table whose "from" and "to" columns are paths relative to it
    #[arg(long, value_name = "FILE")]
    pub pairs: Option<PathBuf>,
    /// Take the segments as a library, and make a level of this many of them
    #[arg(long, value_name = "N", conflicts_with = "pairs")]
    pub walk: Option<NonZeroUsize>,
    /// Walk from the easiest segments to the hardest
    #[arg(long, requires = "walk")]
    pub rising: bool,
    /// Which walk to take
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Give up to this many ways of linking two segments, the shortest first
    #[arg(long, value_name = "N", conflicts_with_all = ["pairs", "walk"])]
    pub alternatives: Option<NonZeroUsize>,
    /// The fewest slices in a link, not counting those that complete a structure
    #[arg(long, value_name = "N", default_value_t = link::Options::default().min_length)]
    pub min_length: usize,
    /// The most slices in a link, not counting those that complete a structure
    #[arg(long, value_name = "N", default_value_t = link::Options::default().max_length)]
    pub max_length: usize,
    /// A level whose columns (or rows, in a game that runs up) are what links are made of
    #[arg(long, value_name = "FILE")]
    pub slices: Option<PathBuf>,
    #[command(flatten)]
    pub out: OutputArgs,
}

#[derive(Debug, Args)]
pub struct SegmentsArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// Cut up the example levels and keep what can be crossed, in place of breeding with Gram-Elites
    #[arg(long)]
    pub cut: bool,
    /// Columns and rows of a segment [default: about one screen]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// How many segments Gram-Elites tries
    #[arg(long, value_name = "N", default_value_t = GramElites::STEPS)]
    pub steps: usize,
    /// Which library to breed
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub out: OutputArgs,
}

/// The value of `--tiles`.
#[derive(Clone, Debug)]
pub struct WantedCount {
    pub label: String,
    pub range: (u32, u32),
}

impl std::str::FromStr for WantedCount {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (label, range) = text.split_once('=')?;
            let (min, max) = range.split_once("..").unwrap_or((range, range));
            Some(Self { label: label.to_owned(), range: (min.parse().ok()?, max.parse().ok()?) })
        };
        parse().ok_or("write a kind and a count, like gold=10..15 or guards=0")
    }
}

fn temperature(text: &str) -> Result<f32, String> {
    let range = Settings::TEMPERATURES;
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}

/// Parses a number in a range.
fn within<T>(range: RangeInclusive<T>) -> RangedI64ValueParser<T>
where
    T: Copy + Into<i64> + TryFrom<i64> + Send + Sync,
{
    RangedI64ValueParser::new().range((*range.start()).into()..=(*range.end()).into())
}

/// Parses the name of one of some library values, which know nothing of clap.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(all.iter().map(|&value| name(value)));
    names.try_map(move |text| {
        all.iter().copied().find(|&value| name(value) == text).ok_or("no such value")
    })
}
