//! LDtk's projects, starting from the one in the manual.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Folder, rows};

/// Moves the levels of `caves.ldtk` into files of their own.
pub fn make_external(folder: &Folder) {
    let mut project = folder.json("caves.ldtk");
    project["externalLevels"] = true.into();
    for (level, number) in project["levels"].as_array_mut().unwrap().iter_mut().zip(0..) {
        let path = format!("caves/{number:04}-level.ldtkl");
        folder.write(&path, level.to_string());
        (level["externalRelPath"], level["layerInstances"]) = (path.into(), Value::Null);
    }
    folder.write("caves.ldtk", project.to_string());
}

pub fn edit(folder: &Folder, change: impl FnOnce(&mut Value)) {
    let mut project = folder.json("caves.ldtk");
    change(&mut project);
    folder.write("caves.ldtk", project.to_string());
}

fn collect<'a>(value: &'a Value, key: &str, found: &mut Vec<&'a Value>) {
    found.extend(value.get(key));
    let members = value.as_object().into_iter().flat_map(|all| all.values());
    members.chain(value.as_array().into_iter().flatten()).for_each(|one| collect(one, key, found));
}

pub fn assert_ids_are_unique(project: &Value) {
    for key in ["iid", "uid"] {
        let mut ids = Vec::new();
        collect(project, key, &mut ids);
        assert_eq!(
            ids.iter().map(ToString::to_string).collect::<BTreeSet<_>>().len(),
            ids.len(),
            "{key}"
        );
        assert!(
            ids.iter()
                .filter_map(|id| id.as_i64())
                .all(|uid| uid < project["nextUid"].as_i64().unwrap())
        );
    }
}

#[test]
fn a_copy_is_equal_and_brings_its_files_along() {
    let folder = Folder::with_caves();
    make_external(&folder);
    folder.run("convert caves.ldtk other/b.ldtk");
    assert_eq!(folder.read("other/b.ldtk"), folder.read("caves.ldtk").replace("caves/0", "b/0"));
    assert_eq!(folder.read("other/b/0002-level.ldtkl"), folder.read("caves/0002-level.ldtkl"));
    assert!(folder.path("other/caves.png").is_file());

    folder.write("taken/caves.png", "another picture");
    folder.run("convert caves.ldtk taken/b.ldtk");
    assert_eq!(folder.json("taken/b.ldtk")["defs"]["tilesets"][0]["relPath"], "../caves.png");
}

