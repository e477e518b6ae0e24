//! Writing levels in any format. Every file is made in memory first, so that a failure, or a
//! refusal to overwrite, leaves the disk as it was.

mod whole;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{corpus, file};
use crate::formats::paths::{self, UniqueNames, absolute};
use crate::formats::{Error, Format, IfExists};
use crate::game::Game;
use crate::generate::{Example, Generated};
use crate::level::{Cell, Grid, Level, Markers, PathMark, Route};
use crate::map::{Map, MapEditor};

/// What becomes of LDtk's auto-layers in a game with no reading, in words for the user.
pub(crate) const AUTO_LAYERS_LEFT_EMPTY: &str = "This game generates one layer, and does not run \
    LDtk's rules. In new and changed levels the auto-layers are empty; upgrade the game to fill them.";
/// The same, under [`ExportOptions::redraw_auto_layers`].
pub(crate) const AUTO_LAYERS_REDRAWN: &str = "The auto-layers of new and changed levels are null, \
    which asks LDtk to draw them on opening. Until LDtk has saved the project, it fails LDtk's \
    schema and your game may not load it.";

/// How to write some levels.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    /// The game that they are of.
    pub game: &'a Game,
    /// The format to write.
    pub format: Format,
    /// What to include. Each format ignores those that it has no use for.
    pub options: &'a ExportOptions,
}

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
    /// Whether LDtk is asked to draw the auto-layers on opening, at the price of failing its schema.
    /// A game of whole maps draws them itself, and ignores this.
    pub redraw_auto_layers: bool,
}

/// Files that are ready to be written.
#[derive(Clone, Debug, Default)]
pub struct ExportPlan {
    files: Vec<Planned>,
    /// What the user should know: what the format cannot hold, and what to do next.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct Planned {
    path: PathBuf,
    bytes: Vec<u8>,
    /// Tilesets and the like are shared between exports, so finding one there already is no clash.
    is_shared: bool,
}

impl Export<'_> {
    /// Refuses a base that is not a file of the same editor as the format.
    pub(crate) fn check_base(&self) -> Result<(), Error> {
        let Some(base) = &self.options.base else { return Ok(()) };
        let cause = match corpus::file_of(base)?.1 {
            own if own.shares_editor_with(self.format) => return Ok(()),
            own if own.has_layers() => format!("it cannot be saved as {}", self.format.name()),
            _ => "levels can be put only into a Tiled map or an LDtk project".to_owned(),
        };
        Err(Error::new(base, cause))
    }

    /// Plans one file.
    pub fn to_file(&self, items: &[ExportItem], path: &Path) -> Result<ExportPlan, Error> {
        if items.is_empty() {
            return Err(Error::new(path, "there is no level to write"));
        }
        if items.len() > 1 && !self.format.holds_many() {
            return Err(Error::new(path, "several levels need a folder, not a file"));
        }
        self.check_base()?;
        let mut plan = ExportPlan::default();
        let items = self.with_maps(items, &mut plan);
        self.format.codec().write(self, &items, path, &mut plan)?;
        Ok(plan)
    }

    /// Plans a file for each level, named after it.
    pub fn to_folder(&self, items: &[ExportItem], folder: &Path) -> Result<ExportPlan, Error> {
        self.check_base()?;
        let (mut plan, mut names) = (ExportPlan::default(), UniqueNames::default());
        for item in self.with_maps(items, &mut plan).iter() {
            let name = names.claim(&paths::file_name(&item.example.name), ' ');
            let path = folder.join(name).with_added_extension(self.format.extension());
            self.format.codec().write(self, std::slice::from_ref(item), &path, &mut plan)?;
        }
        Ok(plan)
    }

    /// The file to put some levels into: the one that is asked for, or else one that they are from.
    pub(crate) fn base<'a>(&'a self, items: &'a [ExportItem]) -> Option<&'a Path> {
        let sources = items.iter().filter_map(|item| corpus::file_of(item.source.as_ref()?).ok());
        let mut kin = sources.filter(|(_, format)| format.shares_editor_with(self.format));
        self.options.base.as_deref().or_else(|| Some(kin.next()?.0))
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

    /// What it was called in a file of several levels, if it was read from that one.
    pub(crate) fn name_in(&self, file: &Path) -> Option<String> {
        let source = absolute(self.source.as_ref()?);
        let name = source.strip_prefix(absolute(file)).ok()?.to_string_lossy();
        Some(if name.is_empty() { self.example.name.clone() } else { name.into_owned() })
    }

    /// Its map, if that is one of this level editor's.
    pub(crate) fn map_of(&self, tool: MapEditor) -> Option<&Map> {
        self.map.as_deref().filter(|map| map.tool == tool)
    }

    pub(crate) fn level(&self) -> &Level {
        &self.example.level
    }
}

impl From<Example> for ExportItem {
    fn from(mut example: Example) -> Self {
        Self { map: example.map.take(), example, solution: Vec::new(), source: None }
    }
}

impl ExportPlan {
    /// The files that writing would replace.
    pub fn clashes(&self) -> Vec<&Path> {
        let clashing = self.files.iter().filter(|file| file.path.exists() && !file.is_in_place());
        clashing.map(|file| &*file.path).collect()
    }

    /// Writes every file, or with [`IfExists::Refuse`] and a clash, none.
    pub fn write(&self, if_exists: IfExists) -> Result<(), Error> {
        if let (IfExists::Refuse, Some(path)) = (if_exists, self.clashes().first()) {
            return Err(Error::new(path, "it already exists"));
        }
        // What a file refers to is written before it is.
        let (shared, own): (Vec<_>, Vec<_>) = self.files.iter().partition(|file| file.is_shared);
        for planned in shared.into_iter().chain(own).filter(|file| !file.is_in_place()) {
            planned.path.parent().map_or(Ok(()), file::create_folder)?;
            file::write(&planned.path, &planned.bytes, if_exists)?;
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, path: &Path, bytes: impl Into<Vec<u8>>) {
        self.files.push(Planned { path: path.to_owned(), bytes: bytes.into(), is_shared: false });
    }

    pub(crate) fn share(&mut self, path: &Path, bytes: impl Into<Vec<u8>>) {
        if !self.shares(path) {
            self.files.push(Planned { path: absolute(path), bytes: bytes.into(), is_shared: true });
        }
    }

    pub(crate) fn shares(&self, path: &Path) -> bool {
        let path = absolute(path);
        self.files.iter().any(|file| file.is_shared && file.path == path)
    }

    pub(crate) fn note_lost_markers(&mut self, level: &Level, format: Format) {
        if level.markers != Markers::default() {
            let format = format.title();
            self.note(format!("{format} has no place for start and goal markers; JSON has"));
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

impl Planned {
    fn is_in_place(&self) -> bool {
        self.is_shared && file::read(&self.path).is_ok_and(|bytes| bytes == self.bytes)
    }
}

/// The former name of [`ExportItem`].
#[deprecated(note = "renamed to `ExportItem`")]
#[doc(hidden)]
pub type Item = ExportItem;

/// The former name of [`ExportOptions`].
#[deprecated(note = "renamed to `ExportOptions`")]
#[doc(hidden)]
pub type Options = ExportOptions;

/// The former name of [`ExportPlan`].
#[deprecated(note = "renamed to `ExportPlan`")]
#[doc(hidden)]
pub type Plan = ExportPlan;
