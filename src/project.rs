//! What the editor saves, as a value: several levels of one game, what their generator learns
//! from, and the segments that are being linked.
//!
//! It knows nothing of the editor, of the disk, or of how a project is written in its file.

mod level_hash;
mod segments;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::level_hash::LevelHash;
pub(crate) use self::segments::{NamedSegment, SegmentCollection, TimelineEntry};
use crate::game::{Game, PieceCollection};
use crate::generate::{Example, Method, Network, Recipe, Settings, Training};
use crate::level::{Cell, Grid, Level, Region, Tile};
use crate::map::Map;

/// Everything that a project's file holds. Clones share their levels, so they are cheap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Project {
    /// The game of every level.
    pub game: ProjectGame,
    /// What the generator learns from.
    pub corpus: Corpus,
    /// The generator's method, and that method's options.
    pub training: Training,
    /// The settings for training the project's next LSTM network.
    pub recipe: Recipe,
    /// The network that the LSTM method uses, in place of the game's built-in one.
    pub network: Option<Arc<Network>>,
    /// The levels, of which there is at least one.
    pub levels: Vec<ProjectLevel>,
    /// The segments, and how they are linked.
    pub segments: SegmentCollection,
}

/// A level of a project, with its name, its map and the settings that it is generated with.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ProjectLevel {
    /// What the designer calls it.
    pub name: String,
    /// Its tiles, locks, sections, route and markers.
    pub level: Arc<Level>,
    /// All its art and objects, if its game has maps.
    pub map: Option<Arc<Map>>,
    /// Set only while the level or its map has edits that the other does not show yet: the level as it
    /// was when they last agreed.
    pub last_drawn: Option<Arc<Level>>,
    /// The regions that have been pasted or cleared in the map, until the art at their edges is mended.
    pub replaced: Vec<Region>,
    /// How it is generated.
    pub settings: Settings,
    /// The Tiled map or the LDtk level that it was imported from. Exporting it to the same editor
    /// keeps everything else in that file.
    pub source: Option<PathBuf>,
    /// What the level was like in there when it was last read or written.
    pub source_hash: Option<LevelHash>,
    /// Where it was last exported to, if that is not its source. Exporting it there again updates that.
    pub exported: Option<ExportedCopy>,
}

/// A Tiled map or an LDtk level that Waytile has written, and what it was like then.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ExportedCopy {
    pub path: PathBuf,
    pub hash: LevelHash,
}

/// A project's game, and where it came from.
#[derive(Clone, Debug)]
pub(crate) struct ProjectGame {
    /// Where the project's file says that the game is.
    pub source: GameSource,
    /// The game itself or, if it is `missing`, a placeholder that keeps every tile's symbol.
    pub loaded: Arc<Game>,
    /// Why the game could not be loaded.
    pub missing: Option<MissingGame>,
}

/// Why a project's game could not be loaded.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub(crate) struct MissingGame {
    /// The file that could not be read.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: String,
}

/// A project cannot move to another game, because that game lacks a tile that a level uses.
#[derive(Clone, Debug, thiserror::Error)]
#[error("this game has no tile {symbol:?}, which \"{level}\" has at {cell}")]
pub(crate) struct MissingTile {
    symbol: char,
    level: String,
    cell: Cell,
}

/// Where a game is kept.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum GameSource {
    /// In the program, under this name.
    Builtin(String),
    /// In this RON file, folder or VGDL file.
    File(PathBuf),
}

/// Where example levels come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Corpus {
    /// Whether the game's starter levels are among them.
    pub starter_levels: bool,
    /// Folders of levels, and single files.
    pub paths: Vec<PathBuf>,
    /// Copies of the designer's own levels, as they were when they were added.
    pub levels: Vec<ProjectLevel>,
    /// The chunks that the designer has picked to stand for sections, in place of clustering.
    pub picked: Vec<ProjectLevel>,
    /// The examples that are not learned from.
    pub excluded: BTreeSet<ExampleId>,
}

/// Names one example level of a [`Corpus`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum ExampleId {
    /// A starter level, by name.
    Starter(String),
    /// A level on disk.
    File(PathBuf),
    /// One of [`Corpus::levels`], by name.
    Own(String),
}

