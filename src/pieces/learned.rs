//! The stretches of the examples' ways that have something to do in them, for a designer to choose from.

use std::ops::Range;
use std::sync::Arc;

use super::library::PieceLibrary;
use crate::art::{ExampleMap, MapClip};
use crate::game::{Game, NamedPiece, PieceOrigin, PiecePreference, Role, Roles};
use crate::level::{Cell, PieceName, Region, Size};

/// A stretch ends at the first safe place that is so far from its beginning.
const LENGTH: i32 = 9;
/// The cells around its way that belong to it.
const BESIDE: i32 = 1;
const ABOVE: i32 = 3;
const BELOW: i32 = 2;
/// One that would be larger than this with its props and tracks whole is left out.
const LARGEST: Size = Size::new(26, 18);
const NARROWEST: i32 = 8;
const MOST_OF_EXAMPLE: usize = 12;

impl PieceLibrary {
    /// The pieces of each example in turn, named after it.
    pub fn learned_pieces(&self, game: &Game) -> Vec<(PieceName, NamedPiece)> {
        let (theme, mut pieces) = (self.examples.theme(), Vec::<(PieceName, NamedPiece)>::new());
        let mut seen = Vec::new();
        for (example, level) in theme.examples.iter().zip(&self.study.levels) {
            let (map, things) = (&example.map, game.extents_of_things(&example.map));
            let terrain = example.cells.map(|it| it.terrain);
            let stands = |cell: Cell| self.examples.player.can_stand(&terrain, cell);
            let is_safe = |cell: Cell| {
                let mut near =
                    Region::at(cell).grown(1, 1).cells().filter_map(|it| terrain.get(it));
                stands(cell) && !near.any(|it| Roles::DANGERS.contains(it))
            };
            let cut = |stretch: Range<usize>| {
                let way = &level.way[stretch];
                let region = region_around(way, &things, map.size)?;
                let middle = |it: &Cell| it.distance(region.centre());
                let anchor = way.iter().copied().filter(|&it| stands(it)).min_by_key(middle)?;
                has_play(example, region, way).then(|| NamedPiece {
                    map: Arc::new(
                        MapClip::copy(map, region, &theme.reading).into_part(&theme.reading),
                    ),
                    anchor: anchor.offset(-region.x, -region.y),
                    preference: PiecePreference::Usual,
                    origin: Some(PieceOrigin {
                        example: map.name.clone(),
                        corner: region.origin(),
                    }),
                })
            };
            for piece in
                stretches(&level.way, &is_safe).into_iter().filter_map(cut).take(MOST_OF_EXAMPLE)
            {
                let cells = theme.reading.apply(&piece.map);
                if !seen.contains(&cells) {
                    seen.push(cells);
                    let mut names = (1..).filter_map(|it| {
                        PieceName::new(&format!("{} {it}", short_name(&map.name)))
                    });
                    let name = names.find(|name| pieces.iter().all(|it| it.0 != *name));
                    pieces.extend(name.map(|name| (name, piece)));
                }
            }
        }
        pieces
    }
}

/// As many of the last words of an example's name as leave room for a number. Those tell it from the others.
fn short_name(name: &str) -> &str {
    let first = name.ceil_char_boundary(name.len().saturating_sub(PieceName::MOST_BYTES - 6));
    let words = name[first..].split_once(|it: char| !it.is_alphanumeric());
    words.filter(|_| first > 0).map_or(&name[first..], |it| it.1)
}

/// Divides a way at safe places.
fn stretches(way: &[Cell], is_safe: &dyn Fn(Cell) -> bool) -> Vec<Range<usize>> {
    let (mut all, mut first) = (Vec::new(), 0);
    for (number, &cell) in way.iter().enumerate() {
        if cell.distance(way[first]) >= LENGTH && is_safe(cell) {
            all.push(first..number + 1);
            first = number;
        }
    }
    all
}

/// The cells around a way, with the whole of each thing that reaches into them, unless those are too many.
fn region_around(way: &[Cell], things: &[Region], level: Size) -> Option<Region> {
    let own = Region::bounding(way.iter().copied())?.grown(BESIDE, 0);
    let own = own.grown((NARROWEST - own.width).max(0) / 2, 0);
    let mut region = Region { y: own.y - ABOVE, height: own.height + ABOVE + BELOW, ..own };
    let fits = |it: Region| it.width <= LARGEST.width && it.height <= LARGEST.height;
    // What is larger by itself is a backdrop or a zone, and no prop.
    let is_cut =
        |it: Region, by: Region| fits(it) && !by.intersection(it).is_empty() && by.union(it) != by;
    while let Some(&thing) = things.iter().find(|&&it| is_cut(it, region)) {
        region = region.union(thing);
    }
    Some(region.intersection(level.region())).filter(|&it| fits(it))
}

/// Whether there is more to a region than a walk. One with a part of how its level is won would not suit another.
fn has_play(example: &ExampleMap, region: Region, way: &[Cell]) -> bool {
    let has = |roles: Roles| {
        let mut cells = region.cells().map(|it| example.cells[it]);
        cells.any(|it| roles.contains(it.terrain) || it.figure.is_some_and(|it| roles.contains(it)))
    };
    let is_level = way.iter().all(|it| it.y == way[0].y);
    !has(Roles::KEY_AND_DOOR.with(&[Role::Start, Role::Goal]))
        && (!is_level || has(Roles::DANGERS | Roles::FIGURES))
}
