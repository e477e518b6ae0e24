//! The timeline: the segments in order, with the link between each two.

use egui::{Align, Layout, ScrollArea, Sense, StrokeKind, Ui, vec2};

use super::{SegmentCommand, fitted, paint_piece};
use crate::project::TimelineEntry;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::Desk;
use crate::ui::{theme, widget};

/// The three buttons under a segment need this much room.
const NARROWEST: f32 = 76.0;
const SEAM_WIDTH: f32 = 58.0;
/// How many of the links that work at a seam are on offer.
const ALTERNATIVES: usize = 9;

/// The place on the timeline of the segment that is being dragged.
struct Dragged(usize);

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    let stops = desk.editor.workbench().timeline.clone();
    ui.horizontal(|ui| {
        widget::heading(ui, "Timeline");
        Command::from(SegmentCommand::ClearTimeline)
            .attach(ui, desk, |ui| ui.small_button("Clear"));
        if stops.len() > 1 {
            widget::from_right(ui, |ui| widget::note(ui, "Drag to reorder"));
        }
    });
    if stops.is_empty() {
        ui.centered_and_justified(|ui| {
            widget::note(ui, "The segments that you click in the library line up here.")
        });
        return;
    }
    let height = ui.available_height() - 34.0;
    ScrollArea::horizontal().auto_shrink(false).stick_to_right(true).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for (place, stop) in stops.iter().enumerate() {
                ui.push_id(place, |ui| {
                    if place > 0 {
                        seam_ui(ui, desk, place, stop.link, height);
                    }
                    ui.vertical(|ui| stop_ui(ui, desk, place, stop, height));
                });
            }
        });
    });
}

fn stop_ui(ui: &mut Ui, desk: &mut Desk, place: usize, stop: &TimelineEntry, height: f32) {
    let width = fitted(&stop.segment, vec2(3.0 * height, height)).x.max(NARROWEST);
    let (rect, response) = ui.allocate_exact_size(vec2(width, height), Sense::drag());
    let name = format!("Segment {}: {}", place + 1, stop.segment.name);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &name));
    paint_piece(ui, desk, &stop.segment, rect);

    let theme = theme::of(ui);
    let culprit = desk.editor.joined().and_then(|joined| joined.linked.as_ref().err()?.segment());
    if response.dragged() || response.dnd_hover_payload::<Dragged>().is_some() {
        ui.painter().rect_stroke(rect, 3, (2.0, theme.accent), StrokeKind::Inside);
    } else if culprit == Some(place) {
        ui.painter().rect_stroke(rect, 3, (2.0, theme.bad), StrokeKind::Inside);
    }
    response.dnd_set_drag_payload(Dragged(place));
    if let Some(dragged) = response.dnd_release_payload::<Dragged>() {
        desk.editor.move_stop(dragged.0, Some(place));
    }
    response.on_hover_cursor(egui::CursorIcon::Grab).on_hover_text(name);

    let is_last = place + 1 == desk.editor.workbench().timeline.len();
    ui.horizontal(|ui| {
        ui.add_space((width - NARROWEST) / 2.0);
        let moves = [
            (Icon::EARLIER, "Move earlier", Some(place.saturating_sub(1)), place > 0),
            (Icon::CROSS, "Remove", None, true),
            (Icon::LATER, "Move later", Some(place + 1), !is_last),
        ];
        for (icon, verb, to, is_possible) in moves {
            let label = format!("{verb}: segment {}", place + 1);
            if ui
                .add_enabled(is_possible, |ui: &mut Ui| {
                    widget::icon_button(ui, icon, &label, false)
                })
                .on_hover_text(verb)
                .clicked()
            {
                desk.editor.move_stop(place, to);
            }
        }
    });
}

/// How long the link into a segment is, and a way to step through the others that work.
fn seam_ui(ui: &mut Ui, desk: &mut Desk, place: usize, choice: usize, height: f32) {
    let length = desk
        .editor
        .last_joined()
        .and_then(|joined| joined.linked.as_ref().ok()?.link_lengths.get(place - 1).copied());
    ui.allocate_ui_with_layout(vec2(SEAM_WIDTH, height), Layout::top_down(Align::Center), |ui| {
        ui.set_width(SEAM_WIDTH);
        ui.add_space((height - 44.0).max(0.0) / 2.0);
        match length {
            Some(0) => ui.weak("fits"),
            Some(length) => ui.colored_label(theme::of(ui).accent, widget::counted(length, "slice")),
            None => ui.weak("?"),
        };
        let next = (choice + 1) % ALTERNATIVES;
        let help = format!("This is link {} of {ALTERNATIVES}, the shortest and likeliest first. Click for the next.", choice + 1);
        if widget::icon_button(ui, Icon::DIE, &format!("Another link at seam {place}"), choice > 0).on_hover_text(help).clicked() {
            desk.editor.choose_link(place, next);
        }
    });
}
