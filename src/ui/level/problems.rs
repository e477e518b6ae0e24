//! The verdict, the list of problems, and the overlays with their legend.

use egui::{Button, Sense, Slider, Ui, vec2};

use crate::solve::{Verdict, Violation};
use crate::ui::command::Command;
use crate::ui::overlay::Overlay;
use crate::ui::state::Desk;
use crate::ui::{canvas, status_bar, theme, widget};

/// Past this many, the rest are only counted. Fixing the first ones usually clears them.
const MOST_LISTED: usize = 50;

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    let checked = desk.editor.last_checked().cloned();
    let problems = checked.as_ref().map_or(&[][..], |checked| &checked.report.violations);
    desk.spotlight.take_if(|region| problems.iter().all(|problem| problem.region != *region));
    ui.horizontal(|ui| {
        let (icon, colour, text) = status_bar::verdict(ui, &desk.editor);
        widget::icon(ui, icon, 18.0, colour);
        ui.label(egui::RichText::new(text).size(14.5).color(colour));
        widget::from_right(ui, |ui| {
            let has_game = desk.editor.project().game.missing.is_none();
            if !problems.is_empty() && Command::FixAll.obstacle(desk.editor.game()).is_none() {
                Command::FixAll.attach(ui, desk, |ui| ui.add(widget::primary("Fix all")));
            } else if checked.is_none()
                && has_game
                && !desk.editor.is_busy()
                && ui.button("Check").clicked()
            {
                desk.editor.check_again();
            }
        });
    });
    if checked.as_ref().is_some_and(|checked| checked.report.verdict == Verdict::Unknown) {
        widget::note(ui, "The search was not exhaustive, so there may still be one.");
    }
    if problems.is_empty() {
        widget::note(ui, "Anything that an edit breaks is listed here.");
    }
    for (problem, number) in problems.iter().zip(1..).take(MOST_LISTED) {
        ui.horizontal_top(|ui| problem_ui(ui, desk, problem, number));
    }
    if problems.len() > MOST_LISTED {
        widget::note(ui, format!("And {} more.", problems.len() - MOST_LISTED));
    }

    widget::section(ui, "Overlays");
    ui.spacing_mut().item_spacing.y = 2.0;
    for overlay in Overlay::ALL {
        if overlay.suits(desk.editor.game()) {
            overlay_ui(ui, desk, overlay);
        }
    }
    let resampled = Overlay::Resampled;
    if resampled.suits(desk.editor.game()) && resampled.is_on(&desk.editor.preferences) {
        resampling_ui(ui, desk, checked.map_or(0, |checked| checked.resampled.len()));
    }
}

fn problem_ui(ui: &mut Ui, desk: &mut Desk, problem: &Violation, number: usize) {
    let (theme, is_lit) = (theme::of(ui), desk.spotlight == Some(problem.region));
    let colour = if problem.kind.stops_play() { theme.bad } else { theme.faint };
    let words = (
        egui::RichText::new(number.to_string()).color(colour),
        problem.message.as_str(),
        egui::Atom::grow(),
    );
    let is_fixable = Command::FixAll.obstacle(desk.editor.game()).is_none();
    let width = ui.available_width() - if is_fixable { 44.0 } else { 0.0 };
    let row = ui.allocate_ui(vec2(width, 0.0), |ui| {
        let size = vec2(ui.available_width(), 22.0);
        ui.add(Button::selectable(is_lit, words).gap(7.0).wrap().min_size(size))
    });
    if row.inner.on_hover_text("Show it on the canvas").clicked() {
        desk.spotlight = (!is_lit).then_some(problem.region);
        desk.camera.reveal(problem.region);
    }
    if !is_fixable {
        return;
    }
    let fix = ui.add_enabled(desk.editor.checked().is_some(), Button::new("Fix"));
    if fix.on_hover_text("Preview a repair of this problem alone").clicked() {
        desk.camera.reveal(problem.region);
        desk.editor.propose_fix(Some(problem.clone()));
    }
}

fn overlay_ui(ui: &mut Ui, desk: &mut Desk, overlay: Overlay) {
    ui.horizontal(|ui| {
        let mut is_on = overlay.is_on(&desk.editor.preferences);
        Command::Overlay(overlay).attach(ui, desk, |ui| ui.checkbox(&mut is_on, overlay.name()));
        widget::from_right(ui, |ui| {
            let (rect, legend) = ui.allocate_exact_size(vec2(40.0, 20.0), Sense::hover());
            canvas::paint_legend(ui, desk, overlay, rect);
            legend.on_hover_text(overlay.help());
        });
    });
}

fn resampling_ui(ui: &mut Ui, desk: &mut Desk, steps: usize) {
    if steps == 0 {
        widget::note(
            ui,
            "Nothing was reworked, or the level has been edited since it grew. Reroll to see some.",
        );
        return;
    }
    let mut step = desk.resampling_step.unwrap_or(steps).min(steps);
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
    desk.resampling_step = (step < steps).then_some(step);
}
