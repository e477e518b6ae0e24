//! Drawing on a route: starting afresh, extending an end, redrawing the middle, branching off,
//! erasing, digging and marking.

use crate::level::{Cell, MarkKind, Route, RouteMark, Side, Waypoint};

/// A stroke from the middle of a route is its new ending if it gets this far, in hundredths of the
/// way to the old end. A shorter one is a side way.
const NEW_ENDING_PERCENT: i32 = 75;

/// Where on the old route a stroke begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrokeOrigin {
    /// Away from it: the stroke replaces the route.
    Away,
    Start,
    End,
    /// At this waypoint, from which it redraws the route or branches off.
    Middle(usize),
    /// At a cell of a side way, from which it redraws that.
    Branch {
        number: usize,
        cell: usize,
    },
}

impl StrokeOrigin {
    /// A cell next to the route counts as on it, since a near miss would wipe the route out.
    pub fn at(route: &Route, cell: Cell) -> Self {
        let distance = |end: Option<Cell>| {
            end.filter(|&end| are_adjacent(end, cell)).map(|e| e.distance(cell))
        };
        match (distance(route.cells().next()), distance(route.cells().next_back())) {
            (Some(start), Some(end)) if start < end => Self::Start,
            (_, Some(_)) => Self::End,
            (Some(_), None) => Self::Start,
            (None, None) => {
                let main = route.cells().enumerate().map(|(number, it)| (it, Self::Middle(number)));
                let sides = route.branches().iter().enumerate().flat_map(|(number, cells)| {
                    cells
                        .iter()
                        .enumerate()
                        .map(move |(cell, &it)| (it, Self::Branch { number, cell }))
                });
                let near = main.rev().chain(sides.rev()).filter(|it| are_adjacent(it.0, cell));
                near.min_by_key(|it| it.0.distance(cell)).map_or(Self::Away, |it| it.1)
            }
        }
    }
}

/// A drag of the route tool.
#[derive(Clone, Debug, PartialEq)]
pub struct RouteStroke {
    before: Route,
    origin: StrokeOrigin,
    drawn: Route,
    /// Whether the player cannot move diagonally, so that the stroke should not either.
    avoids_diagonals: bool,
}

impl RouteStroke {
    pub fn new(before: &Route, origin: StrokeOrigin, cell: Cell, avoids_diagonals: bool) -> Self {
        let end = match origin {
            StrokeOrigin::Start => before.cells().next(),
            StrokeOrigin::End => before.cells().next_back(),
            StrokeOrigin::Middle(number) => before.cells().nth(number),
            StrokeOrigin::Branch { number, cell } => Some(before.branches()[number][cell]),
            StrokeOrigin::Away => None,
        };
        let drawn = Route::through([end.unwrap_or(cell)]);
        Self { before: before.clone(), origin, drawn, avoids_diagonals }
    }

    pub fn extend_to(&mut self, target: Cell) {
        let mut last = self.drawn.cells().next_back().unwrap_or(target);
        for cell in last.line_to(target).skip(1) {
            if self.avoids_diagonals {
                self.drawn.extend_to(Cell::new(cell.x, last.y).into());
            }
            self.drawn.extend_to(cell.into());
            last = cell;
        }
    }

    /// The route with the stroke worked in. A click that draws nothing changes nothing.
    pub fn route(&self) -> Route {
        let (before, drawn) = (self.before.waypoints(), self.drawn.waypoints());
        let backwards: Vec<_> = drawn.iter().rev().copied().collect();
        let mut branches = self.before.branches().to_vec();
        let parts = match self.origin {
            _ if drawn.len() < 2 => [before, &[], &[]],
            StrokeOrigin::Away => return self.drawn.clone(),
            StrokeOrigin::Start => [&backwards, before, &[]],
            StrokeOrigin::End => [before, drawn, &[]],
            StrokeOrigin::Middle(left) => match self.rejoins(left) {
                Some(back) if back < left => [&before[..=back], &backwards, &before[left..]],
                Some(back) => [&before[..=left], drawn, &before[back..]],
                None if self.is_new_ending(before[left].cell) => [&before[..=left], drawn, &[]],
                None => {
                    branches.push(self.drawn.cells().collect());
                    [before, &[], &[]]
                }
            },
            StrokeOrigin::Branch { number, cell } => {
                branches[number].splice(cell.., self.drawn.cells());
                [before, &[], &[]]
            }
        };
        self.with_lost_marks(self.before.with_parts(parts.concat(), branches))
    }

