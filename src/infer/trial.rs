//! Playing the examples under a reading, to find the jump and the heading that they need.

use super::{USUAL_JUMP, jumping};
use crate::game::{
    ArtDefinition, CellRoles, Game, GameDefinition, GameOrigin, JumpSize, MapReading, Movement,
    PlayDirection, Sprite, TileDefinition,
};
use crate::level::{Grid, Level};
use crate::map::{Colour, Picture};
use crate::solve;
use crate::solve::{CheckOptions, Monitor, Verdict};

/// The most states that the solver tries on one example. More would win a few large examples, and
/// slow every guess.
const STATE_BUDGET: u64 = 60_000;
/// The jumps that are tried, weakest first. An example that needs more has springs or moving
/// platforms, and new levels must not count on those.
const JUMPS: [JumpSize; 4] = [
    USUAL_JUMP,
    JumpSize { height: 4, distance: 8 },
    JumpSize { height: 5, distance: 8 },
    JumpSize { height: 6, distance: 9 },
];

/// Some examples under one reading, ready to be played.
pub(super) struct TrialLevels<'a> {
    pub reading: &'a MapReading,
    pub cells: Vec<Grid<CellRoles>>,
    pub monitor: &'a Monitor,
}

/// A movement and a direction of play, and how many examples they win.
#[derive(Clone, Debug)]
pub(super) struct TrialResult {
    pub movement: Movement,
    pub heading: PlayDirection,
    pub wins: usize,
}

impl TrialLevels<'_> {
    /// Plays along the maps' longer side, unless that wins none and the other direction does. If
    /// the movement has no size of jump, it gets the weakest that wins over half of the examples,
    /// or else the weakest that wins as many as any.
    pub fn best_result(&self, movement: &Movement) -> TrialResult {
        let is_tall = |cells: &&Grid<CellRoles>| 5 * cells.size().height > 6 * cells.size().width;
        let mut headings = [PlayDirection::Right, PlayDirection::Up];
        if 2 * self.cells.iter().filter(is_tall).count() > self.cells.len() {
            headings.reverse();
        }
        let first = self.play(movement, headings[0]);
        let other = (first.wins == 0).then(|| self.play(movement, headings[1]));
        other.filter(|other| other.wins > 0).unwrap_or(first)
    }

    fn play(&self, movement: &Movement, heading: PlayDirection) -> TrialResult {
        let lost_with = |movement: &Movement, tried: &[usize]| -> Vec<usize> {
            let game = self.game(movement, heading);
            let is_lost = |&at: &usize| !game.as_ref().is_some_and(|game| self.is_won(game, at));
            tried.iter().copied().filter(is_lost).collect()
        };
        let all = Vec::from_iter(0..self.cells.len());
        if *movement != jumping(None) {
            let wins = all.len() - lost_with(movement, &all).len();
            return TrialResult { movement: movement.clone(), heading, wins };
        }
        let [usual, stronger @ ..] = JUMPS.map(|jump| jumping(Some(jump)));
        let mut lost = lost_with(&usual, &all);
        let mut play = TrialResult { movement: usual, heading, wins: all.len() - lost.len() };
        // Winning over half is enough. The rest may have been misread, and a stronger jump would
        // make every generated level harder.
        let is_enough = |play: &TrialResult| 2 * play.wins > all.len();
        if is_enough(&play) {
            return play;
        }
        let hopeless = lost_with(&stronger[stronger.len() - 1], &lost);
        lost.retain(|at| !hopeless.contains(at));
        for movement in stronger {
            lost = lost_with(&movement, &lost);
            let wins = all.len() - hopeless.len() - lost.len();
            if wins > play.wins && !is_enough(&play) {
                play = TrialResult { movement, heading, wins };
            }
        }
        play
    }

    fn is_won(&self, game: &Game, at: usize) -> bool {
        let (level, options) = (
            Level::new(game.tiles_for(&self.cells[at])),
            CheckOptions { states: STATE_BUDGET, segment: false },
        );
        solve::check(game, &level, options, self.monitor).verdict == Verdict::Playable
    }

    /// A game with no art.
    fn game(&self, movement: &Movement, heading: PlayDirection) -> Option<Game> {
        let tiles = self.reading.cell_kinds().into_iter().zip('a'..);
        let tiles = tiles.map(|(kind, symbol)| TileDefinition::of(kind, symbol)).collect();
        let definition = GameDefinition {
            source: Some(GameOrigin { paths: Vec::new(), layer: None, heading }),
            reading: Some(MapReading::default()),
            ..GameDefinition::bare(
                movement.clone(),
                tiles,
                ArtDefinition::bare(1, Colour::CLEAR, Sprite(0)),
            )
        };
        Game::new(definition, Picture::filled(1, 1, Colour::CLEAR)).ok()
    }
}
