use super::*;
use crate::map::{ObjectShape, Properties, PropertyValue, Rect, TileRef};

fn tile_at(map: &Map, layer: &str, x: i32, y: i32) -> Option<TileRef> {
    map.top_tile(map.layer_called(layer).0, Cell::new(x, y))
}

#[test]
fn a_scene_has_its_layers_and_its_instances_with_their_shapes_and_sprites() {
    let map = project().map(LEVEL);
    let names = Vec::from_iter(map.layers.iter().map(|it| &*it.name));
    assert_eq!(names, ["Plants", "Ground", "Coins", "Hazards", "Objects"]);
    // The tiles begin in row 6, and have four rows of sky.
    assert_eq!((map.size, map.cell_size), (Size::new(64, 12), Size::new(16, 16)));
    let player = map.first_of_kind("player");
    assert_eq!(player.rect, Rect { left: 35.0, top: 146.0, width: 10.0, height: 14.0 });
    assert_eq!(player.picture.unwrap().region.origin(), Cell::new(64, 32));
    assert_eq!(
        player.placement.unwrap().rect,
        Rect { left: -3.0, top: -2.0, width: 16.0, height: 16.0 }
    );
    assert_eq!(map.all_of_kind("coin").len(), 7);

    let info = |x, y| map.tile_info(tile_at(&map, "Ground", x, y).unwrap()).unwrap();
    assert!(info(2, 10).properties.is_true(Properties::SOLID));
    assert_eq!(
        info(2, 10).terrain.as_ref().map(|it| (&*it.name, it.parts)),
        Some(("Earth", [0, 0, 1, 0, 1, 0, 1, 0]))
    );
    assert!(info(16, 7).properties.is_true(Properties::ONE_WAY));
    assert_eq!(info(16, 7).shapes[0].rect, Rect { left: 0.0, top: 0.0, width: 16.0, height: 5.0 });
}

#[test]
fn the_older_tile_map_has_several_layers_with_flips_and_cells_left_of_the_origin() {
    let map = project().map_of(&scene(
        r#"[node name="Level" type="TileMap"]
        tile_set = ExtResource("tiles")
        format = 2
        layer_0/tile_data = PackedInt32Array(65535, 131072, 1, 0, 65536, 805306368)
        layer_1/name = "Front"
        layer_1/enabled = false
        layer_1/tile_data = PackedInt32Array(0, 65536, 0)"#,
    ));
    assert_eq!(map.place_in_file.origin, Some(Cell::new(-1, 1)));
    let [left, right] = [0, 1].map(|x| tile_at(&map, "Tiles", x, 4).unwrap());
    assert_eq!((left.id, right.id), (1002, 1));
    assert_eq!(right.flips, Flips { horizontal: true, vertical: true, diagonal: false });
    let front = tile_at(&map, "Tiles/Front", 1, 4).unwrap();
    assert!(
        map.tile_info(front).unwrap().shapes.is_empty()
            && !map.layer_called("Tiles/Front").1.is_visible
    );
}

