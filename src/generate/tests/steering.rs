//! That the route is the way, that levels make sense, and that difficulty and remixes steer them.

use super::*;
use crate::game::Roles;
use crate::solve::{self, ViolationKind};
use crate::testing::check_with_warnings;

const ROUTES: [(&str, &[(i32, i32)]); 4] = [
    ("digger", &[(3, 20), (26, 20), (26, 14), (6, 14), (6, 7), (25, 7)]),
    ("platformer", &[(0, 12), (20, 12), (36, 5), (70, 5), (84, 12), (119, 12)]),
    ("climber", &[(3, 58), (12, 50), (3, 41), (12, 32), (3, 23), (12, 14), (5, 4)]),
    ("dungeon", &[(1, 2), (12, 2), (12, 8), (25, 8), (25, 1), (38, 1)]),
];

fn grown(name: &str, points: &[(i32, i32)], settings: &Settings) -> Level {
    model(name).generate(&template(name, points), settings, &Monitor::default()).unwrap().level
}

/// What a fresh check warns of.
fn warnings(name: &str, level: &Level) -> Vec<solve::Violation> {
    let report = check_with_warnings(game(name), level, None);
    assert_eq!(report.verdict, Verdict::Playable);
    report.violations
}

fn cells_with(name: &str, level: &Level, roles: Roles) -> Vec<Cell> {
    level.tiles().cells_where(|tile| roles.contains(game(name).role(tile))).collect()
}

#[test]
fn no_level_has_a_fault_of_sense_with_its_route_or_with_none() {
    for (name, points) in ROUTES {
        for (points, seed) in
            [points, &[]].into_iter().flat_map(|it| (0..4).map(move |seed| (it, seed)))
        {
            assert_eq!(
                warnings(name, &grown(name, points, &Settings::seeded(seed))),
                [],
                "{name} {seed}"
            );
        }
    }
}

#[test]
fn shortcuts_can_be_allowed_and_are_then_closed_by_a_fix() {
    let (name, points) = ROUTES[2];
    let level = grown(name, points, &Settings { allows_shortcuts: true, ..Settings::seeded(1) });
    let found = warnings(name, &level);
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.kind)), [ViolationKind::Shortcut]);
    let repair = model(name).repair(&level, Some(&found[0]), &Monitor::default()).unwrap();
    assert_eq!(warnings(name, &repair.level), []);
}

#[test]
fn warnings_are_repaired_only_when_that_is_asked_for() {
    let rows = format!(
        "--o--?--- {} ---E----- {} XXXXXXXXX",
        "--------- ".repeat(6),
        "XXXXXX-XX ".repeat(6)
    );
    let (silly, model, monitor) =
        (level("platformer", &rows), model("platformer"), Monitor::default());
    let kinds = Vec::from_iter(warnings("platformer", &silly).iter().map(|it| it.kind.name()));
    assert_eq!(kinds, ["trap", "out_of_reach", "out_of_reach", "ambush"]);
    assert_eq!(model.repair(&silly, None, &monitor).unwrap().changed, []);
    let repair =
        model.repair_with_warnings((&silly, None), &Settings::default(), &monitor).unwrap();
    assert_eq!(warnings("platformer", &repair.level), []);
    assert!(repair.changed.len() <= 5, "{:?}", repair.changed);
}

#[test]
fn a_pipe_keeps_the_open_air_that_it_has_in_the_examples() {
    let (game, (name, points)) = (game("platformer"), ROUTES[1]);
    let levels = Vec::from_iter((0..12).map(|seed| grown(name, points, &Settings::seeded(seed))));
    let above_caps = levels.iter().flat_map(|level| {
        let caps = level.tiles().cells_where(|tile| "<>".contains(game.symbol(tile)));
        caps.filter_map(|cap| level.tiles().get(cap.above())).map(|tile| game.role(tile))
    });
    let above_caps = Vec::from_iter(above_caps);
    assert!(!above_caps.is_empty() && !above_caps.contains(&Role::Solid), "{above_caps:?}");
}

#[test]
fn a_dungeon_is_rooms_that_are_joined_by_doorways() {
    let level = grown("dungeon", &[], &Settings::seeded(3));
    let is_wall =
        |cell| level.tiles().get(cell).is_none_or(|tile| game("dungeon").role(tile) == Role::Solid);
    let is_doorway = |cell: Cell| {
        [(1, 0), (0, 1)]
            .iter()
            .any(|&(dx, dy)| is_wall(cell.offset(dx, dy)) && is_wall(cell.offset(-dx, -dy)))
    };
    let floor =
        crate::level::Grid::from_fn(level.size(), |cell| !is_wall(cell) && !is_doorway(cell));
    assert!(floor.connected_groups().iter().filter(|room| room.len() >= 9).count() >= 6);
}

#[test]
fn a_hard_level_has_more_dangers_and_a_rising_one_has_them_late() {
    for (name, points) in ROUTES {
        let dangers = |text: &str| {
            let settings =
                |seed| Settings { difficulty: text.parse().ok(), ..Settings::seeded(seed) };
            Vec::from_iter((0..4).flat_map(|seed| {
                cells_with(name, &grown(name, points, &settings(seed)), Roles::DANGERS)
            }))
        };
        assert!(dangers("0.9").len() >= 2 * dangers("0.1").len().max(1), "{name}");
        if name == "platformer" {
            let (early, late): (Vec<Cell>, Vec<Cell>) =
                dangers("0..1").into_iter().partition(|it| it.x < 60);
            assert!(late.len() > 2 * early.len(), "{early:?} {late:?}");
        }
    }
}

#[test]
fn a_remix_changes_more_as_its_amount_rises_and_keeps_the_start_the_goal_and_the_locks() {
    for (name, points) in ROUTES {
        let mut original = grown(name, points, &Settings::seeded(1));
        Region::new(5, 5, 4, 4).cells().for_each(|cell| original.set_locked(cell, true));
        let ends = |level: &Level| {
            (Board::new(game(name), level).start(), cells_with(name, level, Role::Goal.into()))
        };
        let changes = [0.0, 0.2, 1.0].map(|amount| {
            let remix = model(name)
                .remix(&original, amount, &Settings::seeded(9), &Monitor::default())
                .unwrap();
            let level = remix.level;
            assert_eq!(remix.report.verdict, Verdict::Playable);
            assert_eq!(
                (ends(&level), level.locks(), &level.route),
                (ends(&original), original.locks(), &original.route)
            );
            let changed = Vec::from_iter(
                level.size().cells().filter(|&it| level.tiles()[it] != original.tiles()[it]),
            );
            assert!(!changed.iter().any(|&cell| original.is_locked(cell)));
            changed.len()
        });
        assert!(
            changes[0] == 0 && changes[1] > 0 && changes[2] > 2 * changes[1],
            "{name}: {changes:?}"
        );
    }
}
