//! Tiled's and LDtk's own samples, and games made from published levels.
//!
//! These need Tiled's `tmxrasterizer`, and Debian's `python3-jsonschema`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::tempdir;
use waytile::formats::{self, builtin, corpus, text};
use waytile::level::Cell;

use super::picture::Picture;
use super::{data, program};

const PROJECTS: [&str; 4] = [
    "Typical_2D_platformer_example",
    "AutoLayers_2_stamps",
    "SeparateLevelFiles",
    "multiWorldsTest",
];

/// Runs the program in a folder, with some paths after the arguments. It must succeed.
fn run(folder: &Path, arguments: &str, more: &[&Path]) -> program::Run {
    let run = program::waytile(folder, arguments, more);
    assert_eq!(run.status, 0, "{arguments} {more:?}: {}", run.stderr);
    run
}

/// A map as Tiled draws it.
fn drawn(map: &Path) -> Picture {
    let folder = tempdir().unwrap();
    let picture = folder.path().join("map.png");
    let mut tiled = Command::new("tmxrasterizer");
    let output = tiled.env("QT_QPA_PLATFORM", "offscreen").arg(map).arg(&picture).output();
    let output = output.expect("tmxrasterizer must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Picture::read(&picture)
}

/// Checks a project, and any external levels, against LDtk's full schema.
fn assert_passes_schema(project: &Path) {
    const CHECK: &str = "
import json, jsonschema, os, sys
schema, project = (json.load(open(path)) for path in sys.argv[1:])
jsonschema.Draft7Validator(schema).validate(project)
for level in [level for world in project['worlds'] + [project] for level in world['levels']]:
    if level['externalRelPath']:
        own = json.load(open(os.path.join(os.path.dirname(sys.argv[2]), level['externalRelPath'])))
        own.pop('__header__', None)
        jsonschema.Draft7Validator({**schema, '$ref': '#/otherTypes/Level'}).validate(own)
";
    let mut python = Command::new("/usr/bin/python3");
    let output = python
        .args(["-c", CHECK])
        .arg(data("ldtk/JSON_SCHEMA.json"))
        .arg(project)
        .output()
        .unwrap();
    let complaint: String = String::from_utf8_lossy(&output.stderr).chars().take(1500).collect();
    assert!(output.status.success(), "{}: {complaint}", project.display());
}

fn json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn tiled_draws_a_converted_map_as_it_draws_the_original() {
    for name in ["desert", "sewers", "orthogonal-outside", "forest/forest", "mapobject"] {
        let (folder, original) = (tempdir().unwrap(), data(&format!("tiled/{name}.tmx")));
        let picture = drawn(&original);
        let [xml, json, back] =
            ["other/b.tmx", "json/b.tmj", "back.tmx"].map(|name| folder.path().join(name));
        for (from, to) in [(&original, &xml), (&original, &json), (&json, &back)] {
            assert_eq!(run(folder.path(), "convert", &[from, to]).stderr, "");
            assert!(drawn(to) == picture, "{name} as {}", to.display());
        }
    }
    let refused = program::waytile(&data("tiled"), "new-game hexagonal-mini.tmx", &[]);
    assert!(refused.stderr.contains("hexagonal-mini.tmx: line 2: this map is hexagonal"));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_map_rebuilt_from_its_level_is_drawn_the_same() {
    let (folder, original) = (tempdir().unwrap(), data("tiled/desert.tmx"));
    run(folder.path(), "new-game --out game", &[&original]);
    run(folder.path(), "convert --game game", &[&original, "a.txt".as_ref()]);
    run(folder.path(), "convert --game game a.txt a.tmx --into", &[&original]);
    assert!(drawn(&folder.path().join("a.tmx")) == drawn(&original));
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_converted_project_is_equal_and_takes_new_levels() {
    for name in PROJECTS {
        let (folder, original) = (tempdir().unwrap(), data(&format!("ldtk/{name}.ldtk")));
        let copy = folder.path().join("b.ldtk");
        run(folder.path(), "convert", &[&original, &copy]);
        // External levels go in a folder that is named after the copy.
        let expected =
            fs::read_to_string(&original).unwrap().replace(&format!("\"{name}/"), "\"b/");
        assert!(fs::read_to_string(&copy).unwrap() == expected, "{name}");

        let before =
            run(folder.path(), "new-game b.ldtk --movement top-down --out game", &[]).stdout;
        run(folder.path(), "generate --game game --count 2 --into b.ldtk", &[]);
        run(folder.path(), "generate --game game --out new/c.ldtk", &[]);
        run(folder.path(), "check --game game new/c.ldtk b.ldtk/B_1", &[]);
        for path in [copy, folder.path().join("new/c.ldtk")] {
            // A project keeps the schema of its own version.
            let keys = |path| Vec::from_iter(json(path).as_object().unwrap().keys().cloned());
            assert_eq!(keys(&path), keys(&original), "{name}");
            if json(&original)["jsonVersion"] == "1.5.3" {
                assert_passes_schema(&path);
            }
        }
        println!("{name}: {}", before.lines().last().unwrap());
    }
    assert_passes_schema(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/caves/caves.ldtk").as_ref());
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn built_in_games_open_in_both_editors() {
    for name in ["digger", "platformer", "climber", "dungeon"] {
        let folder = tempdir().unwrap();
        for file in ["a.tmx", "a.tmj", "a.ldtk", "a.png"] {
            run(folder.path(), &format!("generate --game {name} --out {file}"), &[]);
        }
        assert_passes_schema(&folder.path().join("a.ldtk"));
        let ours = Picture::read(&folder.path().join("a.png"));
        for theirs in ["a.tmx", "a.tmj"].map(|file| drawn(&folder.path().join(file))) {
            // Tiled leaves the background clear, and rounds translucent pixels its own way.
            let pixels = ours.rgba.chunks(4).zip(theirs.rgba.chunks(4));
            let mut opaque = pixels.filter(|(_, theirs)| theirs[3] == 255).peekable();
            assert!(opaque.peek().is_some() && ours.width == theirs.width);
            assert!(
                opaque.all(|(ours, theirs)| (0..3).all(|at| ours[at].abs_diff(theirs[at]) <= 2)),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn a_game_is_defined_a_route_painted_and_a_playable_level_read_back() {
    let cases = [
        (
            "ldtk/Typical_2D_platformer_example.ldtk",
            "42x22",
            "2,17\n12,17\n15,13\n24,13\n27,9\n33,9\n37,14\n41,14",
        ),
        ("vglc/zelda", "44x48", "4,5\n30,5\n30,25\n8,25\n8,40\n40,40"),
        ("vglc/smb-multi-layer", "80x14", "0,12\n20,12\n24,8\n40,8\n44,12\n79,12"),
    ];
    for (source, size, route) in cases {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join("route.txt"), route).unwrap();
        let made = run(folder.path(), "new-game --out game", &[&data(source)]).stdout;
        println!("{source}: {}", made.lines().last().unwrap());
        let game = formats::game::load(&folder.path().join("game")).unwrap();
        let examples = builtin::starter_levels(&game).unwrap();
        assert_eq!(
            examples.iter().all(|example| example.path.is_some()),
            source.ends_with("layer")
        );

        let generate = format!("generate --game game --size {size} --route route.txt --json");
        assert_eq!(run(folder.path(), &format!("{generate} --count 20"), &[]).records().len(), 20);
        for file in ["a.ldtk", "a.tmx", "a.tmj", "a.txt", "a.csv", "a.json"] {
            let record =
                run(folder.path(), &format!("{generate} --out {file}"), &[]).records().remove(0);
            let read = corpus::load_one(&folder.path().join(file), &game, None).unwrap();
            assert_eq!(
                Value::from(text::rows(read.level.tiles(), &game)),
                record["rows"],
                "{file}"
            );
            run(folder.path(), &format!("check --game game {file}"), &[]);
            let steps = super::referee::cells(&record);
            let is_passed = |cell: Cell| {
                steps.iter().any(|&(x, y)| (x - cell.x).abs().max((y - cell.y).abs()) <= 2)
            };
            assert!(
                formats::route::parse(route, read.level.size()).unwrap().cells().all(is_passed)
            );
        }
        assert_passes_schema(&folder.path().join("a.ldtk"));
        assert!(drawn(&folder.path().join("a.tmx")) == drawn(&folder.path().join("a.tmj")));
    }
}
