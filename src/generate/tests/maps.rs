//! Whole maps, grown for the sample Tiled project.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use proptest::prelude::*;

use crate::art::ArtGenerator;
use crate::formats::builtin;
use crate::game::{Game, Role};
use crate::generate::{Error, EvolutionProgress, Generated, Method, Model, Settings, Training};
use crate::level::{Cell, Grid, Level, Region, Size};
use crate::map::{Flips, Layer, LayerContent, Map, Object, PropertyValue, TileRef, Tileset};
use crate::solve::{CheckOptions, Monitor, Verdict, check};
use crate::testing::{Folder, route, seeded};

const SIZE: Size = Size::new(44, 18);
const STROKE: [(i32, i32); 5] = [(3, 13), (12, 13), (20, 8), (30, 12), (40, 10)];

pub(super) fn game() -> &'static Arc<Game> {
    static GAME: LazyLock<Arc<Game>> = LazyLock::new(|| Arc::new(Folder::with_cavern_game().1));
    &GAME
}

fn trained(method: Method) -> Model {
    let (examples, training) =
        (builtin::starter_levels(game()).unwrap(), Training { method, ..Training::default() });
    Model::train(Arc::clone(game()), &examples, training, &Monitor::default()).unwrap()
}

pub(super) fn model() -> &'static Model {
    static MODEL: LazyLock<Model> = LazyLock::new(|| trained(Method::usual_for(game())));
    &MODEL
}

fn grow(model: &Model, size: Size, stroke: &[(i32, i32)], seed: u64) -> Result<Generated, Error> {
    let mut template = Level::filled(size, game().empty_tile());
    template.route = route(stroke);
    model.generate(&template, &Settings::seeded(seed), &Monitor::default())
}

pub(super) fn example(name: &str) -> (Level, &'static Map) {
    let map = game().maps().iter().find(|map| map.name == name).unwrap();
    (Level::new(game().structure_of(map).unwrap()), map)
}

fn tiles<'a>(map: &'a Map, layer: &str) -> &'a Grid<Option<TileRef>> {
    &map.layers.iter().find(|own| own.name == layer).unwrap().tile_grids()[0]
}

fn id_at(map: &Map, layer: &str, cell: Cell) -> Option<u32> {
    Some(tiles(map, layer).get(cell)??.id)
}

fn of_kind<'a>(map: &'a Map, kind: &str) -> Vec<&'a Object> {
    map.objects().map(|(_, object)| object).filter(|object| object.class == kind).collect()
}

/// The cells in which some tile, or the place of some object, differs.
fn differences(old: &Map, new: &Map) -> Vec<Cell> {
    let grids = |map: &'_ Map| {
        map.layers.iter().flat_map(|it| it.tile_grids().to_vec()).collect::<Vec<_>>()
    };
    let pairs: Vec<_> = grids(old).into_iter().zip(grids(new)).collect();
    let mut cells: Vec<_> =
        old.size.cells().filter(|&it| pairs.iter().any(|(a, b)| a[it] != b[it])).collect();
    for (own, other) in [(old, new), (new, old)] {
        let is_shared = |it: &Object| {
            other.objects().any(|(_, twin)| (&twin.class, twin.rect) == (&it.class, it.rect))
        };
        cells.extend(
            own.objects().filter(|(_, it)| !is_shared(it)).map(|(_, it)| own.cell_at(it.feet(own))),
        );
    }
    cells
}

/// Checks all that the sample game's code would rely on, and gives the map.
fn assert_sound(generated: &Generated) -> &Map {
    let map = generated.map.as_deref().unwrap();
    assert_eq!(game().structure_of(map).as_ref(), Some(generated.level.tiles()));
    let read_back = Level::new(generated.level.tiles().clone());
    let report = check(game(), &read_back, CheckOptions::default(), &Monitor::default());
    assert_eq!((generated.report.verdict, report.verdict), (Verdict::Playable, Verdict::Playable));

    assert_eq!((of_kind(map, "Player").len(), of_kind(map, "Exit").len()), (1, 1));
    assert!(of_kind(map, "Exit")[0].properties.get("next").is_some());
    assert!(of_kind(map, "Gem").iter().all(|gem| gem.properties.get("points").is_some()));
    let waypoints: BTreeSet<_> = of_kind(map, "Waypoint").iter().map(|it| it.id).collect();
    let turns: BTreeSet<_> = of_kind(map, "Enemy").iter().flat_map(|it| it.references()).collect();
    assert_eq!(turns, waypoints, "each enemy has a waypoint of its own");
    assert_eq!(turns.len(), of_kind(map, "Enemy").len());
    map
}

