//! That the route is the way, that levels make sense, and that difficulty is felt.

use std::path::Path;

use serde_json::Value;
use waytile::formats;

use super::generating::lode_runner;
use super::{data, game, program, referee};

const GAMES: [&str; 4] = ["digger", "platformer", "climber", "dungeon"];
const ROUTES: usize = 20;

/// A folder that levels are generated into and checked in.
struct Batch {
    game: &'static str,
    folder: tempfile::TempDir,
}

impl Batch {
    fn new(game: &'static str) -> Self {
        let corpus = match game {
            "digger" => lode_runner(1),
            "platformer" => vec![data("vglc/smb")],
            _ => Vec::new(),
        };
        let batch = Self { game, folder: tempfile::tempdir().unwrap() };
        let corpus = Vec::from_iter(corpus.iter().flat_map(|path| [Path::new("--corpus"), path]));
        let train = format!("train --game {game} --method multilayer --out trained.wtmodel");
        assert_eq!(program::waytile(batch.folder.path(), &train, &corpus).status, 0);
        for number in 0..ROUTES {
            std::fs::write(
                batch.folder.path().join(format!("route-{number}")),
                route(game, number),
            )
            .unwrap();
        }
        batch
    }

    fn run(&self, command: &str, flags: &str) -> Vec<Value> {
        let run = program::waytile(
            self.folder.path(),
            &format!("{command} --game {} --json {flags}", self.game),
            &[],
        );
        assert_eq!(run.status, 0, "{command} {flags}: {}", run.stderr);
        run.records()
    }

    /// Generates levels into a folder, each with a solution that the referee accepts.
    fn generate(&self, out: &str, flags: &str) -> Vec<Value> {
        let records =
            self.run("generate", &format!("--model trained.wtmodel --out {out}/ {flags}"));
        records.iter().for_each(|it| referee::assert_wins(self.game, &referee::rows(it), it));
        records
    }
}

/// The text of a route: a published one, or else a zigzag whose legs vary with the number.
fn route(game: &str, number: usize) -> String {
    let vary =
        |turn: usize, most: usize| (number * 7 + turn * turn * 5 + turn * number) % (most + 1);
    let points: Vec<_> = match game {
        "climber" => (0..=7)
            .map(|turn| {
                (
                    2 + turn % 2 * 8 + vary(turn, 3),
                    58 - turn * 54 / 7 - vary(turn, 2) * usize::from(turn % 7 > 0),
                )
            })
            .collect(),
        "dungeon" => {
            let (column, row) = (|turn| 1 + turn * 37 / 5, |turn| 1 + turn % 2 * 5 + vary(turn, 3));
            (0..5)
                .flat_map(|turn| [(column(turn), row(turn)), (column(turn + 1), row(turn))])
                .collect()
        }
        _ => {
            return std::fs::read_to_string(data(&format!("routes/{game}-{number:02}.txt")))
                .unwrap();
        }
    };
    points.iter().map(|(x, y)| format!("{x},{y}\n")).collect()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn levels_that_are_solved_afresh_are_won_along_their_routes() {
    for name in GAMES {
        let (batch, mut along) = (Batch::new(name), 0);
        for number in 0..ROUTES {
            let file = format!("route-{number}");
            batch.generate(
                &format!("levels-{number}"),
                &format!("--route {file} --seed {} --count 4", 4 * number),
            );
            let route =
                formats::route::read(&batch.folder.path().join(file), game(name).default_size())
                    .unwrap();
            for record in batch.run("check", &format!("levels-{number}")) {
                let win = referee::cells(&record);
                let is_near = |it: &waytile::level::Cell| {
                    win.iter().any(|(x, y)| (it.x - x).abs() + (it.y - y).abs() <= 2)
                };
                along += usize::from(
                    10 * route.cells().filter(is_near).count() >= 9 * route.cells().len(),
                );
            }
        }
        println!("{name}: {along} of {} levels are won along their routes", 4 * ROUTES);
        assert!(100 * along >= 95 * 4 * ROUTES);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn no_mario_level_has_a_fault_of_sense() {
    let batch = Batch::new("platformer");
    batch.generate("free", "--count 100");
    let mut checked = batch.run("check", "free");
    for number in 0..ROUTES {
        batch.generate(
            &format!("levels-{number}"),
            &format!("--route route-{number} --seed {} --count 5", 5 * number),
        );
        checked.extend(batch.run("check", &format!("--route route-{number} levels-{number}")));
    }
    assert_eq!(checked.len(), 200);
    checked.iter().for_each(|record| {
        assert_eq!(record["violations"], serde_json::json!([]), "{}", record["name"]);
    });
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn each_step_of_difficulty_has_more_dangers_and_fails_a_clumsy_player_more() {
    for (name, symbols) in GAMES.into_iter().zip(["E", "E", "H", "#^"]) {
        let batch = Batch::new(name);
        let steps = [0.1, 0.3, 0.5, 0.7, 0.9].map(|difficulty| {
            let out = format!("at-{}", difficulty * 10.0);
            let generate = |number| {
                batch.generate(
                    &out,
                    &format!("--difficulty {difficulty} --route route-{number} --seed {number}"),
                )
            };
            let levels = Vec::from_iter((0..ROUTES).flat_map(generate));
            let dangers = levels
                .iter()
                .flat_map(referee::rows)
                .map(|row| row.matches(|it| symbols.contains(it)).count());
            let rates = batch
                .run("check", &format!("--clumsy 50 {out}"))
                .into_iter()
                .map(|it| it["failure_rate"].as_f64().unwrap());
            (dangers.sum::<usize>() as f64 / ROUTES as f64, rates.sum::<f64>() / ROUTES as f64)
        });
        println!("{name}: dangers and failure rates from 0.1 to 0.9: {steps:.2?}");
        assert!(
            steps[4].0 >= 2.0 * steps[0].0
                && steps.is_sorted_by(|easier, harder| easier.1 < harder.1)
        );
    }
}
