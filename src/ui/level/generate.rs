//! The Generate panel: a few plain settings, and the rest folded away.

use egui::{
    Button, CollapsingHeader, ComboBox, DragValue, PopupCloseBehavior, RangeSlider, Slider,
    SliderClamping, Ui, vec2,
};

use super::controls::{edit_settings, wide_slider};
use crate::editor::Editor;
use crate::editor::document::settings;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::learning::LearningTask;
use crate::game::CountRule;
use crate::generate::{Settings, optional_parts};
use crate::ui::actions::widgets::menu_items_ui;
use crate::ui::command::Command;
use crate::ui::command::menus::new_project_commands;
use crate::ui::icon::Icon;
use crate::ui::state::UiState;
use crate::ui::{difficulty, widget};

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    ui.spacing_mut().item_spacing.y = 5.0;
    let text = state.editor.document.selection().map_or("Reroll", |_| "Reroll the selection");
    let size = vec2(ui.available_width(), 30.0);
    Command::Reroll.attach(ui, state, |ui| widget::big_button(ui, Icon::DIE, text, size, true));
    if Command::SavePiece.is_enabled(state) {
        let button = Button::new("Save as a piece…");
        Command::SavePiece.attach(ui, state, |ui| ui.add_sized([size.x, 22.0], button));
    }
    ui.horizontal(|ui| {
        Command::GrowWhileDrawing.checkbox(ui, state);
        if !state.editor.preferences.is_live {
            widget::from_right(ui, |ui| Command::Generate.button(ui, state, "Apply changes"));
        }
    });

    let game = std::sync::Arc::clone(state.editor.document.game());
    widget::setting(ui, "Game", game.description(), |ui| {
        let room = vec2(ui.available_width() - 84.0, 22.0);
        let games = ComboBox::from_id_salt("game").selected_text(game.title()).truncate();
        let games = |ui: &mut Ui| games.width(room.x).show_ui(ui, |ui| games_ui(ui, state));
        let games = ui.allocate_ui(room, games).inner.response;
        let size = state.editor.document.level().size();
        let button = Button::new(format!("{} × {}", size.width, size.height)).truncate();
        Command::Resize.attach(ui, state, |ui| ui.add_sized([ui.available_width(), 22.0], button));
        games
    });
    let editor = &mut state.editor;
    if game.reading().is_some() {
        like_ui(ui, editor);
    }
    edit_settings(editor, "Change seed", |settings| {
        let help = "The same seed, route and settings always give the same level.";
        widget::setting(ui, "Seed", help, |ui| {
            let field = DragValue::new(&mut settings.seed).speed(0.1).update_while_editing(false);
            ui.add_sized([ui.available_width(), 22.0], field)
        })
    });
    for rule in game.counts() {
        count_ui(ui, editor, rule);
    }
    if !game.is_vgdl() {
        play_ui(ui, editor);
        without_ui(ui, editor);
    }
    remix_ui(ui, state);
    let editor = &mut state.editor;
    if editor.document.project().training.method.uses_patterns() {
        super::method::choice_ui(ui, editor);
        return super::evolution::settings_ui(ui, state);
    }
    edit_settings(editor, "Change adventurousness", |settings| {
        let help = "How adventurous the generator is: its sampling temperature. Low keeps to the commonest patterns of the examples; high gives rare ones a chance.";
        widget::setting(ui, "Adventure", help, |ui| {
            let slider =
                Slider::new(&mut settings.temperature, Settings::TEMPERATURES).logarithmic(true);
            let slider = wide_slider(ui, slider.show_value(false).clamping(SliderClamping::Edits));
            ui.weak(format!("{:.2}", settings.temperature));
            slider
        })
    });
    CollapsingHeader::new("Method").show_unindented(ui, |ui| super::method::ui(ui, state));
}

fn play_ui(ui: &mut Ui, editor: &mut Editor) {
    edit_settings(editor, "Change difficulty", |settings| {
        let help = "How many dangers lie by the way, how wide the gaps and small the landings are, and how little stamina is to spare.";
        difficulty::ui(ui, &mut settings.difficulty, help)
    });
    edit_settings(editor, "Change shortcuts", |settings| {
        let help = "Otherwise walls, drops and things to collect are placed so that the shortest win follows your route.";
        ui.checkbox(&mut settings.allows_shortcuts, "Allow shortcuts").on_hover_text(help)
    });
}

