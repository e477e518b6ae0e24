//! Which segments of a library link to which, and levels made by walking from one to the next.

use petgraph::graph::{DiGraph, NodeIndex};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::{Error, Linked, Linker, Options, Segment};
use crate::generate::Difficulty;
use crate::level::Size;
use crate::metrics::SegmentBehaviour;
use crate::solve::Monitor;

/// How many of the segments that are most like it a segment is tried with: as many as surround a
/// cell of the elites' grid.
const NEIGHBOURS: usize = 8;
/// How many walks are tried for a level. Links that work for each pair can still fail in a row.
const WALKS: usize = 8;

/// A library's segments, each joined to those of its neighbours that it is known to link to.
#[derive(Clone, Debug)]
pub(crate) struct SegmentGraph {
    /// Each node is a segment's difficulty, and has the segment's number.
    graph: DiGraph<f64, ()>,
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
    /// Tries each segment with its nearest neighbours on the game's two behaviour axes.
    pub fn new(
        linker: &Linker,
        library: &[&Segment],
        options: &Options,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let game = linker.game();
        let measure = |segment: &&Segment| {
            SegmentBehaviour::axes(game).map(|axis| axis.of(game, segment.tiles()))
        };
        let places: Vec<_> = library.iter().map(measure).collect();
        let mut graph = DiGraph::new();
        for segment in library {
            graph.add_node(1.0 - SegmentBehaviour::Leniency.of(game, segment.tiles()));
        }

        // Each link reports its own progress, which would hide the whole's.
        let (options, quiet) =
            (Options { choices: Vec::new(), ..options.clone() }, monitor.unreported());
        for (from, place) in places.iter().enumerate() {
            monitor.report(from, library.len());
            let distance =
                |to: &usize| (place[0] - places[*to][0]).abs() + (place[1] - places[*to][1]).abs();
            let mut others: Vec<_> = (0..library.len())
                .filter(|&to| to != from && library[to].breadth() == library[from].breadth())
                .collect();
            tiny_sort::stable::sort_by(&mut others, |a, b| distance(a).total_cmp(&distance(b)));
            for to in others.into_iter().take(NEIGHBOURS) {
                match linker.link(&[library[from], library[to]], &options, &quiet) {
                    Ok(_) => drop(graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ())),
                    Err(error @ (Error::Cancelled | Error::SliceMismatch { .. })) => {
                        return Err(error);
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(Self { graph })
    }

    /// The pairs of segments that are known to link, by their numbers in the library.
    #[cfg(test)]
    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> {
        self.graph.raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()))
    }

    /// Walks the graph and links what it passes. Gives the segments' numbers, and the level.
    ///
    /// The library must be the one that the graph was made of.
    pub fn level(
        &self,
        linker: &Linker,
        library: &[&Segment],
        walk: GraphWalk,
        options: &Options,
        monitor: &Monitor,
    ) -> Result<(Vec<usize>, Linked), Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(walk.seed);
        let mut failure = Error::Unconnected;
        for _ in 0..WALKS {
            let Some(numbers) = self.walk(walk, &mut rng) else { continue };
            let segments: Vec<_> =
                numbers.iter().filter_map(|&number| library.get(number).copied()).collect();
            match linker.link(&segments, options, monitor) {
                Ok(linked) => return Ok((numbers, linked)),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    fn walk(&self, walk: GraphWalk, rng: &mut ChaCha8Rng) -> Option<Vec<usize>> {
        let graph = &self.graph;
        let leads_on = |node: &NodeIndex| graph.neighbors(*node).next().is_some();
        let starts: Vec<_> = graph.node_indices().filter(leads_on).collect();
        let easiest = starts.iter().map(|&node| graph[node]).reduce(f64::min)?;
        let hardest = starts.iter().map(|&node| graph[node]).reduce(f64::max)?;

        let mut passed: Vec<NodeIndex> = Vec::new();
        for step in 0..walk.length.min(Size::MAX_SIDE as usize) {
            let is_last = step + 1 == walk.length;
            let mut choices = match passed.last() {
                Some(&here) => {
                    graph.neighbors(here).filter(|node| is_last || leads_on(node)).collect()
                }
                None => starts.clone(),
            };
            if choices.iter().any(|node| !passed.contains(node)) {
                choices.retain(|node| !passed.contains(node));
            }
            if let Some(difficulty) = walk.difficulty {
                let wanted =
                    easiest + (hardest - easiest) * f64::from(difficulty.at(step, walk.length - 1));
                tiny_sort::stable::sort_by(&mut choices, |&a, &b| {
                    (graph[a] - wanted).abs().total_cmp(&(graph[b] - wanted).abs())
                });
                choices.truncate(if step == 0 { 4 } else { 2 });
            }
            passed.push(*choices.choose(rng)?);
        }
        Some(passed.into_iter().map(NodeIndex::index).collect())
    }
}
