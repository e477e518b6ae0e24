//! What is known of the first part of a level, so that ways of continuing it are quick to try.
//!
//! The part is explored once. Each continuation is then searched only from the states in which
//! the player can leave it, with their position, their jump and their stamina.

mod jumping;
mod top_down;

use self::jumping::{JumpingFrontier, OrientedBoard};
use self::top_down::TopDownFrontier;
use crate::budget::Budget;
use crate::game::Movement;
use crate::rules::{Action, Board, GameRules, Solution, with_rules};
use crate::solve::search::{NodeId, SearchedStates};
use crate::solve::search_from_start;

/// How many slices back a player may go, to find another way forward or to fetch an item. More
/// finds more links, and makes each slower to try.
const BACKTRACK: i32 = 14;

/// The ways in which the player can get to the far end of a padded segment.
#[derive(Clone, Debug, Default)]
pub(crate) enum SegmentFrontier {
    /// Nothing is known, so each search begins at the start. A jumping or digging level with items
    /// stays like this, because fetching one may mean going back any distance.
    #[default]
    Unexplored,
    Jumping(JumpingFrontier),
    TopDown(TopDownFrontier),
}

impl SegmentFrontier {
    /// Explores on to the end of a longer segment, which begins with the one that is known.
    pub fn extended(
        &self,
        movement: &Movement,
        board: &Board,
        solution: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Self {
        let Some(start) = board.start() else { return Self::Unexplored };
        match GameRules::of(movement) {
            GameRules::Jumping(rules) if board.items().is_empty() => {
                let oriented = OrientedBoard::new(movement, board);
                let unexplored = JumpingFrontier::unexplored(&rules, &oriented, start);
                let known = if let Self::Jumping(exits) = self { exits } else { &unexplored };
                Self::Jumping(known.extended(&rules, &oriented, budget))
            }
            GameRules::TopDown(rules) => {
                let unexplored = TopDownFrontier::unexplored();
                let known = if let Self::TopDown(ways) = self { ways } else { &unexplored };
                Self::TopDown(known.extended(rules, board, start, solution, budget))
            }
            _ => Self::Unexplored,
        }
    }

    /// Whether the player is known never to get to the end.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Jumping(exits) if exits.is_empty())
    }

    /// Looks for a way through a longer segment, which begins with the one that is known.
    pub fn cross(
        &self,
        movement: &Movement,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Option<Solution> {
        match (self, GameRules::of(movement)) {
            (Self::Jumping(exits), GameRules::Jumping(rules)) if board.items().is_empty() => {
                let actions = exits.cross(&rules, &OrientedBoard::new(movement, board), budget)?;
                Solution::replay(&rules, board, board.start()?, &actions)
            }
            (Self::TopDown(ways), GameRules::TopDown(rules)) => {
                let start = board.start()?;
                Solution::replay(&rules, board, start, &ways.cross(rules, board, start, budget)?)
            }
            _ => with_rules!(
                movement,
                |rules| {
                    let (start, outcome) = search_from_start(&rules, board, budget)?;
                    Solution::replay(&rules, board, start, &outcome.actions)
                },
                |_| None
            ),
        }
    }
}

/// The actions from the start to a node: those to its root, and those from there on.
fn way_to<'a, S>(
    found: &SearchedStates<S>,
    node: NodeId,
    to_root: impl Fn(usize) -> &'a Vec<Action>,
) -> Vec<Action> {
    let root = found.tree.ancestry(node).last().unwrap_or(node);
    [to_root(root as usize).as_slice(), &found.tree.actions_to(node)].concat()
}
