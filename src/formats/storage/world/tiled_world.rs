//! Tiled's `.world` files, which say where maps lie.
//!
//! The sizes in one are not read. Tiled saves 0 for a size that it was not given, and leaves the old
//! size when a map is resized while the world is closed.

use std::path::{Path, PathBuf};

use quick_xml::events::Event;
use regex_lite::Regex;
use serde::Deserialize;
use serde_json::Value;

use crate::formats::paths;
use crate::formats::storage::{file, folder};
use crate::map::Point;

/// How many folders are searched for a map's world: its own, and those above it.
const FOLDERS_SEARCHED: usize = 3;

pub(super) struct TiledWorld {
    /// Each map's file, and where the map has its origin.
    pub maps: Vec<(PathBuf, Point)>,
}

impl TiledWorld {
    /// The nearest world that has a map, and the map's place in it. The folders beside the map's own
    /// are searched last.
    pub fn with_map(map: &Path) -> Option<(Self, Point)> {
        let above = map.ancestors().skip(1).take(FOLDERS_SEARCHED).map(Path::to_owned);
        let beside = map.ancestors().nth(2).into_iter().flat_map(folder::folders_in);
        let files = above.chain(beside).flat_map(|it| folder::files_in(&it)).flatten();
        let mut worlds =
            files.filter(|it| paths::has_extension(it, "world")).filter_map(|it| Self::read(&it));
        worlds.find_map(|world| {
            let &(_, corner) = world.maps.iter().find(|(path, _)| path == map)?;
            Some((world, corner))
        })
    }

    /// As in Tiled, a missing number has a default, and a map that is listed is where the list says
    /// even if a pattern matches it.
    fn read(path: &Path) -> Option<Self> {
        let json: Value = serde_json::from_str(&file::read_text(path).ok()?).ok()?;
        let (folder, list) =
            (paths::folder_of(path), |key| json[key].as_array().into_iter().flatten());
        let listed = |entry: &Value| {
            let [x, y] = ["x", "y"].map(|key| entry[key].as_f64().unwrap_or(0.0));
            Some((paths::resolve(&folder, entry["fileName"].as_str()?), Point { x, y }))
        };
        let mut maps = Vec::from_iter(list("maps").filter_map(listed));
        for found in list("patterns").filter_map(|it| placed_by(it, &folder)).flatten() {
            if maps.iter().all(|(known, _)| *known != found.0) {
                maps.push(found);
            }
        }
        Some(Self { maps })
    }
}

/// The files in a world's folder that a pattern matches, each with its place, if the pattern is valid.
fn placed_by(pattern: &Value, folder: &Path) -> Option<Vec<(PathBuf, Point)>> {
    // The whole match counts as a capture too.
    let regex = Regex::new(pattern["regexp"].as_str()?).ok().filter(|it| it.captures_len() == 3)?;
    let steps = ["multiplierX", "multiplierY"].map(|key| pattern[key].as_f64().unwrap_or(1.0));
    let offsets = ["offsetX", "offsetY"].map(|key| pattern[key].as_f64().unwrap_or(0.0));
    let placed = |path: PathBuf| {
        let name = path.file_name()?.to_str()?;
        let captures = regex.captures(name)?;
        let [x, y] = [0, 1].map(|axis| {
            let number = captures.get(axis + 1).and_then(|it| it.as_str().parse::<i32>().ok());
            f64::from(number.unwrap_or(0)) * steps[axis] + offsets[axis]
        });
        Some((paths::resolve(folder, name), Point { x, y }))
    };
    let files = folder::files_in(folder).ok().filter(|_| !steps.contains(&0.0))?;
    Some(files.into_iter().filter_map(placed).collect())
}

/// What the start of a map's file says of its size.
#[derive(Default, Deserialize)]
#[serde(default)]
struct MapHeader {
    width: f64,
    height: f64,
    tilewidth: f64,
    tileheight: f64,
    infinite: bool,
}

/// The width and the height in pixels of a map that is not infinite. This is much quicker than
/// reading the map, which for each room of a large world would be done to all the others.
pub(super) fn fixed_size(map: &Path) -> Option<[f64; 2]> {
    let text = file::read_text(map).ok()?;
    let MapHeader { width, height, tilewidth, tileheight, infinite } =
        serde_json::from_str(&text).ok().or_else(|| xml_header(&text))?;
    Some([width * tilewidth, height * tileheight]).filter(|size| !infinite && !size.contains(&0.0))
}

