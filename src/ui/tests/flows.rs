use egui::OutputCommand;
use tempfile::tempdir;

use super::*;
use crate::testing::route;

#[test]
fn a_drawn_route_grows_a_level_and_one_undo_takes_back_both() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    let (before, stroke) =
        (designer.editor().document.level().clone(), [(2, 2), (25, 2), (25, 12), (14, 12)]);
    assert!(designer.sees("Beatable in") && designer.sees("Drag to draw the player's route"));

    designer.drag(&stroke);
    let grown = designer.editor().document.level().clone();
    assert_eq!(grown.route, route(&stroke));
    assert_ne!(grown.tiles(), before.tiles());
    assert!(designer.sees("Beatable in") && designer.editor().checked().unwrap().strays.is_empty());
    assert_eq!(designer.0.state().title, "Untitled* - Waytile");

    designer.press(CTRL, Key::Z);
    assert_eq!(designer.editor().document.level(), &before);
    assert_eq!(designer.0.state().title, "Untitled - Waytile");
    designer.press(CTRL | Modifiers::SHIFT, Key::Z);
    assert_eq!(designer.editor().document.level(), &grown);
}

#[test]
fn with_live_growth_off_the_tiles_wait_for_generate() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    let before = designer.rows();
    designer.click("Grow while I draw");
    designer.drag(&[(2, 2), (25, 2)]);
    assert_eq!(designer.rows(), before);
    designer.click("Apply changes");
    assert_ne!(designer.rows(), before);
}

#[test]
fn painted_tiles_outlive_a_reroll_and_a_selection_regrows_alone() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.key(Key::B);
    designer.click("Stone");
    designer.drag(&[(2, 1), (9, 1)]);
    let painted = designer.rows();
    designer.click("Reroll");
    assert_ne!(designer.rows(), painted);
    assert_eq!(&designer.rows()[35..43], "BBBBBBBB");

    let before = designer.editor().document.level().clone();
    designer.key(Key::R);
    designer.drag(&[(0, 10), (15, 18)]);
    designer.click("Reroll the selection");
    let (after, selection) =
        (designer.editor().document.level(), designer.editor().document.selection().unwrap());
    let changed: Vec<_> =
        before.tiles().iter().filter(|&(at, old)| after.tiles()[at] != old).collect();
    assert!(!changed.is_empty() && changed.iter().all(|&(cell, _)| selection.contains(cell)));
}

#[test]
fn a_selection_is_copied_as_text_and_pasted_into_another_level() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "MG... bb...");
    designer.key(Key::R);
    designer.drag(&[(0, 0), (1, 1)]);
    designer.0.event(Event::Copy);
    designer.0.step();
    let copied = &designer.0.output().platform_output.commands;
    assert_eq!(copied[..], [OutputCommand::CopyText("MG\nbb\n".into())]);

    designer.click("Grow while I draw");
    designer.click("Add level");
    designer.0.event(Event::Paste("MG\nbb\n".into()));
    designer.key(Key::X);
    designer.drag(&[(4, 1)]);
    assert_eq!(designer.rows(), "...GM ...bb");
    designer.click("level");
    assert_eq!(designer.rows(), "MG... bb...");
}

#[test]
fn a_saved_project_reopens_as_it_was() {
    let folder = tempdir().unwrap();
    let (mut designer, path) =
        (TestDesigner::open(folder.path(), "M..G bbbb"), folder.path().join("été.waytile"));
    designer.key(Key::B);
    designer.drag(&[(1, 0)]);
    designer.key(Key::F2);
    designer.enter("Cave");
    designer.press(CTRL, Key::S);
    designer.enter(path.with_extension("").to_str().unwrap());
    assert_eq!(designer.0.state().title, "été - Waytile");

    let other = TestDesigner::start(folder.path(), Some(path));
    assert_eq!(
        other.editor().document.project().levels,
        designer.editor().document.project().levels
    );
    assert!(other.sees("Cave") && other.rows() == "Mb.G bbbb");
}

#[test]
fn closing_with_unsaved_work_asks_first() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M..G bbbb");
    designer.key(Key::K);
    let viewport = designer.0.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
    viewport.events.push(egui::ViewportEvent::Close);
    designer.wait();
    assert!(designer.sees("Save your changes?") && !designer.editor().files.may_quit());
    designer.click("Don't save");
    assert!(designer.editor().files.may_quit());
}

#[test]
fn untitled_work_is_offered_after_a_kill_but_not_while_its_window_lives() {
    let folder = tempdir().unwrap();
    let mut killed = TestDesigner::open(folder.path(), "M..G bbbb");
    killed.key(Key::B);
    killed.drag(&[(1, 0)]);
    // Four seconds, by the harness's clock.
    killed.0.run_steps(80);
    killed.wait();
    assert!(!TestDesigner::open(folder.path(), "MG bb").sees("Recover unsaved work?"));

    drop(killed);
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.click("Recover");
    assert_eq!(designer.rows(), "Mb.G bbbb");
    assert_eq!(designer.0.state().title, "Untitled* - Waytile");
}

#[test]
fn a_problem_is_listed_shown_and_fixed_after_a_preview() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M.B.G BBBBB");
    designer.0.get_by_label_contains("This gold cannot be reached").click();
    designer.wait();
    assert_eq!(designer.0.state().state.highlights.problem.unwrap().origin(), Cell::new(4, 0));

    designer.click("Fix");
    assert!(designer.sees("this fix changes 1 outlined tile"));
    assert_eq!(designer.rows(), "M.B.G BBBBB");
    designer.click("Apply fix");
    assert!(designer.sees("Beatable in") && designer.rows() != "M.B.G BBBBB");
}

#[test]
fn the_problem_that_was_clicked_is_written_over_its_neighbours() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M.BGG BBBBB");
    designer.0.get_all_by_label_contains("This gold cannot be reached").next().unwrap().click();
    designer.wait();
    let last_drawn = |wanted: &str| {
        designer.0.output().shapes.iter().rposition(
            |drawn| matches!(&drawn.shape, egui::Shape::Text(text) if text.galley.text() == wanted),
        )
    };
    assert!(last_drawn("1. This gold cannot be reached").unwrap() > last_drawn("2").unwrap());
}

#[test]
fn a_playtest_changes_nothing_unless_its_run_is_kept() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M..G bbbb");
    for leave in [Key::Escape, Key::K] {
        assert!(!designer.editor().document.history().is_modified());
        designer.key(Key::T);
        designer.0.key_down(Key::ArrowRight);
        designer.0.run_steps(20);
        designer.0.key_up(Key::ArrowRight);
        assert!(designer.sees("You won"));
        designer.key(leave);
        assert!(designer.editor().playtest().is_none());
    }
    assert_eq!(designer.editor().document.level().route, route(&[(0, 0), (3, 0)]));
}

#[test]
fn an_idle_window_does_not_repaint() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.0.hover_at(designer.point((5, 5)));
    designer.0.run_steps(20);
    let asked = &designer.0.output().viewport_output[&egui::ViewportId::ROOT];
    assert_eq!(
        asked.repaint_delay,
        std::time::Duration::MAX,
        "{:?}",
        designer.0.ctx.repaint_causes()
    );
}
