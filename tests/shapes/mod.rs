//! Verdicts on maps whose collision is more than whole cells that stay where they are.

mod maps;
mod random;

use self::maps::{JUMPER, check, check_in_game_of, line, map, object, said};
use crate::folder::Folder;

/// A cliff of six cells, which is higher than a jump.
const CLIFF: &str = "............ ............ ...........F .......##### .......##### .......##### \
                     .......##### .......##### S......##### ############";
const CORRIDOR: &str = "############ ............ S..........F ############";

fn verdict(level: &str, flags: &str) -> String {
    check(level, flags)["verdict"].as_str().unwrap().to_owned()
}

#[test]
fn a_slab_is_as_high_as_its_shape_unless_cells_are_whole() {
    let level = map("..... ....F ...## ...## ...## S._## #####", &[]);
    assert_eq!(verdict(&level, "--player 12x14 --physics run=120,gravity=900,jump=320"), "unknown");
    assert_eq!(verdict(&level, &format!("{JUMPER} --whole-cells")), "playable");
}

#[test]
fn a_tile_that_is_turned_takes_its_shape_along() {
    let level = map("####### ...|... S..|..F #######", &[]);
    assert_eq!(verdict(&level, &format!("{JUMPER} --role shapes:top=one-way")), "unplayable");
}

#[test]
fn slopes_are_walked_up_and_down_without_leaving_the_ground() {
    let record = check(
        &map(
            "............ ............ ....../\\.... ...../##\\... S.../####\\.F ############",
            &[],
        ),
        JUMPER,
    );
    assert_eq!(record["inputs"].as_array().unwrap().last().unwrap()[0], "R");
    assert!(!record["inputs"].to_string().contains('J'), "{record}");
    let actions = record["solution"].as_array().unwrap().iter().map(|step| &step["action"]);
    assert!(actions.clone().all(|it| it != "glide"), "{record}");
}

#[test]
fn a_slope_of_over_45_degrees_is_a_wall() {
    let ramp = |foot| map(CLIFF, &[line("Wall", "polygon", &format!("{foot},144 112,144 112,48"))]);
    assert_eq!([verdict(&ramp(16), JUMPER), verdict(&ramp(64), JUMPER)], ["playable", "unknown"]);
}

#[test]
fn a_rectangle_that_is_called_a_ramp_faces_away_from_the_ground_beside_it() {
    let level = map(CLIFF, &[object("Ramp", [16, 48, 112, 144], "")]);
    let flags = format!("{JUMPER} --role object:Ramp=solid");
    assert_eq!(verdict(&level, &flags), "playable");
    assert_eq!(
        verdict(&level, &format!("{flags} --slope layer:Things,object:Ramp=none")),
        "unplayable"
    );
}

#[test]
fn a_lift_is_found_and_ridden_whichever_way_its_map_gives_its_track() {
    let lift = |properties| object("Lift", [72, 128, 104, 136], properties);
    let named_line = line("", "polyline", "88,132 88,52").replace("type=", "name=\"up\" type=");
    for objects in [
        vec![lift("dy=-80")],
        vec![lift("distance=80 direction=up speed=1")],
        vec![lift("boundary_top=112 boundary_bottom=24 change_y=1")],
        vec![lift("line=up"), named_line],
        vec![
            lift("path=2").replace("value", "type=\"object\" value"),
            object("", [72, 48, 72, 48], ""),
        ],
        vec![line("LiftPath", "polyline", "88,132 88,52")],
        vec![object("Lift", [84, 52, 92, 132], "speed=40")],
    ] {
        assert_eq!(said(&check(&map(CLIFF, &objects), JUMPER)), "playable", "{objects:?}");
    }
}

