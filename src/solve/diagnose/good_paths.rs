//! Everywhere that a nearly shortest run goes: the path marks of Summerville and Mateas.

use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Reversed;

use crate::budget::{Budget, OutOfBudget};
use crate::game::{Game, JumpArc, Movement, Roles};
use crate::level::{Cell, Level};
use crate::rules::{
    Board, CellNeed, GameRules, JumpingRules, MovementRules, StateOf, Status, Terrain,
};
use crate::solve::search::FloodSearch;
use crate::solve::{CheckOptions, Monitor, search_from_start};

/// The cells that good runs pass.
#[derive(Debug, Default)]
pub(crate) struct GoodPaths {
    /// Some may be in the sky above the level, and some are listed more than once.
    pub cells: Vec<Cell>,
    /// Each place where the player cannot go on: the last cell to stand in before it, and the first
    /// beyond it.
    pub breaks: Vec<[Cell; 2]>,
}

/// Every cell on a win that is at most `slack` moves longer than the shortest, in a jumping level
/// with nothing to collect. For any other level, finding those would take too long.
///
/// A level that cannot be finished is taken in legs, each as far as the player can get.
pub(crate) fn good_paths(
    game: &Game,
    level: &Level,
    slack: u32,
    monitor: &Monitor,
) -> Option<GoodPaths> {
    let GameRules::Jumping(rules) = GameRules::of(game.movement()) else { return None };
    trace(&rules, &Board::new(game, level), slack, monitor)
}

/// The [`GoodPaths::breaks`] of a player whose longest jumps fall one cell short.
pub(crate) fn tight_spots(game: &Game, level: &Level, monitor: &Monitor) -> Vec<[Cell; 2]> {
    let (Movement::Jumping { arcs, .. }, GameRules::Jumping(rules)) =
        (game.movement(), GameRules::of(game.movement()))
    else {
        return Vec::new();
    };
    let longest = arcs.iter().map(JumpArc::reach).max().filter(|&reach| reach > 1);
    let shortened =
        |arc: &JumpArc| if Some(arc.reach()) == longest { arc.shortened() } else { arc.clone() };
    let rules = rules.with_arcs(&Vec::from_iter(arcs.iter().map(shortened)));
    let (board, budget) =
        (Board::new(game, level), &mut Budget::new(CheckOptions::default().states, monitor));
    // Most levels have none, and the ordinary search shows that far sooner than tracing every path
    // does.
    match search_from_start(&rules, &board, budget).and_then(|(_, outcome)| outcome.won()) {
        Some(_) => Vec::new(),
        None => trace(&rules, &board, 0, monitor).unwrap_or_default().breaks,
    }
}

fn trace(rules: &JumpingRules, board: &Board, slack: u32, monitor: &Monitor) -> Option<GoodPaths> {
    let mut start = board.start().filter(|_| board.items().is_empty())?;
    let budget = &mut Budget::new(CheckOptions::default().states, monitor);
    let (finish, size) = (board.destination(), board.size());
    let to_go = |cell| finish.distance(cell, size);
    let is_foothold =
        |cell| board.meets(CellNeed::new(cell, Roles::PASSABLE)) && rules.can_rest(board, cell);

    let mut good_paths = GoodPaths::default();
    loop {
        let leg = ReachableStates::explore(rules, board, start, budget).ok()?;
        if leg.states.iter().any(|state| state.status == Status::Won) {
            good_paths.cells.extend(leg.on_the_way(slack, |state| state.status == Status::Won));
            return Some(good_paths);
        }
        let reached = || leg.states.iter().map(|state| state.cell);
        let last = reached().filter(|&cell| is_foothold(cell)).min_by_key(|&cell| to_go(cell));
        let (last, nearest) = (last.unwrap_or(start), reached().map(to_go).min()?);
        good_paths.cells.extend(leg.on_the_way(slack, |state| state.cell == last));
        let beyond = size.cells().filter(|&cell| to_go(cell) < nearest && is_foothold(cell));
        match beyond.max_by_key(|&cell| (to_go(cell), cell.y)) {
            Some(next) => start = next,
            None => {
                good_paths.breaks.push([last, size.cells().min_by_key(|&cell| to_go(cell))?]);
                return Some(good_paths);
            }
        }
        good_paths.breaks.push([last, start]);
    }
}

