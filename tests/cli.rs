//! The command line, run as a script would run it.

use std::fs;
use std::process::{Command, Stdio};

use crate::folder::Folder;
use crate::{program, referee};

const GAMES: [&str; 4] = ["digger", "platformer", "climber", "dungeon"];

#[test]
fn generated_levels_come_with_solutions_that_a_referee_accepts() {
    for game in GAMES {
        let run =
            Folder::with(&[]).try_run(&format!("generate --game {game} --seed 5 --count 6 --json"));
        assert_eq!((run.status, run.records().len()), (0, 6), "{run:?}");
        for (record, seed) in run.records().iter().zip(5..) {
            assert_eq!((&record["seed"], &record["verdict"]), (&seed.into(), &"playable".into()));
            assert!(record["millis"].is_number() && record["resampled"].is_u64());
            assert!(record["retries"].is_array());
            referee::assert_wins(game, &referee::rows(record), record);
        }
    }
}

#[test]
fn starter_levels_have_solutions_that_a_referee_accepts() {
    for game in GAMES {
        let run = program::waytile(
            env!("CARGO_MANIFEST_DIR").as_ref(),
            &format!("check --game {game} --json assets/levels/{game}"),
            &[],
        );
        assert_eq!(run.status, 0);
        for record in run.records() {
            let text = fs::read_to_string(record["name"].as_str().unwrap()).unwrap();
            referee::assert_wins(
                game,
                &text.lines().map(String::from).collect::<Vec<_>>(),
                &record,
            );
        }
    }
}

#[test]
fn a_level_depends_on_its_seed_and_not_on_the_batch() {
    let folder = Folder::with(&[]);
    let levels = |flags| folder.try_run(&format!("generate --game dungeon {flags}")).stdout;
    let batch = levels("--seed 3 --count 5 --threads 1");
    assert_eq!(batch, levels("--seed 3 --count 5 --threads 3"));
    assert_eq!(batch.split("\n\n").nth(2), Some(levels("--seed 5").trim_end()));
}

#[test]
fn the_solution_follows_the_route_file() {
    let folder = Folder::with(&[("route.txt", "1,2\n5,2,dig_right\n6,2\n6,6\n2,6\n")]);
    let record = folder
        .try_run("generate --game digger --size 10x8 --route route.txt --json")
        .records()
        .remove(0);
    referee::assert_wins("digger", &referee::rows(&record), &record);
    assert_eq!(record["solution"][5], serde_json::json!({"x": 5, "y": 2, "action": "dig_right"}));
    assert_eq!(referee::cells(&record).last(), Some(&(2, 6)));
}