#[test]
fn a_solution_waits_for_a_saw_and_no_solution_passes_one_that_fills_the_way() {
    let saw = |properties| map(CORRIDOR, &[object("Saw", [96, 16, 112, 48], properties)]);
    let record = check(&saw("dy=40 speed=10"), JUMPER);
    assert!(record["trace"].as_array().unwrap().len() > 120, "{record}");
    assert_eq!(verdict(&saw("dx=32"), JUMPER), "unknown");
}

#[test]
fn enemies_block_a_proof_only_if_they_are_counted() {
    let level = map("####### S.....F #######", &[object("Beetle", [48, 16, 64, 32], "")]);
    let flags = format!("{JUMPER} --role object:Beetle=enemy");
    assert_eq!(verdict(&level, &flags), "playable");
    assert_eq!(verdict(&level, &format!("{flags} --count-enemies")), "unknown");
}

#[test]
fn a_spring_throws_the_player_up_a_cliff_and_is_named_if_it_has_no_speed() {
    let (level, role) =
        (map(&CLIFF.replace("S......", "S....Z."), &[]), "--role class:Spring=spring");
    assert_eq!(verdict(&level, &format!("{JUMPER},spring=500 {role}")), "playable");
    let without = said(&check(&level, &format!("{JUMPER} {role}")));
    assert!(
        without.starts_with("unknown") && without.contains("unmodelled: This spring"),
        "{without}"
    );
}

#[test]
fn what_is_not_modelled_makes_a_failure_unknown_only_if_it_lies_by_it() {
    let wide = CLIFF.split_whitespace().map(|row| row[1..2].repeat(20) + row + " ");
    let wide = String::from_iter(wide);
    let with_cannon =
        |x| said(&check(&map(&wide, &[object("Cannon", [x, 128, x + 16, 144], "")]), JUMPER));
    assert!(with_cannon(400).starts_with("unknown") && with_cannon(400).contains("\"Cannon\""));
    assert!(with_cannon(16).starts_with("unplayable"));
}

#[test]
fn a_start_in_a_wall_is_moved_the_shortest_way_out_or_else_is_buried() {
    let at = |x| {
        map(
            "####........ ####........ ####.......F ############",
            &[object("Player", [x, 32, x + 16, 48], "")],
        )
    };
    assert_eq!(check(&at(58), JUMPER)["trace"][0][1], 3.0);
    assert_eq!(
        said(&check(&at(8), JUMPER)),
        "unplayable; no_start: The start lies inside solid ground"
    );
    assert_eq!(verdict(&at(8), &format!("{JUMPER} --start-offset 80,0")), "playable");
}

#[test]
fn a_start_that_is_measured_from_the_bottom_stays_on_the_ground_of_a_taller_map() {
    let (low, tall) =
        (CORRIDOR.replace('S', "."), "############ ".repeat(4) + &CORRIDOR.replace('S', "."));
    let in_taller = |start| {
        said(&check_in_game_of(&map(&low, &[]), &map(&tall, &[]), &format!("{JUMPER} {start}")))
    };
    assert_eq!(in_taller("--start 8,24 --start-from-bottom"), "playable");
    assert!(in_taller("--start 8,40").starts_with("unplayable; no_start"));
}

#[test]
fn nothing_that_a_win_needs_is_dropped() {
    let rows = "............ S..........F ############ ############ ############ ############";
    let (example, coin) =
        (map(rows, &[object("Coin", [32, 16, 48, 32], "")]), "--role object:Coin=item");
    let no_exit = rows.replace('F', ".");
    for (level, violation) in [
        (
            map(rows, &[object("Coin", [32, 64, 48, 80], "")]),
            "unreachable: This item lies inside solid ground",
        ),
        (
            map(&no_exit, &[object("Exit", [400, 16, 416, 32], "")]),
            "no_goal: The goal lies outside the map",
        ),
        (map(&no_exit, &[]), "no_goal: The level has no goal, and every example has one"),
        (
            map(&rows.replace('S', "."), &[]),
            "no_start: The level has no start, and every example has one",
        ),
    ] {
        for movement in [JUMPER, "--movement top-down"] {
            let record = check_in_game_of(&example, &level, &format!("{movement} {coin}"));
            assert_eq!(said(&record), format!("unplayable; {violation}"), "{movement}");
        }
    }
}

