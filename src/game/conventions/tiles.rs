//! Tiles that always go with their neighbours on the sheet, that always stand on a floor, or that are
//! never at an edge of the ground.

use rustc_hash::FxHashMap;

use super::{MapChange, MapFault, MapFaultKind, ReadMap, Tally};
use crate::game::Roles;
use crate::level::{Cell, Grid, Region};
use crate::map::{Map, TileRef};

/// How many uses it takes to show that two tiles are parts of one prop, that a tile needs a floor, and
/// that it does not suit an edge. With fewer, a designer's next map would often get a warning.
const LEAST_AS_PARTS: u32 = 2;
const LEAST_STANDING: u32 = 4;
const LEAST_INSIDE: u32 = 16;

/// The steps to the four sides of a cell, clockwise from the top.
const SIDES: [(i32, i32); 4] = [(0, -1), (1, 0), (0, 1), (-1, 0)];

#[derive(Debug, Default)]
pub(super) struct TileConventions {
    /// The names of the examples' tilesets. Here, a tile's tileset is a position among these.
    tilesets: Vec<String>,
    uses: FxHashMap<TileRef, TileUses>,
}

#[derive(Clone, Debug, Default)]
struct TileUses {
    /// The names of the layers that have it.
    layers: Vec<String>,
    /// On each side, whether some layer had the tile that is there on the sheet.
    has_part: [Tally; 4],
    stands: Tally,
    /// Where it was in solid ground, whether each side was covered by more.
    is_covered: [Tally; 4],
    /// How often it was in solid ground with each set of sides open, as bits.
    edges: [u32; 16],
}

/// A tile of a map, as that map numbers it.
#[derive(Clone, Copy)]
struct PlacedTile {
    layer: usize,
    cell: Cell,
    tile: TileRef,
}

impl TileConventions {
    pub fn learn(&mut self, example: &ReadMap<'_>) {
        for tileset in &example.map.tilesets {
            self.tilesets
                .extend((!self.tilesets.contains(&tileset.name)).then(|| tileset.name.clone()));
        }
        let numbers = self.numbers(example.map);
        for PlacedTile { layer, cell, tile } in placed(example.map) {
            let Some(key) = renumbered(tile, &numbers) else { continue };
            let (uses, open) = (self.uses.entry(key).or_default(), open_sides(cell, example));
            let name = &example.map.layers[layer].name;
            uses.layers.extend((!uses.layers.contains(name)).then(|| name.clone()));
            uses.stands.add(stands(cell, example));
            for side in 0..4 {
                has_part(example.map, cell, tile, side)
                    .into_iter()
                    .for_each(|it| uses.has_part[side].add(it));
                open.into_iter().for_each(|open| uses.is_covered[side].add(open >> side & 1 == 0));
            }
            open.into_iter().for_each(|open| uses.edges[open] += 1);
        }
    }

    pub fn faults(&self, read: &ReadMap<'_>) -> Vec<MapFault> {
        let (map, numbers) = (read.map, self.numbers(read.map));
        let uses = |tile| self.uses.get(&renumbered(tile, &numbers)?);
        let is_bound = |tile, side| self.is_bound(map, &numbers, tile, side);
        let (mut faults, mut taken) = (Vec::new(), Grid::filled(map.size, false));
        let mut edges = Grid::filled(map.size, EdgeArt::None);
        for own @ PlacedTile { cell, tile, .. } in placed(map) {
            let Some(known) = uses(tile) else {
                edges[cell] = EdgeArt::Fits;
                continue;
            };
            if let Some(open) = open_sides(cell, read).filter(|_| edges[cell] != EdgeArt::Fits) {
                let is_bare = |side: usize| {
                    open >> side & 1 == 1 && known.is_covered[side].is_always(LEAST_INSIDE)
                };
                edges[cell] = if (0..4).any(is_bare) {
                    EdgeArt::Bare(own.layer, tile)
                } else {
                    EdgeArt::Fits
                };
            }
            let is_cut =
                |side| is_bound(tile, side) && has_part(map, cell, tile, side) == Some(false);
            let (kind, message) = match () {
                () if taken[cell] => continue,
                () if (0..4).any(is_cut) => (MapFaultKind::Cut, "Only a part of this prop is here"),
                () if known.stands.is_always(LEAST_STANDING) && !stands(cell, read) => (
                    MapFaultKind::Floating,
                    "This stands on nothing, and all in the examples have a floor",
                ),
                () => continue,
            };
            let parts = prop_of(map, own, &is_bound);
            parts.iter().for_each(|part| taken[part.cell] = true);
            let region = Region::bounding(parts.iter().map(|part| part.cell)).unwrap_or_default();
            // Taking away what is solid would leave a hole in the ground, or a wall with no picture.
            let removal =
                |it: &PlacedTile| MapChange::SetTile { layer: it.layer, cell: it.cell, tile: None };
            let changes = match parts.iter().any(|it| read.has(it.cell, Roles::SOLID)) {
                true => self.missing_parts(map, &numbers, &parts),
                false => parts.iter().map(removal).collect(),
            };
            faults.push(MapFault { kind, message: message.into(), region, changes });
        }
        faults.extend(self.bare_edges(read, &edges, &numbers));
        faults
    }

