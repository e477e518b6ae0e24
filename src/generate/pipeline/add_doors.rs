//! Locking the way through a finished level: a door across it, and a key off the way before it.
//!
//! A door is added only where the level cannot be won without its key, with a wall beside it if
//! that takes one. A level gets one door at most, so no order of opening can strand the player.

use std::ops::Range;

use super::constraint::Playability;
use super::resample::ResampledLevel;
use crate::art::MapSketch;
use crate::budget::Budget;
use crate::game::{Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::without::unwanted_roles;
use crate::level::{Cell, Grid, MarkKind, Region, Size, Tile};
use crate::random::HashedRandom;
use crate::rules::{Action, CellNeed, Solution, Step, needs_of, play};
use crate::solve::{Monitor, RepairEffort, SideTrip, Solver, around_mark};

/// How far along the solution a door may be, and is best, in hundredths.
const DOOR_RANGE: (usize, usize) = (35, 92);
const BEST_DOOR: usize = 70;
/// How many places are tried, the cheapest first. Each takes a search that fails.
const PLACES_TRIED: usize = 4;
/// The cells of wall that are worth building to have the door one hundredth nearer its best place.
const WALL_PER_HUNDREDTH: usize = 1;
/// The longest wall that is built out from a door that is seen from above, to each side.
const LONGEST_WALL: usize = 8;
/// A player who falls straight down so many cells may not get back up.
const LONG_DROP: usize = 4;
/// How far from the way a key lies if it can, and at the least. With no such place it lies on the way.
const KEY_DISTANCES: [i32; 3] = [6, 3, 2];
/// The fewest steps between the mark of a key and its door, and the most cells from that mark to the key.
const KEY_BEFORE_DOOR: usize = 4;
const KEY_FROM_MARK: i32 = 2;
/// How many states the trip to a key and back may take, which keeps it short.
const STATES_FOR_KEY: u64 = 3000;
const STATES_FOR_MARKED_KEY: u64 = 30_000;

/// A door across the solution, and the wall that leaves no way round it.
struct DoorPlace {
    /// The step of the solution that enters it.
    step: usize,
    door: Region,
    wall: Vec<Cell>,
}

/// The level with a door and its key, if its game or its example has those and there is a place for them.
pub(super) fn add_doors<R: Solver>(
    rules: &R,
    draft: &mut LevelDraft<'_>,
    sketch: Option<&MapSketch>,
    plain: ResampledLevel,
    random: HashedRandom,
    monitor: &Monitor,
) -> ResampledLevel {
    let Some(size) = door_size(draft, sketch) else { return plain };
    // A key that a redrawn level has is taken up, and put back if the new door needs it there.
    let mut level = plain.clone();
    old_place(draft, Role::Key)
        .filter(|&it| !draft.is_free(it))
        .into_iter()
        .for_each(|it| level.tiles[it] = draft.game.empty_tile());
    let (steps, board) = (level.solution.steps(), draft.board(&level.tiles));
    let mut limits = draft.limits.clone();
    for need in needs_of(rules, &board, &level.solution) {
        limits.narrow(need);
    }
    let may_wall = |cell: &Cell| {
        let figure = draft.game.cell_roles(level.tiles[*cell]).figure;
        limits.at(*cell).contains(Role::Solid)
            && figure.is_none_or(|it| !Roles::ESSENTIAL.contains(it))
    };
    let mut places = door_places(draft, &level, size);
    places.retain(|place| place.wall.iter().all(may_wall));

    let actions = level.solution.actions();
    let playability = Playability::new(rules, RepairEffort::Quick, monitor);
    let locked = places.iter().take(PLACES_TRIED).find_map(|place| {
        let tiles = place.built_in(&level.tiles, draft)?;
        if !playability.is_stuck_from_start(draft, &draft.board(&tiles)) {
            return None;
        }
        // A key before a drop could be missed for good.
        let last_drop = steps[..place.step]
            .windows(LONG_DROP)
            .rposition(|it| it.iter().all(|it| matches!(it.action, Action::Fall | Action::Dip)));
        let before_door = last_drop.map_or(0, |at| at + LONG_DROP)..place.step;
        let (key, for_key) = (draft.game.tile_with_role(Role::Key)?, cells_for_key(draft, &tiles));
        let with_key = |cell: Cell, actions: &[Action]| {
            let mut tiles = (for_key.get(cell) == Some(true)).then(|| tiles.clone())?;
            tiles[cell] = key;
            let solution = Solution::replay(rules, &draft.board(&tiles), board.start()?, actions)?;
            Some((place, tiles, solution))
        };
        let trips = trips_for_key(
            rules,
            draft,
            (&tiles, &for_key),
            (&actions, before_door.clone()),
            monitor,
        );
        let aside = trips.into_iter().find_map(|(step, trip)| {
            with_key(trip.place, &[&actions[..step], &trip.actions, &actions[step..]].concat())
        });
        aside.or_else(|| {
            let walked = steps[before_door].iter().map(|step| step.cell);
            let trail = Vec::from_iter(walked.filter(|&cell| rules.can_rest(&board, cell)));
            let free = trail.iter().copied().filter(|&it| for_key.get(it) == Some(true));
            let marked = wanted_place(draft, Role::Key)
                .and_then(|mark| free.min_by_key(|it| it.distance(mark)));
            with_key(marked.or_else(|| Some(key_on(&trail, draft, &tiles, random)?.0))?, &actions)
        })
    });
    let Some((place, tiles, solution)) = locked else { return plain };
    for &cell in &place.wall {
        draft.limits.narrow(CellNeed::new(cell, Role::Solid));
    }
    ResampledLevel { tiles, solution, ..level }
}

/// The lowest cell of the key or the door that a level had before it was redrawn.
fn old_place(draft: &LevelDraft<'_>, role: Role) -> Option<Cell> {
    let has_role = |tile| draft.game.has_role(tile, role);
    draft.is_redrawn.then(|| draft.template.tiles().cells_where(has_role).last())?
}

/// Where a key or a door should be: where it was, unless its mark is elsewhere.
fn wanted_place(draft: &LevelDraft<'_>, role: Role) -> Option<Cell> {
    let mark =
        draft.template.route.marked(if role == Role::Key { MarkKind::Key } else { MarkKind::Door });
    let stays =
        |&old: &Cell| draft.is_fixed(old) || mark.is_none_or(|it| around_mark(it).contains(old));
    old_place(draft, role).filter(stays).or(mark)
}

/// The cells in which a key may lie. It changes only its own cell, so in a redrawn level that may be
/// outside the part that is redrawn.
fn cells_for_key(draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Grid<bool> {
    let fixed = old_place(draft, Role::Key).filter(|&it| draft.is_fixed(it));
    Grid::from_fn(tiles.size(), |cell| match fixed {
        Some(fixed) => cell == fixed,
        None if draft.is_free(cell) => is_empty(cell, draft, tiles),
        None => {
            draft.is_redrawn && !draft.is_fixed(cell) && draft.game.role(tiles[cell]) == Role::Open
        }
    })
}

/// The places along a level's way that a door fits, the best first. They come after a key's mark.
fn door_places(draft: &LevelDraft<'_>, level: &ResampledLevel, size: Size) -> Vec<DoorPlace> {
    let (steps, door) = (level.solution.steps(), wanted_place(draft, Role::Door));
    let nearest = |cell: Cell| (0..steps.len()).min_by_key(|&it| steps[it].cell.distance(cell));
    let (first, last) = if door.is_some() || draft.is_redrawn { (0, 100) } else { DOOR_RANGE };
    let key = wanted_place(draft, Role::Key).and_then(nearest).map_or(0, |it| it + KEY_BEFORE_DOOR);
    let range = key.max(steps.len() * first / 100)..steps.len() * last / 100;
    let mut places =
        Vec::from_iter(range.filter_map(|it| DoorPlace::at(it, size, steps, draft, &level.tiles)));
    tiny_sort::stable::sort_by_key(&mut places, |place| match door {
        Some(mark) => steps[place.step].cell.distance(mark) as usize,
        None => {
            place.wall.len()
                + WALL_PER_HUNDREDTH * (100 * place.step / steps.len()).abs_diff(BEST_DOOR)
        }
    });
    places
}

/// Trips to places for a key off the way, each with the step of the way that it begins at. Those to
/// the places furthest from the way come first.
fn trips_for_key<R: Solver>(
    rules: &R,
    draft: &LevelDraft<'_>,
    (locked, for_key): (&Grid<Tile>, &Grid<bool>),
    (actions, before_door): (&[Action], Range<usize>),
    monitor: &Monitor,
) -> Vec<(usize, SideTrip)> {
    let (board, open) = (draft.board(locked), draft.board(locked).without_doors());
    let Some(start) = board.start() else { return Vec::new() };
    let states = Vec::from_iter(play(rules, &open, rules.start(&open, start), actions));
    let stands = |&step: &usize| {
        states.get(step).is_some_and(|it| rules.is_settled(it) && rules.can_rest(&board, it.cell))
    };
    let forks = Vec::from_iter(before_door.filter(stands));
    if let Some(wanted) = wanted_place(draft, Role::Key) {
        let fork = forks.into_iter().min_by_key(|&it| states[it].cell.distance(wanted));
        let trip = |reach: i32| {
            let is_there =
                |cell: Cell| for_key.get(cell) == Some(true) && cell.distance(wanted) <= reach;
            let budget = &mut Budget::new(STATES_FOR_MARKED_KEY, monitor);
            Some((fork?, SideTrip::find(rules, &board, &states[fork?], &is_there, budget)?))
        };
        let exact = (old_place(draft, Role::Key) == Some(wanted)).then_some(0);
        return exact.into_iter().chain([KEY_FROM_MARK]).find_map(trip).into_iter().collect();
    }
    let forks = [2, 3, 1].into_iter().filter_map(|quarter| forks.get(forks.len() * quarter / 4));
    let trip = |(distance, &step): (i32, &usize)| {
        let is_aside = |cell: Cell| {
            for_key.get(cell) == Some(true)
                && states.iter().all(|it| it.cell.distance(cell) >= distance)
        };
        let budget = &mut Budget::new(STATES_FOR_KEY, monitor);
        Some((step, SideTrip::find(rules, &board, &states[step], &is_aside, budget)?))
    };
    let tries = KEY_DISTANCES.into_iter().flat_map(|it| forks.clone().map(move |step| (it, step)));
    tries.filter_map(trip).take(2).collect()
}

/// A cell for a key in the middle half of the way to a door, if one is free, and the tile to put there.
pub(super) fn key_on(
    trail: &[Cell],
    draft: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
    random: HashedRandom,
) -> Option<(Cell, Tile)> {
    let middle = trail.len() / 4..trail.len() * 3 / 4;
    let free = trail.iter().enumerate().filter(|&(_, &cell)| is_empty(cell, draft, tiles));
    let random = random.for_purpose("key");
    let (_, &cell) =
        free.min_by_key(|&(at, &cell)| (!middle.contains(&at), random.at(cell).below(u32::MAX)))?;
    Some((cell, draft.game.tile_with_role(Role::Key)?))
}

/// The size of the door to add: that of the main example's or, with no maps, of the player.
fn door_size(draft: &LevelDraft<'_>, sketch: Option<&MapSketch>) -> Option<Size> {
    let is_asked =
        wanted_place(draft, Role::Door).or(draft.template.route.marked(MarkKind::Key)).is_some();
    // What is asked for may be like that of any example.
    let can_be_lent = |it: &MapSketch| {
        let unwanted = unwanted_roles(draft.game, draft.settings);
        Roles::KEY_AND_DOOR
            .iter()
            .all(|role| it.theme().has_figure(role) && !unwanted.contains(role))
    };
    let is_wanted = (Roles::KEY_AND_DOOR.is_within(draft.roles)
        || is_asked && sketch.is_some_and(can_be_lent))
        && (!draft.is_partial || draft.is_redrawn && is_asked)
        && draft.kept(Role::Door).next().is_none();
    let Some(sketch) = is_wanted.then_some(sketch)? else {
        return Some(draft.game.movement().player_cells());
    };
    let mut examples = sketch.theme().structures().take(if is_asked { usize::MAX } else { 1 });
    examples.find_map(|example| {
        let doors = example.map(|cell| cell.figure == Some(Role::Door)).connected_groups();
        Region::bounding(doors.into_iter().next()?).map(Region::size)
    })
}

fn is_empty(cell: Cell, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> bool {
    draft.is_free(cell) && matches!(draft.game.role(tiles[cell]), Role::Open | Role::Bonus)
}

impl DoorPlace {
    /// The place at one step of a solution, if the player goes straight through there and a door fits.
    fn at(
        step: usize,
        size: Size,
        steps: &[Step],
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
    ) -> Option<Self> {
        let near = steps.get(step.checked_sub(1)?..step + 3)?;
        let (cell, action) = (near[1].cell, near[1].action);
        let door = Region::standing_at(cell, size);
        let is_top_down = matches!(draft.game.movement(), Movement::TopDown { .. });
        let crosses_sideways = near[0].cell.y == cell.y;
        let suits = match crosses_sideways {
            true => size.height >= size.width,
            false => is_top_down && size.width >= size.height,
        };
        let is_straight = near.iter().all(|it| it.action == action && !it.action.is_airborne());
        if !suits || !is_straight || !door.cells().all(|it| is_empty(it, draft, tiles)) {
            return None;
        }
        let is_open = |&it: &Cell| {
            tiles.get(it).is_some_and(|tile| !Roles::SOLID.contains(draft.game.role(tile)))
        };
        let open_run = |from: Cell, (dx, dy): (i32, i32)| {
            (1..).map(move |steps| from.offset(steps * dx, steps * dy)).take_while(is_open)
        };
        let wall: Vec<_> = match (is_top_down, crosses_sideways) {
            // It goes up to the roof, since a body jumps further than its plan on cells does. A wall
            // of one column would look like a pole, and few tilesets can draw one.
            (false, _) => {
                Region::new(door.x - 1, 0, size.width + 2, door.y).cells().filter(is_open).collect()
            }
            (true, true) => {
                open_run(door.origin(), (0, -1)).chain(open_run(cell, (0, 1))).collect()
            }
            (true, false) => {
                let right = cell.offset(size.width - 1, 0);
                open_run(cell, (-1, 0)).chain(open_run(right, (1, 0))).collect()
            }
        };
        (!is_top_down || wall.len() <= 2 * LONGEST_WALL).then_some(Self { step, door, wall })
    }

    fn built_in(&self, tiles: &Grid<Tile>, draft: &LevelDraft<'_>) -> Option<Grid<Tile>> {
        let (mut tiles, game) = (tiles.clone(), draft.game);
        let (door, solid) = (game.tile_with_role(Role::Door)?, game.tile_with_role(Role::Solid)?);
        self.door.cells().for_each(|cell| tiles[cell] = door);
        self.wall.iter().for_each(|&cell| tiles[cell] = solid);
        Some(tiles)
    }
}
