//! Practice: a network writes levels, the solver checks them, and the network learns from the
//! result.
//!
//! A few dozen examples cannot show exactly how far a jump carries, but the network's own levels
//! can. It trains on some of them, with their paths corrected. In all of them, it is trained away
//! from the places that would stop a player whose longest jump is one cell shorter.

use std::ops::Range;

use super::excess::TileCountLimits;
use super::token_sampler::TokenSampler;
use super::tokenized::{TokenizedLevel, TrainingSequence};
use super::{Network, NetworkInfo, StringToken};
use crate::game::Game;
use crate::generate::{Example, Settings, Slicing};
use crate::level::Level;
use crate::random::HashedRandom;
use crate::solve::{self, CheckOptions, Monitor, StructureEdges, find_structures};

/// A token of a mistake has this weight in the loss, with the sign reversed. A token of an example
/// has 1.
const MISTAKE_WEIGHT: f32 = 4.0;
/// How many slices before a mistake are read, and how many of it at most are unlearned.
const MISTAKE_SLICES: usize = 12;

/// What it takes to write and check practice levels of one game.
pub(super) struct Practice {
    pub game: Game,
    /// The slices in a level.
    pub length: usize,
    pub count_limits: TileCountLimits,
}

/// What is to be learned from a level that the network wrote.
pub(super) struct PracticeResult {
    /// Whether it can be won and has no excess of a tile. It is `None` for an imitated level, which
    /// is sampled with no cut-off and so would be an unfair test.
    pub is_playable: Option<bool>,
    pub to_imitate: Vec<TrainingSequence>,
    pub to_unlearn: Vec<TrainingSequence>,
}

impl Practice {
    /// Has a network write a level, finds its mistakes and, if it is to be imitated, corrects it.
    pub fn exercise(
        &self,
        network: &Network,
        is_imitated: bool,
        random: HashedRandom,
        monitor: &Monitor,
    ) -> PracticeResult {
        let (game, info) = (&self.game, &network.info);
        let writer = TokenSampler::new(network, &Settings::default(), random);
        // With the cut-off, rare tiles would be missing from the imitated levels, and so get rarer
        // with each epoch.
        let writer = if is_imitated { writer.without_cut_off() } else { writer };
        let (first_direction, mut written) =
            (writer.first_direction(), self.write(writer, info, is_imitated));
        let tile = |token: StringToken| token.symbol().and_then(|it| game.tile_with_symbol(it));
        let tiles =
            Slicing::of(game).join(&written.slices).map(|it| tile(it).unwrap_or(game.empty_tile()));
        let example = Example::new("", Level::new(tiles));
        self.count_limits.exclude_excess(&mut written);
        let has_excess = written.is_excluded.contains(&true);
        written.exclude_tight_spots(game, &example.level, monitor);

        let mistake = |slices: Range<usize>| {
            // The slice before the last place to stand is blamed too, since it leads to the
            // mistake.
            let blamed =
                slices.start.saturating_sub(1)..slices.end.min(slices.start + MISTAKE_SLICES);
            let read = slices.start.saturating_sub(MISTAKE_SLICES)..blamed.end;
            let weight = |slice| if blamed.contains(&slice) { -MISTAKE_WEIGHT } else { 0.0 };
            written.weighted_sequence(info, first_direction, read, weight)
        };
        let is_won = || {
            solve::check(game, &example.level, CheckOptions::default(), monitor).solution.is_some()
        };
        PracticeResult {
            is_playable: (!is_imitated).then(|| !has_excess && is_won()),
            to_unlearn: written.excluded().map(mistake).collect(),
            to_imitate: if is_imitated {
                self.corrected(written, &example, info, monitor)
            } else {
                Vec::new()
            },
        }
    }

    /// The tokens of a level, with the path that the network imagines.
    ///
    /// One that is imitated may end at its mark, or the network would learn to put none.
    fn write(
        &self,
        mut writer: TokenSampler<'_>,
        info: &NetworkInfo,
        may_end: bool,
    ) -> TokenizedLevel {
        let mut slices = Vec::new();
        for number in 0..self.length {
            if may_end && number > 0 && writer.would_end(number) {
                return TokenizedLevel { has_end: true, ..TokenizedLevel::unfinished(slices) };
            }
            let slice = slices.push_mut(vec![StringToken::Depth; info.breadth]);
            writer.slice(number, |place, odds| {
                let token =
                    odds.draw(|token| info.tokens[token].symbol().is_some()).unwrap_or_default();
                slice[place] = info.tokens[token];
                token
            });
        }
        TokenizedLevel::unfinished(slices)
    }

    /// The strings of a level with its true path, and with its broken structures excluded too.
    fn corrected(
        &self,
        written: TokenizedLevel,
        example: &Example,
        info: &NetworkInfo,
        monitor: &Monitor,
    ) -> Vec<TrainingSequence> {
        let (game, level) = (&self.game, &example.level);
        let mut slices = TokenizedLevel::new(game, example, info.breadth, true, monitor).slices;
        // The player may pass a tile that no path passed in the examples.
        for token in slices.iter_mut().flatten().filter(|token| !info.tokens.contains(token)) {
            *token = token.symbol().map_or(*token, StringToken::Tile);
        }
        let mut tokenized = TokenizedLevel { slices, ..written };
        let structures = find_structures(game, level.tiles(), StructureEdges::Whole);
        for broken in structures.iter().filter(|found| !found.is_whole) {
            tokenized.exclude(game, level, broken.region.cells());
        }
        tokenized.sequences(info, 0..tokenized.slices.len()).collect()
    }
}
