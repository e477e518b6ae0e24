//! Playing a layout: how far the player gets, by what way, and what that way asks.

use std::collections::VecDeque;

use super::layout::{Figure, Layout};
use super::move_cache::MoveCache;
use super::reach::{PlaceId, Reach, WayStep};
use crate::game::{CellRoles, Game, Role, Roles, WonBy};
use crate::level::{Cell, Grid, Markers, Region};
use crate::rules::implied_ends;

/// A danger counts as met if the way comes this near to it.
const DANGER_REACH: i32 = 2;
/// How many steps ahead a player who is stuck looks.
const LOOK_AHEAD: usize = 4;
/// What a step through rock counts as, on the way to a place that the player cannot get to.
const STEPS_THROUGH_ROCK: u32 = 4;

/// Where a level starts, and all that the player must get to.
#[derive(Clone, Debug)]
pub(super) struct Objectives {
    pub start: Option<Cell>,
    /// Things to collect, or a room's exits.
    pub stops: Vec<Region>,
    pub finish: Option<Region>,
}

impl Objectives {
    /// `given` has the start and the goal to assume, whatever figures there are.
    pub fn of(game: &Game, layout: &Layout<'_>, figures: &[Figure], given: Markers) -> Self {
        let (size, won_by) = (layout.size(), game.won_by());
        let with = |role| figures.iter().filter(move |it| it.role == role).map(|it| it.cell);
        let start = given.start.or(game.fixed_start_cell(size)).or(with(Role::Start).next());
        let known = Markers { start, goal: given.goal.or(with(Role::Goal).next()) };
        let items = with(Role::Item).filter(|_| won_by.is_none_or(WonBy::needs_items));
        let stops = Vec::from_iter(items.map(Region::at));
        if won_by == Some(WonBy::Exits) {
            let mut cells = layout.terrain.map(CellRoles::of);
            with(Role::Goal).for_each(|cell| cells.set(cell, CellRoles::of(Role::Goal)));
            let exits =
                Vec::from_iter(game.exits(&game.tiles_for(&cells)).into_iter().map(Region::at));
            match exits[..] {
                [first, _, ..] => {
                    return Self {
                        start: Some(first.origin()),
                        finish: Some(first),
                        stops: exits[1..].to_vec(),
                    };
                }
                [only] if start.is_some() => return Self { start, finish: Some(only), stops },
                _ => {}
            }
        }
        let finish = match won_by {
            Some(WonBy::Collect) if !stops.is_empty() => Some(None),
            Some(WonBy::RightEdge) => {
                Some(Some(Region::new(size.width - 1, 0, 1, size.height - 1)))
            }
            _ => known.goal.map(|it| Some(Region::at(it))),
        };
        let implied = || implied_ends(&layout.terrain, game.movement(), game.heading(), known);
        let ends = if start.is_none() || finish.is_none() { implied() } else { known };
        Self { start: ends.start, finish: finish.unwrap_or(ends.goal.map(Region::at)), stops }
    }
}

/// What a player finds in a layout.
pub(super) struct PlayResult {
    pub reach: Reach,
    /// The place from which each stop and the finish is touched, or else comes nearest.
    pub ends: Vec<PlaceId>,
    /// How many of those cannot be got to.
    pub missed: usize,
    /// The way on to the first of them.
    pub gap: Option<Gap>,
    /// The places from which the level can no longer be won.
    pub traps: Vec<Cell>,
}

/// Where the player is stuck.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    pub from: Cell,
    /// The cells by which a player who could fly would go all the way.
    pub line: Vec<Cell>,
    /// How many steps are left from there to go.
    pub steps_left: u32,
}

