//! The line that a level is laid along: the designer's stroke made whole, or one like the examples'.

use super::averages::ExampleAverages;
use super::goals::LevelRequest;
use super::library::PieceLibrary;
use crate::game::{Role, WonBy};
use crate::level::{Cell, Route, Size};
use crate::random::HashedRandom;
use crate::solve::NEAR_ROUTE;

/// Into how many stretches an example's way is divided, and how far their ends are moved, as a share
/// of the level's height.
const STRETCHES: usize = 6;
const SWAY: i32 = 4;
/// How many lines are drawn, of which the one is taken that climbs most nearly as the examples do.
const LINES_DRAWN: u64 = 6;
/// The rows that are kept between the player and the top of the level.
const HEADROOM: i32 = 3;

/// The drawn route, led in from a start that is fixed, and on to where the level can end.
pub(super) fn whole_route(library: &PieceLibrary, request: &LevelRequest<'_>) -> Vec<Cell> {
    let (size, main) = (request.is_free.size(), &library.study.levels[0]);
    let Some((&first, &last)) = request.route.first().zip(request.route.last()) else {
        return Vec::new();
    };
    let has_gravity = library.examples.player.has_gravity();
    let fixed = request.game.fixed_start_cell(size).map(|it| it.offset(0, -main.start_depth));
    // A player who starts above the route falls to it.
    let start = (request.markers.start.or(fixed))
        .map(|it| Cell { y: if has_gravity { it.y.max(first.y) } else { it.y }, ..it });
    let has_doorways =
        request.game.won_by() == Some(WonBy::Exits) && main.goal.is_none() && !request.keeps_edges;
    let doorway = |cell: Cell| {
        let edges = [
            Cell { x: 0, ..cell },
            Cell { x: size.width - 1, ..cell },
            Cell { y: 0, ..cell },
            Cell { y: size.height - 1, ..cell },
        ];
        let edges = edges.into_iter().take(if has_gravity { 2 } else { 4 });
        edges.min_by_key(|it| it.distance(cell)).filter(|_| has_doorways)
    };
    let is_won_at_edge = library.study.ends_at_right
        && request.markers.goal.is_none()
        && 4 * last.x >= 3 * size.width;
    let to_edge = is_won_at_edge.then_some(Cell { x: size.width - 1, ..last });
    let with_room = |role, cell| with_room_for(role, cell, library, size);
    let before = start
        .or(request.kept_end(Role::Start))
        .or(doorway(first))
        .or(with_room(Role::Start, first));
    let after =
        request.kept_end(Role::Goal).or(doorway(last)).or(to_edge).or(with_room(Role::Goal, last));
    Route::through(before.into_iter().chain(request.route.iter().copied()).chain(after))
        .cells()
        .collect()
}

/// The place nearest to a cell at which all that belongs to the start or the goal is inside a level.
fn with_room_for(end: Role, cell: Cell, library: &PieceLibrary, size: Size) -> Option<Cell> {
    let level = library.examples.shapes.inside(size);
    let group = library.examples.groups.iter().find(|it| it.end == Some(end))?;
    let (own, bounds) = (group.members.iter().find(|it| it.role == end)?.offset, group.bounds);
    Some(size.clamp(Cell::new(
        cell.x.min(level.right() - bounds.right() + own.x).max(level.x + own.x - bounds.x),
        cell.y.min(size.height - bounds.bottom() + own.y).max(level.y + own.y - bounds.y),
    )))
}

/// A line that is about as long, as steep and as winding as the way through the main example.
pub(super) fn route_like_example(library: &PieceLibrary, request: &LevelRequest<'_>) -> Vec<Cell> {
    let (size, levels) = (request.is_free.size(), &library.study.levels);
    let (way, averages) = (&levels[0].way, ExampleAverages { levels, size });
    if way.len() <= STRETCHES {
        return Vec::new();
    }
    let top = library.examples.player.size.height + HEADROOM;
    let bottom = averages.place(Cell::new(0, levels[0].reached.bottom() - 1)).y;
    let line = |random: HashedRandom| {
        let turn = |number: usize| {
            let own = averages.place(way[(way.len() - 1) * number / STRETCHES]);
            let sway = if number.is_multiple_of(STRETCHES) { 0 } else { size.height / SWAY };
            let dy = random.fork(number as u64).below(2 * sway as u32 + 1) as i32 - sway;
            Cell { y: (own.y + dy).min(bottom).max(top.min(own.y)), ..own }
        };
        Vec::from_iter(Route::through((0..=STRETCHES).map(turn)).cells())
    };
    // The way may stay a little below each summit.
    let wanted = averages.count(&|it| it.hardness.effort) as i32 + NEAR_ROUTE;
    let rise =
        |line: &[Cell]| line.array_windows().filter(|[from, to]| to.y < from.y).count() as i32;
    let lines = (0..LINES_DRAWN).map(|it| line(request.random.for_purpose("route").fork(it)));
    lines.min_by_key(|it| rise(it).abs_diff(wanted)).unwrap_or_default()
}
