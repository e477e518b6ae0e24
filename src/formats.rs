//! Every file that Waytile reads or writes. No other module touches the disk.
//!
//! Readers take text or bytes and report a [`Fault`]; the functions that take a path add the
//! file's name to make an [`Error`].
//!
//! Each [`Format`] of levels reads into one neutral document, which a game then gives roles.
//! [`corpus`] reads any of them, and [`export`] writes any.

pub(crate) mod codecs;
mod error;
pub(crate) mod paths;
pub(crate) mod storage;

pub use self::codecs::Format;
pub use self::error::{Error, Fault, Place};
pub use self::storage::file::IfExists;
pub use self::storage::{builtin, corpus, export, game, model, route, text};
