//! Tiled's objects and LDtk's entities, and the cells that they cover.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Colour, Image, ImagePart, Map, PicturePlacement, Properties, TileRef};
use crate::level::{Cell, Region};

/// An object, with what it takes from its template already applied.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Object {
    pub id: ObjectId,
    /// Its own class, or its entity's identifier. It does not include a tile's class.
    pub class: String,
    pub name: String,
    /// The tags of its entity's definition.
    pub tags: Vec<String>,
    /// Where it is before it is turned. For a polygon or a polyline, the box around its points.
    pub rect: Rect,
    /// Degrees clockwise.
    pub rotation: f64,
    /// The point of `rect` that it is placed by and turns about, from the top left corner.
    pub pivot: Point,
    pub shape: ObjectShape,
    /// The tile that a Tiled object shows.
    pub tile: Option<TileRef>,
    /// The picture that an LDtk entity shows.
    pub picture: Option<ImagePart>,
    /// Where that picture lies, from the top left corner of `rect`, if it is not fitted into that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placement: Option<PicturePlacement>,
    pub colour: Option<Colour>,
    pub is_hidden: bool,
    /// Whether its width, and its height, are the designer's to choose.
    pub is_resizable: [bool; 2],
    /// The least and the most that its editor allows for its width, and for its height.
    #[serde(default, skip_serializing_if = "SideLimits::are_none")]
    pub size_limits: [SideLimits; 2],
    /// The most of its kind that its editor allows in one level.
    pub limit: Option<u32>,
    pub properties: Properties,
    /// Those of its properties that came from its template or its class, as they were when it was
    /// read. While they have these values they are not written, and so follow those definitions.
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    pub inherited: Properties,
    /// For each property that is an LDtk enum, the values that it may have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<(String, Vec<String>)>,
    /// The object as its file spelled it. A copy is written from this, so that it keeps whatever
    /// is not modelled here. Only `formats` looks inside.
    pub original: Arc<str>,
}

/// How short and how long a side of an object may be, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SideLimits {
    pub least: Option<f64>,
    pub most: Option<f64>,
}

impl SideLimits {
    /// The allowed length that is nearest to one.
    pub fn nearest(self, length: f64) -> f64 {
        length.min(self.most.unwrap_or(f64::MAX)).max(self.least.unwrap_or(0.0))
    }

    fn are_none(both: &[Self; 2]) -> bool {
        *both == [Self::default(); 2]
    }
}

/// Tells the objects of one map apart. A new object gets a number above all that the map has had.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct ObjectId(pub u32);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum ObjectShape {
    #[default]
    Rectangle,
    Ellipse,
    Point,
    Text,
    /// Its points are measured from the top left corner of the object's `rect`.
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
}

