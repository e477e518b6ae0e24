//! Levels as Waytile's own JSON, and the layout of every JSON file that is written.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::common::codec::{Codec, Input};
use super::common::document::{CellBudget, Document, Map, grid_of};
use super::{route, text};
use crate::formats::paths::{self, UniqueNames};
use crate::formats::storage::export::{Export, ExportItem, ExportPlan};
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, Role, TileOrigin};
use crate::level::{Cell, Grid, Markers, Route, Size, Waypoint};

pub(crate) struct Json;

/// A level. A line of the command line's `--json` is one too.
#[derive(Debug, Serialize, Deserialize)]
struct Record {
    name: Option<String>,
    rows: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<Point>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    route: Vec<Point>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    path: Vec<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    solution: Vec<Point>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Point {
    #[serde(deserialize_with = "whole_number")]
    x: i32,
    #[serde(deserialize_with = "whole_number")]
    y: i32,
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Meaning {
    name: String,
    role: Role,
}

#[derive(Debug, Deserialize)]
struct Many {
    #[serde(default)]
    legend: BTreeMap<char, Meaning>,
    levels: Vec<Record>,
}

#[derive(Debug, Deserialize)]
struct LegendOnly {
    #[serde(default)]
    legend: BTreeMap<char, Meaning>,
}

impl Codec for Json {
    fn recognises(&self, input: &Input<'_>) -> bool {
        input.has_extension(&["json", "jsonl"])
    }

    fn read(&self, input: &Input<'_>) -> Result<Document, Error> {
        let Many { legend, levels } = parse(input).map_err(|fault| input.error(fault))?;
        let mut document = Document::new(input.path, Format::Json);
        let (mut names, mut budget) = (UniqueNames::default(), CellBudget::default());
        for record in levels {
            let name = record.name.clone().unwrap_or_else(|| paths::stem(input.path));
            let name = names.claim(&name, ' ');
            let in_level = |fault: Fault| input.error(fault.within(format_args!("level {name:?}")));
            let map = record.map(name.clone(), input.game, &mut document, &mut budget);
            document.maps.push(map.map_err(in_level)?);
        }
        for (symbol, Meaning { name, role }) in legend {
            if let Some(swatch) = document.palette.swatch_mut(&TileOrigin::Symbol(symbol)) {
                (swatch.name, swatch.hints) = (name, vec![role.name().to_owned()]);
            }
        }
        Ok(document)
    }

    fn write(
        &self,
        export: &Export<'_>,
        items: &[ExportItem],
        path: &Path,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let game = export.game;
        let meaning =
            |tile| Meaning { name: game.tile_name(tile).to_owned(), role: game.role(tile) };
        let legend: BTreeMap<_, _> =
            game.tiles().map(|tile| (game.symbol(tile), meaning(tile))).collect();
        let records: Vec<_> = items.iter().map(|item| Record::of(item, export)).collect();
        let mut file = json!({"game": game.name(), "legend": legend});
        match (&records[..], json!(records[0])) {
            ([_], Value::Object(members)) => {
                members.into_iter().for_each(|(key, value)| file[key] = value);
            }
            _ => file["levels"] = json!(records),
        }
        plan.add(path, print(&file));
        Ok(())
    }
}

/// Some tools write every number with a fraction.
fn whole_number<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<i32, D::Error> {
    let number = f64::deserialize(deserializer)?;
    let whole = Some(number as i32).filter(|&whole| f64::from(whole) == number);
    whole.ok_or_else(|| serde::de::Error::custom(format!("{number} is not the number of a cell")))
}

fn parse(input: &Input<'_>) -> Result<Many, Fault> {
    if input.is_json_with("levels") {
        return Ok(serde_json::from_str(&input.text)?);
    }
    let stream = || serde_json::Deserializer::from_str(&input.text);
    let levels = stream().into_iter().collect::<Result<_, _>>()?;
    let first = stream().into_iter::<LegendOnly>().next().transpose()?;
    Ok(Many { legend: first.map(|first| first.legend).unwrap_or_default(), levels })
}

impl Record {
    fn of(item: &ExportItem, export: &Export<'_>) -> Self {
        let (level, point) = (item.level(), |Cell { x, y }| Point { x, y, action: None });
        let corners = export.route(item).map(Route::corners).unwrap_or_default();
        let corner = |corner: Waypoint| Point {
            action: corner.dig.map(|side| route::dig_name(side).to_owned()),
            ..point(corner.cell)
        };
        Self {
            name: Some(item.example.name.clone()),
            rows: text::rows(level.tiles(), export.game),
            start: level.markers.start.map(point),
            goal: level.markers.goal.map(point),
            route: corners.into_iter().map(corner).collect(),
            path: item.example.path.as_ref().map(text::mark_rows).unwrap_or_default(),
            solution: export.solution(item).unwrap_or(&[]).iter().copied().map(point).collect(),
        }
    }

    fn map(
        &self,
        name: String,
        game: Option<&Game>,
        document: &mut Document,
        budget: &mut CellBudget,
    ) -> Result<Map, Fault> {
        let symbols = self.symbols(game, budget)?;
        let size = symbols.size();
        let mut map = Map::of_grid(name, &symbols, TileOrigin::Symbol, &mut document.palette)?;
        let marker = |point: &Option<Point>| point.as_ref().map(|point| point.on(size)).transpose();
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
            let stranger = game.and_then(|game| {
                let symbol = row.chars().find(|&symbol| game.tile_with_symbol(symbol).is_none())?;
                Some(text::unknown_symbol(symbol, game))
            });
            let ragged = || format!("it has {length} tiles, but the first has {width}");
            if let Some(cause) = stranger.or_else(|| (length != width).then(ragged)) {
                return Err(Fault::new(format!("row {number}: {cause}")));
            }
        }
        grid_of(size, self.rows.iter().flat_map(|row| row.chars()).collect())
    }
}

impl Point {
    fn on(&self, size: Size) -> Result<Waypoint, Fault> {
        let (x, y) = (self.x.to_string(), self.y.to_string());
        let fields: Vec<_> = [&*x, &*y].into_iter().chain(self.action.as_deref()).collect();
        route::point(&fields, size).map_err(Fault::new)
    }
}

/// Indented JSON, in which a list of numbers or a small record stays on one line.
pub(crate) fn print(value: &Value) -> String {
    let mut text = String::new();
    print_into(&mut text, value, 0);
    text + "\n"
}

fn print_into(text: &mut String, value: &Value, depth: usize) {
    const SMALL: usize = 6;
    let is_numbers =
        |value: &Value| value.as_array().is_some_and(|all| all.iter().all(Value::is_number));
    let is_brief = |value: &Value| match value {
        Value::Array(all) => all.len() <= 2 && is_numbers(value),
        other => !other.is_object(),
    };
    let (members, brackets): (Vec<_>, _) = match value {
        Value::Array(all) if !is_numbers(value) => {
            (all.iter().map(|one| (None, one)).collect(), "[]")
        }
        Value::Object(all) if all.len() > SMALL || !all.values().all(is_brief) => {
            (all.iter().map(|(key, one)| (Some(key), one)).collect(), "{}")
        }
        _ => return text.push_str(&value.to_string()),
    };
    text.push_str(&brackets[..1]);
    for (number, (key, member)) in members.into_iter().enumerate() {
        text.push_str(if number == 0 { "\n" } else { ",\n" });
        text.push_str(&"\t".repeat(depth + 1));
        text.extend(key.map(|key| format!("{}: ", Value::from(key.as_str()))));
        print_into(text, member, depth + 1);
    }
    text.extend(["\n", &"\t".repeat(depth), &brackets[1..]]);
}
