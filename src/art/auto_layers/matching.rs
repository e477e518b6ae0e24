//! Finds where a rule's pattern matches, 64 cells at a time.

use crate::level::{Cell, Grid, Region, Size};
use crate::map::{AutoRule, ValueSet, ValueTest};

/// LDtk notes which values occur in each square of this many cells a side.
const BLOCK: i32 = 10;

/// An IntGrid, as a set of cells for each set of values that a pattern asks about.
pub(super) struct IntGridCells<'a> {
    values: &'a Grid<i32>,
    /// How many cells of every [`CellSet`] lie beyond each edge, so that no pattern leaves it.
    margin: i32,
    /// The bits of one row, and of all.
    stride: usize,
    length: usize,
    inside: CellSet,
    known: Vec<(&'a ValueSet, CellSet)>,
}

/// One bit for each cell in and around a layer, in reading order.
pub(super) struct CellSet(Vec<u64>);

/// A [`ValueTest`], ready to be put to many cells.
struct PreparedTest {
    /// The position of its values in [`IntGridCells::known`].
    known: usize,
    at: [isize; 2],
    is_wanted: bool,
    holds_outside: bool,
}

impl<'a> IntGridCells<'a> {
    /// For a layer of this size, whose patterns reach no further than `margin`.
    pub fn new(values: &'a Grid<i32>, size: Size, margin: i32) -> Self {
        let side = |own: i32, other: i32| (own.max(other) + 2 * margin) as usize;
        let stride = side(size.width, values.size().width);
        let length = stride * side(size.height, values.size().height);
        let mut source =
            Self { values, margin, stride, length, inside: CellSet(Vec::new()), known: Vec::new() };
        source.inside = source.set_of(values.size().cells());
        source
    }

    pub fn set_of(&self, cells: impl Iterator<Item = Cell>) -> CellSet {
        let mut words = vec![0; self.length.div_ceil(64)];
        cells.for_each(|cell| {
            let bit =
                (cell.y + self.margin) as usize * self.stride + (cell.x + self.margin) as usize;
            words[bit / 64] |= 1 << (bit % 64);
        });
        CellSet(words)
    }

    /// Calls `closes` with each open cell that matches, in reading order, and with the flips under
    /// which it does: none, left to right, top to bottom, and both.
    pub fn for_each_match(
        &mut self,
        rule: &'a AutoRule,
        open: &mut CellSet,
        mut closes: impl FnMut(Cell, [bool; 4]) -> bool,
    ) {
        let lookups: Vec<_> = rule.pattern.iter().map(|test| self.lookup(test, rule)).collect();
        let [mirrors_x, mirrors_y] = rule.mirrors;
        let flips = [(true, [1, 1]), (mirrors_x, [-1, 1]), (mirrors_y, [1, -1])];
        let flips = [flips[0], flips[1], flips[2], (mirrors_x && mirrors_y, [-1, -1])];
        let may_lack_value = lookups.iter().any(|it| it.is_wanted && it.holds_outside);
        for (word, open) in open.0.iter_mut().enumerate().filter(|(_, open)| **open != 0) {
            let mut matches = [0; 4];
            for (found, &(is_tried, signs)) in matches.iter_mut().zip(&flips) {
                if is_tried {
                    *found = self.matches(&lookups, signs, word, *open);
                }
            }
            let mut left = matches[0] | matches[1] | matches[2] | matches[3];
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                left &= left - 1;
                let (x, y) = ((word * 64 + bit) % self.stride, (word * 64 + bit) / self.stride);
                let cell = Cell::new(x as i32 - self.margin, y as i32 - self.margin);
                if (!may_lack_value || self.has_values_near(rule, cell))
                    && closes(cell, matches.map(|found| found >> bit & 1 != 0))
                {
                    *open &= !(1 << bit);
                }
            }
        }
    }

    fn lookup(&mut self, test: &'a ValueTest, rule: &AutoRule) -> PreparedTest {
        let ValueTest { at, values, is_wanted } = test;
        let known = self.known.iter().position(|(own, _)| *own == values).unwrap_or_else(|| {
            let cells = self.set_of(self.values.cells_where(|value| values.contains(value)));
            self.known.push((values, cells));
            self.known.len() - 1
        });
        let holds_outside = rule.outside.is_some_and(|value| values.contains(value) == *is_wanted);
        PreparedTest { known, at: at.map(isize::from), is_wanted: *is_wanted, holds_outside }
    }

    /// Those of one word's `candidates` for which every test holds.
    fn matches(
        &self,
        tests: &[PreparedTest],
        signs: [isize; 2],
        word: usize,
        candidates: u64,
    ) -> u64 {
        let mut found = candidates;
        for test in tests {
            let away = signs[1] * test.at[1] * self.stride as isize + signs[0] * test.at[0];
            let first = word as isize * 64 + away;
            let (inside, has) = (self.inside.word(first), self.known[test.known].1.word(first));
            let holds = if test.is_wanted { has } else { inside & !has };
            found &= if test.holds_outside { holds | !inside } else { holds };
            if found == 0 {
                break;
            }
        }
        found
    }

    /// LDtk skips a rule unless each value that it wants is in the blocks around the cell, even
    /// if the cells outside the level would supply it.
    fn has_values_near(&self, rule: &AutoRule, cell: Cell) -> bool {
        let (radius, whole) = (i32::from(rule.radius), self.values.size().region());
        let pattern = Region::at(cell).grown(radius, radius);
        if pattern.intersection(whole) == pattern {
            return true;
        }
        let corner = |by: i32, past: i32| {
            let edge = |index: i32| ((index + by) / BLOCK + past) * BLOCK - past;
            Cell::new(edge(cell.x), edge(cell.y))
        };
        let blocks = Region::spanning(corner(-radius, 0), corner(radius, 1)).intersection(whole);
        let wanted = rule.pattern.iter().filter(|it| it.is_wanted && it.values != ValueSet::Any);
        wanted.into_iter().all(|test| {
            let cells = [cell].into_iter().chain(blocks.cells());
            cells.filter_map(|it| self.values.get(it)).any(|value| test.values.contains(value))
        })
    }
}

impl CellSet {
    /// The 64 bits from `first` on. Those beyond either end are 0.
    fn word(&self, first: isize) -> u64 {
        let word = |index: isize| self.0.get(index as usize).copied().unwrap_or(0);
        let both = u128::from(word((first >> 6) + 1)) << 64 | u128::from(word(first >> 6));
        (both >> (first & 63)) as u64
    }
}
