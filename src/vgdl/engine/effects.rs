//! Carrying out a rule.
//!
//! Each family of effects gives `None` when a condition failed, and then the rule scores nothing.

use super::sprite::{Liveness, PixelPosition, SpriteState};
use super::tick::Tick;
use super::world::{HeldResource, SpriteId};
use crate::vgdl::rulebook::{
    CreateEffect, Effect, GlobalEffect, InteractionRule, KillEffect, MoveEffect, ResourceCondition,
    ResourceEffect, SpawnPlace,
};
use crate::vgdl::{SpriteBehaviour, SpriteDirection, SpriteKind};

impl<'a> Tick<'a> {
    /// At the level's edge there is no object, and a timer may have no subject either.
    pub(super) fn apply(
        &mut self,
        rule: &'a InteractionRule,
        subject: Option<SpriteId>,
        object: Option<SpriteId>,
    ) {
        let mut score = rule.score;
        let held = match (&rule.effect, subject) {
            (&Effect::Global(global), _) => {
                self.apply_global(global, object);
                Some(())
            }
            (&Effect::StartTimer { timer, delay }, _) => {
                self.world.pending_timers.push((self.world.tick + delay, timer));
                Some(())
            }
            (Effect::Unsupported, _) | (_, None) => Some(()),
            (Effect::Shield { from, effect }, Some(subject)) => {
                self.shields.push((self.get(subject).kind, *from, effect));
                Some(())
            }
            (&Effect::Move(motion), Some(subject)) => {
                self.displace(motion, subject, object.map(|id| self.get(id)));
                Some(())
            }
            (&Effect::Kill(killing), Some(subject)) => self.kill_if(killing, subject, object),
            (&Effect::Create(creation), Some(subject)) => self.make(creation, subject, object),
            (&Effect::Resource(stock), Some(subject)) => {
                self.change_resource(stock, subject, object, &mut score)
            }
        };
        self.world.score += held.map_or(0, |()| i64::from(score));
    }

    fn displace(&mut self, motion: MoveEffect, id: SpriteId, object: Option<SpriteState>) {
        let (mut sprite, cell_size) = (self.get(id), self.simulator.cell_size);
        let kind_definition = self.rulebook.kind_definition(sprite.kind);
        match (motion, object) {
            (MoveEffect::StepBack { is_flush: true }, Some(wall)) => {
                sprite.at = flush_against(&sprite, wall.at, cell_size);
            }
            (MoveEffect::StepBack { .. }, _) => sprite.at = sprite.was,
            (MoveEffect::BounceForward, Some(pusher)) => {
                let (heading, facing) = (pusher.heading(), pusher.orientation);
                let agree =
                    |part: i32, own: i32| if part.signum() * own < 0 { -part } else { part };
                let way = SpriteDirection {
                    x: agree(heading.x, facing.x),
                    y: agree(heading.y, facing.y),
                };
                sprite.step(kind_definition, way, pusher.speed, cell_size);
                sprite.orientation = way;
            }
            (MoveEffect::PullWithIt { snaps }, Some(carrier)) if !self.pulled.contains(&id) => {
                self.pulled.push(id);
                sprite.shift(kind_definition, carrier.heading(), carrier.speed, cell_size);
                sprite.at = if snaps { carrier.at } else { sprite.at };
            }
            (MoveEffect::TurnAround, _) => {
                sprite.at = sprite.was;
                for _ in 0..2 {
                    sprite.idle = kind_definition.cooldown;
                    sprite.step(kind_definition, SpriteDirection::DOWN, 0.0, cell_size);
                }
                sprite.orientation = sprite.orientation.reversed();
            }
            (MoveEffect::Reverse, _) => sprite.orientation = sprite.orientation.reversed(),
            (MoveEffect::Flip, _) => sprite.orientation = self.any_direction(),
            (MoveEffect::WrapAround, _) => self.wrap(&mut sprite),
            (MoveEffect::AttractGaze { chance, aligns }, Some(other))
                if sprite.is_oriented && other.is_oriented && self.world.rng.chance(chance) =>
            {
                sprite.orientation = other.orientation;
                match other.orientation {
                    _ if !aligns => {}
                    SpriteDirection::LEFT | SpriteDirection::RIGHT => sprite.at.y = other.at.y,
                    _ => sprite.at.x = other.at.x,
                }
            }
            (MoveEffect::Align { orients }, Some(other)) => {
                sprite.at = other.at;
                sprite.orientation = if orients { other.orientation } else { sprite.orientation };
            }
            (MoveEffect::TeleportToExit, Some(portal)) => {
                let Some(exit) = self.exit_of(portal.kind) else { return self.kill(id) };
                (sprite.at, sprite.idle) = (exit.at, 0);
                sprite.orientation =
                    if exit.is_oriented { exit.orientation } else { sprite.orientation };
            }
            _ => {}
        }
        if let Some(moved) = self.world.get_mut(id) {
            *moved = sprite;
        }
    }

