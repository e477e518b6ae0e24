//! A seeded storm of commands and strokes, none of which waits for the work of the last.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::formats::storage::project;
use crate::generate::{Method, Training};
use crate::project::Project;
use crate::testing::Folder;
use crate::ui::command::Command;
use crate::ui::state::Workspace;

const ACTIONS: usize = 200;

impl Designer {
    fn act_at_random(&mut self, commands: &[Command], rng: &mut ChaCha8Rng) {
        let size = self.editor().level().size();
        let mut cell = || (rng.random_range(-1..=size.width), rng.random_range(-1..=size.height));
        let cells = [cell(), cell(), cell()];
        let desk = &mut self.0.state_mut().desk;
        match rng.random_range(0..10) {
            // Any other answer might write a file.
            _ if desk.is_modal() => self.0.key_press(Key::Escape),
            // Nothing leads out of the game screen but its own buttons.
            _ if desk.editor.workshop.is_some() => desk.editor.leave_workshop(),
            0..3 if desk.workspace == Workspace::Level => self.stroke(&cells),
            3 => {
                let method = *Method::ALL.choose(rng).unwrap();
                if method.objection(desk.editor.game()).is_none() {
                    desk.editor.set_training(Training { method, ..Training::default() });
                }
            }
            4 => desk.commands.push(Command::Workspace(Workspace::Level)),
            _ => desk.commands.push(*commands.choose(rng).unwrap()),
        }
        self.0.step();
    }
}

impl Designer {
    fn weather_storm(&mut self, folder: &Path, seed: u64) {
        let is_leaving =
            |it: &Command| matches!(it, Command::Quit | Command::New | Command::NewIn(_));
        let commands = Vec::from_iter(Command::all().filter(|command| !is_leaving(command)));
        let (first, mut rng) = (self.editor().project().clone(), ChaCha8Rng::seed_from_u64(seed));
        let game = first.game.loaded.name();
        for _ in 0..ACTIONS {
            self.act_at_random(&commands, &mut rng);
            assert!(!self.sees("internal error"), "{game}: {:?}", self.editor().notices.shown());
        }

        let editor = &mut self.0.state_mut().desk.editor;
        editor.stop_training();
        editor.cancel_work();
        let (last, position) = (editor.project().clone(), editor.document().position());
        editor.travel_to(0);
        assert!(*editor.project() == first, "{game}: undoing did not lead back");
        editor.travel_to(position);
        assert!(*editor.project() == last, "{game}: redoing did not lead on");

        let path = folder.join("storm.waytile");
        project::write(&path, &last).unwrap();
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
fn a_storm_of_actions_during_running_jobs_breaks_nothing_and_loses_nothing() {
    for (game, seed) in ["Digger", "Platformer", "Climber", "Dungeon", "Crypt"].into_iter().zip(0..)
    {
        let folder = tempfile::tempdir().unwrap();
        let mut designer = Designer::start(folder.path(), None);
        designer.command(&format!("New {game} project"));
        designer.weather_storm(folder.path(), seed);
    }
}

#[test]
fn a_storm_breaks_no_map_and_loses_none() {
    for seed in 0..3 {
        let (folder, _) = Folder::with_cavern_game();
        Designer::drop(&folder, &[folder.path("game")]).weather_storm(&folder.path(""), seed);
    }
}
