//! VGDL games against GVGAI's own: its recorded runs, its classes, and the design patterns paper.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use waytile::formats::{self, text};
use waytile::game::{Game, Role};
use waytile::rules::{Action, Simulation, Status};

use super::{data, level, program, records};

const UNSUPPORTED: [(&str, &str); 4] = [
    ("cakybaky", "collectResourceIfHeld"),
    ("eighthpassenger", "PathAltChaser"),
    ("explore", "LOSChaser"),
    ("invest", "killIfScoreNegative"),
];

fn file(name: &str) -> PathBuf {
    data(&format!("gvgai/games/{name}.txt"))
}

fn game(name: &str) -> Game {
    formats::game::load(&file(name)).unwrap()
}

fn classes() -> serde_json::Map<String, Value> {
    serde_json::from_str(&fs::read_to_string(data("gvgai/classes.json")).unwrap()).unwrap()
}

fn strings(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap()
}

fn played(game: &Game, level: &waytile::level::Level, letters: &str) -> Simulation {
    let mut simulation = Simulation::new(game, level, Simulation::SEED).unwrap();
    letters.chars().for_each(|letter| simulation.advance(Action::with_letter(letter).unwrap()));
    simulation
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn recorded_runs_end_as_they_did_in_java() {
    let traces = fs::read_to_string(data("gvgai/traces.jsonl")).unwrap();
    let matches = |line: &&str| {
        let run: Value = serde_json::from_str(line).unwrap();
        let (name, actions) = (run["game"].as_str().unwrap(), run["actions"].as_str().unwrap());
        let level = format!("{name}_lvl{}", run["level"]);
        let command = format!("simulate --json --actions {actions} --game");
        let own = &records(&command, &[&file(name), &file(&level)])[0];
        let is_same =
            ["ticks", "score", "outcome", "avatar"].iter().all(|key| own[key] == run[key]);
        if !is_same {
            println!("{level} differs: {own}");
        }
        is_same
    };
    let (matching, all) = (traces.lines().filter(matches).count(), traces.lines().count());
    println!("{matching} of {all} runs match");
    assert!(all == 306 && 100 * matching >= 98 * all);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn all_but_four_games_play_and_those_name_what_they_lack() {
    let mut playable = 0;
    for name in classes().keys() {
        match (formats::game::load(&file(name)), UNSUPPORTED.iter().find(|it| it.0 == name)) {
            (Err(error), Some((_, feature))) => {
                assert!(error.to_string().contains(feature), "{error}");
            }
            (Ok(game), None) => {
                for example in formats::builtin::starter_levels(&game).unwrap() {
                    assert!(played(&game, &example.level, &"RRSDDLSUUNL".repeat(20)).ticks() > 0);
                }
                playable += 1;
            }
            (outcome, _) => panic!("{name}: {:?}", outcome.err()),
        }
    }
    assert_eq!(playable, 118);
    let generated = text::read(&file("zelda_glvl"), &game("zelda")).unwrap();
    assert_eq!(played(&game("zelda"), &generated, "").avatar(), Some((2.0, 10.0)));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn classes_are_the_game_analyzers() {
    let classes = classes();
    let files: Vec<_> = classes.keys().map(|name| file(name)).collect();
    let own = records("classes --json", &Vec::from_iter(files.iter().map(PathBuf::as_path)));
    assert_eq!(own.len(), 122);
    for ((name, published), own) in classes.iter().zip(own) {
        let mut lists = published["lists"].as_object().unwrap().clone();
        lists.insert("required".into(), published["required"].clone());
        for (class, list) in lists {
            let [own, list] =
                [&own["lists"][&class], &list].map(|it| BTreeSet::from_iter(strings(it)));
            assert_eq!(own, list, "{name}: {class}");
        }
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn nearly_every_game_gets_a_playable_level_at_the_first_seed() {
    let games = classes();
    let supported = games.keys().filter(|name| UNSUPPORTED.iter().all(|it| it.0 != *name));
    let is_won = |name: &&String| {
        let generated = records("generate --json --game", &[&file(name)]);
        generated[0]["verdict"] == "playable"
    };
    let (won, left): (Vec<_>, Vec<_>) = supported.partition(is_won);
    println!("{} games get a playable level; these do not: {left:?}", won.len());
    assert!(won.len() >= 115);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn the_library_has_the_papers_commonest_patterns_in_its_order() {
    let lines = records("patterns --game crypt --corpus gvgai/games --top 6 --json", &[]);
    lines.iter().for_each(|line| println!("{line}"));
    let (open, wall, things) = ("O O O", "S S S", "OO OO OO");
    let table = [
        [open; 3],
        [open, open, wall],
        [wall, open, open],
        [wall; 3],
        [open, wall, open],
        [things; 3],
    ];
    assert_eq!(
        Vec::from_iter(lines[1..].iter().map(|it| it["rows"].clone())),
        table.map(|it| json!(it))
    );
    assert_eq!((&lines[0]["levels"], &lines[0]["patterns"]), (&json!(590), &json!(15_438)));
    assert_eq!((&lines[4]["most"][0], &lines[6]["most"][0]), (&json!("modality"), &json!("defem")));
}

/// The paper's sixth table: the sprites of each class in levels of frogs.
#[test]
#[ignore = "needs WAYTILE_DATA"]
fn constructed_frogs_levels_have_about_the_papers_share_of_solids() {
    const SYMBOLS: [(&str, &str); 4] = [
        ("solids", "w"),
        ("collectables", "g"),
        ("harmfuls", "013-x_l=B"),
        ("other", "g0122344-x_l=BAw+.."),
    ];
    let count = std::env::var("WAYTILE_LEVELS").unwrap_or("60".into());
    let command = format!(
        "generate --method patterns --raw --json --corpus gvgai/games --count {count} --game"
    );
    let levels = Vec::from_iter(
        records(&command, &[&file("frogs")]).into_iter().map(|it| strings(&it["rows"]).concat()),
    );
    let means = SYMBOLS.map(|(class, symbols)| {
        let in_level = |level: &String| {
            symbols.chars().map(|it| level.matches(it).count()).sum::<usize>() as f64
        };
        let counts = Vec::from_iter(levels.iter().map(in_level));
        let mean = counts.iter().sum::<f64>() / counts.len() as f64;
        let variance =
            counts.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / counts.len() as f64;
        let [least, most] =
            [f64::min, f64::max].map(|pick| counts.iter().copied().reduce(pick).unwrap());
        println!(
            "{class}: mean {mean:.1}, deviation {:.1}, from {least} to {most}",
            variance.sqrt()
        );
        mean
    });
    assert!((means[0] - 98.876).abs() < 13.585, "{means:?}");
    let frogs = game("frogs");
    let is_start =
        |symbol| frogs.tile_with_symbol(symbol).is_some_and(|it| frogs.role(it) == Role::Start);
    assert!(
        levels.iter().all(
            |it| it.chars().filter(|&symbol| is_start(symbol)).count() == 1 && it.contains('g')
        )
    );
}

/// How many of ten levels have a run that wins when it is replayed, and their mean fitness.
///
/// By the rules a level that is not feasible has none, which would make it too easy to beat.
fn trial(name: &str, method: &str) -> (usize, f64) {
    let (folder, game) = (tempfile::tempdir().unwrap(), game(name));
    let command =
        format!("generate --json --corpus gvgai/games --count 10 --method {method} --game");
    let levels = records(&command, &[&file(name), "--out".as_ref(), folder.path()]);
    let is_won = |record: &&Value| {
        let (level, letters) =
            (level(&game, &strings(&record["rows"])), record["actions"].as_str());
        played(&game, &level, letters.unwrap_or_default()).status() == Status::Won
    };
    let measured =
        program::waytile(folder.path(), "metrics --json . --game", &[&file(name)]).records();
    let fitness =
        measured.iter().map(|it| it["metrics"]["fitness"].as_f64().unwrap()).sum::<f64>() / 10.0;
    let won = levels.iter().filter(is_won).count();
    println!("{name}, {method}: {won} of 10 won, mean fitness {fitness:.3}");
    (won, fitness)
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn evolved_levels_are_won_and_fitter_than_constructed_ones() {
    for name in ["zelda", "frogs", "bomberman"] {
        let (won, evolved) = trial(name, "evolve");
        assert!(won >= 9, "{name}");
        for rival in ["patterns --raw", "patterns"] {
            let (_, constructed) = trial(name, rival);
            assert!(evolved > constructed, "{name}, {rival}");
        }
    }
}
