//! The solver for top-down games.
//!
//! Of two states that differ only in stamina, the one with less is dropped. The first searches
//! also overlook enemies that are far away and just which food is gone, which makes them fast and
//! incomplete. The last overlooks nothing.

pub(super) mod distance_left;
mod walking_distances;

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use self::distance_left::DistanceEstimator;
use self::walking_distances::WalkingDistances;
use crate::budget::Budget;
use crate::level::{Cell, Region, Size};
use crate::play::SearchOutcome;
use crate::rules::{Action, Board, MovementRules, StateOf, Status, Terrain, TopDownRules, play};
use crate::solve::search::{SearchedStates, StateAbstraction, StateKey, best_first, place_key};
use crate::solve::{Obstacle, QuickSearchResult, Solver, Verdict};

/// The weight of the distance left, in weighted A*. The more, the faster the search and the longer
/// its solutions. It was tuned for the speed of linking.
const DISTANCE_WEIGHT: u32 = 3;
/// The fast searches merge states that differ only in enemies further away than this. A larger
/// distance misses fewer ways, and takes more states.
const ENEMY_NEARNESS: i32 = 3;

/// Each try of a quick search gets this fraction of its budget. A search that wins nearly always
/// wins early, and one that runs out of stamina would otherwise try every order of items.
const QUICK_SEARCH_SHARE: u64 = 24;

/// By how many steps the estimate may overstate the distance left. More keeps more states that
/// cannot win, and less may drop one that can.
const GUESS_SLACK: u32 = 4;

type State = StateOf<TopDownRules>;

impl StateAbstraction for TopDownRules {
    type Rules = Self;

    fn rules(&self) -> &Self {
        self
    }

    fn key(&self, state: &State) -> StateKey {
        place_key(state)
    }
}

impl Solver for TopDownRules {
    type Abstraction = Self;

    fn abstraction(&self) -> Self {
        self.without_stamina()
    }

    /// The estimate goes round walls, so only enemies, hunger and keys can make a detour necessary.
    fn allows_greedy_search(&self, board: &Board) -> bool {
        board.doors().is_none()
    }

    fn search(&self, board: &Board, start: &State, budget: &mut Budget<'_>) -> SearchOutcome {
        if !walls(board, start, self.size).is_empty() {
            return SearchOutcome::new(Verdict::Unplayable, Vec::new());
        }
        let estimator = DistanceEstimator::new(board, start.cell);
        let quick =
            budget.with_share(4, |budget| self.search_roughly(&estimator, board, start, budget));
        if quick.verdict == Verdict::Playable {
            return quick;
        }
        if !board.enemies().is_empty() {
            let enemy_free = board.without_enemies();
            let relaxed = budget.with_share(3, |budget| {
                self.search_exactly(
                    &estimator,
                    &enemy_free,
                    &without_roaming_enemies(start),
                    budget,
                )
            });
            if relaxed.verdict == Verdict::Unplayable {
                return SearchOutcome { actions: quick.actions, ..relaxed };
            }
        }
        self.search_exactly(&estimator, board, start, budget)
    }

