//! Finding the shortcuts that a plan leaves open by playing it, and barring each.
//!
//! A shortcut and the planned way enclose some cells. Any wall from among those to the level's edge
//! must cross the shortcut, so the one is taken that needs the least new ground.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::game::{Movement, Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::pieces::goals::{Goals, LevelRequest};
use crate::pieces::library::PieceLibrary;
use crate::pieces::materials::STEPS;
use crate::pieces::move_cache::MoveCache;
use crate::pieces::plan::Plan;
use crate::pieces::reach::Reach;
use crate::rules::CellNeed;
use crate::solve::{NEAR_ROUTE, missed_stretches};

/// The most times that a plan is played.
const MOST_PLAYS: usize = 24;
/// How many in a hundred cells of the route the shortest way may leave out.
const MISSED_PERCENT: usize = 4;
/// The costs of a cell of a wall: one that is there, a new one, and one in the room around the way.
const OLD_CELL: u32 = 1;
const NEW_CELL: u32 = 10;
const CROWDING_CELL: u32 = 40;
/// How many times as much a new cell costs where a wall rises. Few games have art for one in the sky.
const STANDING_WALL: u32 = 3;
/// The cost of a corner in new ground.
const TURN: u32 = 15;
/// How far a wall reaches past the shortcut at least. It grows if the player still gets round it.
const OVERHANG: usize = 3;
/// How far a wall may reach to each side of a shortcut that it plugs.
const LONGEST_PLUG: i32 = 8;
/// A platform that only a shortcut uses is taken away, if it has no more cells than this.
const LARGEST_PLATFORM: usize = 40;

