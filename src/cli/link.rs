//! `waytile link`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::args::LinkArgs;
use super::destination::Destination;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::formats::{self, corpus, text};
use crate::game::Game;
use crate::generate::{Difficulty, Method, Training};
use crate::level::{Grid, Tile};
use crate::link::{self, Error, GraphWalk, Linked, Linker, Options, Segment, SegmentGraph};
use crate::solve::Monitor;

/// Segments, each with its file.
type SegmentFiles<'a> = Vec<(&'a Path, &'a Segment)>;

pub fn run(arguments: &LinkArgs) -> Result<ExitStatus, CommandError> {
    let game = Arc::new(inputs::tile_game(
        &arguments.common,
        arguments.segments.iter().chain(&arguments.corpus.paths),
    )?);
    inputs::require_one_game(&arguments.common, &arguments.segments)?;
    let options = options(arguments, &game)?;
    let examples = inputs::examples(&arguments.corpus, &game, &arguments.common)?;
    let linker = Linker::new(Arc::clone(&game), &examples);
    if let Some(table) = &arguments.pairs {
        return link_pairs(arguments, &linker, &options, &formats::storage::pairs::read(table)?);
    }

    let mut loaded = Vec::new();
    for path in &arguments.segments {
        let levels = inputs::levels(path, &game, &arguments.common)?.into_iter();
        loaded.extend(levels.map(|(path, example)| {
            (path, Segment::with_map(&game, &example.level, example.map.as_ref()))
        }));
    }
    let mut row: SegmentFiles<'_> =
        loaded.iter().map(|(path, segment)| (path.as_path(), segment)).collect();
    let (segments, monitor) = (segments_of(&row), Monitor::default());
    segments.iter().for_each(|segment| linker.prepare(segment));
    let training = Training { method: Method::Pieces, ..Training::default() };
    let model =
        (!game.maps().is_empty()).then(|| inputs::train(&game, &examples, training)).transpose()?;

    let (found, time) =
        output::timed(|| match (arguments.walk, arguments.alternatives, &segments[..]) {
            (Some(length), ..) => {
                let walk = GraphWalk {
                    length: length.get(),
                    difficulty: arguments
                        .difficulty
                        .or(arguments.rising.then(|| Difficulty::between(0.0, 1.0))),
                    seed: arguments.seed,
                };
                let graph = SegmentGraph::new(linker.game(), &segments);
                let level =
                    graph.level((&linker, model.as_ref()), &segments, walk, &options, &monitor);
                row = level
                    .as_ref()
                    .map(|(numbers, _)| numbers.iter().map(|&number| row[number]).collect())
                    .unwrap_or_default();
                Ok(level.map(|(_, linked)| vec![linked]))
            }
            (None, Some(count), &[left, right]) => {
                Ok(linker.alternatives([left, right], &options, count.get(), &monitor))
            }
            (None, Some(_), _) => {
                Err(CommandError::Usage("--alternatives takes exactly two segments".into()))
            }
            (None, None, [_]) => {
                Err(CommandError::Usage("give at least two segments to link".into()))
            }
            (None, None, _) => {
                Ok(linker.link(&segments, &options, &monitor).map(|linked| vec![linked]))
            }
        });
    let mut found: Vec<_> =
        found?.map_or_else(|error| vec![Err(error)], |all| all.into_iter().map(Ok).collect());
    if let Some(model) = &model {
        for linked in found.iter_mut().flatten() {
            *linked = link::whole_map(model, &segments_of(&row), linked, &monitor);
        }
    }
    let mut destination = Destination::prepare(
        &arguments.out,
        &game,
        arguments.common.layer.as_deref(),
        (0..found.len()).map(file_name),
    )?;
    let status =
        found.into_iter().enumerate().try_fold(ExitStatus::Good, |worst, (number, linked)| {
            Ok(worst.max(report(arguments, &game, &mut destination, number, &row, (linked, time))?))
        });
    destination.finish().and(status)
}

