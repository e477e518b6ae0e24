//! The very shortest way through a level, for measuring. Ordinary solving hurries instead.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::game::Game;
use crate::level::Level;
use crate::rules::{Board, GameRules, MovementRules, Solution};
use crate::solve::search::{StateAbstraction, best_first};
use crate::solve::{CheckOptions, Monitor};

/// The win with the fewest moves, a take-off counting as two, of a jumping level with nothing
/// to collect. For any other level, finding that would take too long.
pub(crate) fn shortest(game: &Game, level: &Level, monitor: &Monitor) -> Option<Solution> {
    let GameRules::Jumping(rules) = GameRules::of(game.movement()) else { return None };
    let board = Board::new(game, level);
    let start = board.start().filter(|_| board.items().is_empty())?;
    let (roots, mut seen) = ([(rules.start(&board, start), 0)], FxHashSet::default());
    let budget = &mut Budget::new(CheckOptions::default().states, monitor);
    let is_new = |state: &_| seen.insert(rules.key(state));
    let searched = best_first(&rules, &board, &roots, budget, |_, cost| cost, is_new);
    Solution::replay(&rules, &board, start, &searched.outcome().won()?)
}
