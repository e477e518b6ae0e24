//! Keeping a model trained on the project's corpus.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::editor::Editor;
use crate::editor::document::StepId;
use crate::editor::document::levels::unused_name;
use crate::formats::model::{self, SavedModel};
use crate::formats::storage::vgdl;
use crate::formats::{self, builtin, corpus};
use crate::game::Game;
use crate::generate::{self, Example, Method, Model, Network, PatternLibrary, Training};
use crate::jobs::{Crash, Derived, Progress};
use crate::level::{Grid, PathMark};
use crate::metrics::ReferenceCorpus;
use crate::project::{Corpus, ExampleId, Project, ProjectGame, ProjectLevel};
use crate::solve::Monitor;

/// Reading is apart from training, so that leaving out one example does not read them all again.
#[derive(Default)]
pub struct Learning {
    shelves: Derived<Sources, Arc<[Shelf]>>,
    model: Derived<(Sources, Choice), Result<Arc<Model>, generate::Error>>,
}

type Sources = (ProjectGame, Vec<PathBuf>, Vec<ProjectLevel>);
type Choice = (bool, BTreeSet<ExampleId>, Vec<ProjectLevel>, Training, Option<Arc<Network>>);

/// The examples from one source.
pub struct Shelf {
    pub source: Source,
    pub specimens: Vec<Specimen>,
    /// The patterns of other games, if it is a folder of VGDL games.
    pub patterns: Option<PatternLibrary>,
    /// Why the source could not be read.
    pub failure: Option<formats::Error>,
    /// The files in it that are not levels.
    pub skipped: Vec<formats::Error>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    StarterLevels,
    Path(PathBuf),
    OwnLevels,
}

/// One example level, in a form that is cheap to hand around.
pub struct Specimen {
    pub id: ExampleId,
    pub design: ProjectLevel,
    path: Option<Grid<PathMark>>,
}

/// The examples that are learned from, in a form that is cheap to hand to a job.
#[derive(Clone)]
pub struct Lesson {
    shelves: Arc<[Shelf]>,
    corpus: Corpus,
    /// The project's own network.
    network: Option<Arc<Network>>,
}

impl Lesson {
    fn new(shelves: Arc<[Shelf]>, project: &Project) -> Self {
        Self { shelves, corpus: project.corpus.clone(), network: project.network.clone() }
    }

    pub fn examples(&self) -> Vec<Example> {
        let specimens = self.shelves.iter().flat_map(|shelf| &shelf.specimens);
        specimens.filter(|specimen| specimen.is_in(&self.corpus)).map(Specimen::example).collect()
    }

    /// The model of a method. A network takes minutes, so it is never trained unasked.
    pub fn train(
        &self,
        game: &Arc<Game>,
        training: Training,
        monitor: &Monitor,
    ) -> Result<Model, generate::Error> {
        let saved = if training.method == Method::Lstm {
            let network = self.network.clone().or_else(|| builtin::network(game));
            SavedModel::Network(network.ok_or(generate::Error::Untrained)?)
        } else {
            SavedModel::TrainingData(self.spelled_out(game, training))
        };
        saved.model(Arc::clone(game), None, monitor)
    }

    pub fn spelled_out(&self, game: &Game, training: Training) -> model::TrainingData {
        let picked = self.corpus.picked.iter().map(|it| it.level.tiles().clone()).collect();
        let examples = self.examples();
        let library = training.method.uses_patterns().then(|| self.library(game, &examples));
        model::TrainingData { training, examples, picked, library }
    }

    /// The patterns of the examples, and of the folders of games or else of the built-in ones.
    pub fn library(&self, game: &Game, examples: &[Example]) -> PatternLibrary {
        let mut library = PatternLibrary::of(game, examples);
        let mut folders =
            self.shelves.iter().filter_map(|shelf| shelf.patterns.as_ref()).peekable();
        if folders.peek().is_none() {
            library.merge(&vgdl::borrowed_library(game).unwrap_or_default());
        }
        folders.for_each(|other| library.merge(other));
        library
    }

