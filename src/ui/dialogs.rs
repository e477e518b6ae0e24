//! The modal dialogs: those that commands open, and those that the editor asks for.

mod command_palette;
mod export;
mod path_picker;
mod pattern_library;
mod pieces;
mod question;
mod resize;
mod series;
mod shortcuts;
mod system_dialog;

use egui::text::{CCursor, CCursorRange};
use egui::{Context, TextEdit, Ui};

use self::command_palette::CommandPalette;
pub use self::path_picker::PathPicker;
use self::pattern_library::PatternLibraryDialog;
use self::resize::ResizeDialog;
use self::series::SeriesDialog;
use super::state::{DialogKind, UiState};
use super::widget;
use crate::editor::Editor;
use crate::editor::document::{self, Document, levels};
use crate::editor::tasks::patterns::PatternCountTask;
use crate::level::PieceName;

/// What is typed and chosen in the dialogs that are open.
pub struct Dialogs {
    open: Option<(DialogKind, DialogContents)>,
    path_picker: PathPicker,
}

enum DialogContents {
    CommandPalette(CommandPalette),
    Shortcuts,
    PatternLibrary(PatternLibraryDialog),
    Pieces,
    SavePiece(String),
    Rename(String),
    Resize(ResizeDialog),
    Series(SeriesDialog),
}

impl Dialogs {
    pub fn new(path_picker: PathPicker) -> Self {
        Self { open: None, path_picker }
    }

    pub fn ui(&mut self, ctx: &Context, state: &mut UiState) {
        let kept = self.open.take().filter(|(kind, _)| Some(*kind) == state.dialog);
        if let Some(kind) = state.dialog.take() {
            let mut contents = kept
                .map_or_else(|| DialogContents::new(kind, &state.editor.document), |kept| kept.1);
            if contents.ui(ctx, state) {
                (state.dialog, self.open) = (Some(kind), Some((kind, contents)));
            }
        }
        export::ui(ctx, &mut state.editor);
        question::ui(ctx, &mut state.editor);
        self.path_picker.ui(ctx, &mut state.editor);
    }
}

impl DialogContents {
    fn new(kind: DialogKind, document: &Document) -> Self {
        match kind {
            DialogKind::CommandPalette => Self::CommandPalette(CommandPalette::default()),
            DialogKind::Shortcuts => Self::Shortcuts,
            DialogKind::PatternLibrary => Self::PatternLibrary(PatternLibraryDialog::default()),
            DialogKind::Pieces => Self::Pieces,
            DialogKind::SavePiece => Self::SavePiece(String::new()),
            DialogKind::Rename => Self::Rename(document.project_level().name.clone()),
            DialogKind::Series => Self::Series(SeriesDialog::new(document.game())),
            DialogKind::Resize => Self::Resize(ResizeDialog::new(document.level().size())),
        }
    }

    /// Says whether the dialog stays open.
    fn ui(&mut self, ctx: &Context, state: &mut UiState) -> bool {
        let editor = &mut state.editor;
        let stays = match self {
            Self::CommandPalette(palette) => Some(palette.ui(ctx, state)),
            Self::Shortcuts => {
                let width = (ctx.content_rect().width() - 80.0).min(1060.0);
                widget::modal(ctx, "Keyboard shortcuts", width, shortcuts::ui)
            }
            Self::PatternLibrary(library) => {
                let width = pattern_library::WIDTH;
                let stays =
                    widget::modal(ctx, "Pattern library", width, |ui| library.ui(ui, editor));
                if stays != Some(true) {
                    editor.tasks.get_mut::<PatternCountTask>().stop();
                }
                stays
            }
            Self::Pieces => {
                let width = (ctx.content_rect().width() - 120.0).min(980.0);
                widget::modal(ctx, "Pieces", width, |ui| pieces::ui(ui, state))
            }
            Self::SavePiece(name) => {
                widget::modal(ctx, "Save as a piece", 320.0, |ui| save_piece_ui(ui, name, editor))
            }
            Self::Rename(name) => {
                widget::modal(ctx, "Rename level", 320.0, |ui| rename_ui(ui, name, editor))
            }
            Self::Series(series) => {
                widget::modal(ctx, "Add a set of levels", 340.0, |ui| series.ui(ui, editor))
            }
            Self::Resize(resize) => {
                widget::modal(ctx, "Resize level", 300.0, |ui| resize.ui(ui, editor))
            }
        };
        stays == Some(true)
    }
}

fn save_piece_ui(ui: &mut Ui, typed: &mut String, editor: &mut Editor) -> bool {
    let label = ui.label("Name");
    let field = TextEdit::singleline(typed).char_limit(PieceName::MOST_BYTES).hint_text("cabin");
    widget::text_field(ui, field).labelled_by(label.id);
    let name = PieceName::new(typed);
    let is_taken = name.is_some_and(|it| editor.document.game().pieces().pieces.contains_key(&it));
    widget::note(ui, "It has every layer and object of the selection, and is kept with the game.");
    let answer =
        widget::confirm(ui, if is_taken { "Replace" } else { "Save piece" }, name.is_some());
    if let Some(name) = name.filter(|_| answer == Some(true)) {
        document::pieces::save_selection(&mut editor.document, &mut editor.notices, name);
    }
    answer.is_none()
}

fn rename_ui(ui: &mut Ui, name: &mut String, editor: &mut Editor) -> bool {
    let label = ui.label("Name");
    let field = widget::text_field(ui, TextEdit::singleline(name).char_limit(60));
    if field.gained_focus() {
        // Typing replaces the old name.
        let mut field_state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        let ends = [0, name.chars().count()].map(CCursor::new);
        field_state.cursor.set_char_range(Some(CCursorRange::two(ends[0], ends[1])));
        field_state.store(ui.ctx(), field.id);
    }
    field.labelled_by(label.id);
    let answer = widget::confirm(ui, "Rename", !name.trim().is_empty());
    if answer == Some(true) {
        levels::rename(&mut editor.document, name);
    }
    answer.is_none()
}
