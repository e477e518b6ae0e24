//! The arguments for clustering, for measuring, and for rerunning the papers.

use std::num::{NonZeroU32, NonZeroUsize};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;

use super::{Common, one_of};
use crate::generate::{Clustering, Distance};

#[derive(Debug, Args)]
#[command(next_help_heading = "Clustered sections")]
pub struct Sections {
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
pub struct Metrics {
    #[command(flatten)]
    pub common: Common,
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
pub struct Papers {
    /// The folder of Super Mario Bros. levels
    #[arg(long, value_name = "PATH", required_unless_present = "lode_runner")]
    pub mario: Option<PathBuf>,
    /// The folder of Lode Runner levels
    #[arg(long, value_name = "PATH")]
    pub lode_runner: Option<PathBuf>,
    /// Levels for each cell of the hierarchical paper's table
    #[arg(long, value_name = "N", default_value = "100")]
    pub count: NonZeroU32,
    /// Levels for each path of the multi-layer paper's tables; 0 leaves those out
    #[arg(long, value_name = "N", default_value_t = 50)]
    pub per_path: u16,
    /// How many levels to work on at once; the results are the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

fn within(range: RangeInclusive<u8>) -> clap::builder::RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(i64::from(*range.start())..=i64::from(*range.end()))
}