    fn wrap(&self, sprite: &mut SpriteState) {
        let (size, cell_size) = (self.simulator.size, self.simulator.cell_size);
        match (sprite.orientation.x.signum(), sprite.orientation.y.signum()) {
            (1, _) => sprite.at.x = 0,
            (-1, _) => sprite.at.x = (size.width - 1) * cell_size,
            (_, 1) => sprite.at.y = 0,
            (_, -1) => sprite.at.y = (size.height - 1) * cell_size,
            _ => {}
        }
        sprite.idle = 0;
    }

    fn exit_of(&mut self, portal: SpriteKind) -> Option<SpriteState> {
        let SpriteBehaviour::Portal { exit } = self.rulebook.kind_definition(portal).behaviour
        else {
            return None;
        };
        let exits = self.ids(exit?.into());
        self.world.rng.pick(&exits).map(|id| self.get(id))
    }

    fn kill_if(
        &mut self,
        killing: KillEffect,
        id: SpriteId,
        object: Option<SpriteId>,
    ) -> Option<()> {
        let (sprite, other) = (self.get(id), object.map(|id| self.get(id)));
        let dies = match killing {
            KillEffect::Always => true,
            KillEffect::Both => {
                object.into_iter().for_each(|object| self.kill(object));
                object.is_some()
            }
            KillEffect::IfHas(amount) => self.has(&sprite, amount),
            KillEffect::IfOtherHas(amount) => self.has(&other?, amount),
            KillEffect::IfFromAbove => {
                let other = other?;
                other.at.y > other.was.y
                    && sprite.was.y > other.was.y + self.simulator.cell_size / 2
            }
            KillEffect::IfFrontal(is_frontal) => {
                let (heading, oncoming) = (sprite.heading(), other?.heading().reversed());
                heading == SpriteDirection::NONE || (heading == oncoming) == is_frontal
            }
        };
        dies.then(|| self.kill(id))
    }

    fn has(&self, sprite: &SpriteState, amount: ResourceCondition) -> bool {
        amount.is_met_by(self.world.held(sprite.serial, amount.resource()))
    }

    fn make(
        &mut self,
        creation: CreateEffect,
        id: SpriteId,
        object: Option<SpriteId>,
    ) -> Option<()> {
        let (sprite, other) = (self.get(id), object.map(|id| self.get(id)));
        match creation {
            CreateEffect::Spawn { kind, chance, place } => {
                let cell_size = self.simulator.cell_size;
                let at = match place {
                    SpawnPlace::OnSubject => Some(sprite.at),
                    SpawnPlace::ByObject(way) => other.map(|it| it.at.moved(way, cell_size)),
                    SpawnPlace::BehindObject(way) => other
                        .and_then(|it| it.vacated(cell_size))
                        .map(|at| at.moved(way, cell_size)),
                };
                if let Some(at) = at.filter(|_| self.world.rng.chance(chance)) {
                    self.create(kind, at);
                }
            }
            CreateEffect::SpawnIf { kind, chance, amount, cost } => {
                (self.has(&sprite, amount) && self.world.rng.chance(chance)).then_some(())?;
                self.create(kind, sprite.at);
                if cost != 0 {
                    self.world.add_resource(sprite.serial, amount.resource(), -cost);
                }
            }
            CreateEffect::Clone => _ = self.create(sprite.kind, sprite.at),
            CreateEffect::Transform { into, kills_other, keeps_orientation } => {
                let new = self.transform(id, into, Self::create, keeps_orientation);
                new.and(object).filter(|_| kills_other).into_iter().for_each(|it| self.mark(it));
            }
            CreateEffect::TransformIfCount { into, counted, least, most } => {
                let count = self.world.count(self.rulebook.members(counted));
                (least..=most).contains(&count).then_some(())?;
                self.transform(id, into, Self::create_anyway, false);
            }
            CreateEffect::TransformAtRandom { family } => {
                let kinds = Vec::from_iter(self.rulebook.members(family) - family.into());
                if let Some(into) = self.world.rng.pick(&kinds) {
                    self.transform(id, into, Self::create, false);
                }
            }
            CreateEffect::TransformToSingleton { into, others, faces_other } => {
                for old in self.ids(into.into()) {
                    self.transform_facing(old, others, None);
                }
                let facing = other.filter(|_| faces_other).map(|it| it.orientation.reversed());
                self.transform_facing(id, into, facing);
            }
        }
        Some(())
    }

