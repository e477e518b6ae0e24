//! Model files: what `waytile train` saves.
//!
//! A network is saved as its weights. Every other method is saved as its examples, with their paths
//! already solved, because training it again is quicker than reading its counts would be.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::level_record::LevelFile;
use super::network::NetworkFile;
use super::versioned::{self, VersionedFormat};
use crate::formats::Fault;
use crate::formats::codecs::text;
use crate::game::Game;
use crate::generate::{self, Example, Method, Model, Network, PatternLibrary, Training};
use crate::level::{Grid, PathMark, Tile};
use crate::project::ProjectLevel;
use crate::solve::Monitor;

/// What the name of a model file ends in.
pub const EXTENSION: &str = "wtmodel";

/// Version 2 added the maps of examples.
const FORMAT: VersionedFormat<ModelFile> = VersionedFormat {
    noun: "model",
    migrations: &[versioned::deserialize, versioned::deserialize],
};
const PATH_MARKS: [(PathMark, char); 4] = [
    (PathMark::Off, '.'),
    (PathMark::On, 'x'),
    (PathMark::DigLeft, '<'),
    (PathMark::DigRight, '>'),
];

/// What a model file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SavedModel {
    /// A trained network.
    Network(Arc<Network>),
    /// The examples and options of any other method, which is trained when it is loaded.
    TrainingData(TrainingData),
}

/// Everything that a method other than the LSTM is trained from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TrainingData {
    /// How to learn.
    pub training: Training,
    /// What to learn from.
    pub examples: Vec<Example>,
    /// The chunks that stand for sections, if any were picked.
    pub picked: Vec<Grid<Tile>>,
    /// The design patterns, if the method uses them. They may come from other games too.
    pub library: Option<PatternLibrary>,
}

impl SavedModel {
    /// The kind of model that it makes.
    pub fn method(&self) -> Method {
        match self {
            Self::Network(_) => Method::Lstm,
            Self::TrainingData(training_data) => training_data.training.method,
        }
    }

    /// The model, ready to grow levels. If it evolves them, it uses at most so many threads.
    pub fn model(
        &self,
        game: Arc<Game>,
        threads: Option<NonZeroUsize>,
        monitor: &Monitor,
    ) -> Result<Model, generate::Error> {
        match self {
            Self::Network(network) => Model::from_network(game, Arc::clone(network)),
            Self::TrainingData(TrainingData {
                training, examples, library: Some(library), ..
            }) => Model::from_patterns(game, examples, library, training.method, threads),
            Self::TrainingData(TrainingData { training, examples, picked, .. }) => {
                Model::train_with_sections(game, examples, picked, *training, monitor)
            }
        }
    }
}

/// The text of a model that is kept in `folder`.
pub(crate) fn print(saved: &SavedModel, game: &Game, folder: &Path) -> Result<String, Fault> {
    let (network, training_data) = match saved {
        SavedModel::Network(network) => (Some(NetworkFile::new(network)), None),
        SavedModel::TrainingData(training_data) => {
            (None, Some(TrainingDataFile::new(training_data, game, folder)?))
        }
    };
    FORMAT.print(&ModelFile { version: FORMAT.version(), network, training_data })
}

/// The name of the game that a model was trained for.
pub(crate) fn game_name(source: &str) -> Result<Option<String>, Fault> {
    let ModelFile { network, training_data, .. } = FORMAT.parse(source)?;
    Ok(network.map(|it| it.about.game).or(training_data.map(|it| it.game)))
}

/// Reads the text of a model that is kept in `folder`.
pub(crate) fn parse(source: &str, game: &Game, folder: &Path) -> Result<SavedModel, Fault> {
    match FORMAT.parse(source)? {
        ModelFile { network: Some(network), training_data: None, .. } => {
            let network = network.read()?;
            network.suits(game).map_err(Fault::new)?;
            Ok(SavedModel::Network(Arc::new(network)))
        }
        ModelFile { network: None, training_data: Some(training_data), .. } => {
            training_data.read(game, source, folder).map(SavedModel::TrainingData)
        }
        _ => Err(Fault::new("a model has either a network or a lesson")),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelFile {
    version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    network: Option<NetworkFile>,
    #[serde(default, skip_serializing_if = "Option::is_none", rename = "lesson")]
    training_data: Option<TrainingDataFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(rename = "LessonFile")]
struct TrainingDataFile {
    game: String,
    training: Training,
    examples: Vec<ExampleFile>,
    /// The rows of each picked chunk.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    picked: Vec<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    patterns: Option<PatternLibrary>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ExampleFile {
    level: LevelFile,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    path: Vec<String>,
}

impl TrainingDataFile {
    fn new(training_data: &TrainingData, game: &Game, folder: &Path) -> Result<Self, Fault> {
        let TrainingData { training, examples, picked, library } = training_data;
        let letter = |mark: &PathMark| PATH_MARKS.iter().find(|it| it.0 == *mark).map(|it| it.1);
        let example = |Example { name, level, path, map }: &Example| {
            let entry = ProjectLevel { map: map.clone(), ..ProjectLevel::new(name, level.clone()) };
            let rows = path.iter().flat_map(Grid::rows);
            Ok(ExampleFile {
                level: LevelFile::with_map(&entry, game, folder)?,
                path: rows.map(|row| row.iter().filter_map(letter).collect()).collect(),
            })
        };
        Ok(Self {
            game: game.name().into(),
            training: *training,
            patterns: library.clone(),
            examples: examples.iter().map(example).collect::<Result<_, Fault>>()?,
            picked: picked.iter().map(|chunk| text::rows(chunk, game)).collect(),
        })
    }

    fn read(self, game: &Game, source: &str, folder: &Path) -> Result<TrainingData, Fault> {
        if self.game != game.name() {
            return Err(Fault::new(generate::Error::other_game(&self.game, game)));
        }
        let method = self.training.method;
        if method == Method::Lstm || method.uses_patterns() != self.patterns.is_some() {
            return Err(Fault::new(format!("it lacks what the method {} needs", method.name())));
        }
        if self.patterns.as_ref().is_some_and(|library| !library.is_consistent()) {
            return Err(Fault::new("the counts of its patterns do not add up"));
        }
        let mark = |letter| PATH_MARKS.iter().find(|it| it.1 == letter).map(|it| it.0);
        let example = |ExampleFile { level, path }: &ExampleFile| {
            let ProjectLevel { name, level, map, .. } =
                level.read_with_map(game, source, folder)?;
            let marks = path.iter().flat_map(|row| row.chars()).map(mark).collect::<Option<_>>();
            let marks = marks.and_then(|marks| Grid::from_values(level.size(), marks));
            if marks.is_none() && !path.is_empty() {
                return Err(Fault::new(format!("level \"{name}\": its path does not fit it")));
            }
            Ok(Example { name, level: Arc::unwrap_or_clone(level), path: marks, map })
        };
        let chunk =
            |rows| Ok(LevelFile::of_rows("picked", rows).read(game, source)?.level.tiles().clone());
        Ok(TrainingData {
            training: self.training,
            library: self.patterns,
            examples: self.examples.iter().map(example).collect::<Result<_, _>>()?,
            picked: self.picked.into_iter().map(chunk).collect::<Result<_, Fault>>()?,
        })
    }
}
