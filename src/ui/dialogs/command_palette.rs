//! Finding a command by typing part of its name.

use egui::{
    Align2, Button, Context, Frame, Id, Key, Modal, Modifiers, Role, TextEdit, Ui, WidgetInfo, vec2,
};

use crate::ui::command::Command;
use crate::ui::state::UiState;
use crate::ui::widget;

const MOST_SHOWN: usize = 12;

#[derive(Default)]
pub struct CommandPalette {
    query: String,
    chosen: usize,
}

impl CommandPalette {
    /// Says whether it stays open.
    pub fn ui(&mut self, ctx: &Context, state: &mut UiState) -> bool {
        let id = Id::unique("command palette");
        // It is anchored by its top edge, so that it does not move as the list shrinks.
        let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 80.0]);
        let frame = Frame::popup(&ctx.global_style()).inner_margin(10);
        let modal = Modal::new(id).area(area).frame(frame).show(ctx, |ui| self.list_ui(ui, state));
        state.commands.extend(modal.inner);
        modal.inner.is_none() && !modal.should_close()
    }

    fn list_ui(&mut self, ui: &mut Ui, state: &UiState) -> Option<Command> {
        ui.set_width(460.0);
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let field = TextEdit::singleline(&mut self.query).hint_text("Type a command").margin(8);
        let field = ui.add(field.desired_width(f32::INFINITY));
        field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Command"));
        field.request_focus();
        if field.changed() {
            self.chosen = 0;
        }

        let found =
            matching(&self.query, Command::all().filter(|command| command.is_enabled(state)));
        let Some(last) = found.len().checked_sub(1) else {
            widget::note(ui, "No command that can be used now has those words.");
            return None;
        };
        self.chosen = (self.chosen + down).saturating_sub(up).min(last);
        let mut picked = (enter > 0).then_some(found[self.chosen]);
        let first_shown = (self.chosen + 1).saturating_sub(MOST_SHOWN);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, &command) in found.iter().enumerate().skip(first_shown).take(MOST_SHOWN) {
            let button = Button::selectable(index == self.chosen, command.label())
                .shortcut_text(command.shortcut_text(ui.ctx()))
                .min_size(vec2(ui.available_width(), 26.0));
            if ui.add(button).clicked() {
                picked = Some(command);
            }
        }
        ui.separator();
        widget::note(ui, found[self.chosen].describe().help);
        picked
    }
}

/// The commands that have every word of a query: first in their labels, then in their help.
fn matching(query: &str, commands: impl Iterator<Item = Command>) -> Vec<Command> {
    let query = query.to_lowercase();
    let has_words = |text: &str| query.split_whitespace().all(|word| text.contains(word));
    let rank = |command: Command| {
        let label = command.label().to_lowercase();
        let all = format!("{label} {}", command.describe().help.to_lowercase());
        let tests = [label.starts_with(query.trim()), has_words(&label), has_words(&all)];
        Some((tests.iter().position(|&passes| passes)?, command))
    };
    let mut ranked: Vec<_> = commands.filter_map(rank).collect();
    tiny_sort::stable::sort_by_key(&mut ranked, |&(rank, _)| rank);
    ranked.into_iter().map(|(_, command)| command).collect()
}
