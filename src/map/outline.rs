//! The shapes that things collide by, where they lie in a map.

use std::f64::consts::TAU;

use super::{Flips, Layer, Map, Object, ObjectShape, Point, Rect, TileRef};
use crate::level::{Cell, Region};

/// An ellipse is a polygon of this many corners. Two of its sides are level, so it can be stood on.
const ELLIPSE_CORNERS: u32 = 12;

/// A shape, in pixels.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outline {
    /// A rectangle whose sides are level and upright.
    Box(Rect),
    Polygon(Vec<Point>),
    /// Points that are joined in order, with nothing inside.
    Line(Vec<Point>),
}

impl Outline {
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Box(rect) => *rect,
            Self::Polygon(points) | Self::Line(points) => Rect::around(points),
        }
    }

    /// Whether it is a polygon of which two sides cross, so that its inside is anyone's guess.
    pub fn crosses_itself(&self) -> bool {
        let Self::Polygon(points) = self else { return false };
        let mut sides = Vec::from_iter(points.iter().zip(points.iter().cycle().skip(1)));
        let left = |(a, b): (&Point, &Point)| a.x.min(b.x);
        sides.sort_unstable_by(|&one, &other| left(one).total_cmp(&left(other)));
        let turn =
            |a: &Point, b: &Point, c: &Point| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        sides.iter().enumerate().any(|(at, &(a, b))| {
            let mut beside = sides[at + 1..].iter().take_while(|&&it| left(it) < a.x.max(b.x));
            beside.any(|&(c, d)| {
                turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
            })
        })
    }

    /// The shape with each of its points moved. A rectangle stays one only if it `stays_level`.
    fn moved(self, stays_level: bool, to: impl Fn(Point) -> Point) -> Self {
        let all = |points: &[Point]| Vec::from_iter(points.iter().copied().map(&to));
        match self {
            Self::Box(rect) if stays_level => Self::Box(Rect::around(&all(&rect.corners()))),
            Self::Box(rect) => Self::Polygon(all(&rect.corners())),
            Self::Polygon(points) => Self::Polygon(all(&points)),
            Self::Line(points) => Self::Line(all(&points)),
        }
    }
}

impl Map {
    /// The collision shapes of a tile in a cell of a layer, flipped and turned with it.
    pub fn shapes_of_tile(&self, tile: TileRef, layer: &Layer, cell: Cell) -> Vec<Outline> {
        let place = || self.tile_rect(layer, tile, layer.bounds_of(Region::at(cell)));
        self.tile_shapes_in(tile, place)
    }

    /// The collision shapes of the tile that an object shows, stretched and turned with it.
    pub fn shapes_of_tile_object(&self, object: &Object) -> Vec<Outline> {
        let shapes = object.tile.map(|tile| self.tile_shapes_in(tile, || object.rect));
        shapes.into_iter().flatten().map(|it| object.with_its_turn(it)).collect()
    }

    /// The collision shapes of a tile that is drawn in a rectangle.
    pub fn tile_shapes_in(&self, tile: TileRef, place: impl FnOnce() -> Rect) -> Vec<Outline> {
        let info = self.tile_info(tile).filter(|info| !info.shapes.is_empty());
        let Some((info, tileset)) = info.zip(self.tileset(tile)) else { return Vec::new() };
        let size = info.image.as_ref().map_or(tileset.tile_size, |part| part.region.size());
        let (width, height) = (f64::from(size.width.max(1)), f64::from(size.height.max(1)));
        let (Flips { horizontal, vertical, diagonal }, place) = (tile.flips, place());
        let placed = |Point { x, y }| {
            let (x, y, width, height) =
                if diagonal { (y, x, height, width) } else { (x, y, width, height) };
            let (x, y) =
                (if horizontal { width - x } else { x }, if vertical { height - y } else { y });
            Point {
                x: place.left + x * place.width / width,
                y: place.top + y * place.height / height,
            }
        };
        let shapes = info.shapes.iter().filter(|it| it.shape != ObjectShape::Point);
        shapes.map(|shape| shape.own_shape().moved(true, placed)).collect()
    }
}

impl Object {
    /// Its own shape, once it is turned.
    pub fn own_shape(&self) -> Outline {
        let (rect, middle) = (self.rect, self.rect.middle());
        let on_ellipse = |corner: u32| {
            let (sin, cos) =
                libm::sincos((f64::from(corner) + 0.5) * TAU / f64::from(ELLIPSE_CORNERS));
            let stretch = 0.5 / libm::cos(0.5 * TAU / f64::from(ELLIPSE_CORNERS));
            Point {
                x: middle.x + cos * stretch * rect.width,
                y: middle.y + sin * stretch * rect.height,
            }
        };
        match self.shape {
            ObjectShape::Polygon(_) => Outline::Polygon(self.outline()),
            ObjectShape::Polyline(_) => Outline::Line(self.outline()),
            ObjectShape::Ellipse => {
                self.with_its_turn(Outline::Polygon((0..ELLIPSE_CORNERS).map(on_ellipse).collect()))
            }
            _ => self.with_its_turn(Outline::Box(rect)),
        }
    }

    /// A shape of the map, turned as this object is.
    pub fn with_its_turn(&self, shape: Outline) -> Outline {
        match self.rotation {
            0.0 => shape,
            degrees => shape.moved(degrees % 90.0 == 0.0, |point| self.turned(point)),
        }
    }
}
