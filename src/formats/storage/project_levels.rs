//! Reading a project only for its levels, or for where its game is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{file, level_files};
use crate::formats::codecs::native::project_file;
use crate::formats::paths::{absolute, folder_of};
use crate::formats::{Error, paths};
use crate::game::Game;
use crate::generate::Example;
use crate::project::{GameSource, ProjectGame};

/// Whether a path is a project's file, or one level of it, like `castle.waytile/Cellar`.
pub(crate) fn is_in_project(path: &Path) -> bool {
    paths::has_extension(level_files::split(path).0, project_file::EXTENSION)
}

/// Where the game of the project at a path is kept.
pub(crate) fn game_of(path: &Path) -> Result<GameSource, Error> {
    let file = level_files::split(path).0;
    file::parse_text(file, |text| project_file::game(text, &folder_of(&absolute(file))))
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
        project_file::parse(text, &folder_of(&absolute(file)), given)
    })?;
    let wanted = project.levels.into_iter().filter(|it| only.is_none_or(|name| it.name == name));
    let levels = Vec::from_iter(wanted.map(|it| (file.join(&it.name), it.into())));
    match only.filter(|_| levels.is_empty()) {
        Some(name) => Err(Error::new(file, format!("it has no level \"{name}\""))),
        None => Ok(levels),
    }
}
