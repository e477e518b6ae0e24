//! The optimiser: Adam, with clipped gradients, weight decay, and a running mean of the weights.

use super::matrix::{add, vectorised};
use super::weights::Weights;

/// How much of the mean gradient, and of its mean square, each step keeps.
const MOMENTUM: [f32; 2] = [0.9, 0.99];
/// Gradients are scaled down to this length. A recurrent network's can suddenly be huge.
const CLIP: f32 = 0.15;
/// How strongly each weight is drawn towards zero.
const DECAY: f32 = 0.05;
/// How much of the running mean each step keeps, once there have been many.
const SMOOTHING: f32 = 0.99;

pub struct Adam {
    pub weights: Weights,
    /// The mean of the recent weights. It predicts better than the latest, which jitter.
    pub smoothed: Weights,
    gradient: Weights,
    mean: Weights,
    mean_square: Weights,
    steps: u32,
}

impl Adam {
    pub fn new(weights: Weights) -> Self {
        let zeros = || Weights::zeros(weights.shape);
        let (gradient, mean, mean_square) = (zeros(), zeros(), zeros());
        Self { smoothed: weights.clone(), weights, gradient, mean, mean_square, steps: 0 }
    }

    /// Moves the weights against the sum of some gradients, taken over `count` predictions.
    pub fn step<'a>(
        &mut self,
        gradients: impl Iterator<Item = &'a Weights>,
        count: usize,
        rate: f32,
    ) {
        self.gradient.parts_mut().for_each(|sum| sum.fill(0.0));
        for gradient in gradients {
            self.gradient.parts_mut().zip(gradient.parts()).for_each(|(sum, part)| add(sum, part));
        }
        let length = self.gradient.values().map(|value| value * value).sum::<f32>().sqrt();
        let scale = (count.max(1) as f32).max(length / CLIP).recip();

        self.steps += 1;
        let steps = self.steps as f32;
        let [early, early_square] = MOMENTUM.map(|kept| (1.0 - libm::powf(kept, steps)).recip());
        let smoothing = SMOOTHING.min(steps / (steps + 10.0));

        let moments = self.mean.parts_mut().zip(self.mean_square.parts_mut());
        let weights = self.weights.parts_mut().zip(self.smoothed.parts_mut());
        for ((gradient, (mean, square)), (weights, smoothed)) in
            self.gradient.parts().zip(moments).zip(weights)
        {
            let moments = mean.iter_mut().zip(square.iter_mut());
            let weights = weights.iter_mut().zip(smoothed.iter_mut());
            vectorised(
                #[inline(always)]
                || {
                    for ((gradient, (mean, square)), (weight, smoothed)) in
                        gradient.iter().zip(moments).zip(weights)
                    {
                        let gradient = scale * gradient;
                        *mean = blend(*mean, gradient, MOMENTUM[0]);
                        *square = blend(*square, gradient * gradient, MOMENTUM[1]);
                        let pull = early * *mean / ((early_square * *square).sqrt() + 1e-8);
                        *weight -= rate * (pull + DECAY * *weight);
                        *smoothed = blend(*smoothed, *weight, smoothing);
                    }
                },
            );
        }
    }
}

#[inline(always)]
fn blend(old: f32, new: f32, kept: f32) -> f32 {
    kept * old + (1.0 - kept) * new
}
