//! Levels of ten times the usual area.

use super::*;

fn blank(name: &str, width: i32, height: i32) -> Level {
    Level::filled(Size::new(width, height), game(name).empty_tile())
}

#[test]
fn all_the_barriers_of_a_long_level_are_cleared_in_a_few_rounds() {
    for (name, width, height) in [("platformer", 1200, 14), ("climber", 16, 640)] {
        for seed in 0..4 {
            let rounds = generate(name, &blank(name, width, height), seed).resampled.len();
            assert!(rounds < 10, "{name} {seed}: {rounds}");
        }
    }
}

#[test]
fn a_long_dungeon_gets_all_its_food_at_once() {
    let mut template = blank("dungeon", 400, 11);
    for route in [Route::default(), route(&[(0, 5), (399, 5)])] {
        template.route = route;
        let grown = generate("dungeon", &template, 2);
        assert!(grown.resampled.len() < 25, "{}", grown.resampled.len());
    }
}

#[test]
fn a_hungry_player_is_fed_and_not_spared_one_enemy_after_another() {
    for seed in [189, 245, 880, 1035] {
        let rounds = generate("dungeon", &blank("dungeon", 400, 11), seed).resampled.len();
        assert!(rounds < 10, "{seed}: {rounds}");
    }
}

#[test]
fn far_apart_gold_is_made_reachable_in_the_same_round() {
    let rounds = generate("digger", &blank("digger", 200, 200), 0).resampled.len();
    assert!(rounds < 6, "{rounds}");
}

#[test]
fn a_few_locks_do_not_slow_a_long_level_down() {
    let mut template = blank("climber", 16, 640);
    template.set_locked(Cell::new(8, 300), true);
    let rounds = generate("climber", &template, 2).resampled.len();
    assert!(rounds < 10, "{rounds}");
}
