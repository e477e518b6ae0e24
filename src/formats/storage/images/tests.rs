use std::collections::BTreeSet;
use std::process::Command;

use super::*;
use crate::art::{GameStyle, HiddenParts};
use crate::formats::storage::level_files;
use crate::game::Role;
use crate::level::{Cell, Region};
use crate::map::{
    AuthoringTool, Colour, Layer, LayerContent, LayerVisibility, MapPiece, RenderStyle, Renderer,
    Viewport,
};
use crate::testing;
use crate::testing::Folder;

#[test]
fn a_map_is_drawn_from_the_games_copies_and_then_in_plain_blocks() {
    let (folder, game) = Folder::with_cavern_game();
    let map = level_files::open_maps(&folder.path("maps/entrance.tmx")).unwrap().remove(0).map;
    let (whole, failures) = picture::picture_of(&map, &game, &Disk).unwrap();
    assert_eq!((whole.width(), whole.height(), failures), (44 * 16, 18 * 16, Vec::new()));

    std::fs::remove_dir_all(folder.path("maps")).unwrap();
    let game = crate::formats::storage::game::load(&folder.path("game")).unwrap();
    assert_eq!(picture::picture_of(&map, &game, &Disk).unwrap(), (whole, Vec::new()));

    std::fs::remove_dir_all(folder.path("game")).unwrap();
    let (plain, failures) = picture::picture_of(&map, &game, &Disk).unwrap();
    assert!(failures[0].to_string().contains("cavern.png: cannot read it"), "{failures:?}");
    assert_eq!(plain.pixel(8, plain.height() - 8), Role::Solid.colour());
}

#[test]
fn hidden_layers_and_collected_figures_are_left_out() {
    let (_folder, game) = Folder::with_cavern_game();
    let (map, gem) = (&game.maps()[0], Cell::new(28, 13));
    let pictures = load_all(map.images(), &game).0;
    let draw = |layers: &[&str], figures: &[Cell]| {
        let (names, mut layers) = (layers, LayerVisibility::default());
        names.iter().for_each(|name| layers.set(name, false));
        let style =
            GameStyle { game: &game, left_out: &HiddenParts { layers, figures: figures.into() } };
        let pixels = Region::new(gem.x * 16, gem.y * 16, 16, 16);
        let viewport = Viewport { cell_size: map.cell_size, pixels };
        Renderer::default().render(map, viewport, &pictures, &style)
    };
    assert_ne!(draw(&[], &[]), draw(&[], &[gem]));
    assert_eq!(draw(&["Things"], &[]), draw(&[], &[gem]));
}

/// Nothing but the map's own pictures, on black.
struct NoMarks;

impl RenderStyle for NoMarks {
    fn background(&self) -> Colour {
        Colour::rgb(0, 0, 0)
    }

    fn stand_in(&self, _: &Map, _: &MapPiece<'_>) -> Option<Colour> {
        None
    }

    fn mark(&self, _: &Map, _: &MapPiece<'_>) -> Option<Colour> {
        None
    }
}

/// The share of a map's pixels that differ visibly from those that Tiled draws.
fn difference_from_tiled(mut map: Map) -> f64 {
    // Tiled outlines the objects that have no picture, so their layers are left out of both.
    let has_shapes = |layer: &&Layer| layer.objects().iter().any(|it| it.tile.is_none());
    let hidden: BTreeSet<_> =
        map.layers.iter().filter(has_shapes).map(|it| it.name.clone()).collect();
    map.layers.iter_mut().for_each(|layer| layer.is_visible &= !hidden.contains(&layer.name));
    map.background = None;

    let folder = Folder::with(&[]);
    let mut tiled = Command::new("tmxrasterizer");
    tiled.env("QT_QPA_PLATFORM", "offscreen").arg("--no-smoothing");
    tiled.args(hidden.iter().flat_map(|name| ["--hide-layer", name]));
    let output = tiled.arg(&map.file).arg(folder.path("map.png")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs = images::read(&folder.path("map.png"), &Disk).unwrap();

    let (pictures, failures) = load_all(map.images(), testing::game("digger"));
    assert_eq!(failures, []);
    let viewport = Viewport::whole(&map, map.cell_size);
    let ours = Renderer::default().render(&map, viewport, &pictures, &NoMarks);
    // Tiled makes room for the layers that stick out.
    let offsets =
        || map.layers.iter().filter(|it| !matches!(it.content, LayerContent::Image { .. }));
    let left = offsets().map(|it| (-it.offset.x).ceil() as u32).max().unwrap_or(0);
    let top = offsets().map(|it| (-it.offset.y).ceil() as u32).max().unwrap_or(0);
    let differs = |&(x, y): &(u32, u32)| {
        let (own, other) = (ours.pixel(x, y).0, theirs.pixel(x + left, y + top).0);
        let on_black = |at: usize| (u32::from(other[at]) * u32::from(other[3]) / 255) as u8;
        (0..3).any(|at| own[at].abs_diff(on_black(at)) > 4)
    };
    let pixels = (0..ours.height()).flat_map(|y| (0..ours.width()).map(move |x| (x, y)));
    pixels.filter(differs).count() as f64 / f64::from(ours.width() * ours.height())
}

#[test]
#[ignore = "needs WAYTILE_DATA and tmxrasterizer"]
fn the_maps_of_real_games_look_as_they_do_in_tiled() {
    let paths = testing::real_games().into_iter().flat_map(|game| game.maps);
    let maps = paths.flat_map(|path| level_files::open_maps(&path).unwrap()).map(|level| level.map);
    let differences: Vec<_> = (maps.filter(|map| map.tool == AuthoringTool::Tiled))
        .map(|map| (map.file.clone(), difference_from_tiled(map)))
        .collect();
    let unequal: Vec<_> = differences.iter().filter(|(_, share)| *share > 0.0).collect();
    for (path, share) in &unequal {
        println!("{:.3}% of the pixels differ in {}", share * 100.0, path.display());
    }
    println!("{} of {} maps are equal", differences.len() - unequal.len(), differences.len());
    assert!(differences.len() > 20 && unequal.iter().all(|(_, share)| *share < 0.01));
}
