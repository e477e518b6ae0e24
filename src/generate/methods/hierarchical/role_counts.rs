//! Which sections suit a chunk that a route, a lock or kept tiles have partly settled.

use super::Clusters;
use crate::game::{Game, Role, Roles};
use crate::generate::Example;
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::level::{Cell, Grid, Region, Section};

/// A section suits an empty chunk if it is expected to get at most this many more cells wrong than
/// the best section. More gives more varied maps, which fit the route less well.
const SLACK: f32 = 1.0;

/// For each section and each cell of a chunk, how often the examples have each role there.
pub(super) struct SectionRoleCounts(Vec<Grid<[u32; Role::ALL.len()]>>);

impl SectionRoleCounts {
    /// Learns from examples whose sections are painted with their clusters.
    pub fn learn(game: &Game, clusters: &Clusters, examples: &[Example]) -> Self {
        let blank = clusters.medoids().map(|(_, medoid)| medoid.map(|_| [0; Role::ALL.len()]));
        let mut counts: Vec<_> = blank.collect();
        for Example { level, .. } in examples {
            let chunks = clusters.chunks(level.size());
            for (cell, tile) in level.tiles().iter() {
                let square = chunks.square(chunks.containing(cell));
                let section = &mut counts[usize::from(level.section(cell).0)];
                section[cell.offset(-square.x, -square.y)][game.role(tile) as usize] += 1;
            }
        }
        Self(counts)
    }

    /// The sections that suit a chunk about as well as any does.
    pub fn suiting(
        &self,
        draft: &LevelDraft<'_>,
        partial: &PartialTiles,
        square: Region,
    ) -> Vec<Section> {
        let inside = square.intersection(draft.size().region());
        let demand = |cell: Cell| {
            let roles =
                partial[cell].map_or(draft.limits.at(cell), |it| draft.game.role(it).into());
            let place = cell.offset(-square.x, -square.y);
            (!draft.game.roles().is_within(roles)).then_some((place, roles))
        };
        let demands: Vec<(Cell, Roles)> = inside.cells().filter_map(demand).collect();
        let misses = |counts: &Grid<[u32; Role::ALL.len()]>| -> f32 {
            let miss = |&(place, roles): &(Cell, Roles)| {
                let met: u32 = roles.iter().map(|role| counts[place][role as usize]).sum();
                1.0 - met as f32 / counts[place].iter().sum::<u32>().max(1) as f32
            };
            demands.iter().map(miss).sum()
        };
        let misses: Vec<_> = self.0.iter().map(misses).collect();
        let blank = inside.cells().filter(|&cell| partial[cell].is_none()).count();
        let slack = SLACK * blank as f32 / inside.size().area() as f32;
        let most = misses.iter().copied().fold(f32::INFINITY, f32::min) + slack;
        (0..).map(Section).zip(misses).filter(|it| it.1 <= most).map(|it| it.0).collect()
    }
}
