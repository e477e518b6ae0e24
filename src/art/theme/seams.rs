//! Which marks may be neighbours. A seam is a pair of neighbours that no example has.

use fixedbitset::FixedBitSet;

use super::{Channel, MarkId, Stack};
use crate::game::Roles;
use crate::level::{Cell, Grid};

/// What it counts for if a cell with no collision is open to the player. It is worse than any art.
const LEAK: u32 = 20;

/// Where the second of two neighbours is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::art) enum Direction {
    Right,
    Down,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Right, Self::Down];

    /// The cell so many steps this way.
    #[inline]
    pub fn step(self, cell: Cell, steps: i32) -> Cell {
        match self {
            Self::Right => cell.offset(steps, 0),
            Self::Down => cell.offset(0, steps),
        }
    }

    pub fn across(self) -> Self {
        if self == Self::Right { Self::Down } else { Self::Right }
    }
}

/// The pairs that may meet, for each channel.
#[derive(Clone, Debug)]
pub(in crate::art) struct Seams(Vec<Pairs>);

#[derive(Clone, Debug)]
struct Pairs {
    marks: usize,
    allowed: [FixedBitSet; 2],
}

impl Seams {
    /// Allows nothing but two empty cells.
    pub fn new(channels: &[Channel]) -> Self {
        let pairs = |channel: &Channel| {
            let marks = channel.id_count();
            let mut allowed = FixedBitSet::with_capacity(marks * marks);
            allowed.insert(0);
            Pairs { marks, allowed: [allowed.clone(), allowed] }
        };
        Self(channels.iter().map(pairs).collect())
    }

    pub fn learn(&mut self, channel: usize, marks: &Grid<MarkId>) {
        for (cell, first) in marks.iter() {
            for direction in Direction::BOTH {
                if let Some(second) = marks.get(direction.step(cell, 1)) {
                    self.allow(channel, [first, second], direction);
                }
            }
        }
    }

    pub fn allow(&mut self, channel: usize, pair: [MarkId; 2], direction: Direction) {
        if let Some(bit) = self.0[channel].bit(pair) {
            self.0[channel].allowed[direction as usize].insert(bit);
        }
    }

    #[inline]
    pub fn is_seam(&self, channel: usize, pair: [MarkId; 2], direction: Direction) -> bool {
        self.0[channel].is_seam(pair, direction)
    }

    /// The number of channels in which two stacks make a seam.
    #[inline]
    pub fn between(&self, first: &Stack, second: &Stack, direction: Direction) -> u32 {
        let pairs = self.0.iter().zip(first.marks.iter().zip(&second.marks));
        let seams = pairs.filter(|(pairs, (a, b))| pairs.is_seam([**a, **b], direction)).count();
        seams as u32 + if is_leak(first, second) || is_leak(second, first) { LEAK } else { 0 }
    }
}

/// Whether the player could step from the second stack into the first, which should be solid.
#[inline]
pub(in crate::art) fn is_leak(hollow: &Stack, beside: &Stack) -> bool {
    hollow.is_hollow && !Roles::SOLID.contains(beside.roles.terrain)
}

impl Pairs {
    #[inline]
    fn bit(&self, [first, second]: [MarkId; 2]) -> Option<usize> {
        (first.max(second).index() < self.marks)
            .then(|| first.index() * self.marks + second.index())
    }

    #[inline]
    fn is_seam(&self, pair: [MarkId; 2], direction: Direction) -> bool {
        !self.bit(pair).is_some_and(|bit| self.allowed[direction as usize].contains(bit))
    }
}
