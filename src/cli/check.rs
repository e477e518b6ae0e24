//! `waytile check`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use super::args::CheckArgs;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::formats::IfExists;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::storage::{file, images};
use crate::game::Game;
use crate::generate::Example;
use crate::map::Image;
use crate::solve::{self, CheckOptions, Monitor, Report, Verdict};
use crate::{formats, metrics};

/// What was found out about one level.
struct CheckedExample {
    report: Report,
    time: Duration,
    failure_rate: Option<f64>,
    difficulty: Option<f32>,
}

pub fn run(arguments: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let CheckArgs { common, paths, .. } = arguments;
    let games = inputs::games_with_paths(common, paths)?;
    let (mut levels, mut reading) = (Vec::new(), ExitStatus::Good);
    for (game, paths) in &games {
        if arguments.segment {
            inputs::require_segments(common, game)?;
        }
        let (own, status) = inputs::readable_levels(paths, game, common);
        levels.extend(own.into_iter().map(|(path, example)| (path, example, game)));
        reading = reading.max(status);
    }
    if let Some(path) = &arguments.route {
        for (_, Example { level, .. }, _) in &mut levels {
            level.route = formats::route::read(path, level.size())?;
        }
    }
    let (mut reports, mut picture_names) = (Vec::new(), UniqueNames::default());
    let mut tried_images = BTreeSet::new();
    let work = |number: usize, monitor: &Monitor| {
        let (_, example, game) = &levels[number];
        check(example, game, arguments, monitor)
    };
    let checking =
        batch::run("Checking", levels.len(), common.threads, work, |number, checked| {
            let ((path, example, game), status) =
                (&levels[number], output::status_of(&checked.report));
            if !arguments.summary || status != ExitStatus::Good {
                print(&path.to_string_lossy(), &checked, game, arguments)?;
            }
            if let Some(folder) = arguments.pictures.as_ref().filter(|_| status != ExitStatus::Good)
            {
                let name = picture_names.claim(&paths::file_name(&example.name), ' ');
                warn_of_unreadable_images(example, game, &mut tried_images);
                write_picture(example, &checked.report, game, &folder.join(name + ".png"))?;
            }
            reports.push((checked.report.verdict, checked.report.violations.len()));
            Ok(status)
        })?;
    if arguments.summary {
        writeln!(io::stdout(), "{}", tally(&reports))?;
    } else if reports.len() > 1 && !common.json {
        output::print_status(tally(&reports));
    }
    let assumptions =
        games.iter().flat_map(|(game, _)| game.assumptions()).filter(|_| !common.json);
    for assumption in BTreeSet::from_iter(assumptions) {
        output::print_status(format_args!("note: this assumes that {assumption}"));
    }
    Ok(reading.max(checking))
}

fn check(
    example: &Example,
    game: &Game,
    arguments: &CheckArgs,
    monitor: &Monitor,
) -> CheckedExample {
    let options = CheckOptions { states: arguments.budget, segment: arguments.segment };
    let (report, time) = output::timed(|| {
        let mut report = example.check(game, options, monitor);
        if !arguments.segment {
            solve::add_warnings(
                &mut report,
                game,
                (&example.level, example.map.as_deref()),
                monitor,
            );
        }
        report
    });
    let failure_rate = arguments
        .clumsy
        .and_then(|runs| metrics::failure_rate(game, &example.level, runs.get(), monitor));
    let difficulty = (arguments.common.json && !arguments.segment).then(|| {
        metrics::checked_difficulty(
            game,
            (&example.level, example.map.as_deref()),
            &report,
            monitor,
        )
    });
    CheckedExample { report, time, failure_rate, difficulty: difficulty.flatten() }
}

fn print(
    name: &str,
    checked: &CheckedExample,
    game: &Game,
    arguments: &CheckArgs,
) -> io::Result<()> {
    let CheckedExample { report, time, failure_rate, difficulty } = checked;
    if arguments.common.json {
        let mut record = ReportRecord::new(name, report, *time)
            .with_vgdl_actions(game, report)
            .with_assumptions(game);
        (record.failure_rate, record.difficulty) = (*failure_rate, *difficulty);
        let run = report.solution.as_ref().and_then(|it| it.body_run()).filter(|_| arguments.trace);
        record.trace = run.map(|run| run.trace.iter().map(|point| point.place()).collect());
        return record.print();
    }
    let clumsy = failure_rate
        .map(|rate| format!("\n  a clumsy player fails {:.0}% of the time", 100.0 * rate));
    writeln!(io::stdout(), "{}{}", output::summary(name, report), clumsy.unwrap_or_default())
}

/// Names each image of a level that cannot be read, unless it has been `tried` for another.
fn warn_of_unreadable_images(example: &Example, game: &Game, tried: &mut BTreeSet<Image>) {
    let shown = example.map.iter().flat_map(|map| map.images());
    let (_, failures) = images::load_all(shown.filter(|&it| tried.insert(it.clone())), game);
    failures.iter().for_each(|it| output::warn(format_args!("drawn as plain blocks: {it}")));
}

fn write_picture(
    example: &Example,
    report: &Report,
    game: &Game,
    path: &Path,
) -> Result<(), formats::Error> {
    let regions = report.violations.iter().filter(|it| it.kind.stops_play()).map(|it| it.region);
    let bytes = images::with_frames(example, game, regions).map_err(|fault| fault.in_file(path))?;
    file::create_folder(&paths::folder_of(path))?;
    file::write(path, &bytes, IfExists::Replace)
}

/// One line on some levels, each given by its verdict and its number of violations.
fn tally(reports: &[(Verdict, usize)]) -> String {
    let part = |verdict: Verdict| {
        let count = reports.iter().filter(|it| it.0 == verdict).count();
        (count > 0 || verdict == Verdict::Playable).then(|| format!("{count} {}", verdict.name()))
    };
    let mut parts = Vec::from_iter(
        [Verdict::Playable, Verdict::Unplayable, Verdict::Unknown].into_iter().filter_map(part),
    );
    let warned = reports.iter().filter(|it| it.0 == Verdict::Playable && it.1 > 0).count();
    if warned > 0 {
        parts[0] += &format!(" ({warned} with warnings)");
    }
    format!("{} checked: {}", reports.len(), parts.join(", "))
}
