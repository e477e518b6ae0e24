//! Objects that always stand on a floor, and tracks that keep out of the ground.

use std::collections::{BTreeMap, BTreeSet};

use super::{MapChange, MapFault, MapFaultKind, ReadMap, Tally};
use crate::game::{MapPart, Mover, MovingObject, Role, Roles, Track};
use crate::level::{Cell, Region};
use crate::map::{Map, Object, ObjectShape, Point, Rect};

/// So many of a kind must have stood on a floor, before one that does not is a fault.
const LEAST_STANDING: u32 = 4;
/// An object that floats is let down on to a floor up to so many cells below, and otherwise removed.
const FURTHEST_DROP: i32 = 4;
/// The most places at which one stretch of a track is looked at.
const MOST_PLACES_ON_STRETCH: f64 = 1000.0;

#[derive(Debug, Default)]
pub(super) struct ObjectConventions {
    stands: BTreeMap<ObjectKind, Tally>,
    /// The kinds of which some example has one off its track.
    strays: BTreeSet<ObjectKind>,
}

/// An object's kind or, if it has none, the name of its tileset and its tile.
type ObjectKind = (String, Option<u32>);

fn kind_of(object: &Object, map: &Map) -> ObjectKind {
    match (object.kind(map), object.tile.and_then(|tile| Some((map.tileset(tile)?, tile.id)))) {
        ("", Some((tileset, id))) => (tileset.name.clone(), Some(id)),
        (kind, _) => (kind.to_owned(), None),
    }
}

impl ObjectConventions {
    pub fn learn(&mut self, example: &ReadMap<'_>) {
        for (_, object) in things(example) {
            self.stands
                .entry(kind_of(object, example.map))
                .or_default()
                .add(stands(object, example, 0));
        }
        self.strays.extend(strays(example).into_iter().map(|(it, _)| kind_of(it, example.map)));
    }

    pub fn faults(&self, read: &ReadMap<'_>) -> Vec<MapFault> {
        let map = read.map;
        let fault = |object: &Object, kind, words: &str, change: Option<MapChange>| {
            let name = match object.kind(map) {
                "" => "object".to_owned(),
                kind => format!("\"{kind}\""),
            };
            let own = object.bounds().cells(map).intersection(map.size.region());
            let nearest = Region::at(map.size.clamp(map.cell_at(object.feet(map))));
            let region = if own.is_empty() { nearest } else { own };
            MapFault {
                kind,
                message: format!("This {name} {words}"),
                region,
                changes: Vec::from_iter(change),
            }
        };
        let floating = things(read).filter(|(_, object)| {
            let usual = self.stands.get(&kind_of(object, map));
            usual.is_some_and(|it| it.is_always(LEAST_STANDING)) && !stands(object, read, 0)
        });
        let floating = floating.map(|(role, object)| {
            let rows = (1..=FURTHEST_DROP).find(|&rows| stands(object, read, rows));
            let drop = rows.map(|rows| map.distance(Cell::default(), Cell::new(0, rows)));
            let is_needed = (Roles::ESSENTIAL | Roles::KEY_AND_DOOR).contains(role);
            let removal = (!is_needed).then_some(MapChange::RemoveObject(object.id));
            let change = drop.map(|by| MapChange::MoveObject(object.id, by)).or(removal);
            fault(
                object,
                MapFaultKind::Floating,
                "stands on nothing, and all in the examples have a floor",
                change,
            )
        });
        let strays =
            strays(read).into_iter().filter(|(it, _)| !self.strays.contains(&kind_of(it, map)));
        let strays = strays.map(|(object, words)| {
            fault(object, MapFaultKind::OffTrack, words, Some(MapChange::RemoveObject(object.id)))
        });
        floating.chain(strays).collect()
    }
}

/// The cells around each object that has a picture or a track, and around that track.
pub(super) fn extents(read: &ReadMap<'_>) -> Vec<Region> {
    let map = read.map;
    let extent = |(_, object): (usize, &Object)| {
        let mut points = Track::stated(object, map).map_or_else(Vec::new, |it| it.round());
        points.extend(object.picture_in(map).into_iter().flat_map(|_| object.bounds().corners()));
        (!points.is_empty()).then(|| Rect::around(&points).cells(map))
    };
    map.objects().filter_map(extent).collect()
}

/// The objects that are seen in the game, each with its role. Collision shapes and paths are not.
fn things<'a>(read: &'a ReadMap<'_>) -> impl Iterator<Item = (Role, &'a Object)> {
    read.map.objects().filter(|_| read.has_gravity).filter_map(|(layer, object)| {
        let role = read.reading.role_of(read.map, &read.map.layers[layer], MapPart::Object(object));
        let is_figure = Roles::FIGURES.contains(role) && object.shape == ObjectShape::Rectangle;
        (is_figure || object.picture_in(read.map).is_some()).then_some((role, object))
    })
}

/// Whether an object would have a floor within half a cell of its bottom, so many rows further down.
fn stands(object: &Object, read: &ReadMap<'_>, rows: i32) -> bool {
    let (bounds, half) = (object.bounds(), f64::from(read.map.cell_size.height) / 2.0);
    let y = read.map.cell_at(Point { x: bounds.left, y: bounds.bottom() + half }).y + rows;
    let mut under = Region { y, height: 1, ..bounds.cells(read.map) }.cells();
    under.any(|cell| read.has(cell, Roles::FLOOR))
}

/// The objects with a stated track that they are not on, or that runs through ground, and which.
fn strays<'a>(read: &ReadMap<'a>) -> Vec<(&'a Object, &'static str)> {
    let (map, roles) = (read.map, Roles::MOVING.with(&[Role::Enemy]));
    let moving =
        read.reading.moving_objects(map, roles, &|cell| Some(read.cells.get(cell)?.terrain));
    let stray = |MovingObject { object, motion, .. }: MovingObject<'a>| {
        Track::stated(object, map)?;
        let Mover { bounds, track, .. } = motion.ok()?;
        let cell = f64::from(map.cell_size.width);
        let places = Vec::from_iter(track.round().array_windows().flat_map(|&[from, to]| {
            let count = (2.0 * from.distance(to) / cell).ceil().clamp(1.0, MOST_PLACES_ON_STRETCH);
            let share = move |step: u32| f64::from(step) / count;
            (0..count as u32).map(move |it| {
                from.offset((to.x - from.x) * share(it), (to.y - from.y) * share(it))
            })
        }));
        // What goes round its object is never at it.
        if track.radius.is_none() && places.iter().all(|it| it.distance(bounds.middle()) > cell) {
            return Some((object, "is outside its own limits"));
        }
        let is_shut = |cell| !map.size.contains(cell) || read.has(cell, Roles::SOLID);
        places
            .iter()
            .any(|&it| is_shut(map.cell_at(it)))
            .then_some((object, "has a track that runs through ground, or out of the map"))
    };
    moving.into_iter().filter_map(stray).collect()
}
