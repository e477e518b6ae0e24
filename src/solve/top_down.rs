//! The solver for top-down games.
//!
//! Of two states that differ only in stamina, the one with less is dropped. The first searches
//! also overlook enemies that are far away and which food is gone, which makes them fast and
//! incomplete. The last overlooks nothing.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::budget::Spent;
use super::flood::{Key, Lens, cell_key};
use super::graph::MoveGraph;
use super::search::best_first;
use super::{Budget, Finding, Hitch, Plain, Solver, Verdict};
use crate::level::{Cell, Grid, Size};
use crate::rules::{Board, Collected, Emptied, Need, Rules, StateOf, Terrain, TopDown, play};

/// How many turns a cell of the way still to go counts for.
const HASTE: u32 = 2;
/// Within this distance an enemy is worth telling states apart by.
const ENEMY_NEARNESS: i32 = 3;
/// Beyond this many items, distances are guessed and not measured.
const MEASURED_ITEMS: usize = 32;

type State = StateOf<TopDown>;

impl Lens for TopDown {
    type Rules = Self;

    fn rules(&self) -> &Self {
        self
    }

    fn key(&self, state: &State) -> Key {
        cell_key(state.cell)
    }
}

impl Solver for TopDown {
    type Lens = Self;

    fn lens(&self) -> Self {
        self.tireless()
    }

    fn search(&self, board: &Board, start: &State, budget: &mut Budget<'_>) -> Finding {
        if self.walls(board, start, budget).is_ok_and(|hitches| !hitches.is_empty()) {
            return Finding::new(Verdict::Unplayable, Vec::new());
        }
        let compass = Compass::new(board);
        let quick =
            budget.with_share(4, |budget| self.search_roughly(&compass, board, start, budget));
        if quick.verdict == Verdict::Playable {
            return quick;
        }
        if !board.enemies().is_empty() {
            let peaceful = board.without_enemies();
            let generous = budget.with_share(3, |budget| {
                self.search_exactly(&compass, &peaceful, &at_peace(start), budget)
            });
            if generous.verdict == Verdict::Unplayable {
                return Finding { actions: quick.actions, ..generous };
            }
        }
        self.search_exactly(&compass, board, start, budget)
    }

    fn search_plainly(&self, board: &Board, start: &State, budget: &mut Budget<'_>) -> Plain {
        match self.walls(board, start, budget) {
            Ok(walls) if walls.is_empty() => {}
            walls => return Err(walls.unwrap_or_else(|Spent| vec![Hitch::Undecided(None)])),
        }
        let compass = Compass::new(board);
        let mut attempt = |rules: Self, board: &Board, start: &State| {
            budget
                .with_share(3, |budget| rules.search_roughly(&compass, board, start, budget))
                .won()
        };
        if let Some(actions) = attempt(*self, board, start) {
            return Ok(actions);
        }
        // Play the way that would win an easier level, and see where it goes wrong in this one.
        let (peaceful, calm) = (board.without_enemies(), at_peace(start));
        let states = match attempt(*self, &peaceful, &calm) {
            Some(actions) => play(self, board, start.clone(), &actions).collect(),
            None => match attempt(self.tireless(), &peaceful, &calm) {
                Some(actions) => play(self, &peaceful, calm, &actions).collect(),
                None => Vec::new(),
            },
        };
        Err(vec![self.snag(board, &states)])
    }

    fn snag(&self, board: &Board, states: &[State]) -> Hitch {
        let [.., before, last] = states else { return Hitch::Undecided(None) };
        if self.stamina.is_some() && last.extra.stamina == 0 {
            let mut walked = FxHashSet::default();
            let first_visits =
                states.iter().map(|state| state.cell).filter(|&cell| walked.insert(cell));
            return Hitch::Starves { cell: last.cell, trail: first_visits.collect() };
        }
        let enemies = last.extra.enemies(board).zip(board.enemies());
        match enemies.filter(|&(now, _)| now == last.cell).map(|(_, &home)| home).next() {
            Some(enemy) => Hitch::Caught { cell: last.cell, enemy },
            None => Hitch::Undecided(Some(before.cell)),
        }
    }
}

