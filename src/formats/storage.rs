//! Reading and writing files. This is the only module that touches the disk.
//!
//! It finds files, hands their bytes to the [`codecs`](super::codecs), and writes what those give
//! back. It knows nothing of any format's syntax, nor of the editor or the command line.

pub mod builtin;
pub(crate) mod convert;
pub mod corpus;
mod embedded;
pub(crate) mod examples;
pub mod export;
pub(crate) mod file;
pub(crate) mod find_game;
pub(crate) mod folder;
pub mod game;
pub(crate) mod game_levels;
pub(crate) mod images;
pub(crate) mod in_place;
#[cfg(feature = "gui")]
pub(crate) mod launch;
mod legend;
pub(crate) mod level_files;
mod links;
pub(crate) mod lock;
pub mod model;
pub(crate) mod moved;
pub(crate) mod pairs;
pub(crate) mod pieces;
#[cfg(feature = "gui")]
pub(crate) mod preferences;
pub(crate) mod project;
pub(crate) mod project_levels;
#[cfg(feature = "gui")]
pub(crate) mod recovery;
pub mod route;
mod snapshot;
pub mod text;
pub(crate) mod tiled_extension;
pub(crate) mod vgdl;
#[cfg(feature = "gui")]
pub(crate) mod watch;
pub(crate) mod world;
