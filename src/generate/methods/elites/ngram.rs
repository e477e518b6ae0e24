//! Which slices follow which in the examples, and ways through them from one slice to another.

use std::collections::VecDeque;

use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use crate::generate::Slice;

/// A trigram is used if its contexts have this many successors on average. With fewer it would
/// do little but copy the examples, and a bigram is used.
const TRIGRAM_BRANCHING: f64 = 1.4;
/// How often a walk that meets the end of an example is tried again.
const TRIES: usize = 8;

/// A sequence of slices, by their numbers.
pub(super) type Genome = Vec<usize>;

/// A Markov chain of slices.
pub(super) struct NGram {
    slices: Vec<Slice>,
    /// How many slices a context has.
    order: usize,
    /// For each context, every slice that followed it, as often as it did.
    followers: FxHashMap<Genome, Vec<usize>>,
    /// Every context, as often as it occurred.
    contexts: Vec<Genome>,
}

impl NGram {
    /// There is none unless some level has two slices.
    pub fn learn(levels: &[Vec<Slice>]) -> Option<Self> {
        let (mut slices, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |slice| {
            *numbers.entry(slice).or_insert_with(|| {
                slices.push(Slice::clone(slice));
                slices.len() - 1
            })
        };
        let genomes: Vec<Genome> =
            levels.iter().map(|level| level.iter().map(&mut number).collect()).collect();

        let grams = |length| genomes.iter().flat_map(move |genome| genome.windows(length));
        let different = |length| grams(length).collect::<rustc_hash::FxHashSet<_>>().len() as f64;
        let order = if different(3) >= TRIGRAM_BRANCHING * different(2).max(1.0) { 2 } else { 1 };
        let mut ngram =
            Self { slices, order, followers: FxHashMap::default(), contexts: Vec::new() };
        for gram in grams(order + 1) {
            ngram.followers.entry(gram[..order].to_vec()).or_default().push(gram[order]);
            ngram.contexts.push(gram[..order].to_vec());
        }
        (!ngram.contexts.is_empty()).then_some(ngram)
    }

    pub fn slices_of(&self, genome: &[usize]) -> Vec<&Slice> {
        genome.iter().map(|&number| &self.slices[number]).collect()
    }

    /// Lengthens or shortens a genome to a length. There may be no way on from where it ends.
    pub fn grow(&self, genome: &[usize], length: usize, rng: &mut ChaCha8Rng) -> Option<Genome> {
        (0..TRIES).find_map(|_| {
            let mut grown = if genome.len() < self.order {
                self.contexts.choose(rng)?.clone()
            } else {
                genome.to_vec()
            };
            while grown.len() < length {
                grown.push(*self.followers_of(&grown).choose(rng)?);
            }
            grown.truncate(length);
            Some(grown)
        })
    }

    /// Joins two genomes with the fewest slices between them, by a breadth-first search.
    pub fn connect(&self, mut head: Genome, tail: &[usize]) -> Option<Genome> {
        let Some(target) = tail.get(..self.order) else { return Some(head) };
        let Some(start) = head.len().checked_sub(self.order).map(|from| head[from..].to_vec())
        else {
            return Some(tail.to_vec());
        };
        let mut came_from = FxHashMap::from_iter([(start.clone(), None)]);
        let mut queue = VecDeque::from([start]);
        while !came_from.contains_key(target) {
            let context = queue.pop_front()?;
            for &next in self.followers_of(&context) {
                came_from.entry([&context[1..], &[next]].concat()).or_insert_with_key(|longer| {
                    queue.push_back(longer.clone());
                    Some(context.clone())
                });
            }
        }
        let way = std::iter::successors(Some(target), |context| came_from[*context].as_deref());
        let added: Vec<_> = way.map(|context| context[self.order - 1]).collect();
        head.extend(added.iter().rev().skip(1).chain(&tail[self.order..]));
        Some(head)
    }

    fn followers_of(&self, genome: &[usize]) -> &[usize] {
        self.followers.get(&genome[genome.len() - self.order..]).map_or(&[], Vec::as_slice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::Tile;

    #[test]
    fn a_connection_takes_the_shortest_way_that_the_examples_show() {
        let level = |tiles: &[u16]| tiles.iter().map(|&tile| vec![Tile(tile)]).collect();
        let ngram = NGram::learn(&[level(&[0, 1, 2, 3, 4]), level(&[1, 3])]).unwrap();
        assert_eq!(ngram.connect(vec![0], &[3, 4]), Some(vec![0, 1, 3, 4]));
        assert_eq!(ngram.connect(vec![4], &[0]), None);
    }
}
