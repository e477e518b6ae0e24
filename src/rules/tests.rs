//! Each rule, on a picture small enough to follow by eye.

use super::Action::*;
use super::*;
use crate::level::Side::{Left, Right};
use crate::testing::{game, level};

/// Takes actions from the level's start. Gives the last scene, or the number of the illegal action.
fn after(name: &str, rows: &str, actions: &[Action]) -> Result<PlayScene, usize> {
    let mut run = Playtest::new(game(name), &level(name, rows), None, None).unwrap();
    match actions.iter().position(|&action| !run.act(action)) {
        Some(illegal) => Err(illegal),
        None => Ok(run.scene()),
    }
}

fn cell_after(name: &str, rows: &str, actions: &[Action]) -> Result<(i32, i32), usize> {
    after(name, rows, actions).map(|scene| (scene.player.x, scene.player.y))
}

fn status_after(name: &str, rows: &str, actions: &[Action]) -> Status {
    after(name, rows, actions).unwrap().status
}

#[test]
fn a_jumping_level_starts_on_the_lowest_floor_nearest_its_edge() {
    assert_eq!(cell_after("platformer", "---- -X-- ---- -XXX", &[]), Ok((1, 2)));
    assert_eq!(
        cell_after("climber", "---- ---- ---- ---- ---- ---- #--- ---- --##", &[]),
        Ok((2, 7))
    );
}

#[test]
fn a_jump_follows_an_arc_into_the_sky_and_may_be_left() {
    let flat = "------ XXXXXX";
    assert_eq!(
        cell_after("platformer", flat, &[Jump(Right), Rise, Rise, Rise, Glide]),
        Ok((1, -4))
    );
    assert_eq!(cell_after("platformer", flat, &[Jump(Right), Rise, Rise, Rise, Rise]), Err(4));
    assert_eq!(cell_after("platformer", flat, &[Jump(Right), Drift(Right)]), Ok((1, 0)));
    assert_eq!(cell_after("platformer", flat, &[Jump(Right), Walk(Right)]), Err(1));
}

#[test]
fn nothing_slips_between_two_corners() {
    assert_eq!(cell_after("platformer", "-X- X-- XXX", &[Drift(Right)]), Err(0));
}

#[test]
fn the_bottom_row_loses_even_in_the_last_column() {
    assert_eq!(status_after("platformer", "--- X--", &[Walk(Right), Drift(Right)]), Status::Lost);
    assert_eq!(status_after("platformer", "--- XX-", &[Walk(Right), Walk(Right)]), Status::Won);
}

#[test]
fn a_one_way_platform_is_entered_from_below_and_then_stood_on() {
    let rows = "--- --- --- --- --- --- TT- --- ###";
    assert_eq!(cell_after("climber", rows, &[Jump(Right), Rise, Walk(Right)]), Ok((1, 5)));
    assert_eq!(cell_after("climber", rows, &[Jump(Right), Rise, Fall]), Err(2));
}

#[test]
fn the_climber_wraps_around_and_the_platformer_does_not() {
    assert_eq!(cell_after("climber", "--- --- --- --- --- --- ###", &[Walk(Left)]), Ok((2, 5)));
    assert_eq!(cell_after("platformer", "--- XXX", &[Walk(Left)]), Err(0));
}

#[test]
fn a_digger_who_is_not_held_can_only_fall() {
    let rows = "M.G ... bbb";
    for action in [Walk(Right), Up, Wait, Dig(Right)] {
        assert_eq!(cell_after("digger", rows, &[action]), Err(0));
    }
    assert_eq!(cell_after("digger", rows, &[Down, Walk(Right)]), Ok((1, 1)));
}

#[test]
fn ropes_hold_and_only_ladders_lift() {
    let rows = ".... M-#G b...";
    assert_eq!(cell_after("digger", rows, &[Walk(Right), Walk(Right), Up]), Ok((2, 0)));
    assert_eq!(cell_after("digger", rows, &[Walk(Right), Up]), Err(1));
}