fn xml_header(text: &str) -> Option<MapHeader> {
    let mut reader = quick_xml::Reader::from_str(text);
    let root = loop {
        match reader.read_event().ok()? {
            Event::Start(root) => break root,
            Event::Eof => return None,
            _ => {}
        }
    };
    let number = |name: &str| root.try_get_attribute(name).ok()??.value.parse::<f64>().ok();
    Some(MapHeader {
        width: number("width")?,
        height: number("height")?,
        tilewidth: number("tilewidth")?,
        tileheight: number("tileheight")?,
        infinite: number("infinite").is_some_and(|it| it != 0.0),
    })
}

#[cfg(test)]
mod tests {
    use crate::formats::storage::level_files;
    use crate::formats::storage::world::add_neighbours;
    use crate::game::MapReading;
    use crate::testing::Folder;

    const TMX: &str = r#"<?xml version="1.0"?>
        <map orientation="orthogonal" width="2" height="1" tilewidth="16" tileheight="16">
        <layer name="Walls" width="2" height="1"><data encoding="csv">0,0</data></layer></map>"#;
    const TMJ: &str = r#"{"type": "map", "orientation": "orthogonal", "width": 2, "height": 1,
        "tilewidth": 16, "tileheight": 16, "tilesets": [],
        "layers": [{"type": "tilelayer", "name": "Walls", "width": 2, "height": 1, "data": [0, 0]}]}"#;

    /// The cells beside the room `maps/r1_0.tmx` that a neighbour has, in a world at a path.
    fn cells_with_neighbours(path: &str, world: &str) -> Vec<(i32, i32)> {
        let rooms = [("maps/r0_0.tmx", TMX), ("maps/r1_0.tmx", TMX), ("maps/r1_-1.tmj", TMJ)];
        let folder = Folder::with(&rooms);
        folder.write(path, world);
        let mut rooms = level_files::open_maps(&folder.path("maps/r1_0.tmx")).unwrap();
        add_neighbours(&mut rooms, &MapReading::default());
        let mut cells =
            Vec::from_iter(rooms[0].map.beyond_edges.iter().map(|(it, _)| (it.x, it.y)));
        cells.sort_unstable();
        cells
    }

    const WEST_AND_NORTH: [(i32, i32); 3] = [(-1, 0), (0, -1), (1, -1)];

    #[test]
    fn rooms_meet_whatever_sizes_the_world_gives_and_wherever_it_lies() {
        let sizes = ["", r#", "width": 0, "height": 0"#, r#", "width": 8, "height": 8"#];
        for (path, to) in
            [("maps/a.world", ""), ("a.world", "maps/"), ("worlds/a.world", "../maps/")]
        {
            for size in sizes {
                let world = format!(
                    r#"{{"maps": [{{"fileName": "{to}r0_0.tmx"{size}}},
                    {{"fileName": "{to}r1_0.tmx", "x": 32, "y": 0{size}}},
                    {{"fileName": "{to}r1_-1.tmj", "x": 32, "y": -16{size}}}]}}"#
                );
                assert_eq!(cells_with_neighbours(path, &world), WEST_AND_NORTH, "{world}");
            }
        }
    }

    #[test]
    fn a_pattern_places_the_rooms_that_are_not_listed() {
        let cells = |maps: &str, pattern: &str| {
            let regexp = r#""regexp": "r(\\d+)_(-?\\d+)\\.tm""#;
            let world = format!(r#"{{"maps": [{maps}], "patterns": [{{{regexp}, {pattern}}}]}}"#);
            cells_with_neighbours("maps/a.world", &world)
        };
        let steps = r#""multiplierX": 32, "multiplierY": 16"#;
        assert_eq!(cells("", steps), WEST_AND_NORTH);
        assert_eq!(
            cells("", r#""multiplierX": -32, "multiplierY": -16"#),
            [(0, 1), (1, 1), (2, 0)]
        );
        let listed = r#"{"fileName": "r0_0.tmx", "x": 164, "y": 0}"#;
        assert_eq!(
            cells(listed, &format!(r#"{steps}, "offsetX": 100"#)),
            [(0, -1), (1, -1), (2, 0)]
        );
        assert_eq!(cells("", r#""multiplierX": 32, "multiplierY": 0"#), []);
    }
}
