//! How a codec gets at other files, such as the tileset that a map names.

use std::path::Path;

use crate::formats::Error;
use crate::formats::codecs::syntax::encoding;

/// The largest file that is read. It is far above any real level, and keeps a wrong file from
/// filling the memory.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;

/// Read-only access to files: those on the disk, or those that are embedded in the program.
pub(crate) trait FileReader {
    /// The bytes of a file.
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error>;

    /// Whether there is a file, and not a folder, at a path.
    fn is_file(&self, path: &Path) -> bool;

    /// Whether there is anything at a path.
    fn exists(&self, path: &Path) -> bool {
        self.is_file(path)
    }

    /// The text of a file in any common encoding, with every line end as `\n`.
    fn read_text(&self, path: &Path) -> Result<String, Error> {
        self.read(path).map(|bytes| encoding::decode(&bytes))
    }
}
