//! The classes of GVGAI's GameAnalyzer, surprises and all.

use super::SpriteClasses;
use crate::vgdl::rulebook::{CreateEffect, Effect, KillEffect};
use crate::vgdl::{Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds};

impl SpriteClasses {
    /// The classes as GameAnalyzer gives them. Only kinds that a level can hold have one.
    pub fn published(book: &Rulebook) -> Self {
        let leaves = |test: &dyn Fn(SpriteKind) -> bool| -> SpriteKinds {
            book.kinds().filter(|&kind| book.breed(kind).is_leaf && test(kind)).collect()
        };
        let avatar = book.avatars() & leaves(&|kind| book.is_in_a_collision(kind));
        let kills = |subject, object| book.effects_between(subject, object).any(is_deadly);
        let solid = leaves(&|kind| is_solid(book, kind, avatar));
        let mut harmful = leaves(&|kind| avatar.into_iter().any(|own| kills(own, kind)));
        for spawner in leaves(&|kind| is_spawner(book, kind)) {
            if book.breed(spawner).offspring().overlaps(harmful) {
                harmful |= spawner.into();
            }
        }
        let collectable = leaves(&|kind| avatar.into_iter().any(|own| kills(kind, own))) - harmful;
        let named: SpriteKinds =
            book.terminations.iter().flat_map(|it| it.counted.clone()).collect();
        let goal = leaves(&|kind| book.breed(kind).lineage.overlaps(named));
        let other = leaves(&|_| true) - avatar - solid - harmful - collectable - goal;

        let mapped = book.mapped();
        let or_default = |kinds: SpriteKinds, name| match kinds & mapped {
            SpriteKinds::NONE if !kinds.is_empty() => book.kind_named(name).into_iter().collect(),
            kinds => kinds,
        };
        Self {
            avatar: or_default(avatar, "avatar"),
            solid: or_default(solid, "wall"),
            harmful: harmful & mapped,
            collectable: collectable & mapped,
            other: other & mapped,
            goal: goal & mapped,
            required: leaves(&|kind| is_required(book, kind)),
        }
    }
}

impl Rulebook {
    fn effects_between(
        &self,
        subject: SpriteKind,
        object: SpriteKind,
    ) -> impl Iterator<Item = &Effect> {
        let [subjects, objects] = [subject, object].map(|kind| self.breed(kind).lineage);
        (self.collisions.iter())
            .filter(move |it| subjects.contains(it.subject) && objects.contains(it.object))
            .map(|it| &it.rule.effect)
    }

    fn is_in_a_collision(&self, kind: SpriteKind) -> bool {
        let lineage = self.breed(kind).lineage;
        self.collisions.iter().any(|it| lineage.contains(it.subject) || lineage.contains(it.object))
    }
}

fn is_deadly(effect: &Effect) -> bool {
    use KillEffect::{Always, IfFromAbove, IfHas, IfOtherHas};
    matches!(effect, Effect::Kill(Always | IfHas(_) | IfOtherHas(_) | IfFromAbove))
}

fn is_spawner(book: &Rulebook, kind: SpriteKind) -> bool {
    const CLASSES: [&str; 6] =
        ["SpawnPoint", "Bomber", "RandomBomber", "Spreader", "ShootAvatar", "FlakAvatar"];
    CLASSES.contains(&&*book.breed(kind).class)
}

fn is_solid(book: &Rulebook, kind: SpriteKind, avatars: SpriteKinds) -> bool {
    let breed = book.breed(kind);
    let stops = |avatar| {
        let mut effects = book.effects_between(avatar, kind).peekable();
        effects.peek().is_some() && effects.all(Effect::blocks)
    };
    let mut own = book.collisions.iter().filter(|it| breed.lineage.contains(it.subject));
    matches!(&*breed.class, "Immovable" | "SpawnPoint")
        && !breed.is_portal
        && avatars.into_iter().any(stops)
        && own.all(|it| it.rule.effect.blocks())
}

fn is_required(book: &Rulebook, kind: SpriteKind) -> bool {
    let spends = |spawner: SpriteKind| match &book.breed(spawner).behaviour {
        SpriteBehaviour::Avatar(avatar) => {
            avatar.weapons.iter().any(|it| it.ammunition == Some(kind))
        }
        _ => false,
    };
    let is_spawned = book.kinds().any(|spawner| {
        book.breed(spawner).is_leaf
            && is_spawner(book, spawner)
            && (book.breed(spawner).offspring().contains(kind) || spends(spawner))
    });
    let is_made = book.collisions.iter().map(|it| &it.rule.effect).any(|effect| {
        matches!(
            effect,
            Effect::Create(CreateEffect::Transform { .. } | CreateEffect::SpawnIf { .. })
        ) && effect.product() == Some(kind)
    });
    let spawns = is_spawner(book, kind) && !book.avatars().contains(kind);
    (spawns || book.is_in_a_collision(kind))
        && (book.breed(kind).worth.is_some() || !is_spawned && !is_made)
}
