//! The objects of a map: their pictures over the guides, and their outlines and paths.

use std::sync::Arc;

use egui::{Color32, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

use super::layers::pen_for;
use crate::editor::Editor;
use crate::editor::document::layers::LevelLayer;
use crate::editor::tools::map_palette::object_name;
use crate::game::{MapPart, Role, Roles};
use crate::level::Cell;
use crate::map::{Map, Object, ObjectShape, Point, PropertyValue};
use crate::ui::paint::pen::{CellPen, edged_strokes};
use crate::ui::state::UiState;
use crate::ui::theme::mark;

/// More objects in view than this are not painted again, nor outlined unless their layer is active.
const MOST_OBJECTS: usize = 400;
/// How strongly an object is outlined whose layer is not the active one.
const FAINT: f32 = 0.45;

/// Paints a map's start, goal, pickups and enemies again, so that lines pass behind them.
pub fn paint_figures(pen: &CellPen, state: &mut UiState, map: &Map) {
    let game = &Arc::clone(state.editor.document.game());
    let pen = pen_for(pen, &state.editor, LevelLayer::Tiles).filter(CellPen::is_close);
    let Some((pen, reading)) = pen.zip(game.reading()) else { return };
    let is_wanted = |&(layer, object): &(usize, &Object)| {
        let layer = &map.layers[layer];
        pen.visible.contains(map.cell_at(object.feet(map)))
            && state.maps.visibility.shows(layer)
            && !object.is_hidden
            && object.rotation == 0.0
            && object.tile.is_some_and(|tile| tile.flips.is_none())
            && Roles::ESSENTIAL
                .with(&[Role::Key, Role::Door, Role::Bonus, Role::Food, Role::Enemy])
                .contains(reading.role_of(map, layer, MapPart::Object(object)))
    };
    for (_, object) in map.objects().filter(is_wanted).take(MOST_OBJECTS) {
        if let Some(picture) = object.picture_in(map) {
            let rect = on_screen(&pen, map, object.rect);
            state.icons.paint_stretched(
                &pen.painter,
                rect,
                state.editor.tasks.get_mut(),
                game,
                picture,
            );
        }
    }
}

/// Outlines each object that shows no picture, and all those of the active layer. It joins each to the
/// places that it points to, and names the selected one.
pub fn paint_outlines(pen: &CellPen, editor: &Editor, map: &Map) {
    let selected =
        editor.document.selected_object().and_then(|(_, it)| map.object(it.id)).map(|(_, it)| it);
    let (active, visibility) = (editor.tools.toolbox.map_layer(), editor.document.map_visibility());
    let is_seen = |it: &Object| pen.view.viewport.intersects(on_screen(pen, map, it.bounds()));
    let colour =
        |it: &Object| if map.kept.objects.contains(&it.id) { mark::ROUTE } else { mark::PLAIN };
    let others = map.objects().filter(|&(layer, object)| {
        Some(layer) != active && visibility.shows(&map.layers[layer]) && is_seen(object)
    });
    for (_, object) in others.take(MOST_OBJECTS).filter(|_| pen.is_close()) {
        let faint = Stroke::new(1.0, mark::PLAIN.gamma_multiply(FAINT));
        if object.picture_in(map).is_none() {
            paint_shape(pen, map, object, faint);
        }
        paint_links(pen, map, object, faint.color);
    }
    let own = active.and_then(|it| map.layers.get(it)).into_iter().flat_map(|it| it.objects());
    for (object, width) in
        own.filter(|it| is_seen(it)).map(|it| (it, 1.0)).chain(selected.map(|it| (it, 2.5)))
    {
        edged_strokes(width, colour(object))
            .into_iter()
            .for_each(|it| paint_shape(pen, map, object, it));
        paint_links(pen, map, object, colour(object));
    }
    if let Some(object) = selected {
        pen.tag(object.bounds().cells(map), object_name(object, map), mark::PLAIN);
    }
}

fn paint_shape(pen: &CellPen, map: &Map, object: &Object, stroke: Stroke) {
    let rect = on_screen(pen, map, object.bounds());
    let points =
        || Vec::from_iter(object.outline().into_iter().map(|it| point_on_screen(pen, map, it)));
    pen.painter.add(match object.shape {
        ObjectShape::Polyline(_) => Shape::line(points(), stroke),
        ObjectShape::Ellipse => Shape::ellipse_stroke(rect.center(), rect.size() / 2.0, stroke),
        _ if object.is_line() || object.rotation != 0.0 => Shape::closed_line(points(), stroke),
        _ => {
            let rect = rect.union(Rect::from_center_size(rect.center(), vec2(6.0, 6.0)));
            Shape::rect_stroke(rect, 1, stroke, StrokeKind::Middle)
        }
    });
}

/// Dashes from an object through each list of its points, and to each object that it refers to.
fn paint_links(pen: &CellPen, map: &Map, object: &Object, colour: Color32) {
    let place = |value: &PropertyValue| match *value {
        PropertyValue::Point(point) => Some(point),
        PropertyValue::Object(id) => Some(map.object(id)?.1.bounds().middle()),
        _ => None,
    };
    for (_, value) in &object.properties.0 {
        let places =
            [object.bounds().middle()].into_iter().chain(value.members().iter().filter_map(place));
        let points = Vec::from_iter(places.map(|it| point_on_screen(pen, map, it)));
        pen.painter.extend(Shape::dashed_line(&points, Stroke::new(1.0, colour), 4.0, 3.0));
        points[1..].iter().for_each(|&it| _ = pen.painter.circle_filled(it, 2.5, colour));
    }
}

fn on_screen(pen: &CellPen, map: &Map, rect: crate::map::Rect) -> Rect {
    let [first, _, last, _] = rect.corners().map(|it| point_on_screen(pen, map, it));
    Rect::from_two_pos(first, last)
}

fn point_on_screen(pen: &CellPen, map: &Map, Point { x, y }: Point) -> Pos2 {
    let cell = map.cell_bounds(Cell::default());
    pen.view.point(egui::pos2((x / cell.width) as f32, (y / cell.height) as f32))
}
