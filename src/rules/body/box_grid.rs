//! The shapes of a level with their roles, indexed by the cells that they touch.

use std::ops::Range;

use strength_reduce::StrengthReducedU64;

use super::boxes::{CollisionBox, Length, PIXEL};
use super::slices::RoleBox;
use crate::game::Roles;
use crate::level::{Cell, Grid, Region, Size};
use crate::map::Rect;

/// All the rectangles of a level.
#[derive(Clone, Debug)]
pub(crate) struct BoxGrid {
    columns: CellSpacing,
    rows: CellSpacing,
    /// Every role that some box has.
    roles: Roles,
    has_slants: bool,
    cells: Grid<CellBoxes>,
    /// The boxes of each cell in turn. A box is here once for each cell that it touches.
    boxes: Vec<RoleBox>,
}

#[derive(Clone, Copy, Debug)]
struct CellBoxes {
    roles: Roles,
    first: u32,
    count: u32,
}

/// How the columns, or the rows, of a [`BoxGrid`] are spaced.
#[derive(Clone, Copy, Debug)]
struct CellSpacing {
    /// The length of a cell.
    side: Length,
    /// The same as a divisor. Dividing is much of the work of a tick, and this makes it a product.
    divisor: StrengthReducedU64,
    /// The last position that is inside the level.
    last: Length,
}

impl CellSpacing {
    fn new(cells: i32, pixels: i32) -> Self {
        let side = Length::from(pixels.max(1)) * PIXEL;
        let divisor = StrengthReducedU64::new(side.unsigned_abs());
        Self { side, divisor, last: Length::from(cells) * side - 1 }
    }

    /// The cells from one position up to another. What lies outside counts as at the edge.
    #[inline(always)]
    fn span(&self, from: Length, to: Length) -> Range<i32> {
        let index = |at: Length| (at.min(self.last).max(0) as u64 / self.divisor) as i32;
        index(from)..index(to - 1) + 1
    }
}

impl BoxGrid {
    /// The grid of a level of `size` cells, each of `cell` pixels.
    pub fn new(size: Size, cell: Size, all: &[RoleBox]) -> Self {
        let mut grid = Self {
            columns: CellSpacing::new(size.width, cell.width),
            rows: CellSpacing::new(size.height, cell.height),
            roles: all.iter().fold(Roles::NONE, |roles, it| roles | it.role.into()),
            has_slants: all.iter().any(|it| it.is_slanted),
            cells: Grid::filled(size, CellBoxes { roles: Roles::NONE, first: 0, count: 0 }),
            boxes: Vec::new(),
        };
        let places: Vec<_> = all.iter().map(|it| grid.cells_under(it.bounds)).collect();
        places.iter().flat_map(|place| place.cells()).for_each(|it| grid.cells[it].first += 1);
        let mut total = 0;
        for cell in size.cells() {
            total += std::mem::replace(&mut grid.cells[cell].first, total);
        }
        grid.boxes.extend(all.first().into_iter().cycle().take(total as usize));
        for (&role_box, place) in all.iter().zip(places) {
            for cell in place.cells() {
                let CellBoxes { roles, first, count } = &mut grid.cells[cell];
                grid.boxes[(*first + *count) as usize] = role_box;
                (*roles, *count) = (*roles | role_box.role.into(), *count + 1);
            }
        }
        grid
    }

    pub fn size(&self) -> Size {
        self.cells.size()
    }

    /// Every box, perhaps more than once.
    pub fn all(&self) -> &[RoleBox] {
        &self.boxes
    }

    #[inline]
    pub fn has_any(&self, roles: Roles) -> bool {
        self.roles.overlaps(roles)
    }

    #[inline]
    pub fn has_slants(&self) -> bool {
        self.has_slants
    }

    /// The top left cell.
    pub fn one_cell(&self) -> CollisionBox {
        CollisionBox { left: 0, top: 0, right: self.columns.side, bottom: self.rows.side }
    }

    pub fn bounds_of(&self, region: Region) -> CollisionBox {
        let (x, y) =
            (|x| Length::from(x) * self.columns.side, |y| Length::from(y) * self.rows.side);
        let (left, top) = (x(region.x), y(region.y));
        CollisionBox { left, top, right: x(region.right()), bottom: y(region.bottom()) }
    }

    /// A rectangle in cells and their fractions, for drawing.
    pub fn in_cells(&self, bounds: CollisionBox) -> Rect {
        let (x, y) = (self.columns.side as f64, self.rows.side as f64);
        Rect {
            left: bounds.left as f64 / x,
            top: bounds.top as f64 / y,
            width: (bounds.right - bounds.left) as f64 / x,
            height: (bounds.bottom - bounds.top) as f64 / y,
        }
    }

    /// The cell that a point is in, which may be outside the level.
    #[inline]
    pub fn cell_at(&self, x: Length, y: Length) -> Cell {
        let index = |at: Length, side| at.div_euclid(side).clamp(-1 << 20, 1 << 20) as i32;
        Cell::new(index(x, self.columns.side), index(y, self.rows.side))
    }

    /// The cells that a rectangle touches. What lies outside the level counts as at its edge.
    #[inline(always)]
    pub fn cells_under(&self, bounds: CollisionBox) -> Region {
        let (x, y) = (
            self.columns.span(bounds.left, bounds.right),
            self.rows.span(bounds.top, bounds.bottom),
        );
        Region::new(x.start, y.start, x.end - x.start, y.end - y.start)
    }

    /// Whether one box of these roles covers all of a cell.
    pub fn is_filled(&self, cell: Cell, roles: Roles) -> bool {
        let whole = || self.bounds_of(Region::at(cell));
        self.boxes_in(self.cells[cell], roles).any(|it| it.covers(whole()))
    }

    /// Calls `visit` with each box of some roles that overlaps an area, perhaps more than once. One
    /// that is slanted comes [as the area meets it](RoleBox::as_met_by).
    #[inline]
    pub fn for_each(&self, roles: Roles, area: CollisionBox, mut visit: impl FnMut(&RoleBox)) {
        self.for_each_around(roles, area, |found| match found.is_slanted {
            false => visit(found),
            true => found.as_met_by(area).iter().for_each(&mut visit),
        });
    }

    /// The same, but a slanted one comes whole, if the rectangle around it overlaps the area.
    #[inline]
    pub fn for_each_around(
        &self,
        roles: Roles,
        area: CollisionBox,
        mut visit: impl FnMut(&RoleBox),
    ) {
        if !self.roles.overlaps(roles) {
            return;
        }
        let (cells, width) = (self.cells_under(area), self.size().width);
        for y in cells.y..cells.bottom() {
            let row = &self.cells.values()[(y * width + cells.x) as usize..];
            for cell in row.iter().take(cells.width as usize).filter(|it| it.roles.overlaps(roles))
            {
                let near = self.boxes_in(*cell, roles);
                near.filter(|it| it.bounds.overlaps(area)).for_each(&mut visit);
            }
        }
    }

    #[inline]
    pub fn any(&self, roles: Roles, area: CollisionBox) -> bool {
        let mut is_found = false;
        self.for_each(roles, area, |_| is_found = true);
        is_found
    }

    #[inline]
    fn boxes_in(&self, cell: CellBoxes, roles: Roles) -> impl Iterator<Item = &RoleBox> {
        let all = &self.boxes[cell.first as usize..][..cell.count as usize];
        all.iter().filter(move |it| roles.contains(it.role))
    }
}
