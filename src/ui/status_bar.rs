//! The status bar, and the notices that float above it.

use egui::{
    Align2, Area, Color32, Context, Frame, Id, Label, Margin, Order, Panel, ProgressBar, Ui,
};

use super::command::Command;
use super::icon::Icon;
use super::state::{Desk, Workspace};
use super::{analysis, segments, theme, widget};
use crate::editor::{Editor, Severity};
use crate::solve::Verdict;

pub fn bar_ui(ui: &mut Ui, desk: &mut Desk) {
    let frame = Frame::new().fill(theme::of(ui).bar).inner_margin(Margin::symmetric(12, 2));
    Panel::bottom("status bar").frame(frame).exact_size(27.0).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            let (icon, colour, text) = match desk.workspace {
                Workspace::Level => verdict(ui, &desk.editor),
                Workspace::Segments => segments::verdict(ui, &desk.editor),
                Workspace::Analysis => analysis::verdict(ui, &desk.editor),
            };
            widget::icon(ui, icon, 14.0, colour);
            ui.colored_label(colour, text);
            // The readouts keep their place while the verdict comes and goes.
            ui.add_space((216.0 - ui.min_rect().width()).max(8.0));
            if desk.workspace == Workspace::Level {
                ui.weak(pointer_text(desk));
            }
            widget::from_right(ui, |ui| activity_ui(ui, desk));
        });
    });
}

/// Whether the level can be beaten, in an icon, a colour and a few words.
pub fn verdict(ui: &Ui, editor: &Editor) -> (Icon, Color32, String) {
    let theme = theme::of(ui);
    let Some(checked) = editor.checked() else {
        let text = if editor.activity().is_some() { "Checking…" } else { "Not checked" };
        return (Icon::UNSURE, theme.faint, text.into());
    };
    match checked.report.verdict {
        Verdict::Playable => {
            let moves = checked.report.solution.as_ref().map_or(0, |won| won.steps().len() - 1);
            (Icon::GOOD, theme.good, format!("Beatable in {}", widget::counted(moves, "move")))
        }
        Verdict::Unplayable => (Icon::BAD, theme.bad, "Cannot be beaten".into()),
        Verdict::Unknown => (Icon::UNSURE, theme.accent, "No way to win was found".into()),
    }
}

fn pointer_text(desk: &Desk) -> String {
    let (editor, level) = (&desk.editor, desk.editor.level());
    let mut parts = Vec::new();
    if let Some((cell, tile)) = desk.hovered.and_then(|cell| Some((cell, level.tiles().get(cell)?)))
    {
        let lock = if level.is_locked(cell) { ", locked" } else { "" };
        parts.push(format!("{}, {}   {}{lock}", cell.x, cell.y, editor.game().tile_name(tile)));
    }
    parts.extend(editor.selection().map(|it| format!("{} × {} selected", it.width, it.height)));
    parts.join("   ·   ")
}

fn activity_ui(ui: &mut Ui, desk: &mut Desk) {
    if let Some(progress) = desk.editor.activity() {
        Command::CancelWork.attach(ui, desk, |ui| ui.small_button("Cancel"));
        ui.visuals_mut().extreme_bg_color = theme::of(ui).control_hovered;
        let bar = ProgressBar::new(progress.fraction).fill(theme::ACCENT_FILL);
        let bar = ui.add(bar.desired_width(90.0).desired_height(5.0));
        bar.labelled_by(ui.weak(format!("{}…", progress.label)).id);
    } else if let Some(progress) = desk.editor.disk_activity() {
        ui.weak(format!("{}…", progress.label));
    } else if desk.editor.document().is_modified() {
        ui.weak("Unsaved changes");
    }
}

pub fn notices_ui(ctx: &Context, desk: &mut Desk) {
    let notices = desk.editor.notices.shown().to_vec();
    if notices.is_empty() {
        return;
    }
    // A new id has the area measured afresh for new text.
    let id = Id::unique(notices.iter().map(|notice| &notice.text).collect::<Vec<_>>());
    let area = Area::new(id).order(Order::Foreground).anchor(Align2::CENTER_BOTTOM, [0.0, -150.0]);
    area.show(ctx, |ui| {
        ui.set_max_width(560.0);
        for notice in notices {
            let (theme, is_error) = (theme::of(ui), notice.severity == Severity::Error);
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
                            desk.editor.notices.dismiss(&notice);
                        }
                    });
                });
        }
    });
}
