//! The classes of GVGAI's GameAnalyzer, including its mistakes.

use super::SpriteClasses;
use crate::vgdl::rulebook::{CreateEffect, Effect, KillEffect};
use crate::vgdl::{Rulebook, SpriteBehaviour, SpriteKind, SpriteKinds};

impl SpriteClasses {
    /// The classes as GameAnalyzer gives them. Only kinds that a level can hold have one.
    pub fn published(rulebook: &Rulebook) -> Self {
        let leaves = |test: &dyn Fn(SpriteKind) -> bool| -> SpriteKinds {
            rulebook
                .kinds()
                .filter(|&kind| rulebook.kind_definition(kind).is_leaf && test(kind))
                .collect()
        };
        let avatar = rulebook.avatars() & leaves(&|kind| rulebook.is_in_a_collision(kind));
        let kills = |subject, object| rulebook.effects_between(subject, object).any(is_deadly);
        let solid = leaves(&|kind| is_solid(rulebook, kind, avatar));
        let mut harmful = leaves(&|kind| avatar.into_iter().any(|own| kills(own, kind)));
        for spawner in leaves(&|kind| is_spawner(rulebook, kind)) {
            if rulebook.kind_definition(spawner).spawned_kinds().overlaps(harmful) {
                harmful |= spawner.into();
            }
        }
        let collectable = leaves(&|kind| avatar.into_iter().any(|own| kills(kind, own))) - harmful;
        let named: SpriteKinds =
            rulebook.terminations.iter().flat_map(|it| it.counted.clone()).collect();
        let goal = leaves(&|kind| rulebook.kind_definition(kind).ancestry.overlaps(named));
        let other = leaves(&|_| true) - avatar - solid - harmful - collectable - goal;

        let mapped = rulebook.mapped();
        let or_default = |kinds: SpriteKinds, name| match kinds & mapped {
            SpriteKinds::NONE if !kinds.is_empty() => {
                rulebook.kind_named(name).into_iter().collect()
            }
            kinds => kinds,
        };
        Self {
            avatar: or_default(avatar, "avatar"),
            solid: or_default(solid, "wall"),
            harmful: harmful & mapped,
            collectable: collectable & mapped,
            other: other & mapped,
            goal: goal & mapped,
            required: leaves(&|kind| is_required(rulebook, kind)),
        }
    }
}

impl Rulebook {
    fn effects_between(
        &self,
        subject: SpriteKind,
        object: SpriteKind,
    ) -> impl Iterator<Item = &Effect> {
        let [subjects, objects] = [subject, object].map(|kind| self.kind_definition(kind).ancestry);
        (self.collisions.iter())
            .filter(move |it| subjects.contains(it.subject) && objects.contains(it.object))
            .map(|it| &it.rule.effect)
    }

    fn is_in_a_collision(&self, kind: SpriteKind) -> bool {
        let ancestry = self.kind_definition(kind).ancestry;
        self.collisions
            .iter()
            .any(|it| ancestry.contains(it.subject) || ancestry.contains(it.object))
    }
}

fn is_deadly(effect: &Effect) -> bool {
    use KillEffect::{Always, IfFromAbove, IfHas, IfOtherHas};
    matches!(effect, Effect::Kill(Always | IfHas(_) | IfOtherHas(_) | IfFromAbove))
}

fn is_spawner(rulebook: &Rulebook, kind: SpriteKind) -> bool {
    const CLASSES: [&str; 6] =
        ["SpawnPoint", "Bomber", "RandomBomber", "Spreader", "ShootAvatar", "FlakAvatar"];
    CLASSES.contains(&&*rulebook.kind_definition(kind).class)
}

fn is_solid(rulebook: &Rulebook, kind: SpriteKind, avatars: SpriteKinds) -> bool {
    let kind_definition = rulebook.kind_definition(kind);
    let stops = |avatar| {
        let mut effects = rulebook.effects_between(avatar, kind).peekable();
        effects.peek().is_some() && effects.all(Effect::blocks)
    };
    let mut own =
        rulebook.collisions.iter().filter(|it| kind_definition.ancestry.contains(it.subject));
    matches!(&*kind_definition.class, "Immovable" | "SpawnPoint")
        && !kind_definition.is_portal
        && avatars.into_iter().any(stops)
        && own.all(|it| it.rule.effect.blocks())
}

fn is_required(rulebook: &Rulebook, kind: SpriteKind) -> bool {
    let spends = |spawner: SpriteKind| match &rulebook.kind_definition(spawner).behaviour {
        SpriteBehaviour::Avatar(avatar) => {
            avatar.weapons.iter().any(|it| it.ammunition == Some(kind))
        }
        _ => false,
    };
    let is_spawned = rulebook.kinds().any(|spawner| {
        rulebook.kind_definition(spawner).is_leaf
            && is_spawner(rulebook, spawner)
            && (rulebook.kind_definition(spawner).spawned_kinds().contains(kind) || spends(spawner))
    });
    let is_made = rulebook.collisions.iter().map(|it| &it.rule.effect).any(|effect| {
        matches!(
            effect,
            Effect::Create(CreateEffect::Transform { .. } | CreateEffect::SpawnIf { .. })
        ) && effect.product() == Some(kind)
    });
    let spawns = is_spawner(rulebook, kind) && !rulebook.avatars().contains(kind);
    (spawns || rulebook.is_in_a_collision(kind))
        && (rulebook.kind_definition(kind).worth.is_some() || !is_spawned && !is_made)
}