impl TopDown {
    /// The items and the finish that walls and spikes shut off.
    fn walls(
        &self,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Hitch>, Spent> {
        let graph =
            MoveGraph::new(&self.lens(), board, &Shut(Emptied(board)), &[start.cell], budget)?;
        let mut hitches = graph.hitches(board, &start.collected);
        // The exit is shut in that graph, so being next to it is enough.
        let beside_exit =
            |cell: Cell| cell.neighbours().into_iter().any(|next| board.is_finish(next));
        if graph.places().any(|(cell, _)| beside_exit(cell)) {
            hitches.retain(|hitch| !matches!(hitch, Hitch::Blocked { .. }));
        }
        Ok(hitches)
    }

    fn search_roughly(
        &self,
        compass: &Compass<'_>,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> Finding {
        self.search_by(compass, board, start, budget, |state| {
            let mut key = FxHasher::default();
            state.cell.hash(&mut key);
            (0..board.items().len()).for_each(|item| state.collected.contains(item).hash(&mut key));
            for enemy in state
                .extra
                .enemies(board)
                .filter(|enemy| enemy.distance(state.cell) <= ENEMY_NEARNESS)
            {
                (enemy, state.extra.phase).hash(&mut key);
            }
            key.finish()
        })
    }

    fn search_exactly(
        &self,
        compass: &Compass<'_>,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> Finding {
        self.search_by(compass, board, start, budget, |state| {
            let mut all_but_stamina = state.clone();
            all_but_stamina.extra.stamina = 0;
            all_but_stamina
        })
    }

    /// Searches, dropping each state whose key has been seen with as much stamina.
    fn search_by<K: Hash + Eq>(
        &self,
        compass: &Compass<'_>,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
        key: impl Fn(&State) -> K,
    ) -> Finding {
        let meal = self.stamina.map_or(0, |stamina| u32::from(stamina.food));
        let priority = |state: &State, turns| {
            let food_left = (board.items().len()..board.pickups().len())
                .filter(|&food| !state.collected.contains(food));
            let way = compass.way_left(state);
            // Food is worth a detour only to a player who will not last without it.
            let hunger =
                if way > state.extra.stamina { meal * food_left.count() as u32 } else { 0 };
            turns + HASTE * way + hunger
        };
        let mut most_stamina = FxHashMap::default();
        best_first(self, board, start, budget, priority, |state| {
            let most = most_stamina.entry(key(state)).or_insert(None);
            let is_better = *most < Some(state.extra.stamina);
            *most = (*most).max(Some(state.extra.stamina));
            is_better
        })
    }
}

fn at_peace(state: &State) -> State {
    let mut state = state.clone();
    state.extra.roaming.clear();
    state
}

/// A board whose exit cannot be walked through.
pub(super) struct Shut<'a>(pub Emptied<'a>);

impl Terrain for Shut<'_> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn meets(&self, need: Need) -> bool {
        self.0.meets(need) && !self.0.0.is_finish(need.cell)
    }
}

/// Guesses how far the player still has to walk.
struct Compass<'a> {
    board: &'a Board,
    to_item: Vec<Grid<u32>>,
    to_finish: Grid<u32>,
    /// For each set of pickups met so far, the way left after each item that is still there.
    onward: RefCell<FxHashMap<Collected, Vec<(usize, u32)>>>,
}

impl<'a> Compass<'a> {
    fn new(board: &'a Board) -> Self {
        let measured = board.items().iter().take(MEASURED_ITEMS);
        Self {
            board,
            to_item: measured.map(|&item| distances(board, [item])).collect(),
            to_finish: distances(board, board.size().cells().filter(|&cell| board.is_finish(cell))),
            onward: RefCell::default(),
        }
    }

    /// The length of a good walk past every item that is left, to the finish.
    fn way_left(&self, state: &State) -> u32 {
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
        let guess = || cell.distance(self.board.items()[item]).unsigned_abs();
        self.to_item.get(item).map_or_else(guess, |distances| distances[cell])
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
