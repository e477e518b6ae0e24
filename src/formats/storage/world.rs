//! The neighbours of a room: the other levels of its LDtk project, or the other maps of a Tiled world.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::{file, folder, level_files};
use crate::formats::codecs::common::maps::MapWithRoute;
use crate::formats::paths;
use crate::game::{MapReading, Role};
use crate::level::Cell;
use crate::map::{Map, MapEditor, NeighbourCell, Point, Rect, WorldPlace};

/// A Tiled `.world` file. Maps that it places by a pattern are not looked for.
#[derive(Deserialize)]
struct TiledWorld {
    #[serde(default)]
    maps: Vec<TiledWorldMap>,
}

#[derive(Deserialize)]
struct TiledWorldMap {
    #[serde(rename = "fileName")]
    file_name: String,
    x: f64,
    y: f64,
    width: Option<f64>,
    height: Option<f64>,
}

/// Tells each of some rooms of one file what lies beyond its edges.
pub(super) fn add_neighbours(rooms: &mut [MapWithRoute], reading: &MapReading) {
    let Some(first) = rooms.first_mut() else { return };
    let world = match first.map.tool {
        MapEditor::Ldtk => level_files::open_maps(&first.map.file).unwrap_or_default(),
        MapEditor::Tiled => tiled_neighbours(first).unwrap_or_default(),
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

fn cells_outside(map: &Map) -> impl Iterator<Item = Cell> {
    let (width, height) = (map.size.width, map.size.height);
    let sides = (0..height).flat_map(move |y| [Cell::new(-1, y), Cell::new(width, y)]);
    sides.chain((0..width).flat_map(move |x| [Cell::new(x, -1), Cell::new(x, height)]))
}

/// Places a Tiled map by the first world in its folder, or the one above, that lists it. Gives the
/// maps that may touch it there.
fn tiled_neighbours(room: &mut MapWithRoute) -> Option<Vec<MapWithRoute>> {
    let files = room.map.file.ancestors().skip(1).take(2).flat_map(folder::files_in).flatten();
    let mut worlds =
        files.filter(|file| paths::has_extension(file, "world")).filter_map(|it| listed_in(&it));
    let listed = worlds.find(|maps| maps.iter().any(|(path, _)| *path == room.map.file))?;
    let place =
        |it: &TiledWorldMap| WorldPlace { plane: (0, 0), corner: Point { x: it.x, y: it.y } };
    let (_, own) = listed.iter().find(|(path, _)| *path == room.map.file)?;
    room.place = Some(place(own));

    let Rect { width, height, .. } = room.map.bounds();
    let may_touch = |it: &TiledWorldMap| {
        it.x <= own.x + width
            && it.y <= own.y + height
            && it.width.is_none_or(|width| it.x + width >= own.x)
            && it.height.is_none_or(|height| it.y + height >= own.y)
    };
    let open = |(path, listed): &(PathBuf, TiledWorldMap)| {
        let level = level_files::open_maps(path).ok()?.pop()?;
        Some(MapWithRoute { place: Some(place(listed)), ..level })
    };
    Some(listed.iter().filter(|(_, it)| may_touch(it)).filter_map(open).collect())
}

fn listed_in(world: &Path) -> Option<Vec<(PathBuf, TiledWorldMap)>> {
    let TiledWorld { maps } = serde_json::from_str(&file::read_text(world).ok()?).ok()?;
    let folder = paths::folder_of(world);
    Some(maps.into_iter().map(|map| (paths::resolve(&folder, &map.file_name), map)).collect())
}
