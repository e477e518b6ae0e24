//! The game's structures: things of several tiles that must stay whole.

use egui::{Sense, Ui, vec2};

use crate::draft::GameDraft;
use crate::editor::workspaces::game::GameEditor;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::widget;

pub fn ui(ui: &mut Ui, draft: &GameDraft, state: &mut UiState) {
    const SIDE: f32 = 16.0;
    if draft.structures.is_empty() {
        widget::note(
            ui,
            "None. To keep a pipe or a door whole, take the Structure tool and drag around one.",
        );
    }
    let game_editor = state.editor.tasks.get_mut::<GameEditor>();
    let game = game_editor.preview().map(|preview| preview.built.game.clone());
    for (index, structure) in draft.structures.iter().enumerate() {
        ui.horizontal(|ui| {
            if let Some((game, own)) =
                game.as_ref().and_then(|game| Some((game, game.structures().get(index)?)))
            {
                let size = own.pattern().size();
                let side = SIDE.min(48.0 / size.width.max(size.height) as f32);
                let (rect, _) =
                    ui.allocate_exact_size(vec2(48.0, side * size.height as f32), Sense::hover());
                let sheet = state.sprites.sheet(ui.ctx(), game, SIDE);
                sheet.paint_tiles(ui.painter(), own.pattern(), rect.min, side);
            }
            let mut stretches = structure.stretches;
            if ui
                .checkbox(&mut stretches, "Any height")
                .on_hover_text("Its bottom row may be repeated, or left out.")
                .changed()
            {
                game_editor.change(None, |draft| draft.structures[index].stretches = stretches);
            }
            if widget::from_right(ui, |ui| {
                widget::icon_button(ui, Icon::CROSS, "Remove structure", false)
            })
            .clicked()
            {
                game_editor.change(None, |draft| drop(draft.structures.remove(index)));
            }
        });
    }
}
