//! From a Godot project to a new scene in it, and scenes that are open in both programs.

use std::sync::Arc;

use super::*;
use crate::formats::corpus;
use crate::game::Role;
use crate::map::AuthoringTool;
use crate::testing::Folder;
use crate::ui::command::Command;

const LEVEL: &str = "hills/levels/level_1.tscn";

fn drop_project() -> (TestDesigner, Folder) {
    let folder = Folder::with(&[]);
    folder.copy_from("examples/godot", "hills");
    (TestDesigner::drop(&folder, &[folder.path("hills")]), folder)
}

#[test]
fn a_dropped_project_becomes_a_game_whose_levels_are_exported_beside_its_own() {
    let (mut designer, folder) = drop_project();
    assert!(designer.sees("3 of 3 examples can be beaten"));
    designer.click("The player");
    assert!(designer.sees("SPEED on line 3 of player.gd"));
    designer.save_game();
    designer.drag(&[(2, 8), (20, 7), (36, 6), (56, 7)]);
    assert!(designer.editor().growth_failure().is_none());

    designer.press(CTRL, Key::E);
    assert!(designer.sees("inside your Godot project"));
    designer.key(Key::Enter);
    let game = Arc::clone(designer.editor().document.game());
    let read = corpus::load_one(&folder.path("hills/levels/Level 1.tscn"), &game, None).unwrap();
    assert_eq!(read.level.tiles(), designer.editor().document.level().tiles());
    assert!(designer.sees("No level leads to a new scene"));
}

#[test]
fn a_scene_is_saved_in_place_and_reloaded_when_godot_saves_it() {
    let (mut designer, folder) = drop_project();
    designer.save_game();
    drop(designer);
    let before = folder.read(LEVEL);
    let mut designer = TestDesigner::start(&folder.path(""), Some(folder.path(LEVEL)));
    let is_enabled = |tool| Command::OpenIn(tool).is_enabled(&designer.0.state().state);
    assert_eq!([AuthoringTool::Godot, AuthoringTool::Tiled].map(is_enabled), [true, false]);
    designer.press(CTRL, Key::S);
    assert_eq!(folder.read(LEVEL), before);

    designer.paint_solid((6, 10));
    designer.press(CTRL, Key::S);
    let game = Arc::clone(designer.editor().document.game());
    let saved = corpus::load_one(&folder.path(LEVEL), &game, None).unwrap();
    assert_eq!(saved.level.tiles(), designer.editor().document.level().tiles());
    assert_eq!(designer.role_at((6, 10)), Role::Solid);

    folder.write(LEVEL, folder.read(LEVEL).replace("Vector2(40, 192)", "Vector2(56, 192)"));
    designer.wait_until(|it| it.role_at((3, 9)) == Role::Start);
    assert!(!designer.editor().document.history().is_modified());
}
