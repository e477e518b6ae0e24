//! What the tools do on one layer of a map. All that they place there stays through rerolls.

use std::sync::Arc;

use super::drag::{Drag, DragKind};
use super::map_palette::{ArtTile, ObjectTemplate};
use super::paint;
use super::toolbox::{Tool, Toolbox};
use crate::editor::document::Document;
use crate::game::{Game, MapPart, Role};
use crate::level::{Cell, Region};
use crate::map::{Map, Object, ObjectId};

/// A map after a drag.
pub struct MapEdit {
    pub map: Map,
    pub label: &'static str,
    /// The cells under the tool.
    pub footprint: Region,
    /// The object that was placed or moved.
    pub object: Option<ObjectId>,
}

/// What a drag makes of the map, if it works on one of the map's layers and has something to do.
pub fn outcome(drag: &Drag, toolbox: &Toolbox, document: &Document) -> Option<MapEdit> {
    let (layer, map) = (toolbox.map_layer()?, Map::clone(document.map()?));
    match (&drag.kind, toolbox.tool()) {
        (&DragKind::MoveObject(id), _) => move_object(map, id, drag),
        (DragKind::Paint, Tool::Picker) => None,
        (DragKind::Paint, _) if !toolbox.works_on_objects() => {
            paint_tiles(map, layer, drag, toolbox, document.selection_or_level())
        }
        (DragKind::Paint, Tool::Eraser) => {
            Some(erase_objects(map, layer, drag, toolbox.brush_size))
        }
        (DragKind::Paint, _) => {
            place_object(map, layer, toolbox.object.as_ref()?, drag.to, document.game())
        }
        _ => None,
    }
}

/// The smallest object that a layer has in a cell.
pub fn object_at(map: &Map, layer: usize, cell: Cell) -> Option<&Object> {
    let is_there = |object: &&Object| {
        object.bounds().cells(map).contains(cell) || map.cell_at(object.feet(map)) == cell
    };
    let objects = map.layers.get(layer)?.objects().iter().rev();
    objects.filter(is_there).min_by_key(|object| object.bounds().cells(map).size().area())
}

/// Chooses what the active layer has in a cell, or else the uppermost layer that has something.
pub fn pick(toolbox: &mut Toolbox, document: &Document, cell: Cell) {
    let Some(map) = document.map() else { return };
    let shown =
        (0..map.layers.len()).rev().filter(|&it| document.map_visibility().shows(&map.layers[it]));
    for layer in toolbox.map_layer().into_iter().chain(shown) {
        if let Some(object) = object_at(map, layer, cell) {
            toolbox.set_map_layer(map, layer);
            return toolbox.choose_object(ObjectTemplate { map: Arc::clone(map), id: object.id });
        }
        if let Some(tile) = map.top_tile(layer, cell).and_then(|tile| ArtTile::of(map, tile)) {
            toolbox.set_map_layer(map, layer);
            return toolbox.choose_art_tile(tile);
        }
    }
}

fn paint_tiles(
    mut map: Map,
    layer: usize,
    drag: &Drag,
    toolbox: &Toolbox,
    bounds: Region,
) -> Option<MapEdit> {
    let (from, to, size) = (drag.from, drag.to, toolbox.brush_size);
    let (tile, label) = match toolbox.tool() {
        Tool::Eraser => (None, "Erase art"),
        _ => (Some(toolbox.art_tile.as_ref()?.in_map(&mut map)?), "Paint art"),
    };
    let (cells, footprint) = match toolbox.tool() {
        Tool::Rectangle => {
            let region = Region::spanning(from, to);
            (region.intersection(bounds).cells().collect(), region)
        }
        Tool::Fill => {
            let old = map.top_tile(layer, to);
            (
                paint::flood(map.size, to, bounds, |cell| map.top_tile(layer, cell) == old),
                Region::at(to),
            )
        }
        _ => (paint::brush_line(from, to, size), paint::brush_square(to, size)),
    };
    for cell in cells.into_iter().filter(|&cell| bounds.contains(cell)) {
        if tile.is_some() || map.top_tile(layer, cell).is_some() {
            map.set_tile(layer, cell, tile);
            map.kept.tiles.insert((layer, cell));
        }
    }
    Some(MapEdit { map, label, footprint, object: None })
}

fn place_object(
    mut map: Map,
    layer: usize,
    template: &ObjectTemplate,
    cell: Cell,
    game: &Game,
) -> Option<MapEdit> {
    let (from, (own_layer, object)) = (&*template.map, template.map.object(template.id)?);
    // Where a level may have no more of its kind, it takes the place of the oldest.
    let role = game.reading()?.role_of(from, &from.layers[own_layer], MapPart::Object(object));
    let limit = if role == Role::Start { Some(1) } else { object.limit };
    let alike = map.objects().filter(|(_, it)| {
        it.kind(&map) == object.kind(from) && it.tile.map(|it| it.id) == object.tile.map(|it| it.id)
    });
    let alike = Vec::from_iter(alike.map(|(_, it)| it.id));
    let by = from.distance(from.cell_at(object.feet(from)), map.size.clamp(cell));
    let ids = map.copy_objects(from, &from.with_paths(object.id), by, Some(layer));
    if let Some(&oldest) =
        alike.first().filter(|_| limit.is_some_and(|it| alike.len() >= it as usize))
    {
        map.replace_object(oldest, *ids.first()?);
    }
    map.kept.objects.extend(&ids);
    with_object(map, "Place object", *ids.first()?)
}

fn move_object(mut map: Map, id: ObjectId, drag: &Drag) -> Option<MapEdit> {
    let by = map.distance(drag.from, map.size.clamp(drag.to));
    for moved in map.with_paths(id).into_iter().filter(|_| drag.from != drag.to) {
        map.object_mut(moved)?.move_by(by);
        map.kept.objects.insert(moved);
    }
    with_object(map, "Move object", id)
}

fn erase_objects(mut map: Map, layer: usize, drag: &Drag, size: i32) -> MapEdit {
    for cell in paint::brush_line(drag.from, drag.to, size) {
        if let Some(id) = object_at(&map, layer, cell).map(|object| object.id) {
            map.remove_object(id);
        }
    }
    MapEdit {
        map,
        label: "Erase objects",
        footprint: paint::brush_square(drag.to, size),
        object: None,
    }
}

fn with_object(map: Map, label: &'static str, id: ObjectId) -> Option<MapEdit> {
    let footprint = map.object(id)?.1.bounds().cells(&map);
    Some(MapEdit { map, label, footprint, object: Some(id) })
}
