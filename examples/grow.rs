//! Grows a level around a route, and prints it with the length of its solution.

use std::sync::Arc;

use waytile::formats::{self, builtin, text};
use waytile::generate::{Model, Settings, Training};
use waytile::level::{Cell, Level, Route};
use waytile::solve::Monitor;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let game = Arc::new(formats::game::load("digger".as_ref())?);
    // Another thread could watch the work through a clone of this, and cancel it.
    let monitor = Monitor::default();
    let examples = builtin::starter_levels(&game)?;
    let model = Model::train(Arc::clone(&game), &examples, Training::default(), &monitor)?;

    let mut template = Level::filled(game.default_size(), game.empty_tile());
    template.route =
        Route::through([Cell::new(2, 20), Cell::new(24, 20), Cell::new(24, 6), Cell::new(6, 6)]);
    let grown = model.generate(&template, &Settings::seeded(7), &monitor)?;

    print!("{}", text::print(grown.level.tiles(), &game));
    if let Some(solution) = grown.report.solution {
        println!("It can be won in {} moves.", solution.steps().len() - 1);
    }
    Ok(())
}
