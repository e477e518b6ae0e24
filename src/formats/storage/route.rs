//! Routes as text: one `x,y` point a line, which may end in `,dig_left` or `,dig_right`.

use std::path::Path;

use super::file;
use crate::formats::Error;
pub use crate::formats::codecs::route::{parse, print};
use crate::level::{Route, Size};

/// Reads a route for a level of this size from a file.
pub fn read(path: &Path, size: Size) -> Result<Route, Error> {
    file::parse_text(path, |text| parse(text, size))
}
