//! The player cannot get stuck, and can get to every bonus.

use std::rc::Rc;

use super::memo::BoardMemo;
use super::{Assessment, Constraint, Playability, Remedy};
use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::generate::pipeline::optional_budget;
use crate::level::{Cell, Grid, Region, Tile};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, Terrain};
use crate::solve::{BodySolver, CellReach, DeadEnds, Monitor, Obstacle, RepairEffort, Solver};

/// How many states exploring a level may take, for each of its cells. One that takes more is let be.
const STATES_PER_CELL: u64 = 100;
/// A bonus that it would take more changes to get to is taken away.
const MOST_CHANGES_FOR_BONUS: usize = 6;

pub(crate) struct NoDeadEnds<'a, R> {
    rules: &'a R,
    monitor: &'a Monitor,
    found: BoardMemo<Option<DeadEnds>>,
}

impl<'a, R: Solver> NoDeadEnds<'a, R> {
    pub fn new(rules: &'a R, monitor: &'a Monitor) -> Self {
        Self { rules, monitor, found: BoardMemo::default() }
    }

    /// The same as [`Self::remedy_in`] for a designer's own level. A cave or a bonus was put there on
    /// purpose, and so gets a way there and back if a few changes make one.
    pub fn remedy_keeping(
        &self,
        region: Region,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
    ) -> Option<Remedy> {
        let (found, board) = (self.find(draft, tiles), draft.board(tiles).without_doors());
        let found = found.as_ref().as_ref()?;
        let traps = found.traps.iter().filter(|floor| floor.iter().any(|&it| region.contains(it)));
        let cave =
            traps.filter(|it| is_cave(it, found, draft, tiles)).map(|it| it[it.len() / 2]).next();
        let is_bonus =
            |&it: &Cell| region.contains(it) && draft.game.has_role(tiles[it], Role::Bonus);
        let bonus = || found.out_of_reach(draft.game, tiles).into_iter().find(is_bonus);
        let planner = Playability::new(self.rules, RepairEffort::Fewest, self.monitor);
        let way = cave.or_else(bonus).and_then(|to| {
            let safe = found.reach.cells_where(|it| it == CellReach::Safe);
            let from = safe
                .filter(|&it| self.rules.can_rest(&board, it))
                .min_by_key(|it| it.distance(to))?;
            planner.needs(draft, &board, from, &Obstacle::LeftBehind(to))
        });
        let is_short = |needs: &Vec<CellNeed>| {
            needs.iter().filter(|&&it| !board.meets(it)).count() <= MOST_CHANGES_FOR_BONUS
        };
        match cave {
            Some(_) => way.map(Remedy::Limit),
            None => way
                .filter(is_short)
                .map(Remedy::Limit)
                .or_else(|| self.remedy_in(region, draft, tiles)),
        }
    }

    /// The remedy for the faults that lie in a region.
    pub fn remedy_in(
        &self,
        region: Region,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
    ) -> Option<Remedy> {
        let found = self.find(draft, tiles);
        let found = found.as_ref().as_ref()?;
        let traps = found.traps.iter().flatten().filter(|&&cell| region.contains(cell));
        let needs = Vec::from_iter(traps.flat_map(|&cell| without_trap(cell, found, draft, tiles)));
        if !needs.is_empty() {
            return Some(Remedy::Limit(needs));
        }
        let mut missed = found.out_of_reach(draft.game, tiles);
        missed.retain(|&cell| region.contains(cell) && draft.is_free(cell));
        let (prizes, bonuses): (Vec<_>, Vec<_>) =
            missed.iter().partition(|&&cell| draft.game.is_prize(tiles[cell]));
        let plain = |cell: Cell| {
            let is_plain =
                |tile| draft.game.role(tile) == Role::Solid && !draft.game.is_prize(tile);
            let usual = draft.habits.plain_block_for(tiles[cell]);
            (cell, Some(usual.unwrap_or_else(|| draft.plain_tile_where(is_plain))))
        };
        let emptied = |cell: Cell| {
            let terrain = draft.game.cell_roles(tiles[cell]).terrain;
            (cell, draft.game.tile_with_role(terrain))
        };
        // If more bonuses are wanted, they must not come back to where nobody gets.
        let unreached = found.reach.cells_where(|it| it != CellReach::Safe);
        let no_bonus = unreached
            .filter(|&it| !draft.game.has_role(tiles[it], Role::Bonus) || bonuses.contains(&it));
        let no_bonus =
            no_bonus.map(|cell| CellNeed::new(cell, !Roles::from(Role::Bonus))).collect();
        let placed =
            prizes.into_iter().map(plain).chain(bonuses.iter().copied().map(emptied)).collect();
        (!missed.is_empty())
            .then(|| Remedy::All(vec![Remedy::Place(placed), Remedy::Limit(no_bonus)]))
    }

