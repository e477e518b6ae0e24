//! Reports, as lines for people and as JSON.

use std::fmt::Display;
use std::io;
use std::io::Write;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::ExitStatus;
use crate::formats;
use crate::game::Game;
use crate::generate::Retry;
use crate::level::Region;
use crate::rules::{BodyRun, JumpMargin, Solution, TimedKeys};
use crate::solve::{Report, Verdict};

/// Prints a line on standard error. A failure to print is ignored.
pub fn print_status(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints a warning on standard error.
pub fn warn(warning: impl Display) {
    print_status(format_args!("warning: {warning}"));
}

/// Warns of each file that could not be read.
pub fn warn_skipped(skipped: &[formats::Error]) {
    skipped.iter().for_each(|error| warn(format_args!("skipped {error}")));
}

/// The result of some work, and how long it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

pub fn status_of(report: &Report) -> ExitStatus {
    if report.verdict == Verdict::Playable { ExitStatus::Good } else { ExitStatus::NotPlayable }
}

/// A verdict, and a line for each violation.
pub fn summary(name: &str, report: &Report) -> String {
    let moves = report.solution.as_ref().map(|solution| {
        match (solution.timed_run(), solution.steps().len() - 1) {
            (Some(run), _) => timing(run),
            (None, 1) => " in 1 move".to_owned(),
            (None, moves) => format!(" in {moves} moves"),
        }
    });
    let heading = format!("{name}: {}{}", report.verdict.name(), moves.unwrap_or_default());
    let lines = report.violations.iter().map(|violation| {
        let Region { x, y, width, height } = violation.region;
        let extent = if width * height > 1 { format!(", {width}x{height}") } else { String::new() };
        format!("\n  at {x},{y}{extent}: {}", violation.message)
    });
    heading + &lines.collect::<String>()
}

/// A line to follow a verdict, if the game has open questions or is won in a way that is not proven.
pub fn assumptions(game: &Game) -> String {
    match game.assumptions() {
        all if all.is_empty() => String::new(),
        all => format!("\n  this assumes that {}", all.join("; that ")),
    }
}

/// How long a run takes, and how tight its hardest jump is.
fn timing(run: &BodyRun) -> String {
    let seconds = run.seconds();
    match run.hardest_jump {
        Some(jump @ JumpMargin { from, ticks, .. }) => format!(
            " in {seconds:.1} s; the hardest jump, from {},{}, must be timed to {ticks} tick{} ({} ms)",
            from.x,
            from.y,
            if ticks == 1 { "" } else { "s" },
            jump.millis()
        ),
        None => format!(" in {seconds:.1} s, with no jump that takes timing"),
    }
}

/// One line of `--json`.
#[derive(Serialize)]
pub struct ReportRecord<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<Vec<String>>,
    verdict: &'static str,
    /// What the verdict takes for granted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumes: Vec<&'static str>,
    solution: Vec<StepRecord>,
    /// The solution of a VGDL level, as `simulate` takes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    actions: Option<String>,
    /// For a player with a body: each choice of keys, and for how many ticks it is held.
    #[serde(skip_serializing_if = "Option::is_none")]
    inputs: Option<Vec<(String, u32)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hardest_jump: Option<JumpMargin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<[f32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difficulty: Option<f32>,
    violations: Vec<ViolationRecord<'a>>,
    millis: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resampled: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retries: Option<&'a [Retry]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changed: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_rate: Option<f64>,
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

impl<'a> ReportRecord<'a> {
    pub fn new(name: &'a str, report: &'a Report, time: Duration) -> Self {
        let steps = report.solution.iter().flat_map(|solution| solution.steps());
        let violations = report.violations.iter();
        let run = report.solution.as_ref().and_then(Solution::timed_run);
        let input = |held: &TimedKeys| (held.keys.to_string(), held.ticks);
        Self {
            name,
            rows: None,
            assumes: Vec::new(),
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
            actions: None,
            inputs: run.map(|run| run.inputs.iter().map(input).collect()),
            hardest_jump: run.and_then(|run| run.hardest_jump),
            trace: None,
            difficulty: None,
            seed: None,
            resampled: None,
            retries: None,
            changed: None,
            failure_rate: None,
            link_lengths: None,
        }
    }

    pub fn with_assumptions(self, game: &Game) -> Self {
        Self { assumes: game.assumptions(), ..self }
    }

    /// Adds the solution as a string of letters, if the game is a VGDL game.
    pub fn with_vgdl_actions(self, game: &Game, report: &Report) -> Self {
        let solution = report.solution.as_ref().filter(|_| game.is_vgdl());
        let letters =
            |won: &Solution| won.steps().iter().filter_map(|it| it.action.letter()).collect();
        Self { actions: solution.map(letters), ..self }
    }

    pub fn print(&self) -> io::Result<()> {
        writeln!(io::stdout(), "{}", serde_json::to_string(self)?)
    }
}
