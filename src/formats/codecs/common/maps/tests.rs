//! Whatever map is written reads back the same.

mod edits;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::example;
use crate::draft::GameDraft;
use crate::formats::codecs::native::packed_maps::{pack, unpack};
use crate::formats::storage::export::{Export, ExportItem, ExportOptions};
use crate::formats::storage::{corpus, level_files};
use crate::formats::{Format, IfExists};
use crate::game::Game;
use crate::level::{Cell, Grid, Size};
use crate::map::{LayerContent, Map, ObjectId, Point, PropertyValue};
use crate::solve::{self, CheckOptions, Monitor};
use crate::testing::{Folder, seeded};

const TILESET: &str = r#"<tileset name="t" tilewidth="16" tileheight="16" objectalignment="bottom">
 <image source="t.png" width="64" height="64"/><tile id="2" type="Coin"/></tileset>"#;
const TEMPLATE: &str = r#"<template><tileset firstgid="7" source="../t.tsx"/>
 <object gid="9"><properties><property name="worth" type="int" value="5"/></properties></object></template>"#;
const MAP: &str = r##"<map orientation="orthogonal" width="4" height="3" tilewidth="16" tileheight="16" nextobjectid="9">
 <properties><property name="boss" type="object" value="3"/></properties>
 <tileset firstgid="1" name="t" tilewidth="16" tileheight="16"><image source="u.png" width="32" height="32"/></tileset>
 <tileset firstgid="5" source="t.tsx"/>
 <imagelayer name="Sky" repeatx="1" parallaxx="0.5"><image source="t.png"/></imagelayer>
 <group name="World" opacity="0.5" tintcolor="#ff8080" offsetx="16">
  <layer name="Decor" width="4" height="3"><data encoding="base64" compression="zlib">eJxjYkAANgbCAAABaAAJ</data></layer>
  <objectgroup name="Things" offsety="-8">
   <object id="1" type="Player" x="8" y="24"><point/></object>
   <object id="2" template="parts/coin.tx" x="24" y="40"/>
   <object id="3" type="Bat" gid="2147483654" x="8" y="16" rotation="90">
    <properties><property name="hunts" type="object" value="1"/></properties></object>
   <object id="4" name="path" x="1.5" y="2"><polyline points="0,0 -4.25,0 4,4"/></object>
   <object id="5" type="Lava" x="32" y="40" width="16" height="8"/>
  </objectgroup>
 </group>
 <layer name="Ground" width="4" height="3"><data encoding="csv">0,0,0,0,0,0,0,0,1,5,5,2147483649</data></layer>
</map>"##;

fn tiled_project() -> Folder {
    Folder::with(&[("a.tmx", MAP), ("t.tsx", TILESET), ("parts/coin.tx", TEMPLATE)])
}

fn game_of(paths: &[PathBuf]) -> Arc<Game> {
    GameDraft::open(paths, &Monitor::default()).unwrap().build().unwrap().game
}

/// Shuffles cells, and moves, stretches and copies objects. A new level gets another size too.
fn scrambled(map: &Map, is_generated: bool, seed: u64) -> Map {
    let (mut map, mut rng) = (Map { is_generated, ..map.clone() }, ChaCha8Rng::seed_from_u64(seed));
    let old = map.size;
    if is_generated {
        map.size =
            Size::new(old.width + rng.random_range(0..3), old.height + rng.random_range(0..3));
    }
    let mut last = map.objects().map(|(_, object)| object.id.0).max().unwrap_or(0);
    for layer in &mut map.layers {
        let mut any =
            |_| Cell::new(rng.random_range(0..old.width), rng.random_range(0..old.height));
        let from = Grid::from_fn(map.size, &mut any);
        layer.auto_tiles.reverse();
        match &mut layer.content {
            LayerContent::Tiles(grids) => {
                Arc::make_mut(grids).iter_mut().for_each(|it| *it = from.map(|cell| it[cell]));
            }
            LayerContent::Values { grid, .. } => *grid = from.map(|cell| grid[cell]),
            LayerContent::Objects(objects) => {
                for mut copy in objects.clone().into_iter().filter(|_| rng.random()) {
                    (last, copy.id) = (last + 1, ObjectId(last + 1));
                    objects.push(copy);
                }
                let side = f64::from(layer.cell_size.width);
                for object in objects {
                    let [x, y] = [(); 2].map(|()| side * f64::from(rng.random_range(-1..=1)));
                    object.move_by(Point { x, y });
                    if object.is_resizable[0] && object.shape == crate::map::ObjectShape::Rectangle
                    {
                        object.pivot.x *= 2.0;
                        object.rect.width *= 2.0;
                    }
                }
            }
            _ => {}
        }
    }
    map
}

/// A map without what says where it is, and with no ids but its objects' numbers.
fn comparable(map: &Map) -> Map {
    let ids: Vec<_> = map.objects().map(|(_, object)| object.id).collect();
    let renumber =
        |id: ObjectId| ObjectId(ids.iter().position(|&own| own == id).unwrap_or(0) as u32);
    let (name, file) = Default::default();
    let mut map = Map { name, file, is_generated: false, ..map.clone() };
    for layer in &mut map.layers {
        layer.id = None;
        let LayerContent::Objects(objects) = &mut layer.content else { continue };
        for object in objects {
            (object.id, object.original) = (renumber(object.id), "".into());
            let corner = [&mut object.rect.left, &mut object.rect.top, &mut object.rect.width];
            corner.into_iter().for_each(|at| *at = (*at * 1e3).round());
            for value in object.properties.values_mut() {
                match value {
                    PropertyValue::Object(id) => *id = renumber(*id),
                    PropertyValue::ObjectElsewhere => *value = PropertyValue::Null,
                    _ => {}
                }
            }
        }
    }
    map
}

