//! What an agent can tell from the rules alone: what is worth walking to, and how near a win is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use crate::budget::{Budget, OutOfBudget};
use crate::level::{Cell, Grid};
use crate::vgdl::engine::SpriteState;
use crate::vgdl::rulebook::{
    Effect, KillEffect, MoveEffect, ResourceCondition, ResourceEffect, SpriteBehaviour,
};
use crate::vgdl::{
    Rulebook, Simulator, SpriteClasses, SpriteKind, SpriteKinds, Termination, TerminationTest,
    WorldState,
};

/// What it is worth, in cells of walking, to be one sprite nearer to a win, and to collect
/// something. Both exceed a walk across a usual level, so progress always counts for more than
/// nearness.
const GOAL_WORTH: u32 = 150;
const COLLECTABLE_WORTH: u32 = 50;
/// What it is worth to push something one cell nearer to where it is used up. It exceeds the walk
/// round to another side of it.
const PUSH_WORTH: u32 = 6;
/// Surviving so many ticks is worth as much as one sprite, in a game that is won by lasting.
const TICKS_TO_A_GOAL: u32 = 16;
/// What it costs to cross a wall that can be broken, or ground that kills.
const COSTLY_STEP: u32 = 10;
/// The distance of a cell from which no target can be reached.
const FAR: u32 = 40;
/// More spawns than this would not come before a game's last tick.
const MOST_SPAWNS: u32 = 2000;
/// The most cells of distances that are remembered.
const MOST_REMEMBERED: usize = 1 << 22;

/// How far each cell is from the nearest thing worth walking to.
pub(crate) type TargetDistances = Rc<Grid<Option<u32>>>;

/// Estimates how far a world is from a win, and where the avatar should go next.
pub(crate) struct WinHeuristic<'a> {
    simulator: &'a Simulator,
    /// For each kind of avatar, what it gains by touching.
    collectables: Vec<Vec<Collectable>>,
    all_collectables: SpriteKinds,
    /// What must go for the game to be won.
    goals: SpriteKinds,
    /// What it may help to push or to step on, when there is nothing to take.
    pushable: SpriteKinds,
    /// For each kind, what uses it up when it is pushed there.
    push_targets: Vec<SpriteKinds>,
    walls: SpriteKinds,
    costly: SpriteKinds,
    remembered: FxHashMap<u64, TargetDistances>,
}

/// A kind that an avatar takes by touching it, if it carries the right amount.
struct Collectable {
    kind: SpriteKind,
    needs: Option<ResourceCondition>,
}

impl<'a> WinHeuristic<'a> {
    pub fn new(simulator: &'a Simulator) -> Self {
        let (rulebook, classes) =
            (&*simulator.rulebook, SpriteClasses::corrected(&simulator.rulebook));
        let collectables: Vec<_> =
            rulebook.kinds().map(|kind| collectables(rulebook, &classes, kind)).collect();
        let winning = rulebook
            .terminations
            .iter()
            .filter(|it| it.wins && it.test != TerminationTest::AtLeast);
        let pushed =
            rulebook.subjects_of(|it| matches!(it, Effect::Move(MoveEffect::BounceForward)));
        let (removable, still) = (
            rulebook.removable(),
            rulebook.kinds_where(|kind_definition| kind_definition.is_still()),
        );
        Self {
            simulator,
            all_collectables: collectables
                .iter()
                .flatten()
                .map(|collectable| collectable.kind)
                .collect(),
            collectables,
            goals: winning.flat_map(|it| rulebook.counted_by(it)).collect::<SpriteKinds>()
                - classes.avatar,
            pushable: pushed - classes.avatar,
            push_targets: rulebook
                .kinds()
                .map(|kind| push_targets(rulebook, kind, pushed - classes.avatar) - classes.avatar)
                .collect(),
            walls: classes.solid - removable,
            costly: (classes.solid & removable) | (classes.harmful & still),
            remembered: FxHashMap::default(),
        }
    }

    /// How far a world seems to be from a win, apart from the walk to the next target.
    pub fn distance_to_win(&self, world: &WorldState) -> u32 {
        let winning = self.simulator.rulebook.terminations.iter().filter(|it| it.wins);
        let goals = winning.map(|termination| self.shortfall(world, termination)).min();
        (GOAL_WORTH.saturating_mul(goals.unwrap_or(0)))
            .saturating_add(COLLECTABLE_WORTH * world.count(self.all_collectables))
            .saturating_add(
                world
                    .dynamic()
                    .iter()
                    .map(|it| self.work_left(world, it))
                    .fold(0, u32::saturating_add),
            )
    }

    /// What a count of sprites does not show: the goals that one has yet to spawn, its health if it
    /// is a goal, and how far it has yet to be pushed.
    fn work_left(&self, world: &WorldState, sprite: &SpriteState) -> u32 {
        let definition = self.simulator.rulebook.kind_definition(sprite.kind);
        let mut work = match &definition.behaviour {
            SpriteBehaviour::Spawner(spawner)
                if definition.spawned_kinds().overlaps(self.goals) =>
            {
                GOAL_WORTH
                    * spawner.total.unwrap_or(0).saturating_sub(sprite.tally).min(MOST_SPAWNS)
            }
            _ => 0,
        };
        if self.goals.contains(sprite.kind) && definition.health > 0 {
            work += (GOAL_WORTH as f32 * (sprite.health as f32 / definition.health as f32).min(1.0))
                as u32;
        }
        let targets = self.push_targets[sprite.kind.index()];
        if !targets.is_empty() {
            let here = self.simulator.cell_at(sprite.at);
            let nearest =
                self.cells(world, targets).map(|it| it.distance(here).unsigned_abs()).min();
            work += GOAL_WORTH + PUSH_WORTH * nearest.unwrap_or(FAR).min(FAR);
        }
        work
    }

