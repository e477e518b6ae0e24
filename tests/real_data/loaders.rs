//! New maps in the loaders that games use: pytmx (Pygame) and pytiled_parser (Arcade).

use std::path::Path;
use std::process::Command;

use tempfile::tempdir;

use super::data;
use crate::program::waytile;

/// Loads each map with the loaders that take its syntax.
const LOAD: &str = "
import pathlib, sys, pytiled_parser, pytmx
for path in sys.argv[1:]:
    print(path, flush=True)
    assert pytiled_parser.parse_map(pathlib.Path(path)).layers
    if path.endswith('.tmx'):
        assert pytmx.TiledMap(path).layers
";

fn assert_loads(folder: &Path, names: &[&str]) {
    let mut python = Command::new("python3");
    let output = python.current_dir(folder).args(["-c", LOAD]).args(names).output().unwrap();
    let [said, error] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{said}{error}");
}

#[track_caller]
fn run(folder: &Path, arguments: &str, more: &[&Path]) {
    let run = waytile(folder, arguments, more);
    assert_eq!(run.status, 0, "{arguments} {more:?}: {}", run.stderr);
}

#[test]
#[ignore = "needs pytmx and pytiled_parser"]
fn maps_of_built_in_games_load() {
    for game in ["ruins", "digger", "dungeon"] {
        let folder = tempdir().unwrap();
        for name in ["new.tmx", "new.tmj"] {
            run(
                folder.path(),
                &format!("generate --game {game} --draw-solution --out {name}"),
                &[],
            );
        }
        assert_loads(folder.path(), &["new.tmx", "new.tmj"]);
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn new_maps_of_real_games_load_in_both_syntaxes() {
    let examples = [
        "arcade/files/arcade/resources/assets/tiled_maps/map_with_ladders.json",
        "super-pirate-world/files/data/levels/3.tmx",
    ];
    for example in examples {
        let (folder, example) = (tempdir().unwrap(), data(&format!("games/{example}")));
        run(folder.path(), "new-game --out game", &[&example]);
        let own = format!("own.{}", example.extension().unwrap().display());
        for name in [&*own, "new.tmx", "new.tmj"] {
            run(folder.path(), &format!("generate --game game --out {name}"), &[]);
        }
        // pytmx reads no tileset that is JSON.
        let names = [&*own, "new.tmj", "new.tmx"];
        assert_loads(folder.path(), &names[..if own.ends_with("json") { 2 } else { 3 }]);
    }
}
