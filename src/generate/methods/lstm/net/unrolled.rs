//! A network unrolled over a window of steps, reading several sequences side by side: the forward
//! pass, the loss, and truncated backpropagation through time.
//!
//! Each sequence is a *lane*. Matrices have a row for each lane of the first step, then of the
//! next.

use std::iter::Sum;
use std::ops::{Add, Range};

use rand::Rng;

use super::cell::{self, GATES};
use super::matrix::{Matrix, add, vectorised};
use super::weights::{LayerWeights, NetworkShape, OneHotInput, Weights};

/// One step of one lane: what to read, and the symbol that comes next.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TrainingToken {
    pub input: OneHotInput,
    pub answer: u16,
    /// How much the answer counts: 1 to learn it, 0 to pass over it, and less to unlearn it.
    pub weight: f32,
}

/// The negative log-likelihood of the answers that are to be learned.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Loss {
    pub sum: f64,
    pub count: usize,
}

impl Loss {
    pub fn mean(self) -> f32 {
        (self.sum / self.count.max(1) as f64) as f32
    }
}

impl Add for Loss {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, count: self.count + other.count }
    }
}

impl Sum for Loss {
    fn sum<I: Iterator<Item = Self>>(losses: I) -> Self {
        losses.fold(Self::default(), Add::add)
    }
}

/// The share of each layer's outputs that the next does not get, in 256ths.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dropout(u8);

impl Dropout {
    pub fn percent(percent: u16) -> Self {
        Self((u32::from(percent.min(99)) * 256 / 100) as u8)
    }

    /// Zeroes the values whose random byte is low, and scales up the rest to keep their expected
    /// sum.
    fn apply(self, values: &mut [f32], random_bytes: &[u8]) {
        let scale = 256.0 / (256.0 - f32::from(self.0));
        vectorised(
            #[inline(always)]
            || {
                for (value, &byte) in values.iter_mut().zip(random_bytes) {
                    *value *= if byte < self.0 { 0.0 } else { scale };
                }
            },
        );
    }
}

/// Everything that a pass over a window works out. Each window carries on from the one before.
pub struct UnrolledNetwork {
    window: UnrolledWindow,
    traces: Vec<Trace>,
    dropout: Dropout,
    /// The scores of the symbols, and after the loss has been taken, their errors.
    scores: Matrix,
    /// The errors of the outputs of the layer that is being stepped back through.
    errors: Matrix,
}

#[derive(Clone, Copy)]
struct UnrolledWindow {
    lanes: usize,
    steps: usize,
}

impl UnrolledWindow {
    fn rows(self, step: usize) -> Range<usize> {
        step * self.lanes..(step + 1) * self.lanes
    }

    fn all(self) -> Range<usize> {
        0..self.steps * self.lanes
    }
}

/// What one layer did.
struct Trace {
    /// The gates' values, and after the backward pass, their errors.
    gates: Matrix,
    /// Before the first step, and after each.
    memory: Matrix,
    /// Likewise.
    outputs: Matrix,
    /// The outputs after each step, as the next layer gets them through dropout.
    passed: Matrix,
    random_bytes: Vec<u8>,
}

impl UnrolledNetwork {
    pub fn new(shape: NetworkShape, lanes: usize, steps: usize) -> Self {
        let rows = lanes * steps;
        let trace = |_| Trace {
            gates: Matrix::zeros(rows, GATES * shape.units),
            memory: Matrix::zeros(rows + lanes, shape.units),
            outputs: Matrix::zeros(rows + lanes, shape.units),
            passed: Matrix::zeros(rows, shape.units),
            random_bytes: vec![0; rows * shape.units],
        };
        Self {
            window: UnrolledWindow { lanes, steps },
            traces: (0..shape.layers).map(trace).collect(),
            dropout: Dropout::default(),
            scores: Matrix::zeros(rows, shape.outputs()),
            errors: Matrix::zeros(rows, shape.units),
        }
    }

    /// Clears a lane's memory before the next window.
    pub fn forget(&mut self, lane: usize) {
        let last = self.window.all().end + lane;
        for trace in &mut self.traces {
            trace.memory.row_mut(last).fill(0.0);
            trace.outputs.row_mut(last).fill(0.0);
        }
    }

    /// Chooses the outputs that are dropped from now on.
    pub fn drop_out(&mut self, dropout: Dropout, rng: &mut impl Rng) {
        self.dropout = dropout;
        self.traces.iter_mut().for_each(|trace| rng.fill_bytes(&mut trace.random_bytes));
    }

