//! A file of levels as a project of its own.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Design, GameSource, Project, ProjectGame, absolute};
use crate::formats::{Error, builtin, corpus, file};

/// A text level with fewer unknown symbols than this has slips in it, and is not of a new game.
const NEW_SYMBOLS: usize = 3;

/// What a file of levels turned out to be.
#[derive(Clone, Debug)]
pub enum Opened {
    /// Levels of a known game.
    Project(Box<Project>),
    /// Levels that a game could be made from, and why they are not of the likeliest one.
    Unknown(Error),
}

/// Reads the levels of a file of any format, in the first game that has all their tiles.
///
/// The `likeliest` game is tried before the built-in ones.
pub fn from_levels(path: &Path, likeliest: Option<ProjectGame>) -> Result<Opened, Error> {
    let (whole_file, format) = corpus::file_of(path)?;
    let is_text = format.extension() == "txt";
    let contents = if is_text { file::read_text(whole_file)? } else { String::new() };
    let symbols: BTreeSet<_> = contents.chars().filter(|symbol| !symbol.is_whitespace()).collect();

    let built_in = builtin::NAMES.iter().map(|&name| GameSource::Builtin(name.into()));
    let mut failures = Vec::new();
    for game in likeliest.into_iter().map(Ok).chain(built_in.map(ProjectGame::load)) {
        let game = game?;
        match corpus::load(path, &game.loaded) {
            Ok(loaded) => {
                let mut designs = loaded.examples.into_iter().map(|(source, example)| Design {
                    source: format.has_layers().then(|| absolute(&source)),
                    ..Design::new(example.name, example.level)
                });
                let first =
                    designs.next().ok_or_else(|| Error::new(path, "there is no level in it"))?;
                let mut project = Project::new(game, first);
                project.levels.extend(designs);
                return Ok(Opened::Project(Box::new(project)));
            }
            Err(error) => {
                let is_unknown = |symbol: &&char| game.loaded.tile_with_symbol(**symbol).is_none();
                failures.push((symbols.iter().filter(is_unknown).count(), error));
            }
        }
    }
    // The game that knows the most symbols is the one that the level was meant for.
    let nearest = failures.into_iter().min_by_key(|&(unknown, _)| unknown);
    let (unknown, error) = nearest.ok_or_else(|| Error::new(path, "it is no level"))?;
    let is_new = (!is_text || unknown >= NEW_SYMBOLS) && corpus::could_make_game(path);
    if is_new { Ok(Opened::Unknown(error)) } else { Err(error) }
}
