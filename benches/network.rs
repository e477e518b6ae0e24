//! How fast the LSTM learns and samples, on one thread and the platformer's starter levels.

use std::error::Error;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Instant;

use waytile::formats::{self, builtin};
use waytile::generate::{Model, Recipe, Settings, Trainer};
use waytile::level::{Level, Size};
use waytile::solve::Monitor;

fn main() -> Result<(), Box<dyn Error>> {
    let (game, monitor) =
        (Arc::new(formats::game::load("platformer".as_ref())?), Monitor::default());
    let examples = builtin::starter_levels(&game)?;
    let template = Level::filled(Size::new(200, 14), game.empty_tile());
    let usual = Recipe { practice: false, ..Recipe::default() };
    println!(
        "{:<24} {:>24} {:>28}",
        "network", "tokens learned a second", "ms for a raw 200x14 level"
    );
    // The quickest of some epochs, since a shared machine only ever slows one down.
    for (recipe, epochs) in [
        (usual, 5),
        (Recipe { layers: 2, units: 128, batch: 32, ..usual }, 3),
        (Recipe { layers: 3, units: 512, batch: 8, ..usual }, 1),
    ] {
        let mut trainer =
            Trainer::new(&game, &examples, recipe, &monitor)?.with_threads(NonZeroUsize::MIN);
        // An epoch includes the optimiser's steps, and the test on the held-out levels.
        let epoch = least_seconds(epochs, || trainer.epoch(&monitor));
        let network = trainer.best().ok_or("no epoch was finished")?;
        let model = Model::from_network(Arc::clone(&game), Arc::clone(network))?;
        let raw = Settings { raw: true, ..Settings::default() };
        let level = least_seconds(epochs, || model.generate(&template, &raw, &monitor));
        let name = format!("{} x {}, batch {}", recipe.layers, recipe.units, recipe.batch);
        println!(
            "{name:<24} {:>24.0} {:>28.1}",
            trainer.tokens_per_epoch() as f64 / epoch,
            1000.0 * level
        );
    }
    Ok(())
}

fn least_seconds<T>(runs: usize, mut run: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(run());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}
