//! Choosing a piece that might make a cell as a plan needs it.

use super::{Proposal, Proposer};
use crate::art::ExampleCell;
use crate::game::{Role, Roles};
use crate::level::{Cell, Region};
use crate::pieces::piece::{PieceSource, Placing};
use crate::pieces::plan::Plan;

/// How many places in the examples are held against a plan, and how far around the cell.
const PLACES_COMPARED: usize = 16;
const COMPARED: (i32, i32) = (3, 2);
/// What a cell that is as planned counts for, beside one that has to change for nothing.
const AS_PLANNED: i32 = 5;
/// How far the level's own ground may be moved, and how far a piece is meant to help to each side.
const FURTHEST_MOVE: i32 = 9;
const HELPED: [i32; 6] = [0, 1, 2, 3, 5, 8];
/// How far to each side of a cell one new ledge reaches.
const LEDGE_REACH: i32 = 20;

impl Proposer<'_> {
    pub fn for_plan(&mut self, plan: &Plan, cell: Cell) -> Option<Proposal> {
        let (choice, need) = (self.random.below(10), plan.needs[cell]);
        if need.contains(self.layout.terrain[cell]) {
            return self.against_standing(Some(plan), cell);
        }
        let source = match choice {
            0..3 if plan.is_floor(cell) => return self.ledge(plan, cell),
            0..6 => self.like_plan(plan, cell)?,
            6..9 => self.moved_to(cell, need)?,
            _ => PieceSource::Plain(
                *self.library.examples.theme().sources.plain.get(&need.iter().next()?)?,
            ),
        };
        let is_helped = |&it: &Cell| {
            let is_met = |terrain| plan.needs[it].contains(terrain);
            !is_met(self.layout.terrain[it])
                && source.terrain_at(self.layout, it).is_some_and(is_met)
        };
        let reach = self.random.pick(&HELPED)?;
        let near = Region::at(cell).grown(reach, reach).intersection(self.layout.size().region());
        let seeds = near.cells().filter(is_helped).collect();
        self.cut(source, seeds)
    }

    /// Takes a place to stand away: by raising its floor to the way, by a danger, or by a pit.
    pub(super) fn against_standing(&mut self, plan: Option<&Plan>, cell: Cell) -> Option<Proposal> {
        let mut above = (0..cell.y).rev().map(|y| Cell { y, ..cell });
        let floor = plan.and_then(|plan| Some((plan, above.find(|&it| plan.is_floor(it))?)));
        match (self.random.below(10), floor) {
            (0..3, Some((plan, floor))) => self.ledge(plan, floor),
            (0..4, _) => {
                let floor = self.moved_to(cell, !Roles::PASSABLE)?;
                let seeds = self.seeds(cell);
                self.cut(floor, seeds)
            }
            (4..6, _) => {
                let source =
                    self.random.pick(&self.library.study.cells_by_role[Role::Deadly as usize])?;
                let at = cell.offset(0, self.random.below(2) as i32);
                let seeds = Region::at(at).grown(self.between(0, 3), 0).cells().collect();
                self.cut(Placing::new(source, at).into(), seeds)
            }
            (6, _) => self.clear(cell.below(), Role::Open),
            _ => self.reshape(cell),
        }
    }

    /// The place in the examples, of a few, that is most as the plan is around a cell.
    fn like_plan(&mut self, plan: &Plan, cell: Cell) -> Option<PieceSource> {
        let (study, layout) = (&self.library.study, self.layout);
        let near = self.around(cell, 2);
        let stand = plan.way.iter().copied().min_by_key(|it| it.distance(near))?;
        let (places, at) = match plan.needs[cell].iter().next()? {
            _ if plan.is_floor(cell) => (&study.floors, cell.above()),
            Role::Open if stand.distance(cell) <= 3 && self.random.chance(0.6) => {
                (&study.floors, stand)
            }
            role => (&study.cells_by_role[role as usize], cell),
        };
        let window =
            Region::at(cell).grown(COMPARED.0, COMPARED.1).intersection(layout.size().region());
        let likeness = |source: &PieceSource| {
            let of_cell = |it: Cell| {
                let (new, need) =
                    (source.terrain_at(layout, it).unwrap_or(Role::Open), plan.needs[it]);
                AS_PLANNED * i32::from(need.contains(new)) + i32::from(new == layout.terrain[it])
            };
            window.cells().map(of_cell).sum::<i32>()
        };
        let drawn = (0..PLACES_COMPARED).filter_map(|_| self.random.pick(places));
        drawn.map(|it| Placing::new(it, at).into()).max_by_key(likeness)
    }

    /// The level moved so that the nearest terrain of some roles in one direction comes to a cell.
    fn moved_to(&mut self, cell: Cell, roles: Roles) -> Option<PieceSource> {
        let first = self.random.below(4);
        let found =
            Cell::default().neighbours().into_iter().cycle().skip(first).take(4).find_map(|by| {
                let has =
                    |steps: &i32| self.layout.has(cell.offset(-steps * by.x, -steps * by.y), roles);
                Some((by, (1..=FURTHEST_MOVE).find(has)?))
            });
        let (by, steps) = found?;
        let steps = steps + if by.y == 0 { self.random.pick(&[0, 0, 1, 2, 4])? } else { 0 };
        Some(PieceSource::Moved(Cell::new(steps * by.x, steps * by.y)))
    }

    /// A ledge of the examples, made as wide as the planned floor that has a cell. It may also be
    /// made to reach down to the ground.
    fn ledge(&mut self, plan: &Plan, floor: Cell) -> Option<Proposal> {
        let (ledge, examples) =
            (self.random.pick(&self.library.study.ledges)?, &self.library.examples);
        let [left, right] = [-1, 1].map(|side| {
            let planned =
                (1..=LEDGE_REACH).take_while(|it| plan.is_floor(floor.offset(side * it, 0)));
            let (planned, spare) =
                (planned.count() as i32, self.random.pick(&[0, 0, 1, 2, 3]).unwrap_or(0));
            let is_spare = |it: &i32| {
                plan.needs.get(floor.offset(side * (planned + it), 0)) == Some(Roles::ANY)
            };
            planned + (1..=spare).take_while(is_spare).count() as i32
        });
        let (at, width) = (floor.offset(-left, -1), left + 1 + right);
        let side = self.random.pick(&[(-1, -1), (ledge.width, width)])?;
        let depth = |is_ground: &dyn Fn(i32) -> bool, rows: i32| {
            (1..rows).find(|&it| is_ground(it)).unwrap_or(rows)
        };
        let own = |dy| ExampleCell { cell: ledge.first.cell.offset(side.0, dy), ..ledge.first };
        let own_rows = examples.theme().size_of(ledge.first.example).height - ledge.first.cell.y;
        let own_depth = depth(&|dy| examples.has_terrain(own(dy), Roles::GROUND), own_rows);
        let rows = self.layout.size().height - at.y;
        let wanted = depth(&|dy| self.layout.has(at.offset(side.1, dy), Roles::GROUND), rows);
        let reaches_down = own_depth.min(wanted) > 1 && self.random.chance(0.6);
        let placing = Placing {
            stretch_after: Cell::new(
                (ledge.width.min(width) - 1) / 2,
                own_depth.min(wanted).min(3) - 1,
            ),
            stretch: Cell::new(
                width - ledge.width,
                if reaches_down { wanted - own_depth } else { 0 },
            ),
            ..Placing::new(ledge.first, at)
        };
        self.cut(placing.into(), Region::new(at.x, at.y, width, 2).cells().collect())
    }
}
