//! Proof that a level cannot be won, under rules far easier than the real ones.
//!
//! The player's box flies wherever it fits, and passes through whatever is slanted. Only its height
//! is limited: it gets no further above the highest floor that it has touched than a jump could take
//! it. Any one key opens every door for it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, OutOfBudget};
use crate::game::{Role, Roles};
use crate::level::{Cell, Grid};
use crate::rules::{
    Alignments, BodyLevel, BodyRules, CollectedPickups, CollisionBox, DoorProgress, Length, PIXEL,
};

/// What may carry a player who touches it, besides a solid underfoot.
const SUPPORTS: Roles = Roles::FLOOR.with(&[Role::Door, Role::Spring, Role::MovingPlatform]);

/// A flood of the places at which the player lines up with edges. A place is a [`Cell`] of those.
pub(super) struct FlyingPlayer<'a> {
    rules: &'a BodyRules,
    level: &'a BodyLevel,
    alignments: Alignments,
    reached: FxHashSet<Cell>,
    /// Moves from one place to the next, those that end nearest to something needed first.
    moves: BinaryHeap<Reverse<(Length, [Cell; 2])>>,
    /// Moves that are too high for now, or lead through a door.
    put_off: Vec<[Cell; 2]>,
    /// How high the feet can get.
    highest: Length,
    has_key: bool,
    has_goal: bool,
    pub collected: CollectedPickups,
}

/// Whether some item, or every goal, is certainly out of reach.
pub(super) fn is_certain(rules: &BodyRules, level: &BodyLevel, budget: &mut Budget<'_>) -> bool {
    let mut player = FlyingPlayer::new(rules, level);
    player.fly(|player| player.needed().is_none(), budget).is_ok() && player.needed().is_some()
}

impl<'a> FlyingPlayer<'a> {
    pub fn new(rules: &'a BodyRules, level: &'a BodyLevel) -> Self {
        let (start, whole) = (rules.bounds(&rules.start(level)), level.bounds());
        let tops = level.boxes.all().iter().map(|it| it.bounds.top);
        let down = match (rules.is_top_down, level.has_roof) {
            (true, _) => (0, whole.bottom - rules.height),
            (_, true) => (PIXEL - rules.height, whole.bottom - 1),
            (_, false) => (tops.fold(0, Length::min) - rules.height, whole.bottom - 1),
        };
        let limits = [((0, whole.right - rules.width), start.left), (down, start.top)];
        let limits = limits.map(|((least, most), own)| (own.min(least), own.max(most)));
        let own = [vec![start.left], vec![start.top]];
        let alignments = Alignments::new(&level.boxes, [rules.width, rules.height], limits, own);
        let index = |axis: usize, at| alignments.0[axis].partition_point(|&it| it < at) as i32;
        let place = Cell::new(index(0, start.left), index(1, start.top));
        let has_no_limit = rules.is_top_down || rules.wall_jump;
        Self {
            rules,
            level,
            alignments,
            reached: FxHashSet::default(),
            moves: BinaryHeap::from([Reverse((0, [place; 2]))]),
            put_off: Vec::new(),
            highest: if has_no_limit { Length::MIN } else { start.bottom - rules.jump_height() },
            has_key: false,
            has_goal: level.goals.is_empty(),
            collected: CollectedPickups::default(),
        }
    }

    /// Goes on until it has been everywhere, or `is_done`.
    pub fn fly(
        &mut self,
        is_done: impl Fn(&Self) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), OutOfBudget> {
        while let Some(Reverse((_, [from, to]))) = self.moves.pop().filter(|_| !is_done(self)) {
            if self.reached.contains(&to) {
                continue;
            }
            budget.spend()?;
            let (body, swept) = (self.box_at(to), self.box_at(from).union(self.box_at(to)));
            if self.is_walled(swept) {
                continue;
            }
            if body.bottom < self.highest || !self.has_key && self.is_locked(swept) {
                self.put_off.push([from, to]);
                continue;
            }
            self.reached.insert(to);
            let could = (self.highest, self.has_key);
            self.touch(body);
            let mut moves = Vec::from(to.neighbours().map(|next| [to, next]));
            if could != (self.highest, self.has_key) {
                moves.append(&mut self.put_off);
            }
            moves.into_iter().for_each(|it| self.add(it));
        }
        Ok(())
    }

