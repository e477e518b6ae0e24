use super::*;
use crate::game::{Game, Physics, WonBy};
use crate::level::Side;
use crate::rules::{Board, HeldKeys, TimedKeys};
use crate::testing::{BODY_PHYSICS, body_game, level_of};

/// Plays entries such as `"R 10, RJ 5"`, after some ticks in which the player settles on the floor.
fn play(physics: Physics, rows: &str, inputs: &str) -> Vec<BodyState> {
    let game = body_game(physics);
    let level = level_of(&game, rows);
    let board = Board::new(&game, &level);
    let (rules, level) = BodyLevel::with_rules(&game, &board, None, level.markers).unwrap();
    let entry = |entry: &str| {
        let (letters, ticks) = entry.trim().split_once(' ').unwrap();
        let has = |letter| letters.contains(letter);
        let axis = |less, more| i8::from(has(more)) - i8::from(has(less));
        let keys = BodyKeys { x: axis('L', 'R'), y: axis('U', 'D'), jump: has('J'), cut: has('C') };
        TimedKeys { keys, ticks: ticks.parse().unwrap() }
    };
    let inputs: Vec<_> = ["- 2"].into_iter().chain(inputs.split(',')).map(entry).collect();
    rules.states(&level, &inputs).map(|(_, state)| state).collect()
}

/// How many pixels above its start the player gets.
fn rise(states: &[BodyState]) -> Length {
    (states[0].top - states.iter().map(|state| state.top).min().unwrap()) / PIXEL
}

/// How many pixels right and down from its start the player ends.
fn moved(states: &[BodyState]) -> (Length, Length) {
    let (first, last) = (&states[0], states.last().unwrap());
    ((last.left - first.left) / PIXEL, (last.top - first.top) / PIXEL)
}

fn status(states: &[BodyState]) -> Status {
    states.last().unwrap().status
}

/// Tall, with a wall on the left, and a goal that is out of the way.
const SHAFT: &str = "X..F X... X... X... X... X... X... X... X... X... X... XS.. XXXX";

#[test]
fn a_jump_rises_as_its_numbers_say_and_comes_back() {
    // 330² / (2 × 900) is 60.5 pixels, and whole ticks lose half a tick's worth of the speed.
    let states = play(BODY_PHYSICS, SHAFT, "J 60");
    assert_eq!((rise(&states), moved(&states)), (57, (0, 0)));
    assert_eq!(states.last().unwrap().stance, Stance::Standing);
}

#[test]
fn a_second_jump_needs_an_air_jump_or_a_wall() {
    let twice = |physics| rise(&play(physics, SHAFT, "L 2, J 22, J 22"));
    assert_eq!(twice(BODY_PHYSICS), 57);
    assert_eq!(twice(Physics { air_jumps: 1, ..BODY_PHYSICS }), 115);
    assert_eq!(twice(Physics { wall_jump: true, ..BODY_PHYSICS }), 115);
}

#[test]
fn letting_go_cuts_a_jump_short_only_if_the_game_says_so() {
    let tapped = |physics| rise(&play(physics, SHAFT, "J 2, C 40"));
    assert_eq!(tapped(BODY_PHYSICS), 57);
    assert_eq!(tapped(Physics { jump_cut: Some(0), ..BODY_PHYSICS }), 10);
}

#[test]
fn a_tall_player_does_not_fit_through_a_gap_of_one_cell() {
    assert_eq!(status(&play(BODY_PHYSICS, "..X.. S...F XXXXX", "R 60")), Status::Playing);
    assert_eq!(status(&play(BODY_PHYSICS, "..X.. ..... S...F XXXXX", "R 60")), Status::Won);
}

#[test]
fn nobody_walks_on_the_roof() {
    let states = play(BODY_PHYSICS, "..X.. S.X.F XXXXX", "RJ 120");
    assert_eq!((status(&states), moved(&states).0), (Status::Playing, 18));
}

#[test]
fn a_platform_is_entered_from_below_and_left_downwards_only_if_the_game_says_so() {
    let rows = "... ... ... ... === ... .S. XXX";
    let on_and_off = |physics| moved(&play(physics, rows, "J 60, D 60")).1;
    assert_eq!(on_and_off(BODY_PHYSICS), -48);
    assert_eq!(on_and_off(Physics { drop_through: true, ..BODY_PHYSICS }), 0);
}

#[test]
fn a_ladder_is_climbed_and_its_top_is_a_floor() {
    let states = play(BODY_PHYSICS, "... ... ... .H. .H. .H. SH. XXX", "R 8, U 40, - 20");
    assert_eq!((moved(&states), states.last().unwrap().stance), ((16, -64), Stance::Standing));
}

