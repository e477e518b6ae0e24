//! Tiled's terrain sets say which tiles meet, and so supply edges and corners that no example has.

use std::collections::BTreeSet;

use crate::art::canvas::MapCanvas;
use crate::art::theme::{
    AllowedNeighbours, CellStack, ChannelMark, LayerChannel, MapTheme, MarkId, NeighbourDirection,
};
use crate::game::{Role, Roles};
use crate::level::Cell;
use crate::map::{Flips, Map, TileRef};

/// The steps to the neighbours that a tile's eight parts face, clockwise from the top.
const STEPS: [(i32, i32); 8] =
    [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];

/// A tile of a terrain set.
#[derive(Clone, Copy, PartialEq, Eq)]
struct TerrainSetTile {
    /// Its tileset, and the set's position there.
    set: (u16, u16),
    parts: [u8; 8],
}

impl TerrainSetTile {
    fn of(tile: TileRef, map: &Map) -> Option<Self> {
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

fn members(channel: &LayerChannel, map: &Map) -> Vec<(MarkId, TerrainSetTile)> {
    channel.ids().filter_map(|id| Some((id, TerrainSetTile::of(channel.tile(id)?, map)?))).collect()
}

/// Gives each channel all the tiles of the sets that it uses, in the terrains that it uses.
pub(in crate::art) fn add_tiles(channels: &mut [LayerChannel], main_example: &Map) {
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
pub(in crate::art) fn allow_matches(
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

/// For a cell of one terrain on an empty background, the tile whose edges suit its neighbours.
pub(super) fn tile_for(
    theme: &MapTheme,
    channel: usize,
    canvas: &MapCanvas,
    cell: Cell,
) -> Option<MarkId> {
    let (own, main_example) = (&theme.channels[channel], theme.main_example());
    let ground = canvas.at(cell).roles.terrain;
    // A tile that is in no set, such as a block with a gem in it, is still part of the ground.
    let is_ground = |stack: &CellStack| {
        ground != Role::Open
            && stack.roles.terrain == ground
            && stack.marks[channel] != MarkId::EMPTY
    };
    let member_of =
        |stack: &CellStack| TerrainSetTile::of(own.tile(stack.marks[channel])?, main_example);
    let mut beside = cell
        .neighbours()
        .into_iter()
        .filter_map(|near| canvas.get(near))
        .filter(|it| is_ground(it) && is_ground(canvas.at(cell)));
    let member = member_of(canvas.at(cell)).or_else(|| beside.find_map(member_of))?;
    let terrain = member.parts.into_iter().max()?;
    let set: Vec<_> =
        members(own, main_example).into_iter().filter(|(_, it)| it.set == member.set).collect();
    let joins = |position: usize| {
        let (dx, dy) = STEPS[position % 8];
        canvas
            .get(cell.offset(dx, dy))
            .is_none_or(|it| is_ground(it) || set.iter().any(|(id, _)| *id == it.marks[channel]))
    };
    let part = |position: usize| {
        // A set may have only edges, or only corners.
        let is_used = set.iter().any(|(_, it)| it.parts[position] != 0);
        let is_corner = position % 2 == 1;
        let is_joined =
            joins(position) && (!is_corner || joins(position - 1) && joins(position + 1));
        if is_used && is_joined { terrain } else { 0 }
    };
    let wanted: [u8; 8] = std::array::from_fn(part);
    let is_one_terrain =
        set.iter().any(|(_, it)| it.parts.contains(&terrain) && it.parts != [terrain; 8])
            && member.parts.iter().all(|&part| part == 0 || part == terrain);
    set.iter().find(|(_, it)| is_one_terrain && it.parts == wanted).map(|&(id, _)| id)
}
