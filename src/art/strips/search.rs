//! The beam search for a sequence of strips.

use rustc_hash::FxHashMap;

use super::plan::{StripTarget, plan, stretch_of};
use super::{GROUP, JOIN, SEAM, Strip, Strips};
use crate::art::terrain::keep_least;
use crate::art::theme::{ExampleCell, MapTheme, NeighbourDirection};
use crate::game::Role;
use crate::level::{Cell, Grid, Size};
use crate::random::HashedRandom;

/// How many sequences are kept at each step, and how many of those may jump.
const BEAM: usize = 64;
const JUMPERS: usize = 16;
/// With a route, a strip is settled once the search is this far past it. Drawing on then cannot
/// change the strips that lie further back.
const LOOK_AHEAD: usize = 12;
/// The costs of one strip. Like those of a join, they were set by eye on real games.
const OFF_PLAN: u32 = 7;
const AS_IN_MAIN_EXAMPLE: u32 = 10;
const LONG_RUN: u32 = 10;
const REPEAT: u32 = 16;
const PLAIN_REPEAT: u32 = 6;
const FOREIGN_CELL: u32 = 3;
const CHANGED_EDGE: u32 = 10;
const ROUTE_STEP_FROM_FLOOR: u32 = 7;
const WRONG_TERRAIN: u32 = 4;
/// For each cell of the level's last few strips, if they are not the main example's last few.
const WRONG_END: u32 = 20;
const END_STRIPS: usize = 2;

/// What the level should be like, as far as whole strips can see to it.
#[derive(Clone, Debug, Default)]
pub(in crate::art) struct StripGoals {
    /// Cells that should be near a floor.
    pub route: Vec<Cell>,
    /// Cells whose terrain is settled.
    pub terrain: Vec<(Cell, Role)>,
}

/// The source of each cell of a level.
pub(in crate::art) fn arrange(
    theme: &MapTheme,
    strips: &Strips,
    size: Size,
    goals: &StripGoals,
    random: HashedRandom,
) -> Grid<ExampleCell> {
    let split =
        |Cell { x, y }| if strips.direction == NeighbourDirection::Right { (x, y) } else { (y, x) };
    let (length, breadth) = split(Cell::new(size.width, size.height));
    let mut places = plan(strips, length as usize, random);
    for (step, position) in goals.route.iter().map(|&cell| split(cell)) {
        places[step as usize].route.push(position);
    }
    for &(cell, role) in &goals.terrain {
        places[split(cell).0 as usize].terrain.push((split(cell).1, role));
    }
    let may_shift = !theme.is_top_down && strips.direction == NeighbourDirection::Right;
    let chosen = StripSequenceSearch { theme, strips, breadth, places, may_shift, random }.run();
    Grid::from_fn(size, |cell| {
        let (step, position) = split(cell);
        let PlacedStrip { strip, shift } = chosen[step as usize];
        let strip = &strips.strips[strip];
        strip.sources[strip.index(position + shift)]
    })
}

/// A strip in the level. A position in the level plus `shift` is a position along the strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct PlacedStrip {
    strip: usize,
    shift: i32,
}

/// The end of a sequence.
#[derive(Clone, Copy)]
struct BeamNode {
    placed: PlacedStrip,
    cost: u32,
    /// The position in the previous step's beam of the rest of the sequence.
    parent: usize,
    /// How many strips it has taken since its last jump.
    run: usize,
    used: RecentStrips,
}

/// The strips that a sequence has taken lately, as a small Bloom filter.
#[derive(Clone, Copy, Default)]
struct RecentStrips([u64; 8]);

impl RecentStrips {
    /// Adds a strip, and says whether it was there already.
    fn insert(&mut self, strip: usize) -> bool {
        let (word, bit) = (&mut self.0[strip / 64 % 8], 1 << (strip % 64));
        std::mem::replace(word, *word | bit) & bit != 0
    }
}

struct StripSequenceSearch<'a> {
    theme: &'a MapTheme,
    strips: &'a Strips,
    breadth: i32,
    places: Vec<StripTarget>,
    /// Whether strips may move sideways for the sake of a route, as ground can rise and sink.
    may_shift: bool,
    random: HashedRandom,
}

