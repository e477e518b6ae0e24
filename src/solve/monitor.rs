//! Watching long work from another thread, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// Shared between a piece of work and whoever waits for it. Clones watch the same work.
///
/// Searches and samplers poll it, and give up soon after it is cancelled.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    fraction_bits: AtomicU32,
}

impl Monitor {
    /// Asks the work to stop.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the work has been asked to stop.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// Records that `done` parts of `total` are finished.
    pub fn report(&self, done: usize, total: usize) {
        let fraction = done as f32 / total.max(1) as f32;
        self.0.fraction_bits.store(fraction.to_bits(), Ordering::Relaxed);
    }

    /// How much is finished, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.0.fraction_bits.load(Ordering::Relaxed))
    }
}
