//! The level that was clicked in a chart.

use std::sync::Arc;

use egui::{ScrollArea, Sense, Ui, vec2};

use super::AnalysisCommand;
use crate::ui::canvas::Still;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::paint::miniature::cells_of;
use crate::ui::state::Desk;
use crate::ui::{theme, widget};

/// Rather than have smaller cells than this, a long level scrolls.
const SMALLEST_CELL: f32 = 6.0;

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    let study = &desk.editor.study;
    let Some(sample) = study.chosen.and_then(|id| study.sample(id)) else {
        ui.centered_and_justified(|ui| ui.weak("Click a dot or a row to see its level."));
        return;
    };
    let (name, level) = (sample.design.name.clone(), Arc::clone(&sample.design.level));
    let report = sample.report.clone();
    ui.horizontal(|ui| {
        ui.label(name);
        match &report.solution {
            Some(won) => {
                let moves = widget::counted(won.steps().len() - 1, "move");
                ui.colored_label(theme::of(ui).good, format!("Beatable in {moves}"))
            }
            None => ui.colored_label(theme::of(ui).bad, "No way to win was found"),
        };
        widget::from_right(ui, |ui| {
            Command::from(AnalysisCommand::Open).attach(ui, desk, |ui| {
                widget::big_button(ui, Icon::LATER, "Open as a level", vec2(136.0, 22.0), false)
            });
        });
    });
    let (cells, room) = (cells_of(level.size().region()).size(), ui.available_size());
    let side = (room / cells).min_elem().max(SMALLEST_CELL);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size((cells * side).max(room), Sense::hover());
        let origin = rect.center() - cells * side / 2.0;
        Still { level: &level, report: &report, tinted: &[] }.paint(ui, desk, origin, side);
    });
}
