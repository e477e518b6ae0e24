//! The cost of the marks and the side ways of a route that a layout does not meet.

use super::cost::{Fault, LayoutCost};
use super::goals::LevelRequest;
use super::layout::{Figure, Layout};
use super::play::PlayResult;
use super::reach::WayStep;
use crate::game::{Role, Roles};
use crate::level::{Cell, MarkKind, Region, RouteMark};
use crate::solve::{NEAR_ROUTE, around_mark, can_meet_mark};

/// The cost of a mark that is not met, and of each danger at a rest.
const UNMET: i32 = 500;
const DANGER_AT_REST: i32 = 60;
/// The cost of a cell of a side way that the player cannot come near.
const OUT_OF_REACH: i32 = 30;
/// How far to each side a rest or a door needs level floor.
const FLOOR_REACH: i32 = 2;

/// A layout as it has been played.
pub(super) struct MarkCosts<'a> {
    pub layout: &'a Layout<'a>,
    pub figures: &'a [Figure],
    pub play: &'a PlayResult,
    /// The moves of the shortest ways.
    pub steps: &'a [WayStep<'a>],
}

impl MarkCosts<'_> {
    pub fn add(&self, request: &LevelRequest<'_>, found: &mut LayoutCost) {
        let is_free = |cell: Cell| request.is_free.get(cell) == Some(true);
        for mark in request
            .marks
            .iter()
            .filter(|it| is_free(it.cell) && can_meet_mark(request.game, it.kind))
        {
            self.add_mark(*mark, found);
        }
        for &place in request.kept.iter().flat_map(|it| &it.places) {
            if self.play.reach.touches(place, &self.layout.examples.player).is_none() {
                found.has_warning = true;
                found.add(UNMET, self.gap_before(place));
            }
        }
        for branch in request.branches {
            let Some(&end) = branch.last().filter(|it| is_free(**it)) else { continue };
            self.add_branch(branch, found);
            let has_mark = |kind| {
                request.marks.iter().any(|it| it.kind == kind && around_mark(end).contains(it.cell))
            };
            if !has_mark(MarkKind::Key) && !has_mark(MarkKind::Reward) {
                self.add_mark(RouteMark { cell: end, kind: MarkKind::Reward }, found);
            }
        }
    }

    fn add_mark(&self, RouteMark { cell, kind }: RouteMark, found: &mut LayoutCost) {
        // What is at the very edge of a mark's reach may come to lie outside once it is drawn.
        let near = around_mark(cell).grown(-1, -1);
        let is_met = match kind {
            MarkKind::Rest => {
                let dangers =
                    Vec::from_iter(self.dangers_in(around_mark(cell)).map(Fault::Unwanted));
                let cost = if dangers.is_empty() {
                    0
                } else {
                    UNMET + DANGER_AT_REST * dangers.len() as i32
                };
                found.has_warning |= cost > 0;
                found.add(cost, dangers);
                self.has_level_floor(near)
            }
            MarkKind::Jump => {
                let needs_jump =
                    |it: &&WayStep<'_>| it.path.len() > 1 && it.effort(&self.layout.terrain) > 1;
                self.steps
                    .iter()
                    .filter(needs_jump)
                    .any(|it| near.contains(it.from) || near.contains(it.path[it.path.len() / 2]))
            }
            MarkKind::Danger => self.dangers_in(near).next().is_some(),
            MarkKind::Reward => self
                .figures
                .iter()
                .any(|it| it.is_reward && near.contains(it.cell) && self.can_fetch(it.cell)),
            // They are placed once the way is known.
            MarkKind::Key => near.cells().any(|it| {
                it.distance(cell) <= NEAR_ROUTE && self.play.reach.place_at(it).is_some()
            }),
            MarkKind::Door => self.has_level_floor(near),
            MarkKind::Piece(_) => true,
        };
        if !is_met {
            found.has_warning = true;
            found.add(UNMET, [Fault::Unmet(kind, cell)]);
        }
    }

    fn add_branch(&self, branch: &[Cell], found: &mut LayoutCost) {
        let reach = &self.play.reach;
        let is_near = |cell: Cell| {
            let mut near = Region::at(cell).grown(NEAR_ROUTE, NEAR_ROUTE).cells();
            near.any(|it| it.distance(cell) <= NEAR_ROUTE && reach.passes(it).is_some())
        };
        let Some(&towards) = branch.iter().find(|&&it| !is_near(it)) else { return };
        let missed = branch.iter().filter(|&&it| !is_near(it)).count() as i32;
        found.add(OUT_OF_REACH * missed, self.gap_before(towards));
    }

    fn gap_before(&self, towards: Cell) -> Option<Fault> {
        let places = self.play.reach.places.iter().map(|it| it.cell);
        places.min_by_key(|it| it.distance(towards)).map(|from| Fault::Gap { from, towards })
    }

    fn dangers_in(&self, region: Region) -> impl Iterator<Item = Cell> {
        let enemies = self.figures.iter().filter(|it| it.role == Role::Enemy).map(|it| it.cell);
        let hazards = region.cells().filter(|&it| self.layout.has(it, Roles::DANGERS));
        enemies.filter(move |&it| region.contains(it)).chain(hazards)
    }

    /// Whether the player gets to a cell, and can still win from there.
    fn can_fetch(&self, cell: Cell) -> bool {
        let reach = &self.play.reach;
        let place = reach.touches(cell, &self.layout.examples.player);
        place.is_some_and(|it| !self.play.traps.contains(&reach.places[it].cell))
    }

    fn has_level_floor(&self, region: Region) -> bool {
        let is_reached = |cell| self.play.reach.place_at(cell).is_some();
        region.cells().any(|it| Region::at(it).grown(FLOOR_REACH, 0).cells().all(is_reached))
    }
}
