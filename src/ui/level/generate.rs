//! The Generate panel: a few plain settings, and the rest folded away.

use egui::{
    Button, CollapsingHeader, ComboBox, DragValue, RangeSlider, Response, Slider, SliderClamping,
    Ui, vec2,
};

use crate::editor::Editor;
use crate::game::CountRule;
use crate::generate::Settings;
use crate::ui::command::Command;
use crate::ui::icon::Icon;
use crate::ui::state::Desk;
use crate::ui::{menu_bar, theme, widget};

/// The room for a slider's value.
const READOUT: f32 = 52.0;

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    ui.spacing_mut().item_spacing.y = 5.0;
    let size = vec2((ui.available_width() - 8.0) / 2.0, 30.0);
    ui.horizontal(|ui| {
        let (command, text) = match desk.editor.selection() {
            Some(_) => (Command::RegenerateSelection, "Regrow selection"),
            None => (Command::Generate, "Generate"),
        };
        command.attach(ui, desk, |ui| widget::big_button(ui, Icon::SPARK, text, size, false));
        Command::Reroll
            .attach(ui, desk, |ui| widget::big_button(ui, Icon::DIE, "Reroll", size, true));
    });
    Command::Live.checkbox(ui, desk);

    let game = std::sync::Arc::clone(desk.editor.game());
    widget::setting(ui, "Game", game.description(), |ui| {
        let room = vec2(ui.available_width() - 84.0, 22.0);
        let games = ComboBox::from_id_salt("game").selected_text(game.title()).truncate();
        let games =
            |ui: &mut Ui| games.width(room.x).show_ui(ui, |ui| menu_bar::games_ui(ui, desk));
        let games = ui.allocate_ui(room, games).inner.response;
        let size = desk.editor.level().size();
        let button = Button::new(format!("{} × {}", size.width, size.height)).truncate();
        Command::Resize.attach(ui, desk, |ui| ui.add_sized([ui.available_width(), 22.0], button));
        games
    });
    let editor = &mut desk.editor;
    if game.reading().is_some() {
        like_ui(ui, editor);
    }
    adjustable(editor, "Change seed", |settings| {
        let help = "The same seed, route and settings always give the same level.";
        widget::setting(ui, "Seed", help, |ui| {
            let field = DragValue::new(&mut settings.seed).speed(0.1).update_while_editing(false);
            ui.add_sized([ui.available_width(), 22.0], field)
        })
    });
    for rule in game.counts() {
        count_ui(ui, editor, rule);
    }
    if editor.project().training.method.uses_patterns() {
        super::method::choice_ui(ui, editor);
        return super::evolution::settings_ui(ui, desk);
    }
    adjustable(editor, "Change adventurousness", |settings| {
        let help = "How adventurous the generator is: its sampling temperature. Low keeps to the commonest patterns of the examples; high gives rare ones a chance.";
        widget::setting(ui, "Adventure", help, |ui| {
            let slider =
                Slider::new(&mut settings.temperature, Settings::TEMPERATURES).logarithmic(true);
            let slider = rail(ui, slider.show_value(false).clamping(SliderClamping::Edits));
            ui.weak(format!("{:.2}", settings.temperature));
            slider
        })
    });
    CollapsingHeader::new("Method").show_unindented(ui, |ui| super::method::ui(ui, desk));
}

fn like_ui(ui: &mut Ui, editor: &mut Editor) {
    let (like, shelves) = (editor.design().settings.like.clone(), editor.shelves());
    let shown = match (&like, &editor.design().map) {
        (Some(name), _) => name.clone(),
        (None, Some(map)) if map.is_generated => format!("Any, now “{}”", map.name),
        (None, _) => "Any".to_owned(),
    };
    let choices = |ui: &mut Ui| {
        if ui.selectable_label(like.is_none(), "Any").clicked() {
            editor.look_like(None);
        }
        for specimen in shelves.iter().flat_map(|shelf| &shelf.specimens) {
            let is_offered = specimen.is_in(&editor.project().corpus);
            let Some(map) = specimen.design.map.as_ref().filter(|_| is_offered) else { continue };
            let size = format!("{} × {}", map.size.width, map.size.height);
            let choice = Button::selectable(like.as_ref() == Some(&map.name), &*map.name);
            if ui.add(choice.shortcut_text(size)).clicked() {
                editor.look_like(Some((map.name.clone(), map.size)));
            }
        }
    };
    let help = "The example that lends the level its art and its size. With Any, the seed picks one of this size.";
    widget::setting(ui, "Look like", help, |ui| {
        let combo = ComboBox::from_id_salt("like").selected_text(shown).truncate().height(400.0);
        combo.width(ui.available_width()).show_ui(ui, choices).response
    });
}

/// Shows a control for a copy of the level's settings, and makes any change to them an edit.
pub(super) fn adjustable(
    editor: &mut Editor,
    label: &'static str,
    add: impl FnOnce(&mut Settings) -> Response,
) {
    let mut settings = editor.design().settings.clone();
    if add(&mut settings).changed() {
        editor.adjust(label, settings);
    }
}

pub(super) fn rail(ui: &mut Ui, slider: impl egui::Widget) -> Response {
    ui.spacing_mut().slider_width = ui.available_width() - READOUT;
    ui.visuals_mut().selection.bg_fill = theme::ACCENT_FILL;
    ui.add(slider)
}

fn count_ui(ui: &mut Ui, editor: &mut Editor, rule: &CountRule) {
    let (game, size) = (editor.game(), editor.level().size());
    let (usual, allowed) =
        (game.usual_count(rule, size).into_inner(), game.allowed_count(rule, size));
    // Most of what is allowed is far more than anyone wants, and would crowd the useful part.
    let range =
        *allowed.start()..=usual.1.saturating_mul(3).min(*allowed.end()).max(allowed.start() + 1);
    adjustable(editor, "Change tile counts", |settings| {
        let asked = settings.counts.get(&rule.role).copied();
        let (mut fewest, mut most) = asked.unwrap_or(usual);
        let help = "The fewest and the most that a generated level has. \
                    On auto, the generator suits them to the route.";
        widget::setting(ui, &widget::capitalised(&rule.label), help, |ui| {
            let slider = RangeSlider::new(&mut fewest, &mut most, range);
            let mut slider = rail(ui, slider.clamping(SliderClamping::Edits).show_value(false));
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
