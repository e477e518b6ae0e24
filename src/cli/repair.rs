//! `waytile repair`.

use std::sync::Arc;

use super::args::RepairArgs;
use super::destination::Destination;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::formats::{corpus, text};
use crate::generate::{Method, NO_REPAIR, Settings, Training};

pub fn run(arguments: &RepairArgs) -> Result<ExitStatus, CommandError> {
    let game = Arc::new(inputs::game(
        &arguments.common,
        [&arguments.file].into_iter().chain(&arguments.corpus.paths),
    )?);
    if game.is_vgdl() {
        return Err(inputs::unsuited(&arguments.common, &game, NO_REPAIR));
    }
    let broken = corpus::load_one(&arguments.file, &game, arguments.common.layer.as_deref())?;
    let mut destination = Destination::prepare(
        &arguments.out,
        &game,
        arguments.common.layer.as_deref(),
        [broken.name.clone()].into_iter(),
    )?;
    destination.set_source(&arguments.file, &broken);
    let mut examples = inputs::examples(&arguments.corpus, &game, &arguments.common)?;
    if examples.is_empty() {
        // With no examples, the style is learned from the broken level itself.
        examples.push(broken.clone());
    }
    // Repair follows no route, so the examples need not be solved for their paths.
    let model =
        inputs::train(&game, &examples, Training { method: Method::Mdmc, ..Training::default() })?;

    let (repair, time) = batch::with_progress("Repairing", |monitor| {
        let (level, settings) = ((&broken.level, broken.map.as_deref()), &Settings::default());
        output::timed(|| match arguments.warnings {
            true => model.repair_with_warnings(level, settings, monitor),
            false => model.repair_map(level, None, settings, monitor),
        })
    })?;
    let (repair, name) = (repair?, arguments.file.to_string_lossy());
    destination.write(
        &broken.name,
        &repair.level,
        repair.map.as_ref().or(broken.map.as_ref()),
        &repair.report,
        !arguments.common.json,
    )?;
    destination.finish()?;
    if arguments.common.json {
        let mut record = ReportRecord::new(&name, &repair.report, time).with_assumptions(&game);
        record.rows = Some(text::rows(repair.level.tiles(), &game));
        record.changed = Some(repair.changed.len());
        record.print()?;
    } else {
        for &cell in &repair.changed {
            let [old, new] =
                [&broken.level, &repair.level].map(|level| game.tile_name(level.tiles()[cell]));
            let change = if old == new { "its art".to_owned() } else { format!("{old} to {new}") };
            output::print_status(format_args!("changed {},{}: {change}", cell.x, cell.y));
        }
        output::print_status(output::summary(&name, &repair.report) + &output::assumptions(&game));
    }
    Ok(output::status_of(&repair.report))
}
