//! Choosing a piece that might mend a fault.

mod for_plan;

use super::cost::Fault;
use super::groups::GroupMember;
use super::layout::{Layout, PlacedGroup};
use super::library::PieceLibrary;
use super::piece::{Cut, PieceSource, Placing};
use super::plan::Plan;
use crate::art::ExampleCell;
use crate::game::{Role, Roles};
use crate::level::{Cell, MarkKind, Region, Size};
use crate::random::RandomStream;
use crate::solve::around_mark;

/// How many are drawn at random, of which the one that suits best is taken.
const DRAWS: usize = 6;
/// The largest side of the cells that a piece grows from.
const LARGEST_SEED: i32 = 9;

/// A change to try.
pub(super) enum Proposal {
    Cut(Cut),
    /// A group by itself, on the ground as it is.
    Place(PlacedGroup),
    Remove(PlacedGroup),
    Move {
        old: PlacedGroup,
        new: PlacedGroup,
    },
}

/// Proposes changes to one layout.
pub(super) struct Proposer<'a> {
    pub library: &'a PieceLibrary,
    pub layout: &'a Layout<'a>,
    /// The places to stand on the way through it.
    pub way: &'a [Cell],
    pub random: &'a mut RandomStream,
}

impl Proposer<'_> {
    pub fn for_fault(&mut self, fault: Fault, plan: Option<&Plan>) -> Option<Proposal> {
        let choice = self.random.below(10);
        match fault {
            Fault::Gap { from, towards } => match choice {
                0..2 => self.crossing(from, Some(towards)),
                2..5 => {
                    let cell = self.step_from(from, towards);
                    self.floor_at(cell)
                }
                5..7 => {
                    let cell = self.step_from(from, towards);
                    let by = cell.offset(-from.x, -from.y);
                    self.cut(PieceSource::Moved(by), vec![cell, cell.below()])
                }
                _ => {
                    let cell = self.random.pick(&[from, towards])?;
                    self.reshape(cell)
                }
            },
            Fault::Near(cell) if choice < 2 => self.floor_at(cell.offset(0, choice as i32)),
            Fault::Near(cell) if choice == 2 && self.library.study.has_items => {
                self.move_item(cell)
            }
            Fault::Near(cell) => self.reshape(cell),
            Fault::Misplaced(Role::Item, cell) if choice < 4 => {
                let cell = self.around(cell, 4);
                self.move_item(cell)
            }
            Fault::Misplaced(role, cell) if choice < 7 => self.end_at(role, cell),
            Fault::Misplaced(_, cell) if choice < 9 => self.floor_at(cell),
            Fault::Misplaced(_, cell) => self.reshape(cell),
            Fault::Unwanted(cell) => {
                let has = |it: &&PlacedGroup| self.layout.members(**it).any(|it| it.offset == cell);
                match self.layout.groups.iter().find(has) {
                    Some(&group) if choice < 5 => Some(Proposal::Remove(group)),
                    _ if choice < 7 => self.clear(cell, Role::Open),
                    _ => self.reshape(cell),
                }
            }
            Fault::Idle(cell) => self.for_idle_part(cell, choice),
            Fault::Unmet(kind, cell) => self.for_mark(kind, cell, choice),
            Fault::Astray(cell) => self.against_standing(plan, cell),
            Fault::Unplanned(cell) => self.for_plan(plan?, cell),
            Fault::FewOfKind(kind) => self.group_on_way(|it| it.kind == kind),
            Fault::FewOfRole(role)
                if self.library.study.cells_by_role[role as usize].is_empty() =>
            {
                self.group_on_way(|it| it.role == role)
            }
            Fault::FewOfRole(role) => {
                let cell = self.random.pick(self.way)?;
                self.role_near(role, cell)
            }
            Fault::Easy(cell) => match choice {
                0..5 => self.crossing(cell, None),
                5 => self.role_near(Role::Deadly, cell),
                6 => self.group_at(cell, |it| !matches!(it.role, Role::Start | Role::Goal)),
                7 if self.library.study.has_items => {
                    let cell = self.around(cell, self.layout.size().width / 2);
                    self.move_item(cell)
                }
                _ => self.reshape(cell),
            },
        }
    }

    fn for_mark(&mut self, kind: MarkKind, mark: Cell, choice: usize) -> Option<Proposal> {
        let (near, study) = (self.around(mark, 2), &self.library.study);
        let cell = self.library.examples.player.landing(&self.layout.terrain, near);
        let cell = cell.filter(|it| around_mark(mark).contains(*it)).unwrap_or(near);
        let has_tiles = |role: Role| !study.cells_by_role[role as usize].is_empty();
        match (kind, choice) {
            (MarkKind::Danger, 0..5) if has_tiles(Role::Deadly) => {
                self.role_near(Role::Deadly, cell)
            }
            (MarkKind::Danger, 0..8) => self.group_at(cell, |it| it.role == Role::Enemy),
            (MarkKind::Reward, 0..4) if has_tiles(Role::Bonus) => self.role_near(Role::Bonus, cell),
            (MarkKind::Reward, 0..6) => self.group_at(cell, |it| it.is_reward),
            (MarkKind::Reward, 6) => self.move_reward(cell, |it| it.is_reward),
            (MarkKind::Danger | MarkKind::Jump, 0..5 | 8) => self.crossing(cell, None),
            (_, 9) | (MarkKind::Jump, 7..) => self.reshape(cell),
            _ => self.floor_at(near),
        }
    }

    /// Takes a part that serves nothing away, or gives it a reward.
    fn for_idle_part(&mut self, cell: Cell, choice: usize) -> Option<Proposal> {
        let is_solid = self.layout.has(cell, Roles::FLOOR);
        match choice {
            0..4 => self.clear(
                cell,
                if choice < 2 + usize::from(is_solid) { Role::Open } else { Role::Solid },
            ),
            4..6 if is_solid
                && !self.library.study.cells_by_role[Role::Bonus as usize].is_empty() =>
            {
                self.role_near(Role::Bonus, cell.offset(choice as i32 - 4, -1))
            }
            4 if is_solid => self.group_at(cell.above(), |it| it.is_reward),
            5 | 6 if is_solid => {
                let cell = self.around(cell.offset(1, -2), 1);
                self.move_reward(cell, |it| it.is_reward)
            }
            _ => self.reshape(cell),
        }
    }

    /// A change of the ground near a cell.
    pub fn reshape(&mut self, near: Cell) -> Option<Proposal> {
        let cell = self.outline_near(near)?;
        match self.random.below(20) {
            0..9 => self.like_place(cell),
            9..18 => self.stretch(cell),
            18 => self.clear(cell, Role::Open),
            _ => self.clear(cell, Role::Solid),
        }
    }

    fn between(&mut self, least: i32, most: i32) -> i32 {
        least + self.random.below((most - least + 1) as usize) as i32
    }

    fn around(&mut self, cell: Cell, reach: i32) -> Cell {
        let (dx, dy) = (self.between(-reach, reach), self.between(-reach, reach));
        self.layout.size().clamp(cell.offset(dx, dy))
    }

    /// A cell within a jump of one place, on the way towards another.
    fn step_from(&mut self, from: Cell, towards: Cell) -> Cell {
        let Size { width, height } = self.library.examples.player.reach;
        let steps =
            (0..3).map(|_| from.offset(self.between(-width, width), self.between(-height, 2)));
        let step = Vec::from_iter(steps).into_iter().min_by_key(|it| it.distance(towards));
        self.layout.size().clamp(step.unwrap_or(towards))
    }

    /// A cell near another that is unlike one of its neighbours.
    fn outline_near(&mut self, near: Cell) -> Option<Cell> {
        let layout = self.layout;
        let is_outline = |cell: &Cell| {
            let mut beside = cell.neighbours().into_iter().filter(|&it| layout.size().contains(it));
            beside.any(|it| layout.material(it) != layout.material(*cell))
        };
        (2..24).map(|number| self.around(near, number / 2)).find(is_outline)
    }

    /// Some cells around one, more often few than many.
    fn seeds(&mut self, cell: Cell) -> Vec<Cell> {
        let most = self.between(1, LARGEST_SEED);
        let (width, height) = (self.between(1, most), self.between(1, most));
        let (x, y) = (cell.x - self.between(0, width - 1), cell.y - self.between(0, height - 1));
        Region::new(x, y, width, height).cells().collect()
    }

    fn cut(&mut self, source: PieceSource, seeds: Vec<Cell>) -> Option<Proposal> {
        Some(Proposal::Cut(Cut { source, seeds, takes_whole_shapes: self.random.chance(0.7) }))
    }

    /// A piece from a place in the examples that has the same material as a cell.
    fn like_place(&mut self, cell: Cell) -> Option<Proposal> {
        let places = self.library.examples.outlines.get(self.layout.material(cell).0 as usize)?;
        let (source, seeds) = (self.random.pick(places)?, self.seeds(cell));
        self.cut(Placing::new(source, cell).into(), seeds)
    }

    /// Moves the outline at a cell, which stretches whatever lies behind it.
    fn stretch(&mut self, cell: Cell) -> Option<Proposal> {
        let steps = self.random.pick(&[1, 1, 1, 2, 2, 3, 4, 6])? * self.random.pick(&[-1, 1])?;
        let by = if self.random.chance(0.55) { Cell::new(steps, 0) } else { Cell::new(0, steps) };
        let mut seeds = if self.random.chance(0.4) { vec![cell] } else { self.seeds(cell) };
        if self.random.chance(0.7) {
            seeds.extend(Vec::from_iter(seeds.iter().map(|it| it.offset(by.x, by.y))));
        }
        self.cut(PieceSource::Moved(by), seeds)
    }

    /// Covers what is at a cell with plain air or plain rock.
    fn clear(&mut self, cell: Cell, role: Role) -> Option<Proposal> {
        let source = *self.library.examples.theme().sources.plain.get(&role)?;
        let seeds = if self.random.chance(0.5) { vec![cell] } else { self.seeds(cell) };
        self.cut(PieceSource::Plain(source), seeds)
    }

    /// A jump of the examples that begins in a cell. It leads towards another, or else is a hard one.
    fn crossing(&mut self, from: Cell, towards: Option<Cell>) -> Option<Proposal> {
        let crossings = &self.library.study.crossings;
        if crossings.is_empty() {
            return self.reshape(towards.unwrap_or(from));
        }
        let draws = if towards.is_some() { DRAWS } else { 2 };
        let drawn = (0..draws).map(|_| &crossings[self.random.below(crossings.len())]);
        let crossing = drawn.min_by_key(|it| match towards {
            Some(towards) => from.offset(it.exit.x, it.exit.y).distance(towards),
            None => -it.hardness.effort - it.hardness.danger,
        })?;
        let cells = if self.random.chance(0.5) {
            &crossing.cells[..]
        } else {
            &[crossing.exit, crossing.exit.below()]
        };
        let seeds = cells.iter().map(|it| from.offset(it.x, it.y)).collect();
        self.cut(Placing::new(crossing.entry, from).into(), seeds)
    }

    /// A place to stand.
    fn floor_at(&mut self, cell: Cell) -> Option<Proposal> {
        let source = self.random.pick(&self.library.study.floors)?;
        let reach = self.between(0, 2);
        let room = Region::standing_at(cell, self.library.examples.player.size);
        let seeds = room.union(Region::at(cell.below())).grown(reach, 0).cells().collect();
        self.cut(Placing::new(source, cell).into(), seeds)
    }

    /// Cells of a role, with the nearest floor of their example at a place to stand.
    fn role_near(&mut self, role: Role, cell: Cell) -> Option<Proposal> {
        let examples = &self.library.examples;
        let source = self.random.pick(&self.library.study.cells_by_role[role as usize])?;
        let at = |cell| ExampleCell { cell, ..source };
        let stands = |it: &Cell| {
            examples.has_terrain(at(*it), Roles::PASSABLE)
                && examples.has_terrain(at(it.below()), Roles::GROUND)
        };
        let floors = Region::at(source.cell).grown(5, 8).cells().filter(stands);
        let floor = floors
            .min_by_key(|it| it.distance(source.cell))
            .filter(|_| examples.player.has_gravity());
        let floor = floor.unwrap_or(source.cell);
        let own = cell.offset(source.cell.x - floor.x, source.cell.y - floor.y);
        let seeds = if self.random.chance(0.5) {
            vec![own]
        } else {
            Region::spanning(own, cell).cells().collect()
        };
        self.cut(Placing::new(source, own).into(), seeds)
    }

    pub fn end_at(&mut self, role: Role, wanted: Cell) -> Option<Proposal> {
        let reach = self.random.pick(&[0, 1, 1, 2, 3, 6])?;
        let (cell, examples) = (self.around(wanted, reach), &self.library.examples);
        let landing =
            examples.player.landing(&self.layout.terrain, cell).filter(|_| self.random.chance(0.7));
        let cell = landing.unwrap_or(cell);
        match self.random.pick(&self.library.study.cells_by_role[role as usize]) {
            Some(source) => self.cut(Placing::new(source, cell).into(), vec![cell, cell.below()]),
            None => self.group_at(cell, |it| it.role == role),
        }
    }

    /// Moves something that must be collected to the floor under a cell.
    fn move_item(&mut self, cell: Cell) -> Option<Proposal> {
        self.move_reward(cell, |it| it.role == Role::Item)
    }

    fn move_reward(&mut self, cell: Cell, test: impl Fn(GroupMember) -> bool) -> Option<Proposal> {
        let layout = self.layout;
        let items = layout.groups.iter().filter(|&&it| layout.members(it).any(&test));
        let old = *self.random.pick(&Vec::from_iter(items))?;
        let floor = layout.examples.player.landing(&layout.terrain, cell)?;
        let new = PlacedGroup {
            host: if layout.has(old.host, Roles::GROUND) { floor.below() } else { floor },
            ..old
        };
        layout.suits(new).then_some(Proposal::Move { old, new })
    }

    fn group_on_way(&mut self, test: impl Fn(&GroupMember) -> bool) -> Option<Proposal> {
        let near = self.random.pick(self.way)?;
        let cell = self.around(near, 3);
        let cell = self.library.examples.player.landing(&self.layout.terrain, cell).unwrap_or(near);
        self.group_at(cell, test)
    }

    /// A group at a place to stand: by itself if it suits the ground there, or else with its own.
    fn group_at(&mut self, cell: Cell, test: impl Fn(&GroupMember) -> bool) -> Option<Proposal> {
        let examples = &self.library.examples;
        let is_wanted = |&group: &usize| {
            examples.groups[group].members.iter().any(&test)
                && examples.may_move(&examples.groups[group])
        };
        let group =
            self.random.pick(&Vec::from_iter((0..examples.groups.len()).filter(is_wanted)))?;
        let own = &examples.groups[group];
        let is_on_ground =
            examples.player.has_gravity() && examples.has_terrain(own.host, Roles::GROUND);
        let placed = PlacedGroup { group, host: if is_on_ground { cell.below() } else { cell } };
        if self.layout.suits(placed) {
            return Some(Proposal::Place(placed));
        }
        let seeds = own.needs.iter().map(|(by, _)| placed.host.offset(by.x, by.y)).collect();
        self.cut(Placing::new(own.host, placed.host).into(), seeds)
    }
}
