//! The arguments for a game's pieces.

use std::path::PathBuf;

use clap::Args;

use super::CommonArgs;
use super::levels::region;
use crate::level::Region;

#[derive(Debug, Args)]
pub struct PiecesArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Save a region of a map as a piece of this name
    #[arg(long, value_name = "NAME", requires = "from")]
    pub save: Option<String>,
    /// The map to take it from
    #[arg(long, value_name = "LEVEL", requires = "save")]
    pub from: Option<PathBuf>,
    /// The column and row of its corner, and its size [default: the whole map]
    #[arg(long, value_name = "X,Y,WxH", value_parser = region, requires = "save")]
    pub region: Option<Region>,
    /// A piece that new levels should have; may be repeated
    #[arg(long, value_name = "NAME")]
    pub favour: Vec<String>,
    /// A piece, a role or a kind of object that no new level should have; may be repeated
    #[arg(long, value_name = "NAME")]
    pub ban: Vec<String>,
    /// Take back a ban or a favour, or delete a piece of your own; may be repeated
    #[arg(long, value_name = "NAME")]
    pub forget: Vec<String>,
    /// List the themes of levels that look like this example [default: the first]
    #[arg(long, value_name = "EXAMPLE")]
    pub like: Option<String>,
    /// Write a picture of each piece and each theme into this folder
    #[arg(long, value_name = "FOLDER")]
    pub pictures: Option<PathBuf>,
}
