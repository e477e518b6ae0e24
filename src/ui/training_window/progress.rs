//! How training is going: its losses, its time, and what the network can make so far.

use egui::{Sense, Ui, vec2};
use egui_plot::{Corner, Legend, Line, Plot, Points};

use crate::editor::tasks::Task;
use crate::editor::tasks::training::TrainingTask;
use crate::editor::{Editor, Seconds};
use crate::generate::Epoch;
use crate::solve::Verdict;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

const PLOT_HEIGHT: f32 = 190.0;
const SAMPLES: usize = 3;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    let epochs = state.editor.tasks.get::<TrainingTask>().epochs();
    ui.label(status(&state.editor));
    if epochs.is_empty() {
        let hint = "The network learns from the examples in the Corpus panel, which takes a few \
                    minutes. How well it predicts them appears here, with levels that it makes on the way.";
        widget::note(ui, hint);
        return;
    }
    plot_ui(ui, epochs);
    ui.horizontal(|ui| {
        widget::heading(ui, "Its own levels, with no mending");
        if let Some(share) = epochs.last().and_then(|epoch| epoch.playable) {
            widget::from_right(ui, |ui| {
                widget::note(ui, format!("{:.0}% beatable lately", 100.0 * share))
            });
        }
    });
    samples_ui(ui, state);
}

fn best_of(epochs: &[Epoch]) -> Option<&Epoch> {
    epochs.iter().min_by(|a, b| a.cost().total_cmp(&b.cost()))
}

fn status(editor: &Editor) -> String {
    let epochs = editor.tasks.get::<TrainingTask>().epochs();
    match (
        editor.tasks.get::<TrainingTask>().progress(),
        editor.tasks.get::<TrainingTask>().time_left(editor.now()),
        best_of(epochs),
    ) {
        (Some(_), Some(left), _) => {
            format!(
                "Epoch {}. About {} left, unless it stops getting better.",
                epochs.len() + 1,
                duration(left)
            )
        }
        (Some(_), None, _) => "Solving the examples…".into(),
        (None, _, Some(best)) => {
            format!(
                "Trained for {}. The best was epoch {}.",
                widget::counted(epochs.len(), "epoch"),
                best.number
            )
        }
        (None, _, None) => "Press Train to begin.".into(),
    }
}

fn duration(seconds: Seconds) -> String {
    let (length, unit) = match seconds {
        ..90.0 => ((seconds / 5.0).ceil() * 5.0, "second"),
        ..5400.0 => ((seconds / 60.0).ceil(), "minute"),
        _ => ((seconds / 3600.0).ceil(), "hour"),
    };
    widget::counted(length as usize, unit)
}

fn plot_ui(ui: &mut Ui, epochs: &[Epoch]) {
    let theme = theme::of(ui);
    let line = |name, loss: fn(&Epoch) -> f32| {
        let points = epochs.iter().map(|epoch| [epoch.number.into(), loss(epoch).into()]);
        Line::new(name, Vec::from_iter(points)).width(2.0)
    };
    let best = best_of(epochs).map(|best| [best.number.into(), best.held_out_loss.into()]);
    // The first losses are so high that they would flatten the rest.
    let top = epochs[epochs.len() / 8].held_out_loss * 1.5;
    let bottom =
        epochs.iter().map(|it| it.training_loss.min(it.held_out_loss)).fold(top, f32::min) * 0.8;
    let plot = Plot::new("losses")
        .height(PLOT_HEIGHT)
        .legend(Legend::default().position(Corner::RightTop))
        .x_axis_label("Epoch")
        .y_axis_label("Error (loss)")
        .y_axis_min_width(36.0)
        .grid_color(theme.line)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);
    plot.show(ui, |plot| {
        plot.set_plot_bounds_x(0.0..=(epochs.len() + 1).max(10) as f64);
        plot.set_plot_bounds_y(bottom.into()..=top.into());
        let taught = line("Levels that it learns from", |epoch| epoch.training_loss);
        plot.line(taught.color(theme.faint).style(egui_plot::LineStyle::dashed_dense()));
        plot.line(
            line("Levels that it has not seen", |epoch| epoch.held_out_loss).color(theme.accent),
        );
        plot.points(Points::new("Best so far", Vec::from_iter(best)).color(theme.good).radius(4.0));
    });
}

/// The first sample, one from the middle and the latest, which show it getting better.
fn samples_ui(ui: &mut Ui, state: &mut UiState) {
    let (game, samples) =
        (state.editor.document.game(), state.editor.tasks.get::<TrainingTask>().samples());
    let shown = SAMPLES.min(samples.len());
    let picks = (0..shown).map(|at| &samples[at * (samples.len() - 1) / (shown - 1).max(1)]);
    ui.columns(SAMPLES, |columns| {
        for (ui, (epoch, sample)) in columns.iter_mut().zip(picks) {
            let (rect, _) =
                ui.allocate_exact_size(vec2(ui.available_width(), 104.0), Sense::hover());
            let whole = sample.level.size().region();
            state.thumbnails.paint(ui, rect, game, &sample.level, whole);
            let verdict =
                if sample.report.verdict == Verdict::Playable { ", beatable" } else { "" };
            widget::note(ui, format!("Epoch {epoch}{verdict}"));
        }
    });
}
