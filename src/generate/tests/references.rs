//! References, ids, points and sizes, however a map is made or changed.
//!
//! In the example, each property that refers to an object is named after that object's class.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use proptest::prelude::*;

use crate::draft::GameDraft;
use crate::formats::builtin;
use crate::game::{Game, Role};
use crate::generate::{EvolutionProgress, Method, Model, Settings, Training};
use crate::level::{Cell, Level, Region, Size};
use crate::link::cut_region;
use crate::map::{Map, Object, ObjectId, Point, Properties, PropertyValue, SideLimits};
use crate::solve::Monitor;
use crate::testing::{Folder, seeded};

const SIZE: Size = Size::new(20, 11);
const HALL: &str = r#"<map orientation="orthogonal" width="20" height="11" tilewidth="16" tileheight="16">
 <properties><property name="Player" type="object" value="1"/><property name="Lamp" type="object" value="14"/></properties>
 <tileset firstgid="1" name="walls" tilewidth="16" tileheight="16" tilecount="1"><tile id="0"/></tileset>
 <layer name="Walls" width="20" height="11"><data encoding="csv">WALLS</data></layer>
 <objectgroup name="Things">
  <properties><property name="Exit" type="object" value="2"/></properties>
  <object id="1" type="Player" x="16" y="16" width="16" height="16"/>
  <object id="2" type="Exit" x="288" y="144" width="16" height="16"/>
  <object id="3" type="Lever" x="48" y="32" width="16" height="16"><properties><property name="Bell" type="object" value="4"/></properties></object>
  <object id="4" type="Bell" x="112" y="80" width="16" height="16"/>
  <object id="5" type="Pad" x="32" y="128" width="16" height="16"><properties><property name="Pad" type="object" value="6"/></properties></object>
  <object id="6" type="Pad" x="208" y="32" width="16" height="16"><properties><property name="Pad" type="object" value="5"/></properties></object>
  <object id="7" type="Guard" x="176" y="112" width="16" height="16"><properties><property name="Track" type="object" value="8"/></properties></object>
  <object id="8" type="Track" x="184" y="120"><polyline points="0,0 96,0 96,-64"/></object>
  <object id="9" type="Lava" x="64" y="112" width="48" height="16"><properties><property name="Valve" type="object" value="10"/></properties></object>
  <object id="10" type="Valve" x="256" y="16" width="16" height="16"><properties><property name="Lava" type="object" value="9"/></properties></object>
  <object id="11" type="Lava" x="224" y="80" width="32" height="16"/>
  <object id="12" type="Alarm" x="16" y="80" width="16" height="16"><properties><property name="Guard" type="object" value="7"/></properties></object>
  <object id="13" type="Mist" x="80" y="16" width="64" height="48"/>
  <object id="14" type="Lamp" x="128" y="144" width="16" height="16"/>
  <object id="15" type="Lamp" x="272" y="48" width="16" height="16"/>
  <object id="16" type="Music" x="0" y="0" width="320" height="176"/>
 </objectgroup>
</map>"#;

/// The hall, with what only LDtk can say: lists, points and limits.
fn with_fields(hall: &Map) -> Map {
    let mut map = hall.clone();
    let point = |x, y| PropertyValue::Point(Point { x, y });
    let pads = [5, 6].map(|id| PropertyValue::Object(ObjectId(id)));
    map.properties.0.push(("Pad".into(), PropertyValue::List(pads.into())));
    map.properties.0.push(("camera".into(), point(296.0, 24.0)));
    for object in map.layers[1].objects_mut().unwrap() {
        let limits = |least, most| SideLimits { least: Some(least), most: Some(most) };
        (object.is_resizable, object.size_limits) = match &*object.class {
            "Lava" => ([true, false], [limits(32.0, 48.0), SideLimits::default()]),
            "Mist" => ([true; 2], [limits(48.0, 64.0); 2]),
            "Music" => ([true, false], [limits(160.0, 400.0), SideLimits::default()]),
            _ => ([false; 2], Default::default()),
        };
        if ["Guard", "Exit"].contains(&&*object.class) {
            let places = vec![point(24.0, 24.0), point(296.0, 152.0)];
            object.properties.0.push(("places".into(), PropertyValue::List(places)));
        }
    }
    map
}

