//! Setting up a player with a size and physics, and playing as one.

use super::*;
use crate::draft::BuiltGame;
use crate::editor::workspaces::game::GameEditor;
use crate::editor::workspaces::level::replay::ReplayTask;
use crate::rules::Status;
use crate::testing::Folder;

/// Drops the sample project on the window, whose player gets a guessed body.
fn with_guessed_body() -> (TestDesigner, Folder) {
    let folder = Folder::with_cavern();
    let mut designer = TestDesigner::drop(&folder, &[folder.path("maps")]);
    designer.click("The player");
    (designer, folder)
}

impl TestDesigner {
    fn type_into(&mut self, label: &str, text: &str) {
        self.0.get_by_role_and_label(egui::accesskit::Role::SpinButton, label).focus();
        self.wait();
        self.enter(text);
    }
}

#[test]
fn physics_are_guessed_and_then_entered_in_the_units_of_the_games_code() {
    let (mut designer, _folder) = with_guessed_body();
    let physics = |designer: &TestDesigner| designer.draft().movement().body().unwrap().physics;
    assert!(designer.sees("These are a guess") && designer.sees("3 of 3 examples can be beaten"));

    designer.click("Given as");
    designer.click("Pixels a frame");
    designer.type_into("Run", "2.5");
    assert_eq!(physics(&designer).run, 150);
    assert!(!designer.sees("These are a guess"));
    designer.type_into("Gravity", "0");
    assert!(designer.sees("gravity must be above 0"));
    designer.press(CTRL, Key::Z);
    assert!(designer.sees("These are a guess"));

    designer.click("Try it");
    assert!(designer.sees("Space jumps"));
    designer.key(Key::Escape);
    assert!(designer.sees("Try it"));
}

#[test]
fn a_number_is_typed_into_one_field_though_notes_come_and_go_around_it() {
    let (mut designer, _folder) = with_guessed_body();
    let before = designer.draft().movement().body().unwrap().physics;
    designer.0.get_by_role_and_label(egui::accesskit::Role::SpinButton, "Run").focus();
    designer.wait();
    designer.press(CTRL, Key::A);
    // The first digit ends the guess, and makes the examples fail.
    for digit in ["2", "0", "0"] {
        designer.0.event(Event::Text(digit.into()));
        designer.wait();
    }
    let after = designer.draft().movement().body().unwrap().physics;
    assert_eq!(after, crate::game::Physics { run: 200, ..before });
}

#[test]
fn a_weak_jump_shows_where_it_fails_and_is_fitted_to_the_examples() {
    let (mut designer, _folder) = with_guessed_body();
    designer.type_into("Gravity", "1000");
    designer.type_into("Jump", "60");
    let reports = designer.editor().tasks.get::<GameEditor>().reports().unwrap();
    let (_, cause) = BuiltGame::first_failure(reports).unwrap();
    assert!(designer.sees(&cause.message) && !designer.sees("3 of 3"));
    designer.click("Show");

    designer.click("Fit the jump to the examples");
    assert!(designer.sees("3 of 3 examples can be beaten"));
    assert_eq!(designer.draft().movement().body().unwrap().physics.gravity, 1000);
}

#[test]
fn a_level_is_played_by_the_clock_beside_its_ghost_and_its_solution_is_watched() {
    let (mut designer, _folder) = with_guessed_body();
    designer.save_game();
    designer.drag(&[(3, 12), (16, 12), (22, 10), (36, 10)]);
    assert!(designer.sees("Beatable in"));

    designer.key(Key::T);
    let body =
        |designer: &TestDesigner| designer.editor().playtest().unwrap().scene().body.unwrap();
    let before = body(&designer);
    assert_eq!(Some(before.player), before.ghost);
    designer.0.key_down(Key::ArrowRight);
    designer.0.run_steps(11);
    designer.0.key_up(Key::ArrowRight);
    let seconds = designer.editor().playtest().unwrap().seconds().unwrap();
    assert!((0.48..0.54).contains(&seconds), "{seconds}");
    assert!(body(&designer).player.left > before.player.left + 1.0);
    assert_ne!(body(&designer).ghost, before.ghost);
    designer.key(Key::R);
    assert_eq!(body(&designer), before);
    designer.click("Ghost");
    assert_eq!(body(&designer).ghost, None);
    designer.key(Key::Escape);

    let replay = designer.0.state_mut().state.editor.tasks.get_mut::<ReplayTask>();
    replay.seek(replay.moves());
    designer.wait();
    let (scene, ..) = designer.editor().tasks.get::<ReplayTask>().scene().unwrap();
    assert_eq!(scene.status, Status::Won);
}

#[test]
fn the_ruins_open_on_a_whole_map_whose_solution_takes_the_key_through_the_gate() {
    let folder = Folder::with(&[]);
    let mut designer = TestDesigner::start(&folder.path(""), None);
    designer.command("New Ruins project");
    assert!(
        designer.sees("Beatable in") && designer.editor().document.project_level().map.is_some()
    );
    assert_eq!(['K', 'D'].map(|it| designer.rows().matches(it).count()), [1, 3]);

    let replay = designer.0.state_mut().state.editor.tasks.get_mut::<ReplayTask>();
    replay.seek(replay.moves());
    designer.wait();
    let (scene, ..) = designer.editor().tasks.get::<ReplayTask>().scene().unwrap();
    let (game, level) = (designer.editor().document.game(), designer.editor().document.level());
    let gone =
        String::from_iter(scene.cleared.iter().map(|&cell| game.symbol(level.tiles()[cell])));
    assert!(scene.status == Status::Won && gone.ends_with("KDDD"), "{gone}");
}
