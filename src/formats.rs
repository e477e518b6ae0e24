//! Every file that Waytile reads or writes. No other module touches the disk.
//!
//! Readers take text or bytes and report a [`Fault`]; the functions that take a path add the
//! file's name to make an [`Error`].

pub mod builtin;
pub mod corpus;
mod error;
pub mod file;
pub mod game;
pub mod pairs;
pub mod png;
#[cfg(feature = "gui")]
pub(crate) mod preferences;
pub mod project;
#[cfg(feature = "gui")]
pub(crate) mod recovery;
pub mod route;
pub mod text;

pub use error::{Error, Fault, Place};
