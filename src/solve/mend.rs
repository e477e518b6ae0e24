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
    let carver = Carver { rules, board, limits: &limits, thrift };
    let is_hasty = budget.is_hasty();
    let mut carve = |from, target| carver.carve(from, target, None, budget);
    let needs = match *hitch {
        Hitch::Unreachable(item) => carve(from, Finish::Marker(item))?.needs,
        // With a way there and a way back, no order of collecting can leave it out.
        Hitch::LeftBehind(item) => {
            let there = carve(from, Finish::Marker(item))?;
            [there.needs, carve(item, Finish::Marker(from))?.needs].concat()
        }
        Hitch::Blocked { furthest, target: edge @ Finish::Edge(_) } if is_hasty => {
            carver.clear_barriers(furthest, edge, budget)?
        }
        Hitch::Blocked { target, .. } => carve(from, target)?.needs,
        Hitch::Bottleneck { item, rival: None } => carve(item, board.destination())?.needs,
        Hitch::Bottleneck { item, rival: Some(rival) } => {
            let ways = [carve(item, Finish::Marker(rival)), carve(rival, Finish::Marker(item))];
            ways.into_iter().flatten().min_by_key(|way| way.cost)?.needs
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

/// Plans ways through one board.
struct Carver<'a, R> {
    rules: &'a R,
    board: &'a Board,
    limits: &'a Limits,
    thrift: Thrift,
}

/// A planned way.
struct Way {
    needs: Vec<Need>,
    cost: u32,
    end: Cell,
}

impl<R: Solver> Carver<'_, R> {
    /// A way to a target or, if `within` is given, to any real foothold that near to it.
    fn carve(
        &self,
        from: Cell,
        target: Finish,
        within: Option<u32>,
        budget: &mut Budget<'_>,
    ) -> Option<Way> {
        let (lens, aim) = (self.rules.lens(), Passage { carver: self, target, within });
        let root = Move::root(lens.rules().start(self.limits, from), 0, 0);
        let moves = plan(&lens, self.limits, &aim, [root], budget).ok()?;
        let (cost, end) = moves.last().map(|last| (last.cost, last.state.cell))?;
        Some(Way { needs: moves.into_iter().flat_map(|step| step.needs).collect(), cost, end })
    }

    /// The needs of a way past each barrier in turn. Between barriers the player runs through the
    /// level as it is, which is far quicker than planning.
    fn clear_barriers(
        &self,
        mut furthest: Cell,
        edge: Finish,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Need>> {
        let mut needs = Vec::new();
        loop {
            let beyond = edge.distance(furthest, self.board.size()).saturating_sub(1);
            let way = self.carve(furthest, edge, Some(beyond), budget)?;
            needs.extend(way.needs);
            let onward = self.rules.start(self.board, way.end);
            match self.rules.search_plainly(self.board, &onward, budget).err().as_deref() {
                Some(&[Hitch::Blocked { furthest: next, .. }]) => furthest = next,
                _ => return Some(needs),
            }
        }
    }
}

/// The aim of getting somewhere through a level, changing little of it.
struct Passage<'a, R> {
    carver: &'a Carver<'a, R>,
    target: Finish,
    within: Option<u32>,
}

impl<R: Solver> Aim for Passage<'_, R> {
    fn price(&self, need: Need) -> u32 {
        match self.carver.thrift {
            _ if self.carver.board.meets(need) => 0,
            Thrift::Fewest => 1000,
            Thrift::Quick => 16,
        }
    }

    fn advance(&self, _: Progress, _: Action, action: Action, _: Cell) -> Option<(Progress, u32)> {
        Some((0, 1 + u32::from(matches!(action, Action::Jump(_)))))
    }

    fn ends_play(&self, cell: Cell) -> bool {
        self.carver.board.is_goal(cell)
    }

    fn estimate(&self, _: Progress, cell: Cell) -> u32 {
        let haste = match (self.carver.thrift, self.within) {
            (Thrift::Fewest, _) => 1,
            (Thrift::Quick, None) => 3,
            (Thrift::Quick, Some(_)) => 5,
        };
        haste * self.target.distance(cell, self.carver.board.size())
    }

    fn ending(&self, _: Progress, cell: Cell, _: impl Iterator<Item = Cell>) -> Option<Ending> {
        let Carver { rules, board, .. } = *self.carver;
        let is_foothold = |within| {
            self.target.distance(cell, board.size()) <= within
                && board.meets(Need::new(cell, R::ROOM))
                && rules.can_rest(board, cell)
        };
        if self.target.covers(cell, board.size()) {
            return Some(Ending::default());
        }
        self.within.is_some_and(is_foothold).then(|| Ending { at_rest: true, ..Ending::default() })
    }
}
