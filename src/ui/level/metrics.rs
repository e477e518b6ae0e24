//! The metrics of the level on the canvas, kept up to date as it changes.

use std::sync::Arc;

use egui::Ui;

use crate::editor::Editor;
use crate::editor::tasks::metrics::MetricsTask;
use crate::metrics::Metric;
use crate::ui::labels::format_metric;
use crate::ui::widget;

pub fn ui(ui: &mut Ui, editor: &mut Editor) {
    let game = Arc::clone(editor.document.game());
    let Some(measures) = editor.tasks.get_mut::<MetricsTask>().request() else {
        widget::note(ui, "The level is measured once it has been checked.");
        return;
    };
    ui.spacing_mut().interact_size.y = 14.0;
    ui.spacing_mut().item_spacing.y = 3.0;
    for metric in Metric::of_game(&game) {
        ui.horizontal(|ui| {
            ui.weak(metric.title(&game)).on_hover_text(metric.help());
            widget::from_right(ui, |ui| {
                ui.add_space(8.0);
                ui.label(format_metric(metric, measures.get(metric)));
            });
        });
    }
}
