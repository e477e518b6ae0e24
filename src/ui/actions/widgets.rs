//! Buttons, checkboxes and menu items that stand for commands.

use egui::{Button, Context, Response, Ui, vec2};

use super::keys;
use crate::ui::command::{Command, CommandDescription};
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{theme, widget};

impl Command {
    /// Its first shortcut as the system spells it, or nothing.
    pub fn shortcut_text(self, ctx: &Context) -> String {
        let first = self.describe().shortcuts.into_iter().next();
        first.map(|keys| keys::shortcut_text(ctx, keys)).unwrap_or_default()
    }

    /// Makes any widget stand for the command: enabled with it, explained by it, and queueing it.
    pub fn attach(self, ui: &mut Ui, state: &mut UiState, add: impl FnOnce(&mut Ui) -> Response) {
        let response = ui.add_enabled(self.is_enabled(state), add);
        if response.clicked() {
            state.commands.push(self);
        }
        let reason = self.why_unavailable(state.editor.document.game());
        let tooltip = |ui: &mut Ui| {
            self.tooltip_ui(ui);
            if let Some(reason) = reason {
                ui.label(format!("Not in this game: {reason}."));
            }
        };
        response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip);
    }

    pub fn button(self, ui: &mut Ui, state: &mut UiState, text: &str) {
        self.attach(ui, state, |ui| ui.button(text));
    }

    pub fn icon_button(self, ui: &mut Ui, state: &mut UiState, icon: Icon) {
        let is_on = self.is_on(state) == Some(true);
        self.attach(ui, state, |ui| widget::icon_button(ui, icon, &self.label(), is_on));
    }

    pub fn checkbox(self, ui: &mut Ui, state: &mut UiState) {
        let mut is_on = self.is_on(state) == Some(true);
        self.attach(ui, state, |ui| ui.checkbox(&mut is_on, self.label()));
    }

    fn tooltip_ui(self, ui: &mut Ui) {
        let CommandDescription { label, help, .. } = self.describe();
        ui.set_max_width(ui.spacing().tooltip_width);
        ui.horizontal(|ui| {
            ui.label(label);
            ui.colored_label(theme::of(ui).accent, self.shortcut_text(ui.ctx()));
        });
        widget::note(ui, help);
    }
}

pub fn menu_items_ui(
    ui: &mut Ui,
    state: &mut UiState,
    commands: impl IntoIterator<Item = Command>,
) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for command in commands {
        let is_on = command.is_on(state) == Some(true);
        command.attach(ui, state, |ui| {
            let button = Button::new((gutter(), command.label(), gutter()));
            let response = ui.add(button.shortcut_text(command.shortcut_text(ui.ctx())));
            if is_on {
                let place = response.rect.left_center() + vec2(8.0, 0.0);
                ui.painter().circle_filled(place, 3.0, theme::of(ui).accent);
            }
            response
        });
    }
}

/// Room for the dot beside a switch that is on.
pub fn gutter() -> egui::Atom<'static> {
    egui::AtomExt::atom_size(egui::Atom::default(), vec2(12.0, 0.0))
}

/// A column of buttons as wide as the panel.
pub fn buttons_ui(ui: &mut Ui, state: &mut UiState, commands: &[Command]) {
    for command in commands {
        let size = [ui.available_width(), 24.0];
        command.attach(ui, state, |ui| ui.add_sized(size, Button::new(command.label())));
    }
}