#[track_caller]
fn assert_reads_back(game: &Game, map: Map, path: &Path) {
    let written = example(&Arc::new(map), game).unwrap();
    let format = Format::of_new_file(path).unwrap();
    let export = Export { game, format, options: &ExportOptions::default() };
    let plan = export.to_file(&[ExportItem::from(written.clone())], path).unwrap();
    plan.write(IfExists::Replace).unwrap();
    let read = corpus::load_one(path, game, None).unwrap();

    let [old, new] = [&written, &read].map(|it| comparable(it.map.as_ref().unwrap()));
    assert_eq!((old.size, &old.properties), (new.size, &new.properties), "{}", written.name);
    assert_eq!(old.layers.len(), new.layers.len());
    for (old, new) in old.layers.iter().zip(&new.layers) {
        old.objects().iter().zip(new.objects()).for_each(|(old, new)| assert_eq!(old, new));
        assert!(old == new, "{}: {}", written.name, old.name);
    }
    assert!(old.tilesets.iter().zip(&new.tilesets).all(|(old, new)| old.is_same_as(new)));
    let options = CheckOptions { states: 20_000, segment: false };
    let check =
        |it: &crate::generate::Example| solve::check(game, &it.level, options, &Monitor::default());
    assert_eq!((&read.level, check(&read).verdict), (&written.level, check(&written).verdict));
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_written_map_reads_back_with_the_same_verdict(seed: u64, is_generated: bool) {
        let (tiled, ldtk) = (tiled_project(), Folder::with_caves());
        let cases = [(&tiled, "a.tmx", "out/b.tmx"), (&tiled, "a.tmx", "b.tmj"), (&ldtk, "caves.ldtk", "b.ldtk")];
        for (folder, source, output) in cases {
            let game = game_of(&[folder.path(source)]);
            let map = &game.maps()[seed as usize % game.maps().len()];
            assert_reads_back(&game, scrambled(map, is_generated, seed), &folder.path(output));
        }
    }
}

#[test]
fn groups_templates_and_tiles_give_objects_their_place_and_size() {
    let map = level_files::open_maps(&tiled_project().path("a.tmx")).unwrap().remove(0).map;
    let (sky, things) = (&map.layers[0], &map.layers[2]);
    assert!(
        sky.has_parallax && !things.has_parallax && things.opacity == 0.5 && things.tint.is_some()
    );
    let coin = &things.objects()[1];
    let corner = [coin.rect.left, coin.rect.top, coin.rect.width, coin.rect.height];
    assert_eq!((coin.kind(&map), corner), ("Coin", [32.0, 16.0, 16.0, 16.0]));
    assert_eq!(coin.properties.get("worth"), Some(&PropertyValue::Number(5.0)));
    assert!(!map.tilesets[0].is_same_as(&map.tilesets[1]));
}

#[test]
fn a_packed_map_follows_its_folder() {
    let folder = tiled_project();
    let map = level_files::open_maps(&folder.path("a.tmx")).unwrap().remove(0).map;
    let text = pack(&map, &folder.path("projects")).unwrap();
    assert_eq!(unpack(&text, &folder.path("projects")).unwrap(), map);
    assert_eq!(
        unpack(&text, Path::new("/moved/projects")).unwrap().file,
        Path::new("/moved/a.tmx")
    );
    assert!(
        unpack(&text[..text.len() / 8 * 4], Path::new(".")).unwrap_err().cause.contains("damaged")
    );
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn the_maps_of_real_games_read_back() {
    for real in crate::testing::real_games() {
        let (game, folder) = (game_of(&real.maps), Folder::with(&[]));
        let extension = if real.facts["tool"] == "ldtk" { "ldtk" } else { "tmx" };
        for (map, seed) in game.maps().iter().zip(0..) {
            // An LDtk export takes its images along, unless one of their name is in the way.
            for tileset in map.tilesets.iter().filter_map(|it| it.sheet.as_ref()) {
                if let crate::map::ImageSource::File(image) = &tileset.image.source {
                    let inside =
                        image.strip_prefix(map.file.parent().unwrap()).ok().and_then(Path::to_str);
                    inside.filter(|it| !it.contains("..")).inspect(|it| folder.write(it, "taken"));
                }
            }
            let path = folder.path("new").with_extension(extension);
            assert_reads_back(&game, scrambled(map, seed % 2 == 0, seed), &path);
        }
    }
}

#[test]
fn the_offset_of_a_tileset_moves_its_objects_and_is_not_written_into_them() {
    let folder = tiled_project();
    let open = || level_files::open_maps(&folder.path("a.tmx")).unwrap().remove(0).map;
    let coin = |map: Map| map.object(ObjectId(2)).unwrap().1.clone();
    let before = coin(open());
    folder.write("t.tsx", TILESET.replace("<image", r#"<tileoffset x="16" y="-8"/><image"#));
    let after = coin(open());
    assert_eq!(
        (after.rect.left - before.rect.left, after.rect.top - before.rect.top),
        (16.0, -8.0)
    );
    assert_eq!(after.rect.left + after.pivot.x, before.rect.left + before.pivot.x);
}