    /// Moves the marks of a stretch that has been redrawn to the nearest cells of the stroke.
    fn with_lost_marks(&self, mut route: Route) -> Route {
        let was_on_way = |it: &&RouteMark| self.before.cells().any(|cell| cell == it.cell);
        let lost =
            self.before.marks().iter().filter(was_on_way).filter(|it| !route.marks().contains(it));
        for &RouteMark { cell, kind } in Vec::from_iter(lost) {
            let is_bare = |&cell: &Cell| route.marks().iter().all(|it| it.cell != cell);
            let nearest = self.drawn.cells().filter(is_bare).min_by_key(|it| it.distance(cell));
            nearest.into_iter().for_each(|cell| route.add_mark(RouteMark { cell, kind }));
        }
        route
    }

    /// Whether the stroke has gone about as far from a fork as the old route did, and in that direction.
    fn is_new_ending(&self, fork: Cell) -> bool {
        let [old, new] = [&self.before, &self.drawn]
            .map(|it| it.cells().next_back().unwrap_or(fork).offset(-fork.x, -fork.y));
        let along_old = |it: Cell| i64::from(it.x * old.x + it.y * old.y);
        100 * along_old(new) >= i64::from(NEW_ENDING_PERCENT) * along_old(old)
    }

    /// The waypoint at which the stroke has come back to the route, if it has.
    fn rejoins(&self, left: usize) -> Option<usize> {
        let tip = self.drawn.cells().next_back()?;
        let near = self.before.cells().enumerate().filter(|&(_, cell)| cell.distance(tip) <= 1);
        near.min_by_key(|&(index, cell)| (cell.distance(tip), index.abs_diff(left)))
            .map(|(index, _)| index)
    }
}

fn are_adjacent(a: Cell, b: Cell) -> bool {
    (a.x - b.x).abs() <= 1 && (a.y - b.y).abs() <= 1
}

/// A route cannot have gaps, so erasing its middle leaves only the longest part. A side way ends
/// where it is erased.
pub fn erased(route: &Route, is_erased: impl Fn(Cell) -> bool) -> Route {
    let parts = route.waypoints().rsplit(|point| is_erased(point.cell));
    let left = |cells: &Vec<Cell>| cells.iter().copied().take_while(|&it| !is_erased(it)).collect();
    let longest = parts.max_by_key(|part| part.len()).unwrap_or_default();
    route.with_parts(longest.iter().copied(), route.branches().iter().map(left))
}

/// Marks the route where it is nearest to a cell, or takes a mark of that kind away from there.
pub fn with_mark_toggled(route: &Route, near: Cell, kind: MarkKind) -> Route {
    let (mut new, is_near) = (route.clone(), |it: &Cell| it.distance(near) <= RouteMark::REACH);
    let nearest = route.cells_with_branches().filter(is_near).min_by_key(|it| it.distance(near));
    match route.marks().iter().find(|it| it.kind == kind && are_adjacent(it.cell, near)) {
        Some(old) => new.remove_mark(old.cell),
        None => nearest.into_iter().for_each(|cell| new.add_mark(RouteMark { cell, kind })),
    }
    new
}

