//! Watching long work from another thread, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// The progress of some work, and a flag that cancels it. Clones refer to the same work.
///
/// Searches and samplers poll it, and give up soon after it is cancelled.
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    fraction_bits: Arc<AtomicU32>,
}

impl Monitor {
    /// Asks the work to stop.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the work has been asked to stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Records that `done` parts of `total` are finished.
    pub(crate) fn report(&self, done: usize, total: usize) {
        let fraction = done as f32 / total.max(1) as f32;
        self.fraction_bits.store(fraction.to_bits(), Ordering::Relaxed);
    }

    /// A monitor for a part of the work. It is cancelled with this one, but its progress is its
    /// own.
    pub(crate) fn unreported(&self) -> Self {
        Self { cancelled: Arc::clone(&self.cancelled), fraction_bits: Arc::default() }
    }

    /// How much is finished, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.fraction_bits.load(Ordering::Relaxed))
    }
}
