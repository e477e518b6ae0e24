//! How long training, growing and checking take, on one thread.
//!
//! It uses the starter levels, and the published ones too if `WAYTILE_DATA` names their folder.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use waytile::formats::{self, builtin};
use waytile::game::Game;
use waytile::generate::{Clustering, Distance, Example, Method, Model, Settings, Training};
use waytile::level::{Cell, Level, Route};
use waytile::solve::{CheckOptions, Monitor, check};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// How many levels are grown for each figure.
const LEVELS: usize = 200;

fn main() -> Outcome {
    println!("{:<52} {:>9} {:>9} {:>9}", "milliseconds", "median", "95th", "slowest");
    for name in builtin::NAMES {
        let game = Arc::new(formats::game::load(name.as_ref())?);
        let examples = builtin::starter_levels(&game)?;
        measure(&format!("{name}, starter levels"), &game, &examples, &examples, &[zigzag(&game)])?;
    }
    if let Some(data) = std::env::var_os("WAYTILE_DATA").map(PathBuf::from) {
        // The digger learns from the odd-numbered levels, as it does for its other figures.
        published(&data, "digger", "lode-runner", 2)?;
        published(&data, "platformer", "smb", 1)?;
        hierarchies(&data)?;
    }
    Ok(())
}

fn published(data: &Path, name: &str, folder: &str, learn_one_in: usize) -> Outcome {
    let game = Arc::new(formats::game::load(name.as_ref())?);
    let loaded = formats::corpus::load(&data.join("vglc").join(folder), &game)?;
    let levels: Vec<_> = loaded.examples.into_iter().map(|(_, example)| example).collect();
    let examples: Vec<_> = levels.iter().step_by(learn_one_in).cloned().collect();
    let route = |number| {
        formats::route::read(
            &data.join(format!("routes/{name}-{number:02}.txt")),
            game.default_size(),
        )
    };
    let routes = (0..20).map(route).collect::<Result<Vec<_>, _>>()?;
    measure(&format!("{name}, {folder}"), &game, &examples, &levels, &routes)
}

/// The target is 3 seconds, with any distance.
fn hierarchies(data: &Path) -> Outcome {
    let game = Arc::new(formats::game::load("digger".as_ref())?);
    let loaded = formats::corpus::load(&data.join("vglc/lode-runner"), &game)?;
    let examples: Vec<_> = loaded.examples.into_iter().map(|(_, example)| example).collect();
    for &distance in Distance::ALL {
        let clustering = Clustering { distance, ..Clustering::default() };
        let training = Training { method: Method::Hierarchical, clustering, ..Training::default() };
        let title = format!("hierarchical, {}: train on {}", distance.name(), examples.len());
        time(&title, 3, |_| {
            Model::train(Arc::clone(&game), &examples, training, &Monitor::default())
        })?;
    }
    Ok(())
}

fn measure(
    title: &str,
    game: &Arc<Game>,
    examples: &[Example],
    to_check: &[Example],
    routes: &[Route],
) -> Outcome {
    let monitor = Monitor::default();
    let train = || Model::train(Arc::clone(game), examples, Training::default(), &monitor);
    time(&format!("{title}: train on {}", examples.len()), 3, |_| train())?;

    let model = train()?;
    let grow = |route: &Route, seed: usize| {
        let mut template = Level::filled(game.default_size(), game.empty_tile());
        template.route = route.clone();
        model.generate(&template, &Settings::seeded(seed as u64), &monitor)
    };
    time(&format!("{title}: stroke to proven level"), LEVELS, |seed| {
        grow(&routes[seed % routes.len()], seed)
    })?;
    time(&format!("{title}: proven level, no route"), LEVELS, |seed| {
        grow(&Route::default(), seed)
    })?;
    time(&format!("{title}: check {}", to_check.len()), to_check.len(), |number| {
        Outcome::Ok(check(game, &to_check[number].level, CheckOptions::default(), &monitor))
    })
}

/// A stroke that swings from side to side along the length of a level.
fn zigzag(game: &Game) -> Route {
    let size = game.default_size();
    let (right, bottom) = (size.width - 2, size.height - 2);
    Route::through((0..=6).map(|turn| {
        let swing = |length: i32| if turn % 2 == 0 { length } else { length / 3 };
        if size.width > 2 * size.height {
            Cell::new(right * turn / 6, swing(bottom))
        } else {
            Cell::new(swing(right), bottom - (bottom - 5) * turn / 6)
        }
    }))
}

fn time<T, E: Into<Box<dyn Error>>>(
    title: &str,
    runs: usize,
    run: impl Fn(usize) -> Result<T, E>,
) -> Outcome {
    let mut times = Vec::new();
    for number in 0..runs {
        let start = Instant::now();
        std::hint::black_box(run(number).map_err(Into::into)?);
        times.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    times.sort_by(f64::total_cmp);
    let at = |percent: usize| times[(runs * percent / 100).min(runs - 1)];
    println!("{title:<52} {:>9.2} {:>9.2} {:>9.2}", at(50), at(95), at(100));
    Ok(())
}
