//! A game that Waytile 0.1.0 made from a Tiled map, and the files that it then wrote. Never change
//! anything in `tiled-game`.

use std::fs;

use super::frozen;
use crate::folder::Folder;
use crate::program::waytile;

#[test]
fn a_version_1_game_made_from_a_map_behaves_as_it_did() {
    let (folder, frozen) = (Folder::with(&[]), frozen().join("tiled-game"));
    for part in ["game", "maps"] {
        folder.copy_from(&format!("tests/released/tiled-game/{part}"), part);
    }
    let run = |arguments| waytile(&folder.path(""), arguments, &[]);
    let verdict = run("check --game game maps/meadow.tmx");
    assert_eq!(verdict.stdout, "maps/meadow.tmx: playable in 21 moves\n", "{verdict:?}");

    for (arguments, written) in [
        ("convert --game game maps/meadow.tmx meadow.txt", "meadow.txt"),
        ("generate --game game --seed 1 --out new.txt", "new.txt"),
        ("generate --game game --seed 1 --out new.tmx", "new.tmx"),
    ] {
        let outcome = run(arguments);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        let expected = fs::read_to_string(frozen.join("expected").join(written)).unwrap();
        // Some loaders refuse a map without this, which Tiled always writes.
        let expected = expected.replace(" orientation=", " tiledversion=\"1.10.2\" orientation=");
        assert_eq!(folder.read(written), expected, "{arguments}");
    }
}
