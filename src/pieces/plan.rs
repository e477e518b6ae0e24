//! What each cell must be for a way to work, and for no other to be shorter.
//!
//! Pieces are held against a plan cell by cell. That is far quicker than playing the level, and
//! rewards a piece that does only a part of what is needed.

use crate::game::{Role, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::CellNeed;

/// What a cell counts for that the way needs, one that it only wishes for, and a place to stand under it.
const NEEDED: u8 = 3;
const WISHED: u8 = 2;
const UNDERPASS: u8 = 1;

/// What a route asks of each cell.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The terrain that each cell may have.
    pub needs: Grid<Roles>,
    /// What it counts for if it has other terrain.
    weights: Grid<u8>,
    /// The cells in which nobody should be able to stand, since a shortcut would lead through them.
    pub is_underpass: Grid<bool>,
    is_barrier: Grid<bool>,
    /// The places to stand along the way.
    pub way: Vec<Cell>,
    /// All the cells that the way passes.
    pub path: Vec<Cell>,
    /// How many cells of the route it follows. It ends where the player's moves cannot go on.
    pub passed: usize,
}

impl Plan {
    /// A plan that asks nothing yet.
    pub fn new(size: Size, way: Vec<Cell>, path: Vec<Cell>, passed: usize) -> Self {
        let (needs, weights) = (Grid::filled(size, Roles::ANY), Grid::filled(size, 0));
        let none = Grid::filled(size, false);
        Self { needs, weights, is_underpass: none.clone(), is_barrier: none, way, path, passed }
    }

    /// Adds a need of one of the way's steps. Those agree with each other.
    pub fn need_for_step(&mut self, need: CellNeed) {
        self.narrow(need, NEEDED, true);
    }

    pub fn need(&mut self, need: CellNeed) {
        self.narrow(need, NEEDED, false);
    }

    pub fn wish(&mut self, need: CellNeed) {
        let Size { width, height } = self.needs.size();
        // An opening in the level's edge would be a way out of it.
        let is_opening = need.roles.contains(Role::Open)
            && !Region::new(1, 1, width - 2, height).contains(need.cell);
        if !is_opening {
            self.narrow(need, WISHED, false);
        }
    }

    /// Wishes for terrain that shuts a shortcut.
    pub fn bar(&mut self, need: CellNeed) {
        self.wish(need);
        self.is_barrier
            .set(need.cell, self.needs.get(need.cell).is_some_and(|it| it.is_within(need.roles)));
    }

    /// Adds a need, unless an earlier one rules it out.
    fn narrow(&mut self, CellNeed { cell, roles }: CellNeed, weight: u8, is_of_step: bool) {
        // Only a ladder or a one-way floor is both a floor and passable, and a game may have neither.
        let is_plain = |it: Roles| it.contains(Role::Open) || it.contains(Role::Solid);
        let fits = |own: Roles| {
            is_plain(own & roles) || own.overlaps(roles) && (is_of_step || !is_plain(own))
        };
        if let Some(own) = self.needs.get_mut(cell).filter(|it| fits(**it)) {
            *own = *own & roles;
            self.weights[cell] = self.weights[cell].max(weight);
        }
    }

    /// Only what keeps the player from cutting across. The way itself is then free to change.
    pub fn into_barriers(mut self) -> Self {
        for cell in self.needs.size().cells() {
            if !self.is_barrier[cell] {
                self.needs[cell] = Roles::ANY;
            }
        }
        self
    }

    /// Whether the way itself depends on a cell.
    pub fn is_needed(&self, cell: Cell) -> bool {
        self.weights[cell] == NEEDED
    }

    /// The same without its wishes.
    pub fn bare_needs(&self) -> Grid<Roles> {
        Grid::from_fn(self.needs.size(), |it| {
            if self.is_needed(it) { self.needs[it] } else { Roles::ANY }
        })
    }

    /// Some terrain with each cell made as it is needed.
    pub fn applied_to(&self, terrain: &Grid<Role>) -> Grid<Role> {
        Grid::from_fn(terrain.size(), |cell| {
            let choices = [terrain[cell], Role::Open, Role::Solid, Role::OneWay, Role::Ladder];
            choices.into_iter().find(|&it| self.needs[cell].contains(it)).unwrap_or(terrain[cell])
        })
    }

    /// Whether a cell must be a floor.
    pub fn is_floor(&self, cell: Cell) -> bool {
        self.needs
            .get(cell)
            .is_some_and(|it| it.is_within(Roles::FLOOR) && it.contains(Role::Solid))
    }

    /// How much a cell counts for being other than planned.
    #[inline]
    pub fn shortfall(&self, cell: Cell, terrain: Role, can_stand: bool) -> u8 {
        self.weights[cell] * u8::from(!self.needs[cell].contains(terrain))
            + UNDERPASS * u8::from(can_stand && self.is_underpass[cell])
    }
}
