//! The parts of a map that may do something which the rules leave out. They never help to win a
//! level, and no level is called unplayable while one of them may be the way on.

use rustc_hash::FxHashMap;

use crate::game::{Game, MapPart, MapReading, MotionError, MovingObject, Role, Roles};
use crate::level::{Level, Region};
use crate::map::{Layer, Map, Object, ObjectShape, PropertyValue, TileInfo};
use crate::solve::{Report, Verdict, Violation, ViolationKind};

/// How many cells beyond the player's longest jump such a part may lie from where a way ends.
const NEARNESS: i32 = 4;
/// The most of them that a report names.
const MOST_NAMED: usize = 3;

/// All such parts of one map.
#[derive(Default)]
pub(crate) struct UnmodelledParts {
    parts: Vec<UnmodelledPart>,
    nearness: i32,
}

struct UnmodelledPart {
    name: String,
    region: Region,
    /// Whether it may matter from anywhere, as a lift or a teleporter may.
    acts_from_afar: bool,
}

impl UnmodelledParts {
    pub fn of(game: &Game, level: &Level, map: Option<&Map>) -> Self {
        let Some((reading, map)) = game.reading().zip(map) else { return Self::default() };
        let terrain = |cell| Some(game.role(level.tiles().get(cell)?));
        let moving = reading.moving_objects(map, Role::MovingPlatform.into(), &terrain);
        let is_followed = |object: &Object| {
            game.body().is_some()
                && !moving.iter().any(|it| it.object.id == object.id && it.motion.is_err())
        };
        let has_springs = game.body().is_some_and(|body| body.physics.spring.is_some());
        let mut parts = Vec::new();
        for layer in &map.layers {
            for object in layer.objects() {
                let acts_from_afar = match reading.given_role(map, layer, MapPart::Object(object)) {
                    None if may_do_something(object, map) => leads_somewhere(object),
                    Some(Role::MovingPlatform) if !is_followed(object) => true,
                    Some(Role::Spring) if !has_springs => true,
                    Some(Role::Solid | Role::OneWay) if object.own_shape().crosses_itself() => {
                        false
                    }
                    _ => continue,
                };
                let region = object.bounds().cells(map);
                parts.push(UnmodelledPart { name: name_of(object, map), region, acts_from_afar });
            }
            parts.extend(tiles_of(reading, map, layer, has_springs));
        }
        Self { parts, nearness: NEARNESS + game.movement().widest_gap() }
    }

    /// Makes a failure unknown, if any of them lies by a place at which the way ends, and names those.
    pub fn excuse(&self, report: &mut Report, level: Region) {
        use ViolationKind::*;
        let ends = report
            .violations
            .iter()
            .filter(|it| matches!(it.kind, Blocked | Unreachable | Bottleneck | Locked));
        let ends = Vec::from_iter(ends.map(|it| it.region));
        let distance = |part: &UnmodelledPart| ends.iter().map(|&end| gap(end, part.region)).min();
        let near = self.parts.iter().filter_map(|part| Some((distance(part)?, part)));
        let mut near =
            Vec::from_iter(near.filter(|(gap, it)| it.acts_from_afar || *gap <= self.nearness));
        tiny_sort::stable::sort_by_key(&mut near, |&(gap, part)| (!part.acts_from_afar, gap));
        let mut named = Vec::new();
        for (_, UnmodelledPart { name, region, .. }) in near {
            if named.len() < MOST_NAMED && !named.contains(&name) {
                named.push(name);
                let message =
                    format!("{name} may be the way on, but Waytile does not know what it does");
                report.verdict = Verdict::Unknown;
                report.violations.push(Violation {
                    kind: Unmodelled,
                    message,
                    region: inside(*region, level),
                });
            }
        }
    }

    /// Whether one that is known to move a player lies by a region.
    pub fn may_lead_to(&self, region: Region) -> bool {
        self.parts
            .iter()
            .any(|part| part.acts_from_afar && gap(part.region, region) <= self.nearness)
    }
}

