//! The status bar, and the notices that float above it.

use egui::{Align2, Area, Context, Frame, Id, Label, Margin, Order, Panel, ProgressBar, Ui};

use super::command::Command;
use super::icon::Icon;
use super::state::UiState;
use super::workspace::Workspace;
use super::{summary, theme, widget};
use crate::editor::notices::NoticeKind;

pub fn bar_ui(ui: &mut Ui, state: &mut UiState) {
    let frame = Frame::new().fill(theme::of(ui).bar).inner_margin(Margin::symmetric(12, 2));
    Panel::bottom("status bar").frame(frame).exact_size(27.0).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            let (icon, colour, text) = match state.workspace {
                Workspace::Level => summary::of_level(ui, &state.editor),
                Workspace::Segments => summary::of_segments(ui, &state.editor),
                Workspace::Analysis => summary::of_analysis(ui, &state.editor),
                Workspace::Overview => summary::of_overview(ui, &state.editor),
            };
            widget::icon(ui, icon, 14.0, colour);
            ui.colored_label(colour, text);
            let has_verdict = state.workspace != Workspace::Analysis;
            let assumptions = summary::assumptions(&state.editor).filter(|_| has_verdict);
            // The readouts keep their place while the verdict comes and goes.
            let room = if assumptions.is_some() { 316.0 } else { 216.0 };
            if let Some(assumptions) = assumptions {
                ui.weak("with assumptions").on_hover_text(assumptions);
            }
            ui.add_space((room - ui.min_rect().width()).max(8.0));
            if state.workspace == Workspace::Level {
                ui.weak(pointer_text(state));
            }
            widget::from_right(ui, |ui| activity_ui(ui, state));
        });
    });
}

fn pointer_text(state: &UiState) -> String {
    let (editor, level) = (&state.editor, state.editor.document.level());
    let mut parts = Vec::new();
    if let Some((cell, tile)) =
        state.hovered.and_then(|cell| Some((cell, level.tiles().get(cell)?)))
    {
        let lock = if level.is_locked(cell) { ", locked" } else { "" };
        parts.push(format!(
            "{}, {}   {}{lock}",
            cell.x,
            cell.y,
            editor.document.game().tile_name(tile)
        ));
    }
    parts.extend(
        editor.document.selection().map(|it| format!("{} × {} selected", it.width, it.height)),
    );
    parts.join("   ·   ")
}

fn activity_ui(ui: &mut Ui, state: &mut UiState) {
    if let Some(progress) = state.editor.tasks.progress() {
        Command::CancelWork.attach(ui, state, |ui| ui.small_button("Cancel"));
        ui.visuals_mut().extreme_bg_color = theme::of(ui).control_hovered;
        let bar = ProgressBar::new(progress.fraction).fill(theme::ACCENT_FILL);
        let bar = ui.add(bar.desired_width(90.0).desired_height(5.0));
        bar.labelled_by(ui.weak(format!("{}…", progress.label)).id);
    } else if let Some(progress) = state.editor.files.disk().progress() {
        ui.weak(format!("{}…", progress.label));
    } else if state.editor.document.history().is_modified() {
        ui.weak("Unsaved changes");
    }
}

pub fn notices_ui(ctx: &Context, state: &mut UiState) {
    let notices = state.editor.notices.shown().to_vec();
    if notices.is_empty() {
        return;
    }
    // A new id has the area measured afresh for new text.
    let id = Id::unique(notices.iter().map(|notice| &notice.text).collect::<Vec<_>>());
    let area = Area::new(id).order(Order::Foreground).anchor(Align2::CENTER_BOTTOM, [0.0, -150.0]);
    area.show(ctx, |ui| {
        ui.set_max_width(560.0);
        for notice in notices {
            let (theme, is_error) = (theme::of(ui), notice.kind == NoticeKind::Error);
            let outline = if is_error { theme.bad } else { theme.control_hovered };
            Frame::popup(ui.style())
                .stroke((1.0, outline))
                .inner_margin(Margin::symmetric(12, 8))
                .show(ui, |ui| {
                    ui.horizontal(|ui| {
                        if is_error {
                            widget::icon(ui, Icon::BAD, 16.0, theme.bad);
                        }
                        ui.scope(|ui| {
                            ui.set_max_width(480.0);
                            ui.add(Label::new(&notice.text).wrap());
                        });
                        if is_error
                            && widget::icon_button(ui, Icon::CROSS, "Dismiss", false).clicked()
                        {
                            state.editor.notices.dismiss(&notice.text);
                        }
                    });
                });
        }
    });
}
