//! A VGDL game in the window.

use super::*;
use crate::editor::document::settings;
use crate::editor::files::export::ExportTask;
use crate::editor::workspaces::analysis::AnalysisTask;
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::generate::{Method, Settings, Training};
use crate::rules::Status;
use crate::ui::command::Command;
use crate::ui::workspace::Workspace;

const CRYPT: &str = include_str!("../../../tilesets/crypt/crypt.txt");

/// Starts on a game's file, which has one level beside it, and turns to that level.
fn on_own_game(folder: &Path, rows: &str) -> TestDesigner {
    let write =
        |name, text: &str| file::write(&folder.join(name), text.as_bytes(), IfExists::Replace);
    write("tomb.txt", CRYPT).unwrap();
    write("tomb_lvl0.txt", &rows.replace(' ', "\n")).unwrap();
    let mut designer = TestDesigner::start(folder, Some(folder.join("tomb.txt")));
    assert!(designer.sees("Beatable in"), "the first level is generated");
    designer.click("tomb_lvl0");
    designer
}

#[test]
fn a_game_file_is_opened_painted_saved_reopened_and_exported() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = on_own_game(folder.path(), "Ak..d");
    assert!(designer.sees("Beatable in 4 moves"));
    designer.click("Wall");
    designer.drag(&[(3, 0)]);
    assert!(designer.sees("Cannot be beaten") && designer.sees("This door is walled off"));
    designer.press(CTRL, Key::Z);
    designer.click("Coin");
    designer.drag(&[(2, 0)]);

    let (project, level) = (folder.path().join("tomb.waytile"), folder.path().join("out.txt"));
    designer.press(CTRL, Key::S);
    designer.enter(project.to_str().unwrap());
    let mut designer = TestDesigner::start(folder.path(), Some(project));
    designer.click("tomb_lvl0");
    assert_eq!((designer.editor().document.game().name(), &*designer.rows()), ("tomb", "Akc.d"));
    designer.press(CTRL, Key::E);
    designer.0.state_mut().state.editor.tasks.get_mut::<ExportTask>().form_mut().unwrap().path =
        level.clone();
    designer.click("Export");
    assert_eq!(file::read_text(&level).unwrap(), "Akc.d\n");
}

#[test]
fn a_level_is_played_with_the_keys_and_its_solution_watched() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = on_own_game(folder.path(), "Akd");
    designer.click("Play");
    designer.0.run_steps(20);
    assert_eq!(designer.editor().playtest().unwrap().steps().len(), 1, "it waits for a key");
    designer.key(Key::ArrowRight);
    assert!(designer.sees("Score 2, key 1."));
    designer.key(Key::ArrowRight);
    assert!(designer.sees("You won") && !designer.sees("Keep run"));
    designer.key(Key::Escape);

    designer.0.state_mut().state.editor.tasks.get_mut::<ReplayTask>().seek(2);
    designer.wait();
    assert_eq!(designer.editor().tasks.get::<ReplayTask>().scene().unwrap().0.status, Status::Won);
}

#[test]
fn an_evolution_is_watched_and_stopped_and_keeps_locked_cells() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.command("New Crypt project");
    designer.click("Spikes");
    designer.drag(&[(5, 5)]);
    let (before, editor) = (designer.rows(), &mut designer.0.state_mut().state.editor);
    editor.preferences.is_live = false;
    settings::set_training(
        &mut editor.document,
        Training { method: Method::Evolve, ..Training::default() },
    );
    settings::set(
        &mut editor.document,
        "Change effort",
        Settings { steps: Some(u64::MAX), ..Settings::seeded(2) },
    );
    designer.wait();
    assert!(designer.sees("Press More"));

    designer.0.key_press(Key::G);
    while !designer.sees("Stop and keep this") {
        std::thread::sleep(std::time::Duration::from_millis(20));
        designer.0.step();
    }
    assert!(designer.sees("Best fitness"));
    assert_eq!(designer.rows(), before);
    designer.click("Stop and keep this");
    assert!(designer.rows() != before && designer.sees("Beatable in"));
    assert_eq!(designer.rows().split(' ').nth(5).unwrap().chars().nth(5), Some('^'));
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.rows(), before);
}

#[test]
fn the_library_is_browsed_and_grows_with_a_folder_of_games() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = on_own_game(folder.path(), "wwww wAkd wwww");
    designer.click("Pattern library…");
    assert!(designer.sees("from 19 levels of 4 games"));
    designer.click("With avatar");
    designer.click("Pattern 2");
    assert!(designer.sees("It places the avatar."));
    designer.click("Close");

    designer.command("New Quarry project");
    designer
        .0
        .state_mut()
        .state
        .editor
        .with_files(|files, cx| files.open_dropped(folder.path(), cx));
    designer.wait();
    designer.click("Corpus");
    assert!(designer.sees("The patterns of 1 level of 1 VGDL game"));
}

#[test]
fn what_needs_planned_moves_is_disabled_and_the_rest_works() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.press(CTRL, Key::Num2);
    designer.command("New Crossing project");
    let state = &designer.0.state().state;
    assert_eq!(state.workspace, Workspace::Level);
    let barred = Vec::from_iter(
        Command::all().filter(|it| it.why_unavailable(state.editor.document.game()).is_some()),
    );
    assert!(barred.contains(&Command::FixAll) && barred.iter().all(|it| !it.is_enabled(state)));

    designer.click("Variation 2");
    designer.click("Metrics");
    assert!(designer.sees("Fitness"));
    designer.press(CTRL, Key::Num3);
    designer.0.state_mut().state.editor.tasks.get_mut::<AnalysisTask>().settings_mut().count = 2;
    designer.click("Sample");
    let batches = designer.editor().tasks.get::<AnalysisTask>().batches();
    assert_eq!(Vec::from_iter(batches.iter().map(|it| it.samples.len())), [6, 2]);
}
