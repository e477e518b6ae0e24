//! The arguments of the commands for VGDL games.

use std::path::PathBuf;

use clap::Args;

use super::{CommonArgs, CorpusArgs};
use crate::rules::{Action, Simulation};

#[derive(Debug, Args)]
pub struct SimulateArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// The level to play
    pub level: PathBuf,
    /// One letter a tick: U, D, L and R to move, S to use, N to do nothing
    #[arg(long, value_name = "STRING")]
    pub actions: ActionList,
    /// Decides whatever the game leaves to chance; solutions are found under the default
    #[arg(long, value_name = "N", default_value_t = Simulation::SEED)]
    pub seed: u64,
}

#[derive(Debug, Args)]
pub struct PatternsArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// How many patterns to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub top: usize,
}

#[derive(Debug, Args)]
pub struct ClassesArgs {
    /// VGDL files, or the names of built-in VGDL games
    #[arg(required = true, value_name = "GAME")]
    pub games: Vec<PathBuf>,
    /// Give the classes that levels are generated with, in place of GVGAI's
    #[arg(long)]
    pub corrected: bool,
    /// Print one JSON object a line, one for each game
    #[arg(long)]
    pub json: bool,
}

/// The value of `--actions`.
#[derive(Clone, Debug)]
pub struct ActionList(pub Vec<Action>);

impl std::str::FromStr for ActionList {
    type Err = String;

    fn from_str(letters: &str) -> Result<Self, String> {
        let action = |(letter, place): (char, usize)| {
            Action::with_letter(letter.to_ascii_uppercase()).ok_or_else(|| {
                format!("action {place} is {letter:?}; actions are U, D, L, R, S and N")
            })
        };
        letters.trim().chars().zip(1..).map(action).collect::<Result<_, _>>().map(Self)
    }
}
