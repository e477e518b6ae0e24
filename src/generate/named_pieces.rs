//! Making pieces that a designer can pin, favour or ban: from the examples, and from a selection.

use std::sync::Arc;

use crate::art::{ArtGenerator, MapClip};
use crate::game::{Game, NamedPiece, PiecePreference, Roles};
use crate::level::{Cell, PieceName, Region};
use crate::map::Map;
use crate::pieces::PieceLibrary;

/// The pieces that are learned by playing a game's maps.
pub(crate) fn learned_pieces(game: &Game) -> Vec<(PieceName, NamedPiece)> {
    if game.maps().is_empty() {
        return Vec::new();
    }
    PieceLibrary::learn(game, ArtGenerator::new(game).layouts(0)).learned_pieces(game)
}

/// A region of a map as a piece. The route comes to it at the height of the floor at one of its sides
/// or, if it has none there, of its lowest floor of any width.
pub(crate) fn piece_of(game: &Game, map: &Map, region: Region) -> Option<NamedPiece> {
    let reading = game.reading()?;
    let map = MapClip::copy(map, region, reading).into_part(reading);
    let (cells, size) = (reading.apply(&map), map.size);
    let stands = |&cell: &Cell| {
        let has_floor = cells.get(cell.below()).is_some_and(|it| Roles::FLOOR.contains(it.terrain));
        Roles::PASSABLE.contains(cells[cell].terrain)
            && (has_floor || !game.movement().is_side_scroller())
    };
    let places = |y: i32| Region::new(0, y, size.width, 1).cells().filter(stands);
    let widest = (0..size.height).map(|y| places(y).count()).max()?;
    let at_side = |x: i32| (0..size.height).rfind(|&y| stands(&Cell::new(x, y)));
    let lowest = (0..size.height).rfind(|&y| 2 * places(y).count() >= widest);
    let floor = at_side(0).or_else(|| at_side(size.width - 1)).or(lowest)?;
    let middle = size.region().centre();
    let wanted =
        if game.movement().is_side_scroller() { Cell { y: floor, ..middle } } else { middle };
    let anchor = places(wanted.y).min_by_key(|it| it.distance(wanted)).unwrap_or(wanted);
    Some(NamedPiece {
        map: Arc::new(map),
        anchor,
        preference: PiecePreference::Usual,
        origin: None,
    })
}
