//! Levels as Waytile's own JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::{ExportItem, ExportPlan};
use super::common::parsed::{CellBudget, ParsedFile, ParsedLevel, grid_of};
use super::syntax::pretty_json;
use super::{route, text};
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, Role, TileOrigin};
use crate::level::{Cell, Grid, Markers, Route, Size, Waypoint};

pub(crate) struct JsonCodec;

/// A level. A line of the command line's `--json` is one too.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "struct Record")]
struct JsonLevel {
    name: Option<String>,
    rows: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<JsonPoint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<JsonPoint>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    route: Vec<JsonPoint>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    path: Vec<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    solution: Vec<JsonPoint>,
}

/// A cell of a marker, a route or a solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(expecting = "struct Point")]
struct JsonPoint {
    #[serde(deserialize_with = "whole_number")]
    x: i32,
    #[serde(deserialize_with = "whole_number")]
    y: i32,
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
}

/// What a symbol stands for.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "struct Meaning")]
struct LegendEntry {
    name: String,
    role: Role,
}

/// A file of several levels. A file of one, or of one a line, is read into this too.
#[derive(Debug, Deserialize)]
#[serde(expecting = "struct Many")]
struct JsonFile {
    #[serde(default)]
    legend: BTreeMap<char, LegendEntry>,
    levels: Vec<JsonLevel>,
}

/// The legend of a file of one level, whose other members are the level's.
#[derive(Debug, Deserialize)]
struct LegendOnly {
    #[serde(default)]
    legend: BTreeMap<char, LegendEntry>,
}

impl Codec for JsonCodec {
    fn title(&self) -> &'static str {
        "JSON"
    }

    fn extension(&self) -> &'static str {
        "json"
    }

    fn holds_many(&self) -> bool {
        true
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&["json", "jsonl"])
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        let JsonFile { legend, levels } = parse(input).map_err(|fault| input.error(fault))?;
        let mut document = ParsedFile::new(input.path, Format::Json);
        let (mut names, mut budget) = (UniqueNames::default(), CellBudget::default());
        for record in levels {
            let name = record.name.clone().unwrap_or_else(|| paths::stem(input.path));
            let name = names.claim(&name, ' ');
            let in_level = |fault: Fault| input.error(fault.within(format_args!("level {name:?}")));
            let map = record.map(name.clone(), input.game, &mut document, &mut budget);
            document.maps.push(map.map_err(in_level)?);
        }
        for (symbol, LegendEntry { name, role }) in legend {
            if let Some(tile_kind) = document.kinds.tile_kind_mut(&TileOrigin::Symbol(symbol)) {
                (tile_kind.name, tile_kind.hints) = (name, vec![role.name().to_owned()]);
            }
        }
        Ok(LevelFile::Grids(document))
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let game = request.game;
        let meaning =
            |tile| LegendEntry { name: game.tile_name(tile).to_owned(), role: game.role(tile) };
        let legend: BTreeMap<_, _> =
            game.tiles().map(|tile| (game.symbol(tile), meaning(tile))).collect();
        let records: Vec<_> = items.iter().map(|item| JsonLevel::of(item, request)).collect();
        let mut file = json!({"game": game.name(), "legend": legend});
        match (&records[..], json!(records[0])) {
            ([_], Value::Object(members)) => {
                members.into_iter().for_each(|(key, value)| file[key] = value);
            }
            _ => file["levels"] = json!(records),
        }
        plan.add(path, pretty_json::print(&file));
        Ok(())
    }
}

/// Some tools write every number with a fraction.
fn whole_number<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<i32, D::Error> {
    let number = f64::deserialize(deserializer)?;
    let whole = Some(number as i32).filter(|&whole| f64::from(whole) == number);
    whole.ok_or_else(|| serde::de::Error::custom(format!("{number} is not the number of a cell")))
}

fn parse(input: &InputFile<'_>) -> Result<JsonFile, Fault> {
    if input.is_json_with("levels") {
        return Ok(serde_json::from_str(&input.text)?);
    }
    let stream = || serde_json::Deserializer::from_str(&input.text);
    let levels = stream().into_iter().collect::<Result<_, _>>()?;
    let first = stream().into_iter::<LegendOnly>().next().transpose()?;
    Ok(JsonFile { legend: first.map(|first| first.legend).unwrap_or_default(), levels })
}

impl JsonLevel {
    fn of(item: &ExportItem, request: &WriteRequest<'_>) -> Self {
        let (level, point) = (item.level(), |Cell { x, y }| JsonPoint { x, y, action: None });
        let corners = request.route(item).map(Route::corners).unwrap_or_default();
        let corner = |corner: Waypoint| JsonPoint {
            action: corner.dig.map(|side| route::dig_name(side).to_owned()),
            ..point(corner.cell)
        };
        Self {
            name: Some(item.example.name.clone()),
            rows: text::rows(level.tiles(), request.game),
            start: level.markers.start.map(point),
            goal: level.markers.goal.map(point),
            route: corners.into_iter().map(corner).collect(),
            path: item.example.path.as_ref().map(text::mark_rows).unwrap_or_default(),
            solution: request.solution(item).unwrap_or(&[]).iter().copied().map(point).collect(),
        }
    }

    fn map(
        &self,
        name: String,
        game: Option<&Game>,
        document: &mut ParsedFile,
        budget: &mut CellBudget,
    ) -> Result<ParsedLevel, Fault> {
        let symbols = self.symbols(game, budget)?;
        let size = symbols.size();
        let mut map =
            ParsedLevel::of_grid(name, &symbols, TileOrigin::Symbol, &mut document.kinds)?;
        let marker =
            |point: &Option<JsonPoint>| point.as_ref().map(|point| point.on(size)).transpose();
        let (start, goal) = (marker(&self.start)?, marker(&self.goal)?);
        map.markers = Markers { start: start.map(|at| at.cell), goal: goal.map(|at| at.cell) };
        for point in &self.route {
            route::extend(&mut map.route, point.on(size)?).map_err(Fault::new)?;
        }
        if !self.path.is_empty() {
            let marks = text::parse_marks(&self.path.join("\n"), size);
            map.path = Some(marks.map_err(|fault| Fault::new(fault.cause))?);
        }
        Ok(map)
    }

    fn symbols(&self, game: Option<&Game>, budget: &mut CellBudget) -> Result<Grid<char>, Fault> {
        let width = self.rows.first().map_or(0, |row| row.chars().count());
        let size = budget.allow(width as i64, self.rows.len() as i64)?;
        for (row, number) in self.rows.iter().zip(1..) {
            let length = row.chars().count();
            let unknown = game.and_then(|game| {
                let symbol = row.chars().find(|&symbol| game.tile_with_symbol(symbol).is_none())?;
                Some(text::unknown_symbol(symbol, game))
            });
            let ragged = || format!("it has {length} tiles, but the first has {width}");
            if let Some(cause) = unknown.or_else(|| (length != width).then(ragged)) {
                return Err(Fault::new(format!("row {number}: {cause}")));
            }
        }
        grid_of(size, self.rows.iter().flat_map(|row| row.chars()).collect())
    }
}

impl JsonPoint {
    fn on(&self, size: Size) -> Result<Waypoint, Fault> {
        let (x, y) = (self.x.to_string(), self.y.to_string());
        let fields: Vec<_> = [&*x, &*y].into_iter().chain(self.action.as_deref()).collect();
        route::point(&fields, size).map_err(Fault::new)
    }
}
