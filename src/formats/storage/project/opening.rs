//! A file of levels as a project of its own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::load_game;
use crate::formats::Error;
use crate::formats::codecs::vgdl::level::has_own_mapping;
use crate::formats::paths::absolute;
use crate::formats::storage::{builtin, corpus, file, find_game, game, level_files, moved, vgdl};
use crate::game::Game;
use crate::map::Map;
use crate::project::{GameSource, Project, ProjectGame, ProjectLevel};

/// A text level with at least this many unknown symbols is taken to be of a new game, and one with
/// fewer to have typing mistakes. It is not tuned.
const NEW_SYMBOLS: usize = 3;

/// What a file of levels turned out to be.
#[derive(Clone, Debug)]
pub(crate) enum OpenedLevels {
    /// Levels of a known game.
    Project(Box<Project>),
    /// Levels that a game could be made from, and why they are not of the likeliest one.
    UnknownGame(Error),
}

/// Reads the levels of a file of any format, in the first game that has all their tiles.
///
/// A VGDL game that the file is named after is tried first, then the `likeliest` game if it is the
/// designer's own, then those that were made from the file's folder. The built-in games follow, and
/// last any among some `recent` files. A tileset that is missing gets a placeholder.
pub(crate) fn from_levels(
    path: &Path,
    likeliest: Option<ProjectGame>,
    recent: &[PathBuf],
) -> Result<OpenedLevels, Error> {
    let (whole_file, format) = level_files::file_of(path)?;
    let is_text = format.extension() == "txt";
    let contents = if is_text { file::read_text(whole_file)? } else { String::new() };
    let symbols: BTreeSet<_> = contents.chars().filter(|symbol| !symbol.is_whitespace()).collect();

    // A game of maps comes last, since its few symbols are those of many a text level.
    let names = builtin::NAMES.into_iter().chain(builtin::VGDL_NAMES).chain(builtin::MAP_NAMES);
    let built_in = names.map(|name| load_game(GameSource::Builtin(name.into())));
    let named_after = vgdl::game_beside(path).map(|game| GameSource::File(absolute(&game)));
    let is_likeliest =
        |source: &GameSource| likeliest.as_ref().is_some_and(|it| it.source == *source);
    let beside = named_after.clone().filter(|source| !is_likeliest(source)).map(load_game);
    let (own, usual): (Vec<_>, Vec<_>) =
        likeliest.into_iter().partition(|it| matches!(it.source, GameSource::File(_)));
    let readable = |folder: PathBuf| load_game(GameSource::File(folder)).ok();
    let near = own
        .into_iter()
        .chain(find_game::made_from(path).into_iter().filter_map(readable))
        .chain(usual);
    let recent = recent
        .iter()
        .filter(|it| format.has_layers() && game::is_at(it))
        .cloned()
        .filter_map(readable);
    let mut failures = Vec::new();
    for game in beside.into_iter().chain(near.map(Ok)).chain(built_in).chain(recent.map(Ok)) {
        let game = game?;
        let unknown =
            symbols.iter().filter(|&&it| game.loaded.tile_with_symbol(it).is_none()).count();
        // A VGDL game reads an unknown character as an empty cell, so it would accept any text. It
        // is used only if it knows every symbol, or the level is plainly meant for it.
        let is_meant = named_after.as_ref() == Some(&game.source) || has_own_mapping(&contents);
        if game.loaded.is_vgdl() && unknown > 0 && !is_meant {
            continue;
        }
        match moved::load_leniently(path, &game.loaded)
            .and_then(|it| check_maps(it.levels, &game.loaded))
        {
            Ok(loaded) => {
                let mut entries = loaded.examples.into_iter().map(|(source, example)| match format
                    .has_layers()
                {
                    true => ProjectLevel::from(example).read_from(absolute(&source)),
                    false => example.into(),
                });
                let first =
                    entries.next().ok_or_else(|| Error::new(path, "there is no level in it"))?;
                let mut project = Project::new(game, first);
                project.levels.extend(entries);
                return Ok(OpenedLevels::Project(Box::new(project)));
            }
            Err(error) => failures.push((unknown, error)),
        }
    }
    // The error to show is that of the game that knows the most symbols.
    let nearest = failures.into_iter().min_by_key(|&(unknown, _)| unknown);
    let (unknown, error) = nearest.ok_or_else(|| Error::new(path, "it is no level"))?;
    let is_new = (!is_text || unknown >= NEW_SYMBOLS) && corpus::could_make_game(path);
    if is_new { Ok(OpenedLevels::UnknownGame(error)) } else { Err(error) }
}

/// Refuses maps that share no tileset with the game's own. Reading them would not fail, but would
/// give empty levels.
pub(crate) fn check_maps(
    loaded: corpus::LoadedLevels,
    game: &Game,
) -> Result<corpus::LoadedLevels, Error> {
    let is_alike = |own: &Map, other: &Map| {
        let names = |map: &Map| BTreeSet::from_iter(map.layers.iter().map(|it| it.name.clone()));
        let mut pairs =
            own.tilesets.iter().flat_map(|a| other.tilesets.iter().map(move |b| (a, b)));
        pairs.any(|(a, b)| a.is_same_as(b))
            || (own.tilesets.is_empty() || other.tilesets.iter().any(|it| it.is_placeholder()))
                && names(own) == names(other)
    };
    let maps = || loaded.examples.iter().filter_map(|(_, example)| example.map.as_deref());
    let is_known = maps().any(|map| game.maps().iter().any(|own| is_alike(own, map)));
    match maps().next().filter(|_| !is_known) {
        Some(map) => Err(Error::new(&map.file, format!("it has no tileset of {}", game.title()))),
        None => Ok(loaded),
    }
}
