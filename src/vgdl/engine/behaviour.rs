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
        let (id, breed, block) =
            (SpriteId::Loose(kind, nth), self.book.breed(kind), self.stage.block);
        let index = self.world.range(kind).start + nth as usize;
        let sprite = &mut self.world.loose[index];
        if sprite.fate != Liveness::Alive {
            return;
        }
        sprite.prepare();
        let last_update = match breed.behaviour {
            SpriteBehaviour::Spawner(ref spawner) => return self.run_spawner(id, spawner),
            SpriteBehaviour::Missile { last_update, aims_at_random } => {
                if aims_at_random && sprite.age == 1 {
                    sprite.orientation = SpriteDirection::ALL[self.world.luck.below(4)];
                }
                last_update
            }
            SpriteBehaviour::Flicker { last_update }
            | SpriteBehaviour::Spreader { last_update, .. } => Some(last_update),
            _ => None,
        };
        sprite.drift(breed, block);
        let SpriteState { at, age, .. } = *sprite;
        match breed.behaviour {
            SpriteBehaviour::Spreader { child, chance, .. } if age == 2 => {
                for direction in SpriteDirection::ALL {
                    if self.world.luck.chance(chance) {
                        self.create(child, at.moved(direction, block));
                    }
                }
            }
            SpriteBehaviour::Walker { persistence, hunt } => {
                let direction = hunt.and_then(|hunt| self.hunt(hunt, &self.get(id)));
                let direction = direction.unwrap_or_else(|| self.wander(index, persistence));
                self.world.loose[index].step(breed, direction, 0.0, block);
            }
            _ => {}
        }
        if last_update.is_some_and(|last| age >= last) {
            self.mark(id);
        }
    }

    fn run_spawner(&mut self, id: SpriteId, spawner: &SpawnerBehaviour) {
        let (mut parent, block, now) = (self.get(id), self.stage.block, self.world.tick);
        let breed = self.book.breed(parent.kind);
        if spawner.roams {
            parent.step(breed, self.any_direction(), 0.0, block);
        }
        let first = *parent.memory.get_or_insert(now as u16);
        if (u32::from(first) + now).is_multiple_of(breed.cooldown)
            && self.world.luck.chance(spawner.chance)
        {
            let picked = spawner.picks_one.then(|| self.world.luck.pick(&spawner.children));
            for &child in picked.as_ref().map_or(&spawner.children[..], Option::as_slice) {
                let created = self.create(child, parent.at);
                let Some(child) = created.and_then(|id| self.world.get_mut(id)) else { continue };
                let choices = [spawner.child_orientation, child.orientation, parent.orientation];
                let chosen = choices.into_iter().find(|&it| it != SpriteDirection::NONE);
                child.orientation = chosen.unwrap_or_default();
                parent.tally += 1;
            }
        }
        parent.drift(breed, block);
        if let Some(sprite) = self.world.get_mut(id) {
            *sprite = parent;
        }
        if spawner.total.is_some_and(|total| parent.tally >= total) {
            self.mark(id);
        }
    }

    pub(super) fn any_direction(&mut self) -> SpriteDirection {
        SpriteDirection::ALL[self.world.luck.below(4)]
    }

    fn wander(&mut self, index: usize, persistence: u32) -> SpriteDirection {
        let sprite = &mut self.world.loose[index];
        if sprite.tally < persistence {
            sprite.tally += 1;
        } else {
            (sprite.tally, sprite.memory) = (0, Some(self.world.luck.below(4) as u16));
        }
        sprite.memory.map_or(SpriteDirection::NONE, |way| SpriteDirection::ALL[usize::from(way)])
    }

    /// The way that a hunter goes, unless it has nothing to go by.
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
                self.world.luck.pick(&ways)
            }
            ChaseMode::ByPath { prey } => {
                let target = self.position(*self.nearest(prey, hunter.at, None).first()?);
                Some(self.way(hunter.at, target).unwrap_or_default())
            }
            ChaseMode::Doggedly { prey, straying } => {
                let strays = self.world.luck.chance(straying);
                let way = if strays { None } else { self.pursue(prey, hunter) };
                Some(way.unwrap_or_else(|| self.any_direction()))
            }
        }
    }

    /// The way after the same prey as before, until the hunter is on it, and then after another.
    fn pursue(&mut self, family: SpriteKind, hunter: &SpriteState) -> Option<SpriteDirection> {
        let pursuits = &mut self.world.pursuits;
        let known = pursuits.iter().position(|pursuit| pursuit.hunter == hunter.serial);
        let known = known.map(|place| pursuits.swap_remove(place));
        let current = |old: SpriteState| {
            let mut alike = self.world.loose[self.world.range(old.kind)].iter();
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
        self.stage.paths.first_step(from.cell(self.stage.block), to.cell(self.stage.block))
    }

    /// The members of a kind that are nearest to a point, and within range of it.
    fn nearest(
        &self,
        family: SpriteKind,
        to: PixelPosition,
        range: Option<i32>,
    ) -> SmallVec<[SpriteId; 4]> {
        let (mut nearest, mut least) = (SmallVec::new(), range.unwrap_or(i32::MAX));
        for id in
            self.book.members(family).into_iter().flat_map(|it| self.stage.ids(self.world, it))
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
