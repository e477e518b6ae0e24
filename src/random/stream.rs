//! SplitMix64. Its state is one word, so a search can copy it with every state of a game.

const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// A stream of random numbers, which is the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RandomStream(u64);

impl RandomStream {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The number that a seed's stream gives after `skipped` others.
    #[inline]
    pub fn nth(seed: u64, skipped: u64) -> u64 {
        let mut mixed = seed.wrapping_add(skipped.wrapping_add(1).wrapping_mul(GAMMA));
        mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        let rolled = Self::nth(self.0, 0);
        self.0 = self.0.wrapping_add(GAMMA);
        rolled
    }

    /// A number from 0 to `count - 1`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    /// A number from 0 up to 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// True with this probability. A probability of 0 or 1 does not advance the stream.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        probability >= 1.0 || probability > 0.0 && self.fraction() < probability
    }

    /// One of some choices, if there are any. A single choice does not advance the stream.
    #[inline]
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(if choices.len() > 1 { self.below(choices.len()) } else { 0 }).copied()
    }
}
