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
        for (collision, stacked) in self.rulebook.collisions.iter().zip(&self.simulator.stacked) {
            let CollisionRule { subject, object, ref rule } = *collision;
            let (subjects, objects) =
                (self.rulebook.members(subject), self.rulebook.members(object));
            let present = self.world.present | self.simulator.static_kinds;
            if !present.overlaps(subjects)
                || !present.overlaps(objects)
                || self.shields.contains(&(subject, object, &rule.name))
            {
                continue;
            }
            for _ in 0..rule.repeat {
                let pass = CollisionPass { rule, objects, newest: self.world.serials };
                for kind in subjects & (self.world.present | self.simulator.static_kinds) {
                    self.collide_kind(kind, stacked, pass);
                }
            }
        }
    }

    #[inline]
    fn collide_kind(&mut self, kind: SpriteKind, stacked: &[u32], pass: CollisionPass<'a>) {
        if self.simulator.static_kinds.contains(kind) {
            for static_id in self.touched_static_sprites(kind, stacked, pass.objects) {
                self.collide_one(SpriteId::Static(static_id), pass);
            }
        }
        for nth in 0..self.world.range(kind).len() {
            if self.world.dynamic[self.world.range(kind).start + nth].serial <= pass.newest {
                self.collide_one(SpriteId::Dynamic(kind, nth as u32), pass);
            }
        }
    }

    /// The static sprites of a kind that an object may overlap. There are far fewer dynamic objects
    /// than static sprites, so it looks under each object.
    #[inline]
    fn touched_static_sprites(
        &self,
        kind: SpriteKind,
        stacked: &[u32],
        objects: SpriteKinds,
    ) -> SmallVec<[u32; 8]> {
        let of_kind = &self.simulator.static_ids_of[kind.index()];
        let mut touched = SmallVec::new();
        for &static_id in stacked {
            if of_kind.contains(&static_id) && self.world.is_present(static_id) {
                touched.push(static_id);
            }
        }
        for object in objects & self.world.present {
            for sprite in &self.world.dynamic[self.world.range(object)] {
                self.static_sprites_under(sprite.at, kind.into(), |static_id| {
                    touched.push(static_id);
                });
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
        let (at, cell_size, mut objects) =
            (self.position(subject), self.simulator.cell_size, SpriteIds::new());
        if pass.objects.overlaps(self.simulator.static_kinds) {
            self.static_sprites_under(at, pass.objects, |static_id| {
                objects.push(SpriteId::Static(static_id));
            });
        }
        for kind in pass.objects & self.world.present {
            for (nth, sprite) in self.world.dynamic[self.world.range(kind)].iter().enumerate() {
                if sprite.at.overlaps(at, cell_size) && sprite.serial <= pass.newest {
                    objects.push(SpriteId::Dynamic(kind, nth as u32));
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
            SpriteId::Static(static_id) => {
                (self.simulator.static_sprites[static_id as usize].0, false, static_id)
            }
            SpriteId::Dynamic(kind, nth) => (kind, true, nth),
        });
        for object in objects {
            let overlaps =
                self.position(subject).overlaps(self.position(object), self.simulator.cell_size);
            if overlaps && self.liveness(subject) != Liveness::Marked {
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

    /// Finds the static sprites of some kinds that a sprite at a point overlaps.
    #[inline]
    fn static_sprites_under(
        &self,
        at: PixelPosition,
        kinds: SpriteKinds,
        mut found: impl FnMut(u32),
    ) {
        let (first, cell_size) = (at.cell(self.simulator.cell_size), self.simulator.cell_size);
        let right = first.x + i32::from(at.x != first.x * cell_size);
        let bottom = first.y + i32::from(at.y != first.y * cell_size);
        for y in first.y..bottom + 1 {
            for x in first.x..right + 1 {
                let cell = Cell::new(x, y);
                for kind in kinds & self.simulator.static_kinds_at.get(cell).unwrap_or_default() {
                    self.simulator.static_sprite_at(self.world, kind, cell).map(&mut found);
                }
            }
        }
    }
}
