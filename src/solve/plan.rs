//! Searching the moves that a level could have, and not only those that it has.
//!
//! The planner runs the game's own step function on a terrain that says yes to any need which the
//! limits allow, and charges for it. Fitting a route and repairing a level differ only in their
//! [`PlanObjective`].

mod fit;
mod playthrough;
mod repair;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::fit::UnfollowableRoute;
pub(crate) use self::fit::{FitOptions, fit, strays};
pub(crate) use self::playthrough::{FittedRoute, Playthrough, follow};
pub(crate) use self::repair::{RepairEffort, plan_repair};
use super::search::{ConcreteState, NodeId, SearchTree, StateAbstraction, StateKey};
use crate::budget::Budget;
use crate::game::Roles;
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::{Action, CellNeed, MovementRules, PlayState, Status, Terrain};

/// How many earlier moves a move is checked against, so that a jump does not land on a floor that
/// it has just flown through. Checking more would slow every step, so whoever applies the plan
/// deals with older conflicts.
const MEMORY: usize = 8;

/// The roles that each cell of a level may still take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RoleLimits(Grid<Roles>);

impl RoleLimits {
    pub fn new(roles: Grid<Roles>) -> Self {
        Self(roles)
    }

    /// The roles that a cell may take. Outside the level there are none.
    #[inline]
    pub fn at(&self, cell: Cell) -> Roles {
        self.0.get(cell).unwrap_or(Roles::NONE)
    }

    /// Limits a cell to the roles of a need, unless that would leave it none. Says whether it did.
    pub fn narrow(&mut self, need: CellNeed) -> bool {
        let is_allowed = self.meets(need);
        if is_allowed {
            self.0[need.cell] = self.0[need.cell] & need.roles;
        }
        is_allowed
    }

    /// Applies all of the needs or, if one cannot be met, none of them. Says which.
    pub fn narrow_all(&mut self, needs: &[CellNeed]) -> bool {
        needs.iter().all(|&need| self.meets(need)) && needs.iter().all(|&need| self.narrow(need))
    }
}

/// As a terrain, limits say yes to every need that some allowed role would meet.
impl Terrain for RoleLimits {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn meets(&self, need: CellNeed) -> bool {
        self.at(need.cell).overlaps(need.roles)
    }
}

/// What a plan is for, and what it may cost.
pub(super) trait PlanObjective {
    /// What it costs to give a cell one of the roles of a need. The limits are known to allow it.
    fn price(&self, need: CellNeed) -> u32;

    /// The progress after a move and its own cost, or `None` if the move is not wanted.
    fn advance(
        &self,
        progress: PlanProgress,
        previous: Action,
        action: Action,
        cell: Cell,
    ) -> Option<(PlanProgress, u32)>;

    /// A guess at the cost still to come.
    fn estimate(&self, progress: PlanProgress, cell: Cell) -> u32;

    /// Whether entering a cell ends the game, so that no move can follow.
    fn ends_play(&self, cell: Cell) -> bool;

    /// How the plan may end here, if it may. `earlier` lists the cells that it has passed.
    fn ending(
        &self,
        progress: PlanProgress,
        cell: Cell,
        earlier: impl Iterator<Item = Cell>,
    ) -> Option<PlanEnding>;
}

/// How much of an objective is met, such as a count of waypoints.
pub(super) type PlanProgress = usize;

/// What it takes to end a plan in some cell.
#[derive(Clone, Copy, Default)]
pub(super) struct PlanEnding {
    pub cost: u32,
    /// Whether the player must be able to stay there.
    pub at_rest: bool,
    /// What the cell itself must be.
    pub roles: Option<Roles>,
}

/// One move of a plan.
#[derive(Clone)]
pub(super) struct PlannedMove<S> {
    pub action: Action,
    /// The state and the progress afterwards.
    pub state: S,
    pub progress: PlanProgress,
    pub needs: MoveNeeds,
    /// The cost of the plan up to here.
    pub cost: u32,
    /// Whether this is the plan's ending, which has needs but takes no action.
    pub is_ending: bool,
}

pub(super) type MoveNeeds = SmallVec<[CellNeed; 3]>;