    /// The cells around each prop of more than one tile.
    pub fn extents_of_props(&self, map: &Map) -> Vec<Region> {
        let numbers = self.numbers(map);
        let is_bound = |tile, side| self.is_bound(map, &numbers, tile, side);
        // Each prop has a part that none is above or to the left of.
        let firsts =
            placed(map).filter(|it| [0, 3].into_iter().all(|side| !is_bound(it.tile, side)));
        let props = firsts.map(|first| prop_of(map, first, &is_bound)).filter(|it| it.len() > 1);
        props.filter_map(|parts| Region::bounding(parts.iter().map(|it| it.cell))).collect()
    }

    /// The tiles that would make a prop whole, each in a layer that has it in the examples and has room.
    fn missing_parts(
        &self,
        map: &Map,
        numbers: &[Option<u16>],
        parts: &[PlacedTile],
    ) -> Vec<MapChange> {
        let missing = |(&PlacedTile { cell, tile, .. }, side): (&PlacedTile, usize)| {
            let is_cut = self.is_bound(map, numbers, tile, side)
                && has_part(map, cell, tile, side) == Some(false);
            let tile = beside_on_sheet(map, tile, side).filter(|_| is_cut)?;
            let (cell, usual) = (
                cell.offset(SIDES[side].0, SIDES[side].1),
                &self.uses.get(&renumbered(tile, numbers)?)?.layers,
            );
            let has_room = |&layer: &usize| {
                usual.contains(&map.layers[layer].name) && map.top_tile(layer, cell).is_none()
            };
            Some(MapChange::SetTile {
                layer: (0..map.layers.len()).rfind(has_room)?,
                cell,
                tile: Some(tile),
            })
        };
        parts
            .iter()
            .flat_map(|part| (0..4).map(move |side| (part, side)))
            .filter_map(missing)
            .collect()
    }

    /// Whether a tile and the one on a side of it on the sheet are never used apart.
    fn is_bound(&self, map: &Map, numbers: &[Option<u16>], tile: TileRef, side: usize) -> bool {
        let is_always = |tile, side: usize| {
            let uses = renumbered(tile, numbers).and_then(|it| self.uses.get(&it));
            uses.is_some_and(|it| it.has_part[side].is_always(LEAST_AS_PARTS))
        };
        is_always(tile, side)
            && beside_on_sheet(map, tile, side).is_some_and(|it| is_always(it, (side + 2) % 4))
    }

    fn bare_edges(
        &self,
        read: &ReadMap<'_>,
        edges: &Grid<EdgeArt>,
        numbers: &[Option<u16>],
    ) -> Vec<MapFault> {
        let change = |&cell: &Cell| {
            let EdgeArt::Bare(layer, tile) = edges[cell] else { return None };
            let tile = self.edge_like(read.map, tile, numbers, open_sides(cell, read)?)?;
            Some(MapChange::SetTile { layer, cell, tile: Some(tile) })
        };
        let fault = |cells: Vec<Cell>| MapFault {
            kind: MapFaultKind::Cut,
            message: "This edge of the ground lacks the art that the examples give it".into(),
            changes: cells.iter().filter_map(change).collect(),
            region: Region::bounding(cells).unwrap_or_default(),
        };
        edges
            .map(|it| matches!(it, EdgeArt::Bare(..)))
            .connected_groups()
            .into_iter()
            .map(fault)
            .collect()
    }

    /// The tile nearest to one on its sheet that the examples use mostly where just these sides are open.
    fn edge_like(
        &self,
        map: &Map,
        tile: TileRef,
        numbers: &[Option<u16>],
        open: usize,
    ) -> Option<TileRef> {
        let (own, columns) =
            (renumbered(tile, numbers)?, map.tileset(tile)?.sheet.as_ref()?.columns.max(1));
        let suits = |(other, uses): &(&TileRef, &TileUses)| {
            other.tileset == own.tileset && 2 * uses.edges[open] > uses.edges.iter().sum()
        };
        let distance = |id: u32| {
            (id % columns).abs_diff(own.id % columns) + (id / columns).abs_diff(own.id / columns)
        };
        let nearest = self.uses.iter().filter(suits).map(|(&it, _)| (distance(it.id), it)).min()?;
        Some(TileRef { tileset: tile.tileset, ..nearest.1 })
    }

