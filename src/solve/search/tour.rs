//! Collecting every item, in an order that leaves none behind.
//!
//! The tour takes the nearest item from which it can come back. When none is left, it tries in
//! turn each item that lies beyond a one-way move. So it works through the strongly connected
//! components of the level without ever building their graph.

use rustc_hash::FxHashSet;

use super::flood::{ConcreteState, FloodSearch, StateAbstraction, StateKey};
use super::move_graph::MoveGraph;
use crate::budget::{Budget, OutOfBudget};
use crate::game::Role;
use crate::level::Cell;
use crate::rules::{
    Action, Board, CollectedPickups, EmptiedBoard, MovementRules, StateOf, Status, Terrain, play,
};
use crate::solve::{Obstacle, QuickSearchResult};

/// How many one-way moves deep a tour may go. Each takes a stack frame.
const MAX_DEPTH: usize = 256;
/// A greedy tour gets this fraction of its budget. With all of it, a tour that fails would try
/// every order of items.
const GREEDY_SHARE: u64 = 10;

/// The best tour so far, over any number of searches.
#[derive(Default)]
pub(crate) struct BestTour {
    pub actions: Vec<Action>,
    items: usize,
}

/// Looks for a tour that wins, and says whether `best` now holds one.
pub(crate) fn tour<A: StateAbstraction>(
    abstraction: &A,
    board: &Board,
    start: &ConcreteState<A>,
    best: &mut BestTour,
    budget: &mut Budget<'_>,
) -> bool {
    let mut search = ItemTour {
        abstraction,
        board,
        best,
        budget,
        actions: Vec::new(),
        tried: FxHashSet::default(),
    };
    search.continue_from(start.clone(), 0) == Ok(true)
}

/// Tours a level if its graph of moves shows no obstacle.
pub(crate) fn quick_tour<A: StateAbstraction>(
    abstraction: &A,
    board: &Board,
    start: &ConcreteState<A>,
    budget: &mut Budget<'_>,
) -> QuickSearchResult {
    let graph = MoveGraph::new(abstraction, board, &EmptiedBoard(board), &[start.cell], budget);
    let obstacles = graph.map(|graph| graph.obstacles(board, &start.collected)).unwrap_or_default();
    if !obstacles.is_empty() {
        return Err(obstacles);
    }
    let mut best = BestTour::default();
    let share = if budget.is_greedy() { GREEDY_SHARE } else { 1 };
    if budget.with_share(share, |budget| tour(abstraction, board, start, &mut best, budget)) {
        return Ok(best.actions);
    }
    // The graph ignores items. But an item that lies on a brick stops that brick being dug, so a
    // tour can fail where the graph shows a way.
    Err(left_behind(abstraction.rules(), board, start, &best.actions))
}

/// The items that an attempt misses. If it misses none, the one obstacle is that it did not win.
pub(crate) fn left_behind<R: MovementRules>(
    rules: &R,
    board: &Board,
    start: &StateOf<R>,
    attempt: &[Action],
) -> Vec<Obstacle> {
    let end = play(rules, board, start.clone(), attempt).last().unwrap_or_else(|| start.clone());
    let missed =
        board.items().iter().enumerate().filter(|&(item, _)| !end.collected.contains(item));
    let missed: Vec<_> = missed.map(|(_, &cell)| Obstacle::LeftBehind(cell)).collect();
    if missed.is_empty() { vec![Obstacle::Undecided(None)] } else { missed }
}

/// A depth-first search for an order in which to collect the items.
struct ItemTour<'a, 'b, A> {
    abstraction: &'a A,
    board: &'a Board,
    best: &'a mut BestTour,
    budget: &'a mut Budget<'b>,
    /// The way to the state being looked at.
    actions: Vec<Action>,
    /// The states beyond one-way moves that have been tried.
    tried: FxHashSet<(StateKey, CollectedPickups)>,
}

/// Some actions, and the state that they lead to.
type TourLeg<A> = (Vec<Action>, ConcreteState<A>);

/// Where a tour can go next.
enum NextLeg<A: StateAbstraction> {
    /// A win, or an item from which the player can come back.
    Safe(TourLeg<A>),
    /// The items that are left are all beyond one-way moves. These are the first of them.
    OneWay { legs: Vec<TourLeg<A>>, all_in_reach: bool },
}

/// What is known of the way back to where a stretch of the tour began.
struct ReturnPoint {
    cell: Cell,
    reached_from: FxHashSet<StateKey>,
    cut_off_from: FxHashSet<StateKey>,
}

