//! How well a network does, after a pass over the examples.

use serde::{Deserialize, Serialize};

/// The playable share is a running mean, in which earlier epochs have this weight. One epoch writes
/// too few levels to go by.
const SMOOTHING: f32 = 0.85;
/// When the best epoch is picked, going from no playable levels to all is worth this much held-out
/// loss. More favours playable levels over likeness to the examples.
const PLAYABLE_WORTH: f32 = 0.6;

/// How one pass over the examples went. Losses are negative log-likelihoods, in nats a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Epoch {
    /// Which it was, from 1.
    pub number: u16,
    /// The loss on the levels that it learned from, with dropout.
    pub training_loss: f32,
    /// The loss on the levels that were held out.
    pub held_out_loss: f32,
    /// Once it practises, the share of its recent levels that were playable.
    pub playable: Option<f32>,
}

impl Epoch {
    pub(super) fn next(
        self,
        training_loss: f32,
        held_out_loss: f32,
        playable: Option<f32>,
    ) -> Self {
        let smoothed = |now| SMOOTHING * self.playable.unwrap_or(now) + (1.0 - SMOOTHING) * now;
        Self {
            number: self.number + 1,
            training_loss,
            held_out_loss,
            playable: playable.map(smoothed),
        }
    }

    /// The best epoch has the least of this. With no practice, only the held-out loss decides.
    pub(crate) fn cost(self) -> f32 {
        self.held_out_loss - PLAYABLE_WORTH * self.playable.unwrap_or(0.0)
    }
}
