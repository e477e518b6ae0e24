//! The dialogs that the designer opens. Those that the editor opens are in `question`.

pub mod command_palette;
pub mod export;
pub mod path_picker;
pub mod pattern_library;
pub mod question;
use egui::text::{CCursor, CCursorRange};
use egui::{Context, DragValue, Grid, ScrollArea, TextEdit, Ui, Vec2};

use self::command_palette::CommandPalette;
use self::pattern_library::PatternLibraryWindow;
use super::state::Desk;
use super::{menu_bar, theme, widget};
use crate::editor::{Anchor, Editor};
use crate::level::Size;

/// What the pointer does, which no command says.
const POINTER: [(&str, &str); 6] = [
    ("Pan", "Space+drag, middle drag"),
    ("Scroll", "Wheel, two fingers"),
    ("Zoom", if cfg!(target_os = "macos") { "Cmd+wheel, pinch" } else { "Ctrl+wheel, pinch" }),
    ("Pick a tile", "Right click"),
    ("Straight line", "Shift+click"),
    ("Rename a level", "Double click its tab"),
];

pub enum Dialog {
    Palette(CommandPalette),
    Shortcuts,
    PatternLibrary(PatternLibraryWindow),
    Rename(String),
    Resize(Resize),
}

pub struct Resize {
    size: Size,
    anchor: Anchor,
    grows_afresh: bool,
}

impl Dialog {
    pub fn rename(editor: &Editor) -> Self {
        Self::Rename(editor.design().name.clone())
    }

    pub fn resize(editor: &Editor) -> Self {
        // Ground is at the bottom, and levels start at the left.
        let anchor = Anchor { column: 0, row: 2 };
        Self::Resize(Resize { size: editor.level().size(), anchor, grows_afresh: false })
    }
}

pub fn ui(ctx: &Context, desk: &mut Desk) {
    let Some(mut dialog) = desk.dialog.take() else { return };
    let editor = &mut desk.editor;
    let stays = match &mut dialog {
        Dialog::Palette(palette) => Some(palette.ui(ctx, desk)),
        Dialog::Shortcuts => {
            let width = (ctx.content_rect().width() - 80.0).min(1060.0);
            widget::modal(ctx, "Keyboard shortcuts", width, shortcuts_ui)
        }
        Dialog::PatternLibrary(library) => {
            let width = pattern_library::WIDTH;
            let stays = widget::modal(ctx, "Pattern library", width, |ui| library.ui(ui, editor));
            if stays != Some(true) {
                editor.stop_watching_catalogue();
            }
            stays
        }
        Dialog::Rename(name) => {
            widget::modal(ctx, "Rename level", 320.0, |ui| rename_ui(ui, name, editor))
        }
        Dialog::Resize(resize) => {
            widget::modal(ctx, "Resize level", 300.0, |ui| resize.ui(ui, editor))
        }
    };
    desk.dialog = (stays == Some(true)).then_some(dialog);
}

fn rename_ui(ui: &mut Ui, name: &mut String, editor: &mut Editor) -> bool {
    let label = ui.label("Name");
    let field = widget::text_field(ui, TextEdit::singleline(name).char_limit(60));
    if field.gained_focus() {
        // Typing replaces the old name.
        let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        let ends = [0, name.chars().count()].map(CCursor::new);
        state.cursor.set_char_range(Some(CCursorRange::two(ends[0], ends[1])));
        state.store(ui.ctx(), field.id);
    }
    field.labelled_by(label.id);
    let answer = widget::confirm(ui, "Rename", !name.trim().is_empty());
    if answer == Some(true) {
        editor.rename_level(name);
    }
    answer.is_none()
}

impl Resize {
    fn ui(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        for (name, length) in [("Width", &mut self.size.width), ("Height", &mut self.size.height)] {
            let field = DragValue::new(length).range(1..=Size::MAX_SIDE).speed(0.2);
            widget::setting(ui, name, "In cells.", |ui| ui.add_sized([80.0, 22.0], field));
        }
        widget::setting(ui, "Anchor", "The part of the level that stays in place.", |ui| {
            Grid::new("anchor")
                .spacing([2.0, 2.0])
                .min_col_width(0.0)
                .show(ui, |ui| self.anchor_ui(ui))
                .response
        });
        ui.checkbox(&mut self.grows_afresh, "Grow the level afresh at this size");

        let size = Size::checked(self.size.width.into(), self.size.height.into());
        if let Err(error) = &size {
            ui.colored_label(theme::of(ui).bad, widget::capitalised(&error.to_string()));
        }
        let answer = widget::confirm(ui, "Resize", size.is_ok());
        if answer == Some(true) {
            editor.resize(self.size, self.anchor, self.grows_afresh);
        }
        answer.is_none()
    }

    fn anchor_ui(&mut self, ui: &mut Ui) {
        for (vertical, row) in ["Top", "Middle", "Bottom"].into_iter().zip(0..) {
            for (horizontal, column) in ["left", "centre", "right"].into_iter().zip(0..) {
                let (anchor, name) = (Anchor { column, row }, format!("{vertical} {horizontal}"));
                let is_chosen = self.anchor == anchor;
                let (response, colour) = widget::choice(ui, Vec2::splat(25.0), &name, is_chosen);
                let radius = if is_chosen { 5.0 } else { 2.0 };
                ui.painter().circle_filled(response.rect.center(), radius, colour);
                if response.on_hover_text(name).clicked() {
                    self.anchor = anchor;
                }
            }
            ui.end_row();
        }
    }
}

fn shortcuts_ui(ui: &mut Ui) -> bool {
    const COLUMNS: usize = 4;
    let bound = |menu: &menu_bar::Menu| {
        let rows =
            menu.commands().map(|command| (command.label(), command.shortcut_text(ui.ctx())));
        (menu.title, rows.filter(|(_, keys)| !keys.is_empty()).collect::<Vec<_>>())
    };
    let mut groups: Vec<_> = menu_bar::menus().iter().map(bound).collect();
    groups.retain(|(_, rows)| !rows.is_empty());
    groups.push(("Pointer", POINTER.map(|(what, how)| (what.into(), how.into())).into()));

    ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 170.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(22.0, 1.0);
        ui.spacing_mut().interact_size.y = 19.0;
        ui.columns(COLUMNS, |columns| {
            for (title, rows) in groups {
                let shortest = columns.iter_mut().min_by_key(|ui| ui.min_rect().height() as i32);
                if let Some(ui) = shortest {
                    group_ui(ui, title, rows);
                }
            }
        });
    });
    !widget::dialog_buttons(ui, |ui| widget::default_button(ui, "Close"))
}

fn group_ui(ui: &mut Ui, title: &str, rows: Vec<(String, String)>) {
    widget::heading(ui, title);
    for (what, keys) in rows {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            widget::from_right(ui, |ui| {
                ui.label(egui::RichText::new(keys).size(12.0).color(theme::of(ui).accent));
                let what = egui::Label::new(what.trim_end_matches('…')).truncate();
                widget::from_left(ui, |ui| ui.add(what));
            });
        });
    }
    ui.add_space(12.0);
}