impl<A: StateAbstraction> ItemTour<'_, '_, A> {
    fn continue_from(
        &mut self,
        mut state: ConcreteState<A>,
        depth: usize,
    ) -> Result<bool, OutOfBudget> {
        let mut home = ReturnPoint {
            cell: state.cell,
            reached_from: FxHashSet::default(),
            cut_off_from: FxHashSet::default(),
        };
        let (mut legs, all_in_reach) = loop {
            let won = state.status == Status::Won;
            if won || state.collected.len() > self.best.items {
                *self.best =
                    BestTour { actions: self.actions.clone(), items: state.collected.len() };
            }
            if won {
                return Ok(true);
            }
            match self.next(&state, &mut home)? {
                NextLeg::Safe((actions, next)) => {
                    self.actions.extend(actions);
                    state = next;
                }
                NextLeg::OneWay { legs, all_in_reach } => break (legs, all_in_reach),
            }
        };
        if !all_in_reach {
            // This tour cannot win. If it is the best so far, it goes on anyway, so that the best
            // attempt is as long as it can be.
            legs.truncate(usize::from(self.actions == self.best.actions));
        }

        let so_far = self.actions.len();
        for (actions, next) in legs {
            if depth < MAX_DEPTH
                && self.tried.insert((self.abstraction.key(&next), next.collected.clone()))
            {
                self.actions.truncate(so_far);
                self.actions.extend(actions);
                if self.continue_from(next, depth + 1)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn next(
        &mut self,
        from: &ConcreteState<A>,
        home: &mut ReturnPoint,
    ) -> Result<NextLeg<A>, OutOfBudget> {
        let mut flood = FloodSearch::new(self.abstraction, self.board, [from.clone()]);
        let (mut in_reach, mut legs) = (from.collected.clone(), Vec::new());
        while let Some(node) = flood.pop() {
            let state = &flood.tree[node];
            let leg = || (flood.tree.actions_to(node), state.clone());
            if state.status == Status::Won {
                return Ok(NextLeg::Safe(leg()));
            }
            if let Some(item) =
                self.board.pickup(state.cell).filter(|&item| !from.collected.contains(item))
            {
                in_reach.insert(item);
                if self.leads_home(state, home)? {
                    return Ok(NextLeg::Safe(leg()));
                }
                if state.collected.len() == from.collected.len() + 1 {
                    legs.push(leg());
                }
            }
            flood.expand(node, self.budget, drop)?;
        }
        let all_in_reach = self.board.has_every_item(&in_reach)
            || !legs.is_empty() && self.reaches_all_once_emptied(from)?;
        Ok(NextLeg::OneWay { legs, all_in_reach })
    }

    /// An item that lies on a brick stops that brick being dug, so taking some brings others in reach.
    fn reaches_all_once_emptied(&mut self, from: &ConcreteState<A>) -> Result<bool, OutOfBudget> {
        let (terrain, mut in_reach) = (EmptiedBoard(self.board), from.collected.clone());
        let mut flood = FloodSearch::new(self.abstraction, &terrain, [from.clone()]);
        while let Some(node) = flood.pop() {
            self.board
                .pickup(flood.tree[node].cell)
                .into_iter()
                .for_each(|item| in_reach.insert(item));
            flood.expand(node, self.budget, drop)?;
        }
        Ok(self.board.has_every_item(&in_reach))
    }

    fn leads_home(
        &mut self,
        from: &ConcreteState<A>,
        home: &mut ReturnPoint,
    ) -> Result<bool, OutOfBudget> {
        let mut flood = FloodSearch::new(self.abstraction, self.board, [from.clone()]);
        while let Some(node) = flood.pop() {
            let state = &flood.tree[node];
            let key = self.abstraction.key(state);
            if state.cell == home.cell
                || state.status == Status::Won
                || home.reached_from.contains(&key)
            {
                // A way that leads through an open hole will not be there later.
                let mut passes_hole = false;
                for state in flood.tree.ancestry(node).map(|node| &flood.tree[node]) {
                    passes_hole |= self.board.roles().get(state.cell) == Some(Role::Diggable);
                    if !passes_hole || self.abstraction.rules().is_settled(state) {
                        home.reached_from.insert(self.abstraction.key(state));
                    }
                }
                return Ok(true);
            }
            if !home.cut_off_from.contains(&key) {
                flood.expand(node, self.budget, drop)?;
            }
        }
        home.cut_off_from.extend(flood.keys());
        Ok(false)
    }
}
