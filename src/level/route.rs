//! The route that a designer draws, and the path layer that it leaves on the grid.

use super::{Cell, Grid, MarkKind, PieceName, RouteMark, Side, Size};

/// An ordered list of cells for the player to pass, each touching the one before.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Route {
    waypoints: Vec<Waypoint>,
    /// The cells of each side way. Its first is on the route, or on an earlier side way.
    branches: Vec<Vec<Cell>>,
    /// Each is on the route or on a side way, and no two share a cell.
    marks: Vec<RouteMark>,
}

/// One cell of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Waypoint {
    /// Where the player should be.
    pub cell: Cell,
    /// The side on which the player digs there. Digging both sides takes two waypoints.
    pub dig: Option<Side>,
}

impl From<Cell> for Waypoint {
    fn from(cell: Cell) -> Self {
        Self { cell, dig: None }
    }
}

impl Route {
    /// The route that joins these points with straight lines.
    pub fn through<P: Into<Waypoint>>(points: impl IntoIterator<Item = P>) -> Self {
        let mut route = Self::default();
        for point in points {
            route.extend_to(point.into());
        }
        route
    }

    /// Continues in a straight line to a point. Staying in place adds nothing but a dig.
    pub fn extend_to(&mut self, point: Waypoint) {
        match self.waypoints.last_mut() {
            None => self.waypoints.push(point),
            Some(last) if last.cell == point.cell => match (last.dig, point.dig) {
                (None, dig) => last.dig = dig,
                (Some(dug), Some(side)) if dug != side => self.waypoints.push(point),
                (Some(_), _) => {}
            },
            Some(last) => {
                let between = last.cell.line_to(point.cell).skip(1).filter(|&c| c != point.cell);
                self.waypoints.extend(between.map(Waypoint::from));
                self.waypoints.push(point);
            }
        }
    }

