//! Saving the model that is in use, and loading one into the project.

use std::path::PathBuf;
use std::sync::Arc;

use super::disk::{DiskQueue, DiskWork};
use crate::editor::document::history::StepId;
use crate::editor::document::{Document, sections};
use crate::editor::tasks::TaskContext;
use crate::editor::tasks::learning::LearningTask;
use crate::formats::IfExists;
use crate::formats::model::{self, SavedModel};
use crate::generate::Method;
use crate::project::{Corpus, ProjectLevel};

pub fn save(disk: &mut DiskQueue, path: PathBuf, cx: &mut TaskContext<'_>) {
    let (game, training) = (Arc::clone(cx.document.game()), cx.document.project().training);
    let learning = cx.tasks.get::<LearningTask>();
    let Some((model, examples)) =
        learning.model().cloned().zip(learning.selected_examples(cx.document))
    else {
        return cx.notices.error("Nothing was saved: there is no model yet.");
    };
    disk.write_file(DiskWork::Saving, "Saved", path, move |path| {
        let of_examples = || SavedModel::TrainingData(examples.to_saved(&game, training));
        let saved = model.network().cloned().map_or_else(of_examples, SavedModel::Network);
        model::write(path, &saved, &game, IfExists::Replace)
    });
}

pub fn load(disk: &mut DiskQueue, path: PathBuf, document: &Document) {
    let game = Arc::clone(document.game());
    let read = move || model::read(&path, &game).map(|saved| (saved, game));
    disk.start(DiskWork::Opening, read, |(saved, game), _, cx| {
        if Arc::ptr_eq(&game, cx.document.game()) {
            apply(saved, cx.document);
        }
    });
}

/// A network is used as it is. Any other model was saved as its examples, which become the corpus.
fn apply(saved: SavedModel, document: &mut Document) {
    let step = StepId::new();
    document.edit(step, "Load model", |project| match saved {
        SavedModel::Network(network) => {
            (project.recipe, project.training.method) = (network.recipe(), Method::Lstm);
            project.network = Some(network);
        }
        SavedModel::TrainingData(saved) => {
            let levels = saved.examples.into_iter().map(ProjectLevel::from);
            project.training = saved.training;
            project.corpus = Corpus {
                starter_levels: false,
                levels: levels.collect(),
                picked: sections::lettered(saved.picked),
                ..Corpus::default()
            };
        }
    });
    document.request_live_growth(step);
}