#[test]
fn only_bare_brick_can_be_dug() {
    for rows in ["M.G bBb", "M#G bbb", "M-G bbb", "MbG bbb", "MGG bbb"] {
        assert_eq!(cell_after("digger", rows, &[Dig(Right)]), Err(0), "{rows}");
    }
    assert!(after("digger", "MEG bbb", &[Dig(Right)]).is_ok());
    assert!(after("digger", "MGG bbb", &[Walk(Right), Walk(Left), Dig(Right)]).is_ok());
}

#[test]
fn a_hole_closes_thirty_steps_after_it_was_dug() {
    let in_hole_for = |waits| [vec![Dig(Right), Walk(Right), Down], vec![Wait; waits]].concat();
    assert_eq!(status_after("digger", "M.G bbb", &in_hole_for(27)), Status::Playing);
    assert_eq!(status_after("digger", "M.G bbb", &in_hole_for(28)), Status::Lost);
}

#[test]
fn the_exit_opens_when_no_switch_is_left() {
    assert_eq!(cell_after("dungeon", "*@O", &[Walk(Right)]), Err(0));
    assert_eq!(
        status_after("dungeon", "*@O", &[Walk(Left), Walk(Right), Walk(Right)]),
        Status::Won
    );
    assert_eq!(status_after("dungeon", "@^O", &[Walk(Right)]), Status::Lost);
}

#[test]
fn stamina_runs_out_unless_there_is_food() {
    assert_eq!(status_after("dungeon", "@&O", &[Wait; 29]), Status::Playing);
    assert_eq!(status_after("dungeon", "@&O", &[Wait; 30]), Status::Lost);
    assert_eq!(after("dungeon", "@&O", &[Walk(Right), Wait]).unwrap().stamina, Some(58));
    let last_gasp = [vec![Wait; 28], vec![Walk(Right); 2]].concat();
    assert_eq!(status_after("dungeon", "@-O", &last_gasp), Status::Won);
}

#[test]
fn enemies_chase_on_even_turns_and_then_go_home() {
    let enemy = |rows, actions: &[Action]| after("dungeon", rows, actions).unwrap().enemies[0].1;
    assert_eq!(enemy("--@--#O", &[Wait]), Cell::new(5, 0));
    assert_eq!(enemy("--@--#O", &[Wait, Wait]), Cell::new(4, 0));
    assert_eq!(enemy("--@--#O", &[Wait, Wait, Walk(Left), Wait]), Cell::new(5, 0));
    assert_eq!(enemy("--@-&#O", &[Wait, Wait]), Cell::new(5, 0));
    // On a tie, the vertical step comes first where x + y is even.
    assert_eq!(enemy("@--- ---- --#O", &[Wait, Wait]), Cell::new(2, 1));
    assert_eq!(enemy("-@-- ---- O--#", &[Wait, Wait]), Cell::new(2, 2));
}

#[test]
fn held_keys_clear_the_widest_gap() {
    let rows = "------------- XX---------XX";
    let mut run =
        Playtest::new(game("platformer"), &level("platformer", rows), None, None).unwrap();
    let right = HeldKeys { side: Some(Right), ..HeldKeys::default() };
    run.tick(right);
    while run.tick(HeldKeys { jump: true, ..right }) {}
    assert_eq!(run.scene().status, Status::Won);
}

proptest::proptest! {
    #[test]
    fn waiting_out_the_holes_is_waiting_step_by_step(picks in proptest::collection::vec(0..7_usize, 0..30)) {
        let level = level("digger", "G..M.... bb#bbbbb bb#bbbb. BBBBBBBB");
        let (rules, board) = (DiggingRules { hole_steps: 9 }, Board::new(game("digger"), &level));
        let mut state = rules.start(&board, board.start().unwrap());
        for pick in picks {
            let next = rules.step(&board, &state, rules.actions()[pick]);
            state = next.filter(|next| next.status == Status::Playing).unwrap_or(state);
            let waits = play(&rules, &board, state.clone(), &[Wait; 9]).zip(0..);
            let settled = waits.into_iter().find(|(state, _)| rules.is_settled(state));
            let survived = |(state, steps): &(StateOf<DiggingRules>, u16)| *steps > 0 && state.status != Status::Lost;
            assert_eq!(rules.wait_until_settled(&board, &state).filter(survived), settled.filter(survived));
        }
    }
}
