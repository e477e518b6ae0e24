//! Tiled's maps. The `tiled` crate reads what is written, as a second opinion.

use std::io::Write;

use base64::Engine;
use waytile::formats::builtin;
use waytile::game::Role;

use super::{Folder, built_in, rows};

pub const TILESET: &str = r#"<tileset name="t" tilewidth="16" tileheight="16" spacing="1" tilecount="4" columns="2">
 <image source="t.png" width="33" height="33"/>
 <tile id="0" type="Wall"/>
 <tile id="1"><properties><property name="deadly" type="bool" value="true"/></properties></tile>
 <tile id="2" class="Coin"/>
</tileset>"#;

/// A map with much that Waytile does not model.
pub const RICH: &str = r##"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE map SYSTEM "map.dtd">
<map version="1.10" orientation="orthogonal" width="9" height="3" tilewidth="16" tileheight="16" nextlayerid="9" nextobjectid="5">
 <properties>
  <property name="music" type="file" value="song.ogg"/>
  <property name="note">two
lines &amp; more</property>
  <property name="stats" type="class" propertytype="Stats"><properties><property name="par" type="int" value="3"/></properties></property>
 </properties>
 <tileset firstgid="1" source="t.tsx"/>
 <imagelayer id="1" name="Sky"><image source="t.png" width="33" height="33"/></imagelayer>
 <group id="2" name="World" opacity="0.5">
  <layer id="3" name="Decor" width="9" height="3"><data encoding="csv">4,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0</data></layer>
  <layer id="4" name="Ground" width="9" height="3"><data encoding="csv">0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,2147483649,0,0,0,0,0,0,0,1</data></layer>
 </group>
 <objectgroup id="5" name="Things" color="#ff0000">
  <object id="1" name="Hero" x="8" y="24"><point/></object>
  <object id="2" gid="3" x="128" y="32" width="16" height="16"/>
  <object id="3" name="sign" x="40" y="0" width="30" height="10"><text wrap="1">Hi</text></object>
  <object id="4" name="path" x="1.5" y="2"><polygon points="0,0 4.5,0 4,4"/></object>
 </objectgroup>
</map>"##;

fn map(size: &str, body: &str) -> String {
    let head = r#"<map version="1.10" orientation="orthogonal" tilewidth="16" tileheight="16""#;
    format!("{head} {size}>\n<tileset firstgid=\"1\" source=\"t.tsx\"/>\n{body}</map>")
}

fn layer(width: usize, height: usize, data: &str) -> String {
    let size = format!(r#"width="{width}" height="{height}""#);
    map(&size, &format!("<layer name=\"L\" {size}>\n{data}</layer>"))
}

pub fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.write("t.tsx", TILESET);
    folder.write_coordinate_image("t.png", 33, 33);
    folder
}

pub fn read_with_tiled_crate(folder: &Folder, name: &str) -> tiled::Map {
    tiled::Loader::new().load_tmx_map(folder.path(name)).unwrap()
}

pub fn packed(compression: &str, bytes: &[u8]) -> String {
    let mut out = Vec::new();
    let level = flate2::Compression::default();
    match compression {
        "zlib" => flate2::write::ZlibEncoder::new(&mut out, level).write_all(bytes).unwrap(),
        "gzip" => flate2::write::GzEncoder::new(&mut out, level).write_all(bytes).unwrap(),
        "zstd" => {
            ruzstd::encoding::compress(
                bytes,
                &mut out,
                ruzstd::encoding::CompressionLevel::Fastest,
            );
        }
        _ => out.extend(bytes),
    }
    let text = base64::engine::general_purpose::STANDARD.encode(out);
    layer(
        2,
        2,
        &format!("<data encoding=\"base64\" compression=\"{compression}\">\n  {text}\n</data>"),
    )
}