fn assert_mushrooms_are_whole(map: &Map) {
    let at = |layer, cell| id_at(map, layer, cell);
    for foot in map.size.cells().filter(|&cell| at("Props", cell) == Some(28)) {
        let cap = [-1, 0, 1].map(|dx| at("Front", foot.offset(dx, -2)));
        assert_eq!((at("Props", foot.above()), cap), (Some(27), [24, 25, 26].map(Some)), "{foot}");
        assert!(at("Ground", foot.below()).is_some(), "{foot} is in the air");
    }
    let count = |layer, id| map.size.cells().filter(|&cell| at(layer, cell) == Some(id)).count();
    assert_eq!(count("Front", 25), count("Props", 28));
}

/// The sample's first sixteen tiles are numbered by the sides on which the ground goes on.
fn wrong_edges(map: &Map) -> Vec<Cell> {
    let is_wrong = |&cell: &Cell| {
        let joins = |near| !map.size.contains(near) || id_at(map, "Ground", near).is_some();
        let sides = cell.neighbours().into_iter().zip([1, 2, 4, 8]);
        let wanted: u32 = sides.filter(|&(near, _)| joins(near)).map(|(_, bit)| bit).sum();
        id_at(map, "Ground", cell).is_some_and(|id| id.min(15) != wanted)
    };
    map.size.region().grown(-1, -1).cells().filter(is_wrong).collect()
}

#[test]
fn a_new_map_has_every_layer_with_whole_props_and_the_right_edges() {
    for (seed, stroke) in (0..12).zip([&STROKE[..], &[]].into_iter().cycle()) {
        let generated = grow(model(), SIZE, stroke, seed).unwrap();
        let map = assert_sound(&generated);
        assert!(map.layers.iter().all(|layer| layer.is_filled()), "seed {seed}");
        assert_mushrooms_are_whole(map);
        let around = |it| Region::at(it).grown(1, 1).cells().map(|near| id_at(map, "Ground", near));
        let found: Vec<Vec<_>> =
            wrong_edges(map).into_iter().map(|it| around(it).collect()).collect();
        assert!(found.is_empty(), "seed {seed}: {found:?}");
        assert_eq!(tiles(map, "Far"), tiles(example(&map.name).1, "Far"));
        assert!(differences(example(&map.name).1, map).len() > SIZE.area() / 10, "seed {seed}");
    }
}

#[test]
fn the_same_seed_gives_the_same_map_whatever_was_grown_before() {
    let first = grow(&trained(Method::Pieces), SIZE, &[], 5);
    grow(model(), SIZE, &STROKE, 5).unwrap();
    assert_eq!(grow(model(), SIZE, &[], 5), first);
    assert_ne!(grow(model(), SIZE, &[], 8), first);
}

#[test]
fn the_earlier_name_of_the_method_gives_the_same_map() {
    assert_eq!(grow(&trained(Method::Patches), SIZE, &[], 2), grow(model(), SIZE, &[], 2));
}

#[test]
fn a_wide_map_has_its_start_and_its_exit_at_its_two_ends() {
    let generated = grow(model(), Size::new(4 * SIZE.width, SIZE.height), &[], 0).unwrap();
    let map = assert_sound(&generated);
    let [start, goal] = ["Player", "Exit"].map(|kind| map.cell_at(of_kind(map, kind)[0].feet(map)));
    assert!(start.x < SIZE.width && goal.x > 3 * SIZE.width, "{start} to {goal}");
    assert_mushrooms_are_whole(map);
}

#[test]
fn the_other_methods_make_whole_maps_too() {
    for method in [Method::Multilayer, Method::Hierarchical, Method::Patterns] {
        let model = trained(method);
        assert_sound(&grow(&model, SIZE, &STROKE, 1).unwrap());
        let unrouted = grow(&model, SIZE, &[], 1).unwrap();
        let map = assert_sound(&unrouted);
        let [start, goal] =
            ["Player", "Exit"].map(|kind| map.cell_at(of_kind(map, kind)[0].feet(map)));
        assert!(start.distance(goal) > 10, "{method:?}");
    }
}