fn model() -> &'static Model {
    static MODEL: LazyLock<Model> = LazyLock::new(|| {
        let is_wall = |cell: Cell| {
            !SIZE.region().grown(-1, -1).contains(cell) || cell.x == 10 && cell.y % 5 < 3
        };
        let walls = Vec::from_iter(SIZE.cells().map(|it| if is_wall(it) { "1" } else { "0" }));
        let folder = Folder::with(&[("hall.tmx", &HALL.replace("WALLS", &walls.join(",")))]);
        let monitor = Monitor::default();
        let mut draft = GameDraft::read(&[folder.path("hall.tmx")], &monitor).unwrap();
        for (what, role) in [
            ("layer:Walls", Role::Solid),
            ("object:Player", Role::Start),
            ("object:Exit", Role::Goal),
            ("object:Guard", Role::Enemy),
            ("object:Lava", Role::Deadly),
        ] {
            draft.give_role(what.parse().unwrap(), role);
        }
        draft.guess_no_roles();
        draft.guess_again(Some(&GameDraft::TOP_DOWN), &monitor);
        let game = Game::clone(&draft.build().unwrap().game);
        let hall = Arc::new(with_fields(&game.maps()[0]));
        let game = Arc::new(game.with_maps(vec![hall]));
        let examples = builtin::starter_levels(&game).unwrap();
        let training = Training { method: Method::Pieces, ..Training::default() };
        Model::train(game, &examples, training, &monitor).unwrap()
    });
    &MODEL
}

fn hall() -> &'static Map {
    &model().game().maps()[0]
}

fn level_of(map: &Map) -> Level {
    Level::new(model().game().structure_of(map).unwrap())
}

fn of_class<'a>(map: &'a Map, class: &'a str) -> impl Iterator<Item = &'a Object> {
    map.objects().map(|(_, object)| object).filter(move |object| object.class == class)
}

/// Each reference leads to an object of the class that it is named after, or a note names it.
#[track_caller]
fn assert_properties_hold(properties: &Properties, map: &Map) {
    for property @ (name, _) in &properties.0 {
        let own = Properties(vec![property.clone()]);
        let is_noted = map.left_out.iter().any(|it| it.contains(&format!("in \"{name}\"")));
        assert!(own.values().next().is_some() || is_noted, "{name} is emptied in silence");
        for value in own.values() {
            match value {
                PropertyValue::Object(id) => {
                    assert_eq!(map.object(*id).map(|(_, it)| &it.class), Some(name));
                }
                PropertyValue::Point(point) => {
                    assert!(map.size.contains(map.cell_at(*point)), "{name} is at {point:?}");
                }
                _ => assert!(is_noted, "{name} is cleared in silence"),
            }
        }
    }
}

#[track_caller]
fn assert_rules_hold(map: &Map) {
    assert_properties_hold(&map.properties, map);
    map.layers.iter().for_each(|layer| assert_properties_hold(&layer.properties, map));
    let mut ids = BTreeSet::new();
    for (_, object) in map.objects() {
        assert!(ids.insert(object.id), "two objects have {:?}", object.id);
        assert_properties_hold(&object.properties, map);
        let own = of_class(hall(), &object.class).next().unwrap();
        let size = [object.rect.width, object.rect.height];
        assert!(object.is_line() || own.nearest_size(size) == size, "{object:?}");
        for (_, target) in object.references().filter_map(|id| map.object(id)) {
            match &*target.class {
                "Pad" | "Lava" | "Valve" => assert!(target.refers_to(object.id), "{target:?}"),
                "Track" => {
                    assert!(target.outline().into_iter().all(|it| map.bounds().contains(it)));
                }
                _ => assert!(map.bounds().contains(target.rect.middle()), "{target:?}"),
            }
        }
    }
}

/// The ids that a map has had, through a series of changes.
struct History {
    map: Map,
    used: BTreeSet<ObjectId>,
}

impl History {
    fn of(map: &Map) -> Self {
        Self { map: map.clone(), used: map.objects().map(|(_, it)| it.id).collect() }
    }

    #[track_caller]
    fn go_on_with(&mut self, new: Map) {
        assert_rules_hold(&new);
        for (_, object) in new.objects() {
            let was = self.map.object(object.id).map(|(_, it)| &it.class);
            assert!(self.used.insert(object.id) || was == Some(&object.class), "{object:?}");
        }
        self.map = new;
    }
}

#[derive(Clone, Debug)]
enum Change {
    Regrow(Region),
    Remix,
    Repair(Region),
    Paint(Region, Role),
    Resize(Size),
    Delete(usize),
    Place(usize, Cell),
    Stretch(usize, f64),
    LockObjects,
}

