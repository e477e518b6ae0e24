//! What is known of the first part of a level, so that ways of continuing it are quick to try.
//!
//! The part is explored once. Each continuation is then searched only from the states in which
//! the player can leave it, with their position, their jump and their stamina.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::compass::Compass;
use super::flood::{Key, Lens};
use super::search::{NodeId, Searched, best_first};
use super::{Budget, Verdict, search_from_start};
use crate::game::{Axis, Movement};
use crate::level::Cell;
use crate::rules::{
    Action, Board, Jumping, Rules, Solution, StateOf, Terrain, TopDown, play, with_rules,
};

/// How many slices back a player may go, to find another way forward or to fetch an item.
const BACKTRACK: i32 = 14;

/// The ways in which the player can get to the far end of a padded segment.
#[derive(Clone, Debug, Default)]
pub(crate) enum Frontier {
    /// Nothing is known, so a search begins at the start. That is how it stays where items may
    /// lie anywhere, and so call for going back any distance.
    #[default]
    Unexplored,
    /// Every state in the last slice.
    Jumping {
        exits: Vec<(StateOf<Jumping>, Vec<Action>)>,
        /// The states in the last few slices, from which nothing new can follow.
        reached: FxHashSet<Key>,
        /// The first of those slices.
        floor: i32,
    },
    /// For each row, the best way to a column that the next segment's enemies cannot see.
    TopDown {
        ways: Vec<Vec<Action>>,
        /// The ways have left no item before this column, so no search goes back past it.
        floor: i32,
    },
}

impl Frontier {
    /// Explores on to the end of a longer segment, which begins with the one that is known.
    pub fn extended(&self, movement: &Movement, board: &Board, budget: &mut Budget<'_>) -> Self {
        match (movement, board.start()) {
            (Movement::Jumping { arcs, wraps, .. }, Some(start)) if board.items().is_empty() => {
                self.extend_jumping(
                    &Jumping::new(arcs, *wraps),
                    &Track::new(movement, board),
                    start,
                    budget,
                )
            }
            (&Movement::TopDown { stamina, enemy_range, enemy_period }, Some(start)) => self
                .extend_top_down(
                    TopDown { stamina, enemy_range, enemy_period },
                    board,
                    start,
                    budget,
                ),
            _ => Self::Unexplored,
        }
    }

