//! The part of a batch that one thread trains on. Each of its *lanes* reads one sequence at a time.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Recipe;
use super::net::{Dropout, Loss, NetworkShape, TrainingToken, UnrolledNetwork, Weights};
use super::tokenized::TrainingSequence;
use crate::solve::Monitor;

/// How many steps an error is propagated back through.
pub(super) const WINDOW: usize = 200;
const LANES: usize = Recipe::SHARD as usize;

/// A few lanes, each of which starts another sequence when it finishes one.
pub(super) struct BatchShard {
    unrolled: UnrolledNetwork,
    positions: [SequencePosition; LANES],
    rng: ChaCha8Rng,
    /// The gradient of the loss of the last window.
    pub gradient: Weights,
}

struct SequencePosition {
    sequence: TrainingSequence,
    step: usize,
}

impl BatchShard {
    pub fn new(shape: NetworkShape, sequences: &[TrainingSequence], rng: &mut impl Rng) -> Self {
        // Levels of one size would otherwise all begin and end together.
        let anywhere = |_| {
            let sequence = sequences.choose(rng).cloned().unwrap_or_default();
            SequencePosition {
                step: rng.random_range(0..sequence.len().max(1) as u32) as usize,
                sequence,
            }
        };
        Self {
            unrolled: UnrolledNetwork::new(shape, LANES, WINDOW),
            positions: std::array::from_fn(anywhere),
            rng: ChaCha8Rng::from_rng(rng),
            gradient: Weights::zeros(shape),
        }
    }

    /// Gives each lane that has finished its sequence another.
    ///
    /// A sequence begins at the start of a window with the network's memory cleared, as it does in
    /// sampling.
    pub fn refill(&mut self, mut next: impl FnMut() -> TrainingSequence) {
        for (lane, position) in self.positions.iter_mut().enumerate() {
            if position.step >= position.sequence.len() {
                *position = SequencePosition { sequence: next(), step: 0 };
                self.unrolled.forget(lane);
            }
        }
    }

    /// Reads the next window, and works out its gradient.
    pub fn learn(&mut self, weights: &Weights, dropout: Dropout) -> Loss {
        let training_steps = window(self.positions.each_ref().map(|it| &it.sequence[it.step..]));
        self.positions.iter_mut().for_each(|position| position.step += WINDOW);
        self.unrolled.drop_out(dropout, &mut self.rng);
        let loss = self.unrolled.forward(weights, &training_steps);
        self.unrolled.backward(weights, &training_steps, &mut self.gradient);
        loss
    }
}

/// The loss on some sequences, each read once from its start, with no dropout.
pub(super) fn test<'a>(
    weights: &Weights,
    sequences: impl Iterator<Item = &'a TrainingSequence>,
    monitor: &Monitor,
) -> Loss {
    let (mut sequences, mut unrolled) =
        (sequences.fuse(), UnrolledNetwork::new(weights.shape, LANES, WINDOW));
    let (mut rests, mut loss) = ([&[] as &[TrainingToken]; LANES], Loss::default());
    loop {
        for (lane, rest) in rests.iter_mut().enumerate().filter(|(_, rest)| rest.is_empty()) {
            *rest = sequences.next().map_or(&[], |sequence| sequence);
            unrolled.forget(lane);
        }
        if monitor.is_cancelled() || rests.iter().all(|rest| rest.is_empty()) {
            return loss;
        }
        loss = loss + unrolled.forward(weights, &window(rests));
        rests = rests.map(|rest| rest.get(WINDOW..).unwrap_or_default());
    }
}

/// The first steps of some sequences, interleaved. One that runs out is padded with steps of no
/// weight.
fn window(rests: [&[TrainingToken]; LANES]) -> Vec<TrainingToken> {
    let step = |step| rests.map(|rest| rest.get(step).cloned().unwrap_or_default());
    (0..WINDOW).flat_map(step).collect()
}
