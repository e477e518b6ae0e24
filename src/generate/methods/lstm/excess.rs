//! Stretches with far more of a tile than any example has.
//!
//! A network that is only asked for playable levels finds that it can fill them with platforms.

use std::collections::BTreeMap;

use super::StringToken;
use super::tokenized::TokenizedLevel;

/// How many slices a stretch has.
const STRETCH: usize = 8;

/// For each tile, the most that any stretch of the examples has.
pub(super) struct TileCountLimits(BTreeMap<char, usize>);

impl TileCountLimits {
    pub fn of(tokenized_levels: &[TokenizedLevel]) -> Self {
        let mut most = BTreeMap::new();
        let stretches = tokenized_levels
            .iter()
            .flat_map(|tokenized| tokenized.slices.windows(STRETCH.min(tokenized.slices.len())));
        for (symbol, count) in stretches.flat_map(count_tiles) {
            most.entry(symbol).and_modify(|most| *most = count.max(*most)).or_insert(count);
        }
        Self(most)
    }

    /// Excludes the stretches of a level that have over a quarter more of some tile than any
    /// example.
    pub fn exclude_excess(&self, tokenized: &mut TokenizedLevel) {
        let is_excess =
            |(symbol, count)| self.0.get(&symbol).is_some_and(|most| count > most + most / 4 + 1);
        for (first, stretch) in tokenized.slices.windows(STRETCH).enumerate() {
            if count_tiles(stretch).into_iter().any(is_excess) {
                tokenized.is_excluded[first..first + STRETCH].fill(true);
            }
        }
    }
}

fn count_tiles(stretch: &[Vec<StringToken>]) -> BTreeMap<char, usize> {
    let mut counts = BTreeMap::new();
    for symbol in stretch.iter().flatten().filter_map(|token| token.symbol()) {
        *counts.entry(symbol).or_default() += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_platforms_is_a_glut_among_sparse_examples() {
        let tokenized = |symbols: &str| {
            TokenizedLevel::unfinished(
                symbols.chars().map(|it| vec![StringToken::Tile(it)]).collect(),
            )
        };
        let count_limits = TileCountLimits::of(&[tokenized("T---T---T---")]);
        let gluts = |mut tokenized: TokenizedLevel| {
            count_limits.exclude_excess(&mut tokenized);
            tokenized.excluded().count()
        };
        assert_eq!([tokenized("--T--T--T---"), tokenized("----TTTTT---")].map(gluts), [0, 1]);
    }
}
