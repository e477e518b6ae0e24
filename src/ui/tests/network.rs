//! Training and using a network.

use super::*;
use crate::editor::document::settings;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::network;
use crate::editor::tasks::training::TrainingTask;
use crate::generate::{Method, Recipe};

impl TestDesigner {
    fn use_tiny_recipe(&mut self, epochs: u16) {
        let recipe =
            Recipe { layers: 1, units: 16, batch: 8, epochs, practice: false, ..Recipe::default() };
        settings::set_recipe(&mut self.0.state_mut().state.editor.document, recipe);
        self.wait();
    }

    fn choose_network(&mut self) {
        self.click("Method");
        self.click("Model");
        self.click("Neural network");
    }
}

#[test]
fn a_newcomer_tries_the_built_in_network_and_sees_its_path() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.command("New Platformer project");
    let before = designer.rows();
    designer.choose_network();
    assert!(designer.sees("The built-in network") && designer.sees("Beatable in"));
    assert_ne!(designer.rows(), before);
    assert!(
        network::imagined_path(&designer.editor().tasks, &designer.editor().document)
            .unwrap()
            .values()
            .contains(&true)
    );

    let before = designer.editor().document.level().clone();
    designer.0.hover_at(designer.point((20, 5)));
    designer.key(Key::C);
    let after = designer.editor().document.level().clone();
    let changed = before.size().cells().filter(|&cell| before.tiles()[cell] != after.tiles()[cell]);
    assert!(changed.map(|cell| cell.x).min().is_some_and(|first| first >= 20));

    designer.command("Clear route");
    designer.click("Grow until the end");
    assert!(
        designer.editor().document.level().size() != before.size() && designer.sees("Beatable in")
    );
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.editor().document.level().size(), before.size());
}

#[test]
fn a_trained_network_is_used_saved_undone_and_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.use_tiny_recipe(3);
    designer.command("Train a network");
    designer.click("Train");
    assert!(designer.sees("Trained for 3 epochs") && designer.sees("Epoch 1"));
    let network = designer.editor().tasks.get::<LearningTask>().network().unwrap().clone();
    assert_eq!(network.recipe().units, 16);

    let (model, project) = (folder.path().join("mine.wtmodel"), folder.path().join("mine.waytile"));
    designer.click("Save model…");
    designer.enter(model.to_str().unwrap());
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.editor().document.project().training.method, Method::Multilayer);
    designer.click("Load model…");
    designer.enter(model.to_str().unwrap());
    assert_eq!(designer.editor().tasks.get::<LearningTask>().network(), Some(&network));

    designer.press(CTRL, Key::S);
    designer.enter(project.to_str().unwrap());
    let mut later = TestDesigner::start(folder.path(), Some(project));
    assert_eq!(later.editor().tasks.get::<LearningTask>().network(), Some(&network));
    later.command("New Dungeon project");
    later.command("Load model");
    later.enter(model.to_str().unwrap());
    assert!(later.sees("it was trained for digger, not dungeon"));
}

#[test]
fn cancelling_keeps_the_best_network_so_far() {
    let folder = tempfile::tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    designer.use_tiny_recipe(2000);
    designer.command("Train a network");
    designer.0.get_by_label("Train").click();
    while designer.editor().tasks.get::<TrainingTask>().samples().is_empty() {
        designer.0.step();
    }
    designer.0.step();
    assert!(designer.sees("left, unless"));
    designer.click("Cancel, and keep the best");
    let (kept, epochs) = (
        designer.editor().tasks.get::<LearningTask>().network().unwrap(),
        designer.editor().tasks.get::<TrainingTask>().epochs(),
    );
    assert!(epochs.contains(&kept.epoch()) && designer.sees("is now in use"));
}

#[test]
fn the_model_of_a_chain_is_saved_with_its_examples() {
    let folder = tempfile::tempdir().unwrap();
    let (mut designer, model) =
        (TestDesigner::start(folder.path(), None), folder.path().join("chain.wtmodel"));
    let before = designer.rows();
    designer.command("Save model");
    designer.enter(model.to_str().unwrap());
    designer.command("Load model");
    designer.enter(model.to_str().unwrap());
    assert!(!designer.editor().document.project().corpus.starter_levels);
    assert_eq!(designer.rows(), before);
}
