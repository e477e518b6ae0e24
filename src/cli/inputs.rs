//! Loading what the arguments name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{Common, Corpus};
use super::{Failure, Outcome, output};
use crate::formats::{self, builtin, corpus};
use crate::game::Game;
use crate::generate::{Example, Model, Training};
use crate::level::{Grid, Tile};
use crate::solve::Monitor;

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
