//! Sorting values into bins, for histograms and for heat maps of expressive range.

use super::Metric;
use crate::level::{Cell, Grid, Size};

/// Equal bins that cover some values of one metric.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bins {
    start: f64,
    width: f64,
    count: i32,
}

impl Bins {
    /// At most `most` bins. Each bin of a whole-numbered metric holds equally many numbers, or
    /// the picture would have stripes that the levels do not.
    pub fn covering(metric: Metric, values: impl IntoIterator<Item = f64>, most: i32) -> Self {
        let bounds = values.into_iter().map(|value| (value, value));
        let (low, high) = bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let most = most.max(1);
        if metric.is_whole() {
            let numbers = high - low + 1.0;
            let width = (numbers / f64::from(most)).ceil();
            Self { start: low - 0.5, width, count: (numbers / width).ceil() as i32 }
        } else {
            let span = if high > low { high - low } else { 0.1 };
            Self { start: low, width: span / f64::from(most), count: most }
        }
    }

    /// How many there are.
    pub fn count(&self) -> i32 {
        self.count
    }

    /// Where a bin begins. The one after the last begins where the last ends.
    pub fn edge(&self, bin: i32) -> f64 {
        self.start + self.width * f64::from(bin)
    }

    /// How far along all the bins a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.start) / (self.width * f64::from(self.count))
    }

    /// How many of the values each bin holds.
    pub fn histogram(&self, values: impl IntoIterator<Item = f64>) -> Vec<u32> {
        let mut counts = vec![0; self.count as usize];
        values.into_iter().for_each(|value| counts[self.bin(value) as usize] += 1);
        counts
    }

    /// How many of the points each pair of bins holds.
    pub fn heat_map([x, y]: [Self; 2], points: impl IntoIterator<Item = [f64; 2]>) -> Grid<u32> {
        let mut counts = Grid::filled(Size::new(x.count, y.count), 0);
        points.into_iter().for_each(|[a, b]| counts[Cell::new(x.bin(a), y.bin(b))] += 1);
        counts
    }

    fn bin(&self, value: f64) -> i32 {
        (((value - self.start) / self.width) as i32).clamp(0, self.count - 1)
    }
}
