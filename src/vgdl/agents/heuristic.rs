//! What an agent can tell from the rules alone: what is worth walking to, and how near a win is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid};
use crate::vgdl::rulebook::{Effect, KillEffect, MoveEffect, ResourceCondition, ResourceEffect};
use crate::vgdl::{
    Rulebook, Simulator, SpriteClasses, SpriteKind, SpriteKinds, Termination, TerminationTest,
    WorldState,
};

/// What it is worth, in cells of walking, to be one sprite nearer to a win, and to take a lure.
const GOAL_WORTH: u32 = 150;
const LURE_WORTH: u32 = 50;
/// Surviving so many ticks is worth as much as one sprite, in a game that is won by lasting.
const TICKS_TO_A_GOAL: u32 = 16;
/// What it costs to cross a wall that can be broken, or ground that kills.
const HINDRANCE: u32 = 10;
/// The distance of a cell from which no target can be reached.
const FAR: u32 = 40;
/// The most cells of distances that are remembered.
const MOST_REMEMBERED: usize = 1 << 22;

/// How far each cell is from the nearest thing worth walking to.
pub(crate) type TargetDistances = Rc<Grid<Option<u32>>>;

pub(crate) struct WinHeuristic<'a> {
    stage: &'a Simulator,
    /// For each kind of avatar, what it gains by touching.
    lures: Vec<Vec<Collectable>>,
    all_lures: SpriteKinds,
    /// What must go for the game to be won.
    goals: SpriteKinds,
    /// What it may help to push or to step on, when there is nothing to take.
    levers: SpriteKinds,
    walls: SpriteKinds,
    hindrances: SpriteKinds,
    remembered: FxHashMap<u64, TargetDistances>,
}

/// A kind that an avatar takes by touching it, if it carries the right amount.
struct Collectable {
    kind: SpriteKind,
    needs: Option<ResourceCondition>,
}

impl<'a> WinHeuristic<'a> {
    pub fn new(stage: &'a Simulator) -> Self {
        let (book, classes) = (&*stage.book, SpriteClasses::corrected(&stage.book));
        let lures: Vec<_> = book.kinds().map(|kind| lures(book, &classes, kind)).collect();
        let winning =
            book.terminations.iter().filter(|it| it.wins && it.test != TerminationTest::AtLeast);
        let pushed = book.subjects_of(|it| matches!(it, Effect::Move(MoveEffect::BounceForward)));
        let (removable, still) = (book.removable(), book.kinds_where(|breed| breed.is_still()));
        Self {
            stage,
            all_lures: lures.iter().flatten().map(|lure| lure.kind).collect(),
            lures,
            goals: winning.flat_map(|it| book.counted_by(it)).collect::<SpriteKinds>()
                - classes.avatar,
            levers: pushed - classes.avatar,
            walls: classes.solid - removable,
            hindrances: (classes.solid & removable) | (classes.harmful & still),
            remembered: FxHashMap::default(),
        }
    }

    /// How far a world seems to be from a win, apart from the walk to the next target.
    pub fn debt(&self, world: &WorldState) -> u32 {
        let winning = self.stage.book.terminations.iter().filter(|it| it.wins);
        let goals = winning.map(|termination| self.shortfall(world, termination)).min();
        (GOAL_WORTH.saturating_mul(goals.unwrap_or(0)))
            .saturating_add(LURE_WORTH * world.count(self.all_lures))
    }

    fn shortfall(&self, world: &WorldState, termination: &Termination) -> u32 {
        match termination.test {
            TerminationTest::Timeout => {
                termination.limit.saturating_sub(world.tick) / TICKS_TO_A_GOAL
            }
            _ => self.stage.tally(world, termination).abs_diff(termination.limit),
        }
    }

    /// How far the avatar is from the next target.
    pub fn walk(&self, world: &WorldState, distances: &TargetDistances) -> u32 {
        let here = self.stage.avatar_cell(world);
        here.and_then(|cell| distances.get(cell).flatten()).unwrap_or(FAR)
    }

