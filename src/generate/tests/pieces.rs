//! What a designer asks of a map beyond its route: pieces, themes, and that the rest stays as it is.

use std::sync::Arc;

use proptest::prelude::*;

use super::maps::{example, game, model};
use super::train;
use crate::art::MapClip;
use crate::draft::GameDraft;
use crate::formats::{self, IfExists, builtin};
use crate::game::{Game, NamedPiece, PieceCollection, PiecePreference, Role, Roles};
use crate::generate::{
    EvolutionProgress, Generated, Method, Model, RedrawnLevel, Settings, Training, learned_pieces,
    piece_of,
};
use crate::level::{Cell, Level, MarkKind, PieceName, Region, Route, RouteMark, Section, Size};
use crate::map::{LayerContent, Map};
use crate::solve::{CellReach, Monitor, Report, Verdict, ViolationKind, reach_map};
use crate::testing::{
    Folder, check_with_warnings, map_of_symbols, route, seeded, with_turned_ground,
};

const SIZE: Size = Size::new(60, 18);
const STROKE: [(i32, i32); 4] = [(3, 13), (20, 13), (38, 12), (56, 12)];

fn model_of(game: &Game) -> Model {
    let training = Training { method: Method::Pieces, ..Training::default() };
    train(game, &builtin::starter_levels(game).unwrap(), training)
}

fn with_piece(name: PieceName, piece: NamedPiece) -> Model {
    let pieces = PieceCollection { pieces: [(name, piece)].into(), ..PieceCollection::default() };
    model_of(&Game::clone(game()).with_pieces(pieces))
}

/// The first pit of an example, with the planks and the gems beyond it.
fn own_piece() -> (PieceName, NamedPiece) {
    let piece = piece_of(game(), example("entrance").1, Region::new(10, 8, 11, 9));
    (PieceName::new("pit").unwrap(), piece.unwrap())
}

fn template() -> Level {
    let mut level = Level::filled(SIZE, game().empty_tile());
    level.route = route(&STROKE);
    level
}

fn grow(model: &Model, template: &Level, settings: &Settings) -> Generated {
    let grown = model.generate(template, settings, &Monitor::default()).unwrap();
    assert_eq!(grown.report.verdict, Verdict::Playable);
    grown
}

/// The tiles in a region of every layer that has no parallax, and the kind and the place of each object there.
fn contents(map: &Map, region: Region) -> (Vec<LayerContent>, Vec<(String, Cell)>) {
    let reading = game().reading().unwrap();
    let part = MapClip::copy(map, region, reading).into_part(reading);
    let objects = part.objects().filter(|it| !it.1.is_path());
    let mut objects = Vec::from_iter(
        objects.map(|(_, it)| (it.kind(&part).to_owned(), part.cell_at(it.feet(&part)))),
    );
    objects.sort();
    let layers = part.layers.iter().filter(|it| !it.tile_grids().is_empty() && !it.has_parallax);
    (layers.map(|it| it.content.clone()).collect(), objects)
}

fn has_piece(map: &Map, piece: &NamedPiece) -> bool {
    let (own, size) = (contents(&piece.map, piece.map.size.region()), piece.map.size);
    let corners = Size::new(map.size.width - size.width + 1, map.size.height - size.height + 1);
    corners.cells().any(|it| contents(map, size.region().moved_to(it)) == own)
}

fn unmet_marks(grown: &Generated) -> Vec<&str> {
    let unmet = grown.report.violations.iter().filter(|it| it.kind == ViolationKind::UnmetMark);
    unmet.map(|it| &*it.message).collect()
}

#[test]
fn a_piece_is_at_each_of_its_marks_with_every_layer_and_object() {
    let ((name, piece), mut level) = (own_piece(), template());
    let marks = [Cell::new(18, 13), Cell::new(42, 12)];
    marks
        .into_iter()
        .for_each(|cell| level.route.add_mark(RouteMark { cell, kind: MarkKind::Piece(name) }));
    let (model, own) =
        (with_piece(name, piece.clone()), contents(&piece.map, piece.map.size.region()));
    assert!(own.1.len() >= 2);
    for seed in 0..3 {
        let grown = grow(&model, &level, &Settings::seeded(seed));
        assert_eq!(unmet_marks(&grown), [""; 0]);
        for mark in marks {
            assert_eq!(
                contents(grown.map.as_ref().unwrap(), piece.region_at(mark, SIZE).unwrap()),
                own
            );
        }
    }
    let unknown = grow(super::maps::model(), &level, &Settings::default());
    assert_eq!(
        unmet_marks(&unknown),
        ["This mark cannot be met: the game has no piece \"pit\""; 2]
    );
}

#[test]
fn a_favoured_piece_is_in_each_level_that_is_not_to_be_without_it() {
    let (name, piece) = own_piece();
    let model =
        with_piece(name, NamedPiece { preference: PiecePreference::Favoured, ..piece.clone() });
    let has =
        |level: &Level, settings| has_piece(&grow(&model, level, &settings).map.unwrap(), &piece);
    assert!(has(&template(), Settings::seeded(1)));
    assert!(has(&Level::filled(SIZE, game().empty_tile()), Settings::seeded(2)));
    assert!(!has(
        &template(),
        Settings { without: [name.to_string()].into(), ..Settings::seeded(1) }
    ));
}

