//! Projects on disk: reading, saving, and opening a file of levels as one.

mod opening;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::opening::{OpenedLevels, check_maps, from_levels};
use super::{builtin, file, level_files};
use crate::formats::codecs::native;
use crate::formats::codecs::syntax::encoding;
use crate::formats::paths::absolute;
use crate::formats::{Error, IfExists, paths};
use crate::game::Game;
use crate::generate::Example;
use crate::project::{GameSource, Project, ProjectGame};

/// What the name of a project file ends in.
pub(crate) const EXTENSION: &str = "waytile";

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

/// Whether a path is a project's file, or one level of it, like `castle.waytile/Cellar`.
pub(crate) fn is_at(path: &Path) -> bool {
    paths::has_extension(level_files::split(path).0, EXTENSION)
}

/// Where the game of the project at a path is kept.
pub(crate) fn game_of(path: &Path) -> Result<GameSource, Error> {
    let file = level_files::split(path).0;
    file::parse_text(file, |text| native::project_file::game(text, folder_of(&absolute(file))))
}

/// The levels that such a path names, in a game that must not be another than the project's.
pub(super) fn levels_in(path: &Path, game: &Game) -> Result<Vec<(PathBuf, Example)>, Error> {
    let (file, only) = level_files::split(path);
    if let GameSource::Builtin(own) = game_of(file)?
        && own != game.name()
    {
        return Err(Error::new(
            file,
            format!("it is a project of {own}, and not of {}", game.name()),
        ));
    }
    let given = |source| Ok(ProjectGame { source, loaded: Arc::new(game.clone()), missing: None });
    let project = file::parse_text(file, |text| {
        native::project_file::parse(text, folder_of(&absolute(file)), given)
    })?;
    let wanted = project.levels.into_iter().filter(|it| only.is_none_or(|name| it.name == name));
    let levels = Vec::from_iter(wanted.map(|it| (file.join(&it.name), it.into())));
    match only.filter(|_| levels.is_empty()) {
        Some(name) => Err(Error::new(file, format!("it has no level \"{name}\""))),
        None => Ok(levels),
    }
}

/// Writes a project, whole or not at all.
pub(crate) fn write(path: &Path, project: &Project) -> Result<FileFingerprint, Error> {
    let whole_path = absolute(path);
    let text = native::project_file::print(project, folder_of(&whole_path));
    let text = text.map_err(|fault| fault.in_file(path))?;
    file::write(path, text.as_bytes(), IfExists::Replace)?;
    Ok(FileFingerprint::new(whole_path, text.as_bytes()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

#[cfg(test)]
mod tests;
