//! Truncated and damaged files give an error or a level, and never a panic.
//!
//! `WAYTILE_FUZZ=20000 cargo test --test main damage` tries that many damages of each file.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use waytile::formats::export::{Export, ExportOptions};
use waytile::formats::{self, Format, corpus, route};
use waytile::game::Game;
use waytile::level::Size;

use super::{Folder, built_in, program, tiled};

/// What a word of a file is replaced by.
#[rustfmt::skip]
const ODDITIES: [&str; 22] = [
    "0", "-1", "2147483647", "-2147483648", "4294967295", "9223372036854775807", "65535", "1e308",
    "-0.5", "NaN", "inf", "null", "true", "[]", "{}", "[[]]", "\"\"", "", "é", "group", "object", "..",
];

fn damaged(original: &str, rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = original.as_bytes().to_vec();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..=bytes.len());
        let is_word = |byte: &&u8| byte.is_ascii_alphanumeric();
        let start = at - bytes[..at].iter().rev().take_while(is_word).count();
        let digit = bytes[at..].iter().position(u8::is_ascii_digit).map_or(at, |ahead| at + ahead);
        let word = |start: usize| start..start + bytes[start..].iter().take_while(is_word).count();
        let oddity = ODDITIES[rng.random_range(0..ODDITIES.len())].into();
        let (range, new): (_, Vec<u8>) = match rng.random_range(0..10) {
            0 => (at..bytes.len(), Vec::new()),
            1 => (at..bytes.len().min(at + 1), vec![rng.random()]),
            2 => (at..bytes.len().min(at + rng.random_range(1..40)), Vec::new()),
            3 | 4 => (word(start), oddity),
            _ => (word(digit), oddity),
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Reads a file in every way that the program does, and writes into it. Says whether it was read.
fn read_and_export(folder: &Folder, name: &str, games: &[Game]) -> bool {
    let input = folder.path(name);
    let survives = |arguments: String| {
        let run = program::waytile(&folder.path(""), &arguments, &[]);
        assert!(matches!(run.status, 0 | 2), "{arguments}: {run:?}");
    };
    if name.contains(".tm") || name.ends_with("ldtk") {
        let format = if name.ends_with("ldtk") { Format::Ldtk } else { Format::Tmj };
        let output = format!("out/a.{}", format.extension());
        survives(format!("convert {name} {output} --force"));

        let mut options = ExportOptions::default();
        options.base = Some(input.clone());
        let levels = [input.clone(), folder.path("level.txt")];
        for (game, level) in games.iter().flat_map(|game| levels.iter().map(move |it| (game, it))) {
            let Ok(example) = corpus::load_one(level, game, None) else { continue };
            let export = Export { game, format, options: &options };
            let _ = export.to_file(&[example.into()], &folder.path(&output));
        }
    }
    survives(format!("new-game {name}"));
    games.iter().filter(|game| corpus::load(&input, game).is_ok()).count() > 0
}

/// Whether the program takes its input. It may refuse it, but not panic.
fn is_accepted(folder: &Folder, arguments: &str) -> bool {
    let run = program::waytile(&folder.path(""), arguments, &[]);
    assert!(run.status <= 2, "{arguments}: {run:?}");
    run.status < 2
}

/// Damages one file again and again. Some of the results must still be read, and some refused.
fn fuzz(folder: &Folder, name: &str, try_it: impl Fn() -> bool) {
    let rounds = std::env::var("WAYTILE_FUZZ").map_or(60, |rounds| rounds.parse().unwrap());
    let (original, mut rng) = (folder.read(name), ChaCha8Rng::seed_from_u64(1));
    assert!(try_it(), "{name} is refused before it is damaged");
    let mut accepted = 0;
    for _ in 0..rounds {
        let bytes = damaged(&original, &mut rng);
        folder.write(name, &bytes);
        let outcome = catch_unwind(AssertUnwindSafe(&try_it));
        accepted +=
            usize::from(outcome.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&bytes))));
    }
    assert!((1..rounds).contains(&accepted), "{name}: {accepted} of {rounds} were read");
    folder.write(name, original);
}

#[test]
fn damaged_tiled_files() {
    let chunk = r#"<chunk x="-2" y="0" width="2" height="1">1,1</chunk>"#;
    let infinite = tiled::RICH
        .replace("0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,2147483649,0,0,0,0,0,0,0,1", chunk);
    let folder = tiled::folder(&[("a.tmx", tiled::RICH), ("chunks.tmx", &infinite)]);
    folder.write("zstd.tmx", tiled::packed("zstd", &[1, 0, 0, 0].repeat(4)));
    folder.run("new-game a.tmx --out game");
    folder.run("convert a.tmx a.tmj");
    folder.run("convert --game game a.tmx level.txt");
    let games = [folder.game("game"), folder.version_1_game("tiled")];
    for name in ["a.tmx", "a.tmj", "chunks.tmx", "zstd.tmx"] {
        fuzz(&folder, name, || read_and_export(&folder, name, &games));
    }
    fuzz(&folder, "t.tsx", || read_and_export(&folder, "a.tmx", &games));
}

