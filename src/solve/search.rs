//! The search algorithms, which work under any rules. This file has best-first search, and the tree
//! in which every search keeps its states.

mod flood;
mod move_graph;
mod tour;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

pub(crate) use self::flood::{
    ConcreteState, FloodSearch, StateAbstraction, StateKey, cell_key, place_key,
};
pub(crate) use self::move_graph::MoveGraph;
pub(crate) use self::tour::{BestTour, left_behind, quick_tour, tour};
use super::Verdict;
use crate::budget::Budget;
use crate::play::SearchOutcome;
use crate::rules::{Action, Board, MovementRules, StateOf, Status};

/// The capacity that a search starts with. Even the shortest has about this many states.
pub(crate) const FEW_STATES: usize = 256;
/// How many states a greedy search adds without getting nearer, before it gives up. It is enough
/// for a jumping player to try every way round within half a screen. It was tuned for the speed of
/// large levels.
const PATIENCE: u32 = 800;

/// Searches from some roots, each with the cost of getting there, and takes first the state
/// with the lowest `priority(state, cost so far)`.
///
/// States that `is_new` turns down are dropped. If it turns down only states that are no better
/// than one it has seen, then a verdict of unplayable is a proof.
pub(crate) fn best_first<R: MovementRules>(
    rules: &R,
    board: &Board,
    roots: &[(StateOf<R>, u32)],
    budget: &mut Budget<'_>,
    priority: impl Fn(&StateOf<R>, u32) -> u32,
    mut is_new: impl FnMut(&StateOf<R>) -> bool,
) -> SearchedStates<StateOf<R>> {
    let (mut tree, mut open) = (SearchTree::default(), BinaryHeap::new());
    for (root, cost) in roots {
        is_new(root);
        let node = tree.add_root(root.clone());
        if root.status == Status::Won {
            return SearchedStates { verdict: Verdict::Playable, tree, end: node };
        }
        open.push(Reverse((priority(root, *cost), node, *cost)));
    }
    let mut best = (roots.first().map_or(0, |(root, _)| priority(root, 0)), 0);

    while let Some(Reverse((_, node, cost))) = open.pop() {
        for &action in rules.actions() {
            let Some(next) = rules.step(board, &tree[node], action) else { continue };
            if next.status == Status::Won {
                let end = tree.add(node, action, 1, next);
                return SearchedStates { verdict: Verdict::Playable, tree, end };
            }
            if next.status == Status::Lost || !is_new(&next) {
                continue;
            }
            let is_impatient = budget.is_greedy() && tree.len() - best.1 > PATIENCE;
            if is_impatient || budget.spend().is_err() {
                return SearchedStates { verdict: Verdict::Unknown, tree, end: best.1 };
            }
            // A jump costs extra, so that solutions walk where they can.
            let cost = cost + 1 + u32::from(matches!(action, Action::Jump(_)));
            let (nearness, order) = (priority(&next, 0), priority(&next, cost));
            let is_best = nearness < best.0 && rules.can_rest(board, next.cell);
            let child = tree.add(node, action, 1, next);
            if is_best {
                best = (nearness, child);
            }
            open.push(Reverse((order, child, cost)));
        }
    }
    SearchedStates { verdict: Verdict::Unplayable, tree, end: best.1 }
}

/// What a search reached.
pub(crate) struct SearchedStates<S> {
    pub verdict: Verdict,
    /// The roots come first, in the order given.
    pub tree: SearchTree<S>,
    /// The win or, with none, the state nearest to it in which the player can stand still.
    pub end: NodeId,
}

impl<S> SearchedStates<S> {
    /// The outcome of a search from a single root.
    pub fn outcome(self) -> SearchOutcome {
        SearchOutcome::new(self.verdict, self.tree.actions_to(self.end))
    }
}

/// Tries every state that the step function can reach. Only tiny levels finish.
pub(crate) fn exhaustive<R: MovementRules>(
    rules: &R,
    board: &Board,
    start: &StateOf<R>,
    budget: &mut Budget<'_>,
) -> SearchOutcome {
    let mut seen = FxHashSet::default();
    let priority = |state: &StateOf<R>, cost| {
        (board.pickups().len() - state.collected.len()) as u32 * 8 + cost
    };
    best_first(rules, board, &[(start.clone(), 0)], budget, priority, |state| {
        seen.insert(state.clone())
    })
    .outcome()
}

/// States, each with the way that it was first reached.
pub(crate) struct SearchTree<S> {
    nodes: Vec<TreeNode<S>>,
}

/// A state's place in a [`SearchTree`]. Children come after their parents.
pub(crate) type NodeId = u32;

struct TreeNode<S> {
    state: S,
    /// A root is its own parent.
    parent: NodeId,
    action: Action,
    /// How many times the action was taken.
    times: u16,
}

impl<S> Default for SearchTree<S> {
    fn default() -> Self {
        Self { nodes: Vec::with_capacity(FEW_STATES) }
    }
}

impl<S> SearchTree<S> {
    pub fn len(&self) -> NodeId {
        self.nodes.len() as NodeId
    }

    pub fn add_root(&mut self, state: S) -> NodeId {
        self.add(self.len(), Action::Start, 0, state)
    }

    pub fn add(&mut self, parent: NodeId, action: Action, times: u16, state: S) -> NodeId {
        self.nodes.push(TreeNode { state, parent, action, times });
        self.len() - 1
    }

    /// A node, its parent, and so on up to its root.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| {
            Some(self.nodes[node as usize].parent).filter(|&parent| parent != node)
        })
    }

    /// The actions that lead from a node's root to it.
    pub fn actions_to(&self, node: NodeId) -> Vec<Action> {
        let nodes = self.ancestry(node).map(|node| &self.nodes[node as usize]);
        let mut actions: Vec<_> =
            nodes.flat_map(|node| std::iter::repeat_n(node.action, node.times.into())).collect();
        actions.reverse();
        actions
    }
}

impl<S> std::ops::Index<NodeId> for SearchTree<S> {
    type Output = S;

    fn index(&self, node: NodeId) -> &S {
        &self.nodes[node as usize].state
    }
}
