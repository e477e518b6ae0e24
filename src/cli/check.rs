//! `waytile check`.

use std::io::{self, Write};

use super::args::CheckArgs;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::solve::{CheckOptions, Monitor};

pub fn run(arguments: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let load = if arguments.segment { inputs::tile_game } else { inputs::game };
    let game = load(&arguments.common)?;
    let (levels, reading) = inputs::readable_levels(&arguments.paths, &game, &arguments.common);

    let options = CheckOptions { states: arguments.budget, segment: arguments.segment };
    let check = |number: usize, monitor: &Monitor| {
        output::timed(|| levels[number].1.check(&game, options, monitor))
    };
    let checking = batch::run(
        "Checking",
        levels.len(),
        arguments.common.threads,
        check,
        |number, (report, time)| {
            let name = levels[number].0.to_string_lossy();
            if arguments.common.json {
                ReportRecord::new(&name, &report, time)
                    .with_vgdl_actions(&game, &report)
                    .print()?;
            } else {
                writeln!(io::stdout(), "{}", output::summary(&name, &report))?;
            }
            Ok(output::status_of(&report))
        },
    )?;
    Ok(reading.max(checking))
}
