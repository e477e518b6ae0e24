//! The graph of a level's moves, and its strongly connected components.
//!
//! Within a component the player can go anywhere and come back. Between components every move
//! is one-way, so a run passes through one chain of them, and must find every item on it.

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::flood::{FloodSearch, StateAbstraction};
use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid, Size};
use crate::rules::{Board, CollectedPickups, MovementRules, Terrain, WinPlace};
use crate::solve::{CellReach, Obstacle};

/// Every place that the player can get to from some roots, and the moves between them.
pub(crate) struct MoveGraph {
    /// The roots come first.
    moves: DiGraph<Cell, ()>,
    /// The component of each place. A move never leads to a higher one.
    component_of: Vec<usize>,
    components: Vec<GraphComponent>,
    last_item_wins: bool,
}

/// What can be collected in and around one strongly connected component.
#[derive(Clone)]
struct GraphComponent {
    /// The items in it.
    own: FixedBitSet,
    /// The items in it, or anywhere after it.
    later: FixedBitSet,
    /// The items in it, or anywhere before it.
    earlier: FixedBitSet,
    /// The most items that one run from here can collect.
    best_run: FixedBitSet,
    leads_to_finish: bool,
}

impl MoveGraph {
    /// Explores `terrain`, which is a view of `board` that has nothing to collect.
    pub fn new<A: StateAbstraction>(
        abstraction: &A,
        board: &Board,
        terrain: &impl Terrain,
        roots: &[Cell],
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let mut flood = FloodSearch::new(
            abstraction,
            terrain,
            roots.iter().map(|&cell| abstraction.rules().start(terrain, cell)),
        );
        let mut edges = Vec::new();
        while let Some(node) = flood.pop() {
            flood.expand(node, budget, |next| edges.push((node, next)))?;
        }
        let mut moves = DiGraph::with_capacity(flood.tree.len() as usize, edges.len());
        for node in 0..flood.tree.len() {
            moves.add_node(flood.tree[node].cell);
        }
        moves.extend_with_edges(edges);
        Ok(Self::from_moves(moves, board))
    }

    /// The graph of some moves between cells of a board. The first place is the root.
    pub fn from_moves(moves: DiGraph<Cell, ()>, board: &Board) -> Self {
        // Unlike petgraph's Tarjan, this does not recurse, so a long level cannot overflow the
        // stack.
        let members = kosaraju_scc(&moves);
        let mut component_of = vec![0; moves.node_count()];
        let mut components: Vec<GraphComponent> = Vec::with_capacity(members.len());
        for (index, places) in members.iter().enumerate() {
            let mut component = GraphComponent::of(places.iter().map(|&place| moves[place]), board);
            for &place in places {
                component_of[place.index()] = index;
            }
            let mut best_next: Option<&GraphComponent> = None;
            for next in places.iter().flat_map(|&place| moves.neighbors(place)) {
                let Some(next) = components.get(component_of[next.index()]) else { continue };
                component.later.union_with(&next.later);
                component.leads_to_finish |= next.leads_to_finish;
                let worth = |next: &GraphComponent| {
                    (next.leads_to_finish, next.best_run.union_count(&component.own))
                };
                best_next = best_next.filter(|best| worth(best) >= worth(next)).or(Some(next));
            }
            // Items beyond the last way to the finish are no use, as when a room's exit is a dead end.
            if let Some(next) =
                best_next.filter(|next| next.leads_to_finish == component.leads_to_finish)
            {
                component.best_run.union_with(&next.best_run);
            }
            components.push(component);
        }
        for (index, places) in members.iter().enumerate().rev() {
            for next in places.iter().flat_map(|&place| moves.neighbors(place)) {
                if let Ok([this, next]) =
                    components.get_disjoint_mut([index, component_of[next.index()]])
                {
                    next.earlier.union_with(&this.earlier);
                }
            }
        }
        Self {
            moves,
            component_of,
            components,
            last_item_wins: board.finish() == WinPlace::Anywhere,
        }
    }

    /// The cell of each place, with the number of its component.
    pub fn places(&self) -> impl Iterator<Item = (Cell, usize)> {
        self.moves.node_weights().copied().zip(self.component_of.iter().copied())
    }

