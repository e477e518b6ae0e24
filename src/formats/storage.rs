//! Reading and writing files.

pub mod builtin;
pub(crate) mod convert;
pub mod corpus;
pub(crate) mod examples;
pub mod export;
pub(crate) mod file;
pub mod game;
pub(crate) mod images;
pub mod model;
#[cfg(feature = "gui")]
pub(crate) mod preferences;
pub(crate) mod project;
#[cfg(feature = "gui")]
pub(crate) mod recovery;
pub(crate) mod vgdl;
