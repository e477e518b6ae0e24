//! Where a jumping player can go, and can still get to the finish from, in a level with no doors and
//! nothing to collect.
//!
//! A [`MoveGraph`](crate::solve::search::MoveGraph) tells the same, but keeps every stage of every
//! jump as a state. A jump can be left at any stage, so here the only states are cells.

use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid, Side, Size};
use crate::rules::{Action, Board, CellAndJump, JumpingRules, MovementRules, Terrain};
use crate::solve::CellReach;

/// All that a player can do who is in the air, and not in a jump.
const FALLS: &[Action] = &[Action::Fall, Action::Drift(Side::Right), Action::Drift(Side::Left)];

/// What the moves from a board's start say about its cells.
pub(crate) struct FinishReach {
    pub reach: Grid<CellReach>,
    /// The cells that a player who can still win can rise into.
    pub is_risen_into: Grid<bool>,
}

/// A reached cell's position in [`ReachedCells::cells`].
type CellId = u32;

/// One step of a move.
struct MoveStep {
    /// Where the move began, and where this step leads.
    from: CellId,
    to: CellId,
    /// The position of the step before it in the same jump. A first step has its own.
    before: u32,
    rises: bool,
}

/// The cells that can be reached, and the steps of every move from each.
struct ReachedCells<'a> {
    rules: &'a JumpingRules,
    board: &'a Board,
    cells: Vec<Cell>,
    /// The id of each cell that has been reached. It has so many more rows at the top than the board.
    ids: Grid<Option<CellId>>,
    rows_above: i32,
    steps: Vec<MoveStep>,
    /// The jumps that are yet to be followed further, each with the position of its last step.
    jumps: Vec<(CellAndJump, u32)>,
}

impl FinishReach {
    pub fn find(
        rules: &JumpingRules,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let reached = ReachedCells::explore(start, rules, board, budget)?;
        let (is_safe, ReachedCells { cells, steps, .. }) = (reached.leads_to_finish(), reached);
        // A jump that ends safely makes the cells on its way safe to pass.
        let (mut is_passed, mut is_risen_into) = (is_safe.clone(), vec![false; cells.len()]);
        let mut goes_on_safely = vec![false; steps.len()];
        for (at, step) in steps.iter().enumerate().rev() {
            let to = step.to as usize;
            let ends_safely = goes_on_safely[at] | is_safe[to];
            is_passed[to] |= ends_safely;
            is_risen_into[to] |= ends_safely & step.rises;
            goes_on_safely[step.before as usize] |= ends_safely;
        }
        let mut found = Self {
            reach: board.roles().map(|_| CellReach::Never),
            is_risen_into: board.roles().map(|_| false),
        };
        for (id, &cell) in cells.iter().enumerate() {
            found.reach.set(cell, if is_passed[id] { CellReach::Safe } else { CellReach::Trap });
            found.is_risen_into.set(cell, is_risen_into[id]);
        }
        Ok(found)
    }
}

impl<'a> ReachedCells<'a> {
    fn explore(
        start: Cell,
        rules: &'a JumpingRules,
        board: &'a Board,
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let (Size { width, height }, rows_above) = (board.size(), rules.rows_above_level());
        let mut ids = Grid::filled(Size::new(width, height + rows_above), None);
        ids.set(start.offset(0, rows_above), Some(0));
        let (cells, steps, jumps) = (vec![start], Vec::new(), Vec::new());
        let mut reached = Self { rules, board, cells, ids, rows_above, steps, jumps };
        let mut from = 0;
        while let Some(&cell) = reached.cells.get(from as usize) {
            if !board.is_finish(cell) {
                reached.add_all_from(from, cell, budget)?;
            }
            from += 1;
        }
        Ok(reached)
    }

    /// The cell costs one state, and so does each stage of a jump.
    fn add_all_from(
        &mut self,
        from: CellId,
        cell: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        let mut states = 1;
        let actions =
            if self.rules.can_rest(self.board, cell) { self.rules.actions() } else { FALLS };
        for &action in actions {
            self.add_step(from, (cell, None), action, None);
        }
        // Each action is named, so that it is compiled into its own copy of the rules.
        while let Some((state, before)) = self.jumps.pop() {
            self.add_step(from, state, Action::Glide, Some(before));
            self.add_step(from, state, Action::Rise, Some(before));
            self.add_step(from, state, Action::Dip, Some(before));
            states += 1;
        }
        budget.spend_many(states)
    }

    #[inline(always)]
    fn add_step(&mut self, from: CellId, state: CellAndJump, action: Action, before: Option<u32>) {
        let Some((cell, jump)) = self.rules.advance_alive(self.board, state, action) else {
            return;
        };
        let to = *self.ids[cell.offset(0, self.rows_above)].get_or_insert_with(|| {
            self.cells.push(cell);
            self.cells.len() as CellId - 1
        });
        let at = self.steps.len() as u32;
        if jump.is_some() && !self.board.is_finish(cell) {
            self.jumps.push(((cell, jump), at));
        }
        self.steps.push(MoveStep {
            from,
            to,
            before: before.unwrap_or(at),
            rises: cell.y < state.0.y,
        });
    }

    /// For each cell, whether a player can win from it. If none can, no place is worse than the start,
    /// and so all count.
    fn leads_to_finish(&self) -> Vec<bool> {
        let mut leads = Vec::from_iter(self.cells.iter().map(|&it| self.board.is_finish(it)));
        if !leads.contains(&true) {
            return vec![true; leads.len()];
        }
        // Most ways lead away from the start, so one sweep backwards settles nearly all cells.
        let mut is_open = |step: &&MoveStep| {
            leads[step.from as usize] |= leads[step.to as usize];
            !leads[step.from as usize]
        };
        let mut open = Vec::from_iter(self.steps.iter().rev().filter(&mut is_open));
        loop {
            let count = open.len();
            open.retain(&mut is_open);
            if open.len() == count {
                return leads;
            }
            open.reverse();
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::level::Level;
    use crate::rules::GameRules;
    use crate::solve::Monitor;
    use crate::solve::search::MoveGraph;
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
            let GameRules::Jumping(rules) = GameRules::of(game.movement()) else { unreachable!() };
            let own = FinishReach::find(&rules, &board, start, budget).unwrap();
            let graph = MoveGraph::new(&rules, &board, &board, &[start], budget).unwrap();
            let mut rises = board.roles().map(|_| false);
            graph.rises().filter(|it| !graph.is_trap(it.1)).for_each(|it| rises.set(it.0, true));
            prop_assert_eq!((own.reach, own.is_risen_into), (graph.reach(board.roles().size()), rises));
        }
    }
}
