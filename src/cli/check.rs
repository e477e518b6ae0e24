//! `waytile check`.

use std::io::{self, Write};

use super::args::CheckArgs;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::generate::Example;
use crate::solve::{CheckOptions, Monitor};
use crate::{formats, metrics, solve};

pub fn run(arguments: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let load = if arguments.segment { inputs::tile_game } else { inputs::game };
    let game = load(&arguments.common)?;
    let (mut levels, reading) = inputs::readable_levels(&arguments.paths, &game, &arguments.common);
    if let Some(path) = &arguments.route {
        for (_, Example { level, .. }) in &mut levels {
            level.route = formats::route::read(path, level.size())?;
        }
    }

    let options = CheckOptions { states: arguments.budget, segment: arguments.segment };
    let check = |number: usize, monitor: &Monitor| {
        let example = &levels[number].1;
        let (report, time) = output::timed(|| {
            let mut report = example.check(&game, options, monitor);
            if !arguments.segment {
                solve::add_warnings(
                    &mut report,
                    &game,
                    (&example.level, example.map.as_deref()),
                    monitor,
                );
            }
            report
        });
        let runs = arguments.clumsy;
        (
            report,
            time,
            runs.and_then(|it| metrics::failure_rate(&game, &example.level, it.get(), monitor)),
        )
    };
    let checking = batch::run(
        "Checking",
        levels.len(),
        arguments.common.threads,
        check,
        |number, (report, time, failure_rate)| {
            let name = levels[number].0.to_string_lossy();
            if arguments.common.json {
                let mut record =
                    ReportRecord::new(&name, &report, time).with_vgdl_actions(&game, &report);
                record.failure_rate = failure_rate;
                record.print()?;
            } else {
                writeln!(io::stdout(), "{}", output::summary(&name, &report))?;
                if let Some(rate) = failure_rate {
                    writeln!(
                        io::stdout(),
                        "  a clumsy player fails {:.0}% of the time",
                        100.0 * rate
                    )?;
                }
            }
            Ok(output::status_of(&report))
        },
    )?;
    Ok(reading.max(checking))
}
