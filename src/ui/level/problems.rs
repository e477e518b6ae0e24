//! The verdict, the list of problems, and the overlays with their legend.

use egui::{AtomExt, Button, Sense, Slider, Ui, vec2};

use crate::editor::tasks::checking::CheckTask;
use crate::editor::tasks::fix::FixTask;
use crate::editor::tasks::map_drawing::MapDrawingTask;
use crate::solve::{Verdict, Violation};
use crate::ui::command::Command;
use crate::ui::overlay::Overlay;
use crate::ui::state::UiState;
use crate::ui::{canvas, summary, theme, widget};

/// Past this many, the rest are only counted. Fixing the first ones usually clears them.
const MOST_LISTED: usize = 50;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    let checked = state.editor.latest_checked().cloned();
    let problems = checked.as_ref().map_or(&[][..], |checked| &checked.report.violations);
    state
        .highlights
        .problem
        .take_if(|region| problems.iter().all(|problem| problem.region != *region));
    ui.horizontal(|ui| {
        let (icon, colour, text) = summary::of_level(ui, &state.editor);
        widget::icon(ui, icon, 18.0, colour);
        ui.label(egui::RichText::new(text).size(14.5).color(colour));
        widget::from_right(ui, |ui| {
            let has_game = state.editor.document.has_game();
            if !problems.is_empty()
                && Command::FixAll.why_unavailable(state.editor.document.game()).is_none()
            {
                Command::FixAll.attach(ui, state, |ui| ui.add(widget::primary("Fix all")));
            } else if checked.is_none()
                && has_game
                && !state.editor.is_busy()
                && ui.button("Check").clicked()
            {
                state.editor.tasks.get_mut::<MapDrawingTask>().retry();
                state.editor.tasks.get_mut::<CheckTask>().retry();
            }
        });
    });
    if checked.as_ref().is_some_and(|checked| checked.report.verdict == Verdict::Unknown) {
        widget::note(ui, "The search was not exhaustive, so there may still be one.");
    }
    if let Some(assumptions) = summary::assumptions(&state.editor) {
        widget::note(ui, assumptions);
        if !state.editor.document.game().definition().open_questions.is_empty() {
            Command::EditGame.button(ui, state, "Answer the questions…");
        }
    }
    if problems.is_empty() {
        widget::note(ui, "Anything that an edit breaks is listed here.");
    }
    for (problem, number) in problems.iter().zip(1..).take(MOST_LISTED) {
        ui.horizontal_top(|ui| problem_ui(ui, state, problem, number));
    }
    if problems.len() > MOST_LISTED {
        widget::note(ui, format!("And {} more.", problems.len() - MOST_LISTED));
    }

    widget::section(ui, "Overlays");
    ui.spacing_mut().item_spacing.y = 2.0;
    for overlay in Overlay::ALL {
        if overlay.suits(state.editor.document.game()) {
            overlay_ui(ui, state, overlay);
        }
    }
    let resampled = Overlay::Resampled;
    if resampled.suits(state.editor.document.game()) && resampled.is_on(&state.editor.preferences) {
        resampling_ui(ui, state, checked.map_or(0, |checked| checked.resampled.len()));
    }
}

fn problem_ui(ui: &mut Ui, state: &mut UiState, problem: &Violation, number: usize) {
    let (theme, is_highlighted) = (theme::of(ui), state.highlights.problem == Some(problem.region));
    let colour = if problem.kind.stops_play() { theme.bad } else { theme.faint };
    let words = (
        egui::RichText::new(number.to_string()).color(colour),
        problem.message.as_str().atom_shrink(true),
        egui::Atom::grow(),
    );
    let is_fixable = Command::FixAll.why_unavailable(state.editor.document.game()).is_none();
    let width = ui.available_width() - if is_fixable { 44.0 } else { 0.0 };
    let row = ui.allocate_ui(vec2(width, 0.0), |ui| {
        let size = vec2(ui.available_width(), 22.0);
        ui.add(Button::selectable(is_highlighted, words).gap(7.0).wrap().min_size(size))
    });
    if row.inner.on_hover_text("Show it on the canvas").clicked() {
        state.highlights.problem = (!is_highlighted).then_some(problem.region);
        state.camera.reveal(problem.region);
    }
    if !is_fixable {
        return;
    }
    let fix = ui.add_enabled(state.editor.checked().is_some(), Button::new("Fix"));
    if fix.on_hover_text("Preview a repair of this problem alone").clicked() {
        state.camera.reveal(problem.region);
        state.editor.with_task(|fix: &mut FixTask, cx| fix.propose(Some(problem.clone()), cx));
    }
}

fn overlay_ui(ui: &mut Ui, state: &mut UiState, overlay: Overlay) {
    ui.horizontal(|ui| {
        let mut is_on = overlay.is_on(&state.editor.preferences);
        Command::Overlay(overlay).attach(ui, state, |ui| ui.checkbox(&mut is_on, overlay.name()));
        widget::from_right(ui, |ui| {
            let (rect, legend) = ui.allocate_exact_size(vec2(40.0, 20.0), Sense::hover());
            canvas::paint_legend(ui, state, overlay, rect);
            legend.on_hover_text(overlay.help());
        });
    });
}

fn resampling_ui(ui: &mut Ui, state: &mut UiState, steps: usize) {
    if steps == 0 {
        widget::note(
            ui,
            "Nothing was reworked, or the level has been edited since it grew. Reroll to see some.",
        );
        return;
    }
    let mut step = state.highlights.resampling_step.unwrap_or(steps).min(steps);
    widget::setting(
        ui,
        "Step",
        "Go through the regions in the order in which they were reworked.",
        |ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 64.0;
            let slider = ui.add(Slider::new(&mut step, 0..=steps).show_value(false));
            ui.weak(format!("{step} of {steps}"));
            slider
        },
    );
    state.highlights.resampling_step = (step < steps).then_some(step);
}