#[test]
fn new_levels_of_an_old_game_join_a_project_and_leave_the_rest_alone() {
    let folder = Folder::with_caves();
    let old = folder.json("caves.ldtk");
    folder.version_1_game("ldtk");
    let run = folder.run("generate --game game --count 2 --into caves.ldtk --json");

    let (new, game) = (folder.json("caves.ldtk"), folder.game("game"));
    assert_eq!(new["defs"], old["defs"]);
    assert_eq!(new["levels"].as_array().unwrap()[..4], old["levels"].as_array().unwrap()[..]);
    assert_ids_are_unique(&new);
    let written: Vec<_> = run.records()[1]["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row.as_str().unwrap().to_owned())
        .collect();
    assert_eq!(rows(&folder.level("caves.ldtk/Caves_1", &game), &game), written.join(" "));
    let layers = &new["levels"][5]["layerInstances"];
    assert!(layers[1]["autoLayerTiles"].as_array().unwrap().len() > 50);
    assert_eq!(
        layers[0]["entityInstances"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|e| e["__identifier"] == "Player")
            .count(),
        1
    );

    folder.run("generate --game game --into caves.ldtk --redraw-auto-layers");
    let again = &folder.json("caves.ldtk")["levels"][6];
    assert_eq!(again["identifier"], "Caves_0_2");
    assert!(again["layerInstances"][1]["autoLayerTiles"].is_array());
}

#[test]
fn a_copy_with_new_levels_has_level_files_of_its_own() {
    let folder = Folder::with_caves();
    make_external(&folder);
    edit(&folder, |project| {
        let levels = std::mem::replace(&mut project["levels"], json!([]));
        project["worlds"] = json!([{"identifier": "A", "worldLayout": "Free", "levels": levels}]);
    });
    folder.run("new-game caves.ldtk --out game");
    folder.run("generate --game game --into caves.ldtk --out more.ldtk");
    assert_eq!(folder.run("check --game game more.ldtk").stdout.lines().count(), 5);
    let added = &folder.json("more.ldtk")["worlds"][0]["levels"][4];
    assert_eq!(
        (&added["externalRelPath"], &added["layerInstances"]),
        (&json!("more/Caves_0.ldtkl"), &Value::Null)
    );
    assert!(added["worldX"].as_i64().unwrap() >= 512);
    assert_eq!(std::fs::read_dir(folder.path("caves")).unwrap().count(), 4);
}

#[test]
fn a_repaired_level_keeps_its_place_and_its_entities() {
    let folder = Folder::with_caves();
    edit(&folder, |project| {
        (0..16).for_each(|y| {
            project["levels"][0]["layerInstances"][1]["intGridCsv"][y * 32 + 4] = 1.into();
        });
    });
    folder.run("new-game caves.ldtk --out game");
    folder.refuses(
        "repair --game game caves.ldtk",
        "it holds 4 levels; name one, like caves.ldtk/Entrance",
    );
    folder.run("repair --game game caves.ldtk/Entrance --out mended.ldtk");
    folder.run("check --game game mended.ldtk");
    let (mut old, new) = (folder.json("caves.ldtk"), folder.json("mended.ldtk"));
    for key in ["intGridCsv", "autoLayerTiles"] {
        old["levels"][0]["layerInstances"][1][key] =
            new["levels"][0]["layerInstances"][1][key].clone();
    }
    assert_eq!(new, old);
}

#[test]
fn a_tile_layer_is_read_by_its_pixels_and_written_for_both_readers() {
    let folder = Folder::with_caves();
    folder.write_coordinate_image("caves.png", 40, 40);
    edit(&folder, |project| {
        let tile = |place: u32, src: [u32; 2], flips| json!({"px": [0, 0], "src": src, "f": flips, "t": 0, "d": [place], "a": 1});
        let tileset = &mut project["defs"]["tilesets"][0];
        (tileset["pxWid"], tileset["pxHei"], tileset["spacing"]) = (40.into(), 40.into(), 2.into());
        project["defs"]["layers"][1]["__type"] = "Tiles".into();
        project["levels"].as_array_mut().unwrap().truncate(1);
        let layer = &mut project["levels"][0]["layerInstances"][1];
        (layer["__type"], layer["__cWid"], layer["__cHei"]) = ("Tiles".into(), 3.into(), 1.into());
        let stacks = [1, 2].map(|place| [tile(place, [0, 0], 0), tile(place, [0, 18], 2)]);
        layer["gridTiles"] = json!(stacks.as_flattened());
        project["levels"][0]["layerInstances"][0]["entityInstances"] = json!([]);
    });
    folder.run("new-game caves.ldtk --only-given --role layer:Terrain=solid --out game");
    folder.write("a.txt", ".##.\n");
    folder.run("convert --game game a.txt b.ldtk");
    let tiles = &folder.json("b.ldtk")["levels"][0]["layerInstances"][1]["gridTiles"];
    assert_eq!(tiles[3], json!({"px": [32, 0], "src": [0, 18], "f": 2, "t": 3, "d": [2], "a": 1}));
}

#[test]
fn the_oldest_int_grids_are_read_one_higher() {
    let layer = json!({"__identifier": "G", "__type": "IntGrid", "__cWid": 2, "__cHei": 1, "intGrid": [{"coordId": 1, "v": 0}]});
    let project = json!({"defs": {}, "levels": [{"identifier": "A", "layerInstances": [layer]}]});
    assert_eq!(Folder::with(&[("a.ldtk", &project.to_string())]).numbers("a.ldtk"), "0,1\n");
}

#[test]
fn a_built_in_game_joins_a_project_in_layers_of_its_own() {
    let folder = Folder::with_caves();
    folder.run("generate --game dungeon --into caves.ldtk");
    folder.run("generate --game dungeon --seed 1 --into caves.ldtk");
    let project = folder.json("caves.ldtk");
    assert_ids_are_unique(&project);
    assert!(
        project["levels"].as_array().unwrap().iter().all(|level| level["layerInstances"]
            .as_array()
            .unwrap()
            .len()
            == 5)
    );
    folder.run("check --game dungeon caves.ldtk/Dungeon_1");
}

#[test]
fn faults_name_the_level_the_layer_and_the_file() {
    let folder = Folder::with_caves();
    folder.refuses(
        "check --game digger caves.ldtk",
        "level \"Entrance\": layer \"Terrain\": value 1 of the IntGrid",
    );
    edit(&folder, |project| {
        let layer = &mut project["levels"][1]["layerInstances"][1];
        (layer["__cWid"], layer["__cHei"], layer["intGridCsv"]) =
            (3.into(), 3.into(), json!([0, 0, 1, 1]));
    });
    folder.refuses(
        "convert caves.ldtk b.ldtk",
        "level \"Underpass\", layer \"Terrain\": it has 4 values, but 3x3 needs 9",
    );

    make_external(&folder);
    folder.refuses("convert caves/0000-level.ldtkl b.txt", "open the project's .ldtk file");
    std::fs::remove_file(folder.path("caves/0000-level.ldtkl")).unwrap();
    folder.refuses("convert caves.ldtk b.ldtk", "0000-level.ldtkl, which is missing");
    folder.write("deep.ldtk", "[".repeat(500));
    folder.refuses("convert deep.ldtk b.ldtk", "nested more than 128 deep");
}