/// Adds what keeps the shortest way through some terrain on the route.
pub(in crate::pieces) fn bar_shortcuts(
    plan: &mut Plan,
    library: &PieceLibrary,
    (request, goals): (&LevelRequest<'_>, &Goals),
    terrain: &Grid<Role>,
) -> Option<()> {
    let (size, first) = (terrain.size(), *plan.way.first()?);
    let player = library.examples.best_player();
    let column = goals.finish.or(library.study.ends_at_right.then_some(size.width - 1));
    let last = *plan.way.last()?;
    let finish = column.map_or(Region::at(last), |x| Region::new(x.min(last.x), 0, 1, size.height));
    let mut route = request.route.to_vec();
    for stretch in missed_stretches(&plan.path, &route, size).into_iter().rev() {
        route.drain(stretch);
    }
    for plays in 0..MOST_PLAYS {
        let terrain = &plan.applied_to(terrain);
        let cache = &mut MoveCache::new(player, terrain);
        let reach = Reach::from(first, terrain, cache, Some(&goals.from_route));
        let way = reach.way_to(finish.cells().filter_map(|it| reach.passes(it)).min()?);
        let mut cells = vec![first];
        cells.extend(way.iter().flat_map(|it| it.path));
        cells.extend(cells[cells.len() - 1].line_to(finish_near(&cells, finish)));
        let mut missed = missed_stretches(&cells, &route, size);
        let missed_cells: usize = missed.iter().map(ExactSizeIterator::len).sum();
        if missed_cells <= (MISSED_PERCENT * route.len()).div_ceil(100) {
            break;
        }
        let astray = way.iter().filter(|it| i32::from(goals.from_route[it.to]) > NEAR_ROUTE);
        let mut floors = astray.filter(|_| player.has_gravity()).map(|it| it.to.below());
        if let Some(platform) = floors.find_map(|it| platform_at(plan, it, request, terrain)) {
            platform.into_iter().for_each(|it| plan.bar(CellNeed::new(it, Role::Open)));
            continue;
        }
        let search = WallSearch::new(plan, request, terrain, &cells, column.map(|_| finish.x));
        missed.sort_unstable_by_key(|it| (Reverse(it.len()), it.start));
        let mut walls = missed
            .iter()
            .filter_map(|it| search.wall_from(route[(it.start + it.end) / 2], OVERHANG + plays));
        for cell in walls.next().or_else(|| search.plug(&cells, plan))? {
            plan.needs[cell] = Roles::ANY;
            plan.bar(CellNeed::new(cell, Roles::SOLID));
        }
    }
    Some(())
}

/// The cells of the platform that has one, if it is one-way or hangs in the air, and the way does
/// without it.
fn platform_at(
    plan: &Plan,
    cell: Cell,
    request: &LevelRequest<'_>,
    terrain: &Grid<Role>,
) -> Option<Vec<Cell>> {
    let (inner, mut cells, mut next) = (terrain.size().region().grown(-1, -1), vec![cell], 0);
    while let Some(&cell) = cells.get(next) {
        let may_go = || request.is_free[cell] && plan.needs[cell].contains(Role::Open);
        if !inner.contains(cell) && terrain[cell] != Role::OneWay
            || !may_go()
            || cells.len() > LARGEST_PLATFORM
        {
            return None;
        }
        let is_new = |it: &Cell| terrain.get(*it) == Some(terrain[cell]) && !cells.contains(it);
        cells.extend(Vec::from_iter(cell.neighbours().into_iter().filter(is_new)));
        next += 1;
    }
    Some(cells)
}

/// The cell of the finish that is nearest to the end of a way.
fn finish_near(way: &[Cell], finish: Region) -> Cell {
    let nearest = way.last().and_then(|last| finish.cells().min_by_key(|it| it.distance(*last)));
    nearest.unwrap_or(finish.origin())
}

/// Finds walls across one shortcut.
struct WallSearch {
    /// What each cell costs as part of a wall, if it may be.
    costs: Grid<Option<u32>>,
    is_shortcut: Grid<bool>,
    /// The cells between the shortcut and the planned way.
    is_enclosed: Grid<bool>,
    /// The column that wins, if any cell of one does. A wall that ends in it shuts nothing.
    finish: Option<i32>,
    has_gravity: bool,
}

impl WallSearch {
    fn new(
        plan: &Plan,
        request: &LevelRequest<'_>,
        terrain: &Grid<Role>,
        shortcut: &[Cell],
        finish: Option<i32>,
    ) -> Self {
        let (size, mut is_shortcut) = (terrain.size(), terrain.map(|_| false));
        shortcut.iter().for_each(|&cell| is_shortcut.set(cell, true));
        let mut is_enclosed = is_shortcut.map(|it| !it);
        let ends = shortcut.last().zip(plan.path.last());
        let between_ends = ends.into_iter().flat_map(|(from, &to)| from.line_to(to));
        plan.path.iter().copied().chain(between_ends).for_each(|it| is_enclosed.set(it, false));
        let inner = size.region().grown(-1, -1);
        for group in is_enclosed.connected_groups() {
            if group.iter().any(|&it| !inner.contains(it)) {
                group.into_iter().for_each(|it| is_enclosed[it] = false);
            }
        }
        let has_gravity = !matches!(request.game.movement(), Movement::TopDown { .. });
        let cost = |cell: Cell| match () {
            () if finish.is_some_and(|x| cell.x > x) => None,
            () if Roles::SOLID.contains(terrain[cell]) => Some(OLD_CELL),
            () if !request.is_free[cell] => None,
            () if plan.needs[cell].contains(Role::Solid) => Some(NEW_CELL),
            () => (!plan.is_needed(cell)).then_some(CROWDING_CELL),
        };
        Self { costs: Grid::from_fn(size, cost), is_shortcut, is_enclosed, finish, has_gravity }
    }

    /// The cheapest wall from near a cell of the route, up to so many cells past the shortcut.
    fn wall_from(&self, missed: Cell, overhang: usize) -> Option<Vec<Cell>> {
        let mut wall = self.line_to_edge(missed)?;
        let crossing = wall.iter().rposition(|&it| self.is_shortcut[it])?;
        wall.truncate(crossing + 1 + overhang);
        Some(wall)
    }

    /// The shortest straight wall across the shortcut that has ground at both ends.
    fn plug(&self, shortcut: &[Cell], plan: &Plan) -> Option<Vec<Cell>> {
        let is_new = |it: &Cell| self.costs.get(*it).flatten().is_some_and(|it| it != OLD_CELL);
        let across = |cell: Cell, by: Cell| {
            let mut wall = vec![cell];
            for side in [1, -1] {
                let line =
                    (1..=LONGEST_PLUG).map(|it| cell.offset(side * it * by.x, side * it * by.y));
                let end = line.clone().find(|it| !is_new(it))?;
                (self.costs.get(end) != Some(None) || plan.is_floor(end)).then_some(())?;
                wall.extend(line.take_while(is_new));
            }
            Some(wall)
        };
        let steps = shortcut.array_windows().filter(|[_, to]| is_new(to));
        let walls =
            steps.filter_map(|&[from, to]| across(to, Cell::new(to.y - from.y, to.x - from.x)));
        walls.min_by_key(Vec::len)
    }

    fn line_to_edge(&self, missed: Cell) -> Option<Vec<Cell>> {
        let size = self.costs.size();
        let near = Region::at(missed).grown(2 * NEAR_ROUTE, 2 * NEAR_ROUTE).cells();
        let firsts = near.filter(|&it| self.is_enclosed.get(it) == Some(true)).filter_map(|cell| {
            Some((cell, self.costs[cell]? + 2 * NEW_CELL * cell.distance(missed) as u32))
        });
        let each_way = |(cell, cost)| (0..4).map(move |step| Reverse((cost, cell, step, None)));
        let mut waiting = BinaryHeap::from_iter(firsts.flat_map(each_way));
        // For each cell and the step into it, the cell and the step before.
        let mut came_from = Grid::filled(size, [None::<Option<(Cell, usize)>>; 4]);
        while let Some(Reverse((cost, cell, step, before))) = waiting.pop() {
            if came_from[cell][step].is_some() {
                continue;
            }
            came_from[cell][step] = Some(before);
            let is_side = cell.x == 0 || cell.x == size.width - 1 && self.finish.is_none();
            if is_side || cell.y == 0 || cell.y == size.height - 1 {
                let back = |&(cell, step): &(Cell, usize)| came_from[cell][step].flatten();
                let mut line =
                    Vec::from_iter(std::iter::successors(Some((cell, step)), back).map(|it| it.0));
                line.reverse();
                return Some(line);
            }
            for (next_step, by) in STEPS.into_iter().enumerate() {
                let next = cell.offset(by.x, by.y);
                let Some(own) = self.costs.get(next).flatten() else { continue };
                let is_standing_wall = by.y < 0 && own != OLD_CELL && self.has_gravity;
                let own = if is_standing_wall { STANDING_WALL * own } else { own };
                let is_turn = next_step != step && self.costs[cell] != Some(OLD_CELL);
                if came_from[next][next_step].is_none() {
                    let cost = cost + own + TURN * u32::from(is_turn);
                    waiting.push(Reverse((cost, next, next_step, Some((cell, step)))));
                }
            }
        }
        None
    }
}
