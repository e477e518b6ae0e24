//! What was guessed of some maps, why, and what else they could mean.

use egui::{Button, Ui};

use crate::draft::GameDraft;
use crate::editor::Editor;
use crate::editor::workspaces::game::GameEditor;
use crate::ui::widget;

pub fn ui(ui: &mut Ui, draft: &GameDraft, editor: &mut Editor) {
    let Some(guess) = draft.guess() else { return };
    widget::section(ui, "How the maps are read");
    ui.add(egui::Label::new(sentence(&guess.summary)).wrap());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for reason in &guess.reasons {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = 5.0;
                widget::note(ui, "•");
                widget::note(ui, sentence(reason));
            });
        }
    });
    let wide = |ui: &mut Ui, words| ui.add_sized([ui.available_width(), 24.0], Button::new(words));
    let help =
        "Make everything scenery but what you have given a role. Undo brings the guesses back.";
    if !guess.reading.rules.is_empty()
        && wide(ui, "Keep only the roles I give").on_hover_text(help).clicked()
    {
        editor.with_task(GameEditor::keep_only_given_roles);
    }
    if let Some(other) = draft.runner_up() {
        widget::section(ui, "The runner-up");
        widget::note(ui, sentence(&other.summary));
        let reasons: Vec<_> = other.reasons.iter().map(|reason| sentence(reason)).collect();
        let button = wide(ui, "Use the runner-up");
        let button =
            if reasons.is_empty() { button } else { button.on_hover_text(reasons.join("\n")) };
        if button.clicked() {
            editor.tasks.get_mut::<GameEditor>().change(None, GameDraft::take_runner_up);
        }
    }
}

fn sentence(text: &str) -> String {
    widget::capitalised(text.trim_end_matches('.')) + "."
}
