//! One level, made ready to be learned from.

use std::ops::Range;
use std::sync::Arc;

use super::encoding::{FirstDirection, TokenSlot};
use super::input::InputEncoder;
use super::net::TrainingToken;
use super::{NetworkInfo, StringToken};
use crate::game::Game;
use crate::generate::{Example, Slicing};
use crate::level::{Cell, Level, PathMark};
use crate::solve::{Monitor, good_paths, tight_spots};

/// How many moves longer than the shortest a solution may be, and still have its cells marked.
const SLACK: u32 = 10;

/// A level's string, as an input and the token to predict for each step.
pub(super) type TrainingSequence = Arc<[TrainingToken]>;

/// A level as slices of tokens.
#[derive(Clone)]
pub(super) struct TokenizedLevel {
    pub slices: Vec<Vec<StringToken>>,
    /// For each slice, whether it is excluded from the loss. The network reads such a slice, but
    /// does not learn to write it. A slice that stops the player is excluded.
    pub is_excluded: Vec<bool>,
    /// Whether the level ends here, and was not merely cut off.
    pub has_end: bool,
}

impl TokenizedLevel {
    /// Pads an example to a breadth, and if asked, marks its path.
    pub fn new(
        game: &Game,
        example: &Example,
        breadth: usize,
        with_path: bool,
        monitor: &Monitor,
    ) -> Self {
        let (slicing, level) = (Slicing::of(game), &example.level);
        let frame = slicing.frame(level.size(), breadth);
        let tiles = level.tiles().crop(frame, game.empty_tile());
        let (path, breaks) = match with_path.then(|| good_paths(game, level, SLACK, monitor)) {
            None => Default::default(),
            Some(Some(good_paths)) => (good_paths.cells, good_paths.breaks),
            Some(None) => {
                let marks = example.path_layer(game, monitor).marks;
                (marks.cells_where(|mark| mark != PathMark::Off).collect(), Vec::new())
            }
        };
        let mut tokens = tiles.map(|tile| StringToken::Tile(game.symbol(tile)));
        for cell in path.into_iter().map(|cell| cell.offset(-frame.x, -frame.y)) {
            tiles.get(cell).inspect(|&tile| tokens[cell] = StringToken::Path(game.symbol(tile)));
        }
        let mut tokenized = Self { has_end: true, ..Self::unfinished(slicing.cut(&tokens)) };
        breaks.into_iter().for_each(|ends| tokenized.exclude(game, level, ends));
        tokenized
    }

    pub fn unfinished(slices: Vec<Vec<StringToken>>) -> Self {
        Self { is_excluded: vec![false; slices.len()], slices, has_end: false }
    }

    /// Excludes the slices from the first of some cells of its level to the last.
    pub fn exclude(&mut self, game: &Game, level: &Level, cells: impl IntoIterator<Item = Cell>) {
        self.is_excluded[Slicing::of(game).span(cells, level.size())].fill(true);
    }

    /// Excludes the jumps that take all of the player's reach, and those that take more.
    ///
    /// A network that learns to write the longest possible gap will sometimes write a longer one.
    pub fn exclude_tight_spots(&mut self, game: &Game, level: &Level, monitor: &Monitor) {
        tight_spots(game, level, monitor)
            .into_iter()
            .for_each(|ends| self.exclude(game, level, ends));
    }

    /// The runs of excluded slices.
    pub fn excluded(&self) -> impl Iterator<Item = Range<usize>> {
        let runs = self.is_excluded.chunk_by(bool::eq).scan(0, |end, run| {
            *end += run.len();
            Some((run[0], *end - run.len()..*end))
        });
        runs.filter_map(|(is_excluded, slices)| is_excluded.then_some(slices))
    }

    /// Its sequence for each first direction. Each runs from the level's start to the end of
    /// `slices`, and only those slices count in the loss.
    pub fn sequences(
        &self,
        info: &NetworkInfo,
        slices: Range<usize>,
    ) -> impl Iterator<Item = TrainingSequence> {
        let first_directions =
            if slices.is_empty() { &[] } else { info.recipe.encoding.first_directions() };
        first_directions.iter().map(move |&first_direction| {
            let weight = |slice| f32::from(slices.contains(&slice) && !self.is_excluded[slice]);
            self.weighted_sequence(info, first_direction, 0..slices.end, weight)
        })
    }

    /// The string of some slices, in which each slice's tokens have a weight.
    pub fn weighted_sequence(
        &self,
        info: &NetworkInfo,
        first_direction: FirstDirection,
        slices: Range<usize>,
        weight: impl Fn(usize) -> f32,
    ) -> TrainingSequence {
        let (mut encoder, mut sequence) = (InputEncoder::new(info), Vec::new());
        let slots = |slice| info.recipe.encoding.slots(first_direction, slice, info.breadth);
        for slice in slices.clone() {
            for slot in slots(slice) {
                let answer = info.number(match slot {
                    TokenSlot::Mark(mark) => mark,
                    TokenSlot::Place { place, .. } => self.slices[slice][place],
                });
                sequence.push(TrainingToken {
                    input: encoder.input(slot),
                    answer,
                    weight: weight(slice),
                });
                encoder.put(slot, answer);
            }
        }
        // The end mark stands where another slice would have begun.
        let next =
            slots(slices.end).next().filter(|_| self.has_end && slices.end == self.slices.len());
        let answer = info.number(StringToken::LevelEnd);
        sequence.extend(next.map(|slot| TrainingToken {
            input: encoder.input(slot),
            answer,
            weight: 1.0,
        }));
        sequence.into()
    }
}
