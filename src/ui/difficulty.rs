//! The controls of difficulty: one slider, and a curve whose points can be dragged.

use egui::{Button, Pos2, Rect, Response, Sense, Slider, Ui, Vec2, WidgetInfo, vec2};

use super::{theme, widget};
use crate::generate::Difficulty;

const CURVE_HEIGHT: f32 = 52.0;
/// The room for the slider's value.
const VALUE_WIDTH: f32 = 52.0;

/// The slider moves the whole curve, which is shown once there is one. The response is marked as
/// changed if either was used.
pub fn ui(ui: &mut Ui, difficulty: &mut Option<Difficulty>, help: &str) -> Response {
    let before = *difficulty;
    let mut response = widget::setting(ui, "Difficulty", help, |ui| {
        let curve = before.unwrap_or(Difficulty::even(0.5));
        let mut mean = curve.mean();
        ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH;
        let slider = ui.add(Slider::new(&mut mean, 0.0..=1.0).show_value(false));
        if slider.changed() {
            *difficulty =
                Some(Difficulty::through(curve.points().map(|it| it + mean - curve.mean())));
        }
        let readout = Button::new(format!("{mean:.2}")).frame(false);
        if before.is_none() {
            ui.weak("auto").on_hover_text("As the examples are");
        } else if ui.add(readout).on_hover_text("Click to go back to auto").clicked() {
            *difficulty = None;
        }
        slider
    });
    if let Some(curve) = difficulty {
        curve_ui(ui, curve);
    }
    if *difficulty != before {
        response.mark_changed();
    }
    response
}

fn curve_ui(ui: &mut Ui, curve: &mut Difficulty) {
    let theme = theme::of(ui);
    let (frame, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), CURVE_HEIGHT), Sense::hover());
    let inner = frame.shrink2(vec2(12.0, 8.0));
    let place = |number: usize, hard: f32| {
        inner.lerp_inside(vec2(number as f32 / (Difficulty::POINTS - 1) as f32, 1.0 - hard))
    };
    let mut points = curve.points();
    let mut lit = None;
    for (number, hard) in points.iter_mut().enumerate() {
        let column = Vec2::new(inner.width() / Difficulty::POINTS as f32, frame.height());
        let area = Rect::from_center_size(place(number, 0.5), column).intersect(frame);
        let handle = ui.interact(area, response.id.with(number), Sense::click_and_drag());
        handle.widget_info(|| {
            WidgetInfo::slider(
                true,
                f64::from(*hard),
                format!("Difficulty at point {}", number + 1),
            )
        });
        if let Some(pointer) = handle.interact_pointer_pos() {
            *hard = (inner.bottom() - pointer.y) / inner.height();
        }
        lit = lit.or((handle.hovered() || handle.dragged()).then_some(number));
        handle.on_hover_text("Drag up to make this part harder. The start is on the left.");
    }
    *curve = Difficulty::through(points);

    let line: Vec<Pos2> =
        curve.points().into_iter().enumerate().map(|(number, hard)| place(number, hard)).collect();
    let painter = ui.painter();
    painter.rect_filled(frame, theme::RADIUS, theme.backdrop);
    painter.hline(inner.x_range(), inner.center().y, (1.0, theme.control));
    painter.line(line.clone(), (2.0, theme.accent));
    for (number, &point) in line.iter().enumerate() {
        painter.circle_filled(point, if lit == Some(number) { 6.0 } else { 4.0 }, theme.accent);
    }
}
