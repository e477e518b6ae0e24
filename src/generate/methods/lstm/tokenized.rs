//! One level, made ready to be learned from.

use std::ops::Range;
use std::sync::Arc;

use super::encoding::{FirstDirection, TokenSlot};
use super::input::InputEncoder;
use super::net::TrainingStep;
use super::{NetworkInfo, StringToken};
use crate::game::Game;
use crate::generate::{Example, Slicing};
use crate::level::{Cell, Level, PathMark};
use crate::solve::{Monitor, corridor, tight_spots};

/// How many moves longer than the shortest a solution may be, and still have its cells marked.
const SLACK: u32 = 10;

/// A string, as what to read and predict at each step.
pub(super) type TrainingSequence = Arc<[TrainingStep]>;

/// A level as slices of tokens.
#[derive(Clone)]
pub(super) struct TokenizedLevel {
    pub slices: Vec<Vec<StringToken>>,
    /// For each slice, whether it is read but not imitated, as one that stops the player is.
    pub is_shunned: Vec<bool>,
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
        let (path, breaks) = match with_path.then(|| corridor(game, level, SLACK, monitor)) {
            None => Default::default(),
            Some(Some(corridor)) => (corridor.cells, corridor.breaks),
            Some(None) => {
                let marks = example.path_layer(game, monitor).marks;
                (marks.cells_where(|mark| mark != PathMark::Off).collect(), Vec::new())
            }
        };
        let mut tokens = tiles.map(|tile| StringToken::Tile(game.symbol(tile)));
        for cell in path.into_iter().map(|cell| cell.offset(-frame.x, -frame.y)) {
            tiles.get(cell).inspect(|&tile| tokens[cell] = StringToken::Path(game.symbol(tile)));
        }
        let mut page = Self { has_end: true, ..Self::unfinished(slicing.cut(&tokens)) };
        breaks.into_iter().for_each(|ends| page.shun(game, level, ends));
        page
    }

    pub fn unfinished(slices: Vec<Vec<StringToken>>) -> Self {
        Self { is_shunned: vec![false; slices.len()], slices, has_end: false }
    }

    /// Shuns the slices from the first of some cells of its level to the last.
    pub fn shun(&mut self, game: &Game, level: &Level, cells: impl IntoIterator<Item = Cell>) {
        self.is_shunned[Slicing::of(game).span(cells, level.size())].fill(true);
    }

    /// Shuns the jumps that take all of the player's reach, and those that take more.
    ///
    /// A network that imitates the first will now and then make the second.
    pub fn shun_tight_spots(&mut self, game: &Game, level: &Level, monitor: &Monitor) {
        tight_spots(game, level, monitor).into_iter().for_each(|ends| self.shun(game, level, ends));
    }

    /// The runs of shunned slices.
    pub fn shunned(&self) -> impl Iterator<Item = Range<usize>> {
        let runs = self.is_shunned.chunk_by(bool::eq).scan(0, |end, run| {
            *end += run.len();
            Some((run[0], *end - run.len()..*end))
        });
        runs.filter_map(|(is_shunned, slices)| is_shunned.then_some(slices))
    }

    /// Its string for each opening, as far as some slices, with only those to be predicted.
    pub fn texts(
        &self,
        card: &NetworkInfo,
        slices: Range<usize>,
    ) -> impl Iterator<Item = TrainingSequence> {
        let openings = if slices.is_empty() { &[] } else { card.recipe.encoding.openings() };
        openings.iter().map(move |&opening| {
            let weight = |slice| f32::from(slices.contains(&slice) && !self.is_shunned[slice]);
            self.weighted_text(card, opening, 0..slices.end, weight)
        })
    }

    /// The string of some slices, in which each slice's tokens have a weight.
    pub fn weighted_text(
        &self,
        card: &NetworkInfo,
        opening: FirstDirection,
        slices: Range<usize>,
        weight: impl Fn(usize) -> f32,
    ) -> TrainingSequence {
        let (mut cursor, mut text) = (InputEncoder::new(card), Vec::new());
        let slots = |slice| card.recipe.encoding.slots(opening, slice, card.breadth);
        for slice in slices.clone() {
            for slot in slots(slice) {
                let answer = card.number(match slot {
                    TokenSlot::Mark(mark) => mark,
                    TokenSlot::Place { place, .. } => self.slices[slice][place],
                });
                text.push(TrainingStep {
                    input: cursor.input(slot),
                    answer,
                    weight: weight(slice),
                });
                cursor.put(slot, answer);
            }
        }
        // The end mark stands where another slice would have begun.
        let next =
            slots(slices.end).next().filter(|_| self.has_end && slices.end == self.slices.len());
        let answer = card.number(StringToken::LevelEnd);
        text.extend(next.map(|slot| TrainingStep {
            input: cursor.input(slot),
            answer,
            weight: 1.0,
        }));
        text.into()
    }
}
