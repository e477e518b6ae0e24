//! The types of a VGDL game's sprites, and sets of them.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A type of sprite: its place in the order of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SpriteKind(pub u8);

impl SpriteKind {
    /// How many kinds a game may have.
    pub const MOST: usize = u128::BITS as usize;

    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A set of kinds. As an iterator, it gives them in the order of declaration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SpriteKinds(u128);

impl SpriteKinds {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn contains(self, kind: SpriteKind) -> bool {
        self.overlaps(kind.into())
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The kind that is declared last among those before a place in the order.
    #[inline]
    pub fn last_before(self, end: usize) -> Option<SpriteKind> {
        let earlier = self.0 & 1u128.unbounded_shl(end as u32).wrapping_sub(1);
        earlier.checked_ilog2().map(|index| SpriteKind(index as u8))
    }
}

/// The kinds of a set that have not been given yet.
pub(crate) struct SpriteKindsIter(u128);

impl IntoIterator for SpriteKinds {
    type Item = SpriteKind;
    type IntoIter = SpriteKindsIter;

    #[inline]
    fn into_iter(self) -> SpriteKindsIter {
        SpriteKindsIter(self.0)
    }
}

impl Iterator for SpriteKindsIter {
    type Item = SpriteKind;

    #[inline]
    fn next(&mut self) -> Option<SpriteKind> {
        let first = (self.0 != 0).then(|| SpriteKind(self.0.trailing_zeros() as u8))?;
        self.0 &= self.0 - 1;
        Some(first)
    }
}

impl From<SpriteKind> for SpriteKinds {
    #[inline]
    fn from(kind: SpriteKind) -> Self {
        Self(1 << kind.0)
    }
}

impl FromIterator<SpriteKind> for SpriteKinds {
    fn from_iter<I: IntoIterator<Item = SpriteKind>>(kinds: I) -> Self {
        kinds.into_iter().fold(Self::NONE, |set, kind| set | kind.into())
    }
}

impl BitOr for SpriteKinds {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for SpriteKinds {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for SpriteKinds {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for SpriteKinds {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
