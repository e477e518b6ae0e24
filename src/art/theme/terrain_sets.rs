//! Tiled's terrain sets say which tiles meet, and so supply edges and corners that no example has.

use std::collections::BTreeSet;

use super::{AllowedNeighbours, ChannelMark, LayerChannel, MarkId, NeighbourDirection};
use crate::game::Roles;
use crate::map::{Flips, Map, TileRef};

/// A tile of a terrain set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TerrainSetTile {
    /// Its tileset, and the set's position there.
    pub set: (u16, u16),
    pub parts: [u8; 8],
}

impl TerrainSetTile {
    pub fn of(tile: TileRef, map: &Map) -> Option<Self> {
        let terrain = map.tile_info(tile)?.terrain.as_ref().filter(|_| tile.flips.is_none())?;
        Some(Self { set: (tile.tileset, terrain.set), parts: terrain.parts })
    }

    /// The three parts along the side that faces a direction, and those along the opposite side.
    fn sides(self, direction: NeighbourDirection) -> [[u8; 3]; 2] {
        let positions = match direction {
            NeighbourDirection::Right => [[1, 2, 3], [7, 6, 5]],
            NeighbourDirection::Down => [[5, 4, 3], [7, 0, 1]],
        };
        positions.map(|side| side.map(|position| self.parts[position]))
    }
}

pub(crate) fn members(channel: &LayerChannel, map: &Map) -> Vec<(MarkId, TerrainSetTile)> {
    channel.ids().filter_map(|id| Some((id, TerrainSetTile::of(channel.tile(id)?, map)?))).collect()
}

/// Gives each channel all the tiles of the sets that it uses, in the terrains that it uses.
pub(super) fn add_tiles(channels: &mut [LayerChannel], main_example: &Map) {
    for channel in channels {
        let used: BTreeSet<_> = (members(channel, main_example).into_iter())
            .flat_map(|(_, TerrainSetTile { set, parts })| {
                parts.into_iter().chain([0]).map(move |it| (set, it))
            })
            .collect();
        let tilesets: BTreeSet<_> = used.iter().map(|((tileset, _), _)| *tileset).collect();
        for tileset in tilesets {
            for &id in main_example.tilesets[usize::from(tileset)].tiles.keys() {
                let tile = TileRef { tileset, id, flips: Flips::default() };
                let is_used = |it: TerrainSetTile| {
                    it.parts.iter().all(|&part| used.contains(&(it.set, part)))
                };
                if TerrainSetTile::of(tile, main_example).is_some_and(is_used) {
                    channel.add(&ChannelMark::Tile(tile));
                }
            }
        }
    }
}

/// Lets tiles meet whose sides match, and lets a tile that no example has lie on the same terrain
/// as the others of its set.
pub(super) fn allow_matches(
    channels: &[LayerChannel],
    main_example: &Map,
    seams: &mut AllowedNeighbours,
    terrain_under: &mut [Vec<Roles>],
) {
    for (index, (channel, under)) in channels.iter().zip(terrain_under).enumerate() {
        let (members, seen) = (members(channel, main_example), under.clone());
        for &(id, own) in &members {
            let of_same_set = || members.iter().filter(|(_, other)| other.set == own.set);
            if seen[id.index()].is_empty() {
                under[id.index()] =
                    of_same_set().fold(Roles::NONE, |all, (it, _)| all | seen[it.index()]);
            }
            for direction in NeighbourDirection::BOTH {
                let [far, near] = own.sides(direction);
                if far == [0; 3] {
                    seams.allow(index, [id, MarkId::EMPTY], direction);
                }
                if near == [0; 3] {
                    seams.allow(index, [MarkId::EMPTY, id], direction);
                }
                for (other, _) in
                    of_same_set().filter(|(_, it)| far != [0; 3] && it.sides(direction)[1] == far)
                {
                    seams.allow(index, [id, *other], direction);
                }
            }
        }
    }
}