impl Project {
    /// A project of one level, which learns from the game's starter levels.
    pub fn new(game: ProjectGame, entry: ProjectLevel) -> Self {
        let corpus = Corpus { starter_levels: true, ..Corpus::default() };
        Self {
            training: Training { method: Method::usual_for(&game.loaded), ..Training::default() },
            game,
            corpus,
            recipe: Recipe::default(),
            network: None,
            levels: vec![entry],
            segments: SegmentCollection::default(),
        }
    }

    /// The same project in another game, which must have a tile for every symbol in use.
    pub fn with_game(&self, game: ProjectGame) -> Result<Self, MissingTile> {
        let mut project = self.clone();
        let Corpus { levels, picked, .. } = &mut project.corpus;
        let (old, new) = (&self.game.loaded, &game.loaded);
        for entry in project.levels.iter_mut().chain(levels).chain(picked) {
            entry.move_to(old, new)?;
        }
        for segment in project.segments.iter_mut() {
            convert_tiles(&segment.name, &mut segment.level, old, new)?;
        }
        Ok(Self { game, ..project })
    }
}

/// Gives each cell the new game's tile for its symbol.
fn convert_tiles(
    name: &str,
    level: &mut Arc<Level>,
    old: &Game,
    new: &Game,
) -> Result<(), MissingTile> {
    let (before, level) = (Arc::clone(level), Arc::make_mut(level));
    for (cell, symbol) in before.tiles().iter().map(|(cell, tile)| (cell, old.symbol(tile))) {
        let missing = || MissingTile { symbol, level: name.to_owned(), cell };
        level.set_tile(cell, new.tile_with_symbol(symbol).ok_or_else(missing)?);
    }
    Ok(())
}

impl ProjectLevel {
    /// A level with the default settings.
    pub fn new(name: impl Into<String>, level: Level) -> Self {
        Self {
            name: name.into(),
            level: Arc::new(level),
            map: None,
            last_drawn: None,
            replaced: Vec::new(),
            settings: Settings::default(),
            source: None,
            source_hash: None,
            exported: None,
        }
    }

    /// The level, which has just been read from this path.
    pub fn read_from(self, source: PathBuf) -> Self {
        let source_hash = Some(LevelHash::of(&self.level, self.map.as_deref()));
        Self { source: Some(source), source_hash, ..self }
    }

    /// Whether it should have a map and has none, or has been edited since that was drawn.
    pub fn needs_drawing(&self, game: &Game) -> bool {
        game.reading().is_some() && (self.map.is_none() || self.last_drawn.is_some())
    }

    /// Sets the map, and sets the level's tiles to what the game reads in it.
    pub fn set_map(&mut self, map: Arc<Map>, game: &Game) {
        if let Some(tiles) = game.structure_of(&map) {
            self.set_tiles(&tiles);
        }
        (self.map, self.last_drawn, self.replaced) = (Some(map), None, Vec::new());
    }

    /// Replaces the level's tiles, and keeps its other layers.
    pub fn set_tiles(&mut self, tiles: &Grid<Tile>) {
        if self.level.tiles() != tiles {
            let level = Arc::make_mut(&mut self.level);
            tiles.iter().for_each(|(cell, tile)| level.set_tile(cell, tile));
        }
    }

    /// Converts the level to another game. If its map is up to date, the tiles are read from that
    /// anew. Otherwise they are matched by symbol.
    fn move_to(&mut self, old: &Game, new: &Game) -> Result<(), MissingTile> {
        match self.map.as_ref().and_then(|map| new.structure_of(map)) {
            Some(tiles) if self.last_drawn.is_none() => self.set_tiles(&tiles),
            tiles => {
                convert_tiles(&self.name, &mut self.level, old, new)?;
                self.last_drawn = tiles.map(|tiles| Arc::new(Level::new(tiles)));
                self.map.take_if(|_| new.reading().is_none());
            }
        }
        Ok(())
    }
}

impl ProjectGame {
    pub fn with_pieces(self, pieces: PieceCollection) -> Self {
        Self { loaded: Arc::new(Arc::unwrap_or_clone(self.loaded).with_pieces(pieces)), ..self }
    }
}

impl PartialEq for ProjectGame {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.loaded, &other.loaded)
    }
}

impl From<ProjectLevel> for Example {
    fn from(ProjectLevel { name, level, map, .. }: ProjectLevel) -> Self {
        Self { map, ..Self::new(name, Arc::unwrap_or_clone(level)) }
    }
}

impl From<Example> for ProjectLevel {
    fn from(Example { name, level, map, .. }: Example) -> Self {
        Self { map, ..Self::new(name, level) }
    }
}
