//! The warnings for levels that can be won and are still silly.

use crate::game::Physics;
use crate::level::{Level, Region};
use crate::solve::{Verdict, ViolationKind};
use crate::testing::{BODY_PHYSICS, body_game, check_with_warnings, game, level, level_of, route};

fn warnings(name: &str, level: &Level) -> Vec<(ViolationKind, Region)> {
    let report = check_with_warnings(game(name), level, None);
    assert_eq!(report.verdict, Verdict::Playable);
    report.violations.iter().map(|it| (it.kind, it.region)).collect()
}

/// Flat ground with a well so deep in it.
fn well(depth: usize) -> Level {
    level("platformer", &format!("------- ------- {} XXXXXXX", "XXX-XXX ".repeat(depth)))
}

#[test]
fn a_well_is_a_trap_only_if_it_is_too_deep_to_jump_out_of() {
    assert_eq!(warnings("platformer", &well(4)), []);
    assert_eq!(warnings("platformer", &well(5)), [(ViolationKind::Trap, Region::new(3, 6, 1, 1))]);
}

#[test]
fn a_coin_or_a_prize_must_be_in_reach_of_a_run_that_can_still_win() {
    let with = |top: &str, fifth: &str| {
        let rows = format!("{top} {fifth} {} XXXXX", "----- ".repeat(5));
        warnings("platformer", &level("platformer", &rows))
    };
    assert_eq!(with("-----", "--?--"), []);
    assert_eq!(with("--?--", "-----"), [(ViolationKind::OutOfReach, Region::new(2, 0, 1, 1))]);
    assert_eq!(with("-----", "--o--"), [(ViolationKind::OutOfReach, Region::new(2, 1, 1, 1))]);
    let in_well = level("platformer", &format!("----- {} XXoXX XXXXX", "XX-XX ".repeat(7)));
    assert!(
        warnings("platformer", &in_well)
            .contains(&(ViolationKind::OutOfReach, Region::new(2, 8, 1, 1)))
    );
}

#[test]
fn an_enemy_near_the_start_is_an_ambush_only_where_the_examples_have_none() {
    let ambushes = |rows| warnings("platformer", &level("platformer", rows));
    assert_eq!(
        ambushes("-------- -----E-- XXXXXXXX"),
        [(ViolationKind::Ambush, Region::new(5, 1, 1, 1))]
    );
    assert_eq!(ambushes("-------- ------E- XXXXXXXX"), []);
    assert_eq!(warnings("digger", &level("digger", "MEG bbb")), []);
}

#[test]
fn each_built_in_game_says_truly_whether_its_starter_levels_have_ambushes() {
    for game in crate::formats::builtin::names().map(game).filter(|it| !it.is_vgdl()) {
        let starters = crate::formats::builtin::starter_levels(game).unwrap();
        let has_one = |level: &Level| {
            !crate::solve::dangers_near_start(game, level.tiles(), level.markers).is_empty()
        };
        assert_eq!(
            game.definition().has_ambushes,
            Some(starters.iter().any(|it| has_one(&it.level))),
            "{}",
            game.name()
        );
    }
}

#[test]
fn a_gap_in_the_wall_between_two_legs_of_a_route_is_a_shortcut() {
    let with_gap = |gap: &str| {
        let mut level = level("dungeon", &format!("@--------- {gap}XXXXXXXX- O---------"));
        level.route = route(&[(0, 0), (9, 0), (9, 2), (0, 2)]);
        warnings("dungeon", &level)
    };
    assert_eq!(with_gap("X"), []);
    assert_eq!(with_gap("-"), [(ViolationKind::Shortcut, Region::new(3, 0, 7, 3))]);
}

#[test]
fn high_jumps_along_a_level_route_are_no_shortcut() {
    let game = body_game(Physics {
        jump: 2 * BODY_PHYSICS.jump,
        gravity: 3 * BODY_PHYSICS.gravity,
        ..BODY_PHYSICS
    });
    let rows = format!(
        "{}S.....................F XXX.XXX.XXX.XXX.XXX.XXX",
        "....................... ".repeat(7)
    );
    let mut level = level_of(&game, &rows);
    level.route = route(&[(0, 7), (22, 7)]);
    let report = check_with_warnings(&game, &level, None);
    assert!(report.solution.unwrap().cells().any(|it| it.y < 5));
    assert_eq!(report.violations, []);
}
