//! The first layout of a level: a row of pieces that each reach right across it.
//!
//! A beam search goes through the level line by line. It either goes on with the piece that it is
//! in, or begins another where the two fit.

mod lines;

use std::collections::BTreeMap;

use self::lines::{Line, Lines};
use super::goals::{Goals, LevelRequest};
use super::library::PieceLibrary;
use crate::art::{ExampleCell, MapCanvas, NeighbourDirection};
use crate::game::{Roles, WonBy};
use crate::level::{Cell, Grid, Region, Section, Size};
use crate::random::{HashedRandom, RandomStream};
use crate::solve::NEAR_ROUTE;

/// The costs of a join: for being one, for each seam, and for each cell at which the ground is not
/// what the new piece had beside it.
const JOIN: i32 = 10;
const SEAM: i32 = 60;
const OTHER_SHAPE: i32 = 2;
/// The costs of a line: where it is used again, where its piece is too long, and where it is bare.
const REUSED: i32 = 14;
const TOO_LONG: i32 = 8;
const PLAIN: i32 = 2;
/// The cost of each step from the route to a place to stand.
const OFF_ROUTE: i32 = 6;
/// The cost of a floor far under the route, along which the player could leave it out.
const UNDERPASS: i32 = 10;
/// The cost of ground where the game puts the player.
const BURIED_START: i32 = 400;
/// The cost of a line that shows a goal, at most, and of one that the level's edge spoils.
const STRAY_GOAL: i32 = 80;
const EARLY_END: i32 = 30;
const CROPPED: i32 = 60;
/// The cost of a cell of ground that is not of the theme painted there.
const OFF_THEME: i32 = 20;
const SHORTEST_PIECE: usize = 3;
/// How many partial rows are kept of each length of last piece, how many of those try a join, and to
/// how many lines.
const KEPT: usize = 3;
const JOINING: usize = 4;
const LINES_TRIED: usize = 24;
/// How many lines of a new piece are looked at when it is chosen.
const LOOK_AHEAD: usize = 5;

/// The source of each cell of a new level.
pub(super) fn first_row(
    library: &PieceLibrary,
    request: &LevelRequest<'_>,
    goals: &Goals,
    stages: &[Region],
) -> Grid<ExampleCell> {
    let (theme, size) = (library.examples.theme(), request.is_free.size());
    let main = theme.size_of(0);
    // The ladders and the doorways of a room seldom meet those of another.
    let is_room = request.game.won_by() == Some(WonBy::Exits) && request.route.is_empty();
    if (request.keeps_edges || is_room && !theme.is_top_down) && size == main {
        return Grid::from_fn(size, |cell| ExampleCell { example: 0, cell });
    }
    let is_climb = 2 * main.height > 3 * main.width;
    let direction = if is_climb { NeighbourDirection::Down } else { NeighbourDirection::Right };
    let has_sky = !theme.is_top_down
        && !is_climb
        && 2 * (0..main.width)
            .filter(|&x| theme.main_structure()[Cell::new(x, 0)].has_room())
            .count()
            > main.width as usize;
    let first_size = match direction {
        NeighbourDirection::Right if has_sky => size,
        NeighbourDirection::Right => Size { height: main.height, ..size },
        NeighbourDirection::Down => Size { width: main.width, ..size },
    };
    let row = |lines: &Lines, size: Size, route: &[Cell], random: HashedRandom| {
        let ends =
            stages.iter().rev().skip(1).filter(|_| lines.direction == NeighbourDirection::Right);
        RowSearch {
            themes: request.themes,
            ..RowSearch::new(library, lines, size, route, goals, random)
        }
        .run(&Vec::from_iter(ends.map(|it| it.right() as usize)))
    };
    let route = if first_size == size { request.route } else { &[] };
    let first = row(
        &Lines::of_examples(library, direction).avoiding(request.banned),
        first_size,
        route,
        request.random.for_purpose("row"),
    );
    if first_size == size {
        return first;
    }
    row(
        &Lines::of_layout(library, &first, direction.across()),
        size,
        request.route,
        request.random.for_purpose("across"),
    )
}

/// A row as far as some line of the level.
#[derive(Clone, Debug)]
struct PartialRow {
    /// Each piece so far. The last is still growing.
    pieces: Vec<RowPiece>,
    cost: i32,
}

