//! Wins that take no notice of the route, and how much of it they leave out.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use crate::budget::Budget;
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::{
    Action, Board, CellNeed, MovementRules, Solution, Status, Terrain, WinPlace, needs_along, play,
};
use crate::solve::Solver;
use crate::solve::search::{ConcreteState, FloodSearch, StateAbstraction, StateKey};

/// A win follows a cell of the route if it comes within this many cells of it.
pub(crate) const NEAR_ROUTE: i32 = 2;
/// With more items than this, trying every order of them takes too long.
const MOST_ITEMS_IN_ANY_ORDER: usize = 3;

/// A short way to win a level, found without its route.
#[derive(Clone, Debug)]
pub(crate) struct DirectWin {
    pub cells: Vec<Cell>,
    /// What it depends on.
    pub needs: Vec<CellNeed>,
    /// Whether it wins among the enemies too, and on the stamina that there is.
    pub is_real: bool,
}

#[derive(Clone, Copy)]
enum WinSearch {
    Greedy,
    Usual,
    Shortest,
}

impl DirectWin {
    /// Some short wins, the quickest to find first. Each is looked for only when it is asked for.
    ///
    /// They are that of a greedy search, that which a check would give and, if there are few items,
    /// the very shortest with enemies and hunger left out.
    pub fn all<R: Solver>(
        rules: &R,
        board: &Board,
        budget: &Budget<'_>,
    ) -> impl Iterator<Item = Self> {
        let (abstraction, calm) = (rules.abstraction(), board.without_enemies());
        [WinSearch::Greedy, WinSearch::Usual, WinSearch::Shortest].into_iter().filter_map(
            move |search| {
                let (start, mut budget) = (board.start()?, budget.clone());
                let quickly = |budget: &mut Budget<'_>| {
                    rules.search_quickly(board, &rules.start(board, start), budget).ok()
                };
                let actions = match search {
                    WinSearch::Greedy
                        if matches!(board.finish(), WinPlace::Edge(_))
                            && rules.allows_greedy_search(board) =>
                    {
                        quickly(&mut budget.greedy())?
                    }
                    WinSearch::Usual => quickly(&mut budget)?,
                    WinSearch::Shortest if board.items().len() <= MOST_ITEMS_IN_ANY_ORDER => {
                        breadth_first(&abstraction, &calm, start, &mut budget)?
                    }
                    WinSearch::Greedy | WinSearch::Shortest => return None,
                };
                let eased = abstraction.rules();
                Some(Self {
                    cells: play(eased, &calm, eased.start(&calm, start), &actions)
                        .map(|it| it.cell)
                        .collect(),
                    needs: needs_along(eased, &calm, start, &actions),
                    is_real: Solution::replay(rules, board, start, &actions).is_some(),
                })
            },
        )
    }

    /// The stretches of a route that it does not come near, and the hundredths of it that it does.
    pub fn compared_with(&self, route: &[Cell], level: Size) -> (Vec<Range<usize>>, usize) {
        let missed = missed_stretches(&self.cells, route, level);
        let percent = percent_followed(&missed, route);
        (missed, percent)
    }
}

/// The stretches of a route that some cells do not come near.
pub(crate) fn missed_stretches(cells: &[Cell], route: &[Cell], level: Size) -> Vec<Range<usize>> {
    let mut is_near = Grid::filled(level, false);
    for &cell in cells {
        let around = Region::at(cell).grown(NEAR_ROUTE, NEAR_ROUTE).cells();
        around.filter(|it| it.distance(cell) <= NEAR_ROUTE).for_each(|it| is_near.set(it, true));
    }
    let mut missed: Vec<Range<usize>> = Vec::new();
    for (at, _) in route.iter().enumerate().filter(|&(_, &cell)| is_near.get(cell) == Some(false)) {
        match missed.last_mut() {
            Some(last) if last.end == at => last.end += 1,
            _ => missed.push(at..at + 1),
        }
    }
    missed
}

pub(super) fn percent_followed(missed: &[Range<usize>], route: &[Cell]) -> usize {
    let missed: usize = missed.iter().map(ExactSizeIterator::len).sum();
    (100 * (route.len() - missed)).checked_div(route.len()).unwrap_or(100)
}

fn breadth_first<A: StateAbstraction>(
    abstraction: &A,
    board: &Board,
    start: Cell,
    budget: &mut Budget<'_>,
) -> Option<Vec<Action>> {
    let abstraction = WithItems { inner: abstraction, items: board.items().len() };
    let mut flood =
        FloodSearch::new(&abstraction, board, [abstraction.rules().start(board, start)]);
    while let Some(node) = flood.pop() {
        if flood.tree[node].status == Status::Won {
            return Some(flood.tree.actions_to(node));
        }
        flood.expand(node, budget, drop).ok()?;
    }
    None
}

/// An abstraction that also tells states apart by the items that they lack.
struct WithItems<'a, A> {
    inner: &'a A,
    items: usize,
}

impl<A: StateAbstraction> StateAbstraction for WithItems<'_, A> {
    type Rules = A::Rules;

    fn rules(&self) -> &Self::Rules {
        self.inner.rules()
    }

    #[inline]
    fn key(&self, state: &ConcreteState<Self>) -> StateKey {
        let missing = state.collected.missing(self.items);
        missing.fold(self.inner.key(state), |key, word| FxBuildHasher.hash_one((key, word)))
    }

    #[inline]
    fn candidates(&self, terrain: &impl Terrain, state: &ConcreteState<Self>) -> &'static [Action] {
        self.inner.candidates(terrain, state)
    }

    #[inline]
    fn has_one_way_in(&self, action: Action, state: &ConcreteState<Self>) -> bool {
        self.inner.has_one_way_in(action, state)
    }

    fn permits(&self, state: &ConcreteState<Self>, action: Action) -> bool {
        self.inner.permits(state, action)
    }
}
