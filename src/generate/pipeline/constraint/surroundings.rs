//! Each thing has what the examples give it, such as open air over a pipe or a floor under an enemy.

use super::{Assessment, Constraint, Remedy};
use crate::game::Roles;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Grid, Tile};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, Terrain};

pub(super) struct UsualSurroundings;

impl UsualSurroundings {
    /// For each thing that lacks something, what takes it away or gives it that, if either may be done.
    fn changes(draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Vec<CellNeed> {
        let game = draft.game;
        let is_possible = |need: &CellNeed| draft.is_free(need.cell) && draft.limits.meets(*need);
        let mut changes = Vec::new();
        for (cell, tile) in tiles.iter() {
            for need in draft.habits.needs_of(tile) {
                let near = cell.offset(0, need.dy);
                if tiles.get(near).is_none_or(|it| need.roles.contains(game.role(it))) {
                    continue;
                }
                let give = CellNeed::new(near, need.roles);
                let remove = CellNeed::new(cell, !(Roles::FLOOR | game.role(tile).into()));
                // A figure is easier moved than given a floor, which would hang in the air.
                let ways = if Roles::FIGURES.contains(game.role(tile)) {
                    [remove, remove]
                } else {
                    [give, remove]
                };
                changes.extend(ways.into_iter().find(is_possible));
            }
        }
        changes
    }
}

impl Constraint for UsualSurroundings {
    fn purpose(&self) -> String {
        "Give things their usual surroundings".into()
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        Assessment::costing(Self::changes(draft, tiles).len())
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        Some(Remedy::Limit(Self::changes(draft, tiles)))
    }
}
