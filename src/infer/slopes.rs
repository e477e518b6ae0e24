//! Finding slopes that a map holds only as rectangles. Their names say that they are slopes, and the
//! ground around them says which way each faces, since no two games name that alike.

use std::collections::BTreeMap;

use super::examples::LabelledExamples;
use super::inventory::targets::{image_name, own_group};
use super::words::{self, SLOPE_WORDS};
use crate::game::{CellRoles, FilledCorner, MapPart, MapReading, PartSelector, Roles, SlopeRule};
use crate::level::{Grid, Region};
use crate::map::{Layer, LayerContent, Map, ObjectShape};

pub(super) fn rules(examples: &LabelledExamples<'_>, reading: &MapReading) -> Vec<SlopeRule> {
    let named = examples.all().filter(|&at| is_named_slope(examples.inventory.resolve_at(at)));
    let mut votes: BTreeMap<PartSelector, [f64; 4]> =
        named.map(|at| (examples.own_selector(at), [0.0; 4])).collect();
    for map in examples.inventory.maps().iter().take(if votes.is_empty() { 0 } else { usize::MAX })
    {
        let cells = reading.apply_without_filling(map);
        for layer in &map.layers {
            for (part, region) in unturned_parts(map, layer) {
                let own = votes.iter_mut().filter(|(what, _)| what.selects(map, layer, part));
                for (_, all) in own {
                    all.iter_mut().zip(support(&cells, region)).for_each(|(sum, one)| *sum += one);
                }
            }
        }
    }
    let rule = |(what, votes): (PartSelector, [f64; 4])| {
        let (corner, most) =
            FilledCorner::ALL.into_iter().zip(votes).max_by(|a, b| a.1.total_cmp(&b.1))?;
        // Where the ground does not tell, a whole block is the safer reading.
        (votes.iter().filter(|&&it| it == most).count() == 1).then_some(SlopeRule { what, corner })
    };
    votes.into_iter().filter_map(rule).collect()
}

/// Whether a part is called a slope, and has no shape but a rectangle.
fn is_named_slope((map, layer, part): (&Map, &Layer, MapPart<'_>)) -> bool {
    let info = part.tile().and_then(|tile| map.tile_info(tile));
    let picture = part.tile().and_then(|tile| image_name(map, tile));
    let mut names = [own_group(map, layer, part).1]
        .into_iter()
        .chain(picture)
        .chain(info.map(|it| it.class.clone()));
    !matches!(part, MapPart::Object(object) if object.shape != ObjectShape::Rectangle)
        && info.is_none_or(|info| info.shapes.is_empty())
        && names.any(|name| words::mentions(&name, SLOPE_WORDS))
}

/// The parts of a layer that are neither flipped nor turned, each with its cells.
fn unturned_parts<'a>(map: &Map, layer: &'a Layer) -> Vec<(MapPart<'a>, Region)> {
    let under = |cell| layer.bounds_of(Region::at(cell)).cells(map);
    let tiles = layer.tile_grids().iter().flat_map(Grid::iter);
    let mut parts =
        Vec::from_iter(tiles.filter_map(|(cell, tile)| Some((MapPart::Tile(tile?), under(cell)))));
    if let LayerContent::Values { grid, .. } = &layer.content {
        parts.extend(grid.iter().map(|(cell, value)| (MapPart::Value(value), under(cell))));
    }
    let objects = layer.objects().iter().filter(|object| object.rotation == 0.0);
    parts.extend(objects.map(|object| (MapPart::Object(object), object.bounds().cells(map))));
    parts.retain(|(part, _)| part.tile().is_none_or(|tile| tile.flips.is_none()));
    parts
}

/// For each corner of a region, how much of the two sides that meet there has ground beside it.
fn support(cells: &Grid<CellRoles>, region: Region) -> [f64; 4] {
    let share = |side: Region| {
        let is_ground =
            |&cell: &_| cells.get(cell).is_some_and(|it| Roles::GROUND.contains(it.terrain));
        side.cells().filter(is_ground).count() as f64 / side.size().area().max(1) as f64
    };
    let [left, right] =
        [region.x - 1, region.right()].map(|x| share(Region { x, width: 1, ..region }));
    let [top, bottom] =
        [region.y - 1, region.bottom()].map(|y| share(Region { y, height: 1, ..region }));
    [top + left, top + right, bottom + right, bottom + left]
}
