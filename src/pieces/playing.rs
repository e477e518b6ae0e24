//! The cost of what playing a layout shows.

use super::cost::{Fault, LayoutCost, outside};
use super::goals::{Goals, LevelRequest};
use super::layout::{Figure, Layout};
use super::mark_costs::MarkCosts;
use super::move_cache::MoveCache;
use super::move_proofs::MoveProofs;
use super::play::{Hardness, Objectives, PlayResult, figures_of};
use super::reach::WayStep;
use super::route_costs::RouteCosts;
use super::study::things_at;
use super::survey::IdleParts;
use super::totals::CellTotals;
use crate::game::{Role, Roles, WonBy};
use crate::level::{Cell, Grid, Markers, Region};
use crate::solve::AMBUSH_DISTANCE;

/// The cost of a part of each sort that serves nothing.
const IDLE: [i32; IdleParts::SORTS] = [60, 35, 130, 120, 60];
const BLOCKED_START: i32 = 400;
/// The cost of asking nothing of the player, where the examples do.
const NO_EFFORT: i32 = 500;
const NO_DANGER: i32 = 180;
/// A way is too easy if it asks less than this share of the effort that is wanted.
const TOO_EASY: f32 = 0.65;
/// The costs of faults in play.
const NO_START: i32 = 100_000;
const NOT_WON: i32 = 600;
const MISSED_STOP: i32 = 40;
const STEP_LEFT: i32 = 12;
const MISSING_END: i32 = 250;
const STEP_FROM_END: i32 = 30;
const ANY_WARNING: i32 = 120;
const RISKY_MOVE: i32 = 110;
const FAILED_MOVE: i32 = 600;
const TRAP: i32 = 4;
const MISSED_BONUS: i32 = 20;
const THING_AT_START: i32 = 30;
const STRANDED: i32 = 3;
const BARE_CELL: i32 = 16;
const STRETCHED_CELL: i32 = 8;
/// Costing so many cells takes about as long as going on from one place to stand.
const CELLS_PER_PLACE: usize = 16;

/// What is remembered from one play of a layout to the next.
pub(super) struct PlayCaches<'a> {
    /// For the usual moves, and then for the utmost ones if those are played too.
    pub moves: Vec<MoveCache<'a>>,
    /// If there are none, the moves that a body may fail at are guessed, which is quicker.
    pub proofs: Option<MoveProofs>,
}

/// Costs the play of the layouts of one level.
pub(super) struct PlayCosts<'a> {
    pub request: &'a LevelRequest<'a>,
    pub goals: &'a Goals,
    /// See [`Study::widest_ledges`](super::study::Study::widest_ledges).
    pub widest_ledges: &'a [i32],
}

