//! The arguments for making and linking segments.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::{CommonArgs, CorpusArgs, OutputArgs};
use crate::generate::{Difficulty, GramElites};
use crate::level::Size;
use crate::link;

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
    /// How hard the segments are along the walk, from 0 for the library's easiest to 1 for its hardest
    #[arg(long, value_name = "D[..D]", requires = "walk", conflicts_with = "rising")]
    pub difficulty: Option<Difficulty>,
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
    /// Cut up the example levels and keep what can be crossed, in place of making new segments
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
