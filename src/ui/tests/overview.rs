//! All the levels of a game at a glance.

use egui::Key;
use egui_kittest::kittest::Queryable;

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
    assert!(designer.sees("Difficulty 0.") && designer.sees("Difficulty curve"));
    assert!(!designer.sees("World map"));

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

#[test]
fn the_rooms_of_a_world_are_shown_in_their_places() {
    let (folder, _) = Folder::with_cavern_game();
    let room =
        |name: &str, x: i32, y: i32| format!(r#"{{"fileName": "{name}.tmx", "x": {x}, "y": {y}}}"#);
    let rooms = [room("pits", 0, 0), room("entrance", 2000, 0), room("gallery", 0, 900)].join(",");
    folder.write("maps/all.world", format!(r#"{{"type": "world", "maps": [{rooms}]}}"#));
    let mut designer =
        TestDesigner::start(&folder.path(""), Some(folder.path("maps/entrance.tmx")));
    designer.press(CTRL, Key::Num4);
    designer.click("World map");
    let [pits, entrance, gallery] =
        ["Open pits", "Open entrance", "Open gallery"].map(|it| designer.0.get_by_label(it).rect());
    assert!(pits.right() < entrance.left() && pits.bottom() < gallery.top());
    designer.click("Open gallery");
    assert_eq!(designer.editor().document.project_level().name, "gallery");
}
