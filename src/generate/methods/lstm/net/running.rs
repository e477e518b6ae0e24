//! Running a network a symbol at a time, for sampling.

use super::cell::{self, GATES};
use super::matrix::{Matrix, vectorised};
use super::weights::{OneHotInput, Weights};

/// A network, and what it remembers of the symbols that it has read.
pub struct RunningNetwork<'a> {
    weights: &'a Weights,
    /// A row for each layer.
    memory: Matrix,
    /// Likewise.
    outputs: Matrix,
    gates: Matrix,
    scores: Matrix,
}

impl<'a> RunningNetwork<'a> {
    pub fn new(weights: &'a Weights) -> Self {
        let shape = weights.shape;
        Self {
            weights,
            memory: Matrix::zeros(shape.layers, shape.units),
            outputs: Matrix::zeros(shape.layers, shape.units),
            gates: Matrix::zeros(1, GATES * shape.units),
            scores: Matrix::zeros(1, shape.outputs()),
        }
    }

    pub fn read(&mut self, input: &OneHotInput) {
        for (depth, layer) in self.weights.layers.iter().enumerate() {
            self.gates.copy_from_slice(&layer.bias);
            match depth.checked_sub(1) {
                None => layer.add_inputs(input, &mut self.gates),
                Some(below) => layer.input.apply(self.outputs.row(below), &mut self.gates),
            }
            layer.recurrent.apply(self.outputs.row(depth), &mut self.gates);
            vectorised(
                #[inline(always)]
                || {
                    cell::advance(
                        &mut self.gates,
                        self.memory.row_mut(depth),
                        self.outputs.row_mut(depth),
                    );
                },
            );
        }
    }

    /// For each symbol, the logarithm of its odds of coming next, but for a constant.
    pub fn scores(&mut self) -> &[f32] {
        let shape = self.weights.shape;
        self.scores.copy_from_slice(&self.weights.output_bias);
        self.weights.output.apply(self.outputs.row(shape.layers - 1), &mut self.scores);
        &self.scores[..shape.symbols]
    }
}
