//! From Tiled maps to a game of whole maps, and from a route to a map in the game's own art.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::*;
use crate::editor::files::export_form;
use crate::editor::workspaces::game::GameEditor;
use crate::formats::storage::images;
use crate::formats::{self, corpus};
use crate::game::Role;
use crate::testing::Folder;
use crate::ui::game_screen::CANVAS;

impl TestDesigner {
    /// Starts, and drops some files on the window.
    pub(super) fn drop(folder: &Folder, paths: &[PathBuf]) -> Self {
        let mut designer = Self::start(&folder.path(""), None);
        paths.iter().for_each(|path| {
            designer
                .0
                .state_mut()
                .state
                .editor
                .with_files(|files, cx| files.open_dropped(path, cx));
        });
        designer.wait();
        designer
    }

    /// Drops the sample project's folder on the window.
    fn drop_cavern() -> (Self, Folder) {
        let folder = Folder::with_cavern();
        (Self::drop(&folder, &[folder.path("maps")]), folder)
    }

    /// Drops a game that Waytile 0.1.0 made from a Tiled map.
    fn drop_released_game() -> (Self, Folder) {
        let folder = Folder::with(&[]);
        for part in ["game", "maps"] {
            folder.copy_from(&format!("tests/released/tiled-game/{part}"), part);
        }
        (Self::drop(&folder, &[folder.path("game")]), folder)
    }

    fn click_on_example(&mut self, cell: Cell) {
        let (rect, size) = (self.0.get_by_label(CANVAS).rect(), self.draft().maps()[0].size);
        let cells = egui::vec2(size.width as f32, size.height as f32);
        let side = (rect.size() / cells).min_elem().floor();
        let middle = egui::vec2(cell.x as f32 + 0.5, cell.y as f32 + 0.5);
        let point = rect.center() + (middle - cells / 2.0) * side;
        self.0.hover_at(point);
        self.0.drag_at(point);
        self.0.drop_at(point);
        self.wait();
    }

    fn drafted_roles(&self) -> Vec<Role> {
        let preview = self.editor().tasks.get::<GameEditor>().preview().unwrap();
        preview.built.game.roles().iter().collect()
    }

    /// How long it takes from an action until a frame in which something holds.
    fn time_until(
        &mut self,
        act: impl FnOnce(&mut Editor),
        holds: impl Fn(&Editor) -> bool,
    ) -> Duration {
        let start = Instant::now();
        act(&mut self.0.state_mut().state.editor);
        while !holds(self.editor()) {
            assert!(start.elapsed().as_secs() < 120, "{:?}", self.editor().notices.shown());
            std::thread::sleep(Duration::from_millis(16));
            self.0.step();
        }
        start.elapsed()
    }

    /// The quickest of a few frames in which the canvas cannot use the picture that it had.
    fn time_of_drawing(&mut self) -> Duration {
        let frame = |number: u8| {
            self.0
                .state_mut()
                .state
                .editor
                .document
                .map_visibility_mut()
                .set(&number.to_string(), false);
            let start = Instant::now();
            self.0.step();
            start.elapsed()
        };
        (0..9).map(frame).min().unwrap()
    }

    fn maps_in_view(&mut self) -> usize {
        self.0.run_steps(4);
        self.0.state().state.maps.count()
    }
}