#[derive(Clone, Copy, Debug)]
struct RowPiece {
    first: usize,
    length: usize,
    /// What is added to a position across the level to get one along the piece's lines.
    shift: i32,
}

impl RowPiece {
    fn last(self) -> usize {
        self.first + self.length - 1
    }
}

struct RowSearch<'a> {
    library: &'a PieceLibrary,
    lines: &'a Lines,
    /// Any canvas of the theme, for its stacks.
    canvas: MapCanvas,
    length: usize,
    breadth: i32,
    /// The positions at which the route crosses each line.
    route: Vec<Vec<i32>>,
    goal: Option<usize>,
    fixed_start: Option<Cell>,
    longest_piece: usize,
    /// Whether pieces may rise and sink. From above, and in a climb, they must keep to the edges.
    may_shift: bool,
    themes: Option<&'a Grid<Option<Section>>>,
    random: HashedRandom,
}

impl<'a> RowSearch<'a> {
    fn new(
        library: &'a PieceLibrary,
        lines: &'a Lines,
        size: Size,
        route: &[Cell],
        goals: &Goals,
        random: HashedRandom,
    ) -> Self {
        let Cell { x: length, y: breadth } = lines.turned(Cell::new(size.width, size.height));
        let mut crossings = vec![Vec::new(); length as usize];
        for Cell { x, y } in route.iter().map(|&it| lines.turned(it)) {
            crossings.get_mut(x as usize).into_iter().for_each(|it| it.push(y));
        }
        let may_shift =
            lines.direction == NeighbourDirection::Right && library.examples.player.has_gravity();
        // It is easier to add floors over the ground than to tunnel under it.
        for all in crossings.iter_mut().filter(|_| may_shift) {
            *all = Vec::from_iter(
                all.iter().map(|it| it + library.examples.player.rows_under_route()).max(),
            );
        }
        let source = ExampleCell { example: 0, cell: Cell::default() };
        Self {
            canvas: MapCanvas::copied_from(
                library.examples.theme(),
                &Grid::filled(Size::new(1, 1), source),
            ),
            longest_piece: (lines.main_length / 6).clamp(5, 30),
            may_shift,
            themes: None,
            length: length as usize,
            fixed_start: goals.fixed_start.map(|it| lines.turned(it)),
            goal: goals.goal.map(|it| lines.turned(it).x.max(0) as usize),
            route: crossings,
            library,
            lines,
            breadth,
            random,
        }
    }

    /// At each of the `stage_ends`, all before it is settled for good.
    fn run(&self, stage_ends: &[usize]) -> Grid<ExampleCell> {
        let level = self.lines.all[0].len() - self.breadth;
        // Without a route, a level begins at the height at which its example does.
        let reach = if !self.may_shift {
            0
        } else if self.route.iter().all(Vec::is_empty) {
            i32::from(self.fixed_start.is_some())
        } else {
            self.breadth
        };
        let shifts = level - reach..=level + reach;
        let begun = |shift: i32| {
            let piece = RowPiece { first: 0, length: 1, shift };
            let ahead: i32 = (1..2 * LOOK_AHEAD).map(|at| self.place_cost(at, at, shift)).sum();
            PartialRow {
                pieces: vec![piece],
                cost: self.place_cost(0, 0, shift) + ahead / 2 + (shift - level).abs(),
            }
        };
        let mut rows = Vec::from_iter(shifts.map(begun));
        for at in 1..self.length {
            let mut random = self.random.for_purpose("lines").fork(at as u64).stream();
            self.prune(&mut rows, at - 1);
            if stage_ends.contains(&at) {
                rows.truncate(1);
            }
            let mut next = Vec::from_iter(rows.iter().filter_map(|row| self.continued(row, at)));
            let may_join = |row: &&PartialRow| {
                row.pieces.last().is_some_and(|it| it.length >= SHORTEST_PIECE.min(at))
            };
            let joining = Vec::from_iter(rows.iter().filter(may_join).take(JOINING));
            for row in if joining.is_empty() { vec![&rows[0]] } else { joining } {
                let drawn = Vec::from_iter((0..LINES_TRIED).map(|_| self.draw_line(&mut random)));
                next.extend(self.joined(row, at, &drawn));
                next.extend(self.joined(row, at, self.line_of_ending(at).as_slice()));
            }
            rows = if next.is_empty() { vec![self.repeated(&rows[0])] } else { next };
        }
        let best = rows.iter().min_by_key(|row| (!self.is_ending(row, self.length - 1), row.cost));
        let placed = best.into_iter().flat_map(|row| &row.pieces);
        let placed = Vec::from_iter(
            placed.flat_map(|it| (it.first..=it.last()).map(|line| (line, it.shift))),
        );
        let Cell { x: width, y: height } =
            self.lines.turned(Cell::new(self.length as i32, self.breadth));
        Grid::from_fn(Size::new(width, height), |cell| {
            let Cell { x, y } = self.lines.turned(cell);
            let (line, shift) = placed[x as usize];
            self.lines.all[line].sources[self.lines.all[line].index(y + shift)]
        })
    }