    fn search_quickly(
        &self,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> QuickSearchResult {
        let walls = walls(board, start, self.size);
        if !walls.is_empty() {
            return Err(walls);
        }
        let estimator = DistanceEstimator::new(board, start.cell);
        let is_greedy = budget.is_greedy();
        let mut attempt = |rules: Self, board: &Board, start: &State| {
            budget.with_share(QUICK_SEARCH_SHARE, |budget| {
                rules.search_roughly(&estimator, board, start, budget)
            })
        };
        let best = attempt(*self, board, start);
        if best.verdict == Verdict::Playable {
            return Ok(best.actions);
        }
        // Find a win on an easier level, with no enemies and then with no hunger either, and see
        // where it fails on this one. It first goes on from the best attempt, so as not to blame
        // enemies which that has got past. It then starts afresh, which may need less food but meet
        // more enemies. A greedy search skips that.
        let enemy_free = board.without_enemies();
        let openings = [&best.actions[..], &[]];
        let openings = &openings[..if is_greedy || best.actions.is_empty() { 1 } else { 2 }];
        let mut eased = |rules: Self, so_far: &[Action]| {
            let there = play(self, board, start.clone(), so_far).last()?;
            Some(
                [so_far, &attempt(rules, &enemy_free, &without_roaming_enemies(&there)).won()?]
                    .concat(),
            )
        };
        if let Some(actions) = openings.iter().find_map(|so_far| eased(*self, so_far)) {
            return match play(self, board, start.clone(), &actions).last() {
                Some(end) if end.status == Status::Won => Ok(actions),
                // A search will dodge most of the later enemies, so only the first is named.
                _ => Err(self.obstacles_along(board, start, &actions, false)),
            };
        }
        let actions =
            eased(self.without_stamina(), openings[openings.len() - 1]).unwrap_or_default();
        Err(self.obstacles_along(&enemy_free, &without_roaming_enemies(start), &actions, is_greedy))
    }

    /// To find the later obstacles, a player who starves is fed, and one who is caught carries on.
    fn obstacles_along(
        &self,
        board: &Board,
        start: &State,
        actions: &[Action],
        wants_all: bool,
    ) -> Vec<Obstacle> {
        let (mut state, mut obstacles, mut catchers) =
            (start.clone(), Vec::new(), FxHashSet::default());
        let (mut walked, mut trail) = (FxHashSet::from_iter([start.cell]), vec![start.cell]);
        for &action in actions {
            let goes_on = obstacles.is_empty() || wants_all;
            let Some(next) = self.step(board, &state, action).filter(|_| goes_on) else { break };
            let cell = next.cell;
            trail.extend(Some(cell).filter(|&cell| walked.insert(cell)));
            state = next;
            if let Some(stamina) = self.stamina.filter(|_| state.extra.stamina == 0) {
                state.extra.stamina = stamina.food.max(1).into();
                obstacles.push(Obstacle::Starves { cell, trail: std::mem::take(&mut trail) });
            } else if state.status != Status::Playing {
                let mut enemies = state.extra.enemies(board).zip(board.enemies());
                let Some((_, &enemy)) = enemies.find(|&(now, _)| now == cell) else { break };
                obstacles
                    .extend(catchers.insert(enemy).then_some(Obstacle::Caught { cell, enemy }));
            }
        }
        if obstacles.is_empty() {
            obstacles.push(Obstacle::Undecided((!actions.is_empty()).then_some(state.cell)));
        }
        obstacles
    }
}

impl TopDownRules {
    fn search_roughly(
        &self,
        estimator: &DistanceEstimator<'_>,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome {
        self.search_within(estimator, board, &[(start.clone(), 0)], budget, |state| {
            self.has_enough_food(estimator, board, state, 0)
        })
        .outcome()
    }

    /// Whether the stamina and the food from some column on could cover the way that is left.
    /// The way is a guess, so only an incomplete search may rely on this.
    pub(crate) fn has_enough_food(
        &self,
        estimator: &DistanceEstimator<'_>,
        board: &Board,
        state: &State,
        column: i32,
    ) -> bool {
        let Some(stamina) = self.stamina else { return true };
        let food = board.pickups().iter().enumerate().skip(board.items().len());
        let mut meals =
            food.filter(|&(food, cell)| cell.x >= column && !state.collected.contains(food));
        let shortfall = estimator.way_left(state).saturating_sub(state.extra.stamina + GUESS_SLACK);
        let needed = shortfall.div_ceil(u32::from(stamina.food).max(1)) as usize;
        needed == 0 || meals.nth(needed - 1).is_some()
    }