impl Change {
    fn any() -> impl Strategy<Value = Self> {
        let region = || (0..18, 0..9, 1..9, 1..7).prop_map(|(x, y, w, h)| Region::new(x, y, w, h));
        let role = prop::sample::select(vec![Role::Open, Role::Solid, Role::Deadly]);
        prop_oneof![
            3 => region().prop_map(Self::Regrow),
            1 => Just(Self::Remix),
            1 => region().prop_map(Self::Repair),
            3 => (region(), role).prop_map(|(region, role)| Self::Paint(region, role)),
            2 => (6..30, 6..16).prop_map(|(width, height)| Self::Resize(Size::new(width, height))),
            3 => (0..99_usize).prop_map(Self::Delete),
            3 => (0..99_usize, region()).prop_map(|(it, at)| Self::Place(it, at.origin())),
            1 => (0..99_usize, 1.0..32.0).prop_map(|(it, length)| Self::Stretch(it, length)),
            1 => Just(Self::LockObjects),
        ]
    }

    /// The changed map, unless the generator finds none.
    fn apply(&self, old: &Map, seed: u64) -> Option<Map> {
        let (game, art, monitor) = (model().game(), model().art_generator(), Monitor::default());
        let (mut level, mut map, settings) = (level_of(old), old.clone(), Settings::seeded(seed));
        let mut paint = |region: Region, role| {
            let cells = region.intersection(old.size.region()).cells();
            cells.for_each(|cell| level.set_tile(cell, game.tile_with_role(role).unwrap()));
        };
        let pick = |map: &Map, number: usize| {
            map.objects().nth(number.checked_rem(map.objects().count())?).map(|it| it.1.clone())
        };
        let made = match *self {
            Self::Regrow(region) => {
                let region = Some(region.intersection(old.size.region().grown(-1, -1)));
                let (region, progress) =
                    (region.filter(|it| !it.is_empty())?, EvolutionProgress::default());
                model()
                    .regenerate_map(&level, Some(old), region, &settings, &monitor, &progress)
                    .ok()?
                    .map
            }
            Self::Remix => {
                model().remix_map((&level, Some(old)), 0.5, &settings, &monitor).ok()?.map
            }
            Self::Repair(region) => {
                paint(Region { y: 0, height: old.size.height, width: 1, ..region }, Role::Deadly);
                model()
                    .repair_map((&level, Some(old)), None, &Settings::default(), &monitor)
                    .ok()?
                    .map
            }
            Self::Paint(region, role) => {
                paint(region, role);
                return Some(art.redraw(old, &level, seed));
            }
            Self::Resize(size) => {
                return Some(art.redraw(old, &level.resized(size, game.empty_tile()), seed));
            }
            Self::Delete(number) => {
                map.remove_object(pick(old, number)?.id);
                None
            }
            Self::Place(number, cell) => {
                let object = pick(hall(), number).filter(|it| it.class != "Track")?;
                let by = map.distance(map.cell_at(object.feet(&map)), map.size.clamp(cell));
                map.copy_objects(hall(), &hall().with_paths(object.id), by, None);
                None
            }
            Self::Stretch(number, length) => {
                let mut object = pick(old, number).filter(|it| !it.is_line())?;
                (object.rect.width, object.rect.height) = (length, length);
                map.change_object(object);
                None
            }
            Self::LockObjects => {
                map.kept.objects.extend(old.objects().map(|(_, it)| it.id).step_by(2));
                None
            }
        };
        Some(made.map(Arc::unwrap_or_clone).unwrap_or_else(|| {
            map.mend_objects(old);
            map
        }))
    }
}

fn generated(size: Size, seed: u64) -> Option<Arc<Map>> {
    let template = Level::filled(size, model().game().empty_tile());
    model().generate(&template, &Settings::seeded(seed), &Monitor::default()).ok()?.map
}

#[test]
fn a_new_map_and_its_layer_refer_to_the_copies_of_what_they_meant() {
    let mut with_pads = 0;
    for seed in 0..6 {
        let map = generated(Size::new(40, 20), seed).unwrap();
        assert_rules_hold(&map);
        for (properties, class) in [
            (&map.properties, "Player"),
            (&map.properties, "Lamp"),
            (&map.layers[1].properties, "Exit"),
        ] {
            assert!(matches!(properties.get(class), Some(PropertyValue::Object(_))), "{class}");
        }
        with_pads += usize::from(of_class(&map, "Pad").count() >= 2);
    }
    assert!(with_pads > 0);
}

