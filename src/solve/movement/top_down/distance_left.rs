//! A guess at how far a top-down player still has to walk, for steering the search.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::walking_distances::WalkingDistances;
use crate::level::Cell;
use crate::rules::{Board, StateOf, Terrain, TopDownRules};

/// With up to this many items, the estimate tries each as the next one. With more it keeps one
/// fixed order throughout. If the order changed on the way, collecting an item could make the
/// estimate go up, and the search would avoid it.
const FEW_ITEMS: usize = 8;

/// The items that may come next, each with the way that is left after it.
type NextItems = Vec<(usize, u32)>;

/// Estimates the walk that is left on one board. Each distance is measured when it is first needed.
pub(crate) struct DistanceEstimator<'a> {
    board: &'a Board,
    /// The items, in an order that makes for a short walk.
    round: Vec<usize>,
    to_item: RefCell<Vec<Option<WalkingDistances<'a>>>>,
    to_finish: RefCell<WalkingDistances<'a>>,
    /// For each set of missing items met so far.
    onward: RefCell<FxHashMap<SmallVec<[u64; 2]>, NextItems>>,
}

impl<'a> DistanceEstimator<'a> {
    /// An estimator for players who start near this cell.
    pub fn new(board: &'a Board, start: Cell) -> Self {
        let finish = board.size().cells().filter(|&cell| board.is_finish(cell));
        Self {
            board,
            round: round(board, start),
            to_item: RefCell::new(board.items().iter().map(|_| None).collect()),
            to_finish: RefCell::new(WalkingDistances::new(board, finish)),
            onward: RefCell::default(),
        }
    }

    /// The length of a good walk past every item that is left, to the finish.
    pub fn way_left(&self, state: &StateOf<TopDownRules>) -> u32 {
        let mut onward = self.onward.borrow_mut();
        let missing = state.collected.missing(self.board.items().len()).collect();
        let onward = onward.entry(missing).or_insert_with(|| {
            self.onward(self.round.iter().copied().filter(|&item| !state.collected.contains(item)))
        });
        let ways = onward.iter().map(|&(item, rest)| self.to_item(state.cell, item) + rest);
        ways.min().unwrap_or_else(|| self.to_finish(state.cell))
    }

    fn onward(&self, left: impl Iterator<Item = usize>) -> NextItems {
        let (left, items) = (Vec::from_iter(left), self.board.items());
        if items.len() <= FEW_ITEMS || left.is_empty() {
            return left
                .iter()
                .map(|&next| (next, self.nearest_first(next, left.clone())))
                .collect();
        }
        let legs: u32 = left.windows(2).map(|leg| self.to_item(items[leg[0]], leg[1])).sum();
        vec![(left[0], legs + self.to_finish(items[left[left.len() - 1]]))]
    }

    fn nearest_first(&self, first: usize, mut left: Vec<usize>) -> u32 {
        let (mut cell, mut length) = (self.board.items()[first], 0);
        while let Some(place) = (0..left.len()).min_by_key(|&place| self.to_item(cell, left[place]))
        {
            let item = left.swap_remove(place);
            length += self.to_item(cell, item);
            cell = self.board.items()[item];
        }
        length + self.to_finish(cell)
    }

    /// The steps from a cell to an item, or 0 if there is no way.
    fn to_item(&self, cell: Cell, item: usize) -> u32 {
        let measure = || WalkingDistances::from_item(self.board, self.board.items()[item]);
        self.to_item.borrow_mut()[item].get_or_insert_with(measure).distance(cell).unwrap_or(0)
    }

    fn to_finish(&self, cell: Cell) -> u32 {
        self.to_finish.borrow_mut().distance(cell).unwrap_or(0)
    }
}

/// Every item, in an order for a short walk from a cell to the finish, as the crow flies.
///
/// Each is put in where it lengthens the walk least, those furthest from the start first.
fn round(board: &Board, start: Cell) -> Vec<usize> {
    let (items, finish) = (board.items(), board.destination());
    let mut waiting = Vec::from_iter(0..items.len());
    if items.len() <= FEW_ITEMS {
        return waiting;
    }
    tiny_sort::stable::sort_by_key(&mut waiting, |&item| items[item].distance(start));
    let mut round: Vec<usize> = Vec::with_capacity(items.len());
    while let Some(item) = waiting.pop() {
        let detour = |&place: &usize| {
            let before = place.checked_sub(1).map_or(start, |before| items[round[before]]);
            let on_from = |cell: Cell| match round.get(place) {
                Some(&after) => cell.distance(items[after]),
                None => finish.distance(cell, board.size()).cast_signed(),
            };
            before.distance(items[item]) + on_from(items[item]) - on_from(before)
        };
        round.insert((0..=round.len()).min_by_key(detour).unwrap_or(0), item);
    }
    round
}