    /// Puts a new sprite in the place of another, unless that is disabled or `create` refuses.
    fn transform(
        &mut self,
        id: SpriteId,
        into: SpriteKind,
        create: fn(&mut Self, SpriteKind, PixelPosition) -> Option<SpriteId>,
        keeps_orientation: bool,
    ) -> Option<SpriteId> {
        let old = Some(self.get(id)).filter(|old| old.liveness != Liveness::Disabled)?;
        let replacement = create(self, into, old.at)?;
        let new = self.world.get_mut(replacement)?;
        let lacks_one =
            new.is_oriented && old.is_oriented && new.orientation == SpriteDirection::NONE;
        if keeps_orientation || lacks_one {
            new.orientation = old.orientation;
        }
        (new.was, new.health) = (old.was, old.health);
        let (owner, holdings) = (new.serial, &mut self.world.holdings);
        for place in 0..holdings.len() {
            if holdings[place].owner == old.serial {
                holdings.push(HeldResource { owner, ..holdings[place] });
            }
        }
        if self.is_avatar(old.kind) && self.is_avatar(into) {
            self.world.give_control(replacement);
            self.mark(id);
        } else {
            self.kill(id);
        }
        Some(replacement)
    }

    /// Transforms a sprite so that it faces some way, or else the way that it did.
    fn transform_facing(
        &mut self,
        id: SpriteId,
        into: SpriteKind,
        facing: Option<SpriteDirection>,
    ) {
        let keeps_orientation =
            self.get(id).is_oriented && self.rulebook.kind_definition(into).is_oriented;
        let replacement = self.transform(id, into, Self::create_anyway, keeps_orientation);
        if let Some((new, facing)) = replacement.and_then(|id| self.world.get_mut(id)).zip(facing) {
            (new.orientation, new.is_oriented) = (facing, true);
        }
    }

    fn change_resource(
        &mut self,
        stock: ResourceEffect,
        id: SpriteId,
        object: Option<SpriteId>,
        score: &mut i32,
    ) -> Option<()> {
        let (sprite, kind_definition) =
            (self.get(id), self.rulebook.kind_definition(self.get(id).kind));
        let victim = match stock {
            ResourceEffect::Collect { kills } => {
                let (worth, collector) = (kind_definition.worth?, self.get(object?).serial);
                let room = kind_definition.carrying_limit - self.world.held(collector, sprite.kind);
                (room > 0)
                    .then(|| self.world.add_resource(collector, sprite.kind, worth.min(room)))?;
                kills.then_some(id)
            }
            ResourceEffect::Change { resource, by, kills_other } => {
                let held = self.world.held(sprite.serial, resource);
                let fits = held.saturating_add(by)
                    <= self.rulebook.kind_definition(resource).carrying_limit;
                fits.then(|| self.world.add_resource(sprite.serial, resource, by))?;
                object.filter(|_| kills_other)
            }
            ResourceEffect::Hurt { by, fatal_at, score_if_fatal } => {
                let health = sprite.health.saturating_sub(by);
                self.world.get_mut(id)?.health = health;
                (health <= fatal_at).then_some(id).inspect(|_| *score = score_if_fatal)
            }
            ResourceEffect::Heal { by, tops_up, kills_other } => {
                let health = sprite.health.saturating_add(by);
                (tops_up || health < kind_definition.most_health).then_some(())?;
                self.world.get_mut(id)?.health = health.min(kind_definition.most_health);
                object.filter(|_| kills_other)
            }
        };
        victim.into_iter().for_each(|victim| self.kill(victim));
        Some(())
    }

    fn apply_global(&mut self, global: GlobalEffect, object: Option<SpriteId>) {
        match global {
            GlobalEffect::UndoAll { except } => {
                let undone = self.world.dynamic.iter_mut().filter(|it| !except.contains(it.kind));
                undone.for_each(|sprite| sprite.at = sprite.was);
            }
            GlobalEffect::KillAll(kind) => {
                self.ids(kind.into()).into_iter().for_each(|id| self.kill(id));
            }
            GlobalEffect::TransformAll { from, into, kills_other, keeps_orientation } => {
                for id in self.ids(from.into()) {
                    let new = self.transform(id, into, Self::create_anyway, keeps_orientation);
                    new.and(object)
                        .filter(|_| kills_other)
                        .into_iter()
                        .for_each(|it| self.mark(it));
                }
            }
            GlobalEffect::SetSpeed { family, speed } => {
                let members = self.rulebook.members(family);
                let sprites = self.world.dynamic.iter_mut().filter(|it| members.contains(it.kind));
                sprites.for_each(|sprite| sprite.speed = speed);
            }
        }
    }
}

/// Where a sprite touches the wall that it has run into. After a diagonal move, where it was.
fn flush_against(sprite: &SpriteState, wall: PixelPosition, cell_size: i32) -> PixelPosition {
    match sprite.heading() {
        heading if heading.is_diagonal() || heading == SpriteDirection::NONE => sprite.was,
        SpriteDirection { x: 0, y } => PixelPosition { y: wall.y - y * cell_size, ..sprite.at },
        SpriteDirection { x, .. } => PixelPosition { x: wall.x - x * cell_size, ..sprite.at },
    }
}
