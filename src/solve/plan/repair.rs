//! The fewest changes of role that would remove an obstacle.

use std::cell::LazyCell;

use super::{PlanEnding, PlanObjective, PlanProgress, PlannedMove, plan};
use crate::budget::Budget;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::rules::{Action, Board, CellNeed, EmptiedBoard, Terrain, WinPlace};
use crate::solve::search::{FloodSearch, StateAbstraction};
use crate::solve::{Obstacle, RoleLimits, Solver};

/// How many steps before starving the player should find food, if there is room for it.
const FOOD_MARGIN: usize = 4;
/// A greedy plan to a cell that is further off than this starts from the nearest cell that the
/// player can already reach. Exploring is cheaper than planning, but the plan may then change more
/// tiles.
const FAR: i32 = 40;
/// The exploring stops once it is this near to the target.
const NEAR: i32 = 8;
/// A greedy plan stays within this distance of the rectangle between its ends, which bounds its
/// time.
const LEEWAY: i32 = 6;

/// How hard to try for the very fewest changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RepairEffort {
    /// Go any distance to save a tile.
    Fewest,
    /// Head for the target, and change a tile rather than go far round.
    Quick,
    /// The same, but plan only the last few cells, from as near as the player can already get. A
    /// body has so many arcs that a plan which fails would otherwise take seconds to try them all.
    Nearby,
}

/// The roles that cells need for the player to get from `from` past an obstacle.
///
/// They include the needs that the level meets already, so that the caller can keep them met. It
/// gives `None` if nothing can be changed, or if the plan needs no change. The limits and the needs
/// are in the level's coordinates.
pub(crate) fn plan_repair<R: Solver>(
    rules: &R,
    board: &Board,
    limits: &RoleLimits,
    (from, obstacle): (Cell, &Obstacle),
    effort: RepairEffort,
    budget: &mut Budget<'_>,
) -> Option<Vec<CellNeed>> {
    let may_meet = |need: &CellNeed| limit_on_board(board, limits, need.cell).overlaps(need.roles);
    // Lazy, because building the limits visits every cell, and an obstacle that takes one tile does
    // not need them.
    let planner = LazyCell::new(|| {
        let roles = Grid::from_fn(board.size(), |cell| limit_on_board(board, limits, cell));
        PathPlanner { rules, board, limits: RoleLimits::new(roles), effort }
    });
    let is_greedy = budget.is_greedy();
    let mut plan_path = |from, target| planner.plan_path(from, target, None, budget);
    let needs = match *obstacle {
        Obstacle::Unreachable(item) => plan_path(from, WinPlace::Marker(item))?.needs,
        // With a way there and a way back, no order of collecting can leave it out.
        Obstacle::LeftBehind(item) => {
            let there = plan_path(from, WinPlace::Marker(item))?;
            [there.needs, plan_path(item, WinPlace::Marker(from))?.needs].concat()
        }
        Obstacle::Blocked { furthest, target: edge @ WinPlace::Edge(_) } if is_greedy => {
            planner.clear_barriers(furthest, edge, budget)?
        }
        Obstacle::Blocked { target, .. } => plan_path(from, target)?.needs,
        Obstacle::Bottleneck { item, rival: None } => plan_path(item, board.destination())?.needs,
        Obstacle::Bottleneck { item, rival: Some(rival) } => {
            let ways = [
                plan_path(item, WinPlace::Marker(rival)),
                plan_path(rival, WinPlace::Marker(item)),
            ];
            ways.into_iter().flatten().min_by_key(|way| way.cost)?.needs
        }
        Obstacle::Starves { ref trail, .. } => {
            let (early, late) = trail.split_at(trail.len().saturating_sub(FOOD_MARGIN));
            let places =
                early.iter().rev().chain(late).filter(|&&cell| board.roles()[cell] == Role::Open);
            vec![places.map(|&cell| CellNeed::new(cell, Role::Food)).find(may_meet)?]
        }
        Obstacle::Caught { enemy, .. } => {
            vec![Some(CellNeed::new(enemy, Role::Open)).filter(may_meet)?]
        }
        Obstacle::NoStart
        | Obstacle::NoFinish
        | Obstacle::Locked { .. }
        | Obstacle::BuriedStart(_)
        | Obstacle::WayEnds(_)
        | Obstacle::Undecided(_) => {
            return None;
        }
    };
    if needs.iter().all(|&need| board.meets(need)) {
        return None;
    }
    let in_level = needs.into_iter().filter(|need| board.level_region().contains(need.cell));
    Some(in_level.map(|need| CellNeed { cell: board.level_cell(need.cell), ..need }).collect())
}

/// The roles that a cell of the board may take. Padding, the start, the goal, items, food, keys and
/// doors never change.
fn limit_on_board(board: &Board, limits: &RoleLimits, cell: Cell) -> Roles {
    match board.roles()[cell] {
        role if (Roles::ESSENTIAL | Roles::KEY_AND_DOOR).contains(role)
            || role == Role::Food
            || !board.level_region().contains(cell) =>
        {
            role.into()
        }
        role => (limits.at(board.level_cell(cell)) & !Roles::ESSENTIAL) | role.into(),
    }
}

/// Plans ways through one board.
struct PathPlanner<'a, R> {
    rules: &'a R,
    board: &'a Board,
    limits: RoleLimits,
    effort: RepairEffort,
}

