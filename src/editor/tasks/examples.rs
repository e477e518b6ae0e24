//! The example levels of the corpus, once they have been read, and what is made of them.

use std::path::PathBuf;
use std::sync::Arc;

use crate::editor::document::corpus::ExampleSource;
use crate::formats::model::{self, SavedModel};
use crate::formats::storage::{game_levels, vgdl};
use crate::formats::{self, builtin, corpus};
use crate::game::Game;
use crate::generate::{self, Example, Method, Model, Network, PatternLibrary, Training};
use crate::level::{Grid, PathMark};
use crate::metrics::ReferenceCorpus;
use crate::project::{Corpus, ExampleId, Project, ProjectLevel};
use crate::solve::Monitor;

/// The examples from one source.
pub struct ExampleGroup {
    pub source: ExampleSource,
    pub examples: Vec<CorpusExample>,
    /// The patterns of other games, if it is a folder of VGDL games.
    pub patterns: Option<PatternLibrary>,
    /// Why the source could not be read.
    pub failure: Option<formats::Error>,
    /// The files in it that are not levels.
    pub skipped: Vec<formats::Error>,
}

/// One example level, in a form that is cheap to hand around.
pub struct CorpusExample {
    pub id: ExampleId,
    pub project_level: ProjectLevel,
    /// Where the player goes in it, if its file says.
    path: Option<Grid<PathMark>>,
}

/// The examples that are learned from, in a form that is cheap to hand to a job.
#[derive(Clone)]
pub struct SelectedExamples {
    groups: Arc<[ExampleGroup]>,
    corpus: Corpus,
    /// The project's own network.
    network: Option<Arc<Network>>,
}

impl SelectedExamples {
    pub(super) fn new(groups: Arc<[ExampleGroup]>, project: &Project) -> Self {
        Self { groups, corpus: project.corpus.clone(), network: project.network.clone() }
    }

    pub fn examples(&self) -> Vec<Example> {
        let examples = self.groups.iter().flat_map(|group| &group.examples);
        examples
            .filter(|example| example.is_included(&self.corpus))
            .map(CorpusExample::to_example)
            .collect()
    }

    /// The model of a method. A network takes minutes to train, so only one that exists is used.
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
            SavedModel::TrainingData(self.to_saved(game, training))
        };
        let model = saved.model(Arc::clone(game), None, monitor)?;
        Ok(if model.network().is_some() { model.with_habits_of(&self.examples()) } else { model })
    }

    /// All that a model of these examples is trained from, as a model file holds it.
    pub fn to_saved(&self, game: &Game, training: Training) -> model::TrainingData {
        let picked = self.corpus.picked.iter().map(|it| it.level.tiles().clone()).collect();
        let examples = self.examples();
        let library = training.method.uses_patterns().then(|| self.library(game, &examples));
        model::TrainingData { training, examples, picked, library }
    }

    /// The patterns of the examples, and of the folders of games or else of the built-in ones.
    pub fn library(&self, game: &Game, examples: &[Example]) -> PatternLibrary {
        let mut library = PatternLibrary::of(game, examples);
        let mut folders = self.groups.iter().filter_map(|group| group.patterns.as_ref()).peekable();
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

impl PartialEq for SelectedExamples {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.groups, &other.groups) && self.corpus == other.corpus
    }
}

impl CorpusExample {
    fn new(id: ExampleId, Example { name, level, path, map }: Example) -> Self {
        Self { id, project_level: ProjectLevel { map, ..ProjectLevel::new(name, level) }, path }
    }

    /// Whether the generator learns from it.
    pub fn is_included(&self, corpus: &Corpus) -> bool {
        let is_offered = corpus.starter_levels || !matches!(self.id, ExampleId::Starter(_));
        is_offered && !corpus.excluded.contains(&self.id)
    }

    fn to_example(&self) -> Example {
        let ProjectLevel { name, level, map, .. } = &self.project_level;
        let (path, map) = (self.path.clone(), map.clone());
        Example { path, map, ..Example::new(name, level.as_ref().clone()) }
    }
}

/// Reads every source of examples. Those that have nothing to show are left out.
pub(super) fn read(game: &Game, paths: &[PathBuf], own: Vec<ProjectLevel>) -> Arc<[ExampleGroup]> {
    let group = |source, examples: Result<Vec<_>, _>, skipped| {
        let failure = examples.as_ref().err().cloned();
        ExampleGroup {
            source,
            examples: examples.unwrap_or_default(),
            patterns: None,
            failure,
            skipped,
        }
    };
    let own = own.into_iter().map(|project_level| CorpusExample {
        id: ExampleId::Own(project_level.name.clone()),
        project_level,
        path: None,
    });
    let mut groups = vec![group(ExampleSource::OwnLevels, Ok(own.collect()), Vec::new())];
    for path in paths {
        if let Some((library, skipped)) = vgdl::read_library(path) {
            let games = group(ExampleSource::Path(path.clone()), Ok(Vec::new()), skipped);
            groups.push(ExampleGroup { patterns: Some(library), ..games });
            continue;
        }
        let mut skipped = Vec::new();
        let examples = corpus::load(path, game).map(|loaded| {
            skipped = loaded.skipped;
            let example = |(file, example)| CorpusExample::new(ExampleId::File(file), example);
            loaded.examples.into_iter().map(example).collect()
        });
        groups.push(group(ExampleSource::Path(path.clone()), examples, skipped));
    }
    let starter =
        |example: Example| CorpusExample::new(ExampleId::Starter(example.name.clone()), example);
    let starters = builtin::starter_levels(game)
        .map(|all| game_levels::refreshed(all, game).into_iter().map(starter).collect());
    groups.push(group(ExampleSource::StarterLevels, starters, Vec::new()));
    groups.retain(|group| {
        !group.examples.is_empty() || group.patterns.is_some() || group.failure.is_some()
    });
    groups.into()
}
