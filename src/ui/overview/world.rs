//! The rooms of a world, each in its place.

use egui::{Align2, FontId, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::editor::workspaces::overview::OverviewEntry;
use crate::solve::Verdict;
use crate::ui::state::UiState;
use crate::ui::summary;
use crate::ui::theme::{self, mark};

/// The narrowest room that has its name written on it, in points.
const NAMED_WIDTH: f32 = 60.0;

/// Shows the rooms of one world or depth. Gives the one that has been clicked, if one has.
pub fn ui<'a>(
    ui: &mut Ui,
    state: &mut UiState,
    entries: &'a [OverviewEntry],
    plane: (usize, i64),
) -> Option<&'a OverviewEntry> {
    let in_pixels = |entry: &'a OverviewEntry| {
        let (corner, size) = (
            entry.in_world.as_ref().filter(|it| it.plane == plane)?.corner,
            entry.level.map.as_ref()?.bounds(),
        );
        Some((
            entry,
            Rect::from_min_size(
                pos2(corner.x as f32, corner.y as f32),
                vec2(size.width as f32, size.height as f32),
            ),
        ))
    };
    let rooms = Vec::from_iter(entries.iter().filter_map(in_pixels));
    let (world, view) =
        (rooms.iter().map(|it| it.1).reduce(Rect::union)?, ui.available_rect_before_wrap());
    let (scale, mut clicked) = ((view.size() / world.size()).min_elem(), None);
    for (entry, room) in rooms {
        let rect = Rect::from_min_size(
            view.center() + (room.min - world.center()) * scale,
            room.size() * scale,
        );
        let (level, name) = (&entry.level.level, &entry.level.name);
        let response = ui.allocate_rect(rect, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open {name}")));
        state.paint_thumbnail(ui, rect, (level, entry.level.map.as_ref()), level.size().region());
        let report = entry.rating.as_ref().map(|it| &it.checked.report);
        let stroke = match report.is_some_and(|it| it.verdict != Verdict::Playable) {
            _ if response.hovered() => (2.0, theme::of(ui).accent),
            true => (2.0, mark::PROBLEM),
            false => (1.0, theme::of(ui).line),
        };
        let painter = ui.painter_at(rect);
        painter.rect_stroke(rect, 0, stroke, StrokeKind::Inside);
        if rect.width() >= NAMED_WIDTH {
            let text =
                painter.layout_no_wrap(name.clone(), FontId::proportional(10.5), mark::PLAIN);
            let tag = Align2::LEFT_TOP.anchor_size(rect.min + vec2(4.0, 3.0), text.size());
            painter.rect_filled(tag.expand(2.0), 2, mark::DARK_EDGE);
            painter.galley(tag.min, text, mark::PLAIN);
        }
        let verdict = report.map_or("Not checked yet".into(), |it| summary::of_report(ui, it).2);
        clicked = clicked
            .or(response.on_hover_text(format!("{name}\n{verdict}")).clicked().then_some(entry));
    }
    clicked
}
