//! The transforms of 2D nodes.

use crate::map::{Flips, Point, Rect};

/// Where a node's two axes and its origin lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Transform {
    pub x: Point,
    pub y: Point,
    pub origin: Point,
}

impl Transform {
    pub const IDENTITY: Self = Self::shift(Point { x: 0.0, y: 0.0 });

    pub const fn shift(origin: Point) -> Self {
        Self { x: Point { x: 1.0, y: 0.0 }, y: Point { x: 0.0, y: 1.0 }, origin }
    }

    /// The angles are in radians.
    pub fn new(origin: Point, rotation: f64, scale: Point, skew: f64) -> Self {
        // A file has five digits of an angle, so its quarter turns are only nearly that.
        let exact = |it: f64| if (it - it.round()).abs() < 1e-4 { it.round() } else { it };
        let [(sin, cos), (skewed_sin, skewed_cos)] = [rotation, rotation + skew].map(libm::sincos);
        Self {
            x: Point { x: exact(cos) * scale.x, y: exact(sin) * scale.x },
            y: Point { x: -exact(skewed_sin) * scale.y, y: exact(skewed_cos) * scale.y },
            origin,
        }
    }

    pub fn apply(self, point: Point) -> Point {
        let Point { x, y } = self.turn(point);
        self.origin.offset(x, y)
    }

    /// What becomes of a distance.
    fn turn(self, Point { x, y }: Point) -> Point {
        Point { x: self.x.x * x + self.y.x * y, y: self.x.y * x + self.y.y * y }
    }

    /// The box around what becomes of a rectangle.
    pub fn bounds_of(self, rect: Rect) -> Rect {
        Rect::around(&rect.corners().map(|it| self.apply(it)))
    }

    /// The transform that applies another, and then this one.
    pub fn after(self, inner: Self) -> Self {
        Self { x: self.turn(inner.x), y: self.turn(inner.y), origin: self.apply(inner.origin) }
    }

    /// There is none if it shrinks things to nothing, or stretches them beyond any use.
    pub fn inverse(self) -> Option<Self> {
        let area = self.x.x * self.y.y - self.x.y * self.y.x;
        let linear = Self {
            x: Point { x: self.y.y / area, y: -self.x.y / area },
            y: Point { x: -self.y.x / area, y: self.x.x / area },
            origin: Point::default(),
        };
        let origin = linear.turn(Point { x: -self.origin.x, y: -self.origin.y });
        let is_usable = (1e-9..1e9).contains(&area.abs()) && (origin.x + origin.y).is_finite();
        is_usable.then_some(Self { origin, ..linear })
    }

    /// Whether it neither turns nor mirrors.
    pub fn is_upright(self) -> bool {
        self.x.x > 0.0 && self.y.y > 0.0 && self.x.y.abs() + self.y.x.abs() < 1e-6
    }

    /// The flips that are nearest to how it turns a picture.
    pub fn flips(self) -> Flips {
        match self.x.y.abs() > self.x.x.abs() {
            true => Flips { horizontal: self.y.x < 0.0, vertical: self.x.y < 0.0, diagonal: true },
            false => {
                Flips { horizontal: self.x.x < 0.0, vertical: self.y.y < 0.0, diagonal: false }
            }
        }
    }
}
