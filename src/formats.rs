//! Every file that Waytile reads or writes.
//!
//! [`corpus`] reads levels of any [`Format`], and [`export`] writes them. Whatever takes text or
//! bytes reports a [`Fault`]; whatever takes a path adds the file's name to make an [`Error`].
//!
//! Inside, `codecs` turns bytes into values and back, `one_layer` stands between maps and the games
//! that have no reading, and `storage` is the only part of the crate that touches the disk. None knows of the editor or the command line.

pub(crate) mod codecs;
mod error;
pub(crate) mod one_layer;
pub(crate) mod paths;
pub(crate) mod storage;

pub use self::codecs::Format;
pub use self::error::{Error, Fault, Place};
pub use self::storage::file::IfExists;
pub use self::storage::{builtin, corpus, export, game, model, route, text};
