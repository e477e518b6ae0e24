//! What goes wrong with keys and doors: a door with no key before it, and a key spent on the wrong door.

use crate::budget::Budget;
use crate::level::{Cell, Region};
use crate::rules::{Action, Board, EmptiedBoard, StateOf, Terrain, play};
use crate::solve::search::MoveGraph;
use crate::solve::{Obstacle, Solver, Violation, ViolationKind};

/// The first door that stops a player who would win if all were open.
pub(crate) fn locked_door<R: Solver>(
    rules: &R,
    board: &Board,
    start: &StateOf<R>,
    budget: &mut Budget<'_>,
) -> Option<Obstacle> {
    board.doors()?;
    let actions = rules.search_quickly(&board.without_doors(), start, budget).ok()?;
    locked_door_along(rules, board, start, &actions)
}

/// The door that stops some actions, if that is what does.
pub(crate) fn locked_door_along<R: Solver>(
    rules: &R,
    board: &Board,
    start: &StateOf<R>,
    actions: &[Action],
) -> Option<Obstacle> {
    let doors = board.doors()?;
    let states: Vec<_> = play(rules, board, start.clone(), actions).collect();
    let (last, &action) = states.last().zip(actions.get(states.len() - 1))?;
    let beyond = rules.step_without_doors(board, last, action)?;
    let filled = Region::standing_at(beyond.cell, rules.player_cells()).cells();
    let mut touched = filled.filter_map(|cell| doors.door_at(cell));
    let door = touched.find(|&door| !doors.lets_through(door, last.doors))?;
    let trail = states.iter().map(|state| state.cell).filter(|&cell| rules.can_rest(board, cell));
    Some(Obstacle::Locked { door: doors.region(door), trail: trail.collect() })
}

/// The doors that a player can open, and then no longer win for want of a key.
pub(crate) fn stranding_doors<R: Solver>(
    rules: &R,
    board: &Board,
    budget: &mut Budget<'_>,
) -> Vec<Violation> {
    let several = board.doors().filter(|doors| doors.doors().len() > 1);
    let Some((doors, start)) = several.zip(board.start()) else { return Vec::new() };
    let graph = MoveGraph::new(&rules.abstraction(), board, &EmptiedBoard(board), &[start], budget);
    let Ok(graph) = graph else { return Vec::new() };
    let door_in = |cell: Cell| {
        Region::standing_at(cell, rules.player_cells()).cells().find_map(|it| doors.door_at(it))
    };
    let fatal =
        graph.one_way_moves().filter(|[from, to]| !graph.is_trap(from.1) && graph.is_trap(to.1));
    let mut stranding = Vec::from_iter(fatal.filter_map(|[_, (cell, _)]| door_in(cell)));
    stranding.sort_unstable();
    stranding.dedup();
    let violation = |door| Violation {
        kind: ViolationKind::Stranded,
        message: "A player who spends a key on this door too early can no longer win".into(),
        region: doors.region(door),
    };
    stranding.into_iter().map(violation).collect()
}