/// A planned way.
struct PlannedPath {
    needs: Vec<CellNeed>,
    cost: u32,
    end: Cell,
}

impl<R: Solver> PathPlanner<'_, R> {
    /// A path to a target or, if `within` is given, to any cell that near to it in which the player
    /// can already stand.
    fn plan_path(
        &self,
        from: Cell,
        target: WinPlace,
        within: Option<u32>,
        budget: &mut Budget<'_>,
    ) -> Option<PlannedPath> {
        // Exploring the level as it is costs far less than planning through it.
        let (from, bounds) = match target {
            WinPlace::Marker(target)
                if budget.is_greedy() || self.effort == RepairEffort::Nearby =>
            {
                let from = self.approach(from, target, budget);
                (from, Some(Region::spanning(from, target).grown(LEEWAY, LEEWAY)))
            }
            _ => (from, None),
        };
        let (abstraction, objective) =
            (self.rules.abstraction(), ReachTarget { planner: self, target, within, bounds });
        let root = PlannedMove::root(abstraction.rules().start(&self.limits, from), 0, 0);
        let moves = plan(&abstraction, &self.limits, &objective, [root], budget).ok()?;
        let (cost, end) = moves.last().map(|last| (last.cost, last.state.cell))?;
        Some(PlannedPath {
            needs: moves.into_iter().flat_map(|step| step.needs).collect(),
            cost,
            end,
        })
    }

    /// A place to stand near a far target, or as near as the player can get.
    fn approach(&self, from: Cell, target: Cell, budget: &mut Budget<'_>) -> Cell {
        let longest_plan = if self.effort == RepairEffort::Nearby { NEAR } else { FAR };
        if from.distance(target) <= longest_plan {
            return from;
        }
        let (abstraction, terrain) = (self.rules.abstraction(), EmptiedBoard(self.board));
        let (mut flood, mut nearest) =
            (FloodSearch::new(&abstraction, &terrain, [self.rules.start(&terrain, from)]), from);
        while let Some(node) = flood.pop().filter(|_| nearest.distance(target) > NEAR) {
            let cell = flood.tree[node].cell;
            if cell.distance(target) < nearest.distance(target) && self.is_foothold(cell) {
                nearest = cell;
            }
            if flood.expand(node, budget, drop).is_err() {
                break;
            }
        }
        nearest
    }

    /// Whether the player could stay in a cell of the level as it is.
    fn is_foothold(&self, cell: Cell) -> bool {
        self.board.meets(CellNeed::new(cell, Roles::PASSABLE))
            && self.rules.can_rest(self.board, cell)
    }

    /// The needs of a way past each barrier in turn. Between barriers the player runs through the
    /// level as it is, which is far quicker than planning.
    fn clear_barriers(
        &self,
        mut furthest: Cell,
        edge: WinPlace,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<CellNeed>> {
        let mut needs = Vec::new();
        loop {
            let beyond = edge.distance(furthest, self.board.size()).saturating_sub(1);
            let way = self.plan_path(furthest, edge, Some(beyond), budget)?;
            needs.extend(way.needs);
            let onward = self.rules.start(self.board, way.end);
            match self.rules.search_quickly(self.board, &onward, budget).err().as_deref() {
                Some(&[Obstacle::Blocked { furthest: next, .. }]) => furthest = next,
                _ => return Some(needs),
            }
        }
    }
}

/// The objective of getting somewhere through a level, changing little of it.
struct ReachTarget<'a, R> {
    planner: &'a PathPlanner<'a, R>,
    target: WinPlace,
    within: Option<u32>,
    bounds: Option<Region>,
}

impl<R: Solver> PlanObjective for ReachTarget<'_, R> {
    fn price(&self, need: CellNeed) -> u32 {
        match self.planner.effort {
            _ if self.planner.board.meets(need) => 0,
            RepairEffort::Fewest => 1000,
            RepairEffort::Quick | RepairEffort::Nearby => 16,
        }
    }

    fn advance(
        &self,
        _: PlanProgress,
        _: Action,
        action: Action,
        cell: Cell,
    ) -> Option<(PlanProgress, u32)> {
        let is_in_bounds = self.bounds.is_none_or(|bounds| bounds.contains(cell));
        is_in_bounds.then(|| (0, 1 + u32::from(matches!(action, Action::Jump(_)))))
    }

    fn ends_play(&self, cell: Cell) -> bool {
        self.planner.board.is_goal(cell)
    }

    fn estimate(&self, _: PlanProgress, cell: Cell) -> u32 {
        let distance_weight = match (self.planner.effort, self.within) {
            (RepairEffort::Fewest, _) => 1,
            (_, None) => 3,
            (_, Some(_)) => 5,
        };
        distance_weight * self.target.distance(cell, self.planner.board.size())
    }

    fn ending(
        &self,
        _: PlanProgress,
        cell: Cell,
        _: impl Iterator<Item = Cell>,
    ) -> Option<PlanEnding> {
        let size = self.planner.board.size();
        if self.target.covers(cell, size) {
            return Some(PlanEnding::default());
        }
        let is_near = self.within.is_some_and(|within| self.target.distance(cell, size) <= within);
        (is_near && self.planner.is_foothold(cell))
            .then(|| PlanEnding { at_rest: true, ..PlanEnding::default() })
    }
}
