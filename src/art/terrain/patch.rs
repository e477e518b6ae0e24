//! Copying a piece of an example onto the canvas, cut out along the line with the fewest seams.

use super::min_cut::MinCut;
use crate::art::canvas::MapCanvas;
use crate::art::theme::{ExampleCell, MapTheme, NeighbourDirection, StackId};
use crate::level::{Cell, Region};

/// What one seam costs. The costs of single cells are on the same scale.
pub(in crate::art) const SEAM: i32 = 30;
/// What two stacks cost that make no seam in any one layer, but that no example has side by side.
/// It keeps together what is in several layers, such as a bridge and the line that bears weight.
const NEW_PAIR: i32 = 4;
/// The cost of a cell that must not be.
pub(in crate::art) const FORBIDDEN: i32 = 100_000;

/// An example laid over the canvas, so that its cell `source` is at `cell`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::art) struct ExampleOverlay {
    pub source: ExampleCell,
    pub cell: Cell,
    /// Whether it is that one cell everywhere. No example need have a lawn as large as a house.
    is_uniform: bool,
}

/// The cells that are worth taking from an overlay.
#[derive(Clone, Debug)]
pub(in crate::art) struct Patch {
    pub cells: Vec<(Cell, ExampleCell)>,
    /// How much less the canvas would cost with it.
    pub saving: i32,
}

impl ExampleOverlay {
    pub fn new(source: ExampleCell, cell: Cell) -> Self {
        Self { source, cell, is_uniform: false }
    }

    pub fn uniform(source: ExampleCell) -> Self {
        Self { source, cell: source.cell, is_uniform: true }
    }

    #[inline]
    pub fn source_at(self, theme: &MapTheme, cell: Cell) -> ExampleCell {
        match self.is_uniform {
            true => self.source,
            false => theme.source_near(self.source, cell.x - self.cell.x, cell.y - self.cell.y),
        }
    }

    /// The best patch within a window. `saving` says what a cell gains by taking another stack.
    pub fn cut(
        self,
        theme: &MapTheme,
        canvas: &MapCanvas,
        window: Region,
        saving: impl Fn(Cell, StackId) -> i32,
    ) -> Patch {
        // The cells just outside the window are neighbours too, but can only stay as they are.
        let frame = window.grown(1, 1).intersection(canvas.size().region());
        let (width, count) = (frame.width as usize, frame.size().area());
        let (mut options, mut savings) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for y in frame.y..frame.bottom() {
            for cell in (frame.x..frame.right()).map(|x| Cell::new(x, y)) {
                let (old, is_inside) = (canvas.stacks[cell], window.contains(cell));
                let new = if is_inside { theme.stack_at(self.source_at(theme, cell)) } else { old };
                options.push([old, new]);
                savings.push(if is_inside { saving(cell, new) } else { 0 });
            }
        }

        let (mut choices, mut pairs) =
            (MinCut::new(width, savings.clone()), Vec::with_capacity(2 * count));
        for (direction, step) in [(NeighbourDirection::Right, 1), (NeighbourDirection::Down, width)]
        {
            let cost = |first, second| pair_cost(theme, canvas, [first, second], direction);
            for first in (0..count.saturating_sub(step))
                .filter(|it| direction == NeighbourDirection::Down || (it + 1) % width != 0)
            {
                let ([old_a, new_a], [old_b, new_b]) = (options[first], options[first + step]);
                let costs = match (old_a == new_a, old_b == new_b) {
                    (true, true) => continue,
                    (true, false) => [[cost(old_a, old_b), cost(old_a, new_b)]; 2],
                    (false, true) => [[cost(old_a, old_b); 2], [cost(new_a, old_b); 2]],
                    (false, false) => [
                        [cost(old_a, old_b), cost(old_a, new_b)],
                        [cost(new_a, old_b), cost(new_a, new_b)],
                    ],
                };
                choices.add_pair(first, direction, costs);
                pairs.push((first, first + step, costs));
            }
        }

        let is_taken = choices.solve();
        let answer = |index: usize| usize::from(is_taken[index]);
        let of_pairs = pairs.iter().map(|&(a, b, costs)| costs[0][0] - costs[answer(a)][answer(b)]);
        let taken = || (0..count).filter(|&index| is_taken[index]);
        let cell =
            |index: usize| frame.origin().offset((index % width) as i32, (index / width) as i32);
        Patch {
            saving: of_pairs.chain(taken().map(|index| savings[index])).sum(),
            cells: taken().map(cell).map(|cell| (cell, self.source_at(theme, cell))).collect(),
        }
    }
}

#[inline]
fn pair_cost(
    theme: &MapTheme,
    canvas: &MapCanvas,
    [first, second]: [StackId; 2],
    direction: NeighbourDirection,
) -> i32 {
    if theme.seams.have_met(first, second, direction) {
        return 0;
    }
    NEW_PAIR
        + SEAM * theme.seams.between(canvas.stack(first), canvas.stack(second), direction) as i32
}

impl Patch {
    pub fn apply(&self, theme: &MapTheme, canvas: &mut MapCanvas) {
        self.cells.iter().for_each(|&(cell, source)| canvas.copy(theme, source, cell));
    }
}
