//! Trying the moves of a way with the player's real body. Each is tried once for the ground around it.

use rustc_hash::FxHashMap;

use super::moves::PlayerMoves;
use super::reach::WayStep;
use crate::game::{Game, Role};
use crate::level::{Cell, Grid, Region};
use crate::solve::moves_with_ease;

/// How many columns to each side of a move the body may use, as for a run-up.
const SIDE_ROOM: i32 = 3;

/// A move among the terrain around it, wherever that lies.
#[derive(PartialEq, Eq, Hash)]
struct MoveWithTerrain {
    terrain: Grid<Role>,
    from: Cell,
    to: Cell,
}

/// The moves that have been tried, and whether the body made each.
#[derive(Default)]
pub(super) struct MoveProofs(FxHashMap<MoveWithTerrain, bool>);

impl MoveProofs {
    /// Whether the body makes a move with room for error.
    pub fn has_proof(
        &mut self,
        (game, player): (&Game, &PlayerMoves),
        terrain: &Grid<Role>,
        step: &WayStep<'_>,
    ) -> bool {
        if step.path.len() == 1 {
            return true;
        }
        let cells = step.path.iter().copied().chain([step.from]);
        let passed = Region::bounding(cells).unwrap_or_default();
        let top = step.from.y - player.reach.height - player.size.height - 1;
        // A player in a level's last row has fallen out of it, so one is left under the floors.
        let rows = Region { height: passed.height + 2, ..passed };
        let around = rows.union(Region::at(Cell::new(step.from.x, top))).grown(SIDE_ROOM, 0);
        let around = around.intersection(terrain.size().region());
        let [from, to] = [step.from, step.to].map(|it| it.offset(-around.x, -around.y));
        let tried = MoveWithTerrain { terrain: terrain.crop(around, Role::Open), from, to };
        *self.0.entry(tried).or_insert_with_key(|it| moves_with_ease(game, &it.terrain, from, to))
    }
}
