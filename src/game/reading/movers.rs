//! The things of a map that move: each with its box, its track and its speed.

use serde::{Deserialize, Serialize};

use super::tracks::{Track, number};
use super::{MapPart, MapReading, PartSelector};
use crate::game::{Role, Roles, TICKS_PER_SECOND};
use crate::level::{Cell, Size};
use crate::map::{Layer, Map, Object, Point, Rect};

/// The speed of a thing whose map states none, in cells a second.
const USUAL_SPEED: f64 = 2.0;
/// An enemy's. Slower is duller, and faster is harder to jump over.
const ENEMY_SPEED: f64 = 1.5;
/// A thing that moves more than a cell in a tick could pass right through the player.
const MOST_CELLS_A_SECOND: f64 = TICKS_PER_SECOND as f64;

/// What a game's code says of some moving things, and their maps do not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MotionRule {
    pub what: PartSelector,
    /// In pixels a second.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed: Option<u32>,
    /// In pixels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<Size>,
}

/// A box that goes along a track at a steady speed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mover {
    /// A moving platform, a moving danger or an enemy.
    pub role: Role,
    /// Its size, and about where it begins.
    pub bounds: Rect,
    pub track: Track,
    /// In pixels a second.
    pub speed: f64,
}

/// Why an object that should move cannot be followed. Each ends a sentence about the object.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum MotionError {
    #[error("has no track: draw it as a line, or give it a path or a distance")]
    NoTrack,
    #[error("has a track of no length")]
    NoLength,
    #[error("has a speed of {speed:.0} pixels a second, and the most is {most:.0}")]
    TooFast { speed: f64, most: f64 },
}

/// An object that has a role which moves, and how it does.
pub(crate) struct MovingObject<'a> {
    pub object: &'a Object,
    pub role: Role,
    pub motion: Result<Mover, MotionError>,
}

impl Mover {
    /// An enemy that walks the ledge under its box, or with none stays where it is.
    pub fn on_ledge(bounds: Rect, cell: Rect, terrain: &dyn Fn(Cell) -> Option<Role>) -> Self {
        let still = Self::still(Role::Enemy, bounds);
        let track = Track::on_ledge(bounds, cell, terrain).unwrap_or(still.track);
        Self { track, speed: ENEMY_SPEED * cell.width, ..still }
    }

    pub fn still(role: Role, bounds: Rect) -> Self {
        Self { role, bounds, track: Track::through(vec![bounds.middle(); 2]), speed: 0.0 }
    }

    /// The rectangle around every place that it comes to.
    pub fn swept(&self) -> Rect {
        let around = Rect::around(&self.track.points);
        let (width, height) =
            (around.width + self.bounds.width, around.height + self.bounds.height);
        Rect::centred(around.middle(), width, height)
    }
}

impl MotionRule {
    /// Says what is wrong with it, in a game whose cells have this size.
    pub fn check(&self, cell: Size) -> Result<(), String> {
        let (what, most) = (&self.what, MOST_CELLS_A_SECOND * f64::from(cell.width));
        match (self.speed.map(f64::from), self.size) {
            (Some(speed), _) if speed > most => {
                Err(format!("{what} {}", MotionError::TooFast { speed, most }))
            }
            (_, Some(size)) if size.width < 1 || size.height < 1 => {
                Err(format!("{what} has a size of {size} pixels"))
            }
            _ => Ok(()),
        }
    }
}