/// Marks a dig where the route last passes a cell, or removes the marks that are there.
pub fn with_dig_toggled(route: &Route, cell: Cell, side: Side) -> Route {
    let mut points = route.waypoints().to_vec();
    let dig = Waypoint { cell, dig: Some(side) };
    if points.contains(&dig) {
        points.iter_mut().filter(|point| **point == dig).for_each(|point| point.dig = None);
    } else if let Some(index) = points.iter().rposition(|point| point.cell == cell) {
        points.insert(index + 1, dig);
    }
    route.redrawn(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::route;

    /// Drags through some points, over a route that runs from (2, 5) to (12, 5).
    fn check(drag: &[(i32, i32)], expected: &[(i32, i32)]) {
        let (before, first) = (route(&[(2, 5), (12, 5)]), Cell::new(drag[0].0, drag[0].1));
        let mut stroke = RouteStroke::new(&before, StrokeOrigin::at(&before, first), first, true);
        drag[1..].iter().for_each(|&(x, y)| stroke.extend_to(Cell::new(x, y)));
        assert_eq!(stroke.route(), route(expected));
    }

    #[test]
    fn a_drag_away_from_the_route_replaces_it_but_a_click_does_not() {
        check(&[(0, 0), (3, 0)], &[(0, 0), (3, 0)]);
        check(&[(0, 0)], &[(2, 5), (12, 5)]);
    }

    #[test]
    fn either_end_extends_and_the_direction_is_kept() {
        check(&[(12, 4), (12, 1)], &[(2, 5), (12, 5), (12, 1)]);
        check(&[(2, 5), (2, 8)], &[(2, 8), (2, 5), (12, 5)]);
    }

    #[test]
    fn a_middle_stretch_is_redrawn_in_either_direction() {
        let detour = [(2, 5), (5, 5), (5, 2), (9, 2), (9, 5), (12, 5)];
        check(&[(5, 5), (5, 2), (9, 2), (9, 5)], &detour);
        check(&[(5, 4), (5, 2), (9, 2), (9, 5)], &detour);
        check(&[(9, 5), (9, 2), (5, 2), (5, 5)], &detour);
        check(&[(5, 5), (5, 2), (11, 2)], &[(2, 5), (5, 5), (5, 2), (11, 2)]);
    }

    #[test]
    fn a_spur_is_a_branch_that_can_be_drawn_on_marked_and_erased() {
        let drag = |before: &Route, from: Cell, to| {
            let mut stroke = RouteStroke::new(before, StrokeOrigin::at(before, from), from, true);
            stroke.extend_to(to);
            stroke.route()
        };
        let plain = route(&[(2, 5), (12, 5)]);
        let spur = drag(&plain, Cell::new(5, 5), Cell::new(5, 2));
        let longer = drag(&spur, Cell::new(5, 2), Cell::new(8, 2));
        assert_eq!(longer.waypoints(), plain.waypoints());
        assert_eq!(longer.branches(), [Vec::from_iter(route(&[(5, 5), (5, 2), (8, 2)]).cells())]);

        let marked = with_mark_toggled(&longer, Cell::new(8, 1), MarkKind::Key);
        assert_eq!(marked.marks(), [RouteMark { cell: Cell::new(8, 2), kind: MarkKind::Key }]);
        assert_eq!(with_mark_toggled(&marked, Cell::new(8, 1), MarkKind::Key), longer);
        assert_eq!(erased(&marked, |it| it == Cell::new(6, 2)), spur);
    }

    #[test]
    fn a_mark_on_a_stretch_that_is_redrawn_moves_to_the_new_one() {
        let (before, fork) = (
            with_mark_toggled(&route(&[(2, 5), (12, 5)]), Cell::new(10, 5), MarkKind::Door),
            Cell::new(5, 5),
        );
        let mut stroke = RouteStroke::new(&before, StrokeOrigin::at(&before, fork), fork, true);
        [Cell::new(5, 2), Cell::new(12, 2)].into_iter().for_each(|it| stroke.extend_to(it));
        assert_eq!(
            stroke.route().marks(),
            [RouteMark { cell: Cell::new(10, 2), kind: MarkKind::Door }]
        );
    }

    #[test]
    fn a_diagonal_drag_takes_square_steps() {
        check(&[(0, 0), (1, 1)], &[(0, 0), (1, 0), (1, 1)]);
    }

    #[test]
    fn erasing_keeps_the_longest_part() {
        let erase = |x| erased(&route(&[(0, 0), (9, 0)]), |cell| cell.x == x);
        assert_eq!(erase(2), route(&[(3, 0), (9, 0)]));
        assert_eq!(erase(9), route(&[(0, 0), (8, 0)]));
    }

    #[test]
    fn digs_are_marked_on_both_sides_and_unmarked() {
        let (plain, cell) = (route(&[(0, 0), (2, 0)]), Cell::new(1, 0));
        let toggle = |route: Route, side| with_dig_toggled(&route, cell, side);
        let both = Side::BOTH.into_iter().fold(plain.clone(), toggle);
        assert_eq!(both.waypoints().iter().filter(|point| point.dig.is_some()).count(), 2);
        assert_eq!(Side::BOTH.into_iter().fold(both, toggle), plain);
    }
}
