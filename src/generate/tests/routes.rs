//! Maps of pieces around routes: the way to win, the preview, and the key.

use super::maps::{game as cavern, model};
use super::*;
use crate::game::Role;
use crate::solve::ViolationKind;
use crate::testing::check_with_warnings;

const SIZE: Size = Size::new(44, 18);

fn along(stroke: &[(i32, i32)]) -> Level {
    let mut template = Level::filled(SIZE, cavern().empty_tile());
    template.route = route(stroke);
    template
}

/// How many of eight maps around a stroke a check finds a shortcut in.
fn shortcuts(stroke: &[(i32, i32)]) -> usize {
    let has_one = |&seed: &u64| {
        let new =
            model().generate(&along(stroke), &Settings::seeded(seed), &Monitor::default()).unwrap();
        let checked = check_with_warnings(cavern(), &new.level, new.map.as_deref());
        let is_warned = |report: &crate::solve::Report| {
            report.violations.iter().any(|it| it.kind == ViolationKind::Shortcut)
        };
        assert_eq!(is_warned(&new.report), is_warned(&checked), "seed {seed}");
        is_warned(&checked)
    };
    (0..8).filter(has_one).count()
}

#[test]
fn a_route_over_a_hill_cannot_be_cut_short_along_the_ground() {
    assert!(shortcuts(&[(3, 14), (10, 14), (20, 6), (25, 6), (35, 14), (40, 14)]) <= 1);
}

#[test]
fn a_route_that_turns_back_over_itself_is_the_way_to_win() {
    assert!(shortcuts(&[(3, 14), (38, 14), (38, 9), (6, 9), (6, 4), (39, 4)]) <= 1);
}

#[test]
fn a_preview_has_floors_along_the_stroke_and_its_start_at_the_beginning() {
    let template = along(&[(3, 13), (12, 13), (20, 7), (30, 7)]);
    let preview = model().preview(&template, &Settings::seeded(2)).unwrap();
    let tiles = preview.level().tiles();
    let has = |cell, role| tiles.get(cell).is_some_and(|it| cavern().has_role(it, role));
    let can_stand = |it: Cell| {
        !has(it, Role::Solid) && (has(it.below(), Role::Solid) || has(it.below(), Role::OneWay))
    };
    for cell in template.route.cells() {
        assert!(Region::at(cell).grown(3, 3).cells().any(can_stand), "{cell}");
    }
    assert!(Region::at(Cell::new(3, 13)).grown(3, 3).cells().any(|it| has(it, Role::Start)));
    assert_eq!(cavern().structure_of(&preview.map).as_ref(), Some(tiles));
}

#[test]
fn a_key_mostly_lies_off_the_straight_way_to_its_door() {
    let ruins = game("ruins");
    let training = Training { method: Method::Pieces, ..Training::default() };
    let model = train(ruins, &builtin::starter_levels(ruins).unwrap(), training);
    let like = ruins
        .maps()
        .iter()
        .find(|it| ruins.reading().unwrap().objects_with(it, Role::Key).count() > 0)
        .unwrap();
    let is_aside = |seed| {
        let settings = Settings { like: Some(like.name.clone()), ..Settings::seeded(seed) };
        let template = Level::filled(like.size, ruins.empty_tile());
        let mut level = model.generate(&template, &settings, &Monitor::default()).unwrap().level;
        let with = |role| Vec::from_iter(level.tiles().cells_where(|it| ruins.has_role(it, role)));
        let (key, doors) = (*with(Role::Key).first()?, with(Role::Door));
        doors.into_iter().chain([key]).for_each(|cell| level.set_tile(cell, ruins.empty_tile()));
        let straight = check_with_warnings(ruins, &level, None).solution?;
        Some(straight.cells().all(|it| it.distance(key) > 1))
    };
    let keys = Vec::from_iter((0..12).filter_map(is_aside));
    assert!(keys.len() >= 4 && 2 * keys.iter().filter(|it| **it).count() > keys.len(), "{keys:?}");
}

#[test]
fn a_refusal_advises_unlocking_only_where_something_is_locked() {
    let template = Level::filled(Size::new(3, 1), cavern().empty_tile());
    let refusal =
        model().generate(&template, &Settings::seeded(0), &Monitor::default()).unwrap_err();
    assert!(refusal.to_string().ends_with("try another seed, or a larger level"), "{refusal}");
}

fn grow_along(text: &str, settings: &Settings) -> Generated {
    let mut template = along(&[]);
    template.route = crate::formats::route::parse(text, SIZE).unwrap();
    model().generate(&template, settings, &Monitor::default()).unwrap()
}

fn has_near(level: &Level, (x, y): (i32, i32), roles: &[Role]) -> bool {
    let tiles =
        Region::at(Cell::new(x, y)).grown(3, 3).cells().filter_map(|it| level.tiles().get(it));
    tiles.into_iter().any(|tile| roles.iter().any(|&role| cavern().has_role(tile, role)))
}

#[test]
fn marks_are_met_and_a_branch_ends_in_a_reward_and_leaves_the_goal() {
    let text = "3,13\n12,13,danger\n22,13,rest\n33,13,jump\n40,13\nbranch\n22,13\n28,6\n";
    for seed in 0..4 {
        let Generated { level, report, .. } = grow_along(text, &Settings::seeded(seed));
        let dangers = [Role::Deadly, Role::Enemy];
        assert!(has_near(&level, (12, 13), &dangers) && !has_near(&level, (22, 13), &dangers));
        assert!(
            has_near(&level, (28, 6), &[Role::Bonus]) && has_near(&level, (40, 13), &[Role::Goal])
        );
        assert_eq!(report.violations, [], "seed {seed}");
    }
}

#[test]
fn a_mark_that_cannot_be_met_says_why() {
    let report = grow_along("3,13\n20,13,key\n40,13\n", &Settings::seeded(0)).report;
    let unmet = report.violations.iter().find(|it| it.kind == ViolationKind::UnmetMark).unwrap();
    assert_eq!(unmet.message, "This mark cannot be met: the game has no key");
    assert_eq!(unmet.region, Region::at(Cell::new(20, 13)));
}

#[test]
fn what_is_left_out_is_never_placed() {
    for seed in 0..4 {
        let without = ["deadly", "ladder", "Gem"].map(String::from).into();
        let new =
            grow_along("3,13\n20,6\n40,13\n", &Settings { without, ..Settings::seeded(seed) });
        for role in [Role::Deadly, Role::Ladder, Role::Bonus] {
            assert!(
                !new.level.tiles().values().iter().any(|&it| cavern().has_role(it, role)),
                "{seed} {role:?}"
            );
        }
    }
}

#[test]
fn a_series_measures_in_order_and_brings_enemies_in_when_asked() {
    let series = |introductions| {
        let series = Series { count: 4, difficulty: Difficulty::between(0.1, 0.9), introductions };
        let (threads, monitor) = (std::num::NonZeroUsize::MIN, Monitor::default());
        series.grow(model(), (&Settings::default(), &|_| along(&[])), threads, &monitor).unwrap()
    };
    let levels = series([].into());
    assert!(
        levels.is_sorted_by_key(|it| it.measured) && levels[0].measured + 0.2 < levels[3].measured
    );

    let has_enemy = |it: &SeriesLevel| {
        it.generated.level.tiles().values().iter().any(|&it| cavern().has_role(it, Role::Enemy))
    };
    let levels = series([("enemy".to_owned(), 2)].into());
    assert_eq!(Vec::from_iter(levels[..3].iter().map(has_enemy)), [false, false, true]);
}
