//! What a network trains on, and in which order. It learns from 70% of the examples, as in the
//! paper, and is tested on the rest.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::NetworkInfo;
use super::practice::PracticeResult;
use super::tokenized::{TokenizedLevel, TrainingSequence};

const TRAINING_PERCENT: usize = 70;

/// The sequences that a network trains on, and those that it is tested on.
#[derive(Default)]
pub(super) struct TrainingSet {
    pub training: Vec<TrainingSequence>,
    pub held_out: Vec<TrainingSequence>,
    /// The latest of its own levels that are to be imitated. There are never more than `training`.
    imitated: Vec<TrainingSequence>,
    /// Those of the last practice that have yet to be unlearned.
    mistakes: Vec<TrainingSequence>,
    /// What is left of this round through `training` and `imitated`.
    unread: Vec<TrainingSequence>,
}

impl TrainingSet {
    /// Trains on the first levels. One level is split between the two sets, so that even a single
    /// example gives both.
    pub fn new(tokenized_levels: &[TokenizedLevel], info: &NetworkInfo) -> Self {
        let slices: usize = tokenized_levels.iter().map(|tokenized| tokenized.slices.len()).sum();
        let (mut left_for_training, mut training_set) =
            ((slices * TRAINING_PERCENT / 100).max(1), Self::default());
        for tokenized in tokenized_levels {
            let split = left_for_training.min(tokenized.slices.len());
            training_set.training.extend(tokenized.sequences(info, 0..split));
            training_set.held_out.extend(tokenized.sequences(info, split..tokenized.slices.len()));
            left_for_training -= split;
        }
        training_set
    }

    /// Adds the results of a practice. Mistakes are added until their total weight reaches
    /// `allowance`.
    pub fn add_practice(&mut self, all: Vec<PracticeResult>, mut allowance: f32) {
        self.mistakes.clear();
        for results in all {
            self.imitated.extend(results.to_imitate);
            self.mistakes.extend(results.to_unlearn.into_iter().filter(|sequence| {
                allowance += sequence.iter().map(|training_step| training_step.weight).sum::<f32>();
                allowance > 0.0
            }));
        }
        self.imitated.drain(..self.imitated.len().saturating_sub(self.training.len()));
    }

    pub fn next_sequence(&mut self, rng: &mut impl Rng) -> TrainingSequence {
        if self.unread.is_empty() {
            self.unread.extend(self.training.iter().chain(&self.imitated).cloned());
            self.unread.shuffle(rng);
        }

        let mistake = self.mistakes.pop_if(|_| rng.random_ratio(1, 3));
        mistake.or_else(|| self.unread.pop()).unwrap_or_default()
    }
}