    fn shortfall(&self, world: &WorldState, termination: &Termination) -> u32 {
        match termination.test {
            TerminationTest::Timeout => {
                termination.limit.saturating_sub(world.tick) / TICKS_TO_A_GOAL
            }
            _ => self.simulator.tally(world, termination).abs_diff(termination.limit),
        }
    }

    /// How far the avatar is from the next target.
    pub fn walk(&self, world: &WorldState, distances: &TargetDistances) -> u32 {
        let here = self.simulator.avatar_cell(world);
        here.and_then(|cell| distances.get(cell).flatten()).unwrap_or(FAR)
    }

    /// The distance from each cell to the nearest target. Working out a new map spends some of the
    /// budget.
    pub fn distances(
        &mut self,
        world: &WorldState,
        budget: &mut Budget<'_>,
    ) -> Result<TargetDistances, OutOfBudget> {
        let held = |resource| world.inventory().find(|it| it.0 == resource).map_or(0, |it| it.1);
        let can_be_taken = |collectable: &&Collectable| {
            collectable.needs.is_none_or(|it| it.is_met_by(held(it.resource())))
        };
        let collectables =
            world.avatar().into_iter().flat_map(|avatar| &self.collectables[avatar.kind.index()]);
        let collectables =
            collectables.filter(can_be_taken).map(|collectable| collectable.kind).collect();
        let choices = [collectables, self.pushable, self.goals];
        let targets = choices.into_iter().find(|&it| world.count(it) > 0).unwrap_or_default();
        let mut hasher = FxHasher::default();
        (targets, world.removed_static_sprites()).hash(&mut hasher);
        let matters = targets | self.walls | self.costly;
        for sprite in world.dynamic().iter().filter(|sprite| matters.contains(sprite.kind)) {
            (sprite.kind, self.simulator.cell_at(sprite.at)).hash(&mut hasher);
        }
        if let Some(known) = self.remembered.get(&hasher.finish()) {
            return Ok(Rc::clone(known));
        }
        let area = self.simulator.size.area();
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
        let world = self.simulator.initial();
        let reach = self.spread(world, self.simulator.avatar_cell(world).into_iter());
        let wanted = self.cells(world, self.goals | self.all_collectables);
        let mut cells: Vec<_> = wanted.filter(|&cell| reach.get(cell) == Some(None)).collect();
        tiny_sort::stable::sort_by_key(&mut cells, |cell| (cell.y, cell.x));
        cells.dedup();
        cells
    }

    fn cells(&self, world: &WorldState, kinds: SpriteKinds) -> impl Iterator<Item = Cell> {
        self.simulator.sprites(world, kinds).map(|(_, at)| self.simulator.cell_at(at))
    }

    fn spread(&self, world: &WorldState, sources: impl Iterator<Item = Cell>) -> Grid<Option<u32>> {
        let mut costs = Grid::filled(self.simulator.size, Some(1));
        self.cells(world, self.costly).for_each(|cell| costs.set(cell, Some(COSTLY_STEP)));
        self.cells(world, self.walls).for_each(|cell| costs.set(cell, None));
        let mut distances = Grid::filled(self.simulator.size, None);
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

/// What a pushed kind is used up on, or uses up, without losing the game.
fn push_targets(rulebook: &Rulebook, kind: SpriteKind, pushable: SpriteKinds) -> SpriteKinds {
    let losing = rulebook.terminations.iter().filter(|it| !it.wins);
    let fatal: SpriteKinds = losing.flat_map(|it| rulebook.counted_by(it)).collect();
    let rules = rulebook.rules().filter(|(.., rule)| {
        pushable.contains(kind)
            && rule.effect.removes_subject()
            && rule.effect.product().is_none_or(|it| !fatal.contains(it))
    });
    rules
        .flat_map(|(subjects, objects, _)| {
            match (subjects.contains(kind), objects.contains(kind)) {
                (true, _) => objects,
                (_, true) => subjects,
                _ => SpriteKinds::NONE,
            }
        })
        .collect()
}

/// What a kind of avatar takes out of play by touching it. Other kinds take nothing.
fn collectables(
    rulebook: &Rulebook,
    classes: &SpriteClasses,
    avatar: SpriteKind,
) -> Vec<Collectable> {
    let (mut collectables, spared) = (Vec::new(), classes.avatar | classes.harmful);
    for (subjects, objects, rule) in rulebook.rules().filter(|_| classes.avatar.contains(avatar)) {
        let taken = match &rule.effect {
            effect if objects.contains(avatar) && effect.removes_subject() => subjects,
            effect if subjects.contains(avatar) && effect.removes_object() => objects,
            _ => continue,
        };
        let needs = |kind| match rule.effect {
            Effect::Kill(KillEffect::IfOtherHas(amount)) => Some(amount),
            Effect::Resource(ResourceEffect::Collect { .. }) => Some(ResourceCondition::AtMost(
                kind,
                rulebook.kind_definition(kind).carrying_limit - 1,
            )),
            _ => None,
        };
        collectables.extend(
            (taken - spared).into_iter().map(|kind| Collectable { kind, needs: needs(kind) }),
        );
    }
    collectables
}
