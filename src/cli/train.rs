//! `waytile train`.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::args::TrainArgs;
use super::progress::TerminalProgress;
use super::{CommandError, ExitStatus, destination, inputs, output};
use crate::formats::IfExists;
use crate::formats::model::{self, SavedModel};
use crate::formats::storage::file;
use crate::game::Game;
use crate::generate::{Epoch, Error, Example, Method, Network, Recipe, Trainer, parallel};
use crate::solve::Monitor;

pub fn run(arguments: &TrainArgs) -> Result<ExitStatus, CommandError> {
    let TrainArgs { common, corpus, learning, out, .. } = arguments;
    let game = Arc::new(inputs::game(common, &arguments.corpus.paths)?);
    if file::exists(out) && !arguments.force {
        return Err(destination::already_exists(out));
    }
    let mut training_data = inputs::training_data(corpus, learning, &game, common)?;
    let save = |saved: &SavedModel| Ok(model::write(out, saved, &game, IfExists::Replace)?);
    let (method, recipe) = (training_data.training.method, arguments.network.recipe());
    if method == Method::Lstm {
        let save = |network: &Arc<Network>| save(&SavedModel::Network(Arc::clone(network)));
        network(&game, &training_data.examples, recipe, common.threads, save)?;
    } else if recipe != (Recipe { seed: recipe.seed, ..Recipe::default() }) {
        return Err(CommandError::Usage("the options of a network need --method lstm".into()));
    } else {
        if method == Method::Multilayer || training_data.training.is_clustered() {
            let solve = |example: &Example| example.solved(&game, &Monitor::default());
            let threads = common.threads.unwrap_or_else(parallel::cores);
            training_data.examples = parallel::map(&training_data.examples, threads, solve);
        }
        let saved = SavedModel::TrainingData(training_data);
        // A model that could not be used is not worth saving.
        saved.model(Arc::clone(&game), None, &Monitor::default())?;
        save(&saved)?;
    }
    output::print_status(format_args!("Saved {}", out.display()));
    Ok(ExitStatus::Good)
}

/// Trains a network, telling of each epoch, and handing each new best to `keep`.
pub fn network(
    game: &Game,
    examples: &[Example],
    recipe: Recipe,
    threads: Option<NonZeroUsize>,
    keep: impl Fn(&Arc<Network>) -> Result<(), CommandError>,
) -> Result<Arc<Network>, CommandError> {
    let monitor = Monitor::default();
    let trainer = Trainer::new(game, examples, recipe, &monitor)?;
    let mut trainer = trainer.with_threads(threads.unwrap_or_else(parallel::cores));
    let bar = TerminalProgress::new("Training");
    while let Some(epoch) = trainer.epoch(&monitor) {
        bar.show(monitor.fraction());
        bar.set_message(describe(epoch));
        trainer.best().filter(|best| best.epoch() == epoch).map_or(Ok(()), &keep)?;
    }
    drop(bar);
    let best = trainer.best().ok_or(Error::Cancelled)?;
    output::print_status(format_args!("The best was {}", describe(best.epoch())));
    Ok(Arc::clone(best))
}

fn describe(Epoch { number, training_loss, held_out_loss, playable, .. }: Epoch) -> String {
    let playable = playable.map(|share| format!(", {:.0}% of its levels playable", 100.0 * share));
    format!(
        "epoch {number}: loss {training_loss:.4}, held out {held_out_loss:.4}{}",
        playable.unwrap_or_default()
    )
}
