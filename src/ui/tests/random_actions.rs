//! Seeded random commands and strokes, none of which waits for the work of the last.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::editor::document::settings;
use crate::editor::files::game;
use crate::editor::tasks::Task;
use crate::editor::tasks::training::TrainingTask;
use crate::editor::workspaces::game::GameEditor;
use crate::formats::storage::project;
use crate::generate::{Method, Training};
use crate::project::Project;
use crate::testing::Folder;
use crate::ui::command::Command;
use crate::ui::workspace::Workspace;

const ACTIONS: usize = 200;

impl TestDesigner {
    fn act_at_random(&mut self, commands: &[Command], rng: &mut ChaCha8Rng) {
        let size = self.editor().document.level().size();
        let mut cell = || (rng.random_range(-1..=size.width), rng.random_range(-1..=size.height));
        let cells = [cell(), cell(), cell()];
        let state = &mut self.0.state_mut().state;
        match rng.random_range(0..10) {
            // Any other answer might write a file.
            _ if state.is_modal() => self.0.key_press(Key::Escape),
            // Nothing leads out of the game screen but its own buttons.
            _ if state.editor.tasks.get::<GameEditor>().is_open() => {
                state.editor.with_files(game::close);
            }
            0..3 if state.workspace == Workspace::Level => self.stroke(&cells),
            3 => {
                let method = *Method::ALL.choose(rng).unwrap();
                if method.objection(state.editor.document.game()).is_none() {
                    settings::set_training(
                        &mut state.editor.document,
                        Training { method, ..Training::default() },
                    );
                }
            }
            4 => state.commands.push(Command::Workspace(Workspace::Level)),
            _ => state.commands.push(*commands.choose(rng).unwrap()),
        }
        self.0.step();
    }
}

impl TestDesigner {
    fn survive_random_actions(&mut self, folder: &Path, seed: u64) {
        // The suggested segments are no edit, so they must be there before the first one.
        self.press(CTRL, Key::Num2);
        self.press(CTRL, Key::Num1);
        let is_leaving =
            |it: &Command| matches!(it, Command::Quit | Command::New | Command::NewIn(_));
        let commands = Vec::from_iter(Command::all().filter(|command| !is_leaving(command)));
        let (first, mut rng) =
            (self.editor().document.project().clone(), ChaCha8Rng::seed_from_u64(seed));
        let game = first.game.loaded.name();
        for _ in 0..ACTIONS {
            self.act_at_random(&commands, &mut rng);
            assert!(!self.sees("internal error"), "{game}: {:?}", self.editor().notices.shown());
        }

        let editor = &mut self.0.state_mut().state.editor;
        editor.with_task(TrainingTask::cancel);
        editor.cancel_work();
        let (last, position) =
            (editor.document.project().clone(), editor.document.history().position());
        editor.document.go_to(0);
        assert!(*editor.document.project() == first, "{game}: undoing did not lead back");
        editor.document.go_to(position);
        assert!(*editor.document.project() == last, "{game}: redoing did not lead on");

        let path = folder.join("random.waytile");
        project::write(&path, &last, None).unwrap();
        let kept = |Project { mut levels, network, .. }| {
            // Of the level as it was last drawn, only the tiles matter.
            let drawn =
                levels.iter_mut().map(|it| it.last_drawn.take().map(|it| it.tiles().clone()));
            (drawn.collect::<Vec<_>>(), levels, network)
        };
        assert!(kept(project::read(&path).unwrap().0) == kept(last), "{game}");
    }
}

#[test]
fn random_actions_during_running_jobs_break_nothing_and_lose_nothing() {
    for (game, seed) in ["Digger", "Platformer", "Climber", "Dungeon", "Crypt"].into_iter().zip(0..)
    {
        let folder = tempfile::tempdir().unwrap();
        let mut designer = TestDesigner::start(folder.path(), None);
        designer.command(&format!("New {game} project"));
        designer.survive_random_actions(folder.path(), seed);
    }
}

#[test]
fn random_actions_break_no_map_and_lose_none() {
    for seed in 0..3 {
        let (folder, _) = Folder::with_cavern_game();
        TestDesigner::drop(&folder, &[folder.path("game")])
            .survive_random_actions(&folder.path(""), seed);
    }
}
