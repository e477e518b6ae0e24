//! The arguments, and their help.

mod analysis;
mod files;
mod learning;
mod levels;
mod pieces;
mod player;
mod segments;
mod vgdl;

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedI64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

pub use self::analysis::{MetricsArgs, PapersArgs};
pub use self::files::{ConvertArgs, MovementKind, NewGameArgs, OutputArgs, RoleAssignment};
pub use self::learning::{LearningArgs, NetworkArgs, TrainArgs};
pub use self::levels::{CheckArgs, GenerateArgs, RepairArgs, WantedCount};
pub use self::pieces::PiecesArgs;
pub use self::player::PlayerArgs;
pub use self::segments::{LinkArgs, SegmentsArgs};
pub use self::vgdl::{ClassesArgs, PatternsArgs, SimulateArgs};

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
  waytile check castle.waytile
  waytile check --summary --pictures failures my-game")]
    Check(CheckArgs),
    /// Make a level playable by changing a few tiles
    #[command(after_help = "Example:
  waytile repair --game platformer broken.txt --out mended.txt")]
    Repair(RepairArgs),
    /// Join segments with the shortest links that keep the whole unbroken and playable
    #[command(after_help = "Examples:
  waytile link --game platformer a.txt b.txt c.txt --out level.txt
  waytile link --game dungeon --pairs pairs.tsv --min-length 1 --json
  waytile link --game climber --walk 6 --difficulty 0..1 library")]
    Link(LinkArgs),
    /// Make a library of segments to link
    #[command(after_help = "Examples:
  waytile segments --game platformer --out library
  waytile segments --game dungeon --cut --size 12x11 --out pieces")]
    Segments(SegmentsArgs),
    /// List the pieces and the themes of a game of maps, and save, favour or ban pieces
    #[command(after_help = "Examples:
  waytile pieces --game my-game --pictures pieces
  waytile pieces --game my-game --save cabin --from level.tmx --region 10,4,12x8 --favour cabin")]
    Pieces(PiecesArgs),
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
    /// Install the extension that checks, regenerates and grows maps from Tiled's own Map menu
    #[command(after_help = "Example:
  waytile tiled-extension")]
    TiledExtension {
        /// The folder to put it in, such as a Tiled project's [default: the user's extensions]
        #[arg(long, value_name = "FOLDER")]
        folder: Option<PathBuf>,
    },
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
    /// ruins, digger, platformer, climber, dungeon, crypt, crossing, quarry, or the path of a game's folder, RON file or VGDL file
    /// [default: that of the project or the model, or the one that was made from these maps and lies near them]
    #[arg(long, value_name = "GAME")]
    pub game: Option<PathBuf>,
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
