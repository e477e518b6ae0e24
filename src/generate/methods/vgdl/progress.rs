//! Following an evolution from another thread, and stopping it early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::level::{Grid, Tile};
use crate::vgdl::LevelEvaluation;

/// Shared between an evolution and whoever waits for it. Clones watch the same one.
#[derive(Clone, Debug, Default)]
pub(crate) struct EvolutionProgress {
    generations: Arc<Mutex<Vec<Generation>>>,
    is_stopped: Arc<AtomicBool>,
}

/// How things stood after one generation.
#[derive(Clone, Debug)]
pub(crate) struct Generation {
    /// The best level so far.
    pub tiles: Arc<Grid<Tile>>,
    pub best: LevelEvaluation,
    /// The share of the population that is feasible.
    pub feasible: f64,
}

impl EvolutionProgress {
    pub fn generations(&self) -> MutexGuard<'_, Vec<Generation>> {
        self.generations.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has the evolution end with the best level so far, which is then proved like any other.
    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }
}
