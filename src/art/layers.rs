//! Writing a canvas into the tile layers and IntGrids of a map.

use std::sync::Arc;

use super::canvas::MapCanvas;
use super::theme::{ChannelContent, ChannelMark, MapTheme, MarkId, is_backdrop};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::{KeptParts, Layer, LayerContent, Map, Point};

/// A new map with the main example's layers, properties and backdrops, and no objects.
pub(super) fn blank(theme: &MapTheme, size: Size) -> Map {
    let mut map = resized(theme.main_example(), size);
    for layer in &mut map.layers {
        layer.auto_tiles.clear();
        if let LayerContent::Objects(objects) = &mut layer.content {
            objects.clear();
        }
    }
    let mut map = Map {
        is_generated: true,
        left_out: theme.objects.left_out.clone(),
        kept: KeptParts::default(),
        beyond_edges: Vec::new(),
        ..map
    };
    // Its properties refer to the example's objects until `Map::mend_objects` finds their copies.
    map.reserve_ids_below(theme.main_example().unused_object_id());
    map
}

/// A new map with some pieces in it, and the cells at which they end. The gaps between them repeat the
/// nearest edge of a piece. A layer that the theme lacks is left out.
pub(super) fn joined(theme: &MapTheme, pieces: &[(Cell, &Map)], size: Size) -> (Map, Vec<Cell>) {
    let (mut map, mut joins) = (blank(theme, size), Vec::new());
    let region_of = |&(origin, piece): &(Cell, &Map)| Region {
        x: origin.x,
        y: origin.y,
        ..piece.size.region()
    };
    let is_vertical = pieces.iter().all(|(_, piece)| piece.size.width == size.width);
    let slices =
        (0..if is_vertical { size.height } else { size.width }).map(|at| match is_vertical {
            true => Region::new(0, at, size.width, 1),
            false => Region::new(at, 0, 1, size.height),
        });
    for slice in slices {
        let nearest_in = |piece| {
            let region = region_of(piece);
            let cell = region.size().clamp(slice.origin().offset(-region.x, -region.y));
            (cell.offset(region.x, region.y).distance(slice.origin()), cell, piece.1)
        };
        let Some((1.., edge, piece)) = pieces.iter().map(nearest_in).min_by_key(|it| it.0) else {
            continue;
        };
        let edge = piece.cropped(slice.moved_to(edge));
        map.paste_cells(&edge, slice.origin(), |layer| !is_backdrop(layer));
        joins.extend(slice.cells());
    }
    for placed @ &(origin, piece) in pieces {
        map.paste_cells(piece, origin, |layer| !is_backdrop(layer));
        map.paste_objects(piece, origin);
        let Region { x, y, width, height } = region_of(placed);
        joins.extend(
            if is_vertical { Region::new(x, y, width, 1) } else { Region::new(x, y, 1, height) }
                .cells(),
        );
    }
    (map, joins)
}

/// A map of another size that keeps its bottom left corner, as a level does. Its layers repeat
/// sideways and their top rows go on upwards, which is how a backdrop is best continued. References
/// to the objects that are cut off stay, since those may yet get copies.
pub(super) fn resized(old: &Map, size: Size) -> Map {
    if size == old.size {
        return old.clone();
    }
    let mut map = Map { size, beyond_edges: Vec::new(), ..old.clone() };
    let lowered = old
        .kept
        .tiles
        .iter()
        .map(|&(layer, cell)| (layer, cell.offset(0, size.height - old.size.height)));
    map.kept.tiles = lowered.filter(|&(_, cell)| size.contains(cell)).collect();
    let (bounds, rise) = (map.bounds(), map.bounds().height - old.bounds().height);
    map.properties.move_points_by(Point { x: 0.0, y: rise });
    for layer in &mut map.layers {
        let cells = |pixels: f64, side: i32| (pixels / f64::from(side.max(1))).ceil() as i32;
        let own = Size::new(
            cells(bounds.width, layer.cell_size.width),
            cells(bounds.height, layer.cell_size.height),
        );
        match &mut layer.content {
            LayerContent::Tiles(grids) => {
                *grids = Arc::new(grids.iter().map(|grid| continued(grid, own)).collect());
            }
            LayerContent::Values { grid, .. } => *grid = continued(grid, own),
            LayerContent::Objects(objects) => {
                objects.iter_mut().for_each(|object| object.move_by(Point { x: 0.0, y: rise }));
                objects.retain(|object| {
                    let is_above = object.rect.top < 0.0 && object.rect.bottom() <= 0.0;
                    object.rect.left < bounds.width && !is_above
                });
            }
            LayerContent::Image { .. } | LayerContent::Rules => {}
        }
    }
    map.reserve_ids_below(old.unused_object_id());
    map
}

