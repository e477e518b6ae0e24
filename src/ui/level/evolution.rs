//! The settings of the pattern methods, and an evolution's fitness as it climbs.

use egui::{ComboBox, RichText, Ui};
use egui_plot::{Line, LineStyle, Plot};

use super::controls::{edit_settings, raw_ui};
use crate::editor::Editor;
use crate::editor::tasks::growth::GrowthTask;
use crate::generate::{Generation, Method, Settings};
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};
use crate::vgdl::LevelEvaluation;

const EFFORTS: [(&str, Option<u64>); 3] = [
    ("Quick", Some(Settings::STEPS / 4)),
    ("Usual", None),
    ("Thorough", Some(Settings::STEPS * 5)),
];

pub fn settings_ui(ui: &mut Ui, state: &mut UiState) {
    if state.editor.document.project().training.method == Method::Evolve {
        effort_ui(ui, &mut state.editor);
    }
    ui.horizontal(|ui| {
        raw_ui(ui, &mut state.editor);
        widget::from_right(ui, |ui| Command::PatternLibrary.button(ui, state, "Pattern library…"));
    });
    let generations = state.editor.tasks.get::<GrowthTask>().generations(&state.editor.document);
    if let Some(last) = generations.last() {
        widget::section(ui, &format!("Generation {}", generations.len()));
        chart_ui(ui, &generations);
        unmet_ui(ui, &last.best);
    }
}

/// How the best level stands, in a few words.
pub fn fitness_text(best: &LevelEvaluation) -> String {
    match best.is_feasible() {
        true => format!("fitness {:.2}", best.fitness),
        false => format!("{:.0}% sound", (100.0 * best.feasibility()).floor()),
    }
}

fn effort_ui(ui: &mut Ui, editor: &mut Editor) {
    edit_settings(editor, "Change effort", |settings| {
        let help = "How long levels are bred for. It is counted in simulation steps, so a seed gives the same level on any machine.";
        widget::setting(ui, "Effort", help, |ui| {
            let named = EFFORTS.iter().find(|(_, steps)| *steps == settings.steps);
            let combo =
                ComboBox::from_id_salt("effort").selected_text(named.map_or("Custom", |it| it.0));
            let before = settings.steps;
            let options = |ui: &mut Ui| {
                for (name, steps) in EFFORTS {
                    ui.selectable_value(&mut settings.steps, steps, name);
                }
            };
            let mut response = combo.width(ui.available_width()).show_ui(ui, options).response;
            if settings.steps != before {
                response.mark_changed();
            }
            response
        })
    });
}

fn chart_ui(ui: &mut Ui, generations: &[Generation]) {
    let (theme, last) = (theme::of(ui), &generations[generations.len() - 1]);
    let line = |name, value: fn(&Generation) -> f64| {
        Line::new(
            name,
            Vec::from_iter((1..).zip(generations).map(|(at, it)| [f64::from(at), value(it)])),
        )
    };
    let plot = Plot::new("evolution")
        .height(78.0)
        .show_axes(false)
        .show_grid(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .show_x(false)
        .show_y(false)
        .include_x(8.0)
        .include_y(0.0)
        .include_y(1.0);
    plot.show(ui, |plot| {
        plot.line(
            line("Sound levels", |it| it.feasible)
                .color(theme.faint)
                .style(LineStyle::dashed_dense()),
        );
        plot.line(line("Best fitness", |it| it.best.fitness).color(theme.good).width(2.0));
    });
    ui.horizontal(|ui| {
        let help = "By how much a good player outscores a naive one in the best level, and how many rules come into play.";
        ui.colored_label(theme.good, format!("Best fitness {:.2}", last.best.fitness)).on_hover_text(help);
        let help = "The share of the population that meets all seven constraints: the feasible population.";
        widget::from_right(ui, |ui| {
            ui.weak(format!("{:.0}% of levels sound", 100.0 * last.feasible)).on_hover_text(help);
        });
    });
}

/// The constraints that the best level does not meet yet.
fn unmet_ui(ui: &mut Ui, best: &LevelEvaluation) {
    for (name, _) in
        LevelEvaluation::CONSTRAINTS.iter().zip(best.constraints).filter(|&(_, met)| met < 1.0)
    {
        ui.horizontal(|ui| {
            widget::icon(ui, Icon::UNSURE, 13.0, theme::of(ui).accent);
            ui.label(RichText::new(format!("Not yet: {name}")).size(12.0).weak());
        });
    }
}
