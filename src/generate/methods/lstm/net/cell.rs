//! The LSTM block: one step of a row of them, forwards and backwards.

/// The gates of a block. A row has all its input gates, then forget, output and candidate.
pub const GATES: usize = 4;

/// Turns a row of summed inputs into gate values, and moves the memory on a step.
#[inline(always)]
pub fn advance(gates: &mut [f32], memory: &mut [f32], output: &mut [f32]) {
    let units = memory.len();
    let (switches, candidate) = gates.split_at_mut(3 * units);
    switches.iter_mut().for_each(|gate| *gate = 0.5 + 0.5 * tanh(0.5 * *gate));
    candidate.iter_mut().for_each(|gate| *gate = tanh(*gate));
    let ([input_gate, forget_gate, output_gate, candidate], output) =
        (split(gates, units), &mut output[..units]);
    for unit in 0..units {
        memory[unit] = forget_gate[unit] * memory[unit] + input_gate[unit] * candidate[unit];
        output[unit] = output_gate[unit] * tanh(memory[unit]);
    }
}

/// Turns the gate values of a step into the errors of their summed inputs.
///
/// `memory_error` comes in as that of the memory after the step, and leaves as that before it.
#[inline(always)]
pub fn step_back(
    gates: &mut [f32],
    [before, after]: [&[f32]; 2],
    output_error: &[f32],
    memory_error: &mut [f32],
) {
    let units = memory_error.len();
    let [input_gate, forget_gate, output_gate, candidate] = split(gates, units);
    let (before, after, output_error) = (&before[..units], &after[..units], &output_error[..units]);
    for unit in 0..units {
        let (i, f, o, g) =
            (input_gate[unit], forget_gate[unit], output_gate[unit], candidate[unit]);
        let shown = tanh(after[unit]);
        let error = memory_error[unit] + output_error[unit] * o * (1.0 - shown * shown);
        input_gate[unit] = error * g * i * (1.0 - i);
        forget_gate[unit] = error * before[unit] * f * (1.0 - f);
        output_gate[unit] = output_error[unit] * shown * o * (1.0 - o);
        candidate[unit] = error * i * (1.0 - g * g);
        memory_error[unit] = error * f;
    }
}

#[inline(always)]
fn split(gates: &mut [f32], units: usize) -> [&mut [f32]; GATES] {
    let (input_gate, rest) = gates.split_at_mut(units);
    let (forget_gate, rest) = rest.split_at_mut(units);
    let (output_gate, rest) = rest.split_at_mut(units);
    [input_gate, forget_gate, output_gate, &mut rest[..units]]
}

/// Lambert's continued fraction, good to 0.0001. Unlike the standard library's, it vectorises,
/// and is the same on every platform.
#[inline(always)]
fn tanh(x: f32) -> f32 {
    // Here the fraction reaches 1.
    let x = x.clamp(-4.97, 4.97);
    let square = x * x;
    let above = x * (135_135.0 + square * (17_325.0 + square * (378.0 + square)));
    above / (135_135.0 + square * (62_370.0 + square * (3_150.0 + square * 28.0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn tanh_is_close_and_never_passes_one() {
        for x in (-2000..2000).map(|step| step as f32 / 100.0) {
            assert!(
                (super::tanh(x) - x.tanh()).abs() < 1.1e-4 && super::tanh(x).abs() <= 1.0,
                "{x}"
            );
        }
    }
}
