//! Where an object goes, as its map says: a line, points that it refers to, numbers in its
//! properties, its own rectangle, or the ledge that it stands on.

use std::f64::consts::TAU;

use crate::game::{Role, Roles};
use crate::level::Cell;
use crate::map::{Map, Object, ObjectShape, Point, PropertyValue, Rect};

/// A plain rectangle at least this many cells long is a track. A shorter one is the thing itself.
const SHORTEST_DRAWN_TRACK: f64 = 4.0;
/// A circle is followed in this many straight stretches.
const CIRCLE_STRETCHES: f64 = 24.0;

/// The way that the middle of a moving thing takes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    /// At least two. The thing begins at the place on them that is nearest to its object.
    pub points: Vec<Point>,
    /// Whether it goes on from the last point to the first, and does not turn back.
    pub is_loop: bool,
    /// Whether the object is only this track, and says nothing of the thing's size.
    pub is_drawn_alone: bool,
    /// The radius, if it is part of a circle. A speed is then in degrees.
    pub radius: Option<f64>,
}

impl Track {
    /// The track that an object or its properties state.
    pub fn stated(object: &Object, map: &Map) -> Option<Self> {
        let own_line = || Some(Self { is_drawn_alone: true, ..Self::along(object)? });
        own_line()
            .or_else(|| Self::referred_to(object, map))
            .or_else(|| Self::between_limits(object, map))
            .or_else(|| Self::by_distance(object, map))
            .or_else(|| Self::around(object))
            .or_else(|| Self::in_own_rectangle(object, map))
    }

    /// From end to end of the ledge under a box. `terrain` gives the role of each cell.
    pub fn on_ledge(
        own: Rect,
        map_cell: Rect,
        terrain: &dyn Fn(Cell) -> Option<Role>,
    ) -> Option<Self> {
        let middle = own.middle();
        let feet = own.bottom() - own.height.min(map_cell.height) / 2.0;
        let [x, y] =
            [middle.x / map_cell.width, feet / map_cell.height].map(|it| it.floor() as i32);
        let has = |cell, roles: Roles| terrain(cell).is_some_and(|role| roles.contains(role));
        let is_ledge = |&x: &i32| {
            has(Cell::new(x, y), Roles::PASSABLE & !Roles::from(Role::Door))
                && has(Cell::new(x, y + 1), Roles::FLOOR)
        };
        let end = |step: i32| (0..).map(|n| x + n * step).take_while(is_ledge).last();
        let left = f64::from(end(-1)?) * map_cell.width + own.width / 2.0;
        let right = f64::from(end(1)? + 1) * map_cell.width - own.width / 2.0;
        // It sets off to the left, towards a player who comes from there.
        let ends = [right.max(middle.x), left.min(middle.x)];
        Some(Self::through(ends.map(|x| Point { x, ..middle }).into()))
    }

    /// The points of one round: there and back, unless it is a loop. The first is also the last.
    pub fn round(&self) -> Vec<Point> {
        let back =
            self.points.iter().rev().skip(if self.is_loop { self.points.len() - 1 } else { 1 });
        self.points.iter().chain(back).copied().collect()
    }

    /// The length of one way, or of the loop.
    pub fn length(&self) -> f64 {
        let round: f64 = self.round().array_windows().map(|[a, b]| a.distance(*b)).sum();
        if self.is_loop { round } else { round / 2.0 }
    }

    pub(super) fn through(points: Vec<Point>) -> Self {
        Self { points, is_loop: false, is_drawn_alone: false, radius: None }
    }

    fn along(line: &Object) -> Option<Self> {
        let points = line.is_line().then(|| line.outline()).filter(|it| it.len() > 1)?;
        let is_loop =
            matches!(line.shape, ObjectShape::Polygon(_)) || points.first() == points.last();
        Some(Self { is_loop, ..Self::through(points) })
    }

    /// Along a line that a property names or refers to, or through the points that they give.
    fn referred_to(object: &Object, map: &Map) -> Option<Self> {
        let (middle, mut points) = (object.bounds().middle(), Vec::new());
        let moved = |from: Point, to: Point| middle.offset(to.x - from.x, to.y - from.y);
        let named = |name: &str| {
            let mut paths = map.objects().map(|(_, it)| it).filter(|it| it.is_path());
            paths.find(|it| !name.is_empty() && it.name == name && it.id != object.id)
        };
        for (_, value) in &object.properties.0 {
            for value in value.members() {
                let other = match value {
                    PropertyValue::Object(id) => map.object(*id).map(|(_, it)| it),
                    PropertyValue::Text(name) => named(name),
                    PropertyValue::Point(point) => {
                        // Such a point is the middle of a cell, which the object is to stand in.
                        let own = map.cell_bounds(map.cell_at(object.feet(map)));
                        points.push(moved(own.middle(), *point));
                        None
                    }
                    _ => None,
                };
                match other {
                    Some(line) if line.is_line() => return Self::along(line),
                    other => points.extend(other.map(|it| moved(object.position(), it.position()))),
                }
            }
        }
        (!points.is_empty()).then(|| Self::through([vec![middle], points].concat()))
    }

