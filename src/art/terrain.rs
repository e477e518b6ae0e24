//! Changing a canvas until it has the structure that is wanted, and as few seams as can be found.
//!
//! Each step copies a patch from a place in the examples that has the right shape. A patch ends
//! where it makes no seam, so a tree in the way goes whole, and a new ledge comes with both its
//! ends. Cells on which nothing depends may change their terrain to let that happen.

mod candidates;
mod edge_tiles;
mod min_cut;
mod patch;
mod single_layer;

use std::collections::BTreeSet;

pub(super) use self::patch::{ExampleOverlay, FORBIDDEN, SEAM};
pub(super) use self::single_layer::remove_seams_by_layer;
use super::canvas::MapCanvas;
use super::theme::{
    CellStack, ChannelContent, ExampleCell, MapTheme, MarkId, StackId, StackOrigin, is_leak,
};
use crate::game::{CellRoles, HollowFilling, Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::random::HashedRandom;

/// The costs of one cell, beside a [`SEAM`]. Several cells may change to be rid of one seam.
const WRONG: i32 = 1000;
const RESHAPED: i32 = 3;
const FOREIGN: i32 = 10;
const INVISIBLE: i32 = 4 * SEAM;
const CHANGED: i32 = 1;
/// How far a patch reaches from the cell that it is for: first to get the shape right, and then
/// further, to be rid of seams. The last must be enough for a house.
const SHAPE_REACH: i32 = 3;
const PROP_REACH: i32 = 5;
const SEAM_REACHES: [i32; 2] = [3, 6];

/// What a cell should be.
#[derive(Clone, Copy, Debug)]
pub(super) struct WantedCell {
    pub roles: CellRoles,
    /// The terrain that it may have instead.
    pub allowed: Roles,
    /// Whether its art may change at all.
    pub may_change: bool,
}

/// Copies patches onto a canvas until it has the wanted structure.
pub(super) struct TerrainPainter<'a> {
    pub theme: &'a MapTheme,
    pub canvas: &'a mut MapCanvas,
    pub wanted: &'a Grid<WantedCell>,
    /// The stacks as they were when the canvas was last painted. Their seams are not tried again.
    pub settled: Option<&'a Grid<StackId>>,
    pub random: HashedRandom,
}

impl MapCanvas {
    /// Repaints free cells until each has one of the terrains that it `needs`, even if that leaves seams.
    pub fn paint_to(
        &mut self,
        theme: &MapTheme,
        needs: &Grid<Roles>,
        is_free: &Grid<bool>,
        random: HashedRandom,
    ) {
        let wanted = &Grid::from_fn(self.size(), |cell| {
            let (own, allowed) = (self.at(cell).roles, needs[cell]);
            let other = allowed.iter().next().filter(|_| !allowed.contains(own.terrain));
            WantedCell {
                roles: other.map_or(own, CellRoles::of),
                allowed,
                may_change: is_free[cell],
            }
        });
        let settled = Some(&self.stacks.clone());
        TerrainPainter { theme, canvas: self, wanted, settled, random }.paint(false);
    }
}