#[test]
fn learned_pieces_have_names_of_their_own_and_a_place_to_stand() {
    let learned = learned_pieces(game());
    assert!(learned.len() >= 6);
    for (number, (name, piece)) in learned.iter().enumerate() {
        assert!(learned[..number].iter().all(|it| it.0 != *name));
        assert!(game().reading().unwrap().apply(&piece.map)[piece.anchor].has_room(), "{name}");
    }
}

#[test]
fn a_painted_theme_has_its_own_ground() {
    let model = model_of(&with_turned_ground(game()));
    let samples = model.theme_samples_like(None).unwrap();
    let theme = samples.iter().position(|it| it.0.name.starts_with("turned")).unwrap();
    assert_eq!(samples.len(), 2);

    let (mut level, painted) = (template(), Region::new(20, 0, 22, SIZE.height));
    painted.cells().for_each(|it| level.set_section(it, Some(Section(theme as u8))));
    let map = grow(&model, &level, &Settings::default()).map.unwrap();
    let ground = map.layers.iter().position(|it| it.name == "Ground").unwrap();
    let turned_percent = |region: Region| {
        let tiles = Vec::from_iter(region.cells().filter_map(|it| map.top_tile(ground, it)));
        100 * tiles.iter().filter(|it| it.flips.diagonal).count() / tiles.len()
    };
    let percents = [painted, Region::new(0, 0, 14, SIZE.height)].map(turned_percent);
    assert!(percents[0] >= 80 && percents[1] <= 10, "{percents:?}");
}

