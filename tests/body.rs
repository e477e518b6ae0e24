//! Games whose player has a size and physics, from the command line.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::folder::Folder;
use crate::referee::body::{self as referee, Player};

const EXAMPLE: &str = "\
....................................
....................................
....................................
....................................
....................................
....................................
..............XXHXX.................
................H.......===.........
................H...................
.......===......H................F..
................H............XXXXXXX
.S........XXX...H....^^......XXXXXXX
XXXXX..XXXXXXXXXXXXXXXXXXX..XXXXXXXX
XXXXX..XXXXXXXXXXXXXXXXXXX..XXXXXXXX
";

/// The end of a list of tiles that has a key and a door.
const KEY_AND_DOOR: &str =
    r#"(symbol: 'k', name: "Key", role: Key), (symbol: 'D', name: "Door", role: Door)],"#;

impl Folder {
    fn with_game_of(player: Player, has_doors: bool) -> Self {
        let Player { width, height, run, gravity, jump, max_fall, air_jumps } = player;
        let physics = format!(
            "run: {run}, gravity: {gravity}, jump: {jump}, max_fall: {max_fall}, air_jumps: {air_jumps}"
        );
        let game = include_str!("games/body.ron")
            .replace("width: 12, height: 28", &format!("width: {width}, height: {height}"))
            .replace("    ],", if has_doors { KEY_AND_DOOR } else { "    ]," })
            .replace("run: 120, gravity: 900, jump: 330", &physics);
        let folder = Self::with(&[("game.ron", &game), ("example.txt", EXAMPLE)]);
        folder.write("sheet.png", include_bytes!("games/sheet.png"));
        folder
    }
}

