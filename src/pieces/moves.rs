//! The player's size and jumps, on cells.
//!
//! They follow the arcs that levels are planned with. They only steer the choice of pieces: the
//! solver has the last word on the finished map.

use crate::game::{ArcStep, Body, JumpArc, Movement, Role, Roles};
use crate::level::{Cell, Grid, Size};
use crate::rules::JumpingRules;
use crate::solve::NEAR_ROUTE;

/// How many cells sideways a player with no body steers while falling. The rules set no limit, and
/// with too low a one a long drop past the route goes unseen.
const DRIFT: usize = 10;

/// How a player gets about.
#[derive(Clone, Debug)]
pub(super) struct PlayerMoves {
    pub size: Size,
    /// Every jump, as a tree in which each step comes after its parent. From above there is none.
    jumps: Option<Vec<JumpStep>>,
    /// How far a jump goes sideways, and up.
    pub reach: Size,
    /// How far below its take-off a jump is still steered.
    pub depth: i32,
    /// For each row from the highest that a jump gets to, how far the longest goes that lands there.
    longest: Vec<i32>,
    /// The cells that a body needs in order to have a pixel to spare.
    with_margin: Option<Size>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct JumpStep {
    pub parent: Option<usize>,
    pub step: ArcStep,
    /// From the take-off, for a jump to the right.
    pub offset: Cell,
}

impl PlayerMoves {
    /// The moves that leave room for error. A level must be won with these.
    pub fn new(movement: &Movement) -> Self {
        let arcs = match movement {
            Movement::Jumping { body: Some(body), .. } => Some(
                [steps_of(&JumpingRules::planned_arcs(*body)), vec![vec![ArcStep::Forward]]]
                    .concat(),
            ),
            Movement::Jumping { arcs, .. } => {
                let drift = [ArcStep::Down, ArcStep::Forward].repeat(DRIFT);
                let arcs = arcs.iter().map(|arc| arc.steps()).chain([&[ArcStep::Forward][..]]);
                Some(arcs.map(|arc| [arc, &drift].concat()).collect())
            }
            Movement::Digging { .. } => Some(vec![vec![ArcStep::Forward]]),
            Movement::TopDown { .. } | Movement::Vgdl(_) => None,
        };
        Self::with_arcs(movement, arcs)
    }

    /// The moves of a player who makes no error, if those are others. A shortcut may take any of them.
    pub fn utmost(movement: &Movement) -> Option<Self> {
        let Movement::Jumping { body: Some(body), .. } = *movement else { return None };
        let mut arcs = steps_of(&JumpingRules::utmost_arcs(body));
        // Running off a ledge is like the second half of the highest jump.
        let highest = arcs.iter().max_by_key(|it| it.len())?.iter().copied();
        let fall = highest.skip_while(|&it| it != ArcStep::Down);
        arcs.push([ArcStep::Forward].into_iter().chain(fall).collect());
        Some(Self::with_arcs(movement, Some(arcs)))
    }

    fn with_arcs(movement: &Movement, arcs: Option<Vec<Vec<ArcStep>>>) -> Self {
        let jumps = arcs.map(|arcs| tree_of(&arcs));
        let furthest = |along: fn(&JumpStep) -> i32| {
            jumps.iter().flatten().map(along).max().unwrap_or(1).max(1)
        };
        let reach = Size::new(furthest(|it| it.offset.x), furthest(|it| -it.offset.y));
        let longest_to = |row: i32| {
            let steps = jumps.iter().flatten().filter(|it| it.offset.y <= row);
            steps.map(|it| it.offset.x).max().unwrap_or(0)
        };
        let depth = furthest(|it| it.offset.y);
        let longest = (-reach.height..=depth).map(longest_to).collect();
        let with_margin = match *movement {
            Movement::Jumping { body: Some(Body { mut size, .. }), .. } => {
                size.pixels = Size::new(size.pixels.width + 1, size.pixels.height + 1);
                Some(size.cells())
            }
            _ => None,
        };
        Self { with_margin, size: movement.player_cells(), jumps, reach, depth, longest }
    }

    pub fn has_gravity(&self) -> bool {
        self.jumps.is_some()
    }

    /// How many rows under a route its floors are best stood on. High jumps then stay near it too.
    pub fn rows_under_route(&self) -> i32 {
        i32::from(self.reach.height > NEAR_ROUTE + 1)
    }

    /// Every step of every jump. Each comes after its parent.
    pub fn jumps(&self) -> &[JumpStep] {
        self.jumps.as_deref().unwrap_or_default()
    }

    /// The cells of every jump to the right through open air, as far as each of its steps.
    pub fn flights(&self) -> impl Iterator<Item = Vec<Cell>> {
        let jumps = self.jumps();
        (0..jumps.len()).map(|last| {
            let steps = std::iter::successors(Some(last), |&it| jumps[it].parent);
            let mut cells = Vec::from_iter(steps.map(|it| jumps[it].offset));
            cells.reverse();
            cells
        })
    }

