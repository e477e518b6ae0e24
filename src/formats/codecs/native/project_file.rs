//! How a project is written in its file: versioned RON, with one row of a level a line, and with
//! paths relative to the file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::level_record::LevelFile;
use super::network::NetworkFile;
use super::pieces_file::PiecesFile;
use super::placeholder;
use super::segments::SegmentsFile;
use super::versioned::{self, VersionedFormat};
use crate::formats::paths::absolute;
use crate::formats::{Error, Fault};
use crate::generate::{Recipe, Training};
use crate::level::Section;
use crate::project::{
    Corpus, ExampleId, GameSource, MissingGame, Project, ProjectGame, ProjectLevel,
};

/// What the name of a project file ends in.
pub(crate) const EXTENSION: &str = "waytile";

/// Version 2 added the maps of levels.
const FORMAT: VersionedFormat<ProjectFile> = VersionedFormat {
    noun: "project",
    migrations: &[versioned::deserialize, versioned::deserialize],
};

/// A project as its file holds it. A new field needs a default, so that older files still open.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ProjectFile {
    version: u32,
    game: GameSource,
    corpus: CorpusFile,
    #[serde(default)]
    training: Training,
    #[serde(default, skip_serializing_if = "is_default")]
    recipe: Recipe,
    levels: Vec<LevelFile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    segments: Option<SegmentsFile>,
    /// A built-in game has no folder to keep them in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pieces: Option<PiecesFile>,
    /// It is long, so it comes last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    network: Option<NetworkFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CorpusFile {
    starter_levels: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    paths: Vec<PathBuf>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    excluded: Vec<ExampleId>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    levels: Vec<LevelFile>,
    /// The rows of each picked chunk.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    picked: Vec<Vec<String>>,
}

fn is_default(recipe: &Recipe) -> bool {
    *recipe == Recipe::default()
}

/// The text of a project that is kept in `folder`.
pub(crate) fn print(project: &Project, folder: &Path) -> Result<String, Fault> {
    let Project { game, corpus, training, recipe, network, levels, segments } = project;
    let to_record = |entries: &[ProjectLevel]| -> Result<Vec<_>, Fault> {
        entries.iter().map(|entry| LevelFile::with_map(entry, &game.loaded, folder)).collect()
    };
    let pieces = Some(game.loaded.pieces())
        .filter(|it| matches!(game.source, GameSource::Builtin(_)) && !it.is_empty());
    let mut file = ProjectFile {
        pieces: pieces.map(|it| PiecesFile::new(it, folder)).transpose()?,
        version: FORMAT.version(),
        game: game.source.clone(),
        corpus: CorpusFile {
            starter_levels: corpus.starter_levels,
            paths: corpus.paths.clone(),
            excluded: corpus.excluded.iter().cloned().collect(),
            levels: to_record(&corpus.levels)?,
            picked: to_record(&corpus.picked)?.into_iter().map(|chunk| chunk.tiles).collect(),
        },
        training: *training,
        recipe: *recipe,
        network: network.as_deref().map(NetworkFile::new),
        levels: to_record(levels)?,
        segments: SegmentsFile::new(segments, &game.loaded, folder)?,
    };
    file.paths().for_each(|path| *path = relative(path, folder));
    FORMAT.print(&file)
}

/// Reads the text of a project that is kept in `folder`. If `load_game` fails, the project gets a
/// placeholder game.
pub(crate) fn parse(
    source: &str,
    folder: &Path,
    load_game: impl FnOnce(GameSource) -> Result<ProjectGame, Error>,
) -> Result<Project, Fault> {
    let mut file: ProjectFile = FORMAT.parse(source)?;
    if file.levels.is_empty() {
        return Err(Fault::new("there is no level in it"));
    }
    file.paths().for_each(|path| *path = absolute(&folder.join(&*path)));

    let game = match load_game(file.game.clone()) {
        Ok(game) => game,
        Err(error) => {
            let rows = file.levels.iter().chain(&file.corpus.levels).flat_map(|level| &level.tiles);
            let rows = rows.chain(file.corpus.picked.iter().flatten());
            let rows = rows.chain(file.segments.iter().flat_map(SegmentsFile::rows));
            let loaded = Arc::new(placeholder::game(rows.flat_map(|row| row.chars()))?);
            ProjectGame {
                source: file.game,
                loaded,
                missing: Some(MissingGame { path: error.path, cause: error.fault.to_string() }),
            }
        }
    };
    let game = match file.pieces.take() {
        Some(pieces) => game.with_pieces(pieces.read(folder)?),
        None => game,
    };
    let entries = |levels: &[LevelFile]| -> Result<Vec<_>, Fault> {
        levels.iter().map(|level| level.read_with_map(&game.loaded, source, folder)).collect()
    };
    let chunk = |(tiles, index)| LevelFile::of_rows(Section(index).letter(), tiles);
    let picked: Vec<_> = file.corpus.picked.into_iter().zip(0..Section::MOST).map(chunk).collect();
    let corpus = Corpus {
        picked: entries(&picked)?,
        starter_levels: file.corpus.starter_levels,
        levels: entries(&file.corpus.levels)?,
        paths: file.corpus.paths,
        excluded: BTreeSet::from_iter(file.corpus.excluded),
    };
    let segment = |name: &str, tiles: &[String]| {
        Ok(Arc::unwrap_or_clone(
            LevelFile::of_rows(name, tiles.into()).read(&game.loaded, source)?.level,
        ))
    };
    let segments =
        file.segments.map(|file| file.read(segment, folder)).transpose()?.unwrap_or_default();
    let network = file.network.map(NetworkFile::read).transpose()?.map(Arc::new);
    let (training, recipe) = (file.training, file.recipe);
    Ok(Project {
        levels: entries(&file.levels)?,
        segments,
        corpus,
        training,
        recipe,
        network,
        game,
    })
}

/// Where the game of a project that is kept in `folder` is.
pub(crate) fn game(source: &str, folder: &Path) -> Result<GameSource, Fault> {
    Ok(match FORMAT.parse(source)?.game {
        GameSource::File(path) => GameSource::File(absolute(&folder.join(path))),
        built_in => built_in,
    })
}

/// A path from `folder`, with the slashes that every system reads.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let relative = pathdiff::diff_paths(path, folder).unwrap_or_else(|| path.to_owned());
    match relative.to_str() {
        Some("") => ".".into(),
        Some(text) => text.replace(std::path::MAIN_SEPARATOR, "/").into(),
        None => relative,
    }
}

impl ProjectFile {
    fn paths(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let game = if let GameSource::File(path) = &mut self.game { Some(path) } else { None };
        let excluded = (self.corpus.excluded.iter_mut())
            .filter_map(|id| if let ExampleId::File(path) = id { Some(path) } else { None });
        let levels = self.levels.iter_mut().chain(&mut self.corpus.levels);
        let sources = levels.flat_map(|LevelFile { source, exported, .. }| {
            source.iter_mut().chain(exported.as_mut().map(|it| &mut it.path))
        });
        game.into_iter().chain(&mut self.corpus.paths).chain(excluded).chain(sources)
    }
}
