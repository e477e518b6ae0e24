//! Which pickups the player has taken.

/// An item's or a food's number in its level. Items come first.
pub(crate) type Pickup = usize;

/// A set of pickups. Searches clone it for every state, so the first 64 need no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Collected {
    first: u64,
    more: Option<Box<[u64]>>,
}

impl Collected {
    #[inline]
    pub fn contains(&self, pickup: Pickup) -> bool {
        let word = match pickup / 64 {
            0 => self.first,
            index => self.more.iter().flatten().nth(index - 1).copied().unwrap_or(0),
        };
        word & bit(pickup) != 0
    }

    pub fn insert(&mut self, pickup: Pickup) {
        let Some(index) = (pickup / 64).checked_sub(1) else {
            self.first |= bit(pickup);
            return;
        };
        let mut more = self.more.take().unwrap_or_default().into_vec();
        more.resize(more.len().max(index + 1), 0);
        more[index] |= bit(pickup);
        self.more = Some(more.into());
    }

    #[inline]
    pub fn len(&self) -> usize {
        let more: u32 = self.more.iter().flatten().map(|word| word.count_ones()).sum();
        (self.first.count_ones() + more) as usize
    }
}

fn bit(pickup: Pickup) -> u64 {
    1 << (pickup % 64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_any_number_of_pickups_in_any_order() {
        let set = |pickups: &[Pickup]| {
            let mut set = Collected::default();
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
    }
}