impl PlayResult {
    /// There is none if the player has nowhere to start.
    pub fn of(
        layout: &Layout<'_>,
        objectives: &Objectives,
        cache: &mut MoveCache<'_>,
        from_route: Option<&Grid<u16>>,
    ) -> Option<Self> {
        let (player, terrain) = (cache.player, &layout.terrain);
        let reach = Reach::from(
            player.landing(terrain, layout.lifted(objectives.start?))?,
            terrain,
            cache,
            from_route,
        );
        let (mut ends, mut missed, mut gap) = (Vec::new(), 0, None);
        for target in objectives.stops.iter().chain(&objectives.finish) {
            match target.cells().filter_map(|cell| reach.touches(cell, player)).min() {
                Some(place) => ends.push(place),
                None => {
                    missed += 1;
                    gap = gap.or_else(|| Gap::before(*target, layout, &reach));
                }
            }
        }
        // With no finish, a player must be able to go on to the furthest thing to collect.
        let last = if objectives.finish.is_some() { ends.last() } else { ends.iter().max() };
        let leads = last.filter(|_| missed == 0).map(|&last| reach.leads_to([last]));
        let is_trap = |place: &PlaceId| leads.as_ref().is_some_and(|it| !it[*place]);
        let traps =
            Vec::from_iter((0..reach.places.len()).filter(is_trap).map(|it| reach.places[it].cell));
        missed += ends.iter().filter(|it| is_trap(it)).count();
        ends.extend(gap.as_ref().and_then(|gap| reach.place_at(gap.from)));
        Some(Self { reach, ends, missed, gap, traps })
    }

    /// The cells from the start to where the player is stuck, and on from there as if by flying.
    pub fn line_across_gap(&self) -> Option<Vec<Cell>> {
        let gap = self.gap.as_ref()?;
        let way = self.reach.way_to(self.reach.place_at(gap.from)?);
        let walked = way.iter().flat_map(|it| it.path).chain(&gap.line[1..]).copied();
        Some([self.reach.places[0].cell].into_iter().chain(walked).collect())
    }

    /// The shortest way to each end.
    pub fn ways(&self) -> Vec<Vec<WayStep<'_>>> {
        self.ends.iter().map(|&end| self.reach.way_to(end)).collect()
    }

    /// The shortest way to the end that is furthest from the start.
    pub fn longest_way(&self) -> Vec<WayStep<'_>> {
        self.ends.iter().max().map_or_else(Vec::new, |&end| self.reach.way_to(end))
    }

    /// Marks the places on the ways to the ends, and to the rewards.
    pub fn mark_used(&self, layout: &Layout<'_>, figures: &[Figure], is_used: &mut Grid<bool>) {
        // A prop is no reason to go anywhere, but where nothing is known to be a reward it may be one.
        let has_rewards = figures.iter().any(|it| it.is_reward);
        let sought = figures.iter().filter(|it| {
            !has_rewards || it.is_reward || !matches!(it.role, Role::Open | Role::Enemy)
        });
        let met = sought.filter_map(|it| self.reach.touches(it.cell, &layout.examples.player));
        met.chain(self.ends.iter().copied())
            .chain([0])
            .for_each(|it| self.reach.mark_way_to(it, is_used));
    }

    /// The runs of level floor with nothing on them or just over them.
    pub fn bare_floors(
        &self,
        layout: &Layout<'_>,
        is_busy: &Grid<bool>,
    ) -> impl Iterator<Item = Region> {
        let is_bare = move |cell: Cell| {
            let is_empty = |it: Cell| {
                layout.terrain.get(it).is_none_or(|role| role == Role::Open && !is_busy[it])
            };
            self.reach.place_at(cell).is_some() && (0..3).all(|up| is_empty(cell.offset(0, -up)))
        };
        self.runs(is_bare)
    }

    /// The runs of places side by side that the player gets to.
    pub fn ledges(&self) -> impl Iterator<Item = Region> {
        self.runs(|cell| self.reach.place_at(cell).is_some())
    }

    fn runs(&self, test: impl Fn(Cell) -> bool + Copy) -> impl Iterator<Item = Region> {
        let cells = self.reach.places.iter().map(|it| it.cell);
        cells.filter(move |&it| !test(it.offset(-1, 0))).map(move |first| Region {
            width: (0..).take_while(|&dx| test(first.offset(dx, 0))).count() as i32,
            ..Region::at(first)
        })
    }
}

