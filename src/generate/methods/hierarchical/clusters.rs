//! The high-level tiles: a few chunks that stand for all the others.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::distance::{ChunkMetric, PreparedChunk};
use super::medoids;
use crate::game::Game;
use crate::generate::{Clustering, Example};
use crate::level::{Cell, Chunks, Grid, Section, Size, Tile};
use crate::solve::Monitor;

/// The most chunks that are clustered, which bounds the time. From a larger corpus, an even spread
/// is taken.
const MOST_CHUNKS: usize = 10_000;

/// What each section stands for, when sections are clusters of chunks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clusters {
    side: u8,
    metric: ChunkMetric,
    /// There is at least one.
    medoids: Vec<PreparedChunk>,
}

impl Clusters {
    /// The picked chunks or, with none, the medoids of the examples' chunks, the commonest first.
    pub(super) fn find(
        game: &Game,
        examples: &[Example],
        picked: &[Grid<Tile>],
        clustering: Clustering,
        monitor: &Monitor,
    ) -> Option<Self> {
        let Clustering { side, count, distance } = clustering.within_limits();
        let mut clusters =
            Self { side, metric: ChunkMetric::new(game, distance), medoids: Vec::new() };
        let bottom_left = |tiles: &Grid<Tile>| {
            let chunks = clusters.chunks(tiles.size());
            clusters.metric.prepare(chunks.cut(tiles, Cell::new(0, chunks.size().height - 1)))
        };
        clusters.medoids = match picked {
            [] => clusters.cluster(examples, count.into(), monitor),
            _ => picked.iter().take(Section::MOST.into()).map(bottom_left).collect(),
        };
        (!clusters.medoids.is_empty()).then_some(clusters)
    }

    /// Columns and rows of a chunk.
    pub fn side(&self) -> u8 {
        self.side
    }

    /// Each section, and the chunk that stands for it.
    pub fn medoids(&self) -> impl ExactSizeIterator<Item = (Section, &Grid<Tile>)> {
        self.medoids.iter().enumerate().map(|(index, it)| (Section(index as u8), &it.tiles))
    }

    /// Whether a section is one of these.
    pub fn has(&self, section: Section) -> bool {
        usize::from(section.0) < self.medoids.len()
    }

    /// The high-level map of some tiles: for each chunk, the section that it is most like.
    pub fn map(&self, tiles: &Grid<Tile>) -> Grid<Section> {
        let chunks = self.chunks(tiles.size());
        Grid::from_fn(chunks.size(), |chunk| {
            let chunk = self.metric.prepare(chunks.cut(tiles, chunk));
            Section(self.nearest(&self.medoids, &chunk) as u8)
        })
    }

    pub(crate) fn chunks(&self, level: Size) -> Chunks {
        Chunks::new(level, self.side)
    }

    fn nearest(&self, medoids: &[PreparedChunk], chunk: &PreparedChunk) -> usize {
        // Different chunks can be no distance apart, and a medoid must belong to its own cluster.
        let distance = |medoid| (self.metric.between(medoid, chunk), medoid != chunk);
        medoids.iter().map(distance).zip(0..).min().map_or(0, |(_, index)| index)
    }

    fn cluster(&self, examples: &[Example], count: usize, monitor: &Monitor) -> Vec<PreparedChunk> {
        let (chunks, weights) = self.distinct_chunks(examples);
        let distance = |a: usize, b: usize| self.metric.between(&chunks[a], &chunks[b]);
        let chosen = medoids::choose(&weights, count, distance, monitor);
        let medoids: Vec<_> = chosen.into_iter().map(|index| chunks[index].clone()).collect();

        let mut sizes = vec![0; medoids.len().max(1)];
        for (chunk, weight) in chunks.iter().zip(weights) {
            sizes[self.nearest(&medoids, chunk)] += weight;
        }
        let mut sized: Vec<_> = medoids.into_iter().zip(sizes).collect();
        tiny_sort::stable::sort_by_key(&mut sized, |&(_, size)| Reverse(size));
        sized.into_iter().map(|(medoid, _)| medoid).collect()
    }

    /// Each different chunk and how often it occurs, the commonest first.
    fn distinct_chunks(&self, examples: &[Example]) -> (Vec<PreparedChunk>, Vec<u32>) {
        let places = examples.iter().flat_map(|example| {
            let (tiles, chunks) = (example.level.tiles(), self.chunks(example.level.size()));
            chunks.size().cells().map(move |chunk| (tiles, chunks, chunk))
        });
        let places: Vec<_> = places.collect();
        let mut seen = BTreeMap::new();
        let stride = places.len().div_ceil(MOST_CHUNKS).max(1);
        for (tiles, chunks, chunk) in places.into_iter().step_by(stride) {
            let tiles = chunks.cut(tiles, chunk);
            seen.entry(tiles.values().to_vec()).or_insert((tiles, 0)).1 += 1;
        }
        let mut distinct: Vec<_> = seen.into_values().collect();
        tiny_sort::stable::sort_by_key(&mut distinct, |&(_, count)| Reverse(count));
        distinct.into_iter().map(|(tiles, count)| (self.metric.prepare(tiles), count)).unzip()
    }
}
