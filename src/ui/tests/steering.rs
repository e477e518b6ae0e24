//! Difficulty, remixes and warnings, from the window.

use super::*;
use crate::testing::Folder;

#[test]
fn the_difficulty_has_a_slider_and_a_curve_whose_points_are_dragged() {
    let folder = Folder::with(&[]);
    let mut designer = TestDesigner::start(&folder.path(""), None);
    let points = |it: &TestDesigner| {
        it.editor().document.project_level().settings.difficulty.map(|it| it.points())
    };
    designer.0.get_by_role_and_label(egui::accesskit::Role::Slider, "Difficulty").focus();
    designer.key(Key::ArrowRight);
    let even = points(&designer).unwrap();

    let top =
        designer.0.get_by_label("Difficulty at point 5").rect().center_top() + egui::vec2(0.0, 2.0);
    designer.0.hover_at(top);
    designer.0.drag_at(top);
    designer.0.step();
    designer.0.drop_at(top);
    designer.wait();
    assert_eq!(points(&designer), Some([even[0], even[1], even[2], even[3], 1.0]));
    assert!(designer.sees("Beatable"));
}

#[test]
fn a_remix_changes_part_of_the_level_and_is_undone_in_one_step() {
    let folder = Folder::with(&[]);
    let mut designer = TestDesigner::start(&folder.path(""), None);
    let before = designer.rows();
    designer.click("Remix");
    let changed =
        before.chars().zip(designer.rows().chars()).filter(|(old, new)| old != new).count();
    assert!((1..before.len() / 4).contains(&changed) && designer.sees("Beatable"), "{changed}");
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.rows(), before);
}

#[test]
fn an_example_is_remixed_as_a_new_level() {
    let folder = Folder::with(&[]);
    let mut designer = TestDesigner::start(&folder.path(""), None);
    designer.click("Corpus");
    designer.0.get_by_label("01-first-steps").click_secondary();
    designer.wait();
    designer.click("Remix as a new level");
    let example = crate::formats::builtin::starter_levels(designer.editor().document.game())
        .unwrap()
        .remove(0);
    let document = &designer.editor().document;
    assert_eq!((document.level_index(), &document.project_level().name), (1, &example.name));
    assert_ne!(document.level().tiles(), example.level.tiles());
}

#[test]
fn a_trap_is_listed_as_a_warning_and_fix_all_mends_it() {
    let folder = Folder::with(&[]);
    let rows = format!("------- --S---- {}XXXXXXX", "XXX-XXX ".repeat(6));
    let mut designer = TestDesigner::open(&folder.path(""), &rows);
    assert!(designer.sees("Beatable") && designer.sees("is stuck"));
    designer.click("Fix all");
    designer.key(Key::Enter);
    assert!(designer.sees("Beatable") && !designer.sees("is stuck"));
}