impl PlayCosts<'_> {
    /// Adds what playing shows. It may stop once the cost is over `most`.
    pub fn add(
        &self,
        layout: &Layout<'_>,
        totals: &CellTotals,
        caches: &mut PlayCaches<'_>,
        found: &mut LayoutCost,
        most: i32,
    ) {
        let (figures, is_busy) = figures_of(layout, self.request.figures_with(layout, totals));
        let (given, has_ends) = self.ends(layout, &figures, found);
        let objectives = match self.goals.finish {
            None => Objectives::of(self.request.game, layout, &figures, given),
            Some(x) => Objectives {
                finish: Some(Region::new(x, 0, 1, layout.size().height - 1)),
                ..Objectives::of(
                    self.request.game,
                    layout,
                    &figures,
                    Markers { goal: Some(Cell::new(x, 0)), ..given },
                )
            },
        };
        let play_with = |cache: &mut MoveCache<'_>| {
            PlayResult::of(layout, &objectives, cache, Some(&self.goals.from_route))
        };
        let Some(play) = play_with(&mut caches.moves[0]) else {
            return found.add(NO_START, objectives.start.map(Fault::Near));
        };
        found.is_won = play.missed == 0 && has_ends;
        found.work = play.reach.places.len() + layout.size().area() / CELLS_PER_PLACE;
        if play.missed > 0 {
            let steps_left = play.gap.as_ref().map_or(0, |it| it.steps_left as i32);
            let stuck =
                play.gap.as_ref().map(|it| Fault::Gap { from: it.from, towards: it.towards() });
            let lost = objectives
                .stops
                .iter()
                .map(|it| it.origin())
                .filter(|&it| play.reach.touches(it, &layout.examples.player).is_none());
            found.add(NOT_WON + STEP_LEFT * steps_left, stuck);
            found.add(MISSED_STOP * play.missed as i32, lost.map(Fault::Unwanted));
        }
        let mut steps = play.ways().concat();
        steps.sort_unstable_by_key(|it| it.to);
        steps.dedup_by_key(|it| it.to);
        if found.lists_faults {
            found.way = steps.iter().map(|it| it.to).chain([play.reach.places[0].cell]).collect();
            found.line_across_gap = play.line_across_gap().unwrap_or_default();
        }
        if found.cost > most {
            return;
        }
        self.sense(layout, totals, &figures, &play, found);
        let route = RouteCosts { route: self.request.route, from_route: &self.goals.from_route };
        let deviation = route.deviation(&play);
        route.add(layout, &play, &deviation, found);
        MarkCosts { layout, figures: &figures, play: &play, steps: &steps }
            .add(self.request, found);
        let (player, terrain) = (&layout.examples.player, &layout.terrain);
        if caches.proofs.is_none() {
            let is_risky = |it: &&WayStep<'_>| player.is_risky(terrain, it.from, it.path);
            steps.iter().filter(is_risky).for_each(|it| add_hard_move(it, RISKY_MOVE, found));
        }
        if player.has_gravity() {
            self.long_floors(layout, &play, &is_busy, found);
        }
        self.hardness(layout, &figures, &play.longest_way(), found);
        if let Some(utmost) =
            caches.moves.get_mut(1).filter(|_| found.cost <= most).and_then(play_with)
        {
            found.work += utmost.reach.places.len();
            let traps = utmost.traps.iter().filter(|it| !play.traps.contains(it));
            warn(TRAP, traps.copied().map(Fault::Near).collect(), found);
            route.deviation(&utmost).add_beyond(deviation.cost, found);
        }
        if found.cost <= most {
            self.idle_parts(layout, (&figures, &play), found);
        }
        let Some(proofs) = &mut caches.proofs else { return };
        for step in &steps {
            if found.cost <= most && !proofs.has_proof((self.request.game, player), terrain, step) {
                found.has_warning = true;
                add_hard_move(step, FAILED_MOVE, found);
            }
        }
    }

    /// Costs floors that go on for longer than the examples' do, bare or at all.
    fn long_floors(
        &self,
        layout: &Layout<'_>,
        play: &PlayResult,
        is_busy: &Grid<bool>,
        found: &mut LayoutCost,
    ) {
        for bare in play.bare_floors(layout, is_busy) {
            let spare = bare.width - self.goals.bare_floor;
            found.add(BARE_CELL * spare, bare.cells().map(Fault::Easy));
        }
        for ledge in play.ledges() {
            let floor = layout.material(ledge.centre().below());
            let Some(widest) = self.widest_ledges.get(floor.0 as usize) else { continue };
            let spare = ledge.width - widest * 3 / 2 - 2;
            found.add(STRETCHED_CELL * spare, ledge.cells().map(Fault::Easy));
        }
    }

    fn idle_parts(
        &self,
        layout: &Layout<'_>,
        (figures, play): (&[Figure], &PlayResult),
        found: &mut LayoutCost,
    ) {
        let mut is_used = layout.terrain.map(|_| false);
        play.mark_used(layout, figures, &mut is_used);
        let parts = IdleParts::of(layout, &is_used, &|it| play.reach.place_at(it).is_some());
        for (sort, cells) in parts.all().into_iter().enumerate() {
            found.add(
                IDLE[sort] * (cells.len() as i32 - self.goals.idle_parts[sort]),
                cells.iter().copied().map(Fault::Idle),
            );
        }
    }

    /// Costs the places of the start and the goal. It gives places to assume for any that is missing,
    /// and whether none is.
    fn ends(
        &self,
        layout: &Layout<'_>,
        figures: &[Figure],
        found: &mut LayoutCost,
    ) -> (Markers, bool) {
        let (request, size) = (self.request, layout.size());
        let slack = if request.route.is_empty() { (size.width + size.height) / 10 } else { 1 };
        let (fixed, mut has_ends) = (request.game.fixed_start_cell(size), true);
        if let Some(fixed) =
            fixed.filter(|_| self.goals.has_ends[0] && request.markers.start.is_none())
        {
            // The start need not be in the middle of its cell, so the player may reach into the next.
            let feet = layout.lifted(fixed);
            let room = Region::standing_at(feet, layout.examples.player.size).grown(1, 0).cells();
            let blocked = room.filter(|&it| layout.has(it, !Roles::PASSABLE)).count() as i32;
            found.add(
                BLOCKED_START * (blocked + (fixed.y - feet.y - self.goals.start_depth).max(0)),
                [Fault::Near(feet)],
            );
            has_ends &= fixed.y - feet.y <= self.goals.start_depth;
        }
        for (role, is_here) in [Role::Start, Role::Goal].into_iter().zip(self.goals.has_ends) {
            let strays = figures.iter().filter(|it| {
                it.role == role && !is_here && request.is_free.get(it.cell) == Some(true)
            });
            strays.for_each(|it| found.add(MISSING_END, [Fault::Unwanted(it.cell)]));
        }
        let mut end = |role: Role, wanted: Option<Cell>, marker: Option<Cell>| {
            let Some(wanted) = wanted.filter(|_| marker.is_none()) else { return marker };
            let own = || figures.iter().filter(|it| it.role == role).map(|it| it.cell);
            let fault = [Fault::Misplaced(role, wanted)];
            let Some(cell) = own().min_by_key(|it| it.distance(wanted)) else {
                has_ends = false;
                found.add(MISSING_END + STEP_FROM_END * size.width.max(size.height) / 2, fault);
                let near = Region::at(wanted).grown(3, size.height).cells();
                let places =
                    near.filter(|&it| layout.examples.player.can_stand(&layout.terrain, it));
                return places.min_by_key(|it| it.distance(wanted));
            };
            if request.game.won_by() != Some(WonBy::Exits) {
                found.add(MISSING_END * (own().count() as i32 - 1), own().map(Fault::Unwanted));
            }
            if request.is_free.get(cell) == Some(true) || request.kept.is_none() {
                found.add(STEP_FROM_END * (cell.distance(wanted) - slack), fault);
            }
            None
        };
        let start = end(Role::Start, self.goals.start, request.markers.start.or(fixed));
        let goal = end(Role::Goal, self.goals.goal, request.markers.goal);
        for &wanted in &self.goals.items {
            let items = figures.iter().filter(|it| it.role == Role::Item);
            let steps = items.map(|it| it.cell.distance(wanted)).min().unwrap_or(size.width);
            found.add(STEP_FROM_END * (steps - slack), [Fault::Misplaced(Role::Item, wanted)]);
        }
        let has_no_items = !figures.iter().any(|it| it.role == Role::Item);
        if has_no_items
            && request.game.won_by().is_some_and(WonBy::needs_items)
            && request.game.roles().contains(Role::Item)
        {
            has_ends = false;
            found.add(2 * NOT_WON, [Fault::FewOfRole(Role::Item)]);
        }
        (Markers { start, goal }, has_ends)
    }

    /// Costs traps, rewards and floors that are out of reach, and dangers at the start.
    fn sense(
        &self,
        layout: &Layout<'_>,
        totals: &CellTotals,
        figures: &[Figure],
        play: &PlayResult,
        found: &mut LayoutCost,
    ) {
        let (player, reach) = (&layout.examples.player, &play.reach);
        warn(TRAP, play.traps.iter().copied().map(Fault::Near).collect(), found);
        let is_missed = |it: &&Figure| {
            let place = || reach.touches(it.cell, player).map(|place| reach.places[place].cell);
            it.is_reward
                && it.role != Role::Item
                && place().is_none_or(|cell| play.traps.contains(&cell))
        };
        if play.missed == 0 {
            warn(
                MISSED_BONUS,
                figures.iter().filter(is_missed).map(|it| Fault::Unwanted(it.cell)).collect(),
                found,
            );
        }
        if self.request.game.definition().has_ambushes != Some(true) && self.goals.has_ends[0] {
            let near = Region::at(reach.places[0].cell).grown(AMBUSH_DISTANCE, AMBUSH_DISTANCE);
            let enemies = figures.iter().filter(|it| it.role == Role::Enemy).map(|it| it.cell);
            let hazards = near.cells().filter(|&it| layout.has(it, Role::Deadly.into()));
            warn(
                MISSED_BONUS,
                enemies
                    .filter(|&it| near.contains(it))
                    .chain(hazards)
                    .map(Fault::Unwanted)
                    .collect(),
                found,
            );
        }
        if self.goals.has_ends[0] && self.request.game.won_by() != Some(WonBy::Exits) {
            let near = Vec::from_iter(things_at(reach.places[0].cell, figures));
            let spare = near.len() as i32 - self.goals.things_at_start;
            found.add(THING_AT_START * spare, near.into_iter().map(Fault::Unwanted));
        }
        let all = totals.counts.places_to_stand;
        let stranded = all - reach.places.len() as i32 - all * self.goals.stranded_percent / 100;
        found.add(
            STRANDED * stranded,
            totals.places_to_stand().filter(|&it| reach.place_at(it).is_none()).map(Fault::Near),
        );
    }

    fn hardness(
        &self,
        layout: &Layout<'_>,
        figures: &[Figure],
        way: &[WayStep<'_>],
        found: &mut LayoutCost,
    ) {
        let enemies =
            Vec::from_iter(figures.iter().filter(|it| it.role == Role::Enemy).map(|it| it.cell));
        let (is_set, usual) = (!self.goals.difficulty.is_empty(), self.goals.hardness);
        let factors = if is_set { &self.goals.difficulty[..] } else { &[1.0] };
        let (length, count) = (way.iter().map(|it| it.path.len()).sum::<usize>(), factors.len());
        let (mut rest, mut walked) = (way, 0);
        for (number, factor) in factors.iter().enumerate() {
            let is_before_end = |step: &&WayStep<'_>| {
                let is_before = walked * count < length * (number + 1);
                walked += if is_before { step.path.len() } else { 0 };
                is_before
            };
            let stretch;
            (stretch, rest) = rest.split_at(rest.iter().take_while(is_before_end).count());
            let own = Hardness::of(stretch, layout, &enemies);
            found.is_too_easy |=
                (own.effort as f32) < TOO_EASY * usual.effort as f32 * factor / count as f32;
            for (cost, own, usual) in
                [(NO_EFFORT, own.effort, usual.effort), (NO_DANGER, own.danger, usual.danger)]
            {
                let wanted = usual as f32 * factor / count as f32;
                let most = if !is_set { 2.0 * wanted + 8.0 } else { 1.2 * wanted + 1.0 };
                let off = outside(own, &((0.9 * wanted) as i32..=most as i32));
                let fault = if own as f32 > wanted { Fault::Near } else { Fault::Easy };
                found.add(
                    (cost * off / usual.max(8)).min(cost),
                    stretch.iter().map(|it| fault(it.from)),
                );
            }
        }
    }
}

fn add_hard_move(&WayStep { from, to, .. }: &WayStep<'_>, cost: i32, found: &mut LayoutCost) {
    found.add(cost, [Fault::Gap { from, towards: to }, Fault::Near(to), Fault::Near(from)]);
}

/// Costs some faults, for any of which a check would warn.
fn warn(each: i32, faults: Vec<Fault>, found: &mut LayoutCost) {
    if !faults.is_empty() {
        found.has_warning = true;
        found.add(ANY_WARNING + each * faults.len() as i32, faults);
    }
}