impl StripSequenceSearch<'_> {
    fn run(&self) -> Vec<PlacedStrip> {
        let mut beams: Vec<Vec<BeamNode>> = Vec::with_capacity(self.places.len());
        let has_route = self.places.iter().any(|place| !place.route.is_empty());
        let mut cheapest = FxHashMap::<PlacedStrip, usize>::default();
        for step in 0..self.places.len() {
            let mut beam: Vec<BeamNode> = Vec::new();
            cheapest.clear();
            let mut offer = |node: BeamNode| {
                let position = *cheapest.entry(node.placed).or_insert(beam.len());
                match beam.get_mut(position) {
                    Some(known) if known.cost <= node.cost => {}
                    Some(known) => *known = node,
                    None => beam.push(node),
                }
            };
            match beams.last() {
                Some(previous) => self.continue_from(previous, step, &mut offer),
                None => self.beginnings().for_each(offer),
            }
            for node in &mut beam {
                let cost = self.cost_at(step, node.placed) + self.history_cost(step, node);
                node.cost = node.cost.saturating_add(cost);
            }
            keep_least(&mut beam, BEAM, |node| (node.cost, node.placed));
            if has_route {
                let earlier = |node: &BeamNode| {
                    beams
                        .iter()
                        .rev()
                        .take(LOOK_AHEAD - 1)
                        .fold(node.parent, |position, beam| beam[position].parent)
                };
                let settled = beam.first().map(earlier);
                beam.retain(|node| Some(earlier(node)) == settled);
            }
            beam.shrink_to_fit();
            beams.push(beam);
        }
        let mut position = 0;
        let trace = |beam: &Vec<BeamNode>| {
            let node = beam[position];
            position = node.parent;
            node.placed
        };
        let mut chosen: Vec<_> = beams.iter().rev().map(trace).collect();
        chosen.reverse();
        chosen
    }

    fn beginnings(&self) -> impl Iterator<Item = BeamNode> {
        let first = self.strips.maps[0].start;
        self.shifts_for(first).map(move |shift| BeamNode {
            placed: PlacedStrip { strip: first, shift },
            cost: 0,
            parent: 0,
            run: 0,
            used: RecentStrips::default(),
        })
    }

    /// The shifts that a strip may have when it is joined to nothing.
    fn shifts_for(&self, strip: usize) -> impl Iterator<Item = i32> + use<> {
        let spare = self.strips.strips[strip].len() - self.breadth;
        let reach = if self.may_shift { (self.breadth * 2 / 3).min(24) } else { 0 };
        spare.min(0) - reach..=spare.max(0) + reach
    }

    fn continue_from(&self, previous: &[BeamNode], step: usize, offer: &mut impl FnMut(BeamNode)) {
        let (strips, place) = (self.strips, &self.places[step]);
        let anywhere =
            self.random.for_purpose("detour").fork(step as u64).below(strips.strips.len() as u32);
        for (parent, &BeamNode { placed, cost, run, used, .. }) in previous.iter().enumerate() {
            let mut go = |strip, shift, extra: u32| {
                offer(BeamNode {
                    placed: PlacedStrip { strip, shift },
                    cost: cost.saturating_add(extra),
                    parent,
                    run: if extra == 0 { run + 1 } else { 0 },
                    used,
                });
            };
            let next = placed.strip + 1;
            if !strips.strips[placed.strip].is_end[1] && strips.strips[next].foreign_cells.is_some()
            {
                go(next, placed.shift, 0);
            }
            if parent >= JUMPERS {
                continue;
            }
            let planned = place.planned.clone().step_by(GROUP);
            for near in planned.chain([placed.strip.saturating_sub(GROUP), anywhere as usize]) {
                if let Some(join) = strips.join(self.theme, placed.strip, near) {
                    go(join.to, placed.shift + join.shift, join.cost);
                }
            }
            if parent < JUMPERS / 4 {
                for PlacedStrip { strip, shift } in self.forced_jumps(placed, step, parent == 0) {
                    go(
                        strip,
                        shift,
                        strips.join_cost(self.theme, placed.strip, strip, shift - placed.shift),
                    );
                }
            }
        }
    }

    /// Jumps that are tried whatever they cost, so that the search always has a way on: to the
    /// strips that lead to the main example's far end, to the height of the route, and to the same
    /// strip again.
    fn forced_jumps(&self, from: PlacedStrip, step: usize, is_best: bool) -> Vec<PlacedStrip> {
        let (strips, main_example) = (&self.strips.strips, &self.strips.maps[0]);
        let mut jumps = Vec::from_iter(is_best.then_some(from));
        let (to_go, place) = (self.places.len() - step, &self.places[step]);
        if to_go < main_example.len() / 3 + 1 {
            let strip = main_example.end - to_go;
            jumps.push(PlacedStrip { strip, shift: strips[strip].len() - self.breadth });
            let join = self.strips.best_join(self.theme, from.strip, strip);
            jumps.extend(join.map(|join| PlacedStrip { strip, shift: from.shift + join.shift }));
        }
        if let Some(&position) = place.route.last().filter(|_| self.may_shift) {
            let pick = self.random.for_purpose("cliff").fork(step as u64).fork(from.strip as u64);
            let strip = place.planned.start + pick.below(place.planned.len() as u32) as usize;
            let floors = strips[strip]
                .floors
                .iter()
                .take(2)
                .filter(|_| strips[strip].foreign_cells.is_some());
            jumps.extend(floors.map(|floor| PlacedStrip { strip, shift: floor - 1 - position }));
        }
        jumps
    }

    /// The weight of being unlike the examples. It is low with a route, which makes a level new by
    /// itself. Without one it grows with the strips' length, as the cost of their seams does.
    fn boldness(&self, step: usize) -> u32 {
        match self.places[step].route.is_empty() {
            true if self.theme.is_top_down => 1 + self.breadth as u32 / 12,
            true => 2,
            false => 1,
        }
    }

    /// What it costs to copy a long stretch in one piece, or a strip for the second time.
    fn history_cost(&self, step: usize, node: &mut BeamNode) -> u32 {
        // A level that is longer than its example has to repeat it.
        if step.is_multiple_of(self.strips.maps[0].len()) {
            node.used = RecentStrips::default();
        }
        let repeat =
            if self.strips.strips[node.placed.strip].is_plain { PLAIN_REPEAT } else { REPEAT };
        let is_long = node.run > 2 * stretch_of(self.strips);
        self.boldness(step)
            * (u32::from(node.used.insert(node.placed.strip)) * repeat
                + u32::from(is_long) * LONG_RUN)
    }

    fn cost_at(&self, step: usize, PlacedStrip { strip: number, shift }: PlacedStrip) -> u32 {
        let (place, strip) = (&self.places[step], &self.strips.strips[number]);
        let is_on = |is_true: bool, cost: u32| if is_true { cost } else { 0 };
        let at = |position: i32| strip.index(position + shift);
        let to_floor = place.route.iter().map(|&position| u32::from(strip.to_floor[at(position)]));
        let wrong =
            place.terrain.iter().filter(|&&(position, role)| strip.terrain[at(position)] != role);
        let (to_go, main_example) = (self.places.len() - step, &self.strips.maps[0]);
        // A wall of trees or the like is seldom one strip thick.
        let is_wrong_end = to_go <= END_STRIPS.min(main_example.len() / 4).max(1)
            && number + to_go != main_example.end;
        let is_as_in_main = number.abs_diff(step) <= stretch_of(self.strips) / 2
            && self.strips.maps[0].contains(&number)
            && !place.is_near_end;
        self.boldness(step)
            * (is_on(!place.planned.contains(&number), OFF_PLAN)
                + is_on(is_as_in_main, AS_IN_MAIN_EXAMPLE))
            + FOREIGN_CELL * strip.foreign_cells.unwrap_or(self.breadth as u32)
            + self.boldness(step) * self.edge_cost(strip, shift)
            + ROUTE_STEP_FROM_FLOOR * to_floor.sum::<u32>() / place.route.len().max(1) as u32
            + WRONG_TERRAIN * wrong.count() as u32
            + is_on(is_wrong_end, WRONG_END * self.breadth as u32)
            + is_on(to_go > 1 && strip.is_end[1], JOIN)
    }

    /// What it costs that a strip is cut short by the level's edges, or drawn out to reach them.
    fn edge_cost(&self, strip: &Strip, shift: i32) -> u32 {
        let cost = |end: usize, shown: usize, overhang: i32| match overhang {
            ..=-1 if !strip.can_extend[end.min(1)] => SEAM * overhang.unsigned_abs().min(3),
            1.. if strip.needs_outer_cell[shown] => 8 * CHANGED_EDGE,
            1.. if strip.terrain[shown] != strip.terrain[end] => 2 * CHANGED_EDGE,
            1.. if strip.stacks[shown] != strip.stacks[end] && self.theme.is_top_down => {
                CHANGED_EDGE
            }
            _ => 0,
        };
        let (last, spare) = (strip.index(i32::MAX), strip.len() - self.breadth);
        cost(0, strip.index(shift), shift)
            + cost(last, strip.index(shift + self.breadth - 1), spare - shift)
            + (shift - spare).unsigned_abs() / 4
    }
}
