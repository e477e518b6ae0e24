//! A stretch of play from one place to stand to the next, made of keys that are each held a while.

use smallvec::SmallVec;

use crate::rules::{BodyKeys, BodyLevel, BodyRules, BodyState, Status, TimedKeys};

/// The ticks for which each choice of keys is held. A jump that can be timed to this many ticks
/// cannot fall between two choices.
pub(super) const HOLD: u32 = 4;

/// No fall is followed for more holds than this, since a player can bounce on a spring for ever.
pub(super) const LONGEST_FLIGHT: usize = 300;

/// Some keys, and the states before and after them.
#[derive(Clone, Debug)]
pub(super) struct Motion {
    pub from: BodyState,
    pub inputs: SmallVec<[TimedKeys; 4]>,
    pub to: BodyState,
}

impl Motion {
    /// A motion of no ticks.
    pub fn at(state: &BodyState) -> Self {
        Self { from: state.clone(), inputs: SmallVec::new(), to: state.clone() }
    }

    /// Goes on with some keys for some ticks.
    pub fn hold(&mut self, rules: &BodyRules, level: &BodyLevel, held: TimedKeys) {
        held.each_tick().for_each(|keys| rules.step(level, &mut self.to, keys));
        match self.inputs.last_mut() {
            Some(last) if last.continues_with(held.keys) => last.ticks += held.ticks,
            _ => self.inputs.push(held),
        }
    }

    /// Holds some keys once, and then for as long as the player is in the air and a test passes.
    pub fn hold_while(
        mut self,
        rules: &BodyRules,
        level: &BodyLevel,
        mut keys: BodyKeys,
        goes_on: impl Fn(&BodyState) -> bool,
    ) -> Self {
        for _ in 0..LONGEST_FLIGHT {
            self.hold(rules, level, TimedKeys { keys, ticks: HOLD });
            keys = keys.held();
            if !self.is_in_flight() || !goes_on(&self.to) {
                break;
            }
        }
        self
    }

    pub fn is_in_flight(&self) -> bool {
        self.to.status == Status::Playing && !self.to.is_supported()
    }

    pub fn ticks(&self) -> u32 {
        self.inputs.iter().map(|held| held.ticks).sum()
    }

    pub fn is_idle(&self) -> bool {
        self.inputs.iter().all(|held| held.keys == BodyKeys::default())
    }

    /// The state after each of its ticks.
    pub fn states(&self, rules: &BodyRules, level: &BodyLevel) -> impl Iterator<Item = BodyState> {
        let keys = self.inputs.iter().flat_map(|held| held.each_tick());
        keys.scan(self.from.clone(), |state, keys| {
            rules.step(level, state, keys);
            Some(state.clone())
        })
    }

    pub fn has_jump(&self) -> bool {
        self.inputs.iter().any(|held| held.keys.jump)
    }
}
