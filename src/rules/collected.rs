//! Which pickups the player has taken.

use std::iter::repeat;
use std::sync::Arc;

/// An item's or a food's number in its level. Items come first.
pub(crate) type PickupIndex = usize;

/// A set of pickups. Searches clone it for every state, so a clone never allocates.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CollectedPickups {
    first: u64,
    /// How many there are in `more`.
    more_count: u32,
    /// The last word is never 0, so that equal sets compare equal.
    more: Option<Arc<[u64]>>,
}

impl CollectedPickups {
    #[inline]
    pub fn contains(&self, pickup: PickupIndex) -> bool {
        let word = match pickup / 64 {
            0 => self.first,
            index => self.more().get(index - 1).copied().unwrap_or(0),
        };
        word & bit(pickup) != 0
    }

    #[inline]
    pub fn insert(&mut self, pickup: PickupIndex) {
        if pickup < 64 {
            self.first |= bit(pickup);
        } else if !self.contains(pickup) {
            let mut more = self.more().to_vec();
            more.resize(more.len().max(pickup / 64), 0);
            more[pickup / 64 - 1] |= bit(pickup);
            self.more = Some(more.into());
            self.more_count += 1;
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.first.count_ones() + self.more_count) as usize
    }

    /// Which of the first so many pickups are missing, as words of bits.
    #[inline]
    pub fn missing(&self, count: usize) -> impl Iterator<Item = u64> {
        let words = [self.first].into_iter().chain(self.more().iter().copied()).chain(repeat(0));
        (0..count).step_by(64).zip(words).map(move |(first, word)| match count - first {
            64.. => !word,
            rest => !word & (bit(rest) - 1),
        })
    }

    #[inline]
    fn more(&self) -> &[u64] {
        self.more.as_deref().unwrap_or_default()
    }
}

fn bit(pickup: PickupIndex) -> u64 {
    1 << (pickup % 64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_any_number_of_pickups_in_any_order() {
        let set = |pickups: &[PickupIndex]| {
            let mut set = CollectedPickups::default();
            pickups.iter().for_each(|&pickup| set.insert(pickup));
            set
        };
        let taken = set(&[3, 200, 64]);
        assert_eq!(taken, set(&[64, 3, 200, 3]));
        assert_eq!(
            (0..400).filter(|&pickup| taken.contains(pickup)).collect::<Vec<_>>(),
            [3, 64, 200]
        );
        assert_eq!(taken.len(), 3);
        assert_eq!(taken.missing(66).collect::<Vec<_>>(), [!0b1000, 0b10]);
    }
}
