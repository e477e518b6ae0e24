//! Chance and noise, from a seed and a cell.

use crate::level::Cell;
use crate::map::RuleNoise;

/// LDtk's own hash, from 0 to `count - 1`.
pub(super) fn hash(seed: i64, cell: Cell, count: i64) -> i64 {
    if count <= 1 {
        return 0;
    }
    let place = 374_761_393 * i64::from(cell.x) + 668_265_263 * i64::from(cell.y);
    let sum = seed.wrapping_add(place) as i32;
    // The product must round as a float does, as it does in LDtk's JavaScript.
    let product = (f64::from(sum ^ (sum >> 13)) * 1_274_126_177.0) as i64 as i32;
    i64::from(product ^ (product >> 16)) % count
}

/// Octaves of gradient noise, about 0. Its patches are as large as LDtk's, but lie elsewhere.
pub(super) fn noise(noise: RuleNoise, layer_seed: i64, cell: Cell) -> f64 {
    let octave = |octave: u8| {
        let frequency = f64::from(1_u32 << octave);
        let along = |index: i32| f64::from(index) * noise.scale * frequency;
        let seed = layer_seed.wrapping_add(noise.seed).wrapping_add(octave.into());
        gradient_noise(seed, along(cell.x), along(cell.y)) / frequency
    };
    (0..noise.octaves.min(16)).map(octave).sum()
}

fn gradient_noise(seed: i64, x: f64, y: f64) -> f64 {
    // None lies along an axis or a diagonal, where whole lines of cells would be exactly 0.
    const GRADIENTS: [[f64; 2]; 8] = {
        let (a, b) = (0.924, 0.383);
        [[a, b], [b, a], [-b, a], [-a, b], [-a, -b], [-b, -a], [b, -a], [a, -b]]
    };
    let (left, top) = (x.floor(), y.floor());
    let slope = |right: f64, down: f64| {
        let corner = Cell::new((left + right) as i32, (top + down) as i32);
        let [along_x, along_y] = GRADIENTS[(hash(seed, corner, 1 << 20) >> 17) as usize];
        along_x * (x - left - right) + along_y * (y - top - down)
    };
    let mix = |from: f64, to: f64, part: f64| from + (to - from) * part * part * (3.0 - 2.0 * part);
    let row = |down| mix(slope(0.0, down), slope(1.0, down), x - left);
    mix(row(0.0), row(1.0), y - top)
}
