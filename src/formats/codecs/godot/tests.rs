//! Scenes in a copy of the sample project.

mod damage;
mod guessing;
mod reading;
mod writing;

use std::sync::Arc;

use super::cells::{self, CellRecord, LAYER_KEY};
use super::*;
use crate::formats::IfExists;
use crate::formats::export::{ExportItem, ExportOptions};
use crate::formats::storage::file::Disk;
use crate::formats::storage::level_files;
use crate::level::{Cell, Level, Size};
use crate::map::{Flips, Layer, Map, Object, Point};
use crate::testing::{self, Folder};

const LEVEL: &str = "levels/level_1.tscn";
/// The resources that the scenes of these tests may name.
const RESOURCES: &str = r#"[ext_resource type="TileSet" path="res://tiles.tres" id="tiles"]
[ext_resource type="Texture2D" path="res://art.png" id="art"]
[ext_resource type="Script" path="res://level.gd" id="script"]
[ext_resource type="PackedScene" path="res://things/coin.tscn" id="coin"]
[ext_resource type="PackedScene" path="res://things/player.tscn" id="player"]
[ext_resource type="PackedScene" path="res://base.tscn" id="base"]"#;

fn project() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy_from("examples/godot", ".");
    folder
}

/// A scene of some sections. `FLOOR` stands for the properties of a layer with eight cells in row 0.
fn scene(sections: &str) -> String {
    let tile = |x| CellRecord { cell: Cell::new(x, 0), source: 0, id: 1, flips: Flips::default() };
    let data = cells::encode(LAYER_KEY, &Vec::from_iter((0..8).map(tile)), true).unwrap();
    let floor = format!("tile_map_data = {data}\ntile_set = ExtResource(\"tiles\")");
    let lines = Vec::from_iter(sections.lines().map(str::trim)).join("\n").replace("FLOOR", &floor);
    format!("[gd_scene format=4 uid=\"uid://b1\"]\n\n{RESOURCES}\n\n{lines}\n")
}

/// A scene with a floor, some resources, and more nodes.
fn level(resources: &str, nodes: &str) -> String {
    let floor = "[node name=\"Root\" type=\"Node2D\"]\n\n[node name=\"Ground\" type=\"TileMapLayer\" parent=\".\"]";
    scene(&format!("{resources}\n{floor}\nFLOOR\n\n{nodes}"))
}

impl Folder {
    fn try_map(&self, name: &str) -> Result<Map, Error> {
        Ok(level_files::open_maps(&self.path(name))?.remove(0).map)
    }

    fn map(&self, name: &str) -> Map {
        self.try_map(name).unwrap()
    }

    /// Saves a scene as `own.tscn`, and reads it.
    fn map_of(&self, text: &str) -> Map {
        self.write("own.tscn", text);
        self.map("own.tscn")
    }

    fn try_save(&self, map: &Map, name: &str) -> Result<Vec<String>, Error> {
        let (game, mut plan) = (testing::game("platformer"), ExportPlan::default());
        let item = ExportItem::new("level", Level::filled(Size::new(1, 1), game.empty_tile()));
        let request = WriteRequest {
            game,
            options: &ExportOptions::default(),
            items: &[ExportItem { map: Some(Arc::new(map.clone())), ..item }],
            path: &self.path(name),
            base: None,
            examples: &[],
            files: &Disk,
        };
        GodotCodec.write(&request, &mut plan)?;
        plan.write(IfExists::Replace)?;
        Ok(plan.notes)
    }

    /// Writes a map, and gives the text and the notes.
    fn save(&self, map: &Map, name: &str) -> (String, String) {
        let notes = self.try_save(map, name).unwrap();
        (self.read(name), notes.join("\n"))
    }
}

impl Map {
    fn layer_called(&self, name: &str) -> (usize, &Layer) {
        self.layers.iter().enumerate().find(|(_, it)| it.name == name).unwrap()
    }

    fn all_of_kind(&self, kind: &str) -> Vec<&Object> {
        self.objects().map(|(_, it)| it).filter(|it| it.class == kind).collect()
    }

    fn first_of_kind(&self, kind: &str) -> Object {
        self.all_of_kind(kind)[0].clone()
    }
}

fn at(x: i32, y: i32) -> Point {
    Point { x: x.into(), y: y.into() }
}
