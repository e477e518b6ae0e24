//! How fast the LSTM learns and samples, on one thread and the platformer's starter levels.

mod common;

use std::num::NonZeroUsize;
use std::sync::Arc;

use common::{Outcome, Times};
use waytile::formats::builtin;
use waytile::generate::{Model, Recipe, Settings, Trainer};
use waytile::level::{Level, Size};
use waytile::solve::Monitor;

fn main() -> Outcome {
    let (game, monitor) = (common::game("platformer")?, Monitor::default());
    let examples = builtin::starter_levels(&game)?;
    let template = Level::filled(Size::new(200, 14), game.empty_tile());
    let (mut recipe, mut raw) = (Recipe::default(), Settings::default());
    (recipe.practice, raw.raw) = (false, true);
    println!(
        "{:<24}{:>24}{:>28}",
        "network", "tokens learned a second", "ms for a raw 200x14 level"
    );
    let usual = (recipe.layers, recipe.units, recipe.batch);
    for (shape, runs) in [(usual, 5), ((2, 128, 32), 3), ((3, 512, 8), 1)] {
        (recipe.layers, recipe.units, recipe.batch) = shape;
        let mut trainer =
            Trainer::new(&game, &examples, recipe, &monitor)?.with_threads(NonZeroUsize::MIN);
        // An epoch includes the optimiser's steps, and the test on the held-out levels.
        let epoch = Times::of(runs, |_| Ok(trainer.epoch(&monitor)))?.median();
        let network = trainer.best().ok_or("no epoch was finished")?;
        let model = Model::from_network(Arc::clone(&game), Arc::clone(network))?;
        let level = Times::of(runs, |_| Ok(model.generate(&template, &raw, &monitor)?))?.median();
        let name = format!("{} x {}, batch {}", recipe.layers, recipe.units, recipe.batch);
        let rate = 1000.0 * trainer.tokens_per_epoch() as f64 / epoch;
        println!("{name:<24}{rate:>24.0}{level:>28.1}");
    }
    Ok(())
}