impl TerrainPainter<'_> {
    /// A new map also gets something in each layer that no example leaves empty.
    pub fn paint(&mut self, is_new_map: bool) {
        let size = self.canvas.size();
        // Floors come first, since what stands on them must suit them.
        let cells = || size.cells().rev();
        for cell in cells() {
            if self.is_wrong(cell) {
                // From above, what is in the way is a prop, and is best cleared away whole.
                let clears =
                    self.theme.is_top_down && self.wanted[cell].roles.terrain == Role::Open;
                let plain = self.plain_overlays(cell).take(usize::from(clears)).collect();
                self.improve(cell, if clears { PROP_REACH } else { SHAPE_REACH }, plain, i32::MAX);
            }
        }
        for reach in SEAM_REACHES {
            self.remove_seams(reach);
        }
        for cell in cells() {
            if self.is_wrong(cell) || self.is_leaking(cell) {
                self.choose_stack(cell);
            }
        }
        if self.theme.reading.filling == HollowFilling::HollowsAndVoid {
            self.clear_stray_collision();
        }
        let has_seam =
            |&cell: &Cell| self.is_unsettled(cell) && self.canvas.has_seam(self.theme, cell);
        let around = size
            .cells()
            .filter(has_seam)
            .flat_map(|cell| cell.neighbours().into_iter().chain([cell]));
        let cells: BTreeSet<_> =
            around.filter(|&it| self.wanted.get(it).is_some_and(|it| it.may_change)).collect();
        remove_seams_by_layer(self.theme, self.canvas, &cells);
        // A patch may miss its layer, or cover what an earlier one brought. One cell must then do.
        for is_one_cell in [false, true] {
            for &layer in self.theme.always_filled.iter().filter(|_| is_new_map) {
                self.fill_if_empty(layer, is_one_cell);
            }
        }
    }

    fn is_unsettled(&self, cell: Cell) -> bool {
        self.canvas.sources[cell].is_some()
            && self.wanted[cell].may_change
            && self.settled.is_none_or(|settled| settled[cell] != self.canvas.stacks[cell])
    }

    /// Where collision is only an outline, takes it from the cells that now outline nothing.
    fn clear_stray_collision(&mut self) {
        let is_void = |stack: &CellStack| {
            stack.is_hollow && stack.marks.iter().all(|&it| it == MarkId::EMPTY)
        };
        let Some((_, void)) =
            self.theme.sources.stacks().find(|&(id, _)| is_void(self.canvas.stack(id)))
        else {
            return;
        };
        for cell in self.canvas.size().cells() {
            let mut marks = self.theme.channels.iter().zip(&self.canvas.at(cell).marks);
            let has_tile = marks.any(|(channel, &mark)| {
                channel.holds != ChannelContent::Objects && mark != MarkId::EMPTY
            });
            let mut near =
                cell.neighbours().into_iter().chain([cell]).filter_map(|it| self.canvas.get(it));
            let is_stray =
                !has_tile && !self.canvas.at(cell).is_hollow && near.all(|it| !it.roles.has_room());
            if is_stray && self.wanted[cell].may_change {
                self.canvas.copy(self.theme, void, cell);
            }
        }
    }

    fn is_wrong(&self, cell: Cell) -> bool {
        self.wanted[cell].may_change && self.misfit(cell, self.canvas.at(cell).roles) >= WRONG
    }

    fn is_leaking(&self, cell: Cell) -> bool {
        let beside = cell.neighbours().into_iter().filter_map(|near| self.canvas.get(near));
        beside.into_iter().any(|other| is_leak(self.canvas.at(cell), other))
    }

    /// What it costs for a cell to have some roles.
    #[inline]
    fn misfit(&self, cell: Cell, roles: CellRoles) -> i32 {
        let WantedCell { roles: wanted, allowed, .. } = self.wanted[cell];
        let figure = match (roles.figure, wanted.figure) {
            (own, figure) if own == figure => 0,
            (None, Some(figure)) if self.theme.objects.has_figure(figure) => 0,
            (Some(own), None) if allowed == Roles::ANY && !Roles::ESSENTIAL.contains(own) => SEAM,
            _ => WRONG,
        };
        figure + self.terrain_misfit(cell, roles.terrain)
    }

    #[inline]
    fn terrain_misfit(&self, cell: Cell, terrain: Role) -> i32 {
        match self.wanted.get(cell) {
            Some(wanted) if wanted.roles.terrain == terrain => 0,
            // Spikes and ladders are not put down merely because they would look right.
            Some(wanted) if wanted.allowed.contains(terrain) => {
                if matches!(terrain, Role::Deadly | Role::Ladder | Role::Rope) {
                    SEAM
                } else {
                    RESHAPED
                }
            }
            Some(_) => WRONG,
            None => 0,
        }
    }

    /// What a cell gains by taking one of the theme's stacks.
    #[inline]
    pub fn saving(&self, cell: Cell, new: StackId) -> i32 {
        let old = self.canvas.stacks[cell];
        let change = match self.theme.origins[new.index()] {
            _ if new == old => return -CHANGED,
            _ if !self.wanted[cell].may_change => return -FORBIDDEN,
            StackOrigin::Unusable => return -FORBIDDEN,
            StackOrigin::Other => FOREIGN,
            StackOrigin::MainExample => CHANGED,
        };
        let misfit = |id| self.misfit(cell, self.canvas.stack(id).roles);
        misfit(old)
            - misfit(new)
            - change
            - i32::from(self.theme.is_invisible[new.index()]) * INVISIBLE
    }

    /// Tries a patch at each seam beside a copied cell. Where one fails, the cells next to it are
    /// skipped.
    fn remove_seams(&mut self, reach: i32) {
        let mut was_tried = Grid::filled(self.canvas.size(), false);
        for cell in self.canvas.size().cells().rev() {
            if self.is_unsettled(cell) && !was_tried[cell] && self.canvas.has_seam(self.theme, cell)
            {
                // Places with the same shape were tried at the smaller reach, so they are not tried
                // again.
                let enough = if reach == SEAM_REACHES[0] { SEAM } else { 0 };
                self.improve(cell, reach, self.overlays_for_seam(cell, reach), enough);
                Region::at(cell)
                    .grown(reach / 2, reach / 2)
                    .cells()
                    .for_each(|it| was_tried.set(it, true));
            }
        }
    }

    /// Applies the best patch around a cell. Overlays that have its shape are slow to find, and so
    /// are tried only if none of those that are given is worth `enough`.
    fn improve(&mut self, cell: Cell, reach: i32, overlays: Vec<ExampleOverlay>, enough: i32) {
        let window = Region::at(cell).grown(reach, reach);
        let best = |overlays: Vec<ExampleOverlay>| {
            let cut = |it: ExampleOverlay| {
                it.cut(self.theme, self.canvas, window, |at, new| self.saving(at, new))
            };
            overlays.into_iter().map(cut).max_by_key(|patch| patch.saving)
        };
        let given = best(overlays);
        let is_enough = given.as_ref().map_or(0, |patch| patch.saving) >= enough;
        let of_shape = if is_enough { None } else { best(self.overlays_of_like_shape(cell)) };
        if let Some(patch) = given
            .into_iter()
            .chain(of_shape)
            .max_by_key(|patch| patch.saving)
            .filter(|patch| patch.saving > 0)
        {
            patch.apply(self.theme, self.canvas);
        }
    }

    /// The last resort for one cell: the best of all the stacks, whatever seams it makes.
    fn choose_stack(&mut self, cell: Cell) {
        let cost =
            |stack: &CellStack| SEAM * self.canvas.seams_with(self.theme, cell, stack) as i32;
        let fitting = self
            .theme
            .sources
            .stacks()
            .filter(|&(id, _)| self.misfit(cell, self.canvas.stack(id).roles) < WRONG);
        let best =
            fitting.min_by_key(|&(id, _)| cost(self.canvas.stack(id)) - self.saving(cell, id));
        if let Some((_, source)) = best.filter(|_| self.wanted[cell].may_change) {
            self.canvas.copy(self.theme, source, cell);
        }
    }

    /// Gives a layer of tiles that has come out empty one of the things that the main example has
    /// in it.
    fn fill_if_empty(&mut self, layer: usize, is_one_cell: bool) {
        const PLACES_TRIED: usize = 24;
        let Some(channel) = self.theme.channels.iter().position(|it| it.layer == layer) else {
            return;
        };
        let is_filled = |stack: &CellStack| stack.marks[channel] != MarkId::EMPTY;
        let size = self.canvas.size();
        if size.cells().any(|cell| is_filled(self.canvas.at(cell))) {
            return;
        }
        let main_example = &self.theme.examples[0].stacks;
        let filled: Vec<_> =
            main_example.cells_where(|id| is_filled(self.canvas.stack(id))).collect();
        let overlay = |cell: Cell| {
            let source = *filled.get(self.random.at(cell).below(filled.len() as u32) as usize)?;
            let overlay = ExampleOverlay::new(ExampleCell { example: 0, cell: source }, cell);
            (self.saving(cell, main_example[source]) > -WRONG)
                .then(|| (self.unlikeness(overlay), overlay))
        };
        let mut overlays: Vec<_> = size.cells().filter_map(overlay).collect();
        keep_least(&mut overlays, PLACES_TRIED, |(cost, overlay)| (*cost, overlay.cell));
        if let Some((_, overlay)) = overlays.first().filter(|_| is_one_cell) {
            return self.canvas.copy(self.theme, overlay.source, overlay.cell);
        }
        let cut = |(_, overlay): (i32, ExampleOverlay)| {
            let window = Region::at(overlay.cell).grown(SEAM_REACHES[0], SEAM_REACHES[0]);
            let bonus = |cell| if cell == overlay.cell { WRONG / 2 } else { 0 };
            overlay.cut(self.theme, self.canvas, window, |at, new| self.saving(at, new) + bonus(at))
        };
        if let Some(patch) = overlays.into_iter().map(cut).max_by_key(|patch| patch.saving) {
            patch.apply(self.theme, self.canvas);
        }
    }
}

/// Keeps the `count` items that have the least keys, in order.
pub(super) fn keep_least<T, K: Ord>(items: &mut Vec<T>, count: usize, key: impl Fn(&T) -> K) {
    if items.len() > count {
        items.select_nth_unstable_by_key(count, &key);
        items.truncate(count);
    }
    items.sort_unstable_by_key(key);
}
