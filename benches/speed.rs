//! How long training, growing and checking take, on one thread.
//!
//! It uses the starter levels, and the published ones too if `WAYTILE_DATA` names their folder.

mod common;

use std::path::Path;
use std::sync::Arc;

use common::{Outcome, Times, against, template};
use waytile::formats::{self, builtin};
use waytile::game::Game;
use waytile::generate::{Distance, Example, Method, Model, Settings, Training};
use waytile::level::{Route, Size};
use waytile::solve::{CheckOptions, Monitor, check};

/// How many levels are grown for each figure.
const LEVELS: usize = 500;

fn main() -> Outcome {
    println!("{:<56}{:>9}{:>9}{:>9}  target", "milliseconds", "median", "mean", "99th");
    for game in common::built_in_games(false)? {
        let (examples, route) =
            (builtin::starter_levels(&game)?, common::zigzag(&game, game.default_size()));
        let title = format!("{}, starter levels", game.name());
        measure(&title, &game, &examples, &examples, &[route])?;
    }
    if let Some(data) = common::data() {
        // The digger learns from the odd-numbered levels, as it does for its other figures.
        published(&data, "digger", "lode-runner", 2)?;
        published(&data, "platformer", "smb", 1)?;
        train_on_all(&data)?;
    }
    Ok(())
}

fn published(data: &Path, name: &str, folder: &str, learn_one_in: usize) -> Outcome {
    let game = common::game(name)?;
    let levels = common::corpus(&data.join("vglc").join(folder), &game)?;
    let examples: Vec<_> = levels.iter().step_by(learn_one_in).cloned().collect();
    let route = |number| {
        let path = data.join(format!("routes/{name}-{number:02}.txt"));
        formats::route::read(&path, game.default_size())
    };
    let routes = (0..20).map(route).collect::<Result<Vec<_>, _>>()?;
    measure(&format!("{name}, {folder}"), &game, &examples, &levels, &routes)
}

/// Trains on all 150 Lode Runner levels, solving them for their paths included.
fn train_on_all(data: &Path) -> Outcome {
    let game = common::game("digger")?;
    let examples = common::corpus(&data.join("vglc/lode-runner"), &game)?;
    let measure = |title: &str, training, most| {
        let times = Times::of(5, |_| train(&game, &examples, training))?;
        row(
            &format!("{title}: train on {}", examples.len()),
            &times,
            &against(times.median(), most),
        );
        Outcome::Ok(())
    };
    measure("default chain", Training::default(), 1000.0)?;
    for &distance in Distance::ALL {
        let mut training = Training::default();
        training.method = Method::Hierarchical;
        training.clustering.distance = distance;
        measure(&format!("hierarchical, {}", distance.name()), training, 3000.0)?;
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
    let times = Times::of(3, |_| train(game, examples, Training::default()))?;
    row(&format!("{title}: train on {}", examples.len()), &times, "");

    let (model, monitor) = (train(game, examples, Training::default())?, Monitor::default());
    let grow = |size, routes: &[Route]| {
        Times::of(LEVELS, |seed| {
            let template = template(game, size, routes[seed % routes.len()].clone());
            Ok(model.generate(&template, &Settings::seeded(seed as u64), &monitor)?)
        })
    };
    let times = grow(game.default_size(), routes)?;
    let verdict = [against(times.median(), 8.0), against(times.percentile(99), 50.0)].join(", ");
    row(&format!("{title}: stroke to proven level"), &times, &verdict);
    let no_route = &[Route::default()];
    row(&format!("{title}: proven level, no route"), &grow(game.default_size(), no_route)?, "");
    if game.name() == "platformer" {
        let times = grow(Size::new(200, 14), no_route)?;
        row(&format!("{title}: proven 200x14 level"), &times, &against(times.median(), 2.0));
        let wide = Times::of(LEVELS / 10, |seed| {
            let template = template(game, Size::new(2000, 14), Route::default());
            Ok(model.generate(&template, &Settings::seeded(seed as u64), &monitor)?)
        })?;
        row(
            &format!("{title}: ten times as wide"),
            &wide,
            &against(wide.mean() / times.mean(), 12.0),
        );
    }

    let times = Times::of(to_check.len(), |number| {
        Ok(check(game, &to_check[number].level, CheckOptions::default(), &monitor))
    })?;
    row(&format!("{title}: check {}", to_check.len()), &times, "");
    Ok(())
}

fn train(game: &Arc<Game>, examples: &[Example], training: Training) -> Outcome<Model> {
    Ok(Model::train(Arc::clone(game), examples, training, &Monitor::default())?)
}

fn row(title: &str, times: &Times, verdict: &str) {
    let (median, mean, high) = (times.median(), times.mean(), times.percentile(99));
    println!("{title:<56}{median:>9.2}{mean:>9.2}{high:>9.2}  {verdict}");
}