    fn draw_line(&self, random: &mut RandomStream) -> usize {
        let count = if random.chance(0.25) { self.lines.main_length } else { self.lines.all.len() };
        random.below(count)
    }

    /// The line from which the main example would end just where the level does.
    fn line_of_ending(&self, at: usize) -> Option<usize> {
        (self.lines.main_length + at).checked_sub(self.length)
    }

    fn is_ending(&self, row: &PartialRow, at: usize) -> bool {
        row.pieces.last().map(|it| it.last()) == self.line_of_ending(at)
    }

    /// Keeps the best few rows of each sort, so that a piece that has just begun has time to pay.
    fn prune(&self, rows: &mut Vec<PartialRow>, at: usize) {
        tiny_sort::stable::sort_by_key(rows, |row| row.cost);
        let (mut counts, mut seen) = (BTreeMap::new(), Vec::new());
        rows.retain(|row| {
            let Some(&piece) = row.pieces.last() else { return false };
            let count = counts.entry((self.is_ending(row, at), piece.length.ilog2())).or_insert(0);
            let place = (piece.last(), piece.shift, piece.length.ilog2());
            let is_kept = *count < KEPT && !seen.contains(&place);
            *count += usize::from(is_kept);
            seen.push(place);
            is_kept
        });
    }

    fn continued(&self, row: &PartialRow, at: usize) -> Option<PartialRow> {
        let line = row.pieces.last()?.last() + 1;
        self.lines.all.get(line).filter(|it| !it.is_first)?;
        let mut row = row.clone();
        row.pieces.last_mut()?.length += 1;
        row.cost += self.cost_of_last_line(&row, at);
        Some(row)
    }

    /// The last resort where an example has a single line.
    fn repeated(&self, row: &PartialRow) -> PartialRow {
        let mut row = row.clone();
        row.pieces.extend(row.pieces.last().map(|it| RowPiece {
            first: it.last(),
            length: 1,
            ..*it
        }));
        row
    }

    /// The row with a new piece, which begins at the best of some lines.
    fn joined(&self, row: &PartialRow, at: usize, lines: &[usize]) -> Option<PartialRow> {
        let last = *row.pieces.last()?;
        let (old, mut best) = (&self.lines.all[last.last()], None::<(i32, i32, RowPiece)>);
        for &first in
            lines.iter().filter(|&&it| !self.lines.all[it].is_first && it != last.last() + 1)
        {
            let (new, before) = (&self.lines.all[first], &self.lines.all[first - 1]);
            let floors =
                old.floors.iter().take(2).flat_map(|own| {
                    before.floors.iter().take(2).map(move |it| it - own + last.shift)
                });
            let mut shifts = Vec::from_iter(floors.chain([new.len() - self.breadth]));
            shifts.sort_unstable();
            shifts.dedup();
            shifts.retain(|&it| self.may_shift || it == new.len() - self.breadth);
            for shift in shifts {
                let ahead = (0..LOOK_AHEAD).map(|it| {
                    self.place_cost(first + it, at + it, shift)
                        + self.reuse_cost(&row.pieces, first + it)
                });
                let ahead: i32 = ahead.sum();
                let most = best.map_or(i32::MAX, |it| it.0) - ahead;
                if let Some(cost) = self.join_cost((old, last.shift), (before, new, shift), most) {
                    best = Some((cost + ahead, cost, RowPiece { first, length: 1, shift }));
                }
            }
        }
        let (_, cost, piece) = best?;
        let mut row = row.clone();
        row.pieces.push(piece);
        row.cost += cost + self.cost_of_last_line(&row, at);
        Some(row)
    }

