//! Which slice follows which in the examples: the forward and back chains, and a link's odds.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::game::{Game, Role};
use crate::generate::{Slice, Slicing};
use crate::level::{Grid, Tile};

/// How much of a transition's odds comes from whole slices, and not from their tiles one by one.
const WHOLE_SLICE_SHARE: f64 = 0.8;

/// The parts of structures in one slice: each tile, after its place in the slice, in order.
pub(super) type SliceParts = Vec<(usize, Tile)>;

/// Which way a chain reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChainDirection {
    Forward,
    Back,
}

/// The examples' slices at one breadth.
pub(super) struct SliceModel {
    /// Each different slice and how often it occurs, in order of first appearance.
    slices: Vec<(Slice, u32)>,
    numbers: FxHashMap<Slice, usize>,
    /// How often one slice is followed by another.
    transitions: FxHashMap<(usize, usize), u32>,
    /// The odds of a tile given the one beside it in the slice before, if that was ever seen.
    tile_odds: FxHashMap<(Tile, Tile), f64>,
    /// The slices that hold each set of parts.
    by_parts: FxHashMap<SliceParts, Vec<usize>>,
    /// The game's linking slices, or else the examples'.
    pub linking: Vec<Slice>,
}

impl SliceModel {
    pub fn learn(game: &Game, examples: &[Grid<Tile>], breadth: usize) -> Self {
        let mut model = Self {
            slices: Vec::new(),
            numbers: FxHashMap::default(),
            transitions: FxHashMap::default(),
            tile_odds: FxHashMap::default(),
            by_parts: FxHashMap::default(),
            linking: Vec::new(),
        };
        let mut tile_pairs = std::collections::BTreeMap::<_, u32>::new();
        let mut tile_totals = vec![0; game.tiles().len()];
        for example in examples {
            let slices = Slicing::of(game).pieces(game, example, breadth);
            let numbers: Vec<_> = slices.iter().map(|slice| model.count(game, slice)).collect();
            for &[before, after] in numbers.array_windows() {
                *model.transitions.entry((before, after)).or_default() += 1;
            }
            for (&before, &after) in
                slices.array_windows().flat_map(|[before, after]| before.iter().zip(after))
            {
                *tile_pairs.entry((before, after)).or_default() += 1;
                tile_totals[before.index()] += 1;
            }
        }
        let odds = |(pair, count): ((Tile, Tile), u32)| {
            (pair, f64::from(count) / f64::from(tile_totals[pair.0.index()]))
        };
        model.tile_odds = tile_pairs.into_iter().map(odds).collect();
        model.linking = model.default_linking_slices(game, breadth);
        model
    }

    /// The examples' slices that hold exactly these parts, the likeliest beside `edge` first.
    pub fn completing(
        &self,
        parts: &SliceParts,
        edge: &Slice,
        direction: ChainDirection,
    ) -> Vec<&Slice> {
        let odds = |slice| match direction {
            ChainDirection::Forward => self.log_odds(edge, slice),
            ChainDirection::Back => self.log_odds(slice, edge),
        };
        let slices =
            self.by_parts.get(parts).into_iter().flatten().map(|&number| &self.slices[number].0);
        let mut ranked: Vec<_> = slices.map(|slice| (odds(slice), slice)).collect();
        tiny_sort::stable::sort_by(&mut ranked, |a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|(_, slice)| slice).collect()
    }

    /// The logarithm of the chance that one slice follows another. Any two have some chance.
    pub fn log_odds(&self, before: &Slice, after: &Slice) -> f64 {
        const UNSEEN: f64 = 1e-4;
        let tile_odds =
            |(&before, &after)| self.tile_odds.get(&(before, after)).copied().unwrap_or(UNSEEN);
        let by_tiles: f64 = before.iter().zip(after).map(tile_odds).product();
        let as_whole =
            self.numbers.get(before).zip(self.numbers.get(after)).and_then(|(&before, &after)| {
                Some(
                    f64::from(*self.transitions.get(&(before, after))?)
                        / f64::from(self.slices[before].1),
                )
            });
        libm::log(
            (WHOLE_SLICE_SHARE * as_whole.unwrap_or(0.0) + (1.0 - WHOLE_SLICE_SHARE) * by_tiles)
                .max(f64::MIN_POSITIVE),
        )
    }

    fn count(&mut self, game: &Game, slice: &Slice) -> usize {
        let number = self.numbers.get(slice).copied().unwrap_or_else(|| {
            let number = self.slices.len();
            self.slices.push((slice.clone(), 0));
            self.numbers.insert(slice.clone(), number);
            // A link must not give the player more to do.
            if slice.iter().all(|&tile| game.role(tile) != Role::Item) {
                let parts = slice
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|&(_, tile)| game.is_structure_part(tile))
                    .collect();
                self.by_parts.entry(parts).or_default().push(number);
            }
            number
        });
        self.slices[number].1 += 1;
        number
    }

    fn default_linking_slices(&self, game: &Game, breadth: usize) -> Vec<Slice> {
        if !game.linking_slices().is_empty() {
            let stretched = |slice: &Slice| {
                (0..breadth)
                    .map(|place| slice[(2 * place + 1) * slice.len() / (2 * breadth)])
                    .collect()
            };
            return game
                .linking_slices()
                .iter()
                .filter(|slice| !slice.is_empty())
                .map(stretched)
                .collect();
        }
        let mut plain: Vec<_> = self
            .by_parts
            .get(&SliceParts::new())
            .into_iter()
            .flatten()
            .map(|&number| &self.slices[number])
            .collect();
        tiny_sort::stable::sort_by_key(&mut plain, |(_, count)| std::cmp::Reverse(*count));
        // Of slices that play the same, the commonest stands for all.
        let mut shapes = FxHashSet::default();
        let shape = |slice: &Slice| slice.iter().map(|&tile| game.role(tile)).collect::<Vec<_>>();
        plain
            .into_iter()
            .map(|(slice, _)| slice)
            .filter(|slice| shapes.insert(shape(slice)))
            .cloned()
            .collect()
    }
}