#[test]
fn maps_become_a_game_whose_levels_are_drawn_and_exported_in_its_art() {
    let (mut designer, folder) = TestDesigner::drop_cavern();
    assert!(designer.sees("3 of 3 examples can be beaten"));
    assert!(designer.sees(designer.draft().guess().unwrap().summary.get(1..12).unwrap()));
    assert_eq!(designer.maps_in_view(), 4);
    designer.save_game();

    designer.click("Look like");
    designer.0.get_all_by_label_contains("entrance").last().unwrap().click();
    designer.wait();
    designer.drag(&[(3, 13), (16, 13), (22, 10), (40, 10)]);
    let map = designer.editor().document.project_level().map.clone().unwrap();
    assert_eq!((&*map.name, map.size.width, map.is_generated), ("entrance", 44, true));
    assert!(designer.editor().growth_failure().is_none() && designer.maps_in_view() > 1);
    designer.key(Key::O);
    assert_eq!(designer.maps_in_view(), 0);

    designer.press(CTRL, Key::E);
    designer.key(Key::Enter);
    let game = Arc::clone(designer.editor().document.game());
    let read = corpus::load_one(&folder.path("maps/Level 1.tmx"), &game, None).unwrap();
    assert_eq!(read.level.tiles(), designer.editor().document.level().tiles());
    assert_eq!(read.map.unwrap().layers[0].content, map.layers[0].content);

    designer.press(CTRL | Modifiers::SHIFT, Key::E);
    designer.enter_path(&folder.path("level.png"));
    assert_eq!(
        file::read(&folder.path("level.png")).unwrap(),
        images::map_png(&map, &game, &[]).unwrap().0
    );
}

#[test]
fn a_lift_is_guessed_and_its_speed_is_set_by_clicking_on_it() {
    let folder = Folder::with(&[]);
    folder.copy_from("tests/projects/version-3/maps", "maps");
    let mut designer = TestDesigner::drop(&folder, &[folder.path("maps")]);

    designer.click_on_example(Cell::new(7, 7));
    designer.click("Own speed");
    assert_eq!(
        designer.draft().motion(&"layer:Things,object:Lift".parse().unwrap()).speed,
        Some(32)
    );
}

#[test]
fn a_cut_prop_is_listed_as_a_warning_and_fixed_in_one_step() {
    let (folder, _) = Folder::with_cavern_game();
    let cap = "25,26,27";
    folder.write(
        "cut/entrance.tmx",
        folder
            .read("maps/entrance.tmx")
            .replacen(cap, "0,26,27", 1)
            .replace("cavern.tsx", "../maps/cavern.tsx"),
    );
    let mut designer = TestDesigner::drop(&folder, &[folder.path("game")]);
    designer.press(CTRL, Key::I);
    designer.enter_path(&folder.path("cut/entrance.tmx"));
    assert!(designer.sees("Beatable") && designer.sees("Only a part of this prop"));
    designer.click("Fix all");
    designer.key(Key::Enter);
    assert!(designer.sees("Beatable") && !designer.sees("Only a part of this prop"));
    designer.press(CTRL, Key::Z);
    assert!(designer.sees("Only a part of this prop"));
}

#[test]
fn roles_are_given_in_the_list_and_in_the_picture() {
    let (mut designer, _folder) = TestDesigner::drop_cavern();
    designer.give_role("Sign", "Food");
    assert!(designer.drafted_roles().contains(&Role::Food));
    designer.click("Keep only the roles I give");
    assert_eq!(designer.drafted_roles(), [Role::Open, Role::Solid, Role::Food]);

    designer.click_on_example(Cell::new(0, 17));
    assert!(designer.sees("IN THE CELL") && !designer.sees("Role of Sign"));
    designer.give_role("the layer Ground", "Deadly");
    assert!(designer.drafted_roles().contains(&Role::Deadly));
    designer.click("Show everything");
    assert!(designer.sees("Role of Sign"));
    (0..3).for_each(|_| designer.press(CTRL, Key::Z));
    assert!(designer.sees("3 of 3 examples can be beaten"));
}

#[test]
fn the_runner_up_is_one_click_away_and_so_is_the_way_back() {
    let (mut designer, _folder) = TestDesigner::drop_cavern();
    let taken = |designer: &TestDesigner| designer.draft().guess().unwrap().summary.clone();
    let (first, second) = (taken(&designer), designer.draft().runner_up().unwrap().summary.clone());
    designer.click("Use the runner-up");
    assert_eq!(taken(&designer), second);
    designer.click("Use the runner-up");
    assert_eq!(taken(&designer), first);
}

