//! The frontier of a jumping game: every state in the last slice.

use rustc_hash::FxHashSet;

use super::{BACKTRACK, way_to};
use crate::budget::Budget;
use crate::game::{LevelAxis, Movement};
use crate::level::Cell;
use crate::rules::{Action, Board, JumpingRules, MovementRules, StateOf, Terrain};
use crate::solve::Verdict;
use crate::solve::search::{StateAbstraction, StateKey, best_first};

/// The ways in which a jumping player can get to the end of what has been explored.
#[derive(Clone, Debug)]
pub(crate) struct JumpingFrontier {
    /// Each state in the last slice, with the actions that lead to it. Rows count from the bottom;
    /// see [`OrientedBoard`].
    exits: Vec<(StateOf<JumpingRules>, Vec<Action>)>,
    /// The states in the last few slices. They have been explored, so a search need not enter them
    /// again.
    reached: FxHashSet<StateKey>,
    /// The first of those slices.
    floor: i32,
}

impl JumpingFrontier {
    /// What is known before anything has been explored.
    pub(super) fn unexplored(
        rules: &JumpingRules,
        oriented: &OrientedBoard<'_>,
        start: Cell,
    ) -> Self {
        let exits = vec![(oriented.flip_rows(&rules.start(oriented.board, start)), Vec::new())];
        Self { exits, reached: FxHashSet::default(), floor: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.exits.is_empty()
    }

    pub(super) fn extended(
        &self,
        rules: &JumpingRules,
        oriented: &OrientedBoard<'_>,
        budget: &mut Budget<'_>,
    ) -> Self {
        let (last, mut seen) = (oriented.last_slice(), FxHashSet::default());
        let is_new = |state: &StateOf<JumpingRules>| {
            oriented.slice(state.cell) <= last
                && self.is_unvisited(rules, oriented, state)
                && seen.insert(rules.key(state))
        };
        let found = &best_first(
            rules,
            oriented.board,
            &oriented.roots(&self.exits),
            budget,
            |_, cost| cost,
            is_new,
        );

        let floor = last + 1 - BACKTRACK;
        let from_slice = |first: i32| {
            (0..found.tree.len())
                .filter(move |&node| oriented.slice(found.tree[node].cell) >= first)
        };
        let state = |node| oriented.flip_rows(&found.tree[node]);
        Self {
            exits: from_slice(last)
                .map(|node| (state(node), way_to(found, node, |root| &self.exits[root].1)))
                .collect(),
            reached: from_slice(floor).map(|node| rules.key(&state(node))).collect(),
            floor,
        }
    }

    /// The actions from the start to a win, by way of one of the exits.
    pub(super) fn cross(
        &self,
        rules: &JumpingRules,
        oriented: &OrientedBoard<'_>,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Action>> {
        let found =
            rules.run_within(oriented.board, &oriented.roots(&self.exits), budget, |state| {
                self.is_unvisited(rules, oriented, state)
            });
        (found.verdict == Verdict::Playable)
            .then(|| way_to(&found, found.end, |root| &self.exits[root].1))
    }

    /// Whether a search still has to look at a state.
    #[inline]
    fn is_unvisited(
        &self,
        rules: &JumpingRules,
        oriented: &OrientedBoard<'_>,
        state: &StateOf<JumpingRules>,
    ) -> bool {
        let depth = oriented.slice(state.cell) - self.floor;
        depth >= BACKTRACK
            || depth >= 0 && !self.reached.contains(&rules.key(&oriented.flip_rows(state)))
    }
}

/// A board, and the direction in which it runs. A vertical level grows at the top, which renumbers
/// its rows, so states are stored with their rows counted from the bottom.
pub(super) struct OrientedBoard<'a> {
    board: &'a Board,
    is_vertical: bool,
}

impl<'a> OrientedBoard<'a> {
    pub fn new(movement: &Movement, board: &'a Board) -> Self {
        Self { board, is_vertical: movement.axis() == Some(LevelAxis::Vertical) }
    }

    /// How far along a cell is.
    #[inline]
    fn slice(&self, cell: Cell) -> i32 {
        if self.is_vertical { self.board.size().height - cell.y } else { cell.x }
    }

    fn last_slice(&self) -> i32 {
        let level = self.board.level_region();
        self.slice(Cell::new(level.right() - 1, level.y))
    }

    /// Counts a state's row from the other edge, if the level is vertical. Doing it twice changes
    /// nothing.
    #[inline]
    fn flip_rows(&self, state: &StateOf<JumpingRules>) -> StateOf<JumpingRules> {
        let mut state = state.clone();
        if self.is_vertical {
            state.cell.y = self.slice(state.cell);
        }
        state
    }

    fn roots(
        &self,
        exits: &[(StateOf<JumpingRules>, Vec<Action>)],
    ) -> Vec<(StateOf<JumpingRules>, u32)> {
        exits.iter().map(|(state, way)| (self.flip_rows(state), way.len() as u32)).collect()
    }
}
