//! The library that the Segments workspace opens with, and a pair that shows what a link is for.

use std::sync::Arc;

use super::timeline::is_flawless;
use crate::game::Game;
use crate::generate::{self, Example, GramElites};
use crate::level::{Level, Size};
use crate::link::{self, Linker, Options, Segment};
use crate::project::NamedSegment;
use crate::solve::{self, CheckOptions, Monitor, Verdict};

/// How many states checking one cut segment may take. More keeps some harder ones, and takes
/// longer over those that cannot be crossed. It was not tuned.
const STATES_PER_SEGMENT: u64 = 200_000;
/// The most segments that are cut unasked. Others are bred if fewer than half of that can be
/// cut, or if no two of them need a link.
const LIBRARY_SIZE: usize = 16;
const BREEDING_STEPS: usize = 120;
/// How many broken joins are tried for one that a link mends.
const MOST_TRIES: usize = 12;

pub struct Suggestion {
    pub library: Vec<NamedSegment>,
    /// Two segments, unless the library has fewer.
    pub pair: Vec<NamedSegment>,
}

impl Suggestion {
    pub fn new(game: &Arc<Game>, examples: &[Example], size: Size, monitor: &Monitor) -> Self {
        let linker = Linker::new(Arc::clone(game), examples);
        let laid = (!game.maps().is_empty())
            .then(|| laid_segments(game, examples, (size, 0), monitor).ok());
        let mut library = laid
            .flatten()
            .unwrap_or_else(|| crossable_segments(game, examples, size, LIBRARY_SIZE, monitor));
        let mut places = pair_that_needs_a_link(&linker, &library, monitor);
        if (places.is_none() || 2 * library.len() < LIBRARY_SIZE) && game.reading().is_none() {
            let bred = bred_segments(game, examples, size, monitor);
            library.truncate(LIBRARY_SIZE - bred.len().min(LIBRARY_SIZE / 2));
            library.extend(bred);
            library.truncate(LIBRARY_SIZE);
            places = pair_that_needs_a_link(&linker, &library, monitor);
        }
        let pair = places.unwrap_or([0, 1]).into_iter().filter_map(|it| library.get(it).cloned());
        Self { pair: pair.collect(), library }
    }
}

/// Up to `most` pieces of the examples that can be crossed, taken from each example in turn.
pub fn crossable_segments(
    game: &Game,
    examples: &[Example],
    size: Size,
    most: usize,
    monitor: &Monitor,
) -> Vec<NamedSegment> {
    let pieces = examples
        .iter()
        .flat_map(|it| link::cut_example(game, it, size, ' ').into_iter().enumerate());
    let mut pieces = Vec::from_iter(pieces.enumerate());
    tiny_sort::stable::sort_by_key(&mut pieces, |&(_, (number, _))| number);
    let count = pieces.len();
    let mut found: Vec<(usize, NamedSegment)> = Vec::new();
    for (done, (place, (_, piece))) in pieces.into_iter().enumerate() {
        if found.len() == most || monitor.is_cancelled() {
            break;
        }
        monitor.report(done, count);
        let is_new = found.iter().all(|(_, old)| old.level.tiles() != piece.level.tiles());
        if is_new && can_be_crossed(game, &piece, monitor) {
            found.push((place, piece.into()));
        }
    }
    tiny_sort::stable::sort_by_key(&mut found, |&(place, _)| place);
    found.into_iter().map(|(_, segment)| segment).collect()
}

/// New segments of a game of maps that can be crossed.
pub fn laid_segments(
    game: &Arc<Game>,
    examples: &[Example],
    size_and_seed: (Size, u64),
    monitor: &Monitor,
) -> Result<Vec<NamedSegment>, generate::Error> {
    let laid = link::laid_segments(game, examples, size_and_seed, monitor)?.into_iter();
    Ok(laid.filter(|it| can_be_crossed(game, it, monitor)).map(NamedSegment::from).collect())
}

fn can_be_crossed(game: &Game, segment: &Example, monitor: &Monitor) -> bool {
    let options = CheckOptions { states: STATES_PER_SEGMENT, segment: true };
    solve::check(game, &segment.level, options, &monitor.unreported()).verdict == Verdict::Playable
}

fn bred_segments(
    game: &Arc<Game>,
    examples: &[Example],
    size: Size,
    monitor: &Monitor,
) -> Vec<NamedSegment> {
    let Ok(mut elites) = GramElites::new(Arc::clone(game), examples, size, 0) else {
        return Vec::new();
    };
    elites.run(BREEDING_STEPS, monitor);
    let named = elites.elites().zip(1..).map(|((_, elite), number)| {
        NamedSegment::new(format!("Bred {number}"), Level::new(elite.tiles.clone()))
    });
    named.collect()
}

fn pair_that_needs_a_link(
    linker: &Linker,
    library: &[NamedSegment],
    monitor: &Monitor,
) -> Option<[usize; 2]> {
    let segments: Vec<Segment> = library.iter().map(|it| it.prepared(linker.game())).collect();
    let count = segments.len();
    let pairs =
        (1..count).flat_map(|apart| (0..count).map(move |first| [first, (first + apart) % count]));
    let row = |pair: &[usize; 2]| pair.map(|it| &segments[it]);
    let is_broken = |pair: &[usize; 2]| {
        link::join(linker.game(), &row(pair), monitor).is_ok_and(|it| !is_flawless(&it.report))
    };
    let is_mended = |pair: &[usize; 2]| {
        linker.link(&row(pair), &Options::default(), monitor).is_ok_and(|it| it.link_lengths != [0])
    };
    pairs.take_while(|_| !monitor.is_cancelled()).filter(is_broken).take(MOST_TRIES).find(is_mended)
}
