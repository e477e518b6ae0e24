//! The player can still get to the locked cells that they could get to before.

use super::{Assessment, Constraint, Playability, Remedy};
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::generate::pipeline::optional_budget;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::solve::{
    Monitor, Obstacle, RepairEffort, Solver, Violation, ViolationKind, reached_cells,
};

/// How many states exploring a level may take, for each of its cells. One that takes more is let be.
const STATES_PER_CELL: u64 = 100;

pub(crate) struct LockedReachable<'a, R> {
    pub rules: &'a R,
    pub monitor: &'a Monitor,
}

impl<R: Solver> LockedReachable<'_, R> {
    /// See [`LevelDraft::locked_places`]. A place on a locked floor counts too, unless the rest of a
    /// structure may have to go there.
    pub fn places(&self, draft: &LevelDraft<'_>) -> Vec<Vec<Cell>> {
        let level = draft.template;
        let groups = level.locks().connected_groups();
        let Some(is_reached) =
            (!groups.is_empty()).then(|| self.reach(draft, level.tiles())).flatten()
        else {
            return Vec::new();
        };
        let board = draft.board(level.tiles());
        let stands = |&cell: &Cell| {
            is_reached.get(cell) == Some(true)
                && self.rules.can_rest(&board, board.board_cell(cell))
        };
        let places = |group: Vec<Cell>| {
            let inside = Vec::from_iter(group.iter().copied().filter(stands));
            if inside.is_empty() {
                let is_floor = |&it: &Cell| !draft.game.is_structure_part(level.tiles()[it]);
                group.into_iter().filter(is_floor).map(Cell::above).filter(stands).collect()
            } else {
                inside
            }
        };
        groups.into_iter().map(places).filter(|it| !it.is_empty()).collect()
    }

    fn reach(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Option<Grid<bool>> {
        let board = draft.board(tiles).without_doors();
        let budget = &mut optional_budget(draft.size(), STATES_PER_CELL, self.monitor);
        Some(reached_cells(self.rules, &board, budget)?.crop(board.level_region(), false))
    }

    /// The groups of places that the player no longer gets to.
    fn lost<'d>(&self, draft: &'d LevelDraft<'_>, tiles: &Grid<Tile>) -> Vec<&'d [Cell]> {
        let is_reached =
            (!draft.locked_places.is_empty()).then(|| self.reach(draft, tiles)).flatten();
        let is_lost = |places: &&[Cell]| {
            is_reached.as_ref().is_some_and(|all| places.iter().all(|&it| !all[it]))
        };
        draft.locked_places.iter().map(Vec::as_slice).filter(is_lost).collect()
    }
}

impl<R: Solver> Constraint for LockedReachable<'_, R> {
    fn purpose(&self) -> String {
        "Keep a way to what is locked".into()
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let regions = self
            .lost(draft, tiles)
            .into_iter()
            .filter_map(|it| Region::bounding(it.iter().copied()));
        let warnings = Vec::from_iter(regions.map(|region| Violation {
            kind: ViolationKind::OutOfReach,
            message: "The player can no longer get to these locked cells".into(),
            region,
        }));
        Assessment { cost: warnings.len() as u32, warnings, ..Assessment::default() }
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        _: &dyn Sampler,
        _: HashedRandom,
    ) -> Option<Remedy> {
        let (board, is_reached) = (draft.board(tiles).without_doors(), self.reach(draft, tiles)?);
        let planner = Playability::new(self.rules, RepairEffort::Quick, self.monitor);
        let reached = is_reached.cells_where(|it| it).map(|it| board.board_cell(it));
        let stands = Vec::from_iter(reached.filter(|&it| self.rules.can_rest(&board, it)));
        self.lost(draft, tiles).into_iter().find_map(|places| {
            let to = board.board_cell(places[places.len() / 2]);
            let from = stands.iter().copied().min_by_key(|it| it.distance(to))?;
            planner.needs(draft, &board, from, &Obstacle::LeftBehind(to)).map(Remedy::Limit)
        })
    }
}