#[test]
fn a_named_example_lends_its_look_and_an_unknown_one_is_refused() {
    let like = |name: &str| {
        let settings = Settings { like: Some(name.into()), ..Settings::default() };
        model().generate(&Level::filled(SIZE, game().empty_tile()), &settings, &Monitor::default())
    };
    let map = like("maps/pits.tmx").unwrap().map.unwrap();
    assert_eq!(map.properties.get("music"), Some(&PropertyValue::Text("pits".into())));
    assert!(like("pots").unwrap_err().to_string().contains("entrance, gallery, pits"));
}

#[test]
fn drawing_on_leaves_the_beginning_of_the_level_alone() {
    let changes_near_start = |seed| {
        let [short, long] =
            [4, 5].map(|points| grow(model(), SIZE, &STROKE[..points], seed).unwrap());
        differences(&short.map.unwrap(), &long.map.unwrap()).iter().filter(|it| it.x < 15).count()
    };
    let unchanged = (0..10).filter(|&seed| changes_near_start(seed) == 0).count();
    assert!(unchanged >= 8, "only {unchanged} of 10");
}

#[test]
fn a_map_whose_structure_has_not_changed_is_not_touched() {
    let (level, map) = example("gallery");
    assert_eq!(model().art_generator().redraw(map, &level, 3), *map);
}

#[test]
fn a_copy_of_a_map_under_another_name_keeps_its_look() {
    let (level, gallery) = example("gallery");
    let mut other_look = gallery.clone();
    other_look.name = "cellar".into();
    for cell in gallery.size.cells() {
        let ground = gallery.layers.iter().position(|it| it.name == "Ground").unwrap();
        let tile = gallery.top_tile(ground, cell).map(|it| TileRef { id: it.id + 100, ..it });
        other_look.set_tile(ground, cell, tile);
    }
    let art = ArtGenerator::with_examples(game(), vec![other_look.into(), gallery.clone().into()]);
    let mut copy = Map { name: "copy".into(), ..gallery.clone() };
    copy.layers.push(Layer::new("Notes", copy.cell_size, LayerContent::Objects(Vec::new())));
    assert_eq!(art.example_like(&copy).map(|it| &*it.name), Some("gallery"));

    // A map that is no example can be asked for by its own name.
    let settings = Settings { like: Some("copy".into()), ..Settings::seeded(0) };
    let (whole, progress) = (level.size().region(), EvolutionProgress::default());
    let grown = model().regenerate_map(
        &level,
        Some(&copy),
        whole,
        &settings,
        &Monitor::default(),
        &progress,
    );
    assert_eq!(grown.unwrap().map.unwrap().layers.last().unwrap().name, "Notes");
}

#[test]
fn a_pillar_that_no_example_has_gets_its_tiles_from_the_terrain_set() {
    let (mut level, old) = example("entrance");
    let pillar = Region::new(19, 11, 1, 3);
    pillar
        .cells()
        .for_each(|cell| level.set_tile(cell, game().tile_with_role(Role::Solid).unwrap()));
    let new = model().art_generator().redraw(old, &level, 0);
    assert_eq!(game().structure_of(&new).as_ref(), Some(level.tiles()));
    assert_eq!(wrong_edges(&new), []);
    assert!(differences(old, &new).iter().all(|&cell| pillar.grown(3, 3).contains(cell)));
}

#[test]
fn a_moved_exit_keeps_its_properties_and_its_id() {
    let (mut level, old) = example("pits");
    let from = level.tiles().cells_where(|tile| game().role(tile) == Role::Goal).next().unwrap();
    level.set_tile(from.offset(2, 0), level.tiles()[from]);
    level.set_tile(from, game().empty_tile());
    let new = model().art_generator().redraw(old, &level, 0);
    let mut expected = of_kind(old, "Exit")[0].clone();
    expected.rect.left += 32.0;
    assert_eq!(of_kind(&new, "Exit"), [&expected]);
}

