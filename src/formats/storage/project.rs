//! Projects on disk: reading, saving, and opening a file of levels as one.

mod opening;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::opening::{OpenedLevels, check_maps, from_levels};
use super::lock::FolderLock;
use super::{builtin, file};
use crate::formats::codecs::native;
pub(crate) use crate::formats::codecs::native::project_file::EXTENSION;
use crate::formats::codecs::syntax::encoding;
use crate::formats::paths::absolute;
use crate::formats::{Error, IfExists};
use crate::project::{GameSource, Project, ProjectGame};

/// A project's path, and a hash of the bytes that were last read from it or written to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FileFingerprint {
    /// Where it is.
    pub path: PathBuf,
    fingerprint: u64,
}

/// Loads the game of a project.
pub(crate) fn load_game(source: GameSource) -> Result<ProjectGame, Error> {
    let game = match &source {
        GameSource::Builtin(name) => builtin::game(name).unwrap_or_else(|| {
            Err(Error::new(Path::new(name), "no game of this name is built in"))
        }),
        GameSource::File(path) => super::game::load(path),
    };
    Ok(ProjectGame { source, loaded: Arc::new(game?), missing: None })
}

impl FileFingerprint {
    fn new(path: PathBuf, bytes: &[u8]) -> Self {
        Self { path, fingerprint: rustc_hash::FxBuildHasher.hash_one(bytes) }
    }

    /// Whether another program has changed the file since. A deleted file counts as unchanged,
    /// because saving would overwrite nothing.
    pub fn has_changed(&self) -> bool {
        file::read(&self.path).is_ok_and(|bytes| Self::new(self.path.clone(), &bytes) != *self)
    }
}

/// Reads a project. One whose game is missing still opens; see [`ProjectGame::missing`].
pub(crate) fn read(path: &Path) -> Result<(Project, FileFingerprint), Error> {
    let (bytes, whole_path) = (file::read(path)?, absolute(path));
    let project =
        native::project_file::parse(&encoding::decode(&bytes), folder_of(&whole_path), load_game);
    Ok((project.map_err(|fault| fault.in_file(path))?, FileFingerprint::new(whole_path, &bytes)))
}

/// Writes a project, whole or not at all. If the file is `known` and another program has changed it
/// since, it writes nothing and gives nothing.
pub(crate) fn write(
    path: &Path,
    project: &Project,
    known: Option<&FileFingerprint>,
) -> Result<Option<FileFingerprint>, Error> {
    let whole_path = absolute(path);
    let text = native::project_file::print(project, folder_of(&whole_path));
    let text = text.map_err(|fault| fault.in_file(path))?;
    let lock = FolderLock::of(path);
    if known.is_some_and(FileFingerprint::has_changed) {
        return Ok(None);
    }
    file::write_holding(&lock, path, text.as_bytes(), IfExists::Replace)?;
    Ok(Some(FileFingerprint::new(whole_path, text.as_bytes())))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

#[cfg(test)]
mod tests;
