//! What is written as a Tiled map follows its tilesets, templates and classes as they are now, and
//! keeps its references.

use serde_json::json;
use tiled::PropertyValue::{IntValue, ObjectValue};

use super::tiled::read_with_tiled_crate;
use super::{Folder, rows};

const TILES: &str = r#"<tileset name="t" tilewidth="16" tileheight="16" tilecount="4" columns="2">
 <image source="t.png" width="32" height="32"/><tile id="2" type="Wall"/></tileset>"#;
const OBJECTS: &str = r#"<object id="1" type="Player" x="16" y="16" width="16" height="16"/>
 <object id="2" type="Exit" x="224" y="112" width="16" height="16"/>"#;
const ROLES: &str =
    "--movement top-down --only-given --role object:Player=start --role object:Exit=goal";

/// A room of 16 by 9 cells, with walls around it and a few inside.
fn hall(head: &str, wall: u32, objects: &str) -> String {
    let rows = "################ #....#.........# #....#....##...# #.........##...# #..##..........# \
        #..##...#......# #.......#...#..# #.......#......# ################";
    let cell = |symbol| if symbol == '#' { wall.to_string() } else { "0".to_owned() };
    let cells = Vec::from_iter(rows.chars().filter(|&it| it != ' ').map(cell)).join(",");
    format!(
        r#"<map version="1.10" orientation="orthogonal" width="16" height="9" tilewidth="16" tileheight="16" nextlayerid="3" nextobjectid="50">
 {head}<layer id="1" name="Walls" width="16" height="9"><data encoding="csv">{cells}</data></layer>
 <objectgroup id="2" name="Things">{objects}</objectgroup></map>"#
    )
}

fn folder_with(map: &str) -> Folder {
    let folder = Folder::with(&[("hall.tmx", map), ("t.tsx", TILES)]);
    folder.write_coordinate_image("t.png", 32, 32);
    folder
}

const TILESET: &str = r#"<tileset firstgid="1" source="t.tsx"/>"#;

fn make_game(folder: &Folder, map: &str) {
    folder.run(&format!("new-game {map} {ROLES} --role layer:Walls=solid --out game"));
}

fn objects_of(map: &tiled::Map) -> Vec<tiled::Object<'_>> {
    map.layers().filter_map(|it| it.as_object_layer()).flat_map(|it| it.objects()).collect()
}

#[test]
fn a_tileset_that_has_grown_is_given_room_and_its_tiles_keep_their_pictures() {
    let second = r#"<tileset firstgid="5" name="u" tilewidth="16" tileheight="16" tilecount="1" columns="1">
        <image source="u.png" width="16" height="16"/></tileset>"#;
    let marked = format!(
        r#"{OBJECTS}</objectgroup><objectgroup id="9" name="Mine"><object id="3" gid="5" x="0" y="16"/>"#
    );
    let folder = folder_with(&hall(TILESET, 3, OBJECTS));
    folder.write("base.tmx", hall(&format!("{TILESET}{second}"), 3, &marked));
    make_game(&folder, "hall.tmx");
    folder.write(
        "t.tsx",
        TILES
            .replace("width=\"32\"", "width=\"80\"")
            .replace("\"4\" columns=\"2\"", "\"10\" columns=\"5\""),
    );
    folder.run("generate --game game --into base.tmx");
    let map = read_with_tiled_crate(&folder, "base.tmx");
    let wall = map.get_layer(0).unwrap().as_tile_layer().unwrap().get_tile(0, 0).unwrap();
    assert_eq!((&*wall.get_tileset().name, wall.id()), ("t", 5));
    let mine = objects_of(&map).last().unwrap().get_tile().unwrap();
    assert_eq!((&*mine.get_tileset().name, mine.id()), ("u", 0));
}

#[test]
fn a_copy_follows_its_template_and_a_new_map_its_examples_properties() {
    let template = |worth| {
        format!(
            r#"<template><object type="Exit" width="16" height="16"><properties>
            <property name="worth" type="int" value="{worth}"/></properties></object></template>"#
        )
    };
    let map = |music, layer| {
        let head = format!(
            r#"<properties><property name="music" type="int" value="{music}"/></properties>{TILESET}"#
        );
        let objects = OBJECTS.replace(
            r#"type="Exit" x="224" y="112" width="16" height="16""#,
            r#"template="exit.tx" x="224" y="112""#,
        );
        hall(&head, 3, &objects).replace("Things", layer)
    };
    let folder = folder_with(&map(1, "Things"));
    folder.write("exit.tx", template(1));
    make_game(&folder, "hall.tmx");
    folder.write("exit.tx", template(2));
    folder.write("hall.tmx", map(2, "Actors"));
    folder.run("generate --game game --out new.tmx");
    let new = read_with_tiled_crate(&folder, "new.tmx");
    assert_eq!(Vec::from_iter(new.layers().map(|it| it.name.clone())), ["Walls", "Actors"]);
    let exit = objects_of(&new).into_iter().find(|it| it.user_type == "Exit").unwrap();
    assert_eq!([&exit.properties["worth"], &new.properties["music"]], [&IntValue(2); 2]);
}

