//! The screen on which a game is made from examples, or edited. It takes the whole window.

mod example;
mod guess;
mod map;
mod movement;
mod things;
mod tiles;

use std::collections::BTreeMap;

use egui::{
    CentralPanel, Frame, Key, Margin, Modifiers, Panel, ProgressBar, RichText, TextureHandle, Ui,
    vec2,
};

use self::example::Brush;
use super::icon::Icon;
use super::state::Desk;
use super::{theme, widget};
use crate::editor::{Editor, Errand, Workshop};
use crate::game::{PartSelector, TileOrigin};
use crate::level::Cell;

/// What the screen remembers that is no part of the game.
#[derive(Default)]
pub struct GameScreen {
    /// The number of the example in view.
    shown: usize,
    brush: Brush,
    drag_start: Option<Cell>,
    shows_roles: bool,
    /// The symbol of the tile that the pointer is over, in the list or in the example.
    hovered: Option<char>,
    /// The symbol of a tile that the list is to scroll to.
    sought: Option<char>,
    /// The art of objects that are left out, which is on no sprite sheet.
    spare_art: BTreeMap<TileOrigin, TextureHandle>,
    /// A guess at whole maps is shown until it is switched off.
    hides_map_roles: bool,
    /// Whether a map is shown large, and not whole.
    is_enlarged: bool,
    /// The layers that have been folded or unfolded in the list, by name.
    unfolded: BTreeMap<String, bool>,
    /// What the line under the pointer stands for, and where that is in the map.
    pointed_at: Option<PartSelector>,
    highlight: Option<map::Highlight>,
    clicked: Option<map::Clicked>,
}

impl GameScreen {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let theme = theme::of(ui);
        let frame = Frame::new().fill(theme.panel).inner_margin(Margin::symmetric(12, 10));
        let bar = frame.fill(theme.bar).inner_margin(Margin::symmetric(12, 7));
        Panel::top("game bar").frame(bar).show(ui, |ui| bar_ui(ui, &mut desk.editor));
        let Some(workshop) = &desk.editor.workshop else { return };
        let Some(draft) = workshop.draft().cloned() else {
            (*self, desk.maps.hidden_layers) = Default::default();
            CentralPanel::no_frame()
                .frame(frame.fill(theme.backdrop))
                .show(ui, |ui| welcome_ui(ui, &mut desk.editor));
            return;
        };
        if workshop.is_reading() {
            ui.disable();
        }
        let highlighted = self.hovered.take();
        self.pointed_at = None;
        Panel::left("game tiles").frame(frame).resizable(false).exact_size(330.0).show(ui, |ui| {
            match draft.has_maps() {
                true => self.things_ui(ui, desk, &draft),
                false => self.tiles_ui(ui, desk, highlighted),
            }
        });
        Panel::right("game rules")
            .frame(frame)
            .resizable(false)
            .exact_size(270.0)
            .show(ui, |ui| movement::ui(ui, desk));
        self.examples_ui(ui, desk, frame, highlighted);
    }
}

fn bar_ui(ui: &mut Ui, editor: &mut Editor) {
    let (is_asked, saving) = (editor.question().is_some(), editor.disk_activity());
    let Some(workshop) = &mut editor.workshop else { return };
    let is_editing = workshop.folder.is_some();
    let can_save =
        workshop.preview().is_some() && workshop.fault().is_none() && !workshop.is_reading();
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let pressed = |ui: &mut Ui, held, key| {
        !is_asked && !is_typing && ui.input_mut(|input| input.consume_key(held, key))
    };

    let (mut saves, mut saves_anew, mut leaves) =
        (pressed(ui, Modifiers::COMMAND, Key::S), false, false);
    let mut redoes = pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
        || pressed(ui, Modifiers::COMMAND, Key::Y);
    let mut undoes = pressed(ui, Modifiers::COMMAND, Key::Z);
    ui.horizontal(|ui| {
        ui.set_min_height(28.0);
        ui.heading(if is_editing { "Edit game" } else { "New game from examples" });
        ui.add_space(8.0);
        let button = |icon, name| {
            move |ui: &mut Ui| widget::icon_button(ui, icon, name, false).on_hover_text(name)
        };
        undoes |= ui.add_enabled(workshop.has_changes(), button(Icon::UNDO, "Undo")).clicked();
        redoes |= ui.add_enabled(workshop.can_redo(), button(Icon::REDO, "Redo")).clicked();
        widget::from_right(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(14.0, 5.0);
            saves |= ui
                .add_enabled(
                    can_save,
                    widget::primary(if is_editing { "Save game" } else { "Save game…" }),
                )
                .clicked();
            saves_anew = is_editing
                && ui.add_enabled(can_save, egui::Button::new("Save as a new game…")).clicked();
            leaves = ui.button("Cancel").clicked();
            if workshop.draft().is_some() {
                reading_ui(ui, workshop);
            }
            if let Some(progress) = saving {
                ui.weak(format!("{}…", progress.label));
            }
        });
    });
    match () {
        () if undoes => workshop.undo(),
        () if redoes => workshop.redo(),
        () if saves && can_save => editor.save_game(),
        () if saves_anew => editor.ask_path(Errand::SaveGame),
        () if leaves => editor.leave_workshop(),
        () => {}
    }
}

fn reading_ui(ui: &mut Ui, workshop: &mut Workshop) {
    if let Some(progress) = workshop.progress().filter(|_| workshop.is_reading()) {
        if ui.button("Stop reading").clicked() {
            workshop.stop_reading();
        }
        let bar = ProgressBar::new(progress.fraction).animate(true).text(progress.label);
        ui.add(bar.desired_width(220.0));
    }
}

fn welcome_ui(ui: &mut Ui, editor: &mut Editor) {
    ui.add_space(ui.available_height() * 0.3);
    ui.vertical_centered(|ui| {
        ui.spacing_mut().item_spacing.y = 12.0;
        if let Some(workshop) = editor.workshop.as_mut().filter(|workshop| workshop.is_reading()) {
            return reading_ui(ui, workshop);
        }
        ui.label(RichText::new("Drop a few of your game's levels here").size(20.0));
        ui.weak("Tiled maps, an LDtk project, or a folder of text or CSV levels with its legend.");
        ui.spacing_mut().button_padding = vec2(14.0, 6.0);
        if ui.add(widget::primary("Choose a file…")).clicked() {
            editor.ask_path(Errand::AddExamples);
        }
        if ui.button("Choose a folder…").clicked() {
            editor.ask_path(Errand::AddExampleFolder);
        }
    });
}

#[cfg(test)]
pub(super) use self::example::CANVAS;
