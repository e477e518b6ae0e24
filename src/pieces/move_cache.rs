//! The moves from each place to stand, kept until the terrain near it changes.

use std::ops::Range;
use std::rc::Rc;

use super::moves::PlayerMoves;
use crate::game::{ArcStep, Role};
use crate::level::{Cell, Grid, Region};

/// All that a player can do from one place.
#[derive(Debug, Default)]
pub(super) struct Moves {
    /// The shortest move to each place, but for jumps along a floor.
    pub all: Vec<Move>,
    /// The cells that the player's feet can pass on the way to a safe landing.
    pub passed: Vec<Cell>,
    paths: Vec<Cell>,
}

/// A way from one place to stand to another.
#[derive(Clone, Debug)]
pub(super) struct Move {
    pub to: Cell,
    path: Range<usize>,
}

impl Moves {
    /// The cells that a move passes. The last is where it ends.
    #[inline]
    pub fn path(&self, of: &Move) -> &[Cell] {
        &self.paths[of.path.clone()]
    }

    fn add(&mut self, to: Cell, path_backwards: impl Iterator<Item = Cell>) {
        let first = self.paths.len();
        self.paths.extend(path_backwards);
        self.paths[first..].reverse();
        self.all.push(Move { to, path: first..self.paths.len() });
    }
}

/// What comes of letting the player go in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fall {
    NoRoom,
    Fatal,
    LandsInRow(i32),
}

/// The moves that have been worked out so far.
pub(super) struct MoveCache<'a> {
    pub player: &'a PlayerMoves,
    known: Grid<Option<Rc<Moves>>>,
    falls: Grid<Fall>,
    /// The number of the last place from which each cell was found to be passed.
    passed_by: Grid<u32>,
    number: u32,
}

/// What a cache knew before a change, so that it can be put back.
#[derive(Default)]
pub(super) struct CacheUndo {
    region: Region,
    moves: Vec<(Cell, Rc<Moves>)>,
    falls: Vec<(Cell, Fall)>,
}

/// The end of a jump: where it lands, how long it is, and its last step before the fall.
struct Landing {
    to: Cell,
    length: i32,
    step: usize,
    side: i32,
}

impl<'a> MoveCache<'a> {
    pub fn new(player: &'a PlayerMoves, terrain: &Grid<Role>) -> Self {
        let (size, falls) = (terrain.size(), terrain.map(|_| Fall::NoRoom));
        let known = Grid::from_fn(size, |_| None);
        let mut cache = Self { player, known, falls, passed_by: Grid::filled(size, 0), number: 0 };
        cache.update(terrain, size.region());
        cache
    }

    pub fn moves(&mut self, terrain: &Grid<Role>, from: Cell) -> Rc<Moves> {
        let moves =
            self.known[from].take().unwrap_or_else(|| Rc::new(self.moves_from(terrain, from)));
        Rc::clone(self.known[from].insert(moves))
    }

    /// Takes note that some terrain has changed, and forgets each move that may depend on it.
    pub fn update(&mut self, terrain: &Grid<Role>, changed: Region) -> CacheUndo {
        if changed.is_empty() {
            return CacheUndo::default();
        }
        let player = self.player;
        let (near, mut falls) = (changed.grown(player.size.width, player.size.height), Vec::new());
        let columns = if player.has_gravity() {
            Region { y: 0, height: near.bottom(), ..near }
        } else {
            near
        };
        for cell in columns.intersection(terrain.size().region()).cells().rev() {
            let fall = match self.falls.get(cell.below()) {
                _ if !player.fits(terrain, cell) => Fall::NoRoom,
                _ if !player.has_gravity() || PlayerMoves::is_held(terrain, cell) => {
                    Fall::LandsInRow(cell.y)
                }
                Some(Fall::LandsInRow(row)) => Fall::LandsInRow(row),
                _ => Fall::Fatal,
            };
            let old = std::mem::replace(&mut self.falls[cell], fall);
            falls.extend((old != fall).then_some((cell, old)));
        }
        let region =
            Region::bounding(falls.iter().map(|it| it.0)).map_or(changed, |it| it.union(changed));
        let region = region.grown(player.reach.width, player.reach.height.max(player.depth));
        let region = region.intersection(terrain.size().region());
        let moves =
            region.cells().filter_map(|cell| Some((cell, self.known[cell].take()?))).collect();
        CacheUndo { region, moves, falls }
    }

