//! Loading what the arguments name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{CommonArgs, CorpusArgs, LearningArgs};
use super::{CommandError, ExitStatus, output};
use crate::formats::codecs::native::game_file;
use crate::formats::model::TrainingData;
use crate::formats::storage::{find_game, game_levels, vgdl};
use crate::formats::{self, Format, builtin, corpus, paths};
use crate::game::Game;
use crate::generate::{Clustering, Example, Model, PatternLibrary, Training};
use crate::level::{Section, Size};
use crate::link;
use crate::project::GameSource;
use crate::solve::Monitor;

/// The game of `--game` or else of the `files` that the command reads, with a warning for whatever is
/// odd about it.
pub fn game<'a>(
    common: &CommonArgs,
    files: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<Game, CommandError> {
    let lack = || {
        CommandError::Usage(
            "say which game with --game: no project, model or game's folder settles it".into(),
        )
    };
    let path = common.game.clone().map_or_else(|| game_of(files)?.ok_or_else(lack), Ok)?;
    load_game(&path)
}

/// Some paths of levels, in runs that are of one game. With no `--game`, each is of the game that it
/// settles, and one that settles none is of the first game that is settled.
pub fn games_with_paths<'a>(
    common: &CommonArgs,
    paths: &'a [PathBuf],
) -> Result<Vec<(Game, &'a [PathBuf])>, CommandError> {
    let own = settled_games(common, paths);
    let Some(first) = own.iter().flatten().next() else {
        return Ok(vec![(game(common, paths)?, paths)]);
    };
    // A path before the first that settles a game may be of several, which is an error.
    game_of(paths)?;
    let games = Vec::from_iter(own.iter().map(|it| it.as_ref().unwrap_or(first)));
    let (mut runs, mut rest) = (Vec::new(), paths);
    for run in games.chunk_by(|a, b| is_same_game(a, b)) {
        let (own, later) = rest.split_at(run.len());
        runs.push((load_game(run[0])?, own));
        rest = later;
    }
    Ok(runs)
}

/// Refuses levels of several games, unless `--game` says which one to read them all as.
pub fn require_one_game(common: &CommonArgs, paths: &[PathBuf]) -> Result<(), CommandError> {
    let games = settled_games(common, paths);
    let mut settled = paths.iter().zip(&games).filter_map(|(path, it)| Some((path, it.as_ref()?)));
    let Some((first_path, first)) = settled.next() else { return Ok(()) };
    match settled.find(|(_, other)| !is_same_game(first, other)) {
        Some((path, other)) => Err(CommandError::Usage(format!(
            "{} is of the game {}, but {} is of {}; give one game's levels, or say which with --game",
            first_path.display(),
            paths::from_here(first).display(),
            path.display(),
            paths::from_here(other).display(),
        ))),
        None => Ok(()),
    }
}

/// The game that each path settles, if it does and `--game` does not.
fn settled_games(common: &CommonArgs, paths: &[PathBuf]) -> Vec<Option<PathBuf>> {
    let settled = |path| common.game.is_none().then(|| game_of([path]).ok()?)?;
    paths.iter().map(settled).collect()
}

/// Whether two paths name one game, by its folder or by its file.
fn is_same_game(a: &Path, b: &Path) -> bool {
    let [a, b] = [a, b].map(paths::absolute);
    a == b || a.join(game_file::FILE_NAME) == b || b.join(game_file::FILE_NAME) == a
}

fn load_game(path: &Path) -> Result<Game, CommandError> {
    let game = formats::game::load(path)?;
    for warning in game.rulebook().iter().flat_map(|rulebook| &rulebook.warnings) {
        output::warn(format_args!("{}: {warning}", path.display()));
    }
    Ok(game)
}

/// The name or the path of the game that the first of some files to settle one is of.
pub fn game_of<'a>(
    files: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<Option<PathBuf>, formats::Error> {
    let source = files.into_iter().find_map(|path| find_game::of(path).transpose()).transpose()?;
    Ok(source.map(|source| match source {
        GameSource::Builtin(name) => name.into(),
        GameSource::File(path) => path,
    }))
}

/// The error for a game that a command cannot work on.
pub fn unsuited(common: &CommonArgs, game: &Game, cause: &str) -> CommandError {
    formats::Error::new(common.game.as_deref().unwrap_or(game.name().as_ref()), cause).into()
}

/// Like [`game`], for a command that works on segments. A VGDL game is refused.
pub fn tile_game<'a>(
    common: &CommonArgs,
    files: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<Game, CommandError> {
    let game = game(common, files)?;
    require_segments(common, &game).map(|()| game)
}

pub fn require_segments(common: &CommonArgs, game: &Game) -> Result<(), CommandError> {
    if game.is_vgdl() { Err(unsuited(common, game, link::NO_SEGMENTS)) } else { Ok(()) }
}

/// The levels in a file, or those in a folder, with a warning for each file that is skipped.
pub fn levels(
    path: &Path,
    game: &Game,
    common: &CommonArgs,
) -> Result<Vec<(PathBuf, Example)>, formats::Error> {
    let loaded = load_some(path, game, common)?;
    loaded.notes.iter().for_each(output::warn);
    output::warn_skipped(&loaded.skipped);
    Ok(loaded.examples)
}

/// The levels at a path, of which there must be one at least.
fn load_some(
    path: &Path,
    game: &Game,
    common: &CommonArgs,
) -> Result<corpus::LoadedLevels, formats::Error> {
    let loaded = corpus::load_layer(path, game, common.layer.as_deref())?;
    if loaded.examples.is_empty() {
        return Err(formats::Error::new(path, "there is no level in it"));
    }
    Ok(loaded)
}

