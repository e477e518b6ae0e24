//! Bounding long work: how much searching is left, and cancelling it from another thread.
//!
//! A budget counts states and not seconds, so a search stops at the same point on every machine.

mod monitor;

pub use self::monitor::Monitor;

/// How many more states a search may look at.
#[derive(Clone, Debug)]
pub(crate) struct Budget<'a> {
    left: u64,
    is_greedy: bool,
    monitor: &'a Monitor,
}

/// The budget ran out, or the work was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfBudget;

impl<'a> Budget<'a> {
    pub fn new(states: u64, monitor: &'a Monitor) -> Self {
        Self { left: states, is_greedy: false, monitor }
    }

    /// The same budget, for a greedy search. Such a search heads straight for its target, and gives
    /// up soon after it stops getting nearer, so it may miss a long way round.
    ///
    /// Generators use it because it fails quickly, and they can then change the level where it
    /// stopped.
    pub fn greedy(self) -> Self {
        Self { is_greedy: true, ..self }
    }

    pub fn is_greedy(&self) -> bool {
        self.is_greedy
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Counts one state.
    #[inline]
    pub fn spend(&mut self) -> Result<(), OutOfBudget> {
        self.spend_many(1)
    }

    /// Counts some states, if there are that many left.
    #[inline]
    pub fn spend_many(&mut self, states: u64) -> Result<(), OutOfBudget> {
        self.left = self
            .left
            .checked_sub(states)
            .filter(|_| !self.monitor.is_cancelled())
            .ok_or(OutOfBudget)?;
        Ok(())
    }

    /// Lets one stage of a search use at most a share of what is left, so later ones get a turn.
    pub fn with_share<T>(&mut self, one_in: u64, stage: impl FnOnce(&mut Self) -> T) -> T {
        self.with_at_most(self.left / one_in, stage)
    }

    /// Lets one stage of a search use at most so many states.
    pub fn with_at_most<T>(&mut self, states: u64, stage: impl FnOnce(&mut Self) -> T) -> T {
        let held_back = self.left.saturating_sub(states);
        self.left -= held_back;
        let result = stage(self);
        self.left += held_back;
        result
    }
}