fn continued<T: Copy>(grid: &Grid<T>, size: Size) -> Grid<T> {
    let old = grid.size();
    Grid::from_fn(size, |Cell { x, y }| {
        grid[old.clamp(Cell::new(x % old.width, y + old.height - size.height))]
    })
}

/// Writes the cells that differ from an earlier canvas or, with none, all of them.
pub(super) fn write(
    theme: &MapTheme,
    canvas: &MapCanvas,
    before: Option<&MapCanvas>,
    map: &mut Map,
) {
    for (index, channel) in theme.channels.iter().enumerate() {
        let content = &mut map.layers[channel.layer].content;
        for (cell, id) in canvas.stacks.iter() {
            let mark = canvas.stack(id).marks[index];
            if mark == MarkId::UNKNOWN
                || before.is_some_and(|old| old.at(cell).marks[index] == mark)
            {
                continue;
            }
            match (channel.holds, &mut *content) {
                (ChannelContent::Tiles(position), LayerContent::Tiles(grids)) => {
                    let grids = Arc::make_mut(grids);
                    grids
                        .resize(grids.len().max(position + 1), Grid::filled(Size::new(0, 0), None));
                    if grids[position].size() != grids[0].size() {
                        grids[position] = Grid::filled(grids[0].size(), None);
                    }
                    grids[position].set(cell, channel.tile(mark));
                }
                (ChannelContent::Values, LayerContent::Values { grid, .. }) => {
                    grid.set(
                        cell,
                        if let Some(&ChannelMark::Value(value)) = channel.mark(mark) {
                            value
                        } else {
                            0
                        },
                    );
                }
                _ => break,
            }
        }
    }
    let cell_size = map.cell_size;
    for (index, layer) in map.layers.iter_mut().enumerate() {
        let is_finer = layer.cell_size.area() < cell_size.area() && !is_backdrop(layer);
        if is_finer {
            write_finer(theme, canvas, index, layer, cell_size);
        }
    }
}

/// A layer with a finer grid has no channel. Its cells are copied with the cell that they are in.
fn write_finer(
    theme: &MapTheme,
    canvas: &MapCanvas,
    index: usize,
    layer: &mut Layer,
    cell_size: Size,
) {
    let (across, down) = (
        cell_size.width / layer.cell_size.width.max(1),
        cell_size.height / layer.cell_size.height.max(1),
    );
    for (cell, source) in canvas.sources.iter().filter_map(|(cell, source)| Some((cell, source?))) {
        let example = &theme.examples[source.example];
        let from = example.alignment.own_layer(index).map(|own| &example.map.layers[own].content);
        for part in Size::new(across, down).cells() {
            let [to, own] = [cell, source.cell]
                .map(|it| Cell::new(it.x * across + part.x, it.y * down + part.y));
            match (&mut layer.content, from) {
                (LayerContent::Tiles(grids), from) => {
                    let from =
                        if let Some(LayerContent::Tiles(grids)) = from { &grids[..] } else { &[] };
                    for (position, grid) in Arc::make_mut(grids).iter_mut().enumerate() {
                        let tile = from.get(position).and_then(|grid| grid.get(own)?);
                        grid.set(to, tile.and_then(|tile| example.alignment.tile(tile)));
                    }
                }
                (
                    LayerContent::Values { grid, .. },
                    Some(LayerContent::Values { grid: from, .. }),
                ) => {
                    grid.set(to, from.get(own).unwrap_or(0));
                }
                _ => {}
            }
        }
    }
}