#[test]
fn the_defaults_of_a_class_count_and_are_never_written() {
    let project = |solid: bool| {
        let class = |name, usage| json!({"name": name, "type": "class", "useAs": [usage], "members": [{"name": "solid", "type": "bool", "value": solid}]});
        json!({"propertyTypes": [class("Wall", "tile"), class("Exit", "object")]}).to_string()
    };
    let folder = folder_with("");
    folder.write("maps/hall.tmx", hall(&TILESET.replace("t.tsx", "../t.tsx"), 3, OBJECTS));
    folder.write("game.tiled-project", project(true));
    folder
        .run(&format!("new-game maps {ROLES} --role layer:Walls,property:solid=solid --out game"));
    let game = folder.game("game");
    assert!(rows(&folder.level("maps/hall.tmx", &game), &game).starts_with("################ #@"));
    folder.write("game.tiled-project", project(false));
    folder.run("generate --game game --out maps/new.tmx");
    assert!(!folder.read("maps/new.tmx").contains("solid"));
}

#[test]
fn a_map_that_is_drawn_into_another_keeps_its_references_and_uses_no_id_again() {
    let refer = |name, id| format!(r#"<property name="{name}" type="object" value="{id}"/>"#);
    let head =
        format!("<properties>{}{}</properties>{TILESET}", refer("spawn", 7), refer("lamp", 8));
    let objects =
        r#"<object id="7" type="Player" x="48" y="48"/><object id="8" type="Lamp" x="32" y="32"/>"#;
    let folder = folder_with(&hall(TILESET, 3, OBJECTS));
    folder.write("base.tmx", hall(&head, 3, objects));
    make_game(&folder, "hall.tmx");
    let said = folder.run("generate --game game --into base.tmx").stderr;
    assert!(said.contains("\"lamp\" referred to an object that is gone (Lamp)"), "{said}");
    let map = read_with_tiled_crate(&folder, "base.tmx");
    let ids = Vec::from_iter(objects_of(&map).iter().map(|it| (it.user_type.clone(), it.id())));
    assert!(ids.contains(&("Player".into(), 7)) && ids.contains(&("Exit".into(), 50)), "{ids:?}");
    assert_eq!(
        [&map.properties["spawn"], &map.properties["lamp"]],
        [&ObjectValue(7), &ObjectValue(0)]
    );
}

#[test]
fn a_game_of_json_maps_gets_json_maps_with_all_that_tiled_writes() {
    let folder = folder_with(&hall(TILESET, 3, OBJECTS));
    folder.run("convert hall.tmx hall.json");
    make_game(&folder, "hall.json");
    folder.run("generate --game game --out new.json");
    folder.run("check --game game new.json");
    let new = folder.json("new.json");
    for key in ["tiledversion", "renderorder", "compressionlevel", "nextlayerid", "infinite"] {
        assert!(new.get(key).is_some(), "{key}");
    }
    assert_eq!(new["layers"][1]["draworder"], "topdown");
    let said = folder.run("convert --game game hall.json rows.json").stderr;
    assert!(said.contains("--format tmj") && folder.json("rows.json")["rows"].is_array());
}

#[test]
fn json_maps_with_embedded_tiles_are_not_taken_for_legends() {
    let embedded = TILES.replace("<tileset ", "<tileset firstgid=\"1\" ");
    let folder = folder_with(&hall(&embedded, 3, OBJECTS));
    folder.run("convert hall.tmx a.json");
    folder.run("convert hall.tmx b.json");
    make_game(&folder, "a.json b.json");
    assert_eq!(folder.run("check game").stdout.lines().count(), 2);
}

#[test]
fn an_infinite_map_reaches_as_far_as_its_objects() {
    let above = OBJECTS.replace("y=\"16\"", "y=\"-16\"");
    let chunked = hall(TILESET, 3, &above)
        .replace("<map ", "<map infinite=\"1\" ")
        .replace("\"csv\">", "\"csv\"><chunk x=\"0\" y=\"0\" width=\"16\" height=\"9\">")
        .replace("</data>", "</chunk></data>");
    let folder = folder_with(&chunked);
    make_game(&folder, "hall.tmx");
    let game = folder.game("game");
    assert!(
        rows(&folder.level("hall.tmx", &game), &game).contains(".@.............. ################")
    );
}

#[cfg(unix)]
#[test]
fn paths_hold_in_a_folder_that_is_reached_through_a_link() {
    let folder = Folder::with(&[("project/t.tsx", TILES)]);
    folder.write_coordinate_image("project/t.png", 32, 32);
    folder.write("project/maps/hall.tmx", hall(&TILESET.replace("t.tsx", "../t.tsx"), 3, OBJECTS));
    std::os::unix::fs::symlink("project/maps", folder.path("levels")).unwrap();
    make_game(&folder, "levels/hall.tmx");
    folder.run("generate --game game --out levels/deep/new.tmx");
    folder.run("convert levels/hall.tmx out.tmx");
    for name in ["project/maps/deep/new.tmx", "levels/deep/new.tmx", "out.tmx"] {
        assert!(
            read_with_tiled_crate(&folder, name).tilesets()[0]
                .image
                .as_ref()
                .unwrap()
                .source
                .is_file()
        );
    }
}
