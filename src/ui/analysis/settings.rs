//! What to sample, and how each batch came out as a whole.

use egui::{DragValue, RichText, Sense, Ui, Vec2, vec2};

use super::{batch_colour, batch_name};
use crate::editor::workspaces::analysis::{AnalysisTask, SampleBatch};
use crate::generate::Method;
use crate::metrics::Metric;
use crate::ui::command::{AnalysisCommand, Command};
use crate::ui::icon::Icon;
use crate::ui::labels::method_name;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const MOST_LEVELS: usize = 2000;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.spacing_mut().item_spacing.y = 4.0;
    widget::heading(ui, "Methods");
    let game = std::sync::Arc::clone(state.editor.document.game());
    let suited = Method::ALL.iter().copied().filter(|method| method.objection(&game).is_none());
    let settings = state.editor.tasks.get_mut::<AnalysisTask>().settings_mut();
    settings.methods = Vec::from_iter(suited.filter(|method| {
        let mut is_chosen = settings.methods.contains(method);
        ui.checkbox(&mut is_chosen, method_name(*method));
        is_chosen
    }));
    ui.add_space(4.0);
    let help = "They take their size and their settings from the current level.";
    widget::setting(ui, "Levels", help, |ui| {
        ui.add(DragValue::new(&mut settings.count).range(1..=MOST_LEVELS).suffix(" each"))
    });
    ui.checkbox(&mut settings.keeps_guides, "Follow my route, locks and sections")
        .on_hover_text("Grow every level around those of the current level.");
    ui.checkbox(&mut settings.is_raw, "Raw samples")
        .on_hover_text("The models' own samples, with nothing done to make them beatable.");
    let wide = vec2(ui.available_width(), 30.0);
    Command::from(AnalysisCommand::Sample)
        .attach(ui, state, |ui| widget::big_button(ui, Icon::DIE, "Sample", wide, true));
    ui.horizontal(|ui| {
        Command::from(AnalysisCommand::ExportTable).button(ui, state, "Export CSV…");
        Command::from(AnalysisCommand::ExportChart).button(ui, state, "Export PNG…");
    });
    state.editor.tasks.get::<AnalysisTask>().batches().iter().for_each(|batch| batch_ui(ui, batch));
}

fn batch_ui(ui: &mut Ui, batch: &SampleBatch) {
    ui.add(egui::Separator::default().spacing(6.0));
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal(|ui| {
        let (dot, _) = ui.allocate_exact_size(Vec2::splat(10.0), Sense::hover());
        ui.painter().circle_filled(dot.center(), 4.5, batch_colour(ui, batch));
        ui.label(batch_name(batch));
        widget::from_right(ui, |ui| ui.weak(widget::counted(batch.samples.len(), "level")));
    });
    let percent = |share: Option<f64>| share.map(|share| format!("{:.0}%", 100.0 * share));
    let style = batch.together.style_distance.map(|distance| format!("{distance:.3}"));
    let figures = [
        (
            "beatable",
            percent(batch.mean(Metric::Completable)),
            "The share that a way to win was found for.",
        ),
        (
            "variety",
            percent(batch.together.diversity),
            "The chance that two of them differ in a cell (diversity).",
        ),
        (
            "style",
            style,
            "From 0 to 1, how unlike the examples they are together (style distance).",
        ),
        (
            "copied",
            percent(batch.together.copied),
            "The share of their busy 8x8 patterns that the examples have.",
        ),
    ];
    ui.columns(figures.len(), |columns| {
        for (ui, (name, value, help)) in columns.iter_mut().zip(figures) {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(value.unwrap_or("–".into())).on_hover_text(help);
            ui.label(RichText::new(name).small().weak()).on_hover_text(help);
        }
    });
    if let Some((count, first)) = &batch.failures {
        let text = format!("{} failed: {first}", widget::counted(*count, "level"));
        ui.label(RichText::new(text).small().color(theme::of(ui).bad));
    }
}
