//! What a network learns. Its gradients have the same form.

use rand::{Rng, RngExt};
use smallvec::SmallVec;

use super::cell::GATES;
use super::matrix::{Matrix, add, vectorised};

/// The numbers of the one-hot inputs that are on at one step.
pub type OneHotInput = SmallVec<[u32; 5]>;

/// The size of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NetworkShape {
    /// How many one-hot inputs there are.
    pub inputs: usize,
    /// How many symbols it chooses among.
    pub symbols: usize,
    pub layers: usize,
    /// Blocks in each layer: a multiple of [`NetworkShape::GRAIN`].
    pub units: usize,
}

impl NetworkShape {
    pub const GRAIN: usize = Matrix::GRAIN;

    /// The symbols, and as many unused ones as fill the last vector.
    pub(super) fn outputs(self) -> usize {
        self.symbols.next_multiple_of(Self::GRAIN)
    }

    /// How many numbers its weights are.
    pub fn parameters(self) -> usize {
        let inputs = self.inputs + (self.layers - 1) * self.units;
        (inputs + self.layers * (self.units + 1)) * GATES * self.units
            + (self.units + 1) * self.outputs()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    pub shape: NetworkShape,
    pub(super) layers: Vec<LayerWeights>,
    pub(super) output: Matrix,
    pub(super) output_bias: Matrix,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct LayerWeights {
    /// From the layer below. In the first layer, whose input is one-hot, a row for each input.
    pub input: Matrix,
    /// From this layer's output a step ago.
    pub recurrent: Matrix,
    pub bias: Matrix,
}

impl LayerWeights {
    /// Adds the rows of the first layer's inputs that are on to a row of gates.
    pub fn add_inputs(&self, input: &OneHotInput, gates: &mut [f32]) {
        vectorised(
            #[inline(always)]
            || input.iter().for_each(|&on| add(gates, self.input.row(on as usize))),
        );
    }
}

impl Weights {
    pub fn zeros(shape: NetworkShape) -> Self {
        let layer = |depth| LayerWeights {
            input: Matrix::zeros(
                if depth == 0 { shape.inputs } else { shape.units },
                GATES * shape.units,
            ),
            recurrent: Matrix::zeros(shape.units, GATES * shape.units),
            bias: Matrix::zeros(1, GATES * shape.units),
        };
        Self {
            shape,
            layers: (0..shape.layers).map(layer).collect(),
            output: Matrix::zeros(shape.units, shape.outputs()),
            output_bias: Matrix::zeros(1, shape.outputs()),
        }
    }

    /// Weights to start learning from.
    pub fn random(shape: NetworkShape, rng: &mut impl Rng) -> Self {
        let (mut weights, spread) = (Self::zeros(shape), (shape.units as f32).sqrt().recip());
        let mut scatter = |matrix: &mut Matrix, spread: f32| {
            matrix.fill_with(|| spread * (2.0 * rng.random::<f32>() - 1.0));
        };
        for (depth, layer) in weights.layers.iter_mut().enumerate() {
            // Only a few of the first layer's inputs are on at once, so their weights start larger.
            scatter(&mut layer.input, if depth == 0 { 0.5 } else { spread });
            scatter(&mut layer.recurrent, spread);
            // A forget gate that starts open helps the network to learn long patterns.
            layer.bias[shape.units..2 * shape.units].fill(1.0);
        }
        scatter(&mut weights.output, spread);
        weights
    }

    /// The weights whose [`Weights::values`] these are, if there are as many as the shape has.
    pub fn from_values(shape: NetworkShape, values: &[f32]) -> Option<Self> {
        let mut weights = (values.len() == shape.parameters()).then(|| Self::zeros(shape))?;
        let places = weights.parts_mut().flat_map(|part| part.iter_mut());
        places.zip(values).for_each(|(place, &value)| *place = value);
        Some(weights)
    }

    pub fn values(&self) -> impl Iterator<Item = f32> {
        self.parts().flat_map(|part| part.iter().copied())
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &Matrix> {
        let layers = self.layers.iter().flat_map(|it| [&it.input, &it.recurrent, &it.bias]);
        layers.chain([&self.output, &self.output_bias])
    }

    pub(super) fn parts_mut(&mut self) -> impl Iterator<Item = &mut Matrix> {
        let layers =
            self.layers.iter_mut().flat_map(|it| [&mut it.input, &mut it.recurrent, &mut it.bias]);
        layers.chain([&mut self.output, &mut self.output_bias])
    }
}
