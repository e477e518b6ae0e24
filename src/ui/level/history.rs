//! The History page: every step that can be undone or redone, the newest first.

use egui::{Atom, Button, RichText, ScrollArea, Ui, vec2};

use crate::editor::Editor;
use crate::ui::widget;

const ROW: f32 = 22.0;

pub fn ui(ui: &mut Ui, editor: &mut Editor) {
    let (steps, now) = (editor.document.history().len(), editor.document.history().position());
    let help = if steps == 1 {
        "Each change that you make is listed here."
    } else {
        "Click a step to go back, or forward, to it."
    };
    widget::note(ui, help);
    ui.spacing_mut().item_spacing.y = 1.0;
    ScrollArea::vertical().id_salt("history").auto_shrink(false).show_rows(
        ui,
        ROW,
        steps,
        |ui, rows| {
            for position in rows.map(|row| steps - 1 - row) {
                let label =
                    RichText::new(editor.document.history().label(position).unwrap_or_default());
                let label = if position > now { label.weak().italics() } else { label };
                let row = Button::selectable(position == now, (label, Atom::grow()));
                if ui.add(row.min_size(vec2(ui.available_width(), ROW))).clicked() {
                    editor.document.go_to(position);
                }
            }
        },
    );
}