    /// What levels are measured against, unless there are no examples.
    pub fn reference(&self, game: &Game) -> Option<ReferenceCorpus> {
        let examples = self.examples();
        (!examples.is_empty())
            .then(|| ReferenceCorpus::new(game, examples.iter().map(|it| &it.level)))
    }
}

impl PartialEq for Lesson {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shelves, &other.shelves) && self.corpus == other.corpus
    }
}

impl Learning {
    pub fn progress(&self) -> Option<Progress> {
        self.shelves.progress().or_else(|| self.model.progress())
    }

    pub fn cancel(&mut self) {
        self.shelves.cancel();
        self.model.cancel();
    }

    pub fn retry(&mut self) {
        self.shelves.retry();
        self.model.retry();
    }

    /// The outcome of training on the corpus as it now is.
    pub fn outcome(&self) -> Option<&Result<Arc<Model>, generate::Error>> {
        self.shelves.fresh().and(self.model.fresh())
    }
}

impl Specimen {
    fn new(id: ExampleId, Example { name, level, path, map }: Example) -> Self {
        Self { id, design: ProjectLevel { map, ..ProjectLevel::new(name, level) }, path }
    }

    /// Whether the generator learns from it.
    pub fn is_in(&self, corpus: &Corpus) -> bool {
        let is_offered = corpus.starter_levels || !matches!(self.id, ExampleId::Starter(_));
        is_offered && !corpus.excluded.contains(&self.id)
    }

    fn example(&self) -> Example {
        let ProjectLevel { name, level, map, .. } = &self.design;
        let (path, map) = (self.path.clone(), map.clone());
        Example { path, map, ..Example::new(name, level.as_ref().clone()) }
    }
}

impl Editor {
    pub fn model(&self) -> Option<&Arc<Model>> {
        self.learning.outcome()?.as_ref().ok()
    }

    pub fn has_read_examples(&self) -> bool {
        self.learning.shelves.fresh().is_some()
    }

    pub fn lesson(&self) -> Option<Lesson> {
        let shelves = Arc::clone(self.learning.shelves.fresh()?);
        Some(Lesson::new(shelves, self.project()))
    }

    /// Every example that is on offer, whether or not it is learned from.
    pub fn shelves(&self) -> Arc<[Shelf]> {
        self.learning.shelves.latest().cloned().unwrap_or_default()
    }

    /// Reads the corpus again, for when its files have changed.
    pub fn reload_corpus(&mut self) {
        (self.learning, self.pictures) = Default::default();
    }

    pub fn set_training(&mut self, training: Training) {
        let step = self.adjusting("Change method");
        if self.edit(step, "Change method", |project| project.training = training) {
            self.grow_if_live(step);
        }
    }

    /// Includes or excludes some examples.
    pub fn set_included(&mut self, ids: &[ExampleId], included: bool) {
        let shelves = self.shelves();
        let label = if included { "Include examples" } else { "Exclude examples" };
        self.edit_corpus(label, |corpus| {
            let is_starter = |id: &&ExampleId| matches!(id, ExampleId::Starter(_));
            if included && !corpus.starter_levels && ids.iter().any(|id| is_starter(&id)) {
                let all = shelves.iter().flat_map(|shelf| &shelf.specimens).map(|one| &one.id);
                corpus.excluded.extend(all.filter(is_starter).cloned());
                corpus.starter_levels = true;
            }
            corpus.excluded.retain(|id| !ids.contains(id));
            corpus.excluded.extend(ids.iter().filter(|_| !included).cloned());
        });
    }

    /// Adds a copy of the current level, so that further edits do not mean training again.
    pub fn learn_from_level(&mut self) {
        let design = self.design().clone();
        self.edit_corpus("Add level to corpus", |corpus| {
            let name = unused_name(&design.name, &corpus.levels);
            corpus.excluded.remove(&ExampleId::Own(name.clone()));
            corpus.levels.push(ProjectLevel { name, ..design });
        });
    }

    pub fn remove_from_corpus(&mut self, source: &Source) {
        self.edit_corpus("Remove from corpus", |corpus| match source {
            Source::StarterLevels => corpus.starter_levels = false,
            Source::Path(path) => corpus.paths.retain(|own| own != path),
            Source::OwnLevels => corpus.levels.clear(),
        });
    }

