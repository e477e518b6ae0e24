//! How far a layout is from what is wanted of it, and where it falls short.

use std::ops::RangeInclusive;

use super::census::Census;
use super::goals::{COUNTED_ROLES, Goals, LevelRequest};
use super::layout::{Figure, Layout};
use super::moves::MoveCache;
use super::play::{Hardness, Play, Task, figures_of};
use super::reach::WayStep;
use super::study::things_at;
use super::survey::IdleParts;
use crate::game::{Role, Roles, WonBy};
use crate::level::{Cell, Grid, Markers, Region};
use crate::solve::{AMBUSH_DISTANCE, NEAR_ROUTE};

/// The cost of one of each thing that a [`Census`] counts.
const SEAM: i32 = 60;
const OPEN_EDGE: i32 = 25;
const UNSUPPORTED: i32 = 80;
/// The cost of a pocket, a platform and a buried mass that serve nothing.
const IDLE: [i32; 3] = [60, 20, 30];
const STRAY_GOAL_ART: i32 = 100;
const OVERSIZE: i32 = 10;
const REPEAT: i32 = 4;
const UNCHANGED: i32 = 700;
const EDGE_BREAK: i32 = 30;
const MATERIAL_GAP_PERCENT: i32 = 120;
const BLOCKED_START: i32 = 80;
const CORNER: i32 = 5;
/// The cost of having none of something that the examples have.
const NO_KIND: i32 = 60;
const NO_ROLE: i32 = 160;
const NO_EFFORT: i32 = 300;
const NO_DANGER: i32 = 100;
/// The costs of faults in play.
const NO_START: i32 = 100_000;
const NOT_WON: i32 = 600;
const MISSED_STOP: i32 = 40;
const STEP_LEFT: i32 = 12;
const MISSING_END: i32 = 250;
const STEP_FROM_END: i32 = 20;
const ANY_WARNING: i32 = 120;
const TRAP: i32 = 4;
const MISSED_BONUS: i32 = 20;
const THING_AT_START: i32 = 30;
const STRANDED: i32 = 3;
const BARE_CELL: i32 = 10;
/// The cost of a cell of the route, by how far the shortest way stays from it.
const OFF_WAY: [i32; 6] = [0, 1, 4, 20, 23, 26];
/// The cost of a cell of the route that the player cannot come near at all.
const OUT_OF_REACH: i32 = 26;
/// The cost of each step by which a cell of the way is too far from the route, and the most steps.
const ASTRAY: i32 = 2;
const FAR_ASTRAY: i32 = 10;
/// The shortest way should come near so many in a hundred cells of the route.
const FOLLOWED_PERCENT: usize = 93;
/// How many cells of the route ahead a player who is stuck looks.
const LOOK_AHEAD: usize = 3;

/// Something to mend, and where.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    /// The player cannot get from one place towards another.
    Gap { from: Cell, towards: Cell },
    /// The ground should be otherwise near a cell.
    Near(Cell),
    /// A figure should be at a cell.
    Misplaced(Role, Cell),
    /// The figure in a cell should not be there.
    Unwanted(Cell),
    /// The part that has this cell serves nothing.
    Idle(Cell),
    /// There are too few objects of a kind.
    FewOfKind(usize),
    /// There are too few cells of a role.
    FewOfRole(Role),
    /// The way asks too little near a cell.
    Easy(Cell),
}

/// A cost, with the faults that make it up.
#[derive(Clone, Debug, Default)]
pub(super) struct Assessment {
    pub cost: i32,
    /// Whether the faults are listed. Most pieces are turned down on their cost alone.
    lists_faults: bool,
    /// Each with a weight, which is about what mending it would save.
    pub faults: Vec<(i32, Fault)>,
    /// The places to stand on the ways to the ends.
    pub way: Vec<Cell>,
    pub is_won: bool,
    /// Whether it has most of the changes that are wanted.
    pub is_new: bool,
    /// Whether it seems to have a shortcut, a trap, a reward out of reach or a danger at the start.
    pub has_warning: bool,
    /// How many in a hundred cells of the route the player can come near.
    pub route_percent: usize,
}

/// Assesses the layouts of one level.
pub(super) struct Assessor<'a> {
    pub request: &'a LevelRequest<'a>,
    pub goals: &'a Goals,
}

