//! The cost of a route that the player cannot follow, or need not.

use super::cost::{Fault, LayoutCost};
use super::layout::Layout;
use super::play::PlayResult;
use crate::level::{Cell, Grid};
use crate::solve::NEAR_ROUTE;

/// The cost of a shortest way that leaves out too much of the route, and how many in a hundred of its
/// cells it should come near.
const SHORTCUT: i32 = 600;
const FOLLOWED_PERCENT: usize = 93;
/// The cost of a cell of the route, by how far the shortest way stays from it.
const OFF_WAY: [i32; 6] = [0, 0, 5, 30, 35, 40];
/// The cost of a cell of the route that the player cannot come near at all, and the weight of the gap
/// before it among the faults.
const OUT_OF_REACH: i32 = 26;
const GAP_WEIGHT: i32 = 600;
/// The cost of each step by which a cell of the way is too far from the route, and the most steps.
const ASTRAY: i32 = 2;
const FAR_ASTRAY: i32 = 10;
/// How many cells of the route ahead a player who is stuck looks.
const LOOK_AHEAD: usize = 3;

/// A route, and how far each cell is from it.
pub(super) struct RouteCosts<'a> {
    pub route: &'a [Cell],
    pub from_route: &'a Grid<u16>,
}

/// How far the shortest ways through a layout are from its route.
#[derive(Default)]
pub(super) struct RouteDeviation {
    pub cost: i32,
    is_shortcut: bool,
    faults: Vec<Fault>,
    /// For each cell of the route, the steps to the nearest way.
    steps: Vec<i32>,
}

impl RouteCosts<'_> {
    pub fn deviation(&self, play: &PlayResult) -> RouteDeviation {
        let mut found = RouteDeviation::default();
        if self.route.is_empty() {
            return found;
        }
        let mut is_on_way = self.from_route.map(|_| false);
        is_on_way[play.reach.places[0].cell] = true;
        for step in play.ways().iter().flatten() {
            let astray = |cell: Cell| i32::from(self.from_route[cell]) - NEAR_ROUTE;
            for &cell in step.path {
                if !std::mem::replace(&mut is_on_way[cell], true) {
                    found.cost += ASTRAY * astray(cell).clamp(0, FAR_ASTRAY);
                }
            }
            found.faults.extend((astray(step.to) > 0).then_some(Fault::Astray(step.to)));
        }
        for &cell in self.route {
            let off = nearest(cell, OFF_WAY.len() as i32 - 2, |it| is_on_way.get(it) == Some(true));
            found.cost += OFF_WAY[off as usize];
            found.faults.extend((off > NEAR_ROUTE).then_some(Fault::Near(cell)));
            found.steps.push(off);
        }
        let followed = found.steps.iter().filter(|&&it| it <= NEAR_ROUTE).count();
        found.is_shortcut = 100 * followed < FOLLOWED_PERCENT * self.route.len();
        found.cost += SHORTCUT * i32::from(found.is_shortcut);
        found
    }

    /// Costs a deviation, and the cells of the route that the player cannot come near.
    pub fn add(
        &self,
        layout: &Layout<'_>,
        play: &PlayResult,
        deviation: &RouteDeviation,
        found: &mut LayoutCost,
    ) {
        let slack = if layout.examples.player.has_gravity() { NEAR_ROUTE } else { 1 };
        let (mut near, mut was_near) = (0, true);
        for (number, (&cell, &off)) in self.route.iter().zip(&deviation.steps).enumerate() {
            let can_stand =
                || nearest(cell, slack, |it| play.reach.place_at(it).is_some()) <= slack;
            let is_near = off <= slack || play.reach.passes(cell).is_some() || can_stand();
            if !is_near {
                found.cost += OUT_OF_REACH;
            }
            if was_near && !is_near && found.lists_faults {
                let last = self.route[number.saturating_sub(LOOK_AHEAD)].below();
                let from =
                    play.reach.places.iter().map(|it| it.cell).min_by_key(|it| it.distance(last));
                found.list(GAP_WEIGHT, from.map(|from| Fault::Gap { from, towards: cell }));
            }
            (near, was_near) = (near + usize::from(is_near), is_near);
        }
        found.route_percent = (100 * near).checked_div(self.route.len()).unwrap_or(100);
        deviation.add_beyond(0, found);
    }
}

impl RouteDeviation {
    /// Adds what it costs more than some that has been added already.
    pub fn add_beyond(&self, added: i32, found: &mut LayoutCost) {
        found.has_shortcut |= self.is_shortcut;
        found.add(self.cost - added, self.faults.iter().copied());
    }
}

/// The steps to the nearest cell that passes a test or, if that is more than `most`, one more.
fn nearest(cell: Cell, most: i32, test: impl Fn(Cell) -> bool) -> i32 {
    let is_at = |steps: &i32| {
        (-steps..=*steps).any(|dx| {
            [1, -1].into_iter().any(|side| test(cell.offset(dx, side * (steps - dx.abs()))))
        })
    };
    (0..=most).find(is_at).unwrap_or(most + 1)
}
