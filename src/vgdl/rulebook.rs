//! A compiled VGDL game, with every name resolved.
//!
//! VGDL calls a sprite's type its "stype"; here that is a [`SpriteKind`].

mod classes;
mod definition;
mod effect;
mod kinds;

pub(crate) use classes::{SpriteClass, SpriteClasses};
pub(crate) use definition::{
    AvatarBehaviour, AvatarSteering, ChaseMode, KindDefinition, SpawnerBehaviour, SpriteBehaviour,
    SpriteDirection, Weapon,
};
pub(crate) use effect::{
    CreateEffect, Effect, GlobalEffect, KillEffect, MoveEffect, ResourceCondition, ResourceEffect,
    SpawnPlace,
};
pub(crate) use kinds::{SpriteKind, SpriteKinds};

use crate::level::{Grid, Tile};

/// The rules of a VGDL game.
#[derive(Clone, Debug)]
pub(crate) struct Rulebook {
    /// The text that it was compiled from.
    pub(crate) source: String,
    /// Mistakes in that text which do not stop it from being played.
    pub(crate) warnings: Vec<String>,
    /// One for each kind, in the order of declaration.
    pub(crate) definitions: Vec<KindDefinition>,
    /// What each tile stands for.
    pub(crate) mapping: Vec<SymbolMapping>,
    /// The side of a sprite in pixels, unless it depends on the level's size.
    pub(crate) square_size: Option<i32>,
    /// What path-finding sprites walk around.
    pub(crate) obstacles: SpriteKinds,
    /// In the order in which they are tried.
    pub(crate) collisions: Vec<CollisionRule>,
    /// What happens to a kind that leaves the level, in the order in which it is tried.
    pub(crate) edges: Vec<(SpriteKind, InteractionRule)>,
    pub(crate) timers: Vec<TimerRule>,
    pub(crate) terminations: Vec<Termination>,
}

/// The sprites that one symbol of a level creates.
#[derive(Clone, Debug)]
pub(crate) struct SymbolMapping {
    pub symbol: char,
    pub kinds: Vec<SpriteKind>,
    pub author: MappingSource,
}

/// Where a symbol's meaning comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MappingSource {
    /// The game's `LevelMapping`.
    Game,
    /// VGDL itself, which knows `w`, `A` and the space.
    Language,
    /// Waytile, so that a level with a `LevelMapping` of its own can hold any sprite.
    Editor,
}

/// An effect, with the score that it gives and how often it is applied.
#[derive(Clone, Debug)]
pub(crate) struct InteractionRule {
    /// The effect's name in the text. `shieldFrom` refers to effects by it.
    pub name: String,
    pub effect: Effect,
    pub score: i32,
    pub repeat: u32,
}

/// What happens to a subject that overlaps an object.
#[derive(Clone, Debug)]
pub(crate) struct CollisionRule {
    pub subject: SpriteKind,
    pub object: SpriteKind,
    pub rule: InteractionRule,
}

/// A rule that is applied at a certain tick.
#[derive(Clone, Debug)]
pub(crate) struct TimerRule {
    /// The sprites that it is applied to. One that an effect starts has none.
    pub subject: Option<SpriteKind>,
    pub rule: InteractionRule,
    /// When it first fires, unless it waits for an effect to start it.
    pub first: Option<u32>,
    pub period: Option<u32>,
}

/// A way for the game to end.
#[derive(Clone, Debug)]
pub(crate) struct Termination {
    pub wins: bool,
    pub limit: u32,
    pub test: TerminationTest,
    /// The kinds whose members are counted.
    pub counted: Vec<SpriteKind>,
}

/// How a [`Termination`] compares its count with its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TerminationTest {
    AtMost,
    AtLeast,
    Exactly,
    /// Exactly, and in so many distinct kinds.
    Assorted(u32),
    /// It counts ticks, and not sprites.
    Timeout,
}

impl Rulebook {
    pub(crate) fn kind_definition(&self, kind: SpriteKind) -> &KindDefinition {
        &self.definitions[kind.index()]
    }

    /// A kind's ancestors, itself and its descendants: whatever a rule that names it applies to.
    #[inline]
    pub(crate) fn members(&self, kind: SpriteKind) -> SpriteKinds {
        self.kind_definition(kind).members
    }

    pub(crate) fn kinds(&self) -> impl DoubleEndedIterator<Item = SpriteKind> + use<> {
        (0..self.definitions.len() as u8).map(SpriteKind)
    }

    pub(crate) fn kinds_where(&self, test: impl Fn(&KindDefinition) -> bool) -> SpriteKinds {
        self.kinds().filter(|&kind| test(self.kind_definition(kind))).collect()
    }

    pub(crate) fn kind_named(&self, name: &str) -> Option<SpriteKind> {
        self.kinds().find(|&kind| self.kind_definition(kind).name == name)
    }

    pub(crate) fn avatars(&self) -> SpriteKinds {
        self.kinds_where(|kind_definition| {
            matches!(kind_definition.behaviour, SpriteBehaviour::Avatar(_))
        })
    }

    /// Whether some avatar can shoot or swing something.
    pub(crate) fn is_armed(&self) -> bool {
        self.avatars()
            .into_iter()
            .any(|kind| !self.kind_definition(kind).spawned_kinds().is_empty())
    }

    /// The sprites that a tile creates. A tile of another game creates none.
    pub(crate) fn contents(&self, tile: Tile) -> &[SpriteKind] {
        self.mapping.get(tile.index()).map_or(&[], |mapping| &mapping.kinds)
    }

    pub(crate) fn kinds_in(&self, tile: Tile) -> SpriteKinds {
        self.contents(tile).iter().copied().collect()
    }

    /// How many sprites of some kinds a level's tiles hold.
    pub(crate) fn count_sprites(&self, tiles: &Grid<Tile>, kinds: SpriteKinds) -> u32 {
        let sprites = tiles.values().iter().flat_map(|&tile| self.contents(tile));
        sprites.filter(|&&kind| kinds.contains(kind)).count() as u32
    }

    /// The kinds that the usual tiles hold.
    pub(crate) fn mapped(&self) -> SpriteKinds {
        self.usual_tiles().flat_map(|(tile, _)| self.kinds_in(tile)).collect()
    }

    /// The tiles that levels are usually made of: all but those that Waytile has added.
    pub(crate) fn usual_tiles(&self) -> impl Iterator<Item = (Tile, &SymbolMapping)> {
        let tiles = (0..).map(Tile).zip(&self.mapping);
        tiles.filter(|(_, mapping)| mapping.author != MappingSource::Editor)
    }

    /// Every rule, with the kinds that it acts on and the kinds that set it off.
    pub(crate) fn rules(
        &self,
    ) -> impl Iterator<Item = (SpriteKinds, SpriteKinds, &InteractionRule)> {
        let members =
            |kind: Option<SpriteKind>| kind.map_or(SpriteKinds::NONE, |kind| self.members(kind));
        let collisions = (self.collisions.iter())
            .map(|it| (self.members(it.subject), self.members(it.object), &it.rule));
        let edges =
            self.edges.iter().map(|(kind, rule)| (self.members(*kind), SpriteKinds::NONE, rule));
        let timers =
            self.timers.iter().map(move |it| (members(it.subject), SpriteKinds::NONE, &it.rule));
        collisions.chain(edges).chain(timers)
    }

    /// The kinds that a termination counts.
    pub(crate) fn counted_by(&self, termination: &Termination) -> SpriteKinds {
        termination.counted.iter().fold(SpriteKinds::NONE, |all, &kind| all | self.members(kind))
    }
}

impl PartialEq for Rulebook {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for Rulebook {}