    /// The cost of a join, if it is less than `most`.
    fn join_cost(
        &self,
        (old, old_shift): (&Line, i32),
        (before, new, shift): (&Line, &Line, i32),
        most: i32,
    ) -> Option<i32> {
        let (examples, mut cost) = (&self.library.examples, JOIN + new.cut_before + old.cut_after);
        for position in (0..self.breadth).rev() {
            let (own, other) = (old.index(position + old_shift), new.index(position + shift));
            let pair = [old.stacks[own], new.stacks[other]];
            let fits = examples.materials.fit(
                examples.theme(),
                &self.canvas,
                pair,
                self.lines.direction as usize,
            );
            cost += if fits { 0 } else { SEAM }
                + OTHER_SHAPE * i32::from(old.terrain[own] != before.terrain[other]);
            if cost >= most {
                return None;
            }
        }
        Some(cost)
    }

    fn cost_of_last_line(&self, row: &PartialRow, at: usize) -> i32 {
        let Some((piece, earlier)) = row.pieces.split_last() else { return 0 };
        let is_too_long = piece.length > self.longest_piece;
        self.place_cost(piece.last(), at, piece.shift)
            + self.reuse_cost(earlier, piece.last())
            + TOO_LONG * i32::from(is_too_long)
    }

    fn reuse_cost(&self, pieces: &[RowPiece], line: usize) -> i32 {
        let uses = pieces.iter().filter(|it| (it.first..=it.last()).contains(&line)).count() as i32;
        uses * if self.lines.all.get(line).is_some_and(|it| it.is_plain) { PLAIN } else { REUSED }
    }

    /// The cost of a line's ground that is not of the themes painted at a place, if any is there.
    fn theme_cost(&self, line: &Line, at: usize, shift: i32) -> Option<i32> {
        let (themes, kinds) = (self.themes?, self.library.examples.ground_kinds());
        let cost = |position: i32| {
            let wanted = themes.get(self.lines.turned(Cell::new(at as i32, position)))??;
            let own = kinds.of(line.stacks[line.index(position + shift)]);
            Some(OFF_THEME * i32::from(own.is_some_and(|it| it != wanted)))
        };
        (0..self.breadth).filter_map(cost).reduce(|all, own| all + own)
    }

    /// The cost of a line at a place in the level, whatever is beside it.
    fn place_cost(&self, number: usize, at: usize, shift: i32) -> i32 {
        let (Some(line), Some(route)) = (self.lines.all.get(number), self.route.get(at)) else {
            return 0;
        };
        let steps: i32 =
            route.iter().map(|it| i32::from(line.to_floor[line.index(it + shift)])).sum();
        let from_goal = self
            .goal
            .filter(|_| number < self.lines.main_length)
            .map_or(i32::MAX, |it| it.abs_diff(at) as i32);
        let is_underpass =
            |&lowest: &i32| line.floors.first().is_some_and(|it| it - shift > lowest + NEAR_ROUTE);
        let buries = |start: Cell| {
            start.x == at as i32
                && !Roles::PASSABLE.contains(line.terrain[line.index(start.y + shift)])
        };
        line.cost
            + self.theme_cost(line, at, shift).unwrap_or(line.foreignness)
            + BURIED_START * i32::from(self.fixed_start.is_some_and(buries))
            + UNDERPASS * i32::from(self.may_shift && route.first().is_some_and(is_underpass))
            + PLAIN * i32::from(line.is_plain)
            + EARLY_END * i32::from(line.shows_end && 4 * at < 3 * self.length)
            + OFF_ROUTE * steps / (route.len() as i32).clamp(1, 3).max(route.len() as i32 / 2)
            + (shift - (line.len() - self.breadth)).abs() / 3
            + CROPPED * line.spoiled_ends(shift, self.breadth)
            + if line.shows_goal { from_goal.min(STRAY_GOAL / 4) * 4 } else { 0 }
            + self.random.fork((number / 6) as u64).below(3) as i32
    }
}
