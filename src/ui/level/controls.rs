//! Controls that several parts of the Generate panel use.

use egui::{Response, Ui};

use crate::editor::Editor;
use crate::editor::document::settings;
use crate::generate::Settings;
use crate::ui::theme;

/// The room for a slider's value.
const VALUE_WIDTH: f32 = 52.0;

/// Shows a control for a copy of the level's settings, and makes any change to them an edit.
pub fn edit_settings(
    editor: &mut Editor,
    label: &'static str,
    add: impl FnOnce(&mut Settings) -> Response,
) {
    let mut settings = editor.document.project_level().settings.clone();
    if add(&mut settings).changed() {
        settings::set(&mut editor.document, label, settings);
    }
}

/// Adds a slider as wide as the row, less the room for its value.
pub fn wide_slider(ui: &mut Ui, slider: impl egui::Widget) -> Response {
    ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH;
    ui.visuals_mut().selection.bg_fill = theme::ACCENT_FILL;
    ui.add(slider)
}

pub fn raw_ui(ui: &mut Ui, editor: &mut Editor) {
    edit_settings(editor, "Change raw sampling", |settings| {
        let help = "Show the model's own sample, with nothing done to make it beatable.";
        ui.checkbox(&mut settings.raw, "Raw sample").on_hover_text(help)
    });
}
