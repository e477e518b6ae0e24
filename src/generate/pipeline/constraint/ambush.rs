//! No enemy or hazard is near the start.

use super::{Assessment, Constraint, Remedy};
use crate::game::Roles;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::AMBUSH_DISTANCE;

pub(crate) struct CalmStart;

impl CalmStart {
    /// The free cells that are too near to the start. In a side-scroller those are whole columns,
    /// since an enemy up there would drop.
    fn zone(draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> impl Iterator<Item = CellNeed> {
        let is_side_scroller = draft.game.movement().is_side_scroller() && draft.sketched.is_none();
        let rows = if is_side_scroller { draft.size().height } else { AMBUSH_DISTANCE };
        let zone = draft.board(tiles).start().map(|it| Region::at(it).grown(AMBUSH_DISTANCE, rows));
        let cells = zone.unwrap_or_default().cells().filter(|&cell| draft.is_free(cell));
        cells.map(|cell| CellNeed::new(cell, !Roles::DANGERS))
    }
}

impl Constraint for CalmStart {
    fn purpose(&self) -> String {
        "Clear the start".into()
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let is_danger = |need: &CellNeed| {
            Roles::DANGERS.iter().any(|it| draft.game.has_role(tiles[need.cell], it))
        };
        Assessment::costing(Self::zone(draft, tiles).filter(is_danger).count())
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        Some(Remedy::Limit(Self::zone(draft, tiles).collect()))
    }
}
