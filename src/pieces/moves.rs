//! The player's moves from one place to stand to the next, worked out quickly.
//!
//! They follow the arcs that levels are planned with. They only steer the choice of pieces: the
//! solver has the last word on the finished map.

use std::rc::Rc;

use crate::game::{ArcStep, Movement, Role, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::JumpingRules;

/// How many cells sideways a player with no body steers while falling.
const DRIFT: usize = 4;

/// How a player gets about.
#[derive(Clone, Debug)]
pub(super) struct PlayerMoves {
    pub size: Size,
    /// Every jump, as a tree in which each step comes after its parent. From above there is none.
    jumps: Option<Vec<JumpStep>>,
    /// How far a jump goes sideways, and up.
    pub reach: Size,
}

#[derive(Clone, Copy, Debug)]
struct JumpStep {
    parent: Option<usize>,
    step: ArcStep,
    /// From the take-off, for a jump to the right.
    offset: Cell,
}

/// A way from one place to stand to another.
#[derive(Clone, Debug)]
pub(super) struct Move {
    /// The cells that it passes. The last is where it ends.
    pub path: Vec<Cell>,
    pub to: Cell,
}

/// All that a player can do from one place.
#[derive(Debug, Default)]
pub(super) struct Moves {
    pub all: Vec<Move>,
    /// The cells that the player's feet can pass on the way to a safe landing.
    pub passed: Vec<Cell>,
}

impl PlayerMoves {
    pub fn new(movement: &Movement) -> Self {
        let arcs: Option<Vec<Vec<ArcStep>>> = match movement {
            Movement::Jumping { body: Some(body), .. } => {
                let arcs = JumpingRules::planned_arcs(*body);
                Some(
                    arcs.iter()
                        .map(|arc| arc.steps().to_vec())
                        .chain([vec![ArcStep::Forward]])
                        .collect(),
                )
            }
            Movement::Jumping { arcs, .. } => {
                let drift = [ArcStep::Down, ArcStep::Forward].repeat(DRIFT);
                let arcs = arcs.iter().map(|arc| arc.steps()).chain([&[ArcStep::Forward][..]]);
                Some(arcs.map(|arc| [arc, &drift].concat()).collect())
            }
            Movement::Digging { .. } => Some(vec![vec![ArcStep::Forward]]),
            Movement::TopDown { .. } | Movement::Vgdl(_) => None,
        };
        let jumps = arcs.map(|arcs| tree_of(&arcs));
        let furthest = |along: fn(&JumpStep) -> i32| {
            jumps.iter().flatten().map(along).max().unwrap_or(1).max(1)
        };
        let reach = Size::new(furthest(|it| it.offset.x), furthest(|it| -it.offset.y));
        Self { size: movement.player_cells(), jumps, reach }
    }

    pub fn has_gravity(&self) -> bool {
        self.jumps.is_some()
    }

    /// Whether the player has room with its feet in a cell.
    #[inline]
    fn fits(&self, terrain: &Grid<Role>, cell: Cell) -> bool {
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
    fn is_held(terrain: &Grid<Role>, cell: Cell) -> bool {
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

    fn moves_from(&self, terrain: &Grid<Role>, from: Cell) -> Moves {
        let mut moves = Moves { all: Vec::new(), passed: vec![from] };
        let is_ladder = |cell| terrain.get(cell) == Some(Role::Ladder);
        for to in from.neighbours() {
            let may_go = !self.has_gravity()
                || to.y == from.y
                || is_ladder(from)
                || to.y > from.y && is_ladder(to);
            if may_go && self.can_stand(terrain, to) {
                moves.all.push(Move { path: vec![to], to });
            }
        }
        for side in [1, -1] {
            self.add_jumps(terrain, from, side, &mut moves);
        }
        moves.passed.sort_unstable();
        moves.passed.dedup();
        moves
    }

    fn add_jumps(&self, terrain: &Grid<Role>, from: Cell, side: i32, moves: &mut Moves) {
        let jumps = self.jumps.as_deref().unwrap_or_default();
        let cell_of =
            |number: usize| from.offset(side * jumps[number].offset.x, jumps[number].offset.y);
        let (mut lengths, mut is_passed) = (vec![0; jumps.len()], vec![false; jumps.len()]);
        for (number, jump) in jumps.iter().enumerate() {
            let (cell, before) = (cell_of(number), jump.parent.map_or(1, |it| lengths[it]));
            let is_stopped = jump.step == ArcStep::Down && terrain.get(cell) == Some(Role::OneWay);
            if before == 0 || is_stopped || !self.fits(terrain, cell) {
                continue;
            }
            lengths[number] = before + 1;
            let Some(to) = self.landing(terrain, cell) else { continue };
            let steps = || std::iter::successors(Some(number), |&it| jumps[it].parent);
            for step in steps() {
                if std::mem::replace(&mut is_passed[step], true) {
                    break;
                }
                moves.passed.push(cell_of(step));
            }
            let known = moves.all.iter().position(|it| it.to == to);
            let length = (before + to.y - cell.y) as usize;
            if to != from && known.is_none_or(|it| moves.all[it].path.len() > length) {
                let mut path = Vec::from_iter(steps().map(cell_of));
                path.reverse();
                path.extend((cell.y + 1..=to.y).map(|y| Cell { y, ..cell }));
                moves.passed.extend_from_slice(&path);
                known.map(|it| moves.all.swap_remove(it));
                moves.all.push(Move { path, to });
            }
        }
    }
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

/// The moves from each place, kept until the terrain near it changes.
pub(super) struct MoveCache {
    known: Grid<Option<Rc<Moves>>>,
}

/// What a cache knew of a region, so that it can be put back.
pub(super) struct ForgottenMoves {
    region: Region,
    moves: Vec<(Cell, Rc<Moves>)>,
}

impl MoveCache {
    pub fn new(size: Size) -> Self {
        Self { known: Grid::from_fn(size, |_| None) }
    }

    pub fn moves(&mut self, player: &PlayerMoves, terrain: &Grid<Role>, from: Cell) -> Rc<Moves> {
        Rc::clone(self.known[from].get_or_insert_with(|| Rc::new(player.moves_from(terrain, from))))
    }

    /// Forgets each move that may pass through a region.
    pub fn forget(&mut self, player: &PlayerMoves, changed: Region) -> ForgottenMoves {
        let mut region = changed.grown(
            player.reach.width + player.size.width,
            player.reach.height + player.size.height,
        );
        if player.has_gravity() {
            region = region.union(Region { y: 0, height: 1, ..region });
        }
        let region = if changed.is_empty() {
            changed
        } else {
            region.intersection(self.known.size().region())
        };
        let moves =
            region.cells().filter_map(|cell| Some((cell, self.known[cell].take()?))).collect();
        ForgottenMoves { region, moves }
    }

    pub fn restore(&mut self, forgotten: ForgottenMoves) {
        forgotten.region.cells().for_each(|cell| self.known[cell] = None);
        forgotten.moves.into_iter().for_each(|(cell, moves)| self.known[cell] = Some(moves));
    }
}
