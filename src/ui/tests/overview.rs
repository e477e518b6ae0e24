//! All the levels of a game at a glance.

use egui::Key;

use super::{CTRL, TestDesigner};
use crate::testing::Folder;
use crate::ui::workspace::Workspace;

#[test]
fn every_level_has_a_verdict_and_a_click_opens_one_in_place() {
    let (folder, _) = Folder::with_cavern_game();
    // It is no example of the game, and its exit is in the rock.
    let sealed =
        folder.read("maps/entrance.tmx").replace(r#"x="640" y="160""#, r#"x="48" y="288""#);
    folder.write("maps/sealed.tmx", sealed);
    let mut designer =
        TestDesigner::start(&folder.path(""), Some(folder.path("maps/entrance.tmx")));
    designer.press(CTRL, Key::Num4);
    assert!(designer.sees("3 of 4 levels can be beaten"));
    assert!(designer.sees("Cannot be beaten"));
    assert!(designer.sees("Difficulty 0."));

    designer.click("Open pits");
    assert_eq!(
        (designer.0.state().state.workspace, &*designer.editor().document.project_level().name),
        (Workspace::Level, "pits")
    );
    let before = folder.read("maps/pits.tmx");
    designer.key(Key::N);
    designer.press(CTRL, Key::S);
    assert_ne!(folder.read("maps/pits.tmx"), before);
}
