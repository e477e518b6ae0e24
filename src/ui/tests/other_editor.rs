//! Maps that are open both here and in their own editor.

use std::time::Duration;

use egui::Key;

use super::{CTRL, TestDesigner};
use crate::editor::document;
use crate::editor::tasks::Task;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::watching::WatchTask;
use crate::formats::corpus;
use crate::game::Role;
use crate::map::AuthoringTool;
use crate::project::ExampleId;
use crate::testing::Folder;
use crate::ui::command::Command;

const ENTRANCE: &str = "maps/entrance.tmx";

impl TestDesigner {
    /// Lets frames pass until the news of a change on the disk has had an effect.
    pub(super) fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        for _ in 0..3000 {
            self.wait();
            if holds(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("it never happened: {:?}", self.editor().notices.shown());
    }

    fn is_watch_at_rest(&self) -> bool {
        let watch = self.editor().tasks.get::<WatchTask>();
        watch.next_update().is_none() && watch.progress().is_none()
    }

    fn names(&self) -> Vec<&str> {
        self.editor().document.project().levels.iter().map(|it| it.name.as_str()).collect()
    }
}

/// What Tiled would save after the player is moved from column 3 to column 4.
fn move_the_player(folder: &Folder) {
    folder
        .write(ENTRANCE, folder.read(ENTRANCE).replace(r#"gid="41" x="48""#, r#"gid="41" x="64""#));
}

#[test]
fn a_map_opens_with_no_questions_and_is_saved_in_place() {
    let (folder, game) = Folder::with_cavern_game();
    let (before, other) = (folder.read(ENTRANCE), folder.read("maps/pits.tmx"));
    let mut designer =
        TestDesigner::drop(&folder, &[folder.path(ENTRANCE), folder.path("maps/pits.tmx")]);
    assert_eq!(
        (designer.names(), &*designer.0.state().title),
        (vec!["entrance", "pits"], "entrance.tmx - Waytile")
    );
    designer.press(CTRL, Key::S);
    assert_eq!(folder.read(ENTRANCE), before);

    designer.click("entrance");
    designer.paint_solid((7, 8));
    designer.press(CTRL, Key::S);
    let saved = corpus::load_one(&folder.path(ENTRANCE), &game, None).unwrap();
    assert_eq!(saved.level.tiles(), designer.editor().document.level().tiles());
    assert_eq!((designer.role_at((7, 8)), folder.read("maps/pits.tmx")), (Role::Solid, other));
    assert!(
        !designer.editor().document.history().is_modified()
            && designer.editor().files.question().is_none()
    );
}

#[test]
fn a_map_that_changes_on_the_disk_is_reloaded_checked_and_learned_again() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    let learned = |designer: &TestDesigner| {
        let model = designer.editor().tasks.get::<LearningTask>().model().cloned().unwrap();
        let mut maps = model.art_generator().examples().iter().filter(|it| it.name == "entrance");
        maps.next().unwrap().objects().find(|(_, it)| it.class == "Player").unwrap().1.rect.left
            as i32
    };
    assert_eq!(learned(&designer), 48);
    move_the_player(&folder);
    designer.wait_until(|it| it.role_at((4, 13)) == Role::Start);
    assert!(!designer.editor().document.history().is_modified());
    designer.wait_until(|it| it.editor().checked().is_some() && learned(it) == 64);
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.role_at((3, 13)), Role::Start);
}

#[test]
fn a_folder_of_maps_that_is_deleted_and_made_again_is_still_watched() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    let changes = |it: &TestDesigner| it.editor().tasks.get::<WatchTask>().changes();
    for is_noticed_while_gone in [false, true] {
        let before = changes(&designer);
        std::fs::remove_dir_all(folder.path("maps")).unwrap();
        if is_noticed_while_gone {
            designer.wait_until(|it| changes(it) > before && it.is_watch_at_rest());
        }
        folder.copy_from("examples/cavern", "maps");
        designer.wait_until(|it| {
            changes(it) > before && it.is_watch_at_rest() && it.role_at((3, 13)) == Role::Start
        });
        move_the_player(&folder);
        designer.wait_until(|it| it.role_at((4, 13)) == Role::Start);
    }
}

