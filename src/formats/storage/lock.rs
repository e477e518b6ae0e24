//! Keeping two runs of Waytile from writing in one folder at once.

use std::fs;
use std::path::Path;

use super::links::real_path;
use crate::formats::paths;

/// What the name of a file begins with while it is being written.
pub(super) const STAGED_PREFIX: &str = ".waytile-";
/// The number of random letters that follow.
pub(super) const STAGED_LETTERS: usize = 6;

/// The right to write a file and those that belong with it. The system gives it back if its holder
/// is killed. It is not reentrant. A folder that cannot be locked, as some on a network cannot, is
/// written without.
pub(crate) struct FolderLock(Option<fs::File>);

impl FolderLock {
    /// Waits until nobody else is writing in the folder of a file.
    pub fn of(file: &Path) -> Self {
        let opened = match cfg!(unix) {
            true => fs::File::open(paths::folder_of(&real_path(file))),
            // Only Unix can lock a folder, so elsewhere one file stands for them all.
            false => fs::File::create(std::env::temp_dir().join("waytile.lock")),
        };
        Self(opened.and_then(|file| file.lock().map(|()| file)).ok())
    }

    /// Deletes the half-written files that a killed run has left in a folder.
    pub(super) fn tidy(&self, folder: &Path) {
        let is_staged = |entry: &fs::DirEntry| {
            let name = entry.file_name();
            let letters = name.to_str().and_then(|name| name.strip_prefix(STAGED_PREFIX));
            letters.is_some_and(|it| {
                it.len() == STAGED_LETTERS && it.chars().all(char::is_alphanumeric)
            })
        };
        let entries = self.0.iter().flat_map(|_| fs::read_dir(folder)).flatten().flatten();
        entries.filter(is_staged).for_each(|entry| drop(fs::remove_file(entry.path())));
    }
}
