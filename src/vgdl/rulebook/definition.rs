//! What all sprites of one kind have in common: how they start, and what they do each tick.

use super::{SpriteKind, SpriteKinds};
use crate::map::Colour;

/// The definition of a kind, with what it inherits.
#[derive(Clone, Debug)]
pub(crate) struct KindDefinition {
    pub name: String,
    /// The VGDL class, such as "Missile". A kind that only groups others may have none.
    pub class: String,
    /// Itself and its ancestors.
    pub ancestry: SpriteKinds,
    /// Itself, its ancestors and its descendants.
    pub members: SpriteKinds,
    /// While a sprite of any of these kinds exists, none of this kind is created. That is VGDL's
    /// `singleton`.
    pub excluded_by: SpriteKinds,
    pub is_leaf: bool,
    pub behaviour: SpriteBehaviour,
    /// Whether it keeps moving the way that it faces.
    pub drifts: bool,
    pub is_oriented: bool,
    pub orientation: SpriteDirection,
    /// Whether it spends a step on turning before it walks a new way.
    pub turns_in_place: bool,
    /// In blocks a move.
    pub speed: f64,
    /// Ticks from one move to the next.
    pub cooldown: u32,
    pub health: i32,
    pub most_health: i32,
    /// What collecting one gives, if it is a resource.
    pub worth: Option<i32>,
    /// How much of it a sprite can carry.
    pub carrying_limit: i32,
    /// Whether it is a door or a portal, which simple agents walk towards.
    pub is_portal: bool,
    pub is_invisible: bool,
    pub image: Option<String>,
    pub colour: Option<Colour>,
}

/// What a sprite does when it is updated, besides drifting.
#[derive(Clone, Debug)]
pub(crate) enum SpriteBehaviour {
    Inert,
    Portal {
        exit: Option<SpriteKind>,
    },
    /// Dies on its `last_update`th update, if that is set.
    Missile {
        last_update: Option<u32>,
        aims_at_random: bool,
    },
    Flicker {
        last_update: u32,
    },
    Spreader {
        last_update: u32,
        child: SpriteKind,
        chance: f64,
    },
    Spawner(SpawnerBehaviour),
    /// Chases something or, with nothing to chase, keeps each random direction for `persistence`
    /// more ticks.
    Walker {
        persistence: u32,
        hunt: Option<ChaseMode>,
    },
    Avatar(AvatarBehaviour),
}

#[derive(Clone, Debug)]
pub(crate) struct SpawnerBehaviour {
    pub children: Vec<SpriteKind>,
    /// Whether each turn creates one child at random, and not all of them.
    pub picks_one: bool,
    pub chance: f64,
    /// It dies after creating so many.
    pub total: Option<u32>,
    pub child_orientation: SpriteDirection,
    /// Whether it first takes a step at random.
    pub roams: bool,
}

/// How a walker goes after its prey.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ChaseMode {
    /// Straight at it or, if it `flees`, away, while it is within so many pixels.
    BySight { prey: SpriteKind, flees: bool, range: Option<i32> },
    /// Along a shortest path to the nearest.
    ByPath { prey: SpriteKind },
    /// Along a shortest path to one sprite until it is reached, but sometimes with a random step.
    SameTarget { prey: SpriteKind, random_step_chance: f64 },
}

#[derive(Clone, Debug)]
pub(crate) struct AvatarBehaviour {
    pub steering: AvatarSteering,
    /// The first that has ammunition is fired.
    pub weapons: Vec<Weapon>,
    /// Whether shots appear one block ahead, and not on the avatar.
    pub shoots_ahead: bool,
    /// What it leaves in each block that it has passed.
    pub trail: Option<SpriteKind>,
}

/// What the arrow keys do to an avatar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AvatarSteering {
    FourWays,
    Sideways,
    /// Four ways, and it faces the way that it went.
    Facing,
    /// Nothing: it drifts.
    Adrift,
    /// They turn it, and it drifts.
    Ongoing,
    /// The same, but only by right angles.
    Turning,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weapon {
    pub shot: SpriteKind,
    pub ammunition: Option<SpriteKind>,
    /// It fires only with more than this in stock.
    pub reserve: i32,
    pub cost: i32,
}

/// A way to face or to move, as the smallest whole vector. It is diagonal only after a sprite has
/// been pushed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SpriteDirection {
    pub x: i32,
    pub y: i32,
}

impl SpriteDirection {
    pub const NONE: Self = Self { x: 0, y: 0 };
    pub const UP: Self = Self { x: 0, y: -1 };
    pub const DOWN: Self = Self { x: 0, y: 1 };
    pub const LEFT: Self = Self { x: -1, y: 0 };
    pub const RIGHT: Self = Self { x: 1, y: 0 };
    /// In the order in which path-finding tries them.
    pub const ALL: [Self; 4] = [Self::UP, Self::DOWN, Self::LEFT, Self::RIGHT];

    /// The direction of a displacement.
    pub fn along(x: i32, y: i32) -> Self {
        let (mut divisor, mut rest) = (x.abs(), y.abs());
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        if divisor == 0 { Self::NONE } else { Self { x: x / divisor, y: y / divisor } }
    }

    pub fn reversed(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }

    #[inline]
    pub fn is_diagonal(self) -> bool {
        self.x != 0 && self.y != 0
    }

    /// The whole pixels of a move of this length.
    #[inline]
    pub fn scaled(self, pixels: i32) -> (i32, i32) {
        if !self.is_diagonal() {
            return (self.x * pixels, self.y * pixels);
        }
        let [x, y] = [self.x, self.y].map(f64::from);
        let part = |side: f64| (side / (x * x + y * y).sqrt() * f64::from(pixels)) as i32;
        (part(x), part(y))
    }
}

impl KindDefinition {
    /// The kinds that it spawns or shoots.
    pub fn spawned_kinds(&self) -> SpriteKinds {
        match &self.behaviour {
            SpriteBehaviour::Spawner(spawner) => spawner.children.iter().copied().collect(),
            SpriteBehaviour::Spreader { child, .. } => (*child).into(),
            SpriteBehaviour::Avatar(avatar) => avatar.weapons.iter().map(|it| it.shot).collect(),
            _ => SpriteKinds::NONE,
        }
    }

    /// Whether an update leaves it as it is.
    pub fn is_still(&self) -> bool {
        let is_adrift = self.drifts && self.is_oriented && self.speed != 0.0;
        matches!(self.behaviour, SpriteBehaviour::Inert | SpriteBehaviour::Portal { .. })
            && !is_adrift
    }
}
