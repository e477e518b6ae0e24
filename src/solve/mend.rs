//! The fewest changes of role that would remove a hitch.

use super::flood::Lens;
use super::plan::{Aim, Ending, Move, Progress, plan};
use super::{Budget, Hitch, Limits, Solver};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};
use crate::rules::{Action, Board, Finish, Need, Terrain};

/// How many steps before starving the player should find food, if there is room for it.
const FOOD_MARGIN: usize = 4;

/// How hard to try for the very fewest changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Thrift {
    /// Go any distance to save a tile.
    Fewest,
    /// Head for the target, and change a tile rather than go far round.
    Quick,
}

/// What cells must be for the player to get past a hitch, having got to `from`.
///
/// The needs include those that the level meets already, so that the caller can keep them met.
/// There are none if nothing can be changed, or if changing nothing would seem to do.
/// The limits and the needs are in the level's coordinates.
pub(crate) fn mend<R: Solver>(
    rules: &R,
    board: &Board,
    limits: &Limits,
    (from, hitch): (Cell, &Hitch),
    thrift: Thrift,
    budget: &mut Budget<'_>,
) -> Option<Vec<Need>> {
    let limits = board_limits(board, limits);
    let lens = rules.lens();
    let mut carve = |from, target| {
        let root = Move::root(lens.rules().start(&limits, from), 0, 0);
        let moves =
            plan(&lens, &limits, &Passage { board, target, thrift }, [root], budget).ok()?;
        Some((
            moves.last()?.cost,
            moves.into_iter().flat_map(|step| step.needs).collect::<Vec<_>>(),
        ))
    };
    let needs = match *hitch {
        Hitch::Unreachable(item) => carve(from, Finish::Marker(item))?.1,
        // With a way there and a way back, no order of collecting can leave it out.
        Hitch::LeftBehind(item) => {
            [carve(from, Finish::Marker(item))?.1, carve(item, Finish::Marker(from))?.1].concat()
        }
        Hitch::Blocked { target, .. } => carve(from, target)?.1,
        Hitch::Bottleneck { item, rival: None } => carve(item, board.destination())?.1,
        Hitch::Bottleneck { item, rival: Some(rival) } => {
            let ways = [carve(item, Finish::Marker(rival)), carve(rival, Finish::Marker(item))];
            ways.into_iter().flatten().min_by_key(|&(cost, _)| cost)?.1
        }
        Hitch::Starves { ref trail, .. } => {
            let (early, late) = trail.split_at(trail.len().saturating_sub(FOOD_MARGIN));
            let places =
                early.iter().rev().chain(late).filter(|&&cell| board.roles()[cell] == Role::Open);
            vec![places.map(|&cell| Need::new(cell, Role::Food)).find(|&need| limits.meets(need))?]
        }
        Hitch::Caught { enemy, .. } => {
            vec![Some(Need::new(enemy, Role::Open)).filter(|&need| limits.meets(need))?]
        }
        Hitch::NoStart | Hitch::NoFinish | Hitch::Undecided(_) => return None,
    };
    if needs.iter().all(|&need| board.meets(need)) {
        return None;
    }
    let in_level = needs.into_iter().filter(|need| board.level_region().contains(need.cell));
    Some(in_level.map(|need| Need { cell: board.level_cell(need.cell), ..need }).collect())
}

/// The limits on the board: padding stays as it is, and so does whatever the level is about.
fn board_limits(board: &Board, limits: &Limits) -> Limits {
    const LANDMARKS: Roles = Roles::of(&[Role::Start, Role::Goal, Role::Item, Role::Food]);
    Limits::new(Grid::from_fn(board.size(), |cell| match board.roles()[cell] {
        role if LANDMARKS.contains(role) || !board.level_region().contains(cell) => role.into(),
        role => {
            (limits.at(board.level_cell(cell)) & !Roles::of(&[Role::Start, Role::Goal, Role::Item]))
                | role.into()
        }
    }))
}

/// The aim of getting somewhere through a level, changing little of it.
struct Passage<'a> {
    board: &'a Board,
    target: Finish,
    thrift: Thrift,
}

impl Aim for Passage<'_> {
    fn price(&self, need: Need) -> u32 {
        match self.thrift {
            _ if self.board.meets(need) => 0,
            Thrift::Fewest => 1000,
            Thrift::Quick => 16,
        }
    }

    fn advance(&self, _: Progress, _: Action, action: Action, _: Cell) -> Option<(Progress, u32)> {
        Some((0, 1 + u32::from(matches!(action, Action::Jump(_)))))
    }

    fn ends_play(&self, cell: Cell) -> bool {
        self.board.is_goal(cell)
    }

    fn estimate(&self, _: Progress, cell: Cell) -> u32 {
        self.target.distance(cell, self.board.size())
            * if self.thrift == Thrift::Quick { 3 } else { 1 }
    }

    fn ending(&self, _: Progress, cell: Cell, _: impl Iterator<Item = Cell>) -> Option<Ending> {
        self.target.covers(cell, self.board.size()).then(Ending::default)
    }
}
