//! The links worth trying at one seam: the shortest first, and of those the likeliest.

use std::borrow::Cow;

use super::completion::{Parts, slices_with};
use super::likelihood::{Direction, SliceModel};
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

    fn of_length(&self, length: usize) -> impl Iterator<Item = Vec<Slice>> + use<'a> {
        let edges = self.left.slices().last().zip(self.right.slices().first());
        let choices: Vec<_> = edges
            .into_iter()
            .flat_map(|edges| (0..length).map(move |place| self.choices(place, length, edges)))
            .collect();
        let ranked = edges.map(|edges| self.rank(&choices, edges)).unwrap_or_default();
        ranked.into_iter().map(move |picks| {
            picks.iter().zip(&choices).map(|(&pick, slices)| slices[pick].clone()).collect()
        })
    }

    /// The slices that may go at one place in a link.
    fn choices(
        &self,
        place: usize,
        length: usize,
        (left, right): (&Slice, &Slice),
    ) -> Cow<'a, [Slice]> {
        let forward = self.left.overhangs[1].get(place);
        let back = self.right.overhangs[0].get(length - 1 - place);
        let mut parts: Parts = forward.into_iter().chain(back).flatten().copied().collect();
        parts.sort_unstable();
        parts.dedup();
        match (forward, back) {
            (None, None) => Cow::Borrowed(self.linking),
            (Some(_), _) => {
                Cow::Owned(slices_with(self.game, self.model, &parts, left, Direction::Forward))
            }
            (None, Some(_)) => {
                Cow::Owned(slices_with(self.game, self.model, &parts, right, Direction::Back))
            }
        }
    }

    /// The likeliest ways of picking one slice for each place, by a beam search.
    fn rank(
        &self,
        choices: &[Cow<'_, [Slice]>],
        (left, right): (&Slice, &Slice),
    ) -> Vec<Vec<usize>> {
        let mut beam = vec![(0.0, Vec::new())];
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

            let mut longer: Vec<_> = (beam.iter().enumerate())
                .flat_map(|(way, (so_far, picks)): (_, &(f64, Vec<usize>))| {
                    let next = odds[picks.last().copied().unwrap_or(0)].iter().enumerate();
                    next.map(move |(pick, odds)| (so_far + odds, way, pick))
                })
                .collect();
            longer.sort_by(|a, b| b.0.total_cmp(&a.0));
            longer.truncate(BEAM);
            beam = longer
                .into_iter()
                .map(|(odds, way, pick)| (odds, [&beam[way].1[..], &[pick]].concat()))
                .collect();
            before = slices;
        }
        beam.into_iter().map(|(_, picks)| picks).collect()
    }
}