#[test]
fn a_selection_is_made_anew_and_the_rest_stays() {
    let ((level, old), selection) = (example("pits"), Region::new(16, 4, 12, 12));
    for seed in 0..6 {
        let (settings, monitor) = (Settings::seeded(seed), Monitor::default());
        let generated = model().regenerate_map(
            &level,
            Some(old),
            selection,
            &settings,
            &monitor,
            &EvolutionProgress::default(),
        );
        let generated = generated.unwrap();
        let changed = differences(old, assert_sound(&generated));
        assert!(changed.len() > 5, "seed {seed}");
        assert!(changed.iter().all(|&cell| selection.grown(6, 6).contains(cell)), "seed {seed}");
        let outside = SIZE.cells().filter(|&cell| !selection.contains(cell));
        assert!(outside.into_iter().all(|it| generated.level.tiles()[it] == level.tiles()[it]));
    }
}

#[test]
fn a_repair_changes_the_art_only_where_it_mends() {
    let (mut level, whole) = example("entrance");
    let wall = Region::new(7, 1, 1, 14);
    wall.cells().for_each(|cell| level.set_tile(cell, game().tile_with_role(Role::Solid).unwrap()));
    let broken = model().art_generator().redraw(whole, &level, 0);
    let repair = model()
        .repair_map((&level, Some(&broken)), None, &Settings::default(), &Monitor::default())
        .unwrap();
    let mended = repair.map.unwrap();
    assert_eq!((repair.report.verdict, repair.changed.len()), (Verdict::Playable, 1));
    assert_eq!(game().structure_of(&mended).as_ref(), Some(repair.level.tiles()));
    assert!(differences(&broken, &mended).iter().all(|it| it.distance(repair.changed[0]) <= 3));
}

#[test]
fn ground_of_large_tiles_is_never_cut_off_from_its_picture() {
    let (_, main_example) = example("pits");
    let mut tileset = Tileset::clone(&main_example.tilesets[0]);
    tileset.tile_size = Size::new(16, 32);
    // Each tile covers its own cell and the one above, and an IntGrid makes both solid.
    let depth = |x: i32| 2 + 2 * (x / 6 % 3);
    let solid = Grid::from_fn(SIZE, |cell| i32::from(cell.y >= SIZE.height - depth(cell.x)));
    let tile = TileRef { tileset: 0, id: 0, flips: Flips::default() };
    let art = Grid::from_fn(SIZE, |cell| (solid[cell] == 1 && cell.y % 2 == 1).then_some(tile));
    let layers = vec![
        Layer::new("Art", main_example.cell_size, LayerContent::Tiles(vec![art].into())),
        Layer::new(
            "Ground",
            main_example.cell_size,
            LayerContent::Values { grid: solid, names: Vec::new() },
        ),
    ];
    let map = Map { tilesets: vec![Arc::new(tileset)], layers, ..main_example.clone() };
    let game = Arc::new(Game::clone(game()).with_maps(vec![Arc::new(map)]));
    let examples = builtin::starter_levels(&game).unwrap();
    let training = Training { method: Method::Pieces, ..Training::default() };
    let model = Model::train(game, &examples, training, &Monitor::default()).unwrap();
    for seed in 0..6 {
        let generated = grow(&model, SIZE, &[(2, 16), (41, 16)], seed).unwrap();
        let (map, level) = (generated.map.unwrap(), generated.level);
        let is_drawn =
            |cell: Cell| [cell, cell.below()].iter().any(|&it| id_at(&map, "Art", it).is_some());
        let mut ground = level.tiles().cells_where(|tile| model.game().role(tile) == Role::Solid);
        assert_eq!(ground.find(|&cell| !is_drawn(cell)), None, "seed {seed}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_level_of_any_size_is_sound_or_refused(width in 1..70, height in 1..30, seed in 0..99_u64) {
        match grow(model(), Size::new(width, height), &[], seed) {
            Ok(generated) => drop(assert_sound(&generated)),
            Err(error) => prop_assert!(width < 12 || height < 8, "{error}"),
        }
    }

    #[test]
    fn any_stroke_gets_a_sound_map(heights in [3..16, 3..16, 3..16, 3..16], seed in 0..99_u64) {
        let stroke: Vec<_> = [2, 15, 28, 41].into_iter().zip(heights).collect();
        assert_sound(&grow(model(), SIZE, &stroke, seed).unwrap());
    }

    #[test]
    fn a_resized_map_has_the_structure_of_its_level(width in 1..70, height in 1..30) {
        let (level, old) = example("gallery");
        let level = level.resized(Size::new(width, height), game().empty_tile());
        let new = model().art_generator().redraw(old, &level, 0);
        prop_assert_eq!(game().structure_of(&new), Some(level.tiles().clone()));
    }
}
