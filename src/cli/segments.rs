//! `waytile segments`.

use std::sync::Arc;

use super::args::SegmentsArgs;
use super::destination::Destination;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::formats::text;
use crate::generate::{Example, GramElites};
use crate::level::Level;
use crate::link;
use crate::solve::{self, CheckOptions, Monitor, Verdict};

pub fn run(arguments: &SegmentsArgs) -> Result<ExitStatus, CommandError> {
    let game = Arc::new(inputs::tile_game(&arguments.common, &arguments.corpus.paths)?);
    let (examples, monitor) =
        (inputs::examples(&arguments.corpus, &game, &arguments.common)?, Monitor::default());
    let size = arguments.size.unwrap_or_else(|| GramElites::segment_size(&game));
    let mut segments = Vec::new();
    if arguments.cut {
        segments.extend(
            examples.iter().flat_map(|example| link::cut_example(&game, example, size, '-')),
        );
    } else if !game.maps().is_empty() {
        let lay = |monitor: &Monitor| {
            link::laid_segments(&game, &examples, (size, arguments.seed), monitor)
        };
        segments = batch::with_progress("Growing", lay)??;
    } else {
        let mut elites = GramElites::new(Arc::clone(&game), &examples, size, arguments.seed)?;
        batch::with_progress("Breeding", |monitor| elites.run(arguments.steps, monitor))?;
        segments.extend(elites.elites().map(|(cell, elite)| {
            Example::new(format!("elite-{}-{}", cell.x, cell.y), Level::new(elite.tiles.clone()))
        }));
    }

    let options = CheckOptions { segment: true, ..CheckOptions::default() };
    let checked = segments.into_iter().map(|Example { name, level, map, .. }| {
        let (report, time) = output::timed(|| solve::check(&game, &level, options, &monitor));
        (name, (level, map), report, time)
    });
    let crossable: Vec<_> =
        checked.filter(|(_, _, report, _)| report.verdict == Verdict::Playable).collect();
    let mut destination = Destination::prepare(
        &arguments.out,
        &game,
        arguments.common.layer.as_deref(),
        crossable.iter().map(|(name, ..)| name.clone()),
    )?;
    for (name, (level, map), report, time) in &crossable {
        destination.write(name, level, map.as_ref(), report, !arguments.common.json)?;
        if arguments.common.json {
            let mut record = ReportRecord::new(name, report, *time);
            record.rows = Some(text::rows(level.tiles(), &game));
            record.print()?;
        }
    }
    destination.finish()?;
    output::print_status(format_args!("segments that can be crossed: {}", crossable.len()));
    Ok(if crossable.is_empty() { ExitStatus::NotPlayable } else { ExitStatus::Good })
}
