use std::collections::BTreeSet;

use super::*;
use crate::map::PropertyValue;

/// The lines that only the first text has, and those that only the second has.
fn changes(old: &str, new: &str) -> [Vec<String>; 2] {
    let only = |own: &str, other: &str| {
        let others = BTreeSet::from_iter(other.lines());
        own.lines().filter(|it| !others.contains(it)).map(str::to_owned).collect()
    };
    [only(old, new), only(new, old)]
}

fn copy(map: &mut Map, kind: &str, by: Point) {
    map.copy_objects(&map.clone(), &[map.first_of_kind(kind).id], by, None);
}

fn move_object(map: &mut Map, kind: &str, by: Point) {
    map.object_mut(map.first_of_kind(kind).id).unwrap().move_by(by);
}

#[test]
fn a_scene_that_has_not_changed_keeps_every_byte() {
    let folder = project();
    let text = format!("\u{feff}; mine\r\n{}", folder.read(LEVEL).replacen('\n', "\r\n", 9));
    folder.write(LEVEL, &text);
    assert_eq!(folder.save(&folder.map(LEVEL), LEVEL), (text, String::new()));
}

#[test]
fn an_edit_changes_only_its_own_lines_and_keeps_the_line_ends() {
    let folder = project();
    let old = folder.read(LEVEL).replace('\n', "\r\n");
    folder.write(LEVEL, &old);
    let mut map = folder.map(LEVEL);
    let ground = map.layer_called("Ground").0;
    map.set_tile(ground, Cell::new(7, 10), map.top_tile(ground, Cell::new(2, 10)));
    move_object(&mut map, "flag", at(-16, 0));
    let new = folder.save(&map, LEVEL).0;
    let [gone, come] = changes(&old, &new);
    assert_eq!(
        (gone.len(), &*come[1], new.matches("\r\n").count()),
        (2, "position = Vector2(936, 160)", old.lines().count())
    );
    assert_eq!(folder.map(LEVEL).layers[ground], map.layers[ground]);
}

#[test]
fn a_copy_gets_a_name_its_children_and_its_connections_and_a_deleted_node_loses_them() {
    let folder = project();
    let (old, mut map) = (folder.read(LEVEL), folder.map(LEVEL));
    copy(&mut map, "spikes", at(-32, 0));
    copy(&mut map, "player", at(16, 0));
    map.remove_object(map.all_of_kind("spikes")[1].id);
    let new = folder.save(&map, LEVEL).0;
    let [gone, come] = changes(&old, &new);
    assert_eq!(gone.iter().filter(|it| it.contains("Spikes2")).count(), 2);
    assert_eq!(
        come,
        [
            r#"[node name="Spikes3" parent="Hazards" instance=ExtResource("4_spikes")]"#,
            "position = Vector2(504, 192)",
            r#"[node name="Player2" parent="." instance=ExtResource("6_player")]"#,
            "position = Vector2(56, 192)",
            r#"[node name="Camera2D" type="Camera2D" parent="Player2"]"#,
            r#"[connection signal="body_entered" from="Hazards/Spikes3" to="." method="_on_hurt"]"#,
        ]
    );
    // The editor saves the same map again, though the file is no longer what that was read from.
    assert_eq!(folder.save(&map, LEVEL).0, new);
}

#[test]
fn a_new_scene_has_its_own_uid_and_name_and_its_camera_follows_its_size() {
    let folder = project();
    let uid = |text: &str| text.lines().next().unwrap().to_owned();
    let mut map = folder.map(LEVEL).with_cells_of(crate::level::Region::new(0, -2, 70, 14));
    map.is_generated = true;
    let (new, notes) = folder.save(&map, "levels/far_hills.tscn");
    assert!(
        uid(&new) != uid(&folder.read(LEVEL))
            && uid(&new) != uid(&folder.save(&map, "levels/b.tscn").0)
    );
    assert!(new.contains("[node name=\"FarHills\" type=\"Node2D\"]"));
    assert!(new.contains("limit_left = 0\nlimit_right = 1120\nlimit_bottom = 224\n"));
    assert!(notes.contains("\"next_level\" of \"Level1\" leads to res://levels/level_2.tscn"));
    let read = folder.map("levels/far_hills.tscn");
    let places = |map: &Map| Vec::from_iter(map.objects().map(|(_, it)| it.rect));
    assert_eq!(
        (read.size, &read.layers[..2], places(&read)),
        (map.size, &map.layers[..2], places(&map))
    );

    // Other scenes may refer to the file by now.
    move_object(&mut map, "coin", at(16, 0));
    assert_eq!(uid(&folder.save(&map, "levels/far_hills.tscn").0), uid(&new));
}

