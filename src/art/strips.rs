//! The large shapes of a new map: whole columns or rows of the examples, in a new order.
//!
//! The seed assigns a stretch of some example to each stretch of the level. A beam search then
//! finds the sequence of strips that keeps nearest to that plan, with the fewest seams where it
//! jumps from one place to another. A strip may also move sideways, so that floors meet.

mod plan;
mod search;

use std::ops::Range;
use std::sync::OnceLock;

pub(super) use self::search::{StripGoals, arrange};
use super::theme::{ChannelMark, ExampleCell, MapTheme, NeighbourDirection, StackId, StackOrigin};
use crate::game::{CellRoles, Role, Roles};
use crate::level::{Cell, Grid};

/// Other examples are added until there are this many strips. Joins grow with its square.
const ENOUGH_STRIPS: usize = 360;
/// The best join from a strip is kept for each group of this many strips.
const GROUP: usize = 4;
/// The costs of a join. They trade variety against looks, and were set by eye on real games.
const JOIN: u32 = 12;
const SEAM: u32 = 14;
const OTHER_SHAPE: u32 = 4;
const OTHER_STACK: u32 = 1;
/// How many changes of terrain along a strip are tried as places at which to line it up.
const EDGES_TRIED: usize = 4;
/// A route counts as no further than this from a floor.
const FAR_FROM_FLOOR: u8 = 6;

/// Some maps, cut across a direction.
#[derive(Debug)]
pub(super) struct Strips {
    direction: NeighbourDirection,
    strips: Vec<Strip>,
    /// The strips of each map. The first is the one whose ends a level gets.
    maps: Vec<Range<usize>>,
    /// For each strip and group of strips, the best way on.
    joins: Vec<OnceLock<Option<StripJoin>>>,
}

/// One column or row.
#[derive(Debug)]
struct Strip {
    sources: Vec<ExampleCell>,
    stacks: Vec<StackId>,
    terrain: Vec<Role>,
    /// How far each cell is from a place to stand.
    to_floor: Vec<u8>,
    /// The positions at which its terrain turns into a floor, from the bottom up.
    floors: Vec<i32>,
    /// Whether it is the first of its map, and whether it is the last.
    is_end: [bool; 2],
    /// Whether it is shaped like the one before it, with nothing standing in it.
    is_plain: bool,
    /// Whether its first cell can be repeated without a seam, and whether its last can.
    can_extend: [bool; 2],
    /// For each cell, whether its picture is a large tile that belongs to a cell further out. If
    /// the level's edge came between the two, the cell would show nothing.
    needs_outer_cell: Vec<bool>,
    /// How many of its cells are of another look than the main example's, or `None` if any is
    /// unusable.
    foreign_cells: Option<u32>,
}

/// A jump from one strip to another that does not follow it in its map.
#[derive(Clone, Copy, Debug)]
struct StripJoin {
    to: usize,
    /// What is added to a position along the old strip to get the one beside it in the new.
    shift: i32,
    cost: u32,
}

impl Strips {
    pub fn of_examples(theme: &MapTheme, direction: NeighbourDirection) -> Self {
        let (mut maps, mut count) = (Vec::new(), 0);
        for (example, own) in theme.examples.iter().enumerate() {
            let is_repeat = theme.examples[..example].iter().any(|it| it.stacks == own.stacks);
            if example == 0 || own.shares_look && count < ENOUGH_STRIPS && !is_repeat {
                let size = own.stacks.size();
                maps.push(Grid::from_fn(size, |cell| ExampleCell { example, cell }));
                count +=
                    if direction == NeighbourDirection::Right { size.width } else { size.height }
                        as usize;
            }
        }
        Self::of_maps(theme, &maps, direction)
    }

    pub fn of_maps(
        theme: &MapTheme,
        maps: &[Grid<ExampleCell>],
        direction: NeighbourDirection,
    ) -> Self {
        let (mut strips, mut ranges) = (Vec::new(), Vec::new());
        for map in maps {
            let terrain = map.map(|source| theme.stacks[theme.stack_at(source)].roles.terrain);
            let to_floor = distances_to_floor(&terrain);
            let line = |first: Cell, direction: NeighbourDirection| {
                let cells = (0..).map(move |steps| direction.step(first, steps));
                cells.take_while(|&cell| map.size().contains(cell))
            };
            let first = strips.len();
            for start in line(Cell::new(0, 0), direction) {
                let cells = || line(start, direction.across());
                let is_end = [-1, 1].map(|steps| map.get(direction.step(start, steps)).is_none());
                let sources = cells().map(|cell| map[cell]).collect();
                strips.push(Strip::new(
                    theme,
                    sources,
                    direction.across(),
                    cells().map(|it| to_floor[it]).collect(),
                    is_end,
                ));
            }
            for number in first + 1..strips.len() {
                let has_object = strips[number]
                    .sources
                    .iter()
                    .any(|&it| !theme.objects.anchored_at(it).is_empty());
                strips[number].is_plain =
                    strips[number].terrain == strips[number - 1].terrain && !has_object;
            }
            ranges.push(first..strips.len());
        }
        let joins = vec![OnceLock::new(); strips.len() * strips.len().div_ceil(GROUP)];
        Self { direction, strips, maps: ranges, joins }
    }

    /// The best join from a strip to the group that holds another.
    fn join(&self, theme: &MapTheme, from: usize, near: usize) -> Option<StripJoin> {
        let (groups, group) = (self.strips.len().div_ceil(GROUP), near / GROUP);
        *self.joins[from * groups + group].get_or_init(|| {
            let targets = group * GROUP..((group + 1) * GROUP).min(self.strips.len());
            let joins = targets.filter_map(|to| self.best_join(theme, from, to));
            joins.min_by_key(|join| join.cost)
        })
    }

