//! How a project is spelled in its file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::workbench::WorkbenchFile;
use super::{Corpus, Design, ExampleId, GameSource, Project, ProjectGame, absolute, stand_in};
use crate::formats::{Fault, route, text};
use crate::game::Game;
use crate::generate::{Settings, Training};
use crate::level::{Cell, Grid, Level, Markers, Section, Size};

/// Raise it when an older Waytile could no longer read what this one writes.
const VERSION: u32 = 1;
/// A cell with no lock, or with its default section.
const BLANK: char = '.';
const LOCKED: char = '#';

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ProjectFile {
    version: u32,
    game: GameSource,
    corpus: CorpusFile,
    #[serde(default)]
    training: Training,
    levels: Vec<LevelFile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    segments: Option<WorkbenchFile>,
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

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LevelFile {
    name: String,
    #[serde(default)]
    settings: Settings,
    tiles: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    locks: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sections: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    route: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    start: Option<Cell>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    goal: Option<Cell>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source: Option<PathBuf>,
}

/// The text of a project that is kept in `folder`.
pub(super) fn print(project: &Project, folder: &Path) -> Result<String, Fault> {
    let Project { game, corpus, training, levels, workbench } = project;
    let spell = |designs: &[Design]| -> Vec<_> {
        designs.iter().map(|design| LevelFile::new(design, &game.loaded)).collect()
    };
    let mut file = ProjectFile {
        version: VERSION,
        game: game.source.clone(),
        corpus: CorpusFile {
            starter_levels: corpus.starter_levels,
            paths: corpus.paths.clone(),
            excluded: corpus.excluded.iter().cloned().collect(),
            levels: spell(&corpus.levels),
            picked: spell(&corpus.picked).into_iter().map(|chunk| chunk.tiles).collect(),
        },
        training: *training,
        levels: spell(levels),
        segments: WorkbenchFile::new(workbench, &game.loaded),
    };
    file.paths().for_each(|path| *path = relative(path, folder));
    let text = options().to_string_pretty(&file, PrettyConfig::new().new_line("\n"));
    Ok(text.map_err(Fault::new)? + "\n")
}

/// Reads the text of a project that is kept in `folder`, and loads its game.
pub(super) fn parse(source: &str, folder: &Path) -> Result<Project, Fault> {
    /// Read first, so that a newer file is refused for its version and not for a new field.
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }

    let Header { version } = options().from_str(source).map_err(|error| match error.code {
        ron::Error::ExpectedNamedStructLike("Header") | ron::Error::MissingStructField { .. } => {
            Fault::new("it is not a Waytile project, which begins with `(version: ...`")
        }
        _ => error.into(),
    })?;
    if version != VERSION {
        let cause = format!("this is a version {version} project; this Waytile reads {VERSION}");
        return Err(Fault::new(cause));
    }
    let mut file: ProjectFile = options().from_str(source)?;
    if file.levels.is_empty() {
        return Err(Fault::new("there is no level in it"));
    }
    file.paths().for_each(|path| *path = absolute(&folder.join(&*path)));

    let game = match ProjectGame::load(file.game.clone()) {
        Ok(game) => game,
        Err(error) => {
            let rows = file.levels.iter().chain(&file.corpus.levels).flat_map(|level| &level.tiles);
            let rows = rows.chain(file.corpus.picked.iter().flatten());
            let rows = rows.chain(file.segments.iter().flat_map(WorkbenchFile::rows));
            let loaded = Arc::new(stand_in::game(rows.flat_map(|row| row.chars()))?);
            ProjectGame { source: file.game, loaded, missing: Some(error) }
        }
    };
    let designs = |levels: &[LevelFile]| -> Result<Vec<_>, Fault> {
        levels.iter().map(|level| Reader { level, source }.design(&game.loaded)).collect()
    };
    let chunk = |(tiles, index)| LevelFile {
        name: Section(index).letter().into(),
        tiles,
        ..LevelFile::default()
    };
    let picked: Vec<_> = file.corpus.picked.into_iter().zip(0..Section::MOST).map(chunk).collect();
    let corpus = Corpus {
        picked: designs(&picked)?,
        starter_levels: file.corpus.starter_levels,
        levels: designs(&file.corpus.levels)?,
        paths: file.corpus.paths,
        excluded: BTreeSet::from_iter(file.corpus.excluded),
    };
    let segment = |name: &str, tiles: &[String]| {
        let level = LevelFile { name: name.into(), tiles: tiles.into(), ..LevelFile::default() };
        Ok(Arc::unwrap_or_clone(Reader { level: &level, source }.design(&game.loaded)?.level))
    };
    let workbench = file.segments.map(|file| file.read(segment)).transpose()?.unwrap_or_default();
    Ok(Project { levels: designs(&file.levels)?, workbench, corpus, training: file.training, game })
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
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
        let sources = levels.filter_map(|level| level.source.as_mut());
        game.into_iter().chain(&mut self.corpus.paths).chain(excluded).chain(sources)
    }
}