#[test]
fn an_inline_tile_set_has_alternatives_custom_data_and_scenes() {
    let folder = project();
    folder.write("project.godot", "[layer_names]\n2d_physics/layer_3=\"hazards\"\n");
    let map = folder.map_of(&scene(
        r#"[sub_resource type="TileSetAtlasSource" id="atlas"]
        texture = ExtResource("art")
        margins = Vector2i(2, 3)
        separation = Vector2i(1, 0)
        2:1/0 = 0
        2:1/0/physics_layer_0/polygon_0/points = PackedVector2Array(-8, 8, 8, -8, 8, 8)
        2:1/1 = 1
        2:1/1/flip_h = true
        2:1/1/custom_data_0 = 7
        2:1/1/physics_layer_1/polygon_0/points = PackedVector2Array(-8, 8, 8, -8, 8, 8)
        [sub_resource type="TileSetScenesCollectionSource" id="scenes"]
        scenes/3/scene = ExtResource("coin")
        scenes/4/scene = ExtResource("base")
        [sub_resource type="TileSet" id="set"]
        physics_layer_0/collision_layer = 1
        physics_layer_1/collision_layer = 4
        custom_data_layer_0/name = "damage"
        sources/0 = SubResource("atlas")
        sources/5 = SubResource("scenes")
        [node name="Level" type="TileMap"]
        tile_set = SubResource("set")
        layer_0/tile_data = PackedInt32Array(0, 131072, 1, 1, 131072, 65537, 2, 5, 196608)
        [node name="Player" parent="." instance=ExtResource("player")]"#,
    ));
    let [slope, other, coin] =
        [0, 1, 2].map(|x| map.tile_info(tile_at(&map, "Tiles", x, 4).unwrap()).unwrap());
    assert_eq!(slope.image.as_ref().unwrap().region.origin(), Cell::new(36, 19));
    assert!(matches!(slope.shapes[0].shape, ObjectShape::Polygon(_)));
    let data = [("hazards", PropertyValue::Bool(true)), ("damage", PropertyValue::Number(7.0))];
    assert_eq!(other.properties.0, data.map(|(name, value)| (name.to_owned(), value)));
    assert!(other.placement.unwrap().flips.horizontal);
    assert_eq!(coin.class, "coin");
    let (layer, tile) = (map.layer_called("Tiles").1, tile_at(&map, "Tiles", 2, 4).unwrap());
    let selector: crate::game::PartSelector = "object:coin".parse().unwrap();
    assert!(selector.selects(&map, layer, crate::game::MapPart::Tile(tile)));
}

#[test]
fn a_map_is_in_the_pixels_of_its_tiles_however_the_scene_scales_them() {
    let map = project().map_of(&scene(
        r#"[node name="Root" type="Node2D"]
        position = Vector2(100, 50)
        [node name="Ground" type="TileMapLayer" parent="."]
        scale = Vector2(2, 2)
        FLOOR
        [node name="Turned" type="Node2D" parent="."]
        position = Vector2(64, -32)
        rotation = 1.5708
        [node name="Coin" parent="Turned" instance=ExtResource("coin")]
        position = Vector2(8, 0)"#,
    ));
    let coin = map.first_of_kind("coin");
    assert_eq!(
        (coin.position(), coin.rect.middle(), coin.rect.width),
        (at(32, 52), at(36, 52), 4.0)
    );
}

#[test]
fn walls_that_lie_apart_are_objects_each_and_only_those_that_stop_the_player_are_solid() {
    let map = project().map_of(&level(
        "[sub_resource type=\"RectangleShape2D\" id=\"box\"]",
        r#"[node name="Player" parent="." instance=ExtResource("player")]
        [node name="Walls" type="StaticBody2D" parent="."]
        [node name="Left" type="CollisionShape2D" parent="Walls"]
        shape = SubResource("box")
        [node name="Right" type="CollisionShape2D" parent="Walls"]
        position = Vector2(100, 0)
        shape = SubResource("box")
        one_way_collision = true
        [node name="Fence" type="StaticBody2D" parent="."]
        collision_layer = 8
        [node name="Shape" type="CollisionShape2D" parent="Fence"]
        shape = SubResource("box")"#,
    ));
    let said = |it: &Object| Vec::from_iter(it.properties.0.iter().map(|it| it.0.clone())).concat();
    assert_eq!(
        Vec::from_iter(map.all_of_kind("Walls").into_iter().map(said)),
        ["solid", "one_way"]
    );
    assert_eq!(said(&map.first_of_kind("Fence")), "");
}

#[test]
fn a_file_that_has_moved_is_found_by_its_uid() {
    let folder = project();
    let before = folder.map(LEVEL);
    folder.write("sets/hills.tres", folder.read("tiles.tres"));
    std::fs::remove_file(folder.path("tiles.tres")).unwrap();
    assert_eq!(folder.map(LEVEL), before);
}

