//! Loading what the arguments name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{Common, Corpus};
use super::{Failure, Outcome, output};
use crate::formats::{self, builtin, corpus, vgdl};
use crate::game::Game;
use crate::generate::{Example, Library, Model, Training};
use crate::level::{Grid, Tile};
use crate::link;
use crate::solve::Monitor;

/// The game of `--game`, with a warning for whatever is odd about it.
pub fn game(common: &Common) -> Result<Game, Failure> {
    let game = formats::game::load(&common.game)?;
    for warning in game.rulebook().iter().flat_map(|book| &book.warnings) {
        output::tell(format_args!("warning: {}: {warning}", common.game.display()));
    }
    Ok(game)
}

/// The same, for a command that cuts levels into pieces.
pub fn tile_game(common: &Common) -> Result<Game, Failure> {
    let game = game(common)?;
    match game.is_vgdl() {
        true => Err(formats::Error::new(&common.game, link::NO_SEGMENTS).into()),
        false => Ok(game),
    }
}

/// The levels in a file, or those in a folder, with a warning for each file that is skipped.
pub fn levels(
    path: &Path,
    game: &Game,
    common: &Common,
) -> Result<Vec<(PathBuf, Example)>, formats::Error> {
    let loaded = corpus::load_layer(path, game, common.layer.as_deref())?;
    loaded.notes.iter().for_each(|note| output::tell(format_args!("warning: {note}")));
    for skipped in &loaded.skipped {
        output::tell(format_args!("warning: skipped {skipped}"));
    }
    Ok(loaded.examples)
}

/// The levels of some paths. A bad one is reported, and does not keep the others from being read.
pub fn readable_levels(
    paths: &[PathBuf],
    game: &Game,
    common: &Common,
) -> (Vec<(PathBuf, Example)>, Outcome) {
    let (mut all, mut outcome) = (Vec::new(), Outcome::Good);
    for path in paths {
        match levels(path, game, common) {
            Ok(loaded) => all.extend(loaded),
            Err(error) => {
                output::tell(format_args!("error: {error}"));
                outcome = Outcome::BadInput;
            }
        }
    }
    (all, outcome)
}

/// The levels of `--corpus`, or else the game's starter levels, of which there may be none.
pub fn examples(corpus: &Corpus, game: &Game, common: &Common) -> Result<Vec<Example>, Failure> {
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
/// With no `--corpus`, its starter levels and the patterns that it borrows.
pub fn patterns(
    corpus: &Corpus,
    game: &Game,
    common: &Common,
) -> Result<(Vec<Example>, Library), Failure> {
    let (mut others, mut own) = (Library::default(), Vec::new());
    for path in &corpus.paths {
        match vgdl::read_library(path) {
            Some((library, skipped)) => {
                skipped.iter().for_each(|it| output::tell(format_args!("warning: skipped {it}")));
                others.merge(&library);
            }
            None => own.extend(levels(path, game, common)?.into_iter().map(|(_, example)| example)),
        }
    }
    if corpus.paths.is_empty() {
        (own, others) = (builtin::starter_levels(game)?, vgdl::borrowed_library(game)?);
    }
    let mut library = Library::of(game, &own);
    library.merge(&others);
    Ok((own, library))
}

pub fn train(game: &Arc<Game>, examples: &[Example], training: Training) -> Result<Model, Failure> {
    train_with_sections(game, examples, &[], training)
}

pub fn train_with_sections(
    game: &Arc<Game>,
    examples: &[Example],
    picked: &[Grid<Tile>],
    training: Training,
) -> Result<Model, Failure> {
    if examples.is_empty() {
        let name = game.name();
        return Err(Failure::Usage(format!(
            "{name} has no starter levels; give levels to learn from with --corpus"
        )));
    }
    Ok(Model::train_with_sections(
        Arc::clone(game),
        examples,
        picked,
        training,
        &Monitor::default(),
    )?)
}
