//! Asking for a path: with the system's dialog, or where there is none, with a text field.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, TextEdit};

use super::system_dialog::{self, DialogAnswer};
use crate::editor::Editor;
use crate::editor::files::path_request::{self, PathKind, PathRequest};
use crate::editor::files::question::{Answer, Question};
use crate::jobs::{Job, Worker};
use crate::ui::widget;

pub struct PathPicker {
    has_system_dialog: bool,
    asking: Option<PickerState>,
}

enum PickerState {
    /// On a thread of its own, so that the window goes on painting and autosaving.
    System(Job<DialogAnswer>),
    Typed(String),
}

impl PathPicker {
    pub fn native() -> Self {
        Self { has_system_dialog: true, asking: None }
    }

    pub fn in_window() -> Self {
        Self { has_system_dialog: false, asking: None }
    }

    pub fn ui(&mut self, ctx: &Context, editor: &mut Editor) {
        let Some(Question::Path(request)) = editor.files.question() else { return };
        let request = request.clone();
        let asking = self.asking.take().unwrap_or_else(|| self.begin(ctx, editor, &request));
        self.asking = match asking {
            PickerState::Typed(text) => {
                typed_ui(ctx, editor, &request, text).map(PickerState::Typed)
            }
            PickerState::System(job) => {
                self.system_ui(ctx, editor, &request, job).map(PickerState::System)
            }
        };
        if self.asking.is_none() {
            ctx.request_repaint();
        }
    }

    fn begin(&self, ctx: &Context, editor: &mut Editor, request: &PathRequest) -> PickerState {
        let (folder, name) =
            editor.with_files(|files, cx| path_request::suggest(request, files, cx));
        let waker = ctx.clone();
        if self.has_system_dialog
            && let Ok(worker) = Worker::new("dialog", Arc::new(move || waker.request_repaint()))
        {
            let request = request.clone();
            return PickerState::System(
                worker
                    .start("Choosing a file", move |_| system_dialog::ask(&request, &folder, name)),
            );
        }
        PickerState::Typed(folder.join(name.unwrap_or_default()).display().to_string())
    }

    /// Gives the job back while the dialog is open.
    fn system_ui(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        request: &PathRequest,
        job: Job<DialogAnswer>,
    ) -> Option<Job<DialogAnswer>> {
        match job.poll() {
            Some(Ok(DialogAnswer::Chosen(path))) => {
                editor.with_files(|files, cx| files.answer_path(&path, true, cx));
            }
            Some(Ok(DialogAnswer::Cancelled)) => {
                editor.with_files(|files, cx| files.answer(Answer::Cancel, cx));
            }
            Some(Ok(DialogAnswer::NoDialog) | Err(_)) => self.has_system_dialog = false,
            None => {
                let wants_field = widget::modal(ctx, request.title(), 360.0, |ui| {
                    ui.label("Choose in the system's dialog.");
                    widget::dialog_buttons(ui, |ui| ui.button("Type a path instead").clicked())
                });
                match wants_field {
                    Some(false) => return Some(job),
                    Some(true) => self.has_system_dialog = false,
                    None => editor.with_files(|files, cx| files.answer(Answer::Cancel, cx)),
                }
            }
        }
        None
    }
}

/// Gives the text back while the dialog is open.
fn typed_ui(
    ctx: &Context,
    editor: &mut Editor,
    request: &PathRequest,
    mut text: String,
) -> Option<String> {
    let (name, verb) = match request.kind() {
        PathKind::File(_) => ("File path", "Open"),
        PathKind::NewFile(_) => ("File path", "Save"),
        PathKind::Folder => ("Folder path", "Choose"),
    };
    let is_confirmed = widget::modal(ctx, request.title(), 520.0, |ui| {
        let label = ui.label(name);
        widget::text_field(ui, TextEdit::singleline(&mut text)).labelled_by(label.id);
        widget::confirm(ui, verb, !text.trim().is_empty())
    });
    match is_confirmed {
        Some(None) => return Some(text),
        Some(Some(true)) => {
            editor.with_files(|files, cx| files.answer_path(&typed_path(&text), false, cx));
        }
        Some(Some(false)) | None => editor.with_files(|files, cx| files.answer(Answer::Cancel, cx)),
    }
    None
}

/// A path as people type and paste it: perhaps in quotes, perhaps from `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let path = Path::new(text.trim().trim_matches('"'));
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}
