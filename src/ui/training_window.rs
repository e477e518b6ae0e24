//! The window in which a network is trained. It floats, so the level can be edited meanwhile.

mod progress;
mod recipe;

use egui::{Align2, Context, Frame, Ui, Window, vec2};

use super::command::{Command, NetworkCommand};
use super::icon::Icon;
use super::state::UiState;
use super::widget;
use crate::editor::tasks::training::TrainingTask;

const RECIPE_WIDTH: f32 = 236.0;
const PROGRESS_WIDTH: f32 = 480.0;
const HEIGHT: f32 = 360.0;
/// It opens this far left of the middle: over the canvas, and clear of the Generate panel.
const OFF_CENTRE: f32 = 38.0;

pub fn ui(ctx: &Context, state: &mut UiState) {
    let mut is_open = state.shows_training;
    Window::new("Train a network")
        .open(&mut is_open)
        .resizable(false)
        .frame(Frame::window(&ctx.global_style()).inner_margin(14))
        .pivot(Align2::CENTER_CENTER)
        .default_pos(ctx.content_rect().center() - vec2(OFF_CENTRE, 0.0))
        .show(ctx, |ui| {
            ui.horizontal_top(|ui| {
                column(ui, RECIPE_WIDTH, |ui| controls_ui(ui, state));
                ui.add_space(10.0);
                column(ui, PROGRESS_WIDTH, |ui| progress::ui(ui, state));
            });
        });
    state.shows_training = is_open;
}

fn column(ui: &mut Ui, width: f32, add: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width);
        ui.set_height(HEIGHT);
        ui.spacing_mut().item_spacing.y = 5.0;
        add(ui);
    });
}

fn controls_ui(ui: &mut Ui, state: &mut UiState) {
    let is_training = state.editor.tasks.get::<TrainingTask>().is_running();
    ui.add_enabled_ui(!is_training, |ui| recipe::ui(ui, &mut state.editor));
    ui.add_space(4.0);
    let (command, icon, text) = match is_training {
        true => (NetworkCommand::Stop, Icon::STOP, "Cancel, and keep the best"),
        false => (NetworkCommand::Train, Icon::PLAY, "Train"),
    };
    let size = vec2(ui.available_width(), 30.0);
    Command::from(command)
        .attach(ui, state, |ui| widget::big_button(ui, icon, text, size, !is_training));
    ui.horizontal(|ui| {
        Command::from(NetworkCommand::Load).button(ui, state, "Load model…");
        Command::from(NetworkCommand::Save).button(ui, state, "Save model…");
    });
}
