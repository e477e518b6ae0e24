//! A level as blocks of three cells by three, and the patterns that each may be given.

use super::{Pattern, PatternLibrary};
use crate::generate::Error;
use crate::level::{Cell, Region, Size};
use crate::random::RandomStream;

/// The side of a pattern, in cells.
pub(super) const SIDE: i32 = 3;

/// Some of top, right, bottom and left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SideSet(u8);

impl SideSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(0b1111);

    /// The sides of a rectangle of which each passes a test.
    pub fn passing(size: Size, test: impl Fn(Region) -> bool) -> Self {
        let Size { width, height } = size;
        let sides = [
            Region::new(0, 0, width, 1),
            Region::new(width - 1, 0, 1, height),
            Region::new(0, height - 1, width, 1),
            Region::new(0, 0, 1, height),
        ];
        Self((0..).zip(sides).map(|(place, side)| u8::from(test(side)) << place).sum())
    }

    /// The sides of a rectangle along which every cell passes a test.
    pub fn where_all(size: Size, test: impl Fn(Cell) -> bool) -> Self {
        Self::passing(size, |side| side.cells().all(&test))
    }

    /// The sides that most of some rectangles have.
    pub fn usual(all: &[Self]) -> Self {
        let is_usual = |side: &u8| 2 * all.iter().filter(|it| it.0 & side != 0).count() > all.len();
        Self([1, 2, 4, 8].into_iter().filter(is_usual).sum())
    }
}

/// The cells that one pattern fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PatternBlock {
    /// Where a level's size is no multiple of three, the last blocks are narrower.
    pub region: Region,
    /// Where the pattern's top left cell falls. A narrow block shows its far side.
    corner: Cell,
    /// The edges of the level that it lies along.
    edges: SideSet,
}

impl PatternBlock {
    /// In reading order.
    pub fn all(size: Size) -> Vec<Self> {
        let starts = |length: i32| (0..length).step_by(SIDE as usize);
        let block = |x: i32, y: i32| {
            let region = Region::new(x, y, SIDE, SIDE).intersection(size.region());
            let corner = Cell::new(x.min(size.width - SIDE), y.min(size.height - SIDE));
            let edges = SideSet::passing(size, |edge| !edge.intersection(region).is_empty());
            Self { region, corner, edges }
        };
        starts(size.height).flat_map(|y| starts(size.width).map(move |x| block(x, y))).collect()
    }

    /// Each cell, and its place in the pattern.
    pub fn cells(self) -> impl Iterator<Item = (Cell, Cell)> {
        self.region.cells().map(move |cell| (cell, cell.offset(-self.corner.x, -self.corner.y)))
    }
}

/// A library's patterns, ready to be drawn in proportion to their frequency.
#[derive(Debug)]
pub(super) struct WeightedPatterns {
    /// The sides of a level that are walled.
    walled: SideSet,
    /// For each set of sides, the patterns that are solid along them, with running totals.
    by_solid_sides: Vec<Vec<(u64, Pattern)>>,
}

impl WeightedPatterns {
    pub fn new(library: &PatternLibrary, walled: SideSet) -> Result<Self, Error> {
        let all = library.by_frequency();
        if all.is_empty() {
            return Err(Error::EmptyCorpus);
        }
        let mut by_solid_sides = vec![Vec::new(); usize::from(SideSet::ALL.0) + 1];
        for (pattern, count) in all {
            let solid = pattern.solid_sides().0;
            for (_, choices) in
                (0..).zip(&mut by_solid_sides).filter(|(sides, _)| sides & !solid == 0)
            {
                choices.push((choices.last().map_or(0, |&(total, _)| total) + count, pattern));
            }
        }
        Ok(Self { walled, by_solid_sides })
    }

    /// A pattern that is solid where the block lies along a wall, if the library has any such.
    pub fn draw(&self, block: PatternBlock, rng: &mut RandomStream) -> &Pattern {
        let fitting = &self.by_solid_sides[usize::from(block.edges.0 & self.walled.0)];
        let choices = if fitting.is_empty() { &self.by_solid_sides[0] } else { fitting };
        let drawn = rng.next_u64() % choices[choices.len() - 1].0;
        &choices[choices.partition_point(|&(total, _)| total <= drawn)].1
    }
}
