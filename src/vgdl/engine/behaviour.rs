//! What sprites other than the avatar do with their turn.

use smallvec::SmallVec;

use super::sprite::{Liveness, PixelPosition, SpriteState};
use super::tick::Tick;
use super::world::{ChaseMemory, SpriteId};
use crate::vgdl::rulebook::{ChaseMode, SpawnerBehaviour};
use crate::vgdl::{SpriteBehaviour, SpriteDirection, SpriteKind};

impl Tick<'_> {
    #[inline]
    pub(super) fn update(&mut self, kind: SpriteKind, nth: u32) {
        let (id, kind_definition, cell_size) = (
            SpriteId::Dynamic(kind, nth),
            self.rulebook.kind_definition(kind),
            self.simulator.cell_size,
        );
        let index = self.world.range(kind).start + nth as usize;
        let sprite = &mut self.world.dynamic[index];
        if sprite.liveness != Liveness::Alive {
            return;
        }
        sprite.prepare();
        let last_update = match kind_definition.behaviour {
            SpriteBehaviour::Spawner(ref spawner) => return self.run_spawner(id, spawner),
            SpriteBehaviour::Missile { last_update, aims_at_random } => {
                if aims_at_random && sprite.age == 1 {
                    sprite.orientation = SpriteDirection::ALL[self.world.rng.below(4)];
                }
                last_update
            }
            SpriteBehaviour::Flicker { last_update }
            | SpriteBehaviour::Spreader { last_update, .. } => Some(last_update),
            _ => None,
        };
        sprite.drift(kind_definition, cell_size);
        let SpriteState { at, age, .. } = *sprite;
        match kind_definition.behaviour {
            SpriteBehaviour::Spreader { child, chance, .. } if age == 2 => {
                for direction in SpriteDirection::ALL {
                    if self.world.rng.chance(chance) {
                        self.create(child, at.moved(direction, cell_size));
                    }
                }
            }
            SpriteBehaviour::Walker { persistence, hunt } => {
                let direction = hunt.and_then(|hunt| self.hunt(hunt, &self.get(id)));
                let direction = direction.unwrap_or_else(|| self.wander(index, persistence));
                self.world.dynamic[index].step(kind_definition, direction, 0.0, cell_size);
            }
            _ => {}
        }
        if last_update.is_some_and(|last| age >= last) {
            self.mark(id);
        }
    }

    fn run_spawner(&mut self, id: SpriteId, spawner: &SpawnerBehaviour) {
        let (mut parent, cell_size, now) =
            (self.get(id), self.simulator.cell_size, self.world.tick);
        let kind_definition = self.rulebook.kind_definition(parent.kind);
        if spawner.roams {
            parent.step(kind_definition, self.any_direction(), 0.0, cell_size);
        }
        let first = *parent.memory.get_or_insert(now as u16);
        if (u32::from(first) + now).is_multiple_of(kind_definition.cooldown)
            && self.world.rng.chance(spawner.chance)
        {
            let picked = spawner.picks_one.then(|| self.world.rng.pick(&spawner.children));
            for &child in picked.as_ref().map_or(&spawner.children[..], Option::as_slice) {
                let created = self.create(child, parent.at);
                let Some(child) = created.and_then(|id| self.world.get_mut(id)) else { continue };
                let choices = [spawner.child_orientation, child.orientation, parent.orientation];
                let chosen = choices.into_iter().find(|&it| it != SpriteDirection::NONE);
                child.orientation = chosen.unwrap_or_default();
                parent.tally += 1;
            }
        }
        parent.drift(kind_definition, cell_size);
        if let Some(sprite) = self.world.get_mut(id) {
            *sprite = parent;
        }
        if spawner.total.is_some_and(|total| parent.tally >= total) {
            self.mark(id);
        }
    }

    pub(super) fn any_direction(&mut self) -> SpriteDirection {
        SpriteDirection::ALL[self.world.rng.below(4)]
    }

    fn wander(&mut self, index: usize, persistence: u32) -> SpriteDirection {
        let sprite = &mut self.world.dynamic[index];
        if sprite.tally < persistence {
            sprite.tally += 1;
        } else {
            (sprite.tally, sprite.memory) = (0, Some(self.world.rng.below(4) as u16));
        }
        sprite.memory.map_or(SpriteDirection::NONE, |way| SpriteDirection::ALL[usize::from(way)])
    }

    /// The direction in which a chaser moves, or `None` if it has no target.
    fn hunt(&mut self, hunt: ChaseMode, hunter: &SpriteState) -> Option<SpriteDirection> {
        match hunt {
            ChaseMode::BySight { prey, flees, range } => {
                let mut ways = SmallVec::<[SpriteDirection; 8]>::new();
                for target in
                    self.nearest(prey, hunter.at, range).iter().map(|&id| self.position(id))
                {
                    let is_nearer =
                        |way| hunter.at.moved(way, 1).distance(target) < hunter.at.distance(target);
                    ways.extend(
                        SpriteDirection::ALL.into_iter().filter(|&way| is_nearer(way) != flees),
                    );
                }
                self.world.rng.pick(&ways)
            }
            ChaseMode::ByPath { prey } => {
                let target = self.position(*self.nearest(prey, hunter.at, None).first()?);
                Some(self.way(hunter.at, target).unwrap_or_default())
            }
            ChaseMode::SameTarget { prey, random_step_chance } => {
                let strays = self.world.rng.chance(random_step_chance);
                let way = if strays { None } else { self.pursue(prey, hunter) };
                Some(way.unwrap_or_else(|| self.any_direction()))
            }
        }
    }

    /// The direction of the same target as before. Once the chaser reaches it, it takes the nearest
    /// other.
    fn pursue(&mut self, family: SpriteKind, hunter: &SpriteState) -> Option<SpriteDirection> {
        let pursuits = &mut self.world.pursuits;
        let known = pursuits.iter().position(|pursuit| pursuit.hunter == hunter.serial);
        let known = known.map(|place| pursuits.swap_remove(place));
        let current = |old: SpriteState| {
            let mut alike = self.world.dynamic[self.world.range(old.kind)].iter();
            alike.find(|sprite| sprite.serial == old.serial).copied().unwrap_or(old)
        };
        let prey = (known.map(|pursuit| current(pursuit.prey)).filter(|prey| prey.at != hunter.at))
            .or_else(|| Some(self.get(*self.nearest(family, hunter.at, None).first()?)))?;

        let direct = self.way(hunter.at, prey.at);
        let reachable = direct.map(|_| prey.at).or(known.and_then(|pursuit| pursuit.reachable));
        self.world.pursuits.push(ChaseMemory { hunter: hunter.serial, prey, reachable });
        Some(direct.or_else(|| self.way(hunter.at, reachable?)).unwrap_or_default())
    }

    fn way(&self, from: PixelPosition, to: PixelPosition) -> Option<SpriteDirection> {
        self.simulator
            .paths
            .first_step(from.cell(self.simulator.cell_size), to.cell(self.simulator.cell_size))
    }

    /// The members of a kind that are nearest to a point, and within range of it.
    fn nearest(
        &self,
        family: SpriteKind,
        to: PixelPosition,
        range: Option<i32>,
    ) -> SmallVec<[SpriteId; 4]> {
        let (mut nearest, mut least) = (SmallVec::new(), range.unwrap_or(i32::MAX));
        for id in self
            .rulebook
            .members(family)
            .into_iter()
            .flat_map(|it| self.simulator.ids(self.world, it))
        {
            let distance = self.position(id).distance(to);
            if distance < least {
                nearest.clear();
                least = distance;
            }
            if distance == least {
                nearest.push(id);
            }
        }
        nearest
    }
}