#[test]
fn files_are_written_by_extension_and_replaced_only_by_force() {
    let folder = Folder::with(&[("old.txt", "keep me")]);
    let generate = |flags| folder.try_run(&format!("generate --game dungeon {flags}"));
    assert_eq!(generate("--out a.PNG").status, 0);
    assert!(fs::read(folder.path("a.PNG")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(generate("--count 2 --out many").status, 0);
    assert_eq!(folder.read("many/dungeon-0.txt"), generate("--seed 0").stdout);

    let refused = generate("--out old.txt");
    assert_eq!((refused.status, folder.read("old.txt")), (2, "keep me".into()));
    assert!(refused.stderr.contains("--force"));
    assert_eq!(generate("--out old.txt --force").status, 0);
    assert_eq!(folder.read("old.txt"), folder.read("many/dungeon-0.txt"));
}

#[test]
fn check_reports_each_level_and_the_worst_outcome() {
    let folder = Folder::with(&[
        ("good.txt", "MG\nbb\n"),
        ("bad.txt", "MBG\nBBB\n"),
        ("odd.txt", "MG\nb?\n"),
    ]);
    assert_eq!(
        folder.try_run("check --game digger good.txt").stdout,
        "good.txt: playable in 1 move\n"
    );

    let mixed = folder.try_run("check --game digger --json good.txt bad.txt");
    assert_eq!(mixed.status, 1);
    let violation = serde_json::json!({"kind": "unreachable", "message": "This gold cannot be reached", "x": 2, "y": 0, "width": 1, "height": 1});
    assert_eq!(mixed.records()[1]["violations"], serde_json::json!([violation]));
    assert_eq!(mixed.records()[1]["solution"], serde_json::json!([]));

    let broken = folder.try_run("check --game digger --json odd.txt good.txt");
    assert_eq!((broken.status, broken.records().len()), (2, 1));
    assert!(
        broken.stderr.starts_with("error: odd.txt: line 2, column 2: '?' is not a tile of digger")
    );
}

#[test]
fn repair_prints_a_playable_level_and_leaves_its_input() {
    let level = "------------------\nXX--------------XX\n";
    let folder = Folder::with(&[("gap.txt", level)]);
    let run = folder.try_run("repair --game platformer gap.txt --json");
    let record = &run.records()[0];
    referee::assert_wins("platformer", &referee::rows(record), record);
    assert_eq!(
        (run.status, &record["changed"], folder.read("gap.txt")),
        (0, &1.into(), level.into())
    );
}

#[test]
fn a_raw_sample_may_be_unplayable_and_still_succeed() {
    let run =
        Folder::with(&[]).try_run("generate --game digger --method mdmc --raw --count 4 --json");
    assert!(
        run.status == 0 && run.records().iter().any(|record| record["verdict"] == "unplayable")
    );
}

#[test]
fn segments_are_linked_in_a_row_and_in_pairs() {
    let files = [
        ("s/a.txt", "-------\nX------\n"),
        ("s/b.txt", "-------\n------X\n"),
        ("s/tall.txt", "-\n-\nX\n"),
    ];
    let folder = Folder::with(
        &[&files[..], &[("s/pairs.tsv", "from\tto\nb.txt\ta.txt\na.txt\tb.txt\n")]].concat(),
    );
    let lengths = |flags| {
        let run = folder.try_run(&format!("link --game platformer --json {flags}"));
        assert_eq!(run.status, 0, "{run:?}");
        run.records().iter().map(|record| record["link_lengths"].to_string()).collect::<Vec<_>>()
    };
    assert_eq!(lengths("s/a.txt s/b.txt s/a.txt"), ["[1,0]"]);
    assert_eq!(lengths("--pairs s/pairs.tsv"), ["[0]", "[1]"]);
    assert_eq!(lengths("s/b.txt s/a.txt --min-length 2"), ["[2]"]);
    assert_eq!(lengths("s/b.txt s/a.txt --alternatives 2"), ["[0]", "[1]"]);

    let none = folder.try_run("link --game platformer --json s/a.txt s/b.txt --max-length 0");
    assert_eq!((none.status, &none.records()[0]["verdict"]), (1, &"unplayable".into()));
    let odd = folder.try_run("link --game platformer s/a.txt s/tall.txt");
    assert!(
        odd.status == 2 && odd.stderr.contains("tall.txt: segment 2 is 3 tiles high"),
        "{odd:?}"
    );
}

#[test]
fn a_library_of_segments_is_bred_or_cut_and_then_walked() {
    let folder = Folder::with(&[]);
    for (flags, library) in [("--steps 100", "bred"), ("--cut", "cut")] {
        assert_eq!(
            folder.try_run(&format!("segments --game dungeon {flags} --out {library}")).status,
            0
        );
        assert_eq!(folder.try_run(&format!("check --game dungeon --segment {library}")).status, 0);
    }
    let record =
        folder.try_run("link --game dungeon --walk 4 --rising --json bred").records().remove(0);
    assert_eq!(record["link_lengths"].as_array().map(Vec::len), Some(3));
    referee::assert_wins("dungeon", &referee::rows(&record), &record);
}

#[test]
fn bad_input_is_named() {
    let folder = Folder::with(&[
        ("empty/.keep", ""),
        ("far.txt", "0,0\n99,0\n"),
        ("dig.txt", "0,0,dig_left\n3,0\n"),
    ]);
    let cases = [
        ("--game nothing", "nothing: there is no such game"),
        ("--game digger --corpus empty", "empty: there is no digger level in this folder"),
        ("--game digger --corpus gone", "gone: cannot read it: there is no such file or folder"),
        (
            "--game digger --route far.txt",
            "far.txt: line 2: the point (99, 0) is outside the level",
        ),
        ("--game digger --route dig.txt", "dig.txt: the route cannot be followed from (0, 0)"),
        ("--game digger --size 0x4", "has no cells"),
        ("--game digger --tiles cake=3", "it counts gold, guards"),
        ("--game digger --out level.doc", "use .tmx, .tmj, .ldtk, .tscn, .txt, .csv, .json, .png"),
        ("--game digger --count 2 --out level.txt", "several levels need a folder"),
    ];
    for (flags, expected) in cases {
        let run = folder.try_run(&format!("generate {flags}"));
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(expected),
            "{flags}: {run:?}"
        );
    }
}

#[test]
fn metrics_come_as_json_as_csv_and_for_the_set() {
    let folder = Folder::with(&[
        ("set/a.txt", "M..G\nbbbb"),
        ("set/b.txt", "M.BG\nBBBB"),
        ("route.txt", "0,0\n3,0"),
    ]);
    let run = folder.try_run("metrics --game digger --route route.txt --json set");
    let values = |key| Vec::from_iter(run.records().iter().map(|it| it["metrics"][key].as_f64()));
    assert_eq!((run.status, values("empty")), (0, vec![Some(0.25), Some(0.125)]));
    assert_eq!(values("path_share"), [Some(0.5), None]);
    assert_eq!(values("gold_on_route"), [Some(1.0); 2]);

    let set = &folder.try_run("metrics --game digger --summary --json set").records()[0]["metrics"];
    assert_eq!((&set["completable"], &set["diversity"]), (&0.5.into(), &0.625.into()));
    let run = folder.try_run("metrics --game digger --csv set/a.txt gone.txt");
    assert!(run.status == 2 && run.stdout.contains("\nset/a.txt,1,0.25,"), "{run:?}");
}

#[test]
fn a_hierarchy_grows_from_picked_chunks_of_the_right_size() {
    let folder = Folder::with(&[("chunks/ground.txt", "--\nXX"), ("chunks/sky.txt", "--\n--")]);
    let command = "generate --game platformer --pick chunks --json";
    let run = folder.try_run(&format!("{command} --method hierarchical --chunk 2"));
    referee::assert_wins("platformer", &referee::rows(&run.records()[0]), &run.records()[0]);
    for (flags, cause) in [
        ("--clustered", "it is 2x2, but a chunk is 4x4"),
        ("--chunk 2", "need --method hierarchical"),
    ] {
        let run = folder.try_run(&format!("{command} {flags}"));
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn the_papers_tables_are_rerun_on_any_levels() {
    let folder = Folder::with(&[("flat.txt", "----\nXXXX"), ("gold.txt", "M.G.\nbbbb")]);
    let run =
        folder.try_run("papers --mario flat.txt --lode-runner gold.txt --count 1 --per-path 1");
    assert_eq!((run.status, run.stdout.matches("## ").count()), (0, 4), "{run:?}");
    assert!(
        run.stdout.contains("| Flat | 100.0% |") && run.stdout.contains("| Multi P0 |"),
        "{run:?}"
    );
}

const CRYPT: &str = include_str!("../tilesets/crypt/crypt.txt");

#[test]
fn a_vgdl_game_with_no_levels_gets_one_whose_run_simulate_replays() {
    let folder = Folder::with(&[("tomb.vgdl", CRYPT)]);
    for method in ["patterns", "evolve --steps 1"] {
        let run = folder.try_run(&format!(
            "generate --game tomb.vgdl --method {method} --json --out new.txt --force"
        ));
        assert_eq!(run.status, 0, "{run:?}");
        let made = &run.records()[0];
        let actions = made["actions"].as_str().unwrap();
        let end = &folder
            .try_run(&format!("simulate --game tomb.vgdl new.txt --json --actions {actions}"))
            .records()[0];
        assert_eq!((&end["outcome"], &end["ticks"]), (&"win".into(), &actions.len().into()));
        let last = &made["solution"][actions.len()];
        assert_eq!([&end["avatar"][0], &end["avatar"][1]], [&last["x"], &last["y"]]);
        assert_eq!(folder.try_run("check --game tomb.vgdl new.txt").status, 0);
    }
}

#[test]
fn what_a_vgdl_game_cannot_do_is_refused_with_a_reason() {
    let odd = CRYPT.replace("collectResource", "juggle");
    let folder = Folder::with(&[("odd.txt", &odd), ("a.txt", "Akd"), ("route.txt", "1,1\n5,1")]);
    for (arguments, reason) in [
        ("check --game odd.txt a.txt", "odd.txt: line 28: the effect juggle is not supported"),
        ("simulate --game crypt a.txt --actions RX", "action 2 is 'X'"),
        ("generate --game crypt --method mdmc", "use patterns or evolve"),
        ("generate --game digger --method evolve", "needs a VGDL game"),
        ("generate --game crypt --route route.txt", "cannot be planned"),
        ("generate --game crypt --size 99x99", "4,096 cells at most"),
        ("repair --game crypt a.txt", "cannot be repaired"),
        ("link --game crypt a.txt a.txt", "played as a whole"),
        ("segments --game crypt", "played as a whole"),
        ("check --game crypt --segment a.txt", "played as a whole"),
    ] {
        let run = folder.try_run(arguments);
        assert!(run.status == 2 && run.stderr.contains(reason), "{arguments}: {run:?}");
    }
}

#[test]
fn the_lstm_papers_table_has_a_row_for_the_examples_and_for_each_encoding() {
    let folder = Folder::with(&[("flat.txt", "------\nXXX-XX")]);
    let run = folder.try_run(
        "papers --lstm flat.txt --count 2 --units 16 --layers 1 --batch 8 --epochs 1 --no-practice",
    );
    let rows = Vec::from_iter(run.stdout.lines().filter(|line| line.contains('%')));
    assert_eq!((run.status, rows.len()), (0, 9), "{run:?}");
    assert!(
        rows[0].starts_with("| The examples | - | 100.0% |")
            && rows[8].contains("snaking-paths-depth")
    );
}

#[test]
fn every_method_grows_a_playable_level_of_every_game_or_says_why_not() {
    for game in GAMES.into_iter().chain(["crypt", "crossing", "quarry"]) {
        for method in
            ["multilayer", "mdmc", "hierarchical", "elites", "lstm", "patterns", "evolve --steps 1"]
        {
            let run = Folder::with(&[])
                .try_run(&format!("generate --game {game} --json --method {method}"));
            let is_for_vgdl = method.starts_with("evolve");
            if method == "patterns" || is_for_vgdl != GAMES.contains(&game) {
                assert_eq!(
                    (run.status, &run.records()[0]["verdict"]),
                    (0, &"playable".into()),
                    "{run:?}"
                );
            } else {
                assert!(run.status == 2 && run.stderr.contains("VGDL"), "{run:?}");
            }
        }
    }
}

#[test]
fn completions_know_the_subcommands_and_their_flags() {
    let run = Folder::with(&[]).try_run("completions bash");
    assert!(
        run.status == 0 && run.stdout.contains("new-game") && run.stdout.contains("--until-end")
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut program = Command::new(env!("CARGO_BIN_EXE_waytile"));
    program.args(["generate", "--game", "dungeon", "--count", "5000", "--json"]);
    let mut child = program.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn a_project_is_read_as_levels_and_brings_its_game() {
    let folder = Folder::with(&[]);
    folder.copy_from("tests/projects/version-2", ".");
    let run = folder.try_run("check --json meadow.waytile");
    assert_eq!(run.records()[0]["verdict"], "playable", "{run:?}");
    for arguments in [
        "metrics meadow.waytile",
        "convert meadow.waytile out --format json",
        "generate --model meadow.wtmodel",
    ] {
        let run = folder.try_run(arguments);
        assert_eq!(run.status, 0, "{arguments}: {run:?}");
    }
}

#[test]
fn a_folder_of_maps_is_checked_in_its_own_game_with_a_picture_of_each_failure() {
    let folder = Folder::with_cavern();
    assert_eq!(folder.try_run("new-game maps --out maps-game").status, 0);
    let run = folder.try_run("check maps --summary --pictures failures");
    assert_eq!((run.status, run.stdout.lines().count()), (0, 1), "{run:?}");

    let rows = folder.try_run("generate --game maps-game").stdout;
    let walled = rows.lines().map(|row| format!("{}###{}\n", &row[..15], &row[18..]));
    folder.write("walled.txt", walled.collect::<String>());
    assert_eq!(folder.try_run("convert --game maps-game walled.txt maps/walled.tmx").status, 0);
    let run = folder.try_run("check maps --summary --pictures failures");
    assert!(run.status == 1 && run.stdout.contains("walled.tmx"), "{run:?}");
    assert_eq!(fs::read_dir(folder.path("failures")).unwrap().count(), 1);
}

#[test]
fn regrowing_a_region_leaves_the_rest_of_a_map() {
    let folder = Folder::with_cavern();
    folder.try_run("new-game maps --out maps-game");
    folder.try_run("convert maps/entrance.tmx before.txt --game maps-game");
    let run = folder.try_run("generate --regrow maps/entrance.tmx --region 10,0,12x14 --json");
    let (old, new) = (folder.read("before.txt"), referee::rows(&run.records()[0]));
    assert!(old.lines().ne(new.iter().map(String::as_str)));
    for (old, new) in old.lines().zip(&new) {
        assert_eq!((&old[..10], &old[22..]), (&new[..10], &new[22..]));
    }
}
