//! Where new levels, tiles and entities go in a project. Both of its writers use this.

use serde_json::{Value, json};

use super::lenient_json::LenientJson;
use super::{LdtkProject, read};
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::ExportItem;
use crate::level::Cell;
use crate::map::Flips;

/// The room between a new level and the others, in cells.
const GAP: i64 = 4;

/// The position of a new level in a world: to the right of the others. In a linear world it is (-1,
/// -1), since the order of the list decides.
pub(super) fn free_place(world: &Value, side: i64) -> (i64, i64) {
    let levels = || world.list("levels").iter();
    let step = match world.text("worldLayout") {
        // Old projects give places in these too.
        "LinearHorizontal" | "LinearVertical" if levels().all(|it| it.int("worldX") == -1) => {
            return (-1, -1);
        }
        "GridVania" => world.int("worldGridWidth").max(1),
        _ => side,
    };
    let right = levels().map(|level| level.int("worldX") + level.int("pxWid") + GAP * side).max();
    let x = (right.unwrap_or(0) + step - 1).div_euclid(step) * step;
    (x, levels().map(|level| level.int("worldY")).min().unwrap_or(0))
}

/// The JSON of a placed tile. It states its cell twice: LDtk reads `d`, and games read `px`.
pub(super) fn grid_tile(
    layer: &Value,
    tileset: &Value,
    cell: Cell,
    id: u32,
    flips: Flips,
) -> Value {
    let (x, y, side) = (i64::from(cell.x), i64::from(cell.y), layer.int("__gridSize"));
    let flips = flip_bits(flips);
    let place = y * layer.int("__cWid") + x;
    json!({"px": [x * side, y * side], "src": read::tile_source(tileset, id), "f": flips, "t": id, "d": [place], "a": 1})
}

/// The items in the order in which to write them, each with the number of the level of the base
/// that it replaces, if it came from there.
///
/// Those that replace a level come first, because adding one renumbers the levels of later worlds.
pub(super) fn writing_order(
    request: &WriteRequest<'_>,
    project: &LdtkProject,
) -> Vec<(usize, Option<usize>)> {
    let old_names = project.level_names();
    let replaced = |item: &ExportItem| {
        let name = item.name_in(request.base?)?;
        old_names.iter().position(|old| *old == name)
    };
    let mut order: Vec<_> = request.items.iter().map(replaced).enumerate().collect();
    order.sort_by_key(|(_, replaced)| replaced.is_none());
    order
}

/// The cell of its layer that LDtk says an entity is in, along one axis. An entity whose pivot is
/// on its far edge belongs to the cell before that edge.
pub(super) fn entity_cell(pixel: i64, pivot: f64, cell_side: i64) -> i64 {
    (pixel - i64::from(pivot >= 1.0)).div_euclid(cell_side)
}

/// A tile's flips, as LDtk's member `f` holds them.
pub(super) fn flip_bits(flips: Flips) -> u8 {
    u8::from(flips.horizontal) | u8::from(flips.vertical) << 1
}