    /// Every cell of the route, in order.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    /// The cells alone, in order.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        self.waypoints.iter().map(|point| point.cell)
    }

    /// Whether nothing has been drawn.
    pub fn is_empty(&self) -> bool {
        self.waypoints.is_empty()
    }

    /// The ends, the turns, the digs and the marks: points from which [`Route::through`] rebuilds the route.
    pub fn corners(&self) -> Vec<Waypoint> {
        let is_corner = |index: usize, point: Waypoint| {
            let before = index.checked_sub(1).map(|index| self.waypoints[index].cell);
            let Some((before, after)) = before.zip(self.waypoints.get(index + 1)) else {
                return true;
            };
            let straight_on = point.cell.offset(point.cell.x - before.x, point.cell.y - before.y);
            point.dig.is_some()
                || after.cell != straight_on
                || self.marks.iter().any(|it| it.cell == point.cell)
        };
        let points = self.waypoints.iter().copied().enumerate();
        points.filter(|&(index, point)| is_corner(index, point)).map(|(_, point)| point).collect()
    }

    pub(crate) fn branches(&self) -> &[Vec<Cell>] {
        &self.branches
    }

    pub(crate) fn marks(&self) -> &[RouteMark] {
        &self.marks
    }

    /// The name of each piece that is pinned on it, with the cell of its mark.
    pub(crate) fn pins(&self) -> impl Iterator<Item = (Cell, PieceName)> {
        self.marks.iter().filter_map(|it| match it.kind {
            MarkKind::Piece(name) => Some((it.cell, name)),
            _ => None,
        })
    }

    /// The cells of the route, and then those of its side ways.
    pub(crate) fn cells_with_branches(&self) -> impl Iterator<Item = Cell> {
        self.cells().chain(self.branches.iter().flatten().copied())
    }

    /// Whether it or one of its side ways has a cell.
    pub(crate) fn passes(&self, cell: Cell) -> bool {
        self.cells_with_branches().any(|it| it == cell)
    }

    /// Adds a side way through some points, unless it does not begin on the route or goes nowhere.
    pub(crate) fn add_branch(&mut self, points: impl IntoIterator<Item = Cell>) {
        let cells = Vec::from_iter(Self::through(points).cells());
        if cells.len() > 1 && self.passes(cells[0]) {
            self.branches.push(cells);
        }
    }

    /// Puts a mark in the place of any other in its cell, unless that is off the route.
    pub(crate) fn add_mark(&mut self, mark: RouteMark) {
        if self.passes(mark.cell) {
            self.remove_mark(mark.cell);
            self.marks.push(mark);
        }
    }

    /// The cell of the first mark of a kind.
    pub(crate) fn marked(&self, kind: MarkKind) -> Option<Cell> {
        self.marks.iter().find(|it| it.kind == kind).map(|it| it.cell)
    }

    pub(crate) fn remove_mark(&mut self, cell: Cell) {
        self.marks.retain(|it| it.cell != cell);
    }

    /// The route through some points, with those of this one's side ways and marks that are still on it.
    pub(crate) fn redrawn(&self, points: impl IntoIterator<Item = Waypoint>) -> Self {
        self.with_parts(points, self.branches.iter().cloned())
    }

    /// The same with other side ways too.
    pub(crate) fn with_parts(
        &self,
        points: impl IntoIterator<Item = Waypoint>,
        branches: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        let mut new = Self::through(points);
        branches.into_iter().for_each(|it| new.add_branch(it));
        self.marks.iter().for_each(|it| new.add_mark(*it));
        new
    }

    /// The route with each cell moved, or left out if it has no new place.
    pub(crate) fn moved(&self, place: impl Fn(Cell) -> Option<Cell>) -> Self {
        let points = self.waypoints.iter();
        let mut new =
            Self::through(points.filter_map(|it| Some(Waypoint { cell: place(it.cell)?, ..*it })));
        self.branches.iter().for_each(|it| new.add_branch(it.iter().filter_map(|&it| place(it))));
        let marks =
            self.marks.iter().filter_map(|it| Some(RouteMark { cell: place(it.cell)?, ..*it }));
        marks.for_each(|it| new.add_mark(it));
        new
    }

    /// The path layer of a level of this size.
    pub(crate) fn path_layer(&self, size: Size) -> Grid<PathMark> {
        PathMark::layer(self.waypoints.iter().copied(), size)
    }
}

/// A value of the path layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PathMark {
    /// The player does not pass here.
    #[default]
    Off,
    /// The player passes here.
    On,
    /// The player digs to the left from here.
    DigLeft,
    /// The player digs to the right from here.
    DigRight,
}

impl PathMark {
    /// The marks that some waypoints leave. A dig outranks merely passing through.
    pub(crate) fn layer(points: impl Iterator<Item = Waypoint>, size: Size) -> Grid<Self> {
        let mut layer = Grid::filled(size, Self::Off);
        for point in points {
            if let Some(mark) = layer.get_mut(point.cell) {
                *mark = (*mark).max(match point.dig {
                    None => Self::On,
                    Some(Side::Left) => Self::DigLeft,
                    Some(Side::Right) => Self::DigRight,
                });
            }
        }
        layer
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn points_are_joined_and_digs_reach_the_path_layer() {
        let dig = Waypoint { cell: Cell::new(2, 0), dig: Some(Side::Left) };
        let route = Route::through([Cell::new(0, 0).into(), dig, Cell::new(1, 0).into()]);
        assert_eq!(route.waypoints().len(), 4);
        assert_eq!(
            route.path_layer(Size::new(4, 1)).values(),
            [PathMark::On, PathMark::On, PathMark::DigLeft, PathMark::Off]
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn a_route_is_rebuilt_from_its_corners(
            points in prop::collection::vec((0..6, 0..6, 0..5usize), 0..12)
        ) {
            let route = Route::through(points.into_iter().map(|(x, y, dig)| Waypoint {
                cell: Cell::new(x, y),
                dig: Side::BOTH.get(dig).copied(),
            }));
            prop_assert_eq!(Route::through(route.corners()), route);
        }
    }
}