impl MapReading {
    /// The moving platforms and dangers of a map that can be followed, each with its object.
    pub fn movers<'a>(&self, map: &'a Map) -> Vec<(&'a Object, Mover)> {
        let cells = std::cell::LazyCell::new(|| self.apply(map));
        let all = self.moving_objects(map, Roles::MOVING, &|cell| Some(cells.get(cell)?.terrain));
        all.into_iter().filter_map(|it| Some((it.object, it.motion.ok()?))).collect()
    }

    /// The objects of some roles, and how each moves. `terrain` gives the role of each cell.
    pub fn moving_objects<'a>(
        &self,
        map: &'a Map,
        roles: Roles,
        terrain: &dyn Fn(Cell) -> Option<Role>,
    ) -> Vec<MovingObject<'a>> {
        if !self.rules.iter().any(|rule| roles.contains(rule.role)) {
            return Vec::new();
        }
        let moving = |(layer, object): (usize, &'a Object)| {
            let layer = &map.layers[layer];
            let role = self.given_role(map, layer, MapPart::Object(object));
            let role = role.filter(|&role| roles.contains(role))?;
            Some(MovingObject {
                object,
                role,
                motion: self.motion(map, layer, object, role, terrain),
            })
        };
        let mut all = Vec::from_iter(map.objects().filter_map(moving));
        // A line that another follows is only its track, though their layer gives both a role.
        let followed = Vec::from_iter(all.iter().flat_map(|it| it.object.references()));
        all.retain(|it| !(it.object.is_path() && followed.contains(&it.object.id)));
        // Where others of its kind have tracks, one that has none is meant to stay.
        let tracked = all.iter().filter(|it| it.motion.is_ok());
        let tracked = Vec::from_iter(tracked.map(|it| it.object.kind(map)));
        for MovingObject { object, role, motion } in &mut all {
            if *motion == Err(MotionError::NoTrack) && tracked.contains(&object.kind(map)) {
                *motion = Ok(Mover::still(*role, object.bounds()));
            }
        }
        all
    }

    fn motion(
        &self,
        map: &Map,
        layer: &Layer,
        object: &Object,
        role: Role,
        terrain: &dyn Fn(Cell) -> Option<Role>,
    ) -> Result<Mover, MotionError> {
        let rules = self.motions.iter().rev();
        let rules = rules.filter(|rule| rule.what.selects(map, layer, MapPart::Object(object)));
        let (cell, stated) = (map.cell_bounds(Cell::default()), Track::stated(object, map));
        let bounds =
            self.box_of(map, object, stated.as_ref(), rules.clone().find_map(|it| it.size));
        let track = match (stated, role) {
            (Some(track), _) => track,
            (None, Role::Enemy) => Mover::on_ledge(bounds, cell, terrain).track,
            (None, Role::MovingDanger) => {
                Track::on_ledge(bounds, cell, terrain).ok_or(MotionError::NoTrack)?
            }
            (None, _) => return Err(MotionError::NoTrack),
        };
        let usual = cell.width * if role == Role::Enemy { ENEMY_SPEED } else { USUAL_SPEED };
        let given = rules.clone().find_map(|rule| rule.speed).map(f64::from);
        let speed = given.or_else(|| stated_speed(object, &track, cell.width)).unwrap_or(usual);
        let most = MOST_CELLS_A_SECOND * cell.width;
        if speed > most {
            Err(MotionError::TooFast { speed, most })
        } else if track.length() < 1.0 && role != Role::Enemy {
            Err(MotionError::NoLength)
        } else {
            Ok(Mover { role, bounds, track, speed })
        }
    }

    /// The box of a moving thing. One whose object is only a track or a point is a cell wide, unless
    /// it is `given` a size.
    fn box_of(
        &self,
        map: &Map,
        object: &Object,
        track: Option<&Track>,
        given: Option<Size>,
    ) -> Rect {
        let shapes =
            map.shapes_of_tile_object(object).into_iter().filter(|_| !self.has_whole_cells);
        let corners: Vec<Point> = shapes.flat_map(|shape| shape.bounds().corners()).collect();
        let own = if corners.is_empty() { object.bounds() } else { Rect::around(&corners) };
        let first = track.filter(|it| it.is_drawn_alone).and_then(|it| it.points.first().copied());
        let cell = map.cell_bounds(Cell::default());
        match given {
            Some(Size { width, height }) => {
                Rect::centred(first.unwrap_or(own.middle()), width.into(), height.into())
            }
            None if first.is_some() || own.width.min(own.height) < 1.0 => {
                Rect::centred(first.unwrap_or(own.middle()), cell.width, cell.height / 2.0)
            }
            None => own,
        }
    }
}

/// The speed in an object's properties, in pixels a second.
fn stated_speed(object: &Object, track: &Track, cell: f64) -> Option<f64> {
    let along = |axis: &str| {
        number(object, &["change", "vel", "velocity", "speed", "v"].map(|it| format!("{it}{axis}")))
    };
    let by_axes = || match (along("x"), along("y")) {
        (None, None) => None,
        (x, y) => Some(libm::hypot(x.unwrap_or(0.0), y.unwrap_or(0.0))),
    };
    let Some(speed) = number(object, &["speed", "velocity", "movespeed"]).or_else(by_axes) else {
        let time = number(object, &["duration", "time", "traveltime"]).filter(|&it| it > 0.0)?;
        // A time too long to be seconds is milliseconds.
        return Some(track.length() / if time > 100.0 { time / 1000.0 } else { time });
    };
    Some(match (track.radius, speed.abs()) {
        (Some(radius), degrees) => radius * degrees.to_radians(),
        // A speed too low to be a second's is a tick's.
        (None, speed) if speed < cell / 2.0 => speed * f64::from(TICKS_PER_SECOND),
        (None, speed) => speed,
    })
}
