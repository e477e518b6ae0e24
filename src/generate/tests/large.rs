//! Levels of ten times the usual area.

use super::*;

fn blank(name: &str, width: i32, height: i32) -> Level {
    Level::filled(Size::new(width, height), game(name).empty_tile())
}

/// With a start of its own, it is grown whole and not by screens.
fn long_dungeon() -> Level {
    let mut template = blank("dungeon", 400, 11);
    template.markers.start = Some(Cell::new(1, 5));
    template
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
    for route in [Route::default(), route(&[(1, 5), (399, 5)])] {
        let mut template = long_dungeon();
        template.route = route;
        let grown = generate("dungeon", &template, 2);
        assert!(grown.resampled.len() < 25, "{}", grown.resampled.len());
    }
}

#[test]
fn a_hungry_player_is_fed_and_not_spared_one_enemy_after_another() {
    for seed in [189, 245, 880, 1035] {
        let resampled = generate("dungeon", &long_dungeon(), seed).resampled;
        let rounds = resampled.iter().filter(|it| it.purpose == "Make a way through").count();
        assert!(rounds < 10, "{seed}: {resampled:?}");
    }
}

#[test]
fn far_apart_gold_is_made_reachable_in_the_same_round() {
    let rounds = generate("digger", &blank("digger", 90, 90), 0).resampled.len();
    assert!(rounds < 6, "{rounds}");
}

#[test]
fn a_very_large_level_is_grown_screen_by_screen_with_one_start() {
    for (name, size) in [("digger", Size::new(130, 70)), ("dungeon", Size::new(165, 35))] {
        let (game, usual) = (game(name), game(name).default_size());
        let grown = generate(name, &blank(name, size.width, size.height), 1);
        assert_eq!(grown.level.tiles().cells_where(|it| game.role(it) == Role::Start).count(), 1);
        let is_local = |it: &Resampled| {
            it.region.width < 2 * usual.width && it.region.height < 2 * usual.height
        };
        assert!(grown.resampled.iter().all(is_local), "{name}");
    }
}

#[test]
fn regrowing_part_of_a_very_large_level_keeps_the_way_through_the_rest() {
    for (name, size, region) in [
        ("platformer", Size::new(1600, 14), Region::new(800, 0, 30, 14)),
        ("climber", Size::new(16, 800), Region::new(0, 400, 16, 20)),
        ("dungeon", Size::new(600, 11), Region::new(290, 0, 20, 11)),
        ("digger", Size::new(160, 110), Region::new(70, 48, 20, 14)),
    ] {
        let old = generate(name, &blank(name, size.width, size.height), 0).level;
        let new = model(name)
            .regenerate(&old, region, &Settings::seeded(5), &Monitor::default())
            .unwrap();
        let changed = old.tiles().region_unlike(new.level.tiles()).unwrap();
        assert_eq!(
            (changed.intersection(region), new.report.verdict),
            (changed, Verdict::Playable)
        );
        assert_eq!(new.report.violations, [], "{name}");
    }
}

#[test]
fn a_few_locks_do_not_slow_a_long_level_down() {
    let mut template = blank("climber", 16, 640);
    template.set_locked(Cell::new(8, 300), true);
    let rounds = generate("climber", &template, 2).resampled.len();
    assert!(rounds < 10, "{rounds}");
}
