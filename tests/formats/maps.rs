//! Games of whole maps: their roles, their folders and their exports.

use std::fs;

use serde_json::{Value, json};

use super::{Folder, ldtk, rows};

fn first_rows(folder: &Folder, flags: &str) -> String {
    folder.run(&format!("new-game caves.ldtk {flags} --out game --force"));
    let game = folder.game("game");
    rows(&folder.level("caves.ldtk/Entrance", &game), &game)
}

#[test]
fn given_roles_win_in_order_and_may_be_the_only_ones() {
    let folder = Folder::with_caves();
    let guessed = first_rows(&folder, "--title Caves");
    let by_name = first_rows(&folder, "--role Plank=solid --role Bat=none --layer terrain");
    assert_eq!(by_name, guessed.replace('=', "#").replace('E', "."));
    assert_eq!(first_rows(&folder, "--role ==solid --role E=none"), by_name);

    let flags = "--only-given --role layer:Terrain=solid --role layer:Terrain,value:2=open";
    let only = first_rows(&folder, flags);
    assert_eq!(only, guessed.replace(['H', '^'], "#").replace(['=', 'E', '@', '}', '*'], "."));
    let run = folder.run("new-game caves.ldtk --role object:Dragon=enemy");
    assert!(run.stderr.contains("selects nothing in the examples: object:Dragon"), "{run:?}");
    assert!(run.stdout.contains("\nguess: ") && run.stdout.contains("\nrunner-up: "));
}

#[test]
fn a_new_tiled_map_has_the_layers_of_its_example() {
    let folder = Folder::with_cavern();
    folder.run("new-game maps --out game");
    folder.run("generate --game game --like pits --size 30x18 --draw-solution --out new/a.tmx");
    folder.run("check --game game new/a.tmx");
    let [old, new] = ["maps/pits.tmx", "new/a.tmx"]
        .map(|name| tiled::Loader::new().load_tmx_map(folder.path(name)).unwrap());
    let layers =
        |map: &tiled::Map| Vec::from_iter(map.layers().map(|it| (it.name.clone(), it.parallax_x)));
    assert_eq!(layers(&new), [layers(&old), vec![("Waytile trails".into(), 1.0)]].concat());
    assert_eq!((new.width, &new.properties), (30, &old.properties));
    assert!(new.tilesets()[0].image.as_ref().unwrap().source.is_file());
}

#[test]
fn new_ldtk_levels_are_complete_and_change_nothing_else() {
    let folder = Folder::with_caves();
    let mut old = folder.json("caves.ldtk");
    let player = old["defs"]["entities"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|it| it["identifier"] == "Player");
    let player = player.unwrap();
    (player["maxCount"], player["limitScope"]) = (4.into(), "PerWorld".into());
    old["toc"] = json!([{"identifier": "Player", "instances": [], "instancesData": []}]);
    folder.write("caves.ldtk", old.to_string());
    folder.run("new-game caves.ldtk --out game");
    let run = folder.run("generate --game game --count 2 --into caves.ldtk --redraw-auto-layers");
    assert!(run.stderr.contains("allows only 4 Player in a world, and now has 6"), "{run:?}");
    folder.run("check --game game caves.ldtk");

    let new = folder.json("caves.ldtk");
    assert_eq!(new["defs"], old["defs"]);
    assert_eq!(new["levels"].as_array().unwrap()[..4], old["levels"].as_array().unwrap()[..]);
    ldtk::assert_ids_are_unique(&new);
    let drawn = &new["levels"][5]["layerInstances"][1]["autoLayerTiles"];
    assert!(drawn.as_array().is_some_and(|tiles| tiles.len() > 50));
    assert_eq!(new["toc"][0]["instancesData"][1]["iids"]["levelIid"], new["levels"][5]["iid"]);
}

#[test]
fn an_old_ldtk_project_stays_in_its_own_schema() {
    fn make_old(value: &mut Value) {
        if let Some(members) = value.as_object_mut() {
            members
                .retain(|key, _| !["iid", "dummyWorldIid", "toc", "worlds", "a"].contains(&&**key));
            members.values_mut().for_each(make_old);
        }
        value.as_array_mut().into_iter().flatten().for_each(make_old);
    }
    let folder = Folder::with_caves();
    let mut project = folder.json("caves.ldtk");
    make_old(&mut project);
    project["jsonVersion"] = "0.9.3".into();
    folder.write("caves.ldtk", project.to_string());
    folder.run("new-game caves.ldtk --out game");
    folder.run("generate --game game --out new.ldtk");
    folder.run("check --game game new.ldtk");
    let mut aged = folder.json("new.ldtk");
    make_old(&mut aged);
    assert!(aged == folder.json("new.ldtk"));
}

#[test]
fn a_game_whose_maps_have_gone_still_generates_and_says_what_it_cannot_write() {
    let folder = Folder::with_cavern();
    folder.run("new-game maps --out game");
    folder.run("generate --game game --out before.png");
    fs::remove_dir_all(folder.path("maps")).unwrap();
    folder.run("generate --game game --out after.png");
    let [before, after] =
        ["before.png", "after.png"].map(|name| fs::read(folder.path(name)).unwrap());
    assert!(before == after);

    let run = folder.run("generate --game game --out a.tmx");
    assert!(run.stderr.contains(".tmx, which has the layers and the tilesets, is missing"));
    folder.run("check --game game a.tmx");
}

#[test]
fn an_old_game_is_upgraded_in_place() {
    let folder = Folder::with_caves();
    folder.version_1_game("ldtk");
    folder.run("generate --game game --out old.txt");
    folder.run("new-game game --out game --force");
    folder.run("check --game game old.txt caves.ldtk");
    assert_eq!(folder.run("generate --game game --out new.ldtk").stderr.lines().count(), 1);
}

#[test]
fn a_level_goes_into_another_map_with_the_layers_and_tilesets_that_it_needs() {
    let folder = Folder::with_cavern();
    let chunk = r#"<chunk x="-2" y="-1" width="2" height="1">1,1</chunk>"#;
    let base = format!(
        r#"<map version="1.10" orientation="orthogonal" infinite="1" width="4" height="4" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="mine" tilewidth="16" tileheight="16" tilecount="9" columns="3">
        <image source="mine.png" width="48" height="48"/></tileset>
        <layer name="Mine" width="4" height="4"><data encoding="csv">{chunk}</data></layer></map>"#
    );
    folder.write("other/base.tmx", base);
    folder.run("new-game maps --out game");
    let written =
        folder.run("generate --game game --into other/base.tmx --json").records().remove(0);
    let (game, map) = (
        folder.game("game"),
        tiled::Loader::new().load_tmx_map(folder.path("other/base.tmx")).unwrap(),
    );
    assert_eq!(
        Value::from_iter(rows(&folder.level("other/base.tmx", &game), &game).split(' ')),
        written["rows"]
    );
    assert_eq!(Vec::from_iter(map.tilesets().iter().map(|it| &*it.name)), ["mine", "cavern"]);
    assert!(map.get_layer(0).unwrap().as_tile_layer().unwrap().get_tile(0, 0).is_some());
}

#[test]
fn segments_that_were_saved_as_godot_scenes_link_into_a_level_with_a_start_and_a_goal() {
    let folder = Folder::with(&[]);
    folder.copy_from("examples/godot", "project");
    folder.run("new-game project --out game");
    folder.run("segments --game game --format tscn --out project/segments");
    folder.run("link --game game --walk 4 project/segments --out project/levels/linked.tscn");
    let checked = folder.run("check --game game project/levels/linked.tscn --json");
    assert_eq!(checked.records()[0]["verdict"], "playable");
}
