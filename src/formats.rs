//! Every file that Waytile reads or writes. No other module touches the disk.
//!
//! Readers take text or bytes and report a [`Fault`]; the functions that take a path add the
//! file's name to make an [`Error`].
//!
//! Each [`Format`] of levels reads into one neutral document, which a game then gives roles.
//! [`corpus`] reads any of them, and [`export`] writes any.

mod atlas;
pub mod builtin;
pub(crate) mod convert;
pub mod corpus;
mod csv;
mod document;
pub(crate) mod draft;
mod error;
pub mod export;
pub(crate) mod file;
mod format;
pub mod game;
pub(crate) mod images;
mod json;
mod ldtk;
mod legend;
pub(crate) mod maps;
mod mario;
pub(crate) mod measures;
pub mod model;
pub(crate) mod pairs;
pub(crate) mod paths;
pub(crate) mod png;
#[cfg(feature = "gui")]
pub(crate) mod preferences;
pub(crate) mod project;
#[cfg(feature = "gui")]
pub(crate) mod recovery;
pub mod route;
mod suggest;
pub mod text;
mod tiled;
mod versioned;
pub(crate) mod vgdl;
mod xml;

pub use error::{Error, Fault, Place};
pub use file::IfExists;
pub use format::Format;
