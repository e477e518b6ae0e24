//! Finding the steps that follow a route with the least change to the ground.
//!
//! A beam search goes along the route. Where ground must be made, it makes ledges as wide as the
//! examples' and gaps as long, so that a stroke through the air gets their rhythm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::pieces::goals::{LevelRequest, distances};
use crate::pieces::library::PieceLibrary;
use crate::pieces::steps::{PlanStep, StepKind};
use crate::rules::CellNeed;
use crate::solve::NEAR_ROUTE;

/// The costs of a cell that must be filled or cleared, and of one on a ledge of a usual width.
const CHANGE: i32 = 4;
const USUAL_LEDGE: i32 = 1;
const NEW_LEDGE: i32 = 6;
/// The cost of each cell by which a new ledge is narrow, or a new gap unlike the examples'.
const UNUSUAL: i32 = 2;
const JUMP: i32 = 3;
const TIGHT_JUMP: i32 = 20;
/// The cost of a ladder where only other examples than the main one have any.
const FOREIGN_LADDER: i32 = 30;
/// The cost of standing at each distance from the route. No step ends further off.
const OFF_ROUTE: [i32; 7] = [0, 2, 6, 12, 18, 24, 30];
/// The cost of a cell that leaves no room for a floor or a wall between two parts of the route.
const NEAR_OTHER_PART: i32 = 10;
/// The cost of a cell of the route that is left out, and the most that one step may leave out.
const MISSED: i32 = 24;
const MOST_MISSED: usize = 5;
/// The cost of a step that gets no further, and of each step between the last place and the route's end.
const STALL: i32 = 3;
const FROM_END: i32 = 12;
/// How many places are gone on from, for each cell of the route.
const BEAM: usize = 5;
/// The same where none has got further yet.
const WIDEST_BEAM: usize = 60;
/// How many cells of the route, behind and ahead, a place is measured against.
const NEARBY: usize = 12;
/// A ledge need be no wider than this before the player jumps from it.
const WIDE_ENOUGH: i32 = 4;

/// Some steps along a route.
pub(super) struct PlannedWay<'a> {
    pub first: Cell,
    pub steps: Vec<PlacedStep<'a>>,
    /// How many cells of the route are behind the last.
    pub passed: usize,
}

/// A step at its place in the level.
#[derive(Clone, Copy)]
pub(super) struct PlacedStep<'a> {
    pub from: Cell,
    pub step: &'a PlanStep,
}

impl PlacedStep<'_> {
    pub fn to(self) -> Cell {
        self.from.offset(self.step.to.x, self.step.to.y)
    }

    pub fn path(self) -> impl Iterator<Item = Cell> + Clone {
        self.step.path.iter().map(move |it| self.from.offset(it.x, it.y))
    }

    pub fn needs(self) -> impl Iterator<Item = CellNeed> {
        let at = move |it: &CellNeed| self.from.offset(it.cell.x, it.cell.y);
        self.step.needs.iter().map(move |it| CellNeed { cell: at(it), ..*it })
    }
}

/// The end of some steps.
#[derive(Clone, Copy)]
struct Place<'a> {
    cell: Cell,
    cost: i32,
    /// The number of the place before it, and the step from there. There is no step across a part that stays.
    came_by: Option<(usize, Option<&'a PlanStep>)>,
    /// How many more cells its ledge should have, and how many it has.
    ledge_left: i32,
    ledge_walked: i32,
}

pub(super) struct WaySearch<'a> {
    library: &'a PieceLibrary,
    request: &'a LevelRequest<'a>,
    from_route: Grid<u16>,
    /// For each cell, the number of the route's nearest cell.
    nearest: Grid<usize>,
    terrain: &'a Grid<Role>,
    places: Vec<Place<'a>>,
    /// For each count of the route's cells that are behind them, the places to go on from.
    waiting: Vec<BinaryHeap<Reverse<(i32, usize)>>>,
    /// What the steps to the place in hand need.
    held: Grid<Roles>,
}

