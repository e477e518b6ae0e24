//! What goes into an export, and the files that come out of it, still in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::reader::FileReader;
use crate::formats::paths::absolute;
use crate::formats::{Error, Format};
use crate::generate::{Example, Generated};
use crate::level::{Cell, Level, Markers};
use crate::map::Map;
use crate::project::LevelHash;

/// A level to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExportItem {
    /// Its name, its layers and any recorded path.
    pub example: Example,
    /// The cells of a way to win it, if one is known.
    pub solution: Vec<Cell>,
    /// The path that it was read from. If that is a file of the editor that it is going to, the
    /// level takes its old place, and everything else in the file is kept.
    pub source: Option<PathBuf>,
    /// The whole map that the level is the structure of. In a game that has a reading, one is
    /// drawn if there is none.
    pub(crate) map: Option<Arc<Map>>,
    /// Whether that map was made for this export from the level alone. The file that it goes into
    /// may then lack its tileset, its layers and its kinds of object, and is given them.
    pub(crate) is_plain: bool,
    /// What the level in `source` was like when it was read. It is not written over if it has
    /// changed since.
    pub(crate) source_hash: Option<LevelHash>,
}

/// What to include in an export.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Whether to include the route: as a polyline, a line on a picture or a path layer.
    pub route: bool,
    /// The same for the solution.
    pub solution: bool,
    /// Whether a text level's path layer goes in a file of its own, and not into the level as `x`.
    pub separate_path: bool,
    /// A Tiled map or an LDtk project to put the levels into. Everything else in it is kept.
    pub base: Option<PathBuf>,
    /// The layer of the base that holds the gameplay, if it is not the game's usual one.
    pub layer: Option<String>,
    /// It has no effect: LDtk's auto-layers are always drawn.
    pub redraw_auto_layers: bool,
}

/// Files that are ready to be written.
#[derive(Clone, Debug, Default)]
pub struct ExportPlan {
    pub(crate) files: Vec<PlannedFile>,
    /// Files that are written first, so that those above can be replaced one by one with nothing
    /// depending on them meanwhile.
    pub(crate) interim: Vec<PlannedFile>,
    /// Files that are deleted at the end.
    pub(crate) obsolete: Vec<PathBuf>,
    /// The bytes of each file that was read to make the plan, by its real path. None of these is
    /// written over if it has changed since.
    pub(crate) as_read: BTreeMap<PathBuf, Arc<[u8]>>,
    /// The name of each level that it writes for a level editor, and the path to read that back from.
    pub(crate) written: Vec<(String, PathBuf)>,
    /// Why the files are not at the path that was asked for. It is reported once they are written.
    pub(crate) conflict: Option<Error>,
    /// What the user should know: what the format cannot hold, and what to do next.
    pub notes: Vec<String>,
}

/// A file that is yet to be written.
#[derive(Clone, Debug)]
pub(crate) struct PlannedFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// Whether other exports may write the same file, as they do a tileset's image. Finding it
    /// there already with the same bytes is then no clash.
    pub is_shared: bool,
}

impl ExportItem {
    /// A level with no solution.
    pub fn new(name: impl Into<String>, level: Level) -> Self {
        Example::new(name, level).into()
    }

    /// A generated level with its solution and, in a game of maps, the very map that was proven.
    pub fn generated(name: impl Into<String>, generated: Generated) -> Self {
        let Generated { level, report, map, .. } = generated;
        let solution = report.solution.iter().flat_map(|solution| solution.cells()).collect();
        Self { solution, ..Example { map, ..Example::new(name, level) }.into() }
    }

    /// A level that has just been read from a path.
    pub(crate) fn read_from(source: PathBuf, example: Example) -> Self {
        let source_hash = Some(LevelHash::of(&example.level, example.map.as_deref()));
        Self { source: Some(source), source_hash, ..example.into() }
    }

    /// The name that it has in a file of several levels, if it was read from that file.
    pub(crate) fn name_in(&self, file: &Path, files: &dyn FileReader) -> Option<String> {
        let source = self.source.as_ref()?;
        if files.is_same_file(source, file) {
            return Some(self.example.name.clone());
        }
        let name = source
            .file_name()
            .filter(|_| source.parent().is_some_and(|it| files.is_same_file(it, file)));
        Some(name?.to_string_lossy().into_owned())
    }

    pub(crate) fn level(&self) -> &Level {
        &self.example.level
    }
}

impl From<Example> for ExportItem {
    fn from(mut example: Example) -> Self {
        Self {
            map: example.map.take(),
            example,
            solution: Vec::new(),
            source: None,
            is_plain: false,
            source_hash: None,
        }
    }
}

impl ExportPlan {
    /// Adds a file that belongs to this export alone.
    pub(crate) fn add(&mut self, path: &Path, bytes: impl Into<Vec<u8>>) {
        self.files.push(PlannedFile {
            path: path.to_owned(),
            bytes: bytes.into(),
            is_shared: false,
        });
    }

    /// Adds a file that other exports may write too, unless the plan has it already.
    pub(crate) fn share(&mut self, path: &Path, bytes: impl Into<Vec<u8>>) {
        if !self.shares(path) {
            self.files.push(PlannedFile {
                path: absolute(path),
                bytes: bytes.into(),
                is_shared: true,
            });
        }
    }

    /// Whether a shared file is already planned at a path.
    pub(crate) fn shares(&self, path: &Path) -> bool {
        let path = absolute(path);
        self.files.iter().any(|file| file.is_shared && file.path == path)
    }

    /// Tells the user if a level has markers, for a format that cannot hold them.
    pub(crate) fn note_lost_markers(&mut self, level: &Level, format: Format) {
        if level.markers != Markers::default() {
            let format = format.title();
            self.note(format!("{format} has no place for start and goal markers; JSON has"));
        }
    }

    /// Adds a note for the user, unless the plan has it already.
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