#[test]
fn a_locked_ledge_can_still_be_got_to_around_another_route() {
    let (mut level, map) = example("entrance");
    let ledge = Region::new(27, 6, 5, 3);
    ledge.cells().for_each(|it| level.set_locked(it, true));
    level.route = route(&[(3, 14), (40, 14)]);
    for seed in 0..3 {
        let (whole, monitor) = (level.size().region(), Monitor::default());
        let grown = model()
            .regenerate_map(
                &level,
                Some(map),
                whole,
                &Settings::seeded(seed),
                &monitor,
                &EvolutionProgress::default(),
            )
            .unwrap();
        assert_eq!(contents(grown.map.as_ref().unwrap(), ledge), contents(map, ledge));
        let reach =
            reach_map(game(), (&grown.level, grown.map.as_deref()), None, &monitor).unwrap().reach;
        assert_eq!(reach[Cell::new(29, 7)], CellReach::Safe, "seed {seed}");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_change_of_the_route_leaves_all_beyond_its_margin(seed in 0..100u64, height in 6..15, is_branch: bool) {
        let settings = Settings::seeded(seed);
        let Generated { mut level, map, .. } = grow(model(), &template(), &settings);
        let old_route = level.route.clone();
        if is_branch {
            level.route.add_branch([Cell::new(44, 12), Cell::new(50, 6)]);
        } else {
            level.route = route(&[STROKE[0], STROKE[1], STROKE[2], (42, 12), (55, height)]);
        }
        let old = RedrawnLevel { level, map: map.unwrap(), old_route };
        let new = model().redraw(&old, &settings, &Monitor::default()).unwrap();
        let before = Region::new(0, 0, 36, SIZE.height);
        prop_assert_eq!(contents(new.map.as_ref().unwrap(), before), contents(&old.map, before));
        let end = new.report.solution.unwrap().cells().last().unwrap();
        prop_assert!(end.distance(old.level.route.cells().last().unwrap()) <= 5, "{}", end);
    }
}

#[test]
fn a_look_that_is_left_to_the_seed_has_what_the_marks_ask_for() {
    let (whole, reading) = (example("entrance").1, game().reading().unwrap());
    let opening = MapClip::copy(whole, Region::new(0, 0, 9, 18), reading).into_part(reading);
    let maps = vec![Map { name: "opening".into(), ..opening }.into(), whole.clone().into()];
    let (model, mut level) = (model_of(&Game::clone(game()).with_maps(maps)), template());
    level.route.add_mark(RouteMark { cell: Cell::new(20, 13), kind: MarkKind::Danger });
    for seed in 0..2 {
        assert_eq!(unmet_marks(&grow(&model, &level, &Settings::seeded(seed))), [""; 0]);
    }
}

fn redraw(model: &Model, old: &Generated, change: impl FnOnce(&mut Route)) -> Generated {
    let (mut level, old_route) = (old.level.clone(), old.level.route.clone());
    change(&mut level.route);
    let redrawn = RedrawnLevel { level, map: old.map.clone().unwrap(), old_route };
    model.redraw(&redrawn, &Settings::default(), &Monitor::default()).unwrap()
}

#[test]
fn a_key_and_a_door_come_to_any_look_and_the_key_stays_when_the_door_moves() {
    let ruins = crate::testing::game("ruins");
    let (reading, first) = (ruins.reading().unwrap(), &ruins.maps()[0]);
    let mut open = Map { name: "open".into(), ..Map::clone(first) };
    let locks = Roles::KEY_AND_DOOR.iter().flat_map(|role| reading.objects_with(first, role));
    locks.for_each(|it| open.remove_object(it.id));
    let maps = ruins.maps().iter().cloned().chain([Arc::new(open)]).collect();
    let (model, like) = (model_of(&ruins.clone().with_maps(maps)), Some("open".to_owned()));
    let mut level = Level::filled(Size::new(70, 24), ruins.empty_tile());
    level.route = route(&[(3, 18), (66, 18)]);
    let with = |it: &Generated, role| {
        Vec::from_iter(it.level.tiles().cells_where(|it| ruins.has_role(it, role)))
    };
    let mark = |x, kind| RouteMark { cell: Cell::new(x, 18), kind };
    let plain = grow(&model, &level, &Settings { like, ..Settings::default() });
    assert_eq!(with(&plain, Role::Key), []);

    let keyed = redraw(&model, &plain, |it| it.add_mark(mark(14, MarkKind::Key)));
    let locked = redraw(&model, &keyed, |it| it.add_mark(mark(56, MarkKind::Door)));
    assert_eq!([unmet_marks(&keyed), unmet_marks(&locked)], [[""; 0]; 2]);
    let beginning =
        |it: &Generated| it.level.tiles().crop(Region::new(0, 0, 30, 24), ruins.empty_tile());
    assert_eq!(beginning(&locked), beginning(&keyed));
    let is_roofed =
        |it: &Generated, x| ruins.has_role(it.level.tiles()[Cell::new(x, 0)], Role::Solid);
    let old_door = with(&keyed, Role::Door)[0].x;
    assert!(is_roofed(&keyed, old_door) && !is_roofed(&locked, old_door));
    assert!(
        with(&locked, Role::Key).len() == 1 && with(&locked, Role::Door).iter().all(|it| it.x > 50)
    );
}

#[test]
fn a_fix_meets_a_mark_without_what_is_left_out_and_leaves_the_rest() {
    let (model, monitor) = (super::maps::model(), Monitor::default());
    let without = ["deadly", "enemy"].map(String::from).into();
    let Generated { mut level, map, .. } =
        grow(model, &template(), &Settings { without, ..Settings::default() });
    level.route.add_mark(RouteMark { cell: Cell::new(44, 12), kind: MarkKind::Danger });
    let unmet = |report: Report| {
        report.violations.into_iter().find(|it| it.kind == ViolationKind::UnmetMark)
    };
    let before = unmet(check_with_warnings(game(), &level, map.as_deref())).unwrap();
    let fix = |without: &str| {
        let settings = Settings { without: [without.into()].into(), ..Settings::default() };
        model.repair_map((&level, map.as_deref()), Some(&before), &settings, &monitor).unwrap()
    };
    for (name, role) in [("deadly", Role::Deadly), ("enemy", Role::Enemy)] {
        let tiles = fix(name).level.tiles().clone();
        assert_eq!(tiles.cells_where(|it| game().has_role(it, role)).count(), 0, "{name}");
    }
    let fixed = fix("bonus");
    assert!(!fixed.changed.is_empty() && fixed.changed.iter().all(|it| (it.x - 44).abs() <= 6));
    assert_eq!(unmet(check_with_warnings(game(), &fixed.level, fixed.map.as_deref())), None);
}

#[test]
fn a_pit_is_pinned_by_its_rim() {
    let (level, map) = example("entrance");
    let piece = piece_of(game(), map, Region::new(10, 8, 7, 10)).unwrap();
    let is_solid = |y: &i32| game().has_role(level.tiles()[Cell::new(10, *y)], Role::Solid);
    assert_eq!(Some(8 + piece.anchor.y + 1), (8..18).find(is_solid));
}

#[test]
fn from_above_a_shortcut_may_run_along_the_bottom_edge() {
    let field = "....................  ..S.................  ......###...........  ......###....##.....
                 .............##.....  ...##...............  ...##.....###.......  ..........###....G..
                 ....................  ....................";
    let text = map_of_symbols(field, "#", &[('S', "Player"), ('G', "Exit")]);
    let folder = Folder::with(&[("field.tmx", &text)]);
    let mut draft = GameDraft::read(&[folder.path("field.tmx")], &Monitor::default()).unwrap();
    draft.give_role("layer:Layer 1".parse().unwrap(), Role::Solid);
    draft.guess_again(Some(&GameDraft::TOP_DOWN), &Monitor::default());
    draft.build().unwrap().plan(&folder.path("game")).unwrap().write(IfExists::Refuse).unwrap();
    let game = formats::game::load(&folder.path("game")).unwrap();

    let mut level = Level::filled(Size::new(20, 10), game.empty_tile());
    level.route = route(&[(1, 9), (1, 1), (18, 1), (18, 9)]);
    grow(&model_of(&game), &level, &Settings::default());
}