#[test]
fn a_byte_order_mark_and_windows_line_ends_change_nothing() {
    let folder = project();
    let before = folder.map(LEVEL);
    for name in [LEVEL, "tiles.tres", "things/player.tscn", "project.godot"] {
        folder.write(name, format!("\u{feff}{}", folder.read(name).replace('\n', "\r\n")));
    }
    assert_eq!(folder.map(LEVEL), before);
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let folder = project();
    let instance = "[node name=\"Inner\" parent=\".\" instance=ExtResource(\"base\")]";
    let with_set = |set: &str| level("", "").replace("tiles.tres", set);
    folder.write("iso.tres", folder.read("tiles.tres") + "tile_shape = 1\n");
    folder.write("base.tscn", level("", instance).replace("base.tscn", "own.tscn"));
    let deep = (1..80).map(|depth| {
        format!("[node name=\"a\" type=\"Node\" parent=\"Ground{}\"]\n", "/a".repeat(depth - 1))
    });
    for (text, cause) in [
        ("RSRC\0\0\0\0".to_owned(), "own.tscn: it is in Godot's binary format"),
        ("[gd_scene load_steps=2 format=2]\n".to_owned(), "line 1: it is from Godot 3"),
        (with_set("iso.tres"), "its tiles are isometric, and only square grids can be read"),
        (with_set("tiles.res"), "own.tscn: line 3: it needs res://tiles.res, which is binary"),
        (with_set("gone.tres"), "line 3: it needs res://gone.tres, which is missing"),
        (level("", instance), "scenes instance each other in a circle: own, base, own"),
        (level("", &String::from_iter(deep)), "more than 64 levels of nesting"),
        (
            level("", "").replace("(\"AAA", "(\"*AA"),
            "line 13: the node \"Ground\": its tile_map_data is damaged",
        ),
        (
            level("", "[node name=\"Ground\" type=\"Node\" parent=\".\"]"),
            "two nodes of one parent are called",
        ),
        (level("", "text = \"open"), "line 17, column 8: "),
        (scene("[node name=\"Menu\" type=\"Control\"]"), "no tile is painted in it"),
    ] {
        folder.write("own.tscn", text);
        let error = folder.try_map("own.tscn").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn scenes_that_multiply_each_other_are_refused() {
    let folder = project();
    let settings = String::from_iter((0..1000).map(|it| format!("metadata/m{it} = 0\n")));
    let copies = (0..10)
        .map(|it| format!("[node name=\"n{it}\" parent=\".\" instance=ExtResource(\"base\")]\n"));
    let copies = String::from_iter(copies);
    for depth in 0..12 {
        let text = scene(&format!("[node name=\"Root\" type=\"Node2D\"]\n{settings}{copies}"));
        folder.write(
            &format!("{depth}.tscn"),
            text.replace("base.tscn", &format!("{}.tscn", depth + 1)),
        );
    }
    folder.write("12.tscn", level("", ""));
    let error = folder.try_map("0.tscn").unwrap_err().to_string();
    assert!(error.contains("more than 4000000 sections and properties"), "{error}");
}

#[test]
fn a_projects_levels_are_found_and_its_menus_and_prefabs_are_not() {
    let folder = project();
    let levels = || {
        let mut found = Vec::new();
        let skipped = level_files::for_each_file(&folder.path(""), "level", |it| {
            level_files::open_maps(it).map(|all| found.push(all[0].map.name.clone()))
        });
        (found.join(" "), skipped.unwrap().len())
    };
    assert_eq!(levels(), ("level_1 level_2 level_3".to_owned(), 0));

    let player = "[node name=\"Player\" parent=\".\" instance=ExtResource(\"player\")]";
    folder.write("base.tscn", level("", player));
    folder.write("heir.tscn", scene("[node name=\"Heir\" instance=ExtResource(\"base\")]"));
    let wrapper = scene(
        "[node name=\"Main\" type=\"Node\"]\n[node name=\"Level\" parent=\".\" instance=ExtResource(\"base\")]",
    );
    folder.write("main.tscn", wrapper.replace("base.tscn", LEVEL));
    folder.write("addons/plugin/demo.tscn", level("", player));
    folder.write("ending.tscn", level("", ""));
    folder.write("old.tscn", level("", "").replace("format=4", "format=2"));
    assert_eq!(levels(), ("heir level_1 level_2 level_3".to_owned(), 1));
}
