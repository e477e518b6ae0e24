//! The rules, as they are read and run, against the tiles that LDtk itself has stored.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::art::auto_layers;
use crate::formats::paths;
use crate::formats::storage::{file, level_files};
use crate::map::{AutoTile, Layer, Map};
use crate::testing::{self, Folder};

fn maps_in(project: &Path) -> Vec<Map> {
    level_files::open_maps(project).unwrap().into_iter().map(|level| level.map).collect()
}

fn redrawn(map: &Map) -> Map {
    let mut map = map.clone();
    map.layers.iter_mut().for_each(|layer| layer.auto_tiles.clear());
    auto_layers::run(&mut map, None);
    map
}

/// The tiles of both, but for those of any cell in which either has a tile that noise placed.
fn without_noise(both: [&Layer; 2]) -> [Vec<AutoTile>; 2] {
    let rules = both[0].auto_rules.iter().flat_map(|auto| &*auto.rules);
    let noisy: BTreeSet<_> = rules.filter(|it| it.noise.is_some()).map(|it| it.uid).collect();
    let made = both.iter().flat_map(|layer| &layer.auto_tiles).map(|tile| tile.made_by);
    let cells: BTreeSet<_> = made.filter(|it| noisy.contains(&it[0])).map(|it| it[1]).collect();
    both.map(|layer| {
        layer.auto_tiles.iter().filter(|it| !cells.contains(&it.made_by[1])).copied().collect()
    })
}

#[test]
fn stamps_value_groups_and_optional_groups_are_read() {
    let rule = |uid: u32, pattern: i32, tiles: &str| {
        format!(r#"{{"uid": {uid}, "size": 1, "pattern": [{pattern}], "chance": 1, {tiles}}}"#)
    };
    let stamp = rule(1, 8000, r#""tileMode": "Stamp", "pivotY": 1, "tileRectsIds": [[0, 4]]"#);
    let (old, unused) = (rule(2, -1_000_001, r#""tileIds": [3]"#), rule(3, 1, r#""tileIds": [1]"#));
    let project = format!(
        r#"{{"jsonVersion": "1.5.3", "defs": {{
            "tilesets": [{{"uid": 9, "identifier": "T", "relPath": "t.png", "tileGridSize": 8,
                "pxWid": 32, "pxHei": 16}}],
            "layers": [{{"uid": 5, "identifier": "L", "type": "IntGrid", "gridSize": 8,
                "tilesetDefUid": 9, "intGridValues": [{{"value": 1, "groupUid": 7}}, {{"value": 2}}],
                "autoRuleGroups": [{{"uid": 10, "rules": [{stamp}]}},
                    {{"uid": 11, "isOptional": true, "rules": [{old}]}},
                    {{"uid": 12, "isOptional": true, "rules": [{unused}]}}]}}]}},
        "levels": [{{"identifier": "A", "pxWid": 24, "pxHei": 8, "layerInstances": [{{
            "__identifier": "L", "__type": "IntGrid", "__cWid": 3, "__cHei": 1, "__gridSize": 8,
            "__tilesetDefUid": 9, "layerDefUid": 5, "optionalRules": [11], "intGridCsv": [2, 1, 0]}}]}}]}}"#
    );
    let folder = Folder::with(&[("a.ldtk", &project)]);
    let map = redrawn(&maps_in(&folder.path("a.ldtk"))[0]);
    let tiles: Vec<_> =
        map.layers[0].auto_tiles.iter().map(|it| (it.tile.id, it.position)).collect();
    assert_eq!(tiles, [(3, [16, 0]), (0, [8, -8]), (4, [8, 0])]);
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn the_rules_draw_the_tiles_that_ldtk_stored() {
    let samples = PathBuf::from(std::env::var_os("WAYTILE_DATA").unwrap()).join("ldtk");
    let samples = std::fs::read_dir(samples).unwrap().map(|entry| entry.unwrap().path());
    let games = testing::real_games().into_iter().flat_map(|game| game.maps);
    let files = samples.chain(games.flat_map(|path| [path.with_file_name(""), path]));
    let projects: BTreeSet<_> = files.filter(|it| paths::has_extension(it, "ldtk")).collect();
    assert!(projects.len() >= 8, "{projects:?}");
    let mut are_equal = true;
    for path in projects {
        let root: serde_json::Value = serde_json::from_slice(&file::read(&path).unwrap()).unwrap();
        let (mut layers, mut equal, mut tiles, mut compared) = (0, 0, 0, 0);
        let mut slowest = Duration::ZERO;
        for stored in maps_in(&path) {
            let mut drawn = redrawn(&stored);
            let mut time = || {
                let start = Instant::now();
                auto_layers::run(&mut drawn, None);
                start.elapsed()
            };
            slowest = slowest.max((0..9).map(|_| time()).min().unwrap());
            for (old, new) in stored.layers.iter().zip(&drawn.layers) {
                let [expected, got] = without_noise([old, new]);
                let has_tiles = !old.auto_tiles.is_empty() || !new.auto_tiles.is_empty();
                layers += usize::from(has_tiles);
                equal += usize::from(has_tiles && expected == got);
                (tiles, compared) = (tiles + old.auto_tiles.len(), compared + expected.len());
            }
        }
        let (name, version) = (path.display(), &root["jsonVersion"]);
        println!(
            "{name} {version}: {equal} of {layers} layers equal; {compared} of {tiles} tiles are \
             clear of noise; the slowest level takes {slowest:?}"
        );
        // A game's project may hold levels that an older LDtk drew, whatever its version says.
        let is_sample =
            path.parent().is_some_and(|it| it.ends_with("ldtk") || it.ends_with("samples"));
        are_equal &= !is_sample || equal == layers;
    }
    assert!(are_equal);
}