    /// Reads a window, which has a training step for each row.
    pub fn forward(&mut self, weights: &Weights, training_steps: &[TrainingToken]) -> Loss {
        let mut below: Option<&Matrix> = None;
        for (trace, layer) in self.traces.iter_mut().zip(&weights.layers) {
            trace.gates.fill_rows(&layer.bias);
            match below {
                Some(below) => layer.input.apply(below, &mut trace.gates),
                None => {
                    for (row, training_step) in training_steps.iter().enumerate() {
                        layer.add_inputs(&training_step.input, trace.gates.row_mut(row));
                    }
                }
            }
            trace.advance(layer, self.window);
            self.dropout.apply(&mut trace.passed, &trace.random_bytes);
            below = Some(&trace.passed);
        }
        self.scores.fill_rows(&weights.output_bias);
        below.inspect(|top| weights.output.apply(top, &mut self.scores));

        let mut loss = Loss::default();
        for (row, training_step) in training_steps.iter().enumerate() {
            let scores = self.scores.row_mut(row);
            let counted = if training_step.weight == 0.0 { 0 } else { weights.shape.symbols };
            scores[counted..].fill(0.0);
            if counted > 0 {
                let sum = cross_entropy(&mut scores[..counted], training_step.answer.into()).into();
                scores.iter_mut().for_each(|error| *error *= training_step.weight);
                loss =
                    if training_step.weight > 0.0 { loss + Loss { sum, count: 1 } } else { loss };
            }
        }
        loss
    }

    /// Sets `gradient` to that of the weighted losses of the window that was just read.
    pub fn backward(
        &mut self,
        weights: &Weights,
        training_steps: &[TrainingToken],
        gradient: &mut Weights,
    ) {
        gradient.parts_mut().for_each(|part| part.fill(0.0));
        add_rows(&mut gradient.output_bias, &self.scores);
        let mut above = (&self.scores, &weights.output, &mut gradient.output);
        let layers = weights.layers.iter().zip(&mut gradient.layers);
        for (trace, (layer, gradient)) in self.traces.iter_mut().zip(layers).rev() {
            let (errors_above, weights_above, gradient_above) = above;
            gradient_above.add_outer_products(&trace.passed, errors_above);
            self.errors.fill(0.0);
            weights_above.transposed().apply(errors_above, &mut self.errors);
            self.dropout.apply(&mut self.errors, &trace.random_bytes);

            trace.step_back(layer, self.window, &mut self.errors);
            gradient
                .recurrent
                .add_outer_products(trace.outputs.rows(self.window.all()), &trace.gates);
            add_rows(&mut gradient.bias, &trace.gates);
            above = (&trace.gates, &layer.input, &mut gradient.input);
        }
        let (errors, _, by_input) = above;
        vectorised(
            #[inline(always)]
            || {
                for (row, training_step) in training_steps.iter().enumerate() {
                    training_step
                        .input
                        .iter()
                        .for_each(|&on| add(by_input.row_mut(on as usize), errors.row(row)));
                }
            },
        );
    }
}

impl Trace {
    /// Runs the steps, given the gates' inputs from below.
    fn advance(&mut self, layer: &LayerWeights, window: UnrolledWindow) {
        let (units, lanes) = (self.memory.width(), window.lanes);
        let carried = window.all().end * units;
        self.memory.copy_within(carried.., 0);
        self.outputs.copy_within(carried.., 0);
        for rows in (0..window.steps).map(|step| window.rows(step)) {
            layer
                .recurrent
                .apply(self.outputs.rows(rows.clone()), self.gates.rows_mut(rows.clone()));
            self.memory.copy_within(rows.start * units..rows.end * units, rows.end * units);
            vectorised(
                #[inline(always)]
                || {
                    for (row, next) in rows.map(|row| (row, row + lanes)) {
                        let (memory, output) =
                            (self.memory.row_mut(next), self.outputs.row_mut(next));
                        cell::advance(self.gates.row_mut(row), memory, output);
                    }
                },
            );
        }
        self.passed.copy_from_slice(&self.outputs[lanes * units..]);
    }

    /// Runs the steps backwards, given the errors that the layer above found in the outputs.
    fn step_back(&mut self, layer: &LayerWeights, window: UnrolledWindow, errors: &mut Matrix) {
        let back = layer.recurrent.transposed();
        let mut memory_errors = Matrix::zeros(window.lanes, self.memory.width());
        for step in (0..window.steps).rev() {
            vectorised(
                #[inline(always)]
                || {
                    for (lane, row) in window.rows(step).enumerate() {
                        let memory = [self.memory.row(row), self.memory.row(row + window.lanes)];
                        let carried = memory_errors.row_mut(lane);
                        cell::step_back(self.gates.row_mut(row), memory, errors.row(row), carried);
                    }
                },
            );
            if let Some(earlier) = step.checked_sub(1) {
                back.apply(
                    self.gates.rows(window.rows(step)),
                    errors.rows_mut(window.rows(earlier)),
                );
            }
        }
    }
}

/// The negative log-likelihood of the answer under a softmax. The scores become their errors.
fn cross_entropy(scores: &mut [f32], answer: usize) -> f32 {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let shortfall = best - scores[answer];
    // The floor keeps subnormal numbers, which are slow, out of the errors.
    scores.iter_mut().for_each(|score| *score = libm::expf((*score - best).max(-30.0)));
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
    scores[answer] -= 1.0;
    shortfall + libm::logf(total)
}

fn add_rows(sums: &mut [f32], matrix: &Matrix) {
    vectorised(
        #[inline(always)]
        || matrix.chunks_exact(matrix.width()).for_each(|row| add(sums, row)),
    );
}
