//! Faults that show only in a whole map, made by editing the sample Tiled project, and their fixes.

use super::maps::{example, game, model};
use crate::game::{MapChange, Role};
use crate::generate::Settings;
use crate::level::{Cell, Level, Region};
use crate::map::{Map, Point, TileRef};
use crate::solve::{Monitor, Verdict, ViolationKind, map_warnings};

const PROPS: usize = 1;
const GROUND: usize = 2;
const FRONT: usize = 5;

fn entrance() -> Map {
    example("entrance").1.clone()
}

fn level_of(map: &Map) -> Level {
    Level::new(game().structure_of(map).unwrap())
}

fn move_first(map: &mut Map, kind: &str, x: f64, y: f64) {
    let id = map.objects().find(|(_, it)| it.class == kind).unwrap().1.id;
    map.object_mut(id).unwrap().move_by(Point { x, y });
}

/// Checks that a map has warnings of just one kind, and gives it with all of them fixed.
fn fixed(map: &Map, kind: ViolationKind) -> Map {
    let warnings = map_warnings(game(), map);
    assert!(!warnings.is_empty() && warnings.iter().all(|it| it.kind == kind), "{warnings:?}");
    let repair = model()
        .repair_with_warnings(
            (&level_of(map), Some(map)),
            &Settings::default(),
            &Monitor::default(),
        )
        .unwrap();
    assert!(repair.report.verdict == Verdict::Playable && !repair.changed.is_empty());
    let mended = Map::clone(&repair.map.unwrap());
    assert_eq!(map_warnings(game(), &mended), []);
    assert_eq!(level_of(&mended).tiles(), repair.level.tiles());
    mended
}

#[test]
fn the_examples_have_none() {
    game().maps().iter().for_each(|map| assert_eq!(map_warnings(game(), map), []));
}

#[test]
fn an_enemy_in_the_air_is_let_down() {
    let mut map = entrance();
    move_first(&mut map, "Enemy", 0.0, -32.0);
    assert_eq!(fixed(&map, ViolationKind::Floating), entrance());
}

#[test]
fn what_is_left_of_a_prop_is_taken_away_unless_it_is_locked() {
    let (mut map, cap) = (entrance(), Cell::new(9, 12));
    map.set_tile(FRONT, cap.offset(-1, 0), None);
    assert_eq!(fixed(&map, ViolationKind::Cut).top_tile(FRONT, cap), None);

    let mut level = level_of(&map);
    level.set_locked(cap, true);
    let repair = model()
        .repair_with_warnings((&level, Some(&map)), &Settings::default(), &Monitor::default())
        .unwrap();
    assert_eq!((repair.map, repair.changed), (None, Vec::new()));
}

#[test]
fn a_prop_that_is_partly_solid_is_completed() {
    let (mut map, cap) = (entrance(), Cell::new(9, 12));
    map.set_tile(FRONT, cap.offset(-1, 0), None);
    map.set_tile(GROUND, cap, Some(TileRef { id: 0, ..map.top_tile(FRONT, cap).unwrap() }));
    let cut = game().map_faults(&map).into_iter().find(|it| it.region.contains(cap)).unwrap();
    let (cell, tile) = (cap.offset(-1, 0), entrance().top_tile(FRONT, cap.offset(-1, 0)));
    assert_eq!(cut.changes, [MapChange::SetTile { layer: FRONT, cell, tile }]);
}

#[test]
fn a_prop_in_the_air_is_taken_away() {
    let (mut map, air) = (entrance(), Cell::new(12, 5));
    map.set_tile(PROPS, air, map.top_tile(PROPS, Cell::new(16, 13)));
    assert_eq!(fixed(&map, ViolationKind::Floating), entrance());
}

#[test]
fn a_bare_edge_gets_its_art() {
    let (mut map, floor) = (entrance(), Cell::new(6, 15));
    let inner = TileRef { id: 15, ..map.top_tile(GROUND, floor).unwrap() };
    map.set_tile(GROUND, floor, Some(inner));
    assert_eq!(fixed(&map, ViolationKind::Cut), entrance());
}

#[test]
fn a_walled_off_space_is_filled() {
    let (mut level, whole) = example("entrance");
    let (block, inside) = (Region::new(3, 1, 7, 6), Region::new(5, 3, 3, 2));
    let solid = game().tile_with_role(Role::Solid).unwrap();
    block.cells().filter(|&it| !inside.contains(it)).for_each(|it| level.set_tile(it, solid));
    let mended = fixed(&model().art_generator().redraw(whole, &level, 0), ViolationKind::Sealed);
    assert!(inside.cells().all(|it| level_of(&mended).tiles()[it] == solid));
}

#[test]
fn an_enemy_whose_track_runs_through_ground_is_taken_away() {
    let mut map = entrance();
    move_first(&mut map, "Waypoint", 0.0, 40.0);
    let objects = fixed(&map, ViolationKind::OffTrack).objects().count();
    assert_eq!(objects, map.objects().count() - 2);
}
