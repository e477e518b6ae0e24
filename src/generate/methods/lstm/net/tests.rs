use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const SHAPE: NetworkShape = NetworkShape { inputs: 9, symbols: 5, layers: 2, units: 16 };
const LANES: usize = 3;
const STEPS: usize = 7;

fn training_steps(rng: &mut ChaCha8Rng) -> Vec<TrainingToken> {
    let training_step = |row| TrainingToken {
        input: OneHotInput::from_iter([rng.random_range(0..5), rng.random_range(5..9)]),
        answer: rng.random_range(0..SHAPE.symbols as u16),
        weight: f32::from(row % 5 != 3),
    };
    (0..LANES * STEPS).map(training_step).collect()
}

#[test]
fn gradients_match_finite_differences() {
    const NUDGE: f32 = 0.01;
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (start, training_steps) = (Weights::random(SHAPE, &mut rng), training_steps(&mut rng));
    // Large weights give large gradients, which rounding cannot hide.
    let values: Vec<_> = start.values().map(|value| 2.0 * value).collect();
    let run = |values: &[f32]| {
        let weights = Weights::from_values(SHAPE, values).unwrap();
        let mut unrolled = UnrolledNetwork::new(SHAPE, LANES, STEPS);
        unrolled.drop_out(Dropout::percent(25), &mut ChaCha8Rng::seed_from_u64(2));
        // The window under test carries on from another, which is held fixed.
        unrolled.forward(&start, &training_steps);
        (unrolled.forward(&weights, &training_steps).sum, unrolled, weights)
    };
    let (mut gradient, (_, mut unrolled, weights)) = (Weights::zeros(SHAPE), run(&values));
    unrolled.backward(&weights, &training_steps, &mut gradient);
    for part in gradient.parts() {
        assert!(part.iter().any(|slope| slope.abs() > 0.05), "too flat to test anything");
    }

    let (mut squared_error, mut squared_length) = (0.0, 0.0);
    for (at, slope) in gradient.values().enumerate() {
        let loss = |nudge: f32| {
            let mut values = values.clone();
            values[at] += nudge;
            run(&values).0
        };
        let measured = (loss(NUDGE) - loss(-NUDGE)) as f32 / (2.0 * NUDGE);
        // The losses are 32-bit, and the slope of the cell's tanh is good to about 0.0002.
        assert!((measured - slope).abs() < 2e-3 + 0.01 * slope.abs(), "{at}: {measured}, {slope}");
        squared_error += (measured - slope).powi(2);
        squared_length += slope.powi(2);
    }
    assert!((squared_error / squared_length).sqrt() < 0.002, "{squared_error}, {squared_length}");
}

#[test]
fn reading_a_symbol_at_a_time_agrees_with_reading_in_windows() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let (weights, training_steps) = (Weights::random(SHAPE, &mut rng), training_steps(&mut rng));
    let mut unrolled = UnrolledNetwork::new(SHAPE, 1, STEPS);
    let in_windows: f64 =
        training_steps.chunks(STEPS).map(|it| unrolled.forward(&weights, it).sum).sum();

    let (mut reader, mut one_by_one) = (RunningNetwork::new(&weights), 0.0);
    for training_step in &training_steps {
        reader.read(&training_step.input);
        let scores = reader.scores();
        let total: f32 = scores.iter().map(|score| score.exp()).sum();
        one_by_one +=
            training_step.weight * (total.ln() - scores[usize::from(training_step.answer)]);
    }
    assert!((in_windows as f32 - one_by_one).abs() < 1e-3, "{in_windows}, {one_by_one}");
}

#[test]
fn a_shape_knows_how_many_weights_it_has() {
    for shape in [SHAPE, NetworkShape { inputs: 20, symbols: 17, layers: 3, units: 48 }] {
        assert_eq!(Weights::zeros(shape).values().count(), shape.parameters());
    }
}