impl Gap {
    fn before(target: Region, layout: &Layout<'_>, reach: &Reach) -> Option<Self> {
        let steps = steps_to(target, layout, reach);
        let from = reach.places.iter().map(|it| it.cell).min_by_key(|&it| steps[it])?;
        let onward = |&cell: &Cell| {
            let nearer = |it: &Cell| steps.get(*it).is_some_and(|it| it < steps[cell]);
            cell.neighbours().into_iter().filter(nearer).min_by_key(|&it| steps[it])
        };
        let line = Vec::from_iter(std::iter::successors(Some(from), onward));
        Some(Self { from, line, steps_left: steps[from] })
    }

    /// A cell a little further on.
    pub fn towards(&self) -> Cell {
        self.line[LOOK_AHEAD.min(self.line.len() - 1)]
    }
}

/// How far cells are from a target for a player who could fly, as far out as the nearest reached place.
fn steps_to(target: Region, layout: &Layout<'_>, reach: &Reach) -> Grid<u32> {
    let mut steps = layout.terrain.map(|_| u32::MAX);
    let mut waiting =
        VecDeque::from_iter(target.intersection(layout.size().region()).cells().map(|it| (it, 0)));
    waiting.iter().for_each(|&(cell, _)| steps[cell] = 0);
    while let Some((cell, count)) = waiting.pop_front() {
        if reach.place_at(cell).is_some() {
            break;
        }
        if !layout.has(cell, Roles::PASSABLE) && count < steps[cell] + STEPS_THROUGH_ROCK {
            waiting.push_back((cell, count + 1));
            continue;
        }
        for near in cell.neighbours().into_iter().filter(|&it| layout.size().contains(it)) {
            if steps[near] == u32::MAX {
                steps[near] = count + 1;
                waiting.push_back((near, count + 1));
            }
        }
    }
    steps
}

/// What a way asks of the player.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hardness {
    /// From the side, the cells that it rises and leaps. From above, its steps.
    pub effort: i32,
    /// Its cells that are near to a danger.
    pub danger: i32,
}

impl Hardness {
    pub fn of(way: &[WayStep<'_>], layout: &Layout<'_>, enemies: &[Cell]) -> Self {
        let is_near_danger = |cell: &&Cell| {
            let under = (-1..=DANGER_REACH + 1).map(|dy| cell.offset(0, dy));
            under.chain(cell.neighbours()).any(|it| layout.terrain.get(it) == Some(Role::Deadly))
                || enemies.iter().any(|it| it.distance(**cell) <= DANGER_REACH)
        };
        let effort = match layout.examples.player.has_gravity() {
            true => way.iter().map(|it| it.effort(&layout.terrain)).sum(),
            false => way.len() as i32,
        };
        Self {
            effort,
            danger: way.iter().flat_map(|it| it.path).filter(is_near_danger).count() as i32,
        }
    }
}

/// The objects and the tiles that the player meets, and the cells that they cover.
pub(super) fn figures_of(
    layout: &Layout<'_>,
    tiles: impl Iterator<Item = Figure>,
) -> (Vec<Figure>, Grid<bool>) {
    /// A larger object is a zone or a backdrop, and no event on the way.
    const LARGEST_EVENT: i32 = 4;
    let objects = layout.all_members().map(|it| Figure {
        role: it.role,
        cell: it.offset,
        region: it.region,
        is_reward: it.is_reward,
    });
    let figures = Vec::from_iter(objects.chain(tiles));
    let mut is_busy = layout.terrain.map(|_| false);
    let events = figures.iter().filter(|it| it.region.width.max(it.region.height) <= LARGEST_EVENT);
    events.flat_map(|it| it.region.cells()).for_each(|cell| is_busy.set(cell, true));
    (figures, is_busy)
}
