//! A tileset's terrain sets, in the form that they have now and in the one before Tiled 1.5.

use std::collections::BTreeMap;

use crate::formats::codecs::syntax::xml::XmlElement;
use crate::map::TerrainTile;

/// Where an old tile's corners are among the eight parts: top left, top right, then the bottom two.
const OLD_CORNERS: [usize; 4] = [7, 1, 5, 3];

/// The place of each tile that is in a set, by its id.
pub(super) fn of(tileset: &XmlElement) -> BTreeMap<u32, TerrainTile> {
    let mut tiles = BTreeMap::new();
    let sets: Vec<_> = tileset.all("wangsets").flat_map(|sets| sets.all("wangset")).collect();
    let old_terrains = tileset.all("terraintypes").flat_map(|types| types.all("terrain"));
    let old_names: Vec<_> = old_terrains.map(|terrain| terrain.get("name")).collect();
    let old_tile = |tile: &XmlElement| {
        let mut parts = [0; 8];
        for (corner, terrain) in OLD_CORNERS.into_iter().zip(tile.get("terrain")?.split(',')) {
            parts[corner] = terrain.trim().parse().map_or(0, |index: u8| index.saturating_add(1));
        }
        Some((tile.number("id").ok()??, place(sets.len(), parts, &old_names)?))
    };
    tiles.extend(tileset.all("tile").filter_map(old_tile));

    for (number, set) in sets.iter().enumerate() {
        let names: Vec<_> = set.all("wangcolor").map(|colour| colour.get("name")).collect();
        let entry = |tile: &XmlElement| {
            let mut parts = [0; 8];
            for (part, terrain) in parts.iter_mut().zip(tile.get("wangid")?.split(',')) {
                *part = terrain.trim().parse().unwrap_or(0);
            }
            Some((tile.number("tileid").ok()??, place(number, parts, &names)?))
        };
        tiles.extend(set.all("wangtile").filter_map(entry));
    }
    tiles
}

fn place(set: usize, parts: [u8; 8], names: &[Option<&str>]) -> Option<TerrainTile> {
    let count = |part: &u8| parts.iter().filter(|other| *other == part).count();
    let most = parts.into_iter().filter(|&part| part != 0).max_by_key(count)?;
    let name = names.get(usize::from(most) - 1).copied().flatten().unwrap_or("").to_owned();
    Some(TerrainTile { set: set.try_into().ok()?, parts, name })
}
