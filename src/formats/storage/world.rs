//! The neighbours of a room: the other levels of its LDtk project, or the other maps of a Tiled world.

mod tiled_world;

use std::collections::BTreeMap;

use self::tiled_world::TiledWorld;
use super::level_files;
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::game::{MapReading, Role};
use crate::level::Cell;
use crate::map::{AuthoringTool, Map, NeighbourCell, Point, Rect, WorldPlace};

/// Tells each of some rooms of one file what lies beyond its edges.
pub(super) fn add_neighbours(rooms: &mut [MapWithRoute], reading: &MapReading) {
    let Some(first) = rooms.first_mut() else { return };
    let world = match first.map.tool {
        AuthoringTool::Ldtk => level_files::open_maps(&first.map.file).unwrap_or_default(),
        AuthoringTool::Tiled => tiled_neighbours(first).unwrap_or_default(),
        AuthoringTool::Godot => Vec::new(),
    };
    for other in &world {
        let Some(other_place) = &other.place else { continue };
        let structure = std::cell::LazyCell::new(|| reading.apply(&other.map));
        for MapWithRoute { map, place, .. } in &mut *rooms {
            let Some(place) = place else { continue };
            let beyond = |cell| {
                let roles = structure[place.cell_of(map, cell, (&other.map, other_place))?];
                let kind = match roles.terrain {
                    Role::Ladder => NeighbourCell::Ladder,
                    _ if roles.has_room() => NeighbourCell::Open,
                    _ => NeighbourCell::Shut,
                };
                Some((cell, kind))
            };
            let found = Vec::from_iter(cells_outside(map).filter_map(beyond));
            map.beyond_edges.extend(found);
        }
    }
}

/// Where each of some maps lies in a world, if it does.
pub(crate) fn places<'a>(maps: impl Iterator<Item = &'a Map>) -> Vec<Option<WorldPlace>> {
    let mut projects = BTreeMap::new();
    let place = |map: &'a Map| match map.tool {
        AuthoringTool::Ldtk => {
            let open = || level_files::open_maps(&map.file).unwrap_or_default();
            projects
                .entry(&map.file)
                .or_insert_with(open)
                .iter()
                .find(|it| it.map.name == map.name)?
                .place
                .clone()
        }
        AuthoringTool::Tiled => Some(place_of(map, TiledWorld::with_map(&map.file)?.1)),
        AuthoringTool::Godot => None,
    };
    maps.map(place).collect()
}

fn cells_outside(map: &Map) -> impl Iterator<Item = Cell> {
    let (width, height) = (map.size.width, map.size.height);
    let sides = (0..height).flat_map(move |y| [Cell::new(-1, y), Cell::new(width, y)]);
    sides.chain((0..width).flat_map(move |x| [Cell::new(x, -1), Cell::new(x, height)]))
}

/// Places a Tiled map by the nearest world that has it. Gives the maps that may touch it there.
fn tiled_neighbours(room: &mut MapWithRoute) -> Option<Vec<MapWithRoute>> {
    let (world, own) = TiledWorld::with_map(&room.map.file)?;
    let own = place_of(&room.map, own);
    let bounds = Rect { left: own.corner.x, top: own.corner.y, ..room.map.bounds() };
    room.place = Some(own);
    let others = world.maps.iter().filter(|(path, _)| *path != room.map.file);
    let near = others.filter(|(path, corner)| {
        tiled_world::fixed_size(path).is_none_or(|[width, height]| {
            Rect { left: corner.x, top: corner.y, width, height }.touches(bounds)
        })
    });
    let opened = near.filter_map(|(path, corner)| {
        let other = level_files::open_maps(path).ok()?.pop()?;
        Some(MapWithRoute { place: Some(place_of(&other.map, *corner)), ..other })
    });
    Some(opened.collect())
}

/// A world places the origin of a map's file, which in an infinite map need not be its corner.
fn place_of(map: &Map, origin: Point) -> WorldPlace {
    let corner = map.cell_bounds(map.place_in_file.origin.unwrap_or_default());
    WorldPlace {
        plane: (0, 0),
        corner: Point { x: origin.x + corner.left, y: origin.y + corner.top },
    }
}
