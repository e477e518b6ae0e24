//! Matrices, and their products on the widest vectors that the processor has.
//!
//! A BLAS-style crate would split its sums to suit each processor, and a seed would then give
//! different levels on different machines. Here each sum runs from its first term to its last.

use std::array::from_fn;
use std::ops::{Deref, DerefMut, Range};

use aligned_vec::{AVec, avec};
use pulp::{Arch, Simd, WithSimd};

/// How many terms of a sum are taken in one sweep, so that their rows stay in the cache.
const SWEEP: usize = 128;

/// Numbers, row after row.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    values: AVec<f32>,
    width: usize,
}

impl Matrix {
    /// Every width must be a multiple of this: the numbers in the widest vector.
    pub const GRAIN: usize = 16;

    pub fn zeros(height: usize, width: usize) -> Self {
        debug_assert!(width.is_multiple_of(Self::GRAIN));
        Self { values: avec![0.0; height * width], width }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.values.len() / self.width
    }

    #[inline]
    pub fn rows(&self, rows: Range<usize>) -> &[f32] {
        &self.values[rows.start * self.width..rows.end * self.width]
    }

    #[inline]
    pub fn rows_mut(&mut self, rows: Range<usize>) -> &mut [f32] {
        &mut self.values[rows.start * self.width..rows.end * self.width]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        self.rows(row..row + 1)
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        self.rows_mut(row..row + 1)
    }

    /// Makes every row a copy of one.
    pub fn fill_rows(&mut self, row: &[f32]) {
        self.values.chunks_exact_mut(self.width).for_each(|own| own.copy_from_slice(row));
    }

    pub fn transposed(&self) -> Self {
        let (height, mut turned) = (self.height(), Self::zeros(self.width, self.height()));
        for (band, rows) in self.values.chunks_exact(Self::GRAIN * self.width).enumerate() {
            for (x, row) in turned.values.chunks_exact_mut(height).enumerate() {
                let column: [f32; Self::GRAIN] = from_fn(|y| rows[y * self.width + x]);
                row[band * Self::GRAIN..][..Self::GRAIN].copy_from_slice(&column);
            }
        }
        turned
    }

    /// Multiplies each row of `inputs` by this matrix, and adds the result to a row of `sums`.
    pub fn apply(&self, inputs: &[f32], sums: &mut [f32]) {
        let left = ByRows { values: inputs, terms: self.height() };
        Arch::new().dispatch(Product { left, right: self, sums, width: self.width });
    }

    /// Adds the outer product of each row of `inputs` with the same row of `errors`.
    pub fn add_outer_products(&mut self, inputs: &[f32], errors: &Self) {
        let (left, width) = (ByColumns { values: inputs, rows: self.height() }, self.width);
        Arch::new().dispatch(Product { left, right: errors, sums: self, width });
    }
}

impl Deref for Matrix {
    type Target = [f32];

    #[inline]
    fn deref(&self) -> &[f32] {
        &self.values
    }
}

impl DerefMut for Matrix {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.values
    }
}

/// Runs plain loops compiled for the processor's widest vectors. They must be inlined into it.
#[inline]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    Arch::new().dispatch(work)
}

/// Adds each of some numbers to its counterpart.
#[inline(always)]
pub fn add(sums: &mut [f32], terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

/// The left side of a product, however it is laid out.
trait Factors: Copy {
    /// For each of some terms, its factor in each of `ROWS` rows.
    fn of<const ROWS: usize>(
        self,
        top: usize,
        terms: Range<usize>,
    ) -> impl Fn(usize) -> [f32; ROWS];
}

#[derive(Clone, Copy)]
struct ByRows<'a> {
    values: &'a [f32],
    terms: usize,
}

impl Factors for ByRows<'_> {
    #[inline(always)]
    fn of<const ROWS: usize>(
        self,
        top: usize,
        terms: Range<usize>,
    ) -> impl Fn(usize) -> [f32; ROWS] {
        let count = terms.end - terms.start;
        let mut rows = [self.values; ROWS];
        for (y, row) in rows.iter_mut().enumerate() {
            *row = &self.values[(top + y) * self.terms + terms.start..][..count];
        }
        #[inline(always)]
        move |term| from_fn(|y| rows[y][term])
    }
}

#[derive(Clone, Copy)]
struct ByColumns<'a> {
    values: &'a [f32],
    rows: usize,
}

