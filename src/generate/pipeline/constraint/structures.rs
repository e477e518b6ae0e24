//! Every structure is whole.

use super::{Assessment, Constraint, Remedy};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::solve::{FoundStructure, StructureEdges, find_structures};

/// Structures are whole, but for pieces that are locked and have no room to be completed.
pub(crate) struct WholeStructures(pub StructureEdges);

type PlacedTiles = Vec<(Cell, Option<Tile>)>;

impl WholeStructures {
    /// Each broken structure that can be helped, and the smallest change that helps it.
    pub fn fixes(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Vec<(Region, PlacedTiles)> {
        let found = find_structures(draft.game, tiles, self.0);
        let is_taken =
            |cell| found.iter().any(|other| other.is_whole && other.region.contains(cell));
        let broken = found.iter().filter(|found| !found.is_whole);
        broken
            .filter_map(|broken| {
                let structure = &draft.game.structures()[broken.structure];
                let pieces: Vec<_> = broken
                    .region
                    .cells()
                    .filter(|&cell| structure.uses(tiles[cell]) && !is_taken(cell))
                    .collect();
                let removal = pieces
                    .iter()
                    .all(|&cell| draft.is_free(cell))
                    .then(|| pieces.iter().map(|&cell| (cell, None)).collect());
                let ways = completions(draft, tiles, broken)
                    .filter(|placed| !placed.iter().any(|&(cell, _)| is_taken(cell)));
                Some((broken.region, ways.chain(removal).min_by_key(Vec::len)?))
            })
            .collect()
    }
}

/// The ways of adding tiles that make one whole structure of a broken one.
fn completions(
    draft: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
    broken: &FoundStructure,
) -> impl Iterator<Item = PlacedTiles> {
    let (structure, region) = (&draft.game.structures()[broken.structure], broken.region);
    (region.height..=region.height + structure.min_height()).flat_map(move |height| {
        let stamp = structure.stamp(height);
        let slack = (stamp.size().width - region.width, stamp.size().height - region.height);
        let origins =
            Region::new(region.x - slack.0, region.y - slack.1, slack.0 + 1, slack.1 + 1).cells();
        origins.filter_map(move |origin| {
            let cells = stamp.iter().map(|(cell, tile)| (cell.offset(origin.x, origin.y), tile));
            let changes = cells.filter(|&(cell, tile)| tiles.get(cell) != Some(tile));
            changes
                .map(|(cell, tile)| {
                    (draft.is_free(cell) && draft.allows(cell, tile)).then_some((cell, Some(tile)))
                })
                .collect()
        })
    })
}

impl Constraint for WholeStructures {
    fn purpose(&self) -> String {
        "Make a structure whole".into()
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let regions: Vec<_> =
            self.fixes(draft, tiles).into_iter().map(|(region, _)| region.grown(1, 1)).collect();
        Assessment { cost: regions.len() as u32, regions, ..Assessment::default() }
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        self.fixes(draft, tiles).into_iter().next().map(|(_, placed)| Remedy::Place(placed))
    }

    fn error(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Error {
        let region = self.fixes(draft, tiles).first().map(|&(region, _)| region);
        Error::Unmet { cause: "a structure cannot be made whole".into(), region }
    }
}