    /// A new map costs some of the budget.
    pub fn distances(
        &mut self,
        world: &WorldState,
        budget: &mut Budget<'_>,
    ) -> Result<TargetDistances, OutOfBudget> {
        let held = |resource| world.inventory().find(|it| it.0 == resource).map_or(0, |it| it.1);
        let is_ripe =
            |lure: &&Collectable| lure.needs.is_none_or(|it| it.is_met_by(held(it.resource())));
        let lures = world.avatar().into_iter().flat_map(|avatar| &self.lures[avatar.kind.index()]);
        let lures = lures.filter(is_ripe).map(|lure| lure.kind).collect();
        let choices = [lures, self.levers, self.goals];
        let targets = choices.into_iter().find(|&it| world.count(it) > 0).unwrap_or_default();
        let mut hasher = FxHasher::default();
        (targets, world.removed_fixtures()).hash(&mut hasher);
        let matters = targets | self.walls | self.hindrances;
        for sprite in world.loose().iter().filter(|sprite| matters.contains(sprite.kind)) {
            (sprite.kind, self.stage.cell_at(sprite.at)).hash(&mut hasher);
        }
        if let Some(known) = self.remembered.get(&hasher.finish()) {
            return Ok(Rc::clone(known));
        }
        let area = self.stage.size.area();
        budget.spend_many(area as u64 / 16)?;
        if self.remembered.len() * area > MOST_REMEMBERED {
            self.remembered.clear();
        }
        let distances = Rc::new(self.spread(world, self.cells(world, targets)));
        self.remembered.insert(hasher.finish(), Rc::clone(&distances));
        Ok(distances)
    }

    /// The cells of the goals, and of what leads to them, that lasting walls keep the avatar from.
    pub fn walled_off(&self) -> Vec<Cell> {
        let world = self.stage.opening();
        let reach = self.spread(world, self.stage.avatar_cell(world).into_iter());
        let wanted = self.cells(world, self.goals | self.all_lures);
        let mut cells: Vec<_> = wanted.filter(|&cell| reach.get(cell) == Some(None)).collect();
        cells.sort_by_key(|cell| (cell.y, cell.x));
        cells.dedup();
        cells
    }

    fn cells(&self, world: &WorldState, kinds: SpriteKinds) -> impl Iterator<Item = Cell> {
        self.stage.sprites(world, kinds).map(|(_, at)| self.stage.cell_at(at))
    }

    fn spread(&self, world: &WorldState, sources: impl Iterator<Item = Cell>) -> Grid<Option<u32>> {
        let mut costs = Grid::filled(self.stage.size, Some(1));
        self.cells(world, self.hindrances).for_each(|cell| costs.set(cell, Some(HINDRANCE)));
        self.cells(world, self.walls).for_each(|cell| costs.set(cell, None));
        let mut distances = Grid::filled(self.stage.size, None);
        let mut queue: BinaryHeap<_> = sources.map(|cell| Reverse((0, cell))).collect();
        queue.iter().for_each(|&Reverse((_, cell))| distances.set(cell, Some(0)));
        while let Some(Reverse((distance, cell))) = queue.pop() {
            // Leaving a cell costs the same whichever way, so the first to reach one is the best.
            let onward = distance + costs.get(cell).flatten().unwrap_or(1);
            for next in cell.neighbours() {
                if costs.get(next).flatten().is_some() && distances[next].is_none() {
                    distances[next] = Some(onward);
                    queue.push(Reverse((onward, next)));
                }
            }
        }
        distances
    }
}

/// What a kind of avatar takes out of play by touching it. Other kinds take nothing.
fn lures(book: &Rulebook, classes: &SpriteClasses, avatar: SpriteKind) -> Vec<Collectable> {
    let (mut lures, spared) = (Vec::new(), classes.avatar | classes.harmful);
    for (subjects, objects, rule) in book.rules().filter(|_| classes.avatar.contains(avatar)) {
        let taken = match &rule.effect {
            effect if objects.contains(avatar) && effect.removes_subject() => subjects,
            effect if subjects.contains(avatar) && effect.removes_object() => objects,
            _ => continue,
        };
        let needs = |kind| match rule.effect {
            Effect::Kill(KillEffect::IfOtherHas(amount)) => Some(amount),
            Effect::Stock(ResourceEffect::Collect { .. }) => {
                Some(ResourceCondition::AtMost(kind, book.breed(kind).carrying_limit - 1))
            }
            _ => None,
        };
        lures.extend(
            (taken - spared).into_iter().map(|kind| Collectable { kind, needs: needs(kind) }),
        );
    }
    lures
}
