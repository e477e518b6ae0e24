//! Finding the places in the examples that have a certain shape, or a certain stack.

use std::collections::BTreeMap;

use super::{ExampleCell, ExampleMap, StackId, StackOrigin, Stacks};
use crate::game::{CellRoles, Role};
use crate::level::Cell;

/// How many places are kept for each shape, and for each stack.
const PLACES_PER_SHAPE: usize = 24;
const PLACES_PER_STACK: usize = 6;

#[derive(Debug)]
pub(crate) struct SourceIndex {
    pub shapes: Vec<RolePattern>,
    /// Some places for each stack. An unusable one has none.
    pub by_stack: Vec<Vec<ExampleCell>>,
    /// For each terrain, a cell of the stack that most often lies beside itself in the main
    /// example.
    pub plain: BTreeMap<Role, ExampleCell>,
}

/// A cell and its eight neighbours, by role.
#[derive(Debug)]
pub(crate) struct RolePattern {
    pub middle: CellRoles,
    /// In reading order, the middle included.
    pub terrain: [Role; 9],
    /// Whether only examples of another look have it.
    pub is_foreign: bool,
    pub places: Vec<ExampleCell>,
}

impl SourceIndex {
    pub fn new(examples: &[ExampleMap], stacks: &Stacks, origins: &[StackOrigin]) -> Self {
        let mut by_shape = BTreeMap::<_, [Vec<ExampleCell>; 2]>::new();
        let mut by_stack = vec![Vec::new(); stacks.len()];
        for (example, own) in examples.iter().enumerate() {
            for (cell, id) in own.stacks.iter() {
                let origin = origins[id.index()];
                if origin == StackOrigin::Unusable {
                    continue;
                }
                let terrain = std::array::from_fn(|position| {
                    own.cells[own.cells.size().clamp(around(cell, position))].terrain
                });
                let places = by_shape.entry((stacks[id].roles, terrain)).or_default();
                places[usize::from(origin == StackOrigin::Other)]
                    .push(ExampleCell { example, cell });
                by_stack[id.index()].push(ExampleCell { example, cell });
            }
        }
        let stack_at = |source: &ExampleCell| examples[source.example].stacks[source.cell];
        let shape = |((middle, terrain), [own, foreign]): (_, [Vec<ExampleCell>; 2])| {
            let is_foreign = own.is_empty();
            let mut places = if is_foreign { foreign } else { own };
            // Half are typical. The rest are one for each stack, so that a rare material is found.
            let mut kept = spread(&places, PLACES_PER_SHAPE / 2);
            places.sort_by_key(stack_at);
            places.dedup_by_key(|place| stack_at(place));
            kept.extend(spread(&places, PLACES_PER_SHAPE / 2));
            kept.sort_unstable();
            kept.dedup();
            RolePattern { middle, terrain, is_foreign, places: kept }
        };
        Self {
            shapes: by_shape.into_iter().map(shape).collect(),
            by_stack: by_stack.iter().map(|places| spread(places, PLACES_PER_STACK)).collect(),
            plain: plain_places(&examples[0]),
        }
    }

    /// Every stack that may be used, with one place that has it.
    pub fn stacks(&self) -> impl Iterator<Item = (StackId, ExampleCell)> {
        (0..).zip(&self.by_stack).filter_map(|(id, places)| Some((StackId(id), *places.first()?)))
    }
}

/// The cell at a position of the three by three cells around another.
pub(crate) fn around(middle: Cell, position: usize) -> Cell {
    middle.offset(position as i32 % 3 - 1, position as i32 / 3 - 1)
}

/// At most `count` of some places, evenly spaced.
fn spread(places: &[ExampleCell], count: usize) -> Vec<ExampleCell> {
    let count = count.min(places.len());
    (0..count).map(|number| places[(2 * number + 1) * places.len() / (2 * count)]).collect()
}

fn plain_places(main_example: &ExampleMap) -> BTreeMap<Role, ExampleCell> {
    let mut counts = BTreeMap::<StackId, (usize, Cell)>::new();
    for (cell, id) in
        main_example.stacks.iter().filter(|&(cell, _)| main_example.cells[cell].figure.is_none())
    {
        if cell.neighbours().iter().all(|&near| main_example.stacks.get(near) == Some(id)) {
            counts.entry(id).or_insert((0, cell)).0 += 1;
        }
    }
    let mut rarest_first: Vec<_> = counts.into_values().collect();
    rarest_first.sort_unstable();
    let source = |(_, cell): (usize, Cell)| {
        (main_example.cells[cell].terrain, ExampleCell { example: 0, cell })
    };
    rarest_first.into_iter().map(source).collect()
}
