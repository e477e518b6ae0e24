use tempfile::tempdir;

use super::*;
use crate::editor::tasks::learning::LearningTask;
use crate::formats::builtin;
use crate::level::Size;
use crate::ui::command::Command;
use crate::ui::overlay::Overlay;

/// The harness panics on a widget with no name, or a letter with no glyph.
#[test]
fn every_menu_page_layer_and_overlay_shows_in_every_game() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    for menu in crate::ui::command::menus::menus() {
        designer.click(menu.title);
        assert!(designer.sees(&menu.commands().next().unwrap().label()), "{}", menu.title);
        designer.key(Key::Escape);
    }
    let preferences = &mut designer.0.state_mut().state.editor.preferences;
    for overlay in Overlay::ALL {
        if !overlay.is_on(preferences) {
            overlay.toggle(preferences);
        }
    }
    designer.click("Method");
    for game in builtin::NAMES {
        designer.command(&Command::NewIn(game).label());
        assert_eq!(designer.editor().document.game().name(), game);
        for label in
            ["Corpus", "History", "Problems", "Sections layer", "Locks layer", "Tiles layer"]
        {
            designer.click(label);
        }
        assert!(designer.sees("Beatable in"), "{game}");
    }
}

#[test]
fn every_command_can_be_run_on_the_smallest_level_and_backed_out_of() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "G");
    let start = designer.editor().document.project().clone();
    let leaves =
        |command: &Command| matches!(command, Command::New | Command::NewIn(_) | Command::Quit);
    for command in Command::all().filter(|command| !leaves(command)) {
        designer.0.state_mut().state.commands.extend([Command::SelectAll, command]);
        designer.0.run_steps(2);
        designer.0.key_press(Key::Escape);
        designer.0.run_steps(2);
        assert!(!designer.0.state().state.is_modal(), "{command:?}");
    }
    designer.0.state_mut().state.editor.document.go_to(0);
    assert_eq!(designer.editor().document.project(), &start);
}

#[test]
fn a_variation_is_shown_on_hover_and_kept_on_a_click() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    let before = designer.rows();
    designer.0.get_by_label("Variation 3").hover();
    designer.wait();
    assert!(designer.sees("This is a variation") && designer.rows() == before);
    designer.click("Variation 3");
    assert_ne!(designer.rows(), before);

    designer.click("History");
    designer.click("New project");
    assert_eq!(designer.rows(), before);
}

#[test]
fn an_example_is_left_out_with_a_click_and_the_model_is_trained_again() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "@-O");
    let model = designer.editor().tasks.get::<LearningTask>().model().unwrap().clone();
    designer.click("Corpus");
    let first = designer.editor().tasks.get::<LearningTask>().example_groups()[0].examples[0]
        .project_level
        .name
        .clone();
    designer.click(&first);
    assert_eq!(designer.editor().document.project().corpus.excluded.len(), 1);
    assert!(!std::sync::Arc::ptr_eq(
        &model,
        designer.editor().tasks.get::<LearningTask>().model().unwrap()
    ));
}

#[test]
fn the_resize_dialog_keeps_the_anchored_corner() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "MG bb");
    designer.click("2 × 2");
    designer.click("Top right");
    designer.0.get_by_role_and_label(egui::Role::SpinButton, "Width").set_value_accesskit(4.0);
    designer.wait();
    designer.click("Resize");
    assert_eq!(designer.rows(), "..MG ..bb");
}

#[test]
fn a_long_level_has_a_minimap_until_it_is_fitted_to_the_view() {
    let folder = tempdir().unwrap();
    let mut designer =
        TestDesigner::open(folder.path(), &format!("{} {}", "-".repeat(300), "X".repeat(300)));
    let visible = |designer: &TestDesigner| designer.0.state().state.camera.view().visible();
    assert!(visible(&designer).contains(Cell::new(0, 0)));
    designer.click("Minimap");
    assert!(visible(&designer).contains(Cell::new(150, 0)));
    designer.click("Fit to view");
    assert_eq!(visible(&designer).intersection(Size::new(300, 2).region()).width, 300);
    assert!(!designer.sees("Minimap"));
}

#[test]
fn a_long_problem_wraps_and_leaves_its_button_in_the_window() {
    let folder = tempdir().unwrap();
    let designer = TestDesigner::open(folder.path(), "-XXX-- -XoX-- -XXX-- ------ XXXXXX");
    assert!(designer.sees("cannot be collected on the way to a win"));
    let window = designer.0.ctx.content_rect();
    assert!(designer.0.get_all_by_label("Fix").all(|it| window.contains_rect(it.rect())));
}
