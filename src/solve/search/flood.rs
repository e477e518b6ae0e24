//! Breadth-first exploration of where the player can go.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{FEW_STATES, NodeId, SearchTree};
use crate::budget::{Budget, OutOfBudget};
use crate::level::Cell;
use crate::rules::{Action, MovementRules, PlayState, StateOf, Status, Terrain};

/// Keeps a search small, by treating similar states as one and by skipping some moves.
///
/// The states that are kept are exact, so whatever the search finds can really be played. But a
/// search that fails may have missed a way.
pub(crate) trait StateAbstraction {
    type Rules: MovementRules;

    fn rules(&self) -> &Self::Rules;

    /// States with the same key count as the same place. What is collected is no part of it.
    fn key(&self, state: &ConcreteState<Self>) -> StateKey;

    /// The actions that may be legal in a state. It spares a flood from trying those that cannot be.
    fn candidates(&self, _: &impl Terrain, _: &ConcreteState<Self>) -> &'static [Action] {
        self.rules().actions()
    }

    /// Whether no other state and action can lead to a state than the one that just has, so that a
    /// flood need not look it up.
    fn has_one_way_in(&self, _: Action, _: &ConcreteState<Self>) -> bool {
        false
    }

    /// Whether an action is worth trying.
    fn permits(&self, _state: &ConcreteState<Self>, _action: Action) -> bool {
        true
    }
}

/// The states of the rules that an abstraction is for.
pub(crate) type ConcreteState<A> = StateOf<<A as StateAbstraction>::Rules>;

pub(crate) type StateKey = u64;

/// A key that is different for each cell, and leaves the top 32 bits clear.
#[inline]
pub(crate) fn cell_key(cell: Cell) -> StateKey {
    StateKey::from(cell.x as u16) | StateKey::from(cell.y as u16) << 16
}

/// A key for a state's cell, and for the keys and doors that it has been through.
#[inline]
pub(crate) fn place_key<E>(state: &PlayState<E>) -> StateKey {
    let mixed = state.doors.number().wrapping_mul(0x9e37_79b9_7f4a_7c15);
    cell_key(state.cell) ^ (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// A breadth-first search. It keeps one state for each key, in order of distance from the roots.
pub(crate) struct FloodSearch<'a, A: StateAbstraction, T> {
    abstraction: &'a A,
    terrain: &'a T,
    pub tree: SearchTree<ConcreteState<A>>,
    by_key: FxHashMap<StateKey, NodeId>,
    popped: NodeId,
}

impl<'a, A: StateAbstraction, T: Terrain> FloodSearch<'a, A, T> {
    pub fn new(
        abstraction: &'a A,
        terrain: &'a T,
        roots: impl IntoIterator<Item = ConcreteState<A>>,
    ) -> Self {
        let mut tree = SearchTree::default();
        let mut by_key = FxHashMap::with_capacity_and_hasher(FEW_STATES, Default::default());
        for root in roots {
            by_key.entry(abstraction.key(&root)).or_insert_with(|| tree.add_root(root));
        }
        Self { abstraction, terrain, tree, by_key, popped: 0 }
    }

    /// The nearest state that has not been handed out yet.
    pub fn pop(&mut self) -> Option<NodeId> {
        (self.popped < self.tree.len()).then(|| {
            self.popped += 1;
            self.popped - 1
        })
    }

    /// The keys of all the states reached.
    pub fn keys(&self) -> impl Iterator<Item = StateKey> {
        (0..self.tree.len()).map(|node| self.abstraction.key(&self.tree[node]))
    }

    /// Reaches the states that follow a node, and tells `leads_to` of each, new or not.
    pub fn expand(
        &mut self,
        node: NodeId,
        budget: &mut Budget<'_>,
        mut leads_to: impl FnMut(NodeId),
    ) -> Result<(), OutOfBudget> {
        for &action in self.abstraction.candidates(self.terrain, &self.tree[node]) {
            let Some((next, times)) = self.take(&self.tree[node], action) else { continue };
            if self.abstraction.has_one_way_in(action, &next) {
                budget.spend()?;
                leads_to(self.tree.add(node, action, times, next));
                continue;
            }
            leads_to(match self.by_key.entry(self.abstraction.key(&next)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    budget.spend()?;
                    *new.insert(self.tree.add(node, action, times, next))
                }
            });
        }
        Ok(())
    }

    /// The state after an action, and how often it was taken: a wait lasts until all is settled.
    #[inline(always)]
    fn take(&self, state: &ConcreteState<A>, action: Action) -> Option<(ConcreteState<A>, u16)> {
        let rules = self.abstraction.rules();
        if state.status != Status::Playing || !self.abstraction.permits(state, action) {
            return None;
        }
        let (next, times) = match action {
            Action::Wait => rules.wait_until_settled(self.terrain, state)?,
            _ => (rules.step(self.terrain, state, action)?, 1),
        };
        (next.status != Status::Lost).then_some((next, times))
    }
}
