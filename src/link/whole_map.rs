//! Linked segments as one whole map: the art and the objects of each, and new art between them.

use std::sync::Arc;

use super::{Linked, Segment, standalone};
use crate::game::{Game, Role};
use crate::generate::{Model, Settings, Slicing};
use crate::level::{Cell, Level, Region};
use crate::map::Map;
use crate::rules::Board;
use crate::solve;
use crate::solve::{CheckOptions, Monitor, Verdict};

/// Linked segments as a whole level with a start, a goal and a map. Its verdict is that of the map as
/// it is read back, after any repair that its art has made necessary.
pub(crate) fn whole_map(
    model: &Model,
    segments: &[&Segment],
    linked: &Linked,
    monitor: &Monitor,
) -> Linked {
    let (game, tiles) = (model.game(), linked.level.tiles());
    let inside = Board::segment_of(game, tiles).level_region();
    let mut level = standalone(game, tiles, linked.report.solution.as_ref());
    remove_spare_keys(game, &mut level);
    let pieces = placed(model, segments, linked, inside.origin());
    let mut map = model.art_generator().join(&pieces, &level, 0).map(Arc::new);
    if let Some(drawn) = map.as_ref().and_then(|map| game.structure_of(map)) {
        drawn.iter().for_each(|(cell, tile)| level.set_tile(cell, tile));
    }
    let settings = &Settings::default();
    let mut report =
        solve::check_map(game, &level, map.as_deref(), CheckOptions::default(), monitor);
    if report.verdict != Verdict::Playable
        && let Ok(repair) = model.repair_map((&level, map.as_deref()), None, settings, monitor)
    {
        (level, report, map) = (repair.level, repair.report, repair.map.or(map));
    }
    for warning in map.iter().flat_map(|map| solve::map_warnings(game, map)).collect::<Vec<_>>() {
        if let Ok(repair) =
            model.repair_map((&level, map.as_deref()), Some(&warning), settings, monitor)
        {
            (level, report, map) = (repair.level, repair.report, repair.map.or(map));
        }
    }
    let moved = |link: &Region| Region { x: link.x + inside.x, y: link.y + inside.y, ..*link };
    Linked {
        level,
        report,
        map,
        links: linked.links.iter().map(moved).collect(),
        link_lengths: linked.link_lengths.clone(),
    }
}

/// Leaves each door the last key before it, and takes the others away.
fn remove_spare_keys(game: &Game, level: &mut Level) {
    if game.reading().is_none() || !game.roles().contains(Role::Door) {
        return;
    }
    let (slicing, tiles) = (Slicing::of(game), level.tiles());
    let along = |cell: Cell| slicing.locate(cell, tiles.size()).0;
    let mut spare = Vec::from_iter(tiles.cells_where(|it| game.has_role(it, Role::Key)));
    for door in tiles.map(|it| game.has_role(it, Role::Door)).connected_groups() {
        // A key beyond its door is still the likeliest to be its own, if none is before it.
        let distance =
            |key: &Cell| (along(*key) > along(door[0]), along(*key).abs_diff(along(door[0])));
        let own = spare.iter().copied().min_by_key(distance);
        spare.retain(|&it| Some(it) != own);
    }
    spare.into_iter().for_each(|cell| level.set_tile(cell, game.empty_tile()));
}

/// The maps of some plainly joined segments, end to end and with nothing mended, if each has one.
pub(crate) fn pasted_map(
    model: &Model,
    segments: &[&Segment],
    joined: &Linked,
) -> Option<Arc<Map>> {
    let pieces = placed(model, segments, joined, Cell::default());
    let map = model.art_generator().paste(&pieces, joined.level.size());
    map.filter(|_| pieces.len() == segments.len()).map(Arc::new)
}

/// The map of each segment that has one, and its top left cell in a row whose own is at `origin`.
fn placed<'a>(
    model: &Model,
    segments: &[&'a Segment],
    row: &Linked,
    origin: Cell,
) -> Vec<(Cell, &'a Map)> {
    let (slicing, mut start) = (Slicing::of(model.game()), 0);
    let gaps = row.link_lengths.iter().copied().chain([0]);
    let place = |(&segment, gap): (&&'a Segment, usize)| {
        let slices = start..start + segment.slices().len();
        start = slices.end + gap;
        let corner = slicing.region(slices, row.level.size()).origin();
        Some((corner.offset(origin.x, origin.y), segment.map.as_deref()?))
    };
    segments.iter().zip(gaps).filter_map(place).collect()
}