#[test]
fn a_level_that_is_saved_in_an_empty_or_a_new_subfolder_of_the_corpus_is_learned_from() {
    let folder = Folder::with(&[("corpus/first.txt", "M.G\nbbb")]);
    std::fs::create_dir_all(folder.path("corpus/empty/inner")).unwrap();
    let mut designer = TestDesigner::open(&folder.path(""), "M.G bbb");
    let document = &mut designer.0.state_mut().state.editor.document;
    document::corpus::add_folder(document, &folder.path("corpus"), None);
    let count = |it: &TestDesigner| {
        let groups = it.editor().tasks.get::<LearningTask>().example_groups();
        let examples = groups.iter().flat_map(|group| &group.examples);
        examples.filter(|it| matches!(it.id, ExampleId::File(_))).count()
    };
    designer.wait_until(|it| count(it) == 1 && it.is_watch_at_rest());
    for (name, expected) in [("empty/inner/a.txt", 2), ("new/b.txt", 3), ("new/c.txt", 4)] {
        folder.write(&format!("corpus/{name}"), "G.M\nbbb");
        designer.wait_until(|it| count(it) == expected && it.is_watch_at_rest());
    }
}

#[test]
fn each_image_that_cannot_be_read_is_named() {
    let (folder, _) = Folder::with_cavern_game();
    let layers = ["sky", "hills"].map(|name| {
        format!(r#"<imagelayer name="{name}"><image source="{name}.jpg"/></imagelayer>"#)
    });
    folder.write(ENTRANCE, folder.read(ENTRANCE).replace("</map>", &(layers.concat() + "</map>")));
    ["maps/sky.jpg", "maps/hills.jpg"].into_iter().for_each(|it| folder.write(it, "no picture"));
    let mut designer = TestDesigner::start(&folder.path(""), Some(folder.path(ENTRANCE)));
    designer.wait_until(|it| it.sees("sky.jpg") && it.sees("hills.jpg"));
}

#[test]
fn when_both_sides_have_changed_it_asks_and_keeps_both() {
    for (answer, copy) in
        [("Keep mine", "entrance (from the file)"), ("Take the file's", "entrance (mine)")]
    {
        let (mut designer, folder) = TestDesigner::open_entrance();
        designer.paint_solid((7, 8));
        move_the_player(&folder);
        let theirs = folder.read(ENTRANCE);
        designer.wait_until(|it| it.sees("has changed on both sides"));
        designer.click("Decide later");
        designer.press(CTRL, Key::S);
        assert_eq!(folder.read(ENTRANCE), theirs);
        designer.click(answer);
        assert_eq!(designer.names(), ["entrance", copy]);
        let is_mine = |it: &TestDesigner| {
            [it.role_at((7, 8)) == Role::Solid, it.role_at((3, 13)) == Role::Start]
        };
        assert_eq!(is_mine(&designer), [answer == "Keep mine"; 2]);
        designer.click(copy);
        assert_eq!(is_mine(&designer), [answer != "Keep mine"; 2]);
    }
}

#[test]
fn a_tileset_that_has_moved_is_located_and_the_map_opens_meanwhile() {
    let (folder, _) = Folder::with_cavern_game();
    let map = folder.read(ENTRANCE);
    folder.write(ENTRANCE, map.replace("cavern.tsx", "old/cavern.tsx"));
    let mut designer = TestDesigner::start(&folder.path(""), Some(folder.path(ENTRANCE)));
    assert!(
        designer.sees("cavern.tsx is not where the map says")
            && designer.role_at((3, 14)) == Role::Solid
    );
    designer.click("Locate…");
    designer.enter_path(&folder.path("maps/cavern.tsx"));
    assert_eq!(folder.read(ENTRANCE), map);
    assert!(!designer.sees("is not where the map says"));
}

#[test]
fn edits_of_an_opened_map_outlive_a_crash_and_are_still_saved_in_place() {
    let (mut killed, folder) = TestDesigner::open_entrance();
    let before = folder.read(ENTRANCE);
    killed.paint_solid((7, 8));
    // Four and a half seconds.
    killed.0.run_steps(90);
    killed.wait();
    drop(killed);
    assert_eq!(folder.read(ENTRANCE), before);

    let mut designer = TestDesigner::start(&folder.path(""), None);
    designer.click("Recover");
    assert_eq!(designer.role_at((7, 8)), Role::Solid);
    designer.press(CTRL, Key::S);
    assert!(folder.read(ENTRANCE) != before && designer.editor().files.question().is_none());
}

#[test]
fn a_level_with_no_file_says_how_to_get_it_into_tiled() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let is_enabled = |tool| Command::OpenIn(tool).is_enabled(&designer.0.state().state);
    assert_eq!([AuthoringTool::Tiled, AuthoringTool::Ldtk].map(is_enabled), [true, false]);
    designer.command("Add level");
    designer.command("Open in Tiled");
    assert!(designer.sees("no map file yet"));
}
