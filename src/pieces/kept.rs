//! The part of a level that stays while the rest is laid out: locked cells, pinned pieces, and all that is
//! far from a change.

use super::layout::{Layout, PlacedGroup};
use super::materials::STEPS;
use crate::art::MapCanvas;
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region};

/// Anything thicker over a door is a roof or a hill, and stays.
const THICKEST_WALL: usize = 4;

/// A level as it is. Which of its cells stay is up to the request.
pub(crate) struct KeptLevel {
    pub canvas: MapCanvas,
    /// Its figures, of which those in cells that may change will go.
    pub all_figures: Vec<(Cell, Role)>,
    /// The places in it that the player must still get to.
    pub places: Vec<Cell>,
    pub renewal: Renewal,
}

/// What becomes of the cells that do not stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Renewal {
    /// They come to differ, and are still much as they were to play.
    Varied,
    /// They change as far as a new route needs them to.
    Adapted,
    /// They are laid out as in a new level.
    Replaced,
}

impl KeptLevel {
    /// What stays in a region, counted from its corner.
    pub(super) fn part(&self, region: Region, is_free: &Grid<bool>) -> Self {
        let local = |cell: Cell| region.contains(cell).then(|| cell.offset(-region.x, -region.y));
        let figures = self.all_figures.iter().filter(|it| !is_free[it.0]);
        Self {
            canvas: self.canvas.cropped(region),
            all_figures: figures.filter_map(|&(cell, role)| Some((local(cell)?, role))).collect(),
            places: self.places.iter().filter_map(|&it| local(it)).collect(),
            renewal: self.renewal,
        }
    }

    /// The walls over the doors that may change. Each goes with its door, and is built again wherever that comes to be.
    pub(super) fn door_walls(&self, layout: &Layout<'_>, is_free: &Grid<bool>) -> Vec<Cell> {
        let doors = self.all_figures.iter().filter(|it| it.1 == Role::Door && is_free[it.0]);
        let above = doors.flat_map(|&(door, _)| (0..door.y).map(move |y| Cell { y, ..door }));
        let is_solid = |&cell: &Cell| layout.has(cell, Roles::SOLID);
        let across = |cell: Cell| {
            let left = (1..).map(|dx| cell.offset(-dx, 0)).take_while(is_solid);
            let run =
                Vec::from_iter(left.chain((0..).map(|dx| cell.offset(dx, 0)).take_while(is_solid)));
            (run.len() <= THICKEST_WALL && run.iter().all(|&it| is_free[it])).then_some(run)
        };
        above.filter(is_solid).filter_map(across).flatten().collect()
    }

    /// Puts the cells that stay into a new layout. The groups that were there, or stood on those, go.
    pub(super) fn put_into(&self, layout: &mut Layout<'_>, is_free: &Grid<bool>) {
        for cell in is_free.cells_where(|it| !it) {
            layout.set_from(cell, &self.canvas, cell);
            layout.canvas.sources[cell] = None;
        }
        let may_stay = |it: &PlacedGroup| {
            layout.suits(*it) && layout.members(*it).all(|it| is_free.get(it.offset) != Some(false))
        };
        layout.groups = layout.groups.iter().copied().filter(may_stay).collect();
    }
}

/// The terrain that free cells need so that no ground or room that stays ends in a cut edge. Ground
/// that is cut off below goes on down to the next.
pub(super) fn needs_around(layout: &Layout<'_>, is_free: &Grid<bool>) -> Grid<Roles> {
    let (examples, mut needs) = (layout.examples, is_free.map(|_| Roles::ANY));
    let is_cut = |cell: Cell, step: usize| {
        let near = cell.offset(STEPS[step].x, STEPS[step].y);
        let stacks = |other| [layout.canvas.stacks[cell], other];
        is_free.get(near) == Some(true)
            && !examples.materials.fit(
                examples.theme(),
                &layout.canvas,
                stacks(layout.canvas.stacks[near]),
                step,
            )
    };
    for cell in is_free
        .cells_where(|it| !it)
        .filter(|&it| layout.has(it, Roles::of(&[Role::Open, Role::Solid])))
    {
        let terrain = layout.terrain[cell];
        let [right, below, left, above] = [0, 1, 2, 3].map(|step| is_cut(cell, step));
        let hangs = below && terrain == Role::Solid && examples.player.has_gravity();
        for x in cell.x - i32::from(left)..=cell.x + i32::from(right) {
            let under = (cell.y + 1..layout.size().height).map(|y| Cell::new(x, y));
            let gap = under.take_while(|&it| hangs && is_free[it] && !layout.has(it, Roles::SOLID));
            let beside =
                (cell.y - i32::from(above)..=cell.y + i32::from(below)).map(|y| Cell::new(x, y));
            gap.chain(beside).for_each(|it| needs[it] = terrain.into());
        }
    }
    Grid::from_fn(needs.size(), |it| if is_free[it] { needs[it] } else { Roles::ANY })
}
