//! Whether a body can make one move of a plan on cells.

use super::leg::{self, Precision};
use super::target::Target;
use crate::budget::Budget;
use crate::game::{CellRoles, Game, Role, Roles};
use crate::level::{Cell, Grid, Level, Markers};
use crate::rules::{Board, BodyLevel, BodyRules, Status};
use crate::solve::Monitor;

/// The states for one move. Most that can be made take a tenth of this.
const STATES: u64 = 2500;

/// Whether the game's player, and a slower one too, gets from one place to stand to another with
/// room for error. A player who has no body always does.
pub(crate) fn moves_with_ease(game: &Game, terrain: &Grid<Role>, from: Cell, to: Cell) -> bool {
    let markers = Markers { start: Some(from), goal: Some(to) };
    let mut level = Level::new(game.tiles_for(&terrain.map(CellRoles::of)));
    level.markers = markers;
    let shapes = BodyLevel::with_rules(game, &Board::new(game, &level), None, markers);
    let Some((body, (_, level))) = game.body().zip(shapes) else { return true };
    // Touching the last cell in the air must not count.
    let (level, monitor) = (&BodyLevel { ending: Roles::NONE, ..level }, &Monitor::default());
    let target = Target::places(level, &[to], Default::default());
    [body.slowed(), body].map(BodyRules::new).iter().all(|rules| {
        let (start, budget) = (rules.start(level), &mut Budget::new(STATES, monitor));
        start.status != Status::Lost
            && leg::search(rules, level, &start, &target, Precision::Comfortable, budget).is_ok()
    })
}