    /// The cells that the middle of its feet has been in.
    pub fn cells(&self) -> Grid<bool> {
        let mut cells = Grid::filled(self.level.boxes.size(), false);
        for place in self.alignments.size().cells().filter(|it| self.reached.contains(it)) {
            let body = self.box_at(place);
            cells.set(self.level.boxes.cell_at(body.middle_x(), body.bottom - 1), true);
        }
        cells
    }

    /// Something that a win needs, and that it has not touched.
    fn needed(&self) -> Option<CollisionBox> {
        let mut items = self.level.items.iter().enumerate();
        let item = items.find(|&(number, _)| !self.collected.contains(number)).map(|(_, it)| it);
        item.or(self.level.goals.first().filter(|_| !self.has_goal)).copied()
    }

    fn add(&mut self, [from, to]: [Cell; 2]) {
        if self.alignments.size().contains(to) && !self.reached.contains(&to) {
            let body = self.box_at(to);
            let distance =
                |it: CollisionBox| (it.left - body.left).abs() + (it.top - body.top).abs();
            self.moves.push(Reverse((self.needed().map_or(0, distance), [from, to])));
        }
    }

    fn box_at(&self, place: Cell) -> CollisionBox {
        let [xs, ys] = &self.alignments.0;
        let (left, top) = (xs[place.x as usize], ys[place.y as usize]);
        CollisionBox { left, top, right: left + self.rules.width, bottom: top + self.rules.height }
    }

    /// From the side, a fast player may pass a thin danger between two ticks.
    fn is_walled(&self, area: CollisionBox) -> bool {
        let walls = Roles::SOLID.with(if self.rules.is_top_down { &[Role::Deadly] } else { &[] });
        let mut is_walled = false;
        self.level.boxes.for_each_around(walls, area, |it| is_walled |= !it.is_slanted);
        is_walled
    }

    fn is_locked(&self, area: CollisionBox) -> bool {
        let mut is_locked = false;
        self.level.boxes.for_each(Role::Door.into(), area, |door| {
            let mut doors = self.level.doors.iter();
            is_locked |=
                !doors.any(|it| it.lets_through(door.number as usize, DoorProgress::default()));
        });
        is_locked
    }

    /// Meeting at an edge counts, since no place is any further in.
    fn touch(&mut self, body: CollisionBox) {
        let (rules, level) = (self.rules, self.level);
        let roles = SUPPORTS.with(&[Role::Key, Role::Goal, level.collects]);
        level.boxes.for_each_around(roles, body.grown(1), |found| {
            let launch = match found.role {
                Role::Key => return self.has_key = true,
                Role::Goal => return self.has_goal = true,
                Role::Item | Role::Bonus => return self.collected.insert(found.number as usize),
                Role::Spring => rules.spring.map_or(0, |it| (it / rules.gravity + 1) * it / 2),
                _ => 0,
            };
            // A slope gives a little height beyond its top, as does the last tick on a ladder.
            let highest = found.bounds.top
                - launch
                - rules.jump_height()
                - rules.climb
                - 2 * rules.run
                - PIXEL;
            let is_underfoot = || {
                let side = (found.bounds.middle_x() - body.middle_x()).signum();
                found.bounds.top == body.bottom
                    && (found.bounds.overlaps(body.moved(0, 1))
                        || !self.is_walled(body.moved(side, 0)))
            };
            if highest < self.highest
                && (found.is_slanted || !Roles::SOLID.contains(found.role) || is_underfoot())
            {
                self.highest = highest;
            }
        });
    }
}
