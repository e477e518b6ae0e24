//! What each sprite is to the player, judged from the rules alone.
//!
//! [`SpriteClasses::published`] agrees with GVGAI's GameAnalyzer, which the pattern library is
//! based on. GameAnalyzer knows only a few effects, so it classes a key as scenery.
//! [`SpriteClasses::corrected`] knows them all.

mod published;

use super::{Effect, GlobalEffect, InteractionRule, Rulebook, SpriteKind, SpriteKinds};
use crate::level::Tile;

/// What a sprite is to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SpriteClass {
    Avatar,
    Solid,
    Harmful,
    Collectable,
    Other,
}

impl SpriteClass {
    pub const ALL: [Self; 5] =
        [Self::Avatar, Self::Solid, Self::Harmful, Self::Collectable, Self::Other];

    pub fn name(self) -> &'static str {
        ["avatar", "solid", "harmful", "collectable", "other"][self as usize]
    }
}

/// The kinds of each class. A kind that is in several counts as the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SpriteClasses {
    pub avatar: SpriteKinds,
    pub solid: SpriteKinds,
    pub harmful: SpriteKinds,
    pub collectable: SpriteKinds,
    pub other: SpriteKinds,
    /// The kinds that a termination counts.
    pub goal: SpriteKinds,
    /// The kinds that matter to play and that no rule creates, so that a level must hold them from
    /// the start.
    pub required: SpriteKinds,
}

impl SpriteClasses {
    /// The classes of all kinds, by what every effect does.
    pub fn corrected(rulebook: &Rulebook) -> Self {
        let (avatar, pushed) = (rulebook.avatars(), rulebook.subjects_of(Effect::displaces));
        let [mut solid, mut harmful, mut collectable] = [SpriteKinds::NONE; 3];
        for (subjects, objects, rule) in rulebook.rules() {
            let (effect, becomes) = (&rule.effect, rule.effect.product());
            if subjects.overlaps(avatar) {
                if effect.blocks() {
                    solid |= objects;
                } else if effect.removes_subject() && !becomes.is_some_and(|it| avatar.contains(it))
                {
                    harmful |= objects;
                } else if effect.removes_object() {
                    collectable |= objects;
                }
            } else if objects.overlaps(avatar) && effect.removes_object() {
                harmful |= subjects;
            } else if objects.overlaps(avatar) && effect.removes_subject() {
                collectable |= subjects;
            }
        }
        harmful |= rulebook
            .kinds_where(|kind_definition| kind_definition.spawned_kinds().overlaps(harmful));
        harmful = harmful - avatar;
        // A door blocks the way only until it is opened.
        solid = (solid & rulebook.kinds_where(|kind_definition| kind_definition.is_still()))
            - pushed
            - collectable;
        collectable = collectable - harmful - avatar;

        let created = (rulebook
            .rules()
            .filter_map(|(.., rule)| rule.effect.product())
            .collect::<SpriteKinds>())
            | rulebook
                .definitions
                .iter()
                .flat_map(|kind_definition| kind_definition.spawned_kinds())
                .collect();
        let is_resource = rulebook.kinds_where(|kind_definition| kind_definition.worth.is_some());
        let goal = rulebook.terminations.iter().flat_map(|it| rulebook.counted_by(it)).collect();
        let other = rulebook.kinds_where(|_| true) - avatar - solid - harmful - collectable;
        let required = Self::published(rulebook).required - (created - is_resource) - avatar;
        Self { avatar, solid, harmful, collectable, other, goal, required }
    }

    /// A kind's class. One that is in no list is of [`SpriteClass::Other`].
    pub fn of(&self, kind: SpriteKind) -> SpriteClass {
        let mut lists = SpriteClass::ALL.into_iter().zip([
            self.avatar,
            self.solid,
            self.harmful,
            self.collectable,
        ]);
        lists.find(|(_, kinds)| kinds.contains(kind)).map_or(SpriteClass::Other, |(class, _)| class)
    }
}

impl Rulebook {
    /// The kinds that some rule can take out of play.
    pub(crate) fn removable(&self) -> SpriteKinds {
        let removed =
            |(subjects, objects, rule): (SpriteKinds, SpriteKinds, &InteractionRule)| match rule
                .effect
            {
                Effect::Global(
                    GlobalEffect::KillAll(kind) | GlobalEffect::TransformAll { from: kind, .. },
                ) => kind.into(),
                ref effect => {
                    [(effect.removes_subject(), subjects), (effect.removes_object(), objects)]
                        .into_iter()
                        .filter(|&(is_removed, _)| is_removed)
                        .flat_map(|(_, kinds)| kinds)
                        .collect::<SpriteKinds>()
                }
            };
        self.rules().flat_map(removed).collect()
    }

    /// The kinds that some effect which passes a test acts on.
    pub(crate) fn subjects_of(&self, test: impl Fn(&Effect) -> bool) -> SpriteKinds {
        self.rules().filter(|(.., rule)| test(&rule.effect)).flat_map(|(kinds, ..)| kinds).collect()
    }

    pub(crate) fn portals(&self) -> SpriteKinds {
        self.kinds_where(|kind_definition| kind_definition.is_portal)
    }

    /// The kinds that are decoration: they do nothing, no rule acts on them, and they do nothing to
    /// the player.
    pub(crate) fn scenery(&self, classes: &SpriteClasses) -> SpriteKinds {
        let met = self.rules().filter(|(subjects, ..)| subjects.overlaps(classes.avatar));
        let met: SpriteKinds = met.flat_map(|(_, objects, _)| objects).collect();
        let still = self.kinds_where(|kind_definition| {
            kind_definition.is_still() && !kind_definition.is_portal
        });
        (still & classes.other) - self.subjects_of(|_| true) - met - classes.goal
    }

    /// The kinds that a cell may hold and still be empty: scenery, and what the first tile has.
    pub(crate) fn ground(&self, classes: &SpriteClasses) -> SpriteKinds {
        self.scenery(classes) | self.kinds_in(Tile(0))
    }
}