impl LevelFile {
    fn new(Design { name, level, settings, source }: &Design, game: &Game) -> Self {
        Self {
            name: name.clone(),
            settings: settings.clone(),
            tiles: text::rows(level.tiles(), game),
            locks: rows_unless_blank(&level.locks().map(|locked| locked.then_some(LOCKED))),
            sections: rows_unless_blank(
                &level.painted_sections().map(|own| own.map(Section::letter)),
            ),
            route: route::print(&level.route).lines().map(str::to_owned).collect(),
            start: level.markers.start,
            goal: level.markers.goal,
            source: source.clone(),
        }
    }
}

fn rows_unless_blank(marks: &Grid<Option<char>>) -> Vec<String> {
    if marks.values().iter().all(Option::is_none) {
        return Vec::new();
    }
    marks.rows().map(|row| row.iter().map(|mark| mark.unwrap_or(BLANK)).collect()).collect()
}

/// Checks one level, and finds its faults in the file's text.
struct Reader<'a> {
    level: &'a LevelFile,
    source: &'a str,
}

impl Reader<'_> {
    fn design(&self, game: &Game) -> Result<Design, Fault> {
        let LevelFile { name, settings, tiles, locks, sections, route, start, goal, source } =
            self.level;
        let width = tiles.first().map_or(0, |row| row.chars().count());
        let size = Size::checked(width as i64, tiles.len() as i64)
            .map_err(|error| self.fault(name, error))?;
        let mut level = Level::new(self.grid("tiles", tiles, size, |c| game.tile_with_symbol(c))?);

        if !locks.is_empty() {
            let lock = |symbol| [BLANK, LOCKED].contains(&symbol).then_some(symbol == LOCKED);
            let locks = self.grid("locks", locks, size, lock)?;
            locks.iter().for_each(|(cell, locked)| level.set_locked(cell, locked));
        }
        if !sections.is_empty() {
            let section = |symbol| match symbol {
                BLANK => Some(None),
                _ => Section::with_letter(symbol).map(Some),
            };
            let sections = self.grid("sections", sections, size, section)?;
            sections.iter().for_each(|(cell, section)| level.set_section(cell, section));
        }
        if !route.is_empty() {
            level.route = route::parse(&route.join("\n"), size).map_err(|fault| {
                let point = fault.place.and_then(|place| route.get(place.line - 1));
                self.fault(point.unwrap_or(name), format_args!("in the route, {}", fault.cause))
            })?;
        }
        if let Some(cell) = start.iter().chain(goal).find(|&&cell| !size.contains(cell)) {
            return Err(self.fault(name, format_args!("the marker at {cell} is outside it")));
        }
        level.markers = Markers { start: *start, goal: *goal };

        if !Settings::TEMPERATURES.contains(&settings.temperature) {
            let (low, high) = Settings::TEMPERATURES.into_inner();
            return Err(self.fault(name, format_args!("temperature must be {low} to {high}")));
        }
        if settings.counts.values().any(|(fewest, most)| fewest > most) {
            return Err(self.fault(name, "a count must give the smaller number first"));
        }
        Ok(Design {
            name: name.clone(),
            level: Arc::new(level),
            settings: settings.clone(),
            source: source.clone(),
        })
    }

    fn grid<T>(
        &self,
        layer: &str,
        rows: &[String],
        size: Size,
        value_of: impl Fn(char) -> Option<T>,
    ) -> Result<Grid<T>, Fault> {
        let mut values = Vec::new();
        for (row, y) in rows.iter().zip(0..) {
            let (length, width) = (row.chars().count(), size.width);
            if length != width as usize {
                let cause = format!("row {y} of its {layer} is {length} long, not {width}");
                return Err(self.fault(row, cause));
            }
            for (symbol, x) in row.chars().zip(0..) {
                let cell = Cell::new(x, y);
                let unknown = || format!("its {layer} have an unknown {symbol:?} at {cell}");
                values.push(value_of(symbol).ok_or_else(|| self.fault(row, unknown()))?);
            }
        }
        let cause = format!("its {layer} have {} rows, not {}", rows.len(), size.height);
        Grid::from_values(size, values).ok_or_else(|| self.fault(&self.level.name, cause))
    }

    /// A fault on the first line of this level that holds the string `near`.
    fn fault(&self, near: &str, cause: impl std::fmt::Display) -> Fault {
        let cause = format!("level \"{}\": {cause}", self.level.name);
        let (name, near) = (format!("{:?}", self.level.name), format!("{near:?}"));
        let mut lines = (1..).zip(self.source.lines()).skip_while(|(_, l)| !l.contains(&name));
        match lines.find(|(_, line)| line.contains(&near)) {
            Some((number, _)) => Fault::on_line(number, cause),
            None => Fault::new(cause),
        }
    }
}
