//! New maps for open-source games, read as each game's own code would read them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::{data, program};

fn games() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(data("games")).unwrap().map(|entry| entry.unwrap().path());
    let mut games: Vec<_> = entries.filter(|path| path.join("facts.json").is_file()).collect();
    games.sort();
    games
}

/// Runs the judge that lies beside the data, and requires that it finds every game good.
fn assert_all_are_good(flags: &[&str]) {
    let mut judge = Command::new("python3");
    judge.arg("-B").arg(data("../judge/score.py")).args(flags);
    judge.arg(env!("CARGO_BIN_EXE_waytile"));
    let output = judge.args(games()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    println!("{report}{}", String::from_utf8_lossy(&output.stderr));
    assert!(report.contains(&format!("{0} of {0} games are good", games().len())));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_game_gets_good_maps_when_its_roles_are_given() {
    assert_all_are_good(&["--told"]);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_game_gets_good_maps_from_the_first_guess() {
    // With no physics given, the judge's player is not the one that the maps were made for.
    assert_all_are_good(&["--only", "layers,objects,seams,honest,new"]);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_map_grown_around_a_route_is_playable_when_it_is_read_back() {
    for game in games() {
        let facts = std::fs::read_to_string(game.join("facts.json")).unwrap();
        let facts: Value = serde_json::from_str(&facts).unwrap();
        let paths = facts["maps"].as_array().unwrap().iter();
        let maps: Vec<_> = paths.map(|it| game.join("files").join(it.as_str().unwrap())).collect();
        let scratch = tempfile::tempdir().unwrap();
        let run = |arguments: &str, more: &[&Path]| {
            let run = program::waytile(scratch.path(), arguments, more);
            assert_eq!(run.status, 0, "{}: {arguments}: {}", game.display(), run.stderr);
            run
        };
        run("new-game --out game", &maps.iter().map(PathBuf::as_path).collect::<Vec<_>>());

        let extension = if facts["tool"] == "ldtk" { "ldtk" } else { "tmx" };
        for seed in 0..4 {
            let free = run(&format!("generate --game game --json --seed {seed}"), &[]).records();
            let rows = free[0]["rows"].as_array().unwrap();
            let (width, height) = (rows[0].as_str().unwrap().chars().count(), rows.len());
            let point = |turn: usize| {
                let y = height * [7, 5, 7, 6][(turn + seed) % 4] / 10;
                format!("{},{y}\n", 2 + (width - 5) * turn / 3)
            };
            let route: String = (0..4).map(point).collect();
            std::fs::write(scratch.path().join("route.txt"), route).unwrap();
            let out = format!("new-{seed}.{extension}");
            let size = format!("--size {width}x{height}");
            run(
                &format!("generate --game game --route route.txt {size} --seed {seed} --out {out}"),
                &[],
            );
            let checked = run(&format!("check --game game --json {out}"), &[]).records();
            assert_eq!(checked[0]["verdict"], "playable");
        }
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn shipped_levels_are_won_wherever_the_judge_wins_and_their_inputs_replay_there() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/real_data/shipped.py");
    let mut python = Command::new("python3");
    python.arg("-B").arg(script).arg(data("../judge")).arg(env!("CARGO_BIN_EXE_waytile"));
    let output = python.args(games()).output().unwrap();
    println!("{}", String::from_utf8_lossy(&output.stdout));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
