//! Drawing on a route: starting afresh, extending an end, redrawing the middle, erasing, digging.

use crate::level::{Cell, Route, Side, Waypoint};

/// Where on the old route a stroke begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrokeOrigin {
    /// Away from it: the stroke replaces the route.
    Away,
    Start,
    End,
    /// At this waypoint, from which it redraws the route.
    Middle(usize),
}

impl StrokeOrigin {
    /// A cell next to an end counts as that end, since that is what is usually meant.
    pub fn at(route: &Route, cell: Cell) -> Self {
        let distance = |end: Option<Cell>| {
            end.filter(|&end| are_adjacent(end, cell)).map(|e| e.distance(cell))
        };
        match (distance(route.cells().next()), distance(route.cells().next_back())) {
            (Some(start), Some(end)) if start < end => Self::Start,
            (_, Some(_)) => Self::End,
            (Some(_), None) => Self::Start,
            (None, None) => {
                route.cells().rposition(|on| on == cell).map_or(Self::Away, Self::Middle)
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
            StrokeOrigin::Away | StrokeOrigin::Middle(_) => None,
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
        let parts = match self.origin {
            _ if drawn.len() < 2 => [before, &[], &[]],
            StrokeOrigin::Away => [drawn, &[], &[]],
            StrokeOrigin::Start => [&backwards, before, &[]],
            StrokeOrigin::End => [before, drawn, &[]],
            StrokeOrigin::Middle(left) => match self.rejoins(left) {
                Some(back) if back < left => [&before[..=back], &backwards, &before[left..]],
                Some(back) => [&before[..=left], drawn, &before[back..]],
                None => [&before[..=left], drawn, &[]],
            },
        };
        Route::through(parts.concat())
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

/// A route cannot have gaps, so erasing its middle leaves only the longest part.
pub fn erased(route: &Route, is_erased: impl Fn(Cell) -> bool) -> Route {
    let parts = route.waypoints().rsplit(|point| is_erased(point.cell));
    Route::through(parts.max_by_key(|part| part.len()).unwrap_or_default().iter().copied())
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
    Route::through(points)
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
        check(&[(9, 5), (9, 2), (5, 2), (5, 5)], &detour);
        check(&[(5, 5), (5, 2)], &[(2, 5), (5, 5), (5, 2)]);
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