#[test]
fn from_above_a_player_passes_just_where_its_box_fits() {
    let with_slit = |width: i64| {
        let walls = [[90, 0, 102, 41], [90, 41 + width, 102, 96]].map(|it| object("Wall", it, ""));
        let rows = "S........... ".to_owned() + &"............ ".repeat(4) + "...........F";
        verdict(&map(&rows, &walls), "--movement top-down --player 12x12")
    };
    assert_eq!(
        [4, 11, 12, 14].map(with_slit),
        ["unplayable", "unplayable", "playable", "playable"]
    );
}

#[test]
fn doors_that_touch_keep_their_own_keys() {
    let thing = |kind, x, colour| object(kind, [x, 16, x + 16, 32], &format!("colour={colour}"));
    let with_blue_key_at = |x| {
        let things = [
            thing("Key", 16, "red"),
            thing("Door", 64, "red"),
            thing("Door", 80, "blue"),
            thing("Key", x, "blue"),
        ];
        let level = map("########## S........F ##########", &things);
        verdict(&level, &format!("{JUMPER} --role object:Key=key --role object:Door=door"))
    };
    assert!(with_blue_key_at(32) == "playable" && with_blue_key_at(112) != "playable");
}

#[test]
fn a_track_or_a_shape_that_makes_no_sense_is_named() {
    let lift = |properties| object("Lift", [72, 20, 104, 24], properties);
    for (thing, message) in [
        (lift("dx=0"), "\"Lift\" has a track of no length"),
        (lift("dx=16 speed=1000000"), "\"Lift\" has a speed of 1000000 pixels a second"),
        (
            line("Wall", "polygon", "64,16 80,20 80,16 64,20"),
            "\"Wall\" has a shape that crosses itself",
        ),
    ] {
        let said = said(&check(&map(CORRIDOR, &[thing]), JUMPER));
        assert!(said.starts_with(&format!("playable; bad_shape: {message}")), "{said}");
    }
    let folder = Folder::with(&[("map.tmx", &map(CORRIDOR, &[lift("dx=16")]))]);
    let run =
        folder.try_run(&format!("new-game map.tmx {JUMPER} --moving-speed object:Lift=1000000"));
    assert!(run.status == 2 && run.stderr.contains("a speed of 1000000"), "{run:?}");
}

#[test]
fn a_bonus_gets_a_warning_only_if_no_way_to_it_is_left() {
    let with_gem = |bounds, more: &[String]| {
        let objects = [&[object("Gem", bounds, "")], more].concat();
        let rows = "............ ".repeat(9) + "S..........F ############";
        said(&check(&map(&rows, &objects), &format!("{JUMPER} --role object:Gem=bonus")))
    };
    let (high, lift) = ([80, 16, 96, 32], object("Lift", [72, 128, 104, 136], "dy=-64"));
    assert!(with_gem(high, &[]).starts_with("playable; out_of_reach"));
    assert_eq!(with_gem(high, &[lift]), "playable");
}

#[test]
fn a_level_has_the_same_difficulty_as_its_exported_file() {
    let folder = Folder::with(&[("route.txt", "2,18\n20,18\n28,14\n53,14\n")]);
    for (game, out) in [("ruins", "new.tmx"), ("platformer --size 56x22", "new.txt")] {
        let made =
            folder.try_run(&format!("generate --game {game} --route route.txt --json --out {out}"));
        let game = game.split(' ').next().unwrap();
        let checked = folder.try_run(&format!("check --game {game} --json {out}"));
        let [made, checked] =
            [made, checked].map(|run| run.records()[0]["difficulty"].as_f64().unwrap());
        assert_eq!(made, checked, "{game}");
    }
}
