//! Where the player can get from a start, and by which shortest ways.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::move_cache::{MoveCache, Moves};
use super::moves::PlayerMoves;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::solve::NEAR_ROUTE;

/// The number of a place that the player can get to. Nearer places have lower numbers.
pub(super) type PlaceId = usize;
/// The length of a step. It is one less if its move strays from the route midway, and again at its end.
const STEP: u32 = 16;
const NONE: u32 = u32::MAX;

/// The places to stand that a player can get to.
pub(super) struct Reach {
    pub places: Vec<ReachedPlace>,
    numbers: Grid<u32>,
    /// The nearest place from which the player's feet can pass each cell.
    passed_from: Grid<u32>,
}

pub(super) struct ReachedPlace {
    pub cell: Cell,
    before: Option<PlaceId>,
    moves: Rc<Moves>,
}

/// One move of a way.
#[derive(Clone, Copy)]
pub(super) struct WayStep<'a> {
    pub from: Cell,
    pub to: Cell,
    pub path: &'a [Cell],
}

impl Reach {
    /// Of two ways that are about as short, the one that strays from the route is taken, since a
    /// player may take it.
    pub fn from(
        start: Cell,
        terrain: &Grid<Role>,
        cache: &mut MoveCache<'_>,
        from_route: Option<&Grid<u16>>,
    ) -> Self {
        let unknown = Grid::filled(terrain.size(), NONE);
        let (mut numbers, mut passed_from, mut least) = (unknown.clone(), unknown.clone(), unknown);
        let (mut places, mut waiting) = (Vec::new(), BinaryHeap::from([Reverse((0, start, None))]));
        while let Some(Reverse((steps, cell, before))) = waiting.pop() {
            if numbers[cell] != NONE {
                continue;
            }
            let (number, moves) = (places.len(), cache.moves(terrain, cell));
            numbers[cell] = number as u32;
            for &passed in &moves.passed {
                passed_from[passed] = passed_from[passed].min(number as u32);
            }
            for next in &moves.all {
                let strays = |cell: Cell| {
                    u32::from(from_route.is_some_and(|it| i32::from(it[cell]) > NEAR_ROUTE))
                };
                let path = moves.path(next);
                let step = STEP - strays(path[path.len() / 2]) - strays(next.to);
                let steps = steps + path.len() as u32 * step;
                if steps < least[next.to] {
                    least[next.to] = steps;
                    waiting.push(Reverse((steps, next.to, Some(number))));
                }
            }
            places.push(ReachedPlace { cell, before, moves });
        }
        Self { places, numbers, passed_from }
    }

    #[inline]
    pub fn place_at(&self, cell: Cell) -> Option<PlaceId> {
        self.numbers.get(cell).filter(|&it| it != NONE).map(|it| it as usize)
    }

    #[inline]
    pub fn passes(&self, cell: Cell) -> Option<PlaceId> {
        self.passed_from.get(cell).filter(|&it| it != NONE).map(|it| it as usize)
    }

    /// A place from which the player can touch a cell: one that is at the cell, or else the nearest
    /// to the start.
    pub fn touches(&self, cell: Cell, player: &PlayerMoves) -> Option<PlaceId> {
        let feet = || {
            Region::new(
                cell.x + 1 - player.size.width,
                cell.y,
                player.size.width,
                player.size.height,
            )
            .cells()
        };
        feet()
            .find_map(|it| self.place_at(it))
            .or_else(|| feet().filter_map(|it| self.passes(it)).min())
    }

    /// The shortest way to a place.
    pub fn way_to(&self, mut place: PlaceId) -> Vec<WayStep<'_>> {
        let mut way = Vec::new();
        while let Some(before) = self.places[place].before {
            let (from, to) = (&self.places[before], self.places[place].cell);
            let taken = from.moves.all.iter().find(|it| it.to == to);
            way.extend(taken.map(|it| WayStep { from: from.cell, to, path: from.moves.path(it) }));
            place = before;
        }
        way.reverse();
        way
    }

    /// Marks the places on the shortest way to one.
    pub fn mark_way_to(&self, place: PlaceId, is_marked: &mut Grid<bool>) {
        for place in std::iter::successors(Some(place), |&it| self.places[it].before) {
            if std::mem::replace(&mut is_marked[self.places[place].cell], true) {
                break;
            }
        }
    }

    /// For each place, whether the player can get from it to one of some others.
    pub fn leads_to(&self, ends: impl IntoIterator<Item = PlaceId>) -> Vec<bool> {
        let mut leads = vec![false; self.places.len()];
        ends.into_iter().for_each(|end| leads[end] = true);
        let mut open = Vec::from_iter((0..leads.len()).rev().filter(|&it| !leads[it]));
        // Sweeps in both directions settle nearly all places in two rounds.
        loop {
            let count = open.len();
            open.retain(|&place| {
                let mut moves = self.places[place].moves.all.iter();
                leads[place] = moves.any(|it| leads[self.numbers[it.to] as usize]);
                !leads[place]
            });
            if open.len() == count {
                return leads;
            }
            open.reverse();
        }
    }
}

impl WayStep<'_> {
    /// What it asks of the player: the cells that it rises, and the columns of the gap that it leaps.
    pub fn effort(&self, terrain: &Grid<Role>) -> i32 {
        let (from, to) = (self.from, self.to);
        let rows = from.y.min(to.y)..=from.y.max(to.y) + 1;
        let is_floor = |cell| terrain.get(cell).is_some_and(|it| Roles::FLOOR.contains(it));
        let is_gap = |&x: &i32| !rows.clone().any(|y| is_floor(Cell::new(x, y)));
        (from.y - to.y).max(0)
            + (from.x.min(to.x) + 1..from.x.max(to.x)).filter(is_gap).count() as i32
    }
}
