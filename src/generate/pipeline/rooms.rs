//! Rooms for a top-down level. A chain knows only the last few cells, and its walls enclose nothing.
//!
//! The level is cut in two again and again, with a wall along each cut. The route makes the doorways
//! that it needs. Every other room is filled in, or is a side room with one doorway and a reward.

use crate::game::{Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::level::{Cell, Grid, PathMark, Region};
use crate::random::HashedRandom;
use crate::rules::CellNeed;

/// The chance, in hundredths, of cutting a room that is small enough already.
const EXTRA_CUT_PERCENT: u32 = 35;
/// The chance of filling in a room that the player need not enter.
const FILLED_PERCENT: u32 = 30;
/// The chance that a room on the way may have hazards by its walls.
const HAZARD_PERCENT: u32 = 45;
/// With no route, the chance of a doorway between two rooms that are joined already.
const LOOP_PERCENT: u32 = 20;

/// Holds a draft's cells to rooms whose sides are within some lengths.
pub(super) fn lay_out_rooms(
    draft: &mut LevelDraft<'_>,
    (shortest, longest): (u8, u8),
    random: HashedRandom,
) {
    let size = draft.size();
    let on_route = draft.template.route.path_layer(size).map(|mark| mark != PathMark::Off);
    let shortest = i32::from(shortest.max(1));
    let cutter = RoomCutter {
        shortest,
        longest: i32::from(longest).max(2 * shortest),
        on_route: &on_route,
        random,
    };
    let rooms = cutter.rooms(size.region().grown(-1, -1));
    if rooms.len() < 2 {
        return;
    }
    let mut wanted = Grid::filled(size, Roles::from(Role::Solid));
    for (room, kind) in connect(&rooms, &on_route, random, &mut wanted) {
        // Pillars may stand in a large room, but none by its walls, where it would blur their line.
        let middle = room.grown(-1, -1);
        let has_pillars = kind == RoomKind::Main && middle.width >= 4 && middle.height >= 2;
        // A chain that may not go on with a wall would fill its place with hazards.
        let has_hazards = kind == RoomKind::Main
            && random.for_purpose("hazards").at(room.origin()).chance(HAZARD_PERCENT);
        for cell in room.cells() {
            wanted[cell] = match has_pillars && middle.contains(cell) {
                true => Roles::ANY,
                false if has_hazards => !Roles::SOLID,
                false => Roles::PASSABLE,
            };
        }
        let reward = draft.roles & Roles::of(&[Role::Food, Role::Bonus]);
        if kind == RoomKind::Side
            && !reward.is_empty()
            && !draft.settings.counts.contains_key(&Role::Food)
        {
            wanted[room.centre()] = reward;
        }
    }
    for (cell, roles) in wanted.iter() {
        draft.limits.narrow(CellNeed::new(cell, roles));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RoomKind {
    /// The route passes through it, or there is no route.
    Main,
    Side,
}

struct RoomCutter<'a> {
    shortest: i32,
    longest: i32,
    on_route: &'a Grid<bool>,
    random: HashedRandom,
}

impl RoomCutter<'_> {
    fn rooms(&self, whole: Region) -> Vec<Region> {
        let (mut rooms, mut waiting) = (Vec::new(), vec![whole]);
        while let Some(region) = waiting.pop().filter(|region| !region.is_empty()) {
            match self.halves(region) {
                Some(halves) => waiting.extend(halves),
                None => rooms.push(region),
            }
        }
        rooms
    }

    /// The two sides of a wall across a region, if it is to be cut. The wall runs along the route
    /// as little as it can.
    fn halves(&self, region: Region) -> Option<[Region; 2]> {
        let random = self.random.at(region.origin()).fork(region.size().area() as u64);
        let is_upright = region.width >= region.height;
        let side = if is_upright { region.width } else { region.height };
        if side <= self.longest && !random.chance(EXTRA_CUT_PERCENT) {
            return None;
        }
        let part = |from: i32, length: i32| match is_upright {
            true => Region { x: region.x + from, width: length, ..region },
            false => Region { y: region.y + from, height: length, ..region },
        };
        // A long region loses one room at a time, so that a longer stroke leaves earlier ones alone.
        let places = self.shortest..(side - self.shortest).min(self.longest + 1);
        let at = places.min_by_key(|&at| {
            let crossings = part(at, 1).cells().filter(|&cell| self.on_route[cell]).count();
            (crossings.max(2), random.fork(at as u64).below(u32::MAX))
        })?;
        Some([part(at + 1, side - at - 1), part(0, at)])
    }
}

/// The rooms that are not filled in. Their doorways are marked in `wanted`.
fn connect(
    rooms: &[Region],
    on_route: &Grid<bool>,
    random: HashedRandom,
    wanted: &mut Grid<Roles>,
) -> Vec<(Region, RoomKind)> {
    let has_route = on_route.values().contains(&true);
    let mut numbers = on_route.map(|_| None);
    for (number, room) in rooms.iter().enumerate() {
        room.cells().for_each(|cell| numbers[cell] = Some(number));
    }
    let is_passed = |room: &Region| room.cells().any(|cell| on_route[cell]);
    let mut kinds =
        Vec::from_iter(rooms.iter().map(|room| is_passed(room).then_some(RoomKind::Main)));
    kinds[0] = kinds[0].or((!has_route).then_some(RoomKind::Main));

    let mut reached = Vec::from_iter((0..rooms.len()).filter(|&room| kinds[room].is_some()));
    while let Some(room) = reached.pop() {
        let mut doorways = doorways(rooms[room], &numbers, on_route);
        tiny_sort::stable::sort_by_key(&mut doorways, |&(other, cell)| {
            (other, random.at(cell).below(u32::MAX))
        });
        doorways.dedup_by_key(|&mut (other, _)| other);
        for (other, cell) in doorways {
            let dice = random.for_purpose("doorway").at(rooms[other].origin());
            let opens = match kinds[other] {
                Some(_) => {
                    !has_route && other > room && dice.fork(room as u64).chance(LOOP_PERCENT)
                }
                None => !has_route || !dice.chance(FILLED_PERCENT),
            };
            if opens {
                wanted[cell] = Role::Open.into();
                reached.extend(kinds[other].is_none().then_some(other));
                kinds[other].get_or_insert(if has_route { RoomKind::Side } else { RoomKind::Main });
            }
        }
    }
    rooms.iter().zip(kinds).filter_map(|(&room, kind)| Some((room, kind?))).collect()
}

/// The cells of a room's walls that have another room right behind them, each with its number.
fn doorways(
    room: Region,
    numbers: &Grid<Option<usize>>,
    on_route: &Grid<bool>,
) -> Vec<(usize, Cell)> {
    let ways = room.cells().flat_map(|inside| inside.neighbours().map(|wall| (inside, wall)));
    let through = |(inside, wall): (Cell, Cell)| {
        let behind = wall.offset(wall.x - inside.x, wall.y - inside.y);
        Some((numbers.get(behind)??, wall)).filter(|_| !room.contains(wall) && !on_route[wall])
    };
    ways.filter_map(through).collect()
}