/// The files that the game at a path was made from, or else that path.
fn sources_or_self(path: &Path) -> Vec<PathBuf> {
    let game = formats::game::is_at(path).then(|| formats::game::load(path).ok()).flatten();
    match game.as_ref().map(game_levels::paths) {
        Some(sources @ [_, ..]) => sources.iter().map(|it| paths::from_here(it)).collect(),
        _ => vec![path.to_owned()],
    }
}

/// The levels of some paths, of which a game's folder stands for the files that it was made from. A bad
/// one is reported, and does not keep the others from being read.
pub fn readable_levels(
    paths: &[PathBuf],
    game: &Game,
    common: &CommonArgs,
) -> (Vec<(PathBuf, Example)>, ExitStatus) {
    let (mut all, mut status) = (Vec::new(), ExitStatus::Good);
    for path in paths.iter().flat_map(|path| sources_or_self(path)) {
        let loaded = load_some(&path, game, common);
        let mut loaded = loaded.unwrap_or_else(|error| corpus::LoadedLevels {
            skipped: vec![error],
            ..Default::default()
        });
        loaded.notes.iter().for_each(output::warn);
        // Anything may lie in a folder, but a map there is meant to be a level.
        let is_meant = |it: &mut formats::Error| {
            loaded.examples.is_empty()
                || Format::of_new_file(&it.path).is_some_and(Format::has_layers)
        };
        for error in loaded.skipped.extract_if(.., is_meant) {
            output::print_status(format_args!("error: {error}"));
            status = ExitStatus::BadInput;
        }
        output::warn_skipped(&loaded.skipped);
        all.extend(loaded.examples);
    }
    (all, status)
}

/// The levels of `--corpus`, or else the game's starter levels, of which there may be none.
pub fn examples(
    corpus: &CorpusArgs,
    game: &Game,
    common: &CommonArgs,
) -> Result<Vec<Example>, CommandError> {
    if corpus.paths.is_empty() {
        return Ok(builtin::starter_levels(game)?);
    }
    let mut examples = Vec::new();
    for path in &corpus.paths {
        examples.extend(levels(path, game, common)?.into_iter().map(|(_, example)| example));
    }
    Ok(examples)
}

/// The game's own levels among `--corpus`, and the patterns of those and of any VGDL games there.
/// With no `--corpus`, its starter levels, and their patterns with those of the built-in VGDL games
/// if it is a VGDL game from a file.
pub fn patterns(
    corpus: &CorpusArgs,
    game: &Game,
    common: &CommonArgs,
) -> Result<(Vec<Example>, PatternLibrary), CommandError> {
    let (mut others, mut own) = (PatternLibrary::default(), Vec::new());
    for path in &corpus.paths {
        match vgdl::read_library(path) {
            Some((library, skipped)) => {
                output::warn_skipped(&skipped);
                others.merge(&library);
            }
            None => own.extend(levels(path, game, common)?.into_iter().map(|(_, example)| example)),
        }
    }
    if corpus.paths.is_empty() {
        (own, others) = (builtin::starter_levels(game)?, vgdl::borrowed_library(game)?);
    }
    let mut library = PatternLibrary::of(game, &own);
    library.merge(&others);
    Ok((own, library))
}

/// All that the arguments say to learn from, and how.
pub fn training_data(
    corpus: &CorpusArgs,
    learning: &LearningArgs,
    game: &Game,
    common: &CommonArgs,
) -> Result<TrainingData, CommandError> {
    let (training, pick) = (learning.training(game), &learning.sections.pick);
    if let Some(objection) = training.method.objection(game) {
        return Err(CommandError::Usage(format!(
            "--method {}: {objection}",
            training.method.name()
        )));
    }
    let asks_for_clusters = training.clustered_sections
        || training.clustering != Clustering::default()
        || !pick.is_empty();
    if asks_for_clusters && !training.is_clustered() {
        let needs = "clustered sections need --method hierarchical, or multilayer with --clustered";
        return Err(CommandError::Usage(needs.into()));
    }
    if training.method.uses_patterns() {
        let (examples, library) = patterns(corpus, game, common)?;
        return Ok(TrainingData { training, examples, picked: Vec::new(), library: Some(library) });
    }
    let side = training.clustering.side.into();
    let (mut picked, wanted) = (Vec::new(), Size::new(side, side));
    for path in pick {
        for (file, Example { level, .. }) in levels(path, game, common)? {
            if level.size() != wanted {
                let fault = format!("it is {}, but a chunk is {wanted}; see --chunk", level.size());
                return Err(formats::Error::new(&file, fault).into());
            }
            picked.push(level.tiles().clone());
        }
    }
    if picked.len() > Section::MOST.into() {
        return Err(CommandError::Usage(format!(
            "--pick: there can be at most {} chunks",
            Section::MOST
        )));
    }
    let examples = examples(corpus, game, common)?;
    require(&examples, game)?;
    Ok(TrainingData { training, examples, picked, library: None })
}

pub fn train(
    game: &Arc<Game>,
    examples: &[Example],
    training: Training,
) -> Result<Model, CommandError> {
    require(examples, game)?;
    Ok(Model::train(Arc::clone(game), examples, training, &Monitor::default())?)
}

fn require(examples: &[Example], game: &Game) -> Result<(), CommandError> {
    let lack = || {
        format!("{} has no starter levels; give levels to learn from with --corpus", game.name())
    };
    if examples.is_empty() { Err(CommandError::Usage(lack())) } else { Ok(()) }
}