/// All that can be reached from one start.
struct ReachableStates {
    /// The start comes first.
    states: Vec<StateOf<JumpingRules>>,
    moves: Vec<(u32, u32)>,
}

impl ReachableStates {
    fn explore(
        rules: &JumpingRules,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let mut flood = FloodSearch::new(rules, board, [rules.start(board, start)]);
        let (mut states, mut moves) = (Vec::new(), Vec::new());
        while let Some(node) = flood.pop() {
            states.push(flood.tree[node].clone());
            flood.expand(node, budget, |next| moves.push((node, next)))?;
        }
        Ok(Self { states, moves })
    }

    /// The cells of the runs to an end that are at most `slack` moves longer than the shortest.
    fn on_the_way(&self, slack: u32, is_end: impl Fn(&StateOf<JumpingRules>) -> bool) -> Vec<Cell> {
        // Every end leads to one more node, so that one search back from there covers them all.
        let exit = self.states.len() as u32;
        let ends = (0..).zip(&self.states).filter(|(_, state)| is_end(state));
        let exits = ends.map(|(node, _)| (node, exit));
        let graph = DiGraph::<(), ()>::from_edges(self.moves.iter().copied().chain(exits));
        let from_start = dijkstra(&graph, 0.into(), None, |_| 1);
        let to_exit = dijkstra(Reversed(&graph), exit.into(), None, |_| 1);
        let through = |node: u32| {
            let node = NodeIndex::from(node);
            Some(from_start.get(&node)? + to_exit.get(&node)?)
        };
        let longest = through(exit).map_or(0, |shortest: u32| shortest + slack);
        let is_on = |node| through(node).is_some_and(|moves| moves <= longest);
        (0..).zip(&self.states).filter(|&(node, _)| is_on(node)).map(|(_, it)| it.cell).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{game, level};

    fn corridor_of(rows: &str, slack: u32) -> GoodPaths {
        good_paths(game("platformer"), &level("platformer", rows), slack, &Monitor::default())
            .unwrap()
    }

    #[test]
    fn slack_lets_in_the_jumps_that_it_pays_for() {
        let top = |slack| {
            let cells = corridor_of("------ ------ ------ ------ XXXXXX", slack).cells;
            cells.iter().map(|cell| cell.y).min()
        };
        // Going up takes a move a cell, and coming down on the slant takes none.
        assert_eq!([0, 1, 2, 10].map(top), [3, 2, 1, -1].map(Some));
    }

    #[test]
    fn a_gap_that_takes_the_longest_jump_is_a_tight_spot() {
        let (game, monitor) = (game("platformer"), &Monitor::default());
        let with_gap =
            |gap| level("platformer", &format!("{} XX{}XX", "-".repeat(gap + 4), "-".repeat(gap)));
        let is_crossed =
            |&gap: &usize| good_paths(game, &with_gap(gap), 0, monitor).unwrap().breaks.is_empty();
        let widest = (1..20).rfind(is_crossed).unwrap();
        assert_eq!(tight_spots(game, &with_gap(widest), monitor).len(), 1);
        assert!(tight_spots(game, &with_gap(widest - 1), monitor).is_empty());
    }

    #[test]
    fn a_level_that_cannot_be_finished_is_taken_in_legs() {
        let good_paths = corridor_of("------------------- XX--------------XXX", 10);
        assert_eq!(good_paths.breaks, [[Cell::new(1, 0), Cell::new(16, 0)]]);
        assert!(good_paths.cells.contains(&Cell::new(18, 0)));
        assert!(good_paths.cells.iter().all(|cell| !(8..12).contains(&cell.x)));
    }
}