/// A position or a distance, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Object {
    /// The tag of the character that a Godot scene has as its player.
    pub const PLAYER_TAG: &str = "player character";
    /// The tag of a Godot sprite that has no children, no script and no group, and so does nothing.
    pub const PICTURE_TAG: &str = "picture only";

    /// What sort of thing it is: its class, else its name, else its tile's class, else nothing.
    pub fn kind<'a>(&'a self, map: &'a Map) -> &'a str {
        let of_tile = self.tile.and_then(|tile| map.tile_info(tile)).map_or("", |info| &info.class);
        [&self.class, &self.name, of_tile].into_iter().find(|it| !it.is_empty()).unwrap_or("")
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }

    /// The image that it shows and the part of that, if it shows one.
    pub fn picture_in<'a>(&'a self, map: &'a Map) -> Option<(&'a Image, Region)> {
        let of_entity = || self.picture.as_ref().map(|part| (&part.image, part.region));
        self.tile.and_then(|tile| map.tileset(tile)?.picture_of(tile.id)).or_else(of_entity)
    }

    /// Its corners, or the points of its line, where they are once it is turned.
    pub fn outline(&self) -> Vec<Point> {
        let Rect { left, top, .. } = self.rect;
        match &self.shape {
            ObjectShape::Polygon(points) | ObjectShape::Polyline(points) => points
                .iter()
                .map(|it| self.turned(Point { x: left + it.x, y: top + it.y }))
                .collect(),
            _ => self.rect.corners().map(|corner| self.turned(corner)).into(),
        }
    }

    /// A point of the map, turned as this object is.
    pub(super) fn turned(&self, point: Point) -> Point {
        if self.rotation == 0.0 {
            return point;
        }
        // Without rounding, a quarter turn would move an edge just off the grid.
        let round = |value: f64| (value * 1e9).round() / 1e9;
        let (sin, cos) = libm::sincos(self.rotation.to_radians());
        let (sin, cos, pivot) = (round(sin), round(cos), self.position());
        let (x, y) = (point.x - pivot.x, point.y - pivot.y);
        Point { x: pivot.x + x * cos - y * sin, y: pivot.y + x * sin + y * cos }
    }

    /// The box around it, once it is turned.
    pub fn bounds(&self) -> Rect {
        if self.rotation == 0.0 { self.rect } else { Rect::around(&self.outline()) }
    }

    /// The cells of the map whose middles it covers, or that its line runs through. Something
    /// thinner than a cell is in the cell that holds its own middle.
    pub fn cells(&self, map: &Map) -> Vec<Cell> {
        let boxed = self.bounds().cells(map).intersection(map.size.region());
        let covered = |test: &dyn Fn(Point) -> bool| {
            let is_covered = |&cell: &Cell| test(map.cell_bounds(cell).middle());
            let cells: Vec<_> = boxed.cells().filter(is_covered).collect();
            if cells.is_empty() { boxed.cells().collect() } else { cells }
        };
        match self.shape {
            ObjectShape::Polyline(_) => cells_along(&self.outline(), map),
            ObjectShape::Ellipse => covered(&|point| is_in_ellipse(point, self.bounds())),
            ObjectShape::Rectangle if self.rotation == 0.0 => boxed.cells().collect(),
            _ => {
                let outline = self.outline();
                covered(&|point| is_in_polygon(point, &outline))
            }
        }
    }

    /// The point at the middle of its feet, which says what cell it stands in.
    pub fn feet(&self, map: &Map) -> Point {
        let bounds = self.bounds();
        let lift = bounds.height.min(map.cell_size.height.into()) / 2.0;
        Point { x: bounds.middle().x, y: bounds.bottom() - lift }
    }

    /// Whether it is a plain rectangle, such as collision, that can be cut short.
    pub fn is_area(&self) -> bool {
        self.shape == ObjectShape::Rectangle
            && self.rotation == 0.0
            && self.is_resizable == [true; 2]
            && self.picture.is_none()
    }

    /// Whether it is a point or a line, such as another object may follow.
    pub fn is_path(&self) -> bool {
        self.shape == ObjectShape::Point || self.is_line()
    }

    /// Whether it is a polyline or a polygon.
    pub fn is_line(&self) -> bool {
        matches!(self.shape, ObjectShape::Polyline(_) | ObjectShape::Polygon(_))
    }

    /// The other objects of its map that its properties refer to.
    pub fn references(&self) -> impl Iterator<Item = ObjectId> {
        self.properties.references()
    }

    pub fn refers_to(&self, id: ObjectId) -> bool {
        self.references().any(|own| own == id)
    }

    /// The point of the map that it is placed by.
    pub fn position(&self) -> Point {
        Point { x: self.rect.left + self.pivot.x, y: self.rect.top + self.pivot.y }
    }

    /// Moves it, together with the places that its properties point to.
    pub fn move_by(&mut self, by: Point) {
        (self.rect.left, self.rect.top) = (self.rect.left + by.x, self.rect.top + by.y);
        self.properties.move_points_by(by);
    }
}

impl Point {
    pub fn distance(self, other: Self) -> f64 {
        libm::hypot(self.x - other.x, self.y - other.y)
    }