    /// Adds a folder that is known to hold levels, in place of one that has moved, if one has.
    pub fn add_to_corpus(&mut self, path: &Path, moved_from: Option<&Path>) {
        self.edit_corpus("Add folder to corpus", |corpus| {
            // Whoever brings their own levels wants that style, and not a blend with ours.
            corpus.starter_levels &= !corpus.paths.is_empty();
            corpus.paths.retain(|own| own != path && Some(own.as_path()) != moved_from);
            corpus.paths.push(path.to_owned());
            let follow = |id: &ExampleId| match (id, moved_from) {
                (ExampleId::File(file), Some(old)) => Some(path.join(file.strip_prefix(old).ok()?)),
                _ => None,
            };
            let moved = |id: &ExampleId| follow(id).map_or_else(|| id.clone(), ExampleId::File);
            corpus.excluded = corpus.excluded.iter().map(moved).collect();
        });
        self.reload_corpus();
    }

    fn edit_corpus(&mut self, label: &str, change: impl FnOnce(&mut Corpus)) {
        self.edit(StepId::new(), label, |project| change(&mut project.corpus));
    }

    pub fn update_learning(&mut self) -> Result<(), Crash> {
        let (project, worker) = (self.document.project(), &self.worker);
        let Learning { shelves, model } = &mut self.learning;
        let corpus = &project.corpus;
        let sources = (project.game.clone(), corpus.paths.clone(), corpus.levels.clone());
        shelves.follow(sources.clone(), |sources| {
            let (game, paths, own) = sources.clone();
            worker.start("Reading examples", move |_| read(&game.loaded, &paths, own))
        })?;
        let Some(shelves) = shelves.fresh() else {
            model.postpone();
            return Ok(());
        };
        let choice = (
            corpus.starter_levels,
            corpus.excluded.clone(),
            corpus.picked.clone(),
            project.training,
            project.network.clone(),
        );
        model.follow((sources, choice), |_| {
            let lesson = Lesson::new(Arc::clone(shelves), project);
            let (game, training) = (Arc::clone(&project.game.loaded), project.training);
            worker.start("Learning", move |monitor| {
                lesson.train(&game, training, monitor).map(Arc::new)
            })
        })
    }
}

fn read(game: &Game, paths: &[PathBuf], own: Vec<ProjectLevel>) -> Arc<[Shelf]> {
    let shelf = |source, specimens: Result<Vec<_>, _>, skipped| {
        let failure = specimens.as_ref().err().cloned();
        Shelf { source, specimens: specimens.unwrap_or_default(), patterns: None, failure, skipped }
    };
    let own = own.into_iter().map(|design| Specimen {
        id: ExampleId::Own(design.name.clone()),
        design,
        path: None,
    });
    let mut shelves = vec![shelf(Source::OwnLevels, Ok(own.collect()), Vec::new())];
    for path in paths {
        if let Some((library, skipped)) = vgdl::read_library(path) {
            let games = shelf(Source::Path(path.clone()), Ok(Vec::new()), skipped);
            shelves.push(Shelf { patterns: Some(library), ..games });
            continue;
        }
        let mut skipped = Vec::new();
        let specimens = corpus::load(path, game).map(|loaded| {
            skipped = loaded.skipped;
            let specimen = |(file, example)| Specimen::new(ExampleId::File(file), example);
            loaded.examples.into_iter().map(specimen).collect()
        });
        shelves.push(shelf(Source::Path(path.clone()), specimens, skipped));
    }
    let starter =
        |example: Example| Specimen::new(ExampleId::Starter(example.name.clone()), example);
    let starters = builtin::starter_levels(game).map(|all| all.into_iter().map(starter).collect());
    shelves.push(shelf(Source::StarterLevels, starters, Vec::new()));
    shelves.retain(|shelf| {
        !shelf.specimens.is_empty() || shelf.patterns.is_some() || shelf.failure.is_some()
    });
    shelves.into()
}
