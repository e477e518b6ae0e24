//! Finding the sprites that overlap, in the order in which the rules meet them.

use smallvec::SmallVec;

use super::sprite::{Liveness, PixelPosition};
use super::tick::{SpriteIds, Tick};
use super::world::SpriteId;
use crate::level::Cell;
use crate::vgdl::rulebook::{CollisionRule, InteractionRule};
use crate::vgdl::{SpriteKind, SpriteKinds};

/// One pass of a rule over its sprites.
#[derive(Clone, Copy)]
struct CollisionPass<'a> {
    rule: &'a InteractionRule,
    objects: SpriteKinds,
    /// Sprites with a higher serial were created during the pass, and have no part in it.
    newest: u32,
}

impl<'a> Tick<'a> {
    pub(super) fn collide(&mut self) {
        for (collision, stacked) in self.book.collisions.iter().zip(&self.stage.stacked) {
            let CollisionRule { subject, object, ref rule } = *collision;
            let (subjects, objects) = (self.book.members(subject), self.book.members(object));
            let about = self.world.present | self.stage.fixed_kinds;
            if !about.overlaps(subjects)
                || !about.overlaps(objects)
                || self.shields.contains(&(subject, object, &rule.name))
            {
                continue;
            }
            for _ in 0..rule.repeat {
                let pass = CollisionPass { rule, objects, newest: self.world.serials };
                for kind in subjects & (self.world.present | self.stage.fixed_kinds) {
                    self.collide_kind(kind, stacked, pass);
                }
            }
        }
    }

    #[inline]
    fn collide_kind(&mut self, kind: SpriteKind, stacked: &[u32], pass: CollisionPass<'a>) {
        if self.stage.fixed_kinds.contains(kind) {
            for fixture in self.touched_fixtures(kind, stacked, pass.objects) {
                self.collide_one(SpriteId::Fixture(fixture), pass);
            }
        }
        for nth in 0..self.world.range(kind).len() {
            if self.world.loose[self.world.range(kind).start + nth].serial <= pass.newest {
                self.collide_one(SpriteId::Loose(kind, nth as u32), pass);
            }
        }
    }

    /// The fixtures of a kind that an object may overlap. They are many and the loose objects
    /// few, so it is from the objects that they are looked for.
    #[inline]
    fn touched_fixtures(
        &self,
        kind: SpriteKind,
        stacked: &[u32],
        objects: SpriteKinds,
    ) -> SmallVec<[u32; 8]> {
        let of_kind = &self.stage.fixtures_of[kind.index()];
        let mut touched = SmallVec::new();
        for &fixture in stacked {
            if of_kind.contains(&fixture) && self.world.stands(fixture) {
                touched.push(fixture);
            }
        }
        for object in objects & self.world.present {
            for sprite in &self.world.loose[self.world.range(object)] {
                self.fixtures_under(sprite.at, kind.into(), |fixture| touched.push(fixture));
            }
        }
        if touched.len() > 1 {
            touched.sort_unstable();
            touched.dedup();
        }
        touched
    }

    #[inline]
    fn collide_one(&mut self, subject: SpriteId, pass: CollisionPass<'a>) {
        let (at, block, mut objects) = (self.position(subject), self.stage.block, SpriteIds::new());
        if pass.objects.overlaps(self.stage.fixed_kinds) {
            self.fixtures_under(at, pass.objects, |fixture| {
                objects.push(SpriteId::Fixture(fixture))
            });
        }
        for kind in pass.objects & self.world.present {
            for (nth, sprite) in self.world.loose[self.world.range(kind)].iter().enumerate() {
                if sprite.at.overlaps(at, block) && sprite.serial <= pass.newest {
                    objects.push(SpriteId::Loose(kind, nth as u32));
                }
            }
        }
        if !objects.is_empty() {
            self.meet(subject, objects, pass.rule);
        }
    }

    fn meet(&mut self, subject: SpriteId, mut objects: SpriteIds, rule: &'a InteractionRule) {
        objects.retain(|object| *object != subject);
        objects.sort_unstable_by_key(|&id| match id {
            SpriteId::Fixture(fixture) => (self.stage.fixtures[fixture as usize].0, false, fixture),
            SpriteId::Loose(kind, nth) => (kind, true, nth),
        });
        for object in objects {
            let overlaps = self.position(subject).overlaps(self.position(object), self.stage.block);
            if overlaps && self.fate(subject) != Liveness::Marked {
                let kinds =
                    self.met.is_some().then(|| (self.get(subject).kind, self.get(object).kind));
                if let Some((met, kinds)) = self.met.as_mut().zip(kinds)
                    && !met.contains(&kinds)
                {
                    met.push(kinds);
                }
                self.apply(rule, Some(subject), Some(object));
            }
        }
    }

    /// Finds the fixtures of some kinds that a sprite at a point overlaps.
    #[inline]
    fn fixtures_under(&self, at: PixelPosition, kinds: SpriteKinds, mut found: impl FnMut(u32)) {
        let (first, block) = (at.cell(self.stage.block), self.stage.block);
        let right = first.x + i32::from(at.x != first.x * block);
        let bottom = first.y + i32::from(at.y != first.y * block);
        for y in first.y..bottom + 1 {
            for x in first.x..right + 1 {
                let cell = Cell::new(x, y);
                for kind in kinds & self.stage.fixed_at.get(cell).unwrap_or_default() {
                    self.stage.fixture_at(self.world, kind, cell).map(&mut found);
                }
            }
        }
    }
}
