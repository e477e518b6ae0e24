//! Lengths and rectangles, in the units that a body moves in.

use crate::map::Rect;

/// A length in 1/3600 of a pixel, in which every speed is a whole number a tick.
pub(crate) type Length = i64;

/// The [`Length`] of a pixel.
pub(crate) const PIXEL: Length = 3600;

/// A rectangle. Two that only touch do not overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CollisionBox {
    pub left: Length,
    pub top: Length,
    pub right: Length,
    pub bottom: Length,
}

impl CollisionBox {
    /// A rectangle of pixels, in which a side of no length counts as one pixel.
    pub fn of(rect: Rect) -> Self {
        let Rect { left, top, width, height } = rect;
        let (right, bottom) = (left + width.max(1.0), top + height.max(1.0));
        let [left, top, right, bottom] = [left, top, right, bottom].map(length_of);
        Self { left, top, right, bottom }
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn grown(self, by: Length) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - by, top: top - by, right: right + by, bottom: bottom + by }
    }

    pub fn moved(self, x: Length, y: Length) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left + x, top: top + y, right: right + x, bottom: bottom + y }
    }

    /// The rectangle around both.
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn middle_x(self) -> Length {
        (self.left + self.right) / 2
    }

    pub(super) fn contains(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }
}

/// A number of pixels as a [`Length`]. One far outside any level is brought nearer, so that sums
/// cannot overflow.
pub(crate) fn length_of(pixels: f64) -> Length {
    (pixels.clamp(-1e12, 1e12) * PIXEL as f64).round_ties_even() as Length
}
