//! Walking, jumping along arcs, falling and climbing.

use super::body::arcs::{ArcExtent, arcs_of};
use super::{Action, CellNeed, MovementRules, PlayState, Terrain};
use crate::game::{ArcStep, Body, JumpArc, Movement, Role, Roles};
use crate::level::{Cell, Region, Side, Size};

/// What can be entered from above.
const OPEN: Roles = Roles::SOLID.with(&[Role::Deadly, Role::OneWay]).others();
/// What can be fallen into.
const AIR: Roles = Roles::FLOOR.with(&[Role::Deadly]).others();

/// The jumping rules.
#[derive(Clone, Debug)]
pub(crate) struct JumpingRules {
    /// The arcs as a prefix tree. Each node has the next node for each [`ArcStep`].
    arcs: Vec<[Option<ArcNode>; 3]>,
    wraps: bool,
    has_roof: bool,
    /// The cells that the player needs: upwards from its own, and to either side.
    size: Size,
    /// Whether the player must also keep a cell away from anything deadly, and jump from no floor
    /// that is only one cell wide.
    is_cautious: bool,
    /// Whether a falling player steers a cell sideways for each cell down. Most bodies are slower.
    can_drift: bool,
}

type ArcNode = u16;

/// How far along which jump the player is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JumpProgress {
    node: ArcNode,
    side: Side,
}

/// Where the player is, and in which jump.
pub(crate) type CellAndJump = (Cell, Option<JumpProgress>);

impl JumpingRules {
    pub(super) fn new(arcs: &[JumpArc], wraps: bool, has_roof: bool) -> Self {
        let mut tree = vec![[None; 3]];
        for arc in arcs {
            arc.steps().iter().fold(0, |node, &step| {
                let fresh = tree.len() as ArcNode;
                let next = *tree[node][step as usize].get_or_insert(fresh);
                if next == fresh {
                    tree.push([None; 3]);
                }
                usize::from(next)
            });
        }
        Self {
            arcs: tree,
            wraps,
            has_roof,
            size: Size::new(1, 1),
            is_cautious: false,
            can_drift: true,
        }
    }

    /// The rules that stand in for a body while a level is planned.
    pub(super) fn of_body(body: Body, has_roof: bool) -> Self {
        let arcs = Self::planned_arcs(body);
        Self { size: body.size.cells(), can_drift: false, ..Self::new(&arcs, false, has_roof) }
    }

    /// The arcs that stand in for a body's jumps while a level is planned.
    pub fn planned_arcs(body: Body) -> Vec<JumpArc> {
        arcs_of(body.slowed(), ArcExtent::PLANNED)
    }

    /// The arcs of a body that is played without error, as one who looks for a shortcut plays it.
    pub fn utmost_arcs(body: Body) -> Vec<JumpArc> {
        arcs_of(body, ArcExtent::UTMOST)
    }

    /// The same with weaker jumps, no gap that the body only just fits, no hazard that it only
    /// just misses and no ledge that it only just lands on, if there is a body.
    pub fn cautious(movement: &Movement) -> Option<Self> {
        let Movement::Jumping { body: Some(mut body), has_roof, .. } = *movement else {
            return None;
        };
        body.size.pixels = Size::new(body.size.pixels.width + 1, body.size.pixels.height + 1);
        let rules = Self::of_body(body.slowed(), has_roof);
        // With an odd width it has room on both sides, and need not be in just the right place.
        let size = Size::new(rules.size.width | 1, rules.size.height);
        Some(Self { size, is_cautious: true, ..rules })
    }

    /// The same rules with other jumps.
    pub fn with_arcs(&self, arcs: &[JumpArc]) -> Self {
        Self::new(arcs, self.wraps, self.has_roof)
    }

    /// A different number below 2^14 for each stage of each jump, and 0 on the ground.
    pub fn jump_number(jump: Option<JumpProgress>) -> u64 {
        jump.map_or(0, |jump| u64::from(jump.node) << 1 | jump.side as u64)
    }

    /// How many rows above a level's top the player can get.
    pub fn rows_above_level(&self) -> i32 {
        let mut rises = vec![0; self.arcs.len()];
        for (node, next) in self.arcs.iter().enumerate() {
            for (step, next) in next.iter().enumerate() {
                let rise = rises[node] + i32::from(step == ArcStep::Up as usize);
                next.iter().for_each(|&it| rises[usize::from(it)] = rise);
            }
        }
        1 + rises.into_iter().max().unwrap_or(0)
    }

    /// The cell and the flight after a legal action that the player survives. It is for a terrain with
    /// no doors and nothing to collect, where a state is no more than those two.
    #[inline(always)]
    pub fn advance_alive(
        &self,
        terrain: &impl Terrain,
        (cell, jump): CellAndJump,
        action: Action,
    ) -> Option<CellAndJump> {
        self.advance(terrain, cell, jump, action).filter(|it| !has_fallen_out(terrain, it.0))
    }