impl<S> PlannedMove<S> {
    /// A place for a plan to start from.
    pub fn root(state: S, progress: PlanProgress, cost: u32) -> Self {
        Self {
            action: Action::Start,
            state,
            progress,
            needs: MoveNeeds::new(),
            cost,
            is_ending: false,
        }
    }
}

/// The cheapest moves that the search finds from a root to an ending, both included.
///
/// If there are none, the error is the most progress that was made.
pub(super) fn plan<L: StateAbstraction>(
    abstraction: &L,
    limits: &RoleLimits,
    objective: &impl PlanObjective,
    roots: impl IntoIterator<Item = PlannedMove<ConcreteState<L>>>,
    budget: &mut Budget<'_>,
) -> Result<Vec<PlannedMove<ConcreteState<L>>>, PlanProgress> {
    let mut search = PlanSearch {
        tree: SearchTree::default(),
        open: BinaryHeap::new(),
        cheapest: FxHashMap::default(),
    };
    for root in roots {
        let order = root.cost + objective.estimate(root.progress, root.state.cell);
        search.open.push((Reverse(order), search.tree.add_root(root)));
    }
    let mut terrain = PlanningTerrain {
        limits,
        objective,
        recent: Vec::new(),
        recent_cells: 0,
        noted: RefCell::default(),
    };
    let mut furthest = 0;

    while let Some((_, node)) = search.open.pop() {
        let from = search.tree[node].clone();
        if from.is_ending {
            let mut moves: Vec<_> =
                search.tree.ancestry(node).map(|node| search.tree[node].clone()).collect();
            moves.reverse();
            return Ok(moves);
        }
        if search
            .cheapest
            .get(&(abstraction.key(&from.state), from.progress))
            .is_some_and(|&cost| cost < from.cost)
        {
            continue;
        }
        budget.spend().map_err(|_| furthest)?;
        furthest = furthest.max(from.progress);
        terrain.set_recent_needs(
            search.tree.ancestry(node).take(MEMORY).map(|node| &search.tree[node].needs),
        );
        search.try_ending(abstraction, &terrain, node, &from);
        if !objective.ends_play(from.state.cell) {
            search.try_moves(abstraction, &terrain, node, &from);
        }
    }
    Err(furthest)
}

/// The state of the planner's A* search.
struct PlanSearch<S> {
    tree: SearchTree<PlannedMove<S>>,
    /// Of equally promising moves the newest comes first, which keeps the search deep.
    open: BinaryHeap<(Reverse<u32>, NodeId)>,
    cheapest: FxHashMap<(StateKey, PlanProgress), u32>,
}

impl<E: Clone> PlanSearch<PlayState<E>> {
    fn try_ending<L: StateAbstraction<Rules: MovementRules<Extra = E>>>(
        &mut self,
        abstraction: &L,
        terrain: &PlanningTerrain<'_, impl PlanObjective>,
        node: NodeId,
        from: &PlannedMove<ConcreteState<L>>,
    ) {
        let cell = from.state.cell;
        let earlier = self.tree.ancestry(node).skip(1).map(|node| self.tree[node].state.cell);
        let Some(ending) = terrain.objective.ending(from.progress, cell, earlier) else { return };
        let is_possible =
            ending.roles.is_none_or(|roles| terrain.meets(CellNeed::new(cell, roles)))
                && (!ending.at_rest || abstraction.rules().can_rest(terrain, cell));
        let (needs, price) = terrain.noted.take();
        if is_possible {
            let cost = from.cost + ending.cost + price;
            let last = PlannedMove { needs, cost, is_ending: true, ..from.clone() };
            self.open.push((Reverse(cost), self.tree.add(node, Action::Wait, 0, last)));
        }
    }

