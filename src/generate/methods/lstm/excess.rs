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
    pub fn of(pages: &[TokenizedLevel]) -> Self {
        let mut most = BTreeMap::new();
        let stretches =
            pages.iter().flat_map(|page| page.slices.windows(STRETCH.min(page.slices.len())));
        for (symbol, count) in stretches.flat_map(census) {
            most.entry(symbol).and_modify(|most| *most = count.max(*most)).or_insert(count);
        }
        Self(most)
    }

    /// Shuns the stretches of a page that have over a quarter more of some tile.
    pub fn shun_gluts(&self, page: &mut TokenizedLevel) {
        let is_glut =
            |(symbol, count)| self.0.get(&symbol).is_some_and(|most| count > most + most / 4 + 1);
        for (first, stretch) in page.slices.windows(STRETCH).enumerate() {
            if census(stretch).into_iter().any(is_glut) {
                page.is_shunned[first..first + STRETCH].fill(true);
            }
        }
    }
}

fn census(stretch: &[Vec<StringToken>]) -> BTreeMap<char, usize> {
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
        let page = |symbols: &str| {
            TokenizedLevel::unfinished(
                symbols.chars().map(|it| vec![StringToken::Tile(it)]).collect(),
            )
        };
        let plenty = TileCountLimits::of(&[page("T---T---T---")]);
        let gluts = |mut page: TokenizedLevel| {
            plenty.shun_gluts(&mut page);
            page.shunned().count()
        };
        assert_eq!([page("--T--T--T---"), page("----TTTTT---")].map(gluts), [0, 1]);
    }
}
