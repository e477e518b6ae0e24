//! Leaving a solution for a place off its way, and coming back.

use super::Solver;
use super::search::{FloodSearch, NodeId};
use crate::budget::Budget;
use crate::level::Cell;
use crate::rules::{Action, Board, StateOf};

/// How many places are tried for a way back. Those beyond a drop have none.
const PLACES_TRIED: usize = 4;

/// A way to a place, and back to where it began.
pub(crate) struct SideTrip {
    pub place: Cell,
    pub actions: Vec<Action>,
}

impl SideTrip {
    /// The trip from a state to the nearest place to stand that is wanted and can be left again.
    pub fn find<R: Solver>(
        rules: &R,
        board: &Board,
        from: &StateOf<R>,
        is_wanted: &dyn Fn(Cell) -> bool,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let abstraction = rules.abstraction();
        let stands = |it: &StateOf<R>| rules.is_settled(it) && rules.can_rest(board, it.cell);
        let mut go_on = |flood: &mut FloodSearch<'_, R::Abstraction, Board>,
                         is_end: &dyn Fn(Cell) -> bool|
         -> Option<NodeId> {
            loop {
                let node = flood.pop()?;
                if stands(&flood.tree[node]) && is_end(flood.tree[node].cell) {
                    return Some(node);
                }
                flood.expand(node, budget, drop).ok()?;
            }
        };
        let mut out = FloodSearch::new(&abstraction, board, [from.clone()]);
        (0..PLACES_TRIED).find_map(|_| {
            let there = go_on(&mut out, is_wanted)?;
            let mut back = FloodSearch::new(&abstraction, board, [out.tree[there].clone()]);
            let home = go_on(&mut back, &|cell| cell == from.cell)?;
            let actions = [out.tree.actions_to(there), back.tree.actions_to(home)].concat();
            Some(Self { place: out.tree[there].cell, actions })
        })
    }
}
