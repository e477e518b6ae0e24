//! The solver for digging games.
//!
//! Open holes make the states too many to search. So a search tells states apart only by the
//! holes near the player, and digs only rows of holes up to some width. It is run again with
//! wider rows until it wins. Such a search proves nothing when it fails: a level is unplayable
//! only if it stays so when every brick that can be dug is open or shut at will.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, OutOfBudget};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Side, Size};
use crate::play::SearchOutcome;
use crate::rules::{
    Action, Board, CellNeed, DiggingRules, Doors, EmptiedBoard, MovementRules, StateOf, Terrain,
};
use crate::solve::search::{
    BestTour, FloodSearch, MoveGraph, StateAbstraction, StateKey, cell_key, exhaustive, place_key,
    quick_tour, tour,
};
use crate::solve::{Obstacle, QuickSearchResult, Solver, Verdict};

/// The widths of the rows of holes that are tried in turn. A row of `n` opens a shaft `n` deep.
const WIDTHS: [usize; 5] = [1, 2, 3, 5, 8];
/// From this width on, holes that were dug in another order make another state.
const TIMED_WIDTH: usize = 5;
/// How many starts are tried in a level that has none. Each gets half of the budget that is left.
const STARTS_TRIED: usize = 3;
/// The most cells that a level may have for a search of all its states to be worth starting.
const TINY_AREA: usize = 100;

/// The abstraction for digging: it digs rows of holes up to some width, and ignores holes that are
/// above the player or far away.
#[derive(Clone, Copy)]
pub(crate) struct NearbyHoles {
    rules: DiggingRules,
    width: usize,
}

impl NearbyHoles {
    pub(crate) fn new(rules: DiggingRules, width: usize) -> Self {
        Self { rules, width }
    }

    #[inline]
    fn remembered(&self, state: &StateOf<DiggingRules>) -> impl Iterator<Item = Cell> {
        let (player, reach) = (state.cell, self.width as i32 + 1);
        let is_near = move |hole: &Cell| {
            (0..=reach).contains(&(hole.y - player.y)) && (hole.x - player.x).abs() <= reach
        };
        state.extra.iter().map(|hole| hole.cell()).filter(is_near)
    }
}

impl StateAbstraction for NearbyHoles {
    type Rules = DiggingRules;

    fn rules(&self) -> &DiggingRules {
        &self.rules
    }