impl Assessment {
    fn add(&mut self, cost: i32, faults: impl IntoIterator<Item = Fault>) {
        self.cost += cost.max(0);
        self.list(cost, faults);
    }

    /// Lists the faults of a cost that has been added already.
    fn list(&mut self, cost: i32, faults: impl IntoIterator<Item = Fault>) {
        if cost > 0 && self.lists_faults {
            let faults = Vec::from_iter(faults);
            self.faults.extend(faults.iter().map(|&it| ((cost / faults.len() as i32).max(1), it)));
        }
    }
}

impl Assessor<'_> {
    /// All that can be told without playing.
    pub fn look(&self, layout: &Layout<'_>, census: &Census, lists_faults: bool) -> Assessment {
        let (counts, goals) = (census.counts, self.goals);
        let mut found = Assessment { lists_faults, ..Assessment::default() };
        let goal_art = layout
            .groups
            .iter()
            .map(|&it| layout.group(it))
            .filter(|it| it.end == Some(Role::Goal));
        let ground = Roles::GROUND.iter().map(|role| counts.roles[role as usize]).sum();
        found.cost = SEAM * counts.seams
            + counts.oddness
            + counts.material_gap / 100 * MATERIAL_GAP_PERCENT / 100
            + EDGE_BREAK
                * (0..4)
                    .map(|it| (counts.edge_breaks[it] - goals.edge_breaks[it]).max(0))
                    .sum::<i32>()
            + OPEN_EDGE
                * (0..4)
                    .map(|it| outside(counts.open_edges[it], &goals.open_edges[it]))
                    .sum::<i32>()
            + CORNER * (counts.inner_corners - goals.inner_corners).max(0)
            + OVERSIZE * counts.oversize
            + REPEAT * counts.repeats
            + CORNER * outside(counts.corners, &goals.corners)
            + CORNER * (counts.corners - counts.outline * goals.corner_percent / 100).max(0)
            + outside(ground, &goals.ground);

        let stray = counts.goal_art - goal_art.map(|it| it.art.len() as i32).sum::<i32>();
        found.add(STRAY_GOAL_ART * stray.min(3), census.goal_art().map(Fault::Idle));
        // Keys and doors are placed in pairs once the way is known.
        let locks = census
            .figures()
            .filter(|it| Roles::KEY_AND_DOOR.contains(it.role) && self.request.is_free[it.cell]);
        locks.for_each(|it| found.add(MISSING_END, [Fault::Unwanted(it.cell)]));
        found.list(SEAM * counts.seams, census.seams().map(Fault::Near));
        found.list(OVERSIZE * counts.oversize, census.oversize_corners().map(Fault::Near));
        for &cell in &census.supported {
            let needs = layout.canvas.sources[cell]
                .iter()
                .flat_map(|&it| &layout.examples.notes(it).supports);
            let unmet = needs.filter(|(by, roles)| !layout.has(cell.offset(by.x, by.y), *roles));
            found.add(UNSUPPORTED * unmet.count() as i32, [Fault::Unwanted(cell)]);
        }

        let mut kinds = vec![0; goals.kinds.len()];
        layout.all_members().for_each(|it| kinds[it.kind] += 1);
        for (kind, (&count, wanted)) in kinds.iter().zip(&goals.kinds).enumerate() {
            let spare = layout
                .all_members()
                .filter(|it| it.kind == kind)
                .map(|it| Fault::Unwanted(it.offset));
            match count > *wanted.end() {
                true => found.add(share_outside(NO_KIND, count, wanted), spare),
                false => found.add(share_outside(NO_KIND, count, wanted), [Fault::FewOfKind(kind)]),
            }
        }
        for (role, wanted) in COUNTED_ROLES.into_iter().zip(&goals.roles) {
            let count = counts.roles[role as usize];
            found.add(
                share_outside(NO_ROLE, count, wanted),
                (count < *wanted.start()).then_some(Fault::FewOfRole(role)),
            );
        }
        for &(role, ref wanted) in &goals.figures {
            let own = || layout.all_members().filter(|it| it.role == role);
            let kept = self
                .kept_figures()
                .filter(|it| it.role == role && layout.canvas.at(it.cell).roles.figure.is_none());
            let count = (own().count() + kept.count()) as i32 + counts.roles[role as usize];
            let faults = match count < *wanted.start() {
                true => vec![Fault::FewOfRole(role)],
                false => own().map(|it| Fault::Unwanted(it.offset)).collect(),
            };
            found.add(NO_KIND * outside(count, wanted), faults);
        }
        let lacking = census.changes.iter().map(|it| goals.changes - it).max().unwrap_or(0).max(0);
        found.cost += UNCHANGED * lacking / goals.changes.max(1);
        found.is_new = 4 * lacking <= goals.changes;
        found
    }

    fn kept_figures(&self) -> impl Iterator<Item = Figure> {
        let all = self.request.kept.into_iter().flat_map(|it| &it.all_figures);
        all.filter(|it| !self.request.is_free[it.0]).map(|&(cell, role)| Figure::at(cell, role))
    }

    /// Adds what playing shows. It may stop once the cost is over `most`.
    pub fn play(
        &self,
        layout: &Layout<'_>,
        census: &Census,
        cache: &mut MoveCache,
        found: &mut Assessment,
        most: i32,
    ) {
        let kept =
            self.kept_figures().filter(|it| layout.canvas.at(it.cell).roles.figure.is_none());
        let (figures, is_busy) = figures_of(layout, census.figures().chain(kept));
        let (given, has_ends) = self.ends(layout, &figures, found);
        let task = match self.goals.finish {
            None => Task::of(self.request.game, layout, &figures, given),
            Some(x) => Task {
                finish: Some(Region::new(x, 0, 1, layout.size().height - 1)),
                ..Task::of(
                    self.request.game,
                    layout,
                    &figures,
                    Markers { goal: Some(Cell::new(x, 0)), ..given },
                )
            },
        };
        let Some(play) = Play::of(layout, &task, cache, Some(&self.goals.from_route)) else {
            return found.add(NO_START, task.start.map(Fault::Near));
        };
        found.is_won = play.missed == 0 && has_ends;
        if play.missed > 0 {
            let steps_left = play.gap.map_or(0, |it| it.steps_left as i32);
            let stuck = play.gap.map(|it| Fault::Gap { from: it.from, towards: it.towards });
            let lost = task
                .stops
                .iter()
                .map(|it| it.origin())
                .filter(|&it| play.reach.touches(it, &layout.examples.player).is_none());
            found.add(NOT_WON + STEP_LEFT * steps_left, stuck);
            found.add(MISSED_STOP * play.missed as i32, lost.map(Fault::Unwanted));
        }
        let ways = Vec::from_iter(play.ends.iter().map(|&end| play.reach.way_to(end)));
        if found.lists_faults {
            found.way =
                ways.iter().flatten().map(|it| it.to).chain([play.reach.places[0].cell]).collect();
            found.way.sort_unstable();
            found.way.dedup();
        }
        if found.cost > most {
            return;
        }
        self.sense(layout, census, &figures, &play, found);
        self.route(layout, &play, &ways, found);
        if layout.examples.player.has_gravity() {
            let bare = play.longest_bare_floor(layout, &is_busy);
            found.add(
                BARE_CELL * (bare.width - self.goals.bare_floor),
                bare.cells().map(Fault::Easy),
            );
        }
        self.hardness(layout, &figures, &play.longest_way(), found);
        if found.cost <= most {
            let mut is_used = is_busy.map(|_| false);
            play.mark_used(layout, &figures, &mut is_used);
            for (sort, cells) in IdleParts::of(layout, &is_used).all().into_iter().enumerate() {
                found.add(
                    IDLE[sort] * (cells.len() as i32 - self.goals.idle_parts[sort]),
                    cells.iter().copied().map(Fault::Idle),
                );
            }
        }
    }

    /// Costs the places of the start and the goal. It gives places to assume for any that is missing,
    /// and whether none is.
    fn ends(
        &self,
        layout: &Layout<'_>,
        figures: &[Figure],
        found: &mut Assessment,
    ) -> (Markers, bool) {
        let (request, size) = (self.request, layout.size());
        let slack = if request.route.is_empty() { (size.width + size.height) / 10 } else { 1 };
        let fixed = request.game.fixed_start_cell(size);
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
        }
        let mut has_ends = true;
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
        census: &Census,
        figures: &[Figure],
        play: &Play,
        found: &mut Assessment,
    ) {
        let (player, reach) = (&layout.examples.player, &play.reach);
        let mut warn = |each: i32, faults: Vec<Fault>| {
            found.has_warning |= !faults.is_empty();
            found.add(
                each * faults.len() as i32 + if faults.is_empty() { 0 } else { ANY_WARNING },
                faults,
            );
        };
        warn(TRAP, play.traps.iter().copied().map(Fault::Near).collect());
        let is_missed = |it: &&Figure| {
            let place = || reach.touches(it.cell, player).map(|place| reach.places[place].cell);
            it.role == Role::Bonus && place().is_none_or(|cell| play.traps.contains(&cell))
        };
        if play.missed == 0 {
            warn(
                MISSED_BONUS,
                figures.iter().filter(is_missed).map(|it| Fault::Unwanted(it.cell)).collect(),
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
            );
        }
        if self.goals.has_ends[0] && self.request.game.won_by() != Some(WonBy::Exits) {
            let near = Vec::from_iter(things_at(reach.places[0].cell, figures));
            let spare = near.len() as i32 - self.goals.things_at_start;
            found.add(THING_AT_START * spare, near.into_iter().map(Fault::Unwanted));
        }
        let all = census.counts.places_to_stand;
        let stranded = all - reach.places.len() as i32 - all * self.goals.stranded_percent / 100;
        found.add(
            STRANDED * stranded,
            census.places_to_stand().filter(|&it| reach.place_at(it).is_none()).map(Fault::Near),
        );
    }

    fn route(
        &self,
        layout: &Layout<'_>,
        play: &Play,
        ways: &[Vec<WayStep<'_>>],
        found: &mut Assessment,
    ) {
        let route = self.request.route;
        if route.is_empty() {
            return found.route_percent = 100;
        }
        let mut is_on_way = Grid::filled(layout.size(), false);
        is_on_way[play.reach.places[0].cell] = true;
        for &cell in ways.iter().flatten().flat_map(|it| it.path) {
            if !std::mem::replace(&mut is_on_way[cell], true) {
                let astray = i32::from(self.goals.from_route[cell]) - NEAR_ROUTE;
                found.add(ASTRAY * astray.min(FAR_ASTRAY), [Fault::Near(cell)]);
            }
        }
        let slack = if layout.examples.player.has_gravity() { NEAR_ROUTE } else { 1 };
        let (mut near, mut followed, mut was_near) = (0, 0, true);
        for (number, &cell) in route.iter().enumerate() {
            let off = nearest(cell, OFF_WAY.len() as i32 - 2, |it| is_on_way.get(it) == Some(true));
            found.add(OFF_WAY[off as usize], [Fault::Near(cell)]);
            let can_stand =
                || nearest(cell, slack, |it| play.reach.place_at(it).is_some()) <= slack;
            let is_near = off <= slack || play.reach.passes(cell).is_some() || can_stand();
            followed += usize::from(off <= NEAR_ROUTE);
            if !is_near {
                found.cost += OUT_OF_REACH;
            }
            if was_near && !is_near && found.lists_faults {
                let last = route[number.saturating_sub(LOOK_AHEAD)].below();
                let from =
                    play.reach.places.iter().map(|it| it.cell).min_by_key(|it| it.distance(last));
                found.faults.extend(from.map(|from| (NOT_WON, Fault::Gap { from, towards: cell })));
            }
            (near, was_near) = (near + usize::from(is_near), is_near);
        }
        found.route_percent = 100 * near / route.len();
        found.has_warning |= 100 * followed < FOLLOWED_PERCENT * route.len();
    }

    fn hardness(
        &self,
        layout: &Layout<'_>,
        figures: &[Figure],
        way: &[WayStep<'_>],
        found: &mut Assessment,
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

/// The steps to the nearest cell that passes a test or, if that is more than `most`, one more.
fn nearest(cell: Cell, most: i32, test: impl Fn(Cell) -> bool) -> i32 {
    let is_at = |steps: &i32| {
        (-steps..=*steps).any(|dx| {
            [1, -1].into_iter().any(|side| test(cell.offset(dx, side * (steps - dx.abs()))))
        })
    };
    (0..=most).find(is_at).unwrap_or(most + 1)
}

fn outside(count: i32, range: &RangeInclusive<i32>) -> i32 {
    (range.start() - count).max(count - range.end()).max(0)
}

/// A share of a cost, by how far a count is outside a range.
fn share_outside(cost: i32, count: i32, range: &RangeInclusive<i32>) -> i32 {
    let (off, usual) = (outside(count, range), *range.start().max(&1));
    (cost * off + usual - 1) / usual
}