#[test]
fn a_copy_from_another_scene_brings_its_resources_under_unused_ids() {
    let folder = project();
    let pit = |size: &str| {
        level(
            &format!("[sub_resource type=\"RectangleShape2D\" id=\"box\"]\nsize = Vector2({size})"),
            "[node name=\"Pit\" type=\"Area2D\" parent=\".\" unique_id=7]\nposition = Vector2(24, -8)
            [node name=\"Shape\" type=\"CollisionShape2D\" parent=\"Pit\"]\nshape = SubResource(\"box\")",
        )
    };
    let (other, mut map) = (folder.map_of(&pit("30, 6")), folder.map_of(&pit("8, 8")));
    for x in [32, 64] {
        map.copy_objects(&other, &[other.first_of_kind("Pit").id], at(x, 0), None);
    }
    let text = folder.save(&map, "own.tscn").0;
    let widths = Vec::from_iter(folder.map("own.tscn").objects().map(|(_, it)| it.rect.width));
    assert_eq!(widths, [8.0, 30.0, 30.0]);
    assert_eq!((text.matches("[sub_resource").count(), text.matches("unique_id").count()), (2, 1));
}

#[test]
fn copies_of_nodes_that_name_each_other_name_the_copies() {
    let folder = project();
    let mut map = folder.map_of(&level(
        "",
        r#"[node name="Gate" type="Marker2D" parent="."]
        position = Vector2(8, -8)
        [node name="Lever" type="Marker2D" parent="."]
        position = Vector2(24, -8)
        script = ExtResource("script")
        gate = NodePath("../Gate")
        ground = NodePath("../Ground:visible")
        delay = 2.5
        [connection signal="pulled" from="Lever" to="Gate" method="open"]"#,
    ));
    let both = ["Gate", "Lever"].map(|it| map.first_of_kind(it).id);
    let copies = map.copy_objects(&map.clone(), &both, at(48, 0), None);
    map.object_mut(copies[1]).unwrap().properties.0[0].1 = PropertyValue::Number(4.0);
    let text = folder.save(&map, "own.tscn").0;
    assert!(text.contains(
        "gate = NodePath(\"../Gate2\")\nground = NodePath(\"../Ground:visible\")\ndelay = 4\n"
    ));
    assert!(text.contains("from=\"Lever2\" to=\"Gate2\""));

    map.remove_object(both[0]);
    let text = folder.save(&map, "own.tscn").0;
    assert!(
        text.contains("gate = NodePath(\"\")") && text.matches("[connection").count() == 1,
        "{text}"
    );
}

#[test]
fn an_animation_of_a_nodes_position_moves_with_it() {
    let folder = project();
    let mut map = folder.map_of(&level(
        r#"[sub_resource type="Animation" id="move"]
        tracks/0/path = NodePath(".:position")
        tracks/0/keys = {"values": [Vector2(8, -16), Vector2(40, -16)]}
        [sub_resource type="AnimationLibrary" id="all"]
        _data = {"move": SubResource("move")}"#,
        r#"[node name="Coin" parent="." instance=ExtResource("coin")]
        position = Vector2(8, -16)
        [node name="Mover" type="AnimationPlayer" parent="Coin"]
        libraries = {"": SubResource("all")}"#,
    ));
    move_object(&mut map, "coin", at(16, -16));
    folder.save(&map, "own.tscn");
    assert!(
        folder
            .map("own.tscn")
            .first_of_kind("coin")
            .original
            .contains("[Vector2(24, -32), Vector2(56, -32)]")
    );
}

const SHARED_NODES: &str = r#"[node name="Player" parent="." instance=ExtResource("player")]
    position = Vector2(8, 0)
    [node name="Coin" parent="." instance=ExtResource("coin")]
    position = Vector2(40, 0)
    [connection signal="body_entered" from="Coin" to="." method="count"]"#;

#[test]
fn a_scene_that_inherits_overrides_what_it_changes() {
    let folder = project();
    folder.write("base.tscn", level("", SHARED_NODES));
    let mut map = folder.map_of(&scene("[node name=\"Heir\" instance=ExtResource(\"base\")]"));
    let ground = map.layer_called("Ground").0;
    map.set_tile(ground, Cell::new(3, 4), None);
    move_object(&mut map, "player", at(16, 0));
    copy(&mut map, "coin", at(32, 0));
    let text = folder.save(&map, "new.tscn").0;
    assert!(text.contains("[node name=\"Heir\" instance=ExtResource(\"base\")]"));
    assert!(text.contains("[node name=\"Player\" parent=\".\"]\nposition = Vector2(24, 0)\n"));
    assert!(text.contains("from=\"Coin2\"") && !text.contains("[editable"));
    assert_eq!(folder.map("new.tscn").layers[ground], map.layers[ground]);

    map.remove_objects(&map.all_of_kind("coin").iter().map(|it| it.id).collect());
    assert!(
        folder.save(&map, "new.tscn").1.contains("\"Coin\" is inherited and cannot be deleted")
    );
    assert_eq!(folder.map("new.tscn").objects().count(), 1);
}

#[test]
fn an_instanced_level_is_overridden_or_else_made_local() {
    let folder = project();
    folder.write("base.tscn", level("", SHARED_NODES));
    let outer = "[node name=\"Game\" type=\"Node\"]\n[node name=\"Level\" parent=\".\" instance=ExtResource(\"base\")]";
    let mut map = folder.map_of(&scene(outer));
    move_object(&mut map, "player", at(16, 0));
    assert!(
        folder
            .save(&map, "new.tscn")
            .0
            .ends_with("position = Vector2(24, 0)\n\n[editable path=\"Level\"]\n")
    );

    map.remove_object(map.first_of_kind("coin").id);
    let (text, notes) = folder.save(&map, "new.tscn");
    assert!(
        text.contains("[node name=\"Level\" type=\"Node2D\" parent=\".\"]")
            && !text.contains("Coin")
    );
    assert!(notes.contains("its own copy of what is in \"base\""));
    let read = folder.map("new.tscn");
    assert_eq!(
        (&read.layers[0], read.first_of_kind("player").rect),
        (&map.layers[0], map.first_of_kind("player").rect)
    );
}

#[test]
fn a_tile_that_its_layer_cannot_have_is_refused() {
    let folder = project();
    let mut map = folder.map(LEVEL);
    Arc::make_mut(&mut map.tilesets[0]).name = "other".to_owned();
    let error = folder.try_save(&map, LEVEL).unwrap_err().to_string();
    assert!(error.contains("the layer \"Plants\": it has a tile of \"other\""), "{error}");
}