#[test]
fn acceleration_makes_the_player_start_slowly_and_slide() {
    let run = |physics, inputs| moved(&play(physics, ".......... S......... XXXXXXXXXX", inputs)).0;
    let heavy = Physics { acceleration: Some(360), ..BODY_PHYSICS };
    assert_eq!([run(BODY_PHYSICS, "R 20"), run(BODY_PHYSICS, "R 20, - 30")], [40, 40]);
    assert_eq!([run(heavy, "R 20"), run(heavy, "R 20, - 30")], [21, 40]);
}

#[test]
fn friction_and_the_air_have_rates_and_speeds_of_their_own() {
    let rows = ".......... ".repeat(6) + "S......... XXXXXXXXXX";
    let run = |physics, inputs| moved(&play(physics, &rows, inputs)).0;
    assert_eq!(run(Physics { friction: Some(360), ..BODY_PHYSICS }, "R 20, - 30"), 59);
    assert_eq!(run(Physics { air_run: Some(60), ..BODY_PHYSICS }, "RJ 20"), 20);
    assert_eq!(run(Physics { air_acceleration: Some(360), ..BODY_PHYSICS }, "RJ 20"), 21);
    let flight =
        |physics| play(physics, &rows, "J 60").iter().filter(|it| !it.is_supported()).count();
    assert_eq!(
        [flight(BODY_PHYSICS), flight(Physics { fall_gravity: Some(3600), ..BODY_PHYSICS })],
        [43, 32]
    );
}

#[test]
fn a_late_jump_counts_only_within_the_grace_time() {
    let rows = "..... ".repeat(6) + "S.... X.... X.... X.... X....";
    let late = |ticks| {
        rise(&play(
            Physics { grace_millis: Some(100), ..BODY_PHYSICS },
            &rows,
            &format!("R {ticks}, J 22"),
        ))
    };
    assert!(late(12) > 50 && late(13) == 0, "{} {}", late(12), late(13));
}

#[test]
fn a_spring_throws_the_player_only_if_the_game_gives_it_a_speed() {
    let rows = SHAFT.replace("XS..", "XSZX");
    assert_eq!(rise(&play(BODY_PHYSICS, &rows, "R 40")), 0);
    assert_eq!(rise(&play(Physics { spring: Some(450), ..BODY_PHYSICS }, &rows, "R 40")), 108);
}

#[test]
fn spikes_and_pits_lose_and_the_goal_waits_for_the_items() {
    assert_eq!(status(&play(BODY_PHYSICS, "..... S.^.F XXXXX", "R 60")), Status::Lost);
    assert_eq!(status(&play(BODY_PHYSICS, "...... S....F XX...X", "R 24, - 60")), Status::Lost);
    assert_eq!(status(&play(BODY_PHYSICS, "..... KS.F. XXXXX", "R 60")), Status::Playing);
    assert_eq!(status(&play(BODY_PHYSICS, "..... KS.F. XXXXX", "L 9, R 60")), Status::Won);
}

#[test]
fn enemies_keep_to_their_ledge_and_hurt_unless_they_are_switched_off() {
    let game = body_game(BODY_PHYSICS);
    let level = level_of(&game, "......... S...X..EF XXXXXXXXX");
    let mut playtest = BodyPlaytest::new(&game, &level, None, None).unwrap();
    playtest.set_enemies(true);
    let columns = (0..600).map(|_| {
        playtest.tick(BodyKeys::default());
        playtest.scene().figures[0].to[0]
    });
    let (least, most) = columns.fold((9.0_f32, 0.0_f32), |(a, b), x| (a.min(x), b.max(x)));
    assert_eq!((least, most), (5.0, 8.0));

    let level = level_of(&game, "......... S......EF XXXXXXXXX");
    for (has_enemies, outcome) in [(true, Status::Lost), (false, Status::Won)] {
        let mut playtest = BodyPlaytest::new(&game, &level, None, None).unwrap();
        playtest.set_enemies(has_enemies);
        let right = HeldKeys { side: Some(Side::Right), ..HeldKeys::default() };
        (0..100).for_each(|_| playtest.tick_with_held(right, false));
        assert_eq!(playtest.scene().status, outcome);
    }
}

#[test]
fn a_wide_player_enters_a_room_beside_a_wall_and_not_on_top_of_it() {
    let narrow = body_game(BODY_PHYSICS);
    let mut definition = narrow.definition().clone();
    definition.won_by = Some(WonBy::Exits);
    let mut body = narrow.body().unwrap();
    body.size.pixels.width = 24;
    definition.movement.set_body(Some(body));
    let game = Game::new(definition, narrow.art().sheet().clone()).unwrap();
    let level = level_of(&game, "X... X... XS.F XXXX");
    let place = BodyPlaytest::new(&game, &level, None, None).unwrap().scene().body.unwrap().player;
    assert_eq!((place.left, place.top + place.height), (1.0, 3.0));
}