#[test]
fn every_encoding_gives_the_same_cells_in_both_forms() {
    // The third is empty for all its flags, and the fourth has the flag for hexagons.
    let bytes: Vec<u8> =
        [1, 2, 1 << 31, 3 | 1 << 28].into_iter().flat_map(u32::to_le_bytes).collect();
    let mut maps = ["", "zlib", "gzip", "zstd"].map(|kind| packed(kind, &bytes)).to_vec();
    maps.push(layer(2, 2, "<data encoding=\"csv\">\n1,2,\n2147483648,268435459\n</data>"));
    maps.push(layer(2, 2, r#"<data><tile gid="1"/><tile gid="2"/><tile/><tile gid="3"/></data>"#));
    for text in maps {
        let folder = folder(&[("a.tmx", &text)]);
        folder.run("convert a.tmx b.tmj");
        folder.run("convert b.tmj c.tmx");
        assert_eq!(
            ["a.tmx", "b.tmj", "c.tmx"].map(|name| folder.numbers(name)),
            ["0,1\n-1,2\n"; 3],
            "{text}"
        );
    }
}

#[test]
fn a_mirrored_tile_is_drawn_mirrored_and_keeps_its_number() {
    let folder = folder(&[("a.tmx", &layer(2, 1, r#"<data encoding="csv">2147483649,0</data>"#))]);
    folder.new_game("a.tmx");
    assert_eq!(folder.drawn("a.tmx").rgb(0, 2), [15, 2, 0]);
    folder.run("convert --game game a.tmx a.txt");
    folder.run("convert --game game a.txt b.tmx");
    assert!(folder.read("b.tmx").contains(">2147483649,0<"));
}

#[test]
fn an_infinite_map_is_read_across_its_origin_and_written_back_in_place() {
    let chunk = |x, cells| format!(r#"<chunk x="{x}" y="0" width="16" height="1">{cells}</chunk>"#);
    let chunks = chunk(-16, "0,".repeat(15) + "1") + &chunk(0, "2".to_owned() + &",0".repeat(15));
    let body = format!(
        r#"<layer name="L" width="5" height="5"><data encoding="csv">{chunks}</data></layer>"#
    );
    let folder = folder(&[
        ("a.tmx", &map(r#"width="5" height="5" infinite="1""#, &body)),
        ("new.txt", "^#"),
    ]);
    folder.run("convert a.tmx a.tmj");
    assert_eq!([folder.numbers("a.tmx"), folder.numbers("a.tmj")], ["0,1\n"; 2]);

    folder.run("new-game a.tmx --out game");
    folder.run("convert --game game new.txt b.tmx --into a.tmx");
    let read = read_with_tiled_crate(&folder, "b.tmx");
    let tiles = read.get_layer(0).unwrap().as_tile_layer().unwrap();
    assert_eq!([-1, 0].map(|x| tiles.get_tile(x, 0).unwrap().id()), [1, 0]);
}

#[test]
fn a_hidden_layer_in_a_group_of_old_json_is_offered() {
    let text = r#"{"version": 1, "width": 1, "height": 2, "tilewidth": 16, "tileheight": 16, "mine": [1],
        "tilesets": [{"firstgid": 1, "name": "old", "tiles": {"0": {}}, "tileproperties": {"0": {"ladder": true}}}],
        "layers": [{"type": "group", "visible": false, "layers": [
            {"type": "tilelayer", "name": "In", "width": 1, "height": 2, "compression": "", "data": [1, 0]}]}]}"#;
    let folder = folder(&[("a.json", text)]);
    let listed = folder.run("new-game a.json --movement jumping --out game").stdout;
    assert!(folder.game("game").tile_with_role(Role::Ladder).is_some());
    assert!(listed.contains("layer:In,property:ladder"), "{listed}");
    folder.run("convert a.json b.tmj");
    assert_eq!(folder.json("b.tmj")["mine"], serde_json::json!([1]));
    let (new, keyed) = (folder.json("b.tmj"), serde_json::json!({"0": {"ladder": true}}));
    assert_eq!((&new["version"], &new["tilesets"][0]["tileproperties"]), (&1.into(), &keyed));
    assert!(folder.run("convert a.json b.tmx").stderr.contains("\"mine\" has no place"));
}

#[test]
fn tiles_are_cut_from_a_sheet_whose_size_is_not_stated() {
    let folder = folder(&[("a.tmx", &layer(2, 1, r#"<data encoding="csv">2,3</data>"#))]);
    folder.write(
        "t.tsx",
        r#"<tileset tilewidth="16" tileheight="16" spacing="1"><image source="t.png"/></tileset>"#,
    );
    folder.run("new-game a.tmx --movement jumping --out game");
    let picture = folder.drawn("a.tmx");
    assert_eq!([picture.rgb(0, 0), picture.rgb(16, 0)], [[17, 0, 0], [0, 17, 0]]);
}

#[test]
fn objects_are_anchored_as_tiled_anchors_them() {
    let objects = r#"<layer name="L" width="4" height="2"><data encoding="csv">0,0,0,0,0,0,0,0</data></layer>
        <objectgroup><object gid="3" x="0" y="16" width="16" height="16"/>
        <object type="Enemy" x="0" y="16" width="16" height="16"/>
        <object template="parts/coin.tx" x="16" y="32"/>
        <object type="Lava" x="64" y="0" width="32" height="16" rotation="90"/></objectgroup>"#;
    let template = r#"<template><tileset firstgid="7" source="../t.tsx"/><object gid="9" width="16" height="16"/></template>"#;
    let folder =
        folder(&[("a.tmx", &map(r#"width="4" height="2""#, objects)), ("parts/coin.tx", template)]);
    let game = folder.new_game("a.tmx");
    assert_eq!(rows(&builtin::starter_levels(&game).unwrap()[0], &game), "o..^ Eo.^");
}

#[test]
fn collision_shapes_suggest_roles() {
    let folder = folder(&[("a.tmx", &layer(4, 1, r#"<data encoding="csv">1,2,3,0</data>"#))]);
    let tile = |id, height| {
        format!(
            r#"<tile id="{id}"><objectgroup><object width="16" height="{height}"/></objectgroup></tile>"#
        )
    };
    folder.write(
        "t.tsx",
        format!(
            r#"<tileset tilewidth="16" tileheight="16">{}{}</tileset>"#,
            tile(0, 16),
            tile(1, 4)
        ),
    );
    let game = folder.new_game("a.tmx");
    assert_eq!(rows(&folder.level("a.tmx", &game), &game), "#=..");
}

#[test]
fn a_tile_is_named_after_its_main_terrain() {
    let folder = folder(&[("a.tmx", &layer(2, 1, r#"<data encoding="csv">1,0</data>"#))]);
    let set = r#"<wangcolor name="Grass"/><wangcolor name="Lava"/><wangtile tileid="0" wangid="0,2,0,2,0,1,0,2"/>"#;
    folder.write(
        "t.tsx",
        format!("<tileset><wangsets><wangset>{set}</wangset></wangsets></tileset>"),
    );
    let listed = folder.run("new-game a.tmx").stdout;
    assert!(
        listed.lines().any(|line| line.starts_with("deadly") && line.contains("Lava 0")),
        "{listed}"
    );
}

#[test]
fn a_map_in_another_folder_still_finds_its_files() {
    let folder = folder(&[("a.tmx", RICH)]);
    folder.run("convert a.tmx json/b.tmj");
    folder.run("convert json/b.tmj out/deep/c.tmx");
    let (old, new) =
        (read_with_tiled_crate(&folder, "a.tmx"), read_with_tiled_crate(&folder, "out/deep/c.tmx"));
    assert!(new.tilesets()[0].image.as_ref().unwrap().source.is_file());
    assert_eq!(new.properties["music"], tiled::PropertyValue::FileValue("../../song.ogg".into()));
    assert_eq!(
        ["note", "stats"].map(|key| &new.properties[key]),
        ["note", "stats"].map(|key| &old.properties[key])
    );
    let shapes = |map: &tiled::Map| -> Vec<_> {
        let objects = map.get_layer(2).unwrap().as_object_layer().unwrap().objects();
        objects
            .map(|object| (object.name.clone(), object.x, object.y, object.shape.clone()))
            .collect()
    };
    assert_eq!(shapes(&new), shapes(&old));
}

#[test]
fn a_repaired_map_keeps_all_that_was_not_repaired() {
    let odd = RICH.replace("<imagelayer", "<!-- mine --><novelty kind=\"new\"/><imagelayer");
    let folder = folder(&[("a.tmx", &odd)]);
    assert!(
        folder
            .run("new-game a.tmx --jump 2,3 --out game")
            .stdout
            .ends_with("0 of 1 examples can be beaten\n")
    );
    folder.run("convert a.tmx before.tmx");
    folder.run("repair --game game a.tmx --out after.tmx");
    folder.run("check --game game after.tmx");

    let but_ground = |name| {
        let text = folder.read(name);
        let (head, rest) = text.split_once("name=\"Ground\"").unwrap();
        head.to_owned() + rest.split_once("</layer>").unwrap().1
    };
    assert_eq!(but_ground("after.tmx"), but_ground("before.tmx"));
    assert!(folder.read("after.tmx").contains("<!-- mine --><novelty kind=\"new\"/><imagelayer"));
    assert_eq!(folder.read("a.tmx"), odd);
}

#[test]
fn a_built_in_game_exports_with_its_tileset_and_its_trails() {
    let folder = Folder::with(&[("route.txt", "1,2\n5,2,dig_right\n6,2\n6,6\n2,6\n")]);
    let flags = "--game digger --size 10x8 --route route.txt --draw-route --draw-solution --json";
    let record = folder.run(&format!("generate {flags} --out out/a.tmx")).records().remove(0);
    let map = read_with_tiled_crate(&folder, "out/a.tmx");
    assert!(map.tilesets()[0].image.as_ref().unwrap().source.is_file());
    assert_eq!(map.layers().map(|layer| layer.id()).collect::<Vec<_>>(), [1, 2, 3]);

    let (game, tiles) = (built_in("digger"), map.get_layer(1).unwrap().as_tile_layer().unwrap());
    let ours = folder.level("out/a.tmx", &game);
    for (cell, tile) in ours.level.tiles().iter() {
        let class =
            tiles.get_tile(cell.x, cell.y).map(|found| found.get_tile().unwrap().user_type.clone());
        assert_eq!(class.as_deref().unwrap_or("Empty"), game.tile_name(tile));
    }
    let polylines: Vec<_> =
        map.get_layer(2).unwrap().as_object_layer().unwrap().objects().collect();
    let tiled::ObjectShape::Polyline { points } = &polylines[1].shape else {
        panic!("{polylines:?}")
    };
    assert_eq!(points.len(), record["solution"].as_array().unwrap().len());
    assert_eq!(waytile::formats::route::print(&ours.level.route), folder.read("route.txt"));
}

#[test]
fn faults_name_their_file_line_and_cause() {
    let good = layer(2, 1, "<data encoding=\"csv\">\n1,2\n</data>");
    let cases = [
        (good.replace("orthogonal", "isometric"), "a.tmx: line 1: this map is isometric"),
        (good.replace("orthogonal", "hexagonal"), "a.tmx: line 1: this map is hexagonal"),
        (
            good.replace("1,2", "1,b"),
            "a.tmx: line 5: layer \"L\": \"b\" is not the number of a tile",
        ),
        (good.replace("1,2", "1"), "line 4: layer \"L\": it has 1 values, but 2x1 needs 2"),
        (good.replace("t.tsx", "gone.tsx"), "gone.tsx is missing"),
        (good.replace("\"2\"", "\"4000000000\""), "is too large"),
        (packed("zlib", &vec![0; 1 << 24]), "it has more than the 4 values of 2x2"),
        (
            good.replace("<layer", &format!("{}<layer", "<group>".repeat(99))),
            "nested more than 64 deep",
        ),
        (TILESET.to_owned(), "it holds a tileset, and not a Tiled map"),
    ];
    for (text, words) in cases {
        folder(&[("a.tmx", &text)]).refuses("convert a.tmx b.tmx", words);
    }
    let foreign = "a.tmx: line 3: layer \"L\": tile 0 of the tileset \"t\", at (0, 0), is not a tile of digger";
    folder(&[("a.tmx", &good)]).refuses("check --game digger a.tmx", foreign);
    folder(&[("a.tmx", &good)])
        .refuses("convert --layer Top a.tmx b.txt", "no tile layer \"Top\"; it has \"L\"");
}
