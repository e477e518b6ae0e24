//! Copying, moving and clearing regions of the sample projects' maps.

use std::sync::LazyLock;

use proptest::prelude::*;

use super::*;
use crate::game::Game;
use crate::level::Size;
use crate::map::{AuthoringTool, Layer, Point, PropertyValue, Rect};
use crate::testing::{Folder, game, seeded};

/// A game of Tiled maps with objects for ground, one with tiles alone, and one of LDtk levels.
fn games() -> [&'static Game; 3] {
    static MADE: LazyLock<[Game; 2]> =
        LazyLock::new(|| [Folder::with_cavern_game().1, Folder::with_caves_game().1]);
    [game("ruins"), &MADE[0], &MADE[1]]
}

/// Some map of those games, and a region of it.
fn regions() -> impl Strategy<Value = (&'static Game, &'static Map, Region)> {
    (0..3usize, 0..9usize, (0..99, 0..99), (1..12, 1..9)).prop_map(|(game, map, at, size)| {
        let game = games()[game];
        let map = &*game.maps()[map % game.maps().len()];
        let region = Region::new(at.0 % map.size.width, at.1 % map.size.height, size.0, size.1);
        (game, map, region.intersection(map.size.region()))
    })
}

/// All that a region has, but for a start, the ids of its objects and what rules draw.
fn contents(map: &Map, region: Region, reading: &MapReading) -> Vec<LayerContent> {
    let MapClip(mut piece) = MapClip::copy(map, region, reading);
    let starts = reading.objects_with(&piece, Role::Start).map(|it| it.id).collect();
    piece.remove_objects(&starts);
    piece.redirect_references(&|_, _| None);
    for objects in piece.layers.iter_mut().filter_map(Layer::objects_mut) {
        objects.iter_mut().for_each(|it| it.id = ObjectId::default());
    }
    piece.layers.into_iter().filter(|it| !is_backdrop(it)).map(|it| it.content).collect()
}

fn cells_outside(map: &Map, region: Region) -> Vec<Option<TileRef>> {
    let cells = || map.size.cells().filter(|&it| !region.contains(it));
    (0..map.layers.len()).flat_map(|layer| cells().map(move |it| map.top_tile(layer, it))).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_paste_has_every_layer_and_object_and_leaves_the_rest(
        (game, map, region) in regions(),
        at in (0..99, 0..99),
    ) {
        let (reading, Size { width, height }) = (game.reading().unwrap(), map.size);
        let (x, y) = (at.0 % (width - region.width + 1), at.1 % (height - region.height + 1));
        let (target, mut new) = (Region { x, y, ..region }, map.clone());
        MapClip::copy(map, region, reading).paste(&mut new, target.origin(), reading);

        prop_assert_eq!(contents(&new, target, reading), contents(map, region, reading));
        prop_assert_eq!(cells_outside(&new, target), cells_outside(map, target));
        prop_assert!(new.references().all(|id| new.object(id).is_some()));
        prop_assert!(reading.objects_with(&new, Role::Start).count() <= 1);
    }

    #[test]
    fn mirroring_twice_changes_nothing((game, map, region) in regions()) {
        let (reading, mut new) = (game.reading().unwrap(), map.clone());
        (0..2).for_each(|_| MapClip::mirror(&mut new, region, FlipDirection::Horizontal, reading));
        prop_assert_eq!(game.structure_of(&new), game.structure_of(map));
        prop_assert_eq!(cells_outside(&new, Region::default()), cells_outside(map, Region::default()));
    }

    #[test]
    fn clearing_leaves_no_ground_and_no_object((game, map, region) in regions()) {
        let (reading, mut new) = (game.reading().unwrap(), map.clone());
        MapClip::clear(&mut new, region, reading);
        let cells = reading.apply_without_filling(&new);
        prop_assert!(region.cells().all(|it| cells[it].terrain == Role::Open));
        prop_assert_eq!(MapClip::copy(&new, region, reading).0.objects().count(), 0);
        prop_assert_eq!(cells_outside(&new, region), cells_outside(map, region));
    }
}

/// A map of ten by four cells whose second object refers to its first, and a reading with no roles.
fn switch_and_gate() -> (Map, MapReading) {
    let mut map = Map::empty(AuthoringTool::Tiled, Size::new(10, 4), Size::new(16, 16));
    let at = |id, left| Object {
        id: ObjectId(id),
        rect: Rect { left, top: 16.0, width: 16.0, height: 16.0 },
        ..Object::default()
    };
    let mut switch = at(2, 48.0);
    switch.properties.0.push(("opens".into(), PropertyValue::Object(ObjectId(1))));
    let objects = LayerContent::Objects(vec![at(1, 16.0), switch]);
    map.layers.push(Layer::new("Things", map.cell_size, objects));
    (map, MapReading::default())
}

#[test]
fn copies_refer_to_each_other() {
    let (mut map, reading) = switch_and_gate();
    MapClip::copy(&map, Region::new(0, 0, 5, 4), &reading).paste(
        &mut map,
        Cell::new(5, 0),
        &reading,
    );
    assert_eq!(Vec::from_iter(map.references()), [ObjectId(1), ObjectId(3)]);
}

#[test]
fn a_moved_object_is_still_referred_to() {
    let (mut map, reading) = switch_and_gate();
    MapClip::shift(&mut map, Region::new(0, 0, 2, 4), Cell::new(7, 0), &reading);
    assert_eq!(Vec::from_iter(map.references()), [ObjectId(1)]);
    assert_eq!(map.object(ObjectId(1)).unwrap().1.position(), Point { x: 128.0, y: 16.0 });
}
