//! The links worth trying at one seam: the shortest first, and of those the likeliest.

use super::completion::slices_with;
use super::likelihood::{ChainDirection, SliceModel, SliceParts};
use super::{Options, Segment};
use crate::game::Game;
use crate::generate::Slice;

/// The most links of one length that are tried. With three linking slices, that is all of them
/// up to a length of six.
const BEAM: usize = 729;

/// A place between two segments.
pub(super) struct Seam<'a> {
    pub game: &'a Game,
    pub model: &'a SliceModel,
    /// What links are made of, where they complete no structure.
    pub linking: &'a [Slice],
    pub left: &'a Segment,
    pub right: &'a Segment,
}

impl<'a> Seam<'a> {
    /// The links to try, in order. Not all of them leave every structure whole.
    pub fn candidates(self, options: &Options) -> impl Iterator<Item = Vec<Slice>> + use<'a> {
        let completing = self.left.overhangs[1].len() + self.right.overhangs[0].len();
        // In a link shorter than both completions, they share slices or meet in the middle.
        let shortest = if options.min_length == 0 { 0 } else { completing + options.min_length };
        let longest = completing + options.max_length.min(Options::MAX_LENGTH);
        (shortest..=longest).flat_map(move |length| self.of_length(length))
    }

    fn of_length(&self, length: usize) -> Vec<Vec<Slice>> {
        let Some(edges) = self.left.slices().last().zip(self.right.slices().first()) else {
            return Vec::new();
        };
        let completions: Vec<_> =
            (0..length).map(|place| self.completions(place, length, edges)).collect();
        // A link completes all its structures in one way: every mixture would be too many to try.
        let ways = completions.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let mut ranked = Vec::new();
        for way in 0..ways {
            let choices = completions.iter().map(|slices| {
                slices.get(way).or(slices.last()).map_or(self.linking, std::slice::from_ref)
            });
            ranked.extend(self.rank(&choices.collect::<Vec<_>>(), edges));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().take(BEAM).map(|(_, link)| link.into_iter().cloned().collect()).collect()
    }

    /// The slices that would complete what is cut at one place in a link, if anything is.
    fn completions(
        &self,
        place: usize,
        length: usize,
        (left, right): (&Slice, &Slice),
    ) -> Vec<Slice> {
        let forward = self.left.overhangs[1].get(place);
        let back = self.right.overhangs[0].get(length - 1 - place);
        let mut parts: SliceParts = forward.into_iter().chain(back).flatten().copied().collect();
        parts.sort_unstable();
        parts.dedup();
        match (forward, back) {
            (None, None) => Vec::new(),
            (Some(_), _) => {
                slices_with(self.game, self.model, &parts, left, ChainDirection::Forward)
            }
            (None, Some(_)) => {
                slices_with(self.game, self.model, &parts, right, ChainDirection::Back)
            }
        }
    }

    /// The likeliest ways of picking one slice for each place, with their odds, by a beam search.
    fn rank<'b>(
        &self,
        choices: &[&'b [Slice]],
        (left, right): (&Slice, &Slice),
    ) -> Vec<(f64, Vec<&'b Slice>)> {
        let mut beam: Vec<(f64, Vec<usize>)> = vec![(0.0, Vec::new())];
        let mut before = std::slice::from_ref(left);
        for (place, slices) in choices.iter().enumerate() {
            let closing = |slice| {
                if place + 1 == choices.len() { self.model.log_odds(slice, right) } else { 0.0 }
            };
            let closing: Vec<_> = slices.iter().map(closing).collect();
            let odds_after = |before| {
                slices
                    .iter()
                    .zip(&closing)
                    .map(|(slice, closing)| self.model.log_odds(before, slice) + closing)
                    .collect()
            };
            let odds: Vec<Vec<f64>> = before.iter().map(odds_after).collect();

            let mut longer = Vec::new();
            for (way, (so_far, picks)) in beam.iter().enumerate() {
                let next = odds[picks.last().copied().unwrap_or(0)].iter().enumerate();
                longer.extend(next.map(|(pick, odds)| (so_far + odds, way, pick)));
            }
            longer.sort_by(|a, b| b.0.total_cmp(&a.0));
            longer.truncate(BEAM);
            beam = longer
                .into_iter()
                .map(|(odds, way, pick)| (odds, [&beam[way].1[..], &[pick]].concat()))
                .collect();
            before = slices;
        }
        let slices_of = |picks: Vec<usize>| {
            picks.into_iter().zip(choices).map(|(pick, slices)| &slices[pick]).collect()
        };
        beam.into_iter().map(|(odds, picks)| (odds, slices_of(picks))).collect()
    }
}
