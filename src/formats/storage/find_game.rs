//! Which game some files are of, when nobody has said.

use std::path::{Path, PathBuf};

use super::{builtin, file, folder, level_files, project_levels, vgdl};
use crate::formats::codecs::native::game_file::{self, FILE_NAME};
use crate::formats::codecs::native::model_file;
use crate::formats::{Error, paths};
use crate::game::GameDefinition;
use crate::project::GameSource;

/// How many folders are searched for a game's: that of the maps, and those above it.
const FOLDERS_SEARCHED: usize = 4;

/// The game that a project, a model, a game's folder or the levels at a path settle, if they do.
pub(crate) fn of(path: &Path) -> Result<Option<GameSource>, Error> {
    if project_levels::is_in_project(path) {
        return project_levels::game_of(path).map(Some);
    }
    let mut folders = if paths::has_extension(path, model_file::EXTENSION) {
        let name = file::parse_text(path, model_file::game_name)?.unwrap_or_default();
        let named = games_near(path).filter(|(_, game)| game.name == name);
        match Vec::from_iter(named.map(|(folder, _)| folder)) {
            none if none.is_empty() && builtin::names().any(|it| it == name) => {
                return Ok(Some(GameSource::Builtin(name)));
            }
            folders => folders,
        }
    } else if path.join(FILE_NAME).is_file() {
        vec![path.to_owned()]
    } else {
        vgdl::game_beside(path).map_or_else(|| made_from(path), |game| vec![game])
    };
    if let [first, second, ..] = &folders[..] {
        let (first, second) = (first.display(), second.display());
        return Err(Error::new(
            path,
            format!("it may be of the game {first} or of {second}; say which with --game"),
        ));
    }
    Ok(folders.pop().map(GameSource::File))
}

/// The folders of the games near some levels that were made from them or, if there are none, from
/// levels beside them.
pub(crate) fn made_from(levels: &Path) -> Vec<PathBuf> {
    let levels = paths::absolute(level_files::split(levels).0);
    let nearness = |(folder, game): (PathBuf, GameDefinition)| {
        let sources = game.source.map(|it| it.paths).unwrap_or_default();
        let holds = |source: &PathBuf| levels.starts_with(source) || source.starts_with(&levels);
        let is_beside = |source: &PathBuf| source.parent() == levels.parent() && source.is_file();
        let is_own = sources.iter().any(holds) || levels.starts_with(&folder);
        (is_own || sources.iter().any(is_beside)).then_some((is_own, folder))
    };
    let mut found = Vec::from_iter(games_near(&levels).filter_map(nearness));
    let has_own = found.iter().any(|&(is_own, _)| is_own);
    found.retain(|&(is_own, _)| is_own == has_own);
    found.into_iter().map(|(_, folder)| folder).collect()
}

/// The games whose folders hold a path, or lie in one that does, the nearest first.
fn games_near(path: &Path) -> impl Iterator<Item = (PathBuf, GameDefinition)> + use<> {
    let path = paths::absolute(path);
    let above = path.ancestors().filter(|it| it.is_dir()).take(FOLDERS_SEARCHED);
    let mut folders = Vec::new();
    for folder in above.flat_map(|it| [vec![it.to_owned()], folder::folders_in(it)].concat()) {
        if folder.join(FILE_NAME).is_file() && !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    folders.into_iter().filter_map(|folder| {
        let file = folder.join(FILE_NAME);
        Some((folder, game_file::definition(&file, &file::read_text(&file).ok()?).ok()?))
    })
}
