//! How a codec gets at other files, such as the tileset that a map names.

use std::path::{Path, PathBuf};

use crate::formats::codecs::syntax::encoding;
use crate::formats::{Error, paths};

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

    /// The files in a folder. One that cannot be read has none.
    fn files_in(&self, _folder: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The folders in a folder, but for hidden ones and links.
    fn folders_in(&self, _folder: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// A path from the root, with every symbolic link in it followed. The file need not exist.
    fn real_path(&self, path: &Path) -> PathBuf {
        paths::absolute(path)
    }

    fn is_same_file(&self, a: &Path, b: &Path) -> bool {
        self.real_path(a) == self.real_path(b)
    }

    /// The file that a path in a file of this folder leads to. If the folder is reached through a
    /// link, `..` leads out of the link's target for a game, and out of the link for Tiled.
    fn resolve(&self, folder: &Path, written: &str) -> PathBuf {
        let by_name = paths::resolve(folder, written);
        let by_links =
            written.contains("..").then(|| paths::resolve(&self.real_path(folder), written));
        by_links.filter(|it| self.exists(it) && !self.is_same_file(it, &by_name)).unwrap_or(by_name)
    }

    /// The path to a target that a file in this folder must hold, for a game to find it.
    fn relative(&self, folder: &Path, target: &Path) -> String {
        let (by_name, folder) = (paths::relative(folder, target), self.real_path(folder));
        match self.is_same_file(&paths::resolve(&folder, &by_name), target) {
            true => by_name,
            false => paths::relative(&folder, &self.real_path(target)),
        }
    }

    /// Rewrites a relative path for a file that moves from one folder to another. No other program
    /// can read an embedded file, so that is expected to be copied into the new folder.
    fn rebase(&self, written: &str, from: &Path, to: &Path) -> String {
        // A colon marks a drive, a URL or one of Tiled's own resources.
        let is_relative =
            !written.is_empty() && !written.starts_with('/') && !written.contains(':');
        if !is_relative || from == to || self.is_same_file(from, to) {
            return written.into();
        }
        let target = self.resolve(from, written);
        match paths::embedded_part(&target).filter(|_| paths::embedded_part(to).is_none()) {
            Some(embedded) => paths::relative(to, &to.join(embedded)),
            None => self.relative(to, &target),
        }
    }

    /// The text of a file in any common encoding, with every line end as `\n`.
    fn read_text(&self, path: &Path) -> Result<String, Error> {
        self.read(path).map(|bytes| encoding::decode(&bytes))
    }
}