fn link_pairs(
    arguments: &LinkArgs,
    linker: &Linker,
    options: &Options,
    pairs: &[[PathBuf; 2]],
) -> Result<ExitStatus, CommandError> {
    let game = linker.game();
    let mut segments = BTreeMap::new();
    for path in pairs.iter().flatten() {
        if !segments.contains_key(path) {
            let segment = Segment::new(game, tiles(path, game, arguments)?);
            linker.prepare(&segment);
            segments.insert(path, segment);
        }
    }
    let mut destination = Destination::prepare(
        &arguments.out,
        game,
        arguments.common.layer.as_deref(),
        (0..pairs.len()).map(file_name),
    )?;
    let row = |number: usize| -> SegmentFiles<'_> {
        pairs[number].iter().map(|path| (path.as_path(), &segments[path])).collect()
    };
    let link = |number| {
        let pair = segments_of(&row(number));
        output::timed(|| linker.link(&pair, options, &Monitor::default()))
    };
    let status = batch::run(
        "Linking",
        pairs.len(),
        arguments.common.threads,
        |number, _| link(number),
        |number, linked| report(arguments, game, &mut destination, number, &row(number), linked),
    );
    destination.finish().and(status)
}

fn options(arguments: &LinkArgs, game: &Game) -> Result<Options, CommandError> {
    let LinkArgs { min_length, max_length, .. } = *arguments;
    if min_length > max_length || max_length > Options::MAX_LENGTH {
        let limit = Options::MAX_LENGTH;
        return Err(CommandError::Usage(format!(
            "--max-length must be from --min-length ({min_length}) to {limit}"
        )));
    }
    let slices = arguments.slices.as_ref().map(|path| tiles(path, game, arguments)).transpose()?;
    Ok(Options { min_length, max_length, slices, ..Options::default() })
}

fn tiles(path: &Path, game: &Game, arguments: &LinkArgs) -> Result<Grid<Tile>, formats::Error> {
    Ok(corpus::load_one(path, game, arguments.common.layer.as_deref())?.level.tiles().clone())
}

fn segments_of<'a>(row: &SegmentFiles<'a>) -> Vec<&'a Segment> {
    row.iter().map(|&(_, segment)| segment).collect()
}

fn file_name(number: usize) -> String {
    format!("linked-{}", number + 1)
}

/// Writes and prints one result. Where there is no link, `--json` gets the plain join in its place.
fn report(
    arguments: &LinkArgs,
    game: &Game,
    destination: &mut Destination<'_>,
    number: usize,
    row: &SegmentFiles<'_>,
    (linked, time): (Result<Linked, Error>, Duration),
) -> Result<ExitStatus, CommandError> {
    let name = row.iter().map(|(path, _)| path.to_string_lossy()).collect::<Vec<_>>().join(" + ");
    let (linked, status) = match linked {
        Ok(linked) => {
            destination.write(
                &file_name(number),
                &linked.level,
                linked.map.as_ref(),
                &linked.report,
                !arguments.common.json,
            )?;
            let status = output::status_of(&linked.report);
            (linked, status)
        }
        Err(error) => {
            let source_file = error.segment().and_then(|segment| row.get(segment));
            let source_file =
                source_file.map(|(path, _)| format!("{}: ", path.display())).unwrap_or_default();
            output::print_status(format_args!("error: {source_file}{error}"));
            let is_misuse = matches!(
                error,
                Error::Mismatch { .. } | Error::SliceMismatch { .. } | Error::TooLong
            );
            let status = if is_misuse { ExitStatus::BadInput } else { ExitStatus::NotPlayable };
            match link::join(game, &segments_of(row), &Monitor::default()) {
                Ok(joined) if arguments.common.json => (joined, status),
                _ => return Ok(status),
            }
        }
    };
    if arguments.common.json {
        let mut record = ReportRecord::new(&name, &linked.report, time);
        record.rows = Some(text::rows(linked.level.tiles(), game));
        record.link_lengths =
            Some(if status == ExitStatus::Good { &linked.link_lengths } else { &[] });
        record.print()?;
    } else {
        output::print_status(format_args!(
            "{}\n  slices added: {:?}",
            output::summary(&name, &linked.report),
            linked.link_lengths
        ));
    }
    Ok(status)
}
