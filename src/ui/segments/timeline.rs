//! The timeline: the segments in order, with the link between each two.

use egui::{Align, Layout, ScrollArea, Sense, StrokeKind, Ui, vec2};

use super::{fitted, paint_segment};
use crate::editor::document::timeline;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::project::TimelineEntry;
use crate::ui::command::{Command, SegmentCommand};
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

/// The three buttons under a segment need this much room.
const NARROWEST: f32 = 76.0;
const LINK_WIDTH: f32 = 58.0;
/// How many of the links that work between two segments are on offer.
const ALTERNATIVES: usize = 9;

/// The place on the timeline of the segment that is being dragged.
struct DraggedSegment(usize);

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    let entries = state.editor.document.project().segments.timeline.clone();
    ui.horizontal(|ui| {
        widget::heading(ui, "Timeline");
        Command::from(SegmentCommand::ClearTimeline)
            .attach(ui, state, |ui| ui.small_button("Clear"));
        if entries.len() > 1 {
            widget::from_right(ui, |ui| widget::note(ui, "Drag to reorder"));
        }
    });
    if entries.is_empty() {
        ui.centered_and_justified(|ui| {
            widget::note(ui, "The segments that you click in the library line up here.")
        });
        return;
    }
    let height = ui.available_height() - 34.0;
    ScrollArea::horizontal().auto_shrink(false).stick_to_right(true).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for (place, entry) in entries.iter().enumerate() {
                ui.push_id(place, |ui| {
                    if place > 0 {
                        link_ui(ui, state, place, entry.link, height);
                    }
                    ui.vertical(|ui| entry_ui(ui, state, place, entry, height));
                });
            }
        });
    });
}

fn entry_ui(ui: &mut Ui, state: &mut UiState, place: usize, entry: &TimelineEntry, height: f32) {
    let width = fitted(&entry.segment, vec2(3.0 * height, height)).x.max(NARROWEST);
    let (rect, response) = ui.allocate_exact_size(vec2(width, height), Sense::drag());
    let name = format!("Segment {}: {}", place + 1, entry.segment.name);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &name));
    paint_segment(ui, state, &entry.segment, rect);

    let theme = theme::of(ui);
    let faulty = state
        .editor
        .tasks
        .get::<TimelineTask>()
        .current(&state.editor.document)
        .and_then(|joined| joined.linked.as_ref().err()?.segment());
    if response.dragged() || response.dnd_hover_payload::<DraggedSegment>().is_some() {
        ui.painter().rect_stroke(rect, 3, (2.0, theme.accent), StrokeKind::Inside);
    } else if faulty == Some(place) {
        ui.painter().rect_stroke(rect, 3, (2.0, theme.bad), StrokeKind::Inside);
    }
    response.dnd_set_drag_payload(DraggedSegment(place));
    if let Some(dragged) = response.dnd_release_payload::<DraggedSegment>() {
        timeline::move_segment(&mut state.editor.document, dragged.0, Some(place));
    }
    response.on_hover_cursor(egui::CursorIcon::Grab).on_hover_text(name);

    let is_last = place + 1 == state.editor.document.project().segments.timeline.len();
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
                timeline::move_segment(&mut state.editor.document, place, to);
            }
        }
    });
}

/// How long the link into a segment is, and a way to step through the others that work.
fn link_ui(ui: &mut Ui, state: &mut UiState, place: usize, choice: usize, height: f32) {
    let length = state
        .editor
        .tasks
        .get::<TimelineTask>()
        .latest(&state.editor.document)
        .and_then(|joined| joined.linked.as_ref().ok()?.link_lengths.get(place - 1).copied());
    ui.allocate_ui_with_layout(vec2(LINK_WIDTH, height), Layout::top_down(Align::Center), |ui| {
        ui.set_width(LINK_WIDTH);
        ui.add_space((height - 62.0).max(0.0) / 2.0);
        match length {
            Some(0) => ui.weak("fits"),
            Some(length) => ui.colored_label(
                theme::of(ui).accent,
                widget::counted(length, super::slice_name(state.editor.document.game())),
            ),
            None => ui.weak("?"),
        };
        ui.horizontal(|ui| {
            ui.add_space(3.0);
            let next = Some(choice + 1).filter(|&it| it < ALTERNATIVES);
            for (icon, which, to) in
                [(Icon::EARLIER, "Previous", choice.checked_sub(1)), (Icon::LATER, "Next", next)]
            {
                let label = format!("{which} link at seam {place}");
                let button = ui.add_enabled(to.is_some(), |ui: &mut Ui| {
                    widget::icon_button(ui, icon, &label, false)
                });
                let help = format!(
                    "The {} link that works. The shortest and likeliest comes first.",
                    which.to_lowercase()
                );
                if let Some(to) = to.filter(|_| button.on_hover_text(help).clicked()) {
                    timeline::choose_link(&mut state.editor.document, place, to);
                }
            }
        });
        widget::note(ui, format!("link {}", choice + 1));
    });
}
