//! The screen on which a game is made from examples, or edited. It takes the whole window.

mod body;
mod example;
mod example_strip;
mod guess;
mod map;
mod movement;
mod part_settings;
mod question;
mod role_targets;
mod roles;
mod structures;
mod tiles;
mod trial;
mod verdict;
mod winning;

use egui::{CentralPanel, Frame, Key, Margin, Modifiers, Panel, ProgressBar, RichText, Ui, vec2};

use self::example::ExampleView;
use self::map::ClickedCell;
use self::movement::RulesPanel;
use self::question::QuestionCard;
use self::role_targets::RoleTargetList;
use self::tiles::TileList;
use super::icon::Icon;
use super::state::UiState;
use super::{theme, widget};
use crate::editor::Editor;
use crate::editor::files::game;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::Task;
use crate::editor::workspaces::game::GameEditor;
use crate::game::PartSelector;

#[derive(Default)]
pub struct GameScreen {
    tile_list: TileList,
    target_list: RoleTargetList,
    example: ExampleView,
    focus: SharedFocus,
    rules: RulesPanel,
    question: QuestionCard,
}

/// What is pointed at or clicked in either the list or the example, for the other to show.
#[derive(Default)]
struct SharedFocus {
    /// The symbol of the tile that the pointer is over in this frame.
    hovered_tile: Option<char>,
    /// The same for the last frame. Both panels highlight that, since one is drawn before the
    /// other.
    highlighted_tile: Option<char>,
    /// The symbol of a tile that the list is to scroll to.
    tile_to_find: Option<char>,
    /// The part of the maps that the list's row under the pointer stands for.
    hovered_part: Option<PartSelector>,
    clicked_cell: Option<ClickedCell>,
}

impl GameScreen {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let theme = theme::of(ui);
        let frame = Frame::new().fill(theme.panel).inner_margin(Margin::symmetric(12, 10));
        let bar = frame.fill(theme.bar).inner_margin(Margin::symmetric(12, 7));
        Panel::top("game bar").frame(bar).show(ui, |ui| bar_ui(ui, &mut state.editor));
        let game_editor = state.editor.tasks.get::<GameEditor>();
        let Some(draft) = game_editor.draft().cloned() else {
            *self = Self::default();
            CentralPanel::no_frame()
                .frame(frame.fill(theme.backdrop))
                .show(ui, |ui| welcome_ui(ui, &mut state.editor));
            return;
        };
        if game_editor.is_reading() {
            ui.disable();
        }
        let focus = &mut self.focus;
        (focus.highlighted_tile, focus.hovered_part) = (focus.hovered_tile.take(), None);
        Panel::left("game tiles").frame(frame).resizable(false).exact_size(330.0).show(ui, |ui| {
            match draft.has_maps() {
                true => self.target_list.ui(ui, state, &draft, focus),
                false => self.tile_list.ui(ui, state, &draft, focus),
            }
        });
        Panel::right("game rules").frame(frame).resizable(false).exact_size(270.0).show(ui, |ui| {
            if let Some((example, place)) = verdict::ui(ui, state.editor.tasks.get()) {
                self.example.reveal(example, place);
            }
            self.rules.ui(ui, state);
        });
        let preview = state.editor.tasks.get::<GameEditor>().preview().cloned();
        if let Some(preview) = preview.filter(|it| !it.questions.is_empty()) {
            Panel::top("game question").frame(frame.fill(theme.bar)).show(ui, |ui| {
                if self.question.ui(ui, state, &draft, &preview) {
                    self.rules.show_player();
                }
            });
        }
        self.example.ui(ui, state, frame, focus);
    }
}

fn bar_ui(ui: &mut Ui, editor: &mut Editor) {
    let (is_asked, saving) = (editor.files.question().is_some(), editor.files.disk().progress());
    let game_editor = editor.tasks.get_mut::<GameEditor>();
    let is_editing = game_editor.folder().is_some();
    let can_save = game_editor.preview().is_some()
        && game_editor.fault().is_none()
        && !game_editor.is_reading();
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
        undoes |= ui.add_enabled(game_editor.has_changes(), button(Icon::UNDO, "Undo")).clicked();
        redoes |= ui.add_enabled(game_editor.can_redo(), button(Icon::REDO, "Redo")).clicked();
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
            if game_editor.draft().is_some() {
                reading_ui(ui, game_editor);
            }
            if let Some(progress) = saving {
                ui.weak(format!("{}…", progress.label));
            }
        });
    });
    match () {
        () if undoes => game_editor.undo(),
        () if redoes => game_editor.redo(),
        () if saves && can_save => editor.with_files(game::save),
        () if saves_anew => editor.files.ask_path(PathRequest::SaveGame),
        () if leaves => editor.with_files(game::close),
        () => {}
    }
}

fn reading_ui(ui: &mut Ui, game_editor: &mut GameEditor) {
    if let Some(progress) = game_editor.progress().filter(|_| game_editor.is_reading()) {
        if ui.button("Stop reading").clicked() {
            game_editor.stop_reading();
        }
        let bar = ProgressBar::new(progress.fraction).animate(true).text(progress.label);
        ui.add(bar.desired_width(220.0));
    }
}

fn welcome_ui(ui: &mut Ui, editor: &mut Editor) {
    ui.add_space(ui.available_height() * 0.3);
    ui.vertical_centered(|ui| {
        ui.spacing_mut().item_spacing.y = 12.0;
        let game_editor = editor.tasks.get_mut::<GameEditor>();
        if game_editor.is_reading() {
            return reading_ui(ui, game_editor);
        }
        ui.label(RichText::new("Drop a few of your game's levels here").size(20.0));
        ui.weak("Tiled maps, an LDtk or Godot project, or a folder of text or CSV levels with its legend.");
        ui.spacing_mut().button_padding = vec2(14.0, 6.0);
        if ui.add(widget::primary("Choose a file…")).clicked() {
            editor.files.ask_path(PathRequest::AddExamples);
        }
        if ui.button("Choose a folder…").clicked() {
            editor.files.ask_path(PathRequest::AddExampleFolder);
        }
    });
}

#[cfg(test)]
pub(super) use self::example::CANVAS;
