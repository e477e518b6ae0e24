//! Levels as plain text: one symbol a cell, one line a row, top row first.

use std::path::Path;

use super::file;
use crate::formats::Error;
pub use crate::formats::codecs::text::{parse, print, rows};
use crate::game::Game;
use crate::level::Level;

/// Reads a level from a text file. [`corpus`](super::corpus) reads any format.
pub fn read(path: &Path, game: &Game) -> Result<Level, Error> {
    file::parse_text(path, |text| parse(text, game)).map(Level::new)
}
