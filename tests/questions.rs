//! What `new-game` asks, the flags that answer it, and what verdicts then say.

use serde_json::Value;

use crate::folder::Folder;

/// A map whose `#` are a layer of walls, and whose letters are objects.
fn map(picture: &str) -> String {
    let rows = Vec::from_iter(picture.split_whitespace());
    let (width, height, symbols) = (rows[0].len(), rows.len(), rows.concat());
    let gids =
        Vec::from_iter(symbols.chars().map(|it| if it == '#' { "1" } else { "0" })).join(",");
    let object = |(at, symbol): (usize, char)| {
        let kinds = [('P', "Player"), ('E', "Monster"), ('K', "Switch"), ('H', "Hut")];
        let (class, x, y) = (kinds.iter().find(|it| it.0 == symbol)?.1, at % width, at / width);
        let place = format!(r#"x="{}" y="{}" width="16" height="16""#, 16 * x, 16 * y);
        Some(format!(r#"<object id="{}" type="{class}" {place}/>"#, at + 1))
    };
    let objects = String::from_iter(symbols.chars().enumerate().filter_map(object));
    format!(
        r#"<map orientation="orthogonal" width="{width}" height="{height}" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="t" tilewidth="16" tileheight="16"/>
        <layer name="Collision" width="{width}" height="{height}"><data encoding="csv">{gids}</data></layer>
        <objectgroup name="Things">{objects}</objectgroup></map>"#
    )
}

const HILLS: &str = "
    ....................
    ....................
    ....................
    .P................H.
    #####..#####..######";

fn questions(folder: &Folder, arguments: &str) -> Vec<Value> {
    let run = folder.try_run(&format!("new-game --json {arguments}"));
    assert_eq!((run.status, run.records().len()), (0, 1), "{arguments}: {}", run.stderr);
    run.records()[0]["questions"].as_array().unwrap().clone()
}

fn topics(questions: &[Value]) -> Vec<&str> {
    questions.iter().map(|it| it["about"].as_str().unwrap()).collect()
}

#[test]
fn the_flags_of_each_answer_close_its_question() {
    let folder = Folder::with(&[("a.tmx", &map(HILLS))]);
    let open = questions(&folder, "a.tmx");
    assert_eq!(topics(&open), ["goal", "player"]);
    for (question, other) in open.iter().zip(["player", "goal"]) {
        for answer in question["answers"].as_array().unwrap() {
            let flags = answer["flags"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
            let flags = Vec::from_iter(flags).join(" ").replace("WxH", "9x9").replace("=N", "=200");
            assert_eq!(topics(&questions(&folder, &format!("a.tmx {flags}"))), [other], "{flags}");
        }
    }
    let printed = folder.try_run("new-game a.tmx").stdout;
    assert!(printed.contains("  Hut: --role layer:Things,object:Hut=goal\n"), "{printed}");
    assert_eq!(folder.try_run("new-game a.tmx --ground layer:Nowhere").status, 2);
}

#[test]
fn a_verdict_says_what_it_assumes_until_the_saved_game_is_answered() {
    let folder = Folder::with(&[("a.tmx", &map(HILLS))]);
    questions(&folder, "a.tmx --out game --player 9x9 --physics run=120,gravity=900,jump=330");
    let assumed = |command: &str| {
        folder.try_run(&format!("{command} --game game --json")).records()[0]["assumes"].clone()
    };
    for command in ["check a.tmx", "generate"] {
        assert_eq!(assumed(command), serde_json::json!(["crossing the level wins it"]));
    }
    assert!(folder.try_run("check --game game a.tmx").stderr.contains("assumes that crossing"));
    assert_eq!(topics(&questions(&folder, "game")), ["goal"]);
    assert!(questions(&folder, "game --role Hut=goal --out game --force").is_empty());
    assert_eq!(assumed("check a.tmx"), Value::Null);
}

#[test]
fn a_jump_that_is_too_weak_is_fitted_and_its_gravity_stays() {
    let folder = Folder::with(&[("a.tmx", &map(&HILLS.replace("..#####..", "....#....")))]);
    let weak = "new-game a.tmx --player 9x9 --physics run=40,gravity=900,jump=100";
    let [before, after] =
        ["", " --fit-jump"].map(|flag| folder.try_run(&format!("{weak}{flag}")).stdout);
    assert!(before.contains("first failure: a, at ") && before.contains("0 of 1"), "{before}");
    assert!(after.contains("1 of 1") && after.contains("gravity=900"), "{after}");
}

#[test]
fn a_game_of_fights_gets_maps_that_can_be_crossed_and_claims_no_more() {
    let maze = "
        ###############
        #P..E...#..E..#
        #.#####.#.###.#
        #E#...#E..#K#E#
        #.#.#.#####.#.#
        #...#..E..E.#.#
        #####.#######.#
        #K.E......E...#
        ###############";
    let folder = Folder::with(&[("a.tmx", &map(maze))]);
    let made = folder.try_run("new-game a.tmx --movement top-down --won-by other --out game");
    assert!(made.stdout.contains("1 of 1 examples can be crossed"), "{}", made.stdout);
    let run = folder.try_run("generate --game game --count 4 --json");
    assert_eq!((run.status, run.records().len()), (0, 4), "{}", run.stderr);
    for record in run.records() {
        assert!(record["assumes"][0].as_str().unwrap().contains("only a way across"));
        assert!(record["violations"].as_array().unwrap().iter().all(|it| it["kind"] != "sealed"));
    }
}

#[test]
fn a_solid_hazard_of_a_legend_is_deadly_and_a_symbol_that_it_lacks_is_asked_about() {
    let legend = r#"{"tiles": {"-": ["empty"], "X": ["solid"], "B": ["solid", "hazard"]}}"#;
    let folder =
        Folder::with(&[("a/one.txt", "------\n---W--\nXXBXXX"), ("a/legend.json", legend)]);
    assert!(folder.try_run("new-game a").stdout.contains("B  deadly"));
    assert_eq!(topics(&questions(&folder, "a")), ["solid"]);
    assert!(questions(&folder, "a --role W=open").is_empty());
}
