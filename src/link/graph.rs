//! Levels made by walking from one segment of a library to a like one that it links to.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::whole_map::whole_map;
use super::{Error, Linked, Linker, Options, Segment};
use crate::game::Game;
use crate::generate::{Difficulty, Model};
use crate::level::Size;
use crate::metrics::SegmentBehaviour;
use crate::solve::{Monitor, Verdict};

/// How many of the segments that are most like it a segment is tried with: as many as surround a
/// cell of the elites' grid.
const NEIGHBOURS: usize = 8;
/// Among how many segments of about the right difficulty the first is chosen, and each later one.
const FIRST_CHOICES: usize = 4;
const LATER_CHOICES: usize = 2;
/// How many walks are tried for a level. Links that work for each pair can still fail in a row.
const WALKS: usize = 8;

/// A library's segments, each with those that it may be followed by.
#[derive(Clone, Debug)]
pub(crate) struct SegmentGraph {
    difficulties: Vec<f64>,
    /// For each segment, the numbers of those that are most like it.
    neighbours: Vec<Vec<usize>>,
}

/// What sort of level to make of a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GraphWalk {
    /// How many segments.
    pub length: usize,
    /// How hard the segments are along the way, from 0 for the library's easiest to 1 for its hardest.
    pub difficulty: Option<Difficulty>,
    /// Which of the possible walks to take.
    pub seed: u64,
}

impl SegmentGraph {
    /// Finds each segment's nearest neighbours on the game's two behaviour axes.
    pub fn new(game: &Game, library: &[&Segment]) -> Self {
        let measure = |segment: &&Segment| {
            SegmentBehaviour::axes(game).map(|axis| axis.of(game, segment.tiles()))
        };
        let places: Vec<_> = library.iter().map(measure).collect();
        let nearest = |(from, place): (usize, &[f64; 2])| {
            let distance =
                |to: &usize| (place[0] - places[*to][0]).abs() + (place[1] - places[*to][1]).abs();
            let mut others: Vec<_> = (0..library.len())
                .filter(|&to| to != from && library[to].breadth() == library[from].breadth())
                .collect();
            tiny_sort::stable::sort_by(&mut others, |a, b| distance(a).total_cmp(&distance(b)));
            others.truncate(NEIGHBOURS);
            others
        };
        let difficulty = |it: &&Segment| 1.0 - SegmentBehaviour::Leniency.of(game, it.tiles());
        Self {
            difficulties: library.iter().map(difficulty).collect(),
            neighbours: places.iter().enumerate().map(nearest).collect(),
        }
    }

    /// Walks the graph and links what it passes. Gives the segments' numbers, and the level.
    ///
    /// The library must be the one that the graph was made of. Linking can be slow, so a pair is
    /// tried only when a walk comes to it. With a model to draw it, the whole map must be winnable too.
    pub fn level(
        &self,
        (linker, model): (&Linker, Option<&Model>),
        library: &[&Segment],
        walk: GraphWalk,
        options: &Options,
        monitor: &Monitor,
    ) -> Result<(Vec<usize>, Linked), Error> {
        let (mut rng, mut tried) = (ChaCha8Rng::seed_from_u64(walk.seed), BTreeMap::new());
        // Each link reports its own progress, which would hide the whole's.
        let (of_pair, quiet) =
            (Options { choices: Vec::new(), ..options.clone() }, monitor.unreported());
        let mut links = |from: usize, to: usize| {
            let link = || match linker.link(&[library[from], library[to]], &of_pair, &quiet) {
                Err(error @ (Error::Cancelled | Error::SliceMismatch { .. })) => Err(error),
                outcome => Ok(outcome.is_ok()),
            };
            tried.entry((from, to)).or_insert_with(link).clone()
        };
        let mut failure = Error::Unconnected;
        for _ in 0..WALKS {
            let Some(numbers) = self.walk(walk, &mut rng, &mut links, monitor)? else { continue };
            let segments = Vec::from_iter(numbers.iter().map(|&number| library[number]));
            let is_won = |linked: &Linked| {
                model.is_none_or(|it| {
                    whole_map(it, &segments, linked, &quiet).report.verdict == Verdict::Playable
                })
            };
            match linker.link(&segments, options, &quiet) {
                Ok(linked) if is_won(&linked) => return Ok((numbers, linked)),
                Ok(_) => {}
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// There is none if it comes to a segment that `links` to no neighbour.
    fn walk(
        &self,
        walk: GraphWalk,
        rng: &mut ChaCha8Rng,
        links: &mut dyn FnMut(usize, usize) -> Result<bool, Error>,
        monitor: &Monitor,
    ) -> Result<Option<Vec<usize>>, Error> {
        let mut passed = Vec::new();
        for step in 0..walk.length.min(Size::MAX_SIDE as usize) {
            monitor.report(step, walk.length);
            let mut next = None;
            for choice in self.choices(walk, &passed, rng) {
                if passed.last().map_or(Ok(true), |&here| links(here, choice))? {
                    next = Some(choice);
                    break;
                }
            }
            let Some(next) = next else { return Ok(None) };
            passed.push(next);
        }
        Ok(Some(passed))
    }

    /// The segments that may come after those that were passed, the most wanted first.
    fn choices(&self, walk: GraphWalk, passed: &[usize], rng: &mut ChaCha8Rng) -> Vec<usize> {
        let all = || Vec::from_iter(0..self.difficulties.len());
        let mut choices = passed.last().map_or_else(all, |&here| self.neighbours[here].clone());
        choices.shuffle(rng);
        if let Some(difficulty) = walk.difficulty {
            let [easiest, hardest] = [f64::min, f64::max]
                .map(|it| self.difficulties.iter().copied().reduce(it).unwrap_or(0.0));
            let share = difficulty.at(passed.len(), walk.length - 1);
            let off = |it: &usize| {
                (self.difficulties[*it] - easiest - (hardest - easiest) * f64::from(share)).abs()
            };
            tiny_sort::stable::sort_by(&mut choices, |a, b| off(a).total_cmp(&off(b)));
            let best =
                if passed.is_empty() { FIRST_CHOICES } else { LATER_CHOICES }.min(choices.len());
            choices[..best].shuffle(rng);
        }
        tiny_sort::stable::sort_by_key(&mut choices, |it| passed.contains(it));
        choices
    }
}