    /// The position among the examples' tilesets of each of a map's.
    fn numbers(&self, map: &Map) -> Vec<Option<u16>> {
        let number =
            |name: &String| self.tilesets.iter().position(|it| it == name)?.try_into().ok();
        map.tilesets.iter().map(|tileset| number(&tileset.name)).collect()
    }
}

/// What the tiles in a solid cell make of its open sides.
#[derive(Clone, Copy, PartialEq)]
enum EdgeArt {
    None,
    Fits,
    /// No tile suits them. The topmost is this one, in this layer.
    Bare(usize, TileRef),
}

fn renumbered(tile: TileRef, numbers: &[Option<u16>]) -> Option<TileRef> {
    Some(TileRef { tileset: (*numbers.get(usize::from(tile.tileset))?)?, ..tile })
}

/// The tiles of the layers that are on the map's own grid, and are seen.
fn placed(map: &Map) -> impl Iterator<Item = PlacedTile> {
    let layers = map.layers.iter().enumerate();
    let layers =
        layers.filter(|(_, it)| it.is_visible && !it.has_parallax && it.cell_size == map.cell_size);
    layers.flat_map(move |(layer, own)| {
        let tiles =
            own.tile_grids().iter().flat_map(Grid::iter).filter(|it| map.size.contains(it.0));
        tiles.filter_map(move |(cell, tile)| Some(PlacedTile { layer, cell, tile: tile? }))
    })
}

/// The tiles that are joined to one as parts of a prop, and it.
fn prop_of(
    map: &Map,
    first: PlacedTile,
    is_bound: &dyn Fn(TileRef, usize) -> bool,
) -> Vec<PlacedTile> {
    let (mut parts, mut done) = (vec![first], 0);
    while let Some(&PlacedTile { cell, tile, .. }) = parts.get(done) {
        for side in (0..4).filter(|&side| is_bound(tile, side)) {
            let cell = cell.offset(SIDES[side].0, SIDES[side].1);
            let Some(tile) = beside_on_sheet(map, tile, side) else { continue };
            let layer = layer_with(map, cell, tile)
                .filter(|_| parts.iter().all(|it| (it.cell, it.tile) != (cell, tile)));
            parts.extend(layer.map(|layer| PlacedTile { layer, cell, tile }));
        }
        done += 1;
    }
    parts
}

/// The tile that a picture would go on with, on one side of a tile that may be mirrored.
fn beside_on_sheet(map: &Map, tile: TileRef, side: usize) -> Option<TileRef> {
    let columns =
        map.tileset(tile)?.sheet.as_ref().filter(|_| !tile.flips.diagonal)?.columns.max(1);
    let mirrored = |step: i32, is_flipped: bool| if is_flipped { -step } else { step };
    let x =
        (tile.id % columns).checked_add_signed(mirrored(SIDES[side].0, tile.flips.horizontal))?;
    let y = (tile.id / columns).checked_add_signed(mirrored(SIDES[side].1, tile.flips.vertical))?;
    (x < columns).then_some(TileRef { id: y.checked_mul(columns)?.checked_add(x)?, ..tile })
}

/// Whether that tile is beside a cell, unless the map ends there.
fn has_part(map: &Map, cell: Cell, tile: TileRef, side: usize) -> Option<bool> {
    let next =
        Some(cell.offset(SIDES[side].0, SIDES[side].1)).filter(|&it| map.size.contains(it))?;
    Some(beside_on_sheet(map, tile, side).is_some_and(|part| layer_with(map, next, part).is_some()))
}

fn layer_with(map: &Map, cell: Cell, tile: TileRef) -> Option<usize> {
    map.layers
        .iter()
        .position(|it| it.tile_grids().iter().any(|grid| grid.get(cell) == Some(Some(tile))))
}

fn stands(cell: Cell, read: &ReadMap<'_>) -> bool {
    read.has_gravity && !read.has(cell, Roles::GROUND) && read.has(cell.below(), Roles::FLOOR)
}

/// The sides of a solid cell that are open, as bits.
fn open_sides(cell: Cell, read: &ReadMap<'_>) -> Option<usize> {
    let is_open = |side: usize| read.has(cell.offset(SIDES[side].0, SIDES[side].1), !Roles::SOLID);
    read.has(cell, Roles::SOLID)
        .then(|| (0..4).filter(|&side| is_open(side)).map(|side| 1 << side).sum())
}