    pub fn restore(&mut self, CacheUndo { region, moves, falls }: CacheUndo) {
        region.cells().for_each(|cell| self.known[cell] = None);
        moves.into_iter().for_each(|(cell, moves)| self.known[cell] = Some(moves));
        falls.into_iter().for_each(|(cell, fall)| self.falls[cell] = fall);
    }

    #[inline]
    fn can_stand(&self, cell: Cell) -> bool {
        self.falls.get(cell) == Some(Fall::LandsInRow(cell.y))
    }

    fn moves_from(&mut self, terrain: &Grid<Role>, from: Cell) -> Moves {
        let (player, mut moves, mut landings) = (self.player, Moves::default(), Vec::new());
        let is_ladder = |cell| terrain.get(cell) == Some(Role::Ladder);
        for to in from.neighbours() {
            let may_go = !player.has_gravity()
                || to.y == from.y
                || is_ladder(from)
                || to.y > from.y && is_ladder(to);
            if may_go && self.can_stand(to) {
                moves.add(to, [to].into_iter());
            }
        }
        self.number += 1;
        self.pass(from, &mut moves);
        for side in [1, -1].into_iter().filter(|_| player.has_gravity()) {
            self.jump(terrain, (from, side), &mut moves, &mut landings);
        }
        for Landing { to, step, side, .. } in landings {
            let jumps = player.jumps();
            let cell_of = |it: usize| from.offset(side * jumps[it].offset.x, jumps[it].offset.y);
            let fall = (cell_of(step).y + 1..=to.y).rev().map(|y| Cell { y, ..to });
            fall.clone().for_each(|cell| self.pass(cell, &mut moves));
            moves.add(
                to,
                fall.chain(std::iter::successors(Some(step), |&it| jumps[it].parent).map(cell_of)),
            );
        }
        moves
    }

    #[inline]
    fn pass(&mut self, cell: Cell, moves: &mut Moves) {
        if std::mem::replace(&mut self.passed_by[cell], self.number) != self.number {
            moves.passed.push(cell);
        }
    }

    /// Tries every jump to one side.
    fn jump(
        &mut self,
        terrain: &Grid<Role>,
        (from, side): (Cell, i32),
        moves: &mut Moves,
        landings: &mut Vec<Landing>,
    ) {
        let (player, jumps) = (self.player, self.player.jumps());
        let cell_of = |it: usize| from.offset(side * jumps[it].offset.x, jumps[it].offset.y);
        let floor = (1..=player.reach.width)
            .take_while(|dx| self.can_stand(from.offset(side * dx, 0)))
            .count() as i32;
        // For each step, the length of the way to it, and whether it is known to lead to a landing.
        let mut steps = vec![(0, false); jumps.len()];
        for (step, jump) in jumps.iter().enumerate() {
            let (cell, before) = (cell_of(step), jump.parent.map_or(1, |it| steps[it].0));
            let fall = self.falls.get(cell).unwrap_or(Fall::NoRoom);
            if before == 0
                || fall == Fall::NoRoom
                || jump.step == ArcStep::Down && terrain[cell] == Role::OneWay
            {
                continue;
            }
            steps[step].0 = before + 1;
            let Fall::LandsInRow(y) = fall else { continue };
            for earlier in std::iter::successors(Some(step), |&it| jumps[it].parent) {
                if std::mem::replace(&mut steps[earlier].1, true) {
                    break;
                }
                self.pass(cell_of(earlier), moves);
            }
            let new = Landing { to: Cell { y, ..cell }, length: before + y - cell.y, step, side };
            match landings.iter_mut().find(|it| it.to == new.to) {
                _ if y == from.y && jump.offset.x <= floor => {}
                Some(known) if known.length > new.length => *known = new,
                Some(_) => {}
                None => landings.push(new),
            }
        }
    }
}
