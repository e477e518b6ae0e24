//! Climbing, hanging, and digging holes that close again.

use smallvec::SmallVec;

use super::{Action, CellNeed, MovementRules, PlayState, Terrain};
use crate::game::{Role, Roles};
use crate::level::{Cell, Side, Size};

/// What can be stood on.
const FLOOR: Roles = Roles::SOLID.with(&[Role::Ladder]);
/// What can be held on to.
const HANDHOLD: Roles = Roles::of(&[Role::Ladder, Role::Rope]);
/// What may lie on a brick that is being dug.
const EMPTY: Roles = FLOOR.with(&[Role::Rope, Role::Item]).others();

/// The digging rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DiggingRules {
    pub hole_steps: u16,
}

/// A brick that has been dug away for now.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hole {
    x: i16,
    y: i16,
    /// It closes at the end of the step that brings this to 0.
    pub steps_left: u16,
}

impl Hole {
    pub fn cell(self) -> Cell {
        Cell::new(self.x.into(), self.y.into())
    }
}

/// The open holes, oldest first.
pub(crate) type Holes = SmallVec<[Hole; 8]>;

impl DiggingRules {
    /// The cell after a legal action.
    #[inline(always)]
    fn advance(&self, ground: &DugTerrain<'_, impl Terrain>, action: Action) -> Option<Cell> {
        let cell = ground.state.cell;
        let enter = |cell| ground.meets(CellNeed::new(cell, Roles::PASSABLE)).then_some(cell);
        let held = || self.can_rest(ground, cell);
        match action {
            // Falling and climbing down lead to the same cell, so one action serves for both.
            Action::Down => enter(cell.below()),
            Action::Up if ground.meets(CellNeed::new(cell, Role::Ladder)) => enter(cell.above()),
            Action::Walk(side) if held() => enter(cell.beside(side)),
            Action::Wait if held() => Some(cell),
            Action::Dig(side) => {
                let brick = CellNeed::new(cell.beside(side).below(), Role::Diggable);
                let clear = CellNeed::new(cell.beside(side), EMPTY);
                (ground.meets(brick) && ground.meets(clear) && held()).then_some(cell)
            }
            _ => None,
        }
    }
}

impl MovementRules for DiggingRules {
    type Extra = Holes;

    fn actions(&self) -> &'static [Action] {
        use Action::*;
        use Side::*;
        &[Walk(Left), Walk(Right), Up, Down, Dig(Left), Dig(Right), Wait]
    }

    fn initial(&self, _: &impl Terrain) -> Holes {
        Holes::new()
    }

    // Inlined because most actions fail their first test, which takes less time than a call.
    #[inline(always)]
    fn step_without_doors(
        &self,
        terrain: &impl Terrain,
        state: &PlayState<Holes>,
        action: Action,
    ) -> Option<PlayState<Holes>> {
        let cell = self.advance(&DugTerrain { terrain, state }, action)?;

        let (mut holes, mut buried) = (Holes::new(), false);
        for &hole in &state.extra {
            match hole.steps_left - 1 {
                0 => buried |= hole.cell() == cell,
                steps_left => holes.push(Hole { steps_left, ..hole }),
            }
        }
        if let Action::Dig(side) = action {
            let brick = cell.beside(side).below();
            holes.push(Hole { x: brick.x as i16, y: brick.y as i16, steps_left: self.hole_steps });
        }
        Some(PlayState::arrive(terrain, cell, &state.collected, holes).lost_if(buried))
    }

    fn is_settled(&self, state: &PlayState<Holes>) -> bool {
        state.extra.is_empty()
    }

    /// A closing hole never removes a floor, so a player who can wait one step can wait until all
    /// have closed.
    #[inline]
    fn wait_until_settled(
        &self,
        terrain: &impl Terrain,
        state: &PlayState<Holes>,
    ) -> Option<(PlayState<Holes>, u16)> {
        let steps = state.extra.iter().map(|hole| hole.steps_left).max()?;
        let cell = self.advance(&DugTerrain { terrain, state }, Action::Wait)?;
        let buried = state.extra.iter().any(|hole| hole.cell() == cell);
        let settled = PlayState::arrive(terrain, cell, &state.collected, Holes::new());
        Some((PlayState { doors: state.doors, ..settled }.lost_if(buried), steps))
    }

    #[inline(always)]
    fn can_rest(&self, terrain: &impl Terrain, cell: Cell) -> bool {
        let on_bottom_edge = cell.y == terrain.size().height - 1;
        on_bottom_edge
            || terrain
                .meets_either(CellNeed::new(cell.below(), FLOOR), CellNeed::new(cell, HANDHOLD))
    }
}

/// A terrain as play has left it: holes, and cells whose item is taken, are open.
struct DugTerrain<'a, T> {
    terrain: &'a T,
    state: &'a PlayState<Holes>,
}

impl<T: Terrain> DugTerrain<'_, T> {
    #[inline(always)]
    fn is_cleared(&self, need: CellNeed) -> bool {
        let tells_item_from_open =
            need.roles.contains(Role::Item) != need.roles.contains(Role::Open);
        let taken = |item| self.state.collected.contains(item);
        self.state.extra.iter().any(|hole| hole.cell() == need.cell)
            || tells_item_from_open && self.terrain.pickup(need.cell).is_some_and(taken)
    }
}

impl<T: Terrain> Terrain for DugTerrain<'_, T> {
    fn size(&self) -> Size {
        self.terrain.size()
    }

    #[inline(always)]
    fn meets(&self, need: CellNeed) -> bool {
        if self.is_cleared(need) {
            need.roles.contains(Role::Open)
        } else {
            self.terrain.meets(need)
        }
    }

    #[inline(always)]
    fn meets_either(&self, first: CellNeed, second: CellNeed) -> bool {
        if self.is_cleared(first) || self.is_cleared(second) {
            self.meets(first) || self.meets(second)
        } else {
            self.terrain.meets_either(first, second)
        }
    }
}