    fn try_moves<L: StateAbstraction<Rules: MovementRules<Extra = E>>>(
        &mut self,
        abstraction: &L,
        terrain: &PlanningTerrain<'_, impl PlanObjective>,
        node: NodeId,
        from: &PlannedMove<ConcreteState<L>>,
    ) {
        let actions = abstraction.rules().actions().iter().copied();
        for action in actions
            .filter(|&action| action != Action::Wait && abstraction.permits(&from.state, action))
        {
            let next = abstraction.rules().step(terrain, &from.state, action);
            let (needs, price) = terrain.noted.take();
            let Some(state) = next.filter(|state| state.status != Status::Lost) else { continue };
            let Some((progress, effort)) =
                terrain.objective.advance(from.progress, from.action, action, state.cell)
            else {
                continue;
            };
            let cost = from.cost + effort + price;
            let cheapest =
                self.cheapest.entry((abstraction.key(&state), progress)).or_insert(u32::MAX);
            if cost < *cheapest {
                *cheapest = cost;
                let order = cost + terrain.objective.estimate(progress, state.cell);
                let next = PlannedMove { action, state, progress, needs, cost, is_ending: false };
                self.open.push((Reverse(order), self.tree.add(node, action, 1, next)));
            }
        }
    }
}

/// A terrain that says yes to whatever the limits allow, and records each need with its price.
struct PlanningTerrain<'a, A> {
    limits: &'a RoleLimits,
    objective: &'a A,
    /// The needs of the last few moves.
    recent: Vec<CellNeed>,
    /// A Bloom filter of their cells, so that most needs can skip the list. See [`bit_of`].
    recent_cells: u64,
    /// The needs of the move being tried, and their price.
    noted: RefCell<(MoveNeeds, u32)>,
}

/// One of 64 bits. Cells that share it are far apart.
#[inline]
fn bit_of(cell: Cell) -> u64 {
    1 << (cell.x & 7 | (cell.y & 7) << 3)
}

impl<A: PlanObjective> PlanningTerrain<'_, A> {
    fn set_recent_needs<'n>(&mut self, moves: impl Iterator<Item = &'n MoveNeeds>) {
        self.recent.clear();
        moves.for_each(|needs| self.recent.extend_from_slice(needs));
        self.recent_cells = self.recent.iter().fold(0, |bits, need| bits | bit_of(need.cell));
    }

    /// The need, narrowed to the roles that the cell can still take, and its price less what has
    /// been paid for that cell already.
    #[inline]
    fn price_of(&self, need: CellNeed) -> Option<(CellNeed, u32)> {
        let mut before = self.limits.at(need.cell);
        if !before.overlaps(need.roles) {
            return None;
        }
        let mut paid = 0;
        let recent =
            if self.recent_cells & bit_of(need.cell) == 0 { &[] } else { &self.recent[..] };
        for earlier in
            recent.iter().chain(&self.noted.borrow().0).filter(|earlier| earlier.cell == need.cell)
        {
            before = before & earlier.roles;
            paid = paid.max(self.objective.price(*earlier));
        }
        let need = CellNeed::new(need.cell, before & need.roles);
        let price = || {
            if need.roles == before { 0 } else { self.objective.price(need).saturating_sub(paid) }
        };
        (!need.roles.is_empty()).then(|| (need, price()))
    }

    #[inline]
    fn note(&self, price_of: Option<(CellNeed, u32)>) -> bool {
        let Some((need, price)) = price_of else { return false };
        let (needs, total) = &mut *self.noted.borrow_mut();
        needs.push(need);
        *total += price;
        true
    }
}

impl<A: PlanObjective> Terrain for PlanningTerrain<'_, A> {
    fn size(&self) -> Size {
        self.limits.size()
    }

    #[inline]
    fn meets(&self, need: CellNeed) -> bool {
        self.note(self.price_of(need))
    }

    #[inline]
    fn meets_either(&self, first: CellNeed, second: CellNeed) -> bool {
        let quotes = [self.price_of(first), self.price_of(second)];
        self.note(quotes.into_iter().flatten().min_by_key(|&(_, price)| price))
    }

    fn is_either_passable(&self, first: Region, second: Region) -> bool {
        let quotes =
            |it: Region| it.cells().map(|cell| self.price_of(CellNeed::new(cell, Roles::PASSABLE)));
        let priced =
            |region| Some((quotes(region).map(|it| Some(it?.1)).sum::<Option<u32>>()?, region));
        let cheaper =
            [first, second].into_iter().filter_map(priced).min_by_key(|&(price, _)| price);
        cheaper.is_some_and(|(_, region)| quotes(region).all(|quote| self.note(quote)))
    }
}