    /// The cell and the flight after a legal action.
    #[inline(always)]
    fn advance(
        &self,
        terrain: &impl Terrain,
        cell: Cell,
        jump: Option<JumpProgress>,
        action: Action,
    ) -> Option<CellAndJump> {
        let enter = |to, roles| self.enter(terrain, cell, to, roles);
        let ladder = |cell| CellNeed::new(cell, Role::Ladder);
        let has_footing = |side: Side| {
            let floor = |side| CellNeed::new(cell.below().beside(side), Roles::FLOOR);
            !self.is_cautious || terrain.meets_either(floor(side.opposite()), floor(side))
        };
        let fall = || {
            let hanging =
                cell.y >= 0 && !terrain.meets(CellNeed::new(cell, !Roles::from(Role::Ladder)));
            if hanging { None } else { enter(cell.below(), AIR) }
        };
        let to = match action {
            Action::Jump(side) if self.can_rest(terrain, cell) && has_footing(side) => {
                return self.follow_arc(terrain, cell, JumpProgress { node: 0, side }, ArcStep::Up);
            }
            Action::Rise => return self.follow_arc(terrain, cell, jump?, ArcStep::Up),
            Action::Glide => return self.follow_arc(terrain, cell, jump?, ArcStep::Forward),
            Action::Dip => return self.follow_arc(terrain, cell, jump?, ArcStep::Down),
            Action::Walk(side) if self.can_rest(terrain, cell) => {
                enter(cell.beside(side), Roles::PASSABLE)
            }
            Action::Fall => fall(),
            Action::Drift(side) if self.can_drift => enter(fall()?.beside(side), OPEN),
            Action::Up if terrain.meets(ladder(cell)) => enter(cell.above(), Roles::PASSABLE),
            Action::Down if terrain.meets_either(ladder(cell.below()), ladder(cell)) => {
                enter(cell.below(), OPEN)
            }
            _ => None,
        };
        to.map(|cell| (cell, None))
    }

    #[inline]
    fn follow_arc(
        &self,
        terrain: &impl Terrain,
        cell: Cell,
        jump: JumpProgress,
        step: ArcStep,
    ) -> Option<CellAndJump> {
        let node = self.arcs[usize::from(jump.node)][step as usize]?;
        let to = match step {
            ArcStep::Up => self.enter(terrain, cell, cell.above(), Roles::PASSABLE),
            ArcStep::Forward => self.enter(terrain, cell, cell.beside(jump.side), Roles::PASSABLE),
            ArcStep::Down => self.enter(terrain, cell, cell.below(), OPEN),
        };
        let goes_on = self.arcs[usize::from(node)] != [None; 3];
        Some((to?, goes_on.then_some(JumpProgress { node, ..jump })))
    }

    /// The cell that the player is in on entering this one, which differs if the level wraps.
    #[inline]
    fn enter(
        &self,
        terrain: &impl Terrain,
        from: Cell,
        mut cell: Cell,
        roles: Roles,
    ) -> Option<Cell> {
        let width = terrain.size().width;
        if !(0..width).contains(&cell.x) {
            cell.x = self.wraps.then(|| cell.x.rem_euclid(width))?;
        }
        let is_open = cell.y < 0 && !self.has_roof || terrain.meets(CellNeed::new(cell, roles));
        (is_open && self.has_room(terrain, from, cell)).then_some(cell)
    }

    /// Whether a large player has the room that it needs to move from one cell to the next. It may
    /// stick out of the level, so that it can get to every edge.
    #[inline]
    fn has_room(&self, terrain: &impl Terrain, from: Cell, to: Cell) -> bool {
        if self.size == Size::new(1, 1) && !self.is_cautious {
            return true;
        }
        let level = terrain.size().region();
        let column_at = |cell| Region::standing_at(cell, Size::new(1, self.size.height));
        let middle = column_at(to).grown((self.size.width - 1) / 2, 0);
        let meets = |region: Region, roles| {
            let mut cells = region.intersection(level).cells();
            cells.all(|it| it == to || terrain.meets(CellNeed::new(it, roles)))
        };
        // An even width leaves one more column, on either side. It cannot change sides in mid-step.
        let has_last_column = || {
            let rows = column_at(to).union(column_at(Cell { x: to.x, ..from }));
            let [right, left] =
                [middle.right(), middle.x - 1].map(|x| Region { x, ..rows }.intersection(level));
            terrain.is_either_passable(right, left)
        };
        meets(middle, Roles::PASSABLE)
            && (self.size.width % 2 == 1 || has_last_column())
            && (!self.is_cautious || meets(middle.grown(1, 1), !Roles::from(Role::Deadly)))
    }
}

#[inline]
fn has_fallen_out(terrain: &impl Terrain, cell: Cell) -> bool {
    cell.y >= terrain.size().height - 1
}

impl MovementRules for JumpingRules {
    type Extra = Option<JumpProgress>;

    fn actions(&self) -> &'static [Action] {
        use Action::*;
        use Side::*;
        &[
            Walk(Right),
            Walk(Left),
            Fall,
            Drift(Right),
            Drift(Left),
            Glide,
            Rise,
            Dip,
            Up,
            Down,
            Jump(Right),
            Jump(Left),
        ]
    }

    /// A wide body may be to either side of its own column, so only that one is certain.
    fn player_cells(&self) -> Size {
        Size::new(1, self.size.height)
    }

    fn initial(&self, _: &impl Terrain) -> Self::Extra {
        None
    }

    // Inlined because most actions fail their first test, which takes less time than a call.
    #[inline(always)]
    fn step_without_doors(
        &self,
        terrain: &impl Terrain,
        state: &PlayState<Self::Extra>,
        action: Action,
    ) -> Option<PlayState<Self::Extra>> {
        let (cell, jump) = self.advance(terrain, state.cell, state.extra, action)?;
        let fell_out = has_fallen_out(terrain, cell);
        Some(PlayState::arrive(terrain, cell, &state.collected, jump).lost_if(fell_out))
    }

    fn is_settled(&self, state: &PlayState<Self::Extra>) -> bool {
        state.extra.is_none()
    }

    #[inline]
    fn can_rest(&self, terrain: &impl Terrain, cell: Cell) -> bool {
        terrain.meets_either(
            CellNeed::new(cell.below(), Roles::FLOOR),
            CellNeed::new(cell, Role::Ladder),
        )
    }
}