/// A warning for each track and each collision shape of a map that makes no sense.
pub(crate) fn bad_shapes(game: &Game, level: &Level, map: &Map) -> Vec<Violation> {
    let Some(reading) = game.reading() else { return Vec::new() };
    let warning = |object: &Object, fault: String| Violation {
        kind: ViolationKind::BadShape,
        message: format!("{} {fault}", name_of(object, map)),
        region: inside(object.bounds().cells(map), map.size.region()),
    };
    let terrain = |cell| Some(game.role(level.tiles().get(cell)?));
    let moving = reading.moving_objects(map, Roles::MOVING, &terrain).into_iter();
    let tracks = moving.filter_map(|MovingObject { object, role, motion }| match motion.err()? {
        // A danger that goes nowhere is still a danger.
        MotionError::NoTrack if role == Role::MovingDanger => None,
        error => Some(warning(object, error.to_string())),
    });
    let crossed = map.objects().filter(|&(layer, object)| {
        object.is_line()
            && object.own_shape().crosses_itself()
            && reading.role_of(map, &map.layers[layer], MapPart::Object(object)) != Role::Open
    });
    let fault = "has a shape that crosses itself, so games disagree about what is inside it";
    let mut warnings =
        Vec::from_iter(tracks.chain(crossed.map(|(_, it)| warning(it, fault.into()))));
    for (tileset, set) in map.tilesets.iter().zip(0..).map(|(set, number)| (number, set)) {
        let is_crossed =
            |info: &TileInfo| info.shapes.iter().any(|it| it.own_shape().crosses_itself());
        for (&id, _) in
            set.tiles.iter().filter(|(_, info)| !reading.has_whole_cells && is_crossed(info))
        {
            let mut placed = map.layers.iter().flat_map(Layer::tile_grids).flat_map(|it| it.iter());
            let used = placed
                .find(|(_, tile)| tile.is_some_and(|it| (it.tileset, it.id) == (tileset, id)));
            warnings.extend(used.map(|(cell, _)| Violation {
                kind: ViolationKind::BadShape,
                message: format!("Tile {id} of \"{}\" {fault}", set.name),
                region: inside(Region::at(cell), map.size.region()),
            }));
        }
    }
    warnings
}

/// The tiles of a layer that should move the player or move themselves, and cannot.
fn tiles_of(
    reading: &MapReading,
    map: &Map,
    layer: &Layer,
    has_springs: bool,
) -> Vec<UnmodelledPart> {
    let is_idle = |role: Role| role == Role::MovingPlatform || role == Role::Spring && !has_springs;
    let tiles = layer.tile_grids().iter().flat_map(|grid| grid.iter());
    let tiles = tiles.filter(|_| reading.rules.iter().any(|rule| is_idle(rule.role)));
    let mut roles = FxHashMap::default();
    let part = |(cell, tile): (_, Option<_>)| {
        let role = roles
            .entry(tile?)
            .or_insert_with_key(|&it| reading.given_role(map, layer, MapPart::Tile(it)));
        let name = format!("This {}", role.filter(|&role| is_idle(role))?.name().replace('-', " "));
        Some(UnmodelledPart {
            name,
            region: layer.bounds_of(Region::at(cell)).cells(map),
            acts_from_afar: true,
        })
    };
    tiles.filter_map(part).collect()
}

/// Whether a game's code could look for an object. Text, a bare path and a region that takes in half
/// of the map are there for something else.
fn may_do_something(object: &Object, map: &Map) -> bool {
    let is_told_apart =
        !object.kind(map).is_empty() || !object.properties.is_empty() || object.tile.is_some();
    is_told_apart
        && object.shape != ObjectShape::Text
        && 2 * object.bounds().cells(map).size().area() < map.size.area()
}

fn leads_somewhere(object: &Object) -> bool {
    object
        .properties
        .values()
        .any(|it| matches!(it, PropertyValue::Object(_) | PropertyValue::Point(_)))
}

fn name_of(object: &Object, map: &Map) -> String {
    let own_image = object.tile.and_then(|tile| map.tile_info(tile)?.image.as_ref());
    match (object.kind(map), own_image.and_then(|part| part.image.source.file_name())) {
        ("", Some(file)) => format!("\"{}\"", file.display()),
        ("", None) => format!("Object {}", object.id.0),
        (kind, _) => format!("\"{kind}\""),
    }
}

/// The cells between two regions, along the axis on which they are further apart.
fn gap(a: Region, b: Region) -> i32 {
    (a.x - b.right()).max(b.x - a.right()).max(a.y - b.bottom()).max(b.y - a.bottom()).max(0)
}

fn inside(region: Region, level: Region) -> Region {
    Some(region.intersection(level))
        .filter(|it| !it.is_empty())
        .unwrap_or(Region::at(level.size().clamp(region.centre())))
}