#[test]
fn a_game_of_one_layer_stays_as_it_is_until_it_is_upgraded() {
    let (mut designer, folder) = TestDesigner::drop_released_game();
    assert!(
        designer.editor().document.project_level().map.is_none()
            && designer.sees("fills only one layer")
    );

    designer.click("Upgrade…");
    assert!(formats::game::load(&folder.path("game")).unwrap().reading().is_none());
    designer.click("Save game");
    let map = designer.editor().document.project_level().map.clone().unwrap();
    assert!(map.layers.iter().any(|layer| layer.name == "Sky" && layer.is_filled()));
    assert!(designer.editor().checked().unwrap().report.solution.is_some());
    assert!(!designer.sees("fills only one layer"));
}

#[test]
fn a_game_of_one_layer_is_edited_and_never_loses_a_tile_in_use() {
    let (mut designer, _folder) = TestDesigner::drop_released_game();
    designer.command("Edit game");
    designer.give_role("Player", "Left out");
    designer.click("Save game");
    assert!(designer.sees("give that tile a role"));
    designer.press(CTRL, Key::Z);
    designer.give_role("Coin", "Item");
    designer.click("Save game");
    let game = designer.editor().document.game();
    assert!(game.roles().contains(Role::Item) && game.reading().is_none());
}

/// Drops in the maps, accepts the guess, draws the level's own solution as a route, and exports.
#[test]
#[ignore = "needs WAYTILE_DATA"]
fn the_main_job_runs_on_real_games() {
    let mut failures = Vec::new();
    for real in crate::testing::real_games() {
        let (folder, name) = (Folder::with(&[]), real.maps[0].display());
        let mut designer = TestDesigner::start(&folder.path(""), None);
        let to_guess = designer.time_until(
            |editor| {
                real.maps
                    .iter()
                    .for_each(|path| editor.with_files(|files, cx| files.open_dropped(path, cx)));
            },
            |editor| {
                let it = editor.tasks.get::<GameEditor>();
                it.preview().is_some() && !it.is_reading()
            },
        );
        designer.wait();
        designer.click("Save game…");
        let to_level = designer.time_until(
            |editor| {
                editor.with_files(|files, cx| files.answer_path(&folder.path("game"), false, cx));
            },
            |editor| {
                editor.document.project_level().map.is_some() || editor.growth_failure().is_some()
            },
        );
        println!("{to_guess:.2?} to the guess, {to_level:.2?} more to the first level: {name}");
        designer.wait();

        // The notice that the game was saved would cover part of the canvas.
        let notices = &mut designer.0.state_mut().state.editor.notices;
        notices.shown().to_vec().iter().for_each(|notice| notices.dismiss(&notice.text));
        designer.press(CTRL, Key::Num0);
        let solution = designer.editor().checked().and_then(|it| it.report.solution.clone());
        let cells = solution.iter().flat_map(|it| it.cells()).step_by(4).map(|it| (it.x, it.y));
        let mut cells: Vec<_> = cells.collect();
        // A guess can put the goal beside the start, and such a solution is too short to draw.
        let middle = designer.editor().document.level().size().region().centre();
        cells.extend((cells.len() == 1).then_some((middle.x, middle.y)));
        if cells.len() > 1 {
            designer.drag(&cells);
        }
        let editor = designer.editor();
        let path = folder
            .path("new")
            .with_extension(export_form::format_of_maps(&editor.document).unwrap().extension());
        if editor.document.level().route.is_empty() || editor.growth_failure().is_some() {
            failures.push(format!("{name}: {:?}", editor.growth_failure()));
        }
        assert!(designer.maps_in_view() > 0, "{name}");
        println!("{:.2?} for a frame that draws a new map", designer.time_of_drawing());
        designer.press(CTRL, Key::E);
        designer.enter_path(&path);
        let read = corpus::load(&path, designer.editor().document.game()).unwrap().examples;
        assert_eq!(
            read.last().unwrap().1.level.tiles(),
            designer.editor().document.level().tiles(),
            "{name}"
        );
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
