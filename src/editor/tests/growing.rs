use super::*;
use crate::rules::{HeldKeys, Status};
use crate::solve::Verdict;

fn verdict(rig: &Rig) -> Verdict {
    rig.checked().unwrap().report.verdict
}

#[test]
fn every_game_opens_on_a_beatable_level_with_nothing_to_save() {
    for game in builtin::NAMES {
        let rig = Rig::starter(game);
        assert_eq!((rig.failure(), verdict(&rig)), (None, Verdict::Playable), "{game}");
        assert!(!rig.level().route.is_empty() && !rig.document().is_modified(), "{game}");
        assert!(rig.survey().is_some(), "{game}");
    }
}

#[test]
fn levels_land_during_a_drag_even_though_the_pointer_is_always_ahead() {
    let mut rig = Rig::starter("digger");
    let mut seen = vec![rig.rows()];
    rig.hold(Tool::Route, &[(1, 1), (5, 1)]);
    for x in [10, 15, 20, 25] {
        rig.update(0.0);
        rig.wait_for_jobs();
        rig.drag_to(Cell::new(x, 1));
        seen.push(rig.rows());
    }
    seen.dedup();
    assert!(seen.len() > 2, "only {} levels were shown", seen.len());

    rig.release();
    rig.settle();
    let live = rig.rows();
    rig.generate();
    rig.settle();
    assert_eq!((rig.rows(), rig.document().len()), (live, 2));
}

#[test]
fn a_level_that_was_growing_never_lands_on_a_later_edit_or_an_undo() {
    let mut rig = Rig::starter("digger");
    for interrupt in [|rig: &mut Rig| rig.drag(Tool::Brush, &[(0, 0)]), |rig: &mut Rig| rig.undo()]
    {
        rig.reroll();
        rig.update(0.0);
        rig.wait_for_jobs();
        interrupt(&mut rig);
        let expected = rig.rows();
        rig.settle();
        assert_eq!(rig.rows(), expected);
    }
}

#[test]
fn a_route_that_cannot_be_followed_is_kept_and_marked_and_the_tiles_stay() {
    let mut rig = Rig::starter("digger");
    rig.toolbox.tile = rig.game().tile_with_symbol('B').unwrap();
    rig.drag(Tool::Line, &[(10, 0), (10, 21)]);
    let tiles = rig.rows();
    rig.drag(Tool::Route, &[(2, 1), (20, 1)]);
    rig.settle();
    assert_eq!((rig.rows(), &rig.level().route), (tiles, &testing::route(&[(2, 1), (20, 1)])));
    assert!(rig.failure().unwrap().region.unwrap().contains(Cell::new(10, 1)));
    rig.undo();
    assert_eq!(rig.failure(), None);
}

#[test]
fn picking_a_variation_keeps_the_others_and_its_seed_grows_it_again() {
    let mut rig = Rig::starter("digger");
    rig.pick_variation(2);
    rig.update(0.0);
    assert_eq!((rig.variations().len(), rig.design().settings.seed), (VARIATIONS, 1003));
    rig.generate();
    rig.settle();
    assert_eq!(rig.document().len(), 2);
}

#[test]
fn with_every_example_excluded_generating_says_so_and_changes_nothing() {
    let mut rig = Rig::starter("dungeon");
    let ids: Vec<_> = rig.shelves()[0].specimens.iter().map(|it| it.id.clone()).collect();
    let level = Arc::clone(rig.level());
    rig.set_included(&ids, false);
    rig.reroll();
    rig.settle();
    assert!(rig.failure().unwrap().message.contains("no example levels"));
    assert_eq!(rig.level(), &level);

    rig.learn_from_level();
    rig.settle();
    assert!(rig.model().is_some());
}

#[test]
fn cancelled_work_stays_stopped_until_it_is_asked_for() {
    let mut rig = Rig::new("digger", "M.G bbb");
    rig.update(0.0);
    rig.cancel_work();
    rig.settle();
    assert!(rig.model().is_none());
    rig.more_variations();
    rig.check_again();
    rig.settle();
    assert!(rig.model().is_some() && verdict(&rig) == Verdict::Playable);
}

#[test]
fn a_fix_respects_locks() {
    let mut rig = Rig::new("digger", "M.B.G BBBBB");
    rig.set_locks(true);
    rig.settle();
    rig.propose_fix(None);
    rig.settle();
    assert!(rig.proposal().is_none() && rig.last_notice().contains("locked cells"));
}

#[test]
fn a_tap_between_two_steps_of_a_playtest_is_not_lost() {
    let mut rig = Rig::new("digger", "MG bb");
    rig.start_play(None);
    let (play, none) = (rig.play.as_mut().unwrap(), HeldKeys::default());
    play.advance(0.0, none, none);
    play.advance(0.01, none, HeldKeys { side: Some(crate::level::Side::Right), ..none });
    assert_eq!(play.scene().status, Status::Playing);
    play.advance(0.2, none, none);
    assert_eq!(play.scene().status, Status::Won);
}

#[test]
fn the_replay_can_be_scrubbed_both_ways() {
    let mut rig = Rig::new("digger", "MG.G bbbb");
    rig.settle();
    for (step, items_left) in [(3, 0), (1, 1)] {
        rig.replay.seek(step);
        rig.update(0.0);
        let (scene, ..) = rig.replay.moment().unwrap();
        assert_eq!((scene.player.x, scene.items_left), (step as i32, items_left));
    }
}
