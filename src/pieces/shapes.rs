//! The small shapes that the examples' ground has, and how odd any other looks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::edge::{Edge, PerEdge};
use super::materials::{Material, Materials};
use crate::art::{CellStack, ChannelContent, MapTheme, StackId};
use crate::level::{Cell, Grid, Region, Size};

/// The oddness of three by three cells whose shape the examples have never, and only a few times.
const UNSEEN_SHAPE: u8 = 12;
const RARE_SHAPE: u8 = 2;
const RARE: u32 = 2;
/// The oddness of two by two materials that never meet, and of one at an edge that it never lies on.
const UNSEEN_SQUARE: u8 = 2;
const UNSEEN_AT_EDGE: u8 = 8;
/// The most cells along an edge that a way must keep out of.
const WIDEST_MARGIN: i32 = 2;

/// What a cell is, as far as shapes go: its terrain, and its values in any IntGrids. Rules draw
/// those, so no tile tells what may lie beside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CellSort(pub u8);

/// The shapes of a theme.
#[derive(Debug)]
pub(super) struct Shapes {
    /// The sort of each of its stacks.
    sorts: Vec<CellSort>,
    /// How often the examples, or their mirror images, have each three by three sorts.
    counts: FxHashMap<u64, u32>,
    squares: FxHashSet<[u32; 4]>,
    /// The materials along each edge.
    edges: PerEdge<FxHashSet<u32>>,
    /// How many cells all the examples keep shut along each edge.
    margins: PerEdge<i32>,
}

impl Shapes {
    /// So many sorts fit into the number of a shape. Any further ones count as the last.
    const MOST_SORTS: usize = 128;

    pub fn learn(theme: &MapTheme, materials: &Materials) -> Self {
        let mut numbers = FxHashMap::default();
        let sort = |id: u32| {
            let (stack, count) = (&theme.stacks[StackId(id)], numbers.len());
            let marks = theme.channels.iter().zip(&stack.marks);
            let values = Vec::from_iter(
                marks.filter(|it| it.0.holds == ChannelContent::Values).map(|it| *it.1),
            );
            CellSort(
                *numbers
                    .entry((stack.roles.terrain, values))
                    .or_insert(count.min(Self::MOST_SORTS - 1)) as u8,
            )
        };
        let sorts = (0..theme.stacks.len() as u32).map(sort).collect();
        let (counts, squares, edges) = Default::default();
        let mut shapes =
            Self { sorts, counts, squares, edges, margins: PerEdge::from_fn(|_| i32::MAX) };
        for example in &theme.examples {
            let (size, sorts) =
                (example.stacks.size(), example.stacks.map(|id| shapes.sorts[id.index()]));
            let material = |cell: Cell| materials.of(example.stacks[size.clamp(cell)]).0;
            for cell in size.cells() {
                for side in [1, -1] {
                    *shapes.counts.entry(shape_at(&sorts, cell, side)).or_default() += 1;
                }
                if example.cells[cell].has_room() {
                    shapes.margins = PerEdge::from_fn(|edge| {
                        shapes.margins[edge].min(edge.steps_from(cell, size))
                    });
                }
                shapes.squares.insert(
                    [cell, cell.offset(1, 0), cell.below(), cell.offset(1, 1)].map(material),
                );
                Edge::all_at(cell, size)
                    .for_each(|edge| _ = shapes.edges[edge].insert(material(cell)));
            }
        }
        shapes
    }

    /// A stack that no example has counts as the first one of its terrain.
    #[inline]
    pub fn sort_of(&self, theme: &MapTheme, id: StackId, stack: &CellStack) -> CellSort {
        let is_alike =
            |&it: &usize| theme.stacks[StackId(it as u32)].roles.terrain == stack.roles.terrain;
        let like = || self.sorts[(0..self.sorts.len()).find(is_alike).unwrap_or(0)];
        self.sorts.get(id.index()).copied().unwrap_or_else(like)
    }

    /// A level without the cells that are nearer to an edge than any example lets the player come.
    #[inline]
    pub fn inside(&self, size: Size) -> Region {
        let [right, bottom, left, top] = Edge::ALL.map(|it| self.margins[it].min(WIDEST_MARGIN));
        Region::new(left, top, size.width - left - right, size.height - top - bottom)
    }

    /// How odd it is for the player to have room in a cell, so near to the edges.
    #[inline]
    pub fn oddness_of_room(&self, cell: Cell, size: Size) -> u8 {
        let is_too_near = |edge: Edge| edge.steps_from(cell, size) < self.margins[edge];
        UNSEEN_AT_EDGE * u8::from(Edge::ALL.into_iter().any(is_too_near))
    }

    /// How odd a cell looks. `square` has the materials of it and of the cells right of and below it.
    #[inline]
    pub fn oddness(&self, sorts: &Grid<CellSort>, square: [Material; 4], cell: Cell) -> u8 {
        let of_shape = match self.counts.get(&shape_at(sorts, cell, 1)) {
            None => UNSEEN_SHAPE,
            Some(..=RARE) => RARE_SHAPE,
            Some(_) => 0,
        };
        let odd_edges =
            Edge::all_at(cell, sorts.size()).filter(|&it| !self.edges[it].contains(&square[0].0));
        of_shape
            + UNSEEN_AT_EDGE * odd_edges.count() as u8
            + UNSEEN_SQUARE * u8::from(!self.squares.contains(&square.map(|it| it.0)))
    }
}

/// The sorts around a cell as one number, read rightwards or leftwards.
#[inline]
fn shape_at(sorts: &Grid<CellSort>, cell: Cell, side: i32) -> u64 {
    let (Size { width, height }, mut shape) = (sorts.size(), 0);
    for y in [-1, 0, 1].map(|dy| (cell.y + dy).clamp(0, height - 1)) {
        for x in [-side, 0, side].map(|dx| (cell.x + dx).clamp(0, width - 1)) {
            shape = shape << 7 | u64::from(sorts.values()[(y * width + x) as usize].0);
        }
    }
    shape
}