prop_compose! {
    fn player()(
        (width, height) in (6..24_i64, 10..40_i64),
        (run, gravity, max_fall) in (90..220_i64, 700..1600_i64, 250..700_i64),
        (jump_height, air_jumps) in (40..80_i64, 0..2_i64),
    ) -> Player {
        let jump = (2 * gravity * jump_height).isqrt();
        Player { width, height, run, gravity, jump, max_fall, air_jumps }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_level_grown_for_any_body_has_inputs_that_a_referee_accepts(
        player in player(),
        heights in prop::array::uniform5(5..12),
        seed in 0..1000,
        has_doors: bool,
    ) {
        let folder = Folder::with_game_of(player, has_doors);
        let points = heights.iter().zip([2, 10, 18, 26, 33]).map(|(y, x)| format!("{x},{y}\n"));
        folder.write("route.txt", points.collect::<String>());
        let run = folder.try_run(&format!(
            "generate --game game.ron --corpus example.txt --route route.txt --seed {seed} --json"
        ));
        prop_assert_eq!(run.status, 0, "{}", run.stderr);
        let record = &run.records()[0];
        let rows: Vec<String> = serde_json::from_value(record["rows"].clone()).unwrap();
        referee::assert_wins(player, &rows, record);
        prop_assert!(record["hardest_jump"]["ticks"].as_u64().is_none_or(|ticks| ticks >= 4));
    }
}

#[test]
fn a_game_of_maps_takes_its_players_numbers_or_says_that_it_guessed() {
    let folder = Folder::with_cavern();
    let told = "new-game maps --out told --player 12x14 --physics run=130,gravity=900,jump=380";
    assert!(!folder.try_run(told).stdout.contains("this is a guess"));
    let guessed = folder.try_run("new-game maps --out guessed");
    assert!(guessed.stdout.contains("this is a guess"), "{guessed:?}");
    for game in ["told", "guessed"] {
        let made = folder.try_run(&format!("generate --game {game} --out maps/{game}.tmx"));
        assert_eq!(made.status, 0, "{made:?}");
        let checked = folder.try_run(&format!("check --game {game} --json maps/{game}.tmx"));
        assert!(checked.records()[0]["inputs"].is_array(), "{checked:?}");
    }
}

#[test]
fn absurd_players_are_refused_with_the_cause() {
    let folder = Folder::with_cavern();
    for (flags, cause) in [
        ("--physics run=120,gravity=0,jump=300", "gravity must be above 0"),
        ("--physics run=1000000,gravity=900,jump=300", "run is 1000000"),
        ("--physics run=120,jump=300", "gravity is missing"),
        ("--physics run=120,gravity=900,jump=300,wings=2", "no key \"wings\""),
        ("--player 9000x9000", "larger than a level"),
        ("--player 0x9", "a width and a height"),
    ] {
        let run = folder.try_run(&format!("new-game maps --out game {flags}"));
        assert!(run.status == 2 && run.stderr.contains(cause), "{flags}: {run:?}");
        assert!(!folder.path("game").exists());
    }
}

#[test]
fn a_level_of_the_built_in_ruins_is_exported_with_its_art_and_needs_its_key() {
    let folder = Folder::with(&[("route.txt", "2,18\n20,18\n28,14\n53,14\n")]);
    let made = folder.try_run("generate --game ruins --route route.txt --out out/new.tmx");
    assert_eq!(made.status, 0, "{made:?}");
    assert!(folder.path("out/ruins/maps/ruins.png").is_file());
    assert_eq!(folder.try_run("check --game ruins out/new.tmx").status, 0);

    let map = folder.read("out/new.tmx");
    assert!(map.contains(r#"source="ruins/maps/ruins.tsx""#));
    let keyless = Vec::from_iter(map.lines().filter(|line| !line.contains(r#""Key""#)));
    folder.write("out/keyless.tmx", keyless.join("\n"));
    let checked = folder.try_run("check --game ruins --json out/keyless.tmx").records().remove(0);
    assert_eq!(checked["verdict"], "unplayable");
    assert_eq!(checked["violations"][0]["kind"], "locked");

    assert_eq!(
        folder.try_run("repair --game ruins out/keyless.tmx --out out/mended.tmx").status,
        0
    );
    assert_eq!(folder.read("out/mended.tmx").matches(r#""Key""#).count(), 1);
}

/// A Tiled map of 12 by 10 cells with a wall all round, but for some rows of its left and right sides.
fn room(left: &[usize], right: &[usize]) -> String {
    let is_open = |x, y| match x {
        0 => left.contains(&y),
        11 => right.contains(&y),
        _ => (1..9).contains(&y) && (y < 7 || x % 5 > 1),
    };
    let cells =
        Vec::from_iter((0..120).map(|at| if is_open(at % 12, at / 12) { "0" } else { "1" }));
    format!(
        r#"<map orientation="orthogonal" width="12" height="10" tilewidth="16" tileheight="16">
        <tileset firstgid="1" source="cavern.tsx"/>
        <layer name="Ground" width="12" height="10"><data encoding="csv">{}</data></layer></map>"#,
        cells.join(",")
    )
}

#[test]
fn a_room_of_a_tiled_world_lines_up_with_the_openings_of_its_neighbours() {
    let folder = Folder::with_cavern();
    folder.write("maps/west.tmx", room(&[5, 6], &[2, 3]));
    folder.write("maps/middle.tmx", room(&[], &[]));
    folder.write("maps/east.tmx", room(&[5, 6], &[5, 6]));
    let places = [("west", -192, 0), ("middle", 0, 0), ("east", 192, 32)]
        .map(|(name, x, y)| format!(r#"{{"fileName": "{name}.tmx", "x": {x}, "y": {y}}}"#));
    folder.write("maps/all.world", format!(r#"{{"maps": [{}]}}"#, places.join(",")));
    let flags = "--only-given --role layer:Ground=solid --won-by exits --movement jumping";
    folder.try_run(&format!("new-game maps/west.tmx maps/east.tmx --out game {flags}"));

    let made = folder.try_run("generate --game game --room maps/middle.tmx --count 4 --json");
    assert_eq!(made.status, 0, "{made:?}");
    for record in made.records() {
        let rows: Vec<String> = serde_json::from_value(record["rows"].clone()).unwrap();
        let open_rows = |x: usize| Vec::from_iter((0..10).filter(|&y| &rows[y][x..=x] == "."));
        assert_eq!([open_rows(0), open_rows(11)], [[2, 3], [7, 8]], "{rows:#?}");
    }
}