#[test]
fn a_map_that_is_grown_again_whole_uses_none_of_its_old_ids() {
    let mut old = hall().clone();
    old.copy_objects(hall(), &[ObjectId(14), ObjectId(15)], Point::default(), None);
    let (settings, progress) = (Settings::seeded(0), EvolutionProgress::default());
    let (level, monitor) = (level_of(&old), Monitor::default());
    let new =
        model().regenerate_map(&level, Some(&old), SIZE.region(), &settings, &monitor, &progress);
    let new = new.unwrap().map.unwrap();
    assert_rules_hold(&new);
    assert!(new.is_generated && new.objects().all(|(_, it)| old.object(it.id).is_none()));
}

#[test]
fn lava_of_any_length_is_drawn_within_its_limits() {
    let lava = model().game().tile_with_role(Role::Deadly).unwrap();
    for length in 2..=8 {
        let mut level = level_of(hall());
        Region::new(11, 8, length, 1).cells().for_each(|cell| level.set_tile(cell, lava));
        let map = model().art_generator().redraw(hall(), &level, 0);
        assert_rules_hold(&map);
        assert_eq!(level_of(&map).tiles(), level.tiles(), "{length}");
    }
}

#[test]
fn an_object_that_is_cut_short_is_still_what_its_partner_refers_to() {
    let mut level = level_of(hall());
    level.set_tile(Cell::new(6, 7), model().game().empty_tile());
    let map = model().art_generator().redraw(hall(), &level, 0);
    let (_, lava) = map.object(ObjectId(9)).unwrap();
    assert_eq!((lava.rect.width, lava.refers_to(ObjectId(10))), (32.0, true));
    assert_eq!(map.left_out, [""; 0]);
}

#[test]
fn a_reference_that_the_designer_left_broken_stays_and_gets_no_new_target() {
    let mut old = hall().clone();
    let broken = PropertyValue::Object(ObjectId(17));
    old.properties.0.push(("boss".into(), broken.clone()));
    let mut map = old.clone();
    let ids = map.copy_objects(&old, &[ObjectId(14)], Point::default(), None);
    map.mend_objects(&old);
    assert_eq!((map.properties.get("boss"), &ids[..]), (Some(&broken), &[ObjectId(18)][..]));
}

#[test]
fn what_referred_to_a_replaced_object_refers_to_the_new_one() {
    let mut map = hall().clone();
    let new = map.copy_objects(hall(), &[ObjectId(1)], Point { x: 16.0, y: 0.0 }, None)[0];
    map.replace_object(ObjectId(1), new);
    assert_eq!(map.properties.get("Player"), Some(&PropertyValue::Object(new)));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_rules_hold_in_a_new_map_of_any_size(width in 6..45, height in 6..24, seed in 0..99_u64) {
        let map = generated(Size::new(width, height), seed);
        prop_assume!(map.is_some());
        assert_rules_hold(&map.unwrap());
    }

    #[test]
    fn the_rules_hold_through_any_changes(
        changes in prop::collection::vec(Change::any(), 1..7),
        seed in 0..99_u64,
    ) {
        let mut history = History::of(hall());
        for change in changes {
            if let Some(map) = change.apply(&history.map, seed) {
                history.go_on_with(map);
            }
        }
    }

    #[test]
    fn the_rules_hold_in_pieces_and_in_a_row_of_them(
        spans in prop::collection::vec((0..16, 4..=20), 2..4),
        seed in 0..99_u64,
    ) {
        let (game, art, whole) = (model().game(), model().art_generator(), level_of(hall()));
        let (mut row, mut pieces) = (Level::filled(Size::new(0, 0), game.empty_tile()), Vec::new());
        for (x, width) in spans {
            let region = Region::new(x, 0, width, SIZE.height).intersection(SIZE.region());
            let (level, map) = cut_region(game, (&whole, Some(hall())), region);
            let origin = Cell::new(row.size().width, 0);
            row = row.resized(Size::new(origin.x + region.width, SIZE.height), game.empty_tile());
            level.tiles().iter().for_each(|(cell, it)| row.set_tile(cell.offset(origin.x, 0), it));
            pieces.push((origin, map.unwrap()));
        }
        let pieces = Vec::from_iter(pieces.iter().map(|(origin, map)| (*origin, &**map)));
        pieces.iter().for_each(|(_, piece)| assert_rules_hold(piece));
        assert_rules_hold(&art.paste(&pieces, row.size()).unwrap());

        let start = Cell::new(1, 1);
        row.set_tile(start, game.tile_with_role(Role::Start).unwrap());
        let joined = art.join(&pieces, &row, seed).unwrap();
        assert_rules_hold(&joined);
        prop_assert!(matches!(joined.properties.get("Player"), Some(PropertyValue::Object(_))));
        prop_assert!(joined.left_out.iter().all(|it| !it.contains("in \"Player\"")));
    }
}
