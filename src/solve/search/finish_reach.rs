//! Where the player can go, and can still get to the finish from, in a level with nothing to collect.
//!
//! A [`MoveGraph`](super::MoveGraph) tells the same, but one search backwards from the finish is
//! much quicker than finding its components.

use fixedbitset::FixedBitSet;

use super::NodeId;
use super::flood::{FloodSearch, StateAbstraction};
use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid};
use crate::rules::{Board, MovementRules, Terrain};
use crate::solve::CellReach;

/// What the moves from a board's start say about its cells.
pub(crate) struct FinishReach {
    pub reach: Grid<CellReach>,
    /// The cells that a player who can still win can rise into.
    pub is_risen_into: Grid<bool>,
}

/// The moves into each state, as linked lists in one buffer. A list for each state would take longer
/// to allocate than the search takes.
#[derive(Default)]
struct IncomingMoves {
    /// For each state, the position in `moves` of the last one that leads to it.
    last: Vec<Option<u32>>,
    /// The state that a move leaves, and the position of the move before it in its list.
    moves: Vec<(NodeId, Option<u32>)>,
}

impl FinishReach {
    pub fn find<A: StateAbstraction>(
        abstraction: &A,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let mut flood =
            FloodSearch::new(abstraction, board, [abstraction.rules().start(board, start)]);
        let mut incoming = IncomingMoves::default();
        while let Some(node) = flood.pop() {
            flood.expand_sharing(node, budget, |next| incoming.add(node, next))?;
        }
        let cells = Vec::from_iter((0..flood.tree.len()).map(|node| flood.tree[node].cell));
        let mut open = Vec::from_iter((0..cells.len()).filter(|&it| board.is_finish(cells[it])));
        // Where there is no way to win at all, no place is worse than the start.
        if open.is_empty() {
            open.extend(0..cells.len());
        }
        let mut is_safe = FixedBitSet::with_capacity(cells.len());
        is_safe.extend(open.iter().copied());
        let mut reach = board.roles().map(|_| CellReach::Never);
        let mut is_risen_into = board.roles().map(|_| false);
        cells.iter().for_each(|&cell| reach.set(cell, CellReach::Trap));
        while let Some(state) = open.pop() {
            reach.set(cells[state], CellReach::Safe);
            for before in incoming.to(state) {
                if cells[state].y < cells[before].y {
                    is_risen_into.set(cells[state], true);
                }
                if !is_safe.put(before) {
                    open.push(before);
                }
            }
        }
        Ok(Self { reach, is_risen_into })
    }
}

impl IncomingMoves {
    #[inline]
    fn add(&mut self, from: NodeId, to: NodeId) {
        if self.last.len() <= to as usize {
            self.last.resize(2 * (to as usize + 1), None);
        }
        let before = self.last[to as usize].replace(self.moves.len() as u32);
        self.moves.push((from, before));
    }

    fn to(&self, state: usize) -> impl Iterator<Item = usize> {
        let last = self.last.get(state).copied().flatten();
        let positions = std::iter::successors(last, |&at| self.moves[at as usize].1);
        positions.map(|at| self.moves[at as usize].0 as usize)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::level::{Level, Size};
    use crate::rules::with_rules;
    use crate::solve::search::MoveGraph;
    use crate::solve::{Monitor, Solver};
    use crate::testing::{game, seeded};

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn it_tells_what_the_whole_graph_does(is_solid in prop::collection::vec(prop::bool::weighted(0.2), 24 * 12)) {
            let (game, monitor) = (game("platformer"), Monitor::default());
            let solid = game.tile_with_role(crate::game::Role::Solid).unwrap();
            let tile = |it: Cell| if is_solid[(24 * it.y + it.x) as usize] || it.y == 11 && it.x < 18 { solid } else { game.empty_tile() };
            let board = Board::new(game, &Level::new(Grid::from_fn(Size::new(24, 12), tile)));
            let (Some(start), budget) = (board.start(), &mut Budget::new(1_000_000, &monitor)) else { return Ok(()) };
            let (own, graph) = with_rules!(game.movement(), |rules| (
                FinishReach::find(&rules.abstraction(), &board, start, budget).unwrap(),
                MoveGraph::new(&rules.abstraction(), &board, &board, &[start], budget).unwrap(),
            ), |_| unreachable!());
            let mut rises = board.roles().map(|_| false);
            graph.rises().filter(|it| !graph.is_trap(it.1)).for_each(|it| rises.set(it.0, true));
            prop_assert_eq!((own.reach, own.is_risen_into), (graph.reach(board.roles().size()), rises));
        }
    }
}
