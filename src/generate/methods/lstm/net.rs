//! A stacked LSTM that predicts the next of some numbered symbols. It knows nothing of levels.
//!
//! Every sum is taken in one fixed order, so the numbers are the same to the last bit whatever
//! the vector width and the number of threads.

mod adam;
mod cell;
mod matrix;
mod running;
mod unrolled;
mod weights;

pub(super) use adam::Adam;
pub(super) use running::RunningNetwork;
pub(super) use unrolled::{Dropout, Loss, TrainingToken, UnrolledNetwork};
pub(super) use weights::{NetworkShape, OneHotInput, Weights};

#[cfg(test)]
mod tests;
