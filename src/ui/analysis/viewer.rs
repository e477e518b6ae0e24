//! The level that was clicked in a chart.

use std::sync::Arc;

use egui::{ScrollArea, Sense, Ui, vec2};

use crate::editor::workspaces::analysis::AnalysisTask;
use crate::ui::canvas::StaticLevelView;
use crate::ui::command::{AnalysisCommand, Command};
use crate::ui::icon::Icon;
use crate::ui::paint::level_texture::cell_rect;
use crate::ui::state::UiState;
use crate::ui::{summary, theme, widget};

/// Rather than have smaller cells than this, a long level scrolls.
const SMALLEST_CELL: f32 = 6.0;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    let analysis = state.editor.tasks.get::<AnalysisTask>();
    let Some(sample) = analysis.chosen().and_then(|id| analysis.sample(id)) else {
        ui.centered_and_justified(|ui| ui.weak("Click a dot or a row to see its level."));
        return;
    };
    let (name, level) =
        (sample.project_level.name.clone(), Arc::clone(&sample.project_level.level));
    let report = sample.report.clone();
    ui.horizontal(|ui| {
        ui.label(name);
        match &report.solution {
            Some(_) => ui.colored_label(theme::of(ui).good, summary::beatable_in(&report)),
            None => ui.colored_label(theme::of(ui).bad, "No way to win was found"),
        };
        widget::from_right(ui, |ui| {
            Command::from(AnalysisCommand::Open).attach(ui, state, |ui| {
                widget::big_button(ui, Icon::LATER, "Open as a level", vec2(136.0, 22.0), false)
            });
        });
    });
    let (cells, room) = (cell_rect(level.size().region()).size(), ui.available_size());
    let side = (room / cells).min_elem().max(SMALLEST_CELL);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size((cells * side).max(room), Sense::hover());
        let origin = rect.center() - cells * side / 2.0;
        StaticLevelView { level: &level, map: None, report: &report, tinted: &[] }
            .paint(ui, state, origin, side);
    });
}