impl Factors for ByColumns<'_> {
    #[inline(always)]
    fn of<const ROWS: usize>(
        self,
        top: usize,
        terms: Range<usize>,
    ) -> impl Fn(usize) -> [f32; ROWS] {
        #[inline(always)]
        move |term| {
            let column = &self.values[(terms.start + term) * self.rows + top..][..ROWS];
            from_fn(|y| column[y])
        }
    }
}

/// `sums += left * right`.
struct Product<'a, F> {
    left: F,
    right: &'a [f32],
    sums: &'a mut [f32],
    width: usize,
}

impl<F: Factors> WithSimd for Product<'_, F> {
    type Output = ();

    /// Works in blocks whose sums just fit the processor's registers.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let (height, terms) = (self.sums.len() / self.width, self.right.len() / self.width);
        let tall = height - height % 8;
        for first in (0..terms).step_by(SWEEP) {
            let terms = first..terms.min(first + SWEEP);
            if S::REGISTER_COUNT >= 32 {
                self.sweep::<S, 8, 2>(simd, 0..tall, terms.clone());
            } else {
                self.sweep::<S, 4, 2>(simd, 0..tall, terms.clone());
            }
            self.sweep::<S, 1, 8>(simd, tall..height, terms);
        }
    }
}

impl<F: Factors> Product<'_, F> {
    #[inline(always)]
    fn sweep<S: Simd, const ROWS: usize, const VECTORS: usize>(
        &mut self,
        simd: S,
        rows: Range<usize>,
        terms: Range<usize>,
    ) {
        let width = self.width / S::F32_LANES;
        let wide = width - width % VECTORS;
        for top in rows.step_by(ROWS) {
            for x in (0..wide).step_by(VECTORS) {
                self.block::<S, ROWS, VECTORS>(simd, top, x, terms.clone());
            }
            for x in wide..width {
                self.block::<S, ROWS, 1>(simd, top, x, terms.clone());
            }
        }
    }

    /// Adds some terms to the sums of `ROWS` rows, from their `x`th vector on.
    #[inline(always)]
    fn block<S: Simd, const ROWS: usize, const VECTORS: usize>(
        &mut self,
        simd: S,
        top: usize,
        x: usize,
        terms: Range<usize>,
    ) {
        let width = self.width / S::F32_LANES;
        let (right, _) = S::as_simd_f32s(self.right);
        let (sums, _) = S::as_mut_simd_f32s(self.sums);
        let mut held = [[simd.splat_f32s(0.0); VECTORS]; ROWS];
        for y in 0..ROWS {
            held[y].copy_from_slice(&sums[(top + y) * width + x..][..VECTORS]);
        }
        let factors = self.left.of::<ROWS>(top, terms.clone());
        for term in 0..terms.end - terms.start {
            let (factors, row) =
                (factors(term), &right[(terms.start + term) * width + x..][..VECTORS]);
            for y in 0..ROWS {
                let factor = simd.splat_f32s(factors[y]);
                for vector in 0..VECTORS {
                    held[y][vector] = simd.mul_add_f32s(factor, row[vector], held[y][vector]);
                }
            }
        }
        for y in 0..ROWS {
            sums[(top + y) * width + x..][..VECTORS].copy_from_slice(&held[y]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(height: usize, width: usize) -> Matrix {
        let mut matrix = Matrix::zeros(height, width);
        matrix.iter_mut().zip(0..).for_each(|(value, at)| *value = libm::sinf(at as f32));
        matrix
    }

    #[test]
    fn products_match_a_plain_loop_to_the_last_bit() {
        for (height, terms, width) in [(1, 16, 16), (11, 144, 176), (16, 272, 48)] {
            let (left, right) = (numbered(height, terms), numbered(terms, width));
            let mut sums = Matrix::zeros(height, width);
            right.apply(&left, &mut sums);
            for (at, &sum) in sums.iter().enumerate() {
                let pairs = (0..terms).map(|k| (left.row(at / width)[k], right.row(k)[at % width]));
                assert_eq!(sum, pairs.fold(0.0, |sum, (a, b)| a.mul_add(b, sum)));
            }
        }
    }

    #[test]
    fn outer_products_are_a_product_with_the_transpose() {
        let (inputs, errors) = (numbered(144, 32), numbered(144, 48));
        let (mut outer, mut plain) = (Matrix::zeros(32, 48), Matrix::zeros(32, 48));
        outer.add_outer_products(&inputs, &errors);
        errors.apply(&inputs.transposed(), &mut plain);
        assert_eq!(outer, plain);
    }
}
