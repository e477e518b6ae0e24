//! Games whose player has a size and physics, from the command line.

#![allow(clippy::unwrap_used, reason = "a test may panic")]

mod folder;
mod program;
#[path = "referee/body.rs"]
mod referee;

use folder::Folder;
use program::Run;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use referee::Player;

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

impl Folder {
    fn run(&self, arguments: &str) -> Run {
        program::waytile(&self.path(""), arguments, &[])
    }

    fn with_game_of(player: Player) -> Self {
        let Player { width, height, run, gravity, jump, max_fall, air_jumps } = player;
        let physics = format!(
            "run: {run}, gravity: {gravity}, jump: {jump}, max_fall: {max_fall}, air_jumps: {air_jumps}"
        );
        let game = include_str!("games/body.ron")
            .replace("width: 12, height: 28", &format!("width: {width}, height: {height}"))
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
    ) {
        let folder = Folder::with_game_of(player);
        let points = heights.iter().zip([2, 10, 18, 26, 33]).map(|(y, x)| format!("{x},{y}\n"));
        folder.write("route.txt", points.collect::<String>());
        let run = folder.run(&format!(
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
    assert!(!folder.run(told).stdout.contains("this is a guess"));
    let guessed = folder.run("new-game maps --out guessed --player 12x14");
    assert!(guessed.stdout.contains("this is a guess"), "{guessed:?}");
    for game in ["told", "guessed"] {
        let made = folder.run(&format!("generate --game {game} --out maps/{game}.tmx"));
        assert_eq!(made.status, 0, "{made:?}");
        let checked = folder.run(&format!("check --game {game} --json maps/{game}.tmx"));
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
        let run = folder.run(&format!("new-game maps --out game {flags}"));
        assert!(run.status == 2 && run.stderr.contains(cause), "{flags}: {run:?}");
        assert!(!folder.path("game").exists());
    }
}
