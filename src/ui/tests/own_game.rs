//! From a designer's own maps to a game, and from its levels back to the maps.

use super::*;
use crate::editor::workspaces::game::GameEditor;
use crate::formats::corpus;
use crate::game::Role;
use crate::testing::{Folder, map_of_symbols};
use crate::ui::game_screen::CANVAS;

/// Starts on the manual's LDtk project, which is of no known game.
fn open_caves(folder: &Path) -> TestDesigner {
    let files: [(_, &[u8]); 2] = [
        ("caves.ldtk", include_bytes!("../../../docs/caves/caves.ldtk")),
        ("caves.png", include_bytes!("../../../docs/caves/caves.png")),
    ];
    for (name, bytes) in files {
        file::write(&folder.join(name), bytes, IfExists::Refuse).unwrap();
    }
    TestDesigner::start(folder, Some(folder.join("caves.ldtk")))
}

/// Starts on a text level of no known game, whose tiles each get a role.
fn open_text(folder: &Path) -> TestDesigner {
    TestDesigner::open(folder, "________ ___W____ P__W__FK YYYYYYYY")
}

impl TestDesigner {
    pub(super) fn enter_path(&mut self, path: &Path) {
        self.enter(path.to_str().unwrap());
    }

    /// Takes the suggestions, and saves the game in the suggested folder.
    pub(super) fn save_game(&mut self) {
        self.click("Save game…");
        self.key(Key::Enter);
    }

    pub(super) fn give_role(&mut self, tile: &str, role: &str) {
        self.click(&format!("Role of {tile}"));
        self.click(role);
    }

    /// Drags across the example in view, which is that of [`open_text`].
    fn drag_on_example(&mut self, from: (f32, f32), to: (f32, f32)) {
        let (rect, cells) = (self.0.get_by_label(CANVAS).rect(), egui::vec2(8.0, 4.0));
        let side = (rect.size() / cells).min_elem().floor().min(48.0);
        let [from, to] = [from, to]
            .map(|(x, y)| rect.center() + (egui::vec2(x + 0.5, y + 0.5) - cells / 2.0) * side);
        self.0.hover_at(from);
        self.0.drag_at(from);
        self.0.hover_at(to);
        self.0.drop_at(to);
        self.wait();
    }

    pub(super) fn draft(&self) -> &crate::draft::GameDraft {
        self.editor().tasks.get::<GameEditor>().draft().unwrap()
    }
}

#[test]
fn an_ldtk_project_becomes_a_game_and_takes_a_new_level() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = open_caves(folder.path());
    assert!(designer.sees("4 of 4 examples can be beaten"));
    designer.give_role("ladder", "Deadly");
    assert!(!designer.sees("4 of 4") && designer.sees("of 4 examples can be beaten"));
    designer.press(CTRL, Key::Z);
    assert!(designer.sees("4 of 4 examples can be beaten"));

    designer.save_game();
    assert!(folder.path().join("caves-game/game.ron").is_file());
    designer.drag(&[(2, 12), (14, 12), (18, 8), (29, 8)]);
    designer.press(CTRL, Key::E);
    designer.click("Add to an existing project");
    designer.click("Add to project");

    let read =
        corpus::load(&folder.path().join("caves.ldtk"), designer.editor().document.game()).unwrap();
    assert_eq!(read.examples.len(), 5, "{:?}", designer.editor().notices.shown());
    assert_eq!(read.examples[4].1.level.tiles(), designer.editor().document.level().tiles());
    assert!(designer.editor().checked().unwrap().report.solution.is_some());
}

#[test]
fn questions_are_answered_one_at_a_time_and_a_verdict_says_what_is_left() {
    let hills = "
        ....................
        ....................
        .P................F.
        ####~~~####~~~######
        ####################";
    let folder =
        Folder::with(&[("a.tmx", &map_of_symbols(hills, "#~", &[('P', "Player"), ('F', "Hut")]))]);
    let mut designer = TestDesigner::drop(&folder, &[folder.path("a.tmx")]);
    assert!(designer.sees("What is the goal of a level?") && !designer.sees("What kills"));
    designer.click("Hut");
    assert!(designer.draft().reading().roles().contains(Role::Goal));
    assert!(designer.sees("What kills the player?"));
    designer.press(CTRL, Key::Z);
    assert!(designer.sees("What is the goal of a level?"));
    designer.click("Next question");
    designer.click("Tile 1 in Layer 2");
    assert!(designer.draft().reading().roles().contains(Role::Deadly));
    designer.click("The guess is close enough");
    assert!(designer.sees("This assumes that crossing the level wins it."));

    designer.save_game();
    designer.click("Problems");
    assert!(designer.sees("This assumes that crossing the level wins it."));
    designer.click("Answer the questions…");
    designer.click("The right edge");
    assert!(designer.sees("These rules fit your levels."));
}

