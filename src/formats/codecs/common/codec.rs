//! The interface of a format of levels.

use std::path::Path;
use std::sync::Arc;

use super::export::{ExportItem, ExportOptions, ExportPlan};
use super::maps::MapWithRoute;
use super::parsed::ParsedFile;
use super::reader::FileReader;
use crate::formats::{Error, Fault, paths};
use crate::game::Game;
use crate::level::{Cell, Grid, PathMark, Route};
use crate::map::{AuthoringTool, Map};

/// Reads and writes the files of one [`Format`](crate::formats::Format).
pub(crate) trait Codec {
    /// The name to show to people.
    fn title(&self) -> &'static str;

    /// What the names of new files end in, without the dot.
    fn extension(&self) -> &'static str;

    /// What the names of the files that it reads end in, for the filters of file dialogs.
    fn input_extensions(&self) -> Vec<&'static str> {
        vec![self.extension()]
    }

    /// The name on the command line.
    fn name(&self) -> &'static str {
        self.extension()
    }

    /// Whether one file can hold several levels.
    fn holds_many(&self) -> bool {
        false
    }

    /// The level editor whose files these are, if any.
    fn authoring_tool(&self) -> Option<AuthoringTool> {
        None
    }

    /// Whether a file is in this format, going by its name and its contents.
    fn recognises(&self, input: &InputFile<'_>) -> bool;

    /// Reads a file's levels.
    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error>;

    /// Adds to a plan the requested file, and any that it needs beside it.
    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error>;

    /// Adds to a plan a copy at `path` of a file of the same level editor, or of one level of it,
    /// with nothing left out. Only a level editor's format is asked to.
    fn copy(
        &self,
        input: &InputFile<'_>,
        _level: Option<&str>,
        _path: &Path,
        _plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        Err(Error::new(input.path, format!("it cannot be saved as {}", self.name())))
    }
}

/// The levels of a file.
pub(crate) enum LevelFile {
    /// A level editor's files are read as maps, and as nothing else.
    Maps(Vec<MapWithRoute>),
    Grids(ParsedFile),
}

/// A file that a codec is asked to read.
pub(crate) struct InputFile<'a> {
    pub path: &'a Path,
    pub text: String,
    /// The game that its levels are expected to be of. Without one, the rows of a text level
    /// cannot always be told from a title above them.
    pub game: Option<&'a Game>,
    /// For the other files that it names.
    pub files: &'a dyn FileReader,
}

/// A file that a codec is asked to write.
pub(crate) struct WriteRequest<'a> {
    pub game: &'a Game,
    pub options: &'a ExportOptions,
    /// The levels. There is exactly one, unless the format [holds many](Codec::holds_many).
    /// For a level editor's format, each has a map of that editor's.
    pub items: &'a [ExportItem],
    /// Where the file will be.
    pub path: &'a Path,
    /// The level editor's file to put the levels into: the one that the options name, or else one
    /// that the levels came from.
    pub base: Option<&'a Path>,
    /// The maps that the game was made from. The levels' tilesets and objects may be from any.
    pub examples: &'a [Arc<Map>],
    /// For those files, and the ones that they name.
    pub files: &'a dyn FileReader,
}

impl LevelFile {
    pub fn into_maps(self) -> Vec<MapWithRoute> {
        if let Self::Maps(maps) = self { maps } else { Vec::new() }
    }
}

impl InputFile<'_> {
    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.iter().any(|extension| paths::has_extension(self.path, extension))
    }

    /// Whether it is a `.json` file with this key somewhere. Three formats share that extension.
    pub fn is_json_with(&self, key: &str) -> bool {
        let quoted = format!("\"{key}\"");
        let is_key = |after: &str| after.trim_start().starts_with(':');
        self.has_extension(&["json"]) && self.text.split(&quoted).skip(1).any(is_key)
    }

    pub fn error(&self, fault: impl Into<Fault>) -> Error {
        fault.into().in_file(self.path)
    }
}

impl<'r> WriteRequest<'r> {
    /// The levels, each with its map.
    pub(crate) fn maps(&self) -> impl Iterator<Item = (&'r ExportItem, &'r Map)> + use<'r> {
        self.items.iter().filter_map(|item| Some((item, item.map.as_deref()?)))
    }

    /// The route, if it is wanted and there is one.
    pub(crate) fn route<'a>(&self, item: &'a ExportItem) -> Option<&'a Route> {
        Some(&item.level().route).filter(|route| self.options.route && !route.is_empty())
    }

    /// The solution, if it is wanted and there is one.
    pub(crate) fn solution<'a>(&self, item: &'a ExportItem) -> Option<&'a [Cell]> {
        Some(&*item.solution).filter(|cells| self.options.solution && !cells.is_empty())
    }

    /// For a format with one path layer: the solution, or else the route, or else the recording.
    pub(crate) fn path_layer(&self, item: &ExportItem) -> Option<Grid<PathMark>> {
        let size = item.level().size();
        let of_cells = |cells: &[Cell]| PathMark::layer(cells.iter().map(|&c| c.into()), size);
        (self.solution(item).map(of_cells))
            .or_else(|| self.route(item).map(|route| route.path_layer(size)))
            .or_else(|| {
                item.example.path.as_ref().map(|path| path.crop(size.region(), PathMark::Off))
            })
    }
}