    fn find(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Rc<Option<DeadEnds>> {
        // Doors would treble the states, and a new level's key can be fetched from before its door.
        let board = draft.board(tiles).without_doors();
        let budget = &mut optional_budget(draft.size(), STATES_PER_CELL, self.monitor);
        let body = || BodySolver::new(draft.game, &board, None, draft.template.markers);
        self.found.get(&board, || match draft.plays_body.then(body).flatten() {
            Some(body) => DeadEnds::for_body(&body, draft.game, &board, budget),
            None => DeadEnds::find(self.rules, draft.game, &board, budget),
        })
    }
}

/// Whether the floor of a trap has a roof over most of it, or something to collect. A bare pit has neither.
fn is_cave(floor: &[Cell], found: &DeadEnds, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> bool {
    let hollow = |cell: Cell| {
        (0..)
            .map(move |up| cell.offset(0, -up))
            .take_while(|&it| found.reach.get(it) == Some(CellReach::Trap))
    };
    let has = |cell: Cell, roles: Roles| {
        tiles.get(cell).is_some_and(|tile| roles.iter().any(|it| draft.game.has_role(tile, it)))
    };
    let roofed = floor.iter().filter(|&&it| hollow(it).any(|it| has(it.above(), Roles::SOLID)));
    let rewards = Roles::of(&[Role::Bonus, Role::Item, Role::Food, Role::Key]);
    2 * roofed.count() > floor.len()
        || floor.iter().flat_map(|&it| hollow(it)).any(|it| has(it, rewards))
}

/// What leaves nobody stuck in a cell: a floor that hangs in the air goes, and a hollow is filled up.
fn without_trap(
    cell: Cell,
    found: &DeadEnds,
    draft: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
) -> Vec<CellNeed> {
    let is_possible = |need: &CellNeed| draft.is_free(need.cell) && draft.limits.meets(*need);
    let is_floor =
        |cell: &Cell| tiles.get(*cell).is_some_and(|it| Roles::FLOOR.contains(draft.game.role(it)));
    let floor = (1..).map(|dy| cell.offset(0, dy)).take_while(is_floor);
    let removal =
        Vec::from_iter(floor.map(|it| CellNeed::new(it, Roles::PASSABLE & !Roles::FLOOR)));
    let above = (0..)
        .map(|dy| cell.offset(0, -dy))
        .take_while(|&it| found.reach.get(it) == Some(CellReach::Trap));
    let filling =
        Vec::from_iter(above.map(|it| CellNeed::new(it, Role::Solid)).take_while(is_possible));
    // A hole in the bottom of a map is a way out of it, which its game may not expect.
    let reaches_bottom = removal.last().is_some_and(|it| it.cell.y == draft.size().height - 1);
    let may_remove =
        removal.iter().all(is_possible) && !(reaches_bottom && draft.sketched.is_some());
    if may_remove && (removal.len() <= 1 || filling.is_empty()) { removal } else { filling }
}

impl<R: Solver> Constraint for NoDeadEnds<'_, R> {
    fn purpose(&self) -> String {
        "Leave no trap, and nothing out of reach".into()
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let found = self.find(draft, tiles);
        let warnings = Vec::from_iter(found.iter().flat_map(|it| it.warnings(draft.game, tiles)));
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
        self.remedy_in(draft.size().region(), draft, tiles)
    }
}
