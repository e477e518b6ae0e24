//! Seen from above, pieces of different maps can wall each other off. This opens the walls.

use std::collections::VecDeque;

use crate::game::{CellRoles, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid};
use crate::rules::CellNeed;

/// A smaller space is a gap between props, unless it is a way out of the map.
const SMALLEST_ROOM: usize = 10;

/// Joins each room to the largest, through as few walls as it can, and keeps those ways open.
pub(crate) fn join_spaces(draft: &mut LevelDraft<'_>, cells: &mut Grid<CellRoles>) {
    let mut spaces = cells.map(CellRoles::has_room).connected_groups();
    tiny_sort::stable::sort_by_key(&mut spaces, Vec::len);
    let Some(largest) = spaces.pop() else { return };
    let inner = cells.size().region().grown(-1, -1);
    let ways_back = ways_to(&largest, cells, |cell| draft.is_free(cell) && inner.contains(cell));
    for space in spaces {
        let is_way_out = space.len() > 1 && space.iter().any(|&cell| !inner.contains(cell));
        if space.len() < SMALLEST_ROOM && !is_way_out {
            // Where only the outline is solid, a small patch of floor would be left alone in empty
            // space.
            let is_outlined = draft.game.has_outlined_ground();
            for cell in space {
                if draft.is_free(cell) {
                    cells[cell] =
                        CellRoles::of(if is_outlined { Role::Solid } else { cells[cell].terrain });
                }
            }
            continue;
        }
        let nearest = space.iter().filter_map(|&cell| Some((ways_back[cell]?.walls, cell))).min();
        let mut next = nearest.map(|(_, cell)| cell);
        while let Some(cell) = next {
            if !cells[cell].has_room() {
                cells[cell] = CellRoles::of(Role::Open);
            }
            draft.limits.narrow(CellNeed::new(cell, Roles::PASSABLE));
            next = ways_back[cell].and_then(|way| way.next);
        }
    }
}

/// A cell's best way to the largest space: how many walls it crosses, and its next cell.
#[derive(Clone, Copy)]
struct WayBack {
    walls: u32,
    next: Option<Cell>,
}

/// For each cell, the way to a space that passes through the fewest walls.
fn ways_to(
    space: &[Cell],
    cells: &Grid<CellRoles>,
    may_open: impl Fn(Cell) -> bool,
) -> Grid<Option<WayBack>> {
    let mut ways = Grid::filled(cells.size(), None);
    space.iter().for_each(|&cell| ways[cell] = Some(WayBack { walls: 0, next: None }));
    let mut queue: VecDeque<_> = space.iter().map(|&cell| (cell, 0)).collect();
    while let Some((cell, walls)) = queue.pop_front() {
        for near in cell.neighbours() {
            let Some(is_open) = cells.get(near).map(CellRoles::has_room) else { continue };
            if ways[near].is_none() && (is_open || may_open(near)) {
                let walls = walls + u32::from(!is_open);
                ways[near] = Some(WayBack { walls, next: Some(cell) });
                if is_open {
                    queue.push_front((near, walls));
                } else {
                    queue.push_back((near, walls));
                }
            }
        }
    }
    ways
}