#[test]
fn roles_markers_and_structures_are_marked_on_an_example() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = open_text(folder.path());
    designer.click("Place goal");
    designer.drag_on_example((5.0, 2.0), (5.0, 2.0));
    assert_eq!(designer.draft().markers["level"].goal, Some(Cell::new(5, 2)));
    designer.click("Structure");
    designer.drag_on_example((3.0, 1.0), (3.0, 2.0));
    assert_eq!(designer.draft().structures[0].rows, ["W", "W"]);
    designer.click("Top-down");
    assert!(designer.sees("Each step costs stamina"));

    designer.click("Cancel");
    assert!(designer.sees("Save the game?"));
    designer.click("Don't save");
    assert!(
        !designer.editor().tasks.get::<GameEditor>().is_open()
            && !folder.path().join("level-game").exists()
    );
}

#[test]
fn a_game_is_edited_under_its_project_whose_maps_are_then_read_anew() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = open_caves(folder.path());
    designer.save_game();
    let (rows, map) = (designer.rows(), designer.editor().document.project_level().map.clone());
    designer.command("Edit game");
    designer.give_role("Player", "Food");
    designer.click("Save game");
    assert!(designer.editor().document.game().roles().contains(Role::Food));
    assert!(designer.rows() != rows && designer.editor().document.project_level().map == map);
    designer.press(CTRL, Key::Z);
    assert!(
        designer.rows() == rows && designer.editor().document.game().roles().contains(Role::Start)
    );
}

#[test]
fn imported_levels_go_back_where_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = open_caves(folder.path());
    designer.save_game();
    designer.press(CTRL, Key::I);
    designer.enter_path(&folder.path().join("caves.ldtk"));
    assert_eq!(
        (
            designer.editor().document.project().levels.len(),
            &*designer.editor().document.project_level().name
        ),
        (5, "Entrance")
    );
    designer.press(CTRL, Key::E);
    designer.enter_path(&folder.path().join("copy.ldtk"));
    let json = |name| {
        serde_json::from_slice::<serde_json::Value>(&file::read(&folder.path().join(name)).unwrap())
            .unwrap()
    };
    assert!(json("copy.ldtk") == json("caves.ldtk"));
}

#[test]
fn exporting_again_never_touches_an_earlier_file_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let mut designer = TestDesigner::open(folder.path(), "M.G bbb");
    designer.press(CTRL, Key::E);
    designer.enter_path(&path("a.tmx"));
    let first = file::read(&path("a.tmx")).unwrap();

    designer.press(CTRL | Modifiers::SHIFT, Key::S);
    designer.enter_path(&path("b"));
    designer.press(CTRL, Key::A);
    designer.key(Key::Delete);
    designer.press(CTRL, Key::E);
    designer.key(Key::Enter);
    assert!(designer.sees("Replace the file?"));
    designer.key(Key::Enter);
    assert_eq!(file::read(&path("a.tmx")).unwrap(), first);
    designer.click("Export");
    designer.click("Replace");
    let second = file::read(&path("a.tmx")).unwrap();
    assert!(second != first);

    // Only the level that went there is offered that file.
    designer.command("Duplicate level");
    designer.press(CTRL, Key::E);
    designer.key(Key::Enter);
    assert!(!designer.sees("Replace the file?"));
    assert_eq!(file::read(&path("a.tmx")).unwrap(), second);
}

#[test]
fn all_levels_are_exported_to_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M.G bbb");
    designer.command("Duplicate level");
    designer.press(CTRL, Key::E);
    designer.click("All 2");
    designer.enter_path(&folder.path().join("all"));
    assert_eq!(
        corpus::load(&folder.path().join("all"), designer.editor().document.game())
            .unwrap()
            .examples
            .len(),
        2
    );
}
