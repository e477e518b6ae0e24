use super::*;
use crate::game::Physics;
use crate::solve::{CheckOptions, Monitor};
use crate::testing::{BODY_PHYSICS, body_game, level_of};

fn check(physics: Physics, rows: &str) -> Report {
    let game = body_game(physics);
    crate::solve::check(&game, &level_of(&game, rows), CheckOptions::default(), &Monitor::default())
}

/// A floor with a pit of so many cells, under open air.
fn pit(width: usize) -> String {
    let gap = ".".repeat(width);
    format!("....{gap}.... ").repeat(6) + &format!("S...{gap}...F XXXX{gap}XXXX")
}

fn hardest_ticks(report: &Report) -> Option<u32> {
    Some(report.solution.as_ref().unwrap().body_run().unwrap().hardest_jump?.ticks)
}

fn wins_with_ease(rows: &str) -> bool {
    let (game, monitor) = (body_game(BODY_PHYSICS), Monitor::default());
    let board = Board::new(&game, &level_of(&game, rows));
    let solver = BodySolver::new(&game, &board, None, Markers::default()).unwrap();
    solver.win_with_ease(None, &mut Budget::new(100_000, &monitor)).is_some()
}

#[test]
fn a_wider_pit_is_a_tighter_jump_until_it_is_none() {
    // A jump is 86 pixels long, and the player can overhang the two edges by 12 in all.
    assert_eq!(hardest_ticks(&check(BODY_PHYSICS, &pit(2))), None);
    let [wide, widest] = [5, 6].map(|it| hardest_ticks(&check(BODY_PHYSICS, &pit(it))).unwrap());
    assert!(widest < COMFORTABLE_TICKS && COMFORTABLE_TICKS <= wide, "{wide} {widest}");
    assert_ne!(check(BODY_PHYSICS, &pit(7)).verdict, Verdict::Playable);
}

#[test]
fn a_jump_that_can_only_just_be_made_leaves_no_room_for_error() {
    assert!(wins_with_ease(&pit(4)) && !wins_with_ease(&pit(6)));
}

#[test]
fn a_single_move_counts_only_if_it_is_easy_and_ends_on_its_floor() {
    let game = body_game(BODY_PHYSICS);
    let moves = |rows: &str, from, to| {
        let terrain = game.role_grid(level_of(&game, rows).tiles());
        let terrain = terrain.map(|it| if it == Role::Solid { it } else { Role::Open });
        moves_with_ease(&game, &terrain, from, to)
    };
    let across = |width| moves(&pit(width), Cell::new(3, 6), Cell::new(4 + width as i32, 6));
    assert!(across(4) && !across(6));

    // A jump passes this cell, but there is nothing to stand on in it.
    assert!(!moves(&pit(0), Cell::new(3, 6), Cell::new(4, 5)));
}

#[test]
fn a_failed_search_is_unknown_and_says_where_the_way_ends() {
    let report = check(BODY_PHYSICS, &pit(8));
    assert_eq!(report.verdict, Verdict::Unknown);
    let [violation] = &report.violations[..] else { panic!("{report:?}") };
    assert!((3..=4).contains(&violation.region.x), "{violation:?}");
}

#[test]
fn a_wall_up_to_the_roof_proves_that_there_is_no_way() {
    assert_eq!(check(BODY_PHYSICS, "..X.. ..X.. S.X.F XXXXX").verdict, Verdict::Unplayable);
}

#[test]
fn each_further_move_wins_a_level_that_needs_it() {
    let cliff = |foot| format!("..... ....F {} {foot} XXXXX", "X..XX ".repeat(5));
    let sealed = ".... .S.. ==== .... ...F XXXX";
    for (physics, rows) in [
        (Physics { air_jumps: 1, ..BODY_PHYSICS }, cliff("XS.XX")),
        (Physics { wall_jump: true, ..BODY_PHYSICS }, cliff("XS.XX")),
        (Physics { spring: Some(480), ..BODY_PHYSICS }, cliff("XSZXX")),
        (Physics { drop_through: true, ..BODY_PHYSICS }, sealed.into()),
    ] {
        assert_ne!(check(BODY_PHYSICS, &rows).verdict, Verdict::Playable, "{rows}");
        assert_eq!(check(physics, &rows).verdict, Verdict::Playable, "{physics:?}");
    }
}

#[test]
fn an_item_before_a_drop_is_taken_first_even_if_another_is_nearer() {
    let rows = format!(
        ".......... K......S.. XXXXXXXX.X XXXXXXXXKX {} ..F....... XXXXXXXXXX",
        ".......... ".repeat(5)
    );
    assert_eq!(check(BODY_PHYSICS, &rows).verdict, Verdict::Playable);
}

#[test]
fn the_map_of_reach_has_a_ledge_that_only_a_tight_jump_gets_to() {
    let (game, rows) =
        (body_game(BODY_PHYSICS), pit(5).replace("S...", "FS..").replace("...F", "...."));
    let level = level_of(&game, &rows);
    let reach = crate::solve::reach_map(&game, (&level, None), None, &Monitor::default()).unwrap();
    assert_eq!(reach.reach[Cell::new(11, 6)], crate::solve::CellReach::Safe);
}
