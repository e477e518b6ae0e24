use super::*;
use crate::editor::document::corpus;
use crate::editor::tasks::checking::{self, CheckTask};
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::variations::{VARIATIONS, VariationsTask};
use crate::editor::tools::selection;
use crate::formats::builtin;
use crate::rules::{HeldKeys, Status};
use crate::solve::Verdict;

fn verdict(editor: &TestEditor) -> Verdict {
    editor.checked().unwrap().report.verdict
}

#[test]
fn every_game_opens_on_a_beatable_level_with_nothing_to_save() {
    for game in builtin::NAMES {
        let editor = TestEditor::starter(game);
        assert_eq!(
            (editor.growth_failure(), verdict(&editor)),
            (None, Verdict::Playable),
            "{game}"
        );
        assert!(
            !editor.document.level().route.is_empty() && !editor.document.history().is_modified(),
            "{game}"
        );
        assert!(
            checking::reach_map(&editor.inner.tasks, &editor.inner.document).is_some(),
            "{game}"
        );
    }
}

#[test]
fn levels_land_during_a_drag_even_though_the_pointer_is_always_ahead() {
    let mut editor = TestEditor::starter("digger");
    let mut seen = vec![editor.rows()];
    editor.hold(Tool::Route, &[(1, 1), (5, 1)]);
    for x in [10, 15, 20, 25] {
        editor.update(0.0);
        editor.wait_for_jobs();
        editor.with_tools(|tools, cx| tools.drag_to(Cell::new(x, 1), cx));
        seen.push(editor.rows());
    }
    seen.dedup();
    assert!(seen.len() > 2, "only {} levels were shown", seen.len());

    editor.with_tools(Tools::release);
    editor.settle();
    let live = editor.rows();
    editor.with_task(GrowthTask::generate);
    editor.settle();
    assert_eq!((editor.rows(), editor.document.history().len()), (live, 2));
}

#[test]
fn a_level_that_was_growing_never_lands_on_a_later_edit_or_an_undo() {
    let mut editor = TestEditor::starter("digger");
    for interrupt in [
        |editor: &mut TestEditor| editor.drag(Tool::Brush, &[(0, 0)]),
        |editor: &mut TestEditor| editor.document.undo(),
    ] {
        editor.with_task(GrowthTask::reroll);
        editor.update(0.0);
        editor.wait_for_jobs();
        interrupt(&mut editor);
        let expected = editor.rows();
        editor.settle();
        assert_eq!(editor.rows(), expected);
    }
}

#[test]
fn a_route_that_cannot_be_followed_is_kept_and_marked_and_the_tiles_stay() {
    let mut editor = TestEditor::starter("digger");
    editor.tools.toolbox.tile = editor.document.game().tile_with_symbol('B').unwrap();
    editor.drag(Tool::Line, &[(10, 0), (10, 21)]);
    let tiles = editor.rows();
    editor.drag(Tool::Route, &[(2, 1), (20, 1)]);
    editor.settle();
    assert_eq!(
        (editor.rows(), &editor.document.level().route),
        (tiles, &testing::route(&[(2, 1), (20, 1)]))
    );
    assert!(editor.growth_failure().unwrap().region.unwrap().contains(Cell::new(10, 1)));
    editor.document.undo();
    assert_eq!(editor.growth_failure(), None);
}

#[test]
fn picking_a_variation_keeps_the_others_and_its_seed_grows_it_again() {
    let mut editor = TestEditor::starter("digger");
    editor.with_task(|variations: &mut VariationsTask, cx| variations.pick(2, cx));
    editor.update(0.0);
    assert_eq!(
        (
            editor.tasks.get::<VariationsTask>().grown().len(),
            editor.document.project_level().settings.seed
        ),
        (VARIATIONS, 1003)
    );
    editor.with_task(GrowthTask::generate);
    editor.settle();
    assert_eq!(editor.document.history().len(), 2);
}

#[test]
fn with_every_example_excluded_generating_says_so_and_changes_nothing() {
    let mut editor = TestEditor::starter("dungeon");
    let ids: Vec<_> = editor.tasks.get::<LearningTask>().example_groups()[0]
        .examples
        .iter()
        .map(|it| it.id.clone())
        .collect();
    let level = Arc::clone(editor.document.level());
    corpus::set_included(&mut editor.document, &ids, false, ids.iter());
    editor.with_task(GrowthTask::reroll);
    editor.settle();
    assert!(editor.growth_failure().unwrap().message.contains("no example levels"));
    assert_eq!(editor.document.level(), &level);

    corpus::add_current_level(&mut editor.document);
    editor.settle();
    assert!(editor.tasks.get::<LearningTask>().model().is_some());
}

#[test]
fn cancelled_work_stays_stopped_until_it_is_asked_for() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    editor.update(0.0);
    editor.cancel_work();
    editor.settle();
    assert!(editor.tasks.get::<LearningTask>().model().is_none());
    editor.with_task(VariationsTask::more);
    editor.tasks.get_mut::<CheckTask>().retry();
    editor.settle();
    assert!(
        editor.tasks.get::<LearningTask>().model().is_some()
            && verdict(&editor) == Verdict::Playable
    );
}

#[test]
fn a_fix_respects_locks() {
    let mut editor = TestEditor::new("digger", "M.B.G BBBBB");
    selection::set_locks(&mut editor.inner.document, &mut editor.inner.notices, true);
    editor.settle();
    editor.with_task(|fix: &mut FixTask, cx| fix.propose(None, cx));
    editor.settle();
    assert!(editor.proposed_fix().is_none() && editor.last_notice().contains("locked cells"));
}

#[test]
fn a_tap_between_two_steps_of_a_playtest_is_not_lost() {
    let mut editor = TestEditor::new("digger", "MG bb");
    editor.with_task(|playtest: &mut PlaytestTask, cx| playtest.start(None, cx));
    let (play, none) =
        (editor.tasks.get_mut::<PlaytestTask>().running_mut().unwrap(), HeldKeys::default());
    play.advance(0.0, none, none);
    play.advance(0.01, none, HeldKeys { side: Some(crate::level::Side::Right), ..none });
    assert_eq!(play.scene().status, Status::Playing);
    play.advance(0.2, none, none);
    assert_eq!(play.scene().status, Status::Won);
}

#[test]
fn the_replay_can_be_scrubbed_both_ways() {
    let mut editor = TestEditor::new("digger", "MG.G bbbb");
    editor.settle();
    for (step, items_left) in [(3, 0), (1, 1)] {
        editor.tasks.get_mut::<ReplayTask>().seek(step);
        editor.update(0.0);
        let (scene, ..) = editor.tasks.get::<ReplayTask>().scene().unwrap();
        assert_eq!((scene.player.x, scene.items_left), (step as i32, items_left));
    }
}
