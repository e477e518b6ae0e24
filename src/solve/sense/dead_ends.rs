//! Where a player can go and still win, and what that leaves: traps, and bonuses out of reach.

use crate::budget::Budget;
use crate::game::{Game, Movement, Role, Roles};
use crate::level::{Cell, Grid, Region, Size, Tile};
use crate::rules::{Board, EmptiedBoard, Terrain};
use crate::solve::movement::FinishReach;
use crate::solve::search::MoveGraph;
use crate::solve::{BodySolver, CellReach, Solver, Violation, ViolationKind};

/// What the moves of a level that can be won say about its cells.
#[derive(Clone, Debug)]
pub(crate) struct DeadEnds {
    pub reach: Grid<CellReach>,
    /// The cells that a player who can still win can rise into.
    is_risen_into: Grid<bool>,
    /// The places to stand from which the level cannot be won, in groups that are of one hollow each.
    pub traps: Vec<Vec<Cell>>,
}

impl DeadEnds {
    /// There are none to be found if the budget runs out, or if the game can have no such fault.
    pub fn find<R: Solver>(
        rules: &R,
        game: &Game,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        if !has_traps(game) && !game.roles().contains(Role::Bonus) {
            return None;
        }
        let (abstraction, start) = (rules.abstraction(), board.start()?);
        // On the board itself, play stops at the goal, so nothing beyond that counts as reached.
        let is_plain = board.pickups().is_empty() && board.doors().is_none();
        if let Some(jumping) = rules.as_jumping().filter(|_| is_plain) {
            let FinishReach { reach, is_risen_into } =
                FinishReach::find(jumping, board, start, budget).ok()?;
            return Some(Self::new(reach, is_risen_into, game, board));
        }
        let graph =
            MoveGraph::new(&abstraction, board, &EmptiedBoard(board), &[start], budget).ok()?;
        Some(Self::of_graph(graph.reach(board.roles().size()), Some(&graph), game, board))
    }

    /// The same for a player with a body, who may get where no plan on cells does, or fail to.
    pub fn for_body(
        body: &BodySolver,
        game: &Game,
        board: &Board,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let (reach, graph) = body.reach(board, budget).ok()?;
        Some(Self::of_graph(reach, graph.as_ref(), game, board))
    }

    fn of_graph(
        reach: Grid<CellReach>,
        graph: Option<&MoveGraph>,
        game: &Game,
        board: &Board,
    ) -> Self {
        let mut is_risen_into = board.roles().map(|_| false);
        let safe_rises =
            graph.into_iter().flat_map(|graph| graph.rises().filter(|rise| !graph.is_trap(rise.1)));
        safe_rises.for_each(|(cell, _)| is_risen_into.set(cell, true));
        Self::new(reach, is_risen_into, game, board)
    }

    fn new(reach: Grid<CellReach>, is_risen_into: Grid<bool>, game: &Game, board: &Board) -> Self {
        let roles = board.roles();
        let stands = |&cell: &Cell| {
            roles.get(cell.below()).is_some_and(|it| Roles::FLOOR.contains(it))
                && Roles::PASSABLE.contains(roles[cell])
        };
        let hollows = reach.map(|it| it == CellReach::Trap && has_traps(game)).connected_groups();
        let floors =
            hollows.into_iter().map(|hollow| Vec::from_iter(hollow.into_iter().filter(stands)));
        Self { traps: floors.filter(|floor| !floor.is_empty()).collect(), reach, is_risen_into }
    }

    /// The bonuses that cannot be collected, and the prize blocks that cannot be hit from below.
    pub fn out_of_reach(&self, game: &Game, tiles: &Grid<Tile>) -> Vec<Cell> {
        let Size { width, height } = game.movement().player_cells();
        // The places from which some part of the player is in a cell.
        let touching = |cell: Cell| Region::new(cell.x + 1 - width, cell.y, width, height).cells();
        let is_missed = |&(cell, tile): &(Cell, Tile)| {
            if game.has_role(tile, Role::Bonus) {
                !touching(cell).any(|it| self.reach.get(it) == Some(CellReach::Safe))
            } else {
                game.is_prize(tile) && self.is_risen_into.get(cell.offset(0, height)) != Some(true)
            }
        };
        tiles.iter().filter(is_missed).map(|(cell, _)| cell).collect()
    }

    pub fn warnings(&self, game: &Game, tiles: &Grid<Tile>) -> Vec<Violation> {
        let traps = self.traps.iter().filter_map(|floor| Region::bounding(floor.iter().copied()));
        let traps = traps.map(|region| Violation {
            kind: ViolationKind::Trap,
            message: "A player who gets here is stuck, and can no longer win".into(),
            region,
        });
        let missed = self.out_of_reach(game, tiles).into_iter().map(|cell| {
            let message = match game.is_prize(tiles[cell]) {
                true => format!(
                    "This {} cannot be hit from below",
                    game.tile_name(tiles[cell]).to_lowercase()
                ),
                false => format!(
                    "This {} cannot be collected on the way to a win",
                    game.noun(Role::Bonus)
                ),
            };
            Violation { kind: ViolationKind::OutOfReach, message, region: Region::at(cell) }
        });
        traps.chain(missed).collect()
    }
}

/// A top-down player can take every step back, and a digger's holes are part of the game.
fn has_traps(game: &Game) -> bool {
    matches!(game.movement(), Movement::Jumping { .. })
}