    /// Whether the player is known never to get to the end.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Jumping { exits, .. } if exits.is_empty())
    }

    /// Looks for a way through a longer segment, which begins with the one that is known.
    pub fn cross(
        &self,
        movement: &Movement,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Option<Solution> {
        match (self, movement, board.start()) {
            (Self::Jumping { exits, .. }, Movement::Jumping { arcs, wraps, .. }, Some(start))
                if board.items().is_empty() =>
            {
                let (rules, track) = (Jumping::new(arcs, *wraps), Track::new(movement, board));
                let found = rules.run_within(board, &track.roots(exits), budget, |state| {
                    self.is_news(&rules, &track, state)
                });
                let actions = (found.verdict == Verdict::Playable)
                    .then(|| way_to(&found, found.end, |root| &exits[root].1))?;
                Solution::replay(&rules, board, start, &actions)
            }
            (
                Self::TopDown { ways, floor },
                &Movement::TopDown { stamina, enemy_range, enemy_period },
                Some(start),
            ) => {
                let rules = TopDown { stamina, enemy_range, enemy_period };
                let roots = replayed(rules, board, start, ways);
                let compass = Compass::new(board, &roots.first()?.0.collected);
                let found = rules.search_within(&compass, board, &roots, budget, |state| {
                    state.cell.x >= *floor && rules.may_last(&compass, board, state, *floor)
                });
                let actions = (found.verdict == Verdict::Playable)
                    .then(|| way_to(&found, found.end, |root| &ways[root]))?;
                Solution::replay(&rules, board, start, &actions)
            }
            _ => with_rules!(movement, |rules| {
                let (start, finding) = search_from_start(&rules, board, budget)?;
                Solution::replay(&rules, board, start, &finding.actions)
            }),
        }
    }

    /// Whether a jumping player's state is one that the frontier has not accounted for.
    #[inline]
    fn is_news(&self, rules: &Jumping, track: &Track<'_>, state: &StateOf<Jumping>) -> bool {
        let Self::Jumping { reached, floor, .. } = self else { return true };
        let slice = track.slice(state.cell);
        slice >= *floor
            && (slice >= floor + BACKTRACK || !reached.contains(&rules.key(&track.anchored(state))))
    }

    fn extend_jumping(
        &self,
        rules: &Jumping,
        track: &Track<'_>,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Self {
        let outset = [(track.anchored(&rules.start(track.board, start)), Vec::new())];
        let known = if let Self::Jumping { exits, .. } = self { exits.as_slice() } else { &outset };
        let (last, mut seen) = (track.last_slice(), FxHashSet::default());
        let found = best_first(
            rules,
            track.board,
            &track.roots(known),
            budget,
            |_, cost| cost,
            |state| {
                track.slice(state.cell) <= last
                    && self.is_news(rules, track, state)
                    && seen.insert(rules.key(state))
            },
        );

        let (found, floor) = (&found, last + 1 - BACKTRACK);
        let in_slices = |from: i32| {
            (0..found.tree.len()).filter(move |&node| track.slice(found.tree[node].cell) >= from)
        };
        let exit =
            |node| (track.anchored(&found.tree[node]), way_to(found, node, |root| &known[root].1));
        Self::Jumping {
            exits: in_slices(last).map(exit).collect(),
            reached: in_slices(floor)
                .map(|node| rules.key(&track.anchored(&found.tree[node])))
                .collect(),
            floor,
        }
    }

    fn extend_top_down(
        &self,
        rules: TopDown,
        board: &Board,
        start: Cell,
        budget: &mut Budget<'_>,
    ) -> Self {
        let outset = [Vec::new()];
        let (known, old_floor) = match self {
            Self::TopDown { ways, floor } => (ways.as_slice(), *floor),
            _ => (&outset[..], 0),
        };
        // An enemy that chases the player stays behind the player, so nothing later can interfere.
        let column = board.level_region().right() - 1 - i32::from(rules.enemy_range);
        let roots = replayed(rules, board, start, known);
        let compass = Compass::new(board, &roots[0].0.collected);
        // The best ways are found first. In a long row, finding all the rest would take most of the time.
        let share = if let Self::Unexplored = self { 1 } else { 40 };
        let found = budget.with_share(share, |budget| {
            rules.search_within(&compass, board, &roots, budget, |state| {
                (old_floor..=column).contains(&state.cell.x)
            })
        });

        let floor = column - BACKTRACK;
        let behind: Vec<_> =
            (0..board.items().len()).filter(|&item| board.items()[item].x < floor).collect();
        let is_exit = |state: &StateOf<TopDown>| {
            state.cell.x == column && behind.iter().all(|&item| state.collected.contains(item))
        };
        let mut best_by_row = BTreeMap::new();
        for node in (0..found.tree.len()).filter(|&node| is_exit(&found.tree[node])) {
            let state = &found.tree[node];
            let worth = i64::from(state.extra.stamina) - i64::from(compass.way_left(state));
            let best = best_by_row.entry(state.cell.y).or_insert((worth, node));
            *best = if worth > best.0 { (worth, node) } else { *best };
        }
        let ways: Vec<_> = best_by_row
            .into_values()
            .map(|(_, node)| way_to(&found, node, |root| &known[root]))
            .collect();
        if ways.is_empty() {
            Self::TopDown { ways: known.to_vec(), floor: old_floor }
        } else {
            Self::TopDown { ways, floor }
        }
    }
}

/// The actions from the start to a node: those to its root, and those from there on.
fn way_to<'a, S>(
    found: &Searched<S>,
    node: NodeId,
    to_root: impl Fn(usize) -> &'a Vec<Action>,
) -> Vec<Action> {
    let root = found.tree.ancestry(node).last().unwrap_or(node);
    [to_root(root as usize).as_slice(), &found.tree.actions_to(node)].concat()
}

/// The states at the ends of some ways. A longer board numbers its pickups and enemies anew, so
/// the states cannot be kept.
fn replayed(
    rules: TopDown,
    board: &Board,
    start: Cell,
    ways: &[Vec<Action>],
) -> Vec<(StateOf<TopDown>, u32)> {
    let end = |way: &Vec<Action>| {
        Some((play(&rules, board, rules.start(board, start), way).last()?, way.len() as u32))
    };
    ways.iter().filter_map(end).collect()
}

/// A board seen along its direction. A level that runs up grows at the top, which renumbers its
/// rows, so states are kept anchored to the bottom.
struct Track<'a> {
    board: &'a Board,
    is_vertical: bool,
}

impl<'a> Track<'a> {
    fn new(movement: &Movement, board: &'a Board) -> Self {
        Self { board, is_vertical: movement.axis() == Some(Axis::Vertical) }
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

    /// Turns a state on the board into an anchored one, and an anchored one back.
    #[inline]
    fn anchored(&self, state: &StateOf<Jumping>) -> StateOf<Jumping> {
        let mut state = state.clone();
        if self.is_vertical {
            state.cell.y = self.slice(state.cell);
        }
        state
    }

    fn roots(&self, exits: &[(StateOf<Jumping>, Vec<Action>)]) -> Vec<(StateOf<Jumping>, u32)> {
        exits.iter().map(|(state, way)| (self.anchored(state), way.len() as u32)).collect()
    }
}