    /// A fast, incomplete search from some roots, through the states that pass a test.
    pub(crate) fn search_within(
        &self,
        estimator: &DistanceEstimator<'_>,
        board: &Board,
        roots: &[(State, u32)],
        budget: &mut Budget<'_>,
        is_within: impl Fn(&State) -> bool,
    ) -> SearchedStates<State> {
        self.search_by(estimator, board, roots, budget, |state| {
            let mut key = FxHasher::default();
            (place_key(state), state.collected.len()).hash(&mut key);
            state.collected.missing(board.items().len()).for_each(|word| word.hash(&mut key));
            for (number, home) in state.extra.active_enemies(board, state.cell, ENEMY_NEARNESS) {
                let enemy = state.extra.enemy(number, home);
                if enemy.distance(state.cell) <= ENEMY_NEARNESS {
                    (enemy, state.extra.phase).hash(&mut key);
                }
            }
            is_within(state).then(|| key.finish())
        })
    }

    fn search_exactly(
        &self,
        estimator: &DistanceEstimator<'_>,
        board: &Board,
        start: &State,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome {
        let all_but_stamina = |state: &State| {
            let mut state = state.clone();
            state.extra.stamina = 0;
            Some(state)
        };
        self.search_by(estimator, board, &[(start.clone(), 0)], budget, all_but_stamina).outcome()
    }

    /// Searches, dropping each state that has no key, or whose key was seen with as much stamina.
    fn search_by<K: Hash + Eq>(
        &self,
        estimator: &DistanceEstimator<'_>,
        board: &Board,
        roots: &[(State, u32)],
        budget: &mut Budget<'_>,
        key: impl Fn(&State) -> Option<K>,
    ) -> SearchedStates<State> {
        let priority = |state: &State, turns| {
            let way = estimator.way_left(state);
            // Food is worth a detour only to a player who will not last without it.
            let hunger = self.stamina.map_or(0, |_| way.saturating_sub(state.extra.stamina));
            turns + DISTANCE_WEIGHT * (way + hunger)
        };
        let mut most_stamina = FxHashMap::default();
        best_first(self, board, roots, budget, priority, |state| {
            let Some(key) = key(state) else { return false };
            let most = most_stamina.entry(key).or_insert(None);
            let is_better = *most < Some(state.extra.stamina);
            *most = (*most).max(Some(state.extra.stamina));
            is_better
        })
    }
}

/// The same state on a board that has no enemies.
pub(crate) fn without_roaming_enemies(state: &State) -> State {
    let mut state = state.clone();
    state.extra.roaming.clear();
    state
}

/// The items and the finish that walls and spikes shut off.
fn walls(board: &Board, start: &State, size: Size) -> Vec<Obstacle> {
    // The exit cannot be walked through, so being next to it is enough.
    let walks = WalkingDistances::new(board, [start.cell])
        .for_size(size)
        .avoiding_finish()
        .into_distances();
    // A large player touches a cell from any place in which it would cover that cell.
    let is_reached = |cell: Cell| {
        let mut places =
            Region::standing_at(cell.offset(1 - size.width, size.height - 1), size).cells();
        places.any(|place| walks.get(place).flatten().is_some())
    };
    let items = board.items().iter().enumerate();
    let mut obstacles: Vec<_> = items
        .filter(|&(item, &cell)| !start.collected.contains(item) && !is_reached(cell))
        .map(|(_, &cell)| Obstacle::Unreachable(cell))
        .collect();
    let mut exits = board.size().cells().filter(|&cell| board.is_finish(cell));
    if !exits.any(|exit| is_reached(exit) || exit.neighbours().into_iter().any(is_reached)) {
        let target = board.destination();
        let reached = walks.iter().filter_map(|(cell, walk)| Some((cell, walk?)));
        let nearest =
            reached.min_by_key(|&(cell, walk)| (target.distance(cell, board.size()), walk));
        obstacles.push(Obstacle::Blocked {
            furthest: nearest.map_or(start.cell, |(cell, _)| cell),
            target,
        });
    }
    obstacles
}
