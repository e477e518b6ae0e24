//! New maps for open-source games, read as each game's own code would read them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::data;
use super::real_games::{Given, MadeGame, games, games_in, script};

/// What a script of the judge that lies beside the data says of some games.
fn judge(script: &str, flags: &[&str], games: &[PathBuf]) -> String {
    let mut judge = Command::new("python3");
    judge.arg("-B").arg(data("../judge").join(script)).args(flags);
    let output = judge.arg(env!("CARGO_BIN_EXE_waytile")).args(games).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout).into_owned();
    println!("{report}{}", String::from_utf8_lossy(&output.stderr));
    report
}

fn assert_all_are_good(flags: &[&str], games: &[PathBuf]) {
    let report = judge("score.py", flags, games);
    assert!(report.contains(&format!("{0} of {0} games are good", games.len())));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_game_gets_good_maps_when_its_roles_are_given() {
    assert_all_are_good(&["--told"], &games_in(&["games", "more-games"]));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_godot_game_keeps_its_scenes_and_gets_good_new_ones() {
    assert!(judge("scenes.py", &[], &games_in(&["godot"])).contains("8 of 8 games are good"));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_game_gets_good_maps_from_the_first_guess() {
    // With no physics given, the judge's player is not the one that the maps were made for.
    let flags = ["--only", "layers,objects,seams,honest,new"];
    assert_all_are_good(&flags, &games());
    let report = judge("score.py", &flags, &games_in(&["more-games"]));
    assert!(["9", "10"].iter().any(|it| report.contains(&format!("{it} of 10 games are good"))));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn most_first_guesses_are_right_and_nearly_all_ask_about_what_is_not() {
    let report = judge("guess.py", &[], &games_in(&["games", "more-games"]));
    let words = report.lines().last().unwrap().split_whitespace();
    let numbers = Vec::from_iter(words.filter_map(|word| word.parse::<usize>().ok()));
    assert!(matches!(numbers[..], [24, right, frank] if right >= 20 && frank >= 23));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn most_games_get_maps_that_pass_as_levels() {
    let report = judge("review.py", &[], &games_in(&["games", "more-games"]));
    let good =
        |sort| report.lines().filter(|it| it.split_whitespace().skip(1).eq([sort, "good"])).count();
    // The aim is 20 of each. These are the figures that have been reached, and must not fall.
    assert!(good("free") >= 20 && good("route") >= 17);
}

/// Prints how many of some new levels took each retry.
fn print_retries(records: &[Value]) {
    let mut counts = BTreeMap::new();
    for retry in records.iter().flat_map(|it| it["retries"].as_array().unwrap()) {
        *counts.entry(retry.as_str().unwrap()).or_insert(0) += 1;
    }
    println!("retries of {} levels: {counts:?}", records.len());
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn every_seed_gives_a_map_and_a_check_of_it_seldom_has_a_warning() {
    let (mut grown, mut records) = (Vec::new(), Vec::new());
    for game in MadeGame::all() {
        grown.extend(game.run(&format!("generate --count 12 --format {} --out new", game.format)));
        records.extend(game.run("check new"));
    }
    print_retries(&grown);
    let warned = records.iter().filter(|it| it["violations"][0].is_object()).count();
    println!("{warned} of {} new maps have a warning", records.len());
    assert_eq!(records.len(), 2 * 12 * games().len());
    assert!(50 * warned <= records.len());
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_game_whose_maps_have_no_pit_gets_none() {
    let game = MadeGame::new(&data("games/square-boy"), Given::RolesAndPlayer);
    for record in game.run("generate --count 24") {
        let bottom = record["rows"].as_array().unwrap().last().unwrap().as_str().unwrap();
        assert!(!bottom.contains('.'), "seed {}: {bottom}", record["seed"]);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_map_grown_around_a_route_is_playable_when_it_is_read_back() {
    let (mut grown, mut records) = (Vec::new(), Vec::new());
    for game in MadeGame::all() {
        for seed in 0..4 {
            let free = game.run(&format!("generate --seed {seed}"));
            let rows = free[0]["rows"].as_array().unwrap();
            let (width, height) = (rows[0].as_str().unwrap().chars().count(), rows.len());
            let point = |turn: usize| {
                let y = height * [7, 5, 7, 6][(turn + seed) % 4] / 10;
                format!("{},{y}\n", 2 + (width - 5) * turn / 3)
            };
            let route: String = (0..4).map(point).collect();
            std::fs::write(game.scratch.path().join("route.txt"), route).unwrap();
            let (out, size) = (format!("new-{seed}.{}", game.format), format!("{width}x{height}"));
            grown.extend(game.run(&format!(
                "generate --route route.txt --size {size} --seed {seed} --out {out}"
            )));
            records.extend(game.run(&format!("check --route route.txt {out}")));
        }
    }
    print_retries(&grown);
    assert_eq!(records.len(), 2 * 4 * games().len());
    assert!(records.iter().all(|it| it["verdict"] == "playable"));
    // The bounds are a little over the figures that have been reached, in 112 maps.
    for (kind, most) in [("shortcut", 15), ("trap", 8), ("out_of_reach", 2)] {
        let has_one =
            |it: &&Value| it["violations"].as_array().unwrap().iter().any(|it| it["kind"] == kind);
        let count = records.iter().filter(has_one).count();
        println!("{kind}: {count} of {} maps around a route", records.len());
        assert!(count <= most);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn shipped_levels_are_won_wherever_the_judge_wins_and_their_inputs_replay_there() {
    let output =
        script("shipped.py").arg(env!("CARGO_BIN_EXE_waytile")).args(games()).output().unwrap();
    println!("{}", String::from_utf8_lossy(&output.stdout));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
