//! Where levels and reports go: files, standard output, JSON.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::args::{Format, Out};
use super::{Failure, Outcome};
use crate::formats::file::{self, IfExists};
use crate::formats::png::{self, Trail};
use crate::formats::{self, text};
use crate::game::Game;
use crate::level::{Level, Region};
use crate::solve::{Report, Verdict};

/// Prints a line of progress or a warning. If nobody is listening, that is no reason to stop.
pub fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// The result of some work, and how long it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

pub fn outcome_of(report: &Report) -> Outcome {
    if report.verdict == Verdict::Playable { Outcome::Good } else { Outcome::NotPlayable }
}

/// A verdict, and a line for each violation.
pub fn summary(name: &str, report: &Report) -> String {
    let moves = report.solution.as_ref().map(|solution| match solution.steps().len() - 1 {
        1 => " in 1 move".to_owned(),
        moves => format!(" in {moves} moves"),
    });
    let head = format!("{name}: {}{}", report.verdict.name(), moves.unwrap_or_default());
    let lines = report.violations.iter().map(|violation| {
        let Region { x, y, width, height } = violation.region;
        let extent = if width * height > 1 { format!(", {width}x{height}") } else { String::new() };
        format!("\n  at {x},{y}{extent}: {}", violation.message)
    });
    head + &lines.collect::<String>()
}

/// One line of `--json`.
#[derive(Serialize)]
pub struct Record<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<Vec<String>>,
    verdict: &'static str,
    solution: Vec<StepRecord>,
    violations: Vec<ViolationRecord<'a>>,
    millis: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resampled: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changed: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link_lengths: Option<&'a [usize]>,
}

#[derive(Serialize)]
struct StepRecord {
    x: i32,
    y: i32,
    action: &'static str,
}

#[derive(Serialize)]
struct ViolationRecord<'a> {
    kind: &'static str,
    message: &'a str,
    #[serde(flatten)]
    region: Region,
}

impl<'a> Record<'a> {
    pub fn new(name: &'a str, report: &'a Report, time: Duration) -> Self {
        let steps = report.solution.iter().flat_map(|solution| solution.steps());
        let violations = report.violations.iter();
        Self {
            name,
            rows: None,
            verdict: report.verdict.name(),
            solution: steps
                .map(|step| StepRecord {
                    x: step.cell.x,
                    y: step.cell.y,
                    action: step.action.name(),
                })
                .collect(),
            violations: violations
                .map(|found| ViolationRecord {
                    kind: found.kind.name(),
                    message: &found.message,
                    region: found.region,
                })
                .collect(),
            millis: time.as_micros() as f64 / 1000.0,
            seed: None,
            resampled: None,
            changed: None,
            link_lengths: None,
        }
    }

    pub fn print(&self) -> io::Result<()> {
        writeln!(io::stdout(), "{}", serde_json::to_string(self)?)
    }
}

/// Where the levels of one command go.
pub struct Destination<'a> {
    out: &'a Out,
    is_folder: bool,
}

impl<'a> Destination<'a> {
    /// Refuses now, before any work, if a level of one of these names could not be written.
    pub fn prepare(
        out: &'a Out,
        mut names: impl ExactSizeIterator<Item = String>,
    ) -> Result<Self, Failure> {
        let looks_like_folder = |path: &PathBuf| {
            path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
        };
        let destination = Self {
            out,
            is_folder: names.len() > 1 || out.path.as_ref().is_some_and(looks_like_folder),
        };
        let Some(path) = &out.path else { return Ok(destination) };

        if destination.is_folder
            && !path.is_dir()
            && (path.exists() || format_of(path).is_ok_and(|found| found.is_some()))
        {
            return Err(
                formats::Error::new(path, "several levels need a folder, not a file").into()
            );
        }
        names.try_for_each(|name| match destination.file(&name) {
            Some(file) if file.exists() && !out.force => {
                Err(formats::Error::new(&file, "it already exists; use --force to replace it"))
            }
            Some(file) => format_of(&file).map(drop),
            None => Ok(()),
        })?;
        Ok(destination)
    }

    /// Writes a level to its file. With no `--out`, prints it if `may_print`.
    pub fn write(
        &self,
        name: &str,
        game: &Game,
        level: &Level,
        report: &Report,
        may_print: bool,
    ) -> Result<(), Failure> {
        let Some(path) = self.file(name) else {
            if may_print {
                let gap = if self.is_folder { "\n" } else { "" };
                write!(io::stdout(), "{}{gap}", text::print(level.tiles(), game))?;
            }
            return Ok(());
        };
        let bytes = match format_of(&path)? {
            Some(Format::Png) => {
                let solution = report.solution.as_ref().filter(|_| self.out.draw_solution);
                let trail = solution.map(|solution| Trail {
                    cells: solution.cells().collect(),
                    colour: Trail::SOLUTION,
                });
                png::level(level.tiles(), game, trail.as_slice())
                    .map_err(|fault| fault.in_file(&path))?
            }
            Some(Format::Txt) | None => text::print(level.tiles(), game).into_bytes(),
        };
        path.parent().map_or(Ok(()), file::create_folder)?;
        Ok(file::write(
            &path,
            &bytes,
            if self.out.force { IfExists::Replace } else { IfExists::Refuse },
        )?)
    }

    fn file(&self, name: &str) -> Option<PathBuf> {
        let path = self.out.path.as_ref()?;
        // A game's name is its author's text, and must not lead out of the folder.
        let name = name.replace(|c: char| !c.is_alphanumeric() && !" -_()".contains(c), "_");
        let extension = if self.out.format == Format::Png { "png" } else { "txt" };
        Some(if self.is_folder { path.join(format!("{name}.{extension}")) } else { path.clone() })
    }
}

/// The format that a path's extension asks for, if it has one.
fn format_of(path: &Path) -> Result<Option<Format>, formats::Error> {
    match path.extension() {
        None => Ok(None),
        Some(_) if file::has_extension(path, "txt") => Ok(Some(Format::Txt)),
        Some(_) if file::has_extension(path, "png") => Ok(Some(Format::Png)),
        Some(_) => Err(formats::Error::new(
            path,
            "its extension names no format that can be written; use .txt or .png",
        )),
    }
}