    fn best_join(&self, theme: &MapTheme, from: usize, to: usize) -> Option<StripJoin> {
        let (old, new) = (&self.strips[from], &self.strips[to]);
        // If one or two strips could repeat, the search would fill the level with them wherever the
        // map is plain.
        if new.is_end[0] || (from.saturating_sub(1)..=from + 1).contains(&to) {
            return None;
        }
        new.foreign_cells?;
        let before_new = &self.strips[to - 1];
        let floors =
            |strip: &Strip| strip.floors.iter().copied().take(EDGES_TRIED).collect::<Vec<_>>();
        let mut shifts = vec![new.len() - old.len()];
        for own in floors(old) {
            shifts.extend(floors(before_new).into_iter().map(|other| other - own));
        }
        shifts.sort_unstable();
        shifts.dedup();
        let join = |shift| StripJoin { to, shift, cost: self.join_cost(theme, from, to, shift) };
        shifts.into_iter().map(join).min_by_key(|join| join.cost)
    }

    /// A join is good if it has no seams, and better if the strip that it leaves resembles the one
    /// that really comes before the new strip.
    fn join_cost(&self, theme: &MapTheme, from: usize, to: usize, shift: i32) -> u32 {
        let (old, new) = (&self.strips[from], &self.strips[to]);
        let before_new = &self.strips[to - usize::from(!new.is_end[0])];
        let cost_at = |position: i32| {
            let (own, other) = (old.index(position), new.index(position + shift));
            if old.stacks[own] == before_new.stacks[other] && !new.is_end[0] {
                return 0;
            }
            let [first, second] = [old.stacks[own], new.stacks[other]].map(|id| &theme.stacks[id]);
            let is_other_shape = old.terrain[own] != before_new.terrain[other];
            let has_met = theme.seams.have_met(old.stacks[own], new.stacks[other], self.direction);
            SEAM * if has_met {
                0
            } else {
                theme.seams.between(first, second, self.direction).min(3)
            } + if is_other_shape { OTHER_SHAPE } else { OTHER_STACK }
        };
        let positions = 0.min(-shift)..old.len().max(new.len() - shift);
        JOIN + positions.map(cost_at).sum::<u32>()
            + (shift - (new.len() - old.len())).unsigned_abs()
    }
}

impl Strip {
    fn new(
        theme: &MapTheme,
        sources: Vec<ExampleCell>,
        along: NeighbourDirection,
        to_floor: Vec<u8>,
        is_end: [bool; 2],
    ) -> Self {
        let stacks: Vec<_> = sources.iter().map(|&source| theme.stack_at(source)).collect();
        let terrain: Vec<_> = stacks.iter().map(|&id| theme.stacks[id].roles.terrain).collect();
        let is_floor = |position: usize| Roles::FLOOR.contains(terrain[position]);
        let floors = (1..terrain.len()).rev().filter(|&it| is_floor(it) && !is_floor(it - 1));
        let foreign = |id: &StackId| match theme.origins[id.index()] {
            StackOrigin::MainExample => Some(0),
            StackOrigin::Other => Some(1),
            StackOrigin::Unusable => None,
        };
        let can_repeat =
            |id: StackId| theme.seams.between(&theme.stacks[id], &theme.stacks[id], along) == 0;
        let needs_outer_cell = |id: &StackId| {
            let mut marks = theme.channels.iter().zip(&theme.stacks[*id].marks);
            marks.any(|(channel, &mark)| match channel.mark(mark) {
                Some(ChannelMark::UnderTile(_, offset)) if along == NeighbourDirection::Down => {
                    offset.y != 0
                }
                Some(ChannelMark::UnderTile(_, offset)) => offset.x != 0,
                _ => false,
            })
        };
        Self {
            needs_outer_cell: stacks.iter().map(needs_outer_cell).collect(),
            can_extend: [stacks[0], stacks[stacks.len() - 1]].map(can_repeat),
            floors: floors.map(|position| position as i32).collect(),
            foreign_cells: stacks.iter().map(foreign).sum(),
            sources,
            stacks,
            terrain,
            to_floor,
            is_end,
            is_plain: false,
        }
    }

    fn len(&self) -> i32 {
        self.stacks.len() as i32
    }

    /// A position along the strip or, past either end, that end.
    #[inline]
    fn index(&self, position: i32) -> usize {
        position.clamp(0, self.len() - 1) as usize
    }
}

/// The steps from each cell to the nearest in which the player can stand. Inside the ground each
/// step counts double, since a route there would need a tunnel.
fn distances_to_floor(terrain: &Grid<Role>) -> Grid<u8> {
    let is_floor = |cell| terrain.get(cell).is_some_and(|role| Roles::FLOOR.contains(role));
    let has_room = |cell: Cell| CellRoles::of(terrain[cell]).has_room();
    let mut distances = Grid::from_fn(terrain.size(), |cell| {
        // If every rung counted, a route would be drawn to ladders as to nothing else.
        if has_room(cell) && terrain[cell] != Role::Ladder && is_floor(cell.below()) {
            0
        } else {
            FAR_FROM_FLOOR
        }
    });
    let cells = || terrain.size().cells();
    for cell in cells().chain(cells().rev()) {
        let nearest = cell.neighbours().into_iter().filter_map(|near| distances.get(near)).min();
        let step = if has_room(cell) { 1 } else { 2 };
        distances[cell] = distances[cell].min(nearest.unwrap_or(FAR_FROM_FLOOR) + step);
    }
    Grid::from_fn(terrain.size(), |cell| distances[cell] + if has_room(cell) { 0 } else { 1 })
}
