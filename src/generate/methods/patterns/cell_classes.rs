//! A cell reduced to the classes of its sprites, so that patterns can pass from one game to
//! another.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::game::Role;
use crate::vgdl::SpriteClass;

/// How many sprites of each class a cell holds. An empty cell counts as one of
/// [`SpriteClass::Other`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct CellClasses([u8; SpriteClass::ALL.len()]);

impl CellClasses {
    pub fn of(classes: impl IntoIterator<Item = SpriteClass>) -> Self {
        let mut counts = [0u8; SpriteClass::ALL.len()];
        for class in classes {
            counts[class as usize] = counts[class as usize].saturating_add(1);
        }
        if counts.iter().all(|&count| count == 0) {
            Self::of([SpriteClass::Other])
        } else {
            Self(counts)
        }
    }

    /// The classes of a tile game's tile. Ladders and the like lie on the backdrop, as a box lies
    /// on a floor.
    pub fn of_role(role: Role) -> Self {
        match role {
            Role::Open => Self::of([]),
            Role::Solid | Role::Diggable => Self::of([SpriteClass::Solid]),
            Role::OneWay
            | Role::Ladder
            | Role::Rope
            | Role::Spring
            | Role::Door
            | Role::MovingPlatform => Self::of([SpriteClass::Other; 2]),
            Role::Deadly | Role::Enemy | Role::MovingDanger => Self::of([SpriteClass::Harmful]),
            Role::Item | Role::Bonus | Role::Food | Role::Goal | Role::Key => {
                Self::of([SpriteClass::Collectable])
            }
            Role::Start => Self::of([SpriteClass::Avatar]),
        }
    }

    pub fn has(self, class: SpriteClass) -> bool {
        self.0[class as usize] > 0
    }

    /// The class of each sprite, the most telling first.
    pub fn classes(self) -> impl Iterator<Item = SpriteClass> {
        let counts = SpriteClass::ALL.into_iter().zip(self.0);
        counts.flat_map(|(class, count)| std::iter::repeat_n(class, count.into()))
    }

    /// How badly a tile with other classes would stand in for this one. A floor more or less only
    /// breaks ties, and it is worse to lack a sprite than to bring one too many.
    pub fn mismatch(self, offered: Self) -> u32 {
        let cost = |class: SpriteClass| {
            let (wanted, got) = (self.0[class as usize], offered.0[class as usize]);
            match class {
                SpriteClass::Other => {
                    u32::from(wanted.max(1).abs_diff(got.max(1))) + u32::from(wanted.abs_diff(got))
                }
                SpriteClass::Avatar => 1000 * u32::from(wanted.min(1).abs_diff(got.min(1))),
                _ if wanted > got => 16 * u32::from(wanted - got),
                _ => 12 * u32::from(got - wanted),
            }
        };
        SpriteClass::ALL.into_iter().map(cost).sum()
    }
}

/// A letter for each sprite, as in the paper's first table: `S`, or `HO` for a hazard on a floor.
impl fmt::Display for CellClasses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.classes().try_for_each(|class| f.write_str(&class.name()[..1].to_uppercase()))
    }
}
