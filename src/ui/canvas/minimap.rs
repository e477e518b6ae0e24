//! The whole level in a corner of the canvas, whenever some of it is out of view.

use egui::{Align2, Color32, Painter, Rect, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo};

use super::CanvasContent;
use crate::level::Size;
use crate::ui::paint::camera::{Camera, CellView};
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::paint::pen::edged_strokes;
use crate::ui::theme::{self, mark};

const MARGIN: f32 = 12.0;
/// The largest share of the canvas that it may cover.
const MOST_AREA: f32 = 0.055;
/// However long the level is, its map is thick enough to click.
const THINNEST: f32 = 14.0;

/// Where the minimap goes, if one is needed.
pub fn place(view: &CellView, size: Size) -> Option<Rect> {
    if view.viewport.contains_rect(view.rect(size.region())) {
        return None;
    }
    let (cells, room) = (cell_rect(size.region()).size(), view.viewport.shrink(MARGIN));
    let side = (room.size() * 0.8 / cells)
        .min_elem()
        .min((MOST_AREA * room.area().min(600_000.0) / size.area() as f32).sqrt());
    let corner = if cells.x > 3.0 * cells.y { Align2::CENTER_BOTTOM } else { Align2::RIGHT_BOTTOM };
    Some(corner.align_size_within_rect((cells * side).max(Vec2::splat(THINNEST)).round(), room))
}

pub(super) fn ui(
    ui: &Ui,
    rect: Rect,
    camera: &mut Camera,
    content: &CanvasContent,
    paint_level: impl FnOnce(&Painter),
) {
    let response = ui.interact(rect, ui.scope_id().with("minimap"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Minimap"));
    let size = content.level.size();
    let scale = rect.size() / cell_rect(size.region()).size();
    if let Some(point) = response.interact_pointer_pos() {
        camera.look_at(((point - rect.min) / scale).to_pos2());
        ui.ctx().request_repaint();
    }

    let (theme, painter) = (theme::of(ui), ui.painter());
    painter.rect(rect.expand(3.0), 4, theme.panel, (1.0, theme.line), StrokeKind::Outside);

    let on_map = |cells: Rect| {
        let [min, max] = [cells.min, cells.max].map(|place| rect.min + place.to_vec2() * scale);
        Rect::from_min_max(min, max).intersect(rect)
    };
    let view = camera.view();
    let seen =
        Rect::from_min_max(view.place_at(view.viewport.min), view.place_at(view.viewport.max));
    paint_level(painter);
    // What is out of view is dimmed.
    let lit = on_map(seen);
    let (above, below) = (rect.with_max_y(lit.top()), rect.with_min_y(lit.bottom()));
    let between = rect.with_min_y(lit.top()).with_max_y(lit.bottom());
    for dimmed in [above, below, between.with_max_x(lit.left()), between.with_min_x(lit.right())] {
        painter.rect_filled(dimmed, 0, Color32::from_black_alpha(105));
    }
    for problem in content.checked.iter().flat_map(|checked| &checked.report.violations).take(100) {
        painter.circle(
            on_map(cell_rect(problem.region)).center(),
            3.0,
            mark::PROBLEM,
            (1.0, mark::DARK_EDGE),
        );
    }
    for stroke in edged_strokes(1.5, mark::PLAIN) {
        painter.rect_stroke(on_map(seen), 1, stroke, StrokeKind::Middle);
    }
}
