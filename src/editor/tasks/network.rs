//! Model files, and what only a network can do: imagine a path, and end a level.

use std::path::PathBuf;
use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::{Editor, Layer};
use crate::formats::IfExists;
use crate::formats::model::{self, SavedModel};
use crate::generate::{Method, Network, Settings};
use crate::jobs::{Crash, Derived, Job, Progress};
use crate::level::{Grid, Level, Section};
use crate::project::{Corpus, ProjectLevel};

#[derive(Default)]
pub struct Musings {
    path: Derived<Subject, Option<Grid<bool>>>,
    /// The level that is to be given another length, and the work of finding that.
    ending: Option<(Arc<Level>, Job<Option<Level>>)>,
}

type Subject = (Arc<Network>, Arc<Level>, Settings);

impl Musings {
    pub fn progress(&self) -> Option<Progress> {
        self.ending.as_ref().map(|(_, job)| job.progress()).or_else(|| self.path.progress())
    }

    pub fn cancel(&mut self) {
        self.path.cancel();
        self.ending = None;
    }
}

impl Editor {
    /// The network that levels are grown with, if the method is the LSTM and there is one.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.model()?.network()
    }

    /// Where the network thinks that the player goes. It may be an edit behind.
    pub fn imagined_path(&self) -> Option<&Grid<bool>> {
        let path = self.network().and(self.musings.path.latest())?.as_ref();
        path.filter(|path| path.size() == self.level().size())
    }

    /// Goes back to the network that came with the game.
    pub fn forget_network(&mut self) {
        self.edit(StepId::new(), "Forget network", |project| project.network = None);
    }

    /// Grows the level afresh, as long as the network makes it when it is left to end it.
    pub fn grow_until_end(&mut self) {
        let Some(model) = self.model().cloned() else { return };
        if self.may_edit(Layer::Structure) {
            let (level, settings) = (Arc::clone(self.level()), self.design().settings.clone());
            let subject = Arc::clone(&level);
            let job = self.worker.start("Growing", move |_| model.until_end(&level, &settings));
            self.musings.ending = Some((subject, job));
        }
    }

    pub fn save_model(&mut self, path: PathBuf) {
        let (game, training) = (Arc::clone(self.game()), self.project().training);
        let Some((model, lesson)) = self.model().cloned().zip(self.lesson()) else {
            return self.notices.error("Nothing was saved: there is no model yet.");
        };
        self.write_file(["Saving", "Saved"], path, move |path| {
            let spelled_out = || SavedModel::TrainingData(lesson.spelled_out(&game, training));
            let saved = model.network().cloned().map_or_else(spelled_out, SavedModel::Network);
            model::write(path, &saved, &game, IfExists::Replace)
        });
    }

    pub fn load_model(&mut self, path: PathBuf) {
        let game = Arc::clone(self.game());
        let read = move || model::read(&path, &game).map(|saved| (saved, game));
        self.with_disk("Opening", read, |editor, (saved, game)| {
            if Arc::ptr_eq(&game, editor.game()) {
                editor.take_up_model(saved);
            }
        });
    }

    fn take_up_model(&mut self, saved: SavedModel) {
        let step = StepId::new();
        self.edit(step, "Load model", |project| match saved {
            SavedModel::Network(network) => {
                (project.recipe, project.training.method) = (network.recipe(), Method::Lstm);
                project.network = Some(network);
            }
            SavedModel::TrainingData(lesson) => {
                let chunk =
                    |(tiles, at)| ProjectLevel::new(Section(at).letter(), Level::new(tiles));
                project.training = lesson.training;
                project.corpus = Corpus {
                    starter_levels: false,
                    levels: lesson
                        .examples
                        .into_iter()
                        .map(|it| ProjectLevel::new(it.name, it.level))
                        .collect(),
                    picked: lesson.picked.into_iter().zip(0..Section::MOST).map(chunk).collect(),
                    ..Corpus::default()
                };
            }
        });
        self.grow_if_live(step);
    }

    pub fn update_musings(&mut self) -> Result<(), Crash> {
        let outcome = self.musings.ending.as_ref().and_then(|(_, job)| job.poll());
        let subject = self.musings.ending.take_if(|_| outcome.is_some());
        if let (Some(Some(ended)), Some((subject, _))) = (outcome.transpose()?, subject)
            && Arc::ptr_eq(&subject, self.level())
        {
            let step = StepId::new();
            self.selection = None;
            self.set_level(step, "Grow until the end", ended);
            self.grow_within(step);
        }

        let is_wanted = self.layers[Layer::Path].is_visible && !self.is_growing();
        let model = self.model().filter(|_| is_wanted).cloned();
        let Some((network, model)) = self.network().cloned().zip(model) else {
            self.musings.path.postpone();
            return Ok(());
        };
        let subject = (network, Arc::clone(self.level()), self.design().settings.clone());
        self.musings.path.follow(subject, |subject| {
            let (_, level, settings) = subject.clone();
            self.worker.start("Imagining a path", move |_| model.imagined_path(&level, &settings))
        })
    }
}
