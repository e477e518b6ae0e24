//! Generated levels, against the Lode Runner and Super Mario Bros. levels.

use std::path::{Path, PathBuf};

use serde_json::Value;
use waytile::game::{Game, Role};
use waytile::level::{Level, Route};
use waytile::{formats, metrics};

use super::{data, game, level, records, referee, rows_in};

const ROUTES: usize = 20;
const SEEDS_PER_ROUTE: usize = 4;

/// Every second Lode Runner level, from number 1 or from number 2.
pub fn lode_runner(first: usize) -> Vec<PathBuf> {
    (first..=150)
        .step_by(2)
        .map(|number| data(&format!("vglc/lode-runner/Level {number}.txt")))
        .collect()
}

fn levels_in(game: &Game, paths: &[PathBuf]) -> Vec<Level> {
    paths.iter().map(|path| level(game, &rows_in(path))).collect()
}

/// Generates levels, each of which must be flawless and won by its solution.
pub fn generate(game: &Game, corpus: &[PathBuf], flags: &str) -> Vec<(Level, Value)> {
    let corpus: Vec<_> = corpus.iter().flat_map(|path| [Path::new("--corpus"), path]).collect();
    let checked = |record: Value| {
        referee::assert_wins(game.name(), &referee::rows(&record), &record);
        assert_eq!(record["violations"], serde_json::json!([]));
        (level(game, &referee::rows(&record)), record)
    };
    records(&format!("generate --game {} --json {flags}", game.name()), &corpus)
        .into_iter()
        .map(checked)
        .collect()
}

/// Levels for each of the game's routes, whose solutions must pass every painted cell in order.
fn generate_on_routes(game: &Game, corpus: &[PathBuf], tolerance: i32) -> Vec<Level> {
    let mut levels = Vec::new();
    for number in 0..ROUTES {
        let file = format!("routes/{}-{number:02}.txt", game.name());
        let route = formats::route::read(&data(&file), game.default_size()).unwrap();
        let flags =
            format!("--route {file} --seed {} --count {SEEDS_PER_ROUTE}", number * SEEDS_PER_ROUTE);
        for (mut level, record) in generate(game, corpus, &flags) {
            assert!(
                follows(&referee::cells(&record), &route, tolerance),
                "{file}: {}",
                record["name"]
            );
            level.route = route.clone();
            levels.push(level);
        }
    }
    assert_eq!(levels.len(), ROUTES * SEEDS_PER_ROUTE);
    levels
}

fn follows(solution: &[referee::Point], route: &Route, tolerance: i32) -> bool {
    let mut painted = route.cells().peekable();
    for (x, y) in solution {
        while painted
            .next_if(|cell| (cell.x - x).pow(2) + (cell.y - y).pow(2) <= tolerance.pow(2))
            .is_some()
        {}
    }
    painted.peek().is_none()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn digger_levels_grow_around_routes() {
    let game = game("digger");
    let levels = generate_on_routes(&game, &lode_runner(1), 0);
    let mean = |measure: &dyn Fn(&Level) -> usize| {
        levels.iter().map(measure).sum::<usize>() as f64 / levels.len() as f64
    };
    let gold = mean(&|level| metrics::count(&game, level, Role::Item));
    let on_route = mean(&|level| metrics::items_on_route(&game, level));
    let ladders = mean(&|level| metrics::count(&game, level, Role::Ladder))
        / mean(&|level| level.size().area());
    let style = metrics::style_distance(&levels, &levels_in(&game, &lode_runner(2)));

    let copied = metrics::copied_share(&game, &levels, &levels_in(&game, &lode_runner(1)));

    println!(
        "digger, routes: gold {gold:.1}, on the route {:.3}, ladders {ladders:.3}, style {style:.3}, copied {copied:.4}",
        on_route / gold
    );
    assert!(on_route / gold >= 0.95 && on_route >= 4.0 && ladders <= 0.14);
    assert!(style <= 0.23 && copied < 0.02);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn digger_levels_grow_with_no_route() {
    let game = game("digger");
    let (levels, records): (Vec<_>, Vec<_>) =
        generate(&game, &lode_runner(1), "--count 75").into_iter().unzip();
    let mut gold: Vec<_> =
        levels.iter().map(|level| metrics::count(&game, level, Role::Item)).collect();
    gold.sort_unstable();
    let style = metrics::style_distance(&levels, &levels_in(&game, &lode_runner(2)));
    let copied = metrics::copied_share(&game, &levels, &levels_in(&game, &lode_runner(1)));
    let resampled =
        records.iter().map(|record| record["resampled"].as_f64().unwrap()).sum::<f64>() / 75.0;

    println!(
        "digger, no route: median gold {}, style {style:.3}, copied {copied:.4}, resampled {resampled:.1}",
        gold[37]
    );
    assert!(levels.len() == 75 && gold[37] >= 8 && style <= 0.25 && copied < 0.02);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn platformer_levels_grow_around_routes() {
    let game = game("platformer");
    let levels = generate_on_routes(&game, &[data("vglc/smb")], 2);
    let corpus = formats::corpus::load(&data("vglc/smb"), &game).unwrap().examples;
    let style = metrics::style_distance(&levels, corpus.iter().map(|(_, example)| &example.level));

    println!("platformer, routes: style {style:.3}");
    assert!(style <= 0.047);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_published_corpus_gives_playable_levels() {
    let corpora = [
        ("platformer", "vglc/smb2j"),
        ("platformer", "vglc/smb-annotated-paths"),
        ("climber", "vglc/kid-icarus"),
        ("dungeon", "dungeongrams/train"),
    ];
    for (name, corpus) in corpora {
        assert_eq!(generate(&game(name), &[data(corpus)], "--count 30").len(), 30, "{corpus}");
    }
}
