//! A map in the making: a stack for each cell, and the cell of an example that it was copied from.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::theme::{
    CellStack, ChannelReader, ExampleCell, LayerMatching, MapStructure, MapTheme,
    NeighbourDirection, StackId, Stacks,
};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::Map;

/// The art of each cell of a map that is being made.
#[derive(Clone, Debug)]
pub(crate) struct MapCanvas {
    /// The theme's stacks, and after them any that only this canvas has.
    table: Arc<Stacks>,
    pub stacks: Grid<StackId>,
    /// `None` where a cell is as an existing map has it.
    pub sources: Grid<Option<ExampleCell>>,
    /// The catalogue's entries that stand in each cell, if those have been chosen. Otherwise each
    /// cell has the objects of its source.
    pub objects: Option<BTreeMap<Cell, Vec<usize>>>,
}

impl MapCanvas {
    pub fn copied_from(theme: &MapTheme, sources: &Grid<ExampleCell>) -> Self {
        let stacks = sources.map(|source| theme.stack_at(source));
        Self { table: Arc::clone(&theme.stacks), stacks, sources: sources.map(Some), objects: None }
    }

    /// The main example at another size: it keeps its bottom left corner, and repeats to the right.
    pub fn of_main_example(theme: &MapTheme, size: Size) -> Self {
        let main = theme.size_of(0);
        let own =
            |it: Cell| main.clamp(Cell::new(it.x % main.width, it.y + main.height - size.height));
        Self::copied_from(
            theme,
            &Grid::from_fn(size, |it| ExampleCell { example: 0, cell: own(it) }),
        )
    }

    /// The canvas of a map that has the layers and tilesets of the theme's main example.
    pub fn of_map(theme: &MapTheme, map: &Map, structure: &MapStructure) -> Self {
        let alignment = &LayerMatching::new(map, theme.main_example());
        let reader = ChannelReader { map, alignment, reading: &theme.reading };
        let marks: Vec<_> = (theme.channels.iter())
            .map(|channel| reader.read((channel.layer, channel.holds), |mark| channel.id_of(mark)))
            .collect();
        let mut table = Arc::clone(&theme.stacks);
        let stacks = structure.stacks(&marks, |stack| id_in(&mut table, stack));
        Self { table, stacks, sources: Grid::filled(map.size, None), objects: None }
    }

    /// The cells of a region that lies inside it, with no objects chosen.
    pub fn cropped(&self, region: Region) -> Self {
        let stacks = self.stacks.crop(region, StackId(0));
        Self {
            table: Arc::clone(&self.table),
            stacks,
            sources: self.sources.crop(region, None),
            objects: None,
        }
    }

    pub fn size(&self) -> Size {
        self.stacks.size()
    }

    #[inline]
    pub fn stack(&self, id: StackId) -> &CellStack {
        &self.table[id]
    }

    #[inline]
    pub fn at(&self, cell: Cell) -> &CellStack {
        self.stack(self.stacks[cell])
    }

    pub fn get(&self, cell: Cell) -> Option<&CellStack> {
        self.stacks.get(cell).map(|id| self.stack(id))
    }

    pub fn copy(&mut self, theme: &MapTheme, source: ExampleCell, cell: Cell) {
        (self.stacks[cell], self.sources[cell]) = (theme.stack_at(source), Some(source));
    }

    /// Gives a cell a stack that may be in no example.
    pub fn set(&mut self, cell: Cell, stack: CellStack) {
        self.stacks[cell] = id_in(&mut self.table, stack);
    }

    /// Whether a cell makes a seam with one of its four neighbours.
    pub fn has_seam(&self, theme: &MapTheme, cell: Cell) -> bool {
        let is_seam = |first: Cell, direction: NeighbourDirection| {
            let pair = self.stacks.get(first).zip(self.stacks.get(direction.step(first, 1)));
            pair.is_some_and(|(a, b)| {
                !theme.seams.have_met(a, b, direction)
                    && theme.seams.between(self.stack(a), self.stack(b), direction) > 0
            })
        };
        NeighbourDirection::BOTH
            .into_iter()
            .any(|it| is_seam(cell, it) || is_seam(it.step(cell, -1), it))
    }

    /// The seams that a stack would make with the four neighbours of a cell.
    pub fn seams_with(&self, theme: &MapTheme, cell: Cell, stack: &CellStack) -> u32 {
        let along = |direction: NeighbourDirection| {
            let [before, after] = [-1, 1].map(|steps| self.get(direction.step(cell, steps)));
            before.map_or(0, |before| theme.seams.between(before, stack, direction))
                + after.map_or(0, |after| theme.seams.between(stack, after, direction))
        };
        along(NeighbourDirection::Right) + along(NeighbourDirection::Down)
    }

    /// The positions of the catalogue's entries that stand in a cell.
    pub fn entries_at<'a>(&'a self, theme: &'a MapTheme, cell: Cell) -> &'a [usize] {
        match (&self.objects, self.sources[cell]) {
            (Some(chosen), _) => chosen.get(&cell).map_or(&[], Vec::as_slice),
            (None, Some(source)) if !self.is_repeat(cell) => theme.objects.anchored_at(source),
            (None, _) => &[],
        }
    }

    /// Whether a cell only repeats its neighbour, to carry an example on past its edge.
    pub fn is_repeat(&self, cell: Cell) -> bool {
        let own = self.sources.get(cell);
        self.sources.get(cell.below()) == own || self.sources.get(cell.offset(-1, 0)) == own
    }
}

fn id_in(table: &mut Arc<Stacks>, stack: CellStack) -> StackId {
    table.id_of(&stack).unwrap_or_else(|| Arc::make_mut(table).add(stack))
}
