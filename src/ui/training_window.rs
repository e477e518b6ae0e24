//! The window in which a network is trained. It floats, so the level can be edited meanwhile.

mod progress;
mod recipe;

use egui::{Align2, Context, Frame, Ui, Window, vec2};

use super::command::Command;
use super::icon::Icon;
use super::state::Desk;
use super::widget;
use crate::editor::Editor;

pub use super::actions::network::NetworkCommand;

const RECIPE_WIDTH: f32 = 236.0;
const PROGRESS_WIDTH: f32 = 480.0;
const HEIGHT: f32 = 360.0;
/// The canvas lies this far left of the middle, and the Generate panel should stay in sight.
const OFF_CENTRE: f32 = 38.0;

pub fn ui(ctx: &Context, desk: &mut Desk) {
    let mut is_open = desk.shows_training;
    Window::new("Train a network")
        .open(&mut is_open)
        .resizable(false)
        .frame(Frame::window(&ctx.global_style()).inner_margin(14))
        .pivot(Align2::CENTER_CENTER)
        .default_pos(ctx.content_rect().center() - vec2(OFF_CENTRE, 0.0))
        .show(ctx, |ui| {
            ui.horizontal_top(|ui| {
                column(ui, RECIPE_WIDTH, |ui| controls_ui(ui, desk));
                ui.add_space(10.0);
                column(ui, PROGRESS_WIDTH, |ui| progress::ui(ui, desk));
            });
        });
    desk.shows_training = is_open;
}

fn column(ui: &mut Ui, width: f32, add: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width);
        ui.set_height(HEIGHT);
        ui.spacing_mut().item_spacing.y = 5.0;
        add(ui);
    });
}

fn controls_ui(ui: &mut Ui, desk: &mut Desk) {
    let is_training = desk.editor.coaching.progress().is_some();
    ui.add_enabled_ui(!is_training, |ui| recipe::ui(ui, &mut desk.editor));
    ui.add_space(4.0);
    let (command, icon, text) = match is_training {
        true => (NetworkCommand::Stop, Icon::STOP, "Cancel, and keep the best"),
        false => (NetworkCommand::Train, Icon::PLAY, "Train"),
    };
    let size = vec2(ui.available_width(), 30.0);
    Command::from(command)
        .attach(ui, desk, |ui| widget::big_button(ui, icon, text, size, !is_training));
    ui.horizontal(|ui| {
        Command::from(NetworkCommand::Load).button(ui, desk, "Load model…");
        Command::from(NetworkCommand::Save).button(ui, desk, "Save model…");
    });
}

/// Which network is in use, and the way to another, for the Generate panel.
pub fn summary_ui(ui: &mut Ui, desk: &mut Desk) {
    widget::note(ui, summary(&desk.editor));
    ui.horizontal(|ui| {
        Command::from(NetworkCommand::Show).button(ui, desk, "Train…");
        Command::from(NetworkCommand::Load).button(ui, desk, "Load…");
        Command::from(NetworkCommand::UntilEnd).button(ui, desk, "Grow until the end");
    });
}

fn summary(editor: &Editor) -> String {
    match (&editor.project().network, editor.network()) {
        (Some(own), _) => {
            let (recipe, epoch) = (own.recipe(), own.epoch().number);
            format!("Your network: {} × {}, from epoch {epoch}.", recipe.layers, recipe.units)
        }
        (None, Some(_)) => "The built-in network, which learned from the starter levels.".into(),
        (None, None) => "There is no network for this game yet.".into(),
    }
}
