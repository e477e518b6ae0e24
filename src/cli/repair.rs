//! `waytile repair`.

use std::sync::Arc;

use super::args::Repair;
use super::output::{self, Destination, Record};
use super::{Failure, Outcome, inputs};
use crate::formats::{self, text};
use crate::generate::{Method, Training};
use crate::solve::Monitor;

pub fn run(arguments: &Repair) -> Result<Outcome, Failure> {
    let game = Arc::new(formats::game::load(&arguments.common.game)?);
    let broken = text::read_example(&arguments.file, &game)?;
    let destination = Destination::prepare(&arguments.out, [broken.name.clone()].into_iter())?;
    let mut examples = inputs::examples(&arguments.corpus, &game)?;
    if examples.is_empty() {
        // A level is a fair guide to its own style.
        examples.push(broken.clone());
    }
    // Repair follows no route, so the examples need not be solved for their paths.
    let model =
        inputs::train(&game, &examples, Training { method: Method::Mdmc, ..Training::default() })?;

    let (repair, time) = output::timed(|| model.repair(&broken.level, None, &Monitor::default()));
    let (repair, name) = (repair?, arguments.file.to_string_lossy());
    destination.write(
        &broken.name,
        &game,
        &repair.level,
        &repair.report,
        !arguments.common.json,
    )?;
    if arguments.common.json {
        let mut record = Record::new(&name, &repair.report, time);
        record.rows = Some(text::rows(repair.level.tiles(), &game));
        record.changed = Some(repair.changed.len());
        record.print()?;
    } else {
        for &cell in &repair.changed {
            let [old, new] =
                [&broken.level, &repair.level].map(|level| game.tile_name(level.tiles()[cell]));
            output::tell(format_args!("changed {},{}: {old} to {new}", cell.x, cell.y));
        }
        output::tell(output::summary(&name, &repair.report));
    }
    Ok(output::outcome_of(&repair.report))
}
