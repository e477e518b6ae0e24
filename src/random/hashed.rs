//! Random numbers that depend on where they are used, and not on when.
//!
//! With one stream of numbers, a change early in a level would shift every later number, and the
//! whole level would come out differently. Here each number is a hash of the seed, the cell and the
//! purpose, so extending a stroke changes the level only near the stroke.

use super::RandomStream;
use crate::level::Cell;

/// A random value from which others are derived by hashing. It has no state: the same call always
/// gives the same answer, so call [`Self::fork`] for each new decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HashedRandom(u64);

impl HashedRandom {
    pub fn new(key: u64) -> Self {
        Self(key)
    }

    /// An independent value for each number.
    #[inline]
    pub fn fork(self, number: u64) -> Self {
        Self(RandomStream::nth(self.0, number))
    }

    /// An independent value for each purpose.
    pub fn for_purpose(self, purpose: &str) -> Self {
        purpose.bytes().fold(self, |random, byte| random.fork(byte.into()))
    }

    /// An independent value for each cell.
    #[inline]
    pub fn at(self, cell: Cell) -> Self {
        self.fork(u64::from(cell.x as u32) << 32 | u64::from(cell.y as u32))
    }

    /// An ordinary stream of numbers, for work that belongs to no one cell.
    pub fn stream(self) -> RandomStream {
        RandomStream::new(self.0)
    }

    /// A number from 0 to `count - 1`.
    pub fn below(self, count: u32) -> u32 {
        (((self.0 >> 32) * u64::from(count)) >> 32) as u32
    }

    /// True in so many cases out of a hundred.
    pub fn chance(self, percent: u32) -> bool {
        self.below(100) < percent
    }

    /// A sort key for a weighted random choice: give each candidate one, and take the least. A
    /// candidate is then chosen in proportion to its weight.
    ///
    /// Unlike one number compared with the summed weights, this keeps the same choice when other
    /// candidates are taken away.
    #[inline]
    pub fn weighted_order(self, weight: f32) -> f32 {
        let unit = ((self.0 >> 41) as f32 + 0.5) / (1 << 23) as f32;
        // The standard library's logarithm may differ between platforms.
        -libm::logf(unit) / weight
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn races_are_won_in_proportion_to_weight() {
        let wins = (0..10_000).map(|x| HashedRandom::new(7).at(Cell::new(x, 0)));
        let wins = wins
            .filter(|random| {
                random.fork(0).weighted_order(3.0) < random.fork(1).weighted_order(1.0)
            })
            .count();
        assert!((7300..7700).contains(&wins), "{wins}");
    }
}