    #[inline]
    fn key(&self, state: &StateOf<DiggingRules>) -> StateKey {
        let scramble = |hole| {
            let mixed = (cell_key(hole) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        // A long row takes most of a hole's life to dig, so it matters which end was dug first.
        let turn = u32::from(self.width >= TIMED_WIDTH);
        let holes = self.remembered(state).map(scramble);
        place_key(state) ^ holes.fold(0, |key: StateKey, hole| key.rotate_left(turn) ^ hole)
    }

    #[inline]
    fn permits(&self, state: &StateOf<DiggingRules>, action: Action) -> bool {
        let Action::Dig(side) = action else { return true };
        let brick = state.cell.beside(side).below();
        let (mut in_row, mut adjoins) = (0, false);
        for hole in self.remembered(state).filter(|hole| hole.y >= brick.y) {
            in_row += 1;
            adjoins |= hole.distance(brick) == 1;
        }
        in_row < self.width && (in_row == 0 || adjoins)
    }
}

impl Solver for DiggingRules {
    type Abstraction = NearbyHoles;

    fn abstraction(&self) -> NearbyHoles {
        NearbyHoles::new(*self, 1)
    }

    fn allows_greedy_search(&self, _: &Board) -> bool {
        true
    }

    fn search(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> SearchOutcome {
        let mut best = BestTour::default();
        for width in WIDTHS {
            if tour(&NearbyHoles::new(*self, width), board, start, &mut best, budget) {
                return SearchOutcome::new(Verdict::Playable, best.actions);
            }
            let is_hopeless = |obstacles: Vec<Obstacle>| !obstacles.is_empty();
            if width == 1 && self.certain_obstacles(board, start, budget).is_ok_and(is_hopeless) {
                return SearchOutcome::new(Verdict::Unplayable, best.actions);
            }
        }
        if board.size().area() <= TINY_AREA {
            return exhaustive(self, board, start, budget);
        }
        SearchOutcome::new(Verdict::Unknown, best.actions)
    }

    fn search_quickly(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> QuickSearchResult {
        quick_tour(&self.abstraction(), board, start, budget)
    }

    fn explain(
        &self,
        board: &Board,
        start: Cell,
        verdict: Verdict,
        budget: &mut Budget<'_>,
    ) -> Vec<Obstacle> {
        let start = self.start(board, start);
        let obstacles = match verdict {
            Verdict::Unplayable => self.certain_obstacles(board, &start, budget),
            _ => obstacles_in(
                &NearbyHoles::new(*self, 3),
                board,
                &EmptiedBoard(board),
                &start,
                budget,
            ),
        };
        obstacles.unwrap_or_default()
    }

    fn search_from_anywhere(
        &self,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Option<(Cell, SearchOutcome)> {
        let cells: Vec<_> =
            board.roles().cells_where(|role| Roles::PASSABLE.contains(role)).collect();
        let Ok((starts, is_hopeless)) = self.promising_starts(board, &cells, budget) else {
            return Some((*cells.first()?, SearchOutcome::new(Verdict::Unknown, Vec::new())));
        };
        let mut failure = None;
        for &start in starts.iter().take(STARTS_TRIED) {
            let outcome = budget
                .with_share(2, |budget| self.search(board, &self.start(board, start), budget));
            if outcome.verdict == Verdict::Playable {
                return Some((start, outcome));
            }
            let verdict = if is_hopeless { Verdict::Unplayable } else { Verdict::Unknown };
            failure.get_or_insert((start, SearchOutcome { verdict, ..outcome }));
        }
        failure
    }
}

impl DiggingRules {
    /// The obstacles that remain even on [`RelaxedTerrain`], and so are certain.
    fn certain_obstacles(
        &self,
        board: &Board,
        start: &StateOf<Self>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Obstacle>, OutOfBudget> {
        let terrain = RelaxedTerrain::new(*self, board, &[start.cell], budget)?;
        obstacles_in(&NearbyHoles::new(*self, 0), board, &terrain, start, budget)
    }

    /// One cell of each component, best first, and whether it is certain that none will do.
    fn promising_starts(
        &self,
        board: &Board,
        cells: &[Cell],
        budget: &mut Budget<'_>,
    ) -> Result<(Vec<Cell>, bool), OutOfBudget> {
        let terrain = RelaxedTerrain::new(*self, board, cells, budget)?;
        let relaxed = MoveGraph::new(&NearbyHoles::new(*self, 0), board, &terrain, cells, budget)?;
        let plain =
            MoveGraph::new(&self.abstraction(), board, &EmptiedBoard(board), cells, budget)?;

        let both = plain.places().zip(relaxed.places()).take(cells.len());
        let mut starts: Vec<_> = both
            .map(|((cell, part), (_, whole))| {
                (relaxed.most_items(whole), plain.most_items(part), cell, part)
            })
            .collect();
        let is_hopeless = starts.iter().all(|&(items, ..)| items < board.items().len());
        starts.sort_by_key(|&(most, items, cell, _)| {
            (Reverse((most, items)), board.pickup(cell).is_some(), !self.can_rest(board, cell))
        });
        let mut parts = FxHashSet::default();
        starts.retain(|&(.., part)| parts.insert(part));
        Ok((starts.into_iter().map(|(_, _, cell, _)| cell).collect(), is_hopeless))
    }
}

fn obstacles_in(
    abstraction: &NearbyHoles,
    board: &Board,
    terrain: &impl Terrain,
    start: &StateOf<DiggingRules>,
    budget: &mut Budget<'_>,
) -> Result<Vec<Obstacle>, OutOfBudget> {
    MoveGraph::new(abstraction, board, terrain, &[start.cell], budget)
        .map(|graph| graph.obstacles(board, &start.collected))
}

/// A board that is easier than the real one: each brick that the player can get to dig counts as
/// both open and solid. What cannot be reached here cannot be reached at all.
struct RelaxedTerrain<'a> {
    board: EmptiedBoard<'a>,
    /// For each brick, whether it can be dug by a player who digs to the left, and to the right.
    dug: Grid<[bool; 2]>,
}

impl<'a> RelaxedTerrain<'a> {
    fn new(
        rules: DiggingRules,
        board: &'a Board,
        starts: &[Cell],
        budget: &mut Budget<'_>,
    ) -> Result<Self, OutOfBudget> {
        let mut terrain =
            Self { board: EmptiedBoard(board), dug: Grid::filled(board.size(), [false; 2]) };
        let abstraction = NearbyHoles::new(rules, 0);
        loop {
            let mut flood = FloodSearch::new(
                &abstraction,
                &terrain,
                starts.iter().map(|&cell| rules.start(&terrain, cell)),
            );
            let mut newly_dug = Vec::new();
            while let Some(node) = flood.pop() {
                flood.expand(node, budget, drop)?;
                let state = &flood.tree[node];
                let digs = Side::BOTH
                    .into_iter()
                    .filter(|&side| rules.step(&terrain, state, Action::Dig(side)).is_some());
                let digs = digs.filter(|&side| terrain.can_be_open_together(state.cell, side));
                let bricks = digs.map(|side| (state.cell.beside(side).below(), side as usize));
                newly_dug.extend(bricks.filter(|&(brick, side)| !terrain.dug[brick][side]));
            }
            if newly_dug.is_empty() {
                return Ok(terrain);
            }
            for (brick, side) in newly_dug {
                terrain.dug[brick][side] = true;
            }
        }
    }

    /// A dig needs the player's cell and the one beside it open at once. If both are bricks, the
    /// later of them was dug from the outside, since the earlier is no floor to stand on.
    fn can_be_open_together(&self, cell: Cell, side: Side) -> bool {
        let (beside, is_brick) =
            (cell.beside(side), |it| self.board.meets(CellNeed::new(it, Role::Diggable)));
        !is_brick(cell)
            || !is_brick(beside)
            || self.dug[cell][side as usize]
            || self.dug[beside][side.opposite() as usize]
    }
}

impl Terrain for RelaxedTerrain<'_> {
    fn size(&self) -> Size {
        self.board.size()
    }

    fn meets(&self, need: CellNeed) -> bool {
        self.board.meets(need)
            || need.roles.contains(Role::Open)
                && self.dug.get(need.cell).is_some_and(|it| it.contains(&true))
    }

    fn doors(&self) -> Option<&Doors> {
        self.board.doors()
    }
}
