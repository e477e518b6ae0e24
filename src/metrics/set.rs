//! Measures of a whole set of levels.

use rustc_hash::FxHashMap;

use super::ReferenceCorpus;
use crate::level::Level;

/// What only a set of levels has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SetMeasures {
    /// The chance that two of the levels differ in a cell that both have. It takes two levels.
    pub diversity: Option<f64>,
    /// The style distance of all their windows together. It takes a corpus.
    pub style_distance: Option<f64>,
    /// The share of all their busy windows that is copied. It takes a corpus.
    pub copied: Option<f64>,
}

impl SetMeasures {
    /// Measures a set, against a corpus if there is one.
    pub fn of(levels: &[&Level], corpus: Option<&ReferenceCorpus>) -> Self {
        let corpus = corpus.filter(|_| !levels.is_empty());
        Self {
            diversity: diversity(levels),
            style_distance: corpus.map(|corpus| corpus.style_distance(levels.iter().copied())),
            copied: corpus.map(|corpus| corpus.copied_share(levels.iter().copied())),
        }
    }
}

/// Counting tiles cell by cell gives the same as comparing every pair, in far less time.
fn diversity(levels: &[&Level]) -> Option<f64> {
    let (mut with_cell, mut with_tile) = (FxHashMap::default(), FxHashMap::default());
    let (mut pairs, mut alike) = (0_u64, 0_u64);
    let meet = |earlier: &mut u64| std::mem::replace(earlier, *earlier + 1);
    for level in levels {
        for (cell, tile) in level.tiles().iter() {
            let place = (cell.x, level.size().height - cell.y);
            pairs += meet(with_cell.entry(place).or_default());
            alike += meet(with_tile.entry((place, tile)).or_default());
        }
    }
    (pairs > 0).then(|| (pairs - alike) as f64 / pairs as f64)
}