fn without_ui(ui: &mut Ui, editor: &mut Editor) {
    let game = std::sync::Arc::clone(editor.document.game());
    edit_settings(editor, "Change what is left out", |Settings { without, .. }| {
        let shown = if without.is_empty() {
            "Nothing".into()
        } else {
            Vec::from_iter(without.iter().cloned()).join(", ")
        };
        let combo = ComboBox::from_id_salt("without").selected_text(shown).truncate().height(400.0);
        let combo = combo.close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        widget::setting(ui, "Leave out", "Roles and kinds of object that are never placed.", |ui| {
            let list = combo.width(ui.available_width()).show_ui(ui, |ui| {
                let mut clicked = optional_parts(&game);
                clicked.retain(|name| ui.checkbox(&mut without.contains(name), name).clicked());
                clicked.pop()
            });
            let mut response = list.response;
            if let Some(name) = list.inner.flatten() {
                _ = without.remove(&name) || without.insert(name);
                response.mark_changed();
            }
            response
        })
    });
}

fn remix_ui(ui: &mut Ui, state: &mut UiState) {
    ui.horizontal(|ui| {
        let size = vec2(widget::NAME_WIDTH, 22.0);
        Command::Remix.attach(ui, state, |ui| ui.add_sized(size, Button::new("Remix")));
        let amount = state.editor.tasks.get_mut::<GrowthTask>().remix_amount_mut();
        let slider = wide_slider(ui, Slider::new(amount, 0.05..=1.0).show_value(false));
        slider.on_hover_text(
            "How much of the level a remix changes, from a few touches to nearly all.",
        );
        ui.weak(format!("{:.0}%", 100.0 * *amount));
    });
}

fn like_ui(ui: &mut Ui, editor: &mut Editor) {
    let (like, groups) = (
        editor.document.project_level().settings.like.clone(),
        editor.tasks.get::<LearningTask>().example_groups(),
    );
    let shown = match (&like, &editor.document.project_level().map) {
        (Some(name), _) => name.clone(),
        (None, Some(map)) if map.is_generated => format!("Any, now “{}”", map.name),
        (None, _) => "Any".to_owned(),
    };
    let choices = |ui: &mut Ui| {
        if ui.selectable_label(like.is_none(), "Any").clicked() {
            settings::look_like(&mut editor.document, &mut editor.notices, None);
        }
        for example in groups.iter().flat_map(|group| &group.examples) {
            let is_offered = example.is_included(&editor.document.project().corpus);
            let Some(map) = example.project_level.map.as_ref().filter(|_| is_offered) else {
                continue;
            };
            let size = format!("{} × {}", map.size.width, map.size.height);
            let choice = Button::selectable(like.as_ref() == Some(&map.name), &*map.name);
            let takes_size = !settings::has_own_size(&editor.document);
            if ui.add(if takes_size { choice.shortcut_text(size) } else { choice }).clicked() {
                settings::look_like(
                    &mut editor.document,
                    &mut editor.notices,
                    Some((map.name.clone(), map.size)),
                );
            }
        }
    };
    let help = "The example that lends the level its art and, unless you have chosen one, its size. With Any, the seed picks one of this size.";
    widget::setting(ui, "Look like", help, |ui| {
        let combo = ComboBox::from_id_salt("like").selected_text(shown).truncate().height(400.0);
        combo.width(ui.available_width()).show_ui(ui, choices).response
    });
}

fn count_ui(ui: &mut Ui, editor: &mut Editor, rule: &CountRule) {
    let (game, size) = (editor.document.game(), editor.document.level().size());
    let (usual, allowed) =
        (game.usual_count(rule, size).into_inner(), game.allowed_count(rule, size));
    // The slider ends at three times the usual most, or its useful part would be too short to drag.
    let range =
        *allowed.start()..=usual.1.saturating_mul(3).min(*allowed.end()).max(allowed.start() + 1);
    edit_settings(editor, "Change tile counts", |settings| {
        let asked = settings.counts.get(&rule.role).copied();
        let (mut fewest, mut most) = asked.unwrap_or(usual);
        let help = "The fewest and the most that a generated level has. \
                    On auto, the generator suits them to the route.";
        widget::setting(ui, &widget::capitalised(&rule.label), help, |ui| {
            let slider = RangeSlider::new(&mut fewest, &mut most, range);
            let mut slider =
                wide_slider(ui, slider.clamping(SliderClamping::Edits).show_value(false));
            if slider.changed() {
                settings.counts.insert(rule.role, (fewest, most));
            }
            let readout = Button::new(format!("{fewest}–{most}")).frame(false);
            if asked.is_none() {
                ui.weak("auto").on_hover_text(format!("Usually {fewest} to {most}"));
            } else if ui.add(readout).on_hover_text("Click to go back to auto").clicked() {
                settings.counts.remove(&rule.role);
                slider.mark_changed();
            }
            slider
        })
    });
}

/// The ways to start a project in another game.
fn games_ui(ui: &mut Ui, state: &mut UiState) {
    menu_items_ui(ui, state, new_project_commands());
    ui.separator();
    menu_items_ui(ui, state, [Command::NewGame, Command::EditGame]);
}
