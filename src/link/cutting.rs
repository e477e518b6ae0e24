//! Cutting levels into segments.

use std::ops::Range;
use std::sync::Arc;

use crate::game::{Game, Role, Roles};
use crate::generate::{Example, Slicing};
use crate::level::{Cell, Grid, Level, Region, Size, Tile};
use crate::map::Map;

/// A cut through a prop or a wall does as much harm as one through so many floors, roofs or ladders.
const PARTED_THING: usize = 8;

/// Cuts a level into pieces of a size, without its start and its goal.
///
/// The last piece overlaps the one before if it must. Not every piece need be crossable.
pub fn cut(game: &Game, tiles: &Grid<Tile>, size: Size) -> Vec<Grid<Tile>> {
    regions_to_cut(game, tiles, None, size)
        .into_iter()
        .map(|region| piece_of(game, tiles, region))
        .collect()
}

/// The same for an example, whose pieces get numbered names and their parts of its map. They are
/// longer or shorter where that keeps a prop or a track whole, or a key with its door.
pub(crate) fn cut_example(
    game: &Game,
    example: &Example,
    size: Size,
    separator: char,
) -> Vec<Example> {
    let regions = regions_to_cut(game, example.level.tiles(), example.map.as_deref(), size)
        .into_iter()
        .zip(1..);
    let piece = |(region, number): (Region, u32)| {
        let (level, map) = cut_region(game, (&example.level, example.map.as_deref()), region);
        Example { map, ..Example::new(format!("{}{separator}{number}", example.name), level) }
    };
    regions.map(piece).collect()
}

/// One region of a level and of its map, as a segment.
pub(crate) fn cut_region(
    game: &Game,
    (level, map): (&Level, Option<&Map>),
    region: Region,
) -> (Level, Option<Arc<Map>>) {
    let map = map.zip(game.reading()).map(|(map, reading)| {
        let mut piece = map.cropped(region);
        let ends = [Role::Start, Role::Goal].map(|role| reading.objects_with(&piece, role));
        let ids = Vec::from_iter(ends.into_iter().flatten().map(|object| object.id));
        ids.into_iter().for_each(|id| piece.remove_object(id));
        Arc::new(piece)
    });
    (Level::new(piece_of(game, level.tiles(), region)), map)
}

/// A map may be walled in, so its pieces begin and end only where the player can come and go.
fn regions_to_cut(game: &Game, tiles: &Grid<Tile>, map: Option<&Map>, size: Size) -> Vec<Region> {
    let slicing = Slicing::of(game);
    let (length, breadth) = slicing.length_and_breadth(size);
    let frame = slicing.frame(tiles.size(), breadth);
    let region = move |slices| {
        let region = slicing.region(slices, frame.size());
        Region { y: region.y + frame.y, ..region }
    };
    let is_open = |&slice: &usize| {
        game.reading().is_none()
            || region(slice..slice + 1).cells().any(|it| can_stay(game, tiles, it))
    };
    let open = Vec::from_iter((0..slicing.length_and_breadth(tiles.size()).0).filter(is_open));
    let (first, end) = (open.first().copied().unwrap_or(0), open.last().map_or(0, |last| last + 1));
    let length = length.clamp(1, (end - first).max(1));
    let stretches = match map {
        None => Vec::from_iter(
            (first..end).step_by(length).map(|it| it.min(end - length)).map(|it| it..it + length),
        ),
        Some(map) => {
            let mut things = game.extents_of_things(map);
            things.extend(Region::bounding(
                tiles.cells_where(|it| Roles::KEY_AND_DOOR.contains(game.role(it))),
            ));
            stretches_cut_cleanly(first..end, length, &|slice| {
                let sides = [slice - 1, slice];
                let is_parted = |thing: &&Region| {
                    sides.iter().all(|&it| !thing.intersection(region(it..it + 1)).is_empty())
                };
                let grounds = |it: usize| {
                    let is_ground = |cell: Cell| {
                        tiles.get(cell).is_some_and(|it| Roles::FLOOR.contains(game.role(it)))
                    };
                    let cells = Vec::from_iter(region(it..it + 1).cells().map(is_ground));
                    cells.chunk_by(PartialEq::eq).filter(|run| run[0]).count()
                };
                PARTED_THING * things.iter().filter(is_parted).count()
                    + sides.map(grounds).iter().sum::<usize>()
                    + PARTED_THING * sides.iter().filter(|it| !is_open(it)).count()
            })
        }
    };
    let trimmed = |Range { start, end }| {
        let own =
            &open[open.partition_point(|&it| it < start)..open.partition_point(|&it| it < end)];
        Some(region(*own.first()?..own.last()? + 1))
    };
    stretches.into_iter().filter_map(trimmed).collect()
}

/// Divides some slices into stretches of from half a `length` to twice it. Each ends before the slice
/// at which a cut does least `harm`.
fn stretches_cut_cleanly(
    all: Range<usize>,
    length: usize,
    harm: &dyn Fn(usize) -> usize,
) -> Vec<Range<usize>> {
    let (mut stretches, mut start, least) = (Vec::new(), all.start, length.div_ceil(2));
    while start < all.end {
        let ends = (start + least..=start + 2 * length)
            .filter(|&it| it == all.end || it + least <= all.end);
        let cost = |&end: &usize| {
            (if end == all.end { 0 } else { harm(end) }, end.abs_diff(start + length))
        };
        let end = ends.min_by_key(cost).unwrap_or(all.end);
        stretches.push(start..end);
        start = end;
    }
    stretches
}

fn can_stay(game: &Game, tiles: &Grid<Tile>, cell: Cell) -> bool {
    let has = |cell, roles: Roles| tiles.get(cell).is_some_and(|it| roles.contains(game.role(it)));
    has(cell, Roles::PASSABLE)
        && (!game.movement().is_side_scroller() || has(cell.below(), Roles::FLOOR))
}

fn piece_of(game: &Game, tiles: &Grid<Tile>, region: Region) -> Grid<Tile> {
    let (slicing, piece) = (Slicing::of(game), tiles.crop(region, game.empty_tile()));
    slicing.join(&slicing.pieces(game, &piece, slicing.length_and_breadth(region.size()).1))
}