    /// Whether a jump to so far off is the longest of its height. A body often fails at those.
    pub fn is_tight(&self, by: Cell) -> bool {
        let row = (by.y + self.reach.height).clamp(0, self.longest.len() as i32 - 1);
        by.x.abs() > 2 && self.longest.get(row as usize).is_some_and(|&it| by.x.abs() >= it)
    }

    /// Whether a body may well fail at a move that is possible on cells: a tight jump, one that
    /// brushes a hazard or ends on a single cell, or a squeeze through a gap of its own size.
    pub fn is_risky(&self, terrain: &Grid<Role>, from: Cell, path: &[Cell]) -> bool {
        let (Some(room), [_, .., to]) = (self.with_margin, path) else { return false };
        let has = |cell: Cell, roles: Roles| terrain.get(cell).is_some_and(|it| roles.contains(it));
        let head = |cell: Cell| cell.offset(0, -self.size.height);
        let is_beside =
            |cell: Cell, roles| [-1, 1].iter().any(|&dx| has(cell.offset(dx, 0), roles));
        let is_squeezed = |&cell: &Cell| {
            let is_open = |dx: &i32| {
                (0..self.size.height).all(|up| !has(cell.offset(*dx, -up), Roles::SOLID))
            };
            let open =
                [-1, 1].map(|side| (1..room.width).map(|it| side * it).take_while(is_open).count());
            1 + open[0] + open[1] < room.width as usize
        };
        let deadly = Role::Deadly.into();
        // A body jumps its full height, however little the move needs.
        let is_under_hazard = |cell: &Cell| {
            let above = (from.y - self.reach.height - self.size.height..cell.y)
                .rev()
                .map(|y| Cell { y, ..*cell });
            above.take_while(|&it| !has(it, Roles::SOLID)).any(|it| has(it, deadly))
        };
        self.is_tight(to.offset(-from.x, -from.y))
            || has(to.below(), Roles::GROUND)
                && !is_beside(to.below(), Roles::FLOOR)
                && from.x.abs_diff(to.x) > 2
            || path[0].y < from.y && path.iter().any(is_under_hazard)
            || [from, *to].into_iter().any(|it| is_beside(it, deadly))
            || to.y < from.y && room.height > self.size.height && has(head(*to), Roles::SOLID)
            || room.width > self.size.width && path.iter().any(is_squeezed)
    }

    /// Whether the player has room with its feet in a cell.
    #[inline]
    pub fn fits(&self, terrain: &Grid<Role>, cell: Cell) -> bool {
        let is_clear = |dx: i32| {
            (0..self.size.height).all(|up| {
                terrain.get(cell.offset(dx, -up)).is_none_or(|it| Roles::PASSABLE.contains(it))
            })
        };
        // From above the cell is the player's leftmost. From the side it is in the middle.
        let (width, half) = (self.size.width, self.size.width / 2);
        let has_width = || match self.has_gravity() {
            true => {
                (1 - half..half).all(is_clear)
                    && [half, -half].into_iter().filter(|&it| is_clear(it)).count() as i32
                        > width % 2
            }
            false => (1..width).all(is_clear),
        };
        terrain.size().contains(cell) && is_clear(0) && (width == 1 || has_width())
    }

    #[inline]
    pub fn is_held(terrain: &Grid<Role>, cell: Cell) -> bool {
        terrain
            .get(cell.below())
            .is_some_and(|it| Roles::FLOOR.contains(it) || terrain[cell] == Role::Ladder)
    }

    #[inline]
    pub fn can_stand(&self, terrain: &Grid<Role>, cell: Cell) -> bool {
        terrain.size().contains(cell)
            && (!self.has_gravity() || Self::is_held(terrain, cell))
            && self.fits(terrain, cell)
    }

    /// Where a player who is let go in a cell comes to rest, alive.
    pub fn landing(&self, terrain: &Grid<Role>, mut cell: Cell) -> Option<Cell> {
        while self.fits(terrain, cell) {
            if !self.has_gravity() || Self::is_held(terrain, cell) {
                return Some(cell);
            }
            cell = cell.below();
        }
        None
    }
}

fn steps_of(arcs: &[JumpArc]) -> Vec<Vec<ArcStep>> {
    arcs.iter().map(|arc| arc.steps().to_vec()).collect()
}

fn tree_of(arcs: &[Vec<ArcStep>]) -> Vec<JumpStep> {
    let mut tree: Vec<JumpStep> = Vec::new();
    for arc in arcs {
        let mut parent = None;
        for &step in arc {
            let known = tree.iter().position(|it| it.parent == parent && it.step == step);
            let from = parent.map_or(Cell::default(), |it: usize| tree[it].offset);
            let offset = match step {
                ArcStep::Up => from.above(),
                ArcStep::Forward => from.offset(1, 0),
                ArcStep::Down => from.below(),
            };
            tree.extend(known.is_none().then_some(JumpStep { parent, step, offset }));
            parent = known.or(Some(tree.len() - 1));
        }
    }
    tree
}