    /// Between limits for its sides, such as `boundary_left` or `min_x`.
    fn between_limits(object: &Object, map: &Map) -> Option<Self> {
        let limit = |side: &str, other_name: &str| {
            let names = ["boundary", "bound", "limit"].into_iter();
            let names = names.flat_map(|word| [format!("{word}{side}"), format!("{side}{word}")]);
            number(object, &Vec::from_iter(names.chain([other_name.to_owned()])))
        };
        let (own, height) = (object.bounds(), map.bounds().height);
        let across = limit("left", "minx").zip(limit("right", "maxx"));
        // Some engines measure upwards from the bottom of the map, and then the top is the larger.
        let down = limit("top", "miny").zip(limit("bottom", "maxy")).map(|(top, bottom)| {
            if top > bottom { (height - top, height - bottom) } else { (top, bottom) }
        });
        across.or(down)?;
        let ends = |limits: Option<(f64, f64)>, side: f64, middle: f64, is_backwards: bool| {
            let (least, most) =
                limits.map_or((middle, middle), |(a, b)| (a + side / 2.0, b - side / 2.0));
            let (least, most) = (least.min(most), most);
            if is_backwards { [most, least] } else { [least, most] }
        };
        let speed = |name: &str| number(object, &[name]).unwrap_or(0.0);
        let xs = ends(across, own.width, own.middle().x, speed("changex") < 0.0);
        let ys = ends(down, own.height, own.middle().y, speed("changey") > 0.0);
        Some(Self::through([0, 1].map(|end| Point { x: xs[end], y: ys[end] }).into()))
    }

    /// From where it is, by `dx` and `dy`, to `end_x` and `end_y`, or a `distance` in a direction.
    fn by_distance(object: &Object, map: &Map) -> Option<Self> {
        let along = |axis: &str, own: f64| {
            let with = |words: &[&str]| {
                let names =
                    words.iter().flat_map(|it| [format!("{it}{axis}"), format!("{axis}{it}")]);
                number(object, &Vec::from_iter(names))
            };
            with(&["d", "delta", "move", "distance", "dist", "travel", "range"])
                .or_else(|| Some(with(&["end", "to", "target"])? - own))
        };
        let by_direction = || {
            let distance =
                number(object, &["distance", "dist", "range", "travel", "movedistance"])?;
            // A number too small to be pixels is cells.
            let cell = f64::from(map.cell_size.width);
            let distance = if distance.abs() < cell { distance * cell } else { distance };
            let (x, y) = direction(object);
            Some((x * distance, y * distance))
        };
        let (x, y) = match (along("x", object.position().x), along("y", object.position().y)) {
            (None, None) => by_direction()?,
            (x, y) => (x.unwrap_or(0.0), y.unwrap_or(0.0)),
        };
        let middle = object.bounds().middle();
        Some(Self::through(vec![middle, middle.offset(x, y)]))
    }

    /// Round the object at a `radius`, or to and fro between two angles.
    fn around(object: &Object) -> Option<Self> {
        let radius = number(object, &["radius"]).filter(|&it| it > 0.0)?;
        let first = number(object, &["startangle", "minangle"]).unwrap_or(0.0);
        let last = number(object, &["endangle", "maxangle"]).filter(|&last| last > first);
        let turn = last.map_or(TAU, |last| (last - first).to_radians().min(TAU));
        let stretches = (CIRCLE_STRETCHES * turn / TAU).ceil();
        let point = |number: u32| {
            let (sin, cos) =
                libm::sincos(first.to_radians() + turn * f64::from(number) / stretches);
            object.bounds().middle().offset(radius * cos, radius * sin)
        };
        let points = (0..=stretches as u32).map(point).collect();
        Some(Self { is_loop: last.is_none(), radius: Some(radius), ..Self::through(points) })
    }

    /// Along the middle of a rectangle that is upright, or too long to be the thing itself.
    fn in_own_rectangle(object: &Object, map: &Map) -> Option<Self> {
        let is_plain = object.shape == ObjectShape::Rectangle && object.picture_in(map).is_none();
        let own = Some(object.bounds()).filter(|_| is_plain)?;
        let (cell, middle) = (map.cell_bounds(Cell::default()), own.middle());
        let ends = if own.width >= (SHORTEST_DRAWN_TRACK * cell.width).max(2.0 * own.height) {
            [own.left, own.right()].map(|x| Point { x, ..middle })
        } else if own.height >= (2.0 * cell.height).max(3.0 * own.width) {
            [own.top, own.bottom()].map(|y| Point { y, ..middle })
        } else {
            return None;
        };
        Some(Self { is_drawn_alone: true, ..Self::through(ends.into()) })
    }
}

/// The first of some properties that is a number. The names are in lower case, with no separators.
pub(super) fn number(object: &Object, names: &[impl AsRef<str>]) -> Option<f64> {
    let mut own = object.properties.0.iter();
    own.find_map(|(name, value)| {
        let letters =
            || name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase);
        names.iter().find(|wanted| letters().eq(wanted.as_ref().chars()))?;
        value.text()?.trim().parse().ok().filter(|it: &f64| it.is_finite())
    })
}

/// The way that a property's value, or a property that is true, says. It is rightwards if none does.
fn direction(object: &Object) -> (f64, f64) {
    let of_word = |word: &str| match &*word.to_lowercase() {
        "left" | "west" => Some((-1.0, 0.0)),
        "right" | "east" | "horizontal" => Some((1.0, 0.0)),
        "up" | "north" | "vertical" => Some((0.0, -1.0)),
        "down" | "south" => Some((0.0, 1.0)),
        _ => None,
    };
    let mut properties = object.properties.0.iter();
    let found = properties.find_map(|(name, value)| match object.properties.is_true(name) {
        true => of_word(name),
        false => of_word(&value.text()?),
    });
    found.unwrap_or((1.0, 0.0))
}
