//! Locked tiles stay, and every other tile is within its limits.
//!
//! A sampler that masks its choices never breaks this. It is checked all the same, so that the
//! promise does not rest on each method keeping it.

use super::{Assessment, Constraint, Remedy};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;

/// The constraint that no locked tile has changed, and that each other is within its limits.
pub(crate) struct LocksKept;

impl LocksKept {
    fn breaches(draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> impl Iterator<Item = Cell> {
        let holds = |cell, tile| {
            if draft.is_free(cell) {
                draft.allows(cell, tile)
            } else {
                tile == draft.template.tiles()[cell]
            }
        };
        tiles.iter().filter(move |&(cell, tile)| !holds(cell, tile)).map(|(cell, _)| cell)
    }
}

impl Constraint for LocksKept {
    fn purpose(&self) -> String {
        "Keep the locks and the route".into()
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        Assessment::costing(Self::breaches(draft, tiles).count())
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        let restore = |cell| (cell, (!draft.is_free(cell)).then(|| draft.template.tiles()[cell]));
        Some(Remedy::Place(Self::breaches(draft, tiles).map(restore).collect()))
    }

    fn error(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Error {
        let region = Region::bounding(Self::breaches(draft, tiles).take(1));
        Error::Unmet { cause: "no tile of this game does what the route needs here".into(), region }
    }
}
