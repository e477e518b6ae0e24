//! Copying a piece of an example onto the canvas, cut out along the line with the fewest seams.

use super::min_cut::Choices;
use crate::art::canvas::Canvas;
use crate::art::theme::{Direction, Source, StackId, Theme};
use crate::level::{Cell, Grid, Region};

/// What one seam costs. The costs of single cells are on the same scale.
pub(in crate::art) const SEAM: i32 = 30;
/// What two stacks cost that make no seam in any one layer, but that no example has side by side.
/// It keeps together what is in several layers, such as a bridge and the line that bears weight.
const NEW_PAIR: i32 = 4;
/// The cost of a cell that must not be.
pub(in crate::art) const FORBIDDEN: i32 = 100_000;

/// An example laid over the canvas, so that its cell `source` is at `cell`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::art) struct Overlay {
    pub source: Source,
    pub cell: Cell,
}

/// The cells that are worth taking from an overlay.
#[derive(Clone, Debug)]
pub(in crate::art) struct Patch {
    pub cells: Vec<(Cell, Source)>,
    /// How much less the canvas would cost with it.
    pub saving: i32,
}

impl Overlay {
    #[inline]
    pub fn source_at(self, theme: &Theme, cell: Cell) -> Source {
        theme.source_near(self.source, cell.x - self.cell.x, cell.y - self.cell.y)
    }

    /// The best patch within a window. `saving` says what a cell gains by taking another stack.
    pub fn cut(
        self,
        theme: &Theme,
        canvas: &Canvas,
        window: Region,
        saving: impl Fn(Cell, StackId) -> i32,
    ) -> Patch {
        let window = window.intersection(canvas.size().region());
        let on_canvas = |local: Cell| local.offset(window.x, window.y);
        let new =
            Grid::from_fn(window.size(), |it| theme.stack_at(self.source_at(theme, on_canvas(it))));
        let savings = Grid::from_fn(window.size(), |local| saving(on_canvas(local), new[local]));
        // A cell's stack if it is kept and if it is taken. Outside the window it can only be kept.
        let options = |local: Cell| {
            let old = canvas.stacks.get(on_canvas(local))?;
            Some([old, new.get(local).unwrap_or(old)])
        };
        let seams = |first, second, direction| {
            if theme.seams.have_met(first, second, direction) {
                return 0;
            }
            NEW_PAIR
                + SEAM
                    * theme.seams.between(canvas.stack(first), canvas.stack(second), direction)
                        as i32
        };

        let (mut choices, mut pairs) = (Choices::new(window.size()), Vec::new());
        savings.iter().for_each(|(local, saving)| choices.add_saving(local, saving));
        for first in Region::new(-1, -1, window.width + 1, window.height + 1).cells() {
            let Some(a) = options(first) else { continue };
            for direction in Direction::BOTH {
                let second = direction.step(first, 1);
                let Some(b) = options(second) else { continue };
                let costs = match (a[0] == a[1], b[0] == b[1]) {
                    (true, true) => continue,
                    (true, false) => [b.map(|b| seams(a[0], b, direction)); 2],
                    (false, true) => a.map(|a| [seams(a, b[0], direction); 2]),
                    (false, false) => a.map(|a| b.map(|b| seams(a, b, direction))),
                };
                match (a[0] == a[1], b[0] == b[1]) {
                    (true, _) => choices.add_saving(second, costs[0][0] - costs[0][1]),
                    (_, true) => choices.add_saving(first, costs[0][0] - costs[1][0]),
                    _ => choices.add_pair(first, direction, costs),
                }
                pairs.push((first, second, costs));
            }
        }

        let mut answers = choices.solve().into_iter();
        let is_taken = Grid::from_fn(window.size(), |_| answers.next() == Some(true));
        let answer = |local| usize::from(is_taken.get(local) == Some(true));
        let of_pairs = pairs.iter().map(|&(a, b, costs)| costs[0][0] - costs[answer(a)][answer(b)]);
        let taken = || is_taken.cells_where(|is_taken| is_taken);
        Patch {
            saving: of_pairs.chain(taken().map(|local| savings[local])).sum(),
            cells: taken().map(on_canvas).map(|cell| (cell, self.source_at(theme, cell))).collect(),
        }
    }
}

impl Patch {
    pub fn apply(&self, theme: &Theme, canvas: &mut Canvas) {
        self.cells.iter().for_each(|&(cell, source)| canvas.copy(theme, source, cell));
    }
}