impl<'a> WaySearch<'a> {
    pub fn new(
        library: &'a PieceLibrary,
        request: &'a LevelRequest<'a>,
        terrain: &'a Grid<Role>,
    ) -> Self {
        let waiting = vec![BinaryHeap::new(); request.route.len() + 1];
        let held = terrain.map(|_| Roles::ANY);
        let from_route = distances(request.route, terrain.size());
        let nearest = nearest_on(request.route, &from_route);
        Self { library, request, from_route, nearest, terrain, places: Vec::new(), waiting, held }
    }

    /// The cheapest way from one of some starts, each of which has a cost. It goes as far along the
    /// route as any does.
    pub fn run(mut self, starts: &[(Cell, i32)]) -> Option<PlannedWay<'a>> {
        for &(cell, cost) in starts {
            let ledge_left = self.ledge_width(cell);
            self.add(0, Place { cell, cost, came_by: None, ledge_left, ledge_walked: 1 });
        }
        let (route, mut best) = (self.request.route, None);
        for passed in 0..=route.len() {
            let mut seen = Vec::<usize>::new();
            while let Some(Reverse((_, number))) = self.waiting[passed].pop() {
                if seen.iter().all(|&it| self.places[it].cell != self.places[number].cell) {
                    seen.push(number);
                    self.go_on(number, passed, seen.len() > BEAM);
                }
                let is_stuck = self.waiting[passed + 1..].iter().all(BinaryHeap::is_empty);
                if seen.len() >= if is_stuck { WIDEST_BEAM } else { BEAM } {
                    break;
                }
            }
            let end = route[passed.min(route.len() - 1)];
            let cost =
                |&it: &usize| self.places[it].cost + FROM_END * self.places[it].cell.distance(end);
            best = seen.into_iter().min_by_key(cost).map(|it| (it, passed)).or(best);
            if let Some((last, _)) =
                best.filter(|_| self.waiting[passed + 1..].iter().all(BinaryHeap::is_empty))
            {
                self.go_on_beyond_kept(last, passed);
            }
        }
        let (last, passed) = best?;
        let mut steps = Vec::from_iter(self.steps_back_from(last));
        steps.reverse();
        Some(PlannedWay {
            first: steps.first().map_or(self.places[last].cell, |it| it.from),
            steps,
            passed,
        })
    }

    /// Takes the way up again where the route leaves the next part that stays. The player may well get
    /// through that by moves that no plan makes.
    fn go_on_beyond_kept(&mut self, last: usize, passed: usize) -> Option<()> {
        let LevelRequest { route, is_free, .. } = *self.request;
        let stays = |at: &usize| is_free.get(route[*at]) == Some(false);
        let within = (passed..route.len())
            .take(NEARBY / 2)
            .find(stays)
            .filter(|_| self.request.kept.is_some())?;
        let beyond = (within..route.len()).find(|at| !stays(at))?;
        let (player, from) = (&self.library.examples.player, self.places[last]);
        let near = Region::at(route[beyond - 1])
            .grown(NEAR_ROUTE, 2 * NEAR_ROUTE)
            .intersection(is_free.size().region());
        for cell in near.cells().filter(|&it| player.can_stand(self.terrain, it)) {
            let cost = from.cost + FROM_END * cell.distance(route[beyond - 1]);
            self.add(beyond, Place { cell, cost, came_by: Some((last, None)), ..from });
        }
        Some(())
    }

    fn add(&mut self, passed: usize, place: Place<'a>) {
        self.waiting[passed].push(Reverse((place.cost, self.places.len())));
        self.places.push(place);
    }

    fn steps_back_from(&self, number: usize) -> impl Iterator<Item = PlacedStep<'a>> {
        let came_by = |number: usize| self.places[number].came_by;
        std::iter::successors(came_by(number), move |it| came_by(it.0)).filter_map(
            |(before, step)| Some(PlacedStep { from: self.places[before].cell, step: step? }),
        )
    }

    /// Takes every step that leads on along the route or, if the way `is_stuck`, any at all.
    fn go_on(&mut self, number: usize, passed: usize, is_stuck: bool) {
        let (place, player) = (self.places[number], &self.library.examples.player);
        let reach = player.reach.width + player.reach.height + NEARBY as i32;
        let near = self.steps_back_from(number).filter(|it| it.to().distance(place.cell) <= reach);
        let floor = CellNeed::new(place.cell.below(), Roles::FLOOR);
        let floor = Some(floor).filter(|_| player.has_gravity());
        let held = Vec::from_iter(near.flat_map(PlacedStep::needs).chain(floor));
        for need in &held {
            self.held.get_mut(need.cell).into_iter().for_each(|it| *it = *it & need.roles);
        }
        let route = self.request.route;
        let ahead = route[(passed + NEAR_ROUTE as usize).min(route.len() - 1)];
        let leads_on = |step: &&PlanStep| {
            let to = PlacedStep { from: place.cell, step }.to();
            let is_near = self.from_route.get(to).is_some_and(|it| i32::from(it) <= NEAR_ROUTE + 1);
            is_stuck
                || is_near
                    && to.distance(ahead)
                        < place.cell.distance(ahead) + step.to.distance(Cell::default()).max(2)
        };
        for step in Vec::from_iter(self.library.study.plan_steps.iter().filter(leads_on)) {
            if let Some((passed, next)) = self.take(number, step, passed) {
                self.add(passed, next);
            }
        }
        held.iter().for_each(|need| self.held.set(need.cell, Roles::ANY));
    }

    /// The place after a step, if it may be taken, and how many cells of the route are then behind.
    fn take(&self, number: usize, step: &'a PlanStep, passed: usize) -> Option<(usize, Place<'a>)> {
        let (place, route) = (self.places[number], self.request.route);
        let placed = PlacedStep { from: place.cell, step };
        let (to, player) = (placed.to(), &self.library.examples.player);
        let nearby = &route[passed.saturating_sub(NEARBY / 2)..route.len().min(passed + NEARBY)];
        let off = |cell: Cell| nearby.iter().map(|it| it.distance(cell)).min();
        let off = off(to.offset(0, -player.rows_under_route()))?.max(off(to)? - 1);
        let mut cost = *OFF_ROUTE.get(off as usize)?;
        if !placed.path().all(|it| self.terrain.size().contains(it)) {
            return None;
        }
        let is_new = |cell: Cell| {
            player.has_gravity()
                && self.terrain.get(cell.below()).is_none_or(|it| !Roles::FLOOR.contains(it))
        };
        // A player would walk there, and so not come near what only the jump does.
        let is_level = to.y == place.cell.y && step.kind == StepKind::Jump;
        if is_level && place.cell.line_to(to).all(|it| player.can_stand(self.terrain, it)) {
            return None;
        }
        for need in placed.needs() {
            cost += self.cost_of(need)?;
        }
        let around = placed.path().flat_map(|it| [it.offset(0, -player.size.height), it.below()]);
        let is_other_part = |it: &usize| it.abs_diff(passed) > 2 * NEARBY;
        let near_other = around.filter_map(|it| self.nearest.get(it)).filter(is_other_part);
        cost += NEAR_OTHER_PART * near_other.count() as i32;
        let (now_passed, missed) = self.passed_after(placed, passed);
        cost += MISSED * missed + if now_passed == passed { STALL } else { 0 };
        let mut next = Place { cell: to, came_by: Some((number, Some(step))), ..place };
        if step.kind == StepKind::Walk {
            cost -= if is_new(to) && place.ledge_left > 0 { CHANGE - USUAL_LEDGE } else { 0 };
            (next.ledge_left, next.ledge_walked) = (place.ledge_left - 1, place.ledge_walked + 1);
        } else {
            let narrow = place.ledge_left.min(WIDE_ENOUGH - place.ledge_walked).max(0);
            let gap = (step.to.x.abs() - self.gap_length(place.cell, passed)).abs();
            let has_ladders = self.library.study.levels[0].counts.roles[Role::Ladder as usize] > 0;
            cost += JUMP
                + FOREIGN_LADDER * i32::from(step.kind == StepKind::Climb && !has_ladders)
                + TIGHT_JUMP * i32::from(player.is_tight(step.to))
                + if is_new(place.cell) { UNUSUAL * narrow } else { 0 }
                + if is_new(to) { NEW_LEDGE + UNUSUAL * gap / 2 } else { 0 };
            (next.ledge_left, next.ledge_walked) = (self.ledge_width(to) - 1, 1);
        }
        Some((now_passed, Place { cost: place.cost + cost, ..next }))
    }

    /// What it costs to meet a need, unless that cannot be done.
    #[inline]
    fn cost_of(&self, CellNeed { cell, roles }: CellNeed) -> Option<i32> {
        let Some(own) = self.terrain.get(cell) else {
            return roles.contains(Role::Open).then_some(0);
        };
        let (held, both) = (self.held[cell], self.held[cell] & roles & !self.request.without);
        let is_ladder = [held, roles].contains(&Role::Ladder.into());
        let can_be = both.contains(own)
            || both.overlaps(self.library.study.plain_terrain)
            || is_ladder && !both.is_empty();
        let is_opening = || {
            roles.contains(Role::Open)
                && !self.library.examples.shapes.inside(self.terrain.size()).contains(cell)
        };
        let is_changed = !roles.contains(own) && held.contains(own);
        (can_be && (!is_changed || self.request.is_free[cell] && !is_opening()))
            .then_some(CHANGE * i32::from(is_changed))
    }

    /// How many cells of the route are behind the player after a step, and how many it has left out.
    fn passed_after(&self, placed: PlacedStep<'_>, mut passed: usize) -> (usize, i32) {
        let is_near = |cell: &Cell| placed.path().any(|it| it.distance(*cell) <= NEAR_ROUTE);
        let (route, mut missed) = (self.request.route, 0);
        while let Some(skipped) = route[passed..].iter().take(MOST_MISSED + 1).position(is_near) {
            (passed, missed) = (passed + skipped + 1, missed + skipped as i32);
        }
        (passed, missed)
    }

    fn ledge_width(&self, at: Cell) -> i32 {
        let (ledges, random) = (&self.library.study.ledges, self.request.random.at(at));
        ledges.get(random.below(ledges.len() as u32) as usize).map_or(1, |it| it.width.max(2))
    }

    /// How far a jump from a place should go.
    fn gap_length(&self, at: Cell, passed: usize) -> i32 {
        let (crossings, request) = (&self.library.study.crossings, self.request);
        let like =
            crossings.get(request.random.at(at).fork(1).below(crossings.len() as u32) as usize);
        let usual = like.map_or(self.library.examples.player.reach.width / 2, |it| it.exit.x.abs());
        let stretch = passed * request.difficulty.len() / (request.route.len() + 1);
        (usual as f32 * request.difficulty.get(stretch).unwrap_or(&1.0)).round() as i32
    }
}

/// For each cell, the number of the nearest cell of a route.
fn nearest_on(route: &[Cell], from_route: &Grid<u16>) -> Grid<usize> {
    let mut nearest = from_route.map(|_| 0);
    route.iter().enumerate().for_each(|(number, &cell)| nearest.set(cell, number));
    let mut cells = Vec::from_iter(from_route.cells_where(|it| it > 0));
    cells.sort_unstable_by_key(|&it| from_route[it]);
    for cell in cells {
        let is_nearer = |it: &Cell| from_route.get(*it).is_some_and(|it| it < from_route[cell]);
        nearest[cell] = cell.neighbours().into_iter().find(is_nearer).map_or(0, |it| nearest[it]);
    }
    nearest
}
