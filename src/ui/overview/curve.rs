//! The difficulty of some levels, in their order.

use egui::{Align2, FontId, Pos2, Rect, Role, Sense, Shape, Ui, WidgetInfo, pos2, vec2};

use crate::editor::workspaces::overview::OverviewEntry;
use crate::ui::theme;

const HEIGHT: f32 = 104.0;
/// The room that a level's name needs under its point.
const NAME_WIDTH: f32 = 70.0;

/// Gives the level that has been clicked, if one has.
pub fn ui<'a>(ui: &mut Ui, entries: &'a [OverviewEntry]) -> Option<&'a OverviewEntry> {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Difficulty curve"));
    let (theme, painter, font) = (theme::of(ui), ui.painter(), FontId::proportional(11.0));
    painter.rect_filled(rect, 5, theme.panel);
    let plot = Rect::from_min_max(rect.min + vec2(44.0, 12.0), rect.max - vec2(12.0, 22.0));
    for (y, name) in [(plot.top(), "Hard"), (plot.center().y, ""), (plot.bottom(), "Easy")] {
        painter.hline(plot.x_range(), y, (1.0, theme.line));
        painter.text(
            pos2(rect.left() + 10.0, y),
            Align2::LEFT_CENTER,
            name,
            font.clone(),
            theme.faint,
        );
    }
    let step = plot.width() / entries.len() as f32;
    let x = |number: usize| plot.left() + (number as f32 + 0.5) * step;
    let difficulty = |number: usize| entries[number].rating.as_ref()?.difficulty;
    let point = |number| Some(pos2(x(number), plot.bottom() - difficulty(number)? * plot.height()));
    let points: Vec<Pos2> = (0..entries.len()).filter_map(point).collect();
    painter.add(Shape::line(points.clone(), (2.0, theme.accent)));
    points.into_iter().for_each(|it| _ = painter.circle_filled(it, 4.0, theme.accent));
    for (number, entry) in entries.iter().enumerate().filter(|_| step >= NAME_WIDTH) {
        let room =
            Rect::from_center_size(pos2(x(number), plot.bottom() + 11.0), vec2(step - 6.0, 16.0));
        painter.with_clip_rect(room).text(
            room.center(),
            Align2::CENTER_CENTER,
            &entry.level.name,
            font.clone(),
            theme.faint,
        );
    }
    let number = ((response.hover_pos()?.x - plot.left()) / step) as usize;
    let entry = entries.get(number)?;
    let figure =
        difficulty(number).map_or("no win is known".into(), |it| format!("difficulty {it:.2}"));
    response
        .on_hover_text_at_pointer(format!("{}: {figure}", entry.level.name))
        .clicked()
        .then_some(entry)
}