    pub fn offset(self, x: f64, y: f64) -> Self {
        Self { x: self.x + x, y: self.y + y }
    }
}

impl Rect {
    /// The rectangle of a size whose middle is at a point.
    pub fn centred(middle: Point, width: f64, height: f64) -> Self {
        Self { left: middle.x - width / 2.0, top: middle.y - height / 2.0, width, height }
    }

    /// The smallest rectangle that holds some points.
    pub fn around(points: &[Point]) -> Self {
        let span = |along: fn(&Point) -> f64| {
            let least = points.iter().map(along).reduce(f64::min).unwrap_or(0.0);
            (least, points.iter().map(along).reduce(f64::max).unwrap_or(0.0) - least)
        };
        let ((left, width), (top, height)) = (span(|point| point.x), span(|point| point.y));
        Self { left, top, width, height }
    }

    /// Clockwise from the top left one.
    pub fn corners(self) -> [Point; 4] {
        let (left, top, right, bottom) = (self.left, self.top, self.right(), self.bottom());
        [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| Point { x, y })
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn grown(self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            width: self.width + 2.0 * by,
            height: self.height + 2.0 * by,
        }
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right()).contains(&point.x)
            && (self.top..=self.bottom()).contains(&point.y)
    }

    /// Whether the two overlap, or meet at an edge.
    pub fn touches(self, other: Self) -> bool {
        self.left <= other.right()
            && self.right() >= other.left
            && self.top <= other.bottom()
            && self.bottom() >= other.top
    }

    /// Whether the two share more than an edge.
    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right()
            && self.right() > other.left
            && self.top < other.bottom()
            && self.bottom() > other.top
    }

    pub fn middle(self) -> Point {
        Point { x: self.left + self.width / 2.0, y: self.top + self.height / 2.0 }
    }

    /// The cells whose middles it covers, or else those that hold its own middle. They may be
    /// outside the map.
    pub fn cells(self, map: &Map) -> Region {
        let span = |start: f64, length: f64, side: i32| {
            let index = |at: f64| (at / f64::from(side) - 0.5).ceil().clamp(-1e6, 1e6) as i32;
            let (first, count) = (index(start), index(start + length) - index(start));
            (count > 0).then_some((first, count))
        };
        let middle = map.cell_at(self.middle());
        let (x, width) = span(self.left, self.width, map.cell_size.width).unwrap_or((middle.x, 1));
        let (y, height) =
            span(self.top, self.height, map.cell_size.height).unwrap_or((middle.y, 1));
        Region { x, y, width, height }
    }
}

fn cells_along(points: &[Point], map: &Map) -> Vec<Cell> {
    let mut cells = Vec::new();
    for &[from, to] in points.array_windows() {
        let Region { x, y, width, height } = Rect::around(&[from, to]).cells(map);
        let (right, bottom) = (x + width - 1, y + height - 1);
        let descends = (to.x - from.x) * (to.y - from.y) >= 0.0;
        let (first, last) = if descends { (y, bottom) } else { (bottom, y) };
        let line = Cell::new(x, first).line_to(Cell::new(right, last));
        cells.extend(line.filter(|&cell| map.size.contains(cell)));
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}

fn is_in_ellipse(point: Point, bounds: Rect) -> bool {
    let middle = bounds.middle();
    let (x, y) = ((point.x - middle.x) / bounds.width, (point.y - middle.y) / bounds.height);
    x * x + y * y <= 0.25
}

/// Counts the edges above the point. A slope through a cell's middle therefore fills that cell.
fn is_in_polygon(point: Point, outline: &[Point]) -> bool {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    let is_above = |(a, b): &(&Point, &Point)| {
        (a.x <= point.x) != (b.x <= point.x)
            && a.y + (point.x - a.x) / (b.x - a.x) * (b.y - a.y) <= point.y
    };
    edges.filter(is_above).count() % 2 == 1
}
