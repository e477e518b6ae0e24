//! How one level, with all its layers, is written in a project or a model file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::packed_maps;
use crate::formats::Fault;
use crate::formats::codecs::{route, text};
use crate::game::Game;
use crate::generate::Settings;
use crate::level::{Cell, Grid, Level, Markers, Section, Size, Tile};
use crate::project::{ExportedCopy, LevelHash, ProjectLevel};

/// A cell with no lock, or with its default section.
const BLANK: char = '.';
const LOCKED: char = '#';

/// A level as the file holds it. Each layer is a list of rows of symbols.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LevelFile {
    pub name: String,
    #[serde(default)]
    settings: Settings,
    pub tiles: Vec<String>,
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
    pub source: Option<PathBuf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source_hash: Option<LevelHash>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exported: Option<ExportedCopy>,
    /// Whether the tiles have edits that the map lacks. If not, the map says what they are.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    has_undrawn_edits: bool,
    /// The whole map, packed into one line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    map: Option<String>,
}

impl LevelFile {
    /// A level that is nothing but its rows of tiles.
    pub fn of_rows(name: impl Into<String>, tiles: Vec<String>) -> Self {
        Self { name: name.into(), tiles, ..Self::default() }
    }

    /// Checks the level. Its faults are placed by looking for it in the file's text, `source`.
    pub fn read(&self, game: &Game, source: &str) -> Result<ProjectLevel, Fault> {
        LevelChecker { level: self, source }.checked(game, None)
    }

    /// Checks the level and unpacks its map, for a file in `folder`.
    pub fn read_with_map(
        &self,
        game: &Game,
        source: &str,
        folder: &Path,
    ) -> Result<ProjectLevel, Fault> {
        let reader = LevelChecker { level: self, source };
        let map = self.map.as_ref().map(|packed| packed_maps::unpack(packed, folder)).transpose();
        let map = map.map_err(|fault| reader.fault(&self.name, fault.cause))?.map(Arc::new);
        // The tiles are read from the map anew, because the game's reading may have changed since
        // they were saved.
        let mut structure = map.as_ref().and_then(|map| game.structure_of(map));
        let entry = reader.checked(game, structure.take_if(|_| !self.has_undrawn_edits))?;
        let last_drawn = structure.map(|tiles| Arc::new(Level::new(tiles)));
        let last_drawn = last_drawn.or(self.has_undrawn_edits.then(|| Arc::clone(&entry.level)));
        Ok(ProjectLevel { map, last_drawn, ..entry })
    }

    /// A level with its map, for a file in `folder`.
    pub fn with_map(entry: &ProjectLevel, game: &Game, folder: &Path) -> Result<Self, Fault> {
        Ok(Self {
            map: entry.map.as_ref().map(|map| packed_maps::pack(map, folder)).transpose()?,
            has_undrawn_edits: entry
                .last_drawn
                .as_ref()
                .is_some_and(|it| it.tiles() != entry.level.tiles() || entry.map.is_none()),
            ..Self::new(entry, game)
        })
    }

    /// A level without its map.
    pub fn new(
        ProjectLevel { name, level, settings, source, source_hash, exported, .. }: &ProjectLevel,
        game: &Game,
    ) -> Self {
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
            source_hash: source_hash.filter(|_| source.is_some()),
            exported: exported.clone(),
            ..Self::default()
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
struct LevelChecker<'a> {
    level: &'a LevelFile,
    source: &'a str,
}

impl LevelChecker<'_> {
    /// The checked level. If a `structure` is given, that is used in place of the rows of tiles.
    fn checked(&self, game: &Game, structure: Option<Grid<Tile>>) -> Result<ProjectLevel, Fault> {
        let LevelFile {
            name, settings, tiles, locks, sections, route, start, goal, source, ..
        } = self.level;
        let width = tiles.first().map_or(0, |row| row.chars().count());
        let size = Size::checked(width as i64, tiles.len() as i64)
            .map_err(|error| self.fault(name, error))?;
        let mut level = Level::new(match structure {
            Some(tiles) if tiles.size() == size => tiles,
            Some(_) => return Err(self.fault(name, "its map has another size than its tiles")),
            None => self.grid("tiles", tiles, size, |c| game.tile_with_symbol(c))?,
        });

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
        Ok(ProjectLevel {
            settings: settings.clone(),
            source_hash: self.level.source_hash,
            exported: self.level.exported.clone(),
            source: source.clone(),
            ..ProjectLevel::new(name, level)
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
