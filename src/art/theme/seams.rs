//! Which marks may be neighbours. A seam is a pair of neighbours that no example has.

use fixedbitset::FixedBitSet;

use super::{CellStack, LayerChannel, MarkId, StackId, Stacks};
use crate::game::Roles;
use crate::level::{Cell, Grid};

/// How many seams it counts as when a cell that lacks collision, such as the inside of a wall, lies
/// open to the player. It is high, since a hole in the level is worse than any mismatch of art.
const LEAK: u32 = 20;
/// The most stacks whose pairs are kept. The table has the square of this in bits.
const MOST_STACKS: usize = 8192;

/// Where the second of two neighbours is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NeighbourDirection {
    Right,
    Down,
}

impl NeighbourDirection {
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

/// The pairs of neighbours that the examples have. Any other pair is a seam.
#[derive(Clone, Debug)]
pub(crate) struct AllowedNeighbours {
    channels: Vec<AllowedPairs>,
    /// The pairs of whole stacks that the examples have.
    stacks: AllowedPairs,
}

/// For each direction, which ids may follow which. The ids are of stacks, or of one channel's marks.
#[derive(Clone, Debug)]
struct AllowedPairs {
    count: usize,
    allowed: [FixedBitSet; 2],
}

impl AllowedNeighbours {
    /// Allows nothing but two empty cells.
    pub fn new(channels: &[LayerChannel]) -> Self {
        let pairs = |channel: &LayerChannel| {
            let mut pairs = AllowedPairs::new(channel.id_count());
            pairs.allowed.iter_mut().for_each(|allowed| allowed.insert(0));
            pairs
        };
        Self { channels: channels.iter().map(pairs).collect(), stacks: AllowedPairs::new(0) }
    }

    pub fn learn_stacks<'a>(
        &mut self,
        stacks: &Stacks,
        examples: impl Iterator<Item = &'a Grid<StackId>>,
    ) {
        self.stacks = AllowedPairs::new(stacks.len().min(MOST_STACKS));
        for ids in examples {
            for (cell, first) in ids.iter() {
                for direction in NeighbourDirection::BOTH {
                    let second = ids.get(direction.step(cell, 1));
                    let is_sound =
                        |&it: &StackId| self.between(&stacks[first], &stacks[it], direction) == 0;
                    if let Some(second) = second.filter(is_sound) {
                        self.stacks.allow([first.index(), second.index()], direction);
                    }
                }
            }
        }
    }

    /// Whether some example has these very stacks side by side. They then make no seam.
    #[inline]
    pub fn have_met(&self, first: StackId, second: StackId, direction: NeighbourDirection) -> bool {
        self.stacks.allows([first.index(), second.index()], direction)
    }

    pub fn learn(&mut self, channel: usize, marks: &Grid<MarkId>) {
        for (cell, first) in marks.iter() {
            for direction in NeighbourDirection::BOTH {
                if let Some(second) = marks.get(direction.step(cell, 1)) {
                    self.allow(channel, [first, second], direction);
                }
            }
        }
    }

    pub fn allow(&mut self, channel: usize, pair: [MarkId; 2], direction: NeighbourDirection) {
        self.channels[channel].allow(pair.map(MarkId::index), direction);
    }

    #[inline]
    pub fn is_seam(
        &self,
        channel: usize,
        pair: [MarkId; 2],
        direction: NeighbourDirection,
    ) -> bool {
        !self.channels[channel].allows(pair.map(MarkId::index), direction)
    }

    /// The number of channels in which two stacks make a seam.
    #[inline]
    pub fn between(
        &self,
        first: &CellStack,
        second: &CellStack,
        direction: NeighbourDirection,
    ) -> u32 {
        let pairs = self.channels.iter().zip(first.marks.iter().zip(&second.marks));
        let seams = pairs
            .filter(|(pairs, (a, b))| !pairs.allows([a.index(), b.index()], direction))
            .count();
        seams as u32 + if is_leak(first, second) || is_leak(second, first) { LEAK } else { 0 }
    }
}

/// Whether the player could step from the second stack into the first, which should be solid.
#[inline]
pub(crate) fn is_leak(hollow: &CellStack, beside: &CellStack) -> bool {
    hollow.is_hollow && !Roles::SOLID.contains(beside.roles.terrain)
}

impl AllowedPairs {
    fn new(count: usize) -> Self {
        Self { count, allowed: [(); 2].map(|()| FixedBitSet::with_capacity(count * count)) }
    }

    #[inline]
    fn bit(&self, [first, second]: [usize; 2]) -> Option<usize> {
        (first.max(second) < self.count).then(|| first * self.count + second)
    }

    fn allow(&mut self, pair: [usize; 2], direction: NeighbourDirection) {
        if let Some(bit) = self.bit(pair) {
            self.allowed[direction as usize].insert(bit);
        }
    }

    #[inline]
    fn allows(&self, pair: [usize; 2], direction: NeighbourDirection) -> bool {
        self.bit(pair).is_some_and(|bit| self.allowed[direction as usize].contains(bit))
    }
}