#[test]
fn damaged_ldtk_files() {
    let folder = Folder::with(&[
        ("level.txt", "-o\nXX\n"),
        ("marked.json", r#"{"name": "level", "rows": ["-o", "XX"], "start": {"x": 0, "y": 0}}"#),
    ]);
    folder.run("convert marked.json a.ldtk");
    fuzz(&folder, "a.ldtk", || read_and_export(&folder, "a.ldtk", &[built_in("platformer")]));
}

#[test]
fn damaged_ldtk_maps() {
    let folder = Folder::with_caves();
    let mut project = folder.json("caves.ldtk");
    project["levels"].as_array_mut().unwrap().truncate(1);
    let tiles = &mut project["levels"][0]["layerInstances"][1]["autoLayerTiles"];
    tiles.as_array_mut().unwrap().truncate(3);
    folder.write("caves.ldtk", project.to_string());
    let games = [folder.new_game("caves.ldtk")];
    folder.write("level.txt", "@.}\n###\n");
    fuzz(&folder, "caves.ldtk", || read_and_export(&folder, "caves.ldtk", &games));
}

#[test]
fn damaged_text_files() {
    let folder = Folder::with(&[
        ("a.txt", "Title here\n-xo-E\nXX<>X\nXX[]X\n"),
        ("route.txt", "x,y\n0,0\n4,0,dig_left\n"),
    ]);
    folder.write("mario.txt", "M-tt-g\n%%tt*F\nXXXXXX\n");
    let game = [built_in("platformer")];
    for name in ["a.csv", "a.json", "a.txt", "mario.txt"] {
        if !folder.path(name).exists() {
            folder.run(&format!("convert --game platformer a.txt {name}"));
        }
        fuzz(&folder, name, || read_and_export(&folder, name, &game));
    }
    fuzz(&folder, "route.txt", || route::read(&folder.path("route.txt"), Size::new(5, 3)).is_ok());
}

#[test]
fn damaged_games() {
    let folder = Folder::with_caves();
    folder.run("new-game caves.ldtk --out game");
    fuzz(&folder, "game/game.ron", || formats::game::load(&folder.path("game")).is_ok());
}

#[test]
fn damaged_files_of_the_first_release() {
    let folder = Folder::with(&[]);
    folder.copy_from("tests/games/version-1-tiled", "game");
    for name in ["game/game.ron", "game/examples.json"] {
        fuzz(&folder, name, || {
            formats::game::load(&folder.path("game"))
                .and_then(|it| formats::builtin::starter_levels(&it))
                .is_ok()
        });
    }
    folder.copy_from("tests/projects/examples", "examples");
    folder.write("old.waytile", include_bytes!("../projects/version-1.waytile"));
    fuzz(&folder, "old.waytile", || is_accepted(&folder, "check old.waytile"));
}

#[test]
fn damaged_projects_and_the_maps_of_a_game() {
    let folder = Folder::with(&[]);
    folder.copy_from("tests/projects/version-2", ".");
    fuzz(&folder, "meadow.waytile", || is_accepted(&folder, "check meadow.waytile"));

    let packed = std::fs::read(folder.path("game/maps.json.gz")).unwrap();
    folder.write("maps.json", std::io::read_to_string(GzDecoder::new(&packed[..])).unwrap());
    fuzz(&folder, "maps.json", || {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&std::fs::read(folder.path("maps.json")).unwrap()).unwrap();
        folder.write("game/maps.json.gz", encoder.finish().unwrap());
        is_accepted(&folder, "generate --game game --out new.png --force")
    });
}

#[test]
fn damaged_legends_and_worlds() {
    let folder = Folder::with_cavern();
    folder.write("text/a.txt", "_s_\nwww\n");
    folder.write(
        "text/tiles.json",
        r#"{"tiles": {"w": ["solid"], "_": null, "s": {"player": true}}}"#,
    );
    fuzz(&folder, "text/tiles.json", || folder.run("new-game text").stderr.contains("legend of"));

    folder.run("new-game maps --won-by exits --out game");
    let place =
        |name, x| format!(r#"{{"fileName": "{name}.tmx", "x": {x}, "y": 0, "width": 640}}"#);
    folder.write(
        "maps/all.world",
        format!(r#"{{"maps": [{}, {}]}}"#, place("entrance", 0), place("entrance", 640)),
    );
    // A world that cannot be read gives no neighbours, and the map still opens.
    fuzz(&folder, "maps/all.world", || {
        assert!(is_accepted(&folder, "check --game game maps/entrance.tmx"));
        serde_json::from_slice::<serde_json::Value>(
            &std::fs::read(folder.path("maps/all.world")).unwrap(),
        )
        .is_ok()
    });
}
