//! What a map may not say of a part that was clicked: that it is a slope, or how it moves.

use egui::{Checkbox, ComboBox, DragValue, Ui};

use super::body::optional_ui;
use crate::draft::GameDraft;
use crate::editor::Editor;
use crate::editor::workspaces::game::{DraftField, GameEditor};
use crate::game::{FilledCorner, Role, Roles};
use crate::infer::RoleTarget;
use crate::level::Size;
use crate::ui::widget;

/// Shows the settings that a part's role has, if it has any.
pub(super) fn ui(
    ui: &mut Ui,
    draft: &GameDraft,
    editor: &mut Editor,
    part: &RoleTarget,
    role: Option<Role>,
) {
    let Some(role) = role.filter(|_| draft.movement().body().is_some()) else { return };
    let moves = Roles::MOVING.contains(role) || role == Role::Enemy && draft.counts_enemies;
    if !moves && !Roles::GROUND.contains(role) {
        return;
    }
    ui.push_id(part.what.to_string(), |ui| {
        ui.add(egui::Label::new(egui::RichText::new(&part.label).strong()).truncate());
        let game_editor = editor.tasks.get_mut::<GameEditor>();
        if moves {
            motion_ui(ui, draft, game_editor, part);
        } else {
            slope_ui(ui, draft, game_editor, part);
        }
        ui.separator();
    });
}

fn motion_ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor, part: &RoleTarget) {
    let (before, cell) = (draft.motion(&part.what), draft.player_size().cell);
    let (mut rule, width) = (before.clone(), cell.width.unsigned_abs());
    let label = ("Own speed", "If this is off, its properties say, or it goes two cells a second.");
    optional_ui(ui, label, &mut rule.speed, 2 * width, |it| {
        DragValue::new(it).range(0..=60 * width).suffix(" px/s")
    });
    let help =
        "If this is off, it is as large as its object, or a cell wide if that is only a track.";
    widget::setting(ui, "Own size", help, |ui| {
        let mut is_on = rule.size.is_some();
        let response = ui.add(Checkbox::without_text(&mut is_on));
        rule.size =
            is_on.then(|| rule.size.unwrap_or(Size::new(2 * cell.width, (cell.height / 2).max(1))));
        if let Some(Size { width, height }) = &mut rule.size {
            ui.add(DragValue::new(width).range(1..=9999));
            ui.label("×");
            ui.add(DragValue::new(height).range(1..=9999).suffix(" px"));
        }
        response
    });
    if rule != before {
        game_editor.change(Some(DraftField::Movement), |draft| draft.set_motion(rule));
    }
}

fn slope_ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor, part: &RoleTarget) {
    let title = |corner| match corner {
        None => "As its map has it",
        Some(FilledCorner::BottomRight) => "Slope up to the right",
        Some(FilledCorner::BottomLeft) => "Slope up to the left",
        Some(FilledCorner::TopLeft) => "Ceiling, low on the left",
        Some(FilledCorner::TopRight) => "Ceiling, low on the right",
    };
    let before = draft
        .slopes()
        .into_iter()
        .rfind(|rule| rule.what.includes(&part.what))
        .map(|rule| rule.corner);
    let mut corner = before;
    let help = "For a game whose code makes slopes of what its maps hold as rectangles.";
    widget::setting(ui, "Shape", help, |ui| {
        let all = |ui: &mut Ui| {
            for one in [None].into_iter().chain(FilledCorner::ALL.into_iter().rev().map(Some)) {
                ui.selectable_value(&mut corner, one, title(one));
            }
        };
        let list = ComboBox::from_id_salt("shape").selected_text(title(before));
        list.width(ui.available_width()).show_ui(ui, all).response
    });
    if corner != before {
        game_editor.change(None, |draft| draft.set_slope(part.what.clone(), corner));
    }
}
