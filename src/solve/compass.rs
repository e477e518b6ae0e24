//! A guess at how far a top-down player still has to walk, for steering the search.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::level::{Cell, Grid};
use crate::rules::{Board, Collected, Need, Rules, StateOf, Terrain, TopDown};

/// With more items than this still to collect, distances are guessed and not measured.
const MEASURED_ITEMS: usize = 32;

/// The distances on one board, each measured when it is first asked for.
pub(super) struct Compass<'a> {
    board: &'a Board,
    to_item: Vec<OnceCell<Grid<u32>>>,
    to_finish: Grid<u32>,
    /// For each set of pickups met so far, the way left after each item that is still there.
    onward: RefCell<FxHashMap<Collected, Vec<(usize, u32)>>>,
    is_measured: bool,
}

impl<'a> Compass<'a> {
    /// A compass for players who have collected about as much as this.
    pub fn new(board: &'a Board, collected: &Collected) -> Self {
        let items = 0..board.items().len();
        Self {
            board,
            to_item: vec![OnceCell::new(); items.len()],
            to_finish: distances(board, board.size().cells().filter(|&cell| board.is_finish(cell))),
            onward: RefCell::default(),
            is_measured: items.filter(|&item| !collected.contains(item)).count() <= MEASURED_ITEMS,
        }
    }

    /// The length of a good walk past every item that is left, to the finish.
    pub fn way_left(&self, state: &StateOf<TopDown>) -> u32 {
        let mut onward = self.onward.borrow_mut();
        let onward = onward.entry(state.collected.clone()).or_insert_with(|| {
            let left: Vec<_> = (0..self.board.items().len())
                .filter(|&item| !state.collected.contains(item))
                .collect();
            left.iter()
                .take(MEASURED_ITEMS)
                .map(|&first| (first, self.nearest_first(first, left.clone())))
                .collect()
        });
        let ways = onward.iter().map(|&(item, rest)| self.distance(state.cell, item) + rest);
        ways.min().unwrap_or(self.to_finish[state.cell])
    }

    fn nearest_first(&self, first: usize, mut left: Vec<usize>) -> u32 {
        let (mut cell, mut length) = (self.board.items()[first], 0);
        while let Some(place) =
            (0..left.len()).min_by_key(|&place| self.distance(cell, left[place]))
        {
            let item = left.swap_remove(place);
            length += self.distance(cell, item);
            cell = self.board.items()[item];
        }
        length + self.to_finish[cell]
    }

    fn distance(&self, cell: Cell, item: usize) -> u32 {
        let target = self.board.items()[item];
        if self.is_measured {
            self.to_item[item].get_or_init(|| distances(self.board, [target]))[cell]
        } else {
            cell.distance(target).unsigned_abs()
        }
    }
}

/// The steps from each cell to the nearest target. A cell that is shut off gets 0.
fn distances(board: &Board, targets: impl IntoIterator<Item = Cell>) -> Grid<u32> {
    let mut distances = Grid::filled(board.size(), None);
    let mut queue: VecDeque<_> = targets.into_iter().map(|cell| (cell, 0)).collect();
    while let Some((cell, distance)) = queue.pop_front() {
        if board.meets(Need::new(cell, TopDown::ROOM)) && distances[cell].is_none() {
            distances[cell] = Some(distance);
            queue.extend(cell.neighbours().map(|next| (next, distance + 1)));
        }
    }
    distances.map(Option::unwrap_or_default)
}
