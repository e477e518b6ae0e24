//! What a player with a body presses, tick by tick.

use std::fmt;

/// The keys of one tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BodyKeys {
    /// -1 for left, 1 for right, or 0.
    pub x: i8,
    /// -1 for up, 1 for down, or 0.
    pub y: i8,
    /// Whether jump is pressed on this very tick.
    pub jump: bool,
    /// Whether jump has been let go, which matters only if the game cuts jumps short.
    pub cut: bool,
}

/// Keys that are held for some ticks. A jump is pressed only on the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TimedKeys {
    pub keys: BodyKeys,
    pub ticks: u32,
}

impl BodyKeys {
    pub fn sideways(x: i8) -> Self {
        Self { x, ..Self::default() }
    }

    pub fn jumping(self) -> Self {
        Self { jump: true, cut: false, ..self }
    }

    /// The keys on the ticks after this one, if nothing more is pressed.
    pub fn held(self) -> Self {
        Self { jump: false, ..self }
    }
}

impl TimedKeys {
    /// The keys of each tick.
    pub fn each_tick(self) -> impl Iterator<Item = BodyKeys> {
        (0..self.ticks).map(move |tick| if tick == 0 { self.keys } else { self.keys.held() })
    }

    /// Whether these keys are only the same ones, held for longer.
    pub fn continues_with(self, keys: BodyKeys) -> bool {
        self.keys.held() == keys
    }

    /// The same ticks in as few entries as can be.
    pub fn joined(all: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        for next in all {
            match joined.last_mut() {
                Some(last) if last.continues_with(next.keys) => last.ticks += next.ticks,
                _ => joined.push(next),
            }
        }
        joined
    }
}

/// The letters L, R, U, D, J and C, for those keys that are held.
impl fmt::Display for BodyKeys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held = [self.x < 0, self.x > 0, self.y < 0, self.y > 0, self.jump, self.cut];
        "LRUDJC".chars().zip(held).filter(|it| it.1).try_for_each(|(letter, _)| letter.fmt(f))
    }
}
