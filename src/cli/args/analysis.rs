//! The arguments for measuring, and for rerunning the papers.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use clap::Args;

use super::{CommonArgs, NetworkArgs};

#[derive(Debug, Args)]
pub struct MetricsArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Levels that style and copying are measured against; may be repeated [default: the starter levels]
    #[arg(long, value_name = "PATH")]
    pub corpus: Vec<PathBuf>,
    /// The route to count items on, for levels that have none of their own
    #[arg(long, value_name = "FILE")]
    pub route: Option<PathBuf>,
    /// Print a CSV table, with a row for each level
    #[arg(long, conflicts_with_all = ["json", "summary"])]
    pub csv: bool,
    /// Print only the figures of all the levels together
    #[arg(long)]
    pub summary: bool,
    /// Levels, or folders of levels
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct PapersArgs {
    /// The folder of Super Mario Bros. levels
    #[arg(long, value_name = "PATH", required_unless_present_any = ["lode_runner", "lstm"])]
    pub mario: Option<PathBuf>,
    /// The folder of Lode Runner levels
    #[arg(long, value_name = "PATH")]
    pub lode_runner: Option<PathBuf>,
    /// A folder of Super Mario levels to train the LSTM paper's eight networks on; may be repeated
    #[arg(long, value_name = "PATH")]
    pub lstm: Vec<PathBuf>,
    /// Levels for each row of the hierarchical and LSTM papers' tables
    #[arg(long, value_name = "N", default_value = "100")]
    pub count: NonZeroU32,
    /// Levels for each path of the multi-layer paper's tables; 0 leaves those out
    #[arg(long, value_name = "N", default_value_t = 50)]
    pub per_path: u16,
    /// How many levels to work on at once; the results are the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub network: NetworkArgs,
}
