//! Any shape as upright slices, each with a straight top and a straight bottom. To a player's box,
//! a slice is then only another box, whose height depends on where the player is.

use super::boxes::{CollisionBox, Length, PIXEL, length_of};
use crate::game::Role;
use crate::map::{Outline, Point};

/// One rectangle of a level, or one slice of a shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RoleBox {
    pub role: Role,
    pub bounds: CollisionBox,
    /// Which of the level's items, keys, doors, bonuses or moving things it is, if it is one.
    pub number: u32,
    /// How much lower its top is on the right than on the left.
    pub top_drop: Length,
    bottom_drop: Length,
    pub is_slanted: bool,
}

/// A side of a shape that is not upright, from left to right.
#[derive(Clone, Copy)]
struct Edge {
    left: Length,
    right: Length,
    /// Its height at the left, and how much lower it is at the right.
    y: Length,
    drop: Length,
}

impl RoleBox {
    pub fn new(role: Role, bounds: CollisionBox, number: u32) -> Self {
        Self { role, bounds, number, top_drop: 0, bottom_drop: 0, is_slanted: false }
    }

    /// The slices of a shape. A line is one pixel thick.
    pub fn slices(role: Role, shape: &Outline) -> Vec<Self> {
        let plain = |rect| Self::new(role, CollisionBox::of(rect), 0);
        let around = shape.bounds();
        match shape {
            Outline::Polygon(points) if around.width.min(around.height) >= 1.0 => {
                Self::of_polygon(role, points)
            }
            Outline::Line(points) if around.width.min(around.height) >= 1.0 => {
                let slice = |&[from, to]: &[Point; 2]| match Edge::between(from, to) {
                    Some(top) if top.right - top.left >= PIXEL => {
                        Self::between(role, top, Edge { y: top.y + PIXEL, ..top })
                    }
                    _ => plain(Outline::Line(vec![from, to]).bounds()),
                };
                points.array_windows().map(slice).collect()
            }
            _ => vec![plain(around)],
        }
    }

    /// Whether its top is a slope that can be walked: one of up to 45 degrees, give or take a pixel
    /// of careless drawing.
    pub fn is_slope(&self) -> bool {
        self.top_drop != 0 && !self.is_steep()
    }

    pub fn is_steep(&self) -> bool {
        let width = self.bounds.right - self.bounds.left;
        self.top_drop.abs() > width + PIXEL.min(width / 8)
    }

    /// The same with the top and the bottom that it has across an area, if it overlaps that. Where
    /// the area reaches over its highest corner, its top is not steep.
    pub fn as_met_by(&self, area: CollisionBox) -> Option<Self> {
        let [top, bottom] = self.edges().map(|edge| edge.across(area));
        let bounds = CollisionBox {
            top: top[0].min(top[1]),
            bottom: bottom[0].max(bottom[1]),
            ..self.bounds
        };
        let is_over_corner = match self.top_drop {
            ..0 => area.right > bounds.right,
            _ => area.left < bounds.left,
        };
        let top_drop = if is_over_corner && self.is_steep() { 0 } else { self.top_drop };
        bounds.overlaps(area).then_some(Self { bounds, top_drop, ..*self })
    }

    /// Whether all of an area is inside it.
    pub fn covers(&self, area: CollisionBox) -> bool {
        self.bounds.contains(area)
            && (!self.is_slanted || {
                let [top, bottom] = self.edges().map(|edge| edge.across(area));
                top[0].max(top[1]) <= area.top && area.bottom <= bottom[0].min(bottom[1])
            })
    }

    fn edges(&self) -> [Edge; 2] {
        let CollisionBox { left, top, right, bottom } = self.bounds;
        [
            Edge { left, right, y: top - self.top_drop.min(0), drop: self.top_drop },
            Edge { left, right, y: bottom - self.bottom_drop.max(0), drop: self.bottom_drop },
        ]
    }

    fn between(role: Role, top: Edge, bottom: Edge) -> Self {
        let bounds = CollisionBox {
            left: top.left,
            top: top.y + top.drop.min(0),
            right: top.right,
            bottom: bottom.y + bottom.drop.max(0),
        };
        let is_slanted = top.drop != 0 || bottom.drop != 0;
        Self { role, bounds, number: 0, top_drop: top.drop, bottom_drop: bottom.drop, is_slanted }
    }

    /// The same as a plain box with a wedge above and below, if it is thick enough. Only plain boxes
    /// count in a proof that there is no way.
    fn split_between(role: Role, top: Edge, bottom: Edge) -> Vec<Self> {
        let level = |y| Edge { y, drop: 0, ..top };
        let (upper, lower) = (level(top.y + top.drop.max(0)), level(bottom.y + bottom.drop.min(0)));
        let edges =
            if upper.y < lower.y { &[top, upper, lower, bottom][..] } else { &[top, bottom] };
        let parts = edges.array_windows().map(|&[top, bottom]| Self::between(role, top, bottom));
        parts.filter(|part| part.bounds.top < part.bounds.bottom).collect()
    }

    /// Cuts at every corner. Between two cuts, the edges from the top down are in turn a top and
    /// a bottom.
    fn of_polygon(role: Role, points: &[Point]) -> Vec<Self> {
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        let mut edges = Vec::from_iter(sides.filter_map(|(&from, &to)| Edge::between(from, to)));
        edges.sort_unstable_by_key(|edge| std::cmp::Reverse(edge.left));
        let mut cuts = Vec::from_iter(points.iter().map(|point| length_of(point.x)));
        cuts.sort_unstable();
        cuts.dedup();
        let (mut slices, mut crossing) = (Vec::new(), Vec::<Edge>::new());
        for &[left, right] in cuts.array_windows() {
            crossing.retain(|edge| edge.right > left);
            crossing.extend(std::iter::from_fn(|| edges.pop_if(|edge| edge.left <= left)));
            let part = |edge: &Edge| {
                let (y, end) = (edge.at(left), edge.at(right));
                Edge { left, right, y, drop: end - y }
            };
            let mut parts = Vec::from_iter(crossing.iter().map(part));
            parts.sort_unstable_by_key(|edge| (2 * edge.y + edge.drop, edge.y));
            slices.extend(
                parts
                    .as_chunks()
                    .0
                    .iter()
                    .flat_map(|&[top, bottom]| Self::split_between(role, top, bottom)),
            );
        }
        slices
    }
}

impl Edge {
    fn between(a: Point, b: Point) -> Option<Self> {
        let (from, to) = if a.x <= b.x { (a, b) } else { (b, a) };
        let [left, right, y, end] = [from.x, to.x, from.y, to.y].map(length_of);
        (left < right).then_some(Self { left, right, y, drop: end - y })
    }

    /// Its heights at the two sides of an area, or at its own ends.
    fn across(self, area: CollisionBox) -> [Length; 2] {
        [self.at(area.left.max(self.left)), self.at(area.right.min(self.right))]
    }

    fn at(self, x: Length) -> Length {
        let dropped = i128::from(self.drop) * i128::from(x - self.left);
        self.y + dropped.div_euclid((self.right - self.left).into()) as Length
    }
}
