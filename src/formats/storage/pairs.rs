//! Tables of segment pairs on disk.

use std::path::{Path, PathBuf};

use super::file;
use crate::formats::Error;
use crate::formats::codecs::pairs;

/// Reads the pairs of a table, whose paths are relative to the table.
pub(crate) fn read(path: &Path) -> Result<Vec<[PathBuf; 2]>, Error> {
    let pairs = file::parse_text(path, pairs::parse)?;
    if pairs.is_empty() {
        return Err(Error::new(path, "there is no pair under its header"));
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    Ok(pairs
        .into_iter()
        .map(|pair| pair.map(|name| folder.join(name.replace('\\', "/"))))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_alone_is_no_table() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), "from\tto\n").unwrap();
        assert_eq!(read(file.path()).unwrap_err().fault.cause, "there is no pair under its header");
    }
}
