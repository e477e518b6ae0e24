//! What tiles do. The rules see only roles, never tiles.

use std::ops::{BitAnd, BitOr, Not};

use serde::{Deserialize, Serialize};

use crate::map::Colour;

/// What a tile does to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// Nothing at all.
    Open,
    /// Blocks the way, and is a floor.
    Solid,
    /// Solid, until the player digs it.
    Diggable,
    /// A floor that can be entered from below or from the side.
    OneWay,
    /// Can be climbed, and stood on.
    Ladder,
    /// Can be hung from.
    Rope,
    /// Must not be touched.
    Deadly,
    /// Must be collected to win: gold, a switch.
    Item,
    /// May be collected, and changes nothing: a coin.
    Bonus,
    /// Restores stamina.
    Food,
    /// Where an enemy starts.
    Enemy,
    /// Where the player starts.
    Start,
    /// Where the player wins.
    Goal,
    /// Throws a player with a body upwards.
    Spring,
    /// Opens a door.
    Key,
    /// Solid, until the player has a key for it.
    Door,
    /// Goes along a track, and carries a player who stands on it.
    MovingPlatform,
    /// Goes along a track, and must not be touched.
    MovingDanger,
}

impl Role {
    /// Every role.
    pub(crate) const ALL: [Self; 18] = [
        Self::Open,
        Self::Solid,
        Self::Diggable,
        Self::OneWay,
        Self::Ladder,
        Self::Rope,
        Self::Deadly,
        Self::Item,
        Self::Bonus,
        Self::Food,
        Self::Enemy,
        Self::Start,
        Self::Goal,
        Self::Spring,
        Self::Key,
        Self::Door,
        Self::MovingPlatform,
        Self::MovingDanger,
    ];

    /// The colour that stands for it where a tile has no art.
    pub(crate) fn colour(self) -> Colour {
        let [_, red, green, blue] = u32::to_be_bytes(match self {
            Self::Open => 0x55607a,
            Self::Solid => 0x8891a5,
            Self::Diggable => 0xb9683f,
            Self::OneWay => 0xc9a064,
            Self::Ladder => 0xe0c070,
            Self::Rope => 0xd8d0b8,
            Self::Deadly => 0xf0564a,
            Self::Item => 0xffd23f,
            Self::Bonus => 0xffec9e,
            Self::Food => 0x9ad45a,
            Self::Enemy => 0xd96bd0,
            Self::Start => 0x58b8ff,
            Self::Goal => 0x5cf2a0,
            Self::Spring => 0xff9448,
            Self::Key => 0x6fe3e1,
            Self::Door => 0x3fa6b8,
            Self::MovingPlatform => 0x9d8cff,
            Self::MovingDanger => 0xff6f9c,
        });
        Colour::rgb(red, green, blue)
    }

    /// What designers call it, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Solid => "solid",
            Self::Diggable => "diggable",
            Self::OneWay => "one-way",
            Self::Ladder => "ladder",
            Self::Rope => "rope",
            Self::Deadly => "deadly",
            Self::Item => "item",
            Self::Bonus => "bonus",
            Self::Food => "food",
            Self::Enemy => "enemy",
            Self::Start => "start",
            Self::Goal => "goal",
            Self::Spring => "spring",
            Self::Key => "key",
            Self::Door => "door",
            Self::MovingPlatform => "moving-platform",
            Self::MovingDanger => "moving-danger",
        }
    }
}

/// A set of roles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Roles(u32);

impl Roles {
    /// No role.
    pub const NONE: Self = Self(0);
    /// Every role.
    pub const ANY: Self = Self::of(&Role::ALL);
    /// The roles that block the way in every game.
    pub const SOLID: Self = Self::of(&[Role::Solid, Role::Diggable]);

    /// The roles that carry a player and cannot be climbed.
    pub const GROUND: Self = Self::SOLID.with(&[Role::OneWay]);
    /// The roles that a jumping player can stand on.
    pub const FLOOR: Self = Self::GROUND.with(&[Role::Ladder]);
    /// The roles of the cells that a player can be in and live. That includes a door, once it is open.
    pub const PASSABLE: Self = Self::SOLID.with(&[Role::Deadly]).others();
    /// The roles of things that stand in an open cell, and are not terrain.
    pub const FIGURES: Self =
        Self::ESSENTIAL.with(&[Role::Bonus, Role::Food, Role::Enemy, Role::Key, Role::Door]);
    /// The figures that are placed in pairs, once the way through a level is known.
    pub const KEY_AND_DOOR: Self = Self::of(&[Role::Key, Role::Door]);

    /// The roles of what hurts the player.
    pub const DANGERS: Self = Self::of(&[Role::Enemy, Role::Deadly]);

    /// The roles of things that go along a track, and so are in no one cell.
    pub const MOVING: Self = Self::of(&[Role::MovingPlatform, Role::MovingDanger]);

    /// The figures that say what it takes to win.
    pub const ESSENTIAL: Self = Self::of(&[Role::Start, Role::Goal, Role::Item]);

    /// The set of these roles.
    pub const fn of(mut roles: &[Role]) -> Self {
        let mut bits = 0;
        while let [role, rest @ ..] = roles {
            bits |= 1 << *role as u32;
            roles = rest;
        }
        Self(bits)
    }

    /// This set and some more roles.
    pub const fn with(self, roles: &[Role]) -> Self {
        Self(self.0 | Self::of(roles).0)
    }

    /// The roles that are not in this set.
    pub const fn others(self) -> Self {
        Self(Self::ANY.0 & !self.0)
    }

    /// Whether the role is in the set.
    pub const fn contains(self, role: Role) -> bool {
        self.0 & (1 << role as u32) != 0
    }

    /// Whether the set has no role.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the sets share a role.
    pub const fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether every role of this set is in the other.
    pub const fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// The roles in the set.
    pub fn iter(self) -> impl Iterator<Item = Role> + Clone {
        Role::ALL.into_iter().filter(move |&role| self.contains(role))
    }
}

impl From<Role> for Roles {
    fn from(role: Role) -> Self {
        Self(1 << role as u32)
    }
}

impl FromIterator<Role> for Roles {
    fn from_iter<I: IntoIterator<Item = Role>>(roles: I) -> Self {
        roles.into_iter().fold(Self::NONE, |set, role| set | role.into())
    }
}

impl BitOr for Roles {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Roles {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Roles {
    type Output = Self;

    fn not(self) -> Self {
        self.others()
    }
}

impl std::fmt::Debug for Roles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
