//! The things of a map that move: their tracks, and where they are during play.

use std::sync::Arc;

use egui::{Pos2, Rect, Shape, pos2};

use super::map_icons::MapIcons;
use super::pen::{CellPen, edged_strokes};
use super::player::{MovingPlayer, cells_rect, paint_box};
use super::sprites::colour;
use crate::editor::Editor;
use crate::game::{Game, Mover, Role, Roles};
use crate::level::{Cell, Level};
use crate::map::{Map, Point};
use crate::rules::MovingThing;
use crate::ui::theme::mark;

/// Paints each track that a proof counts. Unless a `player` is moving, each thing's box is shown where
/// it begins.
pub fn paint(
    pen: &CellPen,
    (icons, editor): (&mut MapIcons, &mut Editor),
    (game, level, map): (&Arc<Game>, &Level, &Map),
    player: Option<&MovingPlayer>,
) {
    let Some(reading) = game.reading().filter(|_| game.body().is_some()) else { return };
    let roles =
        Roles::MOVING.with(if game.definition().counts_enemies { &[Role::Enemy] } else { &[] });
    let terrain = |cell| Some(game.role(level.tiles().get(cell)?));
    for mover in
        reading.moving_objects(map, roles, &terrain).into_iter().filter_map(|it| it.motion.ok())
    {
        paint_track(
            &pen.faded(if player.is_some() { 0.5 } else { 1.0 }),
            &mover,
            map,
            player.is_none(),
        );
    }
    for &MovingThing { role, object, place } in player.iter().flat_map(|player| player.moving()) {
        let place = cells_rect(place);
        let object = object.and_then(|id| map.object(id)).map(|(_, object)| object);
        if let Some((object, picture)) = object.and_then(|it| Some((it, it.picture_in(map)?))) {
            // Its picture may be larger than its box, which is then the top of it.
            let size =
                in_cells(map, Point { x: object.rect.width, y: object.rect.height }).to_vec2();
            let top = if role == Role::MovingPlatform {
                place.top()
            } else {
                place.center().y - size.y / 2.0
            };
            let corner = pos2(place.center().x - size.x / 2.0, top);
            let rect = Rect::from_two_pos(pen.view.point(corner), pen.view.point(corner + size));
            icons.paint_stretched(&pen.painter, rect, editor.tasks.get_mut(), game, picture);
        } else {
            let rect = Rect::from_two_pos(pen.view.point(place.min), pen.view.point(place.max));
            pen.painter.rect(
                rect,
                2,
                colour(role.colour()),
                (1.0, mark::DARK_EDGE),
                egui::StrokeKind::Inside,
            );
        }
    }
}

/// A dashed line with a dot at each end, or an arrow if it goes round.
fn paint_track(pen: &CellPen, mover: &Mover, map: &Map, shows_box: bool) {
    let (track, tint) = (&mover.track, colour(mover.role.colour()));
    let corners = if track.is_loop { track.round() } else { track.points.clone() };
    let points = Vec::from_iter(corners.into_iter().map(|it| pen.view.point(in_cells(map, it))));
    if !Rect::from_points(&points).expand(4.0 * pen.view.side).intersects(pen.view.viewport) {
        return;
    }
    let [edge, line] = edged_strokes(pen.width(0.06), tint);
    pen.painter.add(Shape::line(points.clone(), edge));
    // A track may be far longer than any map, and each dash is a shape.
    let length: f32 = points.array_windows().map(|[a, b]| a.distance(*b)).sum();
    let dash = (length / 2000.0).max(5.0);
    pen.painter.extend(Shape::dashed_line(&points, line, dash, 0.6 * dash));
    match points[..] {
        [first, second, ..] if track.is_loop => {
            pen.arrowhead(first.lerp(second, 0.5), second - first, 0.2, tint);
        }
        [first, .., last] => {
            for end in [first, last] {
                pen.painter.circle(end, pen.width(0.12), tint, (1.0, mark::DARK_EDGE));
            }
        }
        _ => {}
    }
    if shows_box {
        let [top_left, _, bottom_right, _] = mover.bounds.corners().map(|it| in_cells(map, it));
        paint_box(pen, Rect::from_min_max(top_left, bottom_right), tint);
    }
}

fn in_cells(map: &Map, point: Point) -> Pos2 {
    let cell = map.cell_bounds(Cell::default());
    pos2((point.x / cell.width) as f32, (point.y / cell.height) as f32)
}
