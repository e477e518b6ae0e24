//! Whether new maps of real games have what their designer asked for.

use serde_json::Value;

use super::data;
use super::real_games::{Given, MadeGame};

/// Games whose maps have both dangers and rewards.
const GAMES: [&str; 5] = [
    "games/arcade",
    "games/ldtk-platformer",
    "games/ninja-frog",
    "games/super-pirate-world",
    "more-games/super-square-bros",
];

fn games() -> impl Iterator<Item = MadeGame> {
    GAMES.into_iter().map(|it| MadeGame::new(&data(it), Given::RolesOverGuess))
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn nine_levels_in_ten_meet_every_mark_and_branch() {
    let route = "3,16\n14,16,rest\n27,15,danger\n38,14\n48,14,jump\n58,16,reward\n66,16\nbranch\n38,14\n42,8\n";
    for game in games() {
        std::fs::write(game.scratch.path().join("route.txt"), route).unwrap();
        let records = game.run("generate --size 70x22 --route route.txt --count 10");
        let meets_all = |it: &&Value| {
            it["violations"].as_array().unwrap().iter().all(|it| it["kind"] != "unmet_mark")
        };
        let met = records.iter().filter(meets_all).count();
        println!("{}: {met} of 10", game.title);
        assert!(met >= 9);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_series_of_eight_measures_as_it_was_asked_to() {
    for game in games() {
        let records = game.run("generate --series 0.1..0.9 --count 8");
        let measured = Vec::from_iter(records.iter().map(|it| it["difficulty"].as_f64().unwrap()));
        let correlation = correlation_with_order(&measured);
        println!("{}: {correlation:.3} for {measured:.2?}", game.title);
        assert!(correlation >= 0.95);
    }
}

/// Pearson's.
fn correlation_with_order(values: &[f64]) -> f64 {
    let centred = |all: Vec<f64>| {
        let mean = all.iter().sum::<f64>() / all.len() as f64;
        Vec::from_iter(all.into_iter().map(|it| it - mean))
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (order, own) =
        (centred((0..values.len()).map(|it| it as f64).collect()), centred(values.to_vec()));
    dot(&order, &own) / (dot(&order, &order) * dot(&own, &own)).sqrt()
}
