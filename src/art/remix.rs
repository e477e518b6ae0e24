//! Making part of a canvas anew, with patches from elsewhere in the examples.

use super::canvas::MapCanvas;
use super::terrain::{ExampleOverlay, FORBIDDEN, keep_least};
use super::theme::{ExampleCell, MapTheme, StackOrigin};
use crate::level::{Cell, Grid, Region, Size};
use crate::random::HashedRandom;

/// The side of a patch, in cells. A house must fit, and a larger one seldom matches all round.
const SIDE: i32 = 12;
/// How many places in the examples are compared with a window, and how many are cut out on trial.
const PLACES_TRIED: u64 = 40;
const PATCHES_TRIED: usize = 2;

/// Where a canvas is to be made anew.
pub(super) struct Remix<'a> {
    pub theme: &'a MapTheme,
    pub is_free: &'a Grid<bool>,
    /// What a changed cell is worth, beside the cost of a seam. The more, the bolder the changes.
    pub worth: i32,
    pub random: HashedRandom,
}

impl Remix<'_> {
    pub fn apply(&self, canvas: &mut MapCanvas) {
        let Some(bounds) = Region::bounding(self.is_free.cells_where(|is_free| is_free)) else {
            return;
        };
        let count = |length: i32| (length + SIDE / 3) / (SIDE * 2 / 3).max(1);
        let windows = Size::new(count(bounds.width).max(1), count(bounds.height).max(1));
        for number in windows.cells() {
            let middle =
                |start, length, number, count| start + length * (2 * number + 1) / (2 * count);
            let x = middle(bounds.x, bounds.width, number.x, windows.width);
            let y = middle(bounds.y, bounds.height, number.y, windows.height);
            let window = Region::at(Cell::new(x, y)).grown(SIDE / 2, SIDE / 2).intersection(bounds);
            self.renew(canvas, window, self.random.at(number));
        }
    }

    fn renew(&self, canvas: &mut MapCanvas, window: Region, random: HashedRandom) {
        let theme = self.theme;
        let examples: Vec<_> =
            (0..theme.examples.len()).filter(|&it| theme.examples[it].shares_look).collect();
        let overlay = |number: u64| {
            let random = random.fork(number);
            let example = examples[random.fork(0).below(examples.len() as u32) as usize];
            let size = theme.size_of(example);
            let along = |fork, spare: i32| random.fork(fork).below(spare.max(0) as u32 + 1) as i32;
            let (x, mut y) =
                (along(1, size.width - window.width), along(2, size.height - window.height));
            // Seen from the side, things belong at a height above the bottom.
            if !theme.is_top_down && number.is_multiple_of(2) {
                y = (window.y + size.height - canvas.size().height).clamp(0, size.height - 1);
            }
            ExampleOverlay::new(ExampleCell { example, cell: Cell::new(x, y) }, window.origin())
        };
        let mut overlays: Vec<_> =
            (0..PLACES_TRIED).map(overlay).map(|it| (self.cost(canvas, window, it), it)).collect();
        keep_least(&mut overlays, PATCHES_TRIED, |(cost, overlay)| (*cost, overlay.source));

        let inner = canvas.size().region().grown(-1, -1);
        let saving = |cell: Cell, new| {
            let is_reshaped = canvas.stack(new).roles.terrain != canvas.at(cell).roles.terrain;
            match theme.origins[new.index()] {
                _ if !self.is_free[cell] || is_reshaped && !inner.contains(cell) => -FORBIDDEN,
                StackOrigin::Unusable => -FORBIDDEN,
                StackOrigin::Other => -4 * self.worth,
                StackOrigin::MainExample if is_reshaped => self.worth,
                // A cell that looks the same is still taken, for the objects that stand in it.
                StackOrigin::MainExample => i32::from(new == canvas.stacks[cell]),
            }
        };
        let patches =
            overlays.into_iter().map(|(_, overlay)| overlay.cut(theme, canvas, window, saving));
        if let Some(patch) = patches.max_by_key(|patch| patch.saving) {
            patch.apply(theme, canvas);
        }
    }

    /// An overlay should agree with the canvas around a window, and differ from it within.
    fn cost(&self, canvas: &MapCanvas, window: Region, overlay: ExampleOverlay) -> i32 {
        let (mut around, mut within) = (0, 0);
        for cell in window.grown(1, 1).intersection(canvas.size().region()).cells() {
            let (old, new) =
                (canvas.stacks[cell], self.theme.stack_at(overlay.source_at(self.theme, cell)));
            let is_reshaped = canvas.stack(old).roles.terrain != canvas.stack(new).roles.terrain;
            if window.contains(cell) && self.is_free[cell] {
                within += i32::from(is_reshaped);
            } else {
                around += i32::from(old != new) + 2 * i32::from(is_reshaped);
            }
        }
        around - 3 * within.min(window.size().area() as i32 / 8 + 1)
    }
}