    /// The best that each cell of a board of this size is to the player.
    pub fn reach(&self, size: Size) -> Grid<CellReach> {
        let mut reach = Grid::filled(size, CellReach::Never);
        for (cell, component) in self.places() {
            let own = if self.is_trap(component) { CellReach::Trap } else { CellReach::Safe };
            reach.get_mut(cell).into_iter().for_each(|best| *best = own.max(*best));
        }
        reach
    }

    /// The moves from one component to another, as places like those of [`Self::places`].
    pub fn one_way_moves(&self) -> impl Iterator<Item = [(Cell, usize); 2]> {
        let place = |node: NodeIndex| (self.moves[node], self.component_of[node.index()]);
        let moves = self
            .moves
            .edge_references()
            .map(move |edge| [place(edge.source()), place(edge.target())]);
        moves.filter(|[from, to]| from.1 != to.1)
    }

    /// The cells that the player can rise into from the one below, each with its component.
    pub fn rises(&self) -> impl Iterator<Item = (Cell, usize)> {
        let edges = self.moves.edge_references();
        let rising = edges.filter(|it| self.moves[it.target()].y < self.moves[it.source()].y);
        rising.map(|it| (self.moves[it.target()], self.component_of[it.target().index()]))
    }

    /// How many items the best run from a component collects.
    pub fn most_items(&self, component: usize) -> usize {
        self.components[component].best_run.count_ones(..)
    }

    /// Whether a player in a component can no longer get an item, or the finish, that could be
    /// reached from the start.
    pub fn is_trap(&self, component: usize) -> bool {
        let (root, here) = (self.root(), &self.components[component]);
        let has_lost = |item| !here.later[item] && !here.earlier[item];
        // Where the last item wins, a player who is still playing needs one ahead.
        let needs_item = self.last_item_wins && !root.later.is_clear();
        needs_item && here.later.is_clear()
            || root.leads_to_finish && !here.leads_to_finish
            || root.best_run.ones().any(has_lost)
    }

    /// The missed items, and the finish if it cannot be reached.
    pub fn obstacles(&self, board: &Board, collected: &CollectedPickups) -> Vec<Obstacle> {
        let mut obstacles = self.missed_items(board, collected);
        if !self.root().leads_to_finish {
            let target = board.destination();
            let nearest =
                self.moves.node_weights().min_by_key(|&&cell| target.distance(cell, board.size()));
            obstacles.extend(nearest.map(|&furthest| Obstacle::Blocked { furthest, target }));
        }
        obstacles
    }

    /// The items, other than those collected, that the best run from the first root misses.
    fn missed_items(&self, board: &Board, collected: &CollectedPickups) -> Vec<Obstacle> {
        let root = self.root();
        let missed = root.best_run.zeroes().filter(|&item| !collected.contains(item));
        missed
            .map(|item| {
                let cell = board.items()[item];
                match self.components.iter().find(|component| component.own[item]) {
                    Some(place) if root.later[item] => {
                        let is_rival =
                            |&other: &usize| !place.later[other] && !place.earlier[other];
                        let rivals =
                            root.best_run.ones().filter(is_rival).map(|other| board.items()[other]);
                        Obstacle::Bottleneck {
                            item: cell,
                            rival: rivals.min_by_key(|rival| rival.distance(cell)),
                        }
                    }
                    _ => Obstacle::Unreachable(cell),
                }
            })
            .collect()
    }

    fn root(&self) -> &GraphComponent {
        &self.components[self.component_of[0]]
    }
}

impl GraphComponent {
    fn of(cells: impl Iterator<Item = Cell>, board: &Board) -> Self {
        let mut own = FixedBitSet::with_capacity(board.items().len());
        let mut leads_to_finish = false;
        for cell in cells {
            own.extend(board.pickup(cell).filter(|&pickup| pickup < board.items().len()));
            leads_to_finish |= board.is_finish(cell);
        }
        Self {
            later: own.clone(),
            earlier: own.clone(),
            best_run: own.clone(),
            own,
            leads_to_finish,
        }
    }
}
